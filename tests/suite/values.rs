//! Values that are easily misread: z and t, braces, ranges of variables, series and Betti vectors.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::common::{Folder, failure, printed, seeded};

#[test]
fn z_and_t_do_not_meet_in_a_ring_that_has_both() {
    for source in [
        "z - t",
        "2z - 2t",
        "(z + 1) - (t + 1)",
        "p = z^2 + 0; q = -t^2; ideal(x, p + q)",
        "2z == 2t",
        "z + 0 <= t",
        "(z + 1) * t",
        "z / (1 - t)",
        "delta(z^2) - 2t",
        "binomial(z, 2) - binomial(t, 2)",
        "p = z + 1; p(t) - z",
        "{2z, 2t}",
        "tally([2z, 2t], it)",
        "unique([2z, 2t])",
    ] {
        let error = failure(&format!("use QQ[x,y,z,t]; {source}"));
        assert!(error.message().contains("two variables"), "{source}: {error}");
    }
    let alone = "[3t + 1, z > t, z*t, enumerate(3t + 1) == enumerate(3z + 1), hilbert_polynomial((x^2, y)) == 2t + 1]";
    assert_eq!(printed(&format!("use QQ[x,y,z,t]; {alone}")), "[3*z + 1, true, z*t, true, true]");
    assert_eq!(printed("use QQ[x,y,z]; [z - t, 3z + 1 == 3t + 1]"), "[0, true]");
}

proptest! {
    #![proptest_config(seeded(15))]

    #[test]
    fn sorting_agrees_with_the_operators(
        ring in select(&["QQ[x,y,z]", "QQ[z,y,x]", "QQ[x,z,y]"][..]),
        values in prop_oneof![
            subsequence(vec!["z", "z + 0", "z^2", "2z", "z^2 - 9z", "-z^3", "z^2 + 0", "z^3", "z/2", "0z + 5"], 2..8),
            subsequence(vec!["x", "z", "y", "z^2", "x*z", "y^2", "y*z", "1", "z^3", "x^2"], 2..8),
        ].prop_shuffle(),
    ) {
        let source = format!(
            "use {ring}; xs = [{}]; ys = sort(xs)
             [all(1..count(ys) - 1, ys[it - 1] <= ys[it]), all(tally(xs, v = it), count == count([u for u in xs if u == v]))]",
            values.join(", ")
        );
        prop_assert_eq!(printed(&source), "[true, true]");
    }

    /// Keys that are machine words are sorted apart from all others, such as these fractions.
    #[test]
    fn integer_keys_sort_as_fractions_do(rows in prop::collection::vec([-3..4i64, -3..4, 0..999], 0..90)) {
        let source = format!(
            "xs = {rows:?}
             [sort(xs, it[0]) == sort(xs, it[0] + 1/2), sort(xs, it[0], it[1]) == sort(xs, it[0] + 1/2, it[1] + 1/2)]"
        );
        prop_assert_eq!(printed(&source), "[true, true]");
    }
}

#[test]
fn braces_are_read_as_typed_where_order_matters() {
    for call in [
        "series(#, 0)",
        "is_hilbert_function(#)",
        "lexideal(#)",
        "monomial(#)",
        "hilbert_function(lexideal(9), #)",
        "(5..9)[#]",
        "zip(#, 1..4)",
        "concat(#, #)",
        "list(artinian(#))",
        "([a, b, c, d] = #; [d, c, b, a])",
    ] {
        let with =
            |list: &str| printed(&format!("h = {list}; [{}, {}]", call.replace('#', "h"), call.replace('#', list)));
        assert_eq!(with("{1, 3, 2, 2}"), with("[1, 3, 2, 2]"), "{call}");
    }
    assert_eq!(
        printed("[from_macaulay({4, 3}), from_gotzmann({1, 1, 1, 0}), from_macaulay({5 - k for k in 1..2})]"),
        "[3*z + 1, 3*z + 1, 3*z + 1]"
    );
    assert_eq!(printed("[{3, 1, 3}, {3, 1} == {1, 3}, list({3, 1})]"), "[{1, 3}, true, [1, 3]]");
    for lost in ["set([1, 3, 2])", "union({1}, {3, 2})", "filter({1, 3, 2}, it > 0)"] {
        assert!(failure(&format!("is_hilbert_function({lost})")).message().contains("found a set"), "{lost}");
    }
    assert!(Folder::new().plain("B = {1, 3, 2}; B[1]").err.contains("braces make a set"));
    assert_eq!(Folder::new().plain("B = {1, 2, 3}; B[1]").err, "");
}

#[test]
fn a_range_of_variables_runs_either_way() {
    assert_eq!(printed("[x1..x3, x2..x0, x1..x1]"), "[[x1, x2, x3], [x2, x1, x0], [x1]]");
    assert_eq!(printed("use QQ[d,c,b,a]; a..c"), "[a, b, c]");
    assert_eq!(printed("use QQ[u,x,w1]; u..w1"), "[u, x, w1]");
    for ambiguous in ["use QQ[x0,y0,x1]; x0..x1", "use QQ[a,c,b]; a..c"] {
        assert!(failure(ambiguous).message().contains("two readings"), "{ambiguous}");
    }
}

#[test]
fn a_number_is_not_compared_with_a_monomial() {
    for source in ["4 == d", "d != 0", "t < 4", "4 in [a, d]", "[4] == [d]", "count(filter(enumerate(8), reg == t))"] {
        assert!(failure(&format!("use QQ[a,b,d,t]; {source}")).message().contains("cannot compare"), "{source}");
    }
    assert_eq!(
        printed("[x0 == 1, x0/x0 == 1, 1 < x0, 0 in ideal(x0), ideal({0, x1})]"),
        "[false, true, true, true, ideal(x1)]"
    );
}

#[test]
fn the_zeroth_power_of_the_denominator_makes_a_series() {
    assert_eq!(
        printed("k = 0; [(1 + 2t)/(1-t)^k, (1 + 2t)*(1-t)^-k, 3/(t-1)^0]"),
        "[series([1, 2], 0), series([1, 2], 0), series([3], 0)]"
    );
    assert_eq!(printed("[(3z + 1)/(z + 1)^0, (3z + 1)*(1-t)^0, (1-t)^0 == 1]"), "[3*z + 1, 3*z + 1, true]");
}

#[test]
fn differences_of_betti_vectors_sort_with_their_zeros() {
    let source = "S = list(enumerate(4z + 3, PP(4))); top = betti(S[3]); padded(v) = [v[j] for j in 0..4]
        [sort(S, betti - top) == sort(S, padded(betti - top)), take(sort(set(S), [top - betti]), 4) == take(sort(set(S), padded(top - betti)), 4),
         map(tally(S, d = betti - top), padded(d)) == map(tally(S, d = padded(betti - top)), d), sort([[1, -1], [1]])]";
    assert_eq!(printed(source), "[true, true, true, [[1], [1, -1]]]");
}

#[test]
fn series_sort_as_they_compare() {
    // A row of two keys is sorted by comparing values, and a series alone by its bytes.
    let source = "agree(L) = sort(L) == sort(L, it, it)
                  [agree([hilbert_series(I^k) for I in enumerate(6, PP(n)) for k in 0..2]) for n in [2, 3, 6, 7]]";
    assert_eq!(printed(source), "[true, true, true, true]");
}
