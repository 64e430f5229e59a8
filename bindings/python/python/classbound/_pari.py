"""A bnf for cypari2, and the private hook through which Sage takes it."""

import functools
import importlib
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import _fields
from ._errors import Error

# From the text of a field and some hints, the line that classbound.gp assembles.
Prover = Callable[[str, list[int]], str]

# PARI's stack may need this many bytes for each character of that line, with all copies.
_BYTES_FOR_A_CHARACTER = 16
_LEAST_STACK = 1 << 26


@functools.cache
def _pari() -> Any:
    """PARI, with the functions of classbound.gp."""
    try:
        pari = importlib.import_module("cypari2").Pari()
    except ImportError as error:
        raise Error("a bnf needs the package cypari2, which comes with Sage") from error
    pari.read(str(Path(__file__).with_name("gp") / "classbound.gp"))
    return pari


def bnf(field: Any, prove: Prover) -> Any:
    """The bnf of a polynomial, or of an nf or a bnf, whose basis it keeps."""
    pari = _pari()
    if _fields.system_of(field) != "cypari2":
        raise Error("bnfinit takes a polynomial, an nf or a bnf of cypari2; for Sage, there is attach")
    # This refuses what is no field, with the errors of this package.
    _fields.field_text(field)

    polynomial, given = pari("classbound_model")(field)
    hints = [] if given.type() == "t_POL" else [abs(int(given.disc()))]
    line = prove(_fields.field_text(polynomial), hints)

    needed = _LEAST_STACK + _BYTES_FOR_A_CHARACTER * len(line)
    if pari.stacksizemax() < needed:
        pari.allocatemem(pari.stacksize(), needed, silent=True)
    return pari("classbound_assemble")(polynomial, pari(f'"{line}"'), given)


def _require_hook() -> None:
    """Tries the hook on a small field, where a Sage without it wastes no time."""
    number_field = importlib.import_module("sage.rings.number_field.number_field")
    probe = number_field.QuadraticField(-5, "classbound_probe")
    marker = _pari()(0)
    probe._pari_bnf, probe._pari_bnf_certified = marker, True
    try:
        is_there = probe.pari_bnf(proof=True) is marker
    except Exception:
        is_there = False
    del probe._pari_bnf
    probe._pari_bnf_certified = False
    if not is_there:
        raise RuntimeError(
            "this version of Sage no longer takes a bnf through K._pari_bnf, so attach cannot work; "
            "classbound.classgroup, units and log still do"
        )


def attach(field: Any, unconditional: bool, prove: Prover) -> None:
    if _fields.system_of(field) != "sage" or not _fields.is_a(field, "NumberField_generic"):
        raise Error("attach takes a number field of Sage")
    _require_hook()

    # Sage keeps class groups and logarithms that are written on the generators of its bnf, so that must stay.
    old = getattr(field, "_pari_bnf", None)
    if old is not None and old is not getattr(field, "_classbound_bnf", None):
        warnings.warn("Sage has computed this field's bnf already, so nothing is attached", stacklevel=3)
        return

    if old is None:
        nf = getattr(field, "_pari_nf", None)
        new = bnf(field.pari_polynomial("y") if nf is None else nf, prove)
        # Otherwise Sage would factor the discriminant again.
        if nf is None:
            field._pari_nf = new[6]
        if field.pari_nf().nf_get_zk() != new.nf_get_zk():
            raise RuntimeError("this version of Sage has another integral basis, so attach cannot work")
        field._pari_bnf = field._classbound_bnf = new
    elif unconditional and not field._pari_bnf_certified:
        # Our bnf describes a subgroup and some units without GRH. They are all, if the sizes agree.
        new = bnf(old, prove)
        if new.bnf_get_cyc() != old.bnf_get_cyc() or abs(new.bnf_get_reg() / old.bnf_get_reg() - 1) > 1e-9:
            raise RuntimeError("the result with no hypothesis differs from the one under GRH")

    if unconditional:
        field._pari_bnf_certified = True
    elif not field._pari_bnf_certified and importlib.import_module("sage.structure.proof.all").number_field():
        warnings.warn(
            "this result assumes GRH, so set proof.number_field(False), and give S_units proof=False too; "
            "otherwise Sage runs bnfcertify, in S_class_group and S_units even with proof=False",
            stacklevel=3,
        )
