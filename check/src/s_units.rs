//! Establishes the S-class group, and that some products generate the S-units modulo the units.
//!
//! The divisors of the S-units are the kernel of Z^S → Cl, whose index is the order of the subgroup that S generates. So products
//! with divisors in S are a basis if their determinant is that order.

use classbound_arith::matrix::determinant;
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, ErrorKind, Phase, Watch};
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::group::{joined_orders, orders_modulo};
use crate::{
    AnyPrime, Assumptions, Class, CyclicGenerators, Generated, Group, IdealPowers, Maximal, Powers,
    require_same_field,
};

/// A product that is offered as an S-unit.
pub enum Offered {
    /// Its ideal is known already.
    Generated(Generated),
    Product(Powers),
}

/// The class group modulo S has these cyclic orders. With the units, the products generate the S-units, and have these valuations.
pub struct SUnits {
    cyclic_orders: Vec<UBig>,
    products: Vec<Powers>,
    valuations: Vec<Vec<IBig>>,
    assumptions: Assumptions,
}

fn refused(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

/// The product of these powers of the ideals of S.
pub fn powers_in(primes: &[(AnyPrime, Class)], valuations: &[IBig]) -> IdealPowers {
    let powers = primes.iter().zip(valuations).filter(|(_, valuation)| !valuation.is_zero());
    powers.map(|((prime, _), valuation)| (prime.ideal().clone(), valuation.clone())).collect()
}

/// The cyclic orders of the class group modulo the classes of S.
fn quotient(group: &Group, primes: &[(AnyPrime, Class)]) -> Result<Vec<UBig>, Error> {
    let mut parts = Vec::new();
    for orders in group.parts().iter().map(|part| part.orders()) {
        let in_part = |class: &Class| {
            class.exponents().iter().zip(orders).map(|(exponent, order)| exponent % order).collect()
        };
        parts.push(orders_modulo(orders, &Vec::from_iter(primes.iter().map(|(_, class)| in_part(class))))?);
    }
    Ok(joined_orders(&Vec::from_iter(parts.iter().map(Vec::as_slice))))
}

impl SUnits {
    /// Each ideal of S comes with its class, and each product with its valuations there.
    pub fn prove(
        (order, group, generators): (&Maximal, &Group, &CyclicGenerators),
        primes: &[(AnyPrime, Class)],
        offered: Vec<(Offered, Vec<IBig>)>,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        require_same_field(order.integers().field(), group.generating().field()?)?;
        let mut assumptions = group.generating().assumptions();
        for (place, (prime, class)) in primes.iter().enumerate() {
            prime.ideal().require_order(order.integers())?;
            if class.powers != [(prime.ideal().clone(), IBig::ONE)] || class.generators != generators.products
            {
                return Err(Error::internal("the class of another ideal"));
            } else if primes[..place].iter().any(|(other, _)| other.ideal() == prime.ideal()) {
                return Err(refused("an ideal stands twice in S"));
            }
            assumptions = assumptions.and(prime.prime().assumptions());
        }

        let count = primes.len();
        let (offered, valuations): (Vec<Offered>, Vec<Vec<IBig>>) = offered.into_iter().unzip();
        if valuations.len() != count || valuations.iter().any(|row| row.len() != count) {
            return Err(refused("there must be a product for each ideal of S, with a valuation at each"));
        }
        let cyclic_orders = quotient(group, primes)?;
        let spanned = group.cyclic_orders().iter().product::<UBig>() / cyclic_orders.iter().product::<UBig>();
        if count > 0 && determinant(valuations.concat(), count).unsigned_abs() != spanned {
            return Err(refused("the S-units are not fundamental: their valuations span another lattice"));
        }

        let confirmed =
            |(offered, row): (Offered, &Vec<IBig>)| confirm(order, offered, powers_in(primes, row), watch);
        let products: Vec<Result<Powers, Error>> = offered.into_iter().zip(&valuations).par_map(confirmed);
        Ok(Self {
            cyclic_orders,
            products: products.into_iter().collect::<Result<_, _>>()?,
            valuations,
            assumptions,
        })
    }

    pub fn cyclic_orders(&self) -> &[UBig] {
        &self.cyclic_orders
    }

    pub fn products(&self) -> &[Powers] {
        &self.products
    }

    pub fn valuations(&self) -> &[Vec<IBig>] {
        &self.valuations
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}

/// Fails unless the product generates this ideal.
fn confirm(order: &Maximal, offered: Offered, ideal: IdealPowers, watch: Watch<'_>) -> Result<Powers, Error> {
    let (is_generator, product) = match offered {
        Offered::Generated(found) => (
            found.class.powers == ideal && found.exponents().iter().all(UBig::is_zero),
            found.element().clone(),
        ),
        Offered::Product(product) => {
            let inverse: IdealPowers =
                ideal.into_iter().map(|(ideal, exponent)| (ideal, -exponent)).collect();
            (order.cancel(&product, &inverse, &|| watch.pulse(Phase::Units))?, product)
        }
    };
    is_generator.then_some(product).ok_or_else(|| refused("an S-unit does not have the stated valuations"))
}
