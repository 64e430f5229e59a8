"""A program written against the fourth release. It is frozen: mend the package, never this file."""

from decimal import Decimal

import classbound


def test_orders_and_moduli():
    found = classbound.classgroup("x^2 - 2", modulus=14, real_places="all")
    assert found.class_group == (6, 2, 2)
    assert found.modulus == classbound.Modulus(generators=("14",), norm=196, real_places=(1, 2))
    assert classbound.arithmetic(certificate=found.certificate).log([29]).principal
    assert classbound.log("x^2 - 2", "29", modulus="(14)", real_places=[1]).logs[0].norm == "841"

    order = classbound.units("x^2 - 2", order=["5*x"], digits=5)
    assert order.order == classbound.Order(generators=("5*x",), discriminant=200, index=5, unit_index=3)
    assert order.regulator == Decimal("2.6441")
    assert classbound.bound("x^2 + 5", coprime_to=2).coprime_to == 2


def test_s_units():
    # A list of elements is one ideal.
    found = classbound.sunits("x^2 + 23", [3, "x + 1"], digits=5, unconditional=True)
    assert (found.s_class_number, found.s_class_group, found.valuations) == (1, (), ((3,),))
    assert len(found.s_ideals) == len(found.s_units) == 1
    assert len(classbound.sunits("x^2 + 23", 2, "(3, x + 1)").s_ideals) == 3


def test_subfields():
    found = classbound.classgroup("polcyclo(39)", subfields=True)
    assert (found.class_group, found.subfields, found.plus_class_number) == ((2,), 12, 1)
    assert found.bound is None and classbound.verify(found.certificate).roots_of_unity == 78
    assert len(classbound.classgroup("Q(sqrt(2), sqrt(3))", subfields=True).compositum) == 2
