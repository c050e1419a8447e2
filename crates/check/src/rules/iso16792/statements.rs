//! What a data set states in words: citations, labelled fields and the classification code.

use hextag_model::{DataSet, Documentation};

/// Whether it cites this ISO standard, as in `ISO 286-1`, `ISO286` or `DIN EN ISO/DIS 286`.
pub(super) fn cites(data_set: &DataSet, number: &str) -> bool {
    let names = |text: &str| {
        text.match_indices(number).any(|(at, _)| {
            let is_gap = |c: char| c.is_whitespace() || matches!(c, '-' | '_' | '/');
            let mut before = text[..at].rsplit(is_gap).filter(|word| !word.is_empty());
            let is_stage = |word: &&str| matches!(*word, "DIS" | "FDIS");
            before.find(|word| !is_stage(word)).is_some_and(|word| {
                word.rsplit(|c: char| !c.is_alphanumeric())
                    .next()
                    .unwrap_or(word)
                    .eq_ignore_ascii_case("ISO")
            }) && !text[at + number.len()..].starts_with(|c: char| c.is_ascii_digit())
        })
    };
    data_set.statements.iter().any(|statement| names(&statement.text))
}

/// In lower case, with one space for whatever is between words: `DRAWN_BY` is `drawn by`.
pub(super) fn plain(text: &str) -> String {
    let words: Vec<_> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    words.join(" ").to_lowercase()
}

/// A parameter, or a line of a note such as `APPROVED BY: J. DOE`.
pub(super) struct Field<'a> {
    pub line: u32,
    /// In lower case, and with nothing between its words.
    label: String,
    pub value: &'a str,
}

impl Field<'_> {
    /// Exporters put a part's name, or a note's number, before a label.
    pub fn is(&self, labels: &[&str]) -> bool {
        labels.iter().any(|label| self.label.ends_with(label))
    }
}

/// Those that have a value.
pub(super) fn fields(data_set: &DataSet) -> impl Iterator<Item = Field<'_>> {
    data_set.statements.iter().flat_map(|statement| {
        let lines = statement.text.lines().filter_map(|line| line.split_once([':', '=']));
        let pairs = [(statement.label.as_str(), statement.text.as_str())].into_iter().chain(lines);
        pairs.filter(|(_, value)| value.contains(char::is_alphanumeric)).map(|(label, value)| {
            Field {
                line: statement.line,
                label: plain(label).replace(' ', ""),
                value: value.trim(),
            }
        })
    })
}

/// Each classification code that is stated, with its line.
pub(super) fn classification_codes(data_set: &DataSet) -> Vec<(u32, String)> {
    let mut codes = Vec::new();
    for statement in &data_set.statements {
        let words = plain(&format!("{} {}", statement.label, statement.text))
            .replace("classificationcode", "classification code");
        for (at, phrase) in words.match_indices("classification code ") {
            // An export control classification code is another thing, and so is one in a sentence.
            let is_other = ["control ", "security "].iter().any(|word| words[..at].ends_with(word));
            let code = words[at + phrase.len()..].split(' ').next().unwrap_or_default();
            if !is_other && (code.len() == 1 || code.starts_with(|c: char| c.is_ascii_digit())) {
                codes.push((statement.line, code.to_uppercase()));
            }
        }
    }
    codes
}

/// The line that refers to a drawing, in a field of the format's or in words.
pub(super) fn drawing(data_set: &DataSet, documentation: &Documentation) -> Option<u32> {
    let names_one = |field: &Field| {
        field.is(&["drawing", "drawingnumber", "drawingno", "dwgno"])
            && field.value.contains(char::is_numeric)
    };
    documentation.drawing.or_else(|| fields(data_set).find(names_one).map(|field| field.line))
}
