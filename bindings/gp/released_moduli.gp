\\ A program written against the fourth release. It is frozen: mend classbound.gp, never this file.

read("bindings/gp/classbound.gp");
read("bindings/gp/check.gp");
expect(holds, what) = if (!holds, error("failed: ", what));

bnf = classbound_bnf(x^3 - 182, 1, []);
expect(bnf.cyc == [3, 3, 3] && classbound_bnf([x^2 + 23, [23]]).no == 3, "classbound_bnf");
[h, cyc, gen, R] = classbound_quadclassunit(-3299 * 36, 1);
expect([h, cyc, #gen, R] == [162, [18, 9], 2, 1] && type(gen[1]) == "t_QFB", "classbound_quadclassunit");

P = idealprimedec(bnf, 5)[1];
expect(#classbound_sunits(bnf, [P, 2], 1) == 2 && #classbound_sunits(bnf, List([P])) == 1, "classbound_sunits");
expect(#classbound_sunits(bnf, P) == 1 && #classbound_sunits(bnf, idealhnf(bnf, P)) == 1, "one ideal for S");
expect(#classbound_sunits(bnf, P.gen[2]) == #idealfactor(bnf, P.gen[2])~, "one element for S, on the basis");
[h, cyc, R] = classbound_subfields(polcyclo(39), 0);
expect([h, cyc] == [2, [2]] && R > 0 && classbound_subfields([x^2 + 5, x^2 + 1], 1)[1] == 1, "classbound_subfields");
foreach (["modulus-group", "order-units", "s-units", "subfields"], name, \
  expect(check_certificate(Str("classbound/tests/data/version-4/", name, ".json")) > 0, name));
print("The GP program of the fourth release passes.");
