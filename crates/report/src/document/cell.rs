//! What a cell holds, and how it stands out.

use hextag_model::{Decimal};

use super::font::legible;
use super::{Colour, Drawing, Style};

#[derive(Clone, Default)]
pub(crate) struct Cell {
    /// The name of a form's field, small above its value.
    pub label: Option<String>,
    /// One under another.
    pub items: Vec<Item>,
    pub tone: Tone,
    pub is_centred: bool,
}

#[derive(Clone)]
pub(crate) enum Item {
    Text(String),
    /// In smaller letters.
    Note(String),
    /// With what follows it, such as ` FAIL`. Alone in a cell, it is a number in a workbook.
    Number(Decimal, &'static str),
    /// It shrinks to its cell. If that would make it illegible, its text stands in for it.
    Drawn(Drawing),
}

/// Only ever an addition to words, which are what a copy in black and white keeps.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Heading,
    Strong,
    /// Tinted.
    Doubtful,
    Failing,
    /// Tinted and bold.
    Warning,
    /// White on a dark ground.
    Alarm,
}

impl Tone {
    pub(super) fn ground(self) -> Colour {
        match self {
            Self::Plain | Self::Strong => Colour::WHITE,
            Self::Heading => Colour(0xE2E7ED),
            Self::Doubtful | Self::Warning => Colour(0xFFF2CC),
            Self::Failing => Colour(0xFADBD8),
            Self::Alarm => Colour(0xA61B1B),
        }
    }

    pub(super) fn style(self) -> Style {
        Style {
            is_bold: matches!(self, Self::Heading | Self::Strong | Self::Warning | Self::Alarm),
            colour: if self == Self::Alarm { Colour::WHITE } else { Colour::BLACK },
            size: Style::BODY.size * if self == Self::Heading { 0.9 } else { 1.0 },
        }
    }
}

impl Item {
    pub(super) fn text(&self) -> String {
        match self {
            Self::Text(text) | Self::Note(text) => legible(text),
            Self::Number(number, suffix) => format!("{number}{suffix}"),
            Self::Drawn(drawing) => legible(&drawing.text),
        }
    }
}

impl Cell {
    pub fn of(items: impl IntoIterator<Item = Item>) -> Self {
        let says =
            |item: &Item| !matches!(item, Item::Text(text) | Item::Note(text) if text.is_empty());
        Self { items: items.into_iter().filter(says).collect(), ..Self::default() }
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::of([Item::Text(text.into())])
    }

    pub fn field(label: &str, value: impl Into<String>) -> Self {
        Self { label: Some(label.to_owned()), ..Self::text(value) }
    }

    pub fn toned(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    pub fn centred(self) -> Self {
        Self { is_centred: true, ..self }
    }
}
