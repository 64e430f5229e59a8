\\ Every function on every dress of the fields in crossing.json, against bnfinit. check.gp gets the certificate of every question.

read("bindings/gp/classbound.gp");
read("bindings/gp/check.gp");
expect(holds, what) = if (!holds, error("failed: ", what));
table = cb_read_file("classbound/tests/data/crossing.json");

replaced(text, old, new) = strjoin(strsplit(text, old), new);
holds_text(text, part) = #strsplit(text, part) > 1;

cross_functions(f, plain) =
{
  my(bnf = classbound_bnf(f, 2), nf = bnf.nf, theirs = bnfinit(nf, 1), [R, torsion, U] = classbound_units(f));
  expect([bnf.cyc, classbound_classgroup(f)[2], classbound_narrow(f)[2]] == [plain.cyc, plain.cyc, bnfnarrow(plain)[2]], f);
  expect(abs(R / plain.reg - 1) < 1e-30 && torsion[1] == plain.tu[1] && classbound_certify(bnf), f);
  expect(classbound(f, "t2plus") == classbound(plain, "t2plus") && classbound_rank(f, 3, 1) == #[d | d <- plain.cyc, d % 3 == 0], f);
  expect(#classbound_generators(f) == #classbound_generators(plain), f);

  foreach ([-1, 1, 2, -9, 15], n,
    my(found = bnfisintnorm(bnf, n));
    expect(#found == #bnfisintnorm(theirs, n) && !#[a | a <- found, nfeltnorm(nf, a) != n], [f, n]));
  foreach (primes(6), p, foreach (idealprimedec(nf, p), P,
    expect(#classbound_sunits(nf, P) == 1 && (classbound_log(nf, P)[1] == 0) == (bnfisprincipal(theirs, P, 0) == 0), [f, p])));
  my(S = idealfactor(nf, 2310)[, 1]);
  expect(#classbound_sunits(nf, S) == #S && #classbound_sunits(nf, factor(2310)[, 1]) == #S && classbound_sunits(f) == [], f);
}

cross_certificates(field, text, root, first_place) =
{
  my(file = externstr("mktemp")[1]);
  foreach (mapget(table, "questions"), question,
    my(is_meant = refusal -> holds_text(question, mapget(refusal, "option")) && cb_is_among(field, mapget(refusal, "fields")));
    my(words = strsplit(replaced(replaced(question, "T", Str("(", root, ")")), "P", Str(first_place)), " "));
    if (#select(is_meant, mapget(table, "refusals")) || cb_is_among(words[1], ["compare", "generators", "log"]), next);
    words = concat([words[1], text], concat(words[^1], ["--certificate", file]));
    expect(!system(Str("\"$CLASSBOUND\" '", strjoin(words, "' '"), "' > /dev/null")), words);
    iferr(cb_check(file), failure, error(words, ": ", failure)));
  system(Str("rm ", file));
}

{
foreach (mapget(table, "fields"), field,
  my(plain = bnfinit(eval(field), 1));
  foreach (mapget(table, "dresses"), dress,
    my(root = mapget(dress, "root"), f = eval(mapget(dress, "factor")) * subst(plain.pol, x, eval(root)));
    cross_functions(f, plain);
    cross_certificates(field, Str(f), root, if (mapget(dress, "turns"), max(plain.r1, 1), 1))));
foreach (mapget(table, "towers"), tower, cross_certificates(mapget(tower, "field"), mapget(tower, "text"), "x", 1));
}
print("Every dress passes in GP.");
