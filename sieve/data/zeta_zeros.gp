\\ Writes the heights of the zeros of zeta below 1500, in millionths, rounded to the nearest.
\\ Run: gp -q zeta_zeros.gp < /dev/null > zeta_zeros.txt
default(parisizemax, 10^9);
heights = lfunzeros(1, 1500, 32);
print("[");
foreach(heights, height, print(round(height * 10^6), ","));
print("]");
