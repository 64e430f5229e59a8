//! The flags that several commands share. Each is defined once, beside its help and its place in the request.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Args, ValueEnum, value_parser};
use classbound::request::{Command, Places, Request};
use classbound::{Certificate, Error, Integer, MAX_TEXT_BYTES, Method, Options, Part};

use crate::failure::Failure;
use crate::files::read_text;

/// Room for a million relations of a cubic field with 160 digits.
const MAX_CERTIFICATE_BYTES: usize = 32 * MAX_TEXT_BYTES;

/// Some flags of a command.
pub trait Flags {
    fn add_to(&self, request: &mut Request);
}

/// The request that these flags make of `start`. Standard input is read only once they are known to go together.
pub fn request(start: Request, flags: &[&dyn Flags]) -> Result<Request, Failure> {
    let mut request = start;
    flags.iter().for_each(|flags| flags.add_to(&mut request));
    request.check().map_err(Failure::usage)?;
    if request.field.as_deref() == Some("-") {
        request.field = Some(read_text(Path::new("-"), MAX_TEXT_BYTES)?);
    }
    Ok(request)
}

/// A request with nothing but its command.
pub fn bare(command: Command) -> Request {
    Request { command, ..Request::default() }
}

pub fn read_certificate(path: &Path) -> Result<Certificate, Error> {
    Certificate::from_json(&read_text(path, MAX_CERTIFICATE_BYTES)?)
}

#[derive(Args)]
pub struct FieldText {
    /// The field, such as 'x^3 - 2', '[5, 0, 1]' or 'polcyclo(101)'; - reads standard input
    #[arg(allow_hyphen_values = true, value_parser = not_an_option)]
    field: String,
}

impl Flags for FieldText {
    fn add_to(&self, request: &mut Request) {
        request.field = Some(self.field.clone());
    }
}

/// A field may start with a minus sign, but a misspelt option is no field.
pub fn not_an_option(text: &str) -> Result<String, &'static str> {
    let is_option = text
        .strip_prefix("--")
        .is_some_and(|name| name.bytes().take_while(u8::is_ascii_alphabetic).count() > 1);
    if is_option { Err("there is no such option") } else { Ok(text.into()) }
}

#[derive(Args)]
pub struct Hypothesis {
    /// Assume nothing, not even GRH. The time grows quickly with the discriminant
    #[arg(long)]
    unconditional: bool,
    /// Start a search that the estimate of its cost would refuse
    #[arg(long)]
    beyond_limits: bool,
}

impl Flags for Hypothesis {
    fn add_to(&self, request: &mut Request) {
        request.unconditional = self.unconditional;
        request.beyond_limits = self.beyond_limits;
    }
}

#[derive(Args)]
pub struct Choice {
    /// How to find the bound [default: best, or least with --unconditional]
    #[arg(long, short, value_name = "M", ignore_case = true, value_parser = methods())]
    method: Option<Method>,
    #[command(flatten)]
    hypothesis: Hypothesis,
}

impl Flags for Choice {
    fn add_to(&self, request: &mut Request) {
        request.method = self.method;
        self.hypothesis.add_to(request);
    }
}

fn methods() -> impl TypedValueParser<Value = Method> {
    let value = |method: Method| {
        let value = PossibleValue::new(method.name());
        match method {
            Method::Best => value.help("The smallest bound that a formula proves"),
            Method::Optimised => value
                .help("A test function chosen for the field. With --unconditional it needs no hypothesis")
                .alias("optimized"),
            Method::T2Plus => value.help("The 2025 algorithm of Grenié and Molteni"),
            Method::T1 => value.help("Their earlier algorithm, on step functions"),
            Method::T2 => value.help("Their test function, with its support ending at the bound"),
            Method::Bdf => value.help("Belabas, Diaz y Diaz and Friedman: the bound of PARI and Hecke"),
            Method::Least => {
                value.help("The true least bound, with the class group: for fields of moderate size")
            }
            Method::Zimmert => value.help("The lesser of Zimmert's and Minkowski's: needs no hypothesis"),
            _ => value.help("Needs no hypothesis"),
        }
    };
    PossibleValuesParser::new(Method::named().map(value)).try_map(|name| name.parse::<Method>())
}

#[derive(Args)]
pub struct Squares {
    /// Generate a subgroup that contains all squares: enough when the class number is odd
    #[arg(long)]
    squares: bool,
}

impl Flags for Squares {
    fn add_to(&self, request: &mut Request) {
        request.squares = self.squares;
    }
}

/// The help for `--squares` in a command that proves the whole group anyway.
pub fn for_least_bound(squares: Arg) -> Arg {
    squares.help("Give the least bound for a subgroup that contains all squares. The class group is still the whole one")
}

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    squares: Squares,
    /// From 1 to 4: each step takes several times as long, for a slightly smaller best or optimised bound [default: 1]
    #[arg(long, value_name = "E", value_parser = value_parser!(u32).range(1..=i64::from(Options::MAX_EFFORT)))]
    effort: Option<u32>,
    /// Known prime factors of the polynomial's discriminant
    #[arg(long, value_name = "P,Q,…", value_delimiter = ',')]
    primes: Vec<Integer>,
    /// Numbers that may share factors with that discriminant, such as the field's discriminant. Wrong ones do no harm
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', allow_negative_numbers = true)]
    hints: Vec<Integer>,
    /// Skip the proof of irreducibility, and list it as an assumption
    #[arg(long)]
    assume_irreducible: bool,
}

impl Flags for Common {
    fn add_to(&self, request: &mut Request) {
        self.squares.add_to(request);
        request.effort = self.effort;
        request.primes.clone_from(&self.primes);
        request.hints.clone_from(&self.hints);
        request.assume_irreducible = self.assume_irreducible;
    }
}

#[derive(Args)]
pub struct OrderFlag {
    /// Work in the order that these elements generate: x for the ring of its polynomials, or a list such as 'x, 17/x'
    #[arg(long, value_name = "GENERATORS", allow_hyphen_values = true, value_parser = not_an_option)]
    order: Option<String>,
}

impl Flags for OrderFlag {
    fn add_to(&self, request: &mut Request) {
        request.order.clone_from(&self.order);
    }
}

#[derive(Args)]
pub struct Level {
    #[command(flatten)]
    order: OrderFlag,
    /// Take the ray class group modulo this ideal, such as 14 or '(2, x + 1)'
    #[arg(long, value_name = "IDEAL", allow_hyphen_values = true, value_parser = not_an_option)]
    modulus: Option<String>,
    /// The real places of the modulus, counted from 1 by increasing root [default: none]
    #[arg(long, value_name = "all|none|I,J,…")]
    real_places: Option<Places>,
}

impl Flags for Level {
    fn add_to(&self, request: &mut Request) {
        self.order.add_to(request);
        request.modulus.clone_from(&self.modulus);
        request.real_places.clone_from(&self.real_places);
    }
}

#[derive(Args)]
pub struct Subfields {
    /// For a Galois field that is not cyclic: take the class group and the regulator from its subfields, which is far faster
    #[arg(long)]
    pub subfields: bool,
}

impl Flags for Subfields {
    fn add_to(&self, request: &mut Request) {
        request.subfields = self.subfields;
    }
}

#[derive(Args)]
pub struct Avoided {
    /// Use only ideals that are prime to this integer
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    coprime_to: Option<Integer>,
}

impl Flags for Avoided {
    fn add_to(&self, request: &mut Request) {
        request.coprime_to.clone_from(&self.coprime_to);
    }
}

#[derive(Args)]
pub struct Work {
    /// Record the finished pieces of a long run in this directory, and skip those recorded already
    #[arg(long, value_name = "DIR")]
    work: Option<PathBuf>,
    /// Do only share I of N of those pieces. A run without this does what is missing, and gives the result
    #[arg(long, value_name = "I/N", requires = "work")]
    part: Option<Part>,
}

impl Flags for Work {
    fn add_to(&self, request: &mut Request) {
        request.work.clone_from(&self.work);
        request.part = self.part;
    }
}

#[derive(Args)]
pub struct Digits {
    /// The significant digits of the regulator [default: 30]
    #[arg(long, value_name = "D", value_parser = value_parser!(u32).range(1..=i64::from(Options::MAX_DIGITS)))]
    digits: Option<u32>,
}

impl Flags for Digits {
    fn add_to(&self, request: &mut Request) {
        request.digits = self.digits;
    }
}

#[derive(Args)]
pub struct Source {
    /// In place of the field: check this certificate of its class group, and go on from its relations
    #[arg(long, value_name = "CERTIFICATE")]
    pub from: Option<PathBuf>,
}

impl Flags for Source {
    fn add_to(&self, request: &mut Request) {
        request.certificate = self.from.as_deref().map(read_certificate);
    }
}

#[derive(Args)]
pub struct Outputs {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Write a certificate for `classbound verify`
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
}

/// It may be written with arithmetic, such as 2^61 - 1.
pub fn prime(text: &str) -> Result<u64, &'static str> {
    let number = text.parse::<Integer>().ok().and_then(|number| number.to_u64());
    number.filter(|&number| classbound_sieve::is_prime(number)).ok_or("this is not a prime below 2^64")
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum System {
    #[default]
    Gp,
    Sage,
    Magma,
    Oscar,
    Json,
}
