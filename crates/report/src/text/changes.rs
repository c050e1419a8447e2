//! The change report as terminal text.

use std::io::{self, Write};

use hextag_diagnostic::{ActionWording, count_with_noun, replace_control_characters};
use hextag_model::{ChangeOutcome, RevisionComparison};

use super::table::TextTable;
use crate::changes::{outcome_summary, reason_lines};
use crate::part_title::part_title;

pub fn write_changes_text(
    comparison: &RevisionComparison,
    with_unchanged: bool,
    wording: ActionWording,
    out: &mut impl Write,
) -> io::Result<()> {
    let old_title = part_title(&comparison.old_part);
    let new_title = part_title(&comparison.new_part);
    if !old_title.is_empty() || !new_title.is_empty() {
        writeln!(
            out,
            "{}  →  {}\n",
            replace_control_characters(&old_title),
            replace_control_characters(&new_title)
        )?;
    }
    let mut rows = Vec::new();
    for change in &comparison.changes {
        if change.outcome == ChangeOutcome::Unchanged && !with_unchanged {
            continue;
        }
        let callout = change
            .new_callout
            .as_ref()
            .or(change.old_callout.as_ref())
            .cloned()
            .unwrap_or_default();
        rows.push([format!("<{}>", change.tag), change.outcome.name().to_owned(), callout]);
        let details =
            change.differences.iter().map(ToString::to_string).chain(reason_lines(change, wording));
        rows.extend(details.map(|detail| [String::new(), String::new(), format!("  {detail}")]));
    }
    if !rows.is_empty() {
        TextTable { headings: ["Tag", "Outcome", "Requirement"], rows }.write(out)?;
        writeln!(out)?;
    }
    if !comparison.part_changes.is_empty() {
        let rows = comparison.part_changes.iter().map(|change| {
            let quantity = format!("{} → {}", change.old_quantity, change.new_quantity);
            [part_title(&change.part), change.outcome.name().to_owned(), quantity]
        });
        TextTable { headings: ["Part", "Outcome", "Quantity"], rows: rows.collect() }.write(out)?;
        writeln!(out)?;
    }
    writeln!(out, "{}", summary_line(comparison))
}

fn summary_line(comparison: &RevisionComparison) -> String {
    let mut phrases = vec![outcome_summary(comparison)];
    phrases.extend(comparison.transform_description.clone());
    let remeasure_count =
        comparison.changes.iter().map(|change| change.tags_to_remeasure.len()).sum();
    if remeasure_count > 0 {
        phrases.push(format!("{} to measure again", count_with_noun(remeasure_count, "instance")));
    }
    phrases.retain(|phrase| !phrase.is_empty());
    if phrases.is_empty() {
        "Neither revision has any characteristics".to_owned()
    } else {
        phrases.join("; ")
    }
}
