//! Other systems' notation: in scripts, at a prompt and in files.
//!
//! In tests/data/notation, the outputs of Macaulay2, Singular and Frobby were recorded from those programs. Those of
//! Oscar and Magma are model-written, after examples in public documentation.

use ssq::{Event, Session, editing};

use crate::common::{Folder, failure, printed, project, try_printed};
use crate::input::encodings;

fn sample(name: &str) -> String {
    std::fs::read_to_string(project("tests/data/notation").join(name)).unwrap()
}

#[track_caller]
fn assert_same(pairs: &[(&str, &str)]) {
    for (foreign, plain) in pairs {
        assert_eq!(printed(foreign), printed(plain), "{foreign}");
    }
}

/// Each source fails with these words in its report.
#[track_caller]
fn assert_refused(pairs: &[(&str, &str)]) {
    for (source, words) in pairs {
        let report = failure(source).report(false);
        assert!(report.contains(words), "{source}: {report}");
    }
}

fn warnings(source: &str) -> Vec<String> {
    let mut messages = Vec::new();
    let observe = |event: Event| {
        if let Event::Warning(warning) = event {
            messages.push(warning.message().to_owned());
        }
        Ok(())
    };
    Session::new().run("test", source, observe).unwrap();
    messages
}

#[test]
fn rings_are_read_as_each_system_declares_them() {
    for (declaration, ring) in [
        ("k[x,y]", "k[x,y]"),
        ("k = 4; k[x]", "k[x]"),
        (r"K[x_1, \ldots, x_3]", "K[x1,x2,x3]"),
        (r"n = 2; \Bbbk[x_0, \dots, x_{n+1}]", "k[x0..x3]"),
        (r"\mathbb{C}[x,y]", "CC[x,y]"),
        (r"\Bbb C[x_0, \dotsc, x_2]", "CC[x0..x2]"),
        ("RR_53[x,y]", "RR[x,y]"),
        (r"\mathbb{F}_2[x,y]", "ZZ/2[x,y]"),
        (r"\mathbb{F}_{2^3}[x]", "GF(8)[x]"),
        (r"\mathbb{Z}/5\mathbb{Z}[x]", "ZZ/5[x]"),
        ("𝔽₃[x,y]", "ZZ/3[x,y]"),
        ("F_2[x,y]", "ZZ/2[x,y]"),
        ("kk = ZZ/101; S = kk[a..c]", "ZZ/101[a,b,c]"),
        ("p = 5; ZZ/p[x,y]", "ZZ/5[x,y]"),
        ("GF(2)[x_0..x_2]", "ZZ/2[x0..x2]"),
        ("GF 4[x..y, Degrees => {2:1}, Heft => {1}]", "GF(4)[x,y]"),
        ("x = symbol x; (ZZ/7)[vars(0..1)]", "ZZ/7[a,b]"),
        ("f(n) = QQ[x_0..x_(n-1), MonomialOrder => {Weights => {1,2,3}, Lex}]; use f(3)", "QQ[x0..x2]"),
        ("ring r = 0,(x,y,z),dp;", "QQ[x,y,z]"),
        ("int n = 2; ring r = 32003,(x(1..n),y),(c,lp);", "ZZ/32003[x1,x2,y]"),
        ("Use R ::= QQ[x[0..3]], DegRevLex;", "QQ[x0..x3]"),
        ("R ::= ZZ/(7)[x,y]; S ::= QQ[a]; Use R;", "ZZ/7[x,y]"),
        ("R.<x,y> = PolynomialRing(QQ)", "QQ[x,y]"),
        ("R.<x>=GF(4, 'a')[]", "GF(4)[x]"),
        ("R = PolynomialRing(QQ, 3, 'x')", "QQ[x0..x2]"),
        ("R = QQ['u,v']", "QQ[u,v]"),
        ("I = Ideal (x) of Multivariate Polynomial Ring in x, y over Finite Field of size 3", "ZZ/3[x,y]"),
    ] {
        let mut session = Session::new();
        session.eval(declaration).unwrap_or_else(|error| panic!("{}", error.report(false)));
        assert_eq!(session.ring().unwrap().to_string(), ring, "{declaration}");
        assert_eq!(printed(ring), ring);
    }
}

#[test]
fn ideals_are_read_as_each_system_writes_them() {
    assert_same(&[
        (r"I=<x0^2, x1>; [I \cap <x2>^2 ∩ <x3>, <x0>==I]", "[(x0^2*x2^2*x3, x1*x2^2*x3), false]"),
        ("[x_i * x_(i+1) * x(i) * x[3] for i in 0..1]", "[x0^2*x1*x3, x1^2*x2*x3]"),
        ("R = QQ[a,b]; use PP(1); [ring(ideal(0_R)), ideal(1_R), R_1]", "R = QQ[a,b]; [R, ideal(1), b]"),
        ("set {ideal x_0^3, ideal(x_1,x_2)}", "{ideal(x0^3), (x1, x2)}"),
        ("(ideal x_0^3, ideal(x_1,x_2))", "[ideal(x0^3), (x1, x2)]"),
        ("ring r = 0,(x,y,z),dp; ideal i = x2y; ideal j = i, z3; [j, x3y in j]", "QQ[x,y,z]; [(x^2*y, z^3), true]"),
        ("ring r = 0,(x,y),dp; ideal i = xy^2, x2^3; i", "QQ[x,y]; (x^2*y^2, x^6)"),
        ("ring r = 0,z(1..3),dp; ideal i = z(1..2), z(3)^2; i", "QQ[z1..z3]; (z1, z2, z3^2)"),
        ("I := Ideal(x[1]^2x[2], x[3]); I", "(x1^2*x2, x3)"),
        ("R.<x,y> = QQ[]; S.<a> = QQ[]; [R.ideal(x^2, y), R.ideal([])]", "QQ[x,y]; [(x^2, y), ideal(0)]"),
        ("R = PP(3); I = (x0^2, x1); [dim(R/I), R/I^2 |> degree, depth(R/(0)), degree(x0^2/x0)]", "[2, 6, 4, 1]"),
        ("degree(k[x,y]/(x^2, y^3))", "6"),
    ]);
}

#[test]
fn valid_text_keeps_its_meaning() {
    assert_same(&[
        ("k = [5, 6]; x = 1; k[x]", "6"),
        ("a = 1; b = 2; [a < b, b > a]", "[true, true]"),
        ("ring = 2; ideal = 3; ring ideal", "6"),
        ("R = record(ideal = 3); R.ideal", "3"),
        ("use QQ[x, x1]; x(1)", "use QQ[x]; x"),
        ("GF(q) = [q]; i = 0; GF(2)[i]", "2"),
        ("  4\nideal(x0, x1)\n 5\nI = ideal(x0)\nans", "5"),
        ("o1 = ideal(x0 x1, x2); o1", "(x0*x1, x2)"),
        ("{ideal(x0),\n ideal(x1)}\n  |> count", "2"),
        ("o1 = {ideal(x0),\n      ideal(x1)}\n  |> count\no1", "2"),
        ("I = ideal (x0, -- one\n     ------------\n     x1)\nI", "(x0, x1)"),
        ("if false then degree(1/0) else 1", "1"),
        ("b_1_12 = 1; b_11_2 = 2; b_1_12", "1"),
    ]);
}

#[test]
fn what_has_another_meaning_is_refused_by_name() {
    assert_refused(&[
        ("QQ[x,y, Degrees => {1,2}]", "weighted"),
        ("QQ[x,y, Degrees => {{1,1},{1,1}}]", "weighted"),
        ("ring r = 0,(x,y),wp(1,2);", "weighted"),
        ("Use R ::= QQ[x,y], Weights(1,2);", "weighted"),
        ("R.<x,y> = PolynomialRing(QQ, order=TermOrder('wdegrevlex', (1,2)))", "weighted"),
        ("QQ[x,y, SkewCommutative => true]", "option SkewCommutative"),
        ("A = QQ[x,y]/(x^2)", "quotient rings"),
        ("qring q = std(i);", "quotient rings"),
        ("reg(PP(3)/ideal(x0))", "reg(I) - 1"),
        ("betti(PP(3)/ideal(x0))", "quotient rings"),
        ("I = ideal(x0); depth(ZZ/2[x0..x3]/I)", "and not to ZZ/2"),
        ("ZZ[x,y]", "must be a field"),
        ("Fp[x,y]", "no telling which field"),
        ("GF(6)[x]", "power of a prime"),
        ("n = 0; k[x_1..x_n]", "no variables from x1"),
        ("ideal(x0^2 - x1*x2)", "initial ideal"),
        ("ring r = 0,(x,y),dp; ideal i = x2\n  +y2;", "initial ideal"),
        (r"<x0> + <x1> \cap <x2>", "add parentheses"),
        ("use QQ[x,y]; x2y", "a power needs `^`"),
        ("xs = [x0]\nxs[1]=x1", "cannot assign to an element"),
        ("xs = [1, 2]; xs[0, 1]", "an index is one value"),
        ("s = \"abc\"; i = 1; s[i]", "\"abc\""),
        ("7 // 2", "floor(a/b)"),
        ("R = QQ[x,y]; S = QQ[x,y,z]\no3 = ideal (x, y)\n\no3 : Ideal of R", "and not in QQ[x,y]"),
    ]);
    for variable in ["x_1_2", "x1_2", "x_{1}_{2}", "x_1_{2}", "x₁2", "x1₂", "x_(1,2)", "x_{1,2}", "x[1,2]"] {
        assert_refused(&[(&format!("use PP(12); {variable}"), "subscript")]);
    }
}

#[test]
fn output_in_two_dimensions_is_read_or_refused() {
    assert_same(&[
        ("use QQ[x,y]\n                4\no2 = ideal (x, y )\no2", "QQ[x,y]; (x, y^4)"),
        ("use QQ[x,y]\nI =\n           4\nideal (x, y )\nI", "QQ[x,y]; (x, y^4)"),
        ("       2\nideal x\n       0\nans", "ideal(x0^2)"),
        ("     3 2   1\no1 = -z  + -z + 1\n     2     2\no1", "3/2 z^2 + z/2 + 1"),
        ("            2\no1 = ideal a\n\no1 : Ideal of QQ[a..c]\ndim(o1)", "2"),
    ]);
    for output in [
        "o2 = ideal (x, y )",
        "4\no2 = ideal (x, y )",
        "             2\no2 = ideal (x y, y )",
        "2    3\nideal (x y, y )",
        "\t\t4\no2 = ideal (x, y )",
        "        2\nideal (x , y)\n        3\nideal (x , y)",
    ] {
        assert_refused(&[(&format!("use QQ[x,y]\n{output}"), "toString")]);
    }
}

#[test]
fn errors_point_into_the_text_as_it_was_given() {
    for (source, line, column) in [
        ("use QQ[x,y]\n             2    3\no2 = ideal (x y, w )", 3, 18),
        ("ring r = 0,(x,y),dp;\nideal i = x2, // first\n  w3;", 3, 3),
        ("R.<x,y> = QQ[]; R.ideal([x, w])", 1, 29),
    ] {
        let place = Session::new().eval(source).unwrap_err().location().unwrap();
        assert_eq!((place.line, place.column), (line, column), "{source}");
    }
}

#[test]
fn likely_slips_draw_one_warning_each() {
    for (source, words) in [
        ("(z+1)2", "lost superscript"),
        ("3z--1", "double minus"),
        ("3z --1", "double minus"),
        ("L = [1]; L#0", "starts a comment"),
        ("z²^3", "exponent before it"),
        ("d = 4; use QQ[a..d]", "your `d` is replaced"),
        ("a = 1; f(x) = x; R = QQ[a..f]", "your `a`, `f` are replaced"),
        ("use QQ[x,y]; I = ideal (x, y )", "lost its exponents"),
        ("ring r = 0,(x,y),dp; ideal i = xy^2;", "all of `xy`"),
    ] {
        let found = warnings(source);
        assert!(found.len() == 1 && found[0].contains(words), "{source}: {found:?}");
    }
    for sound in ["2(z+1)", "3z -- 1", "3z --three", "3z # 1", r"\frac{1}{2}3", "use QQ[a..d]; use QQ[a..e]"] {
        assert_eq!(warnings(sound), [""; 0], "{sound}");
    }
}

#[test]
fn hints_are_right_or_absent() {
    for (source, hint) in [
        ("gin(ideal(x0))", Some("Macaulay2")),
        ("I = ideal(x0); betti res I", Some("betti_table(I)")),
        ("I = ideal(x0); degree radical I", Some("degree(radical(I))")),
        ("I = ideal(x0); I.hilbert_series()", Some("hilbert_series(I)")),
        ("I = ideal(x0); I.dimension()", Some("dim(I)")),
        ("HilbertSeries(ideal(x0))", Some("hilbert_series")),
        ("for i from 1 to 3 do print i", Some("comprehension")),
        ("R = PP(1); I = ideal(x0); dim R/I", Some("dim(R/I)")),
        ("ring r;", Some("ring r = 0,")),
        ("resolution F = mres(i, 0);", Some("betti_table(I)")),
        ("hilbertPolynomial(I, Projective => false)", Some("leave it out")),
        ("i = x0, x1;", Some("in parentheses")),
        ("cuont([1])", Some("`count`")),
        ("sqrt(2)", None),
        ("sin(2)", None),
    ] {
        let error = failure(source);
        assert_eq!(error.help().is_some(), hint.is_some(), "{source}: {:?}", error.help());
        assert!(error.help().unwrap_or("").contains(hint.unwrap_or("")), "{source}: {:?}", error.help());
    }
}

/// Each sample, the ring that is current when it is loaded, and its ideals.
const SAMPLES: [(&str, &str, &str); 10] = [
    (
        "macaulay2.txt",
        "PP(1)",
        "use QQ[x,y,z]; A = [(x^2*y, z^3), (x^12, y*z^10), (x, y^2), ideal(z^3), (x, y, z)^5]
         use ZZ/101[w0..w11]; B = [(w0^2*w1, w10^12*w11, w2), (w0, w1, w10)^5]; [A, B]",
    ),
    ("singular.txt", "PP(1)", "use QQ[x,y,z]; [[(x^2*y, z^3), (x^12, y*z^10), (x, y, z)^2, ideal(0)]]"),
    ("sage.txt", "PP(1)", "use ZZ/7[x,y,z]; [[(x^2*y, z^3)]]"),
    ("oscar.txt", "PP(1)", "use ZZ/7[x,y,z]; [[(x^2*y, z^3), (y, z^3)]]"),
    ("magma.txt", "PP(1)", "use QQ[x,y,z]; [[(x^2*y, z^3)]]"),
    ("paper.txt", "PP(1)", "use ZZ/2[x1..x3]; [[(x1^2*x2, x3^3)]]"),
    ("frobby.4ti2", "PP(1)", "use QQ[x,y,z]; [[(x^2*y, z^3)]]"),
    ("frobby.monos", "ZZ/2[x,y,z]", "use ZZ/2[x,y,z]; [[(x^2*y, z^3)]]"),
    ("frobby.cocoa4", "PP(1)", "use QQ[x1..x3]; [[(x1^2*x2, x3^3)]]"),
    ("sheet.csv", "PP(2)", "[[(x0^2, x1), (x0, x1^3), (x0^3, x1)]]"),
];

#[test]
fn the_samples_load_however_they_were_saved() {
    let described = "[\"\" + I + \" in \" + ring(I) for S in ans for I in S] |> set";
    let folder = Folder::new();
    for (name, ring, ideals) in SAMPLES {
        let expected = printed(&format!("use {ring}; {ideals}; {described}"));
        for bytes in encodings(sample(name).trim_start_matches('\u{feff}')) {
            folder.write(name, bytes);
            assert_eq!(
                printed(&format!("use {ring}; [load({:?})]; {described}", folder.path(name))),
                expected,
                "{name}"
            );
        }
    }
}

/// Every name of a session, with its value.
fn bindings(session: &Session) -> Vec<String> {
    let show = |name: &str| format!("{name} = {}", session.get(name).unwrap().to_source().unwrap());
    session.names().into_iter().map(show).collect()
}

#[test]
fn a_prompt_takes_the_samples_line_by_line_and_can_replay_them() {
    for name in ["macaulay2.txt", "singular.txt", "sage.txt", "oscar.txt", "magma.txt", "paper.txt", "frobby.cocoa4"] {
        let (mut typed, mut input, mut transcript) = (Session::new(), String::new(), Vec::new());
        for line in sample(name).lines().chain([""]) {
            input.push_str(line);
            if editing::is_unfinished(&input) {
                input.push('\n');
                continue;
            }
            let record = |event: Event| {
                if let Event::Done { source, .. } = event {
                    transcript.push(source.to_owned());
                }
                Ok(())
            };
            typed
                .run("input", &std::mem::take(&mut input), record)
                .unwrap_or_else(|error| panic!("{}", error.report(false)));
        }
        assert_eq!(input, "", "{name}");
        for script in [sample(name), transcript.join("\n")] {
            let mut whole = Session::new();
            whole.eval(&script).unwrap_or_else(|error| panic!("{}", error.report(false)));
            assert_eq!(bindings(&whole), bindings(&typed), "{name}");
        }
    }
    for finished in ["4", "  4", "I = ideal(x, y)", "o1 = ideal(x*y)", "a < b", "a =< b", "<x, y>", "ideal i = x2;"] {
        assert!(!editing::is_unfinished(finished), "{finished}");
    }
    for unfinished in ["<x,", "I \\cap", "ring r = 0,", "Use R ::= QQ[x,", "ideal i = x2"] {
        assert!(editing::is_unfinished(unfinished), "{unfinished}");
    }
}

#[test]
fn every_export_gives_back_its_ideals() {
    let folder = Folder::new();
    for (ring, set, saved) in [
        ("PP(3)", "enumerate(8)", "S"),
        ("PP(3)", "enumerate(6)", "S |> select(reg, ideal, betti, hilbert_series, sat2)"),
        ("PP(3)", "enumerate(6)", "S |> select(I = it, note = \"a, \\\"b\")"),
        ("PP(3)", "enumerate(6)", "S |> group(reg)"),
        ("ZZ/2[a..c]", "{ideal(0), ideal(1), (a^2, b*c)}", "S"),
        ("PP(1)", "{ideal(x0)^k for k in 1..1002}", "S"),
        ("PP(1)", "{ideal(monomials(1001))}", "first(S)"),
        ("PP(1)", "{}", "S"),
    ] {
        for extension in ["m2", "sing", "csv", "json"] {
            let path = folder.path(&format!("file.{extension}"));
            let source = format!("use {ring}; S = {set}; save({saved}, {path:?}); load({path:?}) == S");
            assert_eq!(printed(&source), "true", "{source}");
        }
    }
    let path = folder.path("rings.m2");
    let source =
        format!("S = [ideal(x0), lexideal(2, ZZ/2[foo, R, b])]; save(S, {path:?}); load({path:?}) |> map([it, ring])");
    assert_eq!(printed(&source), "[[ideal(x0), QQ[x0..x3]], [ideal(foo, R^2), ZZ/2[foo,R,b]]]");
}

#[test]
fn a_file_never_loses_an_ideal_in_silence() {
    let folder = Folder::new();
    for (name, text, words) in [
        ("a.csv", "ideal,reg\nideal(x0),1\n,2\n", "a.csv:3:1"),
        ("a.csv", "I;reg\nideal(x0;1\nideal(x1);1\n", "a.csv:2:1"),
        ("a.csv", "I,J\nideal(x0),ideal(x1)\n", "several columns"),
        ("a.csv", "ideal,reg\nx0, x1,1\n", "more cells"),
        ("a.csv", "reg\n1\n", "holds no ideals"),
        ("a.json", "[{\"ideal\": null}, {\"ideal\": \"ideal(x0)\"}]", "has no ideal"),
        ("a.json", "[\"ideal(x0)\", \"idael(x1)\"]", "has no ideal"),
        ("a.json", "[\"ideal(x0)\",", "not JSON"),
        ("a.mat", "2 4\n1 0 0 0\n", "ends after 1"),
        ("a.mat", "1 4\n1 0 0 0\n0 1 0 0\n", "a.mat:3:1"),
        ("a.mat", "1 4\n1 -1 0 0\n", "binomial"),
        ("a.mat", "1 3\n1 0 0\n", "3 variables"),
    ] {
        folder.write(name, text);
        assert_refused(&[(&format!("load({:?})", folder.path(name)), words)]);
    }
    folder.write("a.mat", "1 2\n2 1\n1 2\n0 3\n");
    let loaded = try_printed(&mut Session::new(), &format!("load({:?})", folder.path("a.mat")));
    assert_eq!(loaded.unwrap(), "{ideal(x1^2*x2), ideal(x2^3)}");
}

/// Ideals with long exponents and subscripts, some too long for a line.
const FAMILY: &str = "use QQ[x0..x11]; S = {extend(I, ring(x0)) * x10^(ngens(I)^2) * x11 for I in enumerate(7, PP(4))}";

#[test]
#[ignore = "needs Macaulay2"]
fn what_macaulay2_prints_is_read_at_any_width() {
    let folder = Folder::new();
    folder.plain(&format!("{FAMILY}; save(S, \"S.m2\")")).ok();
    let widths = [31, 64, 79, 200].map(|width| format!("printWidth = {width};\nL\nset L\n"));
    let script =
        format!("L = value get \"S.m2\";\n{}printWidth = 79;\ntoString L\ntoString toSequence L\n", widths.concat());
    let session = folder.run("M2", &["--silent", "--no-readline", "-q"], script.as_bytes()).ok();
    let outputs: Vec<&str> = session.split("\ni").filter_map(|part| Some(part.split_once('\n')?.1)).collect();
    let outputs: Vec<&str> = outputs.into_iter().filter(|output| output.contains("ideal")).collect();
    assert_eq!(outputs.len(), 10);
    for output in outputs {
        folder.write("output.txt", output);
        assert_eq!(folder.plain(&format!("{FAMILY}; load(\"output.txt\") == S")).ok(), "true\n", "{output}");
    }
}

#[test]
#[ignore = "needs Singular and Frobby"]
fn what_singular_and_frobby_print_is_read() {
    let folder = Folder::new();
    for family in [FAMILY, "use QQ[a..e]; S = enumerate(12)"] {
        folder.plain(&format!("{family}; save(S, \"S.sing\")")).ok();
        folder.write("output.txt", folder.run("Singular", &["-q"], b"< \"S.sing\"; result; quit;").ok());
        assert_eq!(folder.plain(&format!("{family}; load(\"output.txt\") == S")).ok(), "true\n");
    }
    for format in ["4ti2", "monos", "m2"] {
        let components = folder.run("frobby", &["irrdecom", "-oformat", format], sample("frobby.monos").as_bytes());
        folder.write("output.txt", components.ok());
        let source = "use QQ[x,y,z]; load(\"output.txt\") == irreducible_components((x^2*y, z^3))";
        assert_eq!(folder.plain(source).ok(), "true\n", "{format}");
    }
}
