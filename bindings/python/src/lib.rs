//! The native half of the Python package. It trades in text and JSON; `__init__.py` gives them types.

mod arithmetic;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use classbound::narration::Narrator;
use classbound::{
    Certificate, Error, ErrorKind, Field, FieldOptions, Integer, Options, Progress, Report, Size, Subgroup,
};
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
fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(Options<'_>, &AtomicBool) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    narrated(py, threads, false, work)
}

/// The same. With `progress`, a long run writes a line to `sys.stderr` now and then.
fn narrated<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    progress: bool,
    work: impl FnOnce(Options<'_>, &AtomicBool) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let narrator = Arc::new(Narrator::start());
    let recorder = Arc::clone(&narrator);
    let internal = |message: String| raised(Error::new(ErrorKind::Internal, message));
    // A panic drops the sender, which reports it.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).panic_handler(drop).build();
    let (stop, (sender, receiver)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
    let (stopped, receiver) = (Arc::clone(&stop), Mutex::new(receiver));
    let pool = pool.map_err(|error| internal(error.to_string()))?;
    pool.spawn(move || {
        let watcher = |report: Progress| {
            recorder.record(report);
            if stopped.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        // After an interrupt nobody listens.
        let _ = sender.send(work(Options::new().watch(&watcher), &stopped));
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

fn subgroup(squares: bool) -> Subgroup {
    if squares { Subgroup::Squares } else { Subgroup::ClassGroup }
}

fn with_work<'a>(options: Options<'a>, work: Option<&'a Path>) -> Options<'a> {
    work.map_or(options, |directory| options.work(directory))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Request {
    field: String,
    method: String,
    squares: bool,
    effort: u32,
    primes: Vec<String>,
    hints: Vec<String>,
    assume_irreducible: bool,
    unconditional: bool,
    narrow: bool,
    work: Option<PathBuf>,
    threads: usize,
    progress: bool,
}

impl Request {
    fn prepare<'a>(&'a self, options: Options<'a>) -> Result<(Field, Options<'a>), Error> {
        let options =
            options.method(self.method.parse()?).subgroup(subgroup(self.squares)).effort(self.effort);
        let options =
            with_work(options.unconditional(self.unconditional).narrow(self.narrow), self.work.as_deref());
        let parsed =
            |texts: &[String]| texts.iter().map(|text| text.parse()).collect::<Result<Vec<Integer>, _>>();
        let known = FieldOptions::new().primes(parsed(&self.primes)?).hints(parsed(&self.hints)?);
        let field =
            Field::parse_watched(&self.field, &known.assume_irreducible(self.assume_irreducible), &options)?;
        Ok((field, options))
    }
}

fn with_certificate(report: Report) -> (String, String) {
    (report.to_json(), report.certificate().to_json())
}

#[pyfunction]
fn bound(py: Python<'_>, request: Request) -> PyResult<(String, String)> {
    interruptibly(py, request.threads, move |options, _| {
        let (field, options) = request.prepare(options)?;
        field.bound(&options).map(with_certificate)
    })
}

#[pyfunction]
fn classgroup(py: Python<'_>, request: Request) -> PyResult<(String, String)> {
    narrated(py, request.threads, request.progress, move |options, _| {
        let (field, options) = request.prepare(options)?;
        field.class_group(&options).map(with_certificate)
    })
}

#[pyfunction]
fn rank(py: Python<'_>, request: Request, prime: u64) -> PyResult<(String, String)> {
    narrated(py, request.threads, request.progress, move |options, _| {
        let (field, options) = request.prepare(options)?;
        field.rank(prime, &options).map(with_certificate)
    })
}

/// A part of the work for the rank at a prime, or else for the class group.
#[pyfunction]
fn part(py: Python<'_>, request: Request, part: String, prime: Option<u64>) -> PyResult<(u64, u64, u64)> {
    narrated(py, request.threads, request.progress, move |options, _| {
        let part = part.parse()?;
        let (field, options) = request.prepare(options)?;
        let share = match prime {
            Some(prime) => field.work_on_rank(prime, part, &options),
            None if request.unconditional => field.work_on_part(part, &options),
            None => field.work_on_relations(part, &options),
        }?;
        Ok((share.ranges, share.proved, share.recorded))
    })
}

#[pyfunction]
fn bnf_data(py: Python<'_>, request: Request) -> PyResult<String> {
    narrated(py, request.threads, request.progress, move |options, _| {
        let (field, options) = request.prepare(options)?;
        field.bnf_data(&options)
    })
}

#[pyfunction]
fn generators(py: Python<'_>, request: Request) -> PyResult<Vec<(u64, String)>> {
    interruptibly(py, request.threads, move |options, stopped| {
        let (field, options) = request.prepare(options)?;
        // A list that is cut short here is never read.
        let ideals = field.generators(&options)?.take_while(|_| !stopped.load(Ordering::Relaxed));
        ideals.map(|ideal| ideal.map(|ideal| (ideal.prime(), ideal.element("x")))).collect()
    })
}

#[pyfunction]
fn verify(
    py: Python<'_>,
    certificate: String,
    threads: usize,
    work: Option<PathBuf>,
) -> PyResult<(String, String)> {
    interruptibly(py, threads, move |options, _| {
        Certificate::from_json(&certificate)?
            .verify_with(&with_work(options, work.as_deref()))
            .map(with_certificate)
    })
}

/// The size is a logarithm, a number of bits or the discriminant, whichever is given first.
#[pyfunction]
fn apriori(
    py: Python<'_>,
    degree: u32,
    r1: Option<u32>,
    size: (Option<f64>, Option<u64>, String),
    squares: bool,
) -> PyResult<String> {
    interruptibly(py, 1, move |_, _| {
        let size = size
            .0
            .map(Size::Log)
            .or(size.1.map(Size::Bits))
            .map_or_else(|| size.2.parse().map(Size::Discriminant), Ok)?;
        Ok(classbound::apriori(degree, r1, &size, subgroup(squares))?.to_json())
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::arithmetic::Arithmetic;
    #[pymodule_export]
    use super::{Refusal, apriori, bnf_data, bound, classgroup, generators, part, rank, verify};
}
