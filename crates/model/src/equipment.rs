//! Measuring equipment, and what a company's rules say of it and of each feature (QIF 9, 10).

mod class;

use std::collections::BTreeMap;

use crate::{Decimal, Feature, Quantity, Requirement, Side, Unit};

pub(crate) use class::is_subclass;
pub use class::{Duty, class_in_words, class_of_element, is_qif_class};

/// Lengths are in millimetres.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Device {
    /// Its id in a QIF file, by which a rule may name it.
    pub id: Option<u32>,
    pub name: String,
    /// In QIF's words, such as `CARTESIAN_CMM` or `DIGITAL_CALIPER`.
    pub class: String,
    pub manufacturer: Option<String>,
    pub model: Option<String>,
    pub serial: Option<String>,
    /// The longest that it can measure along each of its axes, longest first. A hand tool has one.
    pub reach: Vec<f64>,
    /// The shortest that it can measure, as for a micrometer of 75 to 100 mm.
    pub least: Option<f64>,
    /// If it measures only holes, or only pins.
    pub side: Option<Side>,
    pub resolution: Option<f64>,
    pub accuracy: Option<Accuracy>,
    /// ISO 8601 dates.
    pub calibrated: Option<String>,
    pub calibration_due: Option<String>,
    /// Whether its last calibration failed, or it is marked as out of service.
    pub is_withdrawn: bool,
    /// Every number that its file gives it, by QIF's path, for rules to ask for.
    pub parameters: BTreeMap<String, (Decimal, Option<Unit>)>,
    /// `line 12` or `Sheet1!A4`.
    pub place: String,
}

/// The largest error in measuring a length: `base + share × length`, and no more than `most`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Accuracy {
    pub base: f64,
    pub share: f64,
    pub most: Option<f64>,
}

/// One requirement on one feature: all that a rule may ask about. Lengths are in millimetres.
#[derive(Debug, Clone, Copy)]
pub struct Situation<'a> {
    pub requirement: &'a Requirement,
    pub feature: Option<&'a Feature>,
    pub is_datum: bool,
    /// Of its faces, if the model has them.
    pub area: Option<f64>,
    /// A curve's length, or the largest distance between two points of a surface.
    pub length: Option<f64>,
    /// The sides of the box around the part, longest first.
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

/// How to probe one feature. Strategies and algorithms are in QIF's words.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Probing {
    pub points: Option<Ruled<u32>>,
    pub strategies: Vec<Ruled<String>>,
    pub algorithms: Vec<Ruled<String>>,
    /// Rules that could not be applied as they stand, such as a density with no area.
    pub doubts: Vec<String>,
}

/// What the rules say of one device for one situation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Leave {
    Must,
    /// With its desirability, from 0 to 1.
    May(f64),
    MustNot,
    /// No rule speaks of it.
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

/// What a decision is put down to where no rule speaks.
pub(crate) const DEFAULT_RULE: &str = "default";

impl Device {
    /// Whether it is of this class of QIF's, or of one below it.
    pub fn is_of(&self, class: &str) -> bool {
        is_subclass(&self.class, class)
    }

    pub fn duty(&self) -> Duty {
        Duty::of(&self.class)
    }

    /// On an ISO 8601 date. The due date is the last valid day.
    pub fn calibration(&self, day: &str) -> Calibration {
        match self.calibration_due.as_deref() {
            _ if self.is_withdrawn => Calibration::Withdrawn,
            Some(due) if due < day => Calibration::Expired,
            Some(_) if self.calibrated.as_deref() <= Some(day) => Calibration::Valid,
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
    /// Adds what another requirement asks of the same feature (QIF 10.4.2). Any rule outranks a default.
    pub fn join(&mut self, other: Self) {
        let rank = |points: &Option<Ruled<u32>>| {
            points.as_ref().map(|points| (!points.is_default(), points.value))
        };
        if rank(&other.points) > rank(&self.points) {
            self.points = other.points;
        }
        for (own, more) in
            [(&mut self.strategies, other.strategies), (&mut self.algorithms, other.algorithms)]
        {
            for word in more {
                if !word.is_default() {
                    own.retain(|known| !known.is_default());
                }
                let outranks = |known: &Ruled<String>| {
                    known.value == word.value || word.is_default() && !known.is_default()
                };
                if !own.iter().any(outranks) {
                    own.push(word);
                }
            }
        }
        for doubt in other.doubts {
            if !self.doubts.contains(&doubt) {
                self.doubts.push(doubt);
            }
        }
    }
}

impl Accuracy {
    /// No instrument loses more than this share of a length: a larger one is in the wrong unit.
    pub const MAX_SHARE: f64 = 2e-4;

    pub fn at(self, length: f64) -> f64 {
        (self.base + self.share * length).min(self.most.unwrap_or(f64::INFINITY))
    }
}
