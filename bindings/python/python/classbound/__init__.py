"""Proved bounds for the generators of the class group of a number field, and the group itself.

A field is text such as "x^3 - 2", a list of coefficients with the constant term first, or a polynomial over Q
or a number field of Sage, SymPy or cypari. Every call releases the GIL and can be interrupted with Ctrl-C.
"""

import dataclasses
import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import SupportsIndex

from . import _convert, _fields, _native, _sage
from ._errors import CertificateError, Error, LimitError, ParseError, ReducibleError, translated

__all__ = [
    "Apriori",
    "CertificateError",
    "Error",
    "LimitError",
    "ParseError",
    "ReducibleError",
    "Result",
    "apriori",
    "bound",
    "classgroup",
    "generators",
    "verify",
]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Result:
    """A proved bound. The attributes are the keys of the command's JSON, and the certificate as JSON text."""

    polynomial: str
    degree: int
    signature: tuple[int, int]
    discriminant: int = dataclasses.field(repr=False)
    discriminant_exact: bool
    log_discriminant: float
    method: str
    bound: int
    ideals: int | None
    x: int | None
    subgroup: str
    assumes: tuple[str, ...]
    certificate: str = dataclasses.field(repr=False)
    notes: tuple[str, ...] = ()
    # Only the method "least" gives these three.
    class_number: int | None = None
    class_group: tuple[int, ...] | None = None
    start: int | None = None
    # Only `classgroup` gives these: the generators as products of (p, a, exponent), and as Sage's ideals.
    cyclic_generators: tuple[tuple[tuple[int, str, int], ...], ...] | None = None
    cyclic_ideals: tuple[object, ...] | None = dataclasses.field(default=None, repr=False, compare=False)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Apriori:
    """Bounds for every field of one degree and size. The attributes are the keys of the command's JSON."""

    degree: int
    r1: int
    log_discriminant: float
    subgroup: str
    theorem: int
    theorem_bound: int
    bound: int
    c: float | None
    earlier_bound: int
    bach_bound: int
    assumes: tuple[str, ...]


def _result(report: str, certificate: str) -> Result:
    values = _convert.from_json(report)
    values["discriminant"] = _convert.integer(values["discriminant"])
    if "class_group" in values:
        values["class_number"] = int(values["class_number"])
        values["class_group"] = tuple(map(int, values["class_group"]))
    if "cyclic_generators" in values:
        values["cyclic_generators"] = tuple(
            tuple((power["p"], power["a"], int(power["exponent"])) for power in product)
            for product in values["cyclic_generators"]
        )
    return Result(**values, certificate=certificate)


def _request(field: object, primes: Iterable[SupportsIndex], **options: object) -> dict[str, object]:
    return {
        "field": _fields.field_text(field),
        "primes": [_convert.integer_text(p) for p in primes],
        **{"method": "best", "squares": False, "effort": 1, "work": None, **options},
    }


def bound(
    field: object,
    method: str = "best",
    *,
    squares: bool = False,
    effort: int = 1,
    unconditional: bool = False,
    primes: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
) -> Result:
    """Proves a T such that the prime ideals of norm at most T generate the class group.

    The options are those of `classbound bound`. With `threads=0`, there is one thread for each core.
    """
    request = _request(
        field,
        primes,
        method=method,
        squares=squares,
        effort=effort,
        unconditional=unconditional,
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    with translated():
        return _result(*_native.bound(request))


def classgroup(
    field: object,
    *,
    unconditional: bool = False,
    work: os.PathLike[str] | str | None = None,
    primes: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
) -> Result:
    """Proves the class group and the least bound. The options are those of `classbound classgroup`.

    For a number field or a maximal order of Sage, `cyclic_ideals` holds the generators as its ideals.
    """
    request = _request(
        field,
        primes,
        unconditional=unconditional,
        work=work,
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    with translated():
        result = _result(*_native.classgroup(request))
    return dataclasses.replace(result, cyclic_ideals=_sage.ideals(field, result.cyclic_generators or ()))


def generators(
    field: object,
    method: str = "best",
    *,
    squares: bool = False,
    effort: int = 1,
    unconditional: bool = False,
    primes: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
) -> list[tuple[int, str]]:
    """The prime ideals up to `bound(field)`, by increasing norm.

    Each is a pair (p, a), where a is the text of a polynomial in x, and x stands for a root of the field's.
    """
    request = _request(
        field,
        primes,
        method=method,
        squares=squares,
        effort=effort,
        unconditional=unconditional,
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    with translated():
        return _native.generators(request)


def verify(
    certificate: str | bytes | Mapping[str, object] | os.PathLike[str],
    *,
    threads: int = 0,
    work: os.PathLike[str] | str | None = None,
) -> Result:
    """Checks a certificate: its text, its parsed JSON or a `pathlib.Path`. Raises CertificateError."""
    if isinstance(certificate, os.PathLike):
        certificate = Path(certificate).read_bytes()
    if isinstance(certificate, bytes):
        certificate = certificate.decode(json.detect_encoding(certificate), errors="replace")
    text = certificate if isinstance(certificate, str) else _convert.to_json(certificate)
    with translated(CertificateError):
        return _result(*_native.verify(text, threads, work))


def apriori(
    degree: int,
    log_discriminant: float | None = None,
    *,
    discriminant: SupportsIndex | None = None,
    bits: int | None = None,
    r1: int | None = None,
    squares: bool = False,
) -> Apriori:
    """Bounds from the degree and one of `log_discriminant`, `discriminant` and `bits`."""
    if sum(size is not None for size in (log_discriminant, discriminant, bits)) != 1:
        raise TypeError("give exactly one of log_discriminant, discriminant and bits")
    size = (log_discriminant, bits, "" if discriminant is None else _convert.integer_text(discriminant))
    with translated():
        return Apriori(**_convert.from_json(_native.apriori(degree, r1, size, squares)))
