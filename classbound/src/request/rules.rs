//! Which options each command takes, and which of them go together.

use super::{MOST_THREADS, Request};
use crate::input::wrong_argument;
use crate::{Error, Method, Options};

/// The commands that give one answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "the command's help documents each")]
pub enum Command {
    #[default]
    Bound,
    Classgroup,
    Units,
    Log,
    Sunits,
    Rank,
    Compare,
    Generators,
    Verify,
    Apriori,
    /// The data of a `bnf`, for classbound.gp alone. It is a line of GP, and no JSON.
    BnfData,
}

const OF_A_FIELD: &str = "field effort primes hints assume_irreducible";
const OF_A_GROUP: &str = "order modulus real_places";
const OF_A_LONG_RUN: &str = "work part certificate";

/// Each command's name and keys.
const COMMANDS: [(Command, &str, &[&str]); 11] = [
    (
        Command::Bound,
        "bound",
        &[OF_A_FIELD, OF_A_GROUP, OF_A_LONG_RUN, "coprime_to method squares unconditional beyond_limits"],
    ),
    (
        Command::Classgroup,
        "classgroup",
        &[OF_A_FIELD, OF_A_GROUP, OF_A_LONG_RUN, "subfields narrow squares unconditional beyond_limits"],
    ),
    (
        Command::Units,
        "units",
        &[OF_A_FIELD, OF_A_LONG_RUN, "order from digits squares unconditional beyond_limits"],
    ),
    (
        Command::Log,
        "log",
        &[
            OF_A_FIELD,
            OF_A_GROUP,
            "ideals from certificate narrow generator squares unconditional beyond_limits",
        ],
    ),
    (Command::Sunits, "sunits", &[OF_A_FIELD, "ideals from certificate digits unconditional beyond_limits"]),
    (Command::Rank, "rank", &[OF_A_FIELD, OF_A_LONG_RUN, "prime unconditional beyond_limits"]),
    (Command::Compare, "compare", &[OF_A_FIELD, "squares"]),
    (
        Command::Generators,
        "generators",
        &[OF_A_FIELD, OF_A_GROUP, "coprime_to method squares unconditional beyond_limits"],
    ),
    (Command::Verify, "verify", &[OF_A_LONG_RUN]),
    (Command::Apriori, "apriori", &["degree r1 log_discriminant discriminant bits squares"]),
    (Command::BnfData, "bnf-data", &[OF_A_FIELD, "unconditional beyond_limits"]),
];

impl Command {
    /// The command of this name.
    pub fn named(name: &str) -> Result<Self, Error> {
        let found = COMMANDS.iter().find(|row| row.1 == name).map(|row| row.0);
        found.ok_or_else(|| {
            let known: Vec<&str> =
                COMMANDS.iter().filter(|row| row.0 != Self::BnfData).map(|row| row.1).collect();
            let advice =
                if name == "batch" { "; in place of batch, send a request for each field" } else { "" };
            wrong_argument(format!("unknown command {name:.40?}; choose from {}{advice}", known.join(", ")))
        })
    }

    /// The keys that its request may have.
    pub fn keys(self) -> impl Iterator<Item = &'static str> {
        let own = COMMANDS.iter().filter(move |row| row.0 == self).flat_map(|row| row.2);
        ["command json threads"].iter().chain(own).flat_map(|keys| keys.split(' '))
    }
}

impl Request {
    /// Refuses options that contradict each other, or that would be ignored. This is wrong usage, whatever the field is.
    pub fn check(&self) -> Result<(), Error> {
        let options = self.options(None).settled()?;

        let method = self.method();
        let has_pieces = self.command != Command::Bound
            || method == Method::Least
            || self.unconditional && method == Method::Optimised;
        let goes_on = self.certificate.is_some() && self.command != Command::Verify;
        let sizes = [self.log_discriminant.is_some(), self.discriminant.is_some(), self.bits.is_some()];
        let has_level = options.level.is_given();
        let has_modulus = self.modulus.is_some() || self.real_places.is_some();
        let rules = [
            (
                self.order.is_some() && self.modulus.is_some(),
                "there may be an order or a modulus, but not both",
            ),
            (
                has_level && matches!(method, Method::Minkowski | Method::Zimmert),
                "the bounds of Minkowski and Zimmert hold only for the class group of the field; choose a method with a witness",
            ),
            (
                has_level && self.command == Command::Rank,
                "a rank is for the field itself, with no order or modulus",
            ),
            (
                has_modulus && self.command == Command::Units,
                "units are for a field or an order, with no modulus",
            ),
            (
                self.coprime_to.is_some() && !matches!(self.command, Command::Bound | Command::Generators),
                "--coprime-to goes with a bound",
            ),
            (
                has_level && self.generator,
                "--generator is for the field's own class group, with no order, modulus or --narrow",
            ),
            (
                self.narrow && self.real_places.is_some(),
                "--narrow stands for all the real places, so it takes no --real-places",
            ),
            (
                has_level && self.narrow && self.command != Command::Log,
                "with an order or a modulus, write --real-places all in place of --narrow",
            ),
            (
                self.subfields
                    && (has_level || self.narrow || self.squares || self.command != Command::Classgroup),
                "--subfields gives only the class group of the field, with no order, modulus, --narrow or --squares",
            ),
            (
                self.beyond_limits && method != Method::Least && self.command != Command::Rank,
                "--beyond-limits is for a search for relations, and this method has none",
            ),
            (self.squares && self.command == Command::Sunits, "S-units have no --squares"),
            (
                self.work.is_some() && !has_pieces,
                "--work is for the method least, and for optimised with --unconditional",
            ),
            (self.part.is_some() && self.work.is_none(), "a part needs a work directory"),
            (self.part.is_some() && goes_on, "the parts of a certificate are done by `verify --part`"),
            (
                self.effort.is_some_and(|effort| effort != 1) && goes_on,
                "a certificate has its bound already, so --from takes no --effort",
            ),
            (self.command == Command::Rank && self.prime.is_none(), "a rank needs a prime"),
            (
                self.command == Command::Rank && self.squares,
                "a rank needs generators of the whole class group, so it has no --squares",
            ),
            (self.command == Command::Verify && self.certificate.is_none(), "verify needs a certificate"),
            (self.command == Command::Apriori && self.degree.is_none(), "apriori needs the degree"),
            (
                self.command == Command::Apriori && sizes.iter().filter(|&&is_given| is_given).count() != 1,
                "apriori needs exactly one of log_discriminant, discriminant and bits",
            ),
        ];
        if let Some((_, message)) = rules.iter().find(|(is_broken, _)| *is_broken) {
            return Err(wrong_argument(*message));
        }

        let ranges = [
            ("the effort", options.effort as usize, Options::MAX_EFFORT as usize),
            ("the digits of the regulator", options.digits as usize, Options::MAX_DIGITS as usize),
            ("the number of threads", self.threads.max(1), MOST_THREADS),
        ];
        match ranges.iter().find(|(_, value, most)| !(1..=*most).contains(value)) {
            Some((name, _, most)) => Err(wrong_argument(format!("{name} must be from 1 to {most}"))),
            None => Ok(()),
        }
    }
}
