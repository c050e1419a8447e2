//! The codes of the library's own diagnostics. `docs/diagnostics.md` is generated from this file.
#![cfg_attr(not(all(feature = "check", feature = "view")), allow(dead_code))]

use hextag_diagnostic::Code;

/// A file could not be read.
pub const FILE_UNREADABLE: Code = Code::new("file/unreadable");
/// A file or a folder could not be written.
pub const FILE_UNWRITABLE: Code = Code::new("file/unwritable");
/// A folder could not be opened or listed.
pub const FOLDER_UNREADABLE: Code = Code::new("file/folder-unreadable");
/// A ledger could not be locked against other writers.
pub const LOCK_FAILED: Code = Code::new("file/lock-failed");
/// A file is empty.
pub const FILE_EMPTY: Code = Code::new("file/empty");
/// A text file is not in an encoding that hextag reads.
pub const FILE_ENCODING: Code = Code::new("file/encoding");
/// A file begins with git's conflict markers.
pub const MERGE_CONFLICT: Code = Code::new("file/merge-conflict");
/// A file is in a format that hextag does not read, such as a CAD system's own.
pub const UNSUPPORTED_FORMAT: Code = Code::new("file/unsupported-format");
/// A TOML file is malformed, or has an unknown field.
pub const INVALID_TOML: Code = Code::new("file/invalid-toml");
/// A model was given where a ledger is needed.
pub const LEDGER_NEEDED: Code = Code::new("file/ledger-needed");
/// A ledger was given where a model is needed.
pub const MODEL_NEEDED: Code = Code::new("file/model-needed");
/// An output's extension is not one of the formats that can be written.
pub const UNKNOWN_OUTPUT_FORMAT: Code = Code::new("file/unknown-output-format");
/// An output would replace an input, a ledger, a results file that was added, or a sheet that may be filled in.
pub const WOULD_OVERWRITE: Code = Code::new("file/would-overwrite");

/// An argument or an option has a value that is not allowed.
pub const INVALID_VALUE: Code = Code::new("request/invalid-value");
/// Two options contradict each other, or one does not apply.
pub const CONFLICTING_OPTIONS: Code = Code::new("request/conflicting-options");
/// An option had no effect.
pub const OPTION_IGNORED: Code = Code::new("request/option-ignored");
/// A tag, a UUID or a designator is misspelled.
pub const DESIGNATOR_SYNTAX: Code = Code::new("request/designator-syntax");
/// The tag of a whole characteristic is needed.
pub const TAG_NEEDED: Code = Code::new("request/tag-needed");
/// One serial number must be chosen.
pub const SERIAL_NEEDED: Code = Code::new("request/serial-needed");
/// An exclusion, an overrule or a typed value that replaces a failure has no reason.
pub const REASON_NEEDED: Code = Code::new("request/reason-needed");
/// A guard band has no uncertainty, for any measurement or for some tags.
pub const UNCERTAINTY_NEEDED: Code = Code::new("decision-rule/uncertainty-needed");
/// A guard band leaves no room inside a tolerance.
pub const GUARD_BAND_TOO_WIDE: Code = Code::new("decision-rule/guard-band-too-wide");
/// A device gives no guard band, because it has no accuracy or is not in calibration.
pub const DEVICE_LEFT_OUT: Code = Code::new("decision-rule/device-left-out");
/// A new decision rule does not change the results that are stored already.
pub const RULE_FOR_LATER_RESULTS: Code = Code::new("decision-rule/for-later-results");
/// A requirement was confirmed, although it is not doubtful.
pub const NOT_DOUBTFUL: Code = Code::new("request/not-doubtful");
/// The text of a correction is not a dimension or a frame, and would replace one.
pub const CORRECTION_NOT_UNDERSTOOD: Code = Code::new("correction/not-understood");
/// A correction does not have one requirement for each of those that it is to replace.
pub const CORRECTION_FACETS_DIFFER: Code = Code::new("correction/facets-differ");
/// A correction says what was in effect already.
pub const CORRECTION_CHANGES_NOTHING: Code = Code::new("correction/no-change");
/// A correction makes a requirement one of another kind.
pub const CORRECTION_CHANGES_KIND: Code = Code::new("correction/kind-changed");
/// A corrected revision name is that of an earlier revision.
pub const REVISION_NAME_TAKEN: Code = Code::new("correction/revision-name-taken");
/// The tagged QIF or the ballooned PDF beside the ledger was written before a change.
pub const TAGGED_FILE_OUTDATED: Code = Code::new("correction/tagged-file-outdated");
/// There is no such ledger.
pub const UNKNOWN_LEDGER: Code = Code::new("request/unknown-ledger");
/// There is no such tag.
pub const UNKNOWN_TAG: Code = Code::new("request/unknown-tag");
/// There is no such part in the assembly or the study.
pub const UNKNOWN_PART: Code = Code::new("request/unknown-part");
/// The model has no face with this id.
pub const UNKNOWN_FACE: Code = Code::new("request/unknown-face");
/// An edit has left a tolerance tied to a size that is retired, or no longer suits it.
pub const TIE_BROKEN: Code = Code::new("ledger/tie-broken");
/// A proposed dimension is in the ledger already.
pub const PROPOSAL_EXISTS: Code = Code::new("request/proposal-exists");
/// The picked faces have no dimension that could be proposed.
pub const NO_PROPOSAL: Code = Code::new("request/no-proposal");
/// There is no such import in the results store.
pub const UNKNOWN_IMPORT: Code = Code::new("request/unknown-import");
/// There is no such exclusion in the results store.
pub const UNKNOWN_EXCLUSION: Code = Code::new("request/unknown-exclusion");
/// There is no such overrule in the results store.
pub const UNKNOWN_OVERRULE: Code = Code::new("request/unknown-overrule");

/// A model has no requirement that could be read.
pub const NO_CHARACTERISTICS: Code = Code::new("model/no-characteristics");
/// A report or a plan may lack requirements, because annotations could not be read.
pub const UNREAD_ANNOTATIONS: Code = Code::new("model/unread-annotations");
/// A model is not the one that the ledger was made from.
pub const DIFFERENT_MODEL: Code = Code::new("model/different-model");
/// A ledger's model is on another machine, which hextag never contacts.
pub const REMOTE_MODEL: Code = Code::new("model/remote");
/// A plan or a page was made without the ledger's model.
pub const MODEL_UNAVAILABLE: Code = Code::new("model/unavailable");
/// A new revision has so little in common with the old that it may be another part.
pub const OTHER_PART: Code = Code::new("model/other-part");
/// A model has no shape to mesh.
pub const NO_SHAPE: Code = Code::new("model/no-shape");
/// A face could not be meshed, or its mesh may be wrong.
pub const FACE_NOT_MESHED: Code = Code::new("model/face-not-meshed");
/// The mesh of a solid has a gap, or has faces that point opposite ways, so it encloses no volume.
pub const MESH_NOT_CLOSED: Code = Code::new("model/mesh-not-closed");
/// This build has no 3D page, because it was made without Node.js.
pub const NO_PAGE_SCRIPT: Code = Code::new("model/no-page-script");

/// Nothing was read on a sheet or in a box, as on a scan.
pub const NOTHING_READ: Code = Code::new("sheet/nothing-read");
/// A drawing is needed, or a ledger that was made from one.
pub const DRAWING_NEEDED: Code = Code::new("sheet/drawing-needed");
/// The drawing has no sheet with this number.
pub const UNKNOWN_SHEET: Code = Code::new("sheet/unknown-sheet");
/// A box or a balloon is not on its sheet.
pub const OUTSIDE_SHEET: Code = Code::new("sheet/outside-sheet");
/// The drawing has no glyph with this shape.
pub const UNKNOWN_SHAPE: Code = Code::new("sheet/unknown-shape");
/// The box of a new callout has another callout in it, so a requirement may be listed twice.
pub const CALLOUT_IN_BOX: Code = Code::new("sheet/callout-in-box");
/// Balloons cannot be numbered afresh, because parts have been measured by them.
pub const BALLOONS_IN_USE: Code = Code::new("sheet/balloons-in-use");
/// A characteristic has no balloon on the ballooned drawing.
pub const NOT_BALLOONED: Code = Code::new("sheet/not-ballooned");
/// A drawing was tagged or revised, but its ballooned PDF could not be made.
pub const BALLOONED_PDF_NOT_WRITTEN: Code = Code::new("sheet/ballooned-pdf-not-written");
/// A model that is shown beside a drawing has requirements, which are not read.
pub const ATTACHED_MODEL_HAS_PMI: Code = Code::new("sheet/attached-model-has-pmi");

/// Another process changed or created the ledger first.
pub const LEDGER_CHANGED: Code = Code::new("edit/ledger-changed");
/// A product requirement has neither a link nor a UUID.
pub const UNTRACEABLE_REQUIREMENT: Code = Code::new("edit/untraceable-requirement");
/// A characteristic was retired although the model still has it.
pub const RETIRED_BUT_IN_MODEL: Code = Code::new("edit/retired-but-in-model");
/// A dimension was added with another value than its faces have in the model.
pub const DIFFERS_FROM_MODEL: Code = Code::new("edit/differs-from-model");
/// A release gave the part another revision than it had.
pub const REVISION_RENAMED: Code = Code::new("edit/revision-renamed");

/// A balloon list or a scan names no unit, so millimeters were assumed.
pub const UNIT_ASSUMED: Code = Code::new("import/unit-assumed");
/// A balloon list's title names another part or revision than the ledger.
pub const LIST_FOR_OTHER_PART: Code = Code::new("import/other-part");
/// A balloon list lacks balloons that an earlier one had.
pub const BALLOONS_MISSING: Code = Code::new("import/balloons-missing");
/// A row of an edited table cannot be applied to the ledger.
pub const EDIT_REFUSED: Code = Code::new("import/edit-refused");
/// Limits in an edited table differ from the ledger's, and were not imported.
pub const EDITED_LIMITS_IGNORED: Code = Code::new("import/edited-limits-ignored");

/// A folder has no model or ledger to check.
pub const NO_FILES: Code = Code::new("check/no-files");
/// There is no schema for a file's version of QIF.
pub const NO_SCHEMA: Code = Code::new("check/no-schema");
/// The selection of rules is empty, or has an unknown code.
pub const INVALID_RULE_SELECTION: Code = Code::new("check/invalid-rule-selection");

/// The results store is damaged, or is some other file.
pub const STORE_DAMAGED: Code = Code::new("results/store-damaged");
/// The results store was written by a newer hextag.
pub const STORE_TOO_NEW: Code = Code::new("results/store-too-new");
/// The database reported an error.
pub const STORE_FAILED: Code = Code::new("results/store-failed");
/// The results store has the UUIDs of another ledger, as when the ledger was made again.
pub const STORE_OF_OTHER_LEDGER: Code = Code::new("results/store-of-other-ledger");
/// A ledger was renamed, and its results store was not.
pub const STORE_LEFT_BEHIND: Code = Code::new("results/store-left-behind");
/// The ledger lacks edits or characteristics that it had when results were stored.
pub const LEDGER_PUT_BACK: Code = Code::new("results/ledger-put-back");
/// Someone else changed the results just before an undo or a redo.
pub const RESULTS_CHANGED: Code = Code::new("results/changed-meanwhile");
/// Both the part number and the content of a results file are another part's.
pub const RESULTS_OF_OTHER_PART: Code = Code::new("results/other-part");
/// A value replaces a failure, and no reason was given.
pub const FAILURE_REPLACED: Code = Code::new("results/failure-replaced");
/// An overrule would change nothing.
pub const NOTHING_TO_OVERRULE: Code = Code::new("results/nothing-to-overrule");
/// A file that was removed cannot be restored, and must be added again.
pub const NOT_RESTORABLE: Code = Code::new("results/not-restorable");
/// A results file has no measurements.
pub const NO_MEASUREMENTS: Code = Code::new("results/no-measurements");
/// The store has no results for the selection.
pub const NO_RESULTS: Code = Code::new("results/none-selected");
/// A results file states no serial number.
pub const NO_SERIAL: Code = Code::new("results/no-serial");
/// A serial number contradicts the file, or is used twice.
pub const SERIAL_CONFLICT: Code = Code::new("results/serial-conflict");
/// Some measurements match no tag, and are kept.
pub const UNMATCHED_KEPT: Code = Code::new("results/unmatched");
/// No stored measurement has a name that was mapped.
pub const UNUSED_MAPPING: Code = Code::new("results/unused-mapping");
/// Removing a file also removed measurements that another file has.
pub const SHARED_MEASUREMENTS_REMOVED: Code = Code::new("results/shared-measurements-removed");
/// Some characteristics have no sampling plan to judge a lot by.
pub const NO_SAMPLING_PLAN: Code = Code::new("results/no-sampling-plan");

/// Typed results have no serial number, or no value.
pub const INCOMPLETE_TYPED_RESULTS: Code = Code::new("results/incomplete-entry");
/// Some typed results have a decimal point, and others a decimal comma.
pub const MIXED_DECIMAL_MARKS: Code = Code::new("results/entry-mixes-decimal-marks");
/// A typed result is not a number, a range or a verdict.
pub const UNREADABLE_TYPED_RESULT: Code = Code::new("results/unreadable-entry");

/// A part in the report has failed.
pub const PART_FAILED: Code = Code::new("report/part-failed");
/// A part in the report is incomplete.
pub const PART_INCOMPLETE: Code = Code::new("report/part-incomplete");
/// A results file may be for another part or revision.
pub const DOUBTFUL_RESULTS_FILE: Code = Code::new("report/doubtful-results-file");
/// An edit of the limits has changed the verdict of a stored part.
pub const VERDICT_CHANGED: Code = Code::new("results/verdict-changed");
/// An edit of the limits has changed the verdict of no stored part.
pub const VERDICTS_UNCHANGED: Code = Code::new("results/verdicts-unchanged");
/// Parts of an earlier revision were judged against a requirement that has since been corrected.
pub const EARLIER_REVISION_MISREAD: Code = Code::new("results/earlier-revision-misread");
/// The ledger has no revision of that name.
pub const UNKNOWN_REVISION: Code = Code::new("results/unknown-revision");
/// The parts of a report, a lot or a QIF file were made to different revisions.
pub const SEVERAL_REVISIONS: Code = Code::new("results/several-revisions");
/// A part was made to a revision of which an older format did not keep every requirement.
pub const REVISION_INCOMPLETE: Code = Code::new("report/revision-incomplete");
/// A partial inspection has no revision to build on, or nothing to list.
pub const NO_BASELINE: Code = Code::new("report/no-baseline");
/// The serial numbers of a component are not as many as the assembly has of it.
pub const COMPONENT_COUNT_DIFFERS: Code = Code::new("report/component-count-differs");

/// Two devices have the same name and serial number.
pub const DUPLICATE_DEVICE: Code = Code::new("plan/duplicate-device");
/// A device has no class that QIF knows, so it is never chosen.
pub const UNKNOWN_DEVICE_CLASS: Code = Code::new("plan/unknown-device-class");
/// An assembly's plan does not cover its components.
pub const COMPONENTS_NOT_PLANNED: Code = Code::new("plan/components-not-planned");
/// The plan does not settle how many parts to measure.
pub const UNDETERMINED_SAMPLE_SIZE: Code = Code::new("plan/open-sample-size");
