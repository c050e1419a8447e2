//! The cells for the limits, results and comments of a line, which is the result for one instance
//! on one part. `hextag_model` rounds every measured number.

use hextag_measurement::{
    DisplayedResult, EvaluatedMeasurement, InstanceResult, Verdict, VerdictNote,
};
use hextag_model::{
    AcceptanceLimits, CharacteristicFamily, Decimal, DimensionRole, Modifier, Requirement,
};

use super::outcome::LineOutcome;
use super::strings::{capitalize, distinct, or_blank};
use crate::document::{Cell, CellItem, Emphasis};

/// How a form lays out its results, which decides whether a result's cell must also give its
/// verdict and its zone.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ResultLayout {
    /// A row is about one part. Other cells give that part's verdict and its limits.
    SinglePart,
    /// A row has a cell for each of several parts, and no other cell gives a part's verdict or zone.
    ColumnPerPart,
}

/// Shows each limit with at least as many decimal places as the requirement has.
fn limits_text(limits: AcceptanceLimits, requirement: &Requirement) -> String {
    let pad_limit = |limit: Option<Decimal>| Some(limit?.padded_to(requirement.decimal_places()));
    let unit = requirement.unit().map_or("", |unit| unit.name());
    match (pad_limit(limits.lower), pad_limit(limits.upper)) {
        (Some(lower), Some(upper)) => {
            format!("{lower} to {upper} {unit}")
        }
        (Some(lower), None) => format!("≥ {lower} {unit}"),
        (None, Some(upper)) => format!("≤ {upper} {unit}"),
        (None, None) => match requirement.dimension().map(|dimension| dimension.role) {
            Some(DimensionRole::Basic) => format!("Basic, {unit}"),
            Some(DimensionRole::Reference) => format!("Reference, {unit}"),
            Some(_) => format!("No limits, {unit}"),
            None => String::new(),
        },
    }
}

/// The specified limits, without any bonus.
fn specified_limits_text(requirement: &Requirement) -> String {
    limits_text(EvaluatedMeasurement::default().acceptance_limits(requirement), requirement)
}

/// The specified limits. For a profile they are given as a zone, as signed deviations or as both,
/// to match the results in `lines`.
fn specified_limit_items(requirement: &Requirement, lines: &[&InstanceResult]) -> Vec<CellItem> {
    let limits = specified_limits_text(requirement);
    let zone = match requirement.zone() {
        Some(zone) if requirement.kind.family() == CharacteristicFamily::Profile => zone,
        _ => return vec![CellItem::Text(limits)],
    };
    let measurements = || lines.iter().flat_map(|line| &line.measurements);
    let has_extremes = measurements()
        .any(|measurement| measurement.details.min.is_some() || measurement.details.max.is_some());
    let has_only_deviations = measurements().next().is_some()
        && measurements()
            .all(|measurement| measurement.is_deviation || measurement.value.is_none());
    let deviations = limits_text(zone.deviation_limits(), requirement);
    if has_only_deviations {
        vec![CellItem::Text(deviations)]
    } else if has_extremes
        || zone.disposition.is_some()
        || measurements().any(|measurement| measurement.is_deviation)
    {
        vec![CellItem::Text(limits), CellItem::Note(format!("deviation {deviations}"))]
    } else {
        vec![CellItem::Text(limits)]
    }
}

/// Describes a measurement's tolerance zone, if a bonus has made it differ from the specified zone.
fn zone_with_bonus(
    measurement: &EvaluatedMeasurement,
    requirement: &Requirement,
) -> Option<String> {
    let zone = requirement
        .zone()
        .filter(|zone| measurement.allowed_tolerance.as_ref() != Some(&zone.size))?;
    Some(format!("≤ {} {}", measurement.allowed_tolerance_for_display(requirement)?, zone.unit))
}

/// The limits that apply to one part, including any bonus.
pub(super) fn limits_cell(line: &InstanceResult) -> Cell {
    let requirement = line.requirement();
    let zones: Vec<_> = line
        .measurements
        .iter()
        .map(|measurement| zone_with_bonus(measurement, requirement))
        .collect();
    if zones.iter().all(Option::is_none) {
        return Cell::from_items(specified_limit_items(requirement, &[line])).centered();
    }
    let specified_text = specified_limits_text(requirement);
    let mut texts: Vec<_> =
        zones.into_iter().map(|zone| zone.unwrap_or(specified_text.clone())).collect();
    if texts.iter().all(|text| *text == texts[0]) {
        texts.truncate(1);
    }
    Cell::from_items(
        texts.into_iter().map(CellItem::Text).chain([CellItem::Note("with bonus".to_owned())]),
    )
    .centered()
}

/// The limits of one instance on several parts, whose bonuses differ.
pub(super) fn common_limits_cell(lines: &[&InstanceResult]) -> Cell {
    lines.first().map_or_else(Cell::default, |line| limits_before_bonus(line.requirement(), lines))
}

/// The limits of a requirement that has not been measured yet.
pub(super) fn planned_limits_cell(requirement: &Requirement) -> Cell {
    limits_before_bonus(requirement, &[])
}

fn limits_before_bonus(requirement: &Requirement, lines: &[&InstanceResult]) -> Cell {
    let has_bonus = requirement.zone().is_some()
        && (requirement.has_modifier(&Modifier::MaximumMaterial)
            || requirement.has_modifier(&Modifier::LeastMaterial));
    let bonus = has_bonus.then(|| CellItem::Note("plus any bonus".to_owned()));
    Cell::from_items(specified_limit_items(requirement, lines).into_iter().chain(bonus)).centered()
}

/// Marks each result that did not pass, unless another cell of the row gives that result's verdict.
pub(super) fn results_cell(line: &InstanceResult, layout: ResultLayout) -> Cell {
    let requirement = line.requirement();
    let outcome = LineOutcome::from_line(line);
    let shows_verdict = layout == ResultLayout::ColumnPerPart;
    if outcome == LineOutcome::Unmeasured {
        return outcome.cell_with_text(if shows_verdict { "NO DATA" } else { "NOT MEASURED" });
    }
    let items = line.measurements.iter().map(|measurement| {
        let displayed_result = measurement.displayed_result(requirement);
        let suffix = match measurement.verdict {
            _ if !shows_verdict && line.measurements.len() == 1 => "",
            Verdict::Fail if !matches!(displayed_result, DisplayedResult::Attribute { .. }) => {
                " FAIL"
            }
            Verdict::NoVerdict if line.is_required() => " ?",
            _ => "",
        };
        match displayed_result {
            DisplayedResult::Value { value, extremes: None } => CellItem::Number(value, suffix),
            DisplayedResult::Value { value, extremes: Some(extremes) } => {
                CellItem::Text(format!("{value}{suffix}\n({extremes})"))
            }
            DisplayedResult::Missing | DisplayedResult::Text("") => {
                CellItem::Text(format!("No value{suffix}"))
            }
            _ => CellItem::Text(format!("{displayed_result}{suffix}")),
        }
    });
    Cell::from_items(items).centered().with_emphasis(if shows_verdict {
        outcome.emphasis()
    } else {
        Emphasis::Plain
    })
}

/// The remarks that a reader needs beside a line's results, without repeats.
pub(super) fn remarks(line: &InstanceResult, layout: ResultLayout) -> Vec<String> {
    let requirement = line.requirement();
    let mut remarks = Vec::new();
    for measurement in &line.measurements {
        remarks.extend(bonus_remark(measurement, requirement, layout));
        remarks.extend(measurement.note_text().as_deref().map(capitalize));
        if !matches!(measurement.note, Some(VerdictNote::Unreadable { .. })) {
            remarks.extend(measurement.details.read_error.clone());
        }
        if measurement.contradicts_reported_status() {
            remarks.extend(
                measurement.reported_status.map(|status| {
                    format!("The results file says {}", status.name().to_uppercase())
                }),
            );
        }
        if let Some(text) = &measurement.details.text_result
            && !matches!(measurement.displayed_result(requirement), DisplayedResult::Text(_))
        {
            remarks.push(text.clone());
        }
        remarks.extend(measurement.details.comment.clone());
    }
    remarks.extend(line.remark.clone());
    if !line.is_required() && line.verdict() == Verdict::Fail {
        remarks.push("Not required, so it does not affect the inspection result".to_owned());
    }
    distinct(remarks)
}

/// States a measurement's bonus tolerance, or else a zone that differs from the specified one.
fn bonus_remark(
    measurement: &EvaluatedMeasurement,
    requirement: &Requirement,
    layout: ResultLayout,
) -> Option<String> {
    let Some(bonus) = measurement.bonus.as_ref().filter(|bonus| !bonus.is_zero()) else {
        return zone_with_bonus(measurement, requirement)
            .map(|zone| format!("Tolerance applied: {zone}"));
    };
    let shown_bonus =
        match (requirement.zone(), measurement.allowed_tolerance_for_display(requirement)) {
            // The bonus is rounded like the enlarged zone, so that the numbers add up as shown.
            (Some(zone), Some(shown_zone))
                if measurement.allowed_tolerance == Some(&zone.size + bonus) =>
            {
                &shown_zone - &zone.size
            }
            _ => requirement.round_for_display(bonus, &AcceptanceLimits::default()),
        };
    Some(match zone_with_bonus(measurement, requirement) {
        Some(zone) if layout == ResultLayout::ColumnPerPart => {
            format!("Bonus {shown_bonus}, so {zone}")
        }
        _ => format!("Bonus {shown_bonus}"),
    })
}

pub(super) fn notes_cell(texts: impl IntoIterator<Item = String>) -> Cell {
    Cell::from_items(texts.into_iter().map(CellItem::Note))
}

pub(super) fn devices_cell(line: &InstanceResult) -> Cell {
    notes_cell(distinct(
        line.measurements
            .iter()
            .map(|measurement| or_blank(&measurement.details.traceability.device).to_owned()),
    ))
}

pub(super) fn nonconformance_numbers(line: &InstanceResult) -> Vec<String> {
    distinct(
        line.measurements
            .iter()
            .map(|measurement| or_blank(&measurement.details.nonconformance).to_owned()),
    )
}

/// Adds the nonconformance numbers to the remarks, for a form that has no column for them.
pub(super) fn remarks_with_nonconformances(
    line: &InstanceResult,
    layout: ResultLayout,
) -> Vec<String> {
    let numbers =
        nonconformance_numbers(line).into_iter().map(|number| format!("Nonconformance {number}"));
    remarks(line, layout).into_iter().chain(numbers).collect()
}
