\\ A program written against the second release. It is frozen: mend classbound.gp, never this file.

read("bindings/gp/classbound.gp");
expect(holds, what) = if (!holds, error("failed: ", what));

expect(classbound(x^3 - nextprime(10^20), "t2plus", 0) == 5381, "classbound");
expect(#strsplit(classbound_json(x^2 + 21, "t2plus", 1), "\"subgroup\":\"squares\"") == 2, "classbound_json");
nf = nfinit(x^3 - x^2 - 2*x - 8);
expect([P.p | P <- classbound_generators(nf, "minkowski", 0)] == [2, 2, 2, 5], "classbound_generators");

bnf = bnfinit(x^2 + 3299);
[h, cyc, gen] = classbound_classgroup(bnf, 1);
classes = Mat([bnfisprincipal(bnf, ideal, 0) | ideal <- gen]);
expect([h, cyc] == [27, [9, 3]] && mathnfmodid(classes, cyc) == matid(2), "classbound_classgroup");
expect(classbound_certify(bnf) == 1, "classbound_certify");
print("The released GP program passes.");
