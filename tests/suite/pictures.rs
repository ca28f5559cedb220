//! What the pictures hold.

use crate::common::{Folder, assert_file, assert_printed, project};

#[test]
fn drawings_in_the_terminal() {
    let source = "draw((x0^3, x0^2*x1, x0*x1^3, x1^5)); draw(ideal(x0^2)); draw(borel(x1*x2^2)); draw(tally(enumerate(12), reg)); draw(borel_graph(3z + 1)); draw(degeneration_graph(5z - 2, [4, 3, 2, 1])); draw(groebner_fan(4, PP(2)))";
    assert_printed("drawings", &Folder::new().plain(source).ok());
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
    // Of the 12 edges two tie, and two of the 7 vertices are sources, with a ring each.
    let directed = "degeneration_graph(5z - 2, [4, 3, 2, 1])";
    assert_eq!(count(directed, "svg", ["stroke-dasharray", "<circle"]), [2, 9]);
    assert_eq!(count(directed, "tex", ["stealth", "dashed"]), [10, 2]);
    assert_eq!(count(directed, "dot", [" -> ", "peripheries"]), [12, 2]);
    // Five ideals are segments, and each of the 18 rays has a dot.
    assert_eq!(count("groebner_fan(5z - 2)", "svg", ["<polygon", "r=\"1.6\""]), [5, 18]);
    // Pictures share a page in a notebook, so they must name nothing.
    assert_eq!(count("groebner_fan(8, PP(2))", "svg", [" id=", "<style"]), [0, 0]);
    // Four points in space have 18 weights, all of degree -1. Three of them occur three times, and nine once.
    assert_eq!(count("tangent_weights(ideal(vars(PP(2)))^2)", "svg", ["<circle", ">3</text>"]), [12, 3]);
    assert_eq!(count("tangent_weights((x0, x1, x2^2))", "tex", ["circle", "$a_{3}$"]), [6, 3]);
    assert_eq!(count("tally(enumerate(100), reg)", "tex", ["00000", "{$2\\times10^{8}$}"]), [0, 1]);
}

/// The numbers that stand in one line of SVG.
fn numbers(line: &str) -> Vec<f64> {
    let values = line.split('"').skip(1).step_by(2).filter(|value| !value.starts_with('#'));
    values.flat_map(|value| value.split([' ', 'M', 'Q'])).filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn no_edge_runs_through_a_vertex() {
    let folder = Folder::new();
    for graph in ["borel_graph(6z - 3)", "degeneration_graph(6z - 3, \"revlex\")"] {
        folder.plain(&format!("draw({graph}, \"g.svg\")")).ok();
        let svg = folder.read("g.svg");
        let circles: Vec<_> = svg.lines().filter(|line| line.starts_with("<circle")).map(numbers).collect();
        let is_edge = |line: &&str| line.starts_with("<line") || line.contains("fill=\"none\"");
        let edges: Vec<_> = svg.lines().filter(is_edge).map(numbers).collect();
        assert_eq!(edges.len(), 110);
        for (edge, time) in edges.iter().flat_map(|edge| (0..=60).map(move |step| (edge, f64::from(step) / 60.0))) {
            let mut points = edge.clone();
            while points.len() > 2 {
                points = (2..points.len()).map(|i| points[i - 2] + time * (points[i] - points[i - 2])).collect();
            }
            let is_outside = |circle: &Vec<f64>| (points[0] - circle[0]).hypot(points[1] - circle[1]) > circle[2];
            assert!(circles.iter().all(is_outside), "{graph}: {edge:?}");
        }
    }
}

/// The widths of the printable ASCII characters in DejaVu Serif, upright or italic, in thousandths of the font's size.
const WIDE_FONT: [u16; 95] = [
    318, 402, 460, 838, 636, 950, 890, 275, 390, 390, 500, 838, 318, 338, 318, 337, 636, 636, 636, 636, 636, 636, 636,
    636, 636, 636, 337, 337, 838, 838, 838, 536, 1000, 722, 735, 765, 802, 730, 694, 799, 872, 395, 401, 747, 664,
    1024, 875, 820, 673, 820, 753, 685, 667, 843, 722, 1028, 712, 660, 695, 390, 337, 390, 838, 500, 500, 596, 640,
    560, 640, 592, 370, 640, 644, 320, 310, 606, 320, 948, 644, 602, 640, 640, 478, 513, 402, 644, 565, 856, 564, 565,
    527, 636, 337, 636, 838,
];

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

/// The left, top, right and bottom of a `<text>` element, as a viewer would set it in that font.
fn frame_in_wide_font(element: &str, size: f64) -> [f64; 4] {
    let number = |tag: &str, name: &str| attribute(tag, name).map(|value| value.parse::<f64>().unwrap());
    let (mut pen, mut width) = (0.0, 0.0f64);
    for (tag, text) in element.split('<').filter_map(|piece| piece.split_once('>')) {
        let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&").replace('\u{a0}', " ");
        // The only other characters are the signs for minus and times.
        let thousandths = text.chars().map(|c| f64::from(*WIDE_FONT.get(c as usize - 32).unwrap_or(&838)));
        pen += number(tag, "dx").unwrap_or(0.0);
        pen += number(tag, "font-size").unwrap_or(size) * thousandths.sum::<f64>() / 1000.0;
        width = width.max(pen);
    }
    let before = ["start", "middle", "end"].iter().position(|&at| attribute(element, "text-anchor") == Some(at));
    let (x, y) = (number(element, "x").unwrap(), number(element, "y").unwrap());
    let left = x - width * before.unwrap() as f64 / 2.0;
    [left, y - 0.8 * size, left + width, y + 0.2 * size]
}

#[test]
fn text_neither_overlaps_nor_is_cut_off_in_a_wide_font() {
    let folder = Folder::new();
    for picture in [
        "borel_graph(6z - 3)",
        "borel_graph(9, PP(12))",
        "degeneration_graph(5z - 2, [4, 3, 2, 1])",
        "record(vertices = concat([ideal(vars(PP(12)))^2], [\"W@m%\" + 10^(4*k) for k in 1..11]), edges = [])",
        "groebner_fan(6z - 3)",
        "groebner_fan(14, PP(2))",
        "first(enumerate(20) |> filter(reg == 6) |> maximize(ngens))",
        "ideal(vars(QQ[width, mass, womb]))^4",
        "ideal(vars(QQ[width, mass]))^9",
        "tally(enumerate(60), reg)",
        "tally(enumerate(9), reg - 10^8)",
        "tally(enumerate(9), it)",
        "tangent_weights(ideal(vars(PP(2)))^5)",
        "tangent_weights((x0^2, x0*x1, x1^12, x2))",
        "tangent_weights(borel(x1^2))",
        "[[a, b] for a in -12..1 for b in -12..1 for k in 1..11]",
    ] {
        folder.plain(&format!("draw({picture}, \"p.svg\")")).ok();
        let svg = folder.read("p.svg");
        let size = attribute(&svg, "font-size").unwrap().parse().unwrap();
        let view: Vec<f64> = attribute(&svg, "viewBox").unwrap().split(' ').map(|n| n.parse().unwrap()).collect();
        let texts = svg.lines().filter(|line| line.starts_with("<text"));
        let texts: Vec<_> = texts.map(|text| (frame_in_wide_font(text, size), text)).collect();
        assert!(texts.len() > 3, "{picture}");
        for (i, ([left, top, right, bottom], text)) in texts.iter().enumerate() {
            let is_inside = view[0] <= *left && *right <= view[0] + view[2];
            assert!(is_inside && view[1] <= *top && *bottom <= view[1] + view[3], "{picture}: {text}");
            let meets =
                |other: &[f64; 4]| other[0] < *right && *left < other[2] && other[1] < *bottom && *top < other[3];
            assert_eq!(texts[..i].iter().find(|(other, _)| meets(other)), None, "{picture}: {text}");
        }
    }
}

/// Pictures whose labels are far longer than a line.
const LONG_LABELS: &str = r#"use PP(3); big = (x0, x1, x2)^90; doubled(text, k) = if k == 0 then text else doubled(text + text, k - 1)
    name = doubled("a&b\\ \"[x]", 15)
    G = record(vertices = [big, name, list(1..9000), 7^40000, borel(x1)], edges = [[0, 1], [1, 2], [2, 3], [3, 4]])
    [draw(G, "graph." + kind) for kind in ["svg", "tex", "dot"]]
    bars = [record(key = key, count = 3^9000) for key in G.vertices]
    [draw(bars, "bars." + kind) for kind in ["svg", "tex"]]"#;

#[test]
fn long_labels_make_no_long_lines() {
    let folder = Folder::new();
    folder.plain(LONG_LABELS).ok();
    for name in ["graph.svg", "graph.tex", "graph.dot", "bars.svg", "bars.tex"] {
        let longest = folder.read(name).lines().map(str::len).max().unwrap();
        assert!(longest < 8_000, "{name} has a line of {longest} bytes");
    }
    assert!(folder.read("graph.dot").replace("\"\n    + \"", "").contains("x1*x2^89, x2^90)"));
}

#[test]
#[ignore = "needs pdflatex and Graphviz"]
fn pictures_compile_to_one_page() {
    let folder = Folder::new();
    folder.plain(LONG_LABELS).ok();
    let others = r#"use PP(3); G = degeneration_graph(6z - 3, [4, 3, 2, 1]); draw(G, "arrows.tex"); draw(G, "arrows.dot")
        draw(groebner_fan(6z - 3), "fan.tex"); draw([record(key = [k, k], count = k) for k in 1..500], "rows.tex")
        draw(tangent_weights(lexideal(12)), "weights.tex")"#;
    folder.plain(others).ok();
    for name in ["graph.tex", "bars.tex", "arrows.tex", "fan.tex", "rows.tex", "weights.tex"] {
        let log = folder.run("pdflatex", &["-halt-on-error", name], b"").ok();
        assert!(log.contains("(1 page") && !log.contains("Overfull"), "{name}: {log}");
    }
    for name in ["graph.dot", "arrows.dot"] {
        assert!(folder.run("dot", &["-Tsvg", name], b"").ok().contains("</svg>"), "{name}");
    }
}

#[test]
fn what_cannot_be_drawn_is_told_what_can() {
    let folder = Folder::new();
    for source in [
        "draw(3)",
        "draw(enumerate(1000))",
        "draw([])",
        "draw(ideal(vars()))",
        "draw([[1, 2], [1, 2, 3]])",
        "draw(tangent_weights(ideal(vars())))",
    ] {
        assert!(folder.plain(source).refused().contains("two or three variables"), "{source}");
    }
    assert!(folder.plain("draw(ideal(x0), \"p.png\")").refused().contains(".svg"));
    assert!(folder.plain("draw(ideal(x0), \"p.dot\")").refused().contains("for graphs"));
    assert!(folder.plain("draw(groebner_fan(5, PP(4)), \"p.svg\")").refused().contains("three or four variables"));
    assert!(folder.plain("draw(degeneration_graph(90, \"lex\"), \"p.svg\")").refused().contains("500"));
    assert!(folder.plain("draw(record(rays = [[0, 0, 0]], cones = []))").refused().contains("descend to 0"));
    assert!(folder.plain("draw([[0, 2^62, 2^62]])").refused().contains("limit of 100"));
    assert!(folder.plain("draw([[0, 0, k] for k in 0..40])").refused().contains("limit of 40"));
    assert!(folder.names().is_empty());
}

#[test]
fn the_manual_shows_the_pictures_that_draw_makes() {
    let folder = Folder::new();
    folder.plain("draw(groebner_fan(5z - 2), \"fan.svg\")").ok();
    assert_file(&project("docs/images/fan.svg"), &folder.read("fan.svg"));
    folder.plain("use QQ[x, y, z]; draw(tangent_weights((x, y, z)^3 + ideal(x^2, x*y)), \"weights.svg\")").ok();
    assert_file(&project("docs/images/weights.svg"), &folder.read("weights.svg"));
}
