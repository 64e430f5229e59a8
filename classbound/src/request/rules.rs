//! Which options each command takes, and the rules that only a request has. Those that the library shares are in `input/rules.rs`.

use super::{MOST_THREADS, Request};
use crate::input::{Question, require_range, wrong_argument};
use crate::{Error, Method};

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
        let rules = [
            (
                self.coprime_to.is_some() && !matches!(self.command, Command::Bound | Command::Generators),
                "--coprime-to goes with a bound",
            ),
            (
                self.narrow && self.real_places.is_some(),
                "--narrow stands for all the real places, so it takes no --real-places",
            ),
            (self.subfields && self.command != Command::Classgroup, "--subfields gives only the class group"),
            (
                self.beyond_limits && method != Method::Least && self.command != Command::Rank,
                "--beyond-limits is for a search for relations, and this method has none",
            ),
            (self.squares && self.command == Command::Sunits, "S-units have no --squares"),
            (
                self.work.is_some() && !has_pieces,
                "--work is for the method least, and for optimised with --unconditional",
            ),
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
        first_broken(&rules)?;

        self.questions().try_for_each(|question| options.require_fit(question))?;
        if self.part.is_some() {
            options.require_work_directory()?;
        }
        options.require_effort()?;
        options.require_digits()?;
        require_range("the number of threads", self.threads.max(1), MOST_THREADS)
    }

    /// What the command and its options ask of the library.
    fn questions(&self) -> impl Iterator<Item = Question> {
        let asked = [
            (true, Question::Bound),
            (self.command == Command::Rank, Question::RANK),
            (self.command == Command::Units, Question::Units),
            (self.generator, Question::GENERATOR),
            (self.narrow && self.command != Command::Log, Question::ClassGroup),
            (self.subfields, Question::FromSubfields),
        ];
        asked.into_iter().filter(|(is_asked, _)| *is_asked).map(|(_, question)| question)
    }

    /// `batch` has the options of several commands. This refuses those that the chosen one does not take.
    pub fn check_for_batch(&self) -> Result<(), Error> {
        let (command, is_rank) = (self.command, self.command == Command::Rank);
        first_broken(&[
            (is_rank != self.prime.is_some(), "--prime goes with --compute rank"),
            (is_rank && self.method.is_some(), "a rank starts from the best bound, so it takes no --method"),
            (
                command != Command::Bound && self.method.is_some_and(|method| method != Method::Least),
                "--method chooses a bound, so it goes only with --compute bound",
            ),
            (
                self.narrow && (is_rank || self.method() != Method::Least),
                "--narrow needs the class group; add --compute classgroup",
            ),
            (self.digits.is_some() && command != Command::Units, "--digits goes with --compute units"),
        ])
    }
}

fn first_broken(rules: &[(bool, &str)]) -> Result<(), Error> {
    rules
        .iter()
        .find(|(is_broken, _)| *is_broken)
        .map_or(Ok(()), |(_, message)| Err(wrong_argument(*message)))
}
