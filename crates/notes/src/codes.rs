//! The codes of this crate. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// Text such as `2 SURFACES` belongs to a callout, but the file does not show which, so it is listed by itself.
pub const UNCLEAR_CALLOUT: Code = Code::new("note/unclear-callout");
/// Text beside a callout gives a count, and the file has fewer features for that callout.
pub const COUNT_MISMATCH: Code = Code::new("note/count-mismatch");
/// A note says where a general tolerance applies, but its frame was not found.
pub const FRAME_NOT_FOUND: Code = Code::new("note/frame-not-found");
/// A note is only a value with no tolerance. It may be a basic dimension, or the number of a flag note.
pub const BARE_VALUE: Code = Code::new("note/bare-value");
/// A label marks a place on the part, but no requirement mentions it, so a callout may have lost some of its text.
pub const UNUSED_LABEL: Code = Code::new("note/unused-label");
/// The picture of a callout has text that the file does not state as data.
pub const TEXT_ONLY_DRAWN: Code = Code::new("note/text-only-drawn");
/// The text that is drawn for a callout has another value or material condition than the file's data.
pub const DRAWN_VALUE_DIFFERS: Code = Code::new("note/drawn-value-differs");
/// The file draws text that belongs to none of its characteristics, datums or notes.
pub const UNLINKED_TEXT: Code = Code::new("note/unlinked-text");
/// No drawn callout has its count, so the translator may have dropped all text beside callouts.
pub const TEXT_DROPPED: Code = Code::new("note/text-dropped");
/// A tolerance applies in the free state, but the file has no note that restrains the part, so its notes may be missing.
pub const NOTES_MISSING: Code = Code::new("note/notes-missing");
/// A lower segment of a composite position has no material condition, although the upper segment has one.
pub const SEGMENT_LACKS_MODIFIER: Code = Code::new("note/segment-lacks-modifier");
/// A tolerance applies all around an outline, but the file attaches it to fewer faces than an outline usually has.
pub const OPEN_OUTLINE: Code = Code::new("note/open-outline");
/// Some of the numbered notes that were added ask for nothing, so they have a general tag.
pub const GENERAL_TAG_GIVEN: Code = Code::new("note/general-tag-given");
