\\ Writes zeros.txt: gp -q zeros.gp > zeros.txt. A line is a primitive character of a ray class group, whose conductor is an integer:
\\ polynomial ; that integer and the number of real places ; p, the norm and the angle of each unramified prime ideal ; the zeros.
default(realprecision, 19); default(parisizemax, 10^9);
support = 200; height = 80;
character(P, m, places) =
{
  my(bnf = bnfinit(P, 1), conductor = [idealhnf(bnf, m), vector(bnf.r1, k, k <= places)], bnr = bnrinit(bnf, conductor), ideals = List(), chi);
  forvec (e = [[0, d - 1] | d <- bnr.cyc], if (bnrconductor(bnr, e) == conductor, chi = e; break));
  forprime (p = 2, support,
    foreach (idealprimedec(bnf, p), I,
      if (p^I.f <= support && m % p, listput(ideals, [p^I.f, p, chareval(bnr, chi, I)]))));
  print(P, ";", m, " ", places, ";",
    strjoin([strprintf("%d %d %.12f", I[2], I[1], 2 * Pi * I[3]) | I <- vecsort(Vec(ideals))], " "), ";",
    strjoin([strprintf("%.8f", t) | t <- lfunzeros(lfuncreate([bnr, chi]), [-height, height], 32)], " "));
}
character(x, 11, 1); character(x, 13, 0); character(x, 3, 1); character(x^2 - 2, 7, 2); character(x^2 - 2, 11, 0); character(x^2 + 1, 5, 0);
quit
