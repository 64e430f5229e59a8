\\ Checks a classbound certificate with PARI's own arithmetic. It shares no code with classbound.
\\
\\   ? read("check.gp"); check_certificate("cubic.json")
\\
\\ gives the bound, or raises an error with the reason. It works in floating point, with 77 digits, except on relations.

cb_require(holds, reason) = if (!holds, error("refused: ", reason));

\\ Text is evaluated only if it is made of these characters, so a file cannot run code.
cb_eval(text, alphabet) = my(x = 'x); cb_require(!#setminus(Set(Vec(text)), Set(Vec(alphabet))), "unexpected character"); eval(text);
cb_integer(text) = my(n = cb_eval(text, "-0123456789")); cb_require(type(n) == "t_INT", "not an integer"); n;

\\ The value of a key, as a string or a vector of strings.
cb_value(json, key) =
{
  my(parts = strsplit(json, Str(key, ":")));
  cb_require(#parts == 2, Str("one key ", key, " is needed"));
  my(rest = parts[2]);
  if (Vec(rest)[1] != "[", return(strsplit(strsplit(rest, ",")[1], "}")[1]));
  [item | item <- strsplit(strsplit(strsplit(rest, "[")[2], "]")[1], ","), #item];
}

\\ The residue degrees of the prime ideals above p, for a monic polynomial.
cb_degrees(g, disc_g, p) = if (disc_g % p^2, Vec(factormod(g, p, 1)[, 1]), [P.f | P <- idealprimedec(nfinit([g, [p]]), p)]);

\\ [F, I(F), J(F)] for the test function (10), with the integrals by quadrature.
cb_paper(L) =
{
  my(F = u -> if (u > L / 2, L - u, u - 2 + 2 * exp(L / 2 - u)) * exp(u / 2), integral = h -> intnumgauss(u = 0, L / 2, h(u)) + intnumgauss(u = L / 2, L, h(u)));
  [F, integral(u -> (F(0) - F(u)) / (2 * sinh(u / 2))) - F(0) * log(tanh(L / 4)), integral(u -> F(u) / (2 * cosh(u / 2)))];
}

\\ The same for the autocorrelation of the steps g, as a sum of triangles.
cb_steps(L, g) =
{
  my(M = #g, d = L / M, a = vector(M + 2, k, sum(j = k, M, g[j] * g[j + 1 - k])));
  my(total = h -> sum(k = 1, M, my(bend = a[k] - 2 * a[k + 1] + a[k + 2]); if (bend, bend / d * h(k * d))));
  [u -> my(k = floor(u / d)); a[k + 1] + (u / d - k) * (a[k + 2] - a[k + 1]),
   total(l -> Pi^2 / 2 - 4 * dilog(exp(-l / 2)) + dilog(exp(-l))),
   total(l -> Pi * l / 2 - 4 * Catalan + 4 * imag(dilog(I * exp(-l / 2))))];
}

\\ Zimmert's c, as the best over a range of gamma.
cb_zimmert(r1, r2) =
{
  localprec(38);
  my(c = g -> my(k = 2 / (1 + 2 * g), C = 2 + 4 * g, B = k * (psi((1 + g) / C) - psi((1 + 3 * g) / C) + psi((2 + 5 * g) / C) - psi((2 + 3 * g) / C)) - 4 / g);
    my(A = s -> my(term = l -> k * psi((2 * l + s + 3 * g) / C) - k * psi((2 * l + s - 1 + g) / C) - 1 / (2 * l + s - 2 - g) - 1 / (2 * l + s - 1 + g));
      limitnum(N -> sum(l = 1, N + 20, term(l))) - (psi((1 + s + g) / 2) + psi((s - g) / 2)) / 2);
    ((r1 + r2) * A(0) + r2 * A(1) + B + (r1 + 2 * r2) * log(Pi)) / 2);
  my(at = j -> c(round(200 * 1.06^(j / 2)) / 10^4), low = 0, high = 170);
  while (low < high, my(j = (low + high) \ 2); if (at(j) < at(j + 1), low = j + 1, high = j));
  at(low) - 1e-15;
}

\\ Proves the bound T from the witness, for the monic polynomial g.
cb_check_witness(get, g, D, T, subgroup) =
{
  my(n = poldegree(g), r1 = polsturm(g), disc_g = poldisc(g), kind = get("kind"));
  localprec(77 + if (kind == "minkowski" || kind == "zimmert", #digits(D)));
  my(is_minkowski = (n! / n^n)^2 * abs(D) * (4 / Pi)^(n - r1) < (T + 1)^2);
  if (kind == "minkowski", return(cb_require(is_minkowski, "below Minkowski's bound")));
  if (kind == "zimmert", return(cb_require(is_minkowski || log(abs(D)) / 2 - cb_zimmert(r1, (n - r1) / 2) < log(T + 1), "below Zimmert's bound")));
  my(X = cb_integer(get("x")), L = log(X), kappa = if (subgroup == "squares", 1 / 2, 1));
  cb_require(X >= 2 && setsearch(["paper", "steps"], kind), "unknown witness");
  my([F, IF, JF] = if (kind == "paper", cb_paper(L), cb_steps(L, apply(cb_integer, get("steps")))));
  my(Q = F(0) * (log(abs(D)) - n * (Euler + log(8 * Pi))) + n * IF - r1 * JF);
  forprime (p = 2, X, foreach ([p^e | e <- cb_degrees(g, disc_g, p)], N, for (m = 1, logint(X, N),
    my(value = F(m * log(N)));
    Q += 2 * log(N) / sqrt(N^m) * if (N <= T, -value, max(kappa * value, -value)))));
  cb_require(Q < -1e-25 * F(0), "Q is not negative");
}

cb_norm(P) = P.p^P.f;

\\ Each prime ideal with base < norm <= start, times some of the base, is equivalent to a product of smaller ones.
cb_check_descent(nf, S, base, start) =
{
  my(descends = (P, count) -> my(J = idealhnf(nf, P));
    for (k = 1, if (#S, count), J = idealmul(nf, J, S[1 + random(#S)]));
    J = idealred(nf, J, vector(nf.r1 + nf.r2, k, random(1 + count)));
    J[1, 1] < cb_norm(P) && idealnorm(nf, J) < cb_norm(P) || !#[Q | Q <- idealfactor(nf, J)[, 1], cb_norm(Q) >= cb_norm(P)]);
  forprime (p = 2, if (start > base, start), foreach ([P | P <- idealprimedec(nf, p, logint(start, p)), cb_norm(P) > base], P,
    my(tries = 0);
    until (descends(P, tries % 12), cb_require(tries++ < 10^5, Str("an ideal of norm ", cb_norm(P), " does not descend")))));
}

\\ Power residues have this rank on the products of the relations whose divisors are multiples of l.
cb_check_saturation(nf, S, relations, divisors, l, rank) =
{
  my(kernel = lift(matker(divisors * Mod(1, l))), logs = matrix(0, #kernel), idle = 0, below = Set([P.p | P <- S]));
  forprimestep (q = 2, oo, Mod(1, l), if (setsearch(below, q), next); foreach (idealprimedec(nf, q, 1), P,
    my(residues = nfmodprinit(nf, P), values = [Mod(polcoef(nfmodpr(nf, a, residues).pol, 0), q)^((q - 1) / l) | a <- relations]);
    my(symbols = [factorback(values, Vec(k)) | k <- Vec(kernel)], roots = [s | s <- symbols, s != 1]);
    my(more = if (#roots, matconcat([logs; [znlog(s, roots[1], l) | s <- symbols]]), logs));
    if (matrank(more * Mod(1, l)) > #logs~, logs = more; idle = 0, idle++);
    if (#logs~ >= rank, return);
    cb_require(idle < 60 * poldegree(nf.pol), Str("the relations are not saturated at ", l))));
}

\\ The class group is the stated one, and T is the least bound. The root of nf.pol is `lead` times x.
cb_check_relations(get, nf, lead, start, T) =
{
  my(base = cb_integer(get("base")), cyc = apply(cb_integer, get("class_group")), place = Map());
  my(relations = [nfalgtobasis(nf, subst(cb_eval(text, "x0123456789+-*/^()"), 'x, 'x / lead) % nf.pol) | text <- get("relations")]);
  cb_require(T <= max(base, 1) && base <= 1000 * (#relations + 100), "the base does not suit the bound or the relations");
  my(S = List(vecsort(concat(concat([[]], [idealprimedec(nf, p, logint(base, p)) | p <- primes([2, base])])), cb_norm)));
  cb_check_descent(nf, Vec(S), base, start);
  for (i = 1, #S, mapput(place, idealhnf(nf, S[i]), i));
  my(factored = [idealfactor(nf, a) | a <- relations]);
  foreach (factored, F, foreach (F[, 1], P, if (!mapisdefined(place, idealhnf(nf, P)), listput(S, P); mapput(place, idealhnf(nf, P), #S))));
  if (!#S, return(cb_require(cyc == [] && T == 1, "the class group is trivial")));
  my(divisors = matrix(#S, #relations));
  for (j = 1, #relations, foreach (factored[j]~, term, divisors[mapget(place, idealhnf(nf, term[1])), j] = term[2]));
  my(multiple = if (#relations >= #S, matdetint(divisors)));
  cb_require(multiple, "the relations lack full rank");
  my(H = mathnfmod(divisors, multiple), h = matdet(H), roots = nfrootsof1(nf)[1]);
  cb_require(matsnf(H, 4) == cyc, "the relations give another group");
  foreach (factor(h)[, 1], l, cb_require(isprime(l), "a composite factor");
    cb_check_saturation(nf, Vec(S), relations, divisors, l, nf.r1 + nf.r2 - 1 + (roots % l == 0) + #[d | d <- cyc, d % l == 0]));
  \\ The triangular H presents the quotient by the first k ideals in its last rows and columns.
  my(generates = t -> my(k = #[P | P <- Vec(S), cb_norm(P) <= t]);
    k == #S || !#[d | d <- matsnf(H[k + 1 .. #S, k + 1 .. #S], 4), d > 1 + (get("subgroup") == "squares")]);
  cb_require(generates(T) && (T == 1 || !generates(T - 1)), "the bound is not the least");
}

check_certificate(file) =
{
  my(json = concat([c | c <- Vec(concat(readstr(file))), !setsearch(["\t", " ", "\""], c)]), get = key -> cb_value(json, key));
  cb_require(get("format") == "classbound-certificate" && setsearch(["1", "2"], get("version")), "unknown format or version");
  cb_require(setsearch(["class_group", "squares"], get("subgroup")), "unknown subgroup");
  my(f = cb_eval(get("polynomial"), "x0123456789+-*^"), D = cb_integer(get("discriminant")), T = cb_integer(get("bound")));
  cb_require(variables(f) == ['x] && type(f) == "t_POL" && content(f) == 1 && polisirreducible(f), "not an irreducible polynomial");
  my(lead = pollead(f), g = subst(f, 'x, 'x / lead) * lead^(poldegree(f) - 1), disc_g = poldisc(g));

  \\ Whatever the hints are, nfbasis gives an order, whose discriminant is a multiple of the field's.
  my(hints = concat([[p | p <- primes([2, 4096]), disc_g % p == 0], apply(cb_integer, get("factors")), factor(lead, 2^20)[, 1]~]), disc_order);
  nfbasis([g, hints = Set([h | h <- hints, h > 1])], &disc_order);
  cb_require(D / disc_order > 0 && D % disc_order == 0 && T >= 1, "the discriminant is not a multiple of the field's");
  if (#strsplit(json, "relations:") == 1, cb_check_witness(get, g, D, T, get("subgroup")); return(T));

  my(start = cb_integer(get("start")), nf = nfinit([g, hints]));
  cb_check_witness(get, g, D, start, "class_group");
  cb_check_relations(get, if (#nfcertify(nf), nfinit(g), nf), lead, start, T);
  T;
}
