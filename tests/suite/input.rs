//! Input as people paste it, and files as their editors save them.

use crate::common::{Folder, printed};

#[test]
fn pasted_mathematics_means_what_it_says() {
    for (pasted, plain) in [
        (r"$\frac12 z^{2} + \left(\dfrac{z}{2}\right) + \binom{z+2}2 (z+1)$", "z^2/2 + z/2 + binomial(z+2, 2)*(z+1)"),
        (
            r"\langle x_{0}^{2}, x_0 \, x_1 \rangle \in \operatorname{enumerate}(z^2/2 + 5z/2 + 1, \mathbb{P}^3)",
            "(x0^2, x0*x1) in enumerate(z^2/2 + 5z/2 + 1)",
        ),
        (r"\left\{ 2^{-1}, 3 \times 2^{1+1} \right\}", "{1/2, 12}"),
        (r"\mathbb{Q}[x_0, \ldots, x_4]", "PP(4)"),
        (
            "[x₀²x₁¹⁰, 2⁻¹, 3\u{a0}z\u{2009}–\u{200b}1, 1 ≠ 2, 4 ∉ {1}, “a” + ‘b’]",
            "[x0^2*x1^10, 1/2, 3z - 1, true, true, \"ab\"]",
        ),
        (
            "[ideal 0, ideal 1, ideal x_0^2, monomialIdeal(), ideal\"x[0]2x[1], x[2]\"] -* a\ncomment *-",
            "[ideal(0), ideal(1), ideal(x0^2), ideal(0), (x2, x0^2*x1)]",
        ),
        ("QQ[reverse(x_0..x_2)]; [ring(x_0), (x_0, x_2)]", "QQ[x2, x1, x0]; [QQ[x_2..x_0], (x2, x0)]"),
        ("if 1 > 2\n  then 1\n  else 2 +\n    3", "5"),
    ] {
        assert_eq!(printed(pasted), printed(plain), "{pasted}");
    }
}

/// The same text as different editors save it.
pub(crate) fn encodings(text: &str) -> Vec<Vec<u8>> {
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").replace('\n', "\r\n").encode_utf16().flat_map(bytes).collect()
    };
    let narrow = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().to_owned(),
        format!("\n{text}\n\n"),
    ];
    let wide = [
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
        wide("", u16::to_be_bytes),
    ];
    narrow.into_iter().map(String::into_bytes).chain(wide).collect()
}

#[test]
fn a_script_gives_one_result_however_it_was_saved() {
    let script = "#!/usr/bin/env ssq\n# Briançon\nuse PP(3)\nenumerate(8) -- all\n  |> count\n";
    let legacy = script.chars().map(|c| c as u8).collect();
    for bytes in encodings(script).into_iter().chain([legacy]) {
        let folder = Folder::new();
        folder.write("script.ssq", &bytes);
        assert_eq!(folder.ssq(&["script.ssq"]).ok(), "12\n", "{bytes:?}");
        assert_eq!(folder.run("ssq", &[], &bytes).ok(), "12\n", "{bytes:?}");
    }
}

#[test]
fn a_legacy_code_page_outside_comments_is_refused() {
    for bytes in [&b"print(\"Brian\xe7on\")"[..], b"2 \x96 1"] {
        assert!(Folder::new().run("ssq", &[], bytes).refused().contains("not UTF-8"));
    }
}

#[test]
fn ideals_load_as_macaulay2_prints_them() {
    let list =
        "{ideal(x_0,x_1^3*x_2,x_1^4), ideal(x_0*x_2,x_0*x_1,x_0^2,x_1^3),\n monomialIdeal(x_1^2,x_0*x_1,x_0^2)}\n";
    let lines = "-- twisted cubics\nideal(x_0,x_1^3*x_2,x_1^4)\nideal(x_0*x_2,x_0*x_1,x_0^2,x_1^3)\nideal(x_1^2,x_0*x_1,x_0^2)\n";
    let folder = Folder::new();
    for bytes in encodings(list).into_iter().chain(encodings(lines)) {
        folder.write("ideals.txt", &bytes);
        assert_eq!(folder.plain("ideal = 0; load(\"ideals.txt\") == curves(3, 0)").ok(), "true\n", "{bytes:?}");
    }
    for (text, cause) in [
        ("ideal(x_0)\nideal(x_7)", "ideals.txt:2:7"),
        ("3", "expected an ideal"),
        ("{ideal(x_0),", "never closed"),
        ("save(1, \"a.txt\")", "cannot"),
    ] {
        folder.write("ideals.txt", text);
        assert!(folder.plain("load(\"ideals.txt\")").refused().contains(cause), "{text}");
    }
    assert_eq!(folder.names(), ["ideals.txt"]);
}
