//! Keeps the generated parser in step with the grammar.
//!
//! Compiling lalrpop would take a tenth of a first build, so its output is kept in the repository. That file opens with
//! a fingerprint of the grammar. Every build checks it, and one with the feature `generate-parser` writes the file anew.

use std::fs;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const GRAMMAR: &str = "grammar/ssq.lalrpop";
const PARSER: &str = "grammar/generated.rs";

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    println!("cargo::rerun-if-changed={PARSER}");
    let fingerprint = fingerprint(&fs::read_to_string(GRAMMAR)?);
    let heading = format!("// @generated from {GRAMMAR}, whose fingerprint is {fingerprint:016x}. Do not edit it.");
    #[cfg(feature = "generate-parser")]
    generate(&heading)?;
    if !fs::read_to_string(PARSER)?.starts_with(&heading) {
        println!("cargo::error={GRAMMAR} has changed: run `cargo check --features generate-parser`");
    }
    Ok(())
}

/// The FNV-1a hash, which is the same on every platform. Carriage returns are left out, as a checkout may add them.
fn fingerprint(text: &str) -> u64 {
    let bytes = text.bytes().filter(|&byte| byte != b'\r');
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

#[cfg(feature = "generate-parser")]
fn generate(heading: &str) -> Result<()> {
    let folder = std::env::var("OUT_DIR")?;
    // lalrpop would record cargo's features in the file, though the grammar depends on none.
    lalrpop::Configuration::new().set_features([]).set_out_dir(&folder).process_dir("grammar")?;
    let parser = format!("{heading}\n{}", fs::read_to_string(format!("{folder}/ssq.rs"))?);
    // Writing the same text again would make cargo run this script on every build.
    if fs::read_to_string(PARSER).ok().as_ref() != Some(&parser) {
        fs::write(PARSER, parser)?;
    }
    Ok(())
}
