//! Tells a material's number, such as `1.4301` or `4140`, from a dimension with no tolerance.

use hextag_ingest::WordList;
use hextag_model::Unit;

use crate::list_layout::has_word;

/// The usual AISI and SAE steels, and the usual wrought aluminum alloys.
static FOUR_DIGIT_GRADES: WordList = WordList::new(
    "1008 1010 1018 1020 1035 1040 1045 1095 1117 1144 1215 4130 4140 4142 4150 4340 5160 6150 8620 9310 \
    52100 2011 2014 2017 2024 2219 3003 5052 5083 5754 6060 6061 6063 6082 6262 7050 7075",
);
const MATERIAL_WORDS: &str = "material matl alloy grade werkstoff";

/// `text` is the row's only value, and `description` its other words.
pub(super) fn may_be_material_number(text: &str, description: &str, unit: &Unit) -> bool {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(&text.replacen('.', "", 1))
        || hextag_callout::find_characteristic_kind(description).is_some()
    {
        return false;
    }
    // EN 10027-2 gives a steel four places, which no millimeter dimension has without a tolerance.
    let is_european_number = text
        .split_once('.')
        .is_some_and(|(group, number)| matches!(group, "1" | "2" | "3") && number.len() == 4);
    FOUR_DIGIT_GRADES.contains(text)
        || is_european_number && unit.name() == "mm"
        || has_word(description, MATERIAL_WORDS)
            && (is_european_number || text.len() > 2 && is_digits(text))
}
