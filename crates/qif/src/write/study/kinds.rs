//! The elements that only one kind of study has (QIF 3.0 §12.5.2).

use hextag_measurement::study::{
    SampleResult, Statistic, Study, StudyKind, StudyMetric, StudyStatus,
};
use hextag_model::{Decimal, QuantityKind, Unit};
use hextag_stats::RunRule;
use hextag_xml::Element;

use super::{decimal_element, length_or_angle_unit};
use crate::write::compose::units::qif_unit_name;
use crate::write::layout::list_element_with_count;

fn control_issue_name(metric: StudyMetric) -> Option<&'static str> {
    Some(match metric {
        StudyMetric::Statistic(Statistic::FailedCount) => "OOT",
        StudyMetric::Statistic(Statistic::Cp) => "CP",
        StudyMetric::Statistic(Statistic::Cpk) => "CPK",
        StudyMetric::Statistic(Statistic::Pp) => "PP",
        StudyMetric::Statistic(Statistic::Ppk) => "PPK",
        StudyMetric::Statistic(Statistic::OutOfControlCount) => "OOC",
        StudyMetric::Statistic(Statistic::SpreadOutOfControlCount) => "OOCRNG",
        StudyMetric::RunRuleSignals(RunRule::Trend, ..) => "TRENDING",
        StudyMetric::RunRuleSignals(RunRule::RunOnOneSide, ..) => "SKEWED",
        StudyMetric::RunRuleSignals(RunRule::FourOfFive, ..) => "ONETHIRDGROUPED",
        StudyMetric::RunRuleSignals(RunRule::TwoOfThree, ..) => "TWOTHIRDGROUPED",
        StudyMetric::RunRuleSignals(RunRule::Mixture, ..) => "STRATIFIED",
        StudyMetric::AlternationSignals(..) => "OSCILLATING",
        _ => return None,
    })
}

/// The control methods that failed or, with no plan, whatever is outside its limits. The schema
/// requires at least one entry.
fn control_issues(study: &Study) -> Option<Element> {
    let failed_metrics = study
        .criterion_results
        .iter()
        .filter(|criterion_result| criterion_result.status == StudyStatus::Fail)
        .filter_map(|criterion_result| criterion_result.metric);
    let has_occurred = |statistic: &Statistic| {
        study.criterion_results.is_empty()
            && study
                .sample_results
                .iter()
                .any(|sample_result| sample_result.statistic_value(*statistic) > Some(0.0))
    };
    let nonzero_statistics =
        [Statistic::FailedCount, Statistic::OutOfControlCount, Statistic::SpreadOutOfControlCount]
            .into_iter()
            .filter(has_occurred);
    let mut issues: Vec<_> = failed_metrics
        .chain(nonzero_statistics.map(StudyMetric::Statistic))
        .filter_map(control_issue_name)
        .map(|word| Element::leaf("ControlIssueEnum", word))
        .collect();
    if issues.is_empty() {
        issues.push(Element::leaf("OtherControlIssue", "none"));
    }
    let details = |issue| {
        Element::new("ControlIssueDetails").child(Element::new("ControlIssue").child(issue))
    };
    list_element_with_count("ControlIssueDetailsList", issues.into_iter().map(details))
}

/// The elements that only this kind of study has. Each statistic is the worst over the study's
/// characteristics.
pub(super) fn kind_specific_elements(study: &Study) -> Vec<Element> {
    let values_of = |statistic| {
        study
            .sample_results
            .iter()
            .filter_map(move |sample_result| sample_result.statistic_value(statistic))
    };
    let maximum = |statistic| values_of(statistic).reduce(f64::max);
    let worst = |name, statistic| decimal_element(name, maximum(statistic)?);
    // The schema requires these counts to be above 0, even for a study that could not be done.
    let count_element =
        |name, statistic| decimal_element(name, maximum(statistic).unwrap_or_default().max(1.0));
    let sample_count_element = |name| count_element(name, Statistic::TotalCount);
    let worst_by_unit = |name, statistic| {
        let worst_in_unit =
            |(element, quantity_kind, attribute, unit): (_, _, &'static str, &str)| {
                let common_unit = Unit::from_name(unit)?;
                let converted_value = |sample_result: &SampleResult| {
                    let unit = length_or_angle_unit(&sample_result.sample)
                        .filter(|unit| unit.quantity_kind() == quantity_kind)?;
                    Some(
                        sample_result.statistic_value(statistic)?
                            * unit.convert_difference(&Decimal::new(1, 0), &common_unit)?.to_f64(),
                    )
                };
                let worst =
                    study.sample_results.iter().filter_map(converted_value).reduce(f64::max)?;
                Some(
                    decimal_element(element, worst)?
                        .attribute(attribute, qif_unit_name(&common_unit)),
                )
            };
        let quantity_kinds = [
            ("LinearMeasurement", QuantityKind::Length, "linearUnit", "mm"),
            ("AngularMeasurement", QuantityKind::Angle, "angularUnit", "deg"),
        ];
        list_element_with_count(name, quantity_kinds.into_iter().filter_map(worst_in_unit))
    };
    let mut subgroup_sizes =
        study.sample_results.iter().flat_map(|sample_result| &sample_result.subgroup_sizes);
    let subgroup_size = subgroup_sizes
        .next()
        .filter(|first| subgroup_sizes.all(|subgroup_size| subgroup_size == *first));
    let subgroup_size =
        subgroup_size.map(|subgroup_size| Element::leaf("SubgroupSize", subgroup_size));
    let elements = match study.kind {
        StudyKind::Simple | StudyKind::Capability => {
            vec![sample_count_element("NumberOfSamples"), subgroup_size]
        }
        StudyKind::Production => {
            vec![sample_count_element("NumberOfSamples"), subgroup_size, control_issues(study)]
        }
        StudyKind::FirstArticle => vec![
            study.in_spec_ratio().and_then(|ratio| decimal_element("InSpecRatio", ratio)),
            worst_by_unit("AbsoluteMaximums", Statistic::WorstDeviation),
            worst("RelativeMaximum", Statistic::RelativeDeviation),
        ],
        StudyKind::ProcessDifference => vec![
            sample_count_element("NumberOfSamples"),
            Some(Element::leaf("SubgroupSize", 2)),
            worst_by_unit("AbsoluteDifferences", Statistic::WorstDifference),
            worst("RelativeDifference", Statistic::RelativeDifference),
        ],
        StudyKind::GageRr => vec![
            count_element("NumberOfAppraisers", Statistic::AppraiserCount),
            count_element("NumberOfParts", Statistic::PartCount),
            count_element("NumberOfTrials", Statistic::TrialCount),
        ],
        StudyKind::Bias | StudyKind::Stability => vec![sample_count_element("SampleSize")],
        StudyKind::Linearity => vec![
            sample_count_element("SampleSize"),
            values_of(Statistic::RSquared)
                .reduce(f64::min)
                .and_then(|minimum| decimal_element("GoodnessOfFit", minimum)),
            worst("RelativeLinearity", Statistic::LinearityPercent),
        ],
    };
    elements.into_iter().flatten().collect()
}
