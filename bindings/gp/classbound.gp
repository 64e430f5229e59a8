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
classbound_json(P, method = "best", squares = 0) =
{
  my(f = classbound_polynomial(P));
  \\ Only numbers and a word of letters and digits reach the shell.
  if (type(method) != "t_STR" || !#method || #setminus(Set(Vec(method)), Set(Vec("abcdefghijklmnopqrstuvwxyz0123456789"))),
    error("classbound: the method must be a name such as \"t2plus\""));
  my(options = Str(" --method ", method, if (squares, " --squares", ""), if (classbound_is_nf(P), Str(" --hints ", abs(P.disc)), "")));
  \\ A long polynomial does not fit on a command line.
  my(path = externstr("mktemp /tmp/classbound.XXXXXXXX")[1], file = fileopen(path, "w"));
  filewrite(file, Vecrev(f));
  fileclose(file);
  my(lines = externstr(Str("\"${CLASSBOUND:-classbound}\" bound - --json", options, " < ", path, " 2>&1; rm -f ", path)));
  if (#lines != 1 || Vec(lines[1])[1] != "{", error(strjoin(lines, "\n")));
  lines[1];
}

classbound(P, method = "best", squares = 0) = eval(strsplit(strsplit(classbound_json(P, method, squares), "\"bound\":")[2], ",")[1]);

classbound_generators(P, method = "best", squares = 0) =
{
  my(f = classbound_polynomial(P), nf = if (classbound_is_nf(P), P, nfinit(f / content(f))), ideals = List());
  my(T = classbound(nf, method, squares));
  if (T > 10^11, error("classbound: the bound is above 10^11, so its ideals cannot be listed"));
  forprime (p = 2, T, foreach (idealprimedec(nf, p, logint(T, p)), ideal, listput(ideals, ideal)));
  vecsort(Vec(ideals), ideal -> ideal.p^ideal.f);
}

{
addhelp(classbound, Str("classbound(P, {method = \"best\"}, {squares = 0}): a bound T such that, under GRH, the prime ideals of norm at most T ",
  "generate the class group of P, a polynomial, a quadgen, a Mod(x, f), an nf or a bnf. With squares, they generate a subgroup that contains all squares."));
addhelp(classbound_generators, Str("classbound_generators(P, {method = \"best\"}, {squares = 0}): the prime ideals of norm at most ",
  "classbound(P), by increasing norm, in idealprimedec's form. For a polynomial P they belong to nfinit(P)."));
addhelp(classbound_json, "classbound_json(P, {method = \"best\"}, {squares = 0}): the whole result of classbound(P), as a string of JSON.");
}
