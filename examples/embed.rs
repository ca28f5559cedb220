//! ssq inside a Rust program: `cargo run --example embed`.

use ssq::ssq_core::{Ideal, Ring};
use ssq::{Error, Event, Limits, Session};

fn main() -> Result<(), Error> {
    let mut session = Session::with_limits(Limits::default().threads(2).memory(1 << 30));

    // Values go in from Rust. Binding a ring makes it the current one.
    let ring = Ring::projective(3)?;
    session.set("R", ring.clone())?;
    session.set("I", Ideal::from_exponents(&ring, &[2, 0, 0, 0, 1, 1, 0, 0, 0, 2, 0, 0])?)?;
    session.eval("S = enumerate(hilbert_polynomial(I)) |> select(ideal, tangent_dim)")?;

    // They come out typed, and a family comes out lazily.
    for row in session.get("S").iter().flat_map(ssq::Value::iter) {
        let row = row?;
        let generators = row.field("ideal").and_then(|ideal| Some(ideal.as_ideal()?.exponents().len()));
        let dimension = row.field("tangent_dim").and_then(|dimension| dimension.as_i64());
        println!("{generators:?} generators, tangent dimension {dimension:?}");
    }

    // The session prints nothing: what a script shows arrives as events.
    session.run("greeting", "print(count(enumerate(100)))", |event| {
        if let Event::Print(values) = event {
            println!("the script printed {values:?}");
        }
        Ok(())
    })?;

    // An error has a kind, a place and often a fix.
    if let Err(error) = session.eval("regularity(I)") {
        println!(
            "{:?} at column {:?}: {error}; {:?}",
            error.kind(),
            error.location().map(|at| at.column),
            error.help()
        );
    }
    Ok(())
}
