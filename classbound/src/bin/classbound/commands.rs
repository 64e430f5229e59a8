//! The commands that work on one field.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use classbound::{
    Certificate, Error, ErrorKind, Field, MAX_TEXT_BYTES, Method, Options, Part, Report, Share, Size,
};
use serde::{Serialize, Serializer};

use crate::arguments::{self, Common, FieldText, Outputs, System, Work};
use crate::files::{Destination, read_text};
use crate::progress::{Bar, with_bar};
use crate::{Failure, ideals, plot, readable, tell};

/// Room for a million relations of a cubic field with 160 digits.
pub const MAX_CERTIFICATE_BYTES: usize = 32 * MAX_TEXT_BYTES;

const COMPARED: [Method; 7] = [
    Method::Minkowski,
    Method::Zimmert,
    Method::Bdf,
    Method::T2,
    Method::T1,
    Method::T2Plus,
    Method::Optimised,
];

/// It follows the other bounds that need no hypothesis.
const UNCONDITIONAL_ROW: usize = 2;

/// A result in JSON, or the reason that there is none.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Outcome<'a> {
    Proved(&'a Report),
    Refused { error: Reason },
}

#[derive(Serialize)]
pub struct Reason {
    kind: &'static str,
    message: String,
}

impl<'a> Outcome<'a> {
    pub fn of(result: &'a Result<Report, Error>) -> Self {
        let refused = |error: &Error| Self::Refused {
            error: Reason { kind: error.kind().name(), message: error.to_string() },
        };
        result.as_ref().map_or_else(refused, Self::Proved)
    }
}

pub fn print(text: &str) -> Result<(), Failure> {
    Ok(writeln!(io::stdout(), "{text}")?)
}

/// Writes the certificate and prints the text. Neither failure may lose the other output.
pub fn save_and_print(report: &Report, destination: Option<Destination>, text: &str) -> Result<(), Failure> {
    let saved = destination.map_or(Ok(()), |file| file.write(&(report.certificate().to_json() + "\n")));
    let printed = print(text);
    saved?;
    printed
}

/// Reads the field and works on it, under one progress bar.
pub fn with_field<T, E: From<Error>>(
    text: &FieldText,
    common: &Common,
    options: Options<'_>,
    work: impl FnOnce(&Field, &Options<'_>, &Bar) -> Result<T, E>,
) -> Result<T, E> {
    let known = common.known().primes(common.primes.iter().cloned());
    let text = if text.field == "-" { &read_text(Path::new("-"), MAX_TEXT_BYTES)? } else { &text.field };
    with_bar(options, |options, bar| work(&Field::parse_watched(text, &known, options)?, options, bar))
}

pub fn print_share(part: Part, share: Share, as_json: bool) -> Result<(), Failure> {
    let Share { ranges, proved, recorded, .. } = share;
    print(&match as_json {
        true => serde_json::json!({"part": part.to_string(), "ranges": ranges, "proved": proved, "recorded": recorded}).to_string(),
        false => format!("Part {part}: did {proved} of the {ranges} pieces, and found {recorded} recorded already. Run without --part for the result."),
    })
}

/// Does the share of one part of a run for the class group, or for an unconditional bound.
pub fn work_on_part(
    field: &Field,
    part: Part,
    is_unconditional: bool,
    options: &Options<'_>,
) -> Result<Share, Error> {
    if is_unconditional { field.work_on_part(part, options) } else { field.work_on_relations(part, options) }
}

/// The arguments that `bound`, `classgroup` and `rank` share.
struct Job<'a> {
    text: &'a FieldText,
    common: &'a Common,
    outputs: &'a Outputs,
    work: &'a Work,
}

impl<'a> Job<'a> {
    fn run(
        self,
        options: Options<'a>,
        prove: impl Fn(&Field, &Options<'_>) -> Result<Report, Error>,
        do_part: impl Fn(&Field, Part, &Options<'_>) -> Result<Share, Error>,
    ) -> Result<(), Failure> {
        let Self { text, common, outputs, work } = self;
        let options = work.applied(options);
        if let Some(part) = work.part {
            if outputs.certificate.is_some() {
                tell("a part gives no result, so no certificate is written");
            }
            let share = with_field(text, common, options, |field, options, _| do_part(field, part, options))?;
            return print_share(part, share, outputs.json);
        }
        let destination = outputs.certificate.as_deref().map(Destination::check).transpose()?;
        let report = with_field(text, common, options, |field, options, _| prove(field, options))?;
        let text = if outputs.json { report.to_json() } else { readable::bound(&report) };
        save_and_print(&report, destination, &text)
    }
}

pub fn bound(
    arguments::Bound { text, choice, common, outputs, work }: &arguments::Bound,
) -> Result<(), Failure> {
    if work.work.is_some() && !choice.has_ranges() {
        return Err(Failure::Usage(
            "--work is for the method least, and for optimised with --unconditional".into(),
        ));
    }
    Job { text, common, outputs, work }.run(choice.options(common)?, Field::bound, |field, part, options| {
        work_on_part(field, part, choice.hypothesis.unconditional, options)
    })
}

pub fn class_group(
    arguments::Classgroup { text, narrow, hypothesis, common, outputs, work }: &arguments::Classgroup,
) -> Result<(), Failure> {
    let options = common.options(Method::Least).unconditional(hypothesis.unconditional).narrow(*narrow);
    Job { text, common, outputs, work }.run(options, Field::class_group, |field, part, options| {
        work_on_part(field, part, hypothesis.unconditional, options)
    })
}

pub fn rank(arguments::Rank { text, prime, common, outputs, work }: &arguments::Rank) -> Result<(), Failure> {
    common.refuse_squares()?;
    Job { text, common, outputs, work }.run(
        common.options(Method::Best),
        |field, options| field.rank(*prime, options),
        |field, part, options| field.work_on_rank(*prime, part, options),
    )
}

pub fn compare(arguments: &arguments::Compare) -> Result<(), Failure> {
    let destination = arguments.plot.as_deref().map(Destination::check).transpose()?;
    let (results, unconditional) = with_field(
        &arguments.text,
        &arguments.common,
        arguments.common.options(Method::Best),
        |field, options, _| {
            let without_grh = options.method(Method::Optimised).unconditional(true);
            let results = field.compare(&COMPARED, options)?;
            Ok::<_, Error>((results, field.is_quick_without_grh(options)?.then(|| field.bound(&without_grh))))
        },
    )?;
    if let Some(Err(error)) = results.last() {
        return Err(error.clone().into());
    }
    let rows: Vec<(Method, Result<Report, Error>)> = COMPARED.into_iter().zip(results).collect();
    let saved = destination.map_or(Ok(()), |file| file.write(&plot::svg(&rows)?));
    let mut rows: Vec<(&str, Result<Report, Error>)> =
        rows.into_iter().map(|(method, result)| (method.name(), result)).collect();
    if let Some(result) = unconditional {
        rows.insert(UNCONDITIONAL_ROW, ("unconditional", result));
    }
    let printed = if arguments.json {
        let entries = rows.iter().map(|(name, result)| (name, Outcome::of(result)));
        serde_json::Serializer::new(io::stdout())
            .collect_map(entries)
            .map_err(io::Error::from)
            .map_err(Failure::from)
            .and_then(|()| print(""))
    } else {
        print(&readable::comparison(&rows))
    };
    saved?;
    printed
}

pub fn generators(arguments: &arguments::Generators) -> Result<(), Failure> {
    let system = if arguments.json { System::Json } else { arguments.format };
    with_field(
        &arguments.text,
        &arguments.common,
        arguments.choice.options(&arguments.common)?,
        |field, options, bar| {
            let generators = field.generators(options)?;
            // The list and the bar cannot share a screen.
            if io::stdout().is_terminal() {
                bar.finish();
            }
            generators.report().notes.iter().for_each(tell);
            ideals::write(generators, system, BufWriter::new(io::stdout().lock()))
        },
    )
}

pub fn verify(arguments: &arguments::Verify) -> Result<(), Failure> {
    #[derive(Serialize)]
    struct Verdict<'a> {
        valid: bool,
        #[serde(flatten)]
        outcome: Outcome<'a>,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        checked: &'a [&'static str],
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        ignored: &'a [String],
    }
    let certificate =
        read_text(&arguments.file, MAX_CERTIFICATE_BYTES).and_then(|text| Certificate::from_json(&text));
    let options = arguments.work.applied(Options::new());
    if let (Some(part), Ok(certificate)) = (arguments.work.part, &certificate) {
        return print_share(
            part,
            with_bar(options, |options, _| certificate.work_on_part(part, options))?,
            arguments.json,
        );
    }
    let (checked, ignored) = match &certificate {
        Ok(certificate) => (certificate.claims(), certificate.ignored_keys().to_vec()),
        Err(_) => Default::default(),
    };
    let result =
        certificate.and_then(|certificate| with_bar(options, |options, _| certificate.verify_with(options)));
    let checked = if result.is_ok() { &checked[..] } else { &[] };
    let printed = match &result {
        _ if arguments.json => print(
            &serde_json::to_string(&Verdict {
                valid: result.is_ok(),
                outcome: Outcome::of(&result),
                checked,
                ignored: &ignored,
            })
            .map_err(io::Error::from)?,
        ),
        Ok(report) => print(&readable::verified(report, checked, &ignored)),
        Err(_) => Ok(()),
    };
    result?;
    printed
}

pub fn apriori(arguments: arguments::Apriori) -> Result<(), Failure> {
    let size = arguments.log_discriminant.map(Size::Log).or(arguments.bits.map(Size::Bits));
    let size = size.unwrap_or(Size::Discriminant(arguments.discriminant.unwrap_or_default()));
    let result = classbound::apriori(arguments.degree, arguments.r1, &size, arguments.squares.subgroup());
    let result = result.map_err(|error| match error.kind() {
        ErrorKind::Argument => Failure::Usage(error.to_string()),
        _ => error.into(),
    })?;
    if result.vacuous {
        tell(format_args!("warning: no field of degree {} has so small a discriminant", result.degree));
    }
    print(&if arguments.json { result.to_json() } else { readable::apriori(&result) })
}
