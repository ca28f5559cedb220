//! The embedding API.

use ssq::ssq_core::Ring;
use ssq::{ErrorKind, Event, Session, Value};

use crate::common::wait_until;

#[test]
fn values_go_in_and_come_out_typed() {
    let mut session = Session::new();
    session.set("R", Ring::projective(2).unwrap()).unwrap();
    session.set("xs", Value::list([3, 4]).unwrap()).unwrap();
    let row = session
        .eval("record(n = sum(xs)/2, p = 3z, I = lexideal(2), m = x_0, ok = true, s = \"a\", H = 1/(1-t), R = R)")
        .unwrap()
        .unwrap();
    let field = |name: &str| row.field(name).unwrap();
    assert_eq!((field("n").as_rational().unwrap().to_string(), field("n").as_i64()), ("7/2".to_owned(), None));
    assert_eq!(field("p").as_polynomial().unwrap().degree(), Some(1));
    assert_eq!(field("I").as_ideal().unwrap().to_string(), "ideal(x0, x1^2)");
    assert_eq!(field("m").as_monomial(), session.get("x0").unwrap().as_monomial());
    assert_eq!((field("ok").as_bool(), field("s").as_str()), (Some(true), Some("a")));
    assert_eq!((field("H").as_series().unwrap().parts().1, field("R").as_ring()), (1, session.ring()));
    assert!(
        session.set("x0", 1).is_err()
            && session.set("not a name", 1).is_err()
            && session.eval("1; k = 2").unwrap().is_none()
    );
    assert_eq!(session.names(), ["R", "ans", "k", "xs"]);
}

#[test]
fn a_failed_statement_changes_nothing_and_earlier_ones_stand() {
    let (mut session, mut done) = (Session::new(), Vec::new());
    let error = session.run("script", "a = 1\na = 1/0\nb = 2", |event| {
        done.extend(if let Event::Done { source, .. } = event { Some(source.to_owned()) } else { None });
        Ok(())
    });
    let place = error.unwrap_err().location().unwrap();
    assert_eq!((place.name.as_str(), place.line, place.column, place.text.as_str()), ("script", 2, 5, "1/0"));
    assert_eq!(
        (done, session.get("a").unwrap().as_i64(), session.get("b").is_none()),
        (vec!["a = 1".to_owned()], Some(1), true)
    );
}

#[test]
fn iteration_is_lazy_and_can_be_cancelled() {
    let mut session = Session::new();
    let failing = session.eval("enumerate(4, PP(3)) |> map(6 / (4 - reg))").unwrap().unwrap();
    let items: Vec<_> =
        failing.iter().map(|item| item.map(|item| item.as_i64()).map_err(|error| error.kind())).collect();
    assert_eq!(items, [Ok(Some(3)), Ok(Some(6)), Err(ErrorKind::Evaluation)]);

    let (mut endless, handle) =
        (session.eval("enumerate(1000, PP(3)) |> filter(degree < 0)").unwrap().unwrap().iter(), session.handle());
    wait_until("ideals are visited", || handle.progress().is_some_and(|progress| progress.done > 0));
    handle.cancel();
    assert_eq!(endless.next().unwrap().unwrap_err().kind(), ErrorKind::Interrupted);
    assert!(endless.next().is_none());

    let again = session.get("ans").unwrap().iter();
    wait_until("it runs again", || handle.progress().is_some());
    drop(again);
    wait_until("dropping has stopped it", || handle.progress().is_none());
}
