//! The codes of problems in XML text. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A file does not contain XML.
pub const NOT_XML: Code = Code::new("xml/not-xml");
/// An XML file has a syntax error.
pub const SYNTAX_ERROR: Code = Code::new("xml/syntax-error");
/// An XML file ends before its last element is closed.
pub const TRUNCATED: Code = Code::new("xml/truncated");
/// An XML file has a document type declaration (DTD), which hextag does not accept.
pub const DTD_REFUSED: Code = Code::new("xml/dtd-refused");
/// An XML file is too large, or its elements are nested too deeply.
pub const FILE_TOO_COMPLEX: Code = Code::new("xml/limit-exceeded");
/// A file has bytes that are not valid in its text encoding.
pub const INVALID_ENCODING: Code = Code::new("xml/invalid-encoding");
/// A file is not in the text encoding that it declares, so it was read as Windows-1252.
pub const ENCODING_GUESSED: Code = Code::new("xml/encoding-guessed");
