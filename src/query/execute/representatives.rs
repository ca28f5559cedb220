//! Runs the keys on one ideal for each double saturation or Hilbert function.

use num_bigint::BigInt;
use ssq_core::Run;
use ssq_core::methods::{Failure, Representatives};
use ssq_core::runtime::task;

use super::classes::Class;
use super::visit::append;
use crate::error::Result;
use crate::query::compile::Scratch;
use crate::query::element::{Element, PlannedKey};
use crate::query::plan::Pipeline;
use crate::value::{Flow, Pace};

impl Pipeline {
    /// A class for each representative that passes. `None` if a key fails: only a visit finds the first ideal to do so.
    pub(super) fn represented(&self, mut all: Representatives, keys: &[PlannedKey]) -> Result<Option<Vec<Class>>> {
        // No two representatives are alike, so a memo would only cost time.
        let keys = Vec::from_iter(keys.iter().map(|key| PlannedKey { memo: None, ..key.clone() }));
        let with_length = |job: (Run, Vec<BigInt>)| {
            let length = job.0.len();
            (job, length)
        };
        let next = |size| Ok(all.next_run(size)?.map(with_length));
        let evaluate = |(run, counts): (Run, Vec<BigInt>), found: &mut Vec<Class>| {
            let (mut counts, mut scratch) = (counts.into_iter(), Scratch::default());
            let visited = run.visit(|member| {
                let (mut element, count) =
                    (Element::of_member(member, &mut scratch), counts.next().unwrap_or_default());
                if self.admits(&mut element)? {
                    let mut values = Vec::with_capacity(keys.len());
                    PlannedKey::fill(&keys, &mut element, &mut values)?;
                    found.push(Class { measured: Vec::new(), keys: values, count });
                }
                Ok(Flow::Continue(()))
            });
            visited.map(drop)
        };
        let (mut classes, progress) = (Vec::new(), task("classes"));
        let gathered = Pace::run(next, Vec::new, evaluate, |found, length| {
            progress.advance(length);
            append(&mut classes, found).map(Flow::Continue)
        });
        match gathered {
            Err(error) if !error.is_lack_of_memory() && !error.is_cancellation() => Ok(None),
            gathered => gathered.map(|()| Some(classes)),
        }
    }
}
