//! Writes a study's results as a QIF 3.0 document that includes the measured values
//! (QIF 3.0 §12.5).

mod kinds;

use hextag_mbc::Uuid;
use hextag_measurement::Verdict;
use hextag_measurement::study::{SampleResult, Statistic, Study, StudySample, StudyStatus, Trial};
use hextag_model::{Decimal, QuantityKind, Unit};
use hextag_xml::Element;

use super::MAX_DECIMAL_DIGITS;
use super::compose::units::{UsedUnits, qif_unit_name};
use super::layout::list_element_with_count;
use crate::statistic::{STATISTICS, study_element_prefix};

/// Returns the text of a QIF 3.0 document with this `qpid` that holds the results of `study`.
pub fn write_study(study: &Study, qpid: Uuid) -> String {
    let (mut units, mut user_unit_names) = (UsedUnits::default(), Vec::new());
    for SampleResult { sample, .. } in &study.sample_results {
        match length_or_angle_unit(sample) {
            Some(unit) => units.register(unit),
            None => user_unit_names.push(user_unit_name(sample)),
        }
    }
    user_unit_names.sort();
    user_unit_names.dedup();
    let user_units = user_unit_names.into_iter().map(|name| {
        Element::new("UserDefinedUnit")
            .child(Element::leaf("WhatIsMeasured", "not stated"))
            .child(Element::leaf("UnitName", name))
    });
    let criterion_lines = study.criterion_results.iter().map(|criterion_result| {
        format!(
            "{}: {} ({})",
            criterion_result.criterion_text,
            criterion_result.status.name(),
            criterion_result.reason
        )
    });
    let description_lines: Vec<_> = criterion_lines.chain(study.notes.iter().cloned()).collect();
    let results = Element::new(format!("{}StudyResults", study_element_prefix(study.kind)))
        .attribute("id", 1)
        .child(status_element(study.status()))
        .children(
            (!description_lines.is_empty())
                .then(|| Element::leaf("Description", description_lines.join("\n"))),
        )
        .children(list_element_with_count(
            "CharacteristicsStats",
            study.sample_results.iter().map(characteristic_stats_element),
        ))
        .children(kinds::kind_specific_elements(study));
    let application = Element::new("Application")
        .child(Element::leaf("Name", concat!("hextag ", env!("CARGO_PKG_VERSION"))));
    Element::new("QIFDocument")
        .attribute("xmlns", "http://qifstandards.org/xsd/qif3")
        .attribute("versionQIF", "3.0.0")
        .attribute("idMax", 1)
        .child(Element::leaf("QPId", qpid))
        .child(Element::new("Header").child(application))
        .child(
            units.into_element().children(list_element_with_count("UserDefinedUnits", user_units)),
        )
        .child(
            Element::new("Statistics")
                .children(list_element_with_count("StatisticalStudiesResults", [results])),
        )
        .to_document_text()
}

/// The sample's unit, if the sample is of measured lengths or angles.
fn length_or_angle_unit(sample: &StudySample) -> Option<&Unit> {
    let unit = sample.unit.as_ref()?;
    let is_length_or_angle =
        matches!(unit.quantity_kind(), QuantityKind::Length | QuantityKind::Angle);
    (is_length_or_angle && sample.count_kind.is_none()).then_some(unit)
}

fn user_unit_name(sample: &StudySample) -> &str {
    if sample.count_kind.is_some() {
        "count"
    } else {
        sample.unit.as_ref().map_or("unknown", qif_unit_name)
    }
}

fn status_element(status: StudyStatus) -> Element {
    let word = match status {
        StudyStatus::Informational => "INFORMATIONAL",
        StudyStatus::Pass => "PASS",
        StudyStatus::Undecided => "UNDEFINED",
        StudyStatus::Fail => "FAIL",
    };
    Element::new("Status").child(Element::leaf("StatsEvalStatusEnum", word))
}

/// Writes `number` with no exponent, since `xs:decimal` allows none.
fn decimal_element(name: &'static str, number: f64) -> Option<Element> {
    let exact: Decimal = format!("{number:.14e}").parse().ok()?;
    (number.abs() < 10f64.powi(MAX_DECIMAL_DIGITS as i32))
        .then(|| Element::leaf(name, exact.rounded_to(MAX_DECIMAL_DIGITS).without_trailing_zeros()))
}

fn statistic_element(name: &'static str, number: Option<f64>) -> Option<Element> {
    Some(Element::new(name).child(decimal_element("Value", number?)?))
}

fn values_element(name: &'static str, trials: &[Trial]) -> Element {
    let token = |trial: &Trial| match (&trial.value, trial.verdict) {
        (Some(value), _) => value.to_string(),
        (None, Some(Verdict::Pass)) => "PASS".to_owned(),
        (None, Some(Verdict::Fail)) => "FAIL".to_owned(),
        (None, _) => "MISSING".to_owned(),
    };
    let exclusions = trials.iter().zip(1..).filter_map(|(trial, index)| {
        let reason = Element::new("Reason")
            .child(Element::leaf("OtherExclusionReason", trial.exclusion_reason.as_ref()?));
        Some(Element::new("Exclusion").child(Element::leaf("Index", index)).child(reason))
    });
    Element::new(name)
        .child(Element::leaf("Values", trials.iter().map(token).collect::<Vec<_>>().join(" ")))
        .children(list_element_with_count("Exclusions", exclusions))
}

/// The values, by subgroup if there are any. An excluded value goes into the next subgroup, unless
/// it has the label of the one before.
fn measured_values_element(sample_result: &SampleResult) -> Option<Element> {
    let mut remaining_trials = &sample_result.sample.trials[..];
    let mut subgroups = Vec::new();
    for size in &sample_result.subgroup_sizes {
        let mut used_indexes = (0..remaining_trials.len())
            .filter(|index| remaining_trials[*index].exclusion_reason.is_none());
        let mut end = used_indexes.nth(size.saturating_sub(1))? + 1;
        let label = &remaining_trials[end - 1].subgroup;
        end += remaining_trials[end..]
            .iter()
            .take_while(|trial| {
                trial.exclusion_reason.is_some() && label.is_some() && trial.subgroup == *label
            })
            .count();
        subgroups.push(values_element("Subgroup", &remaining_trials[..end]));
        remaining_trials = &remaining_trials[end..];
    }
    if subgroups.is_empty() {
        return Some(values_element("MeasuredValues", remaining_trials));
    }
    if !remaining_trials.is_empty() {
        subgroups.push(values_element("Subgroup", remaining_trials));
    }
    list_element_with_count("SubgroupValues", subgroups)
}

fn characteristic_stats_element(sample_result: &SampleResult) -> Element {
    let sample = &sample_result.sample;
    let incomplete_reason = sample_result.incomplete_reason_text(|_, _| None);
    let attribute_texts = [
        ("Name", Some(&sample.name)),
        ("UUID", sample.uuid.as_ref()),
        ("Reason", incomplete_reason.as_ref()),
        ("Conclusion", sample_result.conclusion.as_ref()),
    ];
    let attribute_texts = attribute_texts
        .into_iter()
        .chain(sample_result.notes.iter().map(|note| ("Note", Some(note))));
    let attributes = attribute_texts.filter_map(|(name, text)| {
        Some(Element::new("AttributeStr").attribute("name", name).attribute("value", text?))
    });
    let statistic_elements = STATISTICS.iter().filter_map(|(statistic, _, element)| {
        // hextag has these as percentages of the tolerance, and QIF as fractions of it.
        let is_relative =
            Statistic::GAGE_VARIATIONS.iter().any(|[.., relative]| relative == statistic);
        statistic_element(
            element,
            sample_result
                .statistic_value(*statistic)
                .map(|number| if is_relative { number / 100.0 } else { number }),
        )
    });
    let value_stats = Element::new("ValueStats").children(statistic_elements);
    let kind_name_for = |quantity_kind| {
        let fits = |kind: &hextag_model::CharacteristicKind| {
            kind.family().quantity_kind().or(sample.is_geometric().then_some(QuantityKind::Length))
                == Some(quantity_kind)
        };
        sample.characteristic_kind.filter(fits).map(|kind| kind.camel_name())
    };
    let (kind, statistics) = match length_or_angle_unit(sample) {
        _ if sample.trials.iter().all(|trial| trial.value.is_none()) => {
            let (failed_count, used_count) = (
                sample_result.statistic_value(Statistic::FailedCount),
                sample_result.statistic_value(Statistic::UsedValueCount),
            );
            let percentage = failed_count
                .zip(used_count)
                .map(|(failed_count, used_count)| 100.0 * failed_count / used_count);
            let statistic_elements = [
                ("TotalNumber", sample_result.statistic_value(Statistic::TotalCount)),
                ("EffectiveNumber", used_count),
                ("NumberFailures", failed_count),
                ("FailurePercentage", percentage),
            ];
            let statistic_elements = statistic_elements
                .into_iter()
                .filter_map(|(name, number)| statistic_element(name, number));
            (
                "UserDefinedAttribute",
                failed_count.map(|_| Element::new("AttributeStats").children(statistic_elements)),
            )
        }
        Some(unit) if unit.quantity_kind() == QuantityKind::Angle => (
            kind_name_for(QuantityKind::Angle).unwrap_or("UserDefinedAngular"),
            Some(value_stats.attribute("angularUnit", qif_unit_name(unit))),
        ),
        Some(unit) => (
            kind_name_for(QuantityKind::Length).unwrap_or("UserDefinedLinear"),
            Some(value_stats.attribute("linearUnit", qif_unit_name(unit))),
        ),
        None => {
            ("UserDefinedUnit", Some(value_stats.attribute("unitName", user_unit_name(sample))))
        }
    };
    Element::new(format!("{kind}CharacteristicStats"))
        .children(list_element_with_count("Attributes", attributes))
        .children(measured_values_element(sample_result))
        .child(status_element(sample_result.status))
        .children(statistics)
}
