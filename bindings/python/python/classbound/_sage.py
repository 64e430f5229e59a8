"""Products of prime ideals, as Sage's own ideals."""

from collections.abc import Iterable
from typing import Any

from ._fields import is_a, system_of

Product = Iterable[tuple[int, str, int]]


def _reduced_power(ideal: Any, exponent: int) -> Any:
    """An ideal in the class of the power. The power itself can be far too long to write."""
    base, power = ideal if exponent > 0 else ~ideal, ideal.number_field().ideal(1)
    for bit in format(abs(exponent), "b"):
        power = (power * power * (base if bit == "1" else 1)).reduce_equiv()
    return ideal if exponent == 1 else power


def ideals(field: Any, products: Iterable[Product]) -> tuple[object, ...] | None:
    """An ideal in the class of each product, if `field` is a number field or an order of Sage."""
    if system_of(field) != "sage" or not is_a(field, "NumberField", "Order") or is_a(field, "RationalField"):
        return None
    field = field.number_field() if is_a(field, "Order") else field
    absolute = field if field.is_absolute() else field.absolute_field("z")
    ring = absolute.base_ring()["x"]
    found = []
    for product in products:
        ideal = absolute.ideal(1)
        for p, a, exponent in product:
            ideal *= _reduced_power(absolute.ideal(p, ring(a)(absolute.gen())), exponent)
        found.append(
            ideal if absolute is field else field.ideal([*map(absolute.structure()[0], ideal.gens())])
        )
    return tuple(found)
