//! The codes of this crate. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A text on a drawing looks like a dimension or a frame, but has no single sure reading.
pub const CALLOUT_NOT_UNDERSTOOD: Code = Code::new("drawing/callout-not-understood");
/// A number or a part of a callout on a drawing belongs to nothing that was read.
pub const UNEXPLAINED_TEXT: Code = Code::new("drawing/unexplained-text");
/// A text on a drawing has characters that could not be recognized.
pub const UNKNOWN_CHARACTERS: Code = Code::new("drawing/unknown-characters");
/// A table of values on a drawing, or a row of one, could not be read as requirements.
pub const TABLE_NOT_UNDERSTOOD: Code = Code::new("drawing/table-not-understood");
/// The general tolerances of a drawing are not understood, or some of their characters are guesses.
pub const TOLERANCES_NOT_UNDERSTOOD: Code = Code::new("drawing/tolerances-not-understood");
/// A dimension line has no text that could be read.
pub const DIMENSION_WITHOUT_TEXT: Code = Code::new("drawing/dimension-without-text");
/// A sheet is a scan or a picture, so its callouts must be added by hand.
pub const SHEET_IS_PICTURE: Code = Code::new("drawing/sheet-is-picture");
/// A sheet has views, but no callout was found on it.
pub const SHEET_WITHOUT_CALLOUTS: Code = Code::new("drawing/sheet-without-callouts");
/// A part of a sheet is damaged, or is in a form that cannot be read.
pub const CONTENT_NOT_READ: Code = Code::new("drawing/content-not-read");
/// A comment, a stamp or a redline has been added to a drawing, and may change a requirement.
pub const MARKUP: Code = Code::new("drawing/markup");
/// The sheets of one file have different part numbers, but are read as one part.
pub const SEVERAL_PARTS: Code = Code::new("drawing/several-parts");
/// A drawing does not show its unit, or its views are not to scale in the unit that it states.
pub const UNIT_ASSUMED: Code = Code::new("drawing/unit-assumed");
