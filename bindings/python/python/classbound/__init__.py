"""Proved bounds for the generators of the class group of a number field, and the group itself.

A field is text such as "x^3 - 2", a list of coefficients with the constant term first, or a polynomial over Q
or a number field of Sage, SymPy or cypari. Every call releases the GIL and can be interrupted with Ctrl-C.
"""

import dataclasses
import json
import operator
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, SupportsIndex, TypeVar, overload

from . import _convert, _fields, _native, _pari, _sage
from ._arithmetic import Arithmetic, ideal_text
from ._errors import CertificateError, Error, LimitError, ParseError, ReducibleError, translated
from ._results import Log, Result, Share, read_result

__all__ = [
    "Apriori",
    "Arithmetic",
    "CertificateError",
    "Error",
    "LimitError",
    "Log",
    "ParseError",
    "ReducibleError",
    "Result",
    "Share",
    "apriori",
    "arithmetic",
    "attach",
    "bnfinit",
    "bound",
    "classgroup",
    "generators",
    "log",
    "rank",
    "units",
    "verify",
]

for _class in (Arithmetic, Log, Result, Share):
    _class.__module__ = __name__

_Field = TypeVar("_Field")
_Certificate = str | bytes | Mapping[str, object] | os.PathLike[str]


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


_DEFAULTS = {
    "method": "best",
    "squares": False,
    "effort": 1,
    "narrow": False,
    "unconditional": False,
    "assume_irreducible": False,
    "work": None,
    "progress": False,
}


def _request(
    field: object, primes: Iterable[SupportsIndex], hints: Iterable[SupportsIndex], **options: object
) -> dict[str, object]:
    return {
        "field": _fields.field_text(field),
        "primes": [_convert.integer_text(p) for p in primes],
        "hints": [_convert.integer_text(hint) for hint in hints],
        **_DEFAULTS,
        **options,
    }


def _bnf_prover(primes: Iterable[SupportsIndex], **options: object) -> _pari.Prover:
    def prove(field: str, hints: list[int]) -> str:
        with translated():
            return _native.bnf_data(_request(field, (), [*primes, *hints], **options))

    return prove


def _certificate_text(certificate: _Certificate) -> str:
    if isinstance(certificate, os.PathLike):
        certificate = Path(certificate).read_bytes()
    if isinstance(certificate, bytes):
        certificate = certificate.decode(json.detect_encoding(certificate), errors="replace")
    return certificate if isinstance(certificate, str) else _convert.to_json(certificate)


def bound(
    field: object,
    method: str = "best",
    *,
    squares: bool = False,
    effort: int = 1,
    unconditional: bool = False,
    primes: Iterable[SupportsIndex] = (),
    hints: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
) -> Result:
    """Proves a T such that the prime ideals of norm at most T generate the class group.

    The options are those of `classbound bound`. With `threads=0`, there is one thread for each core.
    """
    request = _request(
        field,
        primes,
        hints,
        method=method,
        squares=squares,
        effort=effort,
        unconditional=unconditional,
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    with translated():
        return read_result(*_native.bound(request))


def _share(request: dict[str, object], part: str, prime: int | None) -> Share:
    ranges, proved, recorded = _native.part(request, part, prime)
    return Share(part=part, ranges=ranges, proved=proved, recorded=recorded)


@overload
def classgroup(field: object, *, part: str, **options: Any) -> Share: ...
@overload
def classgroup(field: object, *, part: None = None, **options: Any) -> Result: ...
def classgroup(  # type: ignore[misc]
    field: object,
    *,
    narrow: bool = False,
    squares: bool = False,
    effort: int = 1,
    unconditional: bool = False,
    work: os.PathLike[str] | str | None = None,
    part: str | None = None,
    primes: Iterable[SupportsIndex] = (),
    hints: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
    progress: bool = False,
) -> Result | Share:
    """Proves the class group and the least bound. The options are those of `classbound classgroup`.

    For a number field or a maximal order of Sage, `cyclic_ideals` holds the generators as its ideals.
    With a `part` such as "3/8", it records that share of the work, and returns a `Share`.
    With `progress`, a long run says on standard error how long it will take.
    """
    request = _request(
        field,
        primes,
        hints,
        narrow=narrow,
        squares=squares,
        effort=effort,
        unconditional=unconditional,
        work=work,
        assume_irreducible=assume_irreducible,
        threads=threads,
        progress=progress,
    )
    with translated():
        if part is not None:
            return _share(request, part, None)
        result = read_result(*_native.classgroup(request))
    return dataclasses.replace(result, cyclic_ideals=_sage.ideals(field, result.cyclic_generators or ()))


@overload
def rank(field: object, prime: SupportsIndex, *, part: str, **options: Any) -> Share: ...
@overload
def rank(field: object, prime: SupportsIndex, *, part: None = None, **options: Any) -> Result: ...
def rank(  # type: ignore[misc]
    field: object,
    prime: SupportsIndex,
    *,
    effort: int = 1,
    work: os.PathLike[str] | str | None = None,
    part: str | None = None,
    primes: Iterable[SupportsIndex] = (),
    hints: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
    progress: bool = False,
) -> Result | Share:
    """Proves the rank of the class group at a prime. The options are those of `classgroup`."""
    request = _request(
        field,
        primes,
        hints,
        effort=effort,
        work=work,
        assume_irreducible=assume_irreducible,
        threads=threads,
        progress=progress,
    )
    with translated():
        if part is not None:
            return _share(request, part, operator.index(prime))
        return read_result(*_native.rank(request, operator.index(prime)))


def arithmetic(
    field: object = None,
    *,
    certificate: _Certificate | None = None,
    unconditional: bool = False,
    work: os.PathLike[str] | str | None = None,
    primes: Iterable[SupportsIndex] = (),
    hints: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
) -> Arithmetic:
    """Proves the class group, and keeps it for questions about units and ideals.

    In place of the field, a `certificate` of its class group may be given. It is checked first.
    """
    if certificate is not None:
        if field is not None or unconditional:
            raise TypeError("a certificate takes the place of the field, and has its own hypotheses")
        text = _certificate_text(certificate)
        with translated(CertificateError):
            return Arithmetic(None, _native.Arithmetic.from_certificate(text, threads, work))
    request = _request(
        field,
        primes,
        hints,
        narrow=True,
        unconditional=unconditional,
        work=work,
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    with translated():
        return Arithmetic(field, _native.Arithmetic(request))


def units(
    field: object,
    *,
    digits: int = 30,
    unconditional: bool = False,
    work: os.PathLike[str] | str | None = None,
    primes: Iterable[SupportsIndex] = (),
    hints: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
) -> Result:
    """Proves the units, the regulator and both class groups. The options are those of `classbound units`.

    For a field of Sage, `root_element` and `unit_elements` hold the units as its own objects.
    """
    kept = arithmetic(
        field,
        unconditional=unconditional,
        work=work,
        primes=primes,
        hints=hints,
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    return kept.units(digits)


def log(
    field: object,
    *ideals: object,
    generator: bool = False,
    unconditional: bool = False,
    primes: Iterable[SupportsIndex] = (),
    hints: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
) -> Result:
    """Proves the class group, and the class of each ideal under `logs`, as `classbound log` does."""
    texts = [ideal_text(field, ideal) for ideal in ideals]
    kept = arithmetic(
        field,
        unconditional=unconditional,
        primes=primes,
        hints=hints,
        assume_irreducible=assume_irreducible,
        threads=threads,
    )
    logs = tuple(kept.log(text, generator=generator) for text in texts)
    return dataclasses.replace(kept.result(), logs=logs)


def bnfinit(
    field: object,
    unconditional: bool = False,
    *,
    primes: Iterable[SupportsIndex] = (),
    threads: int = 0,
    progress: bool = True,
) -> Any:
    """What PARI's bnfinit(field, 1) gives, for a polynomial or an nf of cypari2.

    With `progress`, a long run says on standard error how long it will take.
    """
    prove = _bnf_prover(primes, unconditional=unconditional, threads=threads, progress=progress)
    return _pari.bnf(field, prove)


def attach(
    field: _Field,
    unconditional: bool = False,
    *,
    primes: Iterable[SupportsIndex] = (),
    threads: int = 0,
    progress: bool = True,
) -> _Field:
    """Makes a number field of Sage use our class group and units in its own methods, and returns it.

    Unless the result is `unconditional`, those methods need proof=False.
    """
    prove = _bnf_prover(primes, unconditional=unconditional, threads=threads, progress=progress)
    _pari.attach(field, unconditional, prove)
    return field


def generators(
    field: object,
    method: str = "best",
    *,
    squares: bool = False,
    effort: int = 1,
    unconditional: bool = False,
    primes: Iterable[SupportsIndex] = (),
    hints: Iterable[SupportsIndex] = (),
    assume_irreducible: bool = False,
    threads: int = 0,
) -> list[tuple[int, str]]:
    """The prime ideals up to `bound(field)`, by increasing norm.

    Each is a pair (p, a), where a is the text of a polynomial in x, and x stands for a root of the field's.
    """
    request = _request(
        field,
        primes,
        hints,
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
    certificate: _Certificate,
    *,
    threads: int = 0,
    work: os.PathLike[str] | str | None = None,
) -> Result:
    """Checks a certificate: its text, its parsed JSON or a `pathlib.Path`. Raises CertificateError."""
    text = _certificate_text(certificate)
    with translated(CertificateError):
        return read_result(*_native.verify(text, threads, work))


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
