//! What each format prints.

use crate::common::Folder;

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
        insta::assert_snapshot!(format.name(), Folder::new().in_format(format.name(), VALUES).ok());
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
