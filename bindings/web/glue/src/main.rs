//! `ssq-web-glue MODULE FOLDER` does what `wasm-bindgen --target web` does, and builds far sooner than that program.

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else { return Err("usage: ssq-web-glue MODULE FOLDER".into()) };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("engine").web(true)?.omit_default_module_path(true);
    Ok(bindgen.demangle(false).remove_name_section(true).remove_producers_section(true).generate(folder)?)
}
