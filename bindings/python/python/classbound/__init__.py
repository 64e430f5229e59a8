"""Proved bounds for the generators of the class group of a number field.

A field is text such as "x^3 - 2", a list of coefficients with the constant term first, or a polynomial over Q
or a number field of Sage, SymPy or cypari. Every call releases the GIL and can be interrupted with Ctrl-C.
"""

import dataclasses
import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import SupportsIndex

from . import _convert, _fields, _native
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
    return Result(**values, certificate=certificate)


def _request(field: object, primes: Iterable[SupportsIndex], **options: object) -> dict[str, object]:
    return {
        "field": _fields.field_text(field),
        "primes": [_convert.integer_text(p) for p in primes],
        **options,
    }


def bound(
    field: object,
    method: str = "best",
    *,
    squares: bool = False,
    effort: int = 1,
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
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    with translated():
        return _result(*_native.bound(request))


def generators(
    field: object,
    method: str = "best",
    *,
    squares: bool = False,
    effort: int = 1,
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
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    with translated():
        return _native.generators(request)


def verify(certificate: str | bytes | Mapping[str, object] | os.PathLike[str], *, threads: int = 0) -> Result:
    """Checks a certificate: its text, its parsed JSON or a `pathlib.Path`. Raises CertificateError."""
    if isinstance(certificate, os.PathLike):
        certificate = Path(certificate).read_bytes()
    if isinstance(certificate, bytes):
        certificate = certificate.decode(json.detect_encoding(certificate), errors="replace")
    text = certificate if isinstance(certificate, str) else _convert.to_json(certificate)
    with translated(CertificateError):
        return _result(*_native.verify(text, threads))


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
