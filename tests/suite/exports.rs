//! The exports, read by the programs that they are for.

use crate::common::Folder;

const TRICKY: &str = r#""a \"b\" \\ $5 & 10% #1 {x}_y^2 ~ <é> λ 中\n-- two""#;

fn macaulay2(folder: &Folder, script: &str) -> String {
    folder.write("check.m2", script);
    folder.run("M2", &["--script", "check.m2"], b"").ok()
}

#[test]
#[ignore = "needs Macaulay2"]
fn macaulay2_reads_the_exports_and_agrees_with_them() {
    let folder = Folder::new();
    let saves = format!(
        r#"save(enumerate(4z + 1), "family.m2")
           save(enumerate(6) |> select(ideal, reg, betti, hilbert_polynomial, hilbert_series, tangent_dim, betti_table), "table.m2")
           save([ideal(0), ideal(1), x0^0, -3/2, 2^70, true, {TRICKY}, PP(3)], "mixed.m2")
           save(expansions(lexideal(3z + 1)), "rings.m2")
           save(enumerate(3) |> map(restrict), "restricted.m2")
           use ZZ/101[pi, R, x, x1]; save((pi^2, R*x1), "names.m2")"#
    );
    folder.plain(&saves).ok();
    let checks = r#"
        needsPackage "StronglyStableIdeals"; x = 5;
        L = value get "family.m2"; T = QQ[t];
        key = I -> sort flatten entries mingens I;
        assert(set(L / key) === set(stronglyStableIdeals(4*t + 1, R) / key) and #L == 8);
        for row in value get "table.m2" do (
            I = row#"ideal"; C = res module I;
            assert(regularity I == row#"reg" and apply(#(row#"betti"), i -> rank C_i) == row#"betti");
            assert(toString net betti C == row#"betti_table" and row#"hilbert_polynomial" == degree I);
            assert(numgens source basis(0, Hom(truncate(regularity I, I), R^1/I)) == row#"tangent_dim");
            assert(sub(numerator row#"hilbert_series", matrix {{1}}) / sub(denominator row#"hilbert_series" // (1 - QQz_0), matrix {{1}}) == 6));
        M = value get "mixed.m2";
        assert(M#0 == 0 and M#1 == 1 and M#2 === 1_R and M#3 == -3/2 and M#4 == 2^70 and M#5 and M#7 === R);
        assert(apply(value get "rings.m2", row -> numgens ring row#"ideal") == {3, 3, 3, 4});
        assert(apply(value get "restricted.m2", I -> (numgens ring I, degree I)) == {(3, 3), (3, 3)});
        N = value get "names.m2"; assert(char R == 101 and N == ideal(R_0^2, R_1*R_3));
        print M#6;
        "back.txt" << toString L << endl << toString ideal((ring L#0)_0^2) << close;
    "#;
    assert_eq!(
        macaulay2(&folder, checks).lines().map(str::trim_end).collect::<Vec<_>>(),
        ["a \"b\" \\ $5 & 10% #1 {x}_y^2 ~ <é> λ 中", "-- two"]
    );
    assert_eq!(folder.plain("load(\"back.txt\") == union(enumerate(4z + 1), {ideal(x0^2)})").ok(), "true\n");
}

#[test]
#[ignore = "needs Singular"]
fn singular_reads_the_exports() {
    let folder = Folder::new();
    let singular = |source: &str, checks: &str| {
        folder.plain(&format!("save({source}, \"value.sing\")")).ok();
        folder.run("Singular", &["-q"], format!("< \"value.sing\";\n{checks}\nquit;").as_bytes()).ok()
    };
    assert_eq!(
        singular(
            "enumerate(31)",
            "int i; int n; for (i = 1; i <= size(result); i++) { n = n + mult(std(result[i])); } n;"
        ),
        format!("{}\n", 31 * 6481)
    );
    assert_eq!(
        singular("enumerate(2) |> select(ideal, betti)", "size(result[1][1][2]); result[1][2][1]; result[1][2][2][3];"),
        "3\nbetti\n1\n"
    );
    assert_eq!(singular("ideal(x0^1000000)", "deg(result[1]);"), "1000000\n");
    assert_eq!(singular("3/2 z^2 - z", "subst(result, z, 3);"), "21/2\n");
    assert_eq!(singular("ideal(vars(ZZ/7[ring, if1]))", "char(R); size(result);"), "7\n2\n");
    assert_eq!(singular("{}", "size(result);"), "0\n");
    let mixed = singular(
        &format!("[2^70, -3/2, true, ideal(0), 3z + 1, {TRICKY}]"),
        "result[1]; result[2]; result[3]; size(result[4]); result[5]; result[6];",
    );
    assert_eq!(
        mixed,
        "1180591620717411303424\n-3/2\n1\n0\n3*z + 1\na \"b\" \\ $5 & 10% #1 {x}_y^2 ~ <é> λ 中\n-- two\n"
    );
}

#[test]
#[ignore = "needs pdflatex with TikZ, and pdftotext"]
fn pdflatex_compiles_the_exports_alone_and_inside_a_paper() {
    let folder = Folder::new();
    let saves = format!(
        r#"save(enumerate(16), "f0.tex")
           save([record("[a_b]" = {TRICKY}, "%" = -3/2 z^2, table = betti_table(lexideal(2))), record("[a_b]" = "[x]", "%" = 1/(1-t)^2, table = PP(2))], "f1.tex")
           save([ideal(0), {{x0^0}}, record(a = true), {TRICKY}, ZZ/7[alpha_1, λ]], "f2.tex")
           draw(borel(x1*x2^2), "f3.tex"); draw(tally(enumerate(12), "b_" + betti[0]), "f4.tex"); draw(borel_graph(5z - 2), "f5.tex")"#
    );
    folder.plain(&saves).ok();
    let inputs: String = (0..6).map(|i| format!("\\input{{f{i}}}\n\n")).collect();
    folder.write(
        "f6.tex",
        format!("\\documentclass{{article}}\\usepackage{{tikz}}\\begin{{document}}\n{inputs}The end.\\end{{document}}"),
    );
    for i in 0..7 {
        folder.run("pdflatex", &["-halt-on-error", "-interaction=nonstopmode", &format!("f{i}.tex")], b"").ok();
    }
    let text = folder.run("pdftotext", &["f6.pdf", "-"], b"").ok();
    assert!(text.contains("$5 & 10% #1 {x}") && text.contains("[x]") && text.contains("The end."), "{text}");
}

#[test]
#[ignore = "needs Graphviz and rsvg-convert"]
fn graphviz_and_a_renderer_read_the_pictures() {
    let folder = Folder::new();
    folder.plain(r#"G = borel_graph(5z - 2); draw(G, "g.dot"); draw(G, "0.svg"); draw(borel(x1*x2^2), "1.svg"); draw(tally(["<a&b>"], it), "2.svg")"#).ok();
    let layout = folder.run("dot", &["-Tplain", "g.dot"], b"").ok();
    assert_eq!(["\nnode ", "\nedge "].map(|kind| layout.matches(kind).count()), [7, 12]);
    for i in 0..3 {
        assert!(folder.run("rsvg-convert", &[&format!("{i}.svg")], b"").ok().contains("PNG"));
    }
}
