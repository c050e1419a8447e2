//! The codes of the PDF reader. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// The PDF file is protected by a password.
pub const PASSWORD: Code = Code::new("pdf/password");

/// The PDF file is damaged.
pub const DAMAGED: Code = Code::new("pdf/damaged");
