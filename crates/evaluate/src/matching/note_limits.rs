//! Compares a number with the limits in the words of a note, such as `TORQUE 20-25 Nm`.
//!
//! A note has no limits of its own, so the inspector's verdict decides it. That verdict must not
//! pass a number that the note or the file rules out.

use hextag_measurement::{Hold, HoldKind, MeasuredItem, ReportedResults};
use hextag_model::{AcceptanceLimits, Control, Decimal};

use super::Matcher;

impl Matcher<'_> {
    pub fn hold_values_outside_notes(&self, results: &mut ReportedResults) {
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
            let is_outside = |number| alternatives.iter().all(|limits| !limits.contains(number));
            if measurement.value.iter().chain(extremes).any(is_outside) {
                let hold =
                    Hold::new(HoldKind::InconsistentRow, text, &*measurement.source_location);
                measurement.details_mut().hold.get_or_insert(hold);
            }
        }
    }

    /// The note's text, and the limits of which a value must meet one.
    fn limits_for_note(
        &self,
        item: &MeasuredItem,
        results: &ReportedResults,
    ) -> Option<(String, Vec<AcceptanceLimits>)> {
        let requirement = self.requirement_named_by(item, results)?;
        let Control::Text(_) = requirement.control else { return None };
        let text = requirement.to_string();
        let alternatives =
            match item.stated_limits.as_ref().filter(|limits| limits.lower != limits.upper) {
                Some(limits) => vec![AcceptanceLimits {
                    lower: limits.lower.clone(),
                    upper: limits.upper.clone(),
                }],
                None => limits_in_words(&text),
            };
        (!alternatives.is_empty()).then_some((text, alternatives))
    }
}

/// Each range, maximum, minimum and plus-minus tolerance in a text.
fn limits_in_words(text: &str) -> Vec<AcceptanceLimits> {
    let text = text
        .to_lowercase()
        .replace("+/-", "±")
        .replace(['–', '~'], "-")
        .replace(" to ", "-")
        .replace(" bis ", "-");
    let is_in_number = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    // Each number, with the text before it.
    let mut numbers: Vec<(&str, Decimal)> = Vec::new();
    let (mut gap_start, mut offset) = (0, 0);
    while let Some(start) = text[offset..].find(is_in_number).map(|start| offset + start) {
        offset =
            text[start..].find(|c| !is_in_number(c)).map_or(text.len(), |length| start + length);
        if let Ok(number) =
            text[start..offset].trim_end_matches(['.', ',']).replace(',', ".").parse()
        {
            numbers.push((&text[gap_start..start], number));
            gap_start = offset;
        }
    }

    let has_word = |text: &str, words: [&str; 3]| words.iter().any(|word| text.contains(word));
    let mut alternatives = Vec::new();
    for (index, (before, number)) in numbers.iter().enumerate() {
        let next = numbers.get(index + 1);
        let after = next.map_or(&text[gap_start..], |(gap, _)| gap);
        let nearby_words: Vec<_> =
            after.split_whitespace().take(2).chain(before.split_whitespace().next_back()).collect();
        let nearby_text = nearby_words.join(" ");
        let (lower, upper) = match (after.trim(), next) {
            // `M6x1-6H` and `A-967` are names.
            _ if before
                .ends_with(|c: char| c.is_alphabetic() && c != 'r' || c == '/' || c == '-') =>
            {
                continue;
            }
            ("-" | "/", Some((_, high))) if number < high => {
                (Some(number.clone()), Some(high.clone()))
            }
            (gap, Some((_, tolerance))) if gap.ends_with('±') => {
                (Some(number - tolerance), Some(number + tolerance))
            }
            _ if has_word(&nearby_text, ["max", "≤", "<"]) => (None, Some(number.clone())),
            _ if has_word(&nearby_text, ["min", "≥", ">"]) && !nearby_text.contains("minute") => {
                (Some(number.clone()), None)
            }
            _ => continue,
        };
        alternatives.push(AcceptanceLimits { lower, upper });
    }
    alternatives
}

#[cfg(test)]
mod tests {
    use super::limits_in_words;

    #[test]
    fn limits_are_found_in_words_but_not_in_names() {
        for (text, expected) in [
            ("TORQUE 20-25 Nm", "20..25"),
            ("BREAK EDGES 0,2 MAX.", "..0.2"),
            ("Coating min. 8 µm", "8.."),
            ("HARDNESS 60 HRC ± 2", "58..62"),
            ("M6x1-6H PER ASTM A-967", ""),
        ] {
            let texts = limits_in_words(text).into_iter().map(|limits| {
                [limits.lower, limits.upper]
                    .map(|limit| limit.map_or(String::new(), |limit| limit.to_string()))
                    .join("..")
            });
            assert_eq!(texts.collect::<String>(), expected, "{text}");
        }
    }
}
