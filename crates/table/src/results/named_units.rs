//! Finds the units of length that a title, a note or a remark names.

use crate::grid::Cell;
use hextag_ingest::{WordList, lowercase_words};
use hextag_model::Unit;

/// The words of a statement that gives the unit of a whole sheet, apart from the unit itself.
static UNIT_STATEMENT_WORDS: WordList = WordList::new(
    "all dimension dimensions dims value values result results measurement \
    measurements reading readings unit units are is in of measure unless otherwise specified stated noted \
    note notes recorded reported measured given shown linear alle maße masse angaben werte messwerte \
    toutes les cotes en todas las medidas",
);

/// The units of length that a text names. The unit of a number, as in `6 inch caliper`, is left out.
pub(super) fn units_named_in(text: &str) -> Vec<Unit> {
    let words = lowercase_words(text);
    let lowercase_text = text.to_lowercase();
    let mut units = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if index > 0
            && words[index - 1].ends_with(|c: char| c.is_ascii_digit())
            && !text.contains(". ")
        {
            continue;
        }
        let is_inch_abbreviation = word == "in"
            && (words.len() == 1
                || ["(in)", "[in]", "(in.)", "in in"].iter().any(|form| {
                    lowercase_text.ends_with(form)
                        || form.len() != 5 && lowercase_text.contains(form)
                })
                || index + 1 == words.len() && lowercase_text.contains(':'));
        let name = match word.as_str() {
            "in" if is_inch_abbreviation => "in",
            "inch" | "inches" | "imperial" | "zoll" | "pouce" | "pouces" | "pulgada"
            | "pulgadas" | "英寸" => "in",
            "µm" | "μm" | "micron" | "microns" | "micrometres" | "micrometers" | "mikrometer" => {
                "um"
            }
            "um" if index + 1 == words.len() => "um",
            "thou" | "thous" | "thousandths" | "mils" => "mil",
            "mm" if !lowercase_text.contains("dd") => "mm",
            "metric" | "millimeter" | "millimeters" | "millimetre" | "millimetres" => "mm",
            _ => continue,
        };
        units.extend(Unit::from_name(name).filter(|unit| !units.contains(unit)));
    }
    units
}

/// The unit of a statement such as `All dimensions are in inches`, which makes no exception.
pub(super) fn unit_of_general_statement(text: &str) -> Option<Unit> {
    let [unit] = &units_named_in(text)[..] else { return None };
    let words = lowercase_words(text);
    let other_words = words.iter().filter(|word| !UNIT_STATEMENT_WORDS.contains(word));
    let mut other_words =
        other_words.filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
    (words.len() > 1 && other_words.nth(1).is_none()).then(|| unit.clone())
}

/// A unit of length that a title or a note names.
#[derive(Clone)]
pub(super) struct UnitMention<'a> {
    pub cell: &'a Cell,
    pub unit: Unit,
    /// Whether it is stated for all values, as in `All dimensions in inches`.
    pub is_general: bool,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_statement_without_exceptions_gives_a_sheet_its_unit() {
        let unit_name = |text| unit_of_general_statement(text).map(|unit| unit.name().to_owned());
        assert_eq!(unit_name("ALL DIMENSIONS ARE IN INCHES").as_deref(), Some("in"));
        assert_eq!(unit_name("Form values in µm"), None);
        assert_eq!(units_named_in("Form values in µm").len(), 1);
        assert!(units_named_in("6 inch caliper, stored in lab, dd/mm/yyyy").is_empty());
    }
}
