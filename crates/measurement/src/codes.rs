//! The codes of the notes on verdicts. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A measurement could not be read from its file.
pub const UNREADABLE: Code = Code::new("verdict/unreadable");
/// The results file excludes a measurement.
pub const EXCLUDED_BY_FILE: Code = Code::new("verdict/excluded-by-file");
/// The unit of a measured value is not known.
pub const NO_UNIT: Code = Code::new("verdict/no-unit");
/// A value's unit cannot be converted to its requirement's.
pub const INCOMPATIBLE_UNIT: Code = Code::new("verdict/incompatible-unit");
/// The requirement has changed since the revision that was measured.
pub const REQUIREMENT_CHANGED: Code = Code::new("verdict/requirement-changed");
/// The requirement has no limits to meet, as with a basic dimension.
pub const NO_LIMITS: Code = Code::new("verdict/no-limits");
/// The requirement's limits are missing or contradict each other.
pub const INVALID_REQUIREMENT: Code = Code::new("verdict/invalid-requirement");
/// The results file reports an error of the measuring system.
pub const SYSTEM_ERROR: Code = Code::new("verdict/system-error");
/// A measurement has neither a number nor a pass or fail.
pub const NO_RESULT: Code = Code::new("verdict/no-result");
/// A requirement in words has a number in place of a pass or fail.
pub const NEEDS_PASS_OR_FAIL: Code = Code::new("verdict/needs-pass-or-fail");
/// A measurement lacks the minimum or maximum that a verdict needs.
pub const MISSING_EXTREME: Code = Code::new("verdict/missing-extreme");
/// The measured size of a tolerance zone is negative.
pub const NEGATIVE_ZONE: Code = Code::new("verdict/negative-zone");
/// A size is past a limit that reciprocity may relax.
pub const RECIPROCITY: Code = Code::new("verdict/reciprocity");
/// A value is outside its zone, but datum shift may bring it inside.
pub const DATUM_SHIFT: Code = Code::new("verdict/datum-shift");
/// The verdict depends on a bonus tolerance that is not known.
pub const BONUS_UNKNOWN: Code = Code::new("verdict/bonus-unknown");
/// A profile's zone tapers, so the verdict depends on the location.
pub const TAPERED_ZONE: Code = Code::new("verdict/tapered-zone");
/// A profile's value passes as a zone's width, but fails as a deviation.
pub const WIDTH_OR_DEVIATION: Code = Code::new("verdict/width-or-deviation");
/// A profile needs its smallest and largest signed deviations.
pub const NEEDS_DEVIATIONS: Code = Code::new("verdict/needs-deviations");
/// The verdict uses a bonus from the measured size of the feature.
pub const BONUS_FROM_SIZE: Code = Code::new("verdict/bonus-from-size");
/// The verdict uses the bonus that the results file states.
pub const BONUS_FROM_FILE: Code = Code::new("verdict/bonus-from-file");
/// A value fails even with the largest possible bonus.
pub const BEYOND_ANY_BONUS: Code = Code::new("verdict/beyond-any-bonus");
/// An entry only repeats the measurement before it.
pub const REPEATS_PREVIOUS: Code = Code::new("verdict/repeats-previous");

/// A measurement has one instance's UUID and another's tag.
pub const TAG_CONFLICT: Code = Code::new("verdict/tag-conflict");
/// A measurement has one instance's tag and another's feature name.
pub const FEATURE_CONFLICT: Code = Code::new("verdict/feature-conflict");
/// An older results store has a warning about a match that has no code.
pub const UNRECOGNIZED_CONFLICT: Code = Code::new("verdict/unrecognized-conflict");
