//! The limits on what is read. `docs/drawing-files.md` states them.

use hextag_diagnostic::Diagnostic;

use crate::codes;
use crate::errors::Result;

pub(crate) struct Limit {
    pub max: u64,
    /// Completes "this file is too large to read: ".
    excess: &'static str,
    advice: &'static str,
}

const SPLIT: &str = "export only the sheets that are to be inspected";
const SIMPLIFY: &str = "export the drawing again with fewer sheets, or without its shaded views";
const EXPORT_AGAIN: &str = "export the drawing again from its CAD system";
const SCAN_AGAIN: &str = "scan or export the drawing again at 300 dots per inch or fewer";

pub(crate) const FILE_BYTES: Limit =
    Limit { max: 250_000_000, excess: "it has more than 250 MB", advice: SPLIT };

pub(crate) const PAGES: Limit =
    Limit { max: 1_000, excess: "it has more than 1,000 pages", advice: SPLIT };

pub(crate) const SHEET_POINTS: Limit = Limit {
    max: 283_465,
    excess: "a sheet is more than 100 m long",
    advice: "export the drawing again on a standard sheet",
};

pub(crate) const STREAM_BYTES: Limit = Limit {
    max: 150_000_000,
    excess: "a compressed part of it unpacks to more than 150 MB",
    advice: SIMPLIFY,
};

pub(crate) const UNPACKED_BYTES: Limit =
    Limit { max: 500_000_000, excess: "it unpacks to more than 500 MB", advice: SIMPLIFY };

pub(crate) const SHEET_PATHS: Limit =
    Limit { max: 1_000_000, excess: "a sheet has more than 1,000,000 paths", advice: SIMPLIFY };

pub(crate) const SHEET_TEXT_BYTES: Limit =
    Limit { max: 500_000, excess: "a sheet has more than 500,000 bytes of text", advice: SPLIT };

pub(crate) const SHEET_OPERATIONS: Limit = Limit {
    max: 6_000_000,
    excess: "a sheet has more than 6,000,000 drawing operations",
    advice: SIMPLIFY,
};

pub(crate) const FILE_OPERATIONS: Limit = Limit {
    max: 30_000_000,
    excess: "it has more than 30,000,000 drawing operations",
    advice: SIMPLIFY,
};

/// `hayro` drops what is more than 50 deep without a word.
pub(crate) const NESTED_OBJECTS: Limit =
    Limit { max: 40, excess: "its objects are nested more than 40 deep", advice: EXPORT_AGAIN };

pub(crate) const SAVED_STATES: Limit = Limit {
    max: 20_000,
    excess: "a sheet saves more than 20,000 graphics states at once",
    advice: EXPORT_AGAIN,
};

/// An A0 sheet at 300 dots per inch has 140 million.
pub(crate) const PICTURE_PIXELS: Limit = Limit {
    max: 150_000_000,
    excess: "a picture has more than 150 million pixels",
    advice: SCAN_AGAIN,
};

impl Limit {
    pub fn check(&self, amount: u64) -> Result<()> {
        if amount > self.max { Err(self.error()) } else { Ok(()) }
    }

    pub fn error(&self) -> Diagnostic {
        let message = format!("this file is too large to read: {}", self.excess);
        Diagnostic::error(codes::TOO_LARGE, message).with_advice(self.advice, [])
    }
}
