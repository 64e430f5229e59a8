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

/// A pace counts as measured once the phase has moved so often.
const FEWEST_MOVES: u32 = 4;
/// Its later part must then have kept that pace to within this factor.
const STEADY: f64 = 1.5;
/// The first steps of a phase may be its slowest. So its pace speaks for the run only after a tenth of its steps, or after this
/// time and a tenth of the time before it.
const SHORTEST_SAMPLE: Duration = Duration::from_secs(10);

/// A time, and how far the phase was then.
type Mark = (Duration, u64);

#[derive(Default)]
struct Pace {
    origin: Mark,
    /// Two marks on the way. The first is from between a quarter and a half of the time so far.
    earlier: [Mark; 2],
    latest: Mark,
    moves: u32,
}

struct State {
    phase: Phase,
    expected: u64,
    pace: Pace,
    percent_to_follow: u32,
    next_line: Duration,
}

impl Pace {
    fn from(origin: Mark) -> Self {
        Self { origin, earlier: [origin; 2], latest: origin, moves: 0 }
    }

    fn record(&mut self, now: Duration, reached: u64) {
        if reached == self.latest.1 {
            return;
        }
        if now - self.origin.0 >= 2 * (self.earlier[1].0 - self.origin.0) {
            self.earlier = [self.earlier[1], (now, reached)];
        }
        self.latest = (now, reached);
        self.moves += 1;
    }

    fn is_a_fair_sample(&self, expected: u64) -> bool {
        let ((began, _), (moved, reached)) = (self.origin, self.latest);
        reached >= expected / 10 || moved - began >= SHORTEST_SAMPLE.max(began / 10)
    }

    /// The seconds of a step, once they are measured.
    fn seconds_of_a_step(&self) -> Option<f64> {
        let since = |(time, reached): Mark| {
            (self.latest.0 - time).as_secs_f64() / self.latest.1.saturating_sub(reached) as f64
        };
        let (all_along, lately) = (since(self.origin), since(self.earlier[0]));
        (self.moves >= FEWEST_MOVES && (1.0 / STEADY..=STEADY).contains(&(lately / all_along)))
            .then_some(lately)
    }
}

/// A length of time, in its most natural unit.
pub fn roughly(seconds: f64) -> String {
    let units = [(365.25 * 86400.0, "years"), (86400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (length, name) = units.into_iter().find(|unit| seconds >= 2.0 * unit.0).unwrap_or((1.0, "seconds"));
    format!("{:.0} {name}", seconds / length)
}

impl State {
    fn record(&mut self, progress: Progress, now: Duration) {
        let reached = self.pace.latest.1;
        // A step without a measure may be taken within a measured phase.
        if progress.expected == 0 && progress.phase == self.phase {
            return;
        }
        let is_new = progress.phase != self.phase || self.expected == 0 || reached == self.expected;
        if is_new || progress.reached < reached / 2 {
            self.pace = Pace::from((now, progress.reached));
        }
        self.pace.record(now, progress.reached);
        self.expected = if progress.phase == Phase::Witness { 0 } else { progress.expected };
        (self.phase, self.percent_to_follow) = (progress.phase, progress.percent_to_follow);
    }

    fn line(&mut self, now: Duration) -> Option<String> {
        if now < self.next_line {
            return None;
        }
        self.next_line = now + now.min(LONGEST_SILENCE);

        let so_far = format!("{}, {} so far", self.phase.label(), roughly(now.as_secs_f64()));
        Some(match self.whole_seconds(now).map(roughly) {
            Some(whole) => format!("{so_far}; it will end after about {whole} in all"),
            None => format!("{so_far}; how much longer is not known"),
        })
    }

    /// The seconds that this phase needs from when it last moved. `None` once it has overrun that, or its own measure.
    fn seconds_left(&self, now: Duration) -> Option<f64> {
        let (moved, reached) = self.pace.latest;
        let left = self.pace.seconds_of_a_step()? * self.expected.saturating_sub(reached) as f64;
        (left > 0.0 && now.saturating_sub(moved).as_secs_f64() <= left).then_some(left)
    }

    fn whole_seconds(&self, now: Duration) -> Option<f64> {
        let is_telling =
            self.percent_to_follow != Progress::UNKNOWN && self.pace.is_a_fair_sample(self.expected);
        let left = self.seconds_left(now).filter(|_| is_telling)?;
        let of_phase = self.pace.seconds_of_a_step()? * self.expected as f64;
        Some(self.pace.latest.0.as_secs_f64() + left + of_phase * f64::from(self.percent_to_follow) / 100.0)
    }
}

impl Narrator {
    /// Starts the clock.
    pub fn start() -> Self {
        let state = State {
            phase: Phase::Reading,
            expected: 0,
            pace: Pace::default(),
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
        // The clock is read under the lock, so that reports from several threads keep their order.
        let mut state = self.state();
        state.record(progress, self.start.elapsed());
    }

    /// The phase, how far it is, and where it will end. That is 0 if there is no telling.
    pub fn latest(&self) -> (Phase, u64, u64) {
        let state = self.state();
        (
            state.phase,
            state.pace.latest.1,
            state.seconds_left(self.start.elapsed()).map_or(0, |_| state.expected),
        )
    }

    /// The seconds that the whole run is expected to take, if there is any telling.
    pub fn estimate(&self) -> Option<f64> {
        self.state().whole_seconds(self.start.elapsed())
    }

    /// The words beside a bar, which itself shows only what is left of the phase.
    pub fn caption(&self) -> String {
        let state = self.state();
        let label = state.phase.label();
        let whole =
            state.whole_seconds(self.start.elapsed()).filter(|_| state.percent_to_follow > 0).map(roughly);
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

    /// The line at the time `now`, after reports of the seconds and of the steps that are done of 100.
    fn line_after(reports: &[(u64, u64)], percent_to_follow: u32, now: u64) -> String {
        let narrator = Narrator::start();
        for &(seconds, reached) in reports {
            let watcher = |progress: Progress| {
                narrator.state().record(progress, Duration::from_secs(seconds));
                ControlFlow::Continue(())
            };
            Watch(Some(&watcher)).report_before(percent_to_follow, Phase::Relations, reached, 100).unwrap();
        }
        narrator.state().line(Duration::from_secs(now)).unwrap()
    }

    const EVEN: [(u64, u64); 5] = [(0, 0), (5, 2), (10, 4), (15, 6), (20, 8)];

    #[test]
    fn the_estimate_follows_the_pace_and_counts_the_phases_to_follow() {
        let line = "Finding relations, 20 seconds so far; it will end after about 4 minutes in all";
        assert_eq!(line_after(&EVEN, 0, 20), line);
        assert!(line_after(&EVEN, 1400, 20).ends_with("about 62 minutes in all"));
    }

    #[test]
    fn there_is_no_estimate_without_a_steady_pace_or_after_it_is_overrun() {
        let slow_start = [(0, 0), (16, 1), (33, 2), (34, 20), (66, 40), (67, 41), (132, 42)];
        let finished = [(0, 0), (5, 25), (10, 50), (15, 75), (20, 100)];
        let just_begun = [(100, 0), (101, 1), (102, 2), (103, 3), (104, 4)];
        for (reports, percent_to_follow, now) in [
            (&EVEN[..3], 0, 15),
            (&slow_start, 0, 132),
            (&just_begun, 0, 104),
            (&finished, 0, 21),
            (&EVEN, 0, 300),
            (&EVEN, Progress::UNKNOWN, 20),
        ] {
            assert!(
                line_after(reports, percent_to_follow, now).ends_with("how much longer is not known"),
                "{reports:?}"
            );
        }
    }
}
