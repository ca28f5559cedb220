//! Nothing that was typed is dropped in silence: it is read in full, or draws a warning, or is refused. These tests
//! follow docs/reference/forgiving.md.

use ssq::{Error, Event, Session};

use crate::common::{Folder, failure, printed, project};

/// The last value of `source` in `QQ[x,y,z]`, and the messages of its warnings.
fn outcome(source: &str) -> Result<(String, Vec<String>), Error> {
    let (mut value, mut warnings) = (String::new(), Vec::new());
    Session::new().run("test", &format!("use QQ[x,y,z]\n{source}"), |event| {
        match event {
            Event::Value(shown) => value = shown.to_source()?,
            Event::Warning(warning) => warnings.push(warning.message().to_owned()),
            _ => {}
        }
        Ok(())
    })?;
    Ok((value, warnings))
}

/// Each source has the value, and exactly one warning with these words, or none if there are no words.
#[track_caller]
fn assert_outcomes(rows: &[(&str, &str, &str)]) {
    for (source, value, words) in rows {
        let (found, warnings) = outcome(source).unwrap_or_else(|error| panic!("{}", error.report(false)));
        assert_eq!(found, *value, "{source}");
        assert_eq!(warnings.len(), usize::from(!words.is_empty()), "{source}: {warnings:?}");
        assert!(warnings.iter().all(|warning| warning.contains(words)), "{source}: {warnings:?}");
    }
}

#[track_caller]
fn assert_refused(rows: &[(&str, &str)]) {
    for (source, words) in rows {
        let report = outcome(source).expect_err(source).report(false);
        assert!(report.contains(words), "{source}: {report}");
    }
}

#[test]
fn braces_warn_where_a_list_would_differ() {
    assert_outcomes(&[
        ("sum({4,2,2})", "6", "typed twice"),
        ("{4,2,2}", "{2, 4}", "typed twice"),
        ("[record(p = {2,2})]", "[record(p = {2})]", "typed twice"),
        ("a = 2; count({a, 2})", "1", "typed twice"),
        ("{1,1,2} == {1,2}", "true", "typed twice"),
        ("count({{4,0},{0,4}})", "1", "differ only"),
        ("E = {{4,0,0},{0,4,0}}; ideal({monomial(e) for e in E})", "ideal(x^4)", "differ only"),
        ("f = sum; f({2,2})", "2", "typed twice"),
        ("first({3,1})", "1", "sorted"),
        ("f(h) = h[0]; [f({3,1}), f({4,1})]", "[1, 1]", "sorted"),
        ("[2k for k in {3,1}]", "[2, 6]", "sorted"),
        ("{x^2, y} |> map(degree)", "[1, 2]", "sorted"),
        // Keys run late and on other threads, and the planner unrolls loops in them.
        ("S = enumerate(2, PP(2)) |> map({reg, 1}); S", "[{1, 2}]", "sorted"),
        ("enumerate(2, PP(2)) |> map(sum({reg, ngens}))", "[2]", "typed twice"),
        ("enumerate(2, PP(2)) |> filter(sum({1,1}, k -> k*reg) == 4) |> count", "0", "typed twice"),
    ]);
}

#[test]
fn ordinary_sets_stay_quiet() {
    assert_outcomes(&[
        ("{3,1,2}", "{1, 2, 3}", ""),
        ("[2 in {3,2,2}, {2,1} == {1,2}, count({3,1}), sum({3,1}), max({2,2})]", "[true, true, 2, 4, 2]", ""),
        ("union({3,1}, {1,1}) |> list", "[1, 3]", ""),
        ("sum({k % 2 for k in 1..4})", "1", ""),
        ("{2k for k in {3,1}}", "{2, 6}", ""),
        ("[sum([2k for k in {3,1}]), {3,1} |> map(2it) |> filter(it > 2) |> count]", "[8, 1]", ""),
        ("f(a) = sum([a*k for k in {3,1}]); f(2)", "8", ""),
        ("[k for k in {1,3}]", "[1, 3]", ""),
        ("S = set({2,2,1}); [sum(S), first(set {3,1})]", "[3, 1]", ""),
        ("h = {1,2,1,2}; [a, b] = {3,1}; [is_hilbert_function(h), a, concat({2,2}, {1})]", "[false, 3, [2, 2, 1]]", ""),
        ("[ideal({y,x,x}), ideal({{4,0,0},{0,4,0}})]", "[ideal(x, y), ideal(x^4, y^4)]", ""),
        ("enumerate(8, PP(3)) |> filter(reg in {4,3}) |> count", "5", ""),
    ]);
}

/// This covers the functions that are added later, too.
#[test]
fn no_function_reads_braces_as_another_list_in_silence() {
    let mut compared = 0;
    for entry in ssq::reference().iter().filter(|entry| entry.topic != "Effects") {
        for rest in ["", ", it", ", 0", ", 2", ", [1, 2, 3]", ", it > 1"] {
            for entries in ["1, 3, 2", "1, 2, 2", "y, x, y"] {
                let call = |list: String| outcome(&format!("{}({list}{rest})", entry.name));
                let (Ok((of_set, warnings)), Ok((of_list, _))) =
                    (call(format!("{{{entries}}}")), call(format!("[{entries}]")))
                else {
                    continue;
                };
                // A set that comes back shows its own order. A sample has none, and nor have the ties of a sort.
                let is_set = of_set.contains('{') || entry.name == "sample" || entry.name == "sort" && rest != ", it";
                assert!(of_set == of_list || !warnings.is_empty() || is_set, "{}({{{entries}}}{rest})", entry.name);
                compared += 1;
            }
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn what_means_something_else_elsewhere_warns_and_keeps_its_value() {
    assert_outcomes(&[
        ("(1,1,0)", "ideal(1)", "generators"),
        ("[(a, 0) for a in 0..1]", "[ideal(0), ideal(1)]", "generators"),
        ("[[1,1,0]] |> map(ideal)", "[ideal(1)]", "generators"),
        ("(x, 1)", "ideal(1)", ""),
        ("I1 = ideal(x); I = (y, z); I_1", "ideal(x)", "no part of `I`"),
        ("L1 = 7; f(L) = L₁; f([1, 2])", "7", "no part of `L`"),
        ("use PP(1); x = [5, 6]; x_{1}", "x1", "no part of `x`"),
        ("I = (y, z); I_1 = ideal(x); f(J, J_2) = J_2; [I_1, f(1, 2)]", "[ideal(x), 2]", ""),
        ("a_1 = 1; a1 = 2; a1", "2", "one name"),
        ("x^2^3", "x^8", "exponent before it"),
        ("x^{2}^{1}^{3}", "x^2", "exponent before it"),
        ("[x^(2^3), x^{2^3}, (x^2)^3]", "[x^8, x^8, x^6]", ""),
        ("ring r = 0,(x,y),dp; ideal i = x^2^3; i", "ideal(x^6)", ""),
        ("use QQ[x,y,x1]; x(1)", "x", "times 1"),
        ("use QQ[z1,z2]; [z(i) for i in 1..2]", "[z, 2*z]", "times i"),
        ("ring r = 0,(x,y,x(1)),dp;\nx(1)*y", "y*x1", ""),
        ("use QQ[z1,z2]; z(z+1)", "z^2 + z", ""),
        ("R.<x,y> = QQ['a,b']; R", "QQ[x,y]", "dropped"),
        ("R.<x,y> = PolynomialRing(QQ, 2, 'xy'); R", "QQ[x,y]", ""),
        ("(x^2; y)", "y", "not used"),
        ("(assert(true); if false then error(\"no\") else 0; y)", "y", ""),
        ("[1,000]", "[1, 0]", "two numbers"),
        ("$1 + 2$ * 3", "7", "group nothing"),
        ("p = 3z\n- 1\np", "3*z", "new statement"),
        ("  k = 3\n  -k", "-3", ""),
    ]);
    assert_refused(&[
        ("(2, 3)", "square brackets"),
        ("R.<x,y> = QQ['t'][]", "must be a field"),
        ("R = QQ['t']['x,y']", "must be a field"),
        ("I = (y, z); I_1", "gens(I)"),
        ("matrix {{x, y}, {y, z}}", "one row"),
    ]);
}

#[test]
fn a_damaged_output_of_macaulay2_warns_or_is_refused() {
    assert_outcomes(&[
        ("2\nideal (x y, z)", "ideal(z, x*y)", "lost its exponents"),
        ("2\nideal(x y)", "ideal(x*y)", "lost its exponents"),
        ("2\nideal x", "ideal(x)", "lost its exponents"),
        ("2\no2 = 3z  + 1\no2", "3*z + 1", "lost its exponents"),
        ("o2 = {x y}\no2", "{x*y}", "lost its exponents"),
        ("2\nideal(x*y)", "ideal(x*y)", ""),
        ("ideal(x y)", "ideal(x*y)", ""),
        ("o3 = ideal (x, y)\n\no3 : Ideal of QQ[x ..x ]\nring(o3)", "QQ[x,y,z]", "cannot read this ring"),
        ("I = (x, y);\n\no3 : Ideal of GF 4[x..z]\nring(I)", "QQ[x,y,z]", "not the current one"),
        ("o3 = ideal (x, y)\n \no3 : Ideal of GF 4[x..z]\nring(o3)", "GF(4)[x,y,z]", ""),
        ("o3 = ideal (x, y)\n\no3 : Ideal of S\nring(o3)", "QQ[x,y,z]", ""),
    ]);
    assert_refused(&[("use PP(1)\n2\nideal (x , x )\n        0   1", "lost its indent")]);
}

#[test]
fn recorded_output_of_macaulay2_is_read_with_or_without_its_last_blanks() {
    let text = std::fs::read_to_string(project("tests/data/notation/macaulay2-rings.txt")).unwrap();
    let expected = "use QQ[x0..x3,y,z]; o3 = (x0^2, x3^2) + (y, z)^4; o5 = (x0, x1, y)^3
        use ZZ/101[w0..w3]; o6 = (w0^2, w1*w3); use ZZ/2[a..d]; o7 = (a, b*c^2)
        use GF(4)[u,v]; o8 = ideal(u^2*v); use CC[p,q]; o9 = (p, q^2)";
    let shown = "[[I, ring(I)] for I in [o3, o5, o6, o7, o8, o9]]";
    let value = printed(&format!("{expected}\n{shown}"));
    let trimmed: Vec<&str> = text.lines().map(str::trim_end).collect();
    for text in [&text, &trimmed.join("\n")] {
        assert_outcomes(&[(&format!("use PP(1)\n{text}\n{shown}"), &value, "")]);
    }
}

#[test]
fn output_from_a_web_page_may_have_non_breaking_spaces() {
    for name in ["macaulay2-rings.txt", "oscar.txt", "magma.txt"] {
        let (folder, text) =
            (Folder::new(), std::fs::read_to_string(project("tests/data/notation").join(name)).unwrap());
        let loaded = |text: &str| {
            folder.write(name, text);
            outcome(&format!("load({:?}) |> map([it, ring])", folder.path(name))).unwrap()
        };
        assert_eq!(loaded(&text.replace(' ', "\u{a0}")), loaded(&text), "{name}");
    }
}

#[test]
fn a_prompt_waits_for_blank_rows_and_for_denominators() {
    let wrapped = "o3 = ideal (x , y,\n             0\n     ------------\n     y, y,\n          \n     ------------\n     x )\n      1";
    for output in [wrapped, "              ZZ\no7 : Ideal of --[a..d]\n               2"] {
        for (end, _) in output.match_indices('\n') {
            assert!(ssq::editing::is_unfinished(&output[..end]), "{:?}", &output[..end]);
        }
        assert!(!ssq::editing::is_unfinished(&format!("{output}\n")), "{output}");
    }
}

#[test]
fn oscar_and_magma_declare_rings_and_ideals() {
    assert_outcomes(&[
        ("R, (a, b) = polynomial_ring(QQ, [\"a\", \"b\"]); ideal(R, [a^2, b])", "ideal(b, a^2)", ""),
        ("R, (a, b) = GF(2, 2)[:a, :b]; [R, ideal(R, []), ideal(R, a)]", "[GF(4)[a,b], ideal(0), ideal(a)]", ""),
        ("R, u = polynomial_ring(GF(7), :u => 1:3); [R, u[1]]", "[ZZ/7[u1,u2,u3], u1]", ""),
        ("n = 2; R, u, v = graded_polynomial_ring(QQ, :u => 1:n, :v => 1:1; cached = false); R", "QQ[u1,u2,v1]", ""),
        ("R, _ = polynomial_ring(rational_field(), 2, :u); R", "QQ[u1,u2]", ""),
        ("R, u = polynomial_ring(QQ, :u => 0:1); R", "QQ[u0,u1]", "first variable"),
        ("R, (a, b) = polynomial_ring(QQ, [:u, :v]); R", "QQ[a,b]", "prints them as u, v"),
        ("(Multivariate polynomial ring in 1 variable over QQ, QQMPolyRingElem[x])\nx", "x", "not the current"),
        ("I = Ideal generated by\n  x^2\n  y\nI", "ideal(y, x^2)", ""),
        ("K := GF(7); R<a,b> := PolynomialRing(K, 2); [R, ideal<R | a^2,\n R.2>]", "[ZZ/7[a,b], ideal(b, a^2)]", ""),
        ("n := 2; R<[u]> := PolynomialRing(RationalField(), n); [R, ideal<R | >]", "[QQ[u1,u2], ideal(0)]", ""),
        ("R := PolynomialRing(Rationals(), [1, 1]); ideal<R | [R.1]>", "ideal(x1)", ""),
    ]);
    assert_refused(&[
        ("R, (a, b) = graded_polynomial_ring(QQ, [:a, :b], [1, 2])", "weighted"),
        ("R, (a, b) = graded_polynomial_ring(QQ, [:a, :b]; weights = [[1, 1], [1, 1]])", "weighted"),
        ("R, (a, b, c) = polynomial_ring(QQ, [:a, :b])", "do not match"),
        ("R, (a, b) = polynomial_ring(ZZ, [:a, :b])", "ZZ"),
        ("S, (a, b) = grade(R)", "standard grading"),
        ("A, p = quo(R, I)", "quotient rings"),
        ("Ideal generated by\nx^2\n", "indented"),
        ("R<a,b> := PolynomialRing(Rationals(), [1, 2]);", "weighted"),
        ("R<a,b> := PolynomialRing(Rationals(), 3);", "another rank"),
        ("n := 3; R<a,b> := PolynomialRing(Rationals(), n);", "another rank"),
        ("R<a,b> := PolynomialRing(Integers(), 2);", "must be a field"),
        ("R<a,b> := PolynomialRing(Rationals(), 2); ideal<R | R.3>", "counts from 1"),
        ("Ideal of Polynomial ring of rank 1 over Rational Field\nVariables: $.1\nBasis:\n[\n$.1\n]", "no names"),
    ]);
}

#[test]
fn load_says_what_it_skips() {
    let folder = Folder::new();
    for (name, text, ideals, words) in [
        ("a.txt", "I = {x^2, y}\nideal(z)", "{ideal(z)}", "it is a set"),
        ("a.txt", "I = [x^2, y]\nI = ideal(z)", "{ideal(z)}", "it is a list"),
        ("a.txt", "I = (x*y)\nideal(z)", "{ideal(z)}", "it is a monomial"),
        ("a.txt", "n = 2; m = x*y\nI = ideal(m, z^n)\nI", "{ideal(x*y, z^2)}", ""),
        ("a.txt", "ideal(x)\nideal(x)", "{ideal(x)}", "repeated"),
        ("a.txt", "{ideal(x), ideal(x)}", "{ideal(x)}", "repeated"),
        ("a.txt", "(1,1,0)", "{ideal(1)}", "generators"),
        ("a.csv", "ideal\nx\nideal(y)\n", "{ideal(x), ideal(y)}", ""),
        ("a.csv", "ideal\nx\nideal\ny\n", "{ideal(x), ideal(y)}", ""),
        ("a.csv", "\"[x, z]\"\nideal(y)\n", "{ideal(y)}", "title"),
        ("a.csv", "1,xy\n2,ideal(y)\n", "{ideal(y)}", "title"),
        ("a.csv", "ideal(y)\nx^2,z\n", "{ideal(y), ideal(x^2)}", "column 1"),
        ("a.csv", "nr,ideal\n1,ideal(y)\nsum,x\n", "{ideal(y)}", "total"),
        ("a.csv", "My ideals\nnr,I\n1,ideal(x)\ntotal,1\n", "{ideal(x)}", ""),
        ("a.json", "[[\"ideal(x)\", \"{x^2, y}\"]]", "{ideal(x)}", "not written as an ideal"),
        ("a.json", "{\"I\": \"ideal(x)\", \"J\": \"(x^2, y)\", \"by\": \"me\"}", "{ideal(x)}", "not written"),
        ("a.m2", "x = symbol x; R = QQ[x,y,z];\n{ideal(x), {y}}", "{ideal(x)}", "not written"),
    ] {
        folder.write(name, text);
        assert_outcomes(&[(&format!("load({:?})", folder.path(name)), ideals, words)]);
    }
    for name in ["macaulay2.txt", "macaulay2-rings.txt", "singular.txt", "oscar.txt", "magma.txt", "sheet.csv"] {
        let source = format!("use PP(2); load({:?})", project("tests/data/notation").join(name));
        assert_eq!(outcome(&source).unwrap().1, [""; 0], "{name}");
    }
    folder.write("a.txt", "a = 1; b = 2; c = 3; d = 4; e = 5; f = 6; g = 7; ideal(x)");
    let (_, warnings) = outcome(&format!("load({:?})", folder.path("a.txt"))).unwrap();
    assert!(warnings.len() == 6 && warnings[5].contains("2 more"), "{warnings:?}");
}

/// The values are those that Macaulay2 and Singular give for the first column.
#[test]
fn following_a_hint_gives_the_value_that_was_meant() {
    let names = "R = QQ[x,y,z]; I = (x^2, x*y, y^3); A = (x^2, y^2, z^3, x*z); S = [3, 4, 6]";
    for (foreign, hint, bindings, value) in [
        ("macaulayRep(7, 2)", "macaulay_representation(h, d)", "h = 7; d = 2", "[[4, 2], [1, 1]]"),
        ("hilb(I, 1)", "hilbert_numerator(I)", "", "t^4 - 2t^2 + 1"),
        ("hilb(I, 2)", "h_vector(I)", "", "[1, 2, 1]"),
        ("poincare(I)", "hilbert_numerator(I)", "", "t^4 - 2t^2 + 1"),
        ("Hom(A, R/A)", "tangent_dim(I)", "I = A", "24"),
        ("Hom(I, R/I)", "tangent_dim(I, d)", "d = 0", "8"),
        ("hilbertFunction(2, I)", "hilbert_function(I, d)", "d = 2", "4"),
        ("hilbertSeries(I, Order => 4)", "hilbert_function(I, 0..(n - 1))", "n = 4", "[1, 3, 4, 4]"),
        ("regularity(I)", "reg(I)", "", "3"),
        ("deg(I)", "max(gens(I), degree)", "", "3"),
        ("size(I)", "ngens(I)", "", "3"),
        ("mult(I)", "degree(I)", "", "4"),
        ("vdim(A)", "count(standard_monomials(I))", "I = A", "8"),
        ("length(R/A)", "count(standard_monomials(I))", "I = A", "8"),
        ("position(S, even)", "index_of(map(S, cond), true)", "cond = k -> k % 2 == 0", "1"),
        ("append(S, 2)", "concat(xs, [x])", "use PP(1); xs = S; x = 2", "[3, 4, 6, 2]"),
        ("fetch(R, I)", "ideal([monomial(e, R) for e in exponents(I)])", "R = QQ[y,x,z]", "(y*x, y^2, x^3)"),
        ("imap(R, I)", "extend(I, R)", "R = QQ[y,x,z]", "(y*x, x^2, y^3)"),
        ("stronglyStableIdeals(4, 3)", "enumerate(p, PP(n - 1))", "p = 4; n = 3", "{(x0, x1^4), (x0^2, x0*x1, x1^3)}"),
        (
            "LPP(R, {1,3,5,3}, {2,3,3})",
            "lex_plus_powers(values, powers, R)",
            "values = [1,3,5,3]; powers = [2,3,3]",
            "(x^2, y^3, z^3, x*y^2, x*y*z, y^2*z^2)",
        ),
        ("S_1", "S[1]", "", "4"),
    ] {
        let error = failure(&format!("{names}; {foreign}"));
        assert!(error.help().is_some_and(|help| help.contains(hint)), "{foreign}: {:?}", error.help());
        let ring = if value.contains("x0") { "use PP(2)" } else { "" };
        assert_eq!(printed(&format!("{names}; {bindings}; {ring}; {hint} == {value}")), "true", "{foreign}");
    }
    for option in ["Weights => {1, 2, 3}", "Projective => true", "Variable => w"] {
        let error = failure(&format!("betti(I, {option})"));
        assert!(error.help().is_some_and(|help| help.contains("another") && !help.contains("leave")), "{option}");
    }
    for block in ["(a = 1\n b = 2\n a + b)", "(a = 1 b = 2; a + b)", "(a = 1\n if true then a else 2)"] {
        assert!(failure(block).help().is_some_and(|help| help.contains("`;`")), "{block}");
    }
    // What Macaulay2 prints for the ideal of x^2 - y*z and x*y - z^2, with and without the `ideal` of the hint.
    assert_refused(&[("ideal(x^2 - y*z)", "toString ideal leadTerm I"), ("o2 = | xy x2 y2z |", "toString")]);
    for pasted in ["ideal(x*y,x^2,y^2*z)", "matrix {{x*y, x^2, y^2*z}}"] {
        assert_outcomes(&[(&format!("o2 = {pasted}\ndegree(o2)"), "4", "")]);
    }
}
