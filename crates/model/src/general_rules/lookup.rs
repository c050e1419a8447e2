//! Finds the general tolerance of one dimension.
//!
//! Where a fact that chooses the tolerance is not known, every case is looked up.

use super::context::DimensionContext;
use super::rule::{GeneralRule, RangeEnd, RuleCondition, RuleSubject, RuleTolerance};
use super::tables::{GeometricClass, StandardTable};
use crate::decimal::Decimal;
use crate::feature::MaterialSide;
use crate::fit;
use crate::general_limits::{
    Deviations, LimitUncertainty, NominalNotation, UncertaintyCause, fraction_text,
};
use crate::kind::CharacteristicKind;
use crate::requirement::Requirement;
use crate::unit::{QuantityKind, Unit};

/// A converted deviation that does not terminate is cut off at this many places.
const CONVERTED_PLACES: u32 = 7;

/// A part's general tolerances.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct GeneralRules {
    pub rules: Vec<GeneralRule>,
    pub geometric_class: Option<GeometricClass>,
    /// The profile tolerance of all surfaces that have no other (ISO 22081).
    pub profile: Option<Requirement>,
}

/// The general tolerance of one dimension, in its unit.
#[derive(Debug, Clone, PartialEq)]
pub struct GeneralTolerance {
    pub deviations: Deviations,
    pub rule: String,
    pub uncertainty: Option<LimitUncertainty>,
}

struct Candidate<'a> {
    deviations: Deviations,
    rule: &'a GeneralRule,
    /// Why the rule gives more than one candidate.
    cause: Option<UncertaintyCause>,
}

/// A dimension, with one choice for each fact about it that is not known.
#[derive(Clone, Copy)]
struct Case<'a> {
    kind: CharacteristicKind,
    size: &'a Decimal,
    unit: &'a Unit,
    context: &'a DimensionContext,
    notation: NominalNotation,
    is_hole: bool,
}

impl GeneralRules {
    /// `None` if no rule governs the requirement.
    pub fn tolerance_for(
        &self,
        requirement: &Requirement,
        context: &DimensionContext,
    ) -> Option<GeneralTolerance> {
        let dimension =
            requirement.dimension().filter(|_| requirement.can_take_general_tolerance())?;
        let nominal = dimension.nominal.as_ref()?.without_float_noise();
        let size = if nominal.is_negative() { -&nominal } else { nominal };
        let notations = match context.notation {
            Some(NominalNotation::UnconfirmedDecimalPlaces(places)) => {
                vec![NominalNotation::DecimalPlaces(places)]
            }
            Some(notation) => vec![notation],
            None => self.possible_notations(&size, &dimension.unit),
        };
        let has_hole_rule = self.rules.iter().any(|rule| rule.subject == RuleSubject::Hole);
        let hole_cases: &[bool] = match context.material_side {
            _ if !has_hole_rule || requirement.kind != CharacteristicKind::Diameter => &[false],
            Some(MaterialSide::Internal) => &[true],
            Some(MaterialSide::External) => &[false],
            None => &[false, true],
        };

        let mut candidates = Vec::new();
        let mut cause = None;
        for &is_hole in hole_cases {
            let mut found_by_notation = Vec::new();
            for &notation in &notations {
                let (kind, unit) = (requirement.kind, &dimension.unit);
                let case = Case { kind, size: &size, unit, context, notation, is_hole };
                found_by_notation.push(self.candidates_for(case));
            }
            if found_by_notation.iter().all(Vec::is_empty) {
                return None;
            }
            if found_by_notation.windows(2).any(|pair| !are_alike(&pair[0], &pair[1])) {
                cause = Some(UncertaintyCause::DecimalPlaces);
            }
            candidates.extend(found_by_notation.into_iter().flatten());
        }
        if candidates.iter().any(|candidate| candidate.deviations != candidates[0].deviations) {
            let has_one_rule = candidates.iter().all(|other| other.rule == candidates[0].rule);
            cause = cause
                .or(candidates[0].cause.filter(|_| has_one_rule))
                .or((hole_cases.len() > 1).then_some(UncertaintyCause::Hole))
                .or(Some(UncertaintyCause::SeveralRules));
        }
        combine(&candidates, cause)
    }

    /// A value whose format is not known may have been shown with more zeros, or as a fraction.
    fn possible_notations(&self, size: &Decimal, unit: &Unit) -> Vec<NominalNotation> {
        let fewest_places = size.without_trailing_zeros().decimal_places();
        let mut notations = vec![NominalNotation::DecimalPlaces(fewest_places)];
        for rule in &self.rules {
            match rule.condition {
                RuleCondition::DecimalPlaces(places) if places > fewest_places => {
                    notations.push(NominalNotation::DecimalPlaces(places));
                }
                RuleCondition::Fraction if unit.name() == "in" && fraction_text(size).is_some() => {
                    notations.push(NominalNotation::Fraction);
                }
                _ => {}
            }
        }
        notations
    }

    fn candidates_for(&self, case: Case) -> Vec<Candidate<'_>> {
        let mut matching_rules: Vec<_> =
            self.rules.iter().filter(|rule| case.matches(rule)).collect();
        // On an inch drawing, a whole number is a fractional dimension unless it has its own entry.
        let is_whole_inches =
            case.notation == NominalNotation::DecimalPlaces(0) && case.unit.name() == "in";
        if is_whole_inches
            && matching_rules.iter().all(|rule| rule.condition == RuleCondition::Always)
        {
            let as_fraction = Case { notation: NominalNotation::Fraction, ..case };
            matching_rules = self.rules.iter().filter(|rule| as_fraction.matches(rule)).collect();
        }
        let precedence = matching_rules.iter().map(|rule| rule.precedence()).max();
        let mut candidates = Vec::new();
        for rule in matching_rules.into_iter().filter(|rule| Some(rule.precedence()) == precedence)
        {
            let (all_deviations, cause) = case.deviations_from(rule).unwrap_or_default();
            for deviations in all_deviations {
                candidates.push(Candidate { deviations, rule, cause });
            }
        }
        candidates
    }
}

fn are_alike(first: &[Candidate], second: &[Candidate]) -> bool {
    first.iter().map(|one| &one.deviations).eq(second.iter().map(|other| &other.deviations))
}

fn combine(candidates: &[Candidate], cause: Option<UncertaintyCause>) -> Option<GeneralTolerance> {
    let lowers = || candidates.iter().map(|candidate| &candidate.deviations.lower);
    let uppers = || candidates.iter().map(|candidate| &candidate.deviations.upper);
    let tightest = Deviations { lower: lowers().max()?.clone(), upper: uppers().min()?.clone() };
    let widest = Deviations { lower: lowers().min()?.clone(), upper: uppers().max()?.clone() };
    // Shops read a radius from the table for broken edges, so that is the tolerance to show.
    let deviations =
        if cause == Some(UncertaintyCause::BrokenEdge) { widest.clone() } else { tightest.clone() };
    let nearest = candidates
        .iter()
        .min_by_key(|candidate| &candidate.deviations.upper - &candidate.deviations.lower)?;
    Some(GeneralTolerance {
        deviations,
        rule: nearest.rule.text.clone(),
        uncertainty: cause.map(|cause| LimitUncertainty { cause, tightest, widest }),
    })
}

impl Case<'_> {
    fn matches(&self, rule: &GeneralRule) -> bool {
        let is_angle = self.unit.quantity_kind() == QuantityKind::Angle;
        let is_subject = match rule.subject {
            RuleSubject::Length | RuleSubject::Angle => true,
            RuleSubject::LinearSize | RuleSubject::AngularSize => self.context.is_size,
            RuleSubject::Radius => self.kind == CharacteristicKind::Radius,
            RuleSubject::Chamfer => self.context.is_chamfer,
            RuleSubject::Diameter => self.kind == CharacteristicKind::Diameter,
            RuleSubject::Hole => self.is_hole,
        };
        is_subject && rule.subject.is_angle() == is_angle && self.meets_condition(rule)
    }

    fn meets_condition(&self, rule: &GeneralRule) -> bool {
        // Two places of an inch are not two places of a millimeter.
        let has_rule_unit = rule.unit.as_ref() == Some(self.unit);
        match &rule.condition {
            RuleCondition::Always => true,
            RuleCondition::DecimalPlaces(places) => {
                has_rule_unit && self.notation == NominalNotation::DecimalPlaces(*places)
            }
            RuleCondition::Fraction => has_rule_unit && self.notation == NominalNotation::Fraction,
            RuleCondition::Range { lower, upper } => {
                let size = rule.unit.as_ref().and_then(|unit| self.unit.convert(self.size, unit));
                let Some(size) = size else { return false };
                let is_at_included_end = |end: &RangeEnd| end.is_included && end.value == size;
                lower.as_ref().is_none_or(|end| end.value < size || is_at_included_end(end))
                    && upper.as_ref().is_none_or(|end| size < end.value || is_at_included_end(end))
            }
        }
    }

    /// All that the rule may give, and why that is more than one.
    fn deviations_from(
        &self,
        rule: &GeneralRule,
    ) -> Option<(Vec<Deviations>, Option<UncertaintyCause>)> {
        let deviations = match &rule.tolerance {
            RuleTolerance::Table(table) => return self.deviations_from_table(*table),
            RuleTolerance::Deviations(deviations, unit) => {
                self.convert(deviations, unit.as_ref().or(rule.unit.as_ref())?)?
            }
            RuleTolerance::Class(class) => {
                let (lower, upper) = fit::deviations(class, self.size, self.unit)?;
                Deviations { lower, upper }
            }
        };
        Some((vec![deviations], None))
    }

    fn deviations_from_table(
        &self,
        table: StandardTable,
    ) -> Option<(Vec<Deviations>, Option<UncertaintyCause>)> {
        let is_angle = self.unit.quantity_kind() == QuantityKind::Angle;
        let table_unit = Unit::from_name(if is_angle { "deg" } else { "mm" })?;
        let (cells, cause) = if is_angle {
            let longest_side_mm = self.context.max_shorter_side_mm.unwrap_or(f64::INFINITY);
            let cells = [longest_side_mm, 0.0].map(|side_mm| table.angular_deviation(side_mm));
            (cells.to_vec(), UncertaintyCause::ShorterSide)
        } else {
            let size_mm = self.unit.convert(self.size, &table_unit)?;
            let linear = table.linear_deviation(&size_mm);
            let broken_edge = table.broken_edge_deviation(&size_mm);
            let cells = match (self.kind == CharacteristicKind::Radius, self.context.material_side)
            {
                _ if self.context.is_chamfer => vec![broken_edge],
                (true, Some(MaterialSide::External)) => vec![broken_edge],
                // Class v has no linear tolerance up to 3 mm, so only one table can be meant there.
                (true, None) => vec![linear.or(broken_edge.clone()), broken_edge],
                _ => vec![linear],
            };
            (cells, UncertaintyCause::BrokenEdge)
        };
        let convert =
            |cell: Option<Decimal>| self.convert(&Deviations::symmetric(cell?), &table_unit);
        Some((cells.into_iter().map(convert).collect::<Option<_>>()?, Some(cause)))
    }

    /// Converts to the dimension's unit. Rounding never widens a tolerance.
    fn convert(&self, deviations: &Deviations, unit: &Unit) -> Option<Deviations> {
        if unit == self.unit {
            return Some(deviations.clone());
        }
        let convert_magnitude = |magnitude: &Decimal| {
            let exact = unit.convert_difference(magnitude, self.unit)?;
            let mut rounded = exact.rounded_to(CONVERTED_PLACES);
            if rounded > exact {
                rounded = &rounded - &Decimal::new(1, CONVERTED_PLACES);
            }
            Some(rounded.without_trailing_zeros())
        };
        let lower = -&convert_magnitude(&-&deviations.lower)?;
        Some(Deviations { lower, upper: convert_magnitude(&deviations.upper)? })
    }
}
