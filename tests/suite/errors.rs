//! The messages for small faulty programs. Each paragraph of tests/data/errors.txt is one program.

use crate::common::{Folder, assert_printed, project};

#[test]
fn messages() {
    let programs = std::fs::read_to_string(project("tests/data/errors.txt")).unwrap();
    let reports = programs.split("\n\n").map(|program| Folder::new().ssq(&["-e", program.trim_end()]).refused());
    assert_printed("errors", &reports.collect::<Vec<_>>().join("\n"));
}

#[test]
fn warnings_let_the_script_go_on() {
    let folder = Folder::new();
    let ran = folder
        .plain("reg = 3\ncount(enumerate(8) |> filter(reg <= 3 and ngens > 0))\nk = 2\nenumerate(2) |> map(k + 1)");
    assert_printed("warnings", &ran.err);
    assert_eq!(ran.ok(), "12\n[3]\n");
    let sound =
        folder.plain("T = enumerate(4) |> select(r = reg, one = 1); r = 0; T |> map(r); T |> map([r for k in 1..2])");
    assert_eq!((sound.err.as_str(), sound.out.as_str()), ("", "[2, 3, 4]\n[[2, 2], [3, 3], [4, 4]]\n"));
}

#[test]
fn an_excerpt_of_a_very_long_line_is_short_and_keeps_its_column() {
    let report = Folder::new().ssq(&["-e", &format!("\n[{}nothing]", "1, ".repeat(5000))]).refused();
    assert!(report.contains("-e:2:15002") && report.len() < 1000, "{report}");
}
