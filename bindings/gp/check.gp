\\ Checks a classbound certificate with PARI's own arithmetic. It shares no code with classbound.
\\
\\   ? read("check.gp"); check_certificate("cubic.json")
\\
\\ gives the bound, or raises an error with the reason. It works in floating point, with 77 digits.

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

check_certificate(file) =
{
  my(json = concat([c | c <- Vec(concat(readstr(file))), !setsearch(["\t", " ", "\""], c)]), get = key -> cb_value(json, key));
  cb_require(get("format") == "classbound-certificate" && get("version") == "1", "unknown format or version");
  my(f = cb_eval(get("polynomial"), "x0123456789+-*^"), D = cb_integer(get("discriminant")), T = cb_integer(get("bound")));
  cb_require(variables(f) == ['x] && type(f) == "t_POL" && content(f) == 1 && polisirreducible(f), "not an irreducible polynomial");
  my(n = poldegree(f), r1 = polsturm(f), lead = pollead(f), g = subst(f, 'x, 'x / lead) * lead^(n - 1), disc_g = poldisc(g));

  \\ Whatever the hints are, nfbasis gives an order, whose discriminant is a multiple of the field's.
  my(hints = concat([[p | p <- primes([2, 4096]), disc_g % p == 0], apply(cb_integer, get("factors")), factor(lead, 2^20)[, 1]~]), disc_order);
  nfbasis([g, Set([h | h <- hints, h > 1])], &disc_order);
  cb_require(D / disc_order > 0 && D % disc_order == 0 && T >= 1, "the discriminant is not a multiple of the field's");

  localprec(77 + if (get("kind") == "minkowski", #digits(D)));
  if (get("kind") == "minkowski", cb_require((n! / n^n)^2 * abs(D) * (4 / Pi)^(n - r1) < (T + 1)^2, "below Minkowski's bound"); return(T));
  my(X = cb_integer(get("x")), L = log(X), kappa = if (get("subgroup") == "squares", 1 / 2, 1));
  cb_require(X >= 2 && setsearch(["paper", "steps"], get("kind")) && setsearch(["class_group", "squares"], get("subgroup")), "unknown witness or subgroup");
  my([F, IF, JF] = if (get("kind") == "paper", cb_paper(L), cb_steps(L, apply(cb_integer, get("steps")))));
  my(Q = F(0) * (log(abs(D)) - n * (Euler + log(8 * Pi))) + n * IF - r1 * JF);
  forprime (p = 2, X, foreach ([p^e | e <- cb_degrees(g, disc_g, p)], N, for (m = 1, logint(X, N),
    my(value = F(m * log(N)));
    Q += 2 * log(N) / sqrt(N^m) * if (N <= T, -value, max(kappa * value, -value)))));
  cb_require(Q < -1e-25 * F(0), "Q is not negative");
  T;
}
