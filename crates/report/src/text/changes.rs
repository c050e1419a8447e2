//! The change report as terminal text.

use std::io::{self, Write};

use hextag_model::{Comparison, Outcome};

use super::table::Table;
use crate::changes::{outcome_summary, reason_lines};
use crate::part_title::title;
use crate::phrases::count;
use crate::printable::printable;

pub fn write_changes(
    comparison: &Comparison,
    with_unchanged: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let old_title = title(&comparison.old);
    let new_title = title(&comparison.new);
    if !old_title.is_empty() || !new_title.is_empty() {
        writeln!(out, "{}  →  {}\n", printable(&old_title), printable(&new_title))?;
    }
    let mut rows = Vec::new();
    for change in &comparison.changes {
        if change.outcome == Outcome::Unchanged && !with_unchanged {
            continue;
        }
        let callout = change.new.as_ref().or(change.old.as_ref()).cloned().unwrap_or_default();
        rows.push([format!("<{}>", change.tag), change.outcome.name().to_owned(), callout]);
        let details =
            change.differences.iter().map(ToString::to_string).chain(reason_lines(change));
        rows.extend(details.map(|detail| [String::new(), String::new(), format!("  {detail}")]));
    }
    if !rows.is_empty() {
        Table { headings: ["Tag", "Outcome", "Requirement"], rows }.write(out)?;
        writeln!(out)?;
    }
    if !comparison.parts.is_empty() {
        let rows = comparison.parts.iter().map(|change| {
            let quantity = format!("{} → {}", change.old_quantity, change.new_quantity);
            [title(&change.part), change.outcome.name().to_owned(), quantity]
        });
        Table { headings: ["Part", "Outcome", "Quantity"], rows: rows.collect() }.write(out)?;
        writeln!(out)?;
    }
    writeln!(out, "{}", summary_line(comparison))
}

fn summary_line(comparison: &Comparison) -> String {
    let mut phrases = vec![outcome_summary(comparison)];
    phrases.extend(comparison.motion.clone());
    let remeasure_count = comparison.changes.iter().map(|change| change.measure_again.len()).sum();
    if remeasure_count > 0 {
        phrases.push(format!("{} to measure again", count(remeasure_count, "instance")));
    }
    phrases.retain(|phrase| !phrase.is_empty());
    if phrases.is_empty() {
        "Neither has any characteristic".to_owned()
    } else {
        phrases.join("; ")
    }
}
