//! Measuring equipment, and the results of applying a company's rules to devices and features (QIF
//! 9, 10).

mod class;

use std::collections::BTreeMap;

use hextag_model::{Decimal, Feature, Side, Requirement, Quantity, Unit};

pub(crate) use class::is_subclass;
pub use class::{Duty, class_in_words, class_of_element, is_qif_class};

/// A measuring device or other resource, such as a probe or a fixture. Lengths are in millimeters.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Device {
    /// The device's id in a QIF file, by which a rule may refer to it.
    pub id: Option<u32>,
    pub name: String,
    /// The QIF class, such as `CARTESIAN_CMM` or `DIGITAL_CALIPER`.
    pub class: String,
    pub manufacturer: Option<String>,
    pub model: Option<String>,
    pub serial: Option<String>,
    /// The longest measurable length along each axis, longest first. A hand tool has one axis.
    pub reach: Vec<f64>,
    /// The shortest measurable length, such as 75 for a micrometer of 75 to 100 mm.
    pub least: Option<f64>,
    /// Set if the device measures only holes, or only pins.
    pub side: Option<Side>,
    pub resolution: Option<f64>,
    pub accuracy: Option<Accuracy>,
    /// The date of the last calibration. This and the due date are in ISO 8601 form.
    pub calibrated: Option<String>,
    pub calibration_due: Option<String>,
    /// Whether the last calibration failed, or the device is marked as out of service.
    pub is_withdrawn: bool,
    /// Every numeric parameter that the file gives the device, keyed by QIF path. Rules can query
    /// these.
    pub parameters: BTreeMap<String, (Decimal, Option<Unit>)>,
    /// Where the file defines the device, such as `line 12` or `Sheet1!A4`.
    pub place: String,
}

/// The maximum permissible error for a length: `base_error + error_per_length × length`, capped at
/// `max_error`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Accuracy {
    pub base: f64,
    pub share: f64,
    pub most: Option<f64>,
}

/// The facts that a rule can query about one requirement on one feature. Lengths are in
/// millimeters.
#[derive(Debug, Clone, Copy)]
pub struct Situation<'a> {
    pub requirement: &'a Requirement,
    pub feature: Option<&'a Feature>,
    pub is_datum: bool,
    /// The area of the feature's faces, if the model has them.
    pub area: Option<f64>,
    /// A curve's length, or the largest distance between two points of a surface.
    pub length: Option<f64>,
    /// The sides of the part's bounding box, longest first.
    pub part_size: Option<[f64; 3]>,
    pub part_mass: Option<&'a Quantity>,
    pub shape_class: Option<&'a str>,
    pub sampling_category: u32,
}

/// A decision, and the rule that made it, such as `rule1 (line 22)` or `default`.
#[derive(Debug, Clone, PartialEq)]
pub struct Ruled<T> {
    pub value: T,
    pub rule: String,
}

/// How to probe one feature. Strategies and algorithms have their QIF names.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Probing {
    pub points: Option<Ruled<u32>>,
    pub strategies: Vec<Ruled<String>>,
    pub algorithms: Vec<Ruled<String>>,
    /// Warnings about rules that could not be applied as written, such as a density with no area.
    pub doubts: Vec<String>,
}

/// Whether the rules require, allow or forbid a device for one requirement.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Leave {
    Must,
    /// The device is allowed. The number is its desirability, from 0 to 1.
    May(f64),
    MustNot,
    /// No rule mentions the device.
    Unruled,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Calibration {
    Valid,
    /// No due date is given, or the only calibration known is a later one.
    Unknown,
    Expired,
    Withdrawn,
}

/// The rule name that is recorded for a decision when no rule applies.
pub(crate) const DEFAULT_RULE: &str = "default";

impl Device {
    /// Whether the device belongs to this QIF class or to one of its subclasses.
    pub fn is_of(&self, class: &str) -> bool {
        is_subclass(&self.class, class)
    }

    pub fn duty(&self) -> Duty {
        Duty::of(&self.class)
    }

    /// The calibration status on an ISO 8601 date. The due date is the last valid day.
    pub fn calibration(&self, date: &str) -> Calibration {
        match self.calibration_due.as_deref() {
            _ if self.is_withdrawn => Calibration::Withdrawn,
            Some(due) if due < date => Calibration::Expired,
            Some(_) if self.calibrated.as_deref() <= Some(date) => Calibration::Valid,
            _ => Calibration::Unknown,
        }
    }
}

impl<T> Ruled<T> {
    pub(crate) fn new(value: T, rule: &str) -> Self {
        Self { value, rule: rule.to_owned() }
    }

    pub fn is_default(&self) -> bool {
        self.rule == DEFAULT_RULE
    }
}

impl Probing {
    /// Merges in what another requirement asks of the same feature (QIF 10.4.2). Any rule outranks
    /// a default.
    pub fn join(&mut self, other: Self) {
        let rank = |points: &Option<Ruled<u32>>| {
            points.as_ref().map(|points| (!points.is_default(), points.value))
        };
        if rank(&other.points) > rank(&self.points) {
            self.points = other.points;
        }
        merge_choices(&mut self.strategies, other.strategies);
        merge_choices(&mut self.algorithms, other.algorithms);
        for warning in other.doubts {
            if !self.doubts.contains(&warning) {
                self.doubts.push(warning);
            }
        }
    }
}

/// Adds strategies or algorithms without duplicates. Defaults are dropped once a rule gives one.
fn merge_choices(choices: &mut Vec<Ruled<String>>, additions: Vec<Ruled<String>>) {
    for addition in additions {
        if !addition.is_default() {
            choices.retain(|choice| !choice.is_default());
        }
        let makes_redundant = |choice: &Ruled<String>| {
            choice.value == addition.value || addition.is_default() && !choice.is_default()
        };
        if !choices.iter().any(makes_redundant) {
            choices.push(addition);
        }
    }
}

impl Accuracy {
    /// No instrument has a larger error per unit of length, so a larger value is in the wrong unit.
    pub const MAX_SHARE: f64 = 2e-4;

    pub fn at(self, length: f64) -> f64 {
        (self.base + self.share * length).min(self.most.unwrap_or(f64::INFINITY))
    }
}
