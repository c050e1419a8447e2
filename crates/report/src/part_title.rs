//! The one-line title of a part.

use hextag_model::Part;

/// Joins the number, name and revision, such as `1A3456, Flange, revision B`. A name that only
/// repeats the number is left out.
pub fn part_title(part: &Part) -> String {
    let name = part.name.as_ref().filter(|&name| Some(name) != part.number.as_ref());
    let revision = part.revision.as_ref().map(|revision| format!("revision {revision}"));
    let pieces = part.number.iter().chain(name).chain(&revision);
    pieces.map(String::as_str).collect::<Vec<_>>().join(", ")
}
