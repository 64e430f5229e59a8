//! A class group that is kept between calls.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use classbound::{Certificate, Error, ErrorKind, Options};
use pyo3::prelude::*;

use crate::{Request, interruptibly, with_certificate, with_work};

#[pyclass(frozen)]
pub struct Arithmetic {
    kept: Arc<Mutex<classbound::Arithmetic>>,
    threads: usize,
}

impl Arithmetic {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&mut classbound::Arithmetic, &Options<'_>) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let kept = Arc::clone(&self.kept);
        interruptibly(py, self.threads, move |options, _| {
            let mut kept =
                kept.lock().map_err(|_| Error::new(ErrorKind::Internal, "an earlier call panicked"))?;
            question(&mut kept, &options)
        })
    }
}

#[pymethods]
impl Arithmetic {
    #[new]
    fn new(py: Python<'_>, request: Request) -> PyResult<Self> {
        let threads = request.threads;
        let kept = interruptibly(py, threads, move |options, _| {
            let (field, options) = request.prepare(options)?;
            field.arithmetic(&options)
        })?;
        Ok(Self { kept: Arc::new(kept.into()), threads })
    }

    #[staticmethod]
    fn from_certificate(
        py: Python<'_>,
        certificate: String,
        threads: usize,
        work: Option<PathBuf>,
    ) -> PyResult<Self> {
        let kept = interruptibly(py, threads, move |options, _| {
            Certificate::from_json(&certificate)?.arithmetic(&with_work(options, work.as_deref()))
        })?;
        Ok(Self { kept: Arc::new(kept.into()), threads })
    }

    fn report(&self, py: Python<'_>) -> PyResult<(String, String)> {
        self.ask(py, |kept, _| kept.report().map(with_certificate))
    }

    fn narrow_class_group(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.ask(py, |kept, options| {
            Ok(kept.narrow_class_group(options)?.cyclic_orders.iter().map(ToString::to_string).collect())
        })
    }

    fn units(&self, py: Python<'_>, digits: u32) -> PyResult<()> {
        self.ask(py, move |kept, options| {
            kept.units(&options.digits(digits))?;
            kept.narrow_class_group(options).map(drop)
        })
    }

    fn log(&self, py: Python<'_>, ideal: String, generator: bool) -> PyResult<String> {
        self.ask(py, move |kept, options| {
            let log =
                if generator { kept.log_with_generator(&ideal, options) } else { kept.log(&ideal, options) };
            Ok(log?.to_json())
        })
    }
}
