//! The work files of a search for relations. They only propose elements, so a false one can waste time but prove nothing.

use std::sync::OnceLock;

use classbound_arith::matrix::combination;
use classbound_field::integers::{Element, Integers};
use classbound_relations::{Smooth, Store};
use dashu_int::IBig;
use serde::{Deserialize, Serialize};

use super::records::Records;
use crate::input::recorded_element;
use crate::{Error, Options};

const FORMAT: &str = "classbound-relations";
const VERSION: u32 = 1;
/// What the names of these files have after the field's own prefix.
const KIND: &str = "relations-";
/// No search finds a longer coordinate, in decimal digits, or so many primes.
const LONGEST_COORDINATE: usize = 400;
const MOST_PRIMES: usize = 200;

/// Its coordinates on the basis, the primes of its norm, and a name for each large ideal.
type WrittenElement = (Vec<String>, Vec<u64>, Vec<u64>);

#[derive(Deserialize, Serialize)]
struct Document {
    format: String,
    version: u32,
    polynomial: String,
    /// Polynomials in x.
    basis: Vec<String>,
    elements: Vec<WrittenElement>,
    /// The power of the leading coefficient that each element stands over. There are none if all are 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    depths: Vec<u32>,
}

/// The batches of one field in a work directory.
pub(crate) struct Batches<'a>(Records<'a>);

/// The same, for a search in one order.
pub(crate) struct OnOrder<'a> {
    records: Records<'a>,
    integers: &'a Integers,
    basis: OnceLock<Vec<String>>,
}

impl<'a> Batches<'a> {
    /// With no hypothesis, the directory is for the descent, which takes far longer.
    pub fn open(field: &classbound_field::Field, options: &Options<'a>) -> Result<Option<Self>, Error> {
        Ok(Records::of(field, options)?.filter(|_| !options.unconditional).map(Self))
    }

    pub fn on(self, integers: &'a Integers) -> OnOrder<'a> {
        OnOrder { records: self.0, integers, basis: OnceLock::new() }
    }
}

impl OnOrder<'_> {
    fn basis(&self) -> &[String] {
        let written = |element: Element| self.integers.written(&element.into());
        self.basis.get_or_init(|| self.integers.basis_elements().into_iter().map(written).collect())
    }

    fn parse(&self, bytes: &[u8]) -> Option<Vec<Smooth>> {
        let document: Document = serde_json::from_slice(bytes).ok()?;
        let is_ours = (document.format.as_str(), document.version) == (FORMAT, VERSION)
            && document.polynomial == self.integers.field().polynomial().to_string()
            && document.basis.len() == self.integers.degree();
        // Another release, or a run with other hints, may have had another basis.
        let element = |text: &String| {
            recorded_element(self.integers, text)
                .ok()
                .filter(|found| found.denominator.is_one())
                .map(|found| found.numerator)
        };
        let basis: Vec<Element> =
            document.basis.iter().map(|text| is_ours.then(|| element(text))?).collect::<Option<_>>()?;

        let smooth = |((coordinates, primes, large), depth): (WrittenElement, u32)| {
            let number =
                |text: &String| (text.len() <= LONGEST_COORDINATE).then(|| text.parse::<IBig>().ok())?;
            let coordinates: Vec<IBig> = coordinates.iter().map(number).collect::<Option<_>>()?;
            let is_shaped = coordinates.len() == basis.len()
                && primes.len() <= MOST_PRIMES
                && large.len() <= 2
                && (depth as usize) < basis.len();
            is_shaped.then(|| Smooth { element: combination(&coordinates, &basis), depth, primes, large })
        };
        document
            .elements
            .into_iter()
            .zip(document.depths.into_iter().chain(std::iter::repeat(0)))
            .map(smooth)
            .collect()
    }
}

impl Store for OnOrder<'_> {
    fn names(&self) -> Result<Vec<String>, Error> {
        let mut names: Vec<String> =
            self.records.names()?.filter_map(|name| Some(name.strip_prefix(KIND)?.into())).collect();
        names.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Ok(names)
    }

    fn load(&self, name: &str) -> Option<Vec<Smooth>> {
        self.parse(&self.records.bytes(&format!("{KIND}{name}"))?)
    }

    fn save(&self, name: &str, found: &[Smooth]) -> Result<(), Error> {
        let element = |smooth: &Smooth| {
            (
                smooth.element.iter().map(IBig::to_string).collect(),
                smooth.primes.clone(),
                smooth.large.clone(),
            )
        };
        let has_depths = found.iter().any(|smooth| smooth.depth > 0);
        let document = Document {
            format: FORMAT.into(),
            version: VERSION,
            polynomial: self.integers.field().polynomial().to_string(),
            basis: self.basis().to_vec(),
            elements: found.iter().map(element).collect(),
            depths: Vec::from_iter(found.iter().map(|smooth| smooth.depth).filter(|_| has_depths)),
        };
        let text = serde_json::to_string(&document).expect("a batch has only string keys");
        self.records.write(&format!("{KIND}{name}"), &text)
    }
}
