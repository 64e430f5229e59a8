"""Tests of the installed wheel."""

import json
import math
import multiprocessing
import os
import signal
import threading
from fractions import Fraction

import pytest
import sympy

import classbound

P = 10**20 + 39
X = sympy.Symbol("x")


@pytest.mark.parametrize(
    "field",
    [
        "x^3 - nextprime(10^20)",
        [-P, 0, 0, 1],
        (Fraction(-P, 7), 0, 0, Fraction(1, 7)),
        X**3 - P,
        sympy.Poly(X**3 - P),
    ],
)
def test_every_kind_of_input(field):
    result = classbound.bound(field, "t2plus")
    assert (result.bound, result.discriminant, result.signature) == (5381, -27 * P**2, (1, 1))


def test_integers_past_the_limit_of_str():
    assert classbound.bound([5 * 9**6000, 0, 1]).discriminant == -20
    assert classbound.bound("polcyclo(2048*2)", "minkowski").discriminant == 2 ** (2048 * 11)


def test_generators():
    ideals = classbound.generators("x^3 - x^2 - 2*x - 8", "minkowski")
    assert [p for p, _ in ideals] == [2, 2, 2, 5]
    assert len({a for _, a in ideals}) == 4


def test_certificates(tmp_path):
    result = classbound.bound("x^2 + 1000003", squares=True)
    path = tmp_path / "certificate.json"
    path.write_text(result.certificate, encoding="utf-16")
    parsed = json.loads(result.certificate)
    assert [classbound.verify(form).bound for form in (result.certificate, path, parsed)] == [
        result.bound
    ] * 3
    for change in ({"bound": 17}, {"polynomial": "x^2 - 1"}, {"version": 99}):
        with pytest.raises(classbound.CertificateError):
            classbound.verify(parsed | change)


def test_apriori():
    assert classbound.apriori(8, 1000).theorem_bound == 3937500
    expected = math.floor((4 - 1 / 4 + 1 / 8) * (1024 * math.log(2)) ** 2)
    assert classbound.apriori(2, bits=1024).theorem_bound == expected
    assert classbound.apriori(2, discriminant=-(2**1024)).theorem_bound == expected


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: classbound.bound("x^4 + 4"), classbound.ReducibleError),
        (lambda: classbound.bound([1.5, 0, 1]), classbound.ParseError),
        (lambda: classbound.bound("x^5000 - 2"), classbound.LimitError),
        (lambda: classbound.bound("x^2 + 1", "fastest"), classbound.Error),
        (lambda: classbound.bound("x^2 + 1", effort=-1), classbound.Error),
        (lambda: classbound.bound("x^2 + 15", primes=[15]), classbound.Error),
        (lambda: classbound.bound(sympy.Poly(X**2 + 1, modulus=7)), classbound.ParseError),
        (lambda: classbound.bound(sympy.sin(X) ** 2 + 1), classbound.ParseError),
        (lambda: classbound.bound(None), TypeError),
        (lambda: classbound.bound(type("Stranger", (), {"__str__": lambda _: "x^2 + 1"})()), TypeError),
        (lambda: classbound.apriori(2), TypeError),
    ],
)
def test_refusals(call, error):
    with pytest.raises(error):
        call()


def test_another_thread_runs_and_interrupts():
    # A job in the background inherits an ignored SIGINT, and Python then installs no handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer can only fire if the GIL is released, and the run would otherwise last for many minutes.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        classbound.bound("x^40 + x + 10^400")


def test_a_forked_child_can_work():
    field = "x^3 - nextprime(10^100)"
    expected = classbound.bound(field).bound
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(classbound.bound, (field,)).get(60).bound == expected


def test_the_class_group(tmp_path):
    result = classbound.classgroup("x^3 - 10^3 - 2001", unconditional=True, work=tmp_path)
    assert (result.class_number, result.class_group, result.assumes) == (3, (3,), ())
    assert len(result.cyclic_generators) == 1 and result.cyclic_ideals is None
    assert classbound.verify(result.certificate, work=tmp_path).assumes == ("work files",)
    assert classbound.bound("x^2 + 3299", unconditional=True).class_group == (9, 3)
    assert classbound.bound("x^2 + 3299").class_group is None
    assert len(classbound.generators("x^2 + 3299", "least")) == 5
    with pytest.raises(classbound.Error, match="needs GRH"):
        classbound.bound("x^2 + 5", "t2plus", unconditional=True)


def test_units_and_logarithms_come_from_one_search():
    kept = classbound.arithmetic("x^2 - 79")
    result = kept.units(digits=12)
    assert (str(result.regulator), result.roots_of_unity, result.unit_rank) == ("5.07513475044", 2, 1)
    assert kept.narrow_class_group() == result.narrow_class_group == (6,)
    assert classbound.verify(result.certificate).units == result.units
    assert kept.log([3, "x + 1"]) == kept.log("(3, x + 1)") != kept.log("(3, x - 1)")
    again = classbound.arithmetic(certificate=result.certificate)
    assert again.log("x + 9", generator=True).principal
    with pytest.raises(classbound.Error, match="zero ideal"):
        kept.log([0])


def test_the_functions_match_the_commands():
    assert classbound.units("polcyclo(12)", unconditional=True).roots_of_unity == 12
    assert classbound.classgroup("x^2 - 3", narrow=True).narrow_class_number == 2
    logs = classbound.log("x^2 + 5", "(2, x + 1)", "(x)", generator=True).logs
    assert [(log.exponents, log.principal) for log in logs] == [((1,), False), ((0,), True)]
    assert logs[1].generator == (("x", 1),)
    assert (
        classbound.bound("K.<a> = NumberField(x^2 - 2); L.<b> = K.extension(x^2 - 3)").primitive_element
        == "b + a"
    )


def test_a_rank_and_its_parts(tmp_path):
    field = "x^3 - 10^20 - 39"
    shares = [classbound.rank(field, 5, work=tmp_path, part=f"{k}/2") for k in (1, 2, 1)]
    assert shares[0].proved == shares[2].recorded > 0 == shares[2].proved
    result = classbound.rank(field, 5, work=tmp_path)
    assert (result.prime, result.rank, result.assumes) == (5, 1, ("GRH",))
    assert classbound.verify(result.certificate).rank == 1
    with pytest.raises(classbound.Error, match="needs a prime"):
        classbound.rank(field, 6)


def test_classgroup_has_the_options_of_the_command(tmp_path):
    assert classbound.classgroup("x^2 + 21", squares=True).bound == 1
    hidden = 10**60 + 7
    assert classbound.classgroup([23 * hidden**2 * (10**70 + 33) ** 2, 0, 1], hints=[23]).class_number == 3
    assert classbound.classgroup("x^2 + 10^30 + 57", work=tmp_path, part="1/3").proved > 0


def test_a_galois_field_names_its_members():
    found = classbound.classgroup("nfsplitting(x^3 - 182)", subfields=True)
    assert [(member.degree, member.class_group) for member in found.members][-1] == (3, (3, 3, 3))
    assert classbound.verify(found.certificate).class_group == found.class_group == (3,) * 5
