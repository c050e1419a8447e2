//! What a data set states in words: citations, labeled fields and the classification code.

use hextag_model::{DataSet, DesignDocumentation};

/// Whether the data set cites this ISO standard, as in `ISO 286-1`, `ISO286` or
/// `DIN EN ISO/DIS 286`.
pub(super) fn cites_iso(data_set: &DataSet, number: &str) -> bool {
    data_set.statements.iter().any(|statement| {
        let text = &statement.text;
        text.match_indices(number).any(|(offset, _)| {
            let after = &text[offset + number.len()..];
            ends_with_iso(&text[..offset]) && !after.starts_with(|c: char| c.is_ascii_digit())
        })
    })
}

/// Whether the last word is `ISO`, not counting the draft stages `DIS` and `FDIS`.
fn ends_with_iso(text: &str) -> bool {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, '-' | '_' | '/');
    let Some(word) = text.rsplit(is_separator).find(|word| !matches!(*word, "" | "DIS" | "FDIS"))
    else {
        return false;
    };
    let after_punctuation = word.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or(word);
    after_punctuation.eq_ignore_ascii_case("ISO")
}

/// Converts text to lowercase words with single spaces between them: `DRAWN_BY` becomes `drawn by`.
pub(super) fn normalize_words(text: &str) -> String {
    let words: Vec<_> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join(" ").to_lowercase()
}

/// A parameter, or a line of a note such as `APPROVED BY: J. DOE`.
pub(super) struct LabeledField<'a> {
    pub line_number: u32,
    /// The label in lowercase, without spaces or punctuation.
    label: String,
    pub value: &'a str,
}

impl LabeledField<'_> {
    /// Only the end is compared, since exporters put a part's name or a note's number before a
    /// label.
    pub fn label_ends_with(&self, labels: &[&str]) -> bool {
        labels.iter().any(|label| self.label.ends_with(label))
    }
}

/// The data set's parameters and labeled lines of notes, leaving out those with a blank value.
pub(super) fn labeled_fields(data_set: &DataSet) -> impl Iterator<Item = LabeledField<'_>> {
    data_set.statements.iter().flat_map(|statement| {
        let lines = statement.text.lines().filter_map(|line| line.split_once([':', '=']));
        let pairs = [(statement.label.as_str(), statement.text.as_str())].into_iter().chain(lines);
        pairs.filter(|(_, value)| value.contains(char::is_alphanumeric)).map(|(label, value)| {
            LabeledField {
                line_number: statement.line_number,
                label: normalize_words(label).replace(' ', ""),
                value: value.trim(),
            }
        })
    })
}

/// Each classification code that is stated, with its line.
pub(super) fn classification_codes(data_set: &DataSet) -> Vec<(u32, String)> {
    let mut codes = Vec::new();
    for statement in &data_set.statements {
        let words = normalize_words(&format!("{} {}", statement.label, statement.text))
            .replace("classificationcode", "classification code");
        for (offset, phrase) in words.match_indices("classification code ") {
            // Skip export control and security classification codes, and the phrase in running
            // text.
            let is_other_scheme =
                ["control ", "security "].iter().any(|word| words[..offset].ends_with(word));
            let code = words[offset + phrase.len()..].split(' ').next().unwrap_or_default();
            if !is_other_scheme
                && (code.len() == 1 || code.starts_with(|c: char| c.is_ascii_digit()))
            {
                codes.push((statement.line_number, code.to_uppercase()));
            }
        }
    }
    codes
}

/// The line that refers to a drawing, either in the format's own field or in a note or parameter.
pub(super) fn find_drawing_reference_line(
    data_set: &DataSet,
    documentation: &DesignDocumentation,
) -> Option<u32> {
    let names_drawing = |field: &LabeledField| {
        field.label_ends_with(&["drawing", "drawingnumber", "drawingno", "dwgno"])
            && field.value.contains(char::is_numeric)
    };
    documentation
        .drawing_reference_line_number
        .or_else(|| labeled_fields(data_set).find(names_drawing).map(|field| field.line_number))
}
