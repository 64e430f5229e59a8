//! Calls that ask something of a field or a polynomial, and make no other.

use super::objects::{FieldRef, Object, Polynomial, RingOf};
use super::{Machine, plain};
use crate::fault::Fault;
use crate::parsed::Origin;
use crate::paste::syntax::{Argument, Kind, Node};
use crate::paste::vocabulary;

impl<'a> Machine<'a, '_> {
    /// Leaves the field alone, but may show which one is meant.
    pub(super) fn query(
        &mut self,
        name: &str,
        arguments: &'a [Argument<'a>],
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let wants_group = vocabulary::asks_for_class_group(name);
        for (index, Argument { keyword, value }) in arguments.iter().enumerate() {
            let is_setting = matches!(value.kind, Kind::Decimal)
                || vocabulary::is_directive(name) && matches!(value.kind, Kind::Name(_));
            if is_setting || keyword.is_some() && !self.dialect.gp {
                continue;
            }
            let object = self.evaluate(value)?;
            self.names.extend(keyword.map(|name| (plain(name), object.clone())));
            match object {
                _ if index > 0 => {}
                // The parent of a root is its field. Another element may lie in an order.
                Object::Polynomial(root @ Polynomial { over: Some(id), .. })
                    if name.ends_with("arent")
                        && self.fields[id].origin != Origin::Order
                        && self.free_variables(&root).is_empty()
                        && root.value.as_variable().is_some() =>
                {
                    return Ok(Object::Field(FieldRef::new(id)));
                }
                Object::Field(_) | Object::Rationals { .. } if matches!(name, "order" | "Order") => {
                    return Err(Fault::smaller_order(offset));
                }
                Object::Opaque
                    if wants_group && !matches!(name, "cyc" | "no" | "clgp") || name == "parent" =>
                {
                    return Err(Fault::not_a_field(
                        offset,
                        format!("{name} is asked of something that is not computed here"),
                    ));
                }
                Object::Opaque => {}
                object if wants_group => {
                    let field = self.as_field(object, value.offset)?;
                    self.ask_for_group(field, offset);
                }
                Object::Polynomial(polynomial) if !vocabulary::is_directive(name) => {
                    self.mention(polynomial, value.offset)
                }
                _ => {}
            }
        }
        Ok(Object::Opaque)
    }

    /// The first argument is the field, or an ideal such as `7*O`. The rest of the modulus is passed over, since the options give it.
    pub(super) fn ray_query(
        &mut self,
        arguments: &'a [Argument<'a>],
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let factors = match arguments.first().map(|argument| &argument.value) {
            Some(Node { kind: Kind::Product(factors), .. }) => {
                factors.iter().map(|factor| &factor.1).collect()
            }
            first => Vec::from_iter(first),
        };
        for factor in factors {
            if let Object::Field(field) = self.evaluate(factor)? {
                self.ask_for_group(field, offset);
            }
        }
        Ok(Object::Opaque)
    }

    fn ask_for_group(&mut self, field: FieldRef, offset: usize) {
        if field.ring == RingOf::Polynomial {
            self.fields[field.id].origin = Origin::ClassGroupOfOrder;
        }
        self.asked.push((field.id, offset));
    }
}
