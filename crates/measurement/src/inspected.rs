//! An inspected part: each instance of its bill (the list of its characteristics), with the
//! instance's measurements and their verdicts.

use std::sync::Arc;

use hextag_diagnostic::Code;
use serde::Serialize;

use crate::displayed_result::DisplayedResult;
use crate::hold::{Hold, Overrule};
use crate::match_conflict::MatchConflict;
use crate::report_header::ReportHeader;
use crate::results::{MeasurementDetails, ReportedStatus, Traceability};
use crate::verdict_note::VerdictNote;
use hextag_model::{
    AcceptanceLimits, Bill, Characteristic, CharacteristicFamily, Confirmation, Control, Decimal,
    DecisionRuleKind, Instance, Requirement, TagClass,
};

/// The outcome for a measurement or an instance. The variants go from best to worst, so the maximum
/// of several verdicts is the overall verdict.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Pass,
    /// The instance was not measured, has no limits, or cannot be evaluated from the data at hand.
    #[default]
    #[serde(rename = "none")]
    NoVerdict,
    Fail,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum PartVerdict {
    Pass,
    /// Nothing failed, but a required instance has no verdict, or the part has a hold.
    Incomplete,
    Fail,
}

/// A measurement with its verdict. Its numbers are exact, and in the requirement's unit.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct EvaluatedMeasurement {
    pub value: Option<Decimal>,
    /// The measurement's details. A missing time, device or operator is taken from the inspection.
    pub details: MeasurementDetails,
    pub verdict: Verdict,
    /// The status that the results file reported.
    pub reported_status: Option<ReportedStatus>,
    /// The bonus tolerance that was applied.
    pub bonus: Option<Decimal>,
    /// The size of the tolerance zone, including the bonus.
    pub allowed_tolerance: Option<Decimal>,
    /// Whether `value` is a profile's signed deviation, and not the size of a zone.
    pub is_signed_profile_deviation: bool,
    /// Why there is no verdict, or what the verdict depends on.
    pub note: Option<VerdictNote>,
    pub match_conflict: Option<MatchConflict>,
    pub decision_rule: DecisionRuleKind,
    /// The measurement uncertainty that was applied at each limit.
    pub guard_band: Option<Decimal>,
    /// Who confirmed the requirement and why, if it is doubtful.
    pub confirmation: Option<Arc<Confirmation>>,
}

/// The measurements of one instance on one part.
#[derive(Debug, Clone)]
pub struct InstanceResult<'a> {
    pub characteristic: &'a Characteristic,
    pub instance: &'a Instance,
    /// The measurements from the latest inspection of this instance. Empty if it was not measured.
    pub measurements: Vec<EvaluatedMeasurement>,
    /// A note for the reader, such as that the instance was remeasured or measured against another
    /// revision.
    pub remark: Option<String>,
}

/// One physical part, with a result for each instance of its bill.
#[derive(Debug, Clone)]
pub struct InspectedPart<'a> {
    pub bill: &'a Bill,
    pub serial: String,
    pub lot: Option<String>,
    /// The time, device and operator of the inspection that gives most of the part's values.
    pub traceability: Traceability,
    pub report_header: ReportHeader,
    /// How many of the part's measurements match no instance.
    pub unmatched_count: usize,
    /// How many faces were not measured, among those that a report shows as one row.
    pub unmeasured_grouped_face_count: usize,
    /// What keeps the part from passing, apart from the verdicts of its instances.
    pub holds: Vec<Hold>,
    /// The holds that a person has set aside. The report prints each with its reason.
    pub overruled_holds: Vec<(Hold, Overrule)>,
    /// Problems with the part's results files. The report shows them to the person who signs.
    pub warnings: Vec<String>,
    /// One entry for each instance, in the order of the bill.
    pub instance_results: Vec<InstanceResult<'a>>,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        ["pass", "none", "fail"][self as usize]
    }
}

impl PartVerdict {
    pub fn name(self) -> &'static str {
        ["pass", "incomplete", "fail"][self as usize]
    }
}

impl EvaluatedMeasurement {
    /// The note and the match conflict in words, as far as there are any.
    pub fn note_text(&self) -> Option<String> {
        match (&self.note, &self.match_conflict) {
            (Some(note), Some(conflict)) => Some(format!("{note}; {conflict}")),
            (Some(note), None) => Some(note.to_string()),
            (None, conflict) => conflict.as_ref().map(ToString::to_string),
        }
    }

    /// The code of the note, or else of the match conflict.
    pub fn note_code(&self) -> Option<Code> {
        match &self.note {
            Some(note) => Some(note.code()),
            None => self.match_conflict.as_ref().map(MatchConflict::code),
        }
    }

    /// Whether the status that the file reported is the opposite of the computed verdict.
    pub fn contradicts_reported_status(&self) -> bool {
        let reported_pass = self.reported_status.and_then(ReportedStatus::conforms);
        matches!(
            self.note,
            Some(VerdictNote::FailedByFile | VerdictNote::FailedByFileBeforeRounding)
        ) || self.verdict != Verdict::NoVerdict
            && reported_pass.is_some_and(|passed| passed != (self.verdict == Verdict::Pass))
    }

    /// Whether its numbers could be compared with limits, even if its file then stopped a pass.
    pub fn has_usable_numbers(&self) -> bool {
        use VerdictNote::*;
        self.verdict != Verdict::NoVerdict && self.note != Some(FailureFromFile)
            || matches!(
                self.note,
                Some(
                    FailedByFile
                        | FailedByFileBeforeRounding
                        | UndecidedByFile
                        | OutsideFileLimits
                        | Held(_)
                        | InGuardBand { .. }
                        | NoUncertainty
                )
            )
    }

    /// Whether it was given a bonus tolerance, and is outside its zone without that.
    pub fn needs_bonus(&self, requirement: &Requirement) -> bool {
        let Some(zone) = requirement.zone().filter(|_| self.bonus.is_some()) else { return false };
        self.value.iter().chain(&self.details.max).any(|number| *number > zone.size)
    }

    /// The limits that `value` must meet, including any bonus tolerance.
    pub fn acceptance_limits(&self, requirement: &Requirement) -> AcceptanceLimits {
        match &requirement.control {
            Control::Dimension(dimension) => {
                let (lower, upper) = dimension.limits();
                // `25.399999999999999` is the designer's 25.4 after passing through a double.
                let [lower, upper] = [lower, upper].map(|limit| Some(limit?.without_float_noise()));
                AcceptanceLimits { lower, upper }
            }
            Control::Zone(zone) if self.is_signed_profile_deviation => zone.deviation_limits(),
            Control::Zone(zone) => AcceptanceLimits {
                lower: None,
                upper: Some(
                    self.allowed_tolerance
                        .clone()
                        .unwrap_or_else(|| zone.size.without_float_noise()),
                ),
            },
            Control::Text(_) => AcceptanceLimits::default(),
        }
    }

    /// The tolerance including the bonus, rounded for display, but never so far that it crosses
    /// the displayed value.
    pub fn allowed_tolerance_for_display(&self, requirement: &Requirement) -> Option<Decimal> {
        let value = self.value.as_ref().map(|value| {
            requirement.round_for_display(value, &self.acceptance_limits(requirement))
        });
        let allowed_tolerance = self.allowed_tolerance.as_ref()?;
        Some(
            requirement.round_for_display(
                allowed_tolerance,
                &AcceptanceLimits { lower: value, upper: None },
            ),
        )
    }

    /// The result as a report shows it: `15.98`, `15.98 (15.95 to 16.01)`, `-0.02 to 0.11`, `Pass`,
    /// or a result in words.
    pub fn display_text(&self, requirement: &Requirement) -> String {
        self.displayed_result(requirement).to_string()
    }

    pub fn displayed_result(&self, requirement: &Requirement) -> DisplayedResult<'_> {
        let limits = self.acceptance_limits(requirement);
        let value = self.value.as_ref().map(|value| requirement.round_for_display(value, &limits));
        match (value, self.extremes_text(requirement, limits)) {
            (Some(value), extremes) => DisplayedResult::Value { value, extremes },
            (None, Some(extremes)) => DisplayedResult::Extremes(extremes),
            (None, None) => self.result_without_number(),
        }
    }

    /// The smallest and largest local values, such as `15.95 to 16.01` or `max 0.11`.
    fn extremes_text(
        &self,
        requirement: &Requirement,
        value_limits: AcceptanceLimits,
    ) -> Option<String> {
        let limits = match requirement.zone() {
            Some(zone) if requirement.kind.family() == CharacteristicFamily::Profile => {
                zone.deviation_limits()
            }
            _ => value_limits,
        };
        let extremes = [&self.details.min, &self.details.max]
            .map(|extreme| Some(requirement.round_for_display(extreme.as_ref()?, &limits)));
        match extremes {
            [Some(min), Some(max)] => Some(format!("{min} to {max}")),
            [Some(min), None] => Some(format!("min {min}")),
            [None, max] => max.map(|max| format!("max {max}")),
        }
    }

    fn result_without_number(&self) -> DisplayedResult<'_> {
        if let Some(text) = &self.details.text_result {
            return DisplayedResult::Text(text);
        }
        match self.reported_status.and_then(ReportedStatus::conforms) {
            Some(conforms) if self.verdict != Verdict::NoVerdict => {
                DisplayedResult::Attribute { conforms }
            }
            _ => DisplayedResult::Missing,
        }
    }
}

impl<'a> InstanceResult<'a> {
    pub fn requirement(&self) -> &'a Requirement {
        self.characteristic.requirement_for(self.instance)
    }

    pub fn tag(&self) -> String {
        self.characteristic.instance_tag(self.instance).to_string()
    }

    /// Whether the part needs this instance to pass. Basic and reference dimensions are not
    /// required (MBC §5.19). What needs no verification (MBC §8.4.5.10) is required only once it
    /// has been measured.
    pub fn is_required(&self) -> bool {
        self.is_product_requirement() && !self.is_waived()
    }

    /// Whether it is a product characteristic that a part could fail.
    pub fn is_product_requirement(&self) -> bool {
        self.characteristic.tag_class == TagClass::Product
            && self.requirement().needs_verification()
    }

    /// Whether it was not measured, and its plan says that it need not be.
    pub fn is_waived(&self) -> bool {
        self.measurements.is_empty() && self.characteristic.is_verification_waived()
    }

    pub fn is_overruled(&self) -> bool {
        let mut notes = self.measurements.iter().map(|measurement| &measurement.note);
        notes.any(|note| matches!(note, Some(VerdictNote::Overruled(_))))
    }

    pub fn verdict(&self) -> Verdict {
        self.measurements.iter().map(|measurement| measurement.verdict).max().unwrap_or_default()
    }
}

impl InspectedPart<'_> {
    pub fn verdict(&self) -> PartVerdict {
        let required_results =
            self.instance_results.iter().filter(|instance_result| instance_result.is_required());
        match required_results.map(InstanceResult::verdict).max().unwrap_or_default() {
            Verdict::Pass if self.holds.is_empty() => PartVerdict::Pass,
            Verdict::Pass | Verdict::NoVerdict => PartVerdict::Incomplete,
            Verdict::Fail => PartVerdict::Fail,
        }
    }
}
