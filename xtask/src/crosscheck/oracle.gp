\\ What PARI says of the product's answers. Each check prints one line, which starts with "ok" if all is well.

read("bindings/gp/check.gp");

\\ The prime ideals of norm at most T.
ideals_up_to(nf, T) = concat(concat([[]], [idealprimedec(nf, p, logint(T, p)) | p <- primes([2, T])]));

\\ The true least bound: the first norm at which the ideals span `multiple` times the class group.
least_bound(bnf, multiple) =
{
  my(cyc = bnf.cyc, span = matdiagonal(cyc), T = 1, p);
  while (#cyc && denominator(multiple * span^-1) > 1,
    my(f = isprimepower(T++, &p));
    if (f, foreach([P | P <- idealprimedec(bnf, p, f), P.f == f], P,
      span = mathnf(matconcat([span, bnfisprincipal(bnf, P, 0)])))));
  T;
}

\\ Each pair (p, a) must be a different prime ideal, and together all those of norm up to T.
are_generators(nf, scale, pairs, T) =
{
  my(listed = [idealadd(nf, pair[1], subst(pair[2], x, x / scale)) | pair <- pairs], norms = [idealnorm(nf, I) | I <- listed]);
  norms == vecsort(norms) && #Set(listed) == #listed && Set(listed) == Set([idealhnf(nf, P) | P <- ideals_up_to(nf, T)]);
}

\\ The products of (p, a, exponent) must have these orders, and together generate.
are_cyclic_generators(bnf, scale, products) =
{
  my(cyc = matdiagonal(bnf.cyc), class = power -> power[3] * bnfisprincipal(bnf, idealadd(bnf, power[1], subst(power[2], x, x / scale)), 0));
  my(classes = Mat([vecsum(apply(class, product)) | product <- products]));
  #products == #cyc && (!#cyc || (mathnfmodid(classes, bnf.cyc) == matid(#cyc) && denominator(cyc^-1 * classes * cyc) == 1));
}

fault(f, discriminant, exact, signature, splittings, pairs, listed_to, bounds, group, good, bad) =
{
  if (!polisirreducible(f), return("it is reducible"));
  my(scale = pollead(f), g = subst(f, x, x / scale) * scale^(poldegree(f) - 1), nf = nfinit(if (exact, g, [g, 10^6])));
  if (exact && discriminant != nf.disc, return("discriminant"));
  if (signature != nf.sign, return("signature"));
  foreach (splittings, s, if (s[2] != vecsort([[P.f, P.e] | P <- idealprimedec(nf, s[1])]), return(Str("splitting of ", s[1]))));
  if (!are_generators(nf, scale, pairs, listed_to), return("generators"));
  foreach (good, file, iferr(cb_check(file), error, return(Str("certificate: ", error))));
  foreach (bad, file, if (iferr(cb_check(file), error, 0), return("the GP checker accepts an altered certificate")));
  if (#group,
    my(bnf = bnfinit(nf, 1));
    if (bounds[1] < least_bound(bnf, 1) || bounds[2] < least_bound(bnf, 2), return("A FALSE BOUND"));
    if (group[1] != bnf.cyc, return("A WRONG GROUP"));
    if (group[2] != [least_bound(bnf, 1), least_bound(bnf, 2)], return("A WRONG LEAST BOUND"));
    if (!are_cyclic_generators(bnf, scale, group[3]), return("cyclic generators"));
    return("ok with class group"));
  "ok";
}

check_reducible(f, factor) = print(if (poldegree(factor) < poldegree(f) && f % factor == 0, "ok reducible", Str("no such factor of ", f)));
print_least(coefficients) = my(bnf = bnfinit(Pol(coefficients))); print(least_bound(bnf, 1), " ", least_bound(bnf, 2));

\\ Whether these powers of ideals and elements cancel. Their product is worked out one bit of the exponents at a time.
cancel(nf, powers) =
{
  my(I = 1, bases = [if (power[2] < 0, idealinv(nf, power[1]), power[1]) | power <- powers]);
  forstep (bit = exponent(vecmax([abs(power[2]) | power <- powers])), 0, -1,
    I = idealpow(nf, I, 2);
    for (k = 1, #bases, if (bittest(abs(powers[k][2]), bit), I = idealmul(nf, I, bases[k]))));
  I == matid(poldegree(nf.pol));
}

\\ Each of the logs is [generators of an ideal, exponents, a product].
fault_in_units(f, R, torsion, units, narrow, cyclic, logs, files) =
{
  my(scale = pollead(f), bnf = bnfinit(subst(f, x, x / scale) * scale^(poldegree(f) - 1), 1), element = a -> nfalgtobasis(bnf, subst(a, x, x / scale) % bnf.pol));
  if (abs(R / bnf.reg - 1) > 1e-25, return("A WRONG REGULATOR"));
  if (narrow != bnfnarrow(bnf)[2], return("A WRONG NARROW GROUP"));
  my(root = bnfisunit(bnf, element(torsion[2])));
  if (torsion[1] != bnf.tu[1] || root[1 .. -2] || gcd(lift(root[#root]), torsion[1]) != 1, return("roots of unity"));
  my(exponents = [bnfisunit(bnf, matrix(#unit, 2, i, j, if (j == 1, element(unit[i][1]), unit[i][2]))) | unit <- units]);
  if (#[e | e <- exponents, !#e] || (#units && abs(matdet(Mat([e[1 .. #units] | e <- exponents]))) != 1), return("UNITS THAT ARE NOT FUNDAMENTAL"));
  foreach (logs, entry,
    my(powers = concat([[fold((I, J) -> idealadd(bnf, I, J), [idealhnf(bnf, element(a)) | a <- entry[1]]), -1]], [[element(power[1]), power[2]] | power <- entry[3]]));
    for (j = 1, #cyclic, powers = concat(powers, [[idealadd(bnf, power[1], element(power[2])), power[3] * entry[2][j]] | power <- cyclic[j]]));
    if (!cancel(bnf, powers), return("A WRONG LOGARITHM")));
  foreach (files, file, iferr(cb_check(file), error, return(Str("certificate: ", error))));
  "ok";
}
