\\ Whether what a certificate claims is true, by bnfinit. The claims are [key, value, ...], with strings for numbers.

has(claims, key) = #[i | i <- [1 .. #claims], i % 2 && claims[i] == key];
text(claims, key) = claims[[i | i <- [1 .. #claims], i % 2 && claims[i] == key][1] + 1];
claim(claims, key) = my(x = 'x); eval(text(claims, key));

\\ Sums such as "30-27" are no integers.
integer(claims, key) = my(value = claim(claims, key)); if (Str(value) != text(claims, key), error(key, " is misread")); value;

\\ [bnf, the leading coefficient], for a polynomial of a certificate.
known_fields = Map();
field_of(f) =
{
  f *= sign(pollead(f));
  my(lead = pollead(f));
  if (!mapisdefined(known_fields, f), mapput(~known_fields, f, bnfinit(subst(f, x, x / lead) * lead^(poldegree(f) - 1), 1)));
  [mapget(known_fields, f), lead];
}

product_of(bnf, lead, powers) =
  matrix(#powers, 2, i, j, if (j == 1, nfalgtobasis(bnf, subst(claim(powers[i], "a"), x, x / lead) % bnf.pol), integer(powers[i], "exponent")));

is_regulator(stated, R) =
{
  my(parts = strsplit(stated, "e"), figures = strsplit(parts[1], "."));
  abs(eval(stated) - R) < 10^(if (#parts > 1, eval(parts[2])) - if (#figures > 1, #figures[2]));
}

false_units(claims, bnf, lead) =
{
  my(w = bnf.tu[1], r = bnf.r1 + bnf.r2 - 1, root = bnfisunit(bnf, subst(claim(claims, "root_of_unity"), x, x / lead)));
  if (integer(claims, "roots_of_unity") != w || root[1 .. r] || gcd(lift(root[r + 1]), w) != 1, return("roots of unity"));
  if (!is_regulator(text(claims, "regulator"), bnf.reg), return("regulator"));
  my(logs = [bnfisunit(bnf, product_of(bnf, lead, unit))[1 .. r] | unit <- text(claims, "units")]);
  if (#logs != r || (r && abs(matdet(Mat(logs))) != 1), "units", "");
}

elements_of(bnf, lead, claims) = [nfalgtobasis(bnf, subst(a, x, x / lead) % bnf.pol) | a <- claim(claims, "generators")];

false_s_units(claims, bnf, lead) =
{
  my(factored = [idealfactor(bnf, idealadd(bnf, integer(I, "p"), subst(claim(I, "a"), x, x / lead))) | I <- text(claims, "s_ideals")]);
  my(S = [F[1, 1] | F <- factored, F[, 2] == [1]~], units = [product_of(bnf, lead, unit) | unit <- text(claims, "s_units")]);
  if (#S != #factored || #units != #S, return("S"));
  my(classes = matconcat([matdiagonal(bnf.cyc), Mat([bnfisprincipal(bnf, P, 0) | P <- S])]), theirs = bnfunits(bnf, S));
  if (claim(claims, "s_class_group") != matsnf(mathnf(classes), 4), return("S-class group"));
  if (claim(claims, "valuations") != [[nfeltval(bnf, unit, P) | P <- S] | unit <- units], return("valuations"));
  if (abs(matdet(Mat([bnfisunit(bnf, unit, theirs)[1 .. #S] | unit <- units]))) != 1, "S-units", "");
}

\\ For an order or a modulus.
false_ray(claims, bnf, lead) =
{
  my(m = 1, places = [], basis = [;], avoided = if (has(claims, "coprime_to"), integer(claims, "coprime_to"), 1));
  if (has(claims, "modulus"),
    m = fold((I, J) -> idealadd(bnf, I, J), elements_of(bnf, lead, text(claims, "modulus")));
    places = claim(text(claims, "modulus"), "real_places");
    if (idealnorm(bnf, m) != integer(text(claims, "modulus"), "norm"), return("norm")));
  if (has(claims, "order"),
    basis = ring_of(bnf, elements_of(bnf, lead, text(claims, "order")));
    m = denominator(basis^-1);
    if (bnf.disc * matdet(basis)^2 != integer(text(claims, "order"), "discriminant"), return("discriminant of the order")));

  my(bnr = bnrinit(bnf, [m, arch_of(bnf, places)]), H = relations_of(bnr, basis), T = integer(claims, "bound"));
  my(least = least_ray_bound(bnr, H, if (text(claims, "subgroup") == "squares", 2, 1), avoided));
  if (T < least || (has(claims, "class_group") && (T != least || claim(claims, "class_group") != matsnf(H, 4))), return("bound or group"));
  if (!has(claims, "regulator"), return(""));

  \\ The order in these files is real and quadratic.
  my(R = quadregulator(bnf.disc * matdet(basis)^2));
  if (is_regulator(text(claims, "regulator"), R) && integer(claims, "unit_index") == round(R / bnf.reg) && integer(claims, "roots_of_unity") == 2, "", "units");
}

false_by_subfields(claims) =
{
  my(parts = if (has(claims, "members"), [claims], text(claims, "compositum")));
  my(bnf = field_of(fold((f, g) -> polcompositum(f, g)[1], [claim(part, "polynomial") | part <- parts]))[1]);
  if ([integer(claims, "discriminant"), claim(claims, "class_group"), integer(claims, "roots_of_unity")] != [bnf.disc, bnf.cyc, bnf.tu[1]], return("group"));
  if (is_regulator(text(claims, "regulator"), bnf.reg), "", "regulator");
}

\\ The name of a false claim, or "".
false_claim(claims) =
{
  if (has(claims, "subfields") || has(claims, "members"), return(false_by_subfields(claims)));
  my([bnf, lead] = field_of(claim(claims, "polynomial")), multiple = integer(claims, "discriminant") / bnf.disc);
  if (multiple < 1 || denominator(multiple) > 1, return("discriminant"));
  if (has(claims, "order") || has(claims, "modulus") || has(claims, "coprime_to"), return(false_ray(claims, bnf, lead)));
  if (has(claims, "s_ideals") && false_s_units(claims, bnf, lead) != "", return(false_s_units(claims, bnf, lead)));
  my(least = least_bound(bnf, if (text(claims, "subgroup") == "squares", 2, 1)), T = integer(claims, "bound"));
  if (T < least, return("bound"));

  foreach (["start", "base"], key, if (has(claims, key) && integer(claims, key) < least_bound(bnf, 1), return(key)));
  if (has(claims, "class_group") && (claim(claims, "class_group") != bnf.cyc || T != least), return("class group"));
  if (has(claims, "narrow_class_group") && claim(claims, "narrow_class_group") != bnfnarrow(bnf)[2], return("narrow group"));
  if (has(claims, "prime") || has(claims, "rank"),
    my(l = integer(claims, "prime"));
    if (!isprime(l) || integer(claims, "rank") != #[order | order <- bnf.cyc, order % l == 0], return("rank")));
  if (has(claims, "regulator") || has(claims, "units") || has(claims, "roots_of_unity"), false_units(claims, bnf, lead), "");
}

\\ `needs_grh` is what classbound says of the file: 1, 0, or -1 if it refuses.
judge(file, needs_grh, claims) =
{
  my(gp_needs_grh = iferr(cb_check(file)[4], failure, -1));
  if (needs_grh < 0 && gp_needs_grh < 0, return("refused"));
  if (needs_grh + gp_needs_grh == 1, return("the checkers differ on GRH"));
  my(fault = iferr(false_claim(claims), failure, strjoin(strsplit(Str(failure), "\n"))));
  if (fault == "", "true", Str("FALSE ", fault, ", accepted by ", if (needs_grh < 0, "check.gp", "verify")));
}
