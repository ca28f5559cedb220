//! An iterator over a list or set, lazy or not.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use ssq_core::runtime::Budget;

use super::value::Value;
use crate::error::Result;
use crate::value::{Flow, Value as Inner};

/// The elements of a value, in order. An error ends them, and dropping the iterator stops the work.
pub struct Elements {
    ready: std::vec::IntoIter<Inner>,
    /// A lazy value is worked out on another thread, a little ahead of the reader.
    coming: Receiver<Result<Vec<Inner>>>,
    stop: Arc<AtomicBool>,
    budget: Budget,
}

impl Value {
    /// The elements of a list or set. For any other value it gives one error.
    pub fn iter(&self) -> Elements {
        let (sender, coming) = sync_channel(1);
        let (value, budget, stop) = (self.inner.clone(), self.budget(), Arc::new(AtomicBool::new(false)));
        let elements = Elements {
            ready: value.items().unwrap_or_default().to_vec().into_iter(),
            coming,
            stop: stop.clone(),
            budget: budget.clone(),
        };
        if value.items().is_none() {
            let failures = sender.clone();
            let produce = move || {
                let send = |batch: Vec<Inner>| {
                    Ok(if batch.is_empty() || sender.send(Ok(batch)).is_ok() {
                        Flow::Continue(())
                    } else {
                        Flow::Break(())
                    })
                };
                if let Err(error) = budget.run_until(&stop, || value.fold(Vec::new, send)) {
                    // Nobody may be listening any more.
                    let _ = sender.send(Err(error));
                }
            };
            if let Err(error) = thread::Builder::new().stack_size(8 << 20).spawn(produce) {
                let _ = failures.send(Err(error.into()));
            }
        }
        elements
    }
}

impl Iterator for Elements {
    type Item = Result<Value>;

    fn next(&mut self) -> Option<Result<Value>> {
        if self.ready.len() == 0 {
            match self.coming.recv().ok()? {
                Ok(batch) => self.ready = batch.into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        self.ready.next().map(|inner| Ok(Value::new(inner, &self.budget)))
    }
}

impl Drop for Elements {
    fn drop(&mut self) {
        self.stop.store(true, Relaxed);
    }
}
