//! Applies the modifiers, datums and words such as `REF` that stand beside a row's figures.

use hextag_callout::{CalloutDefaults, DecimalMarks, parse_callout};
use hextag_model::{
    CharacteristicFamily, CharacteristicKind, Control, Decimal, Dimension, DimensionRole,
    Requirement, Tolerance, ToleranceZone, ZoneShape,
};

use crate::columns::Column;
use crate::grid::{Cell, Row};
use crate::list_layout::figures::{is_datum_word, is_modifier_word, split_words};
use crate::list_layout::{ListRole, ListTable, has_word};

const DIAMETER_SYMBOLS: [&str; 3] = ["Ø", "ø", "⌀"];
const WORDS_BEFORE_DATUMS: &str = "to wrt datum datums zu bezug";
const PREPOSITIONS: &str = "to from of at on vs wrt datum zu von";

/// A cell that bears on a requirement, and could not be made a part of it.
pub(super) struct UnappliedCell<'a>(pub &'a Cell);

pub(super) struct RowWords<'a> {
    pub table: &'a ListTable,
    pub row: &'a Row,
    /// The descriptions that are not callouts.
    pub prose: Vec<&'a Cell>,
}

impl<'a> RowWords<'a> {
    pub fn apply_to(&self, requirement: &mut Requirement) -> Result<(), UnappliedCell<'a>> {
        let is_only_modifiers = |cell: &&Cell| split_words(&cell.text).all(is_modifier_word);
        let comments = self.table.cells(self.row, ListRole::Comment).filter(is_only_modifiers);
        let modifier_cells = self.table.cells(self.row, ListRole::Modifier);
        match &requirement.control {
            Control::Zone(_) => {
                for cell in modifier_cells.chain(comments) {
                    merge_frame(requirement, &modifier_symbols(&cell.text), "")
                        .ok_or(UnappliedCell(cell))?;
                }
                for &cell in &self.prose {
                    let (modifiers, datums) = split_frame_words(&cell.text, requirement.kind);
                    merge_frame(requirement, &modifiers, &datums).ok_or(UnappliedCell(cell))?;
                }
                if let Some((cell, datums)) = self.datum_compartments() {
                    merge_frame(requirement, "", &datums).ok_or(UnappliedCell(cell))?;
                }
            }
            Control::Dimension(_) => {
                for cell in modifier_cells {
                    if !apply_marker(requirement, &cell.text) {
                        merge_size_modifiers(requirement, &cell.text).ok_or(UnappliedCell(cell))?;
                    }
                }
                for &cell in &self.prose {
                    apply_marker(requirement, &cell.text);
                    if split_words(&cell.text).any(|word| matches!(word, "Ⓔ" | "(E)")) {
                        merge_size_modifiers(requirement, "Ⓔ").ok_or(UnappliedCell(cell))?;
                    }
                }
                // A comment may add a limit, but never takes one away.
                for cell in comments {
                    if requirement.dimension().is_some_and(has_no_tolerance) {
                        apply_marker(requirement, &cell.text);
                    }
                }
            }
            Control::Text(_) => {}
        }
        Ok(())
    }

    /// The count in a description such as `4X bolt hole` or `Slot (2 places)`.
    pub fn count(&self) -> Option<usize> {
        let mut counts = self.prose.iter().filter_map(|cell| {
            let words: Vec<_> =
                cell.text.split([' ', '(', ')', ',']).filter(|word| !word.is_empty()).collect();
            words.iter().enumerate().find_map(|(index, word)| {
                let next_word = words.get(index + 1).copied().unwrap_or_default();
                match word.strip_suffix(['X', 'x', '×']) {
                    // `2x 45°` may be a chamfer.
                    Some(digits) if !next_word.starts_with(|c: char| c.is_ascii_digit()) => {
                        digits.parse().ok()
                    }
                    None if has_word(next_word, "places plcs pl holes stellen") => {
                        word.parse().ok()
                    }
                    _ => None,
                }
            })
        });
        counts.find(|count| (2..=hextag_callout::MAX_REPEAT_COUNT).contains(count))
    }

    /// The first cell of datums, and the datums of all such cells as they are in a frame.
    fn datum_compartments(&self) -> Option<(&'a Cell, String)> {
        let datum_role = ListRole::Read(Column::Datums);
        let first_cell = self.table.cells(self.row, datum_role).next()?;
        let has_several_cells = self.table.cells(self.row, datum_role).count() > 1;
        let mut text = String::new();
        for cell in self.row.cells.iter().filter(|cell| !cell.is_placeholder()) {
            match self.table.role_of(cell) {
                Some(ListRole::DatumModifier) => {
                    text += &format!(" {}", modifier_symbols(&cell.text))
                }
                role if role != Some(datum_role) => {}
                _ if has_several_cells => text += &format!(" | {}", cell.text),
                _ => text += &format!(" {}", cell.text),
            }
        }
        Some((first_cell, text))
    }
}

/// In a column of modifiers, a bare letter is the symbol that has it in a circle.
fn modifier_symbols(text: &str) -> String {
    let words = text.split_whitespace().map(|word| match word {
        "M" | "L" | "S" | "P" | "U" | "F" | "T" | "E" => format!("({word})"),
        _ => word.to_owned(),
    });
    words.collect::<Vec<_>>().join(" ")
}

fn is_frame_modifier(word: &str) -> bool {
    is_modifier_word(word) && !has_word(word, "ref reference basic bsc max min")
        || matches!(word, "Ⓟ" | "Ⓤ" | "(P)" | "(U)" | "UZ" | "CZ")
        || DIAMETER_SYMBOLS.contains(&word)
}

/// Finds the modifiers and the datums in a description such as `Position Ⓜ A B C`.
fn split_frame_words(text: &str, kind: CharacteristicKind) -> (String, String) {
    let text = text.replace("(MMC)", " MMC ").replace("(LMC)", " LMC ").replace('@', " ");
    let text = text.replace('Ⓜ', " Ⓜ ").replace('Ⓛ', " Ⓛ ");
    let words: Vec<_> = split_words(&text).collect();
    let is_in_frame = |word: &&&str| is_datum_word(word) || is_frame_modifier(word);
    let tail_start = words.len() - words.iter().rev().take_while(is_in_frame).count();
    let first_datum = (tail_start..words.len()).find(|&index| is_datum_word(words[index]));
    // One letter after another word is a name, as in `Position of hole A`.
    let first_datum = first_datum.filter(|&index| {
        let names_kind = |end: usize| {
            hextag_callout::find_characteristic_kind(&words[..end].join(" ")) == Some(kind)
        };
        index == 0
            || index > tail_start
            || words[index..].iter().filter(|word| is_datum_word(word)).count() > 1
            || has_word(words[index - 1], WORDS_BEFORE_DATUMS)
            || names_kind(index) && !names_kind(index - 1)
    });
    let (before_datums, datums) = words.split_at(first_datum.unwrap_or(words.len()));
    let mut modifiers = Vec::new();
    for (index, word) in before_datums.iter().enumerate() {
        let takes_value = index > 0 && matches!(words[index - 1], "Ⓟ" | "Ⓤ" | "(P)" | "(U)" | "UZ");
        if is_frame_modifier(word) || takes_value {
            modifiers.push(*word);
        }
    }
    (modifiers.join(" "), datums.join(" "))
}

/// Returns `None` if the words are not understood, or contradict the frame.
fn merge_frame(requirement: &mut Requirement, modifiers: &str, datums: &str) -> Option<()> {
    // The datum beside a form tolerance is the one that its feature establishes.
    let datums = if requirement.kind.family() == CharacteristicFamily::Form { "" } else { datums };
    if modifiers.is_empty() && datums.is_empty() {
        return Some(());
    }
    let Control::Zone(zone) = &mut requirement.control else { return None };
    let (symbols, modifiers): (Vec<_>, Vec<_>) =
        modifiers.split_whitespace().partition(|word| DIAMETER_SYMBOLS.contains(word));
    let modifiers = modifiers.join(" ");
    let defaults =
        CalloutDefaults { unit: &zone.unit, decimal_marks: DecimalMarks::seen_in(&modifiers) };
    let callout = parse_callout(&format!("position 1 {modifiers} {datums}"), defaults).ok()?;
    let [other] = &callout.facets[..] else { return None };
    if !other.remarks.is_empty() {
        return None;
    }
    merge_zone(zone, other.zone()?)?;
    if !symbols.is_empty() && zone.shape == ZoneShape::Width {
        zone.shape = ZoneShape::Diameter;
    }
    for modifier in &other.modifiers {
        requirement.add_modifier(modifier.clone());
    }
    let has = |code| requirement.modifiers.iter().any(|modifier| modifier.code() == code);
    let is_regardless_of_size = has_word(&modifiers, "rfs") || modifiers.contains("(S)");
    (u8::from(has("M")) + u8::from(has("L")) + u8::from(is_regardless_of_size) <= 1).then_some(())
}

fn merge_zone(zone: &mut ToleranceZone, other: &ToleranceZone) -> Option<()> {
    let letters = |zone: &ToleranceZone| -> Vec<String> {
        let features = zone.datums.iter().flat_map(|datum| &datum.feature_uses);
        features.map(|feature| feature.letter.clone()).collect()
    };
    if zone.datums.is_empty() {
        zone.datums = other.datums.clone();
    } else if !letters(zone).starts_with(&letters(other)) {
        return None;
    }
    merge_value(&mut zone.projected_height, other.projected_height.as_ref())?;
    merge_value(&mut zone.profile_disposition, other.profile_disposition.as_ref())?;
    merge_value(&mut zone.max_size, other.max_size.as_ref())
}

fn merge_value<T: Clone + PartialEq>(value: &mut Option<T>, other: Option<&T>) -> Option<()> {
    match other {
        Some(other) => (value.get_or_insert_with(|| other.clone()) == other).then_some(()),
        None => Some(()),
    }
}

fn merge_size_modifiers(requirement: &mut Requirement, text: &str) -> Option<()> {
    if has_word(text, "rfs") || text == "S" {
        return Some(());
    } else if DIAMETER_SYMBOLS.contains(&text) || text == "R" {
        let kind =
            if text == "R" { CharacteristicKind::Radius } else { CharacteristicKind::Diameter };
        let is_compatible = [CharacteristicKind::Length, kind].contains(&requirement.kind);
        return is_compatible.then(|| requirement.kind = kind);
    }
    let defaults =
        CalloutDefaults { unit: requirement.unit()?, decimal_marks: DecimalMarks::POINT };
    let callout = parse_callout(&format!("2 ±1 {}", modifier_symbols(text)), defaults).ok()?;
    let ([other], None) = (&callout.facets[..], callout.repeat_count) else { return None };
    for modifier in &other.modifiers {
        requirement.add_modifier(modifier.clone());
    }
    requirement.remarks.extend_from_slice(&other.remarks);
    Some(())
}

/// Lists write 0 in both columns for a dimension that has no tolerance.
fn has_no_tolerance(dimension: &Dimension) -> bool {
    match &dimension.tolerance {
        Some(Tolerance::Deviations { lower, upper }) => {
            lower.iter().chain(upper).all(Decimal::is_zero)
        }
        tolerance => tolerance.is_none(),
    }
}

/// Applies a `REF`, `BASIC`, `MAX` or `MIN` that ends `text`. Returns whether there is one.
///
/// `Height from REF` and `Bore reference` name a feature, and must keep their limits.
fn apply_marker(requirement: &mut Requirement, text: &str) -> bool {
    let Control::Dimension(dimension) = &mut requirement.control else { return false };
    let mut words: Vec<_> = split_words(text).collect();
    let is_called_dimension = words.pop_if(|word| has_word(word, "dimension dim only")).is_some();
    let Some(marker) = words.pop().filter(|word| !word.contains(char::is_numeric)) else {
        return false;
    };
    let is_set_apart = words.is_empty() || marker.starts_with(['(', '[']);
    if !is_set_apart && words.iter().any(|word| has_word(word, PREPOSITIONS)) {
        return false;
    }
    let is_certain = is_set_apart || is_called_dimension;
    if has_word(marker, "ref hilfsmass") || is_certain && has_word(marker, "reference") {
        dimension.role = DimensionRole::Reference;
        dimension.tolerance = None;
    } else if has_word(marker, "basic bsc") {
        dimension.role = DimensionRole::Basic;
        dimension.tolerance = None;
    } else if has_word(marker, "max min")
        && has_no_tolerance(dimension)
        && dimension.nominal.is_some()
    {
        let limit = dimension.nominal.take();
        let (lower, upper) = if has_word(marker, "max") { (None, limit) } else { (limit, None) };
        dimension.tolerance = Some(Tolerance::Limits { lower, upper });
    } else {
        return false;
    }
    true
}
