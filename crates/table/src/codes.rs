//! The codes of diagnostics about tables. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A file that was read for measurements is another kind of file, or has none filled in.
pub const NO_RESULTS: Code = Code::new("table/no-results");
