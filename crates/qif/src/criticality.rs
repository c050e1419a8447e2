//! QIF's `Criticality` element, which holds one level and one area (MBC Annex J).

use hextag_mbc::{
    CodeOrUserDefined, Criticality, CriticalityCategory, CriticalityLevel, DesignatorString,
    StandardCode,
};
use hextag_xml::{Element, Node};

const QIF_LEVEL_NAMES: [&str; 5] = ["CRITICAL", "MAJOR", "MINOR", "KEY", "UNDEFINED"];
const QIF_AREA_NAMES: [&str; 5] = ["SAFETY", "MISSION", "FIT", "FUNCTION", "APPEARANCE"];

/// Parses a code or its meaning. Any other word is a user-defined value.
pub(crate) fn parse_level_or_category<C: StandardCode>(word: &str) -> Option<CodeOrUserDefined<C>> {
    let name = if word == "APPEARANCE" { CriticalityCategory::Cosmetic.meaning() } else { word };
    match C::from_meaning(name).or_else(|| C::from_code(word)) {
        Some(standard_code) => Some(CodeOrUserDefined::Listed(standard_code)),
        None if word == "UNDEFINED" => None,
        None => DesignatorString::from_lossy(word).map(CodeOrUserDefined::UserDefined),
    }
}

pub(crate) fn read(node: Node) -> Option<Criticality> {
    // In QIF 2.0 the element holds only the level, as its own text.
    let level = node
        .text_at("LevelEnum")
        .or_else(|| node.text_at("OtherLevel"))
        .unwrap_or_else(|| node.text());
    let area = node.text_at("AreaEnum").or_else(|| node.text_at("OtherArea")).unwrap_or_default();
    Criticality::new(
        parse_level_or_category::<CriticalityLevel>(&level),
        parse_level_or_category::<CriticalityCategory>(&area),
        None,
    )
}

/// Whether `abridged` is what remains of `full` when it is written as a `Criticality` element.
pub(crate) fn is_abridged_form(abridged: &Criticality, full: &Criticality) -> bool {
    let (level, area) = level_and_area(full);
    abridged.level() == parse_level_or_category(&level).as_ref()
        && abridged.category() == area.and_then(|area| parse_level_or_category(&area)).as_ref()
}

pub(crate) fn write(criticality: &Criticality) -> Element {
    let (level, area) = level_and_area(criticality);
    let level = Element::leaf(
        if QIF_LEVEL_NAMES.contains(&level.as_str()) { "LevelEnum" } else { "OtherLevel" },
        level,
    );
    let area = area.map(|area| {
        Element::leaf(
            if QIF_AREA_NAMES.contains(&area.as_str()) { "AreaEnum" } else { "OtherArea" },
            area,
        )
    });
    Element::new("Criticality").child(level).children(area)
}

fn level_and_area(criticality: &Criticality) -> (String, Option<String>) {
    fn qif_word<C: StandardCode>(choice: &CodeOrUserDefined<C>) -> String {
        match choice {
            CodeOrUserDefined::Listed(standard_code) => {
                standard_code.meaning().to_uppercase().replace("COSMETIC", "APPEARANCE")
            }
            CodeOrUserDefined::UserDefined(text) => text.to_string(),
        }
    }
    (
        criticality.level().map_or("UNDEFINED".to_owned(), qif_word),
        criticality.category().map(qif_word),
    )
}
