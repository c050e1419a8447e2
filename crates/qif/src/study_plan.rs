//! Reads a statistical study plan (QIF 3.0 §12.5.2, §12.5.4).

mod values;

use hextag_diagnostic::Diagnostic;
use hextag_measurement::study::{
    AllowedExceptions, Criterion, CriterionBound, Statistic, StudyKind, StudyMetric, StudyPlan,
};
use hextag_model::QuantityKind;
use hextag_stats::{GageMethod, RunRule};
use hextag_xml::Node;

use self::values::{
    invalid_value, map_limits, parse_fraction, parse_positive_integer, read_criterion,
    read_exceptions,
};
use crate::elements::required_child;
use crate::statistic::{STATISTICS, study_element_prefix};
use crate::units::DocumentUnits;
use crate::{QifSource, codes};

/// A chart or an index needs at least this many values.
const MIN_SAMPLE_SIZE: usize = 5;

const QUANTITY_KINDS_BY_ELEMENT_PREFIX: [(&str, QuantityKind); 10] = [
    ("Linear", QuantityKind::Length),
    ("Angular", QuantityKind::Angle),
    ("Area", QuantityKind::Area),
    ("Force", QuantityKind::Force),
    ("Mass", QuantityKind::Mass),
    ("Pressure", QuantityKind::Pressure),
    ("Speed", QuantityKind::Speed),
    ("Temperature", QuantityKind::Temperature),
    ("Time", QuantityKind::Time),
    ("UserDefinedUnit", QuantityKind::Other),
];

/// The file's plan for this kind of study.
pub fn read_study_plan(source: &QifSource, kind: StudyKind) -> Result<StudyPlan, Diagnostic> {
    let root = source.main_xml_document().root();
    let plans: Vec<_> = root.children_at("Statistics/StatisticalStudyPlans").collect();
    let is_plan_for = |node: &Node, kind| {
        node.name().strip_suffix("StudyPlan") == Some(study_element_prefix(kind))
    };
    let mut matching_plans = plans.iter().filter(|node| is_plan_for(node, kind));
    let Some(node) = matching_plans.next() else {
        let kinds = StudyKind::ALL
            .into_iter()
            .filter(|kind| plans.iter().any(|node| is_plan_for(node, *kind)));
        let kinds: Vec<_> = kinds.map(StudyKind::name).collect();
        return Err(match plans.first() {
            Some(first) if !kinds.is_empty() => Diagnostic::error(
                codes::MISSING_SECTION,
                format!("the plan is for a {} study, not for {}", kinds.join(" or "), kind.name()),
            )
            .at_line(first.line()),
            _ => {
                Diagnostic::error(codes::MISSING_SECTION, "the file has no statistical study plan")
                    .at_line(root.line())
            }
        });
    };
    let mut reader =
        StudyPlanReader { units: DocumentUnits::read(root), plan: StudyPlan::default() };
    for child in node.children() {
        reader.read_element(child)?;
    }
    for other in matching_plans {
        reader.add_note(*other, "only the first plan of its kind is applied");
    }
    Ok(reader.plan)
}

struct StudyPlanReader {
    units: DocumentUnits,
    plan: StudyPlan,
}

impl StudyPlanReader {
    /// Tells the user that an element of the plan is ignored, or how it is interpreted.
    fn add_note(&mut self, node: Node, note: &str) {
        self.plan.notes.push(format!(
            "the plan's <{}> on line {}: {note}",
            node.name(),
            node.line()
        ));
    }

    fn read_element(&mut self, node: Node) -> Result<(), Diagnostic> {
        use Statistic::*;
        let at_least = |statistic| read_criterion(node, statistic, CriterionBound::AtLeast);
        let at_most = |statistic| read_criterion(node, statistic, CriterionBound::AtMost);
        let minimum_count =
            |statistic| parse_positive_integer(node).and_then(|_| at_least(statistic));
        // These limits are the count at which there is an issue, so one fewer is allowed.
        let fewer_than = |statistic| {
            parse_positive_integer(required_child(node, "Limit")?)
                .and(at_most(statistic))
                .map(|criterion| map_limits(criterion, |limit| limit - 1.0))
        };
        let forbidden_pattern = |metric| {
            Ok::<_, Diagnostic>(Criterion {
                metric,
                allowed_exceptions: read_exceptions(node)?,
                ..Criterion::requiring_zero(OutOfControlCount)
            })
        };
        let read_ratio = || {
            let (numerator, denominator) = (
                parse_positive_integer(required_child(node, "Numerator")?)?,
                parse_positive_integer(required_child(node, "Denominator")?)?,
            );
            if numerator > denominator {
                Err(invalid_value(node, "a ratio of 1 or less"))
            } else {
                Ok((numerator, denominator))
            }
        };
        let zone_rule = |rule| {
            read_ratio().and_then(|(numerator, denominator)| {
                forbidden_pattern(StudyMetric::RunRuleSignals(rule, numerator, denominator))
            })
        };
        let criterion = match node.name() {
            "NumberOfSamples" | "SampleSize" => minimum_count(SampleCount),
            "NumberOfAppraisers" => minimum_count(AppraiserCount),
            "NumberOfParts" => minimum_count(PartCount),
            "NumberOfTrials" => minimum_count(TrialCount),
            "CpThreshold" => at_least(Cp),
            "CpkThreshold" => at_least(Cpk),
            "PpThreshold" => at_least(Pp),
            "PpkThreshold" => at_least(Ppk),
            "GoodnessOfFitThreshold" => at_least(RSquared),
            "RelativeMaximum" => at_most(RelativeDeviation),
            "RelativeDifference" => at_most(RelativeDifference),
            "InSpecRatio" => parse_fraction(node).map(|ratio| Criterion {
                allowed_exceptions: AllowedExceptions::Fraction(1.0 - ratio),
                ..Criterion::requiring_zero(FailedCount)
            }),
            "RelativeLinearityMinimum" => {
                self.add_note(
                    node,
                    "it is treated as the worst linearity allowed, as a percentage of the range",
                );
                at_most(LinearityPercent)
            }
            "MaximumRelativeAppraiserVariation" => at_most(AvPercentOfTolerance)
                .map(|criterion| self.scale_to_percent(node, criterion)),
            "MaximumRelativeEquipmentVariation" => at_most(EvPercentOfTolerance)
                .map(|criterion| self.scale_to_percent(node, criterion)),
            "MaximumRelativeTotalRandR" => at_most(GrrPercentOfTolerance)
                .map(|criterion| self.scale_to_percent(node, criterion)),
            "MaximumAbsoluteAppraiserVariation" => return self.read_limits_with_units(node, Av),
            "MaximumAbsoluteEquipmentVariation" => return self.read_limits_with_units(node, Ev),
            "MaximumAbsoluteTotalRandR" => return self.read_limits_with_units(node, Grr),
            "AbsoluteMaximums" => return self.read_limits_with_units(node, WorstDeviation),
            "AbsoluteDifferences" => return self.read_limits_with_units(node, WorstDifference),
            "AbsoluteMinimums" => {
                self.add_note(node, "they are treated as the worst linearities allowed");
                return self.read_limits_with_units(node, Linearity);
            }
            "NumOutOfTolerance" => fewer_than(FailedCount),
            "NumOutOfControl" => fewer_than(OutOfControlCount),
            "NumOutOfControlRng" => fewer_than(SpreadOutOfControlCount),
            name @ ("TrendGrouping" | "SkewGrouping") => {
                let rule =
                    if name == "TrendGrouping" { RunRule::Trend } else { RunRule::RunOnOneSide };
                let run_length = parse_positive_integer(required_child(node, "Limit")?)?;
                if node.child("ExtremeLimit").is_some() {
                    self.add_note(node, "its extreme limit is not applied");
                }
                forbidden_pattern(StudyMetric::RunRuleSignals(rule, run_length, run_length))
            }
            "OneThirdGrouping" => zone_rule(RunRule::FourOfFive),
            "TwoThirdsGrouping" => zone_rule(RunRule::TwoOfThree),
            // The schema's definition of stratification is what the SPC manual calls a mixture.
            "Stratification" => zone_rule(RunRule::Mixture),
            "Oscillation" => read_ratio().and_then(|(numerator, denominator)| {
                forbidden_pattern(StudyMetric::AlternationSignals(numerator, denominator))
            }),
            _ => return self.read_setting(node),
        };
        self.plan.criteria.push(criterion?);
        Ok(())
    }

    /// Reads an element of the plan that is not a criterion.
    fn read_setting(&mut self, node: Node) -> Result<(), Diagnostic> {
        match node.name() {
            "ControlMethods" | "ControlMethod" => {
                for child in node.children() {
                    self.read_element(child)?;
                }
            }
            "SubgroupSize" => {
                let size = parse_positive_integer(node)?;
                let samples = node.parent().and_then(|plan| plan.child("NumberOfSamples"));
                if samples
                    .map(parse_positive_integer)
                    .transpose()?
                    .is_some_and(|count| count % size != 0)
                {
                    self.add_note(node, "it does not divide the number of samples (QIF 12.5.5)");
                }
                self.plan.subgroup_size = Some(size);
            }
            "RandRStudyType" => {
                let method_index =
                    ["RANGE", "AVGANDRANGE", "ANOVA"].iter().position(|name| *name == node.text());
                self.plan.gage_method = Some(
                    GageMethod::ALL[method_index
                        .ok_or_else(|| invalid_value(node, "RANGE, AVGANDRANGE or ANOVA"))?],
                );
            }
            "SamplingMethod" => {
                let size = required_child(node, "SampleSize")?;
                let sample_size = parse_positive_integer(size)?;
                self.plan.window_size = (sample_size >= MIN_SAMPLE_SIZE).then_some(sample_size);
                if self.plan.window_size.is_none() {
                    self.add_note(
                        size,
                        "the sample is too small for statistics, so all values are used",
                    );
                }
                self.add_note(node, "the sampling frequency is not checked");
            }
            "StatsValuesPerChar" => {
                for word in node.child("Stats").unwrap_or(node).text().split_whitespace() {
                    match STATISTICS.iter().find(|(_, mnemonic, _)| *mnemonic == word) {
                        Some((statistic, ..)) => self.plan.requested_statistics.push(*statistic),
                        None => self.add_note(node, &format!("{word} is not calculated")),
                    }
                }
            }
            "SampleFrequency" => self.add_note(node, "the measuring frequency is not checked"),
            "CharacteristicItemIds" | "FeatureItemIds" => self.add_note(
                node,
                "it is ignored, and the plan applies to every characteristic in the study",
            ),
            "Version"
            | "ThisStatisticalStudyPlanInstanceQPId"
            | "Attributes"
            | "Name"
            | "Description"
            | "PreInspectionTraceability"
            | "PlanId"
            | "SamplingInterval" => {}
            _ => self.add_note(node, "it is not applied"),
        }
        Ok(())
    }

    /// QIF says only "relative". No gage may use more than the whole tolerance, so a limit above 1
    /// is already a percentage.
    fn scale_to_percent(&mut self, node: Node, criterion: Criterion) -> Criterion {
        if criterion.limit > 1.0 {
            self.add_note(node, "it is treated as a percentage");
            return criterion;
        }
        map_limits(criterion, |fraction| 100.0 * fraction)
    }

    fn read_limits_with_units(
        &mut self,
        list: Node,
        statistic: Statistic,
    ) -> Result<(), Diagnostic> {
        for node in list.children() {
            let quantity_kind = QUANTITY_KINDS_BY_ELEMENT_PREFIX
                .iter()
                .find(|(prefix, _)| node.name().starts_with(prefix));
            let (_, quantity_kind) =
                quantity_kind.ok_or_else(|| invalid_value(node, "a limit with a unit"))?;
            let unit = self.units.unit_of(node, *quantity_kind, false)?;
            self.plan.criteria.push(Criterion {
                unit: Some(unit),
                ..read_criterion(node, statistic, CriterionBound::AtMost)?
            });
        }
        Ok(())
    }
}
