//! What each format prints.

use crate::common::{Folder, assert_printed};

/// A value of every type, with strings that mean something in some format.
const VALUES: &str = r#"
    enumerate(3z + 1)
    enumerate(2) |> select(ideal, betti[1], half = ngens/2, p = -hilbert_polynomial * z, note = "=1+1, \"50%\" of a_b & {c}\\")
    {ideal(0), ideal(1), (x1, x3^2)}
    [2^70, -3/2, true, x0^0, x0*x2^2, 7 + 0z, hilbert_series(borel(x1^2)), "-x"]
    record(ring = PP(1), set = {2, 1})
    betti_table(lexideal(3z + 1))
    enumerate(binomial(z + 4, 4))
"#;

#[test]
fn every_type_in_every_format() {
    for format in ssq::Format::ALL {
        assert_printed(&format!("format-{}", format.name()), &Folder::new().in_format(format.name(), VALUES).ok());
    }
}

#[test]
fn a_long_table_streams_with_every_row_in_its_columns() {
    let table = Folder::new().in_format("table", "enumerate(20)").ok();
    let lines: Vec<&str> = table.lines().collect();
    assert_eq!(lines.len(), 2 + 425);
    let column = lines[0].find("betti").unwrap();
    assert!(lines[2..].iter().all(|line| line.starts_with(" ideal(") && line.find('[') == Some(column)), "{table}");
}

#[test]
fn printing_keeps_the_output_valid_in_its_format() {
    let printed = |format| Folder::new().in_format(format, "print(\"n =\", 3)").ok();
    assert_eq!(
        ["table", "json", "m2", "singular", "latex"].map(printed),
        ["n = 3\n", "[\"n =\",3]\n", "-- n = 3\n", "// n = 3\n", "% n = 3\n"]
    );
}

#[test]
fn save_chooses_the_format_by_the_extension() {
    let folder = Folder::new();
    for (extension, format) in
        [("csv", "csv"), ("JSON", "json"), ("m2", "m2"), ("sing", "singular"), ("txt", "plain"), ("tex", "latex")]
    {
        let shown = folder.in_format(format, &format!("S = enumerate(9); save(S, \"s.{extension}\"); S")).ok();
        assert!(shown.len() > 500 && folder.read(&format!("s.{extension}")).contains(&shown), "{extension}");
    }
    assert_eq!(folder.plain("load(\"s.txt\") == enumerate(9)").ok(), "true\n");
}

#[test]
fn a_long_table_keeps_cells_of_several_lines_in_their_columns() {
    let table = Folder::new().in_format("table", "enumerate(16) |> select(reg, betti_table, ngens)").ok();
    let column = table.find("betti_table").unwrap();
    let totals: Vec<&str> = table.lines().filter(|line| line.contains("total:")).collect();
    assert_eq!(totals.len(), 143);
    assert!(totals.iter().all(|line| line.find("total:") == Some(column)), "{table}");
}

#[test]
fn csv_guards_text_and_leaves_numbers_alone() {
    let cells = Folder::new().in_format("csv", "[-3/2, -7, -2^70, -1/2 + 0z, \"-3/2\", -z]").ok();
    assert_eq!(cells, "value\n-3/2\n-7\n-1180591620717411303424\n-1/2\n'-3/2\n'-z\n");
}

#[test]
fn rows_have_the_betti_numbers_of_any_ideal_unless_they_are_hard() {
    let folder = Folder::new();
    assert_eq!(folder.in_format("csv", "[(x1^2, x3^3)]").ok(), "ideal,reg,betti\n\"ideal(x1^2, x3^3)\",4,\"[2, 1]\"\n");
    let edges = "v = vars(PP(59)); [ideal([v[i] * v[(i + step) % 60] for i in 0..59 for step in [1, 7, 19]])]";
    assert!(folder.in_format("csv", edges).ok().ends_with(")\",,\n"));
}

#[test]
fn a_field_is_written_as_one_that_the_reader_knows() {
    let folder = Folder::new();
    for (field, m2, singular, latex) in [
        ("kk", "R = QQ[", "R = 0,", "$\\mathbf{k}["),
        ("K", "R = QQ[", "R = 0,", "$K["),
        ("CC", "R = QQ[", "R = 0,", "$\\mathbf{C}["),
        ("GF(9)", "R = ZZ/3[", "R = 3,", "$\\mathbf{F}_{9}["),
        ("ZZ/7", "R = ZZ/7[", "R = 7,", "$\\mathbf{F}_{7}["),
    ] {
        for (format, expected) in [("m2", m2), ("singular", singular), ("latex", latex)] {
            let written = folder.in_format(format, &format!("{field}[a, b]")).ok();
            assert!(written.contains(expected), "{field}: {written}");
        }
    }
}
