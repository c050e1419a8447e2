//! The codes of an import's warnings. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A file repeats the values of an inspection that a later one has superseded.
pub const OLD_VALUES_REPEATED: Code = Code::new("store/old-values-repeated");
/// A lot reuses the serial numbers of another lot.
pub const SERIAL_IN_OTHER_LOT: Code = Code::new("store/serial-in-other-lot");
/// A new serial number differs from a stored one only by leading zeros or an `SN` prefix.
pub const SIMILAR_SERIAL: Code = Code::new("store/similar-serial");
