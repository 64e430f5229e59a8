//! Every way to write a field, and every refusal.

use classbound_arith::ErrorKind;
use classbound_text::{parse, parse_integer};

#[test]
fn every_form_gives_the_polynomial_that_gp_prints() {
    let forms: &[(&str, &[&str])] = &[
        (
            "x^3 - 2",
            &[
                "y^3 - 2",
                "$.1^3 - 2",
                "x³ − 2",
                "-x^3+2",
                "%4 = x^3 - 2",
                "Mod(x, x^3 - 2)",
                "f := x^3-2;",
                "x^3 = 2",
                "K.<a> = NumberField(x^3 - 2)",
                "K<a> := NumberField(x^3 - 2);",
                "K, a = number_field(x^3 - 2, \"a\")",
                "Number Field in a with defining polynomial x^3 - 2",
                "Poly(x**3 - 2, x, domain='ZZ')",
                "Number Field with defining polynomial x^3 - 2 over the Rational Field",
                "x^3 -\n 2",
                "x^3 \\\r\n - 2",
                "(x^3\n - 2)",
                "\u{feff}# a comment\nx^3 - 2 # another\n",
                "\\alpha^3 - 2",
                "x^3\u{a0}-\u{a0}2",
                "6*x^3 - 12",
            ],
        ),
        (
            "x^2 + 5",
            &[
                "X^2+5",
                "_a^2 + 5",
                "t^2 + 5 = 0",
                "$x^{2} + 5$",
                "[5, 0, 1]",
                "Pol([1,0,5])",
                "Polrev([5,0,1])",
                "quadpoly(-20)",
                "QuadraticField(-5)",
                "x^2 + nextprime(5)",
                "x^2 + next_prime(3)",
                "[5, 0, 1, 0]",
            ],
        ),
        (
            "3*x^3 - 2*x + 15",
            &["x**3 - 2*x/3 + 5", "x^3 - 2//3*x + 5", "\\( x^{3} - \\frac{2}{3} x + 5 \\)", "x^3 - 2/3x + 5"],
        ),
        ("x^3 + 7*x - 2", &["-2 + 7 x + x^3"]),
        ("2*x^3 - 3*x + 7", &["2x^3-3x+7"]),
        ("x^3 + 12", &["1/4*x^3 + 3", "2^-2*x^3 + 3"]),
        ("x^2 + 1000000000000000000000000000057", &["x^2 + 10^30 + 57", "x^2 + nextprime(10^30)"]),
        ("x^4 - 4*x^2 + 1", &["(x^2-2)^2 - 3", "realcyclo(24)"]),
        ("x^2 - 479001600", &["x^2 - 12!"]),
        ("x^2 - 512", &["x^2 - 2^3^2"]),
        ("x^2 - 4", &["x^2 + -2^2"]),
        ("x^4 - x^2 + 1", &["polcyclo(12)", "CyclotomicField(12)"]),
        ("x^3 + x^2 - 2*x - 1", &["realcyclo(7)"]),
        ("x^2 - x + 6", &["quadpoly(-23)"]),
    ];
    for (expected, texts) in forms {
        for text in *texts {
            assert_eq!(
                parse(text).map(|parsed| parsed.polynomial.to_string()).as_deref(),
                Ok(*expected),
                "{text}"
            );
        }
    }
    assert_eq!(parse_integer("-(2^7 - 1)").unwrap().to_string(), "-127");
}

#[test]
fn a_refusal_names_the_cause_and_the_place() {
    use ErrorKind::{Limit, NotAField, Syntax};
    let (deep, long) = (format!("{}x{}", "(".repeat(201), ")".repeat(201)), " ".repeat((16 << 20) + 1));
    for (text, kind, words) in [
        ("", Syntax, "no polynomial"),
        ("-23", NotAField, "quadpoly"),
        ("x - x + 1", NotAField, "constant"),
        ("x^2 + y", NotAField, "two variables, x and y"),
        ("x^2 + 1.5", Syntax, "decimal"),
        ("x^2 + 1.2E+30", Syntax, "column 7"),
        ("x^2 + 1e30", Syntax, "rounded"),
        ("x^9 + ... + 1", Syntax, "shortened"),
        ("x^{9} + \\cdots + 1", Syntax, "shortened"),
        ("Number Field in b with defining polynomial x^2 - a over its base field", NotAField, "relative"),
        ("x^2 + Mod(y, y^2 + 1)", NotAField, "relative"),
        ("3.1.23.1", NotAField, "LMFDB label"),
        ("x^2 + 1\nx^3 - 2", Syntax, "line 2"),
        ("x^2 + 1 000", Syntax, "column 9"),
        ("x3 - 2", Syntax, "x^3"),
        ("x^2 + 1/x", Syntax, "dividing"),
        ("x^2 + 1/0", Syntax, "zero"),
        ("x^(1/2)", Syntax, "integer"),
        ("(x^2 + 1", Syntax, "')'"),
        ("quadpoly(3)", NotAField, "modulo 4"),
        ("Poly(x**2 + 1, x, modulus=3)", NotAField, "rational"),
        ("x^4097 - 2", Limit, "4096"),
        ("polcyclo(10^30)", Limit, "4096"),
        ("x^2 + 9^9^9^9", Limit, "2^24"),
        ("(x + 10^100)^4000", Limit, "2^24"),
        ("x^2 + 1000000!", Limit, "2^24"),
        ("x^2 + nextprime(2^8192)", Limit, "8192"),
        (&deep, Limit, "200"),
        (&long, Limit, "16 MiB"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{text:.40}: {error:?}");
    }
}
