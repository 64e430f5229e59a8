"""Runs pastes in the real gp or Sage, and says for each whether classbound has read the same field.

It prints one line for each: `same`, `fails` where the system makes no field of it, or what it has made.
"""

import json
import signal
import subprocess
import sys
import warnings
from typing import Any

# The polynomial of whatever field a value of gp stands for, and whether it is the one that was read.
GP_PRELUDE = """
polynomial_of(v) = if (type(v) == "t_POL", v, type(v) == "t_POLMOD", v.mod, \
  iferr(v.polabs, e, v.nf.pol));
verdict(v, ours) = my(f = polynomial_of(v)); \
  if (!polisirreducible(f) || #variables(f) > 1, error(), \
  poldegree(f) == poldegree(ours) && nfisisom(polredbest(f), polredbest(ours)), "same", Str("it is ", f));
"""
GP_NAMES = ["x", "y", "t", "n", "v", "f", "K", "L"]
SECONDS_FOR_A_PASTE = 5


def in_gp(readings: list[dict[str, Any]]) -> list[str]:
    """Each paste starts with its names unbound."""
    reset = "; ".join(f"{name} = '{name}" for name in GP_NAMES)
    lines = [GP_PRELUDE]
    for reading in readings:
        program = json.dumps(f"{reading['statements']} {reading['expression']}")
        ours = json.dumps(reading["polynomial"])
        verdict = f"my(ours = eval({ours})); verdict(eval({program}), ours)"
        lines.append(f'{reset}; print(iferr(alarm({SECONDS_FOR_A_PASTE}); {verdict}, e, "fails"))')
    command = ["gp", "-q", "-f", "-D", "parisize=256M"]
    done = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, check=True)
    return done.stdout.splitlines()


def in_sage(readings: list[dict[str, Any]]) -> list[str]:
    """The Sage from PyPI has no symbolic ring, so x starts as the variable of a polynomial."""
    prelude: dict[str, Any] = {}
    exec("from passagemath_pari import *\nfrom passagemath_flint import *\nx = polygen(QQ)", prelude)
    from sage.rings.number_field.number_field_base import NumberField
    from sage.rings.number_field.order import Order
    from sage.rings.polynomial.polynomial_element import Polynomial
    from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic

    pari, preparse, rationals = prelude["pari"], prelude["preparse"], prelude["QQ"]

    def verdict(reading: dict[str, Any]) -> str:
        names = dict(prelude)
        exec(preparse(reading["statements"].strip()), names)
        value = eval(preparse(reading["expression"]), names)
        if isinstance(value, Order):
            if reading["is_asked"] and not value.is_maximal():
                return "it asks for the class group of an order that is not maximal"
            value = value.number_field()
        if isinstance(value, NumberField):
            theirs = pari("x") if value is rationals else pari(value.absolute_polynomial())
        elif isinstance(value, PolynomialQuotientRing_generic):
            theirs = pari(value.modulus())
        elif reading["is_asked"]:
            return "fails"
        elif isinstance(value, Polynomial) and "K" not in names:
            theirs = pari(value)
        else:
            theirs = value.nf_get_pol()
        ours = pari(reading["polynomial"])
        if not theirs.polisirreducible():
            return "fails"
        is_same = theirs.poldegree() == ours.poldegree() and theirs.polredbest().nfisisom(ours.polredbest())
        return "same" if is_same else f"it is {theirs}"

    def guarded(reading: dict[str, Any]) -> str:
        signal.alarm(SECONDS_FOR_A_PASTE)
        try:
            return verdict(reading)
        except (Exception, KeyboardInterrupt):  # The alarm arrives as an interrupt.
            return "fails"
        finally:
            signal.alarm(0)

    warnings.simplefilter("ignore")
    pari.default("debugmem", 0)
    return [guarded(reading) for reading in readings]


if __name__ == "__main__":
    with open(sys.argv[2], encoding="utf-8") as file:
        print("\n".join({"gp": in_gp, "sage": in_sage}[sys.argv[1]](json.load(file))))
