//! Exact feasibility of strict homogeneous inequalities, by the dual simplex method on integers.

use crate::error::Result;
use crate::number::Int;
use crate::runtime::poll;

/// Integers y > 0 with row . y > 0 for every row, if there are any.
///
/// By scaling, this asks for y = 1 + s with s >= 0 and row . y >= 1. The dictionary is kept over one
/// common denominator, so that each pivot divides exactly (Edmonds), and Bland's rule rules out cycling.
pub(super) fn positive_solution(rows: &[Vec<Int>], unknowns: usize) -> Result<Option<Vec<Int>>> {
    // A row gives a basic variable as constant + the coefficients times the nonbasic ones; the constant is last.
    let with_constant = |row: &Vec<Int>| {
        let constant = row.iter().fold(Int::Small(-1), |sum, c| &sum + c);
        row.iter().cloned().chain([constant]).collect::<Vec<Int>>()
    };
    let mut table: Vec<Vec<Int>> = rows.iter().map(with_constant).collect();
    // The sum of the s is minimised, to keep the weights small. Its row comes last.
    table.push((0..=unknowns).map(|j| Int::from(i64::from(j < unknowns))).collect());
    let (mut nonbasic, mut basic): (Vec<usize>, Vec<usize>) =
        ((0..unknowns).collect(), (unknowns..unknowns + rows.len()).collect());
    let mut denominator = Int::ONE;
    while let Some(row) = (0..basic.len()).filter(|&i| table[i][unknowns].is_negative()).min_by_key(|&i| basic[i]) {
        poll()?;
        let (line, costs) = (table[row].clone(), &table[basic.len()]);
        let by_ratio = |&a: &usize, &b: &usize| {
            (&costs[a] * &line[b]).cmp(&(&costs[b] * &line[a])).then(nonbasic[a].cmp(&nonbasic[b]))
        };
        // A negative constant with no positive coefficient is a proof that there is no solution.
        let Some(column) = (0..unknowns).filter(|&j| line[j] > Int::ZERO).min_by(by_ratio) else { return Ok(None) };
        for (i, other) in table.iter_mut().enumerate() {
            let factor = other[column].clone();
            for (j, entry) in other.iter_mut().enumerate() {
                *entry = match (i == row, j == column) {
                    (true, true) => denominator.clone(),
                    (true, false) => -&*entry,
                    (false, true) => continue,
                    (false, false) => &(&(&*entry * &line[column]) - &(&factor * &line[j])) / &denominator,
                };
            }
        }
        denominator = line[column].clone();
        std::mem::swap(&mut basic[row], &mut nonbasic[column]);
    }
    let mut solution = vec![denominator; unknowns];
    for (&variable, line) in basic.iter().zip(&table).filter(|(variable, _)| **variable < unknowns) {
        solution[variable] += &line[unknowns];
    }
    Ok(Some(solution))
}
