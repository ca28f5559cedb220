//! Recognises a fat point that spans at most three dimensions, and gives its tangent dimension.
//!
//! Such an ideal has a pure power of every variable, except perhaps one that it does not use at all. Let d be its
//! colength in the variables that it uses. A variable that is itself a generator can be sent anywhere, and so adds d.
//! On a line or a plane the Hilbert scheme of points is smooth, so there every variable adds d.

use super::boxes::{self, Boxes};
use crate::error::Result;

#[derive(Default)]
pub(super) struct Points {
    /// For each variable, the exponent of its pure power among the generators, or 0.
    powers: Vec<u32>,
    /// The variables whose pure power is not linear, by ascending exponent.
    axes: Vec<usize>,
    staircase: Vec<[u32; 2]>,
    boxes: Boxes,
}

impl Points {
    /// The number of entries in its tables, roughly.
    pub(super) fn size(&self) -> usize {
        self.staircase.capacity() + self.boxes.size()
    }

    /// `None` unless the rows, which are minimal generators, give such a point.
    pub(super) fn dimension(&mut self, rows: &[u32], width: usize) -> Result<Option<u64>> {
        let Some(variables) = self.find_axes(rows, width) else { return Ok(None) };
        let generators = rows.chunks_exact(width);
        Ok(match *self.axes {
            [] => Some(variables),
            [x] => Some(variables * u64::from(self.powers[x])),
            [x, y] => {
                self.staircase.clear();
                self.staircase.extend(generators.map(|u| [u[x], u[y]]).filter(|corner| *corner != [0, 0]));
                self.staircase.sort();
                let steps = self.staircase.windows(2);
                let colength: u64 = steps.map(|step| u64::from(step[1][0] - step[0][0]) * u64::from(step[0][1])).sum();
                Some(variables * colength)
            }
            [x, y, z] if self.powers[z] <= boxes::TALLEST => {
                let corners = generators.map(|u| [u[x], u[y], u[z]]).filter(|corner| *corner != [0, 0, 0]);
                let colength = self.boxes.stack(corners, [x, y, z].map(|axis| self.powers[axis]));
                Some(self.boxes.tangent_dimension(colength)? + (variables - 3) * colength)
            }
            _ => None,
        })
    }

    /// Fills in the powers and the axes. Returns the number of variables in use, if the ideal is that of a fat point.
    fn find_axes(&mut self, rows: &[u32], width: usize) -> Option<u64> {
        self.powers.clear();
        self.powers.resize(width, 0);
        for u in rows.chunks_exact(width) {
            if u.iter().filter(|&&exponent| exponent > 0).count() == 1 {
                self.powers.iter_mut().zip(u).for_each(|(power, exponent)| *power |= exponent);
            }
        }
        let mut without_power = (0..width).filter(|&variable| self.powers[variable] == 0);
        let variables = match (without_power.next(), without_power.next()) {
            (None, _) => width,
            (Some(spare), None) if rows.chunks_exact(width).all(|u| u[spare] == 0) => width - 1,
            _ => return None,
        };
        self.axes.clear();
        self.axes.extend((0..width).filter(|&variable| self.powers[variable] > 1));
        self.axes.sort_by_key(|&variable| self.powers[variable]);
        Some(variables as u64)
    }
}
