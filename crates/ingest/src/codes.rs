//! The codes of diagnostics that several readers share. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A file, or what it holds, is over one of hextag's size limits.
pub const TOO_LARGE: Code = Code::new("input/too-large");
/// A file that should be text holds binary data.
pub const NOT_TEXT: Code = Code::new("input/not-text");
/// A text file has bytes that are not valid in its character encoding.
pub const DAMAGED_TEXT: Code = Code::new("input/damaged-text");
/// A workbook or a zipped file cannot be unpacked.
pub const DAMAGED_ARCHIVE: Code = Code::new("input/damaged-archive");
