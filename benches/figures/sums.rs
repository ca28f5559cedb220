//! Times tallies by functions of the generators on one thread, beside a count of the same family by its diagram.

use crate::page::{Table, code, duration, ratio};
use crate::timing::{Stopwatch, Timing};

const FLAGS: &[&str] = &["--threads", "1"];

/// Each family with its size.
const FAMILIES: [(&str, &str); 3] = [
    ("enumerate(150, PP(3))", "5220137052374"),
    ("enumerate(70, PP(6))", "16430682302"),
    ("enumerate(16z + 1, PP(3))", "790335412795"),
];

/// Each key with its sum over each of the families.
const KEYS: &[(&str, [&str; 3])] = &[
    ("betti(it, 1, 8)", ["24889286225979", "151432474278", "3070317180307"]),
    ("sum(gens, degree)", ["1275505631094208", "2667694913878", "196355545345212"]),
    ("sum(gens, degree) % 7", ["14789797663154", "49219276086", "2413617549204"]),
    ("count(filter(gens, degree % 2 == 0))", ["62367156662995", "305606047729", "8196754240661"]),
    ("if all(gens, degree % 2 == 1) then 1 else 0", ["84719883", "97608", "43409396"]),
    ("max(gens, exponents[2])", ["140701031437379", "42071317678", "15875790857598"]),
    ("sum(gens, degree^2)", ["17127539835816754", "15589866809058", "3243739190199670"]),
];

pub(crate) fn run(stopwatch: &Stopwatch) {
    let tally = |(family, size): (&str, &str), key: &str, sum: &str| {
        let query = format!("T = tally({family}, k = {key}); [sum(T, count), sum(T, k * count)]");
        stopwatch.query(FLAGS, &query, &format!("[{size}, {sum}]"))
    };
    // The condition holds for every ideal, and keeps the quicker methods of counting out.
    let by_diagram = |(family, size)| {
        stopwatch.query(FLAGS, &format!("count(filter({family}, hilbert_function(it, 0) == 1))"), size).seconds
    };
    let counts = FAMILIES.map(by_diagram);
    let names = FAMILIES.map(|(family, _)| code(family));
    let mut table = Table::new("sums", &["tally by", &names[0], &names[1], &names[2], "most memory"]);
    table.row(&[&["nothing: a count by the diagram".to_owned()][..], &counts.map(duration), &[String::new()]].concat());
    for (key, sums) in KEYS {
        let timings: Vec<Timing> = FAMILIES.iter().zip(sums).map(|(&family, sum)| tally(family, key, sum)).collect();
        let cell =
            |(own, &count): (&Timing, &f64)| format!("{} ({}x)", duration(own.seconds), ratio(own.seconds, count));
        let memory = format!("{} MB", timings.iter().map(|timing| timing.megabytes).max().unwrap_or(0));
        table.row(&[vec![code(key)], timings.iter().zip(&counts).map(cell).collect(), vec![memory]].concat());
    }
    table.publish();

    let mut table = Table::new("sums-larger", &["query", "time", "memory"]);
    let (family, key) = ("enumerate(160, PP(3))", "betti(it, 1, 8)");
    let Timing { seconds, megabytes, .. } = tally((family, "21074606808524"), key, "101944449230086");
    table.row(&[code(&format!("tally({family}, {key})")), duration(seconds), format!("{megabytes} MB")]);
    table.publish();
}
