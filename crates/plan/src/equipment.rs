//! Measuring equipment, and the results of applying a company's rules to devices and features
//! (QIF 3.0 §9, §10).

mod class;

use std::collections::BTreeMap;

use hextag_diagnostic::Diagnostic;
use hextag_model::{Decimal, Feature, MaterialSide, Quantity, Requirement, Unit};

pub(crate) use class::is_subclass;
pub use class::{ResourceRole, class_from_description, class_from_element_name, is_qif_class};

/// A measuring device or other resource, such as a probe or a fixture. Lengths are in millimeters.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Device {
    /// The device's id in a QIF file, by which a rule may refer to it.
    pub id: Option<u32>,
    pub name: String,
    /// The QIF class, such as `CARTESIAN_CMM` or `DIGITAL_CALIPER`.
    pub qif_class: String,
    pub manufacturer: Option<String>,
    pub model_name: Option<String>,
    pub serial_number: Option<String>,
    /// The longest measurable length along each axis, longest first. A hand tool has one axis.
    pub axis_ranges_mm: Vec<f64>,
    /// The shortest measurable length, such as 75 for a micrometer of 75 to 100 mm.
    pub min_length_mm: Option<f64>,
    /// The side that the device is limited to, if it measures only holes or only pins.
    pub measurable_side: Option<MaterialSide>,
    pub resolution_mm: Option<f64>,
    pub accuracy: Option<DeviceAccuracy>,
    /// The date of the last calibration. This and the due date are in ISO 8601 form.
    pub calibration_date: Option<String>,
    pub calibration_due_date: Option<String>,
    /// Whether the last calibration failed, or the device is marked as out of service.
    pub is_out_of_service: bool,
    /// Every numeric parameter that the file gives the device, keyed by QIF path. Rules can query
    /// these parameters.
    pub parameters: BTreeMap<String, (Decimal, Option<Unit>)>,
    /// Where the file defines the device, such as `line 12` or `Sheet1!A4`.
    pub source_location: String,
}

/// The maximum permissible error for a length: `base_error_mm + error_per_length × length`, capped
/// at `max_error_mm`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DeviceAccuracy {
    pub base_error_mm: f64,
    pub error_per_length: f64,
    pub max_error_mm: Option<f64>,
}

/// The facts that a rule can query about one requirement on one feature. Lengths are in
/// millimeters.
#[derive(Debug, Clone, Copy)]
pub struct RuleInputs<'a> {
    pub requirement: &'a Requirement,
    pub feature: Option<&'a Feature>,
    pub is_datum: bool,
    /// The area of the feature's faces, if the model has them.
    pub feature_area_mm2: Option<f64>,
    /// A curve's length, or the largest distance between two points of a surface.
    pub feature_length_mm: Option<f64>,
    /// The sides of the part's bounding box, longest first.
    pub part_size_mm: Option<[f64; 3]>,
    pub part_mass: Option<&'a Quantity>,
    pub shape_class: Option<&'a str>,
    pub sampling_category: u32,
}

/// A decision, and the rule that made it.
#[derive(Debug, Clone, PartialEq)]
pub struct WithRule<T> {
    pub value: T,
    /// The rule's name, such as `rule1 (line 22)`, or `default` if no rule applies.
    pub rule_name: String,
    is_default: bool,
}

/// How to probe one feature. Strategies and algorithms have their QIF names.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ProbingPlan {
    pub point_count: Option<WithRule<u32>>,
    pub strategies: Vec<WithRule<String>>,
    pub algorithms: Vec<WithRule<String>>,
    /// Warnings about rules that could not be applied as written, such as a density with no area.
    pub warnings: Vec<Diagnostic>,
}

/// Whether the rules require, allow or forbid a device for one requirement.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DevicePermission {
    Must,
    /// The device is allowed. The number is its desirability, from 0 to 1.
    May(f64),
    MustNot,
    /// No rule mentions the device.
    Unspecified,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CalibrationStatus {
    Valid,
    /// No due date is given, or the only calibration known is a later one.
    Unknown,
    Expired,
    OutOfService,
}

impl Device {
    /// Whether the device belongs to this QIF class or to one of its subclasses.
    pub fn belongs_to_class(&self, class: &str) -> bool {
        is_subclass(&self.qif_class, class)
    }

    pub fn role(&self) -> ResourceRole {
        ResourceRole::from_class(&self.qif_class)
    }

    /// The calibration status on an ISO 8601 date. The due date is the last valid day.
    pub fn calibration_status(&self, date: &str) -> CalibrationStatus {
        match self.calibration_due_date.as_deref() {
            _ if self.is_out_of_service => CalibrationStatus::OutOfService,
            Some(due) if due < date => CalibrationStatus::Expired,
            Some(_) if self.calibration_date.as_deref() <= Some(date) => CalibrationStatus::Valid,
            _ => CalibrationStatus::Unknown,
        }
    }
}

impl<T> WithRule<T> {
    pub(crate) fn new(value: T, rule: &str) -> Self {
        Self { value, rule_name: rule.to_owned(), is_default: false }
    }

    pub(crate) fn by_default(value: T) -> Self {
        Self { value, rule_name: "default".to_owned(), is_default: true }
    }

    pub fn is_default(&self) -> bool {
        self.is_default
    }
}

impl ProbingPlan {
    /// Merges in what another requirement asks of the same feature (QIF 3.0 §10.4.2). Any rule
    /// outranks a default.
    pub fn merge(&mut self, other: Self) {
        let rank = |points: &Option<WithRule<u32>>| {
            points.as_ref().map(|points| (!points.is_default(), points.value))
        };
        if rank(&other.point_count) > rank(&self.point_count) {
            self.point_count = other.point_count;
        }
        merge_choices(&mut self.strategies, other.strategies);
        merge_choices(&mut self.algorithms, other.algorithms);
        for warning in other.warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}

/// Adds strategies or algorithms without duplicates. A rule's choice replaces the defaults.
fn merge_choices(choices: &mut Vec<WithRule<String>>, additions: Vec<WithRule<String>>) {
    for addition in additions {
        if !addition.is_default() {
            choices.retain(|choice| !choice.is_default());
        }
        let makes_redundant = |choice: &WithRule<String>| {
            choice.value == addition.value || addition.is_default() && !choice.is_default()
        };
        if !choices.iter().any(makes_redundant) {
            choices.push(addition);
        }
    }
}

impl DeviceAccuracy {
    /// No instrument has a larger error per unit of length, so a larger value is in the wrong unit.
    pub const MAX_ERROR_PER_LENGTH: f64 = 2e-4;

    pub fn error_at(self, length: f64) -> f64 {
        (self.base_error_mm + self.error_per_length * length)
            .min(self.max_error_mm.unwrap_or(f64::INFINITY))
    }
}
