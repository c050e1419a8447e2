//! Measurements as a file reports them, before they are matched to a bill or judged.

use std::fmt;
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;

use crate::hold::Hold;
use crate::report_header::ReportHeader;
use hextag_model::{CharacteristicKind, Decimal, Feature, Part, Unit};

/// Everything that was read from one results file.
#[derive(Debug, Default)]
pub struct ReportedResults {
    /// The part that the file names.
    pub part: Part,
    pub items: Vec<MeasuredItem>,
    pub inspections: Vec<Inspection>,
    pub warnings: Vec<Diagnostic>,
}

/// One thing that a results file measures, such as the diameter of one hole, as the file identifies
/// it. QIF calls it a characteristic item. It holds no line number or id, so it is equal in every
/// file from the same measuring program.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct MeasuredItem {
    /// Plain or instance UUIDs. In each of these lists, the most specific comes first.
    pub uuids: Vec<String>,
    /// Tags, balloon numbers and designators.
    pub balloon_labels: Vec<String>,
    pub names: Vec<String>,
    /// The measured features, with their nominal geometry if the file has it.
    pub features: Vec<Arc<Feature>>,
    pub characteristic_kind: Option<CharacteristicKind>,
    /// The limits that the file itself states for the measurement.
    pub stated_limits: Option<StatedLimits>,
    /// The format's default unit for values that declare no unit. In QIF this is the SI unit.
    pub format_default_unit: Option<Unit>,
    /// The unit that the user specified for values that declare no unit.
    pub user_default_unit: Option<Unit>,
    /// The part's number or name, if the file has several parts.
    pub part_number_or_name: Option<String>,
    /// What the rest of the file shows of the unit of values that declare none.
    pub inferred_unit: Option<InferredUnit>,
    /// Whether some value has a plus or a minus sign. A profile's values are then deviations.
    pub has_signed_values: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum InferredUnit {
    Known(Unit),
    /// The file has lengths in another unit, and this one may be too.
    Unclear,
}

/// Limits as absolute values, not as deviations. The size of a geometric tolerance is `upper`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct StatedLimits {
    /// `None` if the file declares no unit.
    pub unit: Option<Unit>,
    pub nominal: Option<Decimal>,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
}

/// One part, measured once.
#[derive(Debug, Clone, Default)]
pub struct Inspection {
    pub serial: Option<String>,
    pub lot: Option<String>,
    /// The revision that the file says the part was measured against.
    pub revision: Option<String>,
    /// The default time, device and operator for measurements that do not state them.
    pub traceability: Traceability,
    /// The file's verdict on the whole part.
    pub reported_status: Option<ReportedStatus>,
    pub report_header: ReportHeader,
    /// What in the file keeps the part from passing, and belongs to no one measurement.
    pub holds: Vec<Hold>,
    pub measurements: Vec<ReportedMeasurement>,
}

/// When, with what and by whom a measurement was made.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Traceability {
    /// ISO 8601: a date, perhaps with a time, perhaps with an offset.
    pub time: Option<String>,
    pub device: Option<String>,
    pub operator: Option<String>,
}

/// One measurement as the file reports it. An unreadable measurement is kept too, with the error in
/// its details.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ReportedMeasurement {
    /// An index into the file's measured items.
    pub item_index: usize,
    /// Where the measurement is in the file, such as `line 412` or `Sheet1!C7`.
    pub source_location: String,
    /// The value, with the digits that the file wrote. For a point of a profile, it is the signed
    /// deviation.
    pub value: Option<Decimal>,
    /// The unit of `value` and of the numbers in `details`. `None` if the file declares no unit.
    pub unit: Option<Unit>,
    /// The status that the file reports. With no value, this is the measurement itself, as for a
    /// go/no-go gage.
    pub reported_status: Option<ReportedStatus>,
    pub details: Option<Box<MeasurementDetails>>,
}

/// The optional data of a measurement. It is kept apart because most measurements have no such
/// data.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct MeasurementDetails {
    /// The smallest and largest local values. For a profile, they are its worst signed deviations.
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
    /// The bonus tolerance that the file claims.
    pub bonus: Option<Decimal>,
    /// The measured diameter or width of the feature that a geometric tolerance is on.
    pub feature_size: Option<Decimal>,
    /// Deviations along axes or at points, each with its name, such as `X` (ASME Y14.45, method C).
    pub component_deviations: Vec<(String, Decimal)>,
    /// A result in words, such as a color.
    pub text_result: Option<String>,
    pub traceability: Traceability,
    pub nonconformance_number: Option<String>,
    pub comment: Option<String>,
    /// Where on its feature the value was taken, such as `Drive end`.
    pub place_on_feature: Option<String>,
    /// Whether this entry only repeats the previous measurement. Some programs write a 0 with the
    /// same status after each deviation of a point profile.
    pub is_duplicate_entry: bool,
    /// The reason that the file gives for excluding the measurement.
    pub exclusion_reason: Option<String>,
    /// Why the measurement could not be read.
    pub read_error: Option<String>,
    /// What in the measurement's row keeps it from passing.
    pub hold: Option<Hold>,
}

/// The status that a file reports. These are QIF's statuses, which cover those of the other
/// formats.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReportedStatus {
    Pass,
    Fail,
    Rework,
    SystemError,
    Indeterminate,
    NotAnalyzed,
    Basic,
    Undefined,
}

impl ReportedStatus {
    const NAMES: [(Self, &str); 8] = [
        (Self::Pass, "pass"),
        (Self::Fail, "fail"),
        (Self::Rework, "rework"),
        (Self::SystemError, "system_error"),
        (Self::Indeterminate, "indeterminate"),
        (Self::NotAnalyzed, "not_analyzed"),
        (Self::Basic, "basic"),
        (Self::Undefined, "undefined"),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(_, status_name)| *status_name == name).map(|(status, _)| *status)
    }

    /// `Some(true)` for a pass, `Some(false)` for a failure or rework, and `None` for any other
    /// status.
    pub fn conforms(self) -> Option<bool> {
        match self {
            Self::Pass => Some(true),
            Self::Fail | Self::Rework => Some(false),
            _ => None,
        }
    }
}

impl fmt::Display for ReportedStatus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl ReportedMeasurement {
    pub fn details_mut(&mut self) -> &mut MeasurementDetails {
        self.details.get_or_insert_default()
    }
}
