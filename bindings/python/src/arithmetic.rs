//! A class group that is kept between calls.

use std::sync::{Arc, Mutex};

use classbound::request::Request;
use classbound::{Error, ErrorKind, Options};
use pyo3::prelude::*;

use crate::{interruptibly, raised};

#[pyclass(frozen)]
pub struct Arithmetic {
    kept: Arc<Mutex<classbound::Arithmetic>>,
    /// What made it, without its input. The later questions have the same options.
    request: Arc<Request>,
    progress: bool,
}

impl Arithmetic {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&mut classbound::Arithmetic, &Options<'_>) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (kept, request) = (Arc::clone(&self.kept), Arc::clone(&self.request));
        interruptibly(py, request.threads, self.progress, move |watcher| {
            let mut kept =
                kept.lock().map_err(|_| Error::new(ErrorKind::Internal, "an earlier call panicked"))?;
            question(&mut kept, &request.options(watcher))
        })
    }
}

#[pymethods]
impl Arithmetic {
    #[new]
    fn new(py: Python<'_>, request: &str, progress: bool) -> PyResult<Self> {
        let request = Request::from_json(request).map_err(raised)?;
        let (kept, request) = interruptibly(py, request.threads, progress, move |watcher| {
            Ok((request.arithmetic(&request.options(watcher))?, request))
        })?;
        let request = Request { field: None, certificate: None, work: None, ..request };
        Ok(Self { kept: Arc::new(kept.into()), request: request.into(), progress })
    }

    /// The result and its certificate.
    fn report(&self, py: Python<'_>) -> PyResult<(String, String)> {
        self.ask(py, |kept, _| kept.report().map(|report| (report.to_json(), report.certificate().to_json())))
    }

    fn narrow_class_group(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.ask(py, |kept, options| {
            Ok(kept.narrow_class_group(options)?.cyclic_orders.iter().map(ToString::to_string).collect())
        })
    }

    fn units(&self, py: Python<'_>, digits: u32) -> PyResult<()> {
        self.ask(py, move |kept, options| kept.report_with_units(&options.digits(digits)).map(drop))
    }

    fn log(&self, py: Python<'_>, ideal: String, generator: bool) -> PyResult<String> {
        self.ask(py, move |kept, options| {
            let log =
                if generator { kept.log_with_generator(&ideal, options) } else { kept.log(&ideal, options) };
            Ok(log?.to_json())
        })
    }
}
