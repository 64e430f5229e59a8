//! Lines that tell how long a run will take, for places where no progress bar can be drawn.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::{Phase, Progress};

/// The first line comes after this time. Each later one waits twice as long, up to [`LONGEST_SILENCE`].
const FIRST_LINE: Duration = Duration::from_secs(15);
const LONGEST_SILENCE: Duration = Duration::from_secs(600);

/// Keeps the latest report of a run, and the pace of its phase.
pub struct Narrator {
    start: Instant,
    state: Mutex<State>,
}

struct State {
    latest: (Phase, u64, u64),
    /// When the phase was first measured, and how far it was then.
    origin: (Duration, u64),
    /// When it last moved.
    moved: Duration,
    percent_to_follow: u32,
    next_line: Duration,
}

/// A length of time, in its most natural unit.
pub fn roughly(seconds: f64) -> String {
    let units = [(365.25 * 86400.0, "years"), (86400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (length, name) = units.into_iter().find(|unit| seconds >= 2.0 * unit.0).unwrap_or((1.0, "seconds"));
    format!("{:.0} {name}", seconds / length)
}

impl State {
    fn record(&mut self, progress: Progress, now: Duration) {
        let (phase, reached, expected) = self.latest;
        // A step without a measure may be taken within a measured phase.
        if progress.expected == 0 && progress.phase == phase {
            return;
        }
        if progress.phase != phase || expected == 0 || reached == expected || progress.reached < reached / 2 {
            self.origin = (now, progress.reached);
        }
        if (progress.phase, progress.reached) != (phase, reached) {
            self.moved = now;
        }
        let expected = if progress.phase == Phase::Witness { 0 } else { progress.expected };
        self.latest = (progress.phase, progress.reached, expected);
        self.percent_to_follow = progress.percent_to_follow;
    }

    fn line(&mut self, now: Duration) -> Option<String> {
        if now < self.next_line {
            return None;
        }
        self.next_line = now + now.min(LONGEST_SILENCE);

        let so_far = format!("{}, {} so far", self.latest.0.label(), roughly(now.as_secs_f64()));
        Some(match self.whole_time(now) {
            Some(whole) => format!("{so_far}; it will end after about {whole} in all"),
            None => format!("{so_far}; how much longer is not known"),
        })
    }

    /// The seconds that this phase needs from when it last moved. `None` once it has overrun that, or its own measure.
    fn seconds_left(&self, now: Duration) -> Option<f64> {
        let (_, reached, expected) = self.latest;
        let done = reached.saturating_sub(self.origin.1);
        if done == 0 || reached >= expected {
            return None;
        }
        let left = self.moved.saturating_sub(self.origin.0).as_secs_f64() * (expected - reached) as f64
            / done as f64;
        (now.saturating_sub(self.moved).as_secs_f64() <= left).then_some(left)
    }

    fn whole_time(&self, now: Duration) -> Option<String> {
        let (_, reached, expected) = self.latest;
        let left = self.seconds_left(now)?;
        let later =
            left * expected as f64 / (expected - reached) as f64 * f64::from(self.percent_to_follow) / 100.0;
        Some(roughly(self.moved.as_secs_f64() + left + later))
    }
}

impl Narrator {
    /// Starts the clock.
    pub fn start() -> Self {
        let state = State {
            latest: (Phase::Reading, 0, 0),
            origin: (Duration::ZERO, 0),
            moved: Duration::ZERO,
            percent_to_follow: 0,
            next_line: FIRST_LINE,
        };
        Self { start: Instant::now(), state: Mutex::new(state) }
    }

    fn state(&self) -> std::sync::MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For the watcher to call.
    pub fn record(&self, progress: Progress) {
        self.state().record(progress, self.start.elapsed());
    }

    /// The phase, how far it is, and where it will end. That is 0 if there is no telling.
    pub fn latest(&self) -> (Phase, u64, u64) {
        let state = self.state();
        let (phase, reached, expected) = state.latest;
        (phase, reached, state.seconds_left(self.start.elapsed()).map_or(0, |_| expected))
    }

    /// The words beside a bar, which itself shows only what is left of the phase.
    pub fn caption(&self) -> String {
        let state = self.state();
        let label = state.latest.0.label();
        let whole = state.whole_time(self.start.elapsed()).filter(|_| state.percent_to_follow > 0);
        whole.map_or_else(|| label.into(), |whole| format!("{label} (the run takes about {whole})"))
    }

    /// The next line, if it is due.
    pub fn line(&self) -> Option<String> {
        self.state().line(self.start.elapsed())
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use classbound_arith::Watch;

    use super::*;

    #[test]
    fn the_estimate_follows_the_pace_of_the_phase() {
        let narrator = Narrator::start();
        let report = |seconds: u64, reached: u64, expected: u64| {
            let watcher = |progress: Progress| {
                narrator.state().record(progress, Duration::from_secs(seconds));
                ControlFlow::Continue(())
            };
            Watch(Some(&watcher)).report(Phase::Relations, reached, expected).unwrap();
            narrator.state().line(Duration::from_secs(seconds))
        };
        assert_eq!(report(5, 10, 1_000_000_010), None);
        let line = "Finding relations, 15 seconds so far; it will end after about 3 years in all";
        assert_eq!(report(15, 110, 1_000_000_010).as_deref(), Some(line));
        assert_eq!(report(29, 0, 0), None);
        assert!(report(30, 510, 5010).is_some_and(|line| line.ends_with("about 4 minutes in all")));
    }

    #[test]
    fn an_estimate_that_is_overrun_is_withdrawn() {
        for last in [99, 100] {
            let narrator = Narrator::start();
            for (seconds, reached) in [(0, 0), (480, last), (1000, last)] {
                let watcher = |progress: Progress| {
                    narrator.state().record(progress, Duration::from_secs(seconds));
                    ControlFlow::Continue(())
                };
                Watch(Some(&watcher)).report(Phase::Relations, reached, 100).unwrap();
            }
            let line = narrator.state().line(Duration::from_secs(1020));
            assert_eq!(
                line.as_deref(),
                Some("Finding relations, 17 minutes so far; how much longer is not known")
            );
        }
    }

    #[test]
    fn the_estimate_counts_the_phases_to_follow() {
        let narrator = Narrator::start();
        for (seconds, reached) in [(0, 0), (20, 50)] {
            let watcher = |progress: Progress| {
                narrator.state().record(progress, Duration::from_secs(seconds));
                ControlFlow::Continue(())
            };
            Watch(Some(&watcher)).report_before(1400, Phase::Splitting, reached, 100).unwrap();
        }
        let line = narrator.state().line(Duration::from_secs(20));
        assert!(line.is_some_and(|line| line.ends_with("about 10 minutes in all")));
    }
}
