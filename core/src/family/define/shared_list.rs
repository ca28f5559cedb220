//! A list that is cheap to clone and then to extend.
//!
//! Each condition on a family makes a new family with one more bound. With plain vectors, a condition for each of the
//! many generators of an ideal would take quadratic time.

use std::sync::Arc;

/// The elements lie in shared pieces whose lengths fall by at least half, so there are only a few pieces to clone.
#[derive(Clone, Debug)]
pub(crate) struct SharedList<T>(Vec<Arc<[T]>>);

impl<T> Default for SharedList<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Clone> SharedList<T> {
    pub(crate) fn push(&mut self, element: T) {
        let mut piece = vec![element];
        while let Some(before) = self.0.pop_if(|before| before.len() < 2 * piece.len()) {
            piece.splice(..0, before.iter().cloned());
        }
        self.0.push(piece.into());
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().flat_map(|piece| piece.iter())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T: Clone> Extend<T> for SharedList<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, elements: I) {
        elements.into_iter().for_each(|element| self.push(element));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_keeps_its_elements_in_few_pieces() {
        let mut lists = vec![SharedList::default()];
        for element in 0..1000 {
            let mut longer = lists[element].clone();
            longer.push(element);
            lists.push(longer);
        }
        for (length, list) in lists.iter().enumerate() {
            assert!(list.iter().copied().eq(0..length));
            assert!(list.0.len() <= 10);
        }
    }
}
