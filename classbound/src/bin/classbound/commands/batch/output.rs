//! Puts results back in order, and writes only whole lines.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::failure::{Failure, tell};
use crate::progress::Bar;

/// A pipe takes a write of this size whole or not at all.
const ATOMIC_WRITE: usize = 4096;
/// The bytes of results that may wait behind a slow field.
const MOST_WAITING: usize = 8 << 20;
const TICK: Duration = Duration::from_millis(50);

pub struct Output {
    state: Mutex<State>,
    room: Condvar,
    bar: Bar,
    start: Instant,
}

#[derive(Default)]
struct State {
    waiting: BTreeMap<u64, (Vec<u8>, bool)>,
    waiting_bytes: usize,
    buffer: Vec<u8>,
    done: u64,
    refused: u64,
    failure: Option<io::Error>,
}

impl State {
    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = io::stdout().write_all(&self.buffer).err();
        }
        self.buffer.clear();
    }

    fn append(&mut self, line: &[u8], proved: bool) {
        if self.buffer.len() + line.len() > ATOMIC_WRITE {
            self.flush();
        }
        self.buffer.extend_from_slice(line);
        self.done += 1;
        self.refused += u64::from(!proved);
    }
}

impl Output {
    pub fn new(header: Vec<u8>) -> Self {
        let state = Mutex::new(State { buffer: header, ..State::default() });
        Self {
            state,
            room: Condvar::new(),
            bar: Bar::new("{spinner} {human_pos} fields in {elapsed}"),
            start: Instant::now(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts the threads that keep results flowing during a slow field, and that answer an interrupt.
    pub fn start_helpers(self: &Arc<Self>) {
        let output = Arc::clone(self);
        // Without either helper the results are the same, so a failure to start one is no reason to stop.
        let _ = thread::Builder::new().spawn(move || {
            loop {
                thread::sleep(TICK);
                let mut state = output.lock();
                state.flush();
                if state.failure.as_ref().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
                    output.bar.finish();
                    std::process::exit(0);
                }
                if !io::stdout().is_terminal() {
                    output.bar.show(state.done, state.done + 1);
                }
            }
        });
        let output = Arc::clone(self);
        let _ = ctrlc::set_handler(move || {
            // A reader that has stalled must not keep the program from ending.
            thread::spawn(|| {
                thread::sleep(20 * TICK);
                std::process::exit(130);
            });
            let mut state = output.lock();
            state.flush();
            output.summarise(&state, "interrupted after ");
            std::process::exit(130);
        });
    }

    /// Takes the result of field number `index`. Says whether more are wanted.
    pub fn deliver(&self, index: u64, line: Vec<u8>, proved: bool) -> bool {
        let mut state = self.lock();
        if index != state.done {
            state.waiting_bytes += line.len();
            state.waiting.insert(index, (line, proved));
            let state =
                self.room.wait_while(state, |state| state.waiting_bytes > MOST_WAITING && state.done < index);
            return state.is_ok_and(|state| state.failure.is_none());
        }
        let was_full = state.waiting_bytes > MOST_WAITING;
        state.append(&line, proved);
        while let Some((line, proved)) = {
            let next = state.done;
            state.waiting.remove(&next)
        } {
            state.waiting_bytes -= line.len();
            state.append(&line, proved);
        }
        if was_full {
            self.room.notify_all();
        }
        state.failure.is_none()
    }

    fn summarise(&self, state: &State, prefix: &str) {
        self.bar.finish();
        let (done, refused, seconds) = (state.done, state.refused, self.start.elapsed().as_secs_f64());
        let plural = if done == 1 { "" } else { "s" };
        tell(format_args!(
            "{prefix}{done} field{plural} in {seconds:.1} s: {} proved, {refused} refused",
            done - refused
        ));
    }

    pub fn finish(&self) -> Result<(), Failure> {
        let mut state = self.lock();
        state.flush();
        if let Some(error) = state.failure.take() {
            self.bar.finish();
            return Err(error.into());
        }
        self.summarise(&state, "");
        if state.refused > 0 { Err(Failure::Reported) } else { Ok(()) }
    }
}
