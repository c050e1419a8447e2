//! The uncertainties of a guard band: those that a user types, and those of an equipment list.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_mbc::TagOrUuid;
use hextag_measurement::EvaluatedMeasurement;
use hextag_model::{
    Bill, Characteristic, Decimal, DecisionRule, DeviceUncertainty, Quantity, QuantityKind,
    Requirement, StatedUncertainty, Unit,
};
use hextag_plan::equipment::{CalibrationStatus, Device, ResourceRole};

use crate::codes;
use crate::designator::parse_tag;
use crate::error::Error;
use crate::inspection::values::Date;
use crate::ledger_guard::LedgerEditor;
use crate::length_unit::most_used_length_unit;
use crate::project::Project;

const MAX_LISTED_NAMES: usize = 8;

pub(super) fn parse_all(
    editor: &LedgerEditor,
    texts: &[String],
) -> Result<Vec<StatedUncertainty>, Error> {
    let mut figures: Vec<StatedUncertainty> = Vec::new();
    for text in texts {
        let figure = parse(editor, text)?;
        let is_for_same_values = |other: &StatedUncertainty| {
            other.characteristic_uuid == figure.characteristic_uuid
                && in_unit(&other.uncertainty, &figure.uncertainty.unit).is_some()
        };
        if figures.iter().any(is_for_same_values) {
            let message = format!("`{text}` is a second uncertainty for the same measurements");
            return Err(Error::invalid_request(codes::CONFLICTING_OPTIONS, message)
                .with_advice("give one for the part, and one for each tag that differs", []));
        }
        figures.push(figure);
    }
    Ok(figures)
}

fn in_unit(uncertainty: &Quantity, unit: &Unit) -> Option<Decimal> {
    uncertainty.unit.convert_difference(&uncertainty.value, unit)
}

/// Parses `0.004`, `4 um` or `PC002=0.002 mm`.
fn parse(editor: &LedgerEditor, text: &str) -> Result<StatedUncertainty, Error> {
    let invalid = |problem: &str| {
        Error::invalid_request(codes::INVALID_VALUE, format!("the uncertainty `{text}` {problem}"))
            .with_advice("write it as `0.004 mm` for the part, or `PC002=0.002 mm` for a tag", [])
    };
    let mut characteristic = None;
    let mut figure = text;
    if let Some((tag, after_tag)) = text.split_once('=') {
        let index = editor.characteristic_index(&TagOrUuid::Reference(parse_tag(tag.trim())?))?;
        characteristic = Some(&editor.ledger.bill.characteristics[index]);
        figure = after_tag;
    }
    let figure = figure.trim().trim_start_matches('±').trim_start();
    let number_length = figure.find(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | ',' | '-'));
    let (number, unit_name) = figure.split_at(number_length.unwrap_or(figure.len()));
    let value = number.parse::<Decimal>().ok().filter(|value| *value > Decimal::default());
    let value = value
        .ok_or_else(|| invalid("is not a positive number with a point as its decimal mark"))?;

    let required_units: Vec<_> = (characteristic.iter().flat_map(|tagged| &tagged.facets))
        .filter_map(|facet| facet.requirement.unit())
        .collect();
    if characteristic.is_some() && required_units.is_empty() {
        return Err(invalid("is for a requirement that has no number"));
    }
    let unit = match (unit_name.trim(), required_units.first()) {
        ("", Some(&unit)) => Some(unit.clone()),
        ("", None) => most_used_length_unit(&editor.ledger),
        (name, _) => match required_units.iter().find(|unit| unit.name() == name) {
            Some(&unit) => Some(unit.clone()),
            None => Unit::from_name(name),
        },
    };
    let unit = unit.ok_or_else(|| invalid("needs a known unit, such as mm, in, um or deg"))?;
    let uncertainty = Quantity { value, unit };
    if characteristic.is_some()
        && required_units.iter().all(|unit| in_unit(&uncertainty, unit).is_none())
    {
        return Err(invalid("is in a unit that does not suit its requirement"));
    }
    let characteristic_uuid = characteristic.map(|characteristic| characteristic.uuid);
    Ok(StatedUncertainty { characteristic_uuid, uncertainty })
}

/// The devices that have an accuracy and may be used today. There is at least one.
pub(super) fn read_devices(
    project: &Project,
    path: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<DeviceUncertainty>, Error> {
    let (listed_devices, reader_warnings) = project.read_devices(path)?;
    warnings.extend(reader_warnings);
    let today = Date::today_in_utc().to_string();
    let mut devices = Vec::new();
    let mut left_out_names = Vec::new();
    for device in listed_devices.iter().filter(|device| device.role() == ResourceRole::Instrument) {
        let is_usable = !matches!(
            device.calibration_status(&today),
            CalibrationStatus::Expired | CalibrationStatus::OutOfService
        );
        match uncertainty_of(device).filter(|_| is_usable) {
            Some(uncertainty) => devices.push(uncertainty),
            None => left_out_names.push(&device.name),
        }
    }
    if devices.is_empty() {
        let message = "no device in the list both has an accuracy and is in calibration";
        return Err(Error::invalid_request(codes::UNCERTAINTY_NEEDED, message)
            .in_file(path)
            .with_advice("give each device its accuracy, such as `1.9 + L/300 µm`", []));
    }
    if !left_out_names.is_empty() {
        let message = format!(
            "these devices are left out, because they have no accuracy or are not in calibration: {}",
            abbreviated_list(left_out_names.iter(), MAX_LISTED_NAMES)
        );
        warnings.push(Diagnostic::warning(codes::DEVICE_LEFT_OUT, message).in_file(path));
    }
    Ok(devices)
}

fn uncertainty_of(device: &Device) -> Option<DeviceUncertainty> {
    let to_decimal = |number: f64| {
        format!("{number:.12}").parse::<Decimal>().ok().map(|exact| exact.without_trailing_zeros())
    };
    let accuracy = device.accuracy.filter(|accuracy| accuracy.error_at(0.0) > 0.0)?;
    Some(DeviceUncertainty {
        name: device.name.clone(),
        serial_number: device.serial_number.clone(),
        base_mm: to_decimal(accuracy.base_error_mm)?,
        per_length: to_decimal(accuracy.error_per_length)?,
        max_mm: accuracy.max_error_mm.and_then(to_decimal),
    })
}

/// Names the tags that no measured value could pass under this guard band.
pub(super) fn coverage_warnings(rule: &DecisionRule, bill: &Bill) -> Vec<Diagnostic> {
    let mut uncovered_tags = Vec::new();
    let mut too_tight_tags = Vec::new();
    for characteristic in bill.active_characteristics() {
        for facet in &characteristic.facets {
            let requirement = &facet.requirement;
            let Some(unit) = requirement.unit().filter(|_| requirement.needs_verification()) else {
                continue;
            };
            let has_devices =
                !rule.devices.is_empty() && unit.quantity_kind() == QuantityKind::Length;
            match stated_figure(rule, characteristic, unit) {
                None if !has_devices => uncovered_tags.push(&characteristic.tag),
                Some(figure) if !has_devices && leaves_no_room(&figure, requirement) => {
                    too_tight_tags.push(&characteristic.tag)
                }
                _ => {}
            }
        }
    }
    let mut warnings = Vec::new();
    for (mut tags, code, cause) in [
        (uncovered_tags, codes::UNCERTAINTY_NEEDED, "no uncertainty applies"),
        (too_tight_tags, codes::GUARD_BAND_TOO_WIDE, "the guard band is wider than the tolerance"),
    ] {
        tags.dedup();
        if !tags.is_empty() {
            let tags = abbreviated_list(tags.iter(), MAX_LISTED_NAMES);
            let message = format!("no measured value can pass {tags}, because {cause}");
            warnings.push(
                Diagnostic::warning(code, message)
                    .with_advice("state an uncertainty for each tag", [Action::SetUncertainty]),
            );
        }
    }
    warnings
}

/// The figure for the tag, or else the one for the part.
fn stated_figure(
    rule: &DecisionRule,
    characteristic: &Characteristic,
    unit: &Unit,
) -> Option<Decimal> {
    [Some(characteristic.uuid), None].into_iter().find_map(|uuid| {
        let figures = rule.stated_uncertainties.iter();
        figures
            .filter(|stated| stated.characteristic_uuid == uuid)
            .find_map(|stated| in_unit(&stated.uncertainty, unit))
    })
}

fn leaves_no_room(uncertainty: &Decimal, requirement: &Requirement) -> bool {
    let limits = EvaluatedMeasurement::default().acceptance_limits(requirement);
    match (limits.lower, limits.upper) {
        (Some(lower), Some(upper)) => &lower + uncertainty > &upper - uncertainty,
        // A bonus may make room in a zone.
        (None, Some(upper)) => {
            *uncertainty > upper
                && requirement.zone().is_some()
                && hextag_evaluate::find_material_condition(&requirement.modifiers).is_none()
        }
        _ => false,
    }
}
