//! `save`, and `draw` with a path: the extension chooses the format.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ssq_core::runtime::poll;

use super::codec::Stored;
use super::files::Files;
use super::header::{FIRST_VERSION, FORMAT, FileHeader, FileKind, StoredRing, Trailer, VERSION};
use super::paths::require_writable_name;
use crate::error::{Error, Result, fail};
use crate::output::picture::{self, Medium};
use crate::output::{Format, Layout, write_latex_document, write_sequence};
use crate::value::{Kind, Part, Value};

/// `part` says which shard the value comes from. Only `.jsonl` has a place for it.
pub(crate) fn save(files: &dyn Files, value: &Value, path: &Path, part: Option<Part>) -> Result<()> {
    require_writable_name(path)?;
    let format = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "jsonl" => return save_lines(files, value, path, part),
        "csv" => Format::Csv,
        "json" => Format::Json,
        "m2" => Format::M2,
        "sing" => Format::Singular,
        "tex" => Format::Latex,
        "txt" => Format::Plain,
        _ => {
            let error = Error::new(format!(
                "cannot save as {}: the extension must be .csv, .json, .m2, .sing, .tex, .txt or .jsonl",
                path.display()
            ));
            return Err(error.with_help("load reads .jsonl back; pictures come from draw"));
        }
    };
    let write = |out: &mut dyn Write| format.write(value, Layout::default(), out);
    files.replace(path, &mut |out| {
        if format == Format::Latex { write_latex_document("", out, write) } else { write(out) }
    })
}

pub(crate) fn save_picture(files: &dyn Files, value: &Value, path: &Path) -> Result<()> {
    require_writable_name(path)?;
    let medium = Medium::of(path)?;
    let picture = picture::draw(value, medium)?;
    let write = |out: &mut dyn Write| Ok(out.write_all(picture.as_bytes())?);
    files.replace(path, &mut |out| {
        if medium == Medium::Tikz { write_latex_document("\\usepackage{tikz}", out, write) } else { write(out) }
    })
}

fn line(item: &impl serde::Serialize) -> Result<String> {
    let text = serde_json::to_string(item)
        .or_else(|error| poll().map_err(Error::from).and(Err(io::Error::from(error).into())));
    Ok(text? + "\n")
}

/// The header names the version, and only its elements tell what a lazy value needs. So a file that turns out to need
/// the second version is begun again.
fn save_lines(files: &dyn Files, value: &Value, path: &Path, part: Option<Part>) -> Result<()> {
    let needs_second = Arc::new(AtomicBool::new(value.holds_parametric()));
    loop {
        let version = if needs_second.load(Relaxed) { VERSION } else { FIRST_VERSION };
        let saved =
            files.replace(path, &mut |out| write_lines(value, part.clone(), (version, needs_second.clone()), out));
        if saved.is_ok() || version == VERSION || !needs_second.load(Relaxed) {
            return saved;
        }
        poll()?;
    }
}

/// If an element does not fit the version, this sets the flag and fails.
fn write_lines(
    value: &Value,
    part: Option<Part>,
    (version, needs_second): (u64, Arc<AtomicBool>),
    out: &mut dyn Write,
) -> Result<()> {
    let (kind, elements) = match (value, value.kind()) {
        (_, Some(Kind::List)) if part.as_ref().is_some_and(|part| part.is_summary) => {
            (FileKind::Value, Value::list([value.clone()])?)
        }
        (Value::Betti(_), _) | (_, None) => (FileKind::Value, Value::list([value.clone()])?),
        (_, Some(Kind::Set)) => (FileKind::Set, value.clone()),
        (_, Some(Kind::List)) => (FileKind::List, value.clone()),
    };
    let mut rings = Vec::new();
    value.find_rings(&mut rings);
    let header = FileHeader {
        format: FORMAT.to_owned(),
        version,
        kind,
        rings: rings.iter().map(StoredRing::of).collect(),
        part,
    };
    let render = move |item: &Value, out: &mut String| {
        let listed = item.holds_lazy().then(|| item.clone().forced()).transpose()?;
        let item = listed.as_ref().unwrap_or(item);
        item.require_data()?;
        if version == FIRST_VERSION && item.holds_parametric() {
            needs_second.store(true, Relaxed);
            return fail("the first format version has no polynomials in parameters");
        }
        out.push_str(&line(&Stored(item, &rings))?);
        Ok(())
    };
    let count = write_sequence(&elements, (&line(&header)?, "", ""), render, out)?;
    Ok(out.write_all(line(&Trailer { count })?.as_bytes())?)
}
