//! The whitespace of the ledger's JSON, chosen so that a diff reads well.

use std::io::{self, Write};

use serde_json::ser::Formatter;

/// Indents down to a characteristic's lists, and keeps each facet and instance on one line.
#[derive(Default)]
pub(super) struct DiffFriendlyFormatter {
    depth: usize,
    is_container_empty: bool,
}

const MAX_INDENTED_DEPTH: usize = 4;

impl DiffFriendlyFormatter {
    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.is_container_empty = true;
        out.write_all(bracket)
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if !std::mem::take(&mut self.is_container_empty) && self.depth < MAX_INDENTED_DEPTH {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }

    fn begin_entry(&mut self, out: &mut (impl Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.is_container_empty = false;
        match (self.depth <= MAX_INDENTED_DEPTH, is_first) {
            (true, true) => self.new_line(out),
            (true, false) => {
                out.write_all(b",")?;
                self.new_line(out)
            }
            (false, true) => Ok(()),
            (false, false) => out.write_all(b", "),
        }
    }

    fn new_line(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        out.write_all(&b"\n        "[..=2 * self.depth])
    }
}

impl Formatter for DiffFriendlyFormatter {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_entry(out, first)
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_entry(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
