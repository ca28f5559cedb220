//! Bindings and limits, as Python holds them between two pieces of work.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ssq::Limits;

use crate::elements::Elements;
use crate::error::exception;
use crate::job::Job;
use crate::value::Value;

#[pyclass(module = "ssq._native")]
pub(crate) struct Session {
    inner: ssq::Session,
    limits: Limits,
}

impl Session {
    /// A copy with threads of its own. No threads are kept from one piece of work to the next, because they would be
    /// missing in a process that `multiprocessing` or Sage's `@parallel` has forked in between.
    fn for_work(&self) -> ssq::Session {
        let mut copy = self.inner.clone();
        copy.set_limits(self.limits);
        copy
    }

    /// Refuses two spellings of one name, such as `I_1` and `I1`, since the second would replace the first.
    fn require_distinct(&self, bindings: &[(String, Py<Value>)]) -> PyResult<()> {
        let mut spellings = self.inner.clone();
        for (name, _) in bindings {
            // A name that cannot be bound is reported when it is bound in earnest.
            let _ = spellings.set(name, name.as_str());
        }
        for (name, _) in bindings {
            if let Some(last) = spellings.get(name).as_ref().and_then(ssq::Value::as_str).filter(|last| last != name) {
                return Err(PyValueError::new_err(format!(
                    "{name} and {last} are one name in ssq: rename one of them"
                )));
            }
        }
        Ok(())
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new() -> Self {
        Self { inner: ssq::Session::new(), limits: Limits::default() }
    }

    fn set_limits(&mut self, threads: Option<usize>, memory: Option<usize>) {
        self.limits = Limits::default();
        if let Some(threads) = threads {
            self.limits = self.limits.threads(threads);
        }
        if let Some(bytes) = memory {
            self.limits = self.limits.memory(bytes);
        }
    }

    /// Binds all the names, in order, or none of them.
    fn bind(&mut self, bindings: Vec<(String, Py<Value>)>) -> PyResult<()> {
        self.require_distinct(&bindings)?;
        let mut changed = self.inner.clone();
        for (name, value) in bindings {
            changed.set(&name, value.get().0.clone()).map_err(exception)?;
        }
        self.inner = changed;
        Ok(())
    }

    fn get(&self, name: &str) -> Option<Value> {
        self.inner.get(name).map(Value)
    }

    fn names(&self) -> Vec<&str> {
        self.inner.names()
    }

    fn ring(&self) -> Option<Value> {
        self.inner.ring().map(|ring| Value(ring.clone().into()))
    }

    /// Starts to run source on a copy of the bindings. `shows` asks for each statement's value and for pictures as SVG.
    fn start(&self, name: String, source: String, shows: bool) -> PyResult<Job> {
        Job::start(self.for_work(), name, source, shows)
    }

    /// Stops the job, and takes over the bindings that its finished statements have left.
    fn finish(&mut self, job: &Job) {
        if let Some(after) = job.stop() {
            self.inner = after;
            // This lets go of the job's threads.
            self.inner.set_limits(self.limits);
        }
    }

    /// Starts to work out the elements of a value, under these limits.
    fn elements(&self, value: &Value) -> PyResult<Elements> {
        // A value takes on the limits of the session that it is read from.
        let mut owner = ssq::Session::with_limits(self.limits);
        owner.set("elements", value.0.clone()).map_err(exception)?;
        Ok(Elements::of(owner.get("elements").as_ref().unwrap_or(&value.0)))
    }
}
