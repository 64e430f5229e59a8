\\ The groups of orders and moduli by bnrinit, in ways that neither checker uses.

arch_of(nf, places) = [setsearch(places, place) > 0 | place <- [1 .. nf.r1]];

\\ A basis of the ring that some integers generate.
ring_of(nf, generators) =
{
  my(n = poldegree(nf.pol), basis = Mat(matid(n)[, 1]));
  for (round = 1, n, basis = mathnf(matconcat([basis, Mat([nfalgtobasis(nf, nfeltmul(nf, a, b)) | a <- generators; b <- Vec(basis)])])));
  basis;
}

\\ The relations of bnr.cyc, with the principal ideals of some elements of an order that are positive at the real places.
relations_of(bnr, basis) =
{
  my(H = matdiagonal(bnr.cyc), m = bnr.mod[1][1, 1]);
  for (k = 1, if (#basis && #H, 1500, 0),
    my(a = basis * vectorv(#basis, j, random(m)));
    if (gcd(nfeltnorm(bnr, a), m) > 1, next);
    a[1] += m * ceil(1 + normlp(nfeltembed(bnr.nf, a)));
    H = mathnf(matconcat([H, bnrisprincipal(bnr, a, 0)])));
  H;
}

is_outside(bnr, P) = !idealval(bnr, bnr.mod[1], P);

least_ray_bound(bnr, H, multiple, avoided = 1) =
{
  my(T = 1, p);
  while (#H && denominator(multiple * H^-1) > 1,
    my(f = isprimepower(T++, &p));
    if (f, foreach ([P | P <- idealprimedec(bnr, p, f), P.f == f && avoided % p && is_outside(bnr, P)], P, H = mathnf(matconcat([H, bnrisprincipal(bnr, P, 0)])))));
  T;
}
