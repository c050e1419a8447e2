//! The codes of diagnostics about Q-DAS files. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A Q-DAS file describes characteristics, but has no measured values.
pub const NO_VALUES: Code = Code::new("qdas/no-values");
/// A line of a Q-DAS file is neither a K-field nor a line of values.
pub const INVALID_LINE: Code = Code::new("qdas/invalid-line");
/// A Q-DAS file has a value for a characteristic that it does not describe.
pub const UNKNOWN_CHARACTERISTIC: Code = Code::new("qdas/unknown-characteristic");
/// A Q-DAS field refers to a value number that does not follow the earlier ones.
pub const VALUE_OUT_OF_ORDER: Code = Code::new("qdas/value-out-of-order");
/// A nominal or a limit in a Q-DAS file is not a number.
pub const INVALID_NUMBER: Code = Code::new("qdas/invalid-number");
/// A date in a Q-DAS file cannot be read.
pub const INVALID_DATE: Code = Code::new("qdas/invalid-date");
/// A Q-DAS file gives two different texts for a value, or changes a description after its values.
pub const CONTRADICTION: Code = Code::new("qdas/contradiction");
