//! What a sheet's title or footer says of the whole part: its material, and tests such as a crack test.

use hextag_ingest::{WordList, is_pass_word, is_routine_remark, lowercase_words};
use hextag_measurement::{Hold, HoldKind};

use super::expected::Expectations;
use super::fields::ResultField;
use super::loose_cells::hold_quoting;
use super::named_scales::hardness_scales_in;
use crate::grid::{Cell, Row};

const MAX_LABEL_WORDS: usize = 4;
/// A text that is no longer may be a person's initials, such as `HB`.
const MAX_INITIALS: usize = 3;

static MATERIAL_WORDS: WordList = WordList::new(
    "material matl alloy grade werkstoff sollwerkstoff istwerkstoff matière matériau materiale",
);
static FINISH_WORDS: WordList = WordList::new("finish coating plating beschichtung oberfläche");
static SPECIFIED_WORDS: WordList = WordList::new(
    "specified spec specification required requirement drawing dwg print ordered soll sollwerkstoff vorgabe zeichnung",
);
/// With one of these words, a label asks who, when or how, and not what was found.
static PAPERWORK_WORDS: WordList = WordList::new(
    "no nr num number id lot heat batch charge cert certificate report date by operator inspector supplier \
    method procedure standard spec specification required level equipment aid size thickness weight code \
    pressure time datum prüfer norm verfahren",
);
/// The starts of the words that name a test for defects.
const TEST_STEMS: [&str; 20] = [
    "crack",
    "riss",
    "ndt",
    "ndi",
    "mpi",
    "fpi",
    "lpi",
    "penetrant",
    "particle",
    "ultras",
    "radiograph",
    "leak",
    "dichtheit",
    "dichtigkeit",
    "visual",
    "sicht",
    "appearance",
    "indication",
    "ressuage",
    "zfp",
];
static CLEAN_RESULT_WORDS: WordList = WordList::new(
    "no none nil negative not applicable relevant rejectable indication indications crack cracks leak leaks \
    leakage defect defects found detected free sound kein keine ohne befund anzeige anzeigen risse rissfrei dicht",
);
static DENIAL_WORDS: WordList =
    WordList::new("no none nil negative free sound applicable kein keine ohne rissfrei dicht");
static STANDARD_WORDS: WordList = WordList::new("astm ams din en iso jis bs mil qq per");

/// A label and its value, which is in the same cell or the next.
struct Statement<'a> {
    label: &'a str,
    label_words: Vec<String>,
    value: &'a str,
    cell: &'a Cell,
}

impl<'a> Statement<'a> {
    fn all_in(row: &'a Row) -> Vec<Self> {
        let mut statements = Vec::new();
        for (position, cell) in row.cells.iter().enumerate() {
            let (label, value) = cell.text.split_once(':').unwrap_or((&cell.text, ""));
            let is_value = |next: &&Cell| {
                !next.is_placeholder()
                    && !next.text.contains(": ")
                    && !next.text.ends_with(':')
                    && (is_pass_word(&next.text) || ResultField::from_label(&next.text).is_none())
            };
            let value = match (value.trim(), row.cells.get(position + 1).filter(is_value)) {
                ("", Some(next)) => &next.text,
                (value, _) => value,
            };
            let label_words = lowercase_words(label);
            if value.contains(char::is_alphanumeric) && label_words.len() <= MAX_LABEL_WORDS {
                statements.push(Self { label, label_words, value, cell });
            }
        }
        statements
    }

    fn has(&self, words: &WordList) -> bool {
        words.contains_any(&self.label_words)
    }

    fn hold(&self, kind: HoldKind) -> (&'a Cell, Hold) {
        (self.cell, hold_quoting(kind, &format!("{}: {}", self.label, self.value), self.cell))
    }

    fn may_report_defect(&self) -> bool {
        let is_test = |word: &String| TEST_STEMS.iter().any(|stem| word.starts_with(stem));
        if !self.label_words.iter().any(is_test) || self.has(&PAPERWORK_WORDS) {
            return false;
        }
        let words = lowercase_words(self.value);
        let is_denial = DENIAL_WORDS.contains_any(&words)
            && words.iter().all(|word| CLEAN_RESULT_WORDS.contains(word));
        let is_amount = self.value.starts_with(|c: char| ('1'..='9').contains(&c) || c == '.')
            && !self.value.contains('%')
            || self.value.starts_with("0.")
            || self.value.starts_with("0,");
        !is_pass_word(self.value)
            && !is_denial
            && (is_amount || !is_routine_remark(self.value, "", false))
    }
}

/// `rows` are those outside a sheet's tables.
pub(super) fn holds_in_statements<'a>(
    rows: &[&'a Row],
    expectations: &Expectations,
) -> Vec<(&'a Cell, Hold)> {
    let statements: Vec<_> = rows.iter().flat_map(|row| Statement::all_in(row)).collect();
    let mut holds = Vec::new();
    for statement in &statements {
        if statement.may_report_defect() {
            holds.push(statement.hold(HoldKind::UnreadRemark));
        } else if statement.value.len() > MAX_INITIALS
            && expectations.are_all_other_scales(&hardness_scales_in(statement.value))
            && !statement.has(&MATERIAL_WORDS)
        {
            holds.push(statement.hold(HoldKind::OtherRequirement));
        }
    }
    for subject in [&MATERIAL_WORDS, &FINISH_WORDS] {
        let about_subject = statements.iter().filter(|statement| statement.has(subject));
        let (specified, mut used): (Vec<_>, Vec<_>) =
            about_subject.partition(|statement| statement.has(&SPECIFIED_WORDS));
        used.retain(|statement| !statement.has(&PAPERWORK_WORDS));
        for statement in used {
            let differs_from_sheet = !specified.is_empty()
                && specified.iter().all(|other| are_different(other.value, statement.value));
            let differs_from_ledger = std::ptr::eq(subject, &MATERIAL_WORDS)
                && is_other_material(statement, expectations);
            if differs_from_sheet || differs_from_ledger {
                holds.push(statement.hold(HoldKind::OtherMaterial));
            }
        }
    }
    holds
}

/// Whether the ledger's notes on the material name grades, and the statement names another.
fn is_other_material(statement: &Statement, expectations: &Expectations) -> bool {
    let mut notes = expectations.note_texts();
    notes.retain(|text| {
        let words = lowercase_words(text);
        words.first().is_some_and(|word| MATERIAL_WORDS.contains(word))
            && !grades_in(text).is_empty()
    });
    !notes.is_empty()
        && !grades_in(statement.value).is_empty()
        && notes.iter().all(|text| are_different(text, statement.value))
}

/// Grades decide if both texts have one, and otherwise their words do.
fn are_different(specified: &str, used: &str) -> bool {
    let (grades, used_grades) = (grades_in(specified), grades_in(used));
    if !grades.is_empty() && !used_grades.is_empty() {
        let is_specified = |used: &String| {
            grades
                .iter()
                .any(|grade| used.contains(grade.as_str()) || grade.contains(used.as_str()))
        };
        return !used_grades.iter().any(is_specified);
    }
    let (words, used_words) = (lowercase_words(specified), lowercase_words(used));
    grades.is_empty() == used_grades.is_empty()
        && !is_pass_word(used)
        && !used_words.iter().any(|word| words.contains(word) || SPECIFIED_WORDS.contains(word))
}

/// The words that have two digits or more, such as `1.4301` and `C45`, but no number of a standard.
fn grades_in(text: &str) -> Vec<String> {
    let words = lowercase_words(&text.replace('.', ""));
    let mut grades = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let is_standard = index > 0 && STANDARD_WORDS.contains(&words[index - 1]);
        let is_temper = word.starts_with(['t', 'h']);
        if word.matches(char::is_numeric).count() > 1 && !is_standard && !is_temper {
            grades.push(word.clone());
        }
    }
    grades
}
