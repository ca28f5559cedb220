//! Results on standard output; errors, warnings and the progress bar on standard error.
//!
//! The thread that works and the thread that draws the bar share one `Screen`. Whatever is written takes the bar off
//! it first, and the bar comes back only when the screen has been still for a while and no line is half written.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};
use ssq::ssq_core::runtime::Progress;
use ssq::{Error, Event, Format, Result, Style, Value};

/// The bar appears once the screen has been still for this long.
const PATIENCE: Duration = Duration::from_millis(400);

/// A longer comment in LaTeX output is cut into lines of this many bytes.
const LONGEST_TEX_LINE: usize = 10_000;

/// Colour needs a terminal that can show it, and no `NO_COLOR`.
pub(super) fn has_color(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
        && (!cfg!(windows) || enable_escape_codes())
}

/// A Windows console shows escape codes as text until it is told to obey them, which asking for its colours does.
fn enable_escape_codes() -> bool {
    [console::Term::stdout(), console::Term::stderr()].map(|term| term.features().colors_supported()).contains(&true)
}

pub(super) fn width() -> Option<u16> {
    console::Term::stdout().size_checked().map(|(_, columns)| columns)
}

/// One piece of work's view of the terminal. Clones share it between the worker and its watcher.
#[derive(Clone)]
pub(super) struct Console {
    format: Format,
    /// The rows to show of a long result; `None` for all.
    preview: Option<u16>,
    screen: Arc<Mutex<Screen>>,
    /// Set when the work has been given up, so that it writes no more.
    muted: Arc<AtomicBool>,
    on_terminal: bool,
    /// The lines of the last result, counted as far as two.
    lines: usize,
}

struct Screen {
    bar: Option<ProgressBar>,
    still_since: Instant,
    mid_line: bool,
    /// The unit being counted, and the time and count when it was first seen.
    origin: Option<(&'static str, Instant, u64)>,
}

impl Console {
    pub(super) fn new(format: Format, preview: Option<u16>) -> Self {
        let screen = Screen { bar: None, still_since: Instant::now(), mid_line: false, origin: None };
        Self {
            format,
            preview,
            screen: Arc::new(Mutex::new(screen)),
            muted: Arc::default(),
            on_terminal: io::stdout().is_terminal(),
            lines: 0,
        }
    }

    /// The screen, with the bar taken off it.
    fn cleared(&self) -> MutexGuard<'_, Screen> {
        let mut screen = self.screen.lock().unwrap_or_else(PoisonError::into_inner);
        screen.bar.take().inspect(ProgressBar::finish_and_clear);
        screen.still_since = Instant::now();
        screen
    }

    /// Ends the work's hold on the screen: the bar goes, and a line that was begun is ended.
    pub(super) fn close(&self) {
        self.muted.store(true, Relaxed);
        if std::mem::take(&mut self.cleared().mid_line) {
            let _ = writeln!(io::stdout());
        }
    }

    pub(super) fn report(&self, error: &Error) {
        let _screen = self.cleared();
        let _ = io::stderr().write_all(error.report(has_color(&io::stderr())).as_bytes());
    }

    pub(super) fn show(&mut self, event: Event) -> Result<()> {
        let width = self.on_terminal.then(width).flatten();
        let style = width.map_or(self.format.into(), |width| Style::from(self.format).width(width));
        // A blank line sets a table apart from what follows it.
        if matches!(event, Event::Value(_) | Event::Print(_)) {
            if self.format == Format::Table && self.lines > 1 {
                writeln!(self)?;
            }
            self.lines = 0;
        }
        match event {
            Event::Value(value) => value.write(self.preview.map_or(style, |rows| style.preview(rows)), self)?,
            Event::Print(values) => self.print(&values, style)?,
            Event::Warning(warning) => self.report(&warning),
            _ => return Ok(()),
        }
        Ok(self.flush()?)
    }

    /// Whatever is printed leaves the output valid in its format.
    fn print(&mut self, values: &[Value], style: Style) -> Result<()> {
        let line = || {
            values
                .iter()
                .map(|value| value.as_str().map_or_else(|| value.to_source(), |text| Ok(text.to_owned())))
                .collect::<Result<Vec<_>>>()
        };
        let comment = match (values, self.format) {
            ([only], Format::Json) => return only.write(style, self),
            ([only], _) if only.as_str().is_none() => return only.write(style, self),
            (_, Format::Json) => return Value::list(values.iter().cloned())?.write(style, self),
            (_, Format::Csv) => return Value::from(line()?.join(" ")).write(style, self),
            (_, Format::M2) => "-- ",
            (_, Format::Singular) => "// ",
            _ => "",
        };
        let text = line()?.join(" ");
        if self.format == Format::Latex {
            return Ok(self.write_tex_comment(&text)?);
        }
        Ok(text.split('\n').try_for_each(|line| writeln!(self, "{comment}{line}"))?)
    }

    /// TeX also ends a line at a carriage return, and reads no line that is longer than its buffer.
    fn write_tex_comment(&mut self, text: &str) -> io::Result<()> {
        for mut line in text.split(['\n', '\r']) {
            while line.len() > LONGEST_TEX_LINE {
                let (start, rest) = line.split_at(line.floor_char_boundary(LONGEST_TEX_LINE));
                writeln!(self, "% {start}")?;
                line = rest;
            }
            writeln!(self, "% {line}")?;
        }
        Ok(())
    }

    /// Brings the progress bar up to date. It is called a few times a second, while standard error is a terminal.
    pub(super) fn tick(&self, progress: Option<Progress>) {
        let Ok(mut screen) = self.screen.try_lock() else { return };
        let origin = progress.map(|now| {
            screen.origin.filter(|(unit, _, done)| *unit == now.unit && *done <= now.done).unwrap_or((
                now.unit,
                Instant::now(),
                now.done,
            ))
        });
        screen.origin = origin;
        if screen.mid_line || screen.still_since.elapsed() < PATIENCE || self.muted.load(Relaxed) {
            return;
        }
        let bar = screen.bar.get_or_insert_with(|| ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr()));
        let mut message = "working".to_owned();
        if let Some((now, (_, since, before))) = progress.zip(origin) {
            let rate = (now.done - before) as f64 / since.elapsed().as_secs_f64().max(0.001);
            message = format!("{} {}, {}/s", HumanCount(now.done), now.unit, HumanCount(rate as u64));
            let left = now
                .total
                .and_then(|total| Duration::try_from_secs_f64(total.saturating_sub(now.done) as f64 / rate).ok());
            message.extend(left.map(|left| format!(", {} left", HumanDuration(left))));
        }
        let total = progress.and_then(|progress| progress.total);
        let template = if total.is_some() { "[{bar:18}] {percent}% {wide_msg}" } else { "{spinner} {wide_msg}" };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> ").tick_chars("|/-\\ "));
        }
        bar.update(|state| {
            state.set_len(total.unwrap_or(u64::MAX));
            state.set_pos(progress.map_or(0, |progress| progress.done));
        });
        bar.set_message(message);
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lines += bytes.iter().filter(|&&byte| byte == b'\n').take(2usize.saturating_sub(self.lines)).count();
        if self.muted.load(Relaxed) {
            return Err(io::Error::other("interrupted"));
        } else if !self.on_terminal || bytes.is_empty() {
            return io::stdout().write(bytes);
        }
        // A little at a time, so that an interrupt need not wait for a slow terminal.
        let (mut screen, bytes) = (self.cleared(), &bytes[..bytes.len().min(4096)]);
        io::stdout().write_all(bytes)?;
        screen.mid_line = !bytes.ends_with(b"\n");
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
