//! The reasons why a device cannot be used for a requirement.

use std::fmt;

use hextag_mbc::VerificationMethod;
use hextag_model::{CharacteristicKind, MaterialSide};

/// Why a device cannot be used for a requirement. Lengths are in millimeters.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Rejection {
    OtherDeviceNamed {
        name: String,
    },
    WrongClass {
        class: String,
        methods: Vec<VerificationMethod>,
    },
    CannotMeasure(CharacteristicKind),
    MeasuresOnly(MaterialSide),
    ForbiddenByRule {
        rule: String,
    },
    OutOfService,
    CalibrationExpired {
        due_date: String,
    },
    PartTooLarge {
        part: [f64; 3],
        volume: [f64; 3],
    },
    AboveRange {
        range_end: f64,
        length: f64,
    },
    BelowRange {
        range_start: f64,
        length: f64,
    },
    /// `error_name` says whether `error` is the device's resolution or its maximum error.
    NotAccurateEnough {
        tolerance: f64,
        error: f64,
        error_name: &'static str,
        ratio: f64,
        min_ratio: f64,
    },
}

/// A device's index in the equipment list, and why it cannot be used.
pub(super) type RejectedDevice = (usize, Rejection);

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OtherDeviceNamed { name } => write!(f, "the verification plan names \"{name}\""),
            Self::WrongClass { class, methods } => {
                let codes: Vec<_> = methods.iter().map(ToString::to_string).collect();
                write!(f, "its class, {class}, cannot be used for {}", codes.join(" or "))
            }
            Self::CannotMeasure(kind) => {
                write!(f, "it cannot measure this {}", kind.name().replace('_', " "))
            }
            Self::MeasuresOnly(MaterialSide::External) => {
                f.write_str("it measures only outside sizes")
            }
            Self::MeasuresOnly(MaterialSide::Internal) => {
                f.write_str("it measures only inside sizes")
            }
            Self::ForbiddenByRule { rule } => write!(f, "{rule} forbids it"),
            Self::OutOfService => f.write_str("it is out of service"),
            Self::CalibrationExpired { due_date } => {
                write!(f, "its calibration expired after {due_date}")
            }
            Self::PartTooLarge { part, volume } => {
                let [part, volume] = [part, volume].map(format_box);
                write!(f, "the part, {part} mm, does not fit in its working volume of {volume} mm")
            }
            Self::AboveRange { range_end, length } => {
                let [range_end, length] = [range_end, length].map(round_length);
                write!(f, "its range ends at {range_end} mm, but {length} mm is needed")
            }
            Self::BelowRange { range_start, length } => {
                let [range_start, length] = [range_start, length].map(round_length);
                write!(f, "its range starts at {range_start} mm, but {length} mm is needed")
            }
            Self::NotAccurateEnough { tolerance, error, error_name, ratio, min_ratio } => {
                let [tolerance, error] = [tolerance, error].map(round_length);
                // Rounding up could make the ratio look sufficient.
                let ratio = (ratio * 100.0).floor() / 100.0;
                write!(
                    f,
                    "the tolerance of {tolerance} mm is {ratio} times its {error_name} of {error} mm, \
                     but a ratio of {min_ratio}:1 is required"
                )
            }
        }
    }
}

fn round_length(length: &f64) -> f64 {
    (length * 1e4).round() / 1e4
}

/// Writes the sides of a box, as in `120 × 80 × 25.4`.
fn format_box(sides: &[f64; 3]) -> String {
    sides.map(|side| ((side * 10.0).round() / 10.0).to_string()).join(" × ")
}
