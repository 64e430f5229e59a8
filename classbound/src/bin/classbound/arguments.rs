//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgGroup, Args, Parser, Subcommand, ValueEnum, value_parser};
use classbound::{FieldOptions, Integer, Method, Options, Part, Subgroup};

use crate::{Failure, further};

const EXAMPLES: &str = "\
Examples:
  classbound bound 'x^3 - nextprime(10^20)' --certificate cubic.json
  classbound verify cubic.json
  classbound classgroup 'x^3 - nextprime(10^20)'
  classbound units 'x^3 - nextprime(10^20)'
  classbound log 'x^2 + 3299' '(11, x - 1)' --generator
  classbound rank 'x^2 + 3299' --prime 3
  classbound compare 'polcyclo(101)' --plot witnesses.svg
  classbound generators 'x^2 + 1000003' --format sage
  classbound batch fields.csv --format csv
  classbound apriori --degree 2 --bits 2048

Exit status: 0 for success, 1 for a refused field or certificate, 2 for wrong usage.";

/// Finds and proves a bound T such that the prime ideals of norm at most T generate the class group of a
/// number field, under GRH. For a field of moderate size it also proves the class group and the units, with or without GRH,
/// and for a larger one the rank of the class group at a prime.
#[derive(Parser)]
#[command(name = "classbound", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// How many threads to use [default: one for each core]. Results do not depend on it
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), display_order = 100)]
    pub threads: Option<u16>,
    /// For classbound.gp: write errors to standard output, and end when nobody reads it
    #[arg(long, global = true, hide = true)]
    pub for_gp: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Prove a bound for one field
    Bound(Bound),
    /// Prove the class group, and the least norm up to which prime ideals generate it
    Classgroup(Classgroup),
    /// Prove the units, the regulator and the narrow class group
    Units(further::Units),
    /// Prove the class of an ideal, and whether it is principal
    Log(further::Log),
    /// Prove the rank of the class group at one prime
    Rank(Rank),
    /// Prove a bound, the class group, the units or a rank for each field in a file
    Batch(Batch),
    /// Show the bound of every method side by side
    Compare(Compare),
    /// List the prime ideals up to the bound, each as (p, a)
    Generators(Generators),
    /// Check a certificate, trusting nothing in it
    Verify(Verify),
    /// Bound from the degree and the size of the discriminant alone
    Apriori(Apriori),
    /// Print a file of GP, for `read` in gp
    Script {
        /// Which one
        name: Script,
    },
    /// For classbound.gp: print the data of a bnf
    #[command(hide = true)]
    BnfData(further::BnfData),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Script {
    /// The functions that call classbound from gp
    Gp,
    /// The independent checker of certificates
    CheckGp,
}

#[derive(Args)]
pub struct FieldText {
    /// The field, such as 'x^3 - 2', '[5, 0, 1]' or 'polcyclo(101)'; - reads standard input
    #[arg(allow_hyphen_values = true, value_parser = not_an_option)]
    pub field: String,
}

/// A field may start with a minus sign, but a misspelt option is no field.
pub fn not_an_option(text: &str) -> Result<String, &'static str> {
    let is_option = text
        .strip_prefix("--")
        .is_some_and(|name| name.bytes().take_while(u8::is_ascii_alphabetic).count() > 1);
    if is_option { Err("there is no such option") } else { Ok(text.into()) }
}

#[derive(Args)]
pub struct Choice {
    /// How to find the bound [default: best, or least with --unconditional]
    #[arg(long, short, value_name = "M", ignore_case = true, value_parser = methods())]
    pub method: Option<Method>,
    #[command(flatten)]
    pub hypothesis: Hypothesis,
}

#[derive(Args)]
pub struct Hypothesis {
    /// Assume nothing, not even GRH. The time grows quickly with the discriminant
    #[arg(long)]
    pub unconditional: bool,
}

impl Choice {
    pub fn method(&self) -> Method {
        self.method.unwrap_or(if self.hypothesis.unconditional { Method::Least } else { Method::Best })
    }

    pub fn options<'a>(&self, common: &Common) -> Result<Options<'a>, Failure> {
        let (method, unconditional) = (self.method(), self.hypothesis.unconditional);
        if unconditional && !method.can_be_unconditional() {
            return Err(Failure::Usage(format!(
                "the method {method} needs GRH; --unconditional takes least, optimised, zimmert or minkowski"
            )));
        }
        Ok(common.options(method).unconditional(unconditional))
    }

    pub fn has_ranges(&self) -> bool {
        self.method() == Method::Least || self.hypothesis.unconditional && self.method() == Method::Optimised
    }
}

#[derive(Args)]
pub struct Work {
    /// Record the finished pieces of a long run in this directory, and skip those recorded already
    #[arg(long, value_name = "DIR")]
    pub work: Option<PathBuf>,
    /// Do only share I of N of those pieces. A run without this does what is missing, and gives the result
    #[arg(long, value_name = "I/N", requires = "work")]
    pub part: Option<Part>,
}

impl Work {
    pub fn applied<'a>(&'a self, options: Options<'a>) -> Options<'a> {
        self.work.as_deref().map_or(options, |directory| options.work(directory))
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

/// The help for `--squares` in a command that proves the whole group anyway.
pub fn for_least_bound(squares: Arg) -> Arg {
    squares.help("Give the least bound for a subgroup that contains all squares. The class group is still the whole one")
}

impl Squares {
    pub fn subgroup(&self) -> Subgroup {
        if self.squares { Subgroup::Squares } else { Subgroup::ClassGroup }
    }
}

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub squares: Squares,
    /// From 1 to 4: each step takes several times as long, for a slightly smaller best or optimised bound
    #[arg(long, value_name = "E", default_value_t = 1, value_parser = value_parser!(u32).range(1..=i64::from(Options::MAX_EFFORT)))]
    effort: u32,
    /// Known prime factors of the polynomial's discriminant
    #[arg(long, value_name = "P,Q,…", value_delimiter = ',')]
    pub primes: Vec<Integer>,
    /// Numbers that may share factors with that discriminant, such as the field's discriminant. Wrong ones do no harm
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', allow_negative_numbers = true)]
    pub hints: Vec<Integer>,
    /// Skip the proof of irreducibility, and list it as an assumption
    #[arg(long)]
    assume_irreducible: bool,
}

impl Common {
    pub fn refuse_squares(&self) -> Result<(), Failure> {
        let refusal = || {
            Err(Failure::Usage(
                "a rank needs generators of the whole class group, so it has no --squares".into(),
            ))
        };
        if self.squares.squares { refusal() } else { Ok(()) }
    }

    /// All that is known but the primes, which `batch` treats more leniently.
    pub fn known(&self) -> FieldOptions {
        FieldOptions::new().hints(self.hints.iter().cloned()).assume_irreducible(self.assume_irreducible)
    }

    pub fn options<'a>(&self, method: Method) -> Options<'a> {
        Options::new().method(method).subgroup(self.squares.subgroup()).effort(self.effort)
    }
}

#[derive(Args)]
pub struct Bound {
    #[command(flatten)]
    pub text: FieldText,
    #[command(flatten)]
    pub choice: Choice,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub work: Work,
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

#[derive(Args)]
#[command(mut_arg("squares", for_least_bound))]
pub struct Classgroup {
    #[command(flatten)]
    pub text: FieldText,
    /// Prove the narrow class group too
    #[arg(long)]
    pub narrow: bool,
    #[command(flatten)]
    pub hypothesis: Hypothesis,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub work: Work,
}

#[derive(Args)]
// It is still parsed, so that the refusal can give its reason.
#[command(mut_arg("squares", |squares| squares.hide(true)))]
pub struct Rank {
    #[command(flatten)]
    pub text: FieldText,
    /// The prime: the rank is the number of cyclic factors whose order it divides
    #[arg(long, value_name = "L", value_parser = prime)]
    pub prime: u64,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub work: Work,
}

fn prime(text: &str) -> Result<u64, &'static str> {
    text.parse()
        .ok()
        .filter(|&number| classbound_sieve::is_prime(number))
        .ok_or("this is not a prime below 2^64")
}

#[derive(Args)]
pub struct Batch {
    /// Lines, a program, a list, rows, a table, JSON, an LMFDB download or a CADO-NFS file; - reads standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub choice: Choice,
    #[command(flatten)]
    pub common: Common,
    /// What to prove for each field
    #[arg(long, value_enum, default_value_t)]
    pub compute: Compute,
    /// The prime of --compute rank
    #[arg(long, value_name = "L", value_parser = prime, required_if_eq("compute", "rank"))]
    pub prime: Option<u64>,
    /// Prove the narrow class group too. It needs the class group
    #[arg(long)]
    pub narrow: bool,
    #[command(flatten)]
    pub digits: further::Digits,
    /// The column that holds the field: its title, or its number counted from 1
    #[arg(long, value_name = "NAME_OR_NUMBER", value_parser = column)]
    pub column: Option<String>,
    /// Read each integer as the discriminant of a quadratic field
    #[arg(long)]
    pub discriminants: bool,
    /// The form of the results
    #[arg(long, value_enum, default_value_t)]
    pub format: TableFormat,
    /// The same as --format jsonl
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// Write a certificate for each field into this directory
    #[arg(long, value_name = "DIR")]
    pub certificates: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Compute {
    #[default]
    Bound,
    Classgroup,
    Units,
    Rank,
}

fn column(text: &str) -> Result<String, &'static str> {
    if text.trim().is_empty() || text.parse() == Ok(0) {
        Err("columns have a title, or a number from 1")
    } else {
        Ok(text.into())
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum TableFormat {
    #[default]
    Jsonl,
    Csv,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub text: FieldText,
    #[command(flatten)]
    pub common: Common,
    /// Print one JSON object, from method name to result
    #[arg(long)]
    pub json: bool,
    /// Draw the bounds, and the test function that proves each
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}

#[derive(Args)]
pub struct Generators {
    #[command(flatten)]
    pub text: FieldText,
    #[command(flatten)]
    pub choice: Choice,
    #[command(flatten)]
    pub common: Common,
    /// The system that will read the list
    #[arg(long, value_enum, default_value_t)]
    pub format: System,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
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

#[derive(Args)]
pub struct Verify {
    /// The certificate; - reads standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub work: Work,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
#[command(group(ArgGroup::new("size").required(true)))]
pub struct Apriori {
    /// The degree of the field
    #[arg(long, value_name = "N")]
    pub degree: u32,
    /// The natural logarithm of the absolute discriminant
    #[arg(long, value_name = "L", group = "size", allow_negative_numbers = true)]
    pub log_discriminant: Option<f64>,
    /// The discriminant itself, such as -23 or '2^1024 + 643'
    #[arg(long, value_name = "D", group = "size", allow_hyphen_values = true)]
    pub discriminant: Option<Integer>,
    /// The length of the discriminant in bits
    #[arg(long, value_name = "B", group = "size", alias = "discriminant-bits")]
    pub bits: Option<u64>,
    /// The number of real places [default: the bound holds for any]
    #[arg(long, value_name = "R")]
    pub r1: Option<u32>,
    #[command(flatten)]
    pub squares: Squares,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}
