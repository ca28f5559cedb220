//! Shards, and the joining of saved ones.

use proptest::prelude::*;
use proptest::sample::select;
use ssq::{Forced, Session, with_forced};

use crate::common::{Folder, Ran, printed, project, seeded, try_printed};

#[test]
fn shards_are_even_and_make_up_the_whole_in_order() {
    for whole in [
        "enumerate(4z + 9, PP(4))",
        "almost_lex(25)",
        "enumerate(25) |> filter(reg <= 7)",
        "enumerate(25) |> filter(ngens % 3 == 0 and betti[1] > 9) |> map(tangent_dim)",
        "enumerate(4z + 9, PP(4)) |> select(ideal, pdim) |> filter(pdim == 4) |> filter(reg * ngens < 150)",
        "enumerate(1000) |> take(20)",
        "max_betti(31)",
        "1..10",
        "enumerate(9) |> map(reg)",
    ] {
        let checks = format!(
            "S = {whole}; P = [shard(S, k, 7) for k in 0..6]; [[x for part in P for x in part] == list(S), max(P, count) - min(P, count) <= 1]"
        );
        assert_eq!(printed(&checks), "[true, true]", "{whole}");
    }
}

#[test]
fn a_shard_does_not_visit_the_others() {
    assert_eq!(
        printed("S = shard(enumerate(150), 10^12 - 1, 10^12); [count(list(S)), lexideal(150) in S]"),
        "[6, true]"
    );
    // The filter would fail on the lexicographic ideal, which comes last.
    assert_eq!(printed("count(enumerate(20) |> filter(1 / (20 - degree(gens[ngens - 1])) > 0) |> shard(0, 5))"), "85");
}

#[test]
fn a_costly_condition_is_divided_among_the_ideals_that_the_invariants_leave() {
    let source = "S = enumerate(25); cheap = filter(S, ngens > 12); both = filter(S, tangent_dim % 2 == 0 and ngens > 12)
                  [list(shard(both, k, 3)) == filter(list(shard(list(cheap), k, 3)), tangent_dim % 2 == 0) for k in 0..2]";
    assert_eq!(printed(source), "[true, true, true]");
    let plan = printed("explain(enumerate(25) |> filter(tangent_dim > 90 and ngens > 12) |> shard(0, 3))");
    assert!(plan.contains("before the cut: ngens > 12") && plan.contains("ideal by ideal: tangent_dim > 90"), "{plan}");
}

#[test]
fn shards_of_a_vast_family_are_summed_up_without_a_visit() {
    let source = "S = enumerate(110); P = [shard(S, k, 3) for k in 0..2]
                  rows = [row for part in P for row in tally(part, reg)]
                  [(rows |> group(reg) |> select(reg, count = sum(members, count))) == tally(S, reg),
                   max([max(part, betti) for part in P]) == max(S, betti),
                   sum([count(filter(part, ngens == 9)) for part in P]) == count(filter(S, ngens == 9))]";
    assert_eq!(printed(source), "[true, true, true]");
}

fn save_parts(folder: &Folder, ending: &str, parts: &[&str]) {
    for k in parts {
        let source = format!(
            "P = enumerate(20, PP(3)) |> shard(k, 3) |> filter(tangent_dim > bound)\n{ending}\nsave(result, \"part-\" + k + \".jsonl\")"
        );
        folder.ssq(&["--set", &format!("k={k}"), "--set", "bound=70", "-e", &source]).ok();
    }
}

#[test]
fn results_from_the_parts_combine_into_the_whole() {
    for (ending, joined, whole) in [
        ("result = P", "parts", "S"),
        ("result = select(P, ideal, reg)", "parts", "select(S, ideal, reg)"),
        ("result = count(P)", "sum(parts)", "count(S)"),
        ("result = tally(P, reg)", "group(parts, reg) |> select(reg, count = sum(members, count))", "tally(S, reg)"),
        ("result = maximize(P, tangent_dim)", "maximize(parts, tangent_dim)", "maximize(S, tangent_dim)"),
        ("result = max(P, [reg, ngens])", "max(parts)", "max(S, [reg, ngens])"),
        ("result = if count(P) == 0 then [0, 0] else sum(P, [reg, ngens])", "sum(parts)", "sum(S, [reg, ngens])"),
        ("result = record(name = \"part \" + k, next = k + 1, n = count(P))", "sum(parts, n)", "count(S)"),
        ("result = {reg(I) for I in P}", "[parts, count(parts)]", "[set(map(S, reg)), count(set(map(S, reg)))]"),
        ("n = count(P); result = record(part = k, n = n)", "sum(parts, n)", "count(S)"),
    ] {
        let folder = Folder::new();
        save_parts(&folder, ending, &["2", "0"]);
        assert!(folder.plain("load(\"part-*.jsonl\")").refused().contains("part 1 of 3 is missing"), "{ending}");
        save_parts(&folder, ending, &["1"]);
        let check = format!(
            "parts = load(\"part-*.jsonl\"); S = enumerate(20) |> filter(tangent_dim > 70); [count(S) > 9, ({joined}) == {whole}]"
        );
        assert_eq!(folder.plain(&check).ok(), "[true, true]\n", "{ending}");
    }
}

#[test]
fn parts_that_do_not_fit_are_named() {
    let spoil = |ending: &str, spoil: &dyn Fn(&Folder)| {
        let folder = Folder::new();
        save_parts(&folder, ending, &["0", "1", "2"]);
        spoil(&folder);
        folder.plain("load(\"part-*.jsonl\")").refused()
    };
    let doubled = spoil("result = P", &|folder| folder.write("part-copy.jsonl", folder.read("part-1.jsonl")));
    assert!(doubled.contains("part 1 is doubled, in part-1.jsonl and part-copy.jsonl"), "{doubled}");
    let truncated = spoil("result = P", &|folder| folder.write("part-0.jsonl", &folder.read("part-0.jsonl")[..900]));
    assert!(truncated.contains("part-0.jsonl is truncated"), "{truncated}");
    let stray = spoil("result = P", &|folder| drop(folder.plain("save(enumerate(3), \"part-x.jsonl\")").ok()));
    assert!(stray.contains("part-x.jsonl is not a saved shard"), "{stray}");
    for (ending, other) in [
        ("result = P", "result = filter(P, reg > 4)"),
        ("result = P", "result = enumerate(20, PP(3)) |> shard(k, 4) |> filter(tangent_dim > bound)"),
        ("r = 5; result = filter(P, reg > r)", "r = 6; result = filter(P, reg > r)"),
        ("f(I) = reg(I); result = map(P, f)", "f(I) = ngens(I); result = map(P, f)"),
        ("result = tally(P, reg)", "result = tally(P, reg = ngens)"),
        ("result = any(P, reg > 5)", "result = all(P, reg > 5)"),
        ("result = [reg(I) for I in P]", "result = [ngens(I) for I in P]"),
    ] {
        let foreign = spoil(ending, &|folder| save_parts(folder, other, &["0"]));
        assert!(foreign.contains("part-0.jsonl is from another query"), "{other}: {foreign}");
    }
}

/// Operations on a list `#` of ideals. Each has a number `?` in it, and a result that depends on that number.
const OPERATIONS: &[&str] = &[
    "filter(#, reg <= ?)",
    "[I for I in # if ngens(I) != ?]",
    "[I for I in list(#) if reg(I) != ?]",
    "take(#, ? * 4)",
    "(bound = ?; filter(#, I -> reg(I) >= bound - 2))",
    "below(#, ?)",
    "sort(#, ngens % ?)",
    "(L = list(#); if count(L) > ? * 3 then drop(L, 1) else L)",
    "(L = list(#); filter(L, reg < count(L) + ?))",
    "twice(X -> drop(X, ?), #)",
    "union(set(#), {lexideal(?)})",
];

const SUMMARIES: &[&str] =
    &["#", "? * count(#)", "[count(#), 0][0] + ?", "sum(#, reg) - ?", "tally(#, r = reg % ?)", "map(#, betti[?])"];

/// The source that saves part `k` of 2. The numbers go into the operations in turn.
fn saving(k: u32, operations: &[&str], numbers: &[u32], is_spelled_out: bool) -> String {
    let mut source = "use PP(3); below(S, r) = filter(S, reg < r); twice(f, x) = f(f(x))\n".to_owned();
    let mut value = format!("shard(enumerate(16), {k}, 2)");
    for (position, (operation, number)) in operations.iter().zip(numbers).enumerate() {
        if is_spelled_out {
            // The names, the spacing and what has been printed before must make no difference.
            source += &format!("v{position} = {value}; print(lexideal(3))\n");
            value = operation
                .replace('#', &format!("v{position}"))
                .replace('?', &format!("({number})"))
                .replace(", ", " ,  ");
        } else {
            value = operation.replace('#', &value).replace('?', &number.to_string());
        }
    }
    source + &format!("save({value}, folder + \"/part-{k}.jsonl\")")
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn parts_join_exactly_if_they_were_computed_alike(
        mut operations in prop::collection::vec(select(OPERATIONS), 0..3),
        summary in select(SUMMARIES),
        numbers in prop::collection::vec(4..8u32, 3),
        changed in any::<prop::sample::Index>(),
    ) {
        operations.push(summary);
        let (folder, mut session) = (Folder::new(), Session::new());
        session.set("folder", folder.path("").to_str().unwrap()).unwrap();
        let mut join_with = |second: &[u32]| {
            session.eval(&saving(0, &operations, &numbers, false))?;
            session.eval(&saving(1, &operations, second, true))?;
            session.eval("load(folder + \"/part-*.jsonl\")")
        };
        let joined = join_with(&numbers);
        prop_assume!(!joined.as_ref().is_err_and(|error| error.message().contains("cannot compare")));
        prop_assert!(joined.is_ok(), "{:?}", joined);

        let (mut others, changed) = (numbers.clone(), changed.index(operations.len()));
        others[changed] += 1;
        let refusal = join_with(&others).err().map(|error| error.to_string()).unwrap_or_default();
        prop_assert_eq!(refusal.contains("another query"), operations[changed].contains('?'), "{}", refusal);
    }
}

#[test]
fn the_cuts_of_the_first_release_have_not_moved() {
    let expected = std::fs::read_to_string(project("tests/data/cuts.txt")).unwrap();
    for line in expected.lines().filter(|line| !line.starts_with('#')) {
        let (query, cut) = line.split_once(" => ").unwrap();
        let source =
            format!("use PP(3); [[count(P), sum(P, tangent_dim)] for P in [shard({query}, k, 3) for k in 0..2]]");
        for method in [None, Some(Forced::Visit), Some(Forced::OutOfMemory)] {
            assert_eq!(
                with_forced(method, || try_printed(&mut Session::new(), &source)).unwrap(),
                cut,
                "{query}, {method:?}"
            );
        }
    }
}

#[test]
#[ignore = "it is slow"]
fn slow_a_shard_of_a_shard_does_not_depend_on_the_memory() {
    let source =
        "enumerate(60, PP(3)) |> maximize([reg, ngens]) |> filter(ngens <= 21) |> shard(0,2) |> shard(0,2) |> count";
    let [ample, tight] = ["1G", "4M"].map(|memory| Folder::new().ssq(&["--memory", memory, "-e", source]).ok());
    assert!(ample == tight && ample != "0\n", "{ample} and {tight}");
}

#[test]
fn parts_that_the_first_release_saved_still_join() {
    let parts = |name: &str| format!("load({:?})", project(&format!("tests/data/version-1-parts/{name}-*.jsonl")));
    assert_eq!(printed(&format!("{} == enumerate(5)", parts("ideals"))), "true");
    assert_eq!(printed(&format!("max({})", parts("max"))), "[20, 15]");
}

/// Saves part 0 and part 1 of `result`, each after its own first statement. Gives the warnings, and the join.
fn joined_after(starts: [&str; 2], source: &str) -> (String, Ran) {
    let (folder, mut warnings) = (Folder::new(), String::new());
    for (k, start) in starts.iter().enumerate() {
        let script = format!("{start}\nk = {k}; P = shard(1..4, k, 2)\n{source}\nsave(result, \"part-{k}.jsonl\")");
        let ran = folder.ssq(&["-e", &script]);
        warnings += &ran.err;
        ran.ok();
    }
    (warnings, folder.plain("load(\"part-*.jsonl\")"))
}

#[test]
fn the_files_that_code_loads_are_part_of_the_query() {
    let [one, other] = [r#"save({1, 3}, "k.jsonl")"#, r#"save({1, 4}, "k.jsonl")"#];
    for source in [
        r#"result = count(filter(P, it in load("k.jsonl")))"#,
        r#"stem = "./k"; result = filter(P, it in load(stem + ".jsonl"))"#,
        r#"known() = load("k.json*"); result = filter(P, it in known())"#,
        r#"has(x, stem) = (path = stem + ".jsonl"; x in load(path)); result = map(P, has(it, "k"))"#,
        r#"tester(path) = x -> x in load(path); f = tester("k.jsonl"); result = map(P, f)"#,
        r#"names = ["k.jsonl"]; result = [x for x in P if x in load(names[0])]"#,
        r#"result = record(part = k, n = if count(P) > 0 then count(load("k.jsonl")) else 0)"#,
        r#"result = if first(P) > 1 then filter(P, it in load("k.jsonl")) else P"#,
    ] {
        let (warnings, alike) = joined_after([one, one], source);
        assert_eq!((warnings.as_str(), alike.status), ("", Some(0)), "{source}: {alike:?}");
        let refusal = joined_after([one, other], source).1.refused();
        assert!(refusal.contains("part-1.jsonl is from another query") && refusal.contains("(the file "), "{refusal}");
    }
    // A lazy value reads the file when it is used, not when it is made.
    for ending in ["S", "count(S)"] {
        let source = format!(r#"S = filter(P, it in load("k.jsonl")); save({{k}}, "k.jsonl"); result = {ending}"#);
        assert!(joined_after([one, one], &source).1.refused().contains("the file k.jsonl was not"), "{ending}");
    }
}

#[test]
fn files_that_cannot_be_checked_are_warned_of() {
    let start = r#"[save(n, n + ".jsonl") for n in ["a", "b"]]"#;
    for key in [r#"load(["a", "b"][it % 2] + ".jsonl")"#, r#"fold(["a.jsonl"], 0, (_, path) -> load(path))"#] {
        let (warnings, joined) = joined_after([start; 2], &format!("result = map(P, [it, {key}])"));
        assert!(warnings.contains("cannot check them") && joined.status == Some(0), "{key}: {warnings}");
    }
}

#[test]
fn the_current_ring_is_part_of_the_query_where_it_can_show() {
    for source in [
        "result = map(P, dim(ideal(0*it)))",
        "result = dim(borel(0*count(P)))",
        "f(n) = dim(ideal([0*n])); result = [f(n) for n in P]",
        "result = sum(P, count(exponents(it^0)))",
    ] {
        joined_after(["use PP(3)"; 2], source).1.ok();
        let refusal = joined_after(["use PP(3)", "use PP(4)"], source).1.refused();
        assert!(refusal.contains("the current ring was not the same"), "{source}: {refusal}");
    }
    assert_eq!(joined_after(["use PP(3)", "use PP(4)"], "result = map(P, it^2)").1.ok(), "[1, 4, 9, 16]\n");
}

#[test]
fn a_shard_may_be_cut_inside_a_key() {
    for source in [
        "result = [count(shard(1..n*c, k, 2)) for n in 5..6]",
        "result = map(5..6, count(shard(1..it*c, k, 2)))",
        "j = k + 1; result = map([5, 6], n -> count(shard(1..n*c, j - 1, 2)))",
        "size(n, i) = count(shard(1..n*c, i, 2)); result = map(5..6, size(it, k))",
        "size = n -> count(shard(1..n*c, k, 2)); result = map(5..6, size)",
        "run(i) = map(5..6, n -> count(shard(1..n*c, i, 2))); result = run(k)",
    ] {
        assert_eq!(joined_after(["c = 1"; 2], source).1.ok(), "[2, 3, 3, 3]\n", "{source}");
        assert!(joined_after(["c = 1", "c = 2"], source).1.refused().contains("another query"), "{source}");
    }
    for (source, words) in [
        ("result = map(0..1, count(shard(1..9, it, 2)))", "not a saved shard"),
        ("result = map(5..6, count(shard(1..it, k, 2)) + count(shard(1..it, 1 - k, 2)))", "not a saved shard"),
        ("size(n, i) = count(shard(1..n, i, 2)) + i; result = map(5..6, size(it, k))", "another query"),
    ] {
        assert!(joined_after([""; 2], source).1.refused().contains(words), "{source}");
    }
}

#[test]
fn a_part_without_a_context_joins_one_that_has_it() {
    let folder = Folder::new();
    let saving = "save(shard(1..4, 1, 2) |> map(dim(ideal(0*it))), \"part-1.jsonl\")";
    folder.write("part-0.jsonl", std::fs::read(project("tests/data/version-1-parts/ring-0.jsonl")).unwrap());
    assert_eq!(folder.plain(&format!("{saving}; load(\"part-*.jsonl\")")).ok(), "[4, 4, 4, 4]\n");
}
