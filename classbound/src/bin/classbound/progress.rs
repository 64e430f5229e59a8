//! The progress bar. It appears only on a terminal, and only once a run has lasted a moment.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use classbound::{Options, Progress};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(400);

pub struct Bar {
    bar: ProgressBar,
    start: Instant,
}

impl Bar {
    pub fn new(template: &str) -> Self {
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr_with_hz(8));
        bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        Self { bar, start: Instant::now() }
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
}

/// Runs `work` with these options and a bar that follows its primes.
pub fn with_bar<T>(options: Options<'_>, work: impl FnOnce(&Options<'_>, &Bar) -> T) -> T {
    let bar = Bar::new("Splitting primes {wide_bar} {percent}%, about {eta} left");
    let watcher = |progress: Progress| {
        bar.show(progress.reached, progress.expected);
        ControlFlow::Continue(())
    };
    let outcome = work(&options.watch(&watcher), &bar);
    bar.finish();
    outcome
}
