//! One run of the page's source, in a session of its own. All that it shows goes to the host as messages.

use std::cell::Cell;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use serde_json::{Value as Json, json};
use ssq::ssq_core::runtime::{Progress, deeper, switch_call_stacks_with};
use ssq::{Error, ErrorKind, Event, Limits, Result, Session, Value, notebook};
use wasm_bindgen::prelude::wasm_bindgen;
use web_time::Instant;

use crate::files::PageFiles;
use crate::{host, stack};

/// What errors call the text in the editor.
const SOURCE: &str = "Source";

/// The rows of a table that are shown at first.
const FIRST_ROWS: usize = 10;

/// The bytes of a statement that are sent as the caption of its results. This is more than fits on a line.
const CAPTION: usize = 600;

/// A run may print and draw this many bytes. More would make the page too slow to use.
const MOST_OUTPUT: usize = 4 << 20;

/// Each message counts as at least this many bytes of output.
const SMALLEST_MESSAGE: usize = 64;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// A session, and the values that its statements have had, which the page refers to by their positions.
#[wasm_bindgen]
pub struct Run {
    session: Session,
    /// The session as it was at first, in which no name that the source has bound can hide a function.
    untouched: Session,
    files: PageFiles,
    values: Vec<Value>,
}

#[wasm_bindgen]
impl Run {
    /// A run that may use this many bytes.
    #[wasm_bindgen(constructor)]
    pub fn new(memory: usize) -> Self {
        std::panic::set_hook(Box::new(|panic| host::panic(&panic.to_string())));
        switch_call_stacks_with(stack::switch);
        let (mut session, files) =
            (Session::with_limits(Limits::default().threads(1).memory(memory)), PageFiles::default());
        session.set_files(files.clone());
        session.draw_as_svg();
        session.handle().on_progress(send_progress);
        Self { untouched: session.clone(), session, files, values: Vec::new() }
    }

    /// Gives `load` and `import` a file to read.
    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&self, name: &str, bytes: &[u8]) {
        self.files.insert(Path::new(name), bytes);
    }

    /// Runs the source.
    pub fn evaluate(&mut self, source: &str) {
        let mut output = Output { room: MOST_OUTPUT, text: Vec::new() };
        attempt(&mut || {
            self.session.run(SOURCE, source, |event| match event {
                Event::Value(value) => {
                    send_value("value", self.values.len(), &value, FIRST_ROWS)?;
                    self.values.push(value);
                    Ok(())
                }
                Event::Print(values) => output.print(&values),
                Event::Picture(svg) => output.picture(&svg),
                Event::Warning(warning) => output.warning(&warning),
                Event::Done { source, .. } => {
                    host::send(
                        &json!({ "kind": "statement", "source": &source[..source.floor_char_boundary(CAPTION)] }),
                    );
                    Ok(())
                }
                _ => Ok(()),
            })
        });
    }

    /// Shows a value again, with more rows.
    pub fn expand(&self, position: usize, rows: usize) {
        attempt(&mut || send_value("expanded", position, &self.values[position], rows));
    }

    /// Saves a value, as the function `save` does.
    pub fn save(&self, position: usize, name: &str) {
        attempt(&mut || {
            let mut session = self.untouched.clone();
            session.set("result", self.values[position].clone())?;
            session.set("name", name)?;
            session.eval("save(result, name)").map(drop)
        });
    }
}

/// Does the work, and sends its error if it has one.
fn attempt(work: &mut (dyn FnMut() -> Result<()> + Send)) {
    // The size of the first stack is unknown to the core, so every outermost `deeper` takes a new one. This is the only one.
    if let Err(error) = deeper(work) {
        host::send(&problem(&error));
    }
}

fn send_value(kind: &str, position: usize, value: &Value, rows: usize) -> Result<()> {
    let shown = notebook::show(value, rows)?;
    host::send(&json!({ "kind": kind, "position": position, "rows": rows, "html": shown.html, "note": shown.note }));
    Ok(())
}

fn problem(error: &Error) -> Json {
    let help = match error.kind() {
        ErrorKind::Memory => Some("the installed program can use all of the machine's memory"),
        _ => error.help(),
    };
    let place = error.location().map(|place| {
        let file = Some(place.name).filter(|name| name != SOURCE);
        json!({ "file": file, "line": place.line, "column": place.column, "text": place.text })
    });
    let kind = if error.kind() == ErrorKind::Warning { "warning" } else { "error" };
    json!({ "kind": kind, "message": error.message(), "help": help, "place": place })
}

fn send_progress(progress: Option<Progress>) {
    thread_local! {
        static SENT_AT: Cell<Option<Instant>> = const { Cell::new(None) };
        static IS_SHOWN: Cell<bool> = const { Cell::new(false) };
    }
    let is_due = match progress {
        Some(_) => SENT_AT.get().is_none_or(|time| time.elapsed() > PROGRESS_INTERVAL),
        None => IS_SHOWN.get(),
    };
    if is_due {
        SENT_AT.set(Some(Instant::now()));
        IS_SHOWN.set(progress.is_some());
        let progress = progress.map(|now| json!({ "unit": now.unit, "done": now.done, "total": now.total }));
        host::send(&json!({ "kind": "progress", "progress": progress }));
    }
}

/// What a run prints, draws and warns of. Unlike its values, these can come without end.
struct Output {
    /// The bytes that may still be sent.
    room: usize,
    /// What the current `print` has written.
    text: Vec<u8>,
}

impl Output {
    fn spend(&mut self, bytes: usize) -> io::Result<()> {
        let too_much =
            || io::Error::other(format!("the page shows {} MiB at most; use `save` for more", MOST_OUTPUT >> 20));
        self.room = self.room.checked_sub(bytes).ok_or_else(too_much)?;
        Ok(())
    }

    fn send(&mut self, bytes: usize, message: &Json) -> Result<()> {
        self.spend(bytes + SMALLEST_MESSAGE)?;
        host::send(message);
        Ok(())
    }

    fn print(&mut self, values: &[Value]) -> Result<()> {
        notebook::print(values, self)?;
        let text = std::mem::take(&mut self.text);
        self.send(0, &json!({ "kind": "text", "text": String::from_utf8_lossy(&text) }))
    }

    fn picture(&mut self, svg: &str) -> Result<()> {
        self.send(svg.len(), &json!({ "kind": "picture", "svg": svg }))
    }

    fn warning(&mut self, warning: &Error) -> Result<()> {
        self.send(warning.message().len(), &problem(warning))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.spend(bytes.len())?;
        self.text.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
