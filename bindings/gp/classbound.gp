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
  if (type(P) == "t_QUAD" && (!imag(P) || type(real(P) + imag(P)) != "t_INT" && type(real(P) + imag(P)) != "t_FRAC")
      || type(P) == "t_POLMOD" && poldegree(f) < poldegree(P.mod),
    error("classbound: this element does not generate its field"));
  if (type(P) == "t_QUAD" && !isfundamental(P.disc), warning("classbound: the order is not maximal; the result is for the maximal one"));
  if (type(P) == "t_POLMOD", P.mod, f);
}

\\ The pipe from the command. Leaving a break loop leaves it open, so the next call closes it.
classbound_pipe = [];
classbound_close() = foreach (classbound_pipe, pipe, iferr(fileclose(pipe), failure, 0)); classbound_pipe = [];

\\ The lines of a command that are not empty. After an alarm externstr would let it run on, but a closed pipe ends it.
classbound_lines(command) =
{
  my(lines = List(), line);
  classbound_close();
  classbound_pipe = [fileextern(command)];
  iferr(while (type(line = filereadstr(classbound_pipe[1])) == "t_STR", if (#line, listput(lines, line))),
    failure, classbound_close(); error(failure));
  classbound_close();
  Vec(lines);
}

\\ Runs the command on a field, and gives the line that it prints. Its progress goes to standard error.
classbound_call(P, words, after = "") =
{
  my(field = Str(Vecrev(classbound_polynomial(P))), hints = if (classbound_is_nf(P), Str(" --hints ", abs(P.disc)), ""), before = "");
  \\ A long polynomial does not fit on a command line. Its file is removed as soon as it is open.
  if (#field < 50000, field = Str("'", field, "'"),
    my(path = externstr("mktemp /tmp/classbound.XXXXXXXX")[1], file = fileopen(path, "w"));
    filewrite(file, field);
    fileclose(file);
    before = Str("exec < ", path, "; rm -f ", path, "; ");
    field = "-");
  my(lines = classbound_lines(Str(before, "exec \"${CLASSBOUND:-classbound}\" --for-gp ", words, " ", field, after, hints)));
  if (!#lines, error("classbound: the command gave no result; it must be on the PATH, or named by $CLASSBOUND"));
  \\ A message is short, and a long result should not be copied.
  if (#lines > 1 || #lines[1] < 10^6 && Vec(lines[1])[1] == "c", error(strjoin(lines, "\n")));
  lines[1];
}

classbound_run(P, words, after = "") = classbound_call(P, words, Str(" --json", after));

\\ The value of a key, where `next` follows it. An object becomes the vector of its values.
classbound_value(json, key, next) =
{
  my(x = 'x, text = strsplit(strsplit(json, Str("\"", key, "\":"))[2], Str(",\"", next, "\":"))[1]);
  foreach ([["{\"p\":", "["], ["{\"a\":", "["], ["\"a\":", ""], ["\"exponent\":", ""], ["}", "]"], ["\"", ""]], pair, text = strjoin(strsplit(text, pair[1]), pair[2]));
  eval(text);
}

classbound_nf(P) = if (classbound_is_nf(P), P, my(f = classbound_polynomial(P)); nfinit(f / content(f)).nf);

classbound_json(P, method = "best", squares = 0, unconditional = 0) =
{
  \\ Only numbers and a word of letters and digits reach the shell.
  if (type(method) != "t_STR" || !#method || #setminus(Set(Vec(method)), Set(Vec("abcdefghijklmnopqrstuvwxyz0123456789"))),
    error("classbound: the method must be a name such as \"t2plus\""));
  classbound_run(P, Str("bound --method ", if (unconditional && method == "best", "least", method), if (squares, " --squares", ""), if (unconditional, " --unconditional", "")));
}

classbound(P, method = "best", squares = 0, unconditional = 0) = classbound_value(classbound_json(P, method, squares, unconditional), "bound", "ideals");

classbound_classgroup(P, unconditional = 0) =
{
  my(nf = classbound_nf(P), json = classbound_run(nf, if (unconditional, "classgroup --unconditional", "classgroup")));
  my(cyc = classbound_value(json, "class_group", "start"), prime = power -> idealadd(nf, power[1], subst(power[2], 'x, variable(nf.pol))));
  \\ The product is reduced as it is formed, since the exponents are as large as the class number.
  my(ideal = product -> idealhnf(nf, idealfactorback(nf, apply(prime, product), [power[3] | power <- product], #product > 1 || product[1][3] != 1)));
  [vecprod(cyc), cyc, apply(ideal, classbound_value(json, "cyclic_generators", "assumes"))];
}

classbound_narrow(P, unconditional = 0) =
{
  my(json = classbound_run(P, Str("classgroup --narrow", if (unconditional, " --unconditional", ""))));
  my(cyc = classbound_value(json, "narrow_class_group", "assumes"));
  [vecprod(cyc), cyc];
}

classbound_rank(P, l) =
{
  if (type(l) != "t_INT" || l >= 2^64 || !isprime(l), error("classbound: a rank needs a prime below 2^64"));
  classbound_value(classbound_run(P, Str("rank --prime ", l)), "rank", "assumes");
}

\\ A factorisation matrix of elements modulo f, from pairs of a polynomial in x and an exponent.
classbound_element(f, a) = Mod(subst(a, 'x, variable(f)), f);
classbound_product(f, pairs) = matrix(#pairs, 2, i, j, if (j == 1, classbound_element(f, pairs[i][1]), pairs[i][2]));

classbound_units(P, unconditional = 0) =
{
  my(f = classbound_polynomial(P), words = Str("units --digits ", default(realprecision), if (unconditional, " --unconditional", "")));
  my(json = classbound_run(P, words), value = (key, next) -> classbound_value(json, key, next));
  [value("regulator", "units"),
   [value("roots_of_unity", "root_of_unity"), classbound_element(f, value("root_of_unity", "regulator"))],
   [classbound_product(f, unit) | unit <- value("units", "assumes")]];
}

classbound_log(P, ideals, generator = 0, unconditional = 0) =
{
  my(nf = classbound_nf(P), is_list = type(ideals) == "t_LIST", v = variable(nf.pol));
  \\ Only rational numbers and x reach the shell.
  my(text = I -> my([a, b] = idealtwoelt(nf, idealhnf(nf, I))); Str(" '", [a, subst(lift(nfbasistoalg(nf, b)), v, 'x)], "'"));
  my(after = Str(concat(concat([""], apply(text, if (is_list, Vec(ideals), [ideals])))), if (generator, " --generator", ""), if (unconditional, " --unconditional", "")));
  my(json = classbound_run(nf, "log", after));
  my(as_matrix = product -> matrix(#product, 2, i, j, if (j == 1, idealadd(nf, product[i][1], subst(product[i][2], 'x, v)), product[i][3])));
  my(gen = apply(as_matrix, classbound_value(json, "cyclic_generators", "logs")));
  foreach ([["{\"exponents\":", "["], ["\"principal\":true", "1"], ["\"principal\":false", "0"], ["\"generator\":", ""]], pair, json = strjoin(strsplit(json, pair[1]), pair[2]));
  my(logs = [concat([Col(entry[1]), gen], if (generator, [classbound_product(nf.pol, entry[3])], [])) | entry <- classbound_value(json, "logs", "assumes")]);
  if (is_list, logs, logs[1]);
}

classbound_certify(bnf) =
{
  if (!classbound_is_nf(bnf) || !iferr(bnf == bnf.bnf, failure, 0), error("classbound: classbound_certify needs a bnf"));
  \\ Only the units need the discriminant in factors, and that refusal comes before the long work.
  my(with_units = iferr(classbound_run(bnf, "units --unconditional"), failure, 0, #strsplit(Str(failure), "--primes") > 1));
  my(json = if (with_units, with_units, classbound_run(bnf, "bound --unconditional")), cyc = classbound_value(json, "class_group", "start"));
  if (cyc != bnf.cyc, error("classbound: the class group is ", cyc, ", and not ", bnf.cyc));
  if (vecprod(cyc) != bnf.no, error("classbound: the class number is ", vecprod(cyc), ", and not ", bnf.no));
  if (!with_units,
    warning("classbound: bnf.cyc and bnf.no are proved with no hypothesis; the units and the regulator are not certified");
    return(1));

  my(w = classbound_value(json, "roots_of_unity", "root_of_unity"), R = classbound_value(json, "regulator", "units"));
  if (w != bnf.tu[1], error("classbound: there are ", w, " roots of unity, and not ", bnf.tu[1]));
  if (!classbound_agrees(bnf.reg, R), error("classbound: the regulator is ", R, ", and not ", bnf.reg));
  1;
}

\\ Whether a regulator is the proved one, up to rounding. Units that are not fundamental have a multiple of it.
classbound_agrees(regulator, proved) = abs(regulator / proved - 1) < 1e-12;

\\ The nf of a monic polynomial T, from an integral basis in x and the ramified primes. A flag is that of nfinit.
classbound_nfinit(T, basis, primes, flag = 0) =
{
  my(v = variable(T), H = Mat([Colrev(element, poldegree(T)) | element <- basis]), d = denominator(H));
  \\ From the Hermite form, nfinit comes to the same basis as it does from T alone.
  nfinit([T, [Polrev(column, v) | column <- mathnf(H * d) / d], primes], flag);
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

\\ A bnf from the line that `classbound bnf-data` prints for the monic polynomial T. `given` is an nf for T, or a flag for nfinit.
classbound_assemble(T, line, given = 0) =
{
  my(x = 'x, [field, proved, table] = eval(line), [basis, primes] = field, [discriminant, cyc, R, w, root] = proved);
  my(nf = if (type(given) == "t_INT", classbound_nfinit(T, basis, primes, given), given), theta = Mod(variable(T), T));
  if (#nf == 2, [nf, theta] = nf);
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
  if (!is_known, classbound_try_out(bnf));
  bnf;
}

\\ The monic polynomial that a bnf of P is computed with, and the last argument of classbound_assemble.
classbound_model(P) =
{
  if (classbound_is_nf(P), return([P.pol, P.nf]));
  my(f = classbound_polynomial(P), v = variable(f));
  f = f / content(f) * sign(pollead(f));
  if (pollead(f) == 1, return([f, 0]));
  warning("classbound: nonmonic polynomial, using polredbest");
  [subst(f, v, v / pollead(f)) * pollead(f)^(poldegree(f) - 1), 3];
}

classbound_bnfinit(P, unconditional = 0) =
{
  my([T, given] = classbound_model(P));
  classbound_assemble(T, classbound_call(if (type(given) == "t_INT", T, given), "bnf-data", if (unconditional, " --unconditional", "")), given);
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
  my(hints = concat([""], [Str(" --hints ", p) | p <- ellglobalred(minimal)[4][, 1]]));
  [model, [U * u, r, s + U * step[3], t + U^3 * step[4]], [classbound_assemble(cubic, classbound_call(cubic, "bnf-data", concat(hints)))]];
}

classbound_generators(P, method = "best", squares = 0, unconditional = 0) =
{
  my(nf = classbound_nf(P), ideals = List());
  my(T = classbound(nf, method, squares, unconditional));
  if (T > 10^11, error("classbound: the bound is above 10^11, so its ideals cannot be listed"));
  forprime (p = 2, T, foreach (idealprimedec(nf, p, logint(T, p)), ideal, listput(ideals, ideal)));
  vecsort(Vec(ideals), ideal -> ideal.p^ideal.f);
}

{
addhelp(classbound, Str("classbound(P, {method = \"best\"}, {squares = 0}, {unconditional = 0}): a bound T such that, under GRH, the prime ideals of norm at most T ",
  "generate the class group of P, a polynomial, a quadgen, a Mod(x, f), an nf or a bnf. With squares, they generate a subgroup that contains all squares. ",
  "With unconditional and the method \"optimised\", GRH is not needed."));
addhelp(classbound_generators, Str("classbound_generators(P, {method = \"best\"}, {squares = 0}, {unconditional = 0}): the prime ideals of norm at most ",
  "classbound(P), by increasing norm, in idealprimedec's form. For a polynomial P they belong to nfinit(P)."));
addhelp(classbound_classgroup, Str("classbound_classgroup(P, {unconditional = 0}): the class group as [h, cyc, gen], like bnf.clgp, proved under GRH ",
  "or with no hypothesis. For a polynomial P the ideals belong to nfinit(P)."));
addhelp(classbound_rank, "classbound_rank(P, l): the number of cyclic factors of the class group whose order the prime l divides, proved under GRH.");
addhelp(classbound_narrow, "classbound_narrow(P, {unconditional = 0}): the narrow class group as [h, cyc], proved under GRH or with no hypothesis.");
addhelp(classbound_units, Str("classbound_units(P, {unconditional = 0}): [R, [w, z], U], proved under GRH or with no hypothesis. R is the regulator, ",
  "z generates the w roots of unity, and U is a vector of fundamental units, each a factorisation matrix."));
addhelp(classbound_log, Str("classbound_log(P, I, {generator = 0}, {unconditional = 0}): [e, gen], where the ideal I is in the class of the product of the ",
  "gen[j]^e[j]. Each gen[j] is a factorisation matrix of ideals. With generator, a third entry is a factorisation matrix that generates the quotient. ",
  "A List of ideals gives a vector of these, from one search. For a polynomial P the ideals belong to nfinit(P)."));
addhelp(classbound_bnfinit, Str("classbound_bnfinit(P, {unconditional = 0}): what bnfinit(P, 1) gives, for a polynomial or an nf. ",
  "The class group and the units are proved under GRH, or with no hypothesis."));
addhelp(classbound_ellrankinit, "classbound_ellrankinit(E): what ellrankinit(E) gives, for ellrank and ell2cover. Its class group is proved under GRH.");
addhelp(classbound_certify, Str("classbound_certify(bnf): proves bnf.cyc, bnf.no, bnf.reg and the number of roots of unity with no hypothesis and gives 1, ",
  "or raises an error. If the discriminant cannot be factored, it proves only the first two, and warns. It does not look at bnf.gen or bnf.fu."));
addhelp(classbound_json, "classbound_json(P, {method = \"best\"}, {squares = 0}, {unconditional = 0}): the whole result of classbound(P), as a string of JSON.");
}
