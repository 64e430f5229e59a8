# Number fields, in the layout of an LMFDB download.
# Each entry in the following data list has the form:
#    [Label, Discriminant, Polynomial, Class group]

columns = ["label", "disc", "coeffs", "class_group"]
data = [
["A", -20, [5, 0, 1], [2]],
["B", -503, [-8, -2, -1, 1], []],
["C", -1000003, [1000003, 0, 1], [105]]
]

def create_record(row):
    return {column: value for column, value in zip(columns, row)}
