"""The text of a field, by the type of the object.

What an object prints says too little: an element, or a polynomial over GF(7), looks like one over Q.
No system is imported here, so each is known by the names of its classes.
"""

import numbers
from collections.abc import Iterable
from typing import Any, SupportsIndex

from ._convert import integer_text
from ._errors import ParseError


def _refusal(message: str) -> ParseError:
    error = ParseError(message)
    error.kind = "not_a_field"
    return error


def system_of(value: object) -> str:
    """Such as "sage", "sympy" or "cypari2"."""
    return type(value).__module__.partition(".")[0]


def is_a(value: object, *class_names: str) -> bool:
    return any(ancestor.__name__ in class_names for ancestor in type(value).__mro__)


def _is_pari(value: object) -> bool:
    return system_of(value) in ("cypari", "cypari2") and is_a(value, "Gen")


def _is_rational_ring(ring: object) -> bool:
    return is_a(ring, "RationalField", "IntegerRing_class")


def _rational(value: Any) -> str:
    # A residue, or an element of a field, may offer __index__ too.
    if system_of(value) == "sage":
        is_rational = hasattr(value, "parent") and _is_rational_ring(value.parent())
        parts = (value.numerator(), value.denominator()) if is_rational else None
    elif _is_pari(value):
        parts = (value.numerator(), value.denominator()) if value.type() in ("t_INT", "t_FRAC") else None
    elif isinstance(value, numbers.Rational):
        parts = (value.numerator, value.denominator)
    elif isinstance(value, str):
        return f"({value})"
    else:
        parts = (value, 1) if isinstance(value, SupportsIndex) and not hasattr(value, "modulus") else None
    if parts is None:
        raise _refusal(f"a coefficient must be an integer or a fraction, not {type(value).__name__}")
    return "/".join(integer_text(part) for part in parts)


def polynomial_text(coefficients: Iterable[object]) -> str:
    return "Polrev([" + ", ".join(map(_rational, coefficients)) + "])"


def _from_sage(value: Any) -> str:
    if is_a(value, "RationalField", "IntegerRing_class"):
        return "x"
    if is_a(value, "NumberField"):
        return polynomial_text(value.absolute_polynomial().list())
    if is_a(value, "Order") and hasattr(value, "number_field"):
        if not value.is_maximal():
            raise _refusal("this order is not maximal; pass order=True, or its number_field()")
        return _from_sage(value.number_field())
    if is_a(value, "Polynomial", "MPolynomial"):
        if not _is_rational_ring(value.base_ring()):
            raise _refusal(f"the polynomial is not over the rational numbers, but over {value.base_ring()}")
        if is_a(value, "MPolynomial") and not value.is_univariate():
            raise _refusal("the polynomial has two variables")
        return polynomial_text((value if is_a(value, "Polynomial") else value.univariate_polynomial()).list())
    if is_a(value, "Expression"):
        if value.is_relational() and value.operator().__name__ == "eq":
            value = value.lhs() - value.rhs()
        if len(value.variables()) != 1 or not value.is_polynomial(value.variables()[0]):
            raise _refusal("the expression is not a polynomial in one variable")
        terms = value.expand().coefficients(value.variables()[0], sparse=False)
        return polynomial_text(term.pyobject() if term.is_numeric() else term for term in terms)
    if is_a(value, "FreeModuleElement"):
        return polynomial_text(value.list())
    if is_a(value, "NumberFieldElement"):
        raise _refusal("this is an element of a field; pass its parent() or its minpoly()")
    raise _refusal(f"Sage's {type(value).__name__} is not a number field or a polynomial over Q")


def _is_pari_nf(value: Any) -> bool:
    return bool(value.type() == "t_VEC" and len(value) == 9 and value[0].type() == "t_POL")


def _from_pari(value: Any) -> str:
    kind = value.type()
    if kind == "t_POL":
        return polynomial_text(value.Vecrev())
    if kind == "t_QUAD" and value.real() == 0 and value.imag() == 1:
        return f"quadgen({integer_text(value.disc())})"
    if kind == "t_POLMOD" and value.lift() == value.mod().variable():
        return _from_pari(value.mod())
    if kind in ("t_QUAD", "t_POLMOD"):
        raise _refusal("this is an element of a field, and may not generate it; pass the field's polynomial")
    if _is_pari_nf(value) and value[1].type() == "t_VEC" and value[4].type() == "t_VEC":
        return _from_pari(value[0])
    if kind == "t_VEC" and len(value) == 10 and _is_pari_nf(value[6]):
        return _from_pari(value[6])
    if kind in ("t_VEC", "t_COL") and all(item.type() in ("t_INT", "t_FRAC") for item in value):
        return polynomial_text(value)
    raise _refusal(f"PARI's {kind} is not a polynomial, an nf or a bnf; a bnr and an rnf are not taken")


def _from_sympy(value: Any) -> str:
    if is_a(value, "Equality"):
        value = value.lhs - value.rhs
    polynomial = value if is_a(value, "Poly") else value.as_poly() if is_a(value, "Expr") else None
    if polynomial is None or len(polynomial.gens) != 1 or not polynomial.gen.is_Symbol:
        raise _refusal("this is not a polynomial in one variable")
    if not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
        raise _refusal(f"the polynomial is not over the rational numbers, but over {polynomial.domain}")
    return polynomial_text(reversed(polynomial.all_coeffs()))


def field_text(field: Any) -> str:
    """Text that the native module reads as this field."""
    if isinstance(field, str):
        return field
    if system_of(field) == "sage" and not isinstance(field, list):
        return _from_sage(field)
    if _is_pari(field):
        return _from_pari(field)
    if system_of(field) == "sympy" and is_a(field, "Basic"):
        return _from_sympy(field)
    if isinstance(field, list | tuple) or getattr(field, "ndim", None) == 1:
        return polynomial_text(field)
    if system_of(field) == "flint" and is_a(field, "fmpz_poly", "fmpq_poly"):
        return polynomial_text(map(str, field.coeffs()))
    if isinstance(field, numbers.Number):
        raise _refusal("a constant defines no field; for the field of discriminant D, write 'quadpoly(D)'")
    raise TypeError(f"a field is text, a list of coefficients or a polynomial, not {type(field).__name__}")
