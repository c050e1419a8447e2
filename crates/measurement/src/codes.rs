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
/// A result that cannot be negative is, such as the size of a tolerance zone or a roughness.
pub const NEGATIVE_ZONE: Code = Code::new("verdict/negative-zone");
/// A size is past a limit that reciprocity may relax.
pub const RECIPROCITY: Code = Code::new("verdict/reciprocity");
/// A value is outside its zone, but datum shift may bring it inside.
pub const DATUM_SHIFT: Code = Code::new("verdict/datum-shift");
/// The verdict depends on a bonus tolerance that is not known.
pub const BONUS_UNKNOWN: Code = Code::new("verdict/bonus-unknown");
/// Several general tolerances could govern the dimension, and the value meets only some of them.
pub const UNCERTAIN_GENERAL_TOLERANCE: Code = Code::new("verdict/uncertain-general-tolerance");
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

/// A value is within the ledger's limits, but its results file fails it.
pub const FAILED_BY_FILE: Code = Code::new("verdict/failed-by-file");
/// A value is within the ledger's limits, but its results file leaves it undecided.
pub const UNDECIDED_BY_FILE: Code = Code::new("verdict/undecided-by-file");
/// A value is within the ledger's limits, but outside those that its results file states.
pub const OUTSIDE_FILE_LIMITS: Code = Code::new("verdict/outside-file-limits");
/// The value alone gives no verdict, and its results file fails it.
pub const FAILURE_FROM_FILE: Code = Code::new("verdict/failure-from-file");
/// A profile's deviations are outside its zone, but the zone may be moved to fit them.
pub const ZONE_MAY_MOVE: Code = Code::new("verdict/zone-may-move");
/// A profile's width and its deviations give different verdicts.
pub const WIDTH_AND_DEVIATIONS_DISAGREE: Code = Code::new("verdict/width-and-deviations-disagree");
/// A value is within the limits of a requirement that is doubtful, and that nobody has confirmed.
pub const DOUBTFUL_REQUIREMENT: Code = Code::new("verdict/doubtful-requirement");
/// A value passes only because the decision rule rounds it.
pub const ROUNDED: Code = Code::new("verdict/rounded");
/// A value is nearer to a limit than its measurement uncertainty.
pub const IN_GUARD_BAND: Code = Code::new("verdict/in-guard-band");
/// The decision rule is a guard band, and has no uncertainty for a value.
pub const NO_UNCERTAINTY: Code = Code::new("verdict/no-uncertainty");
/// An angle is judged after a full turn was added or taken away.
pub const FULL_TURN: Code = Code::new("verdict/full-turn");
/// A person has set aside what spoke against a pass.
pub const OVERRULED: Code = Code::new("verdict/overruled");

/// A column with no sure role has cells that may be results, limits, units or verdicts.
pub const HOLD_UNKNOWN_COLUMN: Code = Code::new("hold/unknown-column");
/// A column was read as results because of its values, and a person has not confirmed that.
pub const HOLD_ASSUMED_COLUMN: Code = Code::new("hold/assumed-column");
/// A verdict was given for a requirement that is not the ledger's.
pub const HOLD_OTHER_REQUIREMENT: Code = Code::new("hold/other-requirement");
/// A remark beside a result is not understood, and may describe a defect.
pub const HOLD_UNREAD_REMARK: Code = Code::new("hold/unread-remark");
/// A cell outside the columns of results may be a result.
pub const HOLD_UNREAD_CELL: Code = Code::new("hold/unread-cell");
/// A sheet that is hidden, or has no table that hextag can read, may have results.
pub const HOLD_UNREAD_SHEET: Code = Code::new("hold/unread-sheet");
/// A cell in a column of verdicts is neither a pass nor a fail.
pub const HOLD_UNCLEAR_VERDICT: Code = Code::new("hold/unclear-verdict");
/// A text in a results file names a unit, and it is not clear which values are in it.
pub const HOLD_UNCLEAR_UNIT: Code = Code::new("hold/unclear-unit");
/// A deviation, a mean or another figure contradicts the measured value in its row.
pub const HOLD_INCONSISTENT_ROW: Code = Code::new("hold/inconsistent-row");
/// A results file says that something failed, and none of its values explains that.
pub const HOLD_STATED_FAILURE: Code = Code::new("hold/stated-failure");
/// A serial number has lost digits in a spreadsheet, or is written in two ways.
pub const HOLD_UNCLEAR_SERIAL: Code = Code::new("hold/unclear-serial");
/// A measurement that matches no tag has failed, by its file's verdict or by its limits.
pub const HOLD_UNMATCHED_FAILURE: Code = Code::new("hold/unmatched-failure");
/// A measurement matches no tag, and has neither limits nor a verdict.
pub const HOLD_UNMATCHED_VALUE: Code = Code::new("hold/unmatched-value");
/// Several lots have a serial number, and a failure under it names no lot.
pub const HOLD_FAILURE_WITHOUT_LOT: Code = Code::new("hold/failure-without-lot");
/// An annotation of the model or a row of the balloon list was not read.
pub const HOLD_UNREAD_REQUIREMENT: Code = Code::new("hold/unread-requirement");
/// The source of a corrected requirement has changed, and nobody has reviewed it since.
pub const HOLD_OUTDATED_CORRECTION: Code = Code::new("hold/outdated-correction");
/// The reading of a callout on the drawing is not sure, and nobody has confirmed or corrected it.
pub const HOLD_UNREVIEWED_CALLOUT: Code = Code::new("hold/unreviewed-callout");
/// A balloon list has changed a requirement under the same revision name, and a stored part may not meet it.
pub const HOLD_UPDATED_REQUIREMENT: Code = Code::new("hold/updated-requirement");
/// A value needs the bonus that its file states, which may come from a size that has since been corrected.
pub const HOLD_OUTDATED_BONUS: Code = Code::new("hold/outdated-bonus");
/// A number was reported for a note whose figures could not be read as limits.
pub const HOLD_UNREAD_LIMITS: Code = Code::new("hold/unread-limits");
/// A results file names another material or finish than the one that is specified.
pub const HOLD_OTHER_MATERIAL: Code = Code::new("hold/other-material");
