"""Integers and JSON, of any length."""

import json
import operator
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, SupportsIndex


def integer_text(number: SupportsIndex) -> str:
    # str() and int() refuse more than 4300 digits, and Decimal does not.
    return format(Decimal(operator.index(number)), "f")


def integer(text: str) -> int:
    return int(Decimal(text))


def from_json(text: str) -> dict[str, Any]:
    values: dict[str, Any] = json.loads(text, parse_int=integer)
    return {key: tuple(value) if isinstance(value, list) else value for key, value in values.items()}


def to_json(value: object) -> str:
    """As `json.dumps`, but for integers of any type and length."""
    if isinstance(value, Mapping):
        return (
            "{" + ", ".join(f"{json.dumps(str(key))}: {to_json(item)}" for key, item in value.items()) + "}"
        )
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(to_json, value)) + "]"
    if isinstance(value, SupportsIndex) and not isinstance(value, bool):
        return integer_text(value)
    return json.dumps(value)
