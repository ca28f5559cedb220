//! Results as HTML. The tests of the Python package render them in a browser.

use ssq::notebook::{self, Shown};
use ssq::{ErrorKind, Limits, Session, Value};

fn value_of(source: &str) -> Value {
    Session::new().eval(&format!("use PP(3); {source}")).unwrap().unwrap()
}

fn shown(source: &str) -> Shown {
    notebook::show(&value_of(source), 10).unwrap()
}

/// What a reader sees, with `_` and `^` for what is lowered and raised, and `|` after each cell.
fn read(html: &str) -> String {
    let marked = html.replace("<sub>", "_").replace("<sup>", "^").replace("</td>", "|").replace("</th>", "|");
    let text: String = marked.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect();
    let lines: Vec<&str> = text.lines().filter(|line| !line.is_empty()).collect();
    lines.join("\n").replace('\u{200a}', "").replace('\u{a0}', " ")
}

#[test]
fn values_are_typeset() {
    for (source, expected) in [
        ("enumerate(3z + 1) |> take(1)", "ideal|reg|betti|\n(x_0^2, x_0x_1, x_1^2)|2|[3, 2]|"),
        ("[ideal(0), ideal(x0^2, x1^3)]", "ideal|reg|betti|\n(0)||[]|\n(x_0^2, x_1^3)|4|[2, 1]|"),
        ("[record(S = list(enumerate(12)), n = -1/2)]", "S|n|\n(44 elements)|−1/2|"),
        ("record(a = {x1}, b = record(c = true))", "a|{x_1}|\nb|(c = true)|"),
        ("[1, PP(1), ideal(1)]", "[1, QQ[x0,x1], (1)]"),
        ("{}", "{}"),
        ("z^2/2 - 3z + 1/3", "1/2 z^2 − 3z + 1/3"),
        ("use QQ[alpha12, b']; alpha12^10*b'", "alpha_12^10b'"),
        ("hilbert_series(ideal(x0, x1, x2^2, x3^2))", "1 + 2t + t^2"),
        ("(1 - 2t)/(1-t)^3", "1 − 2t(1 − t)^3"),
    ] {
        assert_eq!(read(&shown(source).html), expected, "{source}");
    }
}

#[test]
fn more_rows_come_on_demand() {
    let family = value_of("enumerate(12)");
    for (rows, lines, note) in [(10, 10, Some("the first 10 of 44")), (0, 1, Some("the first 1 of 44")), (22, 44, None)]
    {
        let shown = notebook::show(&family, rows).unwrap();
        assert_eq!((shown.html.matches("<tr>").count(), shown.note.as_deref()), (lines + 1, note));
        assert_eq!(shown.text.matches("ideal(").count(), lines);
    }
    assert!(notebook::show(&family, usize::MAX).unwrap().note.is_none());
    let numbers = shown("1..1000");
    assert!(numbers.text.ends_with(" 100, ...]") && read(&numbers.html) == numbers.text);
    assert_eq!(numbers.note.unwrap(), "the first 100 of 1000");
}

#[test]
fn a_long_part_says_how_much_is_left_out() {
    for (part, ending) in [
        ("ideal(x0, x1)^40", ", x_0x_1^39, … 41 generators in all)|"),
        ("list(1..50)", ", 40, … 50 elements in all]|"),
        ("list(1..40)", ", 40]|"),
        ("sum([z^k for k in 1..45])", " + z^6 + … 45 terms in all|"),
        ("sum([z^k for k in 1..40])", " + z|"),
    ] {
        let text = read(&shown(&format!("record(a = {part})")).html);
        assert!(text.ends_with(ending), "{text}");
    }
    assert!(read(&shown("ideal(x0, x1)^40").html).ends_with("x_1^40)"));
}

#[test]
fn functions_and_lazy_parts_are_only_named() {
    for (source, name) in [
        ("record(S = enumerate(1000))", "enumerate(1000"),
        ("[record(S = [enumerate(1000)])]", "enumerate(1000"),
        ("n -> n + 1", "n + 1"),
        ("[n -> n + 1]", "n + 1"),
    ] {
        let shown = shown(source);
        assert!(shown.text.contains(name) && shown.html.contains(name), "{shown:?}");
    }
}

#[test]
fn strings_stay_text() {
    for form in ["S", "[S]", "[[S]]", "record(S = S)", "[record(S = S)]", "[1, record(S = S)]", "[n -> S]"] {
        for words in [r#""<b>$x$&lt;""#, r#""<b>$x$&lt;\nmore""#] {
            let shown = shown(&form.replace('S', words));
            assert!(shown.latex.is_none() && !shown.html.contains("<b>"), "{shown:?}");
            let before = &shown.html[..shown.html.find("&lt;b&gt;$x$&amp;lt;").unwrap()];
            let tag = before.rsplit('<').next().unwrap();
            assert!(tag.starts_with("code") || tag.starts_with("pre"), "{shown:?}");
        }
    }
}

#[test]
fn formulas_use_only_commands_that_mathjax_knows() {
    assert_eq!(shown("betti(lexideal(3z + 1))").latex.unwrap(), "$[3, 3, 1]$");
    assert!(shown("10^100").latex.is_none());
    for source in ["3^3000", "(z + 10^30/7)^40", "ideal(x0, x1, x2)^60", "(1 + t)^90/(1-t)", "ZZ/7[alpha, β, a_b]"] {
        let latex = notebook::latex(&value_of(source)).unwrap();
        for rest in latex.split('\\').skip(1) {
            let command = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap();
            assert!(["", "frac", "mathbf", "mathit", "beta"].contains(&command), "{source}: {command}");
        }
        assert!(!latex.contains(['%', '\n']) && !latex.contains("$$"), "{source}");
    }
}

#[test]
fn markup_obeys_the_memory_limit() {
    let mut session = Session::with_limits(Limits::default().memory(1 << 20));
    let shared = session.eval(&format!("x = [n -> n]{}; record(x = x)", "; x = [x, x]".repeat(50))).unwrap().unwrap();
    assert_eq!(notebook::show(&shared, 10).unwrap_err().kind(), ErrorKind::Memory);
}

#[test]
fn several_printed_values_share_a_line() {
    let mut out = Vec::new();
    notebook::print(&["n =".into(), value_of("[\"a\", 3/2]")], &mut out).unwrap();
    assert_eq!(out, b"n = [\"a\", 3/2]\n");
}

#[test]
fn a_chart_shows_its_size_and_its_first_equations() {
    let chart = value_of("hilbert_chart(ideal(x0^2, x0*x1, x0*x2, x1^3))");
    let shown = notebook::show(&chart, 1).unwrap();
    assert!(shown.note.unwrap().starts_with("the first 1 of") && shown.text.contains("parameters"));
    assert!(read(&shown.html).lines().last().unwrap().contains("c_"), "{}", shown.html);
}
