"""Ideals, elements and products, as Sage's own objects."""

import importlib
from collections.abc import Iterable
from typing import Any

from ._errors import Error
from ._fields import is_a, system_of

Product = Iterable[tuple[int, str, int]]


def is_field(field: object) -> bool:
    """Whether it is a number field or an order of Sage, other than Q."""
    return (
        system_of(field) == "sage"
        and is_a(field, "NumberField", "Order")
        and not is_a(field, "RationalField")
    )


def _with_absolute(field: Any) -> tuple[Any, Any]:
    """The number field, and the absolute one whose generator is x."""
    field = field.number_field() if is_a(field, "Order") else field
    return field, field if field.is_absolute() else field.absolute_field("z")


def element(field: Any, polynomial: str) -> object:
    field, absolute = _with_absolute(field)
    value = absolute(absolute.base_ring()["x"](polynomial)(absolute.gen()))
    return value if absolute is field else absolute.structure()[0](value)


def product(field: Any, powers: Iterable[tuple[str, int]]) -> object:
    """A Factorization, which Sage multiplies out only when its value() is asked for."""
    factorization = importlib.import_module("sage.structure.factorization").Factorization
    return factorization(
        [(element(field, a), exponent) for a, exponent in powers], sort=False, simplify=False
    )


def coefficients(field: Any, value: Any) -> Any:
    """Those of an element as a polynomial in x, constant term first."""
    if not is_field(field) or not _with_absolute(field)[0].has_coerce_map_from(value.parent()):
        raise Error("an ideal or an element of Sage must belong to the field that is given")
    field, absolute = _with_absolute(field)
    return (field(value) if absolute is field else absolute.structure()[1](field(value))).list()


def _reduced_power(ideal: Any, exponent: int) -> Any:
    """An ideal in the class of the power. The power itself can be far too long to write."""
    base, power = ideal if exponent > 0 else ~ideal, ideal.number_field().ideal(1)
    for bit in format(abs(exponent), "b"):
        power = (power * power * (base if bit == "1" else 1)).reduce_equiv()
    return ideal if exponent == 1 else power


def ideals(field: Any, products: Iterable[Product]) -> tuple[object, ...] | None:
    """An ideal in the class of each product, if `field` is a number field or an order of Sage."""
    if not is_field(field):
        return None
    field, absolute = _with_absolute(field)
    ring = absolute.base_ring()["x"]
    found = []
    for powers in products:
        ideal = absolute.ideal(1)
        for p, a, exponent in powers:
            ideal *= _reduced_power(absolute.ideal(p, ring(a)(absolute.gen())), exponent)
        found.append(
            ideal if absolute is field else field.ideal([*map(absolute.structure()[0], ideal.gens())])
        )
    return tuple(found)
