\\ Tests of classbound.gp and check.gp, run from the workspace by `cargo xtask bindings`.

read("bindings/gp/classbound.gp");
read("bindings/gp/check.gp");

expect(holds, what) = if (!holds, error("failed: ", what));
fails_with(attempt, words) = iferr(attempt(); 0, failure, #strsplit(Str(failure), words) > 1);

expect(classbound(x^3 - nextprime(10^20), "t2plus") == 5381, "a polynomial");
expect(classbound(y^3 / 4 - nextprime(10^20) / 4, "bdf") == 8768, "another variable, and fractions");
expect(classbound(nfinit(x^2 + 1000003)) == classbound(x^2 + 1000003), "an nf");
expect(classbound(x^2 + 21, , 1) < classbound(x^2 + 21), "squares");
expect(classbound_generators(x^2 + 1) == [], "class number one");
expect(#classbound_generators(x^3 - x^2 - 2*x - 8, "minkowski") == 4, "a common index divisor");

bnf = bnfinit(x^3 - 182);
classes = Mat([bnfisprincipal(bnf, ideal, 0) | ideal <- classbound_generators(bnf)]);
expect(bnf.no == 27 && mathnfmodid(classes, bnf.cyc) == matid(#bnf.cyc), "the generators generate");

expect(classbound(quadgen(-20)) == 2 && classbound(Mod(y, y^2 + 5)) == 2, "a generator");
expect(#classbound_generators(quadgen(-20)) == 1, "the ideals of a generator");
expect(fails_with(() -> classbound(Mod(y^2, y^4 + 1)), "does not generate"), "an element of a subfield");
expect(fails_with(() -> classbound(quadgen(-23) * 0 + 1), "does not generate"), "a rational number as a t_QUAD");
expect(fails_with(() -> classbound(bnrinit(bnf, 7)), "not a bnr"), "a bnr");
expect(fails_with(() -> classbound(rnfinit(nfinit(y^2 + 5), x^2 + 1)), "not a bnr"), "an rnf");
expect(fails_with(() -> classbound(Mod(1, 7) * x^2 + 1), "over Q"), "a finite field");
expect(externstr("\"$CLASSBOUND\" script gp") == readstr("bindings/gp/classbound.gp"), "script gp");
expect(externstr("\"$CLASSBOUND\" script check-gp") == readstr("bindings/gp/check.gp"), "script check-gp");
expect(fails_with(() -> classbound(x^4 + 4), "reducible"), "a reducible polynomial");
expect(fails_with(() -> classbound(x^2 + y), "over Q"), "two variables");
expect(fails_with(() -> classbound(x^2 + 1, "best; true"), "must be a name"), "a method that is not a word");

\\ The list that the command prints is GP as it is.
pairs = extern("\"$CLASSBOUND\" generators 'x^3 - 182'");
expect(Set([idealadd(bnf, pair[1], pair[2]) | pair <- pairs]) == Set([idealhnf(bnf, P) | P <- classbound_generators(bnf)]), "pairs");

foreach ([x^3 - 182, y^2 + 10^9 + 5, 3*x^3 - 10007, x^2 + 1], f, my(bnf = bnfinit(classbound_nf(f)), [h, cyc, gen] = classbound_classgroup(f)); \
  my(classes = Mat([bnfisprincipal(bnf, ideal, 0) | ideal <- gen])); \
  expect([h, cyc] == [bnf.no, bnf.cyc] && (h == 1 || (mathnfmodid(classes, cyc) == matid(#cyc) && denominator(matdiagonal(cyc)^-1 * classes * matdiagonal(cyc)) == 1)), f));
expect(classbound(x^3 - 182, "least") == 5 && classbound_classgroup(x^2 + 10^9 + 5, 1)[2] == quadclassunit(-4 * (10^9 + 5)).cyc, "least");
expect(classbound_certify(bnf), "certify");
expect(classbound_rank(x^3 - 182, 3) == 3 && classbound_rank(bnf, 2) == 0 && fails_with(() -> classbound_rank(bnf, 4), "needs a prime"), "rank");
foreach ([y^2 - 79, x^3 - 100003, polcyclo(20), x^4 - 82, x^2 - 10^12 - 39], f, my(bnf = bnfinit(f, 1), [R, torsion, U] = classbound_units(f)); \
  expect(abs(R / bnf.reg - 1) < 1e-30 && torsion[1] == bnf.tu[1] && abs(matdet(Mat([bnfisunit(bnf, u)[1 .. #U] | u <- U]))) == 1, f); \
  expect(classbound_narrow(f) == bnfnarrow(bnf)[1 .. 2], f); \
  my(P = idealprimedec(bnf, 1009)[1], [e, gen, gamma] = classbound_log(bnf, P, 1)); \
  my(class = sum(j = 1, #e, e[j] * sum(k = 1, #gen[j]~, gen[j][k, 2] * bnfisprincipal(bnf, gen[j][k, 1], 0)), -bnfisprincipal(bnf, P, 0))); \
  expect(!#[j | j <- [1 .. #e], class[j] % bnf.cyc[j]] && nfeltval(bnf, gamma, P) == 1 && classbound_log(bnf, List([P, 1]))[1][1] == e, f));
expect(bnfisunit(bnfinit(x^2 - 991), classbound_units(x^2 - 991)[3][1])[1]^2 == 1, "a long unit in bnfisunit");
at_precision(figures) = localprec(figures); abs(classbound_units(x^2 - 79)[1] - log(80 + 9 * sqrt(79))) < 10^(2 - figures);
expect(at_precision(200) && at_precision(19), "localprec");
many = concat([idealprimedec(bnf, p) | p <- primes(3300)]);
expect(#many > 6000 && [entry[1] == 0 | entry <- classbound_log(bnf, List(many))] == [bnfisprincipal(bnf, P, 0) == 0 | P <- many], "6000 ideals");
foreach ([[y^3 - 182, [2, 3, 11]], [x^2 + 3299, [3, 5, 101]], [polcyclo(23), [47]], [x^2 - 79, [nextprime(10^30)]]], pair, \
  my(bnf = bnfinit(pair[1], 1), S = concat([idealprimedec(bnf, p) | p <- pair[2]]), theirs = bnfunits(bnf, S), ours = classbound_sunits(bnf, S)); \
  expect(abs(matdet(Mat([bnfisunit(bnf, u, theirs)[1 .. #S] | u <- ours]))) == 1 && #classbound_sunits(pair[1], pair[2]) == #S, pair));
expect(#classbound_sunits(bnf, idealprimedec(bnf, 5)[1]) == 1 && classbound_sunits(bnf, []) == [], "one ideal for S, and none");
expect(fails_with(() -> classbound_sunits(x^3 - 2, factor(30)[, 1]), "S~") && #classbound_sunits(x^2 + 1, factor(30)[, 1]) == 4, "a column of primes");
expect(#classbound_sunits(x^2 + 1, [3, [1, 1]~, 7, 11, 1]) == 4, "five ideals");
foreach ([5, 12, 45, 229 * 64, -23], D, my(theirs = quadclassunit(D, 0, [0.3]), ours = classbound_quadclassunit(D, 0, [0.3])); \
  expect(#ours == #theirs && ours.cyc == theirs.cyc && (#ours == 4 || ours.normfu == theirs.normfu), D));
threads = default(nbthreads); default(nbthreads, 1);
expect(#strsplit(classbound_command(""), "--threads 1 ") == 2 && classbound(x^2 + 5) == 2, "nbthreads");
default(nbthreads, threads);
expect(extern("\"$CLASSBOUND\" units 'x^2 - 10^12 - 39' --format gp | tr -d '\\n'; echo '[2][1]'") == 2, "joined lines");
\\ Whether the forms have these orders, and generate that many classes. A real form is in the class of its negative too.
classes_of(form) = if (form.disc < 0, [qfbred(form)], my(cycle = List([qfbred(form)])); \
  until (cycle[#cycle] == cycle[1], listput(cycle, qfbred(cycle[#cycle], 1))); Set([[abs(Vec(f)[1]), Vec(f)[2]] | f <- cycle]));
are_independent(D, cyc, gen) = my(seen = List()); \
  forvec (e = [[0, d - 1] | d <- cyc], listput(seen, classes_of(fold(qfbcomp, concat([qfbprimeform(D, 1)], [qfbpow(gen[j], e[j]) | j <- [1 .. #e]]))))); \
  #Set(seen) == vecprod(cyc) && !#[j | j <- [1 .. #cyc], classes_of(qfbpow(gen[j], cyc[j])) != classes_of(qfbprimeform(D, 1))];
foreach ([-3, -4, -12, -27, -3299, -3299 * 36, -4 * 7^4, -23 * 2^10, 5, 45, 5 * 11^2 * 19^2, 316 * 9, 8 * 41^2, 229 * 64], D, \
  my(theirs = quadclassunit(D), [h, cyc, gen, R] = classbound_quadclassunit(D)); \
  expect([h, cyc] == theirs[1 .. 2] && abs(R / theirs[4] - 1) < 1e-15 && are_independent(D, cyc, gen), D));
expect(fails_with(() -> classbound_quadclassunit(7), "modulo 4") && fails_with(() -> classbound_quadclassunit(16), "no square"), "no discriminant");
foreach ([polcyclo(39, y), polcompositum(x^2 + 23, x^2 - 229)[1], nfinit(x^4 + 1)], P, my(bnf = bnfinit(P), [h, cyc, R] = classbound_subfields(P)); \
  expect([h, cyc] == [bnf.no, bnf.cyc] && abs(R / bnf.reg - 1) < 1e-17, P));
expect(classbound_subfields([x^2 + 3, y^2 + 7, x^2 + 11, x^2 + 19, x^2 + 23], 1)[2] == [3360, 48, 48, 24, 4, 4, 4, 2], "a compositum");
expect(classbound_splitting(y^4 + 7*y + 11)[2] == [10, 5, 5] && classbound_subfields(nfsplitting(x^3 - 182), 1)[1] == 243, "a Galois field");
expect(fails_with(() -> classbound_subfields(x^3 - 2), "not Galois") && fails_with(() -> classbound_subfields(polcyclo(7)), "cyclic"), "no subfields");
exported = strsplit(strsplit(strjoin(readstr("bindings/gp/classbound.gp")), "{export(")[2], ")")[1];
foreach (readstr("bindings/gp/classbound.gp"), line, my(name = strsplit(line, "(")[1]); \
  expect(strsplit(name, "classbound")[1] != "" || !#name || #strsplit(Str(exported, ","), Str(name, ",")) > 1, Str(name, " is exported")));
false = bnf; false[8][1][2] = [9, 3];
expect(fails_with(() -> classbound_certify(false), "and not [9, 3]"), "a false group");
false = bnf; false[8][1][1] = 9;
expect(fails_with(() -> classbound_certify(false), "and not 9"), "a false class number");
false = bnfinit(x^2 - 79); false[8][2] *= 2;
expect(fails_with(() -> classbound_certify(false), "the regulator is 5.07513"), "a false regulator");
expect(classbound_bnfinit(x^3 - 182).cyc == [3, 3, 3] && classbound_certify(classbound_bnfinit(x^2 - 79)), "a bnf");
expect(classbound(x^2 + 5 * 4^100000) == 2, "a polynomial that needs a file");
expect(fails_with(() -> classbound_certify(bnf.nf), "needs a bnf"), "an nf to certify");

foreach (externstr("ls classbound/tests/data/forged/*.json"), file, \
  expect(fails_with(() -> check_certificate(file), "not saturated") || fails_with(() -> check_certificate(file), "does not descend"), file));
foreach (externstr("ls classbound/tests/data/forged-*/*.json"), file, expect(fails_with(() -> check_certificate(file), "refused"), file));
foreach (externstr("ls classbound/tests/data/version-*/*.json"), file, expect(cb_check(file)[1] > 0, file));
foreach (externstr("ls classbound/tests/data/unchecked/*.json"), file, expect(fails_with(() -> check_certificate(file), "refused"), file));
expect(cb_check("classbound/tests/data/annotated.json")[1 .. 4] == [5, ["polynomial", "discriminant", "bound", "start", "base", "class_group"], ["note", "run"], 0], "other keys");
expect([cb_check(Str("classbound/tests/data/version-3/", name, ".json"))[4] | name <- ["units", "units-unconditional"]] == [1, 0], "GRH");
foreach (["30-27", "x--", "1 2", "x)+(1", "x(1)", "x/*2*/", "2^x", "1e5", ""], text, \
  expect(fails_with(() -> if (text == "30-27", cb_as_integer(text, "it", 0, oo), cb_as_polynomial(text, "it")), "refused"), text));
print("The GP interface passes.");
