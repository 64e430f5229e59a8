\\ Checks a classbound certificate with PARI's own arithmetic. It shares no code with classbound.
\\
\\   ? read("check.gp"); check_certificate("cubic.json")
\\
\\ says which keys it checked and what it assumed, and gives the bound. Otherwise it raises an error with the reason.
\\ It works in floating point, with 77 digits, except on relations. docs/theorem.md has the proofs that it follows.
\\
\\ Part 1 reads JSON. Part 2 reads each key once, into a value of checked type and range.
\\ Parts 3 to 7 do the mathematics, and see only those values. Part 8 puts them together.

cb_require(holds, reason) = if (!holds, error("refused: ", reason));

\\ Whether every entry of a vector passes a test.
cb_all(entries, test) = #select(test, entries) == #entries;

cb_is_among(value, choices) = #[choice | choice <- choices, choice === value] > 0;

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 1. JSON
\\
\\ An object becomes a Map, a list a vector, a string a string and an integer an integer. Anything else becomes oo.
\\ Each reader takes the bytes and a place, and gives [the value, the place after it].

cb_is_digit(byte) = byte >= 48 && byte <= 57;

\\ The integer that some bytes spell: digits, after at most one minus sign. Otherwise oo.
cb_spelt_integer(bytes) =
{
  my(is_negative = #bytes && bytes[1] == 45);
  my(figures = Vec(if (is_negative, bytes[^1], bytes)));
  if (!#figures || !cb_all(figures, cb_is_digit), return(oo));
  (-1)^is_negative * fromdigits([figure - 48 | figure <- figures]);
}

cb_skip_spaces(~bytes, at) =
{
  while (at <= #bytes && bytes[at] <= 32, at++);
  at;
}

cb_is_at(~bytes, at, mark) =
{
  cb_require(at <= #bytes, "the file is cut short");
  bytes[at] == Vecsmall(mark)[1];
}

\\ After a backslash. Only ASCII matters to any key, so every other character becomes DEL.
cb_read_escape(~bytes, at) =
{
  cb_require(at + 4 <= #bytes || !cb_is_at(~bytes, at, "u"), "the file is cut short");
  my(letter = strchr(bytes[at]));
  if (cb_is_among(letter, ["\"", "\\", "/"]), return([bytes[at], at + 1]));
  if (cb_is_among(letter, Vec("bfnrt")), return([1, at + 1]));
  cb_require(letter == "u", "a string has an unknown escape");

  my(hexadecimal = strchr(bytes[at + 1 .. at + 4]));
  cb_require(cb_all(Vec(hexadecimal), c -> cb_is_among(c, Vec("0123456789abcdefABCDEF"))), "a string has a bad escape");
  [max(1, min(127, eval(Str("0x", hexadecimal)))), at + 5];
}

cb_read_string(~bytes, at) =
{
  my(characters = List(), character);
  cb_require(cb_is_at(~bytes, at, "\""), "a string is expected");
  at++;
  while (!cb_is_at(~bytes, at, "\""),
    [character, at] = if (cb_is_at(~bytes, at, "\\"), cb_read_escape(~bytes, at + 1), [bytes[at], at + 1]);
    listput(characters, character));
  [strchr(Vecsmall(characters)), at + 1];
}

\\ The place of the next item, after its comma unless it is the first.
cb_next_item(~bytes, at, is_first) =
{
  if (is_first, return(at));
  cb_require(cb_is_at(~bytes, at, ","), "a comma is expected");
  cb_skip_spaces(~bytes, at + 1);
}

cb_read_list(~bytes, at) =
{
  my(items = List(), item);
  at = cb_skip_spaces(~bytes, at + 1);
  while (!cb_is_at(~bytes, at, "]"),
    [item, at] = cb_read_value(~bytes, cb_next_item(~bytes, at, !#items));
    listput(items, item);
    at = cb_skip_spaces(~bytes, at));
  [Vec(items), at + 1];
}

cb_read_object(~bytes, at) =
{
  my(object = Map(), key, value);
  at = cb_skip_spaces(~bytes, at + 1);
  while (!cb_is_at(~bytes, at, "}"),
    [key, at] = cb_read_string(~bytes, cb_next_item(~bytes, at, !#object));
    cb_require(!mapisdefined(object, key), Str("the key ", key, " stands twice"));
    at = cb_skip_spaces(~bytes, at);
    cb_require(cb_is_at(~bytes, at, ":"), "a colon is expected");
    [value, at] = cb_read_value(~bytes, at + 1);
    mapput(object, key, value);
    at = cb_skip_spaces(~bytes, at));
  [object, at + 1];
}

cb_read_value(~bytes, at) =
{
  at = cb_skip_spaces(~bytes, at);
  if (cb_is_at(~bytes, at, "\""), return(cb_read_string(~bytes, at)));
  if (cb_is_at(~bytes, at, "["), return(cb_read_list(~bytes, at)));
  if (cb_is_at(~bytes, at, "{"), return(cb_read_object(~bytes, at)));

  my(allowed = Set(Vec(Vecsmall("+-.0123456789Eaeflnrstu"))), after = at);
  while (after <= #bytes && setsearch(allowed, bytes[after]), after++);
  cb_require(after > at, "a value is expected");
  [cb_spelt_integer(bytes[at .. after - 1]), after];
}

cb_read_file(file) =
{
  my(text = strjoin(concat(readstr(file), [""]), " "));
  my(bytes = Vecsmall([byte % 256 | byte <- Vec(Vecsmall(text))]));
  my(has_byte_order_mark = #bytes > 3 && bytes[1] == 239);
  my([object, after] = cb_read_value(~bytes, if (has_byte_order_mark, 4, 1)));
  cb_require(type(object) == "t_LIST" && cb_skip_spaces(~bytes, after) > #bytes, "the file is not one JSON object");
  object;
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 2. The keys
\\
\\ cb_as_T(value, name) gives a value of the type T or refuses, and cb_T(object, key) does so for a key.

cb_has(object, key) = mapisdefined(object, key);

cb_get(object, key) =
{
  cb_require(cb_has(object, key), Str("the key ", key, " is needed"));
  mapget(object, key);
}

cb_as_object(value, name) = cb_require(type(value) == "t_LIST", Str(name, " must be an object")); value;
cb_as_list(value, name) = cb_require(type(value) == "t_VEC", Str(name, " must be a list")); value;
cb_as_text(value, name) = cb_require(type(value) == "t_STR", Str(name, " must be a string")); value;

\\ A long integer is written as a string of digits.
cb_as_integer(value, name, least, most) =
{
  my(number = if (type(value) == "t_STR", cb_spelt_integer(Vecsmall(value)), value));
  cb_require(type(number) == "t_INT", Str(name, " must be an integer"));
  cb_require(least <= number && number <= most, Str(name, " must be from ", least, " to ", most));
  number;
}

\\ Whether the character `after` may follow `before` in a polynomial. The text starts and ends with a bracket.
cb_may_follow(before, after) =
{
  my(is_digit = c -> cb_is_digit(Vecsmall(c)[1]));
  my(starts_operand = is_digit(after) || after == "x" || after == "(");
  if (before == "(", return(starts_operand || after == "-" || after == "+"));
  if (before == "^", return(is_digit(after)));
  if (before == "+" || before == "-" || before == "*" || before == "/", return(starts_operand));
  is_digit(before) && is_digit(after) || cb_is_among(after, ["+", "-", "*", "/", "^", ")"]);
}

\\ The text is evaluated only once it is known to be plain arithmetic in x, so a file cannot run code.
cb_as_polynomial(value, name) =
{
  my(x = 'x, wrong = Str(name, " must be a polynomial in x"), depth = 0);
  my(words = [word | word <- strsplit(cb_as_text(value, name), " "), #word]);
  \\ GP would read "1 2" as 12.
  for (i = 2, #words,
    my(before = Vecsmall(words[i - 1]), after = Vecsmall(words[i]));
    cb_require(!cb_is_digit(before[#before]) || !cb_is_digit(after[1]), wrong));

  my(characters = Vec(Str("(", strjoin(words), ")")));
  cb_require(!#setminus(Set(characters), Set(Vec("x0123456789+-*/^()"))), wrong);
  for (i = 1, #characters - 1,
    depth += (characters[i] == "(") - (characters[i] == ")");
    cb_require(depth > 0 && cb_may_follow(characters[i], characters[i + 1]), wrong));
  cb_require(depth == 1, wrong);

  my(polynomial = simplify(eval(concat(characters))));
  cb_require(cb_is_among(type(polynomial), ["t_INT", "t_FRAC", "t_POL"]), wrong);
  polynomial;
}

\\ The orders of cyclic factors.
cb_as_orders(value, name) = [cb_as_integer(order, name, 2, oo) | order <- cb_as_list(value, name)];

\\ Pairs of a polynomial and an exponent.
cb_as_product(value, name) =
{
  my(powers = [cb_as_object(power, Str("a factor in ", name)) | power <- cb_as_list(value, name)]);
  cb_require(cb_all(powers, power -> #power == 2), "a factor has the keys a and exponent, and no other");
  [[cb_polynomial(power, "a"), cb_integer(power, "exponent", -2^400, 2^400)] | power <- powers];
}

cb_object(object, key) = cb_as_object(cb_get(object, key), key);
cb_list(object, key) = cb_as_list(cb_get(object, key), key);
cb_integer(object, key, least, most) = cb_as_integer(cb_get(object, key), key, least, most);
cb_polynomial(object, key) = cb_as_polynomial(cb_get(object, key), key);
cb_orders(object, key) = cb_as_orders(cb_get(object, key), key);
cb_products(object, key) = [cb_as_product(product, key) | product <- cb_list(object, key)];

cb_choice(object, key, choices) =
{
  my(value = cb_get(object, key));
  cb_require(cb_is_among(value, choices), Str(key, " must be one of ", choices));
  value;
}

\\ [the number, the value of its last digit, how many digits it has], from a string such as "5.075" or "1.019e19".
cb_decimal(object, key) =
{
  my(parts = strsplit(cb_as_text(cb_get(object, key), key), "e"));
  my(figures = strsplit(parts[1], "."));
  cb_require(#parts <= 2 && #figures <= 2, Str(key, " must be a decimal number"));

  my(power = if (#parts == 2, cb_as_integer(parts[2], key, -2^15, 2^15), 0));
  my(last = 10^(power - if (#figures == 2, #figures[2], 0)));
  [cb_as_integer(concat(figures), key, 1, oo) * last, last, #parts[1]];
}

cb_looks_like_a_claim(key) =
{
  my(starts = strsplit(Str("assum base bound clas coprime cyc degree disc generator gens grh group ideal index least ",
    "modul narrow order poly prime rank regul relat root signature start subgroup uncond unit valuation zero"), " "));
  my(lower_case = byte -> if (byte >= 65 && byte <= 90, byte + 32, byte >= 97 && byte <= 122, byte, 32));
  my(words = strsplit(strchr(Vecsmall(apply(lower_case, Vec(Vecsmall(key))))), " "));

  foreach (setminus(Set(words), ["based", "related", "started"]), word,
    if (word == "h", return(1));
    foreach (starts, start, if (#word >= #start && concat(Vec(word)[1 .. #start]) == start, return(1))));
  0;
}

\\ The keys of an object that are not known. A reader might take one for a claim, so those that look like one are refused.
cb_other_keys(object, known) =
{
  my(others = setminus(Set(Vec(object)), Set(known)));
  foreach (others, key, cb_require(!cb_looks_like_a_claim(key), Str("the key ", key, " cannot be checked")));
  others;
}

\\ [kind, X, steps]. X is 0 where there is no test function.
cb_witness(object, key, version) =
{
  my(witness = cb_object(object, key));
  my(kinds = ["minkowski", "paper", "steps", "zimmert", "unconditional"][1 .. min(5, 2 + version)]);
  my(kind = cb_choice(witness, "kind", kinds));
  my(has_support = kind != "minkowski" && kind != "zimmert", has_steps = has_support && kind != "paper");
  cb_require(cb_has(witness, "x") == has_support, "only a test function has an x, and it must");
  cb_require(cb_has(witness, "steps") == has_steps, "only a step function has steps, and it must");

  my(X = if (has_support, cb_integer(witness, "x", 2, 10^11), 0));
  my(steps = if (has_steps, [cb_as_integer(step, "a step", -2^53, 2^53) | step <- cb_list(witness, "steps")], []));
  cb_require(!has_steps || steps != 0, "the steps are all zero");
  [kind, X, steps];
}

\\ [f, D, hints].
cb_field_keys(object) =
{
  my(f = cb_polynomial(object, "polynomial"));
  cb_require(type(f) == "t_POL" && content(f) == 1, "the polynomial must be primitive, and no constant");
  my(D = cb_integer(object, "discriminant", -oo, oo));
  my(factors = if (cb_has(object, "factors"), cb_list(object, "factors"), []));
  \\ The real places go by the roots of f, so its monic form must not turn them round.
  [f * sign(pollead(f)), D, [abs(cb_as_integer(hint, "a factor", -oo, oo)) | hint <- factors]];
}

\\ As polynomials, though they may be written by their coordinates on a basis.
cb_relations(object) =
{
  my(texts = cb_list(object, "relations"), basis = if (cb_has(object, "relation_basis"), cb_list(object, "relation_basis"), []));
  if (!#basis, return([cb_as_polynomial(text, "a relation") | text <- texts]));

  basis = [cb_as_polynomial(element, "an element of relation_basis") | element <- basis];
  \\ One long element would make every norm hard to factor.
  my([f, D] = cb_field_keys(object)[1 .. 2], n = poldegree(f));
  cb_require(#basis == n, "relation_basis needs as many elements as the degree");
  my(volume = matdet(Mat([Colrev(element % f, n) | element <- basis])) / pollead(f)^(n - 1));
  cb_require(abs(volume^2 * poldisc(f)) <= abs(D), "relation_basis has too large a discriminant");

  my(words = [strsplit(cb_as_text(text, "a relation"), " ") | text <- texts]);
  cb_require(cb_all(words, row -> #row == #basis), "a relation needs an integer for each element of relation_basis");
  [basis * [cb_as_integer(word, "a coordinate", -oo, oo) | word <- row]~ | row <- words];
}

\\ [start, base, cyc, relations].
cb_group_keys(object) =
{
  my(start = cb_integer(object, "start", 1, oo), relations = cb_relations(object));
  my(base = cb_integer(object, "base", 1, 1000 * (#relations + 100)));
  [start, base, cb_orders(object, "class_group"), relations];
}

\\ [l, rank, relations].
cb_rank_keys(object) =
{
  my(l = cb_integer(object, "prime", 2, 2^64));
  cb_require(isprime(l), "a rank needs a prime");
  [l, cb_integer(object, "rank", 0, 2^20), cb_relations(object)];
}

\\ [w, root, units, regulator].
cb_unit_keys(object) =
{
  my(w = cb_integer(object, "roots_of_unity", 2, 2^32));
  [w, cb_polynomial(object, "root_of_unity"), cb_products(object, "units"), cb_decimal(object, "regulator")];
}

\\ An object with exactly these keys.
cb_record(value, name, keys) =
{
  cb_require(Set(Vec(cb_as_object(value, name))) == Set(keys), Str(name, " has the keys ", strjoin(keys, ", "), ", and no other"));
  value;
}

cb_generators(object) =
{
  my(generators = [cb_as_polynomial(generator, "a generator") | generator <- cb_list(object, "generators")]);
  cb_require(#generators, "an order or a modulus needs a generator");
  generators;
}

\\ [generators, discriminant], or [] if there is no order.
cb_order_keys(object) =
{
  if (!cb_has(object, "order"), return([]));
  my(order = cb_record(cb_get(object, "order"), "order", ["generators", "discriminant"]));
  [cb_generators(order), cb_integer(order, "discriminant", -oo, oo)];
}

\\ [generators, norm, real places].
cb_modulus_keys(object) =
{
  if (!cb_has(object, "modulus"), return([[1], 1, []]));
  my(modulus = cb_record(cb_get(object, "modulus"), "modulus", ["generators", "norm", "real_places"]));
  my(places = [cb_as_integer(place, "a real place", 1, 2^32) | place <- cb_list(modulus, "real_places")]);
  cb_require(places == Set(places), "a real place stands twice, or out of order");
  [cb_generators(modulus), cb_integer(modulus, "norm", 1, oo), places];
}

\\ [pairs [p, a], cyclic orders, products, rows of valuations].
cb_s_unit_keys(object) =
{
  my(ideals = [cb_record(ideal, "an ideal of S", ["p", "a"]) | ideal <- cb_list(object, "s_ideals")]);
  my(pairs = [[cb_integer(ideal, "p", 2, 2^2048), cb_polynomial(ideal, "a")] | ideal <- ideals]);
  my(as_row = row -> [cb_as_integer(entry, "a valuation", -2^400, 2^400) | entry <- cb_as_list(row, "valuations")]);
  my(rows = apply(as_row, cb_list(object, "valuations")), products = cb_products(object, "s_units"));

  cb_require(#products == #pairs && #rows == #pairs, "each ideal of S needs a product and its valuations");
  cb_require(cb_all(rows, row -> #row == #pairs), "each product needs a valuation at each ideal of S");
  [pairs, cb_orders(object, "s_class_group"), products, rows];
}

\\ [F, the automorphism, [its root in the field] or []].
cb_as_cyclic_factor(value) =
{
  my(has_root = cb_has(cb_as_object(value, "a cyclic factor"), "root"));
  cb_record(value, "a cyclic factor", ["polynomial", "automorphism", "root"][1 .. 2 + has_root]);
  [cb_polynomial(value, "polynomial"), cb_polynomial(value, "automorphism"), if (has_root, [cb_polynomial(value, "root")], [])];
}

\\ For each part: [its polynomial, its cyclic factors].
cb_compositum_keys(object) =
{
  my(parts = [cb_record(part, "a part", ["polynomial", "cyclic_factors"]) | part <- cb_list(object, "compositum")]);
  cb_require(#parts, "a compositum needs a part");
  [[cb_polynomial(part, "polynomial"), apply(cb_as_cyclic_factor, cb_list(part, "cyclic_factors"))] | part <- parts];
}

\\ For each subfield: [its character, its certificate].
cb_subfield_keys(object) =
{
  my(subfields = [cb_record(subfield, "a subfield", ["character", "field"]) | subfield <- cb_list(object, "subfields")]);
  my(character = subfield -> [cb_as_integer(entry, "a character", 0, 95) | entry <- cb_list(subfield, "character")]);
  [[character(subfield), cb_object(subfield, "field")] | subfield <- subfields];
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 3. The field, and a bound

\\ [g, lead, primes], where g is monic and its root is `lead` times that of f. Proves that D is a multiple of the discriminant.
cb_check_field(field) =
{
  my([f, D, hints] = field, lead = pollead(f), order_discriminant);
  cb_require(polisirreducible(f), "the polynomial is reducible");
  my(g = subst(f, 'x, 'x / lead) * lead^(poldegree(f) - 1), g_discriminant = poldisc(g));

  \\ Whatever the hints are, nfbasis gives an order, whose discriminant is a multiple of the field's.
  my(small = [p | p <- primes([2, 4096]), g_discriminant % p == 0]);
  my(known = Set([hint | hint <- concat([small, hints, factor(lead, 2^20)[, 1]~]), hint > 1]));
  nfbasis([g, known], &order_discriminant);
  cb_require(D / order_discriminant > 0, "the discriminant is zero or has the wrong sign");
  cb_require(D % order_discriminant == 0, "the discriminant is not a multiple of the field's");
  [g, lead, known];
}

\\ An nf whose order is proved maximal.
cb_nfinit(g, known) =
{
  my(nf = nfinit([g, known]));
  if (#nfcertify(nf), nfinit(g), nf);
}

\\ The norms of the prime ideals above p.
cb_norms_above(g, g_discriminant, p) =
{
  if (g_discriminant % p^2, return([p^f | f <- Vec(factormod(g, p, 1)[, 1])]));
  [p^P.f | P <- idealprimedec(nfinit([g, [p]]), p)];
}

\\ [F, I(F), J(F)] for a function that vanishes beyond L. `integral` integrates from 0 to L.
cb_with_integrals(F, L, integral) =
{
  my(I_of_F = integral(u -> (F(0) - F(u)) / (2 * sinh(u / 2))) - F(0) * log(tanh(L / 4)));
  [F, I_of_F, integral(u -> F(u) / (2 * cosh(u / 2)))];
}

\\ The paper's test function (10), by quadrature.
cb_paper(L) =
{
  my(F = u -> exp(u / 2) * if (u > L / 2, L - u, u - 2 + 2 * exp(L / 2 - u)));
  cb_with_integrals(F, L, h -> intnumgauss(u = 0, L / 2, h(u)) + intnumgauss(u = L / 2, L, h(u)));
}

\\ The autocorrelation of the steps at the ends of the cells, with two zeros after it.
cb_correlations(steps) = vector(#steps + 2, k, sum(j = k, #steps, steps[j] * steps[j + 1 - k]));

\\ The function that is linear between those values, at multiples of `width`.
cb_interpolated(a, width) = u -> my(k = floor(u / width)); a[k + 1] + (u / width - k) * (a[k + 2] - a[k + 1]);

\\ That autocorrelation is a sum of triangles, whose integrals have closed forms.
cb_steps(L, steps) =
{
  my(width = L / #steps, a = cb_correlations(steps), I_of_F = 0, J_of_F = 0);
  for (k = 1, #steps,
    my(weight = (a[k] - 2 * a[k + 1] + a[k + 2]) / width, l = k * width);
    if (!weight, next);
    I_of_F += weight * (Pi^2 / 2 - 4 * dilog(exp(-l / 2)) + dilog(exp(-l)));
    J_of_F += weight * (Pi * l / 2 - 4 * Catalan + 4 * imag(dilog(I * exp(-l / 2)))));
  [cb_interpolated(a, width), I_of_F, J_of_F];
}

\\ The same divided by cosh(u/2), by quadrature on each cell.
cb_unconditional(L, steps) =
{
  my(width = L / #steps, f = cb_interpolated(cb_correlations(steps), width));
  my(nodes = intnumgaussinit(16 + 8 * ceil(width)));
  my(integral = h -> sum(k = 1, #steps, intnumgauss(u = (k - 1) * width, k * width, h(u), nodes)));
  cb_with_integrals(u -> f(u) / cosh(u / 2), L, integral);
}

cb_longest_support(kind, log_size) = 10^8 + if (kind == "unconditional", 1000 * exp(min(log_size, 100) / 2), 256 * log_size^2);

\\ Proves Q < 0, and gives Q. `norms` gives those of the ideals above a prime.
cb_check_criterion(witness, g, log_size, norms, T, subgroup) =
{
  my([kind, X, steps] = witness, L = log(X), kappa = if (subgroup == "squares", 1 / 2, 1));
  cb_require(X <= cb_longest_support(kind, log_size), "the witness's x is far too large");
  my([F, I_of_F, J_of_F] = if (kind == "paper", cb_paper(L), kind == "steps", cb_steps(L, steps), cb_unconditional(L, steps)));

  my(n = poldegree(g), r1 = polsturm(g));
  my(Q = F(0) * (log_size - n * (Euler + log(8 * Pi))) + n * I_of_F - r1 * J_of_F);
  forprime (p = 2, X,
    foreach (norms(p), N,
      for (m = 1, logint(X, N),
        my(value = F(m * log(N)));
        Q += 2 * log(N) / sqrt(N^m) * if (N <= T, -value, max(kappa * value, -value)))));
  cb_require(Q < -1e-25 * F(0), "Q is not negative");
  Q;
}

cb_minkowski(g, D) =
{
  localprec(77 + #digits(D));
  my(n = poldegree(g), r2 = (n - polsturm(g)) / 2);
  max(1, if (r2, floor(n! / n^n * (4 / Pi)^r2 * sqrt(abs(D))), sqrtint((n! / n^n)^2 * D \ 1)));
}

\\ Zimmert's c for one value of his gamma.
cb_zimmert_constant(r1, r2, c) =
{
  my(k = 2 / (1 + 2 * c), C = 2 + 4 * c);
  my(B = k * (psi((1 + c) / C) - psi((1 + 3 * c) / C) + psi((2 + 5 * c) / C) - psi((2 + 3 * c) / C)) - 4 / c);
  my(term = t -> k * psi((t + 3 * c) / C) - k * psi((t - 1 + c) / C) - 1 / (t - 2 - c) - 1 / (t - 1 + c));
  my(A = s -> limitnum(N -> sum(l = 1, N + 20, term(2 * l + s))) - (psi((1 + s + c) / 2) + psi((s - c) / 2)) / 2);
  ((r1 + r2) * A(0) + r2 * A(1) + B + (r1 + 2 * r2) * log(Pi)) / 2;
}

\\ His bound, for the best gamma that bisection finds. Every gamma gives a true one.
cb_zimmert(g, D) =
{
  localprec(38);
  my(r1 = polsturm(g), r2 = (poldegree(g) - r1) / 2, low = 0, high = 170);
  my(constant = j -> cb_zimmert_constant(r1, r2, round(200 * 1.06^(j / 2)) / 10^4));
  while (low < high,
    my(j = (low + high) \ 2);
    if (constant(j) < constant(j + 1), low = j + 1, high = j));
  my(c = constant(low) - 1e-15);
  localprec(38 + #digits(D));
  max(1, floor(sqrt(abs(D)) * precision(exp(-c), getlocalprec())));
}

\\ Proves that the ideals up to T generate the subgroup. Gives T, or a smaller bound that the witness proves too.
cb_check_bound(witness, g, D, T, subgroup) =
{
  my([kind, X] = witness[1 .. 2], g_discriminant = poldisc(g));
  if (X,
    localprec(77);
    cb_check_criterion(witness, g, log(abs(D)), p -> cb_norms_above(g, g_discriminant, p), T, subgroup);
    return(min(T, X)));

  my(bound = cb_minkowski(g, D));
  if (kind == "zimmert" && bound > T, bound = cb_zimmert(g, D));
  cb_require(bound <= T, Str("the bound is below that of ", kind));
  bound;
}

cb_needs_grh(witness) = witness[1] == "paper" || witness[1] == "steps";

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 4. Relations: the class group, the narrow group and a rank

cb_norm(P) = P.p^P.f;

\\ A polynomial in the root of f, as an element of nf that is not zero.
cb_element(nf, lead, polynomial) =
{
  my(element = nfalgtobasis(nf, subst(polynomial, 'x, 'x / lead) % nf.pol));
  cb_require(element != 0, "an element is zero");
  element;
}

\\ The prime ideals of norm up to T, by increasing norm.
cb_ideals_up_to(nf, T) =
{
  my(ideals = List());
  forprime (p = 2, T, foreach (idealprimedec(nf, p, logint(T, p)), P, listput(ideals, P)));
  vecsort(Vec(ideals), cb_norm);
}

\\ [S, the divisors of the relations as columns]. S is the base, and then the other ideals that divide a relation.
cb_divisors(nf, base, relations) =
{
  my(S = List(base), places = Map(), factored = [idealfactor(nf, a) | a <- relations]);
  for (i = 1, #S, mapput(places, idealhnf(nf, S[i]), i));
  foreach (factored, F,
    foreach (F[, 1], P,
      if (mapisdefined(places, idealhnf(nf, P)), next);
      listput(S, P);
      mapput(places, idealhnf(nf, P), #S)));

  my(divisors = matrix(#S, #relations));
  for (j = 1, #relations,
    foreach (factored[j]~, term, divisors[mapget(places, idealhnf(nf, term[1])), j] = term[2]));
  [Vec(S), divisors];
}

\\ [J, a], where P times so many random ideals of the base is a times J, and J is reduced.
cb_equivalent(nf, base, P, count) =
{
  my(J = idealhnf(nf, P));
  if (#base, for (k = 1, count, J = idealmul(nf, J, base[1 + random(#base)])));
  idealred(nf, [J, 1], vector(nf.r1 + nf.r2, k, random(1 + count)));
}

\\ An element whose divisor is P plus ideals of smaller norm, or of the base.
cb_descend(nf, base, P) =
{
  for (tries = 0, 10^5,
    my([J, a] = cb_equivalent(nf, base, P, tries % 12));
    if (idealnorm(nf, J) < cb_norm(P) || cb_all(idealfactor(nf, J)[, 1], Q -> cb_norm(Q) < cb_norm(P)), return(a)));
  cb_require(0, Str("an ideal of norm ", cb_norm(P), " does not descend"));
}

\\ The base, which holds the ideals up to the norm `after`, generates all those up to `through`.
cb_check_descent(nf, base, after, through) =
{
  if (through <= after, return);
  cb_require(through <= 10^11, "the descent is too long");
  forprime (p = 2, through,
    foreach (idealprimedec(nf, p, logint(through, p)), P,
      if (cb_norm(P) > after, cb_descend(nf, base, P))));
}

\\ The l-th power residue symbols at P of the products whose exponents are the columns, as logarithms. Empty if all are 1.
cb_symbols(nf, P, elements, exponents, l) =
{
  my(residues = nfmodprinit(nf, P));
  my(values = [Mod(polcoef(nfmodpr(nf, a, residues).pol, 0), P.p)^((P.p - 1) / l) | a <- elements]);
  my(symbols = [factorback(values, Vec(column)) | column <- Vec(exponents)]);
  my(roots = [symbol | symbol <- symbols, symbol != 1]);
  if (#roots, [znlog(symbol, roots[1], l) | symbol <- symbols], []);
}

\\ Those products span a space of at least this dimension, modulo l-th powers.
cb_check_independence(nf, elements, exponents, l, dimension) =
{
  my(logs = matrix(0, #exponents), idle = 0);
  if (!dimension, return);
  cb_require(#exponents >= dimension, Str("the elements are not saturated at ", l));
  forprimestep (q = 2, oo, Mod(1, l),
    foreach (idealprimedec(nf, q, 1), P,
      if (!cb_all(elements, a -> nfeltval(nf, a, P) == 0), next);
      my(symbols = cb_symbols(nf, P, elements, exponents, l));
      my(is_new = #symbols && matrank(matconcat([logs; symbols]) * Mod(1, l)) > matsize(logs)[1]);
      if (is_new, logs = matconcat([logs; symbols]));
      if (matsize(logs)[1] == dimension, return);
      idle = if (is_new, 0, idle + 1);
      cb_require(idle < 60 * poldegree(nf.pol), Str("the elements are not saturated at ", l))));
}

\\ The products of the relations whose divisor is an l-th power have the dimension that the units and this l-rank give.
cb_check_saturation(nf, relations, divisors, l, rank) =
{
  my(unit_dimension = nf.r1 + nf.r2 - 1 + (nfrootsof1(nf)[1] % l == 0));
  my(kernel = if (matsize(divisors)[1], lift(matker(divisors * Mod(1, l))), matid(#relations)));
  cb_check_independence(nf, relations, kernel, l, unit_dimension + rank);
}

\\ The ideals up to T generate. So the rank is at most the dimension of their span modulo l, and saturation shows it is no less.
cb_check_rank(nf, relations, T, l, rank) =
{
  cb_require(T <= 1000 * (#relations + 100), "the bound does not suit the relations");
  my(base = cb_ideals_up_to(nf, T), [S, divisors] = cb_divisors(nf, base, relations));
  my(rank_of_rows = rows -> if (#relations && #rows, matrank(vecextract(divisors, rows, [1 .. #relations]) * Mod(1, l))));
  my(dimension = #base + rank_of_rows([#base + 1 .. #S]) - rank_of_rows([1 .. #S]));
  cb_require(dimension == rank, "the relations give another upper bound on the rank");
  if (rank, cb_check_saturation(nf, relations, divisors, l, rank));
}

\\ The Hermite form of the divisors.
cb_hermite(divisors) =
{
  my([rows, columns] = matsize(divisors));
  if (!rows, return([;]));
  my(multiple = if (columns >= rows, matdetint(divisors), 0));
  cb_require(multiple, "the relations lack full rank");
  mathnfmod(divisors, multiple);
}

\\ Whether the first k generators span the subgroup. The triangular H presents the quotient in its last rows and columns.
cb_span(H, k, subgroup) =
{
  my(quotient = if (k < #H, matsnf(H[k + 1 .. #H, k + 1 .. #H], 4), []));
  cb_all(quotient, order -> subgroup == "squares" && order == 2);
}

\\ T is the least bound, where the first generators of H are these ideals, by increasing norm.
cb_check_least(H, ideals, T, subgroup) =
{
  my(generate = norm -> cb_span(H, #[P | P <- ideals, cb_norm(P) <= norm], subgroup));
  cb_require(generate(T), "the ideals up to the bound do not generate");
  cb_require(T == 1 || !generate(T - 1), "the bound is not the least");
}

\\ Proves the class group and its least bound T, where the ideals up to `start` generate. Gives [base, S, divisors].
cb_check_group(nf, relations, start, base_norm, cyc, T, subgroup) =
{
  cb_require(T <= base_norm, "the base does not suit the bound");
  my(base = cb_ideals_up_to(nf, base_norm), [S, divisors] = cb_divisors(nf, base, relations));
  my(H = cb_hermite(divisors));
  cb_require(matsnf(H, 4) === cyc, "the relations give another group");

  foreach (factor(vecprod(cyc))[, 1], l,
    cb_require(isprime(l), "a factor of the class number is composite");
    cb_check_saturation(nf, relations, divisors, l, #[order | order <- cyc, order % l == 0]));
  cb_check_descent(nf, base, base_norm, start);

  cb_check_least(H, base, T, subgroup);
  [base, S, divisors];
}

\\ Relations that are saturated at 2 have the signs of all the elements with their divisors.
cb_check_narrow(nf, relations, divisors, cyc, narrow) =
{
  if (nf.r1 <= 1, return(cb_require(narrow === cyc, "the narrow class group is another")));
  cb_check_saturation(nf, relations, divisors, 2, #[order | order <- cyc, order % 2 == 0]);

  my(signs = Mat([Col([sign < 0 | sign <- nfeltsign(nf, a)]) | a <- relations]));
  my(rows = matsize(divisors)[1], of_signs = matconcat([signs, 2 * matid(nf.r1)]));
  my(whole = if (rows, matconcat([matconcat([divisors, matrix(rows, nf.r1)]); of_signs]), of_signs));
  cb_require(matsnf(mathnfmod(whole, vecprod(cyc) << nf.r1), 4) === narrow, "the narrow class group is another");
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 5. The units

\\ Whether powers of ideals or elements multiply to the whole ring. That is worked out one bit of the exponents at a time.
cb_cancel(nf, powers) =
{
  my(product = matid(poldegree(nf.pol)));
  my(bases = [if (power[2] < 0, idealinv(nf, power[1]), power[1]) | power <- powers]);
  my(exponents = [abs(power[2]) | power <- powers]);
  forstep (bit = exponent(vecmax(concat(exponents, 1))), 0, -1,
    product = idealpow(nf, product, 2);
    for (k = 1, #bases, if (bittest(exponents[k], bit), product = idealmul(nf, product, bases[k])));
    cb_require(exponent(product) < 10^6, "a product grows too large"));
  product == matid(poldegree(nf.pol));
}

\\ A product of polynomials, as one of elements.
cb_product(nf, lead, product) = [[cb_element(nf, lead, power[1]), power[2]] | power <- product];

\\ [all the factors of some products, the exponents of each product as a column].
cb_factors_and_exponents(products) =
{
  my(factors = concat(concat([[]], [[power[1] | power <- product] | product <- products])));
  my(exponents = matrix(#factors, #products), row = 0);
  for (j = 1, #products, foreach (products[j], power, exponents[row++, j] = power[2]));
  [factors, exponents];
}

cb_check_torsion(nf, w, root) =
{
  cb_require(w == nfrootsof1(nf)[1], "the number of roots of unity is another");
  my(is_killed_by = e -> nfbasistoalg(nf, nfeltpow(nf, root, e)) == 1);
  cb_require(is_killed_by(w), "the root of unity has another order");
  cb_require(cb_all(factor(w)[, 1], p -> !is_killed_by(w / p)), "the root of unity has another order");
}

\\ The regulator of some units, with about so many digits more than cancellation can take.
cb_regulator(nf, units, figures) =
{
  if (!#units, return(1));
  my([factors, exponents] = cb_factors_and_exponents(units), rank = #units);
  cb_require(exponents != 0, "the units are dependent");
  my(lost = poldegree(nf.pol) * (exponent(factors) + exponent(nf.disc) + 64) + rank * exponent(exponents));
  localbitprec(4 * figures + 2 * lost);

  my(fine = nfnewprec(nf));
  my(logs = a -> my(values = nfeltembed(fine, a)); vectorv(rank, j, log(abs(values[j])) * (1 + (j > nf.r1))));
  abs(matdet(Mat(apply(logs, factors)) * exponents));
}

\\ The regulator of these units is the stated one. Gives it.
cb_check_regulator(nf, units, regulator) =
{
  my([stated, last, figures] = regulator, R = cb_regulator(nf, units, figures));
  cb_require(R > 1e-3, "the units are dependent");
  cb_require(abs(R - stated) < last && 2 * R > stated, "the regulator is another");
  R;
}

\\ The radius of a disc around 1 where the zeta function has no zero, with no hypothesis.
cb_zero_free_radius(nf, witness) =
{
  localprec(77);
  my([kind, X, steps] = witness, a = cb_correlations(steps));
  cb_require(kind == "unconditional", "the witness for the zeros needs GRH");
  my(Q = cb_check_criterion(witness, nf.pol, log(abs(nf.disc)), p -> apply(cb_norm, idealprimedec(nf, p)), X, "class_group"));
  my(moment = (log(X) / #steps)^2 * (a[1] / 6 + sum(k = 1, #steps, k * abs(a[k + 1]))));
  min(1 / 2, -Q / (4 * moment));
}

\\ A lower bound for the residue of the zeta function, from that radius.
cb_least_residue(nf, radius) =
{
  my([r1, r2] = nf.sign, eta = radius / 8, s = 1 + eta);
  my(norms = concat([apply(cb_norm, idealprimedec(nf, p)) | p <- primes([2, 1000])]));
  my(a = (log(abs(nf.disc)) - r1 * (Euler + log(4 * Pi))) / 2 - r2 * (Euler + log(2 * Pi)));
  my(Z = 1 / s + 1 / eta + a + eta * Pi^2 * (r1 / 8 + r2 / 6) - vecsum([log(N) / (N^s - 1) | N <- norms]));
  eta * s * exp(eta * a - eta * (1 + eta / radius)^2 * Z) / vecprod([1 - N^-s | N <- norms]);
}

\\ The root and the products generate the units. The class number formula bounds their index, and no prime up to that divides it.
cb_check_units(nf, h, w, root, units, regulator, radius) =
{
  cb_check_torsion(nf, w, root);
  cb_require(#units == nf.r1 + nf.r2 - 1, "the unit rank is another");
  cb_require(cb_all(units, unit -> cb_cancel(nf, unit)), "a product is not a unit");
  my(R = cb_check_regulator(nf, units, regulator));
  if (!#units, return);

  my(index = h * R * 2^nf.r1 * (2 * Pi)^nf.r2 / (cb_least_residue(nf, radius) * w * sqrt(abs(nf.disc))));
  cb_require(index < 10^6, "the regulator is far too large");
  forprime (l = 2, index + 1,
    my(generators = if (w % l == 0, concat(units, [[[root, 1]]]), units));
    my([factors, exponents] = cb_factors_and_exponents(generators));
    cb_check_independence(nf, factors, exponents % l, l, #generators));
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 6. S-units, orders and moduli. docs/proofs/moduli.md has the proofs.
\\
\\ `group` is [base, S, relations, h], of a class group that is proved.

\\ [relations, divisors] on a larger S, which starts with these ideals. Those divisors span all the principal ones.
cb_starting_with(nf, group, ideals) =
{
  my([base, S, relations, h] = group, known = Map(), pending = List(ideals));
  foreach (S, P, mapput(known, idealhnf(nf, P), 1));
  while (#pending,
    my(P = pending[#pending]);
    listpop(pending);
    if (mapisdefined(known, idealhnf(nf, P)), next);
    mapput(known, idealhnf(nf, P), 1);
    relations = concat(relations, [nfalgtobasis(nf, cb_descend(nf, base, P))]);
    foreach (idealfactor(nf, relations[#relations])[, 1], Q, listput(pending, Q)));

  my(divisors = cb_divisors(nf, ideals, relations)[2]);
  cb_require(matdet(cb_hermite(divisors)) == h, "a descent has gone wrong");
  [relations, divisors];
}

cb_prime_ideal(nf, lead, pair) =
{
  cb_require(isprime(pair[1]), "an ideal of S is not prime");
  my(ideal = idealadd(nf, pair[1], subst(pair[2], 'x, 'x / lead) % nf.pol));
  my(equal = [P | P <- idealprimedec(nf, pair[1]), idealhnf(nf, P) == ideal]);
  cb_require(#equal, "an ideal of S is not prime");
  equal[1];
}

\\ The first rows and columns of H are the relations among S, and the others present the S-class group.
cb_check_s_units(nf, lead, group, stated) =
{
  my([pairs, cyc, products, rows] = stated, k = #pairs);
  my(S = [cb_prime_ideal(nf, lead, pair) | pair <- pairs]);
  cb_require(#Set([idealhnf(nf, P) | P <- S]) == k, "an ideal stands twice in S");

  my(H = cb_hermite(cb_starting_with(nf, group, S)[2]));
  cb_require(if (k < #H, matsnf(H[k + 1 .. #H, k + 1 .. #H], 4), []) === cyc, "the S-class group is another");
  cb_require(!k || abs(matdet(Mat(apply(Col, rows)))) == group[4] / vecprod(cyc), "the S-units are not fundamental");
  for (i = 1, k,
    my(powers = concat(cb_product(nf, lead, products[i]), [[S[j], -rows[i][j]] | j <- [1 .. k]]));
    cb_require(cb_cancel(nf, powers), "an S-unit has other valuations"));
}

\\ A basis of the order, as columns on the powers of the root of g. Proves that it is one, with the stated discriminant.
cb_check_order(g, lead, order) =
{
  my([generators, discriminant] = order, n = poldegree(g));
  my(elements = [Mod(subst(generator, 'x, 'x / lead), g) | generator <- generators]);
  cb_require(cb_all(elements, a -> denominator(content(charpoly(a))) == 1), "a generator is no algebraic integer");

  my(basis = Mat(Colrev(1, n)), before = 0);
  while (basis != before,
    before = basis;
    my(products = [Colrev(lift(a * Polrev(column)), n) | a <- elements; column <- Vec(basis)]);
    my(all = matconcat([basis, Mat(products)]), scale = denominator(all));
    basis = mathnf(all * scale) / scale);
  cb_require(#basis == n, "the ring has too small a rank");
  cb_require(poldisc(g) * matdet(basis)^2 == discriminant, "the order has another discriminant");
  basis;
}

\\ The ideal of a modulus. Proves that it is integral, with the stated norm.
cb_check_ideal(nf, lead, modulus) =
{
  my(elements = [nfalgtobasis(nf, subst(generator, 'x, 'x / lead) % nf.pol) | generator <- modulus[1]]);
  cb_require(elements != 0 && denominator(elements) == 1, "a modulus must be an integral ideal");
  my(ideal = fold((I, J) -> idealadd(nf, I, J), [idealhnf(nf, a) | a <- elements, a != 0]));
  cb_require(idealnorm(nf, ideal) == modulus[2], "the modulus has another norm");
  ideal;
}

\\ A `level` is [the modulus as an integer or as [nf, ideal], the discriminant of the order or 0, a number to be prime to].
\\ Each ideal that it leaves out lies above a prime of this number.
cb_suspects(level) = if (type(level[1]) == "t_INT", level[1], level[1][2][1, 1]) * max(1, abs(level[2])) * level[3];

\\ For each ideal above p: [its norm, its exponent in the modulus, whether it is left out].
cb_standing(g, g_discriminant, level, p) =
{
  my([modulus, order_discriminant, avoided] = level, is_integer = type(modulus) == "t_INT");
  if (cb_suspects(level) % p, return([[N, 0, 0] | N <- cb_norms_above(g, g_discriminant, p)]));

  my([nf, ideal] = if (is_integer, [nfinit([g, [p]]), modulus], modulus));
  my(divides_index = order_discriminant && valuation(order_discriminant, p) > valuation(nf.disc, p));
  my(standing = P -> my(e = idealval(nf, ideal, P)); [cb_norm(P), e, e > 0 || divides_index || avoided % p == 0]);
  apply(standing, idealprimedec(nf, p));
}

\\ The criterion with L for the logarithm of the discriminant, and without the ideals that are left out.
\\ `size` is the discriminant of the order, or the field's times the norm of the modulus.
cb_check_ray_bound(witness, g, level, size, places, T, subgroup) =
{
  localprec(77);
  my([kind, X] = witness[1 .. 2], g_discriminant = poldisc(g));
  cb_require(X, "the bounds of Minkowski and Zimmert hold for no order or modulus");
  my(L = log(abs(size)) + #places * if (kind == "unconditional", 2, Pi));
  cb_require(X <= cb_longest_support(kind, 2 * L), "the witness's x is far too large");

  my(suspects = cb_suspects(level));
  forprime (p = 2, X,
    if (suspects % p, next);
    foreach (cb_standing(g, g_discriminant, level, p), ideal,
      my([N, e, is_left_out] = ideal);
      \\ A very high power of an ideal adds only p^2-th powers to the group, so it is not paid for.
      my(paid = min(e, max(4096, 4 * poldegree(g))));
      if (is_left_out && N <= X, L += log(N) * (max(paid, 2 / (sqrt(N) - 1)) - e))));

  my(norms = p -> [ideal[1] | ideal <- cb_standing(g, g_discriminant, level, p), !ideal[3]]);
  cb_check_criterion(witness, g, L, norms, T, subgroup);
}

\\ [PARI's group of the units modulo an ideal, its prime ideals, an element of valuation 1 at each and 0 at the others].
cb_residue_group(nf, ideal) =
{
  my(limit = "this checker takes a modulus or a conductor only if its prime ideals have norms below 10^30");
  cb_require(cb_all(factor(ideal[1, 1], 10^7)[, 1], part -> part < 10^60), limit);
  my(factored = idealfactor(nf, ideal), primes = Vec(factored[, 1]));
  cb_require(cb_all(primes, P -> cb_norm(P) < 10^30 && isprime(P.p)), limit);

  my(uniformiser = j -> idealappr(nf, matconcat([primes~, matid(#primes)[, j]])));
  [idealstar(nf, if (#primes, factored, 1)), primes, apply(uniformiser, [1 .. #primes])];
}

\\ The class of an element in that group, once those uniformisers are taken out of it.
cb_residue(nf, residues, a) =
{
  my([star, primes, uniformisers] = residues);
  for (j = 1, #primes, a = nfeltmul(nf, a, nfeltpow(nf, uniformisers[j], -nfeltval(nf, a, primes[j]))));
  ideallog(nf, a, star);
}

\\ The number of units of an order modulo an ideal inside it. The columns of O are its basis.
cb_units_modulo(nf, O, ideal, primes) =
{
  my(meet = P -> mathnf(O * matkerint(matconcat([O, idealhnf(nf, P)]))[1 .. #O, ]));
  my(count = matdet(ideal) / matdet(O));
  foreach (Set(apply(meet, primes)), maximal, count *= 1 - matdet(O) / matdet(maximal));
  count;
}

\\ The Hermite form of the relations of the residue group. For an order, all its own units modulo the ideal are among them.
cb_residue_relations(nf, residues, ideal, O) =
{
  my([star, primes] = residues[1 .. 2], H = matdiagonal(star.cyc));
  if (!#O || !#H, return(H));

  my(wanted = star.no / cb_units_modulo(nf, O, ideal, primes));
  while (matdet(H) > wanted,
    my(a = O * vectorv(#O, j, random(ideal[1, 1])));
    if (cb_all(primes, P -> nfeltval(nf, a, P) == 0), H = mathnf(matconcat([H, ideallog(nf, a, star)]))));
  H;
}

\\ [the Hermite form that presents the group, the order of its residue group]. Its first generators are these ideals.
\\ The group is that of the divisors on S, the residues and the signs, modulo the relations and the units.
cb_ray_presentation(nf, group, units, ideals, ideal, O, places) =
{
  my([relations, divisors] = cb_starting_with(nf, group, ideals), residues = cb_residue_group(nf, ideal));
  my(own = cb_residue_relations(nf, residues, ideal, O), rows = matsize(divisors)[1]);
  my(signs = a -> if (#places, Col([sign < 0 | sign <- nfeltsign(nf, a, places)]), []~));
  my(image = a -> concat(cb_residue(nf, residues, a), signs(a)));

  my(of_relations = [concat(if (rows, divisors[, j], []~), image(relations[j])) | j <- [1 .. #relations]]);
  my(of_units = [concat(vectorv(rows), vecsum([power[2] * image(power[1]) | power <- unit])) | unit <- units]);
  my(of_residues = [concat([vectorv(rows), column, vectorv(#places)]) | column <- Vec(own)]);
  my(of_signs = [concat(vectorv(rows + #own), 2 * column) | column <- Vec(matid(#places))]);

  my(columns = concat([of_relations, of_units, of_residues, of_signs]), order = matdet(own));
  [if (rows + #own + #places, mathnfmod(Mat(columns), group[4] * order << #places), [;]), order];
}

\\ The units of an order, from their index. `units` ends with the field's root of unity, of order w.
cb_check_order_units(nf, O, units, w, index, stated) =
{
  my([stated_index, roots, regulator] = stated, [R, last, figures] = regulator, root = units[#units][1][1]);
  cb_require(index == stated_index, "the units have another index");
  my(lies_in_order = k -> denominator(matsolve(O, nfalgtobasis(nf, nfeltpow(nf, root, k)))) == 1);
  cb_require(roots == #select(lies_in_order, [1 .. w]), "the order has another number of roots of unity");

  my(proved = cb_regulator(nf, units[^-1], figures) * index * roots / w);
  cb_require(abs(proved - R) < last && 2 * proved > R, "the regulator is another");
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 7. An abelian field from its cyclic subfields. docs/proofs/subfields.md has the proofs.
\\
\\ The field is the compositum of cyclic `factors` [F, σ], and its group is the product of the Z/n for the degrees n in `orders`.
\\ A `subfield` is [its character, nf, group, w, the units and then the root of unity, cyc].

\\ Proves that each factor is cyclic and lies in its part. Gives the factors.
cb_check_factors(parts) =
{
  my(factors = List(), degree = vecprod([poldegree(part[1]) | part <- parts]));
  cb_require(cb_all(parts, part -> type(part[1]) == "t_POL") && degree <= 64, "this checker takes subfields only up to degree 64");
  foreach (parts, part,
    my([f, own] = part);
    cb_require(vecprod([poldegree(factor[1]) | factor <- own]) == poldegree(f), "the cyclic factors have another degree");
    foreach (own, factor,
      my([F, sigma, root] = factor, orbit = [Mod('x, F)]);
      cb_require(pollead(F) == 1 && content(F) == 1 && isprimepower(poldegree(F)) && polisirreducible(F), "a factor is not cyclic");
      for (k = 2, poldegree(F), orbit = concat(orbit, subst(sigma, 'x, orbit[#orbit])));
      cb_require(subst(F, 'x, orbit[2]) == 0 && #Set(orbit) == poldegree(F), "an automorphism does not generate");
      cb_require(if (#root, subst(F, 'x, Mod(root[1], f)) == 0, nfisincl(F, f) != 0), "a factor does not lie in the field");
      listput(factors, [F, sigma])));
  Vec(factors);
}

cb_order_of(orders, character) = lcm([orders[j] / gcd(orders[j], character[j]) | j <- [1 .. #orders]]);
cb_power_of(orders, character, e) = [character[j] * e % orders[j] | j <- [1 .. #orders]];
cb_generated_by(orders, character) = Set([cb_power_of(orders, character, e) | e <- [1 .. cb_order_of(orders, character)]]);

\\ The value of a character at an element, times its order, counted from 1.
cb_label(orders, character, g) = 1 + frac(sum(j = 1, #orders, character[j] * g[j] / orders[j])) * cb_order_of(orders, character);

\\ From one root of each factor, in any ring: for each factor, that root and its images under σ, σ², and so on.
cb_orbits(factors, roots) =
{
  vector(#factors, j,
    my([F, sigma] = factors[j], root = roots[j]);
    vector(poldegree(F), k, if (k > 1, root = subst(sigma, 'x, root)); root));
}

\\ The conjugates of a character's generator, by label. They are the coefficients of a product modulo xⁿ − 1.
cb_conjugates(orbits, character) =
{
  my(orders = apply(length, orbits), n = cb_order_of(orders, character), product = Mod(1, 'x^n - 1));
  for (j = 1, #orders,
    if (character[j], product *= subst(Polrev(orbits[j]), 'x, 'x^(character[j] * n / orders[j]))));
  Vecrev(liftpol(product), n) * orbits[1][1]^0;
}

\\ The polynomial whose roots are the sums of one conjugate for each character.
cb_polynomial_of(factors, characters) =
{
  my(size = vecsum([exponent(factor) + 8 | factor <- factors]));
  localbitprec(256 + 80 * size);
  my(orbits = cb_orbits(factors, [polroots(factor[1])[1] | factor <- factors]), roots = [0], error_bits);
  foreach (characters, character, roots = [root + term | root <- roots; term <- cb_conjugates(orbits, character)]);

  my(polynomial = round(vecprod(['x - root | root <- roots]), &error_bits));
  cb_require(error_bits < -64, "a polynomial is not known precisely");
  polynomial;
}

\\ The orbits modulo the first so many primes after a number that split, and are 1 modulo m.
cb_splits(factors, after, m, count) =
{
  my(splits = List(), excluded = vecprod([poldisc(factor[1]) * denominator(content(factor[2])) | factor <- factors]));
  forprimestep (q = after, oo, Mod(1, m),
    if (excluded % q == 0 || !cb_all(factors, factor -> #polrootsmod(factor[1], q)), next);
    listput(splits, cb_orbits(factors, [polrootsmod(factor[1], q)[1] | factor <- factors]));
    if (#splits == count, return(Vec(splits))));
}

\\ The c of each subfield, in the relation for those that pass a test.
cb_coefficients(orders, subfields, passes) =
{
  my(groups = [cb_generated_by(orders, subfield[1]) | subfield <- subfields], kept = select(passes, subfields, 1));
  vector(#groups, i, vecsum([moebius(#groups[j] / #groups[i]) | j <- Vec(kept), !#setminus(groups[i], groups[j])]));
}

\\ The power residue symbols modulo d of some elements, at the ideal where the generator of nf is `root`.
cb_symbols_at(nf, root, d, elements) =
{
  my(q = root.mod, e = gcd(d, q - 1), zeta = znprimroot(q)^((q - 1) / e), values = subst(nf.zk, 'x, root));
  [d / e * znlog((values * nfalgtobasis(nf, a) * root^0)^((q - 1) / e), zeta, e) | a <- elements];
}

\\ The symbols of a subfield's units as columns, with a row for each root.
cb_unit_symbols(subfield, roots, d) =
{
  my([factors, exponents] = cb_factors_and_exponents(subfield[5]));
  Mat(Col([cb_symbols_at(subfield[2], root, d, factors) | root <- roots])) * exponents % d;
}

\\ The exponent of p in the regulator of the units with these deep symbols, up to factors that cancel in the relation.
cb_deep_regulator(symbols, p, modulus, rank, is_real) =
{
  my(divisors = [divisor | divisor <- matsnf(mathnfmodid(symbols, modulus)), divisor < modulus]);
  cb_require(#divisors == rank, "a deep symbol is too coarse");
  valuation(vecprod(divisors), p) + (p == 2 && !is_real) * rank;
}

\\ A `piece` is [p, d, its elements, its members], and a member is [the subfield, c, a]. Gives the piece for a character of Q.
cb_piece(orders, subfields, p, base) =
{
  my(at_p = character -> [character[j] * (orders[j] % p == 0) | j <- [1 .. #orders]], size = p^valuation(vecprod(orders), p));
  my(over_base = subfield -> cb_generated_by(orders, subfield[1] - at_p(subfield[1])) == cb_generated_by(orders, base));
  my(own = select(over_base, subfields), c = cb_coefficients(orders, own, subfield -> 1));
  my(terms = [c[i] * cb_order_of(orders, at_p(own[i][1])) / size | i <- [1 .. #own]], d = denominator(terms));

  my(elements = Map());
  forvec (g = [[0, order - 1] | order <- orders], mapput(elements, [at_p(g), cb_label(orders, base, g)], g));
  [p, d, Vec(Mat(elements)[, 2]), [[own[i], c[i], d * terms[i]] | i <- [1 .. #own], c[i]]];
}

\\ The exponent of p in the regulator of all the members' units, over the product of their own.
cb_regulator_quotient(factors, piece, w) =
{
  my([p, d, elements, members] = piece, modulus = p^logint(2^40, p), orbits = cb_splits(factors, modulus, modulus, 1)[1]);
  my(orders = apply(length, orbits), columns = [], quotient = 0);
  foreach (members, member,
    my([character, nf] = member[1][1 .. 2], symbols = w * cb_unit_symbols(member[1], cb_conjugates(orbits, character), modulus));
    quotient -= member[2] * cb_deep_regulator(symbols, p, modulus, nf.r1 + nf.r2 - 1, !nf.r2);
    columns = concat(columns, Vec(vecextract(symbols, [cb_label(orders, character, g) | g <- elements], [1 .. #symbols]))));

  my(is_real = cb_all(members, member -> !member[1][2].r2));
  quotient + cb_deep_regulator(Mat(columns), p, modulus, #elements / (2 - is_real) - 1, is_real);
}

\\ The exponents of the products of some roots that have an odd order in a member, as columns.
\\ The root of the ideal of primes[j] has the degree degrees[j]. Where the member lacks it, that exponent is 0.
cb_odd_relations(member, primes, degrees) =
{
  my([nf, group] = member[1][2 .. 3], above = [idealprimedec(nf, q) | q <- primes]);
  my(present = [j | j <- [1 .. #primes], above[j][1].e % degrees[j] == 0]);
  if (!#present, return([]));

  my(S = concat([above[j] | j <- present]), H = cb_hermite(cb_starting_with(nf, group, S)[2]));
  my(roots = Mat([Col([(P.p == primes[j]) * P.e / degrees[j] | P <- S], #H) | j <- present]));
  my(even_part = mathnfmodid(H, 2^valuation(group[4], 2)), kernel = matkerint(matconcat([roots, even_part])));
  Vec(vecextract(matid(#primes), present) * kernel[1 .. #present, ]);
}

\\ If the piece may be in the special case of Grunwald and Wang, the power of 𝔟 that is the ideal of 2. Otherwise 0.
cb_root_degree(subfields, piece) =
{
  my([p, d] = piece[1 .. 2], wild = [subfield[2] | subfield <- subfields, hammingweight(subfield[2].disc) == 1]);
  my(degree = 2 * vecmax([poldegree(nf.pol) | nf <- wild]));
  if (p == 2 && cb_all(wild, nf -> !nf.r2) && d % (4 * degree) == 0, degree, 0);
}

\\ Whether the members' units make up for that case.
cb_has_unit_like_beta(members, root_degree) =
{
  my(primes = Set(concat(concat([Vec(factor(abs(member[1][2].disc))[, 1]) | member <- members]), 2)));
  my(degrees = [if (q == 2, root_degree, 2) | q <- primes]);
  my(relations = concat([cb_odd_relations(member, primes, degrees) | member <- members]));
  #relations && mathnfmodid(Mat(relations), 2)[1, 1] == 1;
}

\\ A `test` gives symbols modulo d for some elements of a subfield, with a column for each. This one is at split primes.
cb_residue_test(splits, d) =
{
  (subfield, elements) ->
    Mat(Col([cb_symbols_at(subfield[2], cb_conjugates(orbits, subfield[1])[1], d, elements) | orbits <- splits]));
}

\\ The test at a prime ideal above 2 of the whole field.
cb_dyadic_test(factors, subfields, d) =
{
  my(polynomial = subst(cb_polynomial_of(factors, [Vec(column) | column <- Vec(matid(#factors))]), 'x, 'y));
  my(nf = nfinit([polynomial, Set(concat([Vec(factor(abs(subfield[2].disc))[, 1]) | subfield <- subfields]))]));
  my(orbits = cb_orbits(factors, [Mod(nfroots(nf, factor[1])[1], polynomial) | factor <- factors]));
  my(P = idealprimedec(nf, 2)[1], units = idealstar(nf, idealpow(nf, P, P.e * (valuation(d, 2) + 1) + 1)));
  my(scales = matdiagonal([d / gcd(d, order) | order <- units.cyc]));
  my(symbols = a -> my(unit); nfeltval(nf, a, P, &unit); scales * ideallog(nf, unit, units));

  (subfield, elements) ->
    my(own = subfield[2], root = cb_conjugates(orbits, subfield[1])[1]);
    my(images = Mat([nfalgtobasis(nf, subst(element, 'x, root)) | element <- own.zk]));
    Mat([symbols(images * nfalgtobasis(own, a)) | a <- elements]);
}

cb_both_tests(first, second) = (subfield, elements) -> matconcat([first(subfield, elements); second(subfield, elements)]);

\\ [relations, their divisors] for a subfield, on ideals that start with those where its generator is one of these roots.
cb_relations_at(subfield, roots) =
  cb_starting_with(subfield[2], subfield[3], [cb_prime_ideal(subfield[2], 1, [root.mod, 'x - lift(root)]) | root <- roots]);

\\ What one norm adds to the images, on the test and then on a few ideals of its own: [the relations, the image of each of the first ideals].
cb_norm_images(symbols, divisors, count, d, modulus) =
{
  my(t = #symbols~, moduli = concat(vector(t, k, d), vector(#divisors~, k, modulus)));
  my(H = mathnfmodid(matconcat([-symbols; divisors]), moduli));
  my(kept = [k | k <- [1 .. #H], k <= t || H[k, k] > 1], images = matid(#H));
  for (k = t + 1, #H, if (H[k, k] == 1, images[, k] -= H[, k]));
  [vecextract(H, kept, kept), vecextract(images, kept, [t + 1 .. t + count])];
}

\\ The cyclic orders of the group that the images of some ideals generate. It is a part of the class group.
\\ Each of the `parts` is [the images of a norm, for each ideal the place of its norm].
cb_group_of_images(parts, unit_symbols, modulus) =
{
  \\ All the norms share the rows of the test, and each has rows of its own below those.
  my(t = #unit_symbols~, width = t + vecsum([#part[1][1] - t | part <- parts]), start = t);
  my(relations = List([Col(column, width) | column <- Vec(unit_symbols)]), images = matrix(width, #parts[1][2]));
  foreach (parts, part,
    my([H, own] = part[1], placed = column -> Col(concat([column[1 .. t], vectorv(start - t), column[t + 1 .. #H]]), width));
    foreach (Vec(H), column, listput(relations, placed(column)));
    images += Mat([placed(own[, place]) | place <- part[2]]);
    start += #H - t);

  my(H = mathnfmodid(Mat(Vec(relations)), modulus));
  matsnf(matsolve(mathnfmodid(matconcat([H, images]), modulus), H), 4);
}

\\ That group for the ideals of a piece above some primes.
cb_lower_group(piece, test, splits, unit_symbols) =
{
  my([p, d, elements, members] = piece, orders = apply(length, splits[1]));
  my(modulus = d * p^vecmax([valuation(member[1][3][4], p) | member <- members]), parts = vector(#members));
  for (i = 1, #members,
    my([subfield, c, a] = members[i], character = subfield[1], n = cb_order_of(orders, character));
    my([relations, divisors] = cb_relations_at(subfield, concat([cb_conjugates(orbits, character) | orbits <- splits])));
    my(places = [(k - 1) * n + cb_label(orders, character, g) | k <- [1 .. #splits]; g <- elements]);
    parts[i] = [cb_norm_images(a * test(subfield, relations), divisors, n * #splits, d, modulus), places]);
  cb_group_of_images(parts, unit_symbols, modulus);
}

\\ The cyclic orders of the p-part of the class group of a piece, once a lower bound meets the upper one.
cb_part_of_piece(factors, subfields, piece, w) =
{
  my([p, d, elements, members] = piece, rank = #elements / (2 - cb_all(members, member -> !member[1][2].r2)) - 1);
  my(roots_in_v = vecmax([valuation(member[1][4], p) | member <- members]), depth = valuation(d, p));
  my(of_members = vecsum([member[2] * valuation(member[1][3][4] / member[1][4], p) | member <- members]));
  my(most = of_members + roots_in_v + rank * depth + min(depth, if (p == 2, valuation(w, 2), roots_in_v)));
  my(root_degree = cb_root_degree(subfields, piece), has_unit = root_degree && cb_has_unit_like_beta(members, root_degree), dyadic);
  most -= cb_regulator_quotient(factors, piece, w) + has_unit;

  my(indices = vecprod([member[1][2].index | member <- members]));
  for (attempt = 1, 4,
    my(large = concat(cb_splits(factors, attempt << 32, d, rank + attempt * (16 + #elements \ 2)), cb_splits(factors, 2^40, p, 12 * attempt)));
    \\ Beside a test at 2, that unit would not halve the bound.
    if (attempt == 2 && root_degree && !has_unit, dyadic = cb_dyadic_test(factors, subfields, d));
    my(test = if (dyadic === 0, cb_residue_test(large, d), cb_both_tests(cb_residue_test(large, d), dyadic)));

    my(of_member = member -> my([elements, exponents] = cb_factors_and_exponents(member[1][5])); test(member[1], elements) * exponents % d);
    my(unit_symbols = matconcat(apply(of_member, members)));
    my(upper = most - (#unit_symbols~ * depth - valuation(matdet(mathnfmodid(unit_symbols, d)), p)));
    if (!upper, return([]));

    my(splits = [orbits | orbits <- cb_splits(factors, 1000, 1, 3 * attempt^2 + #elements \ 8), indices % orbits[1][1].mod]);
    my(cyc = cb_lower_group(piece, test, splits, unit_symbols));
    if (vecprod(cyc) == p^upper, return(cyc)));
  cb_require(0, Str("the subfields do not settle the ", p, "-part of the class group"));
}

\\ The cyclic orders at p, as a factorisation: each occurs so often. `pieces` has pairs [polynomial, cyc] that are proved.
cb_counts_at(factors, subfields, pieces, p, w) =
{
  my(orders = [poldegree(factor[1]) | factor <- factors], sylow = [j | j <- [1 .. #orders], orders[j] % p == 0], counts = List());
  my(is_base = subfield -> #sylow < 2 || !vecextract(subfield[1], sylow), c = cb_coefficients(orders, subfields, is_base));
  foreach (select(i -> c[i], [1 .. #c]), i,
    my(base = subfields[i][1], cyc = subfields[i][6]);
    if (#sylow > 1,
      my(polynomial = if (#pieces, cb_polynomial_of(factors, concat([Vec(matid(#orders)[, j]) | j <- sylow], [base]))));
      my(stated = [piece[2] | piece <- pieces, piece[1] == polynomial]);
      cyc = if (#stated, stated[1], cb_part_of_piece(factors, subfields, cb_piece(orders, subfields, p, base), w)));
    foreach (cyc, order, if (order % p == 0, listput(counts, [p^valuation(order, p), c[i]]))));
  if (#counts, matreduce(Mat(Col(counts))), matrix(0, 2));
}

cb_abelian_group(factors, subfields, pieces, w) =
{
  my(numbers = concat([poldegree(factor[1]) | factor <- factors], [subfield[3][4] | subfield <- subfields]), powers = []);
  foreach (Set(concat([Vec(factor(number)[, 1]) | number <- numbers])), p,
    cb_require(isprime(p), "a factor of a class number is composite");
    foreach (cb_counts_at(factors, subfields, pieces, p, w)~, term, powers = concat(powers, vector(term[2], k, term[1]))));
  matsnf(matdiagonal(powers), 4);
}

\\ Beside those of its cyclic subfields, a field that holds i has the roots of unity of its real subfields that only 2 ramifies in.
cb_abelian_roots(subfields) =
{
  my(wild = [subfield[2] | subfield <- subfields, hammingweight(subfield[2].disc) == 1]);
  my(w = lcm([subfield[4] | subfield <- subfields]));
  if (w % 4, w, w * vecmax([poldegree(nf.pol) | nf <- wild, !nf.r2]));
}

\\ h/h⁻, for a cyclotomic field.
cb_plus_class_number(orders, subfields, c, h, w) =
{
  cb_require(eulerphi(w) == vecprod(orders), "only a cyclotomic field has plus_class_number");
  my(minus = w * if (isprimepower(if (w % 4, w / 2, w)), 1, 2));
  foreach (Vec(select(subfield -> subfield[2].r2, subfields, 1)), i,
    my(half = cb_generated_by(orders, cb_power_of(orders, subfields[i][1], 2)));
    my(real = [subfield | subfield <- subfields, cb_generated_by(orders, subfield[1]) == half][1]);
    minus *= (subfields[i][3][4] / real[3][4] / subfields[i][4])^c[i]);
  h / minus;
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 8. Any Galois field from some of its subfields.
\\
\\ `galois` is [P, the images of its root under generators of the group, the table of the group]. The automorphisms are counted from 1, which is
\\ the identity. A `member` is [[its root, the label of each automorphism], nf, group, w, the units and then the root of unity, cyc].

\\ The images of a root of P modulo a prime, in the order in which the generators reach them.
cb_orbit_of(generators, root) =
{
  my(orbit = [root], done = 0);
  while (done < #orbit,
    done++;
    foreach (generators, sigma, my(image = subst(sigma, 'x, orbit[done])); if (!cb_is_among(image, orbit), orbit = concat(orbit, image))));
  orbit;
}

\\ The orbits modulo the first so many primes after a number that split, are 1 modulo m, and do not divide `excluded`.
cb_galois_splits(galois, excluded, after, m, count) =
{
  my([P, generators] = galois[1 .. 2], splits = List(), tried = 0);
  forprimestep (q = after, oo, Mod(1, m),
    cb_require(tried++ < 100 * count * poldegree(P), "too few primes split");
    if (excluded % q == 0 || Mod('x, P * Mod(1, q))^q != 'x, next);
    listput(splits, cb_orbit_of(generators, polrootsmod(P, q)[1]));
    if (#splits == count, return(Vec(splits))));
}

\\ An element that is written as W/P'.
cb_galois_element(P, W) = lift(Mod(W, P) / P');

cb_check_galois(f, numerators) =
{
  cb_require(type(f) == "t_POL" && poldegree(f) >= 4 && poldegree(f) <= 48, "this checker takes Galois fields only from degree 4 to 48");
  cb_require(polisirreducible(f) && denominator(content(f)) == 1, "the polynomial is reducible, or not integral");
  my(P = subst(f, 'x, 'x / pollead(f)) * pollead(f)^(poldegree(f) - 1), generators = [cb_galois_element(P, W) | W <- numerators]);
  cb_require(cb_all(generators, sigma -> subst(P, 'x, Mod(sigma, P)) == 0), "a substitution is no automorphism");

  \\ The orbit of the image of the root under g lists the products g·h.
  my(orbit = cb_galois_splits([P, generators], poldisc(P), 2^20, 1, 1)[1]);
  cb_require(#orbit == poldegree(P), "the automorphisms do not generate the group");
  my(places = Map(Mat([apply(lift, orbit)~, [1 .. #orbit]~])));
  [P, generators, [[mapget(places, lift(image)) | image <- cb_orbit_of(generators, root)] | root <- orbit]];
}

\\ The first automorphism with each label.
cb_firsts(member) = my(labels = member[1][2]); [select(own -> own == label, labels, 1)[1] | label <- [1 .. vecmax(labels)]];

\\ The residues of the conjugates of a member's root, by label.
cb_member_roots(member, orbit) = [subst(member[1][1], 'x, orbit[g]) * orbit[g]^0 | g <- cb_firsts(member)];

\\ [the members, whether one of them assumes GRH].
cb_check_members(galois, stated) =
{
  my(P = galois[1], members = List(), needs_grh = 0);
  foreach (stated, pair,
    my(alpha = cb_galois_element(P, pair[1]), F = cb_polynomial(pair[2], "polynomial"), [assumes_grh, proved] = cb_verdict(pair[2])[4 .. 5]);
    cb_require(#proved, "the certificate of each member must have the class group and the units");
    cb_require(pollead(F) == 1 && subst(F, 'x, Mod(alpha, P)) == 0, "a member does not lie in the field");
    my(residues = [lift(subst(alpha, 'x, root) * root^0) | root <- cb_galois_splits(galois, poldisc(P) * poldisc(F), 2^20, 1, 1)[1]]);
    my(distinct = Set(residues), labels = [setsearch(distinct, residue) | residue <- residues]);
    needs_grh = needs_grh || assumes_grh;
    listput(members, concat([[[alpha, labels]], proved, [cb_orders(pair[2], "class_group")]])));
  [Vec(members), needs_grh];
}

\\ For each label of a member, the label after an automorphism.
cb_on_labels(table, member, g) = [member[1][2][table[g][first]] | first <- cb_firsts(member)];

cb_brauer_relation(table, members) =
{
  my(fixed = (g, member) -> my(images = cb_on_labels(table, member, g)); #[label | label <- [1 .. #images], images[label] == label]);
  my(c = matinverseimage(matrix(#table, #members, g, i, fixed(g, members[i])), #table * matid(#table)[, 1]));
  cb_require(#c, "the members have no Brauer relation");
  c~;
}

\\ [d, terms], where d is a power of p. A term a·N·b is [the number of its member, the inverse of b, a as pairs of an element and its weight].
cb_norm_relation(table, members, p) =
{
  my(cosets = Map());
  for (i = 1, #members,
    my(labels = members[i][1][2], firsts = cb_firsts(members[i]));
    foreach (firsts, shift, foreach (firsts, g, mapput(cosets, [labels[row[shift]] == labels[g] | row <- table]~, [i, shift, g]))));
  my(listed = Mat(cosets), M = Mat(Vec(listed[, 1])), d = 1, weights);
  while (#(weights = matsolvemod(M, p * d^2, d * matid(#table)[, 1])) != #M, d *= p);

  my(used = [k | k <- [1 .. #M], weights[k] % (p * d^2)], norms = Set([listed[k, 2][1 .. 2] | k <- used]));
  [d, [concat(norm, [[[listed[k, 2][3], weights[k]] | k <- used, listed[k, 2][1 .. 2] == norm]]) | norm <- norms]];
}

\\ The exponent of p in the index of the columns of a matrix modulo a power of p, or oo if that power is too low to tell.
cb_deep_index(M, p, modulus) =
{
  if (!#M~, return(0));
  my(divisors = matsnf(mathnfmodid(M, modulus)));
  if (vecmax(divisors) < modulus, valuation(vecprod(divisors), p), oo);
}

\\ The exponent of p in the regulator of all the conjugates of the members' units, over the product of their own.
cb_galois_quotient(table, members, c, p, w, orbit, modulus) =
{
  my(symbols = [w * cb_unit_symbols(member, cb_member_roots(member, orbit), modulus) | member <- members]);
  foreach ([g | g <- [1 .. #table], table[g][g] == 1], conjugation,
    my(places = [g | g <- [1 .. #table], g <= table[conjugation][g]][^-1], columns = [], of_members = vector(#members));
    for (i = 1, #members,
      my(member = members[i], opposite = cb_on_labels(table, member, conjugation), orbits = [k | k <- [1 .. #opposite], k <= opposite[k]]);
      if (#orbits != member[2].r1 + member[2].r2, next(2));
      my(values = matrix(#opposite, #symbols[i], k, j, symbols[i][k, j] + symbols[i][opposite[k], j]));
      of_members[i] = cb_deep_index(matrix(#orbits - 1, #values, k, j, values[orbits[k], j] << (opposite[orbits[k]] != orbits[k])), p, modulus);
      foreach (cb_firsts(member), g,
        columns = concat(columns, Vec(matrix(#places, #values, k, j, values[member[1][2][table[places[k]][g]], j] << (conjugation > 1))))));
    my(own = cb_deep_index(Mat(columns), p, modulus));
    if (vecmax(concat(of_members, own)) < oo, return(own - c * of_members~)));
  cb_require(0, "a deep symbol is too coarse");
}

\\ For some elements of a member, a function from an automorphism g to the tests of their images. A test is [a split, a translate].
cb_galois_tests(table, member, splits, tests, d, elements) =
{
  my(symbols = [[cb_symbols_at(member[2], root, d, elements) | root <- cb_member_roots(member, orbit)] | orbit <- splits]);
  g -> Mat(Col([symbols[test[1]][member[1][2][table[test[2]][g]]] | test <- tests]));
}

\\ The group that the images of all the ideals above some primes generate.
cb_galois_lower_group(table, members, relation, tested, splits, unit_symbols, p) =
{
  my([d, terms] = relation, modulus = d * p^vecmax([valuation(member[3][4], p) | member <- members]), parts = List());
  for (i = 1, #members,
    my(member = members[i], n = vecmax(member[1][2]), own = [term | term <- terms, term[1] == i]);
    if (!#own, next);
    my([relations, divisors] = cb_relations_at(member, concat([cb_member_roots(member, orbit) | orbit <- splits])), of_image = tested(member, relations));
    foreach (own, term,
      my(symbols = vecsum([pair[2] * of_image(pair[1]) | pair <- term[3]]));
      my(places = [(k - 1) * n + member[1][2][row[term[2]]] | k <- [1 .. #splits]; row <- table]);
      listput(parts, [cb_norm_images(symbols, divisors, n * #splits, d, modulus), places])));
  cb_group_of_images(Vec(parts), unit_symbols, modulus);
}

\\ The cyclic orders of the part of the class group at a prime of the degree, once a lower bound meets the upper one.
cb_galois_part(galois, members, c, w, excluded, p) =
{
  my(table = galois[3], relation = cb_norm_relation(table, members, p), d = relation[1], depth = valuation(d, p), deep = p^logint(2^36, p));
  my(rank = #table / (2 - cb_all(members, member -> !member[2].r2)) - 1);
  my(most = c * [valuation(member[3][4] / member[4], p) | member <- members]~ + valuation(w, p) + rank * depth + min(depth, valuation(w, p)));
  most -= cb_galois_quotient(table, members, c, p, w, cb_galois_splits(galois, excluded, deep, deep, 1)[1], deep);

  for (attempt = 1, 4,
    my(count = if (d > 1, 10 * attempt, 1), large = concat([cb_galois_splits(galois, excluded, attempt << 32, m, count) | m <- [d, p]]));
    my(tests = [[k, 1 + (7 * k * j + j^2) % #table] | k <- [1 .. #large]; j <- [1 .. 1 + #table \ 12]]);
    my(tested = (member, elements) -> cb_galois_tests(table, member, large, tests, d, elements), unit_symbols = []);
    foreach (members, member,
      my([factors, exponents] = cb_factors_and_exponents(member[5]), of_image = tested(member, factors));
      unit_symbols = concat(unit_symbols, [of_image(g) * exponents % d | g <- cb_firsts(member)]));
    unit_symbols = matconcat(unit_symbols);
    my(upper = most - (#tests * depth - valuation(matdet(mathnfmodid(unit_symbols, d)), p)));
    if (!upper, return([]));

    my(cyc = cb_galois_lower_group(table, members, relation, tested, cb_galois_splits(galois, excluded, 1000, 1, 2 * attempt^2), unit_symbols, p));
    if (vecprod(cyc) == p^upper, return(cyc)));
  cb_require(0, Str("the members do not settle the ", p, "-part of the class group"));
}

cb_galois_group(galois, members, c, w, excluded) =
{
  my(n = #galois[3], powers = []);
  foreach (factor(n * vecprod([member[3][4] | member <- members]))[, 1], p,
    if (n % p == 0, powers = concat(powers, cb_galois_part(galois, members, c, w, excluded, p)); next);
    for (e = 1, vecmax([valuation(member[3][4], p) | member <- members]),
      my(count = c * [#[order | order <- member[6], valuation(order, p) == e] | member <- members]~);
      powers = concat(powers, vector(count, k, p^e))));
  matsnf(matdiagonal(powers), 4);
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ 9. The whole certificate
\\
\\ Each kind gives [the keys that are checked beyond the bound, whether more than its witness assumes GRH, what is proved].

cb_unit_key_names() = ["roots_of_unity", "root_of_unity", "units", "regulator"];
cb_s_unit_key_names() = ["s_ideals", "s_class_group", "s_units", "valuations"];
cb_level_key_names() = ["order", "modulus", "coprime_to"];
cb_order_unit_key_names() = ["unit_index", "roots_of_unity", "regulator"];

cb_present(object, keys) = [key | key <- keys, cb_has(object, key)];

\\ The keys beside those of a bound, for the kind of certificate that this is.
cb_kind_and_keys(object, version) =
{
  my(of_relations = concat(["relations", "relation_primes"], if (version >= 4, ["relation_basis"], [])));
  my(of_group = ["start", "base", "class_group"]);
  if (version >= 4 && #cb_present(object, cb_level_key_names()),
    return(["ray", concat([cb_level_key_names(), cb_order_unit_key_names(), ["class_group", "field"]])]));
  if (version >= 3 && #cb_present(object, ["rank", "prime"]), return(["rank", concat(of_relations, ["prime", "rank"])]));
  if (version == 1 || !#cb_present(object, concat(of_relations, of_group)), return(["bound", []]));

  my(further = if (version >= 3, concat(cb_unit_key_names(), ["narrow_class_group", "zero_free"]), []));
  ["group", concat([of_relations, of_group, further, if (version >= 4, cb_s_unit_key_names(), [])])];
}

cb_ignored_keys(object, known) =
{
  my(common = ["format", "version", "polynomial", "discriminant", "factors", "subgroup", "bound", "witness"]);
  my(ignored = cb_other_keys(object, concat(common, known)));
  foreach (cb_present(object, ["witness", "zero_free"]), key,
    ignored = concat(ignored, cb_other_keys(cb_object(object, key), ["kind", "x", "steps"])));
  ignored;
}

\\ [whether the units need GRH, w, the units and then the root of unity], for a certificate with this class number.
cb_units_of(object, nf, lead, D, h) =
{
  my([w, root, units, regulator] = cb_unit_keys(object));
  my(zero_free = if (cb_has(object, "zero_free"), cb_witness(object, "zero_free", 3), 0));

  cb_require(D == nf.disc, "units need the field's own discriminant");
  my(radius = if (zero_free, cb_zero_free_radius(nf, zero_free), 1 / 2));
  my(products = [cb_product(nf, lead, unit) | unit <- units], element = cb_element(nf, lead, root));
  cb_check_units(nf, h, w, element, products, regulator, radius);
  [#units && !zero_free, w, concat(products, [[[element, 1]]])];
}

\\ With units, what is proved is [nf, group, w, the units and then the root of unity].
cb_group_of(object, field, witness, T, subgroup) =
{
  my([start, base_norm, cyc, polynomials] = cb_group_keys(object), checked = ["start", "base", "class_group"]);
  my(narrow = if (cb_has(object, "narrow_class_group"), [cb_orders(object, "narrow_class_group")], []));
  my(s_units = if (#cb_present(object, cb_s_unit_key_names()), cb_s_unit_keys(object), []));

  my([g, lead, known] = cb_check_field(field), D = field[2]);
  my(proved_start = cb_check_bound(witness, g, D, start, "class_group"), nf = cb_nfinit(g, known));
  my(relations = [cb_element(nf, lead, polynomial) | polynomial <- polynomials]);
  my([base, S, divisors] = cb_check_group(nf, relations, proved_start, base_norm, cyc, T, subgroup));
  my(group = [base, S, relations, vecprod(cyc)]);
  if (#narrow,
    cb_check_narrow(nf, relations, divisors, cyc, narrow[1]);
    checked = concat(checked, ["narrow_class_group"]));
  if (!#s_units && !#cb_present(object, concat(cb_unit_key_names(), ["zero_free"])), return([checked, 0, []]));

  my([needs_grh, w, units] = cb_units_of(object, nf, lead, D, vecprod(cyc)));
  if (#s_units, cb_check_s_units(nf, lead, group, s_units));
  [concat([checked, cb_unit_key_names(), cb_present(object, cb_s_unit_key_names())]), needs_grh, [nf, group, w, units]];
}

cb_rank_of(object, field, witness, T, subgroup) =
{
  my([l, rank, polynomials] = cb_rank_keys(object));
  cb_require(subgroup == "class_group", "a rank needs a bound for the whole class group");

  my([g, lead, known] = cb_check_field(field));
  my(proved = cb_check_bound(witness, g, field[2], T, subgroup), nf = cb_nfinit(g, known));
  cb_check_rank(nf, [cb_element(nf, lead, polynomial) | polynomial <- polynomials], proved, l, rank);
  [["prime", "rank"], 0, []];
}

cb_bound_of(object, field, witness, T, subgroup) =
{
  cb_check_bound(witness, cb_check_field(field)[1], field[2], T, subgroup);
  [[], 0, []];
}

\\ [the level for cb_standing, the size for the criterion, the real places, a basis of the order or [;]].
cb_level_of(object, g, lead, known, D) =
{
  my(order = cb_order_keys(object), modulus = cb_modulus_keys(object), [generators, norm, places] = modulus);
  my(avoided = if (cb_has(object, "coprime_to"), cb_integer(object, "coprime_to", 1, oo), 1));
  cb_require(!#places || vecmax(places) <= polsturm(g), "there is no such real place");

  my(finite = generators[1]);
  if (#generators == 1 && type(finite) == "t_INT",
    cb_require(abs(finite)^poldegree(g) == norm, "the modulus has another norm"),
    my(nf = cb_nfinit(g, known));
    finite = [nf, cb_check_ideal(nf, lead, modulus)]);
  if (!#order, return([[finite, 0, avoided], D * norm, places, [;]]));

  cb_require(generators == [1], "beside an order, a modulus has only real places");
  [[1, order[2], avoided], order[2], places, cb_check_order(g, lead, order)];
}

\\ The group of an order or a modulus, and its least bound T unless a witness has proved another.
cb_check_ray_group(object, proved, lead, avoided, basis, has_witness, T, subgroup) =
{
  my([nf, group, w, units] = proved, modulus = cb_modulus_keys(object), places = modulus[3]);
  my(O = if (#basis, mathnf(Mat([nfalgtobasis(nf, Polrev(column)) | column <- Vec(basis)])), [;]));
  my(ideal = if (#O, idealhnf(nf, denominator(O^-1)), cb_check_ideal(nf, lead, modulus)));

  cb_require(has_witness || T <= 10^6, "the least bound is far too large");
  my(is_outside = P -> !idealval(nf, ideal, P) && avoided % P.p);
  my(ideals = if (has_witness, [], select(is_outside, cb_ideals_up_to(nf, T))));
  my([H, residue_order] = cb_ray_presentation(nf, group, units, ideals, ideal, O, places));
  cb_require(matsnf(H, 4) === cb_orders(object, "class_group"), "the group is another");
  if (!has_witness, cb_check_least(H, ideals, T, subgroup));

  if (!#cb_present(object, cb_order_unit_key_names()), return);
  cb_require(#O && !cb_has(object, "modulus"), "units need an order with no modulus");
  my(invariants = [cb_integer(object, "unit_index", 1, oo), cb_integer(object, "roots_of_unity", 2, 2^32), cb_decimal(object, "regulator")]);
  cb_check_order_units(nf, O, units, w, group[4] * residue_order / matdet(H), invariants);
}

\\ The witness is [] if the bound is the least one.
cb_ray_of(object, field, witness, T, subgroup) =
{
  my([g, lead, known] = cb_check_field(field), [level, size, places, basis] = cb_level_of(object, g, lead, known, field[2]));
  my(checked = cb_present(object, cb_level_key_names()));
  my(of_group = cb_present(object, concat(["class_group", "field"], cb_order_unit_key_names())));
  if (#witness, cb_check_ray_bound(witness, g, level, size, places, T, subgroup));
  if (#witness && !#of_group, return([checked, 0, []]));

  my(inner = cb_object(object, "field"));
  cb_require(cb_field_keys(inner)[1] == field[1], "the certificate under field is for another polynomial");
  my([needs_grh, proved] = cb_verdict(inner)[4 .. 5]);
  cb_require(#proved, "the certificate under field must have the class group and the units");
  cb_check_ray_group(object, proved, lead, level[3], basis, #witness, T, subgroup);
  [concat(checked, of_group), needs_grh, []];
}

\\ [the subfields, whether one of them assumes GRH]. They must be all the cyclic ones, and each that of its character.
cb_check_subfields(factors, stated) =
{
  my(orders = [poldegree(factor[1]) | factor <- factors], subfields = List(), needs_grh = 0);
  cb_require(cb_all(stated, pair -> #pair[1] == #orders && pair[1] == cb_power_of(orders, pair[1], 1)), "a character is none");
  my(groups = [cb_generated_by(orders, pair[1]) | pair <- stated]);
  cb_require(#Set(groups) == #groups && vecsum([eulerphi(#group) | group <- groups]) == vecprod(orders), "a subfield is missing");

  foreach (stated, pair,
    my([character, inner] = pair);
    cb_require(cb_polynomial(inner, "polynomial") == cb_polynomial_of(factors, [character]), "a subfield is not that of its character");
    my([assumes_grh, proved] = cb_verdict(inner)[4 .. 5]);
    cb_require(#proved, "the certificate of each subfield must have the class group and the units");
    needs_grh = needs_grh || assumes_grh;
    listput(subfields, concat([[character], proved, [cb_orders(inner, "class_group")]])));
  [Vec(subfields), needs_grh];
}

\\ As cb_verdict, with the class number in place of a bound.
cb_verdict_by_subfields(object) =
{
  my(checked = ["compositum", "discriminant", "class_group", "roots_of_unity", "regulator", "subfields"]);
  my(ignored = cb_other_keys(object, concat(checked, ["format", "version", "plus_class_number", "pieces"])));
  my(cyc = cb_orders(object, "class_group"), h = vecprod(cyc), [R, last, figures] = cb_decimal(object, "regulator"));
  my(D = cb_integer(object, "discriminant", -oo, oo), w = cb_integer(object, "roots_of_unity", 2, oo));
  my(pieces = if (cb_has(object, "pieces"), [cb_as_object(piece, "a piece") | piece <- cb_list(object, "pieces")], []));

  my(factors = cb_check_factors(cb_compositum_keys(object)), orders = [poldegree(factor[1]) | factor <- factors]);
  my([subfields, needs_grh] = cb_check_subfields(factors, cb_subfield_keys(object)));
  foreach (pieces, piece,
    my([own_keys, own_grh] = vecextract(cb_verdict(piece), [2, 4]));
    cb_require(cb_is_among("start", own_keys), "a piece must have its class group");
    needs_grh = needs_grh || own_grh);

  my(c = cb_coefficients(orders, subfields, subfield -> 1), complex_places = vecprod(orders) / 2 * !cb_all(subfields, subfield -> !subfield[2].r2));
  cb_require(D == (-1)^complex_places * factorback([abs(subfield[2].disc) | subfield <- subfields], c), "the discriminant is another");
  cb_require(w == cb_abelian_roots(subfields), "the number of roots of unity is another");
  my(proved_pieces = [[cb_polynomial(piece, "polynomial"), cb_orders(piece, "class_group")] | piece <- pieces]);
  cb_require(cyc === cb_abelian_group(factors, subfields, proved_pieces, w), "the class group is another");

  my(volume = subfield -> subfield[3][4] * cb_regulator(subfield[2], subfield[5][^-1], figures + 10) / subfield[4]);
  my(proved = w / h * factorback(apply(volume, subfields), c));
  cb_require(abs(proved - R) < last && 2 * proved > R, "the regulator is another");
  if (cb_has(object, "plus_class_number"),
    cb_require(cb_integer(object, "plus_class_number", 1, oo) == cb_plus_class_number(orders, subfields, c, h, w), "plus_class_number is another"));
  [h, concat(checked, cb_present(object, ["plus_class_number"])), ignored, needs_grh, []];
}

\\ The same for a field that need not be abelian.
cb_verdict_by_members(object) =
{
  my(checked = ["polynomial", "automorphisms", "discriminant", "class_group", "roots_of_unity", "regulator", "members"]);
  my(ignored = cb_other_keys(object, concat(checked, ["format", "version"])));
  my(cyc = cb_orders(object, "class_group"), h = vecprod(cyc), [R, last, figures] = cb_decimal(object, "regulator"));
  my(D = cb_integer(object, "discriminant", -oo, oo), w = cb_integer(object, "roots_of_unity", 2, oo));
  my(stated = [cb_record(member, "a member", ["root", "field"]) | member <- cb_list(object, "members")]);
  cb_require(#stated, "the members have no Brauer relation");

  my(galois = cb_check_galois(cb_polynomial(object, "polynomial"), [cb_as_polynomial(W, "an automorphism") | W <- cb_list(object, "automorphisms")]));
  my([members, needs_grh] = cb_check_members(galois, [[cb_polynomial(member, "root"), cb_object(member, "field")] | member <- stated]));
  my(c = cb_brauer_relation(galois[3], members), excluded = poldisc(galois[1]) * vecprod([poldisc(member[2].pol) | member <- members]));

  my(complex_places = #galois[3] / 2 * !cb_all(members, member -> !member[2].r2), common = denominator(c));
  cb_require(sign(D) == (-1)^complex_places, "the discriminant is another");
  cb_require(abs(D)^common == factorback([abs(member[2].disc) | member <- members], common * c), "the discriminant is another");
  my(multiple = gcd([orbit[1].mod - 1 | orbit <- cb_galois_splits(galois, excluded, 3, 2, 40)]));
  cb_require(w == multiple && w == lcm([member[4] | member <- members]), "the number of roots of unity is another");
  cb_require(cyc === cb_galois_group(galois, members, c, w, excluded), "the class group is another");

  localprec(figures + 20);
  my(volume = member -> 1. * member[3][4] * cb_regulator(member[2], member[5][^-1], figures + 10) / member[4]);
  my(proved = w / h * sqrtn(factorback(apply(volume, members), common * c), common));
  cb_require(abs(proved - R) < last && 2 * proved > R, "the regulator is another");
  [h, checked, ignored, needs_grh, []];
}

\\ [the bound, the keys that are checked, the keys that are not, whether GRH is assumed, what is proved].
cb_verdict(object) =
{
  cb_choice(object, "format", ["classbound-certificate"]);
  my(version = cb_choice(object, "version", [1, 2, 3, 4, 5]));
  if (version >= 5 && cb_has(object, "members"), return(cb_verdict_by_members(object)));
  if (version >= 4 && cb_has(object, "subfields"), return(cb_verdict_by_subfields(object)));
  my([kind, known] = cb_kind_and_keys(object, version), ignored = cb_ignored_keys(object, known));

  my(field = cb_field_keys(object));
  my(witness = if (kind == "ray" && !cb_has(object, "witness"), [], cb_witness(object, "witness", version)));
  my(T = cb_integer(object, "bound", 1, oo), subgroup = cb_choice(object, "subgroup", ["class_group", "squares"]));
  my(check = if (kind == "group", cb_group_of, kind == "rank", cb_rank_of, kind == "ray", cb_ray_of, cb_bound_of));
  my([checked, needs_grh, proved] = check(object, field, witness, T, subgroup));
  needs_grh = needs_grh || (#witness && cb_needs_grh(witness));
  [T, concat(["polynomial", "discriminant", "bound"], checked), ignored, needs_grh, proved];
}

cb_check(file) = cb_verdict(cb_read_file(file));

check_certificate(file) =
{
  my([T, checked, ignored, needs_grh] = cb_check(file)[1 .. 4]);
  my(unchecked = if (#ignored, Str("; not checked: ", ignored), ""));
  warning("classbound: checked ", strjoin(checked, ", "), "; assumes ", if (needs_grh, "GRH", "nothing"), unchecked);
  T;
}
