//! How far the outermost piece of long work has come.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A reading of the work in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being counted, in the plural.
    pub unit: &'static str,
    /// How many are done.
    pub done: u64,
    /// How many there are in all, where that is known.
    pub total: Option<u64>,
}

/// Where the work under one budget posts its progress. Clones share it.
#[derive(Clone, Debug, Default)]
pub(super) struct Board(Arc<Mutex<Posted>>);

#[derive(Debug, Default)]
struct Posted {
    progress: Option<Progress>,
    listener: Option<fn(Option<Progress>)>,
}

impl Board {
    fn lock(&self) -> MutexGuard<'_, Posted> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn read(&self) -> Option<Progress> {
        self.lock().progress
    }

    pub(super) fn listen(&self, listener: fn(Option<Progress>)) {
        self.lock().listener = Some(listener);
    }

    /// The listener is called after the lock is given back, so that it may read the board.
    fn change(&self, change: impl FnOnce(&mut Option<Progress>)) {
        let mut posted = self.lock();
        change(&mut posted.progress);
        let Posted { progress, listener } = *posted;
        drop(posted);
        listener.inspect(|listener| listener(progress));
    }

    pub(super) fn claim(&self, unit: &'static str) -> Task {
        let mut posted = self.lock();
        if posted.progress.is_some() {
            return Task::default();
        }
        posted.progress = Some(Progress { unit, done: 0, total: None });
        Task(Some(self.clone()))
    }
}

/// A piece of long work. It reports progress until dropped, unless an enclosing task does.
#[derive(Debug, Default)]
pub struct Task(Option<Board>);

impl Task {
    /// Whether this task is the one that readers of [`Progress`] see.
    pub fn is_shown(&self) -> bool {
        self.0.is_some()
    }

    /// Counts more units as done.
    pub fn advance(&self, units: u64) {
        self.update(|progress| progress.done = progress.done.saturating_add(units));
    }

    /// Announces the number of units in all.
    pub fn set_total(&self, total: u64) {
        self.update(|progress| progress.total = Some(total));
    }

    fn update(&self, change: impl FnOnce(&mut Progress)) {
        if let Some(board) = &self.0 {
            board.change(|progress| _ = progress.as_mut().map(change));
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        if let Some(board) = &self.0 {
            board.change(|progress| *progress = None);
        }
    }
}
