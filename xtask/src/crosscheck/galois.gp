\\ Class groups from subfields on random splitting fields, against bnfinit and the direct search. Any fault raises an error.

real_polynomial(n) = my(f); until (polsturm(f) == n, f = monic(n, 7)); f;

{
\\ Real and imaginary, wild at 2, and with many ramified primes, which make the group large at the primes of the degree.
\\ The real octics are often in the special case.
galois_shapes = [
  () -> monic(3, 30),
  () -> real_polynomial(3),
  () -> x^3 - pick([2, 3, 6, 10]) * pick([7, 13, 19, 31]) * pick([1, 7, 37]),
  () -> x^4 + signed(12) * x^2 + signed(40),
  () -> x^4 - pick([-1, 1]) * pick([2, 3, 6]) * pick([5, 17, 41, 65]),
  () -> monic(4, 2),
  () -> real_polynomial(4),
  () -> x^5 - pick([2, 3, 5, 6, 7, 11]),
  () -> x^6 + signed(12),
  () -> monic(3, 3) * (x^2 + signed(15)),
  () -> (x^4 + signed(6) * x^2 + signed(9)) * (x^2 + signed(7)),
  () -> (x^4 - pick([6, 8, 10]) * x^2 + pick([2, 3, 7])) * (x^2 - pick([2, 5, 17])),
  () -> x^8 + pick([-3, -2, 2, 3]),
  () -> (x^3 - x - 1) * pick([x^3 - 2, x^3 + x + 1, x^3 - 3*x + 1])
];
}

\\ [f, a polynomial of its splitting field]. The group is not abelian, and the discriminant is short enough for the direct search.
random_galois(k) =
{
  while (1,
    my(f = galois_shapes[1 + k % #galois_shapes]());
    if (!issquarefree(f), next);
    my(P = fold((f, g) -> polcompositum(f, g)[1], [nfsplitting(g) | g <- factor(f)[, 1]]), primes = factor(abs(poldisc(f)))[, 1]~);
    if (poldegree(P) < 6 || #digits(nfdisc([P, primes])) > 28 + 1.4 * poldegree(P) || galoisisabelian(galoisinit(P), 1), next);
    return([f, polredbest([P, primes])]));
}

check_galois(k) =
{
  my([f, P] = random_galois(k));
  check_against_direct(classbound_splitting(f), P, f);
  if (poldegree(P) <= 12, check_certificate_of(P));
}

\\ Each case has a seed of its own, so that a fault can be repeated.
check_cases(first, last) =
{
  for (k = first, last, setrand(k); iferr(check_galois(k), failure, error("case ", k, ": ", failure)));
  last - first + 1;
}
