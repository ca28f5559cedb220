//! Each of the planner's rules, as `explain` shows it. There is a module for each file in src/query/rules.

use crate::common::{Folder, printed};

/// The plan of a query on the family `S` of 80 points in P^3.
fn plan(query: &str) -> String {
    Folder::new().plain(&format!("S = enumerate(80); explain({query})")).ok()
}

/// The conditions that a plan lists under a heading, in their order.
fn listed(query: &str, heading: &str) -> Vec<String> {
    plan(query).lines().filter_map(|line| line.strip_prefix(heading)).map(str::to_owned).collect()
}

/// The conditions of a filtered count that are pushed into the search, and those that are left to be tested.
fn pushed_and_tested(condition: &str) -> [String; 2] {
    let query = format!("count(filter(S, {condition}))");
    [PUSHED, TESTED].map(|heading| listed(&query, heading).join("; "))
}

const PUSHED: &str = "pushed into the search: ";
const TESTED: &str = "tested ideal by ideal: ";
const SIEVED: &str = "decided class by class, before the cut: ";

mod conjuncts {
    use super::pushed_and_tested;

    #[test]
    fn a_negated_disjunction_and_a_comparison_of_lists_split() {
        assert_eq!(pushed_and_tested("not (tangent_dim > 9 or reg <= 3)"), ["not reg <= 3", "not tangent_dim > 9"]);
        assert_eq!(
            pushed_and_tested("[reg, hilbert_function(it, 2)] <= [4, 7]"),
            ["reg <= 4; hilbert_function(it, 2) <= 7", ""]
        );
    }

    #[test]
    fn the_cheapest_is_tested_first() {
        assert_eq!(pushed_and_tested("tangent_dim > 9 and reg != 3"), ["", "reg != 3; tangent_dim > 9"]);
    }

    #[test]
    fn one_that_does_not_read_a_name_leaves_its_block() {
        assert_eq!(pushed_and_tested("(n = tangent_dim; n <= 9 and reg <= 3)"), ["reg <= 3", "tangent_dim <= 9"]);
    }
}

mod constants {
    use super::{plan, pushed_and_tested};

    #[test]
    fn only_what_reads_nothing_is_decided() {
        assert!(plan("count(filter(S, hilbert_function(it, -1) <= -1))").contains("none is left"));
        assert_eq!(pushed_and_tested("hilbert_function(it, -1) <= 0"), ["", ""]);
        for varying in ["reg", "pdim", "hilbert_function(it, 0)", "tangent_dim"] {
            let condition = format!("{varying} <= 0");
            assert_eq!(pushed_and_tested(&condition).concat(), condition);
        }
    }
}

mod cut {
    use super::{SIEVED, TESTED, listed};

    #[test]
    fn the_sieve_ends_at_the_first_other_condition() {
        let query = "S |> filter(ngens <= 6) |> filter(reg != 5 and hilbert_function(it, 2) != 7) |> filter(reg != 4)
                     |> shard(0, 2) |> count";
        assert_eq!(listed(query, SIEVED), ["ngens <= 6", "reg != 5"]);
        assert_eq!(listed(query, TESTED), ["hilbert_function(it, 2) != 7", "reg != 4"]);

        let query = "S |> filter(tangent_dim > 9) |> filter(ngens <= 6) |> shard(0, 2) |> count";
        assert_eq!(listed(query, TESTED), ["tangent_dim > 9", "ngens <= 6"]);
    }
}

mod extremes {
    use super::plan;

    #[test]
    fn a_bound_on_the_regularity_takes_the_theorems_away() {
        for (key, theorem) in [("reg", "from the lexicographic ideal"), ("ngens", "which attain the maximum")] {
            assert!(plan(&format!("max(S, {key})")).contains(theorem));
            assert!(!plan(&format!("max(filter(S, reg <= 14), {key})")).contains(theorem));
        }
    }
}

mod prefix {
    use super::plan;

    #[test]
    fn only_a_count_that_a_fold_can_make_is_capped() {
        let is_capped = |before: &str, after: &str| {
            let plan = plan(&format!("S {before} |> take(9) |> take(5) {after} |> count"));
            assert_ne!(plan.contains("at most 5"), plan.contains("stops after 5"), "{plan}");
            plan.contains("at most 5")
        };
        assert!(is_capped("|> filter(reg != 5)", ""));
        assert!(!is_capped("|> filter(tangent_dim > 9)", ""));
        assert!(!is_capped("", "|> filter(reg != 5)"));
    }
}

mod pushdown {
    use super::{TESTED, listed, printed, pushed_and_tested};

    #[test]
    fn a_bound_is_solved_for_the_invariant() {
        assert_eq!(pushed_and_tested("12 - 2*reg < 3"), ["12 - 2 * reg < 3", ""]);
        assert_eq!(printed("set(map(filter(enumerate(8), 12 - 2*reg < 3), reg))"), "{5, 6, 7, 8}");
        assert_eq!(pushed_and_tested("reg != 3"), ["", "reg != 3"]);
    }

    #[test]
    fn membership_is_pushed_unless_a_cut_follows() {
        assert_eq!(pushed_and_tested("x0*x1^2 not in it"), ["x0*x1^2 not in it", ""]);
        assert_eq!(pushed_and_tested("not (x0*x1^2 not in it)"), ["not x0*x1^2 not in it", ""]);
        assert_eq!(listed("S |> filter(x0*x1^2 not in it) |> shard(0, 2) |> count", TESTED), ["x0*x1^2 not in it"]);
    }
}
