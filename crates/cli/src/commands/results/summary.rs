//! The tables of parts and of unmatched measurements, which `add` and `list` both print.

use std::io::{self, Write};

use hextag_project::front::{TextTable, abbreviated_list, count_with_noun};
use hextag_project::{PartSummary, PartVerdict, ResultsSummary};

/// Beyond this many rows, the rest are only counted, unless all are asked for.
pub const MAX_ROWS: usize = 40;
const MAX_LISTED_TAGS: usize = 5;

/// Writes at most `max_rows` rows of each table. If there are more parts, those that need attention come first.
pub fn write_summary(
    summary: &ResultsSummary,
    max_rows: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut parts: Vec<_> = summary.parts.iter().collect();
    if parts.len() > max_rows {
        parts.sort_by_key(|part| {
            (part.verdict != PartVerdict::Fail, part.verdict == PartVerdict::Pass)
        });
    }
    if !parts.is_empty() {
        let headings = [
            "Serial",
            "Lot",
            "Revision",
            "Verdict",
            "Passed",
            "Failed",
            "No verdict",
            "Not measured",
            "Holds",
        ];
        TextTable { headings, rows: parts.into_iter().take(max_rows).map(part_row).collect() }
            .write(out)?;
        write_table_end(summary.parts.len(), max_rows, out)?;
    }
    if !summary.unmatched_groups.is_empty() {
        let rows = summary.unmatched_groups.iter().take(max_rows).map(|group| {
            [
                group.name.clone(),
                group.measurement_count.to_string(),
                group.reason.clone(),
                group.first_location.clone(),
            ]
        });
        TextTable { headings: ["Not matched", "Count", "Why", "First in"], rows: rows.collect() }
            .write(out)?;
        write_table_end(summary.unmatched_groups.len(), max_rows, out)?;
    }
    write!(
        out,
        "{}: {} passed, {} failed, {} incomplete",
        count_with_noun(summary.parts.len(), "part"),
        summary.part_count_with(PartVerdict::Pass),
        summary.part_count_with(PartVerdict::Fail),
        summary.part_count_with(PartVerdict::Incomplete),
    )?;
    if summary.contradicted_status_count > 0 {
        write!(
            out,
            "; the files give another verdict for {}",
            count_with_noun(summary.contradicted_status_count, "measurement")
        )?;
    }
    writeln!(out)
}

fn part_row(part: &PartSummary) -> [String; 9] {
    let verdict = if part.verdict == PartVerdict::Fail { "FAIL" } else { part.verdict.name() };
    let list_tags = |tags: &[String]| abbreviated_list(tags.iter(), MAX_LISTED_TAGS);
    [
        part.serial.clone(),
        part.lot.clone().unwrap_or_default(),
        part.revision.clone().unwrap_or_default(),
        verdict.to_owned(),
        part.passed_count.to_string(),
        list_tags(&part.failed_tags),
        list_tags(&part.undecided_tags),
        list_tags(&part.unmeasured_tags),
        holds_text(part),
    ]
}

fn holds_text(part: &PartSummary) -> String {
    let counts = [(part.holds.len(), "open"), (part.overrules.len(), "overruled")];
    let counts = counts.into_iter().filter(|(count, _)| *count > 0);
    counts.map(|(count, state)| format!("{count} {state}")).collect::<Vec<_>>().join(", ")
}

/// Counts the rows that were left out, and adds a blank line.
pub fn write_table_end(row_count: usize, max_rows: usize, out: &mut impl Write) -> io::Result<()> {
    if row_count > max_rows {
        writeln!(out, "and {} more; `hextag results list --all` shows them", row_count - max_rows)?;
    }
    writeln!(out)
}
