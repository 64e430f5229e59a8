//! The progress bar. It appears only on a terminal, and only once a run has lasted a moment.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use classbound::{Options, Phase, Progress};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(125);
const MEASURED: &str = "{msg} {wide_bar} {percent}%, about {eta} left";
const UNMEASURED: &str = "{spinner} {msg}, {elapsed} so far";

pub struct Bar {
    bar: ProgressBar,
    start: Instant,
}

impl Bar {
    pub fn new(template: &str) -> Self {
        let bar = Self {
            bar: ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr_with_hz(8)),
            start: Instant::now(),
        };
        bar.set_template(template);
        bar
    }

    fn set_template(&self, template: &str) {
        self.bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
    }

    pub fn show(&self, position: u64, length: u64) {
        if !self.bar.is_hidden() && !self.bar.is_finished() && self.start.elapsed() > PATIENCE {
            self.bar.update(|state| {
                state.set_len(length);
                state.set_pos(position);
            });
        }
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }

    /// Draws the latest report until `done` closes. One long multiplication sends no report, so this has its own thread.
    fn follow(&self, latest: &Mutex<(Phase, u64, u64)>, done: &mpsc::Receiver<()>) {
        let (mut wait, mut shown) = (PATIENCE, None);
        while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) && !self.bar.is_finished() {
            let (phase, reached, expected) = *latest.lock().unwrap_or_else(PoisonError::into_inner);
            let is_measured = expected > 0 && phase != Phase::Witness;
            if shown.replace((phase, is_measured)) != Some((phase, is_measured)) {
                self.set_template(if is_measured { MEASURED } else { UNMEASURED });
                self.bar.set_message(phase.label());
                self.show(reached, expected);
                self.bar.reset_eta();
            }
            self.show(reached, expected);
            wait = REDRAW;
        }
    }
}

/// Runs `work` with these options and a bar that follows it.
pub fn with_bar<T>(options: Options<'_>, work: impl FnOnce(&Options<'_>, &Bar) -> T) -> T {
    let bar = Bar::new(UNMEASURED);
    if bar.bar.is_hidden() {
        return work(&options, &bar);
    }
    let latest = Mutex::new((Phase::Reading, 0, 0));
    let watcher = |progress: Progress| {
        *latest.lock().unwrap_or_else(PoisonError::into_inner) =
            (progress.phase, progress.reached, progress.expected);
        ControlFlow::Continue(())
    };
    let outcome = std::thread::scope(|scope| {
        let ((_running, done), bar, latest) = (mpsc::channel(), &bar, &latest);
        // Without the thread there is no bar, which is no reason to stop.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || bar.follow(latest, &done));
        work(&options.watch(&watcher), bar)
    });
    bar.finish();
    outcome
}
