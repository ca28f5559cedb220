//! An iterator over a list or set, lazy or not.
//!
//! A query pushes its elements to a consumer, and an iterator has to pull them. So a lazy value is worked out
//! on a thread of its own, which hands over one batch at a time and waits while the reader is behind.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::Duration;

use ssq_core::runtime::Budget;

use super::value::Value;
use crate::error::{Error, Result};
use crate::value::{Flow, Value as Inner};

type Batch = Result<Vec<Inner>>;

/// The elements of a value, in order. An error ends them, and dropping the iterator stops the work.
pub struct Elements {
    ready: std::vec::IntoIter<Inner>,
    /// The error that follows the elements that are ready.
    failure: Option<Error>,
    /// The batches still to come. Only a batch after which nothing comes may be empty.
    coming: Option<Receiver<Batch>>,
    stop: Arc<AtomicBool>,
    budget: Budget,
}

impl Value {
    /// The elements of a list or set. For any other value it gives one error.
    pub fn iter(&self) -> Elements {
        let mut elements = Elements {
            ready: self.inner.items().unwrap_or_default().to_vec().into_iter(),
            failure: None,
            coming: None,
            stop: Arc::default(),
            budget: self.budget(),
        };
        if self.inner.items().is_some() {
            return elements;
        }
        let (sender, receiver) = sync_channel(1);
        let (value, budget, stop) = (self.inner.clone(), elements.budget.clone(), elements.stop.clone());
        let work = move || budget.run_until(&stop, || produce(&value, &sender));
        match thread::Builder::new().stack_size(8 << 20).spawn(work) {
            Ok(_) => elements.coming = Some(receiver),
            Err(error) => elements.failure = Some(error.into()),
        }
        elements
    }
}

/// Sends the elements in batches, and then an empty batch or the error that ended them.
fn produce(value: &Inner, sender: &SyncSender<Batch>) {
    let outcome = value.batches(&mut |batch| {
        let has_reader = batch.is_empty() || sender.send(Ok(batch)).is_ok();
        Ok(if has_reader { Flow::Continue(()) } else { Flow::Break(()) })
    });
    // Nobody may be listening any more.
    let _ = sender.send(outcome.map(|()| Vec::new()));
}

impl Elements {
    /// Waits at most `time` for the next element, error or end. If it has come, the result is true and
    /// [`next`](Iterator::next) will not block. A host that has signals to attend to calls this first.
    pub fn wait(&mut self, time: Duration) -> bool {
        let Some(coming) = self.coming.as_ref().filter(|_| self.ready.len() == 0) else { return true };
        match coming.recv_timeout(time) {
            Err(RecvTimeoutError::Timeout) => return false,
            Ok(Ok(batch)) => self.ready = batch.into_iter(),
            Ok(Err(error)) => self.failure = Some(error),
            // The thread has died. That must not look like the end of the elements.
            Err(RecvTimeoutError::Disconnected) => self.failure = Some(Error::new("the computation ended abnormally")),
        }
        if self.ready.len() == 0 {
            self.coming = None;
        }
        true
    }
}

impl Iterator for Elements {
    type Item = Result<Value>;

    fn next(&mut self) -> Option<Result<Value>> {
        while !self.wait(Duration::from_secs(3600)) {}
        match self.ready.next() {
            Some(inner) => Some(Ok(Value::new(inner, &self.budget))),
            None => self.failure.take().map(Err),
        }
    }

    /// The lower bound is the number of elements that can be read without waiting.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.ready.len(), None)
    }
}

impl Drop for Elements {
    fn drop(&mut self) {
        self.stop.store(true, Relaxed);
    }
}
