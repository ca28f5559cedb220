//! What to write in place of a line of another system's program. The advice for single names is in `eval::hints`.

use super::rows::TO_STRING;
use crate::error::{Error, ErrorKind};
use crate::syntax::text::{items, split_assignment, split_word};

/// The advice for Macaulay2's `Name => value` in a call. It says to leave one out only if the answer stays the same.
fn on_option(name: &str, value: &str) -> Option<&'static str> {
    Some(match name {
        "Projective" if value.starts_with("false") => "ssq always gives the polynomial in z: leave it out",
        "Reduce" if value.starts_with("true") => "ssq always prints a series in lowest terms: leave it out",
        "Strategy" | "Algorithm" | "Verbose" => "ssq chooses the method itself: leave it out",
        "MaxRegularity" => "in ssq this is enumerate(p, R) |> filter(reg <= r)",
        "Order" => "the first n coefficients of a series are hilbert_function(I, 0..(n - 1))",
        "Weights" | "Degrees" => "ssq has no weighted gradings, and without them the answer is another",
        _ if name.len() > 2 && name.starts_with(char::is_uppercase) => {
            "ssq has no such option of Macaulay2, and without it the answer may be another"
        }
        _ => return None,
    })
}

/// The advice for the option whose `=>` the error points at.
fn on_option_at(error: &Error, statement: &str) -> Option<&'static str> {
    error.location().filter(|place| place.text == ">")?;
    let mut words = statement.split(',').skip(1).filter_map(split_word);
    words.find_map(|(name, rest)| on_option(name, rest.strip_prefix("=>")?.trim_start()))
}

/// Adds the ssq form to a syntax error in a line of another system's program.
pub(in crate::import) fn advise(error: Error, statement: &str) -> Error {
    let first_word = split_word(statement).map_or("", |(word, _)| word);
    let help = match first_word {
        _ if error.kind() != ErrorKind::Syntax => return error,
        "for" | "For" | "Foreach" | "foreach" | "while" | "While" => "a loop is a comprehension: [f(x) for x in xs]",
        "def" | "proc" | "Define" | "function" => "a function is written f(x) = ...",
        "from" => "ssq needs no packages: leave this line out",
        _ if statement.ends_with(".gens()") => "a ring binds its variables itself: leave this line out",
        _ if statement.contains("polynomial_ring(") => "write R, (x, y) = polynomial_ring(QQ, [:x, :y])",
        _ if statement.contains("= grade(") && statement.contains(',') => {
            "every ring of ssq has the standard grading, and no other: go on with the ring as it is"
        }
        _ if let Some(help) = on_option_at(&error, statement) => help,
        _ if error.help().is_none() && split_assignment(statement).is_some() && items(statement).count() > 1 => {
            "put the generators of an ideal in parentheses, and a list in square brackets"
        }
        _ if statement.starts_with("+--") || statement.starts_with("| ") || statement.contains("= |") => TO_STRING,
        _ => return error,
    };
    error.with_help(help)
}
