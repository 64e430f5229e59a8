/* Number fields,
   in the layout of an LMFDB download. */

columns := ["coeffs", "label", "galois_label"];
data := [
[* [5, 0, 1], "A", "2T1" *],
[* [-8, -2, -1, 1], "B", "3T2" *],
[* [1000003, 0, 1], "C", "2T1" *]
];

function make_data()
    return [Polynomial(row[1]) : row in data];
end function;
