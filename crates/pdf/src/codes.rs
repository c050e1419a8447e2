//! The codes of the PDF reader. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// The PDF file is protected by a password or a certificate.
pub const PASSWORD: Code = Code::new("pdf/password");

/// The PDF file is damaged.
pub const DAMAGED: Code = Code::new("pdf/damaged");

/// The end of the PDF file or the picture is missing.
pub const CUT_OFF: Code = Code::new("pdf/cut-off");

/// The PDF file or the picture is beyond one of the limits on size, pages and content.
pub const TOO_LARGE: Code = Code::new("pdf/too-large");

/// The PDF file is a portfolio, which holds other files and has only a cover page itself.
pub const PORTFOLIO: Code = Code::new("pdf/portfolio");

/// The drawing has no sheet with that number.
pub const NO_SUCH_SHEET: Code = Code::new("pdf/no-such-sheet");

/// The JPEG or PNG file is damaged, or is of a kind that cannot be shown.
pub const UNREADABLE_PICTURE: Code = Code::new("pdf/unreadable-picture");

/// Tesseract is installed, and failed to read a picture.
pub const TESSERACT_FAILED: Code = Code::new("pdf/tesseract-failed");
