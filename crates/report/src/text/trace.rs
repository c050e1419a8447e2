//! The trace matrix as terminal text.

use std::io::{self, Write};

use hextag_diagnostic::count_with_noun;

use super::table::TextTable;
use crate::trace::TraceMatrix;

impl TraceMatrix<'_> {
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let rows: Vec<_> = self.cell_texts().map(|[id, tags, text, ..]| [id, tags, text]).collect();
        if !rows.is_empty() {
            TextTable { headings: ["Requirement", "Covered by", "Text"], rows }.write(out)?;
            writeln!(out)?;
        }
        writeln!(
            out,
            "{}, {} not covered",
            count_with_noun(self.requirements.len(), "requirement"),
            self.uncovered_count()
        )
    }
}
