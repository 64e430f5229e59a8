\\ What the comparisons of abelian and of other Galois fields share.

read("bindings/gp/classbound.gp");
read("bindings/gp/check.gp");

expect(holds, what) = if (!holds, error("failed: ", what));

\\ Both checkers must accept its certificate.
check_certificate_of(text) =
{
  my(file = externstr("mktemp")[1]);
  system(Str("\"$CLASSBOUND\" classgroup --subfields '", text, "' --certificate ", file, " >/dev/null"));
  my(verified = externstr(Str("\"$CLASSBOUND\" verify ", file, " >/dev/null && echo yes")), h = iferr(cb_check(file)[1], failure, failure));
  system(Str("rm ", file));
  expect(verified == ["yes"] && type(h) == "t_INT", ["certificate", text, h]);
}

\\ Compares [h, cyc, R] with bnfinit up to degree 16, and with the direct search beyond. Then with the subfields of the bare polynomial.
check_against_direct(ours, P, what) =
{
  my(theirs);
  if (poldegree(P) <= 16,
    my(bnf = bnfinit(P)); theirs = [bnf.no, bnf.cyc, bnf.reg],
    my(direct = classbound_answer("units", P)); theirs = [classbound_value(direct, key) | key <- ["class_number", "class_group", "regulator"]]);
  expect(ours[1 .. 2] == theirs[1 .. 2], ["A WRONG GROUP", what]);
  expect(abs(ours[3] / theirs[3] - 1) < 1e-15, ["A WRONG REGULATOR", what]);
  expect(classbound_subfields(if (poldegree(P) <= 12, disguised(P), P)) == ours, ["the bare polynomial", what]);
}
