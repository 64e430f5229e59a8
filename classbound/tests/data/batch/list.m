P<x> := PolynomialRing(Rationals());
L := [ P |
    x^2 + 5,
    x^3 - x^2 - 2*x - 8,
    x^2 + 1000\
003
];
