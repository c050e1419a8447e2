//! The codes of diagnostics about making and following plans. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// The chosen device is not known to be in calibration on the plan's date.
pub const CALIBRATION_UNKNOWN: Code = Code::new("plan-step/calibration-unknown");
/// The chosen device's range was not checked, because it or the size to measure is not known.
pub const RANGE_NOT_CHECKED: Code = Code::new("plan-step/range-not-checked");
/// The chosen device's accuracy could not be compared with the tolerance.
pub const ACCURACY_NOT_CHECKED: Code = Code::new("plan-step/accuracy-not-checked");
/// The chosen device may not be able to measure the requirement.
pub const DEVICE_MAY_NOT_SUIT: Code = Code::new("plan-step/device-may-not-suit");
/// A verification plan names a device that is not in the equipment list.
pub const DEVICE_NOT_LISTED: Code = Code::new("plan-step/device-not-listed");
/// A second verification method applies to a characteristic, but has no step in the plan.
pub const METHOD_WITHOUT_STEP: Code = Code::new("plan-step/method-without-step");
/// A characteristic's verification method is still to be determined.
pub const METHOD_UNDETERMINED: Code = Code::new("plan-step/method-undetermined");
/// A requirement's limits or tolerance are not valid.
pub const INVALID_REQUIREMENT: Code = Code::new("plan-step/invalid-requirement");
/// An expression in a plan needs a value that the measurement does not have.
pub const MISSING_VALUE: Code = Code::new("plan-outline/missing-value");
/// A plan's loops did not end within the limit on steps.
pub const TOO_MANY_STEPS: Code = Code::new("plan-outline/too-many-steps");
