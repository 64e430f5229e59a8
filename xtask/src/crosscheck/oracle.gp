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

fault(f, discriminant, exact, signature, splittings, pairs, listed_to, bounds, good, bad) =
{
  if (!polisirreducible(f), return("it is reducible"));
  my(scale = pollead(f), g = subst(f, x, x / scale) * scale^(poldegree(f) - 1), nf = nfinit(if (exact, g, [g, 10^6])));
  if (exact && discriminant != nf.disc, return("discriminant"));
  if (signature != nf.sign, return("signature"));
  foreach (splittings, s, if (s[2] != vecsort([[P.f, P.e] | P <- idealprimedec(nf, s[1])]), return(Str("splitting of ", s[1]))));
  if (!are_generators(nf, scale, pairs, listed_to), return("generators"));
  foreach (good, file, iferr(check_certificate(file), error, return(Str("certificate: ", error))));
  foreach (bad, file, if (iferr(check_certificate(file), error, 0), return("the GP checker accepts an altered certificate")));
  if (abs(nf.disc) < 10^22 && poldegree(f) <= 16,
    my(bnf = bnfinit(nf, 1));
    if (bounds[1] < least_bound(bnf, 1) || bounds[2] < least_bound(bnf, 2), return("A FALSE BOUND"));
    return("ok with class group"));
  "ok";
}

check_reducible(f, factor) = print(if (poldegree(factor) < poldegree(f) && f % factor == 0, "ok reducible", Str("no such factor of ", f)));
print_least(coefficients) = my(bnf = bnfinit(Pol(coefficients))); print(least_bound(bnf, 1), " ", least_bound(bnf, 2));
