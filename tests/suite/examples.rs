//! Each script in examples/ prints what the `.out` file beside it holds.

use crate::common::{Folder, assert_file, files};

#[test]
fn the_examples_print_their_outputs() {
    for script in files("examples", "ssq") {
        let ran = Folder::new().ssq(&[script.to_str().unwrap()]);
        assert_eq!(ran.err, "", "{}", script.display());
        assert_file(&script.with_extension("out"), &ran.ok());
    }
}
