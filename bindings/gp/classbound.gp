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
classbound_run(P, words) =
{
  my(f = classbound_polynomial(P), hints = if (classbound_is_nf(P), Str(" --hints ", abs(P.disc)), ""));
  \\ A long polynomial does not fit on a command line.
  my(path = externstr("mktemp /tmp/classbound.XXXXXXXX")[1], file = fileopen(path, "w"));
  filewrite(file, Vecrev(f));
  fileclose(file);
  my(lines = externstr(Str("\"${CLASSBOUND:-classbound}\" ", words, " - --json", hints, " < ", path, " 2>&1; rm -f ", path)));
  if (#lines != 1 || Vec(lines[1])[1] != "{", error(strjoin(lines, "\n")));
  lines[1];
}

\\ The value of a key, where `next` follows it. An object becomes the vector of its values.
classbound_value(json, key, next) =
{
  my(x = 'x, text = strsplit(strsplit(json, Str("\"", key, "\":"))[2], Str(",\"", next, "\":"))[1]);
  foreach ([["{\"p\":", "["], ["\"a\":", ""], ["\"exponent\":", ""], ["}", "]"], ["\"", ""]], pair, text = strjoin(strsplit(text, pair[1]), pair[2]));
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
addhelp(classbound_certify, Str("classbound_certify(bnf): proves bnf.cyc and bnf.no with no hypothesis and gives 1, or raises an error. ",
  "It does not certify the units, the regulator or bnf.gen."));
addhelp(classbound_json, "classbound_json(P, {method = \"best\"}, {squares = 0}, {unconditional = 0}): the whole result of classbound(P), as a string of JSON.");
}
