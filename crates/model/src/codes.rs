//! The codes that the readers of all formats share. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// An annotation is only drawn, and has no semantic content to read.
pub const GRAPHICS_ONLY: Code = Code::new("annotation/graphics-only");
/// The warning or unread annotation was stored by hextag 0.1, which recorded no code for it.
pub const CAUSE_NOT_RECORDED: Code = Code::new("annotation/cause-not-recorded");
/// A dimension has no tolerance of its own, and no general tolerance governs it, so it has no limits.
pub const NO_TOLERANCE: Code = Code::new("requirement/no-tolerance");
/// A dimension has a tolerance but no nominal value, so its limits are unknown.
pub const NO_NOMINAL: Code = Code::new("requirement/no-nominal");
/// ISO 286 gives no limits for a tolerance class at this size.
pub const UNDEFINED_FIT: Code = Code::new("requirement/undefined-fit");
/// A tolerance is negative, or a lower limit is above the upper limit.
pub const IMPOSSIBLE_TOLERANCE: Code = Code::new("requirement/impossible-tolerance");
/// The file has a dimension's two bounds in the wrong order, and they were exchanged.
pub const SWAPPED_BOUNDS: Code = Code::new("requirement/swapped-bounds");
/// The position of a feature is unknown, so a revision cannot show whether it has moved.
pub const UNKNOWN_GEOMETRY: Code = Code::new("annotation/unknown-geometry");
/// A property of the model, such as its finish, may state a requirement.
pub const REQUIREMENT_IN_PROPERTY: Code = Code::new("annotation/requirement-in-property");
/// A requirement is doubtful, because its tolerance is larger than the part.
pub const LARGER_THAN_PART: Code = Code::new("requirement/larger-than-part");
/// A requirement is doubtful, because its numbers are implausibly large for their unit.
pub const IMPLAUSIBLE_UNIT: Code = Code::new("requirement/implausible-unit");
/// A file declares no unit, so its values were read in SI units, such as meters.
pub const SI_UNIT_ASSUMED: Code = Code::new("qif/si-unit-assumed");
/// A requirement is doubtful, because the whole model is in meters and has very wide tolerances.
pub const UNDECLARED_UNITS: Code = Code::new("requirement/undeclared-units");
/// A requirement is doubtful, because its zone is in inches on a metric part, or the reverse, and is out of scale.
pub const MIXED_UNITS: Code = Code::new("requirement/mixed-units");
/// A requirement is doubtful, because its value is far from the geometry of the model.
pub const SIZE_MISMATCH: Code = Code::new("requirement/size-mismatch");
/// A requirement is doubtful, because its limits are far from its nominal, or a diameter may be negative.
pub const LIMITS_LOOK_LIKE_DEVIATIONS: Code = Code::new("requirement/limits-look-like-deviations");
/// A requirement is doubtful, because its limits are equal, or its zone is zero and has no bonus.
pub const ZERO_TOLERANCE: Code = Code::new("requirement/zero-tolerance");
/// A requirement is doubtful, because its source has changed since a person corrected it.
pub const OUTDATED_CORRECTION: Code = Code::new("requirement/outdated-correction");
/// A picked dimension is doubtful, because a revision has changed or removed its faces.
pub const GEOMETRY_CHANGED: Code = Code::new("requirement/geometry-changed");
/// Features that are equal to a requirement's have no such requirement, so its count may be too low.
pub const EQUAL_FEATURES: Code = Code::new("requirement/equal-features");
/// A callout needs review, because one of its characters was recognized by a shape that fits it poorly.
pub const REVIEW_UNCERTAIN_CHARACTER: Code = Code::new("review/uncertain-character");
/// A callout needs review, because text or a symbol beside it may belong to it.
pub const REVIEW_UNEXPLAINED_TEXT: Code = Code::new("review/unexplained-text");
/// A number needs review, because no dimension line or leader shows that it is a dimension.
pub const REVIEW_NO_DIMENSION_LINE: Code = Code::new("review/no-dimension-line");
/// A callout needs review, because its text can be grouped in more than one way.
pub const REVIEW_AMBIGUOUS_GROUPING: Code = Code::new("review/ambiguous-grouping");
/// A callout needs review, because its drawing states no unit, or one that does not fit.
pub const REVIEW_ASSUMED_UNIT: Code = Code::new("review/assumed-unit");
/// A callout needs review, because it was read from a picture.
pub const REVIEW_READ_FROM_PICTURE: Code = Code::new("review/read-from-picture");
/// A callout needs review, because a person typed or corrected it, and the drawing has been revised since.
pub const REVIEW_EDITED_ON_EARLIER_REVISION: Code = Code::new("review/edited-on-earlier-revision");
