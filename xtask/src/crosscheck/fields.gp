\\ Random polynomials of every shape that the product treats in its own way. Some are reducible.

signed(size) = random(2 * size + 1) - size;
pick(choices) = choices[1 + random(#choices)];
monic(n, size) = x^n + Pol(vector(n, k, signed(size)));
smooth() = pick([2, 2, 3, 5, 7])^random(7);

\\ The same field from another generator, whose index is large.
disguised(f) = charpoly(Mod(Pol(vector(poldegree(f), k, signed(3) * smooth())) + x, f));

\\ Powers of one polynomial with multiples of prime powers between them: Newton polygons of higher order.
tower() =
{
  my(p = pick([2, 2, 3, 5]), f = monic(1 + random(2), 2));
  until (poldegree(f) > 4, f = f^(2 + random(2)) + p^(1 + random(9)) * (signed(2) * f + signed(2) * x + 1));
  f;
}

{
shapes = [
  () -> monic(2 + random(6), 20),
  () -> monic(2, 10^(2 + random(8))),
  () -> monic(8 + random(8), 1),
  () -> smooth() * smooth() * x^(2 + random(4)) + monic(1, 30) * (1 + random(5)),
  () -> Pol(vector(3 + random(3), k, (1 + random(9)) * pick([-1, 1]) / smooth())),
  () -> subst(monic(2 + random(4), 9), x, (smooth() * x + signed(9)) / smooth()),
  () -> smooth() * (x + signed(3))^(2 + random(9)) + pick([-1, 1]) * smooth() * (1 + random(12)),
  () -> x^(2 + random(7)) + pick([-2, 2, 5]) * pick([2, 3])^random(200),
  () -> disguised(monic(3 + random(4), 4)),
  () -> disguised(polcyclo(pick([5, 7, 8, 9, 12, 15, 16, 20, 24]))),
  tower,
  () -> my(f = monic(3 + random(4), 9)); f + (pick([2, 3, 6])^(20 + random(20)) - 1) * x^poldegree(f),
  () -> my(f = monic(2 + random(3), 9)); polrecip(subst(polrecip(f), x, x * nextprime(10^(4 + random(40))))),
  () -> x^2 + signed(1000) * nextprime(2^20 + random(10^9))^2,
  () -> x^6 + 108 * nextprime(random(60))^2,
  () -> polcyclo(3 + random(40)),
  () -> minpoly(Mod(x + 1 / x, polcyclo(5 + random(70)))),
  () -> fold((f, g) -> polresultant(subst(f, x, x - y), subst(g, x, y), y), vector(2 + random(3), k, x^2 - pick([-1, 2, -3, 5, -7, 6, 13]))),
  () -> monic(1 + random(5), 9) * monic(1 + random(5), 10^random(20))
];
}

print_fields(count, seed) = setrand(seed); for (k = 1, count, print(shapes[1 + k % #shapes]()));
