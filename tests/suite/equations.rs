//! Strata and charts as users meet them: printed, saved, as keys, under limits, and read by other programs.

use ssq::{ErrorKind, Format, Limits, Session, Style};

use crate::common::{Folder, assert_printed, failure, printed, project, wait_until};

const CUBICS: &str = "hilbert_chart((x0^2, x0*x1, x0*x2, x1^3))";

/// A stratum whose family takes too long to be worked out with its equations.
const LAZY: &str = "groebner_stratum((x0, x1^8, x1^7*x2, x1^6*x2^5))";

/// A stratum whose equations have more terms than any memory holds.
const VAST: &str = "groebner_stratum((x0^2, x0*x1, x0*x2, x1^20, x1^19*x2^2, x1^18*x2^4, x1^17*x2^6, x1^16*x2^8))";

#[test]
fn the_smallest_cases_are_as_worked_out_on_paper() {
    for (source, expected) in [
        ("groebner_stratum(ideal(x2^2), \"lex\").family", "[x2^2 + c0*x2*x3 + c1*x3^2]"),
        (
            "groebner_stratum(ideal(x1*x2), order = [3, 2, 1, 0]).parameters |> map(monomial)",
            "[x1*x3, x2^2, x2*x3, x3^2]",
        ),
        ("[groebner_stratum(I).family for I in [ideal(0), ideal(1)]]", "[[], [1]]"),
        ("use QQ[x, y]; groebner_stratum((x^2, x*y)).family", "[x^2 - c0^2*y^2, x*y + c0*y^2]"),
        ("use ZZ/2[x, y]; groebner_stratum((x^2, x*y)).family", "[x^2 + c0^2*y^2, x*y + c0*y^2]"),
        ("use QQ[c0, cc1]; groebner_stratum(ideal(c0)).family", "[c0 + ccc0*cc1]"),
        (
            "use QQ[a..c]; hilbert_chart(ideal(a, b)).parameters[1]",
            "record(name = \"c1\", generator = b, monomial = c, weight = [0, -1, 1])",
        ),
    ] {
        assert_eq!(printed(source), expected, "{source}");
    }
}

#[test]
fn coefficients_do_not_overflow_and_lie_in_the_prime_field() {
    // The first generator of the family is x^70 - (c0*y + c1*z)^70.
    let last =
        |field: &str| printed(&format!("use {field}[x, y, z]; groebner_stratum(truncate(ideal(x), 70)).family[0]"));
    assert!(last("QQ").contains(" - 112186277816662845432*c0^35*c1^35*y^35*z^35 "));
    let modular = last("ZZ/7");
    assert!(
        modular.starts_with("x^70 - c0^70*y^70 - 3*c0^63*c1^7*y^63*z^7 ") && modular.matches("c0").count() == 7,
        "{modular}"
    );
}

#[test]
fn the_polynomials_compare_and_have_a_degree_but_no_arithmetic() {
    let with_chart = |source: &str| format!("C = {CUBICS}; E = C.equations; {source}");
    for (source, expected) in [
        (
            &*format!("[C == {CUBICS}, E[0] == E[1], E[1] in set(E), count(set(E)) == count(E)]"),
            "[true, false, true, true]",
        ),
        ("[any(E, it == 0), sort(reverse(E), it) == E, C.family[0] == x0^2]", "[false, true, false]"),
        ("[degree(E[0]), map(C.family, degree)]", "[2, [2, 2, 2, 3]]"),
        ("groebner_stratum(ideal(x3)).family[0] == x3", "true"),
    ] {
        assert_eq!(printed(&with_chart(source)), expected, "{source}");
    }
    for (source, words) in [
        ("E[0] + E[1]", "no arithmetic"),
        ("x0 * E[0]", "no arithmetic"),
        ("E[0] < E[1]", "no order"),
        ("E[0] == \"c0\"", "cannot compare"),
        ("hilbert_chart(ideal(x1))", "not strongly stable"),
        ("hilbert_chart(truncate(ideal(x0), 2))", "not saturated"),
        ("groebner_stratum(ideal(x0), \"grevlex\")", "\"lex\" or \"revlex\""),
        ("groebner_stratum(ideal(x0), [1, 2, 3, 4])", "descend strictly"),
    ] {
        let report = failure(&with_chart(source)).report(false);
        assert!(report.contains(words), "{source}: {report}");
    }
}

#[test]
fn they_are_keys_with_the_same_values_on_any_number_of_threads() {
    let query = "use PP(3); S = enumerate(5z - 2); S |> filter(count(groebner_stratum(truncate(it, reg)).equations) == 0) |> count
                 enumerate(5) |> select(stratum = groebner_stratum(it, \"lex\"), chart = hilbert_chart(it).equations)";
    let on = |threads| Folder::new().ssq(&["--threads", threads, "--format", "json", "-e", query]).ok();
    let alone = on("1");
    assert!(alone.starts_with("5\n[{\"stratum\":{\"parameters\":[{\"name\":\"c0\""), "{alone:.100}");
    assert!(alone == on("3"));
}

#[test]
fn the_prompt_and_a_notebook_show_sizes_and_first_terms() {
    let (mut session, mut text) = (Session::new(), Vec::new());
    session.eval(&format!("use PP(3); C = {CUBICS}; G = {LAZY}")).unwrap();
    for source in ["C", "G", "C.equations", "G.family", "[C, G]", "record(chart = C, first = C.equations[0])"] {
        let value = session.eval(source).unwrap().unwrap();
        text.extend(format!("> {source}\n").bytes());
        value.write(Style::from(Format::Table).preview(1), &mut text).unwrap();
        let shown = ssq::notebook::show(&value, 1).unwrap();
        assert!(shown.html.len() < 6000 && shown.text.len() < 1500 && value.summary().len() < 200, "{source}");
    }
    assert_printed("equations", str::from_utf8(&text).unwrap());
    let chart = ssq::notebook::show(&session.get("C").unwrap(), 1).unwrap();
    assert!(chart.html.contains("<b>16 parameters, ") && chart.html.contains("<i>c</i><sub>"), "{}", chart.html);
    assert!(chart.note.unwrap().starts_with("the first 1 of "));
}

#[test]
fn only_files_that_hold_such_polynomials_have_the_second_version() {
    let late = "1..3000 |> map(if it == 2999 then groebner_stratum(ideal(x0)).family else [])";
    let empty = "enumerate(3) |> map(groebner_stratum(it).equations)";
    for (value, version) in [(CUBICS, 2), (LAZY, 2), (late, 2), (empty, 1), (&format!("{CUBICS}.parameters"), 1)] {
        let folder = Folder::new();
        assert_eq!(folder.plain(&format!("V = {value}; save(V, \"v.jsonl\"); load(\"v.jsonl\") == V")).ok(), "true\n");
        assert!(folder.read("v.jsonl").starts_with(&format!("{{\"format\":\"ssq\",\"version\":{version},")), "{value}");
        assert_eq!(folder.names(), ["v.jsonl"]);
    }
}

/// tests/data/version-2.jsonl must never change.
#[test]
fn the_sample_of_the_second_version_opens_and_damage_to_it_is_refused() {
    let (folder, sample) = (Folder::new(), std::fs::read_to_string(project("tests/data/version-2.jsonl")).unwrap());
    let load = |text: &str| {
        folder.write("s.jsonl", text);
        folder.plain("L = load(\"s.jsonl\"); [L[0].family, L[0].parameters[0].weight, L[1], L[2]]")
    };
    let expected =
        "[[x^2 - c0^2*y^2, x*y + c0*y^2], [-1, 1], c0*c2 - 18446744073709551616*c1^2, c0 + (cc0 - 2*cc1^3)*y]\n";
    assert_eq!(load(&sample).ok(), expected);
    for (sound, damaged) in [("[0,2],", "[0,3],"), ("\"-18446744073709551616\"", "\"1/2\""), ("[1,1]]", "[1,1,1]]")] {
        assert!(sample.contains(sound));
        assert!(load(&sample.replacen(sound, damaged, 1)).refused().contains("cannot be read in line"), "{damaged}");
    }
}

#[test]
fn an_explosion_stops_at_the_memory_limit() {
    let error = Folder::new().ssq(&["--memory", "12M", "-e", "use PP(3)", "-e", VAST]).refused();
    assert!(error.contains("memory limit of 12 MiB"), "{error}");
}

#[test]
fn an_explosion_shows_progress_and_can_be_cancelled() {
    let mut session = Session::with_limits(Limits::default().memory(4 << 30));
    let handle = session.handle();
    let work = std::thread::spawn(move || session.eval(&format!("use PP(3); {VAST}")).map(drop));
    let is_solving = |progress: ssq_core::runtime::Progress| {
        progress.unit == "coefficients" && progress.done > 0 && progress.total > Some(progress.done)
    };
    wait_until("the elimination reports progress", || handle.progress().is_some_and(is_solving));
    handle.cancel();
    assert_eq!(work.join().unwrap().unwrap_err().kind(), ErrorKind::Interrupted);
}

fn macaulay2(folder: &Folder, script: &str) -> String {
    folder.write("check.m2", script);
    folder.run("M2", &["--script", "check.m2"], b"").ok()
}

#[test]
#[ignore = "needs Macaulay2"]
fn macaulay2_finds_the_same_strata_and_the_right_initial_ideals() {
    let folder = Folder::new();
    let strata = "use ZZ/32003[x0..x3]
        S = union(enumerate(3z + 1), enumerate(4z), enumerate(4), enumerate(5), enumerate(2z + 3), {ideal(x0*x1, x0*x2, x1*x2, x0*x3)})
        S = union(S, {truncate(I, reg(I)) for I in enumerate(2z + 2)}, {ideal(x0^2, x0*x1, x0*x2, x1^3, x1^2*x2)})
        save(S |> select(ideal, stratum = groebner_stratum(it)), \"strata.m2\")";
    folder.plain(strata).ok();
    let checks = r#"
        needsPackage "GroebnerStrata"; setRandomSeed 1; singular = 0;
        for row in value get "strata.m2" do (
            (I, G) = (row#"ideal", row#"stratum"); J = ideal G#"equations"; A = ring J; F = ideal G#"family";
            assert(isHomogeneous J and degrees A == apply(G#"parameters", c -> c#"weight"));
            -- The equations are all that this family needs, as a scheme, and the scheme is all of the stratum.
            leading = matrix {apply(G#"family", leadTerm)}; basis' = forceGB gens F;
            remainders = flatten entries last coefficients((gens F * syz leading) % basis');
            assert(J == ideal prepend(0_A, apply(select(remainders, c -> c != 0), leadCoefficient)));
            assert(dim J == dim groebnerStratum groebnerFamily I);
            initial = point -> ideal leadTerm ((map(R, ring F, vars R | point)) F);
            -- The coordinates get random values one by one, as long as the point stays on the scheme.
            point = apply(numgens A, i -> 0);
            for i in random toList(0..numgens A - 1) do (
                moved = replace(i, 1 + random 32002, point);
                if (map(R, A, matrix(R, {moved}))) J == 0 then point = moved);
            assert(any(point, c -> c != 0) and initial matrix(R, {point}) == I);
            if J != 0 then (singular = singular + 1; assert(initial matrix(R, {apply(numgens A, i -> random 32003)}) != I)));
        print(singular > 4)"#;
    assert_eq!(macaulay2(&folder, checks), "true\n");
}

#[test]
#[ignore = "needs Macaulay2"]
fn macaulay2_finds_two_components_in_the_chart_of_the_twisted_cubics() {
    let folder = Folder::new();
    let saves = format!(
        "C = {CUBICS}; save(C, \"chart.m2\"); save(C.equations |> filter(degree(it) > 2), \"some.m2\"); save({LAZY}, \"long.m2\")
         save([groebner_stratum(ideal(1)), groebner_stratum(ideal(0)), groebner_stratum(ideal(x3))], \"points.m2\")"
    );
    folder.plain(&saves).ok();
    let checks = r#"
        needsPackage "GroebnerStrata"; setRandomSeed 1;
        C = value get "chart.m2"; assert(equations == ideal C#"equations" and isHomogeneous equations);
        hilbert = point -> hilbertPolynomial((map(R, RX, vars R | sub(point, R))) ideal C#"family", Projective => false);
        B = QQ(monoid[Variables => numgens RC]);
        onComponent = P -> first randomPointsOnRationalVariety((map(B, RC, vars B)) P, 3);
        scan(sort apply(decompose equations, P -> toString(dim P, hilbert onComponent P)), print);
        print(toString hilbert random(QQ^1, QQ^16) == "3*i+1");
        print(#unique apply(value get "some.m2", ring));
        G = value get "long.m2"; print(dim equations, G#"equations" == {}, isHomogeneous ideal G#"family");
        print apply(value get "points.m2", G -> #G#"family")"#;
    assert_eq!(macaulay2(&folder, checks), "(12,3*i+1)\n(15,3*i+1)\nfalse\n1\n(39, true, true)\n{1, 0, 1}\n");
}

#[test]
#[ignore = "needs Singular"]
fn singular_reads_the_ideal_the_weights_and_the_family() {
    let folder = Folder::new();
    let saves = format!(
        "save({CUBICS}, \"chart.sing\"); save({LAZY}, \"affine.sing\"); save({CUBICS}.equations |> take(2), \"two.sing\")"
    );
    folder.plain(&saves).ok();
    let run = |script: &str| folder.run("Singular", &["-q"], format!("{script} quit;").as_bytes()).ok();
    let chart = r#"< "chart.sing"; dim(std(equations));
                   poly common = gcd(equations[1], equations[2]); dim(std(ideal(matrix(equations) / common)));
                   nrows(weights); weights[1, 1]; setring RX; size(family);"#;
    assert_eq!(run(chart), "15\n12\n16\n-1\n4\n");
    assert_eq!(run(r#"< "affine.sing"; dim(std(equations));"#), "39\n");
    assert_eq!(run(r#"< "two.sing"; typeof(result[2]); nvars(R);"#), "poly\n16\n");
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_a_chart() {
    let folder = Folder::new();
    folder.plain(&format!("save({CUBICS}, \"chart.tex\")")).ok();
    let log = folder.run("pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "chart.tex"], b"").ok();
    assert!(log.contains("Output written") && !log.contains("Overfull \\vbox"), "{log}");
}

#[test]
fn json_and_latex_write_the_polynomials_as_they_print() {
    let in_format =
        |format| Folder::new().in_format(format, "use QQ[x, y, w]; groebner_stratum((x^2, x*y)).family[0]").ok();
    let plain = in_format("plain");
    assert_eq!(in_format("json"), format!("\"{}\"\n", plain.trim_end()));
    let letters = |text: &str| text.replace("\\allowbreak", "").replace(['$', '_', '{', '}', ' ', '*', '%', '\n'], "");
    assert!(plain.contains(" + (") && letters(&plain) == letters(&in_format("latex")), "{plain}");
}
