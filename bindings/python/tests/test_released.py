"""A program written against the second release. It is frozen: mend the package, never this file."""

import json

import pytest

import classbound


def test_bounds_and_generators():
    result = classbound.bound(
        "x^3 - nextprime(10^20)",
        "t2plus",
        squares=False,
        effort=1,
        unconditional=False,
        primes=[3],
        assume_irreducible=False,
        threads=1,
    )
    assert isinstance(result, classbound.Result)
    assert (result.bound, result.ideals, result.method, result.assumes) == (5381, 731, "t2plus", ("GRH",))
    assert (result.degree, result.signature, result.discriminant_exact) == (3, (1, 1), True)
    assert result.polynomial == "x^3 - 100000000000000000039" and result.subgroup == "class_group"
    assert result.discriminant < 0 < result.log_discriminant and result.x and result.notes == ()
    assert result.class_number is result.class_group is result.start is None
    assert classbound.generators([5, 0, 1], "minkowski", threads=1) == [(2, "x + 1")]


def test_class_groups_and_certificates(tmp_path):
    group = classbound.classgroup(
        "x^2 + 3299", unconditional=True, work=tmp_path, primes=(), assume_irreducible=False, threads=1
    )
    assert (group.class_number, group.class_group, group.bound, group.assumes) == (27, (9, 3), 5, ())
    assert group.start >= 5 and group.cyclic_ideals is None
    assert [[type(part) for part in product[0]] for product in group.cyclic_generators] == [
        [int, str, int]
    ] * 2

    file = tmp_path / "proof.json"
    file.write_text(group.certificate)
    for certificate in [group.certificate, group.certificate.encode(), json.loads(group.certificate), file]:
        assert classbound.verify(certificate, threads=1, work=None).class_group == (9, 3)


def test_apriori():
    bounds = classbound.apriori(8, 1000, r1=None, squares=False)
    assert isinstance(bounds, classbound.Apriori) and bounds.theorem_bound == 3937500
    assert bounds.bound <= bounds.theorem_bound <= bounds.earlier_bound <= bounds.bach_bound
    assert classbound.apriori(2, discriminant=2**100).bound <= classbound.apriori(2, bits=101).bound


@pytest.mark.parametrize(
    ("call", "text", "error"),
    [
        (classbound.bound, "x^^2", classbound.ParseError),
        (classbound.bound, "x^4 - 1", classbound.ReducibleError),
        (classbound.bound, "x^100000 - 2", classbound.LimitError),
        (classbound.verify, "{}", classbound.CertificateError),
    ],
)
def test_errors(call, text, error):
    assert issubclass(error, classbound.Error) and issubclass(classbound.Error, ValueError)
    with pytest.raises(error):
        call(text)
