//! The tables of parts and of unmatched measurements, which `add` and `list` both print.

use std::io::{self, Write};

use hextag_project::front::{TextTable, counted, list_some};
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
        let headings =
            ["Serial", "Lot", "Verdict", "Passed", "Failed", "No verdict", "Not measured"];
        TextTable { headings, rows: parts.into_iter().take(max_rows).map(part_row).collect() }
            .write(out)?;
        write_table_end(summary.parts.len(), max_rows, out)?;
    }
    if !summary.unmatched.is_empty() {
        let rows = summary.unmatched.iter().take(max_rows).map(|group| {
            [
                group.name.clone(),
                group.count.to_string(),
                group.reason.clone(),
                group.first_place.clone(),
            ]
        });
        TextTable { headings: ["Not matched", "Count", "Why", "First in"], rows: rows.collect() }
            .write(out)?;
        write_table_end(summary.unmatched.len(), max_rows, out)?;
    }
    write!(
        out,
        "{}: {} passed, {} failed, {} incomplete",
        counted(summary.parts.len(), "part"),
        summary.count(PartVerdict::Pass),
        summary.count(PartVerdict::Fail),
        summary.count(PartVerdict::Incomplete),
    )?;
    if summary.disputed_count > 0 {
        write!(
            out,
            "; the files give another verdict for {}",
            counted(summary.disputed_count, "measurement")
        )?;
    }
    writeln!(out)
}

fn part_row(part: &PartSummary) -> [String; 7] {
    let verdict = if part.verdict == PartVerdict::Fail { "FAIL" } else { part.verdict.name() };
    let list_tags = |tags: &[String]| list_some(tags.iter(), MAX_LISTED_TAGS);
    [
        part.serial.clone(),
        part.lot.clone().unwrap_or_default(),
        verdict.to_owned(),
        part.passed_count.to_string(),
        list_tags(&part.failed),
        list_tags(&part.undecided),
        list_tags(&part.unmeasured),
    ]
}

/// Counts the rows that were left out, and adds a blank line.
pub fn write_table_end(row_count: usize, max_rows: usize, out: &mut impl Write) -> io::Result<()> {
    if row_count > max_rows {
        writeln!(out, "and {} more; `hextag results list --all` shows them", row_count - max_rows)?;
    }
    writeln!(out)
}
