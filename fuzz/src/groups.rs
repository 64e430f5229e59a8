//! The Smith form against its definition, and the checker against relations with some left out or spoilt.

use std::sync::LazyLock;

use classbound::{Certificate, ErrorKind, Field, Options, Report};
use classbound_arith::Error;
use classbound_arith::integer::word::gcd;
use classbound_arith::matrix::{Span, local_smith_form, span};
use classbound_arith::modular::{Quotient, Residues};
use dashu_int::UBig;
use serde_json::{Value, json};

use crate::Source;

fn determinant(rows: &[Vec<i64>]) -> i64 {
    let Some((first, rest)) = rows.split_first() else { return 1 };
    let without = |column: usize| {
        rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect::<Vec<_>>()
    };
    (0..first.len()).map(|column| first[column] * determinant(&without(column)) * [1, -1][column % 2]).sum()
}

/// The greatest common divisor of the minors of one size.
fn minors(rows: &[Vec<i32>], size: u32) -> u64 {
    let subsets = |count: usize| {
        let masks = (0_u32..1 << count).filter(move |mask| mask.count_ones() == size);
        masks.map(move |mask| (0..count).filter(|k| mask >> k & 1 == 1).collect::<Vec<_>>())
    };
    let minor = |chosen: &[usize], columns: &[usize]| {
        determinant(
            &chosen.iter().map(|&i| columns.iter().map(|&j| rows[i][j].into()).collect()).collect::<Vec<_>>(),
        )
    };
    subsets(rows.len())
        .flat_map(|chosen| subsets(rows[0].len()).map(move |columns| minor(&chosen, &columns).unsigned_abs()))
        .fold(0, gcd)
}

/// The index and the cyclic factors at each small prime are those that the minors give.
pub fn smith(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let width = source.within(1, 4) as usize;
    let scales: Vec<i32> = (0..width).map(|_| source.pick(&[1, 1, 2, 3, 4, 8, 9, 30])).collect();
    let rows: Vec<Vec<i32>> = (0..width + source.within(0, 2) as usize)
        .map(|_| scales.iter().map(|scale| scale * (source.within(0, 24) as i32 - 12)).collect())
        .collect();
    let index = minors(&rows, width as u32);
    match span(&rows, width, 0, 64, &|| Ok::<(), Error>(())).unwrap() {
        Span::IndexDivides(multiple) => {
            assert!(index > 0 && !multiple.is_zero() && multiple % index == 0, "{rows:?}")
        }
        Span::Lacks(_) => return assert_eq!(index, 0, "{rows:?}"),
    }
    for prime in [2_u64, 3, 5] {
        let part = |number: u64| gcd(number, prime.pow(u64::MAX.ilog(prime)));
        let factors =
            (1..=width as u32).rev().map(|size| part(minors(&rows, size) / minors(&rows, size - 1)));
        let expected: Vec<UBig> = factors.filter(|&order| order > 1).map(UBig::from).collect();
        let ring = Residues(UBig::from(part(index)) * prime);
        let residues =
            rows.iter().map(|row| row.iter().map(|&entry| ring.short_residue(entry.into())).collect());
        let group = local_smith_form(&ring, residues.collect(), width).unwrap();
        assert_eq!(group.orders, expected, "{rows:?}");
        for ((order, coordinates), row) in
            group.orders.iter().zip(&group.coordinates).flat_map(|map| rows.iter().map(move |row| (map, row)))
        {
            let image: dashu_int::IBig =
                coordinates.iter().zip(row).map(|(value, &entry)| value.as_ibig() * entry).sum();
            assert!((image % order.as_ibig()).is_zero(), "{rows:?}");
        }
    }
}

/// Whatever true relations a certificate has, the checker finds the class group or none.
pub fn checker(bytes: &[u8]) {
    static PROVED: LazyLock<Vec<Report>> = LazyLock::new(|| {
        let texts = [
            "x^2 + 5",
            "x^2 + 3",
            "x^2 + 3299",
            "x^2 - 1155",
            "x^3 - 182",
            "4*x^3 - 11",
            "x^4 + 13*x^2 + 169",
            "x^4 + 65",
        ];
        texts.iter().map(|text| Field::parse(text).unwrap().class_group(&Options::new()).unwrap()).collect()
    });
    let mut source = Source::new(bytes);
    let truth = &PROVED[source.within(0, PROVED.len() as u64 - 1) as usize];
    let mut certificate: Value = serde_json::from_str(&truth.certificate().to_json()).unwrap();
    let given: Vec<String> = serde_json::from_value(certificate["relations"].take()).unwrap();
    let (power, spoilt) = (source.pick(&[2, 3]), source.within(0, 16));
    let mut relations = Vec::new();
    for relation in &given {
        relations.extend(match source.within(0, 15) {
            choice if choice >= spoilt => Some(relation.clone()),
            0 | 1 => None,
            2 => Some(format!("({relation})/{}", source.within(1, 40))),
            3 => Some(format!("({relation})*({})", given[source.within(0, given.len() as u64 - 1) as usize])),
            _ => Some(format!("({relation})^{power}")),
        });
    }
    certificate["relations"] = json!(relations);
    match Certificate::from_json(&certificate.to_string()).unwrap().verify() {
        Ok(report) => assert_eq!(report.bound.value, truth.bound.value),
        // The claim is true, so this would be a proof of another.
        Err(error) => assert!(
            error.kind() == ErrorKind::Certificate && !error.to_string().contains("not the stated"),
            "{error}"
        ),
    }
}
