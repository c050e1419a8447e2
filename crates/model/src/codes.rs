//! The codes that the readers of all formats share. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// An annotation is only drawn, and has no semantic content to read.
pub const GRAPHICS_ONLY: Code = Code::new("annotation/graphics-only");
/// The warning or unread annotation was stored by hextag 0.1, which recorded no code for it.
pub const CAUSE_NOT_RECORDED: Code = Code::new("annotation/cause-not-recorded");
/// A dimension has no tolerance of its own, so it has no limits.
pub const NO_TOLERANCE: Code = Code::new("requirement/no-tolerance");
/// A dimension has a tolerance but no nominal value, so its limits are unknown.
pub const NO_NOMINAL: Code = Code::new("requirement/no-nominal");
/// ISO 286 gives no limits for a tolerance class at this size.
pub const UNDEFINED_FIT: Code = Code::new("requirement/undefined-fit");
/// A tolerance is negative, or a lower limit is above the upper limit.
pub const IMPOSSIBLE_TOLERANCE: Code = Code::new("requirement/impossible-tolerance");
