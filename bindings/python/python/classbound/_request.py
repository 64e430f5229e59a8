"""The options, each defined once, and the one request that every call becomes."""

import json
import operator
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, SupportsIndex, TypedDict

from . import _convert, _fields, _ideals, _native
from ._errors import translated

Certificate = str | bytes | Mapping[str, object] | os.PathLike[str]


class Options(TypedDict, total=False):
    """Those of the command, with _ for -. A function refuses one that its command does not take."""

    squares: bool
    effort: int
    unconditional: bool
    beyond_limits: bool
    # Its generators, as text or a list, or an order of Sage. True means that the field given is an order.
    order: object
    # An ideal, as for `log`.
    modulus: object
    real_places: Literal["all", "none"] | Iterable[SupportsIndex]
    coprime_to: SupportsIndex
    subfields: bool
    narrow: bool
    digits: int
    generator: bool
    primes: Iterable[SupportsIndex]
    hints: Iterable[SupportsIndex]
    assume_irreducible: bool
    work: os.PathLike[str] | str | None
    # 0 stands for one on each core.
    threads: int
    # Whether a long run says on standard error how long it will take.
    progress: bool


def certificate_text(certificate: Certificate) -> str:
    if isinstance(certificate, os.PathLike):
        certificate = Path(certificate).read_bytes()
    if isinstance(certificate, bytes):
        certificate = certificate.decode(json.detect_encoding(certificate), errors="replace")
    return certificate if isinstance(certificate, str) else _convert.to_json(certificate)


def _value(key: str, value: Any, field: object) -> object:
    """An option as JSON holds it."""
    if key == "field":
        return _fields.field_text(value)
    if value is None or isinstance(value, str) and key not in ("primes", "hints"):
        return value
    if key in ("primes", "hints", "real_places"):
        return [operator.index(number) for number in value]
    if key == "order":
        return _ideals.order_text(field, value)
    if key == "modulus":
        return _ideals.ideal_text(field, value)
    if key == "work":
        return os.fspath(value)
    return value.item() if _fields.system_of(value) == "numpy" else value


def request(command: str, options: Mapping[str, object], **given: object) -> str:
    """`options` are the caller's keywords, and `given` the keys that the function has filled in."""
    known = {*_native.keys(command), "progress"} & set(Options.__annotations__)
    for key in options:
        if key not in known:
            raise TypeError(f"unexpected keyword argument {key!r}; choose from {', '.join(sorted(known))}")
    entries = {**options, **given}
    entries.pop("progress", None)
    if entries.get("order") is True:
        entries["order"] = entries.get("field")
        entries["field"] = _ideals.field_of_order(entries["order"])
    elif entries.get("order") is False:
        del entries["order"]
    values = {key: _value(key, value, entries.get("field")) for key, value in entries.items()}
    return _convert.to_json({"command": command} | values)


def answer(command: str, options: Mapping[str, object], **given: object) -> str:
    """What the command prints with --json."""
    with translated():
        return _native.answer(request(command, options, **given), bool(options.get("progress")))
