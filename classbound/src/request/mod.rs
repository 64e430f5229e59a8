//! One request and its answer. The command, C and Python all go through it, so each option has one meaning.
//!
//! Only [`answer`] is released. The rest serves the other front ends, and may change.

mod answers;
mod forecast;
mod json;
mod places;
mod rules;
mod subfields;

use std::path::PathBuf;

pub use answers::{Comparison, Outcome, Verdict, write_generators};
use classbound_arith::{Watch, Watcher};
pub use forecast::forecast;
pub use places::Places;
pub use rules::Command;

use crate::input::{Level, wrong_argument};
use crate::{Certificate, Error, Field, FieldOptions, Integer, Method, Options, Part, RealPlaces, Subgroup};

/// Does the work of a command. The request and the answer are JSON.
///
/// A request has `command`, and then `field`, `ideals` or `certificate` where the command takes them. Its options have their
/// long names, with `_` for `-`. Any other key is refused. The answer is what `--json` prints, or
/// `{"error": {"kind": …, "message": …}}`. With `"certificate": true`, it also has the text of the certificate under that key.
///
/// ```
/// let answer = classbound::answer(r#"{"command": "classgroup", "field": "x^2 + 3299", "unconditional": true}"#);
/// assert!(answer.contains(r#""class_group":["9","3"]"#));
/// ```
pub fn answer(request: &str) -> String {
    answer_watched(request, None)
}

/// [`answer`], followed by a watcher.
pub fn answer_watched(request: &str, watcher: Watched<'_>) -> String {
    let answered = Request::from_json(request)
        .and_then(|request| request.on_its_threads(|| request.answer(&request.options(watcher)))?);
    answered.unwrap_or_else(|error| Outcome::of(&Err(error)).to_json())
}

/// The watcher of a run, if it has one.
pub type Watched<'a> = Option<&'a Watcher<'a>>;

/// A command with its input. Each option is as its help describes it.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs, reason = "the command's help documents each option")]
pub struct Request {
    pub command: Command,
    pub field: Option<String>,
    pub ideals: Vec<String>,
    /// For `verify` and `--from`. One that cannot be read still gets a verdict.
    pub certificate: Option<Result<Certificate, Error>>,
    /// Whether the answer should hold a certificate.
    pub wants_certificate: bool,

    pub method: Option<Method>,
    pub squares: bool,
    pub effort: Option<u32>,
    pub unconditional: bool,
    pub beyond_limits: bool,
    pub primes: Vec<Integer>,
    pub hints: Vec<Integer>,
    pub assume_irreducible: bool,
    pub order: Option<String>,
    pub modulus: Option<String>,
    pub real_places: Option<Places>,
    pub coprime_to: Option<Integer>,
    pub subfields: bool,
    pub narrow: bool,
    pub digits: Option<u32>,
    pub generator: bool,
    pub prime: Option<u64>,
    pub work: Option<PathBuf>,
    pub part: Option<Part>,
    /// 0 stands for the current pool.
    pub threads: usize,
    /// It is told at once if there is a faster way, or if an option has no effect.
    pub advise: Option<fn(&str)>,

    pub degree: Option<u32>,
    pub r1: Option<u32>,
    pub log_discriminant: Option<f64>,
    pub discriminant: Option<Integer>,
    pub bits: Option<u64>,
}

impl Request {
    /// The method that will run.
    pub fn method(&self) -> Method {
        let is_a_bound =
            matches!(self.command, Command::Bound | Command::Generators | Command::Compare | Command::Rank);
        self.method.unwrap_or(if is_a_bound && !self.unconditional { Method::Best } else { Method::Least })
    }

    /// Whether it names an order, a modulus or primes to avoid.
    pub fn has_level(&self) -> bool {
        self.options(None).level.is_given()
    }

    fn subgroup(&self) -> Subgroup {
        if self.squares { Subgroup::Squares } else { Subgroup::ClassGroup }
    }

    /// The same choices, as the library takes them.
    pub fn options<'a>(&'a self, watcher: Watched<'a>) -> Options<'a> {
        let defaults = Options::new();
        let is_narrow_log = self.narrow && self.command == Command::Log;
        Options {
            method: self.method(),
            subgroup: self.subgroup(),
            effort: self.effort.unwrap_or(defaults.effort),
            unconditional: self.unconditional,
            beyond_limits: self.beyond_limits,
            has_tried_subfields: self.subfields,
            work: self.work.as_deref(),
            level: Level {
                order: self.order.as_deref(),
                modulus: self.modulus.as_deref(),
                real_places: self
                    .real_places
                    .as_ref()
                    .map(Places::borrowed)
                    .or(is_narrow_log.then_some(RealPlaces::All)),
                coprime_to: self.coprime_to.as_ref(),
            },
            narrow: self.narrow
                || matches!(self.command, Command::Units | Command::Sunits) && self.order.is_none(),
            digits: self.digits.unwrap_or(defaults.digits),
            watch: Watch(watcher),
        }
    }

    fn known(&self) -> FieldOptions {
        let known = FieldOptions::new().primes(self.primes.iter().cloned()).hints(self.hints.iter().cloned());
        known.assume_irreducible(self.assume_irreducible)
    }

    fn field_text(&self) -> Result<&str, Error> {
        self.field.as_deref().ok_or_else(|| wrong_argument("the field is missing"))
    }

    /// The request's own field.
    pub fn field(&self, options: &Options<'_>) -> Result<Field, Error> {
        Field::parse_watched(self.field_text()?, &self.known(), options)
    }

    fn on_its_threads<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
        if self.threads == 0 {
            return Ok(work());
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES).build();
        Ok(pool.map_err(|error| wrong_argument(format!("cannot start the threads ({error})")))?.install(work))
    }
}

/// The stack of each thread. The reader of pastes recurses.
pub const STACK_BYTES: usize = 8 << 20;
/// No more threads are started.
pub const MOST_THREADS: usize = 1024;
