//! Prepares the results of quantities that are no sizes, such as a hardness or a coating's thickness.

use hextag_callout::{CalloutDefaults, DecimalMarks, parse_lone_number};
use hextag_measurement::{Hold, HoldKind, Inspection, ReportedMeasurement, ReportedResults};
use hextag_model::{CharacteristicFamily, CharacteristicKind, Decimal, Requirement};

use super::Matcher;
use super::stated_limits::is_exempt_from_unit;

/// A roughness or a coating is seldom further above its limit than this factor.
const MAX_FACTOR_ABOVE_LIMIT: f64 = 20.0;

fn numbers_of(measurement: &ReportedMeasurement) -> impl Iterator<Item = &Decimal> {
    let details = measurement.details.iter();
    measurement
        .value
        .iter()
        .chain(details.flat_map(|details| details.min.iter().chain(&details.max)))
}

fn measurements_of(
    inspections: &mut [Inspection],
) -> impl Iterator<Item = &mut ReportedMeasurement> {
    inspections.iter_mut().flat_map(|inspection| &mut inspection.measurements)
}

impl Matcher<'_> {
    /// QIF holds the result of an attribute as text. If the ledger has limits for it, a text such
    /// as `45 HRC` must be judged by them.
    pub(super) fn read_numbers_in_text_results(&self, results: &mut ReportedResults) {
        let matcher = self.matcher_for_results(results);
        for measurement in measurements_of(&mut results.inspections) {
            let text =
                measurement.details.as_ref().and_then(|details| details.text_result.as_ref());
            let Some(text) = text.filter(|text| text.contains(|c: char| c.is_ascii_digit())) else {
                continue;
            };
            let item = &results.items[measurement.item_index];
            let is_attribute = item.characteristic_kind.is_some_and(|kind| {
                matches!(
                    kind.family(),
                    CharacteristicFamily::Attribute | CharacteristicFamily::UserDefined(_)
                )
            });
            let dimension = matcher.requirement_named_by(item).and_then(Requirement::dimension);
            if let Some(dimension) = dimension
                && is_attribute
                && numbers_of(measurement).next().is_none()
                && let Ok(number) = parse_lone_number(
                    text,
                    CalloutDefaults { unit: &dimension.unit, decimal_marks: DecimalMarks::POINT },
                )
            {
                measurement.value = Some(number.value);
                measurement.unit = number.unit.or(measurement.unit.take());
                measurement.details_mut().text_result = None;
            }
        }
    }

    /// A note with limits has a facet for its words and one for each limit. Under their common tag,
    /// a number is for the limit, and a verdict alone is for the words.
    pub(super) fn choose_facets_of_notes(&self, results: &mut ReportedResults) {
        let matcher = self.matcher_for_results(results);
        let mut limits_by_item = Vec::with_capacity(results.items.len());
        for item in &results.items {
            let mut requirements = match item.characteristic_kind {
                None => matcher.requirements_named_by(item),
                Some(_) => Vec::new(),
            };
            let is_note = |requirement: &&Requirement| requirement.kind == CharacteristicKind::Note;
            if requirements.iter().filter(|requirement| is_note(requirement)).count() != 1 {
                requirements.clear();
            }
            requirements.retain(|requirement| requirement.dimension().is_some());
            limits_by_item.push(requirements);
        }
        // For each item of the file, the items that it has become: one for each kind.
        let mut item_indices_by_item = vec![Vec::new(); results.items.len()];
        for measurement in measurements_of(&mut results.inspections) {
            let index = measurement.item_index;
            let Some(kind) = choose_kind(&limits_by_item[index], measurement) else { continue };
            let item_indices: &mut Vec<usize> = &mut item_indices_by_item[index];
            let has_kind =
                |other: &&usize| results.items[**other].characteristic_kind == Some(kind);
            measurement.item_index = match item_indices.iter().find(has_kind) {
                Some(&other) => other,
                None => {
                    let mut item = results.items[index].clone();
                    item.characteristic_kind = Some(kind);
                    results.items.push(item);
                    item_indices.push(results.items.len() - 1);
                    results.items.len() - 1
                }
            };
        }
        remove_replaced_items(results, &item_indices_by_item);
    }

    /// The user's unit of sizes does not apply to a roughness in micrometers. But a value that
    /// would be plausible in that unit may be in it, and would then pass as a thousandth of itself.
    pub(super) fn hold_values_in_unit_of_sizes(&self, results: &mut ReportedResults) {
        let matcher = self.matcher_for_results(results);
        let mut max_doubtful_values = Vec::with_capacity(results.items.len());
        for item in &results.items {
            max_doubtful_values.push(item.user_default_unit.as_ref().and_then(|user_unit| {
                let requirement = matcher.requirement_named_by(item)?;
                let dimension = requirement
                    .dimension()
                    .filter(|_| is_exempt_from_unit(requirement, user_unit))?;
                if super::assumed_unit(item, requirement).as_ref() != Some(&dimension.unit) {
                    return None;
                }
                let (lower, upper) = dimension.limits();
                let limit = dimension.unit.convert(&upper.or(lower)?, user_unit)?;
                Some(MAX_FACTOR_ABOVE_LIMIT * limit.to_f64())
            }));
        }
        for measurement in measurements_of(&mut results.inspections) {
            let Some(max_value) = max_doubtful_values[measurement.item_index] else { continue };
            let doubtful_value = numbers_of(measurement)
                .find(|number| !number.is_zero() && number.to_f64() <= max_value);
            if let Some(value) = doubtful_value.filter(|_| measurement.unit.is_none()) {
                let hold = Hold::new(
                    HoldKind::UnclearUnit,
                    value.to_string(),
                    &*measurement.source_location,
                );
                measurement.details_mut().hold.get_or_insert(hold);
            }
        }
    }
}

/// `None` if the tag is not that of a note with limits, or if several of its limits fit.
fn choose_kind(
    limits: &[&Requirement],
    measurement: &ReportedMeasurement,
) -> Option<CharacteristicKind> {
    if limits.is_empty() {
        return None;
    }
    if numbers_of(measurement).next().is_none() {
        let is_unreadable =
            measurement.details.as_ref().is_some_and(|details| details.read_error.is_some());
        return (!is_unreadable).then_some(CharacteristicKind::Note);
    }
    // A table's unit of sizes is given to every number in it, so it does not tell the limits apart.
    let unit = measurement.unit.as_ref().filter(|unit| !matches!(unit.name(), "mm" | "in"));
    let mut candidates = limits.iter().filter(|requirement| {
        let units = unit.zip(requirement.unit());
        limits.len() == 1
            || units.is_none_or(|(unit, required_unit)| unit.is_comparable(required_unit))
    });
    let kind = candidates.next()?.kind;
    candidates.next().is_none().then_some(kind)
}

/// Removes each item that has been replaced, unless a measurement still refers to it.
fn remove_replaced_items(results: &mut ReportedResults, item_indices_by_item: &[Vec<usize>]) {
    if results.items.len() == item_indices_by_item.len() {
        return;
    }
    let mut should_keep_item: Vec<_> = item_indices_by_item.iter().map(Vec::is_empty).collect();
    should_keep_item.resize(results.items.len(), true);
    for measurement in measurements_of(&mut results.inspections) {
        should_keep_item[measurement.item_index] = true;
    }
    let mut new_indices = Vec::with_capacity(should_keep_item.len());
    for (item, should_keep_item) in
        std::mem::take(&mut results.items).into_iter().zip(should_keep_item)
    {
        new_indices.push(results.items.len());
        if should_keep_item {
            results.items.push(item);
        }
    }
    for measurement in measurements_of(&mut results.inspections) {
        measurement.item_index = new_indices[measurement.item_index];
    }
}
