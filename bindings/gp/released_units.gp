\\ A program written against the third release. It is frozen: mend classbound.gp, never this file.

read("bindings/gp/classbound.gp");
read("bindings/gp/check.gp");
expect(holds, what) = if (!holds, error("failed: ", what));

[R, torsion, U] = classbound_units(y^2 - 79, 1);
expect(abs(R - log(80 + 9 * sqrt(79))) < 1e-30 && torsion[1] == 2, "the regulator");
expect(nfbasistoalg(nfinit(y^2 - 79), nffactorback(nfinit(y^2 - 79), U[1])) == Mod(9 * y + 80, y^2 - 79), "the unit");
expect(classbound_narrow(x^2 - 79, 0) == [6, [6]] && classbound_rank(x^2 + 3299, 3) == 2, "narrow groups and ranks");
expect(classbound(x^3 - 2, "optimised", 0, 1) < 100, "a bound without GRH");

bnf = classbound_bnfinit(x^3 - 182, 1);
P = idealprimedec(bnf, 5)[1];
[e, gen, generator] = classbound_log(bnf, P, 1, 0);
expect(bnf.cyc == [3, 3, 3] && #e == 3 && #gen == 3 && type(generator) == "t_MAT", "classbound_log");
expect(#classbound_log(bnf, List([P, 2])) == 2, "a list of ideals");
expect(ellrank(classbound_ellrankinit(ellinit([0, 0, 1, -7, 6])))[1] == 3, "classbound_ellrankinit");
expect(check_certificate("classbound/tests/data/version-3/units.json") > 0, "check_certificate");
print("The GP program of the third release passes.");
