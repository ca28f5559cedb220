//! How fast one thread visits the 24,795,790 ideals of 48 points in P^6: `cargo bench -p ssq-core`.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use ssq_core::{Error, Family, HilbertPolynomial, Polynomial, Ring, Scan};

/// The time spent visiting, and the time in all. A walked run is also walked to be handed out.
fn visit(mut scan: Scan) -> Result<[Duration; 2], Error> {
    let (began, mut visiting, mut hits) = (Instant::now(), Duration::ZERO, 0);
    while let Some(run) = scan.next_run(1 << 17)? {
        let start = Instant::now();
        run.visit(|member| {
            hits += u32::from(member.regularity() * member.generators() % 7 == 3);
            Ok::<_, Error>(ControlFlow::Continue(()))
        })
        .map(drop)?;
        visiting += start.elapsed();
    }
    assert_eq!(hits, 3_041_269);
    Ok([visiting, began.elapsed()])
}

fn main() -> Result<(), Error> {
    let family =
        Family::with_polynomial(&HilbertPolynomial::new(&Polynomial::from_coefficients(&[48]))?, &Ring::projective(6)?);
    let rate = |time: Duration| 24.795_790 / time.as_secs_f64();
    println!("| method | million ideals a second |\n| --- | --: |");
    println!("| a scan, which turns to the diagram | {:.0} |", rate(visit(family.scan())?[1]));
    println!("| the walk alone | {:.0} |", rate(visit(family.scan().walking())?[0]));
    Ok(())
}
