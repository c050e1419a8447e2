//! The codes of the STEP reader. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A zipped STEP file could not be unpacked.
pub const UNREADABLE_ARCHIVE: Code = Code::new("step/unreadable-archive");

/// The file or archive has no STEP model in it.
pub const NO_MODEL: Code = Code::new("step/no-model");

/// An archive holds more than one STEP file.
pub const SEVERAL_MODELS: Code = Code::new("step/several-models");

/// The STEP file ends before its data does, so requirements may be missing.
pub const TRUNCATED: Code = Code::new("step/truncated");

/// The model is larger or more deeply nested than hextag can read.
pub const FILE_TOO_COMPLEX: Code = Code::new("step/limit-exceeded");

/// An assembly contains itself.
pub const CIRCULAR_ASSEMBLY: Code = Code::new("step/circular-assembly");

/// The STEP file has no machine-readable dimensions or tolerances.
pub const NO_SEMANTIC_PMI: Code = Code::new("step/no-semantic-pmi");

/// A record of the STEP file has a syntax error.
pub const BROKEN_RECORD: Code = Code::new("step/broken-record");

/// An annotation refers to a record that is not in the file.
pub const MISSING_RECORD: Code = Code::new("step/missing-record");

/// A record lacks a value that it needs, or has one of the wrong kind.
pub const INVALID_RECORD: Code = Code::new("step/invalid-record");

/// A feature, datum or unit is defined in terms of itself.
pub const CIRCULAR_REFERENCE: Code = Code::new("step/circular-reference");

/// A unit is unknown, contradicts itself, or is the wrong kind for its value.
pub const INVALID_UNIT: Code = Code::new("step/invalid-unit");

/// A datum or a datum reference is incomplete.
pub const INVALID_DATUM: Code = Code::new("step/invalid-datum");

/// A dimension has no value.
pub const NO_VALUE: Code = Code::new("step/no-value");

/// Something may be a requirement, but is in a form that hextag does not read.
pub const UNSUPPORTED: Code = Code::new("step/unsupported");

/// The file calls an entity by a short name that hextag does not know. Export it with long names.
pub const UNKNOWN_SHORT_NAME: Code = Code::new("step/unknown-short-name");

/// An annotation, or one end of a distance, is attached to no face or edge.
pub const UNATTACHED: Code = Code::new("step/unattached");

/// An annotation may not be attached to the features that the designer meant.
pub const DOUBTFUL_ATTACHMENT: Code = Code::new("step/doubtful-attachment");

/// A callout's count, such as 4X, differs from the number of features that it is attached to.
pub const COUNT_MISMATCH: Code = Code::new("step/count-mismatch");

/// Two instances may be pieces of one feature.
pub const SPLIT_FEATURE: Code = Code::new("step/split-feature");

/// A value or its limits are unlikely to be what the designer meant.
pub const IMPLAUSIBLE_VALUE: Code = Code::new("step/implausible-value");

/// A dimension has both limits and a plus/minus tolerance.
pub const CONFLICTING_TOLERANCES: Code = Code::new("step/conflicting-tolerances");

/// A value was rounded to the decimal places that its callout shows.
pub const ROUNDED_VALUE: Code = Code::new("step/rounded-value");

/// A value was not rounded as its callout shows it, since that would change it too much.
pub const UNROUNDED_VALUE: Code = Code::new("step/unrounded-value");

/// An unequally disposed profile was read as ISO's UZ, and not as ASME defines it.
pub const ASSUMED_UZ: Code = Code::new("step/assumed-uz");

/// An unequally disposed profile was read as ASME defines it, though the file cites no ASME standard.
pub const ASSUMED_ASME_UNEQUAL_PROFILE: Code = Code::new("step/assumed-outer-boundary");

/// A face, body or component is missing from the 3D view.
pub const SHAPE_NOT_DRAWN: Code = Code::new("step/shape-not-drawn");

/// A component is not shown in its position in the assembly.
pub const COMPONENT_NOT_PLACED: Code = Code::new("step/component-not-placed");

/// An annotation is partly or wholly missing from the 3D view.
pub const ANNOTATION_NOT_DRAWN: Code = Code::new("step/annotation-not-drawn");

/// A saved view is missing, or lacks its camera or its section.
pub const INCOMPLETE_VIEW: Code = Code::new("step/incomplete-view");
/// The text of a callout's picture has a value that none of its dimensions has, so a dimension was not exported.
pub const VALUE_ONLY_DRAWN: Code = Code::new("step/value-only-drawn");
