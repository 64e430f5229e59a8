\\ classbound inside gp. It runs the `classbound` command: the one on the PATH, or that in $CLASSBOUND.

\\ Runs the command on a polynomial or an nf, and gives its line of JSON.
classbound_json(P, method = "best", squares = 0) =
{
  my(is_polynomial = type(P) == "t_POL", f = if (is_polynomial, P, P.pol));
  if (!is_polynomial && type(P.disc) != "t_INT" || #[c | c <- Vec(f), type(c) != "t_INT" && type(c) != "t_FRAC"],
    error("classbound: the field must be given by a polynomial over Q"));
  \\ Only numbers and a word of letters and digits reach the shell.
  if (type(method) != "t_STR" || !#method || #setminus(Set(Vec(method)), Set(Vec("abcdefghijklmnopqrstuvwxyz0123456789"))),
    error("classbound: the method must be a name such as \"t2plus\""));
  my(options = Str(" --method ", method, if (squares, " --squares", ""), if (is_polynomial, "", Str(" --hints ", abs(P.disc)))));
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
  my(nf = if (type(P) == "t_POL", nfinit(P * denominator(content(P))), P), ideals = List());
  my(T = classbound(nf, method, squares));
  if (T > 10^11, error("classbound: the bound is above 10^11, so its ideals cannot be listed"));
  forprime (p = 2, T, foreach (idealprimedec(nf, p, logint(T, p)), ideal, listput(ideals, ideal)));
  vecsort(Vec(ideals), ideal -> ideal.p^ideal.f);
}

{
addhelp(classbound, Str("classbound(P, {method = \"best\"}, {squares = 0}): a bound T such that, under GRH, the prime ideals of norm at most T ",
  "generate the class group of P, a polynomial, an nf or a bnf. With squares, they generate a subgroup that contains all squares."));
addhelp(classbound_generators, Str("classbound_generators(P, {method = \"best\"}, {squares = 0}): the prime ideals of norm at most ",
  "classbound(P), by increasing norm, in idealprimedec's form. For a polynomial P they belong to nfinit(P)."));
addhelp(classbound_json, "classbound_json(P, {method = \"best\"}, {squares = 0}): the whole result of classbound(P), as a string of JSON.");
}
