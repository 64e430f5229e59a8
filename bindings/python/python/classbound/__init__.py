"""Proved bounds for the generators of the class group of a number field, and the group itself.

A field is text such as "x^3 - 2", a list of coefficients with the constant term first, or a polynomial over Q
or a number field of Sage, SymPy or cypari. Every call releases the GIL and can be interrupted with Ctrl-C.
"""

from __future__ import annotations

import dataclasses
import json
import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar, overload

from . import _convert, _native, _pari
from ._arithmetic import Arithmetic, with_objects
from ._errors import CertificateError, Error, LimitError, ParseError, ReducibleError, translated
from ._ideals import ideal_texts
from ._request import Certificate, Options, answer, certificate_text, request
from ._results import Log, Member, Modulus, Order, Result, Share, read_result

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "Apriori",
    "Arithmetic",
    "CertificateError",
    "Error",
    "LimitError",
    "Log",
    "Member",
    "Modulus",
    "Options",
    "Order",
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
    "sunits",
    "units",
    "verify",
]

for _class in (Arithmetic, Log, Member, Modulus, Options, Order, Result, Share):
    _class.__module__ = __name__

_Field = TypeVar("_Field")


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


def _prove(command: str, field: object, options: Options, **given: object) -> Result:
    return with_objects(field, read_result(answer(command, options, field=field, certificate=True, **given)))


def _do_part(command: str, field: object, options: Options, **given: object) -> Share:
    return Share(**json.loads(answer(command, options, field=field, **given)))


def bound(field: object, method: str = "best", **options: Unpack[Options]) -> Result:
    """Proves a T such that the prime ideals of norm at most T generate the class group.

    The options are those of `classbound bound`.
    """
    return _prove("bound", field, options, method=method)


@overload
def classgroup(field: object, *, part: str, **options: Unpack[Options]) -> Share: ...
@overload
def classgroup(field: object, *, part: None = None, **options: Unpack[Options]) -> Result: ...
def classgroup(field: object, *, part: str | None = None, **options: Unpack[Options]) -> Result | Share:
    """Proves the class group and the least bound. The options are those of `classbound classgroup`.

    For a number field or a maximal order of Sage, `cyclic_ideals` holds the generators as its ideals.
    With a `part` such as "3/8", it records that share of the work, and returns a `Share`.
    """
    if part is not None:
        return _do_part("classgroup", field, options, part=part)
    return _prove("classgroup", field, options)


@overload
def rank(field: object, prime: SupportsIndex, *, part: str, **options: Unpack[Options]) -> Share: ...
@overload
def rank(field: object, prime: SupportsIndex, *, part: None = None, **options: Unpack[Options]) -> Result: ...
def rank(
    field: object, prime: SupportsIndex, *, part: str | None = None, **options: Unpack[Options]
) -> Result | Share:
    """Proves the rank of the class group at a prime. The options are those of `classbound rank`."""
    if part is not None:
        return _do_part("rank", field, options, prime=operator.index(prime), part=part)
    return _prove("rank", field, options, prime=operator.index(prime))


def arithmetic(
    field: object = None, *, certificate: Certificate | None = None, **options: Unpack[Options]
) -> Arithmetic:
    """Proves the class group, and keeps it for questions about units and ideals.

    In place of the field, a `certificate` of its class group may be given. It is checked first.
    """
    if "digits" in options:
        raise TypeError("digits is an argument of the method units")
    if certificate is None:
        text = request("units", options, field=field)
    elif field is not None or options.get("unconditional"):
        raise TypeError("a certificate takes the place of the field, and has its own hypotheses")
    else:
        text = request("units", options, certificate=certificate_text(certificate))
    with translated(None if certificate is None else CertificateError):
        return Arithmetic(field, _native.Arithmetic(text, options.get("progress", False)))


def units(field: object, **options: Unpack[Options]) -> Result:
    """Proves the units, the regulator and both class groups. The options are those of `classbound units`.

    For a field of Sage, `root_element` and `unit_elements` hold the units as its own objects.
    """
    return _prove("units", field, options)


def log(field: object, *ideals: object, **options: Unpack[Options]) -> Result:
    """Proves the class group, and the class of each ideal under `logs`, as `classbound log` does."""
    return _prove("log", field, options, ideals=ideal_texts(field, ideals))


def sunits(field: object, *ideals: object, **options: Unpack[Options]) -> Result:
    """Proves the S-class group and the S-units, where S is the prime ideals that divide these ideals.

    For a field of Sage, `s_ideal_objects` and `s_unit_elements` hold them as its own objects.
    """
    return _prove("sunits", field, options, ideals=ideal_texts(field, ideals))


def _bnf_prover(unconditional: bool, primes: Iterable[SupportsIndex], **options: object) -> _pari.Prover:
    # The polynomial of the bnf may be another, so the primes are only hints.
    known = list(primes)

    def prove(field: str, hints: list[int]) -> str:
        return answer("bnf-data", options, field=field, hints=known + hints, unconditional=unconditional)

    return prove


def bnfinit(
    field: object,
    unconditional: bool = False,
    *,
    primes: Iterable[SupportsIndex] = (),
    threads: int = 0,
    progress: bool = True,
) -> Any:
    """What PARI's bnfinit(field, 1) gives, for a polynomial or an nf of cypari2."""
    return _pari.bnf(field, _bnf_prover(unconditional, primes, threads=threads, progress=progress))


def attach(
    field: _Field,
    unconditional: bool = False,
    *,
    primes: Iterable[SupportsIndex] = (),
    threads: int = 0,
    progress: bool = True,
) -> _Field:
    """Makes a number field of Sage use our class group and units in its own methods, and returns it.

    Unless the result is `unconditional`, Sage needs proof.number_field(False).
    """
    _pari.attach(field, unconditional, _bnf_prover(unconditional, primes, threads=threads, progress=progress))
    return field


def generators(field: object, method: str = "best", **options: Unpack[Options]) -> list[tuple[int, str]]:
    """The prime ideals up to `bound(field)`, by increasing norm.

    Each is a pair (p, a), where a is the text of a polynomial in x, and x stands for a root of the field's.
    """
    listed = _convert.from_json(answer("generators", options, field=field, method=method))["generators"]
    return [(ideal["p"], ideal["a"]) for ideal in listed]


def verify(certificate: Certificate, **options: Unpack[Options]) -> Result:
    """Checks a certificate: its text, its parsed JSON or a `pathlib.Path`. Raises CertificateError."""
    text = certificate_text(certificate)
    verdict = answer("verify", options, certificate=text)
    with translated(CertificateError):
        return read_result(verdict, text)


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
    size = {
        "log_discriminant": None if log_discriminant is None else float(log_discriminant),
        "discriminant": None if discriminant is None else operator.index(discriminant),
        "bits": bits,
    }
    return Apriori(**_convert.from_json(answer("apriori", {}, degree=degree, r1=r1, squares=squares, **size)))
