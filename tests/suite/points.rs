//! All monomial points of a Hilbert scheme in the language. The queries that every family serves are in `kinds`.

use crate::common::{failure, printed};

#[test]
fn vast_families_are_counted_sampled_and_cut_without_a_listing() {
    for (p, count) in [("100", "4301017127092339840240827359"), ("8z - 10", "122979120")] {
        let family = format!("S = enumerate({p}, kind = \"monomial\")\n");
        assert_eq!(printed(&format!("{family}count(S)")), count);
        let drawn = "T = sample(S, 20, seed = 1)\n[count(set(T)), all(T, it in S), T == sample(S, 20, seed = 1)]";
        assert_eq!(printed(&format!("{family}{drawn}")), "[20, true, true]");
        assert_eq!(printed(&format!("{family}first(drop(S, 5000)) == list(take(S, 5001))[5000]")), "true");
    }
}

/// The order decides what a seed draws and what a shard holds, so it must never change.
#[test]
fn the_order_and_the_draws_are_fixed() {
    let cases = [
        ("last(enumerate(100, kind = \"monomial\"))", "ideal(x2, x3, x1^100)"),
        (
            "list(take(enumerate(3z + 1, kind = \"monomial\"), 3))",
            "[ideal(x0^2, x0*x1, x1^2), ideal(x0^2, x0*x1, x0*x2, x1^3), ideal(x0, x1^4, x1^3*x2)]",
        ),
        (
            "first(shard(enumerate(4z + 1, kind = \"monomial\"), 3, 7))",
            "ideal(x0*x1, x0*x2, x0^2*x3, x1*x2^2*x3^2, x2^3*x3^2)",
        ),
        (
            "sample(enumerate(z^2 + 3z + 3, kind = \"monomial\"), 1, seed = 2)",
            "[ideal(x0^3*x2, x0^3*x3, x0^2*x1*x2, x0^2*x1*x3, x0^3*x1^2)]",
        ),
        (
            "sample(enumerate(61, PP(2), kind = \"monomial\"), 1, seed = 2)",
            "[ideal(x0^6*x1, x0^5*x1*x2^2, x0^4*x1^2*x2^4, x0^3*x1^4*x2^4, x0*x1^5*x2^5, x0^12*x2, x1^6*x2^11)]",
        ),
        (
            "sample(enumerate(series([1, 4], 3z + 1), kind = \"monomial\", saturated = false), 1, seed = 2)",
            "[ideal(x0^2, x0*x1, x0*x3, x0*x2^2, x1^2*x3^2, x1*x2*x3^2)]",
        ),
    ];
    for (query, expected) in cases {
        assert_eq!(printed(query), expected, "{query}");
    }
}

#[test]
fn only_saturated_ideals_of_the_polynomial_belong() {
    let candidates = "ideal(x1, x3, x2^2), ideal(x1, x3, x0*x2), ideal(x1, x3, x2^3), ideal(x1, x3, x0*x2^2, x2^3)";
    let source = format!("[I in enumerate(2, kind = \"monomial\") for I in [{candidates}]]");
    assert_eq!(printed(&source), "[true, true, false, false]");
}

#[test]
fn hypersurfaces_and_trivial_schemes_are_counted_at_once() {
    for (arguments, count) in [
        ("70000, PP(1)", "70001"),
        ("binomial(z + 40, 40) - binomial(z + 30, 40), PP(40)", "10272278170"),
        ("0", "1"),
        ("binomial(z + 3, 3)", "1"),
        ("2, PP(0)", "0"),
        ("z + 2, PP(1)", "0"),
    ] {
        assert_eq!(printed(&format!("count(enumerate({arguments}, kind = \"monomial\"))")), count, "{arguments}");
    }
}

#[test]
fn a_family_beyond_the_limits_is_refused() {
    for p in ["10^7, PP(2)", "10^30, PP(1)"] {
        let error = failure(&format!("first(enumerate({p}, kind = \"monomial\"))")).to_string();
        assert!(error.contains("expansions"), "{p}: {error}");
    }
}
