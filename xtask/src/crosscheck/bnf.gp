\\ The bnf of classbound_bnfinit in PARI's own functions, beside that of bnfinit.

read("bindings/gp/classbound.gp");

expect(holds, what) = if (!holds, error("failed: ", what));
as_product(a) = if (type(a) == "t_MAT", a, Mat([a, 1]));

\\ Whether an ideal is gamma times these powers of the generators, by its valuation at every prime.
is_generator(bnf, I, e, gamma) =
{
  my(sums = Map(), add = (ideal, exponent) -> if (exponent, my(F = idealfactor(bnf, ideal));
    for (i = 1, #F~, my(old = 0); mapisdefined(sums, F[i, 1], &old); mapput(sums, F[i, 1], old + F[i, 2] * exponent))));
  gamma = as_product(gamma);
  \\ One factor may have a norm that is hard to factor, but not once the ideal is divided by it.
  for (i = 1, #gamma~, if (abs(gamma[i, 2]) == 1, I = idealmul(bnf, I, nfeltpow(bnf, gamma[i, 1], -gamma[i, 2])), add(gamma[i, 1], gamma[i, 2])));
  for (j = 1, #e, add(bnf.gen[j], e[j]));
  add(I, -1);
  !#Mat(sums) || Mat(sums)[, 2] == 0;
}

random_ideal(nf) = my(above = idealprimedec(nf, randomprime([10^4, 10^6]))); idealmul(nf, above[1], idealinv(nf, idealprimedec(nf, 2)[1]));

\\ What needs no second bnf.
check_alone(bnf) =
{
  my(I = random_ideal(bnf), [e, gamma] = bnfisprincipal(bnf, I, 4), units = bnfunits(bnf)[1], r = #units - 1);
  expect(is_generator(bnf, I, e, gamma) && bnfisprincipal(bnf, I, 0) == e, "bnfisprincipal with the flags 0 and 4");
  for (j = 1, #bnf.cyc,
    my([e, gamma] = bnfisprincipal(bnf, bnf.gen[j], 4));
    expect(e == matid(#e)[, j] && (j > 1 || is_generator(bnf, bnf.gen[j], e, gamma)), "the class of a generator"));
  for (i = 1, r + 1, expect(lift(bnfisunit(bnf, units[i])) == matid(r + 1)[, i], "bnfisunit"));
  expect(!r || is_generator(bnf, 1, [], units[1]), "bnfunits");
  expect(!r || !bnf.r1 || bnfsignunit(bnf) == Mat([nfeltsign(bnf, units[i])~ | i <- [1 .. r]]), "bnfsignunit");
  localprec(100);
  expect(abs(nfnewprec(bnf).reg / bnf.reg - 1) < 1e-30, "nfnewprec");
}

\\ What multiplies elements out.
check_small(ours, theirs) =
{
  my(I = random_ideal(ours), S = idealprimedec(ours, 7));
  foreach ([1, 3], flag, my([e, gamma] = bnfisprincipal(ours, I, flag));
    expect(e == bnfisprincipal(ours, I, 2) && (flag == 1 && gamma === []~ || is_generator(ours, I, e, gamma)), "bnfisprincipal with the flags 1 to 3"));
  expect(#[u | u <- ours.fu, abs(norm(u)) == 1] == #theirs.fu, "fu");
  my([our_units, their_units] = [bnfsunit(ours, S), bnfsunit(theirs, S)]);
  expect(our_units[5][2] == their_units[5][2] && abs(our_units[4] / their_units[4] - 1) < 1e-20, "bnfsunit");
  foreach ([-8, 12, 31, 49], n, my(found = bnfisintnorm(ours, n));
    expect(#found == #bnfisintnorm(theirs, n) && !#[a | a <- found, norm(Mod(a, ours.pol)) != n], "bnfisintnorm"));
}

check_class_fields(ours, theirs) =
{
  my(field = bnf -> my(bnr = bnrinit(bnf, [12, vector(bnf.r1, i, 1)]), pieces = bnrclassfield(bnr, 2));
    [#pieces, fold((a, b) -> idealintersect(theirs, a, b), concat([1], [rnfconductor(theirs, piece)[1][1] | piece <- pieces]))]);
  expect(field(ours) == field(theirs), "bnrclassfield");
  expect(#bnrclassfield(ours) == #bnrclassfield(theirs), "the Hilbert class field");
  expect(nfinit(rnfinit(ours, x^2 - 1009)).disc == nfinit(rnfinit(theirs, x^2 - 1009)).disc, "rnfinit");
}

check_beside(ours, theirs) =
{
  my(r = ours.r1 + ours.r2 - 1, I = random_ideal(theirs), S = idealprimedec(theirs, 11));
  expect(ours.cyc == theirs.cyc && ours.no == theirs.no && ours.tu[1] == theirs.tu[1] && abs(ours.reg / theirs.reg - 1) < 1e-25, "the invariants");
  if (ours.no > 1,
    my(change = Mat([bnfisprincipal(theirs, gen, 0) | gen <- ours.gen]), difference = change * bnfisprincipal(ours, I, 0) - bnfisprincipal(theirs, I, 0));
    expect(mathnfmodid(change, ours.cyc) == 1 && denominator(matdiagonal(ours.cyc)^-1 * difference) == 1, "the classes"));
  expect(!r || abs(matdet(Mat([bnfisunit(ours, u)[1 .. r] | u <- bnfunits(theirs)[1][1 .. r]]))) == 1, "their units in ours");
  my(S_units = bnfunits(ours, S), count = r + #S);
  expect(abs(matdet(Mat([bnfisunit(ours, u, S_units)[1 .. count] | u <- bnfunits(theirs, S)[1][1 .. count]]))) == 1, "their S-units in ours");
  expect(bnfnarrow(ours)[2] == bnfnarrow(theirs)[2], "bnfnarrow");
  foreach ([91, [24, vector(ours.r1, i, i % 2)]], modulus, expect(bnrinit(ours, modulus).cyc == bnrinit(theirs, modulus).cyc, "bnrinit"));
}

saved_and_read(bnf) = my(path = externstr("mktemp")[1]); write(path, bnf); bnf = read(path); system(Str("rm ", path)); bnf;

check_field(f) =
{
  my(ours = classbound_bnfinit(f), n = poldegree(f));
  if (abs(ours.disc) < 10^9, ours = saved_and_read(ours));
  \\ The ideals of the checks below are made in PARI's own nf, and used in our bnf.
  my(nf = nfinit(f).nf, theirs = bnfinit(nf, 1));
  expect(ours.pol == nf.pol && ours.zk == nf.zk && ours.nf.p === nf.p, "the nf is that of nfinit");
  check_alone(ours);
  check_beside(ours, theirs);
  if (ours.reg < 10^4 && ours.no < 100 && n <= 10, check_small(ours, theirs));
  if (variable(f) != x && ours.reg < 100 && n <= 4 && abs(ours.disc) < 10^9 && !#[order | order <- ours.cyc, order > 9],
    check_class_fields(ours, theirs));
  if (abs(ours.disc) < 10^(8 + n \ 2), expect(bnfcertify(ours), "bnfcertify"));
}

\\ The fields of `shapes` that are small enough for bnfinit. Gives their number.
check_random_fields(count, seed) =
{
  my(checked = 0);
  for (k = 1, count,
    setrand(seed * 10^6 + k);
    my(f = shapes[1 + k % #shapes](), n = poldegree(f));
    if (!polisirreducible(f) || n > 20, next);
    \\ An unfactored part makes this too large.
    if (abs(nfdisc([classbound_model(f)[1], 10^6])) > 10^(19 + n) && !iferr(alarm(1, abs(nfdisc(f)) < 10^(19 + n)) === 1, failure, 0), next);
    iferr(check_field(subst(f, x, [x, y, t][1 + k % 3])), failure, error("for ", f, ": ", failure));
    checked++);
  checked;
}

check_special_fields() =
{
  foreach ([x, 2*x - 3, x^2 + 1, x^2 + 3, x^2 + 163, x^2 + 3299, x^2 + 30030, x^2 - 2, x^2 - 79, -x^3 + 182, polcyclo(23), x^3 - 10^8 - 7,
            x^2 + 23, x^2 - 991, x^4 + 20, x^6 + 108, x^5 - 2^6 * 3^7, 3 * x^3 - 10007, -x^4 / 6 + x / 5 + 7,
            x^2 + 23 * (1009 * nextprime(10^12) * nextprime(10^13))^2, x^3 - 182 * nextprime(10^20)^3,
            polcompositum(x^2 + 23, x^3 - 2)[1], polcompositum(x^2 - 79, polcyclo(5))[1]], f,
    iferr(check_field(subst(f, x, y)), failure, error("for ", f, ": ", failure)));
  expect(classbound_bnfinit(x^3 - 182).nf.zk == nfinit(x^3 - 182).zk && classbound_bnfinit(nfinit(y^2 + 5), 1).no == 2, "the nf");
  expect(iferr(classbound_bnfinit(nfinit([x^2 + 5 * 1009^2 * 1013^2, [1, x]])); 0, failure, 1), "an order that is not maximal");

  \\ bnfinit needs minutes for a class number of 20 digits, or such a regulator.
  foreach ([-(4 * 10^39 + 115), 10^40 + 121], D,
    my(bnf = classbound_bnfinit(quadpoly(D)));
    expect(bnf.no * bnf.reg > 10^19, "twenty digits");
    check_alone(bnf));
}

\\ classbound_bnf takes what bnfinit takes.
check_arguments() =
{
  my(bnf = bnfinit(y^2 + 23), rnf = rnfinit(nfinit(y^2 + 1), x^2 + 23));
  foreach ([y^2 + 23, bnf.nf, bnf, bnrinit(bnf, 7), [y^2 + 23, [2, 23]], [y^2 + 23, 100], rnf, 2 * x^2 + 7], P,
    my(ours = classbound_bnf(P, 1, [0.3]), theirs = iferr(bnfinit(P), refusal, bnfinit(nfinit(P))));
    expect([ours.pol, ours.zk, ours.cyc] == [theirs.pol, theirs.zk, theirs.cyc], Str("classbound_bnf of ", P)));
  expect(classbound_bnf(nfinit(2 * x^2 + 7)).cyc == [4], "the pair of a polynomial that is not monic");
  expect(vecmax([#unit~ | unit <- bnfunits(classbound_bnf(polcyclo(23)))[1][1 .. 10]]) == 1, "small units are written out");
}

check_curves() =
{
  foreach ([[0, 0, 1, -7, 6], [1, -1, 0, -79, 289], [0, 1/2, 0, 1/3, 5], [0, 0, 0, -1875, 109375], [1, 1, 1, -3, 1], [4, 8, 24, 32, 640],
            [0, 0, 1, -79, 342], [0, 0, 0, 0, 10^6 + 3], [1, 0, 1, 4, -6], [0, 0, 0, -25, 0]], coefficients,
    my(E = ellinit(coefficients), ours = classbound_ellrankinit(E), theirs = ellrankinit(E), rank = ellrank(ours));
    expect(ours[1][1 .. 5] == theirs[1][1 .. 5] && ours[2] == theirs[2] && ours[3][1].pol == theirs[3][1].pol, Str("the model of ", coefficients));
    expect(rank[2 .. 3] == ellrank(theirs)[2 .. 3] && !#[P | P <- rank[4], !ellisoncurve(E, P)] && #rank[4] == rank[2], Str("ellrank of ", coefficients));
    expect(#ell2cover(ours) == #ell2cover(theirs), Str("ell2cover of ", coefficients)));
}

\\ In a version that is not known, the result is tried out, and a wrong one is refused.
check_unknown_version() =
{
  local(classbound_knows_layout = () -> 0);
  my(bnf = classbound_bnfinit(x^3 - 182));
  bnf[8][3][3] = 2 * bnf[8][3][3];
  bnf[4] = 2 * bnf[4];
  expect(iferr(classbound_try_out(bnf); 0, failure, 1), "a bnf that is misread");
}
