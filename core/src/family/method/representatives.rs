//! One ideal for each double saturation or for each Hilbert function, with the number of ideals that it stands for.
//!
//! A function that reads no more than that has one value on all those ideals, so a query need evaluate it only once.

use std::sync::Arc;

use num_bigint::BigInt;

use super::diagram::HilbertClasses;
use super::portion::{Contents, Portion, Portions};
use super::question::Method;
use super::scan::{Run, Scan};
use crate::error::Result;
use crate::number::Int;
use crate::runtime::poll;

/// Ideals that stand for a whole family. Two of them may be alike, and their numbers then add up.
pub struct Representatives(Source);

enum Source {
    /// Each of these ideals stands for itself.
    Scan(Box<Scan>),
    /// The first ideal of each portion, whose count is known.
    Portions(Portions),
    HilbertFunctions(Portions, Option<HilbertClasses>),
}

impl Representatives {
    pub(crate) fn all_of(scan: Scan) -> Self {
        Self(Source::Scan(Box::new(scan)))
    }

    pub(crate) fn of_portions(counted: Arc<[Portion]>) -> Self {
        Self(Source::Portions(Contents::Listed(counted).portions()))
    }

    pub(crate) fn of_hilbert_functions(portions: Portions) -> Self {
        Self(Source::HilbertFunctions(portions, None))
    }

    /// Up to `size` more, each with its number. A run may be short or empty before the end.
    pub fn next_run(&mut self, size: u64) -> Result<Option<(Run, Vec<BigInt>)>> {
        match &mut self.0 {
            Source::Scan(scan) => Ok(scan.next_run(size)?.map(|run| {
                let ones = vec![1.into(); run.len() as usize];
                (run, ones)
            })),
            Source::Portions(portions) => portions.next_portion()?.map(first_of).transpose(),
            Source::HilbertFunctions(portions, classes) => loop {
                poll()?;
                if let Some(classes) = classes {
                    let (mut run, mut numbers) = (Run::default(), Vec::new());
                    while run.len() < size
                        && let Some((rank, number)) = classes.next_class()?
                    {
                        run.push(classes.diagram(), rank);
                        numbers.push(number.to_big());
                    }
                    if !run.is_empty() {
                        return Ok(Some((run, numbers)));
                    }
                }
                let Some(portion) = portions.next_portion()? else { return Ok(None) };
                *classes = Some(HilbertClasses::new(portion.diagram()?)?);
            },
        }
    }
}

fn first_of(portion: Portion) -> Result<(Run, Vec<BigInt>)> {
    let count = portion.count(Method::Diagram)?;
    let mut scan = Scan::new(Contents::Listed([portion].into()).portions(), Int::ZERO, None);
    while let Some(run) = scan.next_run(1)? {
        if !run.is_empty() {
            return Ok((run, vec![count.to_big()]));
        }
    }
    Ok(Default::default())
}
