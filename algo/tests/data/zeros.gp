\\ Writes zeros.txt: gp -q zeros.gp > zeros.txt. A line is a character of a class group:
\\ degree, real places and |discriminant| ; the norm and the angle of each prime ideal ; the zeros of its L-function.
default(realprecision, 19); default(parisizemax, 10^9);
support = 200; height = 80;
character(P) =
{
  my(bnf = bnfinit(P, 1), chi = vector(#bnf.cyc, k, k == 1), ideals = List());
  my(L = lfuncreate([bnrinit(bnf, 1), chi]));
  forprime(p = 2, support,
    foreach(idealprimedec(bnf, p), I,
      if (p^I.f <= support, listput(ideals, [p^I.f, bnfisprincipal(bnf, I, 0)[1] / bnf.cyc[1]]))));
  print(poldegree(P), " ", bnf.r1, " ", abs(bnf.disc), ";",
    strjoin([strprintf("%d %.12f", I[1], 2 * Pi * I[2]) | I <- vecsort(Vec(ideals))], " "), ";",
    strjoin([strprintf("%.8f", t) | t <- lfunzeros(L, [-height, height], 32)], " "));
}
foreach([x^2 + 23, x^2 + 5, x^2 - 229, x^2 + 47, x^3 - 7], P, character(P));
quit
