//! The progress bar on a terminal, once a run has lasted a moment. Anywhere else, a long run writes a line now and then.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use classbound::narration::Narrator;
use classbound::request::Request;
use classbound::{Options, Progress};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::failure::tell;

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
    fn follow(&self, narrator: &Narrator, done: &mpsc::Receiver<()>) {
        let (mut wait, mut shown) = (PATIENCE, None);
        while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) && !self.bar.is_finished() {
            if self.bar.is_hidden() {
                narrator.line().into_iter().for_each(tell);
                continue;
            }
            let (phase, reached, expected) = narrator.latest();
            let is_measured = expected > 0;
            self.bar.set_message(narrator.caption());
            if shown.replace((phase, is_measured)) != Some((phase, is_measured)) {
                self.set_template(if is_measured { MEASURED } else { UNMEASURED });
                self.show(reached, expected);
                self.bar.reset_eta();
            }
            self.show(reached, expected);
            wait = REDRAW;
        }
    }
}

/// Whether a program reads both streams as one, after `2>&1`. It would take a line of progress for the result.
#[cfg(unix)]
fn shares_a_pipe_with_the_results() -> bool {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::{FileTypeExt, MetadataExt};

    let pipe = |stream: BorrowedFd<'_>| {
        let metadata = std::fs::File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
        metadata.file_type().is_fifo().then(|| (metadata.dev(), metadata.ino()))
    };
    pipe(std::io::stderr().as_fd()).is_some_and(|errors| pipe(std::io::stdout().as_fd()) == Some(errors))
}

#[cfg(not(unix))]
fn shares_a_pipe_with_the_results() -> bool {
    false
}

/// Runs `work` with the options of a request, and a bar that follows it.
pub fn with_bar<T>(request: &Request, work: impl FnOnce(&Options<'_>, &Bar) -> T) -> T {
    let bar = Bar::new(UNMEASURED);
    if shares_a_pipe_with_the_results() {
        return work(&request.options(None), &bar);
    }
    let narrator = Narrator::start();
    let watcher = |progress: Progress| {
        narrator.record(progress);
        ControlFlow::Continue(())
    };
    let outcome = std::thread::scope(|scope| {
        let (_running, done) = mpsc::channel();
        let (bar, narrator) = (&bar, &narrator);
        // Without the thread there is no bar, which is no reason to stop.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || bar.follow(narrator, &done));
        work(&request.options(Some(&watcher)), bar)
    });
    bar.finish();
    outcome
}
