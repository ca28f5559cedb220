//! How fast one thread visits the ideals of a family: `cargo bench -p ssq-core --bench visit`.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use ssq_core::{Error, Family, HilbertPolynomial, Member, Polynomial, Ring, Scan, Stability};

/// The sum of `read` over all ideals, the time spent visiting, and the time in all. A walked run is also walked to be
/// handed out.
fn visit(mut scan: Scan, read: impl Fn(&mut Member) -> Result<u64, Error>) -> Result<(u64, [Duration; 2]), Error> {
    let (began, mut visiting, mut sum) = (Instant::now(), Duration::ZERO, 0);
    while let Some(run) = scan.next_run(1 << 17)? {
        let start = Instant::now();
        run.visit(|member| read(member).map(|value| sum += value).map(ControlFlow::Continue)).map(drop)?;
        visiting += start.elapsed();
    }
    Ok((sum, [visiting, began.elapsed()]))
}

fn points(number: i64) -> Result<Family, Error> {
    let p = HilbertPolynomial::new(&Polynomial::from_coefficients(&[number]))?;
    Ok(Family::with_polynomial(&p, &Ring::projective(6)?))
}

fn main() -> Result<(), Error> {
    methods()?;
    readings()?;
    kinds()
}

/// The 24,795,790 ideals of 48 points in P^6.
fn methods() -> Result<(), Error> {
    let family = points(48)?;
    println!("| method | million ideals a second |\n| --- | --: |");
    for (method, scan, time) in
        [("a scan, which turns to the diagram", family.scan(), 1), ("the walk alone", family.scan().walking(), 0)]
    {
        let (hits, times) = visit(scan, |member| Ok((member.regularity() * member.generators() % 7 == 3).into()))?;
        assert_eq!(hits, 3_041_269);
        println!("| {method} | {:.0} |", 24.795_790 / times[time].as_secs_f64());
    }
    Ok(())
}

/// A sum of small numbers. It skips the checks for overflow, which would cost as much as what is being timed.
fn total<'a>(numbers: impl Iterator<Item = &'a u32>) -> u64 {
    numbers.fold(0u32, |sum, &number| sum.wrapping_add(number)).into()
}

/// Three ways to the sum of the degrees of all generators, for 36 points in P^6.
fn readings() -> Result<(), Error> {
    type Read = fn(&mut Member) -> Result<u64, Error>;
    let readings: [(&str, Read); 3] = [
        ("`to_ideal`", |member| Ok(total(member.to_ideal()?.exponents().flatten()))),
        ("`generator_rows`", |member| Ok(total(member.generator_rows()?.iter()))),
        ("`graded_generators`", |member| Ok(total(member.graded_generators()?.iter().map(|pair| &pair.0)))),
    ];
    let family = points(36)?;
    let (count, mut first_sum) = (visit(family.scan(), |_| Ok(1))?.0, None);
    println!("\n| reading | nanoseconds an ideal |\n| --- | --: |");
    for (name, read) in readings {
        let (sum, [_, time]) = visit(family.scan(), read)?;
        assert_eq!(sum, *first_sum.get_or_insert(sum));
        println!("| {name} | {:.0} |", time.as_nanos() as f64 / count as f64);
    }
    Ok(())
}

/// The walk through some millions of Artinian ideals of each kind.
fn kinds() -> Result<(), Error> {
    println!("\n| kind | variables | colength | nanoseconds an ideal |\n| --- | --: | --: | --: |");
    for (name, kind, colengths) in [
        ("strongly stable", Stability::StronglyStable, [60, 38]),
        ("stable", Stability::Stable, [52, 29]),
        ("Borel-fixed over ZZ/2", Stability::BorelFixed, [52, 33]),
        ("monomial", Stability::QuasiStable, [28, 14]),
    ] {
        for (variables, colength) in [3, 6].into_iter().zip(colengths) {
            let ring = Ring::new("ZZ/2", (0..variables).map(|index| format!("x{index}")).collect())?;
            let family = Family::artinian(&colength.into(), &ring, kind)?;
            let (count, [time, _]) = visit(family.scan().walking(), |_| Ok(1))?;
            assert_eq!(family.count()?, count.into());
            println!("| {name} | {variables} | {colength} | {:.0} |", time.as_nanos() as f64 / count as f64);
        }
    }
    Ok(())
}
