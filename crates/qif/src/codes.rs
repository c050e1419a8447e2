//! The codes of problems in reading and writing QIF. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A file is not a QIF document.
pub const NOT_QIF: Code = Code::new("qif/not-qif");
/// A file is in a version of QIF other than 3.0, 2.1 or 2.0.
pub const UNSUPPORTED_VERSION: Code = Code::new("qif/unsupported-version");
/// A file was tagged by a newer version of hextag.
pub const NEWER_TAG_FORMAT: Code = Code::new("qif/newer-tag-format");
/// A file is over one of hextag's limits, such as the number of instances or the depth of links.
pub const FILE_TOO_COMPLEX: Code = Code::new("qif/limit-exceeded");
/// A file lacks the section that is needed, such as its plan, results, rules or equipment.
pub const MISSING_SECTION: Code = Code::new("qif/missing-section");

/// An element lacks a child or an attribute that it must have.
pub const MISSING_ELEMENT: Code = Code::new("qif/missing-element");
/// An element is not one that QIF allows in that place.
pub const UNEXPECTED_ELEMENT: Code = Code::new("qif/unexpected-element");
/// An element has a value that is malformed or out of range.
pub const INVALID_VALUE: Code = Code::new("qif/invalid-value");
/// An element refers to an id that is not in the file.
pub const UNRESOLVED_REFERENCE: Code = Code::new("qif/unresolved-reference");
/// An id is missing, or two objects have the same id.
pub const AMBIGUOUS_ID: Code = Code::new("qif/ambiguous-id");
/// A definition, nominal, item or measurement refers to one of a different characteristic type.
pub const TYPE_MISMATCH: Code = Code::new("qif/type-mismatch");
/// An assembly or a feature group contains itself.
pub const CIRCULAR_REFERENCE: Code = Code::new("qif/circular-reference");

/// A linked document is on another machine, which hextag never contacts.
pub const LINKED_FILE_REMOTE: Code = Code::new("qif/linked-file-remote");
/// A linked document could not be found or read.
pub const LINKED_FILE_UNREADABLE: Code = Code::new("qif/linked-file-unreadable");
/// A linked file does not have the QPId that its link names.
pub const LINKED_FILE_DIFFERENT: Code = Code::new("qif/linked-file-different");
/// A linked document has its own characteristics or results, which were not read.
pub const LINKED_CONTENT_SKIPPED: Code = Code::new("qif/linked-content-skipped");

/// A value is in a unit that the file does not define correctly.
pub const UNKNOWN_UNIT: Code = Code::new("qif/unknown-unit");
/// Values that belong together are in units that cannot be converted to each other.
pub const INCOMPATIBLE_UNITS: Code = Code::new("qif/incompatible-units");

/// A unit's name and conversion factor disagree, and the factor was used.
pub const UNIT_NAME_CONFLICT: Code = Code::new("qif/unit-name-conflict");

/// Two values that are marked as deviations were read as limits.
pub const READ_AS_LIMITS: Code = Code::new("qif/read-as-limits");
/// Some dimensions are marked as auxiliary, and may be sketch dimensions.
pub const AUXILIARY_DIMENSIONS: Code = Code::new("qif/auxiliary-dimensions");
/// Some characteristic definitions have no nominal, so they apply to nothing.
pub const UNUSED_DEFINITIONS: Code = Code::new("qif/unused-definitions");
/// The file does not say clearly how many instances a characteristic has, or which features they are on.
pub const UNCERTAIN_INSTANCES: Code = Code::new("qif/uncertain-instances");
/// A characteristic was also measured on features of another nominal size.
pub const DIFFERENT_FEATURE_SIZE: Code = Code::new("qif/different-feature-size");
/// The items of one characteristic have different criticalities or verification plans.
pub const ITEM_AUGMENTATIONS_DIFFER: Code = Code::new("qif/item-augmentations-differ");
/// A characteristic's UUID is malformed, and was ignored.
pub const INVALID_UUID: Code = Code::new("qif/invalid-uuid");
/// An MBC or hextag attribute cannot be read.
pub const DAMAGED_ATTRIBUTE: Code = Code::new("qif/damaged-attribute");
/// A characteristic was edited after it was tagged, so the details that hextag had added were ignored.
pub const OUTDATED_AMENDMENT: Code = Code::new("qif/outdated-amendment");

/// A curve, surface or mesh has values that do not define a valid shape.
pub const INVALID_GEOMETRY: Code = Code::new("qif/invalid-geometry");
/// The 3D view cannot show something, such as a point cloud or an exploded view.
pub const NOT_DISPLAYED: Code = Code::new("qif/not-displayed");

/// Some measurements do not say which part they are for.
pub const PART_NOT_IDENTIFIED: Code = Code::new("qif/part-not-identified");
/// A study lists values that belong to no measurement, and they were not read.
pub const STUDY_VALUES_SKIPPED: Code = Code::new("qif/study-values-skipped");
/// The results are for several parts, and one serial number must be chosen.
pub const SERIAL_NEEDED: Code = Code::new("qif/serial-needed");
/// The results have no part with the chosen serial number.
pub const UNKNOWN_SERIAL: Code = Code::new("qif/unknown-serial");
/// A results file was given twice, and was read once.
pub const RESULTS_FILE_REPEATED: Code = Code::new("qif/results-file-repeated");

/// A file links to more than one measurement plan.
pub const SEVERAL_PLANS: Code = Code::new("qif/several-plans");
/// The steps of a plan's group cannot be put in order, or are too few.
pub const INVALID_STEP_GROUP: Code = Code::new("qif/invalid-step-group");
/// An expression or a variable in a plan or a rule is not valid.
pub const INVALID_EXPRESSION: Code = Code::new("qif/invalid-expression");
/// A plan establishes a datum that has no feature item to measure.
pub const DATUM_WITHOUT_FEATURES: Code = Code::new("qif/datum-without-features");
/// A rule depends on a value or a feature type that hextag does not support.
pub const RULE_NEVER_APPLIES: Code = Code::new("qif/rule-never-applies");
/// A device or a rule does not have one of QIF's equipment classes.
pub const UNKNOWN_DEVICE_CLASS: Code = Code::new("qif/unknown-device-class");
/// A device's accuracy or working volume is in a form that hextag cannot use.
pub const DEVICE_DATA_IGNORED: Code = Code::new("qif/device-data-ignored");
/// A device's accuracy or working volume should be reviewed.
pub const DOUBTFUL_DEVICE_DATA: Code = Code::new("qif/doubtful-device-data");

/// A requirement cannot be written as QIF.
pub const UNWRITABLE_REQUIREMENT: Code = Code::new("qif/unwritable-requirement");
/// The tagged file's own elements could not be given a requirement, which is only in hextag's attributes.
pub const REQUIREMENT_NOT_RESTATED: Code = Code::new("qif/requirement-not-restated");
/// A tag belongs to an annotation that the model does not have.
pub const ANNOTATION_NOT_IN_MODEL: Code = Code::new("qif/annotation-not-in-model");
/// The model's digital signature is not valid for the tagged file.
pub const SIGNATURE_INVALIDATED: Code = Code::new("qif/signature-invalidated");
/// A tagged file that was made from QIF 2 has no assembly structure.
pub const ASSEMBLY_STRUCTURE_OMITTED: Code = Code::new("qif/assembly-structure-omitted");
/// The new measurement plan replaces one that the model had.
pub const PLAN_REPLACED: Code = Code::new("qif/plan-replaced");
/// A plan step has no characteristic item to refer to, and was written as a work instruction.
pub const STEP_WITHOUT_ITEM: Code = Code::new("qif/step-without-item");
