//! Threads, cancellation and the memory limit.

use std::ops::ControlFlow;
use std::time::Duration;

use ssq_core::runtime::{Budget, deeper, in_order};
use ssq_core::{Condition, Error, Family, Interval, Measure, Ring};

use super::inputs::polynomial;

fn points(count: u32, n: usize) -> Family {
    Family::with_polynomial(&polynomial(&[count]), &Ring::projective(n).unwrap())
}

#[test]
fn results_and_errors_come_in_order_on_any_number_of_threads() {
    for threads in [1, 2, 5] {
        let (mut jobs, mut seen) = (0..200u64, Vec::new());
        let outcome = Budget::new(threads, usize::MAX).run(|| {
            let work = |job: u64| {
                std::thread::sleep(Duration::from_micros(job * 37 % 300));
                job
            };
            in_order(
                || jobs.next().map(Some).ok_or("no more"),
                work,
                |job| {
                    seen.push(job);
                    Ok(ControlFlow::Continue(()))
                },
            )
        });
        assert_eq!((outcome, seen), (Err("no more"), (0..200).collect()));
    }
}

#[test]
fn cancelling_stops_the_running_work_and_no_later_work() {
    let (budget, vast) = (Budget::new(2, usize::MAX), points(1000, 3));
    budget.run(|| {
        budget.cancel();
        assert_eq!(vast.count(), Err(Error::Cancelled));
        assert_eq!(vast.ideals().find_map(Result::err), Some(Error::Cancelled));
    });
    assert_eq!(budget.run(|| points(31, 3).count()), Ok(6481.into()));
}

#[test]
fn a_diagram_that_does_not_fit_gives_way_to_a_slower_plan_or_an_error() {
    // Every ideal meets this bound, which only the diagrams can take.
    let bound = Condition::HilbertFunction(0, Interval { low: Some(1), high: None });
    let points = |count, n| points(count, n).restricted(bound.clone()).unwrap();
    let almost_lex = points(150, 3).restricted(Condition::AlmostLex).unwrap();
    for (family, bytes) in
        [(points(30, 6), 4_000), (points(30, 6), 20_000), (points(70, 3), 60_000), (almost_lex, 40_000)]
    {
        // A family remembers its count, and one that is narrowed does not.
        let expected = family.restricted(bound.clone()).unwrap().count();
        assert_eq!(Budget::new(1, bytes).run(|| family.count()), expected);
    }
    let tally = || points(30, 6).tally(&[Measure::Regularity, Measure::Betti(1)]);
    assert_eq!(Budget::new(1, 20_000).run(tally), tally());
    assert_eq!(Budget::new(1, 1 << 20).run(|| points(300, 3).count()), Err(Error::Memory(1 << 20)));
}

#[test]
fn recursion_goes_deeper_than_the_threads_own_stack() {
    fn depth(levels: u32) -> Result<u32, Error> {
        let ballast = std::hint::black_box([levels; 64]);
        if levels == 0 { Ok(0) } else { Ok(deeper(|| depth(levels - 1))? + u32::from(ballast[7] == levels)) }
    }
    assert_eq!(depth(100_000), Ok(100_000));
}
