//! General tolerances as title blocks and notes write them: `ISO 2768-mK`, `.XX ±.01`,
//! `OVER 6 TO 30 ±0.2`.
//!
//! The text is first cut into items, such as a pattern of decimal places or a tolerance. The items
//! are then joined into rules.

mod cursor;
mod entries;
mod items;
mod ranges;
mod standards;
mod values;
mod vocabulary;

use hextag_model::{GeneralRules, RuleCondition, Unit};

use self::items::{Clause, Item};

/// A longer text is a specification, and no title block.
const MAX_TEXT_BYTES: usize = 10_000;

/// Every statement of general tolerances has one of these, or two `±` signs.
const TOLERANCE_WORDINGS: [&str; 21] = [
    "2768",
    "22081",
    "7168",
    "0405",
    "1804",
    "TOL",
    ".X",
    "X.",
    "X,X",
    "X/X",
    ".#",
    "ANGLES",
    "ANGULAR",
    "DECIMAL",
    "FRACTION",
    "RADII",
    "DIMENSIONS",
    "LINEAR",
    "UNLESS",
    "UOS",
    "U.O.S",
];

#[derive(Debug, Clone, Default)]
pub struct ParsedGeneralTolerances {
    /// They must not be applied unless `not_understood` is empty, since that text may limit them.
    pub rules: GeneralRules,
    pub not_understood: Vec<String>,
    /// The sentences on another topic, such as `BREAK SHARP EDGES`.
    pub other_topics: Vec<String>,
    /// The entries that have no tolerance, as `ANGULAR:` often has none.
    pub blank_entries: Vec<String>,
    /// The entries whose number has no sign. A PDF often has its `±` only as a drawn shape.
    pub unsigned_entries: Vec<String>,
}

impl ParsedGeneralTolerances {
    pub fn has_tolerances(&self) -> bool {
        self.rules != GeneralRules::default()
    }

    /// Whether the text has general tolerances, and nothing else.
    pub fn is_wholly_understood(&self) -> bool {
        self.has_tolerances() && self.not_understood.is_empty() && self.other_topics.is_empty()
    }
}

/// `default_unit` applies to lengths if the text names no unit.
pub fn parse_general_tolerances(
    text: &str,
    default_unit: Option<&Unit>,
) -> ParsedGeneralTolerances {
    if text.len() > MAX_TEXT_BYTES {
        let not_understood = vec![text.chars().take(40).chain(['…']).collect()];
        return ParsedGeneralTolerances { not_understood, ..Default::default() };
    }
    join_clauses(items::split_into_clauses(text), default_unit)
}

fn join_clauses(clauses: Vec<Clause>, default_unit: Option<&Unit>) -> ParsedGeneralTolerances {
    let mut parsed = ParsedGeneralTolerances::default();
    let mut tokens = Vec::new();
    for clause in clauses {
        if clause.is_understood() {
            tokens.extend(clause.tokens);
            continue;
        }
        // What comes before such a clause cannot belong to a tolerance that comes after it.
        tokens.push(items::Token { item: Item::End, text: String::new() });
        if clause.is_on_other_topic() {
            parsed.other_topics.push(clause.text);
        } else {
            parsed.not_understood.push(clause.text);
        }
    }
    let entries = entries::join_into_rules(tokens, default_unit);
    parsed.not_understood.extend(entries.not_understood);
    ParsedGeneralTolerances {
        rules: entries.rules,
        blank_entries: entries.blank_entries,
        unsigned_entries: entries.unsigned_entries,
        ..parsed
    }
}

/// Whether a note is meant to give general tolerances, although it may not be understood. A note such
/// as `TORQUE TO 20 ±2 Nm` is not.
pub fn states_general_tolerances(text: &str) -> bool {
    let uppercase_text = text.to_ascii_uppercase();
    let has_tolerance_wording =
        TOLERANCE_WORDINGS.iter().any(|wording| uppercase_text.contains(wording))
            || text.matches('±').count() + text.matches("+/-").count() > 1;
    if !has_tolerance_wording || text.len() > MAX_TEXT_BYTES {
        return false;
    }
    let clauses = items::split_into_clauses(text);
    let has = |is_wanted: fn(&Item) -> bool| {
        clauses.iter().flat_map(|clause| &clause.tokens).any(|token| is_wanted(&token.item))
    };
    let has_signed_tolerance =
        has(|item| matches!(item, Item::Tolerance(tolerance) if tolerance.is_signed));
    let is_called_general = has(|item| matches!(item, Item::GeneralWord));
    let has_pattern =
        has(|item| matches!(item, Item::Condition(condition) if condition.is_distinctive));
    let has_tolerance_word = has(|item| matches!(item, Item::ToleranceWord));
    if has(|item| matches!(item, Item::Standard(_)))
        || has_signed_tolerance && (has_pattern || is_called_general && has_tolerance_word)
    {
        return true;
    }
    let has_plural = vocabulary::PLURALS.iter().any(|word| uppercase_text.contains(word));
    let parsed = join_clauses(clauses, Unit::from_name("mm").as_ref());
    let rules = &parsed.rules.rules;
    let conditional_count =
        rules.iter().filter(|rule| rule.condition != RuleCondition::Always).count();
    parsed.not_understood.is_empty()
        && !rules.is_empty()
        && (is_called_general && (has_signed_tolerance || has_tolerance_word)
            || has_pattern
            || has_signed_tolerance && (has_plural || conditional_count > 1))
}

/// What one cell of a title block has to do with general tolerances.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TitleCellKind {
    Unrelated,
    /// It says what the next cell is the tolerance of: `Tolerances:`, `.XX` or `ANGLES`.
    Label,
    /// It has a tolerance, or names a standard.
    Tolerance,
}

pub fn classify_title_cell(text: &str) -> TitleCellKind {
    let mut kind = TitleCellKind::Unrelated;
    if text.len() > MAX_TEXT_BYTES {
        return kind;
    }
    for clause in items::split_into_clauses(text) {
        let is_understood = clause.is_understood();
        for token in &clause.tokens {
            match &token.item {
                Item::Standard(_) => return TitleCellKind::Tolerance,
                Item::Tolerance(tolerance)
                    if tolerance.is_signed || kind == TitleCellKind::Label =>
                {
                    return TitleCellKind::Tolerance;
                }
                Item::ToleranceWord | Item::Subject(_) if is_understood => {
                    kind = TitleCellKind::Label
                }
                // A part number may look like a range, and a revision like the pattern X.
                Item::Condition(condition) if is_understood && condition.is_distinctive => {
                    kind = TitleCellKind::Label;
                }
                _ => {}
            }
        }
    }
    kind
}
