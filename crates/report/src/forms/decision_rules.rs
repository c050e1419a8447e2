//! The decision rules that a report's values were judged by.

use std::collections::BTreeSet;

use hextag_measurement::{EvaluatedMeasurement, InspectedPart};
use hextag_model::{DecisionRuleKind, Requirement};

use crate::document::{Cell, Row};

const LABEL: &str = "Decision Rule";

/// States each rule. If there are several, each names the parts that have values judged by it.
/// `None` if nothing was measured.
pub(super) fn row_for_parts<'a>(parts: impl Iterator<Item = &'a InspectedPart<'a>>) -> Option<Row> {
    let rules_by_part: Vec<_> = parts.map(|part| (&part.serial, rules_of(part))).collect();
    let rules: BTreeSet<_> = rules_by_part.iter().flat_map(|(_, rules)| rules).copied().collect();
    if rules.len() < 2 || rules_by_part.len() < 2 {
        return row_for_rules(&rules);
    }
    let mut lines = Vec::new();
    for rule in rules {
        let judged_parts = rules_by_part.iter().filter(|(_, rules)| rules.contains(&rule));
        let serials: Vec<_> = judged_parts.map(|(serial, _)| serial.as_str()).collect();
        lines.push(format!("Serial number {}. {}", serials.join(", "), rule.statement()));
    }
    Some(Row::with_equal_widths([Cell::field(LABEL, lines.join("\n"))]))
}

pub(super) fn row_for_rules(rules: &BTreeSet<DecisionRuleKind>) -> Option<Row> {
    let statements: Vec<_> = rules.iter().map(|rule| rule.statement()).collect();
    (!rules.is_empty()).then(|| Row::with_equal_widths([Cell::field(LABEL, statements.join("\n"))]))
}

fn rules_of(part: &InspectedPart) -> BTreeSet<DecisionRuleKind> {
    let measurements = part.instance_results.iter().flat_map(|result| &result.measurements);
    measurements.map(|measurement| measurement.decision_rule).collect()
}

pub(super) fn guard_band_remark(
    measurement: &EvaluatedMeasurement,
    requirement: &Requirement,
) -> Option<String> {
    Some(format!("Guard band {} {}", measurement.guard_band.as_ref()?, requirement.unit()?))
}
