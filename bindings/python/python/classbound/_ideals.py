"""The text of an ideal or an order, by the type of the object."""

from collections.abc import Iterable
from typing import Any

from . import _fields, _sage


def _is_order(value: object) -> bool:
    return _fields.system_of(value) == "sage" and _fields.is_a(value, "Order")


def field_of_order(order: Any) -> object:
    if not _is_order(order):
        raise TypeError("order=True needs an order of Sage as the field; otherwise give its generators")
    return order.number_field()


def order_text(field: object, order: Any) -> str:
    """Text that the native module reads as the generators of this order."""
    if _is_order(order):
        return _list_text(field, map(order.number_field(), order.basis()))
    return _list_text(field, order if isinstance(order, list | tuple) else [order])


def _is_ideal(value: object) -> bool:
    return _fields.system_of(value) == "sage" and _fields.is_a(value, "Ideal_generic")


def ideal_texts(field: object, ideals: Iterable[object]) -> list[str]:
    """A list of elements is one ideal, but a list that holds ideals of Sage is several."""
    texts = []
    for item in ideals:
        if isinstance(item, list | tuple) and (not item or any(map(_is_ideal, item))):
            texts += [ideal_text(field, ideal) for ideal in item]
        else:
            texts.append(ideal_text(field, item))
    return texts


def ideal_text(field: object, ideal: Any) -> str:
    """Text that the native module reads as this ideal."""
    if isinstance(ideal, str):
        return ideal
    if _is_ideal(ideal):
        return f"ideal({_list_text(field, ideal.gens())})"
    return _list_text(field, ideal if isinstance(ideal, list | tuple) else [ideal])


def _list_text(field: object, elements: Iterable[object]) -> str:
    return "[" + ", ".join(_element_text(field, element) for element in elements) + "]"


def _element_text(field: object, element: Any) -> str:
    if isinstance(element, str):
        return f"({element})"
    if _fields.system_of(element) == "sage" and _fields.is_a(element, "NumberFieldElement"):
        return _fields.polynomial_text(_sage.coefficients(field, element))
    return _fields.polynomial_text([element])
