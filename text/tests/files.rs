//! Rows, records and programs in files.

use classbound_text::{Entries, parse};

fn read(entries: Entries<&[u8]>) -> Vec<String> {
    entries
        .map(|entry| {
            entry
                .text
                .and_then(|text| parse(&text))
                .map_or_else(|error| error.to_string(), |parsed| parsed.polynomial.to_string())
        })
        .collect()
}

#[test]
fn each_layout_gives_its_two_fields() {
    for text in [
        "2.0.20.1 x^2 + 5 -20 [2]\n3.1.3267.1 x^3 - 11 -3267 [2]",
        "-20\tx^2+5\n-3267  x^3 - 11",
        "A\tx^2 + 5\tC2^2\t2^2*5\nB\tx^3 - 11\tS3\t3^3*11^2",
        "A, x^2 + 5, [2, 5, 7], [4, 2, 2]\nB; [-11, 0, 0, 1]; [1, 1]; [2, 2, 2]",
        "| name | F | h |\n|---|---|--:|\n| A | x^2 + 5 | 2 |\n| B | x^3 - 11 | 2 |",
        "label disc poly\nA -20 x^2 + 5\nB -3267 x^3 - 11",
        "[\"A\", x^2 + 5, 2]\n[x^3 - 11, [2]]",
        "('A', 'x^2 + 5', [5, 0, 1]),\n('B', 'x^3 - 11', [-11, 0, 0, 1])",
        "R<x> := PolynomialRing(Rationals());\ndata := [\\\n<\"2.0.20.1\",x^2 + 5,-20,1,[2]>,\\\n<\"3.1.3267.1\",x^3 - 11,-3267,2,[2]>];",
        "{\n  \"table\": \"nf_fields\",\n  \"data\": [\n    {\"coeffs\": [5, 0, 1]},\n    {\n      \"coeffs\": [-11.0, 0, 0, 1]\n    }\n  ],\n  \"next\": \"/api?_offset=2\"\n}",
        "{\"name\": \"A\", \"f\": \"x^2 + 5\", \"data\": [1]}\n{\"coeffs\": [-11, 0, 0, 1], \"data\": [{}]}",
        "# a pair\nn: 246\npoly0: 5,0,1\npoly1: -11,0,0,1\nskew: 1.0",
        "n: 21\nc2: 1\nc0: 5\nY0: 1\nY1: 2\n\nn: 91\nc3: 1\nc0: -11",
        "n = 21\nc2 = 1\nc0 = 5\n\nY0 = 1\nY1 = 2\nrlim = 100\n\nc3 1\nc0 -11\nn 16\nm 3",
        "c2: 1\nc0: 5\n\nc3: 1\nc0: -11",
        "n = 5\nc0 = 11\nx^2 + n\nx^3 - c0",
        "  n: 91\n  c2: 1\n\tc0: 5\n\n n: 91\nc3: 1\n c0: -11",
        "f := x^2 + 5;\ng := x^3 - 11;",
        "D = 5\nK = bnfinit(x^2 + D)\nK.cyc\nD = 11\nL = bnfinit(x^3 - D)\nbnfcertify(L)",
        "using Oscar\nQx, x = QQ[\"x\"]\nK, a = number_field(x^2 + 5)\nO = maximal_order(K)\nclass_group(O)\nx^3 - 11",
        "sage: K.<a> = NumberField(x^2 + 5)\nsage: K.class_number()\n2\nsage: L.<b> = NumberField(x^3 - 11); L\nNumber Field in b with defining polynomial x^3 - 11",
        "p = 11\nfields = [x^2 + 5,\n x^3 - p]",
        "x = -x^2 + x - 5\nx^3 - 11",
        "Number field with defining polynomial x^2 + 5\n  over rational field\n\\( x^{3} - 11 \\)",
        "x^2+x^1+5-1 x\nx^3+x^2-11-1 x^2",
        "5+x-1 x+x^2\n-11+a-1 a+a^3",
        "-5 - x^2\n2 x^3 - 0 x - 22",
    ] {
        assert_eq!(read(Entries::new(text.as_bytes())), ["x^2 + 5", "x^3 - 11"], "{text}");
    }
}

#[test]
fn the_user_can_name_a_column_or_discriminants() {
    let rows = &b"id,base,top\n1,x^2 + 3,x^2 + 5\n"[..];
    assert!(["top", "TOP", "3"].iter().all(|column| read(Entries::new(rows).column(column)) == ["x^2 + 5"]));
    assert!(read(Entries::new(rows).column("other"))[0].contains("no column other"));
    for text in [
        "-23 -31",
        "D,h\n-23,3\n-31,3",
        "[\n-23,\n-31]",
        "A -23\nB -31",
        "{\"disc\": -23, \"h\": 3}\n{\"disc\": -31}",
    ] {
        assert_eq!(
            read(Entries::new(text.as_bytes()).discriminants()),
            ["x^2 - x + 6", "x^2 - x + 8"],
            "{text}"
        );
    }
    assert_eq!(read(Entries::new(&b"[[3, -23]]"[..]).discriminants().column("2")), ["x^2 - x + 6"]);
}

#[test]
fn an_ambiguous_row_is_refused_with_the_remedy() {
    for (text, words) in [
        ("x^2 + 1, x^2 + 2", "--column"),
        ("A [5, 0, 1] [2, 3, 5]", "--column"),
        ("[[-2, 0, 0, 1], a^2 + a + 1, 1]", "--column"),
        ("[-23, [0, 1], 3]", "no polynomial"),
        ("23 x^3 - x - 1", "column or a coefficient"),
        ("-23", "--discriminants"),
        ("-23,-31,-59", "--discriminants"),
        ("R.<x> = GF(7)[]\nx^2 + 1", "not over the rational"),
        ("{\"coeffs\": [12345678901234567890.0, 0, 1]}", "rounded"),
        ("n: 91\nc0: 5\nc2: 1\nY0: 1\nY1: 2", "does not divide the resultant"),
        ("n: 91\ndeg: 3\nc0: 5\nc2: 1", "cut short"),
    ] {
        let found = read(Entries::new(text.as_bytes()));
        assert!(found.len() == 1 && found[0].contains(words), "{text}: {found:?}");
    }
}

#[test]
fn a_damaged_coefficient_of_a_cado_file_never_gives_another_field() {
    for damaged in ["c3: 1,234", "C3: 7", "c3 = 7 7", "  c3; 7"] {
        let text = format!("n: 91\nc0: 2\nc1: 3\nc2: 5\n{damaged}\nc4: 1\n\nn: 91\nc2: 1\nc0: 5");
        assert_eq!(
            read(Entries::new(text.as_bytes())),
            ["line 5 does not hold one coefficient, such as `c2: 1234`", "x^2 + 5"]
        );
    }
}

#[test]
fn a_cado_refusal_names_its_own_line_after_the_reader_has_looked_ahead() {
    let text = "{\n1\nn: 91\ndeg: 18446744073709551615\nc2: 1\n\nx^2 + 5\n}";
    let lines: Vec<u64> = Entries::new(text.as_bytes()).map(|entry| entry.line).collect();
    assert_eq!(lines, [1, 3, 7, 8]);
}
