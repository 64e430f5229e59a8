\\ Number fields, in the layout of an LMFDB download.

columns = ["label", "coeffs"];
data = {[
["A", [5, 0, 1]],
["B", [-8, -2, -1, 1]],
["C", [1000003, 0, 1]]
]};

make_data() = [Polrev(row[2]) | row <- data];
