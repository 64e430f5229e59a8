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

\\ Runs the command on a field, and gives its line of JSON.
classbound_run(P, words, after = "") =
{
  my(f = classbound_polynomial(P), hints = if (classbound_is_nf(P), Str(" --hints ", abs(P.disc)), ""));
  \\ A long polynomial does not fit on a command line.
  my(path = externstr("mktemp /tmp/classbound.XXXXXXXX")[1], file = fileopen(path, "w"));
  filewrite(file, Vecrev(f));
  fileclose(file);
  my(lines = externstr(Str("\"${CLASSBOUND:-classbound}\" ", words, " - --json", after, hints, " < ", path, " 2>&1; rm -f ", path)));
  if (#lines != 1 || Vec(lines[1])[1] != "{", error(strjoin(lines, "\n")));
  lines[1];
}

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
  my(cyc = classbound_value(classbound_run(bnf, "bound --unconditional"), "class_group", "start"));
  if (cyc != bnf.cyc, error("classbound: the class group is ", cyc, ", and not ", bnf.cyc));
  if (vecprod(cyc) != bnf.no, error("classbound: the class number is ", vecprod(cyc), ", and not ", bnf.no));
  warning("classbound: bnf.cyc and bnf.no are proved with no hypothesis; the units and the regulator are not certified");
  1;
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
addhelp(classbound_narrow, "classbound_narrow(P, {unconditional = 0}): the narrow class group as [h, cyc], proved under GRH or with no hypothesis.");
addhelp(classbound_units, Str("classbound_units(P, {unconditional = 0}): [R, [w, z], U], proved under GRH or with no hypothesis. R is the regulator, ",
  "z generates the w roots of unity, and U is a vector of fundamental units, each a factorisation matrix."));
addhelp(classbound_log, Str("classbound_log(P, I, {generator = 0}, {unconditional = 0}): [e, gen], where the ideal I is in the class of the product of the ",
  "gen[j]^e[j]. Each gen[j] is a factorisation matrix of ideals. With generator, a third entry is a factorisation matrix that generates the quotient. ",
  "A List of ideals gives a vector of these, from one search. For a polynomial P the ideals belong to nfinit(P)."));
addhelp(classbound_certify, Str("classbound_certify(bnf): proves bnf.cyc and bnf.no with no hypothesis and gives 1, or raises an error. ",
  "It does not certify the units, the regulator or bnf.gen."));
addhelp(classbound_json, "classbound_json(P, {method = \"best\"}, {squares = 0}, {unconditional = 0}): the whole result of classbound(P), as a string of JSON.");
}
