//! The content of a cell, and its emphasis.

use hextag_model::Decimal;

use super::font::sanitize_text;
use super::{Color, TextStyle, VectorDrawing};

#[derive(Clone, Default)]
pub(crate) struct Cell {
    /// The name of a form's field, which is printed in small letters above the value.
    pub label: Option<String>,
    /// The items are stacked from top to bottom.
    pub items: Vec<CellItem>,
    pub emphasis: Emphasis,
    pub is_centered: bool,
}

#[derive(Clone)]
pub(crate) enum CellItem {
    Text(String),
    SmallText(String),
    /// A number and a suffix, such as ` FAIL`. If it is alone in its cell, a workbook stores it as
    /// a number.
    Number(Decimal, &'static str),
    /// A drawing shrinks to fit its cell. If that would make it illegible, its alternative text is
    /// shown.
    Drawing(VectorDrawing),
}

/// Emphasis never carries meaning alone, since a black-and-white copy keeps only the words.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Emphasis {
    #[default]
    Plain,
    Heading,
    Bold,
    /// Yellow background.
    WarningTint,
    /// Pale red background.
    FailureTint,
    /// Bold on a yellow background.
    Warning,
    /// Bold white on a dark red background.
    Failure,
}

impl Emphasis {
    pub(super) fn background(self) -> Color {
        match self {
            Self::Plain | Self::Bold => Color::WHITE,
            Self::Heading => Color(0xE2E7ED),
            Self::WarningTint | Self::Warning => Color(0xFFF2CC),
            Self::FailureTint => Color(0xFADBD8),
            Self::Failure => Color(0xA61B1B),
        }
    }

    pub(super) fn text_style(self) -> TextStyle {
        TextStyle {
            is_bold: matches!(self, Self::Heading | Self::Bold | Self::Warning | Self::Failure),
            color: if self == Self::Failure { Color::WHITE } else { Color::BLACK },
            size: TextStyle::BODY.size * if self == Self::Heading { 0.9 } else { 1.0 },
        }
    }
}

impl CellItem {
    pub(super) fn to_text(&self) -> String {
        match self {
            Self::Text(text) | Self::SmallText(text) => sanitize_text(text),
            Self::Number(number, suffix) => format!("{number}{suffix}"),
            Self::Drawing(drawing) => sanitize_text(&drawing.alt_text),
        }
    }
}

impl Cell {
    /// Leaves out the items whose text is empty.
    pub fn from_items(items: impl IntoIterator<Item = CellItem>) -> Self {
        let has_content = |item: &CellItem| !matches!(item, CellItem::Text(text) | CellItem::SmallText(text) if text.is_empty());
        Self { items: items.into_iter().filter(has_content).collect(), ..Self::default() }
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::from_items([CellItem::Text(text.into())])
    }

    pub fn field(label: &str, value: impl Into<String>) -> Self {
        Self::text(value).with_label(label)
    }

    pub fn with_emphasis(self, emphasis: Emphasis) -> Self {
        Self { emphasis, ..self }
    }

    pub fn with_label(self, label: &str) -> Self {
        Self { label: Some(label.to_owned()), ..self }
    }

    pub fn centered(self) -> Self {
        Self { is_centered: true, ..self }
    }
}
