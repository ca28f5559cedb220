//! Printed values read back, and saved values load back.

use proptest::prelude::*;
use proptest::sample::select;
use ssq::Session;

use crate::common::{Folder, seeded, try_printed};

/// Source for values of every type, over the variables `a`, `b` and `c`.
fn value([a, b, c]: [&'static str; 3]) -> impl Strategy<Value = String> {
    let number = || (-30..30, 1..5, select(&[0, 0, 1, 25][..])).prop_map(|(n, d, e)| format!("({n} / {d} * 10^{e})"));
    let monomial = move || (0..3, 0..3, 0..40).prop_map(move |(i, j, k)| format!("({a}^{i} * {b}^{j} * {c}^{k})"));
    let polynomial = move || {
        prop::collection::vec((number(), 0..5), 1..4)
            .prop_map(|terms| terms.iter().fold("(0*t".to_owned(), |sum, (c, e)| format!("{sum} + {c}*t^{e}")) + ")")
    };
    let text = || {
        "[a-z =+@\\\\\"\n\t{}$%&#_^~é“λ]{0,6}"
            .prop_map(|text| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")))
    };
    let ideal = move || {
        prop::collection::vec(monomial(), 0..4).prop_map(|generators| format!("ideal({})", generators.join(", ")))
    };
    let simple = prop_oneof![
        number(),
        monomial(),
        polynomial(),
        (polynomial(), 1..4).prop_map(|(p, k)| format!("{p} / (1-t)^{k}")),
        ideal(),
        ideal().prop_map(|ideal| format!("betti(borel(gens({ideal})))")),
        text(),
        select(
            &[
                "true",
                "PP(2)",
                "QQ[u,v]",
                "ZZ/7[a..c]",
                "enumerate(4)",
                "enumerate(3) |> select(ideal, betti[1])",
                "series([1, 3], 0)"
            ][..]
        )
        .prop_map(str::to_owned),
        prop::collection::vec(ideal(), 0..4).prop_map(|ideals| format!("{{{}}}", ideals.join(", "))),
    ];
    simple.prop_recursive(2, 8, 3, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(|items| format!("[{}]", items.join(", "))),
            inner.clone().prop_map(|item| format!("{{{item}}}")),
            (inner.clone(), text(), inner).prop_map(|(a, name, b)| format!("record(first_one = {a}, {name} = {b})")),
        ]
    })
}

fn in_ring() -> impl Strategy<Value = (&'static str, String)> {
    let rings = [
        ("PP(3)", ["x0", "x1", "x3"]),
        ("QQ[x,y,z,w]", ["x", "z", "w"]),
        ("ZZ/101[s,t,u]", ["s", "t", "u"]),
        ("QQ[alpha, x_10, x_1]", ["alpha", "x_10", "x_1"]),
    ];
    select(rings.to_vec()).prop_flat_map(|(ring, variables)| (Just(ring), value(variables)))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn printed_values_read_back((ring, source) in in_ring()) {
        let mut session = Session::new();
        let text = try_printed(&mut session, &format!("use {ring}; given = [{source}]; given")).unwrap();
        prop_assert_eq!(try_printed(&mut session, &format!("given == {text}")).unwrap(), "true", "{}", text);
    }

    #[test]
    fn saved_values_load_back_without_a_ring((ring, source) in in_ring()) {
        let (folder, mut session) = (Folder::new(), Session::new());
        let path = folder.path("value.jsonl").display().to_string();
        session.set("path", path.as_str()).unwrap();
        let given = session.eval(&format!("use {ring}; given = [{source}]; save(given[0], path); given[0]")).unwrap().unwrap();
        prop_assert_eq!(try_printed(&mut session, "load(path) == given[0]").unwrap(), "true");
        let loaded = Session::new().eval(&format!("load({path:?})")).unwrap().unwrap();
        prop_assert_eq!((loaded.type_name(), loaded.to_source().unwrap()), (given.type_name(), given.to_source().unwrap()));
    }
}
