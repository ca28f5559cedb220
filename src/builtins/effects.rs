//! Printing, checking, files and pictures.

use std::path::Path;

use crate::error::fail;
use crate::eval::parameter::{optional, several, value};
use crate::eval::{Builtin, Role};
use crate::store;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "print",
        &[several("xs")],
        "Prints the values on one line, strings without their quotes. One value alone prints in full, in the \
         chosen format.",
        ("print(\"ideals:\", count(enumerate(8)))", ""),
        |call| {
            let values = std::mem::take(&mut call.values);
            call.effects()?.print(values).map(|()| Value::Nothing)
        },
    )
    .role(Role::Acts),
    Builtin::new(
        "assert",
        &[value("condition"), optional("message")],
        "Stops the script with the message unless the condition holds.",
        ("assert(count(enumerate(4)) == 3, \"three ideals\")", ""),
        |call| match (call[0].to_boolean()?, call.values.get(1)) {
            (true, _) => Ok(Value::Nothing),
            (false, Some(message)) => fail(format!("assertion failed: {}", message.shown()?)),
            (false, None) => fail("assertion failed"),
        },
    )
    .role(Role::Acts),
    Builtin::new(
        "error",
        &[value("message")],
        "Stops the script with the message. It can stand wherever a value can.",
        ("if 2 > 1 then 2 else error(\"no order\")", "2"),
        |call| fail(call[0].shown()?),
    ),
    Builtin::new(
        "save",
        &[value("x"), value("path")],
        "Writes x in the format of the extension: .csv, .json, .m2, .sing, .tex, .txt, or .jsonl, which load \
         reads back. An existing file is replaced only by a whole new one.",
        ("save(enumerate(8), \"points.m2\")", ""),
        |call| {
            call.effects()?;
            if call.part.as_ref().is_some_and(|part| part.context.misses_files) {
                call.warn(
                    "this shard depends on files whose names are found only as it runs, so joining cannot check them",
                    "load them in a statement of their own, and use that value",
                )?;
            }
            store::save(&**call.files, &call[0], Path::new(call[1].to_text()?), call.part.clone())
                .map(|()| Value::Nothing)
        },
    )
    .lazy()
    .role(Role::Saves),
    Builtin::new(
        "load",
        &[value("path")],
        "The value in a .jsonl file. A pattern such as \"part-*.jsonl\" joins saved shards. Any other file is \
         read as the set of the ideals that it holds: a saved .m2, .sing, .csv or .json, a spreadsheet's column, a \
         matrix of 4ti2 or Frobby, or text in any system's notation.",
        ("save(enumerate(8), \"points.jsonl\"); load(\"points.jsonl\") == enumerate(8)", "true"),
        |call| crate::import::load(call, &super::LIBRARY),
    )
    .role(Role::Loads),
    Builtin::new(
        "draw",
        &[value("x"), optional("path")],
        "Draws an ideal in two or three variables, its `tangent_weights`, a tally, a graph or a Groebner fan: in the \
         terminal, or into a .svg, .tex (TikZ) or, for a graph, .dot file.",
        ("draw(borel(x1*x2^2), \"staircase.svg\")", ""),
        |call| {
            call.effects()?;
            match call.values.get(1) {
                Some(path) => store::save_picture(&**call.files, &call[0], Path::new(path.to_text()?))?,
                None => {
                    let value = call[0].clone();
                    call.effects()?.draw(&value)?;
                }
            }
            Ok(Value::Nothing)
        },
    )
    .role(Role::Acts),
];
