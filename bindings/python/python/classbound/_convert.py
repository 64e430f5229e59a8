"""Python objects to text, and JSON to Python objects."""

import json
import operator
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsIndex


def integer_text(number: SupportsIndex) -> str:
    # str() and int() refuse more than 4300 digits, and Decimal does not.
    return format(Decimal(operator.index(number)), "f")


def integer(text: str) -> int:
    return int(Decimal(text))


def from_json(text: str) -> dict[str, Any]:
    values: dict[str, Any] = json.loads(text, parse_int=integer)
    return {key: tuple(value) if isinstance(value, list) else value for key, value in values.items()}


def _coefficient_text(coefficient: object) -> str:
    if isinstance(coefficient, int):
        return integer_text(coefficient)
    if isinstance(coefficient, Fraction):
        return f"{integer_text(coefficient.numerator)}/{integer_text(coefficient.denominator)}"
    return f"({coefficient})"


def field_text(field: object) -> str:
    if isinstance(field, bytes | bytearray | Mapping | Set) or field is None:
        raise TypeError(
            f"a field is text, a list of coefficients or a polynomial, not {type(field).__name__}"
        )
    # Sage's polynomials iterate too, so only plain sequences and arrays count as lists.
    if isinstance(field, Iterable) and (isinstance(field, list | tuple) or hasattr(field, "ndim")):
        return "[" + ", ".join(map(_coefficient_text, field)) + "]"
    return str(field)
