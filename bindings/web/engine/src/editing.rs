//! What the editor needs to know about a text, without running it.

use serde_json::{Value as Json, json};
use ssq::editing::Class;
use wasm_bindgen::prelude::wasm_bindgen;

/// The stretches of `text` to colour, as JSON: `[from, to, class]`, counted in UTF-16 units as JavaScript does.
#[wasm_bindgen]
pub fn classify(text: &str) -> String {
    let (mut bytes, mut units) = (0, 0);
    let mut advance_to = |position: usize| {
        units += text[bytes..position].encode_utf16().count();
        bytes = position;
        units
    };
    let stretches = ssq::editing::classify(text).into_iter().filter_map(|(range, class)| {
        let class = match class {
            Class::Keyword => "keyword",
            Class::Name => "name",
            Class::Number => "number",
            Class::String => "string",
            Class::Comment => "comment",
            _ => return None,
        };
        Some(json!([advance_to(range.start), advance_to(range.end), class]))
    });
    stretches.collect::<Json>().to_string()
}

/// The documentation of every function, as JSON.
#[wasm_bindgen]
pub fn reference() -> String {
    let entries = ssq::reference().into_iter().map(|entry| {
        json!({
            "topic": entry.topic,
            "name": entry.name,
            "signature": entry.signature,
            "doc": entry.doc,
            "example": entry.example,
            "result": entry.result,
        })
    });
    entries.collect::<Json>().to_string()
}
