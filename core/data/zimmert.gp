\\ Writes the table of Zimmert's constants: gp -q core/data/zimmert.gp > core/data/zimmert.in
\\ Each is rounded down, by at least one unit of 10^-8, which is far more than the error of the sums.

default(realprecision, 38);

A(s, g) =
{
  my(k = 2 / (1 + 2 * g), C = 2 + 4 * g);
  my(term = l -> k * psi((2 * l + s + 3 * g) / C) - k * psi((2 * l + s - 1 + g) / C) - 1 / (2 * l + s - 2 - g) - 1 / (2 * l + s - 1 + g));
  \\ sumnum would take the terms at a huge l, where they cancel to nothing.
  limitnum(N -> sum(l = 1, N + 20, term(l))) - (psi((1 + s + g) / 2) + psi((s - g) / 2)) / 2;
}

B(g) = my(C = 2 + 4 * g); 2 / (1 + 2 * g) * (psi((1 + g) / C) - psi((1 + 3 * g) / C) + psi((2 + 5 * g) / C) - psi((2 + 3 * g) / C)) - 4 / g;

below(value) = floor(10^8 * value) - 1;

\\ Neighbours differ by 3%. No value is whole, where the poles of two terms would have to cancel.
print("[");
for (j = 0, 170, my(g = round(200 * 1.06^(j / 2)) / 10^4); printf("    [%d, %d, %d], // gamma = %.4f\n", below(A(0, g)), below(A(1, g)), below(B(g)), g));
print("]");
quit
