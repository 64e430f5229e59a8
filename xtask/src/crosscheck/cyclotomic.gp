\\ Real cyclotomic fields with 65 to 98 real places, where bnfinit is of no use. Any fault raises an error.
\\ For a prime conductor the cyclotomic units have the index h in all units. So they give h R, and for h = 1 every ray class group.

read("bindings/gp/classbound.gp");

expect(holds, what) = if (!holds, error("failed: ", what));

\\ [p, h], from J. C. Miller, "Real cyclotomic fields of prime conductor and their class numbers".
class_numbers = [[131, 1], [137, 1], [139, 1], [163, 4], [197, 1]];

\\ sin((2k + 1) t) / sin(t) for k = 1, ..., n - 1, where x = 2 cos(2t).
cyclotomic_units(n) = my(unit = 1); vector(n - 1, k, unit += 2 * polchebyshev(k, 1, x / 2));

check_regulator(nf, units, h) =
{
  my(answer = classbound_answer("units", nf.pol), r = #units);
  localprec(200);
  my(roots = polrootsreal(nf.pol), logs = matrix(r, r, i, j, log(abs(subst(units[j], x, roots[i])))));
  expect(classbound_value(answer, "class_number") == h, "A WRONG CLASS NUMBER");
  expect(abs(h * classbound_value(answer, "regulator") / abs(matdet(logs)) - 1) < 1e-15, "A WRONG REGULATOR");
}

\\ The residues and the signs, modulo those of the units.
ray_class_group(nf, units, ideal, places) =
{
  my(star = idealstar(nf, [ideal, vector(nf.r1, place, !!setsearch(places, place))]));
  my(logs = Mat([ideallog(nf, unit, star) | unit <- concat(units, -1)]));
  matsnf(mathnfmodid(logs, star.cyc), 4);
}

check_ray_class_group(nf, units, ideal, places) =
{
  my(text = classbound_ideal_text(nf, ideal), keys = Str(classbound_key("modulus", text), classbound_key("real_places", places)));
  my(ours = classbound_value(classbound_answer("classgroup", nf.pol, keys), "class_group"));
  expect(ours == ray_class_group(nf, units, ideal, places), ["A WRONG RAY CLASS GROUP", text, places]);
}

check_conductor(p, h) =
{
  my(n = (p - 1) / 2, nf = nfinit([polsubcyclo(p, n), [p]]), units = cyclotomic_units(n));
  check_regulator(nf, units, h);
  if (h > 1, return);

  expect(classbound_narrow(nf.pol)[2] == ray_class_group(nf, units, 1, [1 .. n]), "A WRONG NARROW GROUP");
  my(q = randomprime(10^4, Mod(1, p)), ideals = idealprimedec(nf, q), some_places = [place | place <- [1 .. n], place > 64 || random(8)]);
  check_ray_class_group(nf, units, idealmul(nf, pick(ideals), pick(ideals)), [1 .. n]);
  check_ray_class_group(nf, units, idealmul(nf, pick(ideals), q), some_places);
}

\\ Each case has a seed of its own, so that a fault can be repeated.
check_cases(first, last) =
{
  for (k = first, last,
    setrand(k);
    my([p, h] = class_numbers[1 + k % #class_numbers]);
    iferr(check_conductor(p, h), failure, error("case ", k, ", conductor ", p, ": ", failure)));
  last - first + 1;
}
