\\ Orders, moduli and S-units on random small fields, against bnrinit and bnfunits. Any fault raises an error.

read("bindings/gp/classbound.gp");
read("bindings/gp/check.gp");

expect(holds, what) = if (!holds, error("failed: ", what));

{
small_shapes = [
  () -> monic(2, 10^(1 + random(4))),
  () -> monic(3, 30),
  () -> monic(4 + random(2), 4),
  () -> x^(2 + random(3)) + signed(30) * pick([1, 2, 3, 6])^2,
  () -> polcyclo(pick([3, 4, 5, 7, 8, 9, 12])),
  () -> polcompositum(pick([x^2 + 1, x^2 + 3]), x^2 - signed(60))[1],
  () -> x - signed(3)
];
}

random_field(k) = my(f = 0); until (poldegree(f) > 0 && polisirreducible(f), f = iferr(small_shapes[1 + k % #small_shapes](), failure, 0)); bnfinit(f, 1);
random_element(nf, size) = my(a = 0); until (a != 0, a = vectorv(poldegree(nf.pol), j, signed(size))); a;
random_prime(nf, size) = pick(idealprimedec(nf, randomprime(size)));
text_of(nf, a) = Str(lift(nfbasistoalg(nf, a)));

\\ With wild primes and high powers.
random_modulus(nf) =
{
  my(wild = () -> idealpow(nf, pick(idealprimedec(nf, pick(concat([2, 3], Vec(factor(abs(nf.disc))[, 1]))))), 1 + random(9)));
  my(parts = [1, 1 + random(60), wild(), wild(), random_prime(nf, 100), random_prime(nf, 10^(8 \ poldegree(nf.pol)) + 3)]);
  idealhnf(nf, idealmul(nf, pick(parts), pick(parts)));
}

\\ [generators, a basis] of an order. Several generators give orders that no one element generates.
random_order(nf) =
{
  my(n = poldegree(nf.pol), scale = () -> pick([1, 2, 3, 4, 5, 6, 8, 9, 12, 7, 11, 25, 31]), basis = [;], generators);
  until (#basis == n && matdet(basis) < 10^9,
    generators = [scale() * random_element(nf, 2) | j <- [1 .. 1 + random(n)]];
    basis = ring_of(nf, generators));
  [generators, basis];
}

class_of(bnr, powers) =
  sum(j = 1, #powers, classbound_value(powers[j], "exponent") * bnrisprincipal(bnr, classbound_ideal(bnr.nf, powers[j]), 0), vectorv(#bnr.cyc));

\\ Both checkers must accept the certificate of a command.
check_certificate_of(command, f, flags) =
{
  my(file = externstr("mktemp")[1]);
  system(Str("\"$CLASSBOUND\" ", command, " '", f, "' ", flags, " --certificate ", file, " >/dev/null 2>&1"));
  my(verified = externstr(Str("\"$CLASSBOUND\" verify ", file, " >/dev/null && echo yes")));
  my(bound = iferr(cb_check(file)[1], failure, failure));
  system(Str("rm ", file));
  expect(verified == ["yes"] && type(bound) == "t_INT", ["certificate", command, f, flags, bound]);
}

\\ `option` is "order" or "modulus". `written` gives the text of a prime ideal, perhaps times a principal one.
check_group(bnr, H, option, text, places, written) =
{
  my(f = bnr.pol, what = [f, option, text, places], cyc = matsnf(H, 4));
  my(keys = Str(classbound_key(option, text), classbound_key("real_places", places)));
  my(ideals = [P | P <- vector(4, k, random_prime(bnr.nf, 10^k)), is_outside(bnr, P)]);
  my(answer = classbound_answer(if (#ideals, "log", "classgroup"), f, Str(keys, if (#ideals, classbound_key("ideals", apply(written, ideals)), ""))));
  expect(classbound_value(answer, "class_group") == cyc, ["A WRONG GROUP", what]);
  expect(classbound_get(answer, "bound") == least_ray_bound(bnr, H, 1), ["A WRONG LEAST BOUND", what]);

  my(gen = [class_of(bnr, powers) | powers <- classbound_get(answer, "cyclic_generators")]);
  my(is_trivial = class -> !#H || denominator(matsolve(H, class)) == 1);
  expect(!#cyc || mathnf(matconcat([H, Mat(gen)])) == matid(#H), ["generators", what]);
  for (j = 1, #cyc, expect(is_trivial(cyc[j] * gen[j]), ["orders of generators", what]));
  for (k = 1, #ideals,
    my(e = classbound_value(classbound_get(answer, "logs")[k], "exponents"));
    expect(is_trivial(sum(j = 1, #e, e[j] * gen[j], -bnrisprincipal(bnr, ideals[k], 0))), ["A WRONG LOGARITHM", what, ideals[k]]));

  my(squares = random(2), method = pick(["best", "t2", "t1", "t2plus", "bdf", "least"]), least = least_ray_bound(bnr, H, 1 + squares));
  my(T = classbound_get(classbound_answer("bound", f, Str(keys, classbound_bound_keys(method, squares, 0))), "bound"));
  expect(if (method == "least", T == least, T >= least), ["A FALSE BOUND", what, method, squares]);

  my(flags = Str("--", option, "='", text, "' --real-places ", if (#places, strjoin(places, ","), "none")));
  check_certificate_of(pick(["bound", "classgroup"]), f, Str(flags, if (squares, " --squares", "")));
  if (abs(bnr.disc) * idealnorm(bnr, bnr.mod[1]) < 10^8,
    expect(classbound_get(classbound_answer("bound", f, Str(keys, classbound_bound_keys("optimised", squares, 1))), "bound") >= least, ["A FALSE BOUND", what]);
    check_certificate_of("bound --method optimised --unconditional", f, flags));
}

random_places(nf) = [place | place <- [1 .. nf.r1], random(2)];

check_modulus(bnf) =
{
  my(m = random_modulus(bnf.nf), places = random_places(bnf), bnr = bnrinit(bnf, [m, arch_of(bnf, places)]));
  check_group(bnr, relations_of(bnr, [;]), "modulus", classbound_ideal_text(bnf, m), places, P -> classbound_ideal_text(bnf, P));
}

check_order(bnf) =
{
  my([generators, basis] = random_order(bnf.nf), m = denominator(basis^-1), text = strjoin([text_of(bnf, a) | a <- generators], ", "));
  my(places = if (random(3), [], random_places(bnf)), bnr = bnrinit(bnf, [m, arch_of(bnf, places)]), H = relations_of(bnr, basis));
  \\ A square is positive, and need not be prime to the index.
  my(written = P -> my(a = text_of(bnf, basis * random_element(bnf, 3))); Str("ideal(", P.p, ", ", m, "*(", text_of(bnf, P.gen[2]), ")) * ideal(", a, ")^2"));
  check_group(bnr, H, "order", text, places, written);
  if (#places, return);

  my(answer = classbound_answer("units", bnf.pol, classbound_key("order", text)), what = [bnf.pol, text], r = #bnf.fu);
  my(w = classbound_get(answer, "roots_of_unity"), index = classbound_value(classbound_get(answer, "order"), "unit_index"));
  my(units = [classbound_elements(bnf.pol, unit) | unit <- classbound_get(answer, "units")]);
  my(all = concat(units, [Mat([classbound_element(bnf.pol, answer, "root_of_unity"), 1])]));
  my(logs = matconcat([Mat([lift(bnfisunit(bnf, unit)) | unit <- all]), bnf.tu[1] * matid(r + 1)[, r + 1]]));
  expect(matdet(mathnf(logs)) == index && abs(classbound_value(answer, "regulator") / bnf.reg / index * bnf.tu[1] / w - 1) < 1e-25, ["units", what]);

  \\ Those are all the units of the order if they lie in it, and the field's have that index modulo its residues.
  my(star = idealstar(bnf, m), own = matdiagonal(star.cyc));
  for (k = 1, if (#own, 1500, 0),
    my(a = basis * vectorv(#basis, j, random(m)));
    if (gcd(nfeltnorm(bnf, a), m) == 1, own = mathnf(matconcat([own, ideallog(bnf, a, star)]))));
  my(index_of = elements -> matdet(own) / matdet(mathnf(matconcat([own, Mat([ideallog(bnf, a, star) | a <- elements])]))));
  expect(if (#own, index_of(all) == 1 && index_of(bnfunits(bnf)[1]) == index, index == 1), ["THE WRONG UNITS", what]);
  check_certificate_of("units", bnf.pol, Str("--order='", text, "'"));
}

check_s_units(bnf) =
{
  my(given = concat([pick([2, 3, 5, 30])], vector(random(6), k, random_prime(bnf.nf, 10^pick([1, 2, 2, 3, 12])))));
  my(texts = [classbound_ideal_text(bnf, I) | I <- given], answer = classbound_answer("sunits", bnf.pol, classbound_key("ideals", texts)));
  my(S = [idealfactor(bnf, classbound_ideal(bnf, ideal))[1, 1] | ideal <- classbound_get(answer, "s_ideals")], what = [bnf.pol, texts]);
  my(divisors = concat([Vec(idealfactor(bnf, I)[, 1]) | I <- given]), hermite = P -> idealhnf(bnf, P));
  expect(vecsort(apply(hermite, S), cmp) == Set(apply(hermite, divisors)), ["S", what]);

  my(classes = matconcat([matdiagonal(bnf.cyc), Mat([bnfisprincipal(bnf, P, 0) | P <- S])]), theirs = bnfunits(bnf, S));
  expect(classbound_value(answer, "s_class_group") == if (bnf.no > 1, matsnf(mathnf(classes), 4), []), ["A WRONG S-CLASS GROUP", what]);
  my(units = [classbound_elements(bnf.pol, powers) | powers <- classbound_get(answer, "s_units")]);
  expect(abs(matdet(Mat([bnfisunit(bnf, unit, theirs)[1 .. #S] | unit <- units]))) == 1, ["S-UNITS THAT ARE NOT FUNDAMENTAL", what]);
  expect(classbound_value(answer, "valuations") == [[nfeltval(bnf, unit, P) | P <- S] | unit <- units], ["valuations", what]);
  check_certificate_of("sunits", bnf.pol, strjoin([Str("'", text, "'") | text <- texts], " "));
}

\\ Each case has a seed of its own, so that a fault can be repeated.
check_cases(first, last) =
{
  for (k = first, last,
    setrand(k);
    my(bnf = random_field(k));
    iferr(check_modulus(bnf); check_order(bnf); check_s_units(bnf), failure, error("case ", k, ", ", bnf.pol, ": ", failure)));
  last - first + 1;
}
