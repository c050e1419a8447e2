//! The trace matrix as terminal text.

use std::io::{self, Write};

use super::table::Table;
use crate::phrases::count;
use crate::trace::Trace;

impl Trace<'_> {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let rows: Vec<_> = self.rows().map(|[id, tags, text, ..]| [id, tags, text]).collect();
        if !rows.is_empty() {
            Table { headings: ["Requirement", "Covered by", "Text"], rows }.write(out)?;
            writeln!(out)?;
        }
        writeln!(
            out,
            "{}, {} not covered",
            count(self.requirements.len(), "requirement"),
            self.uncovered()
        )
    }
}
