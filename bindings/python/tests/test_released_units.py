"""A program written against the third release. It is frozen: mend the package, never this file."""

from decimal import Decimal
from pathlib import Path

import pytest
from cypari2 import Pari

import classbound

COMMON = {"primes": (), "hints": [79], "assume_irreducible": False, "threads": 1}


def test_units_and_logarithms(tmp_path):
    found = classbound.units("x^2 - 79", digits=10, unconditional=False, work=tmp_path, **COMMON)
    assert (found.unit_rank, found.roots_of_unity, found.root_of_unity) == (1, 2, "-1")
    assert (found.regulator, found.units) == (Decimal("5.075134750"), ((("9*x + 80", 1),),))
    assert (found.narrow_class_number, found.narrow_class_group) == (6, (6,))
    assert found.root_element is found.unit_elements is found.logs is found.primitive_element is None

    logs = classbound.log(
        "x^2 - 79", "(3, x + 1)", ["x + 2"], generator=True, unconditional=True, **COMMON
    ).logs
    assert [log.principal for log in logs] == [False, True]
    assert logs[1].exponents == (0,) and logs[1].generator and logs[1].generator_element is None

    kept = classbound.arithmetic(certificate=found.certificate, threads=1, work=None)
    assert isinstance(kept, classbound.Arithmetic) and kept.narrow_class_group() == (6,)
    assert kept.log([7], generator=False) == classbound.Log(exponents=(0,), principal=True)
    assert kept.units(5).regulator == Decimal("5.0751") and kept.result().class_number == 3
    with pytest.raises(TypeError):
        classbound.arithmetic("x^2 - 79", certificate=found.certificate)


def test_ranks_and_parts(tmp_path):
    found = classbound.rank("x^2 + 3299", 3, effort=1, work=None, part=None, progress=False, **COMMON)
    assert (found.prime, found.rank) == (3, 2)
    share = classbound.classgroup("x^3 - 20011", unconditional=True, work=tmp_path, part="1/2", progress=True)
    assert isinstance(share, classbound.Share) and share.part == "1/2"
    assert share.ranges > share.proved > share.recorded == 0
    assert classbound.classgroup("x^2 - 79", narrow=True, squares=True, effort=1).narrow_class_group == (6,)
    with pytest.raises(TypeError):
        classbound.classgroup("x^2 - 79", colour="red")


def test_pari():
    bnf = classbound.bnfinit(Pari()("t^3 - 182"), False, primes=[7], threads=1, progress=False)
    assert bnf.bnf_get_no() == 27
    assert {file.name for file in Path(classbound.__file__).with_name("gp").iterdir()} == {
        "classbound.gp",
        "check.gp",
    }
