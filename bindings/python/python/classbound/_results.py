"""The results, from the JSON of the native module."""

import dataclasses
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from . import _convert
from ._native import Refusal

# Pairs of a polynomial in x and its exponent.
Product = tuple[tuple[str, int], ...]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Log:
    """The class of an ideal: it is `generator` times these powers of the cyclic generators."""

    exponents: tuple[int, ...]
    principal: bool
    generator: Product | None = None
    # The norm of the ideal as it was read, such as "7/3".
    norm: str | None = dataclasses.field(default=None, compare=False)
    # For a field of Sage: the generator as a Factorization.
    generator_element: object = dataclasses.field(default=None, repr=False, compare=False)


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
    # For a tower or a compositum: what x is, in the generators of the text.
    primitive_element: str | None = None
    # `units` gives these two, and so does `classgroup` with `narrow=True`.
    narrow_class_number: int | None = None
    narrow_class_group: tuple[int, ...] | None = None
    # Only `units` gives these.
    unit_rank: int | None = None
    roots_of_unity: int | None = None
    root_of_unity: str | None = None
    regulator: Decimal | None = None
    units: tuple[Product, ...] | None = dataclasses.field(default=None, repr=False)
    # For a field of Sage: the root of unity as its element, and each unit as a Factorization.
    root_element: object = dataclasses.field(default=None, repr=False, compare=False)
    unit_elements: tuple[object, ...] | None = dataclasses.field(default=None, repr=False, compare=False)
    # Only `rank` gives these.
    prime: int | None = None
    rank: int | None = None
    # Only `log` gives this.
    logs: tuple[Log, ...] | None = None


@dataclasses.dataclass(frozen=True, kw_only=True)
class Share:
    """What one part of a long run did. The attributes are the keys of the command's JSON."""

    part: str
    ranges: int
    proved: int
    recorded: int


def _product(powers: Iterable[Mapping[str, str]]) -> Product:
    return tuple((power["a"], int(power["exponent"])) for power in powers)


def read_log(values: Mapping[str, Any]) -> Log:
    return Log(
        exponents=tuple(map(int, values["exponents"])),
        principal=values["principal"],
        generator=_product(values["generator"]) if "generator" in values else None,
        norm=values["norm"],
    )


def read_result(answer: str, certificate: str = "") -> Result:
    """`certificate` serves where the answer has none."""
    values: dict[str, Any] = {"certificate": certificate, **_convert.from_json(answer)}
    if "error" in values:
        raise Refusal(values["error"]["kind"], values["error"]["message"])
    for key in ("valid", "checked", "ignored"):
        values.pop(key, None)

    values["discriminant"] = _convert.integer(values["discriminant"])
    for prefix in ("", "narrow_"):
        if f"{prefix}class_group" in values:
            values[f"{prefix}class_number"] = int(values[f"{prefix}class_number"])
            values[f"{prefix}class_group"] = tuple(map(int, values[f"{prefix}class_group"]))
    if "cyclic_generators" in values:
        values["cyclic_generators"] = tuple(
            tuple((power["p"], power["a"], int(power["exponent"])) for power in product)
            for product in values["cyclic_generators"]
        )
    if "units" in values:
        values["regulator"] = Decimal(values["regulator"])
        values["units"] = tuple(map(_product, values["units"]))
    if "logs" in values:
        values["logs"] = tuple(map(read_log, values["logs"]))
    return Result(**values)
