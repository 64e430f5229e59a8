\\ Checks a classbound certificate with PARI's own arithmetic. It shares no code with classbound.
\\
\\   ? read("check.gp"); check_certificate("cubic.json")
\\
\\ says which keys it checked and gives the bound, or raises an error with the reason.
\\ It works in floating point, with 77 digits, except on relations.

cb_require(holds, reason) = if (!holds, error("refused: ", reason));

\\ Text is evaluated only if it is made of these characters, so a file cannot run code.
cb_eval(text, alphabet) = my(x = 'x); cb_require(type(text) == "t_STR" && !#setminus(Set(Vec(text)), Set(Vec(alphabet))), "unexpected character"); eval(text);
cb_integer(text) = my(n = cb_eval(text, "-0123456789")); cb_require(type(n) == "t_INT", "not an integer"); n;

\\ A reader of JSON. Each function takes the bytes and a place, and gives [the value, the place after it].
\\ An object becomes a Map, a list a vector, and anything else a string.
cb_skip(~bytes, at) = while (at <= #bytes && bytes[at] <= 32, at++); at;
cb_is(~bytes, at, mark) = cb_require(at <= #bytes, "the file is cut short"); bytes[at] == Vecsmall(mark)[1];

cb_read_string(~bytes, at) =
{
  my(read = List(), [quote, backslash] = Vec(Vecsmall("\"\\")));
  cb_require(cb_is(~bytes, at, "\""), "a string is expected");
  while (cb_require(at++ < #bytes, "the file is cut short"); bytes[at] != quote,
    if (bytes[at] != backslash, listput(read, bytes[at]),
      cb_is(~bytes, at++, "u"), listput(read, max(1, min(127, cb_eval(Str("0x", strchr(bytes[at + 1 .. at + 4])), "x0123456789abcdefABCDEF")))); at += 4,
      listput(read, if (setsearch(Set(Vec("bfnrt")), strchr(bytes[at])), 32, bytes[at]))));
  [strchr(Vecsmall(read)), at + 1];
}

cb_read_items(~bytes, at, is_object) =
{
  my(items = if (is_object, Map(), List()), close = if (is_object, "}", "]"), key, value);
  while (!cb_is(~bytes, at = cb_skip(~bytes, at), close),
    if (#items, cb_require(cb_is(~bytes, at, ","), "a comma is expected"); at = cb_skip(~bytes, at + 1));
    if (is_object,
      [key, at] = cb_read_string(~bytes, at);
      cb_require(cb_is(~bytes, at = cb_skip(~bytes, at), ":") && !mapisdefined(items, key), Str("the key ", key, " needs one value"));
      at++);
    [value, at] = cb_read(~bytes, at);
    if (is_object, mapput(items, key, value), listput(items, value)));
  [if (is_object, items, Vec(items)), at + 1];
}

cb_read(~bytes, at) =
{
  my(first = cb_skip(~bytes, at), last = first);
  if (cb_is(~bytes, first, "\""), return(cb_read_string(~bytes, first)));
  if (cb_is(~bytes, first, "{") || cb_is(~bytes, first, "["), return(cb_read_items(~bytes, first + 1, cb_is(~bytes, first, "{"))));
  while (last <= #bytes && setsearch(Set(Vec("+-.0123456789Eaeflnrstu")), strchr(bytes[last])), last++);
  cb_require(last > first, "a value is expected");
  [strchr(bytes[first .. last - 1]), last];
}

cb_read_file(file) =
{
  my(bytes = Vecsmall(strjoin(concat(readstr(file), [""]), " ")), has_mark = #bytes > 3 && bytes[1] % 256 == 239);
  bytes = Vecsmall(apply(byte -> byte % 256, Vec(bytes)));
  my([object, at] = cb_read(~bytes, if (has_mark, 4, 1)));
  cb_require(type(object) == "t_LIST" && cb_skip(~bytes, at) > #bytes, "the file is not one JSON object");
  object;
}

\\ The keys of an object that are not known. One that looks like a claim is refused, as by `classbound verify`.
cb_other_keys(object, known) =
{
  my(starts = strsplit("assum base bound clas cyc degree disc generator gens grh group ideal least narrow poly rank regul relat root signature start subgroup uncond unit zero", " "));
  my(others = setminus(Set(Vec(object)), Set(known)), lower = c -> if (c >= 65 && c <= 90, c + 32, c >= 97 && c <= 122, c, 32));
  foreach (others, key, foreach (strsplit(strchr(Vecsmall(apply(lower, Vec(Vecsmall(key))))), " "), word,
    my(is_claim = word == "h" || #[s | s <- starts, #word >= #s && strchr(Vecsmall(word)[1 .. #s]) == s]);
    cb_require(!is_claim || setsearch(["based", "related", "started"], word), Str("the key ", key, " looks like a claim that cannot be checked"))));
  others;
}

cb_get(object, key) = my(value); cb_require(mapisdefined(object, key, &value), Str("the key ", key, " is needed")); value;
cb_list(value) = cb_require(type(value) == "t_VEC", "a list is expected"); value;

\\ The residue degrees of the prime ideals above p, for a monic polynomial.
cb_degrees(g, disc_g, p) = if (disc_g % p^2, Vec(factormod(g, p, 1)[, 1]), [P.f | P <- idealprimedec(nfinit([g, [p]]), p)]);

\\ [F, I(F), J(F)] for the test function (10), with the integrals by quadrature.
cb_paper(L) =
{
  my(F = u -> if (u > L / 2, L - u, u - 2 + 2 * exp(L / 2 - u)) * exp(u / 2), integral = h -> intnumgauss(u = 0, L / 2, h(u)) + intnumgauss(u = L / 2, L, h(u)));
  [F, integral(u -> (F(0) - F(u)) / (2 * sinh(u / 2))) - F(0) * log(tanh(L / 4)), integral(u -> F(u) / (2 * cosh(u / 2)))];
}

\\ The autocorrelation of the steps g, and its values at the ends of the cells.
cb_autocorrelation(L, g) =
{
  my(M = #g, d = L / M, a = vector(M + 2, k, sum(j = k, M, g[j] * g[j + 1 - k])));
  [u -> my(k = floor(u / d)); a[k + 1] + (u / d - k) * (a[k + 2] - a[k + 1]), a];
}

\\ [F, I(F), J(F)] for that, as a sum of triangles.
cb_steps(L, g) =
{
  my(M = #g, d = L / M, [F, a] = cb_autocorrelation(L, g));
  my(total = h -> sum(k = 1, M, my(bend = a[k] - 2 * a[k + 1] + a[k + 2]); if (bend, bend / d * h(k * d))));
  [F,
   total(l -> Pi^2 / 2 - 4 * dilog(exp(-l / 2)) + dilog(exp(-l))),
   total(l -> Pi * l / 2 - 4 * Catalan + 4 * imag(dilog(I * exp(-l / 2))))];
}

\\ The same for the autocorrelation f of g, divided by cosh(u/2), with the integrals by quadrature on each cell.
cb_unconditional(L, g) =
{
  my(M = #g, d = L / M, f = cb_autocorrelation(L, g)[1], F = u -> f(u) / cosh(u / 2), nodes = intnumgaussinit(16 + 8 * ceil(d)));
  my(integral = h -> sum(k = 1, M, intnumgauss(u = (k - 1) * d, k * d, h(u), nodes)));
  [F, integral(u -> (F(0) - F(u)) / (2 * sinh(u / 2))) - F(0) * log(tanh(L / 4)), integral(u -> F(u) / (2 * cosh(u / 2)))];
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

\\ Proves the bound T from the witness, for the monic polynomial g. Gives Q, if there is one.
cb_check_witness(get, g, D, T, subgroup) =
{
  my(n = poldegree(g), r1 = polsturm(g), disc_g = poldisc(g), kind = get("kind"));
  localprec(77 + if (kind == "minkowski" || kind == "zimmert", #digits(D)));
  my(is_minkowski = (n! / n^n)^2 * abs(D) * (4 / Pi)^(n - r1) < (T + 1)^2);
  if (kind == "minkowski", return(cb_require(is_minkowski, "below Minkowski's bound")));
  if (kind == "zimmert", return(cb_require(is_minkowski || log(abs(D)) / 2 - cb_zimmert(r1, (n - r1) / 2) < log(T + 1), "below Zimmert's bound")));
  my(X = cb_integer(get("x")), L = log(X), kappa = if (subgroup == "squares", 1 / 2, 1));
  cb_require(X >= 2 && setsearch(["paper", "steps", "unconditional"], kind), "unknown witness");
  my([F, IF, JF] = if (kind == "paper", cb_paper(L), if (kind == "steps", cb_steps, cb_unconditional)(L, apply(cb_integer, cb_list(get("steps"))))));
  my(Q = F(0) * (log(abs(D)) - n * (Euler + log(8 * Pi))) + n * IF - r1 * JF);
  forprime (p = 2, X, foreach ([p^e | e <- cb_degrees(g, disc_g, p)], N, for (m = 1, logint(X, N),
    my(value = F(m * log(N)));
    Q += 2 * log(N) / sqrt(N^m) * if (N <= T, -value, max(kappa * value, -value)))));
  cb_require(Q < -1e-25 * F(0), "Q is not negative");
  Q;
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

\\ Power residues have this rank on some S-units. Each column of the kernel has the exponents of one on the relations.
cb_check_saturation(nf, S, relations, kernel, l, rank) =
{
  my(logs = matrix(0, #kernel), idle = 0, below = Set([P.p | P <- S]));
  forprimestep (q = 2, oo, Mod(1, l), if (setsearch(below, q), next); foreach (idealprimedec(nf, q, 1), P,
    if (#[a | a <- relations, nfeltval(nf, a, P)], next);
    my(residues = nfmodprinit(nf, P), values = [Mod(polcoef(nfmodpr(nf, a, residues).pol, 0), q)^((q - 1) / l) | a <- relations]);
    my(symbols = [factorback(values, Vec(k)) | k <- Vec(kernel)], roots = [s | s <- symbols, s != 1]);
    my(more = if (#roots, matconcat([logs; [znlog(s, roots[1], l) | s <- symbols]]), logs));
    if (matrank(more * Mod(1, l)) > #logs~, logs = more; idle = 0, idle++);
    if (#logs~ >= rank, return);
    cb_require(idle < 60 * poldegree(nf.pol), Str("the elements are not saturated at ", l))));
}

\\ The root of nf.pol is `lead` times x.
cb_element(nf, lead, text) = nfalgtobasis(nf, subst(cb_eval(text, "x0123456789+-*/^() "), 'x, 'x / lead) % nf.pol);

\\ [the relations, S, their divisors, the number of ideals up to the base]. S starts with those, by increasing norm.
cb_divisors(get, nf, lead, base) =
{
  my(relations = [cb_element(nf, lead, text) | text <- cb_list(get("relations"))], place = Map());
  cb_require(base <= 1000 * (#relations + 100), "the base does not suit the relations");
  my(S = List(vecsort(concat(concat([[]], [idealprimedec(nf, p, logint(base, p)) | p <- primes([2, base])])), cb_norm)), count = #S);
  for (i = 1, #S, mapput(place, idealhnf(nf, S[i]), i));
  my(factored = [idealfactor(nf, a) | a <- relations]);
  foreach (factored, F, foreach (F[, 1], P, if (!mapisdefined(place, idealhnf(nf, P)), listput(S, P); mapput(place, idealhnf(nf, P), #S))));
  my(divisors = matrix(#S, #relations));
  for (j = 1, #relations, foreach (factored[j]~, term, divisors[mapget(place, idealhnf(nf, term[1])), j] = term[2]));
  [relations, Vec(S), divisors, count];
}

\\ The ideals up to T span a space of the stated dimension modulo l and the divisors, and enough products are independent.
cb_check_rank(get, nf, lead, T) =
{
  my(l = cb_integer(get("prime")), rank = cb_integer(get("rank")), [relations, S, divisors, count] = cb_divisors(get, nf, lead, T));
  cb_require(isprime(l) && get("subgroup") == "class_group", "a rank needs a prime, and a bound for the whole class group");
  my(rows = range -> if (#relations && #range, matrank(vecextract(divisors, range, [1 .. #relations]) * Mod(1, l))));
  cb_require(count + rows([count + 1 .. #S]) - rows([1 .. #S]) == rank, "the relations give another upper bound on the rank");
  if (rank, cb_require(#relations, "the elements are not saturated");
    cb_check_saturation(nf, S, relations, lift(matker(divisors * Mod(1, l))), l, nf.r1 + nf.r2 - 1 + (nfrootsof1(nf)[1] % l == 0) + rank));
}

\\ The class group is the stated one, and T is the least bound. So is the narrow group, if `narrow` is its list.
cb_check_relations(get, nf, lead, start, T, narrow) =
{
  my(base = cb_integer(get("base")), cyc = apply(cb_integer, cb_list(get("class_group"))));
  cb_require(T <= max(base, 1), "the base does not suit the bound");
  my([relations, S, divisors, count] = cb_divisors(get, nf, lead, base));
  cb_check_descent(nf, S[1 .. count], base, start);
  my(needs_signs = type(narrow) == "t_VEC" && nf.r1 > 1);
  cb_require(type(narrow) != "t_VEC" || needs_signs || narrow == cyc, "the narrow class group is another");
  if (!#S, return(cb_require(cyc == [] && T == 1 && !needs_signs, "the class group is trivial")));
  my(multiple = if (#relations >= #S, matdetint(divisors)));
  cb_require(multiple, "the relations lack full rank");
  my(H = mathnfmod(divisors, multiple), h = matdet(H), roots = nfrootsof1(nf)[1]);
  cb_require(matsnf(H, 4) == cyc, "the relations give another group");
  foreach (factor(h * (1 + needs_signs))[, 1], l, cb_require(isprime(l), "a composite factor");
    cb_check_saturation(nf, S, relations, lift(matker(divisors * Mod(1, l))), l, nf.r1 + nf.r2 - 1 + (roots % l == 0) + #[d | d <- cyc, d % l == 0]));
  if (needs_signs,
    my(signs = Mat([Col([s < 0 | s <- nfeltsign(nf, a)]) | a <- relations]), whole = matconcat([divisors, matrix(#S, nf.r1); signs, 2 * matid(nf.r1)]));
    cb_require(matsnf(mathnfmod(whole, h << nf.r1), 4) == narrow, "the narrow class group is another"));
  \\ The triangular H presents the quotient by the first k ideals in its last rows and columns.
  my(generates = t -> my(k = #[P | P <- S, cb_norm(P) <= t]);
    k == #S || !#[d | d <- matsnf(H[k + 1 .. #S, k + 1 .. #S], 4), d > 1 + (get("subgroup") == "squares")]);
  cb_require(generates(T) && (T == 1 || !generates(T - 1)), "the bound is not the least");
}

\\ Whether the product has the divisor zero. Its ideal is worked out one bit of the exponents at a time.
cb_is_unit(nf, factors, exponents) =
{
  my(I = 1, bases = vector(#factors, k, if (exponents[k] < 0, nfeltdiv(nf, 1, factors[k]), factors[k])));
  forstep (bit = exponent(vecmax(concat(abs(exponents), 1))), 0, -1,
    I = idealpow(nf, I, 2);
    for (k = 1, #bases, if (bittest(abs(exponents[k]), bit), I = idealmul(nf, I, bases[k])));
    cb_require(exponent(I) < 10^6, "a product grows too large"));
  I == matid(poldegree(nf.pol));
}

\\ The radius of a disc around 1 where the zeta function has no zero.
cb_zero_free(witness, nf) =
{
  my(get = key -> cb_get(witness, key), X = cb_integer(get("x")), g = apply(cb_integer, cb_list(get("steps"))));
  cb_require(get("kind") == "unconditional", "the witness for the zeros needs GRH");
  my(Q = cb_check_witness(get, nf.pol, nf.disc, X, "class_group"), a = cb_autocorrelation(log(X), g)[2]);
  min(1 / 2, -Q / (4 * (log(X) / #g)^2 * (a[1] / 6 + sum(k = 1, #g, k * abs(a[k + 1])))));
}

\\ A lower bound for the residue of the zeta function, from that radius.
cb_residue(nf, radius) =
{
  my([r1, r2] = nf.sign, eta = radius / 8, s = 1 + eta, norms = concat([[cb_norm(P) | P <- idealprimedec(nf, p)] | p <- primes([2, 1000])]));
  my(a = (log(abs(nf.disc)) - r1 * (Euler + log(4 * Pi))) / 2 - r2 * (Euler + log(2 * Pi)));
  my(Z = 1 / s + 1 / eta + a + eta * Pi^2 * (r1 / 8 + r2 / 6) - vecsum([log(N) / (N^s - 1) | N <- norms]));
  eta * s * exp(eta * a - eta * (1 + eta / radius)^2 * Z) / vecprod([1 - N^-s | N <- norms]);
}

\\ The regulator of some units, with about so many digits more than cancellation can take.
cb_regulator(nf, factors, exponents, digits) =
{
  my(rank = #exponents, lost = poldegree(nf.pol) * (exponent(factors) + exponent(nf.disc) + 64) + rank * exponent(exponents));
  localbitprec(4 * digits + 2 * lost);
  my(fine = nfnewprec(nf), row = a -> my(v = nfeltembed(fine, a)); vectorv(rank, j, log(abs(v[j])) * (1 + (j > nf.r1))));
  abs(matdet(Mat(apply(row, factors)) * exponents));
}

\\ The root of unity and the products generate the units, and have the stated regulator.
cb_check_units(object, nf, lead) =
{
  my(get = key -> cb_get(object, key), rank = nf.r1 + nf.r2 - 1, w = cb_integer(get("roots_of_unity")), root = cb_element(nf, lead, get("root_of_unity")));
  my(is_one = e -> nfbasistoalg(nf, nfeltpow(nf, root, e)) == 1);
  cb_require(w == nfrootsof1(nf)[1] && is_one(w) && !#[p | p <- factor(w)[, 1], is_one(w / p)], "the roots of unity are others");
  my(units = apply(cb_list, cb_list(get("units"))), factors = List(), owners = List());
  cb_require(#units == rank, "the unit rank is another");
  for (j = 1, rank,
    my(elements = [cb_element(nf, lead, cb_get(power, "a")) | power <- units[j]], exponents = [cb_integer(cb_get(power, "exponent")) | power <- units[j]]);
    cb_require(!#[power | power <- units[j], #power != 2] && !#[a | a <- elements, !a] && cb_is_unit(nf, elements, exponents), "a product is not a unit");
    for (k = 1, #elements, listput(factors, elements[k]); listput(owners, [j, exponents[k]])));

  my(exponents = matrix(#factors, rank, k, j, if (owners[k][1] == j, owners[k][2])), parts = strsplit(get("regulator"), "e"), digits = strsplit(parts[1], "."));
  my(last = 10^(if (#parts > 1, cb_integer(parts[2])) - if (#digits > 1, #digits[2])), stated = cb_integer(concat(digits)) * last);
  my(R = if (rank, cb_regulator(nf, Vec(factors), exponents, #parts[1]), 1));
  cb_require(R > 1e-3 && abs(R - stated) < last && 2 * R > stated, "the regulator is another");
  if (!rank, return);

  my(h = vecprod(apply(cb_integer, get("class_group"))), radius = if (mapisdefined(object, "zero_free"), cb_zero_free(get("zero_free"), nf), 1 / 2));
  my(index = h * R * 2^nf.r1 * (2 * Pi)^nf.r2 / (cb_residue(nf, radius) * w * sqrt(abs(nf.disc))));
  cb_require(index < 10^6, "the regulator is far too large");
  forprime (l = 2, index + 1, my(extra = w % l == 0, kernel = if (extra, matconcat(matdiagonal([exponents, Mat(1)])), exponents));
    cb_check_saturation(nf, [], concat(Vec(factors), if (extra, [root], [])), kernel % l, l, rank + extra));
}

\\ [the bound, the keys that are checked, the keys that are not].
cb_check(file) =
{
  my(object = cb_read_file(file), get = key -> cb_get(object, key));
  cb_require(get("format") == "classbound-certificate" && setsearch(["1", "2", "3"], get("version")), "unknown format or version");
  cb_require(setsearch(["class_group", "squares"], get("subgroup")), "unknown subgroup");
  my(witness = get("witness"), of_witness = key -> cb_get(witness, key), claims = ["polynomial", "discriminant", "bound"]);
  my(of_group = if (get("version") == "1", [], ["start", "base", "class_group", "relations"]));
  my(of_units = ["roots_of_unity", "root_of_unity", "units", "regulator"], has = key -> mapisdefined(object, key));
  my(further = if (get("version") == "3", concat(of_units, ["narrow_class_group", "zero_free"]), []));
  my(is_rank = get("version") == "3" && has("rank"), of_rank = if (get("version") == "3", ["prime", "rank"], []));
  my(ignored = concat(cb_other_keys(object, concat([claims, of_group, further, of_rank, if (#of_group, ["relation_primes"], []), ["format", "version", "factors", "subgroup", "witness"]])),
    cb_other_keys(witness, ["kind", "x", "steps"])));
  my(group_keys = #select(has, of_group) - (is_rank && has("relations")));
  cb_require(!is_rank || !group_keys, "a rank has no class group beside it");
  cb_require(!group_keys || group_keys == #of_group, "a least bound needs all of start, base, class_group and relations");
  cb_require(group_keys || !#select(has, further), "units and narrow groups need the class group");
  if (has("zero_free"), ignored = concat(ignored, cb_other_keys(get("zero_free"), ["kind", "x", "steps"])));

  my(f = cb_eval(get("polynomial"), "x0123456789+-*^ "), D = cb_integer(get("discriminant")), T = cb_integer(get("bound")));
  cb_require(variables(f) == ['x] && type(f) == "t_POL" && content(f) == 1 && polisirreducible(f), "not an irreducible polynomial");
  my(lead = pollead(f), g = subst(f, 'x, 'x / lead) * lead^(poldegree(f) - 1), disc_g = poldisc(g));

  \\ Whatever the hints are, nfbasis gives an order, whose discriminant is a multiple of the field's.
  my(factors = if (mapisdefined(object, "factors"), apply(cb_integer, cb_list(get("factors"))), []), disc_order);
  my(hints = concat([[p | p <- primes([2, 4096]), disc_g % p == 0], factors, factor(lead, 2^20)[, 1]~]));
  nfbasis([g, hints = Set([h | h <- hints, h > 1])], &disc_order);
  cb_require(D / disc_order > 0 && D % disc_order == 0 && T >= 1, "the discriminant is not a multiple of the field's");
  if (!group_keys && !is_rank, cb_check_witness(of_witness, g, D, T, get("subgroup")); return([T, claims, ignored]));

  my(start = if (is_rank, T, cb_integer(get("start"))), nf = nfinit([g, hints]));
  cb_check_witness(of_witness, g, D, start, "class_group");
  if (#nfcertify(nf), nf = nfinit(g));
  if (is_rank, cb_check_rank(get, nf, lead, T); return([T, concat(claims, of_rank), ignored]));
  cb_check_relations(get, nf, lead, start, T, if (has("narrow_class_group"), apply(cb_integer, cb_list(get("narrow_class_group"))), 0));
  if (#select(has, concat(of_units, ["zero_free"])), cb_require(D == nf.disc, "units need the field's own discriminant"); cb_check_units(object, nf, lead));
  [T, concat([claims, of_group[1 .. 3], select(has, concat(["narrow_class_group"], of_units))]), ignored];
}

check_certificate(file) =
{
  my([T, checked, ignored] = cb_check(file));
  warning("classbound: checked ", strjoin(checked, ", "), if (#ignored, Str("; not checked: ", ignored), ""));
  T;
}
