//! The commands that go on from the class group: `units`, `log`, and the data of a `bnf`.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use classbound::{Arithmetic, Certificate, Error, MAX_TEXT_BYTES, Method, Options};

use crate::arguments::{
    Common, FieldText, Hypothesis, Outputs, System, Work, for_least_bound, not_an_option,
};
use crate::commands::{MAX_CERTIFICATE_BYTES, print, print_share, save_and_print, with_field, work_on_part};
use crate::files::{Destination, read_text};
use crate::progress::with_bar;
use crate::{Failure, readable, scripts};

#[derive(Args)]
pub struct Digits {
    /// The significant digits of the regulator
    #[arg(long, value_name = "D", default_value_t = 30, value_parser = value_parser!(u32).range(1..=i64::from(Options::MAX_DIGITS)))]
    digits: u32,
}

impl Digits {
    pub fn applied<'a>(&self, options: Options<'a>) -> Options<'a> {
        options.digits(self.digits)
    }
}

#[derive(Args)]
#[command(mut_arg("squares", for_least_bound))]
pub struct Source {
    /// In place of the field: check this certificate of its class group, and go on from its relations
    #[arg(long, value_name = "CERTIFICATE")]
    from: Option<PathBuf>,
    #[command(flatten)]
    hypothesis: Hypothesis,
    #[command(flatten)]
    common: Common,
}

impl Source {
    fn options<'a>(&self) -> Options<'a> {
        self.common.options(Method::Least).unconditional(self.hypothesis.unconditional)
    }
}

#[derive(Args)]
pub struct Units {
    /// The field, such as 'x^3 - 2'; - reads standard input
    #[arg(allow_hyphen_values = true, value_parser = not_an_option, required_unless_present = "from", conflicts_with = "from")]
    field: Option<String>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    digits: Digits,
    /// Write the units for this system
    #[arg(long, value_enum, conflicts_with = "json")]
    format: Option<System>,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    work: Work,
}

#[derive(Args)]
pub struct Log {
    /// The field, such as 'x^2 + 3299'. Leave it out after --from
    #[arg(allow_hyphen_values = true, value_parser = not_an_option, value_name = "FIELD")]
    first: String,
    /// Lists of generators, such as '(11, x - 1)'; - reads one ideal from each line of standard input
    #[arg(value_name = "IDEAL", required_unless_present = "from")]
    ideals: Vec<String>,
    #[command(flatten)]
    source: Source,
    /// Give a generator of each ideal, after dividing it by the powers of the group's generators that have its class
    #[arg(long)]
    generator: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct BnfData {
    #[command(flatten)]
    text: FieldText,
    #[command(flatten)]
    hypothesis: Hypothesis,
    #[command(flatten)]
    common: Common,
}

pub fn bnf_data(BnfData { text, hypothesis, common }: &BnfData) -> Result<(), Failure> {
    let options = common.options(Method::Least).unconditional(hypothesis.unconditional);
    print(&with_field(text, common, options, |field, options, _| field.bnf_data(options))?)
}

fn from_certificate(path: &Path, common: &Common, options: &Options<'_>) -> Result<Arithmetic, Error> {
    let certificate = Certificate::from_json(&read_text(path, MAX_CERTIFICATE_BYTES)?)?;
    certificate.with_hints(common.primes.iter().chain(&common.hints).cloned()).arithmetic(options)
}

pub fn units(Units { field, source, digits, format, outputs, work }: &Units) -> Result<(), Failure> {
    let options = work.applied(digits.applied(source.options())).narrow(true);
    let text = FieldText { field: field.clone().unwrap_or_default() };
    if let Some(part) = work.part {
        if source.from.is_some() {
            return Err(Failure::Usage("the parts of a certificate are done by `verify --part`".into()));
        }
        let share = with_field(&text, &source.common, options, |field, options, _| {
            work_on_part(field, part, source.hypothesis.unconditional, options)
        })?;
        return print_share(part, share, outputs.json);
    }

    let destination = outputs.certificate.as_deref().map(Destination::check).transpose()?;
    let report = match &source.from {
        None => with_field(&text, &source.common, options, |field, options, _| field.units(options))?,
        Some(path) => with_bar(options, |options, _| {
            let mut arithmetic = from_certificate(path, &source.common, options)?;
            arithmetic.units(options)?;
            arithmetic.narrow_class_group(options)?;
            arithmetic.report()
        })?,
    };
    let format = if outputs.json { Some(System::Json) } else { *format };
    let text = format.map_or_else(|| readable::report(&report), |system| scripts::units(&report, system));
    save_and_print(&report, destination, &text)
}

impl Log {
    /// The ideals, with the lines of standard input in place of a dash.
    fn ideals(&self) -> Result<Vec<String>, Failure> {
        let first = self.source.from.is_some().then_some(&self.first);
        let is_piped = self.source.from.as_deref().unwrap_or(Path::new(&self.first)) == Path::new("-");
        let given: Vec<&String> = first.into_iter().chain(&self.ideals).collect();
        if given.iter().filter(|text| **text == "-").count() + usize::from(is_piped) > 1 {
            return Err(Failure::Usage("standard input can be read only once".into()));
        }

        let mut ideals = Vec::new();
        for text in given {
            if text == "-" {
                let lines = read_text(Path::new("-"), MAX_TEXT_BYTES)?;
                ideals.extend(
                    lines.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).map(String::from),
                );
            } else {
                ideals.push(text.clone());
            }
        }
        Ok(ideals)
    }
}

pub fn log(arguments: &Log) -> Result<(), Failure> {
    let ideals = arguments.ideals()?;
    let numbered = |place: usize| {
        move |error: Error| Error::new(error.kind(), format!("in ideal {}: {error}", place + 1))
    };
    let answer = |mut arithmetic: Arithmetic, options: &Options<'_>| {
        let log = if arguments.generator { Arithmetic::log_with_generator } else { Arithmetic::log };
        let logs = ideals
            .iter()
            .enumerate()
            .map(|(place, ideal)| log(&mut arithmetic, ideal, options).map_err(numbered(place)));
        let logs = logs.collect::<Result<_, _>>()?;
        let mut report = arithmetic.report()?;
        report.logs = Some(logs);
        Ok::<_, Error>(report)
    };

    let Source { from, common, .. } = &arguments.source;
    let options = arguments.source.options();
    let report = match from {
        Some(path) => {
            with_bar(options, |options, _| answer(from_certificate(path, common, options)?, options))?
        }
        None => with_field(
            &FieldText { field: arguments.first.clone() },
            common,
            options,
            |field, options, _| {
                // A slip in an ideal is reported before the search, which may be long.
                ideals
                    .iter()
                    .enumerate()
                    .try_for_each(|(place, ideal)| field.check_ideal(ideal).map_err(numbered(place)))?;
                answer(field.arithmetic(options)?, options)
            },
        )?,
    };
    print(&if arguments.json { report.to_json() } else { readable::logs(&report, &ideals) })
}
