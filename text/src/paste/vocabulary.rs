//! The names that the four systems have in common use, by what they do to a field.

const GREEK: &str = "alpha beta gamma delta zeta eta theta lambda nu xi tau omega";

/// The class group of their argument is what the user is after.
const CLASS_GROUP_QUERIES: &str = "class_group class_number classgroup classnumber ClassGroup ClassNumber clgp cyc no \
    bnfcertify ClassGroupStructure picard_group PicardGroup classbound classbound_generators classbound_classgroup \
    classbound_certify classbound_units classbound_log classbound_bnf classbound_bnfinit";

/// They compute something of a field or a polynomial, and make no other field.
const QUERIES: &str = "degree Degree absolute_degree AbsoluteDegree relative_degree poldegree disc discriminant Discriminant \
    absolute_discriminant AbsoluteDiscriminant relative_discriminant nfdisc poldisc signature Signature sign r1 r2 polsturm \
    zk index nfbasis integral_basis IntegralBasis basis Basis different diff codiff reg regulator Regulator unit_group \
    UnitGroup unit_group_fac_elem units FundamentalUnits fundamental_units bnfunits fu tu torsion_units torsion_unit_group \
    TorsionUnitGroup roots_of_unity nfrootsof1 rank UnitRank galois_group GaloisGroup polgalois galoisinit nfgaloisconj \
    automorphisms Automorphisms automorphism_list is_galois IsNormal is_normal is_abelian IsAbelian is_irreducible \
    IsIrreducible polisirreducible is_totally_real is_CM is_cm_field minkowski_bound MinkowskiBound bach_bound BachBound \
    factor Factorization Factorisation idealfactor idealprimedec primes_above prime_above prime_decomposition Decomposition \
    ideal fractional_ideal idealhnf idealnorm bnfisprincipal is_principal IsPrincipal norm Norm trace Trace polroots \
    order Order invariants Invariants elementary_divisors structure gens ngens Generators length len isprime is_prime \
    IsPrime type parent Parent AbelianInvariants";

/// They compute something of units, ideals or elements, and make no other field.
const ARITHMETIC_QUERIES: &str = "bnfisunit bnfsignunit bnfsunit bnfissunit bnfisintnorm bnfisnorm idealadd idealmul \
    idealdiv idealinv idealpow idealred idealtwoelt idealval idealintersect idealfactorback ideallist idealmin idealchinese \
    idealcoprime idealaddtoone idealispower nfalgtobasis nfbasistoalg nffactorback nfeltnorm nfelttrace nfeltval nfeltmul \
    nfeltdiv nfeltpow nfeltsign nfeltembed number_of_roots_of_unity zeta_order primitive_root_of_unity S_units S_unit_group \
    primes_of_bounded_norm primes_of_degree_one_list ideals_of_bdd_norm elements_of_norm is_unit valuation FundamentalUnit \
    IndependentUnits SUnitGroup IsUnit Valuation PrimesUpTo TwoElement FactorBasis is_principal_with_data \
    is_principal_fac_elem sunit_group sunit_group_fac_elem torsion_units_order torsion_units_generator unit_group_rank \
    prime_ideals_up_to prime_ideals_over";

/// They print, or set how a system works.
const DIRECTIVES: &str = "print print1 println printf show display setrand set_random_seed seed SetSeed default \
    allocatemem localprec localbitprec getabstime gettime getwalltime version versioninfo SetClassGroupBounds SetClassGroupBoundMaps SetVerbose \
    SetColumns set_verbose set_verbosity_level set_verbose_level set_assertion_level quit exit Cputime cputime";

/// They give the same field or its ring of integers, perhaps with another generator.
const SAME_FIELD: &str = "maximal_order MaximalOrder ring_of_integers RingOfIntegers IntegerRing Integers OK \
    absolute_field AbsoluteField absolute_simple_field simple_extension SimpleExtension simplify Simplify \
    optimized_representation OptimizedRepresentation OptimisedRepresentation lll LLL FieldOfFractions fraction_field nf \
    bnf pari_nf pari_bnf polredabs polredbest Polredabs Polredbest absolute_polynomial AbsolutePolynomial polabs nfnewprec";

/// They make a field, or a polynomial that needs no variable.
const CONSTRUCTORS: &str = "NumberField number_field nfinit bnfinit QuadraticField quadratic_field CyclotomicField \
    cyclotomic_field cyclotomic_real_subfield quadclassunit qfbclassno quadgen quadpoly polcyclo realcyclo polsubcyclo \
    cyclotomic cyclotomic_polynomial CyclotomicPolynomial polcompositum Compositum compositum CompositeFields \
    composite_fields extension ext rnfinit rnfequation RadicalExtension radical_extension Pol Polrev Poly Polynomial \
    polynomial Mod EquationOrder equation_order";

const NUMBER_FUNCTIONS: &str = "nextprime next_prime NextPrime factorial Factorial Integer Rational int big BigInt fmpz \
    ZZRingElem ZZ QQ abs Abs";

const RING_MAKERS: &str = "PolynomialRing polynomial_ring polygen var symbols Symbol";

/// No polynomial over one of these defines a number field.
const OTHER_RINGS: &str = "GF FiniteField finite_field ffgen ffinit Zmod IntegerModRing ResidueClassRing residue_ring RR CC \
    RDF CDF RealField ComplexField Qp Zp pAdicField pAdicRing padic_field FunctionField rational_function_field QQbar AA";

/// Every function and method that has a meaning here, for the tests against the real systems.
pub fn known_names() -> impl Iterator<Item = &'static str> {
    [CLASS_GROUP_QUERIES, QUERIES, ARITHMETIC_QUERIES, SAME_FIELD, CONSTRUCTORS, NUMBER_FUNCTIONS]
        .into_iter()
        .flat_map(str::split_whitespace)
}

fn holds(list: &str, name: &str) -> bool {
    list.split(' ').any(|word| word == name)
}

macro_rules! tests {
    ($($test:ident: $list:ident),*) => {$(
        pub(crate) fn $test(name: &str) -> bool {
            holds($list, name)
        }
    )*};
}

tests!(
    is_greek: GREEK,
    asks_for_class_group: CLASS_GROUP_QUERIES,
    is_directive: DIRECTIVES,
    keeps_field: SAME_FIELD,
    is_constructor: CONSTRUCTORS,
    gives_number: NUMBER_FUNCTIONS,
    makes_ring: RING_MAKERS,
    is_other_ring: OTHER_RINGS
);

pub(crate) fn is_other_query(name: &str) -> bool {
    holds(QUERIES, name) || holds(ARITHMETIC_QUERIES, name)
}

/// Whether it gives an element, or a polynomial, from something that is not computed here.
pub(crate) fn changes_form(name: &str) -> bool {
    matches!(
        name,
        "lift" | "liftall" | "liftpol" | "log" | "Log" | "Vec" | "Col" | "Mat" | "matdet" | "vecprod"
    )
}

/// Whether a name is more than a letter with decorations.
pub(crate) fn is_word(name: &str) -> bool {
    let stem = name.trim_start_matches('_').split(['_', '.']).next().unwrap_or_default();
    stem.chars().nth(1).is_some() && !is_greek(stem)
}

/// Whether a method of something that is not computed here could give a field or an order, or a class group of another kind.
pub(crate) fn may_lead_to_a_field(method: &str) -> bool {
    let stems = "field closure class extension compos ring domain algebra parent subfields absolutize relativize ambient";
    !method.starts_with("is_")
        && method != "ideal_class_log"
        && method.split('_').any(|word| stems.split(' ').any(|stem| word.starts_with(stem)))
}

/// Whether a line of this kind only loads a package.
pub(crate) fn is_import(line: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "_.,:* \t\r".contains(c);
    // A renamed function could mean anything.
    let loads = line.starts_with("using ")
        || line.starts_with("import ")
        || line.starts_with("from ") && line.contains(" import ");
    loads && line.chars().all(is_plain) && !(line.starts_with("from") && line.contains(" as "))
}

pub(crate) fn asks_for_narrow_group(name: &str) -> bool {
    matches!(name, "bnfnarrow" | "narrow_class_group" | "NarrowClassGroup" | "NarrowClassNumber")
}

pub(crate) fn asks_for_ray_group(name: &str) -> bool {
    matches!(name, "bnrinit" | "bnrclassno" | "ray_class_group" | "RayClassGroup")
}

/// Whether it gives a polynomial or a generator that each system chooses in its own way.
pub(crate) fn picks_generator(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    [
        "polred",
        "simpl",
        "optimi",
        "absolute_field",
        "absolutefield",
        "absolute_simple",
        "absolute_pol",
        "absolutepol",
        "polabs",
        "rnfequation",
        "composit",
        "polsubcyclo",
    ]
    .iter()
    .any(|stem| name.contains(stem))
}
