//! A tally as a bar chart: any table with a column `count`, whose other columns are the keys.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::label::{self, Line};
use super::scene::{Anchor, BLUES, FAINT, INK, LEADING, Scene};
use crate::error::{Error, Result};
use crate::value::{Flow, Value};

const MOST_BARS: usize = 500;

/// An axis that reaches this power of ten is labelled in multiples of a power.
const LEAST_POWER: usize = 5;

pub(super) struct Bars {
    title: String,
    /// The keys of each row, and its count.
    rows: Vec<(Value, BigInt)>,
    largest: BigInt,
}

impl Bars {
    /// `None` unless `value` is a table of keys and counts.
    pub(super) fn of(value: &Value) -> Result<Option<Self>> {
        let (mut title, mut rows, mut fits) = (String::new(), Vec::new(), value.kind().is_some());
        if fits {
            value.for_each(|row| {
                let count =
                    row.field("count").and_then(|count| count.to_integer()).ok().filter(|count| !count.is_negative());
                let (Value::Record(record), Some(count)) = (&row, count) else {
                    fits = false;
                    return Ok(Flow::Break(()));
                };
                let (names, keys): (Vec<&str>, Vec<Value>) = record
                    .names
                    .iter()
                    .map(|name| &**name)
                    .zip(record.values.iter().cloned())
                    .filter(|(name, _)| *name != "count")
                    .unzip();
                title = names.join(", ");
                let joined =
                    || keys.iter().map(Value::shown).collect::<Result<Vec<_>>>().map(|texts| texts.join(", ").into());
                rows.push((if let [key] = keys.as_slice() { key.clone().forced()? } else { joined()? }, count));
                if rows.len() > MOST_BARS {
                    Err(Error::limit(MOST_BARS, "bars in a chart"))
                } else {
                    Ok(Flow::Continue(()))
                }
            })?;
        }
        let largest = rows.iter().map(|row| row.1.clone().max(1.into())).max();
        Ok(largest.filter(|_| fits).map(|largest| Self { title, rows, largest }))
    }

    fn share(count: &BigInt, of: &BigInt) -> f64 {
        (count * 1_000_000u32 / of).to_f64().unwrap_or(0.0) / 1e6
    }

    pub(super) fn text(&self) -> String {
        let keys: Vec<String> = self.rows.iter().map(|row| row.0.shown().unwrap_or_default()).collect();
        let left = keys.iter().chain([&self.title]).map(|key| key.chars().count()).max().unwrap_or(0);
        let right = self.largest.to_string().len().max("count".len());
        let room = 74usize.saturating_sub(left + right).clamp(10, 50);
        let bar = |count: &BigInt| {
            let eighths = (Self::share(count, &self.largest) * (8 * room) as f64).round() as usize;
            let eighths = eighths.max(count.is_positive().into());
            "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
        };
        let lines = keys
            .iter()
            .zip(&self.rows)
            .map(|(key, (_, count))| format!("{key:>left$}  {count:>right$}  {}", bar(count)));
        std::iter::once(format!("{:>left$}  {:>right$}", self.title, "count"))
            .chain(lines)
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// Columns over a number line if the keys are distinct integers close enough together, and rows otherwise.
    pub(super) fn scene(&self) -> Scene {
        let keys: Option<Vec<i64>> =
            self.rows.iter().map(|row| if let Value::Integer(key) = row.0 { Some(key) } else { None }).collect();
        match keys
            .filter(|keys| keys.is_sorted_by(|a, b| a < b) && keys[keys.len() - 1].abs_diff(keys[0]) < MOST_BARS as u64)
        {
            Some(keys) => self.columns(&keys),
            None => self.labelled_rows(),
        }
    }

    fn columns(&self, keys: &[i64]) -> Scene {
        const HEIGHT: f64 = 150.0;
        let (first, span) = (keys[0], keys[keys.len() - 1] - keys[0] + 1);
        let (mut scene, unit) = (Scene::default(), (300.0 / span as f64).min(34.0));
        let right = span as f64 * unit + 8.0;
        let step = round_step(&self.largest, 5);
        let top = (&self.largest + &step - 1u8) / &step * &step;
        let power = top.to_string().len() - 1;
        for tick in std::iter::successors(Some(BigInt::ZERO), |tick| Some(tick + &step)).take_while(|tick| *tick <= top)
        {
            let y = -HEIGHT * Self::share(&tick, &top);
            scene.line((0.0, y), (right, y), FAINT);
            let is_plain = power < LEAST_POWER || tick == BigInt::ZERO;
            let number = if is_plain { Line::count(&tick) } else { Line::scientific(&tick, power) };
            scene.lines((-4.0, y), Anchor::Right, INK, vec![number]);
        }
        let middle = |key: i64| 4.0 + ((key - first) as f64 + 0.5) * unit;
        for (&key, (_, count)) in keys.iter().zip(&self.rows) {
            let height = (HEIGHT * Self::share(count, &top)).max(if count.is_positive() { 0.8 } else { 0.0 });
            scene.rectangle((middle(key) - 0.38 * unit, -height), (middle(key) + 0.38 * unit, 0.0), BLUES[2], BLUES[2]);
        }
        scene.line((0.0, 0.0), (right, 0.0), INK);
        let widest = label::text_width(&first.to_string()).max(label::text_width(&keys[keys.len() - 1].to_string()));
        let least_step = ((widest + 5.0).max(18.0) / unit).ceil() as i64;
        let every = round_step(&least_step.into(), 1).to_i64().unwrap_or(1);
        for key in (first..=keys[keys.len() - 1]).filter(|key| key % every == 0) {
            scene.line((middle(key), 0.0), (middle(key), 3.0), INK);
            scene.label((middle(key), 11.0), Anchor::Middle, INK, key);
        }
        scene.label((right / 2.0, 27.0), Anchor::Middle, INK, self.title.as_str());
        scene.label((-4.0, -HEIGHT - 16.0), Anchor::Right, INK, "count");
        scene
    }

    fn labelled_rows(&self) -> Scene {
        const KEY_WIDTH: f64 = 200.0;
        let mut scene = Scene::default();
        let title = label::lines(&self.title.as_str().into(), KEY_WIDTH);
        scene.lines((-6.0, -5.0 - LEADING * title.len() as f64), Anchor::Right, INK, title);
        scene.label((4.0, -5.0 - LEADING), Anchor::Left, INK, "count");
        let mut y = 0.0;
        for (key, count) in &self.rows {
            let (key, length) = (label::lines(key, KEY_WIDTH), 160.0 * Self::share(count, &self.largest));
            let height = LEADING * key.len() as f64 + 2.0;
            scene.lines((-6.0, y), Anchor::Right, INK, key);
            scene.rectangle((0.0, y - 5.0), (length, y + 5.0), BLUES[2], BLUES[2]);
            scene.lines((length + 4.0, y), Anchor::Left, INK, vec![Line::count(count)]);
            y += height;
        }
        scene.line((0.0, -9.0), (0.0, y - 6.0), INK);
        scene
    }
}

/// The least of 1, 2, 5, 10, 20, ... that covers `range` in at most `steps` steps.
fn round_step(range: &BigInt, steps: u32) -> BigInt {
    let scale = BigInt::from(10).pow((range / steps).to_string().len() as u32 - 1);
    [1u32, 2, 5].into_iter().map(|lead| &scale * lead).find(|step| step * steps >= *range).unwrap_or(scale * 10)
}
