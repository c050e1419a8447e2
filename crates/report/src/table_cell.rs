//! A cell of a CSV file or of a plain worksheet.

use hextag_model::Decimal;

pub(crate) enum TableCell {
    Text(String),
    /// `None` is an empty cell in a column of numbers.
    Number(Option<Decimal>),
}

impl TableCell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn empty() -> Self {
        Self::Text(String::new())
    }
}
