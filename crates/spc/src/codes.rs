//! The codes of diagnostics about studies and lot disposition. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A bias or linearity study has no reference values.
pub const NO_REFERENCE_VALUES: Code = Code::new("study/no-reference-values");
/// A bias study has more than one reference value.
pub const SEVERAL_REFERENCE_VALUES: Code = Code::new("study/several-reference-values");
/// Some rows of a study lack a value, a part, an appraiser or another cell that it needs.
pub const MISSING_VALUES: Code = Code::new("study/missing-values");
/// A chart of counts needs the number of units in each subgroup.
pub const NO_SUBGROUP_SIZE: Code = Code::new("study/no-subgroup-size");
/// A count of defects or defectives is negative, or is not a whole number.
pub const INVALID_COUNT: Code = Code::new("study/invalid-count");
/// A study's parts were not all measured the required number of times.
pub const UNBALANCED: Code = Code::new("study/unbalanced");
/// A gage study has the same trial of a part and an appraiser twice.
pub const DUPLICATE_TRIAL: Code = Code::new("study/duplicate-trial");
/// A study's statistics cannot be calculated, as when its values are too few or do not vary.
pub const NOT_CALCULABLE: Code = Code::new("study/not-calculable");
/// A criterion has a unit, but the unit of the values is not known.
pub const UNKNOWN_UNIT: Code = Code::new("study/unknown-unit");
/// A lot is on hold because an annotation of the model could not be read.
pub const LOT_HAS_UNREAD_ANNOTATION: Code = Code::new("lot/unread-annotation");
/// A lot is on hold because one of its parts is, such as for a failure that matches no instance.
pub const LOT_HAS_UNMATCHED_FAILURE: Code = Code::new("lot/unmatched-failure");
/// A lot is on hold because no characteristic requires verification.
pub const NOTHING_TO_VERIFY: Code = Code::new("lot/nothing-to-verify");
