//! Foretells the time of a request, and its faster way. The page asks before it starts a run.

use classbound_relations::may_have_a_relation;
use serde::Serialize;

use super::answers::to_json;
use super::{Command, Outcome, Request, Watched};
use crate::goal::Goal;
use crate::{Error, Field, GaloisField, Method, Options, group};

/// A direct search of fewer seconds is kept, since only it gives generators and the least bound.
const QUICK_SECONDS: f64 = 2.0;

#[derive(Serialize)]
struct Forecast {
    /// In a browser. It may be off by a factor of ten.
    seconds: f64,
    /// Whether the request should ask for them.
    subfields: bool,
}

/// `{"seconds": …, "subfields": …}` for a request about a field, or the error that it would end in.
pub fn forecast(request: &str, watcher: Watched<'_>) -> String {
    let found = Request::from_json(request).and_then(|request| request.forecast(&request.options(watcher)));
    found.map_or_else(|error| Outcome::of(&Err(error)).to_json(), |forecast| to_json(&forecast))
}

impl Request {
    /// `None` for a bound with no search.
    fn goal(&self) -> Option<Goal> {
        match self.command {
            Command::Rank => Some(Goal::Rank(self.prime.unwrap_or_default())),
            _ if self.method() != Method::Least => None,
            Command::Bound | Command::Classgroup | Command::Log if !self.has_level() => {
                Some(Goal::ClassGroup)
            }
            _ => Some(Goal::Units),
        }
    }

    fn forecast(&self, options: &Options<'_>) -> Result<Forecast, Error> {
        let Some(goal) = self.goal() else { return Ok(Forecast { seconds: 0.0, subfields: false }) };
        let text = self.field_text()?;
        let by_subfields =
            |field: &GaloisField| Ok(Forecast { seconds: field.seconds(options)?, subfields: true });

        let directly = |field: &Field, options: &Options<'_>| {
            let direct = Forecast { seconds: group::seconds(field, goal, options)?, subfields: false };
            if direct.seconds < QUICK_SECONDS || !self.is_plain_group() || !may_have_a_relation(&field.inner)
            {
                return Ok(direct);
            }
            let other = GaloisField::parse_watched(text, &self.known(), options)
                .and_then(|field| by_subfields(&field));
            Ok(other.ok().filter(|other| other.seconds < direct.seconds).unwrap_or(direct))
        };
        self.either_way(text, directly, by_subfields, options)
    }
}
