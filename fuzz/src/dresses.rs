//! A polynomial in the dress of some system is read as itself, or refused.

use classbound::Entries;
use classbound_field::{Polynomial, parse};

use crate::Source;

/// `@` stands for the polynomial, `~` for its variable and `&` for its coefficients, constant term first.
const PASTES: [&str; 20] = [
    "@",
    "f = @",
    "f(~) := @;",
    "%3 = @",
    "Mod(~, @)",
    "K = bnfinit(@, 1); K.cyc",
    "(12:00) gp > P = @\n%1 = @\n(12:01) gp > bnfinit(P).no\n%2 = 1",
    "~ = polygen(QQ); K.<w> = NumberField(@)",
    "sage: R.<~> = QQ[]\nsage: K = NumberField(@, 'w'); K\nNumber Field in w with defining polynomial @",
    "R<~> := PolynomialRing(Rationals());\nK<w> := NumberField(@ : Check := false);\nClassGroup(K);",
    "R<~> := PolynomialRing(Integers()); NumberField(R!&);",
    "julia> Qx, ~ = QQ[\"~\"];\n\njulia> K, w = number_field(@; cached = false)",
    "Poly(@, ~, domain='ZZ')",
    "Number field with defining polynomial @\n  over rational field",
    "Q[~]/(@)",
    "\\( @ \\)",
    "$@$",
    "Polrev(&)",
    "&",
    "\u{1b}[1m@\u{1b}[0m",
];
const ROWS: [&str; 9] = [
    "[-23, @, [2, 2]]",
    "data := [\n<\"A\", @, 12, [3]>\n];",
    "(\"3.1.23.1\", @, 1)",
    "3.1.23.1 @ -23",
    "23  @",
    "7: (1,2,3) &",
    "label|h|coeffs\nA|2|&",
    "name,F\nA,@",
    "{\"data\": [{\"coeffs\": &}]}",
];

fn power(source: &mut Source<'_>, style: u64, variable: &str, exponent: usize) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize - '0' as usize).unwrap_or_default();
    match (exponent, if source.within(0, 7) == 7 { source.within(0, 3) } else { style }) {
        (1, _) => variable.into(),
        (_, 0) => format!("{variable}^{exponent}"),
        (_, 1) => format!("{variable}**{exponent}"),
        (_, 2) => format!("{variable}^{{{exponent}}}"),
        _ => format!("{variable}{}", exponent.to_string().chars().map(raised).collect::<String>()),
    }
}

fn written(source: &mut Source<'_>, terms: &[(usize, i64)], variable: &str) -> String {
    let (style, times, space) =
        (source.within(0, 3), source.pick(&["*", "", " ", " * ", "·"]), source.pick(&[" ", ""]));
    let (minus, mut text) = (source.pick(&["-", "-", "−"]), String::new());
    for &(exponent, coefficient) in terms {
        let (sign, size) = (if coefficient < 0 { minus } else { "+" }, coefficient.unsigned_abs());
        if !text.is_empty() || coefficient < 0 {
            let gap = if text.is_empty() { "" } else { space };
            text += &format!("{gap}{sign}{gap}");
        }
        text += &match (exponent, size) {
            (0, _) => size.to_string(),
            (_, 1) => power(source, style, variable, exponent),
            _ => format!("{size}{times}{}", power(source, style, variable, exponent)),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// A random polynomial in a random dress, as a paste or as a row of a file, never gives another polynomial.
pub fn dressed(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let size = |source: &mut Source<'_>| i64::from(source.any::<i32>()) >> (4 * source.within(0, 7));
    let mut coefficients: Vec<i64> =
        (0..source.within(2, 12)).map(|_| if source.any() { size(&mut source) } else { 0 }).collect();
    // Without a constant term there is no field, and a column beside the polynomial would pass for one.
    coefficients[0] |= i64::from(coefficients[0] == 0);
    coefficients.push(if source.any() { size(&mut source).abs() + 1 } else { 1 });
    let expected = Polynomial::new(coefficients.iter().map(|&c| c.into()).collect()).unwrap();
    let mut terms: Vec<(usize, i64)> =
        coefficients.iter().copied().enumerate().rev().filter(|term| term.1 != 0).collect();
    if source.any() {
        terms.reverse();
    }
    let variable = source.pick(&["x", "y", "t", "a", "X", "z_1", "α", "theta"]);
    let (is_row, is_equation) = (source.within(0, 3) == 3, source.within(0, 5) == 5);
    let text = if is_equation {
        let (left, right) = terms.split_at(source.within(1, terms.len() as u64) as usize);
        let right: Vec<(usize, i64)> =
            right.iter().map(|&(exponent, coefficient)| (exponent, -coefficient)).collect();
        format!("{} = {}", written(&mut source, left, variable), written(&mut source, &right, variable))
    } else {
        let (dress, polynomial) =
            (source.pick(if is_row { &ROWS } else { &PASTES }), written(&mut source, &terms, variable));
        dress.replace('~', variable).replace('&', &format!("{coefficients:?}")).replace('@', &polynomial)
    };
    let from_file = Entries::new(text.as_bytes()).filter_map(|entry| entry.text.ok());
    for read in
        from_file.chain((!is_row || is_equation).then(|| text.clone())).filter_map(|text| parse(&text).ok())
    {
        assert_eq!(read.polynomial, expected, "{text}");
    }
}
