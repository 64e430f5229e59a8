"""Tests in a real Sage, with cypari2."""

import json
import os
import subprocess

import passagemath_flint  # noqa: F401
import passagemath_pari  # noqa: F401
import pytest
from cypari2 import Pari
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import (
    CyclotomicField,
    NumberField,
    NumberField_generic,
    QuadraticField,
)
from sage.rings.polynomial.polynomial_ring import polygen
from sage.rings.rational_field import QQ
from sage.structure.factorization import Factorization

import classbound

pari = Pari()
x = polygen(QQ, "x")
K = NumberField(x**2 + 5, "a")
L = K.extension(polygen(K) ** 3 - K.gen() - 2, "b")


@pytest.mark.parametrize(
    ("field", "discriminant"),
    [
        (x**2 + QQ((5, 4)), -20),
        (ZZ["t"]([5, 0, 1]), -20),
        (QQ["u, v"].gen(1) ** 2 + 5, -20),
        (K, -20),
        (K.maximal_order(), -20),
        (QuadraticField(-5), -20),
        (QQ, 1),
        (CyclotomicField(7), -(7**5)),
        (L, -52488000),
        (L.maximal_order(), -52488000),
        ([ZZ(5) * ZZ(9) ** 6000, QQ(0), ZZ(1)], -20),
        (pari("y^2 + 5"), -20),
        (pari("nfinit(y^2 + 5)"), -20),
        (pari("bnfinit(y^2 + 5)"), -20),
        (pari("quadgen(-20)"), -20),
        (pari("Mod(y, y^2 + 5)"), -20),
        (pari("[5, 0, 1]"), -20),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_field_is_known_by_its_type(field, discriminant):
    assert classbound.bound(field).discriminant == discriminant


@pytest.mark.parametrize(
    "value",
    [
        K.gen(),
        L.gen() ** 2 + 1,
        K.order(2 * K.gen()),
        K.ideal(2),
        polygen(GF(7)) ** 2 + 1,
        polygen(K) ** 2 + 1,
        GF(49, "z"),
        [GF(7)(1), 0, 1],
        pari("Mod(1, 7)*x^2 + 1"),
        pari("x^2 + y"),
        pari("Mod(y^2, y^4 + 1)"),
        pari("1 + 2*quadgen(-20)"),
        pari("bnrinit(bnfinit(y^2 + 5), 3)"),
        pari("rnfinit(nfinit(y^2 + 5), x^2 + 1)"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_only_prints_like_a_field_is_refused(value):
    with pytest.raises(classbound.ParseError):
        classbound.bound(value)


def test_sage_integers_in_options_and_certificates():
    prime = ZZ(10) ** 30 + 57
    result = classbound.bound(x**2 + prime, effort=ZZ(2), primes=[prime], threads=ZZ(1))
    parsed = json.loads(result.certificate, parse_int=ZZ) | {"discriminant": -4 * prime}
    assert classbound.verify(parsed, threads=ZZ(1)).bound == result.bound
    long = ZZ(10) ** 5000
    assert classbound.apriori(ZZ(2), discriminant=long, r1=ZZ(2)) == classbound.apriori(
        2, discriminant=int(long), r1=2
    )
    assert classbound.apriori(ZZ(8), ZZ(1000)).theorem_bound == 3937500
    easy = json.loads(classbound.bound(K).certificate) | {"bound": long}
    assert classbound.verify(easy).bound == long


@pytest.mark.parametrize("field", ["x^3 - x^2 - 2*x - 8", "12*x^3 + 5*x + 182"])
def test_the_script_of_generators_runs(field):
    from sage.repl.preparse import preparse_file

    command = [os.environ["CLASSBOUND"], "generators", field, "--format", "sage"]
    script = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    names = {"polygen": polygen, "QQ": QQ, "NumberField": NumberField, "Integer": ZZ}
    exec(preparse_file(script), names)
    expected = names["K"].primes_of_bounded_norm(classbound.bound(field).bound)
    assert len(names["generators"]) == len(expected) > 0
    assert set(names["generators"]) == set(expected)


@pytest.mark.parametrize(
    "field",
    [
        NumberField(x**3 - 182, "a"),
        QuadraticField(-(10**9) - 5),
        NumberField(3 * x**3 - 10007, "a"),
        K.maximal_order(),
        L,
    ],
)
def test_cyclic_generators_are_ideals_of_the_field(field):
    result = classbound.classgroup(field)
    group = (field.number_field() if field is K.maximal_order() else field).class_group(proof=False)
    classes = [group(ideal) for ideal in result.cyclic_ideals]
    assert result.class_group == group.invariants() == tuple(c.order() for c in classes)
    reached = {(0,) * len(classes)}
    for c in classes:
        reached = {
            tuple((a + k * b) % d for a, b, d in zip(start, c.exponents(), result.class_group, strict=True))
            for start in reached
            for k in range(c.order())
        }
    assert len(reached) == group.order()


def test_units_and_logarithms_are_sages_own_objects():
    for field in (NumberField(x**3 - 182, "c"), L):
        result = classbound.units(field)
        assert (
            result.root_element.multiplicative_order()
            == result.roots_of_unity
            == field.number_of_roots_of_unity()
        )
        assert all(abs(unit.value().absolute_norm()) == 1 for unit in result.unit_elements)
        assert abs(float(result.regulator) / float(field.regulator(proof=False)) - 1) < 1e-9
        principal = field.ideal(field.gen() + 7)
        found = classbound.log(field, principal, generator=True).logs[0]
        assert found.principal and field.ideal(found.generator_element.value()) == principal
    assert not classbound.log(K, K.ideal(2, K.gen() + 1)).logs[0].principal
    with pytest.raises(classbound.Error, match="belong to the field"):
        classbound.log(K, QuadraticField(7).ideal(3))


def test_the_script_of_the_units_runs():
    from sage.repl.preparse import preparse_file

    command = [os.environ["CLASSBOUND"], "units", "x^3 - 182", "--format", "sage"]
    script = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    names = {"polygen": polygen, "QQ": QQ, "NumberField": NumberField, "Factorization": Factorization}
    names |= {"Integer": ZZ, "RealNumber": float}
    exec(preparse_file(script), names)
    assert [abs(unit.value().norm()) for unit in names["units"]] == [1]


def test_attach_serves_the_methods_of_sage():
    theirs = NumberField(x**3 - 100003 * 7, "theirs")
    ours = NumberField(x**3 - 100003 * 7, "ours")
    with pytest.warns(UserWarning, match="proof=False"):
        assert classbound.attach(ours) is ours
    assert not ours._pari_bnf_certified
    assert ours.pari_bnf(proof=False) is ours._classbound_bnf

    assert ours.class_group(proof=False).invariants() == theirs.class_group(proof=False).invariants() != ()
    assert abs(ours.regulator(proof=False) / theirs.regulator(proof=False) - 1) < 1e-12
    assert [abs(unit.norm()) for unit in ours.units(proof=False)] == [1]
    for p in (2, 5, 11, 17):
        mine, other = ours.ideal(p).factor()[0][0], theirs.ideal(p).factor()[0][0]
        assert mine.is_principal(proof=False) == other.is_principal(proof=False)
        assert (mine ** ours.class_number(proof=False)).is_principal(proof=False)
        assert (
            ours.S_class_group([mine], proof=False).invariants()
            == theirs.S_class_group([other], proof=False).invariants()
        )


@pytest.mark.parametrize(
    ("make", "group"),
    [
        (lambda: QuadraticField(-3299, "attached"), (9, 3)),
        (lambda: NumberField(3 * x**2 + QQ((5, 3)), "attached"), (2,)),
        (lambda: CyclotomicField(23, "attached"), (3,)),
        (lambda: K.extension(polygen(K) ** 2 - 3, "attached"), (2,)),
    ],
)
def test_only_an_unconditional_result_is_certified(make, group):
    field = make()
    with pytest.warns(UserWarning, match="proof=False"):
        classbound.attach(field)
    bnf = field.pari_bnf(proof=False)
    classbound.attach(field, unconditional=True)
    assert field._pari_bnf_certified
    assert field.pari_bnf() is bnf
    assert field.class_group().invariants() == tuple(pari(field.pari_polynomial()).bnfinit()[7][0][1])
    assert field.class_number() % group[0] == 0


def test_attach_leaves_the_bnf_that_sage_has_used():
    field = QuadraticField(-1155, "used")
    bnf = field.pari_bnf(proof=False)
    with pytest.warns(UserWarning, match="already"):
        classbound.attach(field, unconditional=True)
    assert field.pari_bnf(proof=False) is bnf
    assert not field._pari_bnf_certified


def test_attach_fails_clearly_without_its_hook(monkeypatch):
    monkeypatch.setattr(NumberField_generic, "pari_bnf", lambda self, proof: self.pari_nf().bnfinit())
    with pytest.raises(RuntimeError, match="no longer takes a bnf"):
        classbound.attach(QuadraticField(-7, "unhooked"))
    with pytest.raises(classbound.Error, match="number field of Sage"):
        classbound.attach("x^2 + 7")


def test_cypari2_gets_the_bnf_itself():
    bnf = classbound.bnfinit(pari("t^3 - 182"))
    assert bnf.bnf_get_cyc() == pari("[3, 3, 3]")
    assert bnf.bnfcertify() == 1
    assert bnf.bnrinit(91)[4][1] == pari("bnrinit(bnfinit(t^3 - 182), 91).cyc")
    assert classbound.bnfinit(pari("nfinit(t^2 + 5)")).bnf_get_no() == 2
    with pytest.raises(classbound.ReducibleError):
        classbound.bnfinit(pari("t^2 - 1"))


def test_the_settings_in_the_warning_keep_bnfcertify_away():
    from sage.structure.proof.proof import WithProof

    field = NumberField(x**3 - 100003 * 11, "settings")
    with pytest.warns(UserWarning, match=r"set proof.number_field\(False\), and give S_units proof=False"):
        classbound.attach(field)
    primes = field.primes_above(2) + field.primes_above(5)
    with WithProof("number_field", False):
        assert field.class_number() % field.S_class_group(primes).order() == 0
        assert len(field.S_units(primes, proof=False)) == len(primes) + 2
    assert not field._pari_bnf_certified


def test_an_order_of_sage():
    field = NumberField(x**2 + 3299, "a")
    order = field.order(6 * field.gen())
    found = classbound.classgroup(order, order=True)
    assert list(found.class_group) == list(pari.quadclassunit(order.discriminant())[1])
    assert (found.order.discriminant, found.order.index) == (order.discriminant(), 12)
    assert found.cyclic_ideals is None
    assert classbound.verify(found.certificate).class_group == found.class_group
    assert classbound.bound(order, order=True).bound >= found.bound
    for same in (order, [6 * field.gen()], "6*x"):
        assert classbound.classgroup(field, order=same).class_group == found.class_group
    with pytest.raises(classbound.ParseError, match="order=True"):
        classbound.classgroup(order)
    with pytest.raises(TypeError, match="needs an order"):
        classbound.classgroup(field, order=True)
    with pytest.raises(classbound.Error, match="must belong"):
        classbound.classgroup(K, order=order)
    assert classbound.units("x^2 - 2", order="70*x").order.unit_index == 6
    assert classbound.arithmetic("x^2 - 2", order="70*x").units().order.unit_index == 6


def test_an_order_of_a_relative_field():
    order = L.order(L.gen(), L(K.gen()))
    assert classbound.bound(order, order=True).order.discriminant == order.absolute_discriminant()


def test_a_modulus_of_sage():
    field = NumberField(x**2 - 79, "a")
    modulus = field.ideal(3, field.gen() + 1) ** 3 * 14
    found = classbound.log(field, field.ideal(5, field.gen() + 2), modulus=modulus, real_places=[ZZ(2)])
    theirs = pari.bnrinit(field.pari_bnf(), [modulus.pari_hnf(), [0, 1]])
    assert list(found.class_group) == list(pari("bnr -> bnr.cyc")(theirs))
    assert (found.modulus.norm, found.modulus.real_places) == (modulus.norm(), (2,))
    assert classbound.bound(field, coprime_to=ZZ(30), modulus=ZZ(7), real_places="all").coprime_to == 30


def test_s_units_of_sage():
    found = classbound.sunits(K, 3, K.ideal(2, K.gen() + 1))
    assert set(found.s_ideal_objects) == set(K.primes_above(6))
    assert found.s_class_group == ()
    assert set(classbound.sunits(K, K.primes_above(6)).s_ideal_objects) == set(found.s_ideal_objects)
    assert classbound.sunits(K, []).s_ideals == classbound.sunits(K).s_ideals == ()
    for unit, row in zip(found.s_unit_elements, found.valuations, strict=True):
        assert tuple(unit.value().valuation(ideal) for ideal in found.s_ideal_objects) == row


def test_subfields_of_sage():
    found = classbound.classgroup(CyclotomicField(104), subfields=True)
    assert (found.class_group, found.plus_class_number, found.bound) == ((117, 3), 1, None)
    assert classbound.verify(found.certificate).regulator == found.regulator
    field = NumberField([x**2 + 23, x**2 - 229], "a, b")
    assert classbound.classgroup(field, subfields=True).class_number == field.class_number(proof=False)
    assert classbound.classgroup("Q(i, sqrt(5))", subfields=True).compositum == ("x^2 + 1", "x^2 - 5")
    with pytest.raises(classbound.Error, match="not Galois"):
        classbound.classgroup(L, subfields=True)
