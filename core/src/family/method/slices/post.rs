//! The messages that carry counts from the slices of one width to those of the next.
//!
//! An *offer* goes from a slice to the same with one more column. Offers are written one after another into pages, and
//! sorted by the hash of their addressee into *boxes*. A box is small enough for the processor's cache, and holds all
//! the offers to its slices, so one thread can empty it without looking at any other.

use crate::bits;
use crate::error::Result;
use crate::runtime::reserve;

/// The words in an ordinary page. Such pages are used again; a longer offer gets a page of its own.
const PAGE_WORDS: usize = 2048;

/// An offer starts with the hash, and a word for its length and the new column. The slice and the runs follow.
const HEADER_WORDS: usize = 2;

pub(super) type Page = Vec<u64>;

/// Counts on their way to a slice.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offer<'a> {
    /// The addressee.
    pub(super) slice: &'a [u64],
    pub(super) hash: u64,
    /// The column that the sender lacks.
    pub(super) column: usize,
    runs: &'a [u64],
}

/// One plane of one row of counts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run<'a> {
    pub(super) regularity: u32,
    pub(super) plane: usize,
    pub(super) digits: &'a [u64],
}

impl Run<'_> {
    /// The limit on expansions keeps the length and the regularity within 24 bits, and the plane within 16.
    #[inline]
    fn header(self) -> u64 {
        self.digits.len() as u64 | u64::from(self.regularity) << 24 | (self.plane as u64) << 48
    }
}

impl<'a> Offer<'a> {
    #[inline]
    pub(super) fn runs(self) -> impl Iterator<Item = Run<'a>> {
        let mut rest = self.runs;
        std::iter::from_fn(move || {
            let (&header, following) = rest.split_first()?;
            let digits;
            (digits, rest) = following.split_at(header as usize & 0xff_ffff);
            Some(Run { regularity: (header >> 24) as u32 & 0xff_ffff, plane: (header >> 48) as usize, digits })
        })
    }
}

/// The offers on a page, where a slice has `words` words.
pub(super) fn offers(mut page: &[u64], words: usize) -> impl Iterator<Item = Offer<'_>> {
    // Each offer tells where the next begins, so reading them would wait for the memory once for each. Reading one
    // word of every cache line first fetches the whole page at once.
    std::hint::black_box(page.chunks(8).fold(0, |bits, line| bits | line[0]));
    std::iter::from_fn(move || {
        let &[hash, label] = page.first_chunk()?;
        let offer;
        (offer, page) = page.split_at((label >> COLUMN_BITS) as usize);
        let (slice, runs) = offer[HEADER_WORDS..].split_at(words);
        Some(Offer { slice, hash, column: label as usize & ((1 << COLUMN_BITS) - 1), runs })
    })
}

/// The order among 2^24 columns would take 32 terabytes, so no universe has as many.
const COLUMN_BITS: u32 = 24;

/// The hash of a slice is the exclusive or of this over its columns, so that one more column changes it in one step.
#[inline]
pub(super) fn column_hash(column: usize) -> u64 {
    let mut bits = (column as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93);
    bits ^ bits >> 29
}

/// The offers that one thread has written for the next width.
#[derive(Debug, Default)]
pub(super) struct Outbox {
    /// The page being filled for each box. Their number is a power of two.
    open: Vec<Page>,
    full: Vec<(usize, Page)>,
    blank: Vec<Page>,
}

impl Outbox {
    pub(super) fn prepare(&mut self, boxes: usize) {
        self.open.resize_with(boxes, Page::new);
    }

    /// Offers `runs`, if there are any, to `sender` with `column` added, whose hash is `hash`.
    #[inline]
    pub(super) fn send<'a>(
        &mut self,
        sender: &[u64],
        column: usize,
        hash: u64,
        mut runs: impl Iterator<Item = Run<'a>>,
    ) -> Result<()> {
        // A hash table reads the lowest and the highest bits, so the box is chosen by others. The hash fills one word.
        let address = (hash >> (usize::BITS / 2)) as usize & (self.open.len() - 1);
        // The words of this offer so far. They are the last on the open page.
        let mut written = 0;
        runs.try_for_each(|run| {
            let head = if written == 0 { HEADER_WORDS + sender.len() } else { 0 };
            let more = head + 1 + run.digits.len();
            if self.open[address].capacity() - self.open[address].len() < more {
                self.turn_page(address, written, more)?;
            }
            let page = &mut self.open[address];
            let start = page.len() - written;
            if written == 0 {
                page.extend_from_slice(&[hash, 0]);
                page.extend_from_slice(sender);
                bits::insert(&mut page[start + HEADER_WORDS..], column);
            }
            page.push(run.header());
            page.extend_from_slice(run.digits);
            written += more;
            page[start + 1] = (written as u64) << COLUMN_BITS | column as u64;
            Ok(())
        })
    }

    /// Moves the last `written` words of an open page to a new one, with room for `more`.
    #[cold]
    fn turn_page(&mut self, address: usize, written: usize, more: usize) -> Result<()> {
        let capacity = if written + more <= PAGE_WORDS { PAGE_WORDS } else { 2 * written + more };
        let mut page = match self.blank.pop_if(|_| capacity == PAGE_WORDS) {
            Some(page) => page,
            None => {
                reserve(capacity * size_of::<u64>())?;
                Page::with_capacity(capacity)
            }
        };
        let old = &mut self.open[address];
        page.extend(old.drain(old.len() - written..));
        let old = std::mem::replace(old, page);
        if old.is_empty() {
            self.recycle([old]);
        } else {
            self.full.push((address, old));
        }
        Ok(())
    }

    /// Moves all that was written into the boxes.
    pub(super) fn deliver(&mut self, boxes: &mut [Vec<Page>]) {
        for (address, page) in self.full.drain(..).chain(self.open.drain(..).enumerate()) {
            if !page.is_empty() {
                boxes[address].push(page);
            }
        }
    }

    /// Takes back pages that have been read.
    pub(super) fn recycle(&mut self, pages: impl IntoIterator<Item = Page>) {
        for mut page in pages.into_iter().filter(|page| page.capacity() == PAGE_WORDS) {
            page.clear();
            self.blank.push(page);
        }
    }
}
