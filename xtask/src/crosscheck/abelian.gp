\\ Class groups from subfields on random abelian fields, against bnfinit and the direct search. Any fault raises an error.

radical() = my(m = 1); until (issquarefree(m) && m != 1, m = signed(pick([8, 30, 200]))); x^2 - m;
real_radical() = x^2 - pick([2, 3, 5, 7, 11, 13, 15, 17, 19, 23, 31, 35, 39]);
cyclic(degree) = my(p = 2); until (p % degree == 1, p = randomprime(pick([20, 70]))); polsubcyclo(p, degree);
cubic() = if (random(4), cyclic(3), x^3 - 3*x + 1);
quartic() = pick([cyclic(4), polcyclo(5), x^4 - 4*x^2 + 2, x^4 + 4*x^2 + 2]);

{
\\ Real and imaginary, with one and with two Sylow subgroups that are not cyclic. Four real radicals are often in the special case.
abelian_shapes = [
  () -> [radical(), radical()],
  () -> [radical(), radical(), radical()],
  () -> [cubic(), cubic()],
  () -> [radical(), quartic()],
  () -> [radical(), radical(), cubic()],
  () -> [real_radical(), real_radical(), real_radical(), real_radical()],
  () -> [pick([x^2 + 1, x^2 + 3, x^2 - 5, x^2 + 7]), cubic(), polsubcyclo(7, 3)],
  () -> [quartic(), quartic()],
  () -> [x^2 + pick([1, 2, 3]), x^2 - pick([2, 3, 5]), pick([x^2 + 7, x^2 - 13]), real_radical()],
  () -> [pick([x^2 + 1, x^2 + 7, x^2 - 5]), x^2 + 3, x^3 - 3*x + 1, polsubcyclo(7, 3)]
];
}

\\ [parts, the polynomial of their compositum]. The parts are disjoint, and the discriminant has at most so many digits.
random_abelian(k, most_digits) =
{
  while (1,
    my(parts = abelian_shapes[1 + k % #abelian_shapes](), f = fold((f, g) -> polcompositum(f, g)[1], parts));
    if (poldegree(f) < vecprod(apply(poldegree, parts)), next);
    my(primes = Set(concat([Vec(factor(abs(poldisc(part)))[, 1]) | part <- parts])));
    if (#digits(nfdisc([f, primes])) <= most_digits + poldegree(f), return([parts, polredbest([f, primes])])));
}

check_abelian(k) =
{
  my([parts, f] = random_abelian(k, 18));
  check_against_direct(classbound_subfields(parts), f, parts);
  if (poldegree(f) <= 16, check_certificate_of(f));
}

\\ The relative class number is known in any degree.
check_cyclotomic(m) =
{
  my(answer = classbound_answer("classgroup", polcyclo(m), classbound_flag("subfields", 1)));
  my(h = classbound_value(answer, "class_number"), plus = classbound_value(answer, "plus_class_number"));
  expect(h == plus * subcyclohminus(m)[1], ["A WRONG CLASS NUMBER", m]);
  my(real = iferr(classbound_subfields([Str("realcyclo(", m, ")")])[1], failure, plus, #strsplit(Str(failure), "cyclic") > 1));
  expect(real == plus, ["the real subfield", m]);
}

easy_conductors = [m | m <- [8 .. 400], m % 4 != 2 && #znstar(m).cyc > 1 && znstar(m).cyc[1] <= 12];

\\ Each case has a seed of its own, so that a fault can be repeated.
check_cases(first, last) =
{
  for (k = first, last,
    setrand(k);
    iferr(check_abelian(k); check_cyclotomic(pick(easy_conductors)), failure, error("case ", k, ": ", failure)));
  last - first + 1;
}
