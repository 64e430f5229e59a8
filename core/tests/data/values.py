"""Writes values.txt: the closed forms as the paper prints them, evaluated by mpmath at 150 digits.

Run: python3 values.py > values.txt
Each row is a name, an f64 argument, and the value as three f64 whose sum has about 50 digits.
"""

from collections.abc import Callable

from mpmath import catalan, euler, exp, expm1, log, log1p, mp, mpc, mpf, pi, polylog, sqrt

mp.dps = 150


def li2(z: mpf) -> mpf:
    return polylog(2, z).real


def ti2(y: mpf) -> mpf:
    return polylog(2, mpc(0, y)).imag


def paper_i(length: mpf) -> mpf:
    s = exp(length / 2)
    return 2 * (s - 1) * log(4 / (1 - 1 / s)) - length**2 / 4 + length - pi**2 / 6 - 2 * li2(-1 / s)


def paper_j(length: mpf) -> mpf:
    s = exp(length / 2)
    main = 2 * (s + 1) * log(2 / (1 + 1 / s))
    return main + length**2 / 4 - length - pi**2 / 12 - 2 * li2(-1 / s) + li2(-1 / s**2)


def one_sided_i(length: mpf) -> mpf:
    s = exp(length / 2)
    return s * length / 2 - (s - 1) * log(s - 1) + 2 * (s - 1) * log(2)


def one_sided_j(length: mpf) -> mpf:
    s = exp(length / 2)
    return s * length / 2 - (s + 1) * log(s + 1) + (s + 1) * log(2)


def beta(length: mpf) -> mpf:
    s = exp(length / 2)
    return -length + 2 * (s - 1) * (log(s - 1) + euler + log(2 * pi)) / s


def paper_f_at_quarter(length: mpf) -> mpf:
    u = length / 4
    return exp(u / 2) * (u - 2) + 2 * exp((length - u) / 2)


LENGTHS = [1e-6 * 2e8 ** (k / 24) for k in range(25)] + [0.9, 1.3, 1.99, 2.01, 2.6, 3.3, 3.99, 4.01, 5.5]
SMALL = [sign * x for x in (1e-20, 1e-5, 0.1, 0.28, 0.3, 0.34, 0.36, 0.42, 0.9) for sign in (1, -1)]
POSITIVE = [1e-30, 0.3, 0.707, 0.999999, 1.000001, 1.415, 2.0, 97.0, 1e11, 1e200]
UNIT = [1e-12, 0.01, 0.3, 0.5, 0.51, 0.8, 0.999, 1 - 2**-40, 1.0]
NEGATIVE = [-x for x in [*UNIT, 1.001, 2.0, 50.0, 1e30]]
TABLE: list[tuple[str, Callable[[mpf], mpf], list[float]]] = [
    ("sqrt", sqrt, POSITIVE),
    ("ln", log, POSITIVE),
    ("ln_1p", log1p, [*SMALL, 1e9]),
    ("exp", exp, [*SMALL, -100.0, 7.3, 100.0]),
    ("exp_m1", expm1, [*SMALL, -30.0, 30.0]),
    ("dilog", li2, UNIT + NEGATIVE),
    ("ti2", ti2, UNIT + NEGATIVE + [3.0]),
    ("paper_f_at_quarter", paper_f_at_quarter, LENGTHS),
    ("paper_i", paper_i, LENGTHS),
    ("paper_j", paper_j, LENGTHS),
    ("one_sided_i", one_sided_i, LENGTHS),
    ("one_sided_j", one_sided_j, LENGTHS),
    ("alpha", lambda length: 2 * one_sided_j(length) / exp(length / 2), LENGTHS),
    ("beta", beta, LENGTHS),
    ("catalan", lambda _: +catalan, [0.0]),
    ("gamma_plus_ln_8pi", lambda _: euler + log(8 * pi), [0.0]),
]

for name, function, arguments in TABLE:
    for argument in arguments:
        value = function(mpf(argument))
        high = float(value)
        low = float(value - high)
        print(name, argument, high, low, float(value - high - low))
