//! The native half of the Python package. It trades in text and JSON; `__init__.py` gives them types.

mod arithmetic;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use classbound::narration::Narrator;
use classbound::request::{Command, Request, STACK_BYTES, Watched};
use classbound::{Error, ErrorKind, Progress};
use pyo3::prelude::*;

pyo3::create_exception!(_native, Refusal, pyo3::exceptions::PyException, "An error's kind and message.");

fn raised(error: Error) -> PyErr {
    Refusal::new_err((error.kind().name(), error.to_string()))
}

fn tell(py: Python<'_>, line: &str) -> PyResult<()> {
    let stream = py.import("sys")?.getattr("stderr")?;
    stream.call_method1("write", (format!("classbound: {line}\n"),))?;
    stream.call_method0("flush").map(drop)
}

/// Runs `work` on other threads without the GIL, while this one watches for Ctrl-C.
///
/// Each call has its own pool, since a global one would not survive the forks of `multiprocessing` and Sage.
/// With `progress`, a long run writes a line to `sys.stderr` now and then.
fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    progress: bool,
    work: impl FnOnce(Watched<'_>) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let narrator = Arc::new(Narrator::start());
    let recorder = Arc::clone(&narrator);
    let internal = |message: String| raised(Error::new(ErrorKind::Internal, message));
    // A panic drops the sender, which reports it.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .panic_handler(drop)
        .build();
    let (stop, (sender, receiver)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
    let (stopped, receiver) = (Arc::clone(&stop), Mutex::new(receiver));
    let pool = pool.map_err(|error| internal(error.to_string()))?;
    pool.spawn(move || {
        let watcher = |report: Progress| {
            recorder.record(report);
            if stopped.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        // After an interrupt nobody listens.
        let _ = sender.send(work(Some(&watcher)));
    });
    loop {
        let wait = || {
            receiver.lock().map_or(Err(RecvTimeoutError::Disconnected), |receiver| {
                receiver.recv_timeout(Duration::from_millis(50))
            })
        };
        match py.detach(wait) {
            Ok(result) => return result.map_err(raised),
            Err(RecvTimeoutError::Timeout) => {
                let told = narrator.line().filter(|_| progress).map_or(Ok(()), |line| tell(py, &line));
                told.and_then(|()| py.check_signals()).inspect_err(|_| stop.store(true, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(internal("the library panicked; please report this input".into()));
            }
        }
    }
}

#[pyfunction]
fn answer(py: Python<'_>, request: &str, progress: bool) -> PyResult<String> {
    let request = Request::from_json(request).map_err(raised)?;
    interruptibly(py, request.threads, progress, move |watcher| request.answer(&request.options(watcher)))
}

/// The keys that a request for this command may have.
#[pyfunction]
fn keys(command: &str) -> PyResult<Vec<&'static str>> {
    Ok(Command::named(command).map_err(raised)?.keys().collect())
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::arithmetic::Arithmetic;
    #[pymodule_export]
    use super::{Refusal, answer, keys};
}
