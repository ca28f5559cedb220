//! What the pictures hold.

use crate::common::Folder;

#[test]
fn drawings_in_the_terminal() {
    let source = "draw((x0^3, x0^2*x1, x0*x1^3, x1^5)); draw(ideal(x0^2)); draw(borel(x1*x2^2)); draw(tally(enumerate(12), reg)); draw(borel_graph(3z + 1))";
    insta::assert_snapshot!(Folder::new().plain(source).ok());
}

#[test]
fn a_picture_has_one_mark_for_each_thing() {
    let folder = Folder::new();
    let count = |source: &str, extension: &str, marks: [&str; 2]| {
        folder.plain(&format!("draw({source}, \"p.{extension}\")")).ok();
        marks.map(|mark| folder.read(&format!("p.{extension}")).matches(mark).count())
    };
    // The stack of four boxes shows three faces in each of three directions.
    assert_eq!(count("(x0, x1, x2)^2", "svg", ["<polygon", "<circle"]), [9, 6]);
    assert_eq!(count("(x0^2, x0*x1, x1^3)", "svg", ["fill=\"#a0c1e4\"", "<circle"]), [4, 3]);
    assert_eq!(count("tally(enumerate(12), reg)", "tex", ["cycle", "{reg}"]), [9, 1]);
    assert_eq!(count("borel_graph(5z - 2)", "svg", ["<line", "<circle"]), [12, 7]);
    assert_eq!(count("borel_graph(5z - 2)", "dot", [" -- ", "lex"]), [12, 1]);
    assert_eq!(count("borel_graph(1)", "svg", ["NaN", "<circle"]), [0, 1]);
}

#[test]
fn what_cannot_be_drawn_is_told_what_can() {
    let folder = Folder::new();
    for source in ["draw(3)", "draw(enumerate(1000))", "draw([])", "draw(ideal(vars()))"] {
        assert!(folder.plain(source).refused().contains("two or three variables"), "{source}");
    }
    assert!(folder.plain("draw(ideal(x0), \"p.png\")").refused().contains(".svg"));
    assert!(folder.plain("draw(ideal(x0), \"p.dot\")").refused().contains("for graphs"));
    assert!(folder.names().is_empty());
}
