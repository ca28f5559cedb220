//! Counts paths with a memo of fixed size, in which a new state takes the place of an old one.
//!
//! It does with about a seventh of the diagram's memory, and below that it slows down sharply. So it gives up,
//! with a lower bound, once each slot has been filled many times over.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::build::{Space, Step};
use crate::error::{Error, Result};
use crate::number::Int;
use crate::runtime::{poll, reserve, reserve_in, task};

/// The most slots in the memo of a forgetful count, which is some hundreds of megabytes.
const LARGEST_MEMO: usize = 1 << 24;

/// A forgetful count gives up once it has filled each slot this many times. It is then redoing what it forgot, and
/// its time grows sharply.
const MEMO_FILLINGS: usize = 32;

/// A forgetful count enters at least this many states, however small its memo, since they take under a second.
const FEWEST_FORGETFUL_STATES: usize = 1 << 21;

/// A forgetful count enters at most this many states, which take about as long as the longest walk does.
const MOST_FORGETFUL_STATES: usize = 1 << 25;

pub(crate) enum Count {
    Exactly(Int),
    AtLeast(Int),
}

/// As many slots as leave a third of the memory free, for the counts that outgrow a word.
fn slots(words: usize) -> Result<usize> {
    let mut slots = LARGEST_MEMO;
    loop {
        match reserve(slots * (words * size_of::<u64>() + size_of::<Int>()) * 3 / 2) {
            Err(Error::Memory(_)) if slots > 8 => slots -= slots / 8,
            fits => return fits.map(|()| slots),
        }
    }
}

pub(super) fn count(space: &mut impl Space) -> Result<Count> {
    let (words, progress) = (space.words(), task("states"));
    let slots = slots(words)?;
    let slot = |state: &[u64]| (FxBuildHasher.hash_one(state) % slots as u64) as usize;
    // No state is all zeros, since it has removals to go.
    let (mut memo, mut counts) = (vec![0; slots * words], vec![Int::ZERO; slots]);
    // The states under way, and for each the count of its first branch once that is known.
    let (mut states, mut firsts): (Vec<u64>, Vec<Option<Int>>) = (Vec::new(), Vec::new());
    let (mut state, mut entered) = (vec![0; words], 0);
    let mut step = space.start(&mut state)?;
    while entered < (MEMO_FILLINGS * slots).clamp(FEWEST_FORGETFUL_STATES, MOST_FORGETFUL_STATES) {
        let mut count = match (step, slot(&state)) {
            (Step::Dead, _) => Int::ZERO,
            (Step::Done, _) => Int::ONE,
            (Step::Rise(_), at) if memo[at * words..][..words] == state => counts[at].clone(),
            (Step::Rise(_), _) => {
                entered += 1;
                if entered % 4096 == 0 {
                    poll()?;
                    progress.advance(4096);
                }
                reserve_in(&mut states, words)?;
                states.extend_from_slice(&state);
                firsts.push(None);
                step = space.decide(&mut state, true)?;
                continue;
            }
        };
        step = loop {
            let Some(first) = firsts.last_mut() else { return Ok(Count::Exactly(count)) };
            state.copy_from_slice(&states[states.len() - words..]);
            let Some(first) = first else {
                *first = Some(count);
                break space.decide(&mut state, false)?;
            };
            count += first;
            let at = slot(&state);
            memo[at * words..][..words].copy_from_slice(&state);
            counts[at] = count.clone();
            firsts.pop();
            states.truncate(states.len() - words);
        };
    }
    Ok(Count::AtLeast(firsts.iter().flatten().fold(Int::ZERO, |sum, count| &sum + count)))
}
