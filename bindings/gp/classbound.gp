\\ classbound inside gp. It runs the `classbound` command: the one on the PATH, or that in $CLASSBOUND.

\\ Whether P is an nf or a bnf. A bnr and an rnf have a polynomial and a discriminant too, but other class groups.
classbound_is_nf(P) = type(P) == "t_VEC" && iferr(P == P.nf || P == P.bnf, failure, 0);

\\ The polynomial of the field that P is, or that it generates.
classbound_polynomial(P) =
{
  my(f = if (type(P) == "t_POL", P, type(P) == "t_QUAD", quadpoly(P.disc), type(P) == "t_POLMOD", minpoly(P), classbound_is_nf(P), P.pol,
    error("classbound: the field must be a polynomial, a t_QUAD, a t_POLMOD, an nf or a bnf, and not a bnr or an rnf")));
  if (#[c | c <- concat(Vec(f), if (type(P) == "t_POLMOD", Vec(P.mod), [])), type(c) != "t_INT" && type(c) != "t_FRAC"],
    error("classbound: the field must be given by a polynomial over Q"));
  if ((type(P) == "t_QUAD" && (!imag(P) || (type(real(P) + imag(P)) != "t_INT" && type(real(P) + imag(P)) != "t_FRAC")))
      || (type(P) == "t_POLMOD" && poldegree(f) < poldegree(P.mod)),
    error("classbound: this element does not generate its field"));
  if (type(P) == "t_QUAD" && !isfundamental(P.disc), warning("classbound: the order is not maximal; the result is for the maximal one"));
  if (type(P) == "t_POLMOD", P.mod, f);
}

\\ For a polynomial, that of nfinit.
classbound_nf(P) = if (classbound_is_nf(P), P, my(f = classbound_polynomial(P)); nfinit(f / content(f)).nf);

\\ ---------------------------------------------------------------------------------------------------------------------
\\ Requests and answers. Nothing is kept between calls, so an error or another thread cannot disturb one.

\\ The lines of a command that are not empty. After an alarm externstr would let it run on, but a closed pipe ends it.
classbound_lines(command) =
{
  my(pipe = fileextern(command), lines = List(), line);
  iferr(while (type(line = filereadstr(pipe)) == "t_STR", if (#line, listput(lines, line))),
    failure, fileclose(pipe); error(failure));
  fileclose(pipe);
  Vec(lines);
}

\\ A shell command that hands a request to classbound. A request holds no apostrophe, so the shell leaves it alone.
classbound_command(request) =
{
  my(program = Str("exec \"${CLASSBOUND:-classbound}\" --for-gp --threads ", min(default(nbthreads), 1024), " answer"));
  if (#request < 50000, return(Str(program, " '", request, "'")));

  \\ A long one does not fit on a command line. Its file is removed as soon as it is open.
  my(path = externstr("mktemp /tmp/classbound.XXXXXXXX")[1], file = fileopen(path, "w"));
  filewrite(file, request);
  fileclose(file);
  Str("exec < ", path, "; rm -f ", path, "; ", program, " -");
}

\\ A key of a request, with a string, an integer or a vector of those. GP prints them as JSON does.
classbound_key(name, value) = Str(",\"", name, "\":", if (type(value) == "t_STR", Str("\"", value, "\""), value));
classbound_flag(name, is_set) = if (is_set, Str(",\"", name, "\":true"), "");

\\ Runs a command on a field, or on [its text], and gives the line that it prints. Its progress goes to standard error.
classbound_call(command, P, keys = "", hints = []) =
{
  my(is_text = type(P) == "t_VEC" && #P == 1 && type(P[1]) == "t_STR");
  my(field = classbound_key("field", if (is_text, P[1], Str(Vecrev(classbound_polynomial(P))))));
  hints = classbound_key("hints", if (classbound_is_nf(P), concat(hints, [P.disc]), hints));
  my(lines = classbound_lines(classbound_command(Str("{\"command\":\"", command, "\"", field, hints, keys, "}"))));
  if (!#lines, error("classbound: the command gave no result; it must be on the PATH, or named by $CLASSBOUND"));
  \\ A message is short, and a long result should not be copied.
  if (#lines > 1 || (#lines[1] < 10^6 && Vec(lines[1])[1] == "c"), error(strjoin(lines, "\n")));
  lines[1];
}

\\ The answer, where each object has become the vector [key, value, key, value, ...].
classbound_answer(command, P, keys = "") =
{
  my(text = classbound_call(command, P, keys));
  foreach ([["{", "["], ["}", "]"], [":true", ":1"], [":false", ":0"], [":null", ":0"], ["\":", "\","]], pair,
    text = strjoin(strsplit(text, pair[1]), pair[2]));
  eval(text);
}

classbound_get(object, key) =
{
  forstep (i = 1, #object, 2, if (object[i] == key, return(object[i + 1])));
  error("classbound: the answer has no key ", key, "; this file and the command must be of one version");
}

\\ The same for numbers and polynomials that are written as strings.
classbound_value(object, key) = my(x = 'x); eval(classbound_get(object, key));

\\ A polynomial in x, in the variable of f.
classbound_element(f, object, key) = subst(classbound_value(object, key), 'x, variable(f));

\\ The factorisation matrix of a product. `base` reads one factor.
classbound_product(powers, base) =
  matrix(#powers, 2, i, j, if (j == 1, base(powers[i]), classbound_value(powers[i], "exponent")));

\\ Its factors are polynomials, since bnfisunit fails on a large t_POLMOD.
classbound_elements(f, powers) = classbound_product(powers, power -> classbound_element(f, power, "a"));

classbound_ideal(nf, object) = idealadd(nf, classbound_get(object, "p"), classbound_element(nf.pol, object, "a"));
classbound_ideals(nf, powers) = classbound_product(powers, power -> classbound_ideal(nf, power));

\\ An ideal of nf, in the words of a request.
classbound_ideal_text(nf, I) =
{
  my([a, b] = idealtwoelt(nf, idealhnf(nf, I)));
  Str("ideal(", a, ", ", subst(lift(nfbasistoalg(nf, b)), variable(nf.pol), 'x), ")");
}

\\ Asks for some digits more than the current precision, which classbound_regulator then has.
classbound_digits() = classbound_key("digits", getlocalprec() + 3);

classbound_regulator(answer) =
  if (classbound_get(answer, "regulator") == "1", 1, bitprecision(1. * classbound_value(answer, "regulator"), getlocalbitprec()));

\\ ---------------------------------------------------------------------------------------------------------------------
\\ The commands

classbound_bound_keys(method, squares, unconditional) =
{
  if (type(method) != "t_STR" || !#method || #setminus(Set(Vec(method)), Set(Vec("abcdefghijklmnopqrstuvwxyz0123456789"))),
    error("classbound: the method must be a name such as \"t2plus\""));
  Str(classbound_key("method", method), classbound_flag("squares", squares), classbound_flag("unconditional", unconditional));
}

classbound_json(P, method = "best", squares = 0, unconditional = 0) =
  classbound_call("bound", P, classbound_bound_keys(method, squares, unconditional));

classbound(P, method = "best", squares = 0, unconditional = 0) =
  classbound_get(classbound_answer("bound", P, classbound_bound_keys(method, squares, unconditional)), "bound");

classbound_generators(P, method = "best", squares = 0, unconditional = 0) =
{
  my(nf = classbound_nf(P), ideals = List());
  my(T = classbound(nf, method, squares, unconditional));
  if (T > 10^11, error("classbound: the bound is above 10^11, so its ideals cannot be listed"));
  forprime (p = 2, T, foreach (idealprimedec(nf, p, logint(T, p)), ideal, listput(ideals, ideal)));
  vecsort(Vec(ideals), ideal -> ideal.p^ideal.f);
}

\\ An ideal in the class of a product. It is reduced as it is formed, since the exponents are as large as the class number.
classbound_reduced(nf, product) = idealhnf(nf, idealfactorback(nf, product[, 1], product[, 2], product[, 2] != [1]~));

classbound_classgroup(P, unconditional = 0) =
{
  my(nf = classbound_nf(P), answer = classbound_answer("classgroup", nf, classbound_flag("unconditional", unconditional)));
  if (classbound_get(answer, "method") == "subfields", error("classbound: this field is beyond the direct search; use classbound_subfields"));
  my(cyc = classbound_value(answer, "class_group"), products = classbound_get(answer, "cyclic_generators"));
  [vecprod(cyc), cyc, [classbound_reduced(nf, classbound_ideals(nf, powers)) | powers <- products]];
}

\\ A vector of polynomials stands for their compositum.
classbound_subfields(P, unconditional = 0) =
{
  my(is_compositum = type(P) == "t_VEC" && #P && !classbound_is_nf(P) && !#[f | f <- P, type(f) != "t_POL"]);
  my(parts = if (is_compositum, apply(classbound_in_x, P), []));
  classbound_by_subfields(if (is_compositum, [Str("NumberField([", strjoin(parts, ", "), "])")], P), unconditional);
}

classbound_splitting(f, unconditional = 0) = classbound_by_subfields([Str("nfsplitting(", classbound_in_x(f), ")")], unconditional);

\\ The text of a polynomial, in the variable x.
classbound_in_x(P) = my(f = classbound_polynomial(P)); Str(subst(f, variable(f), 'x));

classbound_by_subfields(field, unconditional) =
{
  my(answer = classbound_answer("classgroup", field, Str(classbound_flag("subfields", 1), classbound_flag("unconditional", unconditional))));
  my(cyc = classbound_value(answer, "class_group"));
  [vecprod(cyc), cyc, bitprecision(1. * classbound_value(answer, "regulator"), 64)];
}

classbound_narrow(P, unconditional = 0) =
{
  my(keys = Str(classbound_flag("narrow", 1), classbound_flag("unconditional", unconditional)));
  my(cyc = classbound_value(classbound_answer("classgroup", P, keys), "narrow_class_group"));
  [vecprod(cyc), cyc];
}

classbound_rank(P, l, unconditional = 0) =
{
  if (type(l) != "t_INT" || l >= 2^64 || !isprime(l), error("classbound: a rank needs a prime below 2^64"));
  classbound_get(classbound_answer("rank", P, Str(classbound_key("prime", l), classbound_flag("unconditional", unconditional))), "rank");
}

classbound_units(P, unconditional = 0) =
{
  my(f = classbound_polynomial(P));
  my(answer = classbound_answer("units", P, Str(classbound_digits(), classbound_flag("unconditional", unconditional))));
  my(torsion = [classbound_get(answer, "roots_of_unity"), Mod(classbound_element(f, answer, "root_of_unity"), f)]);
  [classbound_regulator(answer), torsion, [classbound_elements(f, unit) | unit <- classbound_get(answer, "units")]];
}

classbound_log(P, ideals, generator = 0, unconditional = 0) =
{
  my(nf = classbound_nf(P), is_list = type(ideals) == "t_LIST");
  my(texts = [classbound_ideal_text(nf, I) | I <- if (is_list, Vec(ideals), [ideals])]);
  my(flags = Str(classbound_flag("generator", generator), classbound_flag("unconditional", unconditional)));
  my(answer = classbound_answer("log", nf, Str(classbound_key("ideals", texts), flags)));

  my(gen = [classbound_ideals(nf, powers) | powers <- classbound_get(answer, "cyclic_generators")]);
  my(quotient = entry -> if (generator, [classbound_elements(nf.pol, classbound_get(entry, "generator"))], []));
  my(logs = [concat([Col(classbound_value(entry, "exponents")), gen], quotient(entry)) | entry <- classbound_get(answer, "logs")]);
  if (is_list, logs, logs[1]);
}

\\ Whether I is a prime ideal as idealprimedec gives it. No vector of ideals has such a column in second place and such a last entry.
classbound_is_prime_ideal(nf, I) =
{
  type(I) == "t_VEC" && #I == 5 && type(I[1]) == "t_INT" && type(I[2]) == "t_COL" && #I[2] == poldegree(nf.pol)
    && ispseudoprime(I[1]) && #select(P -> P[2 .. 4] === I[2 .. 4] || (P.f == I[4] && P.e == I[3] && type(I[5]) == "t_MAT"), idealprimedec(nf, I[1]));
}

\\ The ideals that S stands for, as a vector. A column of as many rational numbers as the degree is an element on nf.zk, as
\\ everywhere in PARI. If they are increasing primes, it could as well come from factor, so it is refused.
classbound_ideals_of(nf, S) =
{
  if (type(S) == "t_LIST" || (type(S) == "t_VEC" && !classbound_is_prime_ideal(nf, S)), return(Vec(S)));
  if (type(S) != "t_COL", return([S]));
  if (#S != poldegree(nf.pol) || #[a | a <- S, type(a) != "t_INT" && type(a) != "t_FRAC"], return(Vec(S)));
  if (#S > 1 && Vec(S) == Set(S) && !#[p | p <- S, type(p) != "t_INT" || !ispseudoprime(p)],
    error("classbound: this column could be several primes or one element; write S~ for the primes, or [S] for the element"));
  [S];
}

classbound_sunits(P, S = [], unconditional = 0) =
{
  my(nf = classbound_nf(P), texts = [classbound_ideal_text(nf, I) | I <- classbound_ideals_of(nf, S)]);
  if (!#texts, return([]));
  my(answer = classbound_answer("sunits", nf, Str(classbound_key("ideals", texts), classbound_flag("unconditional", unconditional))));
  [classbound_elements(nf.pol, powers) | powers <- classbound_get(answer, "s_units")];
}

\\ The form of a prime ideal (p, a) of the quadratic order of discriminant D, in which x is the root of quadpoly(D).
classbound_form(D, ideal) =
{
  my(p = classbound_get(ideal, "p"), a = Mod(1, p) * Pol(classbound_value(ideal, "a")));
  if (poldegree(a) != 1, return(qfbprimeform(D, 1)));
  my(b = 2 * lift(-polcoef(a, 0) / polcoef(a, 1)) - D % 2);
  Qfb(p, b, (b^2 - D) / (4 * p));
}

\\ The norm of a unit of the field of f, from its factorisation matrix.
classbound_unit_norm(f, unit) = prod(i = 1, #unit~, sign(norm(Mod(unit[i, 1], f)))^(unit[i, 2] % 2));

\\ PARI's own flag must be 0, and its parameters only steer its search.
classbound_quadclassunit(D, unconditional = 0, tech = []) =
{
  if (type(D) != "t_INT" || D % 4 > 1 || issquare(D), error("classbound: D must be 0 or 1 modulo 4, and no square"));
  my(keys = Str(classbound_key("order", "x"), classbound_digits(), classbound_flag("unconditional", unconditional)));
  my(answer = classbound_answer("units", quadpoly(D), keys), cyc = classbound_value(answer, "class_group"));
  if (!#select(key -> key === "cyclic_generators", answer),
    error("classbound: the class group is ", cyc, ", but its generators need all the primes of its order"));

  my(power = factor -> qfbpow(classbound_form(D, factor), classbound_value(factor, "exponent")));
  my(gen = [qfbred(fold(qfbcomp, apply(power, powers))) | powers <- classbound_get(answer, "cyclic_generators")]);
  my(norms = [classbound_unit_norm(quadpoly(D), classbound_elements(quadpoly(D), unit)) | unit <- classbound_get(answer, "units")]);
  \\ Since version 2.16, a real order has the norm of its fundamental unit in fifth place.
  concat([vecprod(cyc), cyc, gen, classbound_regulator(answer)], if (#quadclassunit(5) > 4, norms, []));
}

classbound_certify(bnf) =
{
  if (!classbound_is_nf(bnf) || !iferr(bnf == bnf.bnf, failure, 0), error("classbound: classbound_certify needs a bnf"));
  \\ Only the units need the discriminant in factors, and that refusal comes before the long work.
  my(keys = classbound_flag("unconditional", 1));
  my(with_units = iferr(classbound_answer("units", bnf, keys), failure, [], #strsplit(Str(failure), "--primes") > 1));
  my(answer = if (#with_units, with_units, classbound_answer("bound", bnf, keys)), cyc = classbound_value(answer, "class_group"));
  if (cyc != bnf.cyc, error("classbound: the class group is ", cyc, ", and not ", bnf.cyc));
  if (vecprod(cyc) != bnf.no, error("classbound: the class number is ", vecprod(cyc), ", and not ", bnf.no));
  if (!#with_units,
    warning("classbound: bnf.cyc and bnf.no are proved with no hypothesis; the units and the regulator are not certified");
    return(1));

  my(w = classbound_get(answer, "roots_of_unity"), R = classbound_value(answer, "regulator"));
  if (w != bnf.tu[1], error("classbound: there are ", w, " roots of unity, and not ", bnf.tu[1]));
  if (!classbound_agrees(bnf.reg, R), error("classbound: the regulator is ", R, ", and not ", bnf.reg));
  1;
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ A bnf

\\ Whether a regulator is the proved one, up to rounding. Units that are not fundamental have a multiple of it.
classbound_agrees(regulator, proved) = abs(regulator / proved - 1) < 1e-12;

\\ [nf, a root of f in it]. The nf is the very one of nfinit(f), and T is the primitive multiple of f.
\\ From a basis nfinit would come to another one, so it gets the primes of the discriminant and the index of T.
classbound_nfinit(f, T, basis, primes) =
{
  my(index = denominator(content(apply(content, basis))));
  my(known = Set(concat(primes, factor(index * pollead(T), 2^16)[, 1]~)));
  my(made = nfinit([f, known]));
  if (#made == 2, made, [made, Mod(variable(T), T)]);
}

\\ A matrix from [b, rows]. The digits of each row in base 2^b are its entries plus 2^(b - 1).
classbound_unpack(packed) =
{
  my([b, rows] = packed, base = 2^b);
  if (!#rows, return([;]));
  my(offset = [base / 2 | digit <- digits(rows[1], base)]);
  Mat(vectorv(#rows, i, digits(rows[i], base) - offset));
}

\\ The ideals of nf for triples [p, f, a]. Each is (p, a), of residue degree f, and `to_zk` changes the basis of a.
classbound_primes(nf, to_zk, triples) =
{
  my(last = 0, left, ideals = vector(#triples));
  for (i = 1, #triples,
    my([p, f, a] = triples[i], element = to_zk * a~, k = 1);
    if (last != [p, f], last = [p, f]; left = [P | P <- idealprimedec(nf, p, f), P.f == f]);
    while (!nfeltval(nf, element, left[k]), k++);
    ideals[i] = left[k];
    left = left[^k]);
  ideals;
}

\\ The class group [h, cyc, gen], and what bnfisprincipal needs to write a class on gen. W holds the relations among the first ideals of V.
classbound_smith(nf, V, W) =
{
  if (!#W, return([[1, [], []], [[;], [;], [;], []~, [;], [;]]]));
  my([P, Q, D] = matsnf(W, 1), cyc = select(d -> d > 1, vector(#D, i, D[i, i])));
  my(Y = round(D^-1 * P), Ur = P - D * Y, Z = round(W^-1 * P^-1), E = P^-1 - W * Z);
  \\ The second entry of an extended ideal keeps what reduction takes out of the first.
  my(extended = [[idealhnf(nf, V[i]), factor(1)] | i <- [1 .. #W]]);
  my(products = [idealfactorback(nf, extended, E[, j], 1) | j <- [1 .. #cyc]]);
  [[vecprod(cyc), cyc, [idealhnf(nf, product[1]) | product <- products]],
   [Ur[1 .. #cyc, ], 0, 0, [product[2] | product <- products]~, (Q - Z * D)[, 1 .. #cyc], -(Z * Ur + Q * Y)]];
}

\\ Whether the layout of a bnf is known to be the same in this version of PARI.
classbound_knows_layout() = setsearch([[2, 15], [2, 17]], version()[1 .. 2]);

\\ Raises an error unless PARI's own functions find the right generators in a bnf.
classbound_try_out(bnf) =
{
  my(holds = 1, nf = bnf.nf, r = nf.r1 + nf.r2 - 1, units = bnfunits(bnf)[1]);
  for (i = 1, r + 1, holds = holds && lift(bnfisunit(bnf, units[i])) == matid(r + 1)[, i]);
  forprime (p = 10^5, 10^5 + 100, my(P = idealprimedec(nf, p)[1], [e, gamma] = bnfisprincipal(bnf, P, 4));
    if (type(gamma) != "t_MAT", gamma = Mat([gamma, 1]));
    my(powers = concat([[idealfactor(nf, gamma[i, 1]), gamma[i, 2]] | i <- [1 .. #gamma~]], [[idealfactor(nf, bnf.gen[j]), e[j]] | j <- [1 .. #e]]));
    my(divisor = matreduce(matconcat(concat([matconcat([power[1][, 1], power[1][, 2] * power[2]]) | power <- powers, #power[1]~], [Mat([P, -1])])~)));
    holds = holds && !#divisor~);
  if (!holds, error("classbound: PARI misreads this bnf"));
}

\\ The entry of a bnf for its units: polynomials, as bnfinit has them, or an empty matrix if none are `written`.
\\ PARI would expand the empty entry into columns, which bnfisintnorm misreads. The written units may be another basis than its own.
classbound_written_units(bnf, written) =
{
  \\ For a long unit, bnfisunit works out the whole table again. That takes seconds where the base is large.
  if (!#written || (#bnf[5] > 200 && exponent(written) > 64), return([;]));
  my(exponents = lift(Mat([bnfisunit(bnf, unit) | unit <- written])), r = #written, change = exponents[1 .. r, ]^-1);
  if (normlp(change) > 100, return([;]));
  my(factors = concat(written, [bnf.tu[2]]), twists = -exponents[r + 1, ] * change % bnf.tu[1]);
  vector(r, i, lift(nfbasistoalg(bnf, nffactorback(bnf, factors, concat(change[, i], twists[i])))));
}

\\ A bnf from the line that the command bnf-data gives for the primitive polynomial T. `given` is an nf for T, or the user's polynomial.
classbound_assemble(T, line, given) =
{
  my(x = 'x, [field, proved, table] = eval(line), [basis, primes] = field, [discriminant, cyc, R, w, root, written] = proved);
  my([nf, theta] = if (type(given) == "t_POL", classbound_nfinit(given, T, basis, primes), [given, Mod(variable(T), T)]));
  if (nf.disc != discriminant, error("classbound: the order of this nf is not maximal"));
  my(element = a -> nfalgtobasis(nf, subst(a, 'x, theta)), torsion = [w, if (w == 2, -1, lift(subst(root, 'x, theta)))]);
  if (!#table, return([[;], [;], [;], [;], []~, 0, nf, [[1, [], []], 1, 1, torsion, []], [[;], [;], [;], [], [;], [;]], [0, 0, 0]]));

  my(to_zk = Mat(apply(element, basis)), V = classbound_primes(nf, to_zk, table[1])~, k = #table[2][1]);
  my(relations = matrix(k, #V, i, j, table[2][j][i]), W = if (k, relations[, 1 .. k], [;]));
  my(B = if (k, relations[, k + 1 .. #V], relations), [group, change] = classbound_smith(nf, V, W));
  my(X = [if (a[^1] == 0, a[1], a) | a <- to_zk * Mat(apply(Col, table[3]))]~);
  my(U = classbound_unpack(table[4]));

  my(is_known = classbound_knows_layout());
  if (!is_known, warning("classbound: the layout of a bnf is untested in this version of PARI, so the result is tried out first"));
  \\ PARI works out the logarithms from the rest. The largest matrix has no name, since it would then be copied.
  my(bnf = nfnewprec([W, B, 0, 0, V, 0, nf, [group, 0, [X, U, classbound_unpack(table[5]), table[6]], torsion, if (#U, [;], [])], change, [0, 0, 0]]));
  if (bnf.cyc != cyc || !classbound_agrees(bnf.reg, R), error("classbound: the bnf does not have the proved group and regulator"));
  if (#U, bnf[8][5] = classbound_written_units(bnf, apply(element, written)));
  if (!is_known, classbound_try_out(bnf));
  bnf;
}

\\ The polynomial that a bnf of P is computed with, and the last argument of classbound_assemble.
\\ It is not made monic, since the search is far quicker with a short one.
classbound_model(P) =
{
  if (classbound_is_nf(P), return([P.pol, P.nf]));
  my(given = classbound_polynomial(P));
  [given / content(given) * sign(pollead(given)), given];
}

classbound_bnfinit(P, unconditional = 0) =
{
  my([T, given] = classbound_model(P), field = if (type(given) == "t_POL", T, given));
  classbound_assemble(T, classbound_call("bnf-data", field, classbound_flag("unconditional", unconditional)), given);
}

\\ The flag and the parameters only steer PARI's own search. Our bnf always has its units.
classbound_bnf(P, flag = 0, tech = []) =
{
  if (!setsearch([0, 1, 2], flag), error("classbound: the flag of classbound_bnf is 0, 1 or 2, as for bnfinit"));
  if (type(P) != "t_VEC" || classbound_is_nf(P), return(classbound_bnfinit(P)));
  \\ What is left is the [nf, c] of a polynomial that is not monic, a bnr, an rnf, or a polynomial with its primes or its basis.
  classbound_bnfinit(if (#P == 2 && classbound_is_nf(P[1]), P[1], nfinit(P).nf));
}

classbound_ellrankinit(E) =
{
  if (type(E) != "t_VEC" || #E != 16 || #[a | a <- E[1 .. 5], type(a) != "t_INT" && type(a) != "t_FRAC"],
    error("classbound: classbound_ellrankinit needs a curve over Q from ellinit"));
  \\ With a point of order 2, PARI needs no class group.
  if (!polisirreducible(elldivpol(E, 2)), return(ellrankinit(E)));

  \\ The descent takes a model y^2 = x^3 + ..., with integers.
  my(change, minimal = ellminimalmodel(E, &change), u = if (minimal.a1 || minimal.a3, 1 / 2, 1));
  my(step = [u, 0, -minimal.a1 / 2, -minimal.a3 / 2], model = ellchangecurve(minimal, step));
  my(cubic = Pol([1, model.a2, model.a4, model.a6]), [U, r, s, t] = change);
  \\ PARI has factored the discriminant for the minimal model, so its primes go along.
  my(line = classbound_call("bnf-data", cubic, "", ellglobalred(minimal)[4][, 1]~));
  [model, [U * u, r, s + U * step[3], t + U^3 * step[4]], [classbound_assemble(cubic, line, cubic)]];
}

\\ ---------------------------------------------------------------------------------------------------------------------
\\ For parapply and its kin, and for the help

{
export(classbound, classbound_agrees, classbound_answer, classbound_assemble, classbound_bnf, classbound_bnfinit,
  classbound_bound_keys, classbound_by_subfields, classbound_call, classbound_certify, classbound_classgroup, classbound_command, classbound_digits,
  classbound_element, classbound_elements, classbound_ellrankinit, classbound_flag, classbound_form, classbound_generators,
  classbound_get, classbound_ideal, classbound_ideal_text, classbound_ideals, classbound_ideals_of, classbound_is_nf, classbound_is_prime_ideal,
  classbound_in_x, classbound_json, classbound_splitting,
  classbound_key, classbound_knows_layout, classbound_lines, classbound_log, classbound_model, classbound_narrow,
  classbound_nf, classbound_nfinit, classbound_polynomial, classbound_primes, classbound_product, classbound_quadclassunit,
  classbound_rank, classbound_reduced, classbound_regulator, classbound_smith, classbound_subfields, classbound_sunits,
  classbound_try_out, classbound_unit_norm, classbound_units, classbound_unpack, classbound_value, classbound_written_units);
}

{
addhelp(classbound, Str("classbound(P, {method = \"best\"}, {squares = 0}, {unconditional = 0}): a bound T such that, under GRH, the prime ideals of norm at most T ",
  "generate the class group of P, a polynomial, a quadgen, a Mod(x, f), an nf or a bnf. With squares, they generate a subgroup that contains all squares. ",
  "With unconditional and the method \"optimised\", GRH is not needed."));
addhelp(classbound_generators, Str("classbound_generators(P, {method = \"best\"}, {squares = 0}, {unconditional = 0}): the prime ideals of norm at most ",
  "classbound(P), by increasing norm, in idealprimedec's form. For a polynomial P they belong to nfinit(P)."));
addhelp(classbound_classgroup, Str("classbound_classgroup(P, {unconditional = 0}): the class group as [h, cyc, gen], like bnf.clgp, proved under GRH ",
  "or with no hypothesis. For a polynomial P the ideals belong to nfinit(P)."));
addhelp(classbound_subfields, Str("classbound_subfields(P, {unconditional = 0}): [h, cyc, R] for a Galois field that is not cyclic, from its ",
  "subfields, proved under GRH or with no hypothesis. P may also be a vector of polynomials, for their compositum. R has 19 digits."));
addhelp(classbound_splitting, Str("classbound_splitting(f, {unconditional = 0}): what classbound_subfields gives for the splitting field of the ",
  "polynomial f, which may be reducible. The field may have degree 256."));
addhelp(classbound_rank, Str("classbound_rank(P, l, {unconditional = 0}): the number of cyclic factors of the class group whose order the prime l divides, ",
  "proved under GRH or with no hypothesis."));
addhelp(classbound_narrow, "classbound_narrow(P, {unconditional = 0}): the narrow class group as [h, cyc], proved under GRH or with no hypothesis.");
addhelp(classbound_units, Str("classbound_units(P, {unconditional = 0}): [R, [w, z], U], proved under GRH or with no hypothesis. R is the regulator, ",
  "z generates the w roots of unity, and U is a vector of fundamental units, each a factorisation matrix."));
addhelp(classbound_log, Str("classbound_log(P, I, {generator = 0}, {unconditional = 0}): [e, gen], where the ideal I is in the class of the product of the ",
  "gen[j]^e[j]. Each gen[j] is a factorisation matrix of ideals. With generator, a third entry is a factorisation matrix that generates the quotient. ",
  "A List of ideals gives a vector of these, from one search. For a polynomial P the ideals belong to nfinit(P)."));
addhelp(classbound_sunits, Str("classbound_sunits(P, S, {unconditional = 0}): factorisation matrices that generate the S-units together with the units, ",
  "proved under GRH or with no hypothesis. S is one ideal, or a vector, a column or a List of ideals or integers, and stands for their prime ideals. For a polynomial P they belong to nfinit(P)."));
addhelp(classbound_quadclassunit, Str("classbound_quadclassunit(D, {unconditional = 0}, {tech = []}): what quadclassunit gives, for the quadratic order ",
  "of any discriminant D, proved under GRH or with no hypothesis."));
addhelp(classbound_bnfinit, Str("classbound_bnfinit(P, {unconditional = 0}): what bnfinit(P, 1) gives, for a polynomial or an nf. ",
  "The class group and the units are proved under GRH, or with no hypothesis."));
addhelp(classbound_bnf, Str("classbound_bnf(P, {flag = 0}, {tech = []}): what bnfinit(P, 1) gives, from all that bnfinit takes. ",
  "The class group and the units are proved under GRH. The flag and tech change nothing."));
addhelp(classbound_ellrankinit, "classbound_ellrankinit(E): what ellrankinit(E) gives, for ellrank and ell2cover. Its class group is proved under GRH.");
addhelp(classbound_certify, Str("classbound_certify(bnf): proves bnf.cyc, bnf.no, bnf.reg and the number of roots of unity with no hypothesis and gives 1, ",
  "or raises an error. If the discriminant cannot be factored, it proves only the first two, and warns. It does not look at bnf.gen or bnf.fu."));
addhelp(classbound_json, "classbound_json(P, {method = \"best\"}, {squares = 0}, {unconditional = 0}): the whole result of classbound(P), as a string of JSON.");
}
