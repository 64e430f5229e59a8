R.<x> = QQ[]
fields = [
    x^2 + 5,  # the first, of three
    x**3 - x**2 - 2*x - 8,
    x^2 + 1000003,
]
