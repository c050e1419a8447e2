//! The codes of this crate's diagnostics. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// The ledger has invalid content, or the same number, UUID or instance twice.
pub const DAMAGED: Code = Code::new("ledger/damaged");
/// The ledger has the markers of an unresolved merge conflict.
pub const MERGE_CONFLICT: Code = Code::new("ledger/merge-conflict");
/// Two ledgers cannot be merged, because their edits contradict each other.
pub const CONFLICTING_EDITS: Code = Code::new("ledger/conflicting-edits");
/// A ledger to merge does not descend from the base that was given.
pub const NO_COMMON_BASE: Code = Code::new("ledger/no-common-base");
/// The file is JSON, but it is not a ledger.
pub const OTHER_JSON: Code = Code::new("ledger/other-json");
/// The ledger was saved by a newer release of hextag.
pub const NEWER_FORMAT: Code = Code::new("ledger/newer-format");
/// A change to a released part, a dismissal or a confirmation needs a reason.
pub const REASON_REQUIRED: Code = Code::new("ledger/reason-required");
/// The name of the revision to release is blank.
pub const BLANK_REVISION: Code = Code::new("ledger/blank-revision");
/// A release is not possible until each unread annotation is added or dismissed.
pub const UNRESOLVED_UNREAD: Code = Code::new("ledger/unresolved-unread");
/// The characteristic is retired, so it cannot be changed.
pub const RETIRED: Code = Code::new("ledger/retired");
/// The characteristic or instance to restore is not retired.
pub const NOT_RETIRED: Code = Code::new("ledger/not-retired");
/// The characteristic has no active instance with that extension.
pub const NO_SUCH_INSTANCE: Code = Code::new("ledger/no-such-instance");
/// The annotation that was named is not one that the operation applies to.
pub const NO_SUCH_ANNOTATION: Code = Code::new("ledger/no-such-annotation");
/// The model defines this instance or its features, so only a new revision can change them.
pub const DEFINED_BY_MODEL: Code = Code::new("ledger/defined-by-model");
/// The only remaining instance of a characteristic cannot be retired on its own.
pub const LAST_INSTANCE: Code = Code::new("ledger/last-instance");
/// The tag number is in use, or was used before.
pub const NUMBER_USED: Code = Code::new("ledger/number-used");
/// The UUID is in use, or was used before.
pub const UUID_USED: Code = Code::new("ledger/uuid-used");
/// Every tag number has been used.
pub const NO_FREE_NUMBER: Code = Code::new("ledger/no-free-number");
/// The prefix PC was given to a general tag, or GT to a product characteristic.
pub const WRONG_PREFIX: Code = Code::new("ledger/wrong-prefix");
/// A requirement to add has an impossible count, repeated note numbers or the wrong number of faces.
pub const INVALID_ADDITION: Code = Code::new("ledger/invalid-addition");
/// The position for an annotation or a tag is out of range.
pub const INVALID_POSITION: Code = Code::new("ledger/invalid-position");
/// The characteristic to tie to a size is not a geometric tolerance at MMC or LMC.
pub const NO_BONUS: Code = Code::new("ledger/no-bonus");
/// What a user or a file names as the size for a bonus is no size with limits, or is on another feature.
pub const UNUSABLE_SIZE: Code = Code::new("ledger/unusable-size");
/// A tolerance and its size have different numbers of instances, so they cannot be paired.
pub const SIZE_COUNT_DIFFERS: Code = Code::new("ledger/size-count-differs");
/// A tie does not say whether its feature is internal or external, or the model contradicts it.
pub const WRONG_MATERIAL_SIDE: Code = Code::new("ledger/wrong-material-side");
/// A tolerance was tied to a size other than the one that the model has on its feature.
pub const OTHER_SIZE_IN_MODEL: Code = Code::new("ledger/other-size-in-model");
/// The tolerance to untie has no tie that a person made.
pub const NOT_TIED: Code = Code::new("ledger/not-tied");
/// A decision on a revision names a tag or an annotation that does not exist, or names one twice.
pub const INVALID_DECISION: Code = Code::new("ledger/invalid-decision");
/// A balloon list has other values for a requirement than an earlier list had.
pub const ROW_CHANGED: Code = Code::new("ledger/row-changed");
/// A balloon list gives a number to a different requirement than the ledger does.
pub const ROW_CONFLICT: Code = Code::new("ledger/row-conflict");
/// An edit cannot be undone, because the ledger was changed elsewhere since.
pub const HISTORY_CHANGED: Code = Code::new("ledger/history-changed");
/// There is no edit to undo.
pub const NOTHING_TO_UNDO: Code = Code::new("ledger/nothing-to-undo");
/// A release cannot be undone.
pub const UNDO_RELEASE: Code = Code::new("ledger/undo-release");
/// The model uses the number or UUID of a retired characteristic.
pub const RETIRED_TAG_REUSED: Code = Code::new("ledger/retired-tag-reused");
/// The model has one balloon number on unrelated requirements.
pub const DUPLICATE_BALLOON: Code = Code::new("ledger/duplicate-balloon");
/// The model has one UUID on several characteristics.
pub const DUPLICATE_UUID: Code = Code::new("ledger/duplicate-uuid");
/// Several requirements have one tag and one UUID, and one may be a copy.
pub const COPIED_TAG: Code = Code::new("ledger/copied-tag");
/// A feature has no UUID, so its instance has a sequence number.
pub const FEATURE_WITHOUT_UUID: Code = Code::new("ledger/feature-without-uuid");
/// A revision changed whether a requirement must be verified, and its tag is still of the old class.
pub const CLASS_CHANGED: Code = Code::new("ledger/class-changed");
/// A new revision of the model has other augmentations than the ledger.
pub const AUGMENTATIONS_DIFFER: Code = Code::new("ledger/augmentations-differ");
/// A face that a requirement was attached to is not in the new revision.
pub const ATTACHED_FACE_NOT_FOUND: Code = Code::new("ledger/attached-face-not-found");
/// A part was revised without its assembly, so its tags are not shown on the assembly.
pub const PART_REVISED_SEPARATELY: Code = Code::new("ledger/part-revised-separately");
/// A correction has limits that no part can meet, or a count that its instances cannot have.
pub const INVALID_CORRECTION: Code = Code::new("ledger/invalid-correction");
/// There is no correction to revert.
pub const NOT_CORRECTED: Code = Code::new("ledger/not-corrected");
/// A single instance of a corrected characteristic cannot be retired or restored.
pub const CORRECTED: Code = Code::new("ledger/corrected");
/// A correction lowered a count, so some instances are no longer inspected.
pub const INSTANCES_REMOVED: Code = Code::new("ledger/instances-removed");
/// A new revision puts a correction of the part's number, name or revision in question.
pub const PART_CORRECTION_IN_QUESTION: Code = Code::new("ledger/part-correction-in-question");
/// A text of general tolerances is not wholly understood, so none of it is applied.
pub const GENERAL_TOLERANCES_NOT_UNDERSTOOD: Code =
    Code::new("ledger/general-tolerances-not-understood");
/// General tolerances are applied, but their text has a blank entry, a missing sign or something that no row checks.
pub const GENERAL_TOLERANCES_INCOMPLETE: Code = Code::new("ledger/general-tolerances-incomplete");
/// General tolerances name no unit, and the part has no single unit of length.
pub const GENERAL_TOLERANCES_WITHOUT_UNIT: Code =
    Code::new("ledger/general-tolerances-without-unit");
/// The source's general tolerances have changed, but those that a person set are still in effect.
pub const GENERAL_TOLERANCES_OVERRIDDEN: Code = Code::new("ledger/general-tolerances-overridden");
/// A balloon list states other general tolerances than an earlier list did.
pub const GENERAL_TOLERANCES_CHANGED: Code = Code::new("ledger/general-tolerances-changed");
/// Several general tolerances could govern a dimension.
pub const UNCERTAIN_GENERAL_TOLERANCE: Code = Code::new("ledger/uncertain-general-tolerance");
/// A dimension's general tolerance depends on zeros that a spreadsheet may have dropped.
pub const ZEROS_MAY_BE_MISSING: Code = Code::new("ledger/zeros-may-be-missing");
/// A drawing cannot be released while a callout needs review.
pub const UNREVIEWED_CALLOUTS: Code = Code::new("ledger/unreviewed-callouts");
