//! Compares a number with the limits in the words of a note, such as `TORQUE 20-25 Nm IF FITTED`.
//!
//! A note has no limits of its own, so the inspector's verdict decides it. That verdict must not
//! pass a number that the note or the file rules out.

use hextag_callout::{MentionedLimits, find_mentioned_limits, mentions_value};
use hextag_measurement::{Hold, HoldKind, MeasuredItem, ReportedResults};
use hextag_model::{AcceptanceLimits, CharacteristicKind, Control, Decimal, QuantityKind, Unit};

use super::Matcher;

/// Of a note's several limits, a number is not meant for one that differs from it by this factor.
const MAX_FACTOR_FROM_LIMIT: f64 = 10.0;

impl Matcher<'_> {
    pub(super) fn hold_values_outside_notes(&self, results: &mut ReportedResults) {
        let limits_by_item: Vec<_> =
            results.items.iter().map(|item| self.limits_for_note(item, results)).collect();
        for measurement in
            results.inspections.iter_mut().flat_map(|inspection| &mut inspection.measurements)
        {
            let Some((text, alternatives)) = &limits_by_item[measurement.item_index] else {
                continue;
            };
            let extremes = measurement
                .details
                .iter()
                .flat_map(|details| details.min.iter().chain(&details.max));
            let unit = measurement.unit.as_ref();
            let is_outside = |number: &Decimal| {
                let is_meant = |mention| {
                    alternatives.len() == 1 || is_of_same_magnitude(mention, number, unit)
                };
                match &alternatives[..] {
                    // Some programs write 0 for an attribute that has no defect.
                    [] => !number.is_zero(),
                    mentions => !mentions
                        .iter()
                        .any(|mention| is_meant(mention) && allows(mention, number, unit)),
                }
            };
            if measurement.value.iter().chain(extremes).any(is_outside) {
                let kind = if alternatives.is_empty() {
                    HoldKind::UnreadLimits
                } else {
                    HoldKind::InconsistentRow
                };
                let hold = Hold::new(kind, text, &*measurement.source_location);
                measurement.details_mut().hold.get_or_insert(hold);
            }
        }
    }

    /// The note's text, and the limits of which a value must meet one. There are none if the note
    /// has figures that could not be read as limits.
    fn limits_for_note(
        &self,
        item: &MeasuredItem,
        results: &ReportedResults,
    ) -> Option<(String, Vec<MentionedLimits>)> {
        let requirement = self.requirement_named_by(item, results)?;
        let Control::Text(_) = requirement.control else { return None };
        let text = requirement.to_string();
        let alternatives =
            match item.stated_limits.as_ref().filter(|limits| limits.lower != limits.upper) {
                Some(limits) => vec![MentionedLimits {
                    limits: AcceptanceLimits {
                        lower: limits.lower.clone(),
                        upper: limits.upper.clone(),
                    },
                    unit: limits.unit.clone(),
                }],
                None => find_mentioned_limits(&text),
            };
        let has_unread_figures =
            || requirement.kind == CharacteristicKind::Note && mentions_value(&text);
        (!alternatives.is_empty() || has_unread_figures()).then_some((text, alternatives))
    }
}

fn is_of_same_magnitude(mention: &MentionedLimits, number: &Decimal, unit: Option<&Unit>) -> bool {
    let AcceptanceLimits { lower, upper } = &mention.limits;
    let is_shown_by_unit =
        unit.is_some_and(|unit| !matches!(unit.name(), "mm" | "in")) && mention.unit.is_some();
    let is_near = |limit: &Decimal| {
        let factor = (number.to_f64() / limit.to_f64()).abs();
        (1.0 / MAX_FACTOR_FROM_LIMIT..=MAX_FACTOR_FROM_LIMIT).contains(&factor)
    };
    is_shown_by_unit || number.is_zero() || lower.iter().chain(upper).any(is_near)
}

fn allows(mention: &MentionedLimits, number: &Decimal, unit: Option<&Unit>) -> bool {
    let (Some(unit), Some(limits_unit)) = (unit, &mention.unit) else {
        return mention.limits.contains(number);
    };
    // A table's unit of length is given to every number in it, even to a torque or a coating.
    let is_unit_of_table = matches!(unit.name(), "mm" | "in")
        && (limits_unit.quantity_kind() != QuantityKind::Length
            || limits_unit.is_finer_than_sizes());
    if is_unit_of_table {
        return mention.limits.contains(number);
    }
    unit.convert(number, limits_unit).is_some_and(|number| mention.limits.contains(&number))
}
