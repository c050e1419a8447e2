//! The codes of matching measurements to a ledger. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// Nothing in the ledger has a measurement's UUID, tag or name.
pub const UNKNOWN_NAME: Code = Code::new("unmatched/unknown-name");
/// A name is mapped to a UUID that the ledger does not have.
pub const UNKNOWN_MAPPING_TARGET: Code = Code::new("unmatched/unknown-mapping-target");
/// The user has said that a measurement's name means no characteristic.
pub const IGNORED: Code = Code::new("unmatched/ignored");
/// A measurement names an instance that its characteristic does not have.
pub const NO_SUCH_INSTANCE: Code = Code::new("unmatched/no-such-instance");
/// A measurement names a retired characteristic or instance.
pub const RETIRED: Code = Code::new("unmatched/retired");
/// A measurement belongs to another part in the same file.
pub const OTHER_PART: Code = Code::new("unmatched/other-part");
/// A measurement's kind or limits do not fit the requirement that it names.
pub const REQUIREMENT_DIFFERS: Code = Code::new("unmatched/requirement-differs");
/// A measurement does not say which of several instances it is.
pub const AMBIGUOUS_INSTANCE: Code = Code::new("unmatched/ambiguous-instance");
/// The measured feature is not one of the characteristic's.
pub const UNKNOWN_FEATURE: Code = Code::new("unmatched/unknown-feature");
/// The measured feature has one instance's name and another's location.
pub const FEATURE_NAME_AND_LOCATION_DIFFER: Code =
    Code::new("unmatched/feature-name-and-location-differ");
/// A measurement has one instance's tag, but was made on another's feature.
pub const WRONG_FEATURE: Code = Code::new("unmatched/wrong-feature");
/// The file measures a characteristic on its own feature, and on another one too.
pub const EXTRA_FEATURE: Code = Code::new("unmatched/extra-feature");
/// An older results store gives a reason that has no code.
pub const UNRECOGNIZED_REASON: Code = Code::new("unmatched/unrecognized-reason");

/// A results file states another part number than the ledger.
pub const OTHER_PART_NUMBER: Code = Code::new("results-file/other-part-number");
/// A results file states a revision that the ledger has never had.
pub const UNKNOWN_REVISION: Code = Code::new("results-file/unknown-revision");
/// An older results store has a warning about a file that has no code.
pub const UNRECOGNIZED_WARNING: Code = Code::new("results-file/unrecognized-warning");
/// A results file states other limits than the ledger, and the ledger's are used.
pub const LIMITS_DIFFER: Code = Code::new("results-file/limits-differ");
