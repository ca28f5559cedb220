//! `load`: tells what a file holds, and hands it to its reader.

use std::path::Path;
use std::sync::Arc;

use super::reader::IdealReader;
use super::{frobby, nested, scripts, table};
use crate::error::{Error, ErrorKind, Result};
use crate::eval::{Call, Library};
use crate::query::Query;
use crate::source::Source;
use crate::store;
use crate::value::Value;

/// The text of a file may call the functions of `library`.
pub(crate) fn load(call: &mut Call, library: &'static dyn Library) -> Result<Value> {
    let name = call[0].to_text()?.to_owned();
    let (files, path) = (call.files, &call.files.resolve(Path::new(&name)));
    let value = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        _ if let Some(paths) = files.matching(&name)? => store::load_parts(files, &name, &paths)?,
        "jsonl" => store::load(files, path)?,
        other @ ("tex" | "xls" | "xlsx" | "ods") if files.open(path).is_ok() => {
            return Err(Error::new(format!("cannot load {name}: .{other} is for other programs"))
                .with_help("load reads .jsonl, .csv, .json, .m2 and .sing, and text files of ideals"));
        }
        extension => match store::read_text(files, path)? {
            text if is_saved_by_ssq(&text, extension) => store::load(files, path)?,
            text => load_ideals(call, library, &name, &text, extension)?,
        },
    };
    // As a query, a file keeps what repeated lookups need.
    if let Value::Lazy(_) = value { Ok(Query::of(&value)?.into()) } else { Ok(value) }
}

/// Whether a file under another name has the format of `.jsonl`.
fn is_saved_by_ssq(text: &str, extension: &str) -> bool {
    text.trim_start().starts_with(if extension == "json" { "{\"format\":\"ssq\"" } else { "{\"" })
}

fn load_ideals(
    call: &mut Call,
    library: &'static dyn Library,
    name: &str,
    text: &str,
    extension: &str,
) -> Result<Value> {
    let mut reader = IdealReader::new(library, call.current.cloned(), call.files.clone());
    let effects = call.effects()?;
    if text.trim().is_empty() {
        let warning = Error::of(ErrorKind::Warning, format!("{name} is empty"));
        effects.warn(warning.with_help("it is read as the empty set; did the program that wrote it fail?"))?;
    }
    read(&reader.source(name, text), extension, &mut reader)?;
    let (ideals, warnings) = reader.finish(name)?;
    warnings.into_iter().try_for_each(|warning| effects.warn(warning))?;
    Ok(ideals)
}

/// Gives `reader` the ideals of a file with this extension, which is in lower case.
fn read(source: &Arc<Source>, extension: &str, reader: &mut IdealReader) -> Result<()> {
    match extension {
        "csv" | "tsv" => return table::read(source, reader),
        "json" => return nested::read_json(source, reader),
        _ => {}
    }
    for claims in [scripts::read_macaulay2, scripts::read_singular, frobby::read_matrices, frobby::read_lists] {
        if claims(source, reader)? {
            return Ok(());
        }
    }
    reader.read(source, 0..source.text.len())
}
