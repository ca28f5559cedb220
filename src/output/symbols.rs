//! Monomials and names for other systems, which spell variables in their own ways.

use ssq_core::Ring;

/// A name's letters and the number at its end, which may be empty.
pub(super) fn stem_and_index(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// Whether every variable is one letter, perhaps with a number, and so can be no system's keyword.
/// The letter R names the ring, and a letter cannot stand both alone and with numbers.
pub(super) fn has_simple_names(ring: &Ring) -> bool {
    ring.variables().iter().all(|name| {
        let (stem, index) = stem_and_index(name);
        let letter = stem.len() == 1 && stem != "R" && stem.starts_with(|c: char| c.is_ascii_alphabetic());
        letter
            && (index.is_empty()
                || (index.parse::<u16>().is_ok_and(|i| i.to_string() == index)
                    && !ring.variables().iter().any(|other| other == stem)))
    })
}

/// The characteristic that the ring's label gives.
pub(super) fn characteristic(ring: &Ring) -> &str {
    ring.field().strip_prefix("ZZ/").unwrap_or("0")
}

/// Appends `name^power*...`, or `one`.
pub(super) fn write_monomial(exponents: &[u32], names: &[String], one: &str, out: &mut String) {
    let start = out.len();
    for (&power, name) in exponents.iter().zip(names).filter(|(power, _)| **power > 0) {
        out.push_str(if out.len() > start { "*" } else { "" });
        out.push_str(name);
        if power > 1 {
            out.push('^');
            out.push_str(itoa::Buffer::new().format(power));
        }
    }
    out.push_str(if out.len() > start { "" } else { one });
}
