"""The results, from the JSON of the native module."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping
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
class Order:
    """The order that a result is about. Its index and that of its units are None where they are not known."""

    generators: tuple[str, ...]
    discriminant: int = dataclasses.field(repr=False)
    index: int | None = None
    unit_index: int | None = None


@dataclasses.dataclass(frozen=True, kw_only=True)
class Modulus:
    """The modulus of the ray class group that a result is about."""

    generators: tuple[str, ...]
    norm: int = dataclasses.field(repr=False)
    real_places: tuple[int, ...]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Member:
    """A subfield that the class group of a Galois field has come from."""

    polynomial: str
    degree: int
    class_group: tuple[int, ...]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Result:
    """A proved bound. The attributes are the keys of the command's JSON, and the certificate as JSON text."""

    # With `subfields`, a compositum has None here, and its parts under `compositum`.
    polynomial: str
    degree: int
    signature: tuple[int, int]
    discriminant: int = dataclasses.field(repr=False)
    discriminant_exact: bool
    log_discriminant: float
    method: str
    # It is None for a class group from subfields.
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
    # With one of these, the bound, the group and the units are those of the order or the modulus.
    order: Order | None = None
    modulus: Modulus | None = None
    coprime_to: int | None = None
    # A class group from subfields has their number, the regulator and the roots of unity.
    subfields: int | None = None
    # Unless the field is abelian, these are the subfields that were used.
    members: tuple[Member, ...] | None = None
    compositum: tuple[str, ...] | None = None
    plus_class_number: int | None = None
    # Only `sunits` gives these: S as pairs (p, a), a product for each, and its valuations at S.
    s_ideals: tuple[tuple[int, str], ...] | None = None
    s_class_number: int | None = None
    s_class_group: tuple[int, ...] | None = None
    s_units: tuple[Product, ...] | None = dataclasses.field(default=None, repr=False)
    valuations: tuple[tuple[int, ...], ...] | None = None
    # For a field of Sage: S as its ideals, and each S-unit as a Factorization.
    s_ideal_objects: tuple[object, ...] | None = dataclasses.field(default=None, repr=False, compare=False)
    s_unit_elements: tuple[object, ...] | None = dataclasses.field(default=None, repr=False, compare=False)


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


def _read_order(values: dict[str, Any]) -> Order:
    generators = tuple(values.pop("generators"))
    return Order(generators=generators, **{key: _convert.integer(text) for key, text in values.items()})


def _read_modulus(values: Mapping[str, Any]) -> Modulus:
    return Modulus(
        generators=tuple(values["generators"]),
        norm=_convert.integer(values["norm"]),
        real_places=tuple(values["real_places"]),
    )


def _integers(texts: Iterable[str]) -> tuple[int, ...]:
    return tuple(map(_convert.integer, texts))


def _read_member(values: Mapping[str, Any]) -> Member:
    orders = _integers(values["class_group"])
    return Member(polynomial=values["polynomial"], degree=values["degree"], class_group=orders)


def _each(read: Callable[[Any], object]) -> Callable[[Any], object]:
    return lambda items: tuple(map(read, items))


# For each key whose value in JSON is not yet the attribute.
_READERS: dict[str, Callable[[Any], object]] = {
    **{f"{kind}class_number": _convert.integer for kind in ("", "narrow_", "s_", "plus_")},
    **{f"{kind}class_group": _integers for kind in ("", "narrow_", "s_")},
    "discriminant": _convert.integer,
    "cyclic_generators": _each(_each(lambda power: (power["p"], power["a"], int(power["exponent"])))),
    "regulator": Decimal,
    "units": _each(_product),
    "logs": _each(read_log),
    "members": _each(_read_member),
    "order": _read_order,
    "modulus": _read_modulus,
    "coprime_to": _convert.integer,
    "s_ideals": _each(lambda ideal: (ideal["p"], ideal["a"])),
    "s_units": _each(_product),
    "valuations": _each(_integers),
}


def read_result(answer: str, certificate: str = "") -> Result:
    """`certificate` serves where the answer has none."""
    values: dict[str, Any] = {"certificate": certificate, **_convert.from_json(answer)}
    if "error" in values:
        raise Refusal(values["error"]["kind"], values["error"]["message"])
    for key in ("valid", "checked", "ignored"):
        values.pop(key, None)

    for key, read in _READERS.items():
        if values.get(key) is not None:
            values[key] = read(values[key])
    return Result(**values)
