//! How a row came out, in words and tones.

use hextag_measurement::{Line, Verdict};

use crate::document::{Cell, Tone};

/// In order of weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    /// It has no verdict and needs none, as a basic dimension.
    Informative,
    Pass,
    Undecided,
    Unmeasured,
    Fail,
}

impl Outcome {
    pub fn of(line: &Line) -> Self {
        match line.verdict() {
            Verdict::Pass => Self::Pass,
            Verdict::Fail => Self::Fail,
            Verdict::None if !line.is_required() => Self::Informative,
            Verdict::None if line.results.is_empty() => Self::Unmeasured,
            Verdict::None => Self::Undecided,
        }
    }

    /// The tone of the cell that states it.
    pub fn tone(self) -> Tone {
        match self {
            Self::Informative | Self::Pass => Tone::Plain,
            Self::Undecided | Self::Unmeasured => Tone::Warning,
            Self::Fail => Tone::Alarm,
        }
    }

    pub fn cell(self) -> Cell {
        self.saying(["N/A", "Pass", "UNDECIDED", "OPEN", "FAIL"][self as usize])
    }

    pub fn saying(self, word: &str) -> Cell {
        Cell::text(word).toned(self.tone()).centred()
    }

    /// Tints those of its row's cells that have no tone of their own.
    pub fn tint(self, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
        let tone = match self {
            Self::Informative | Self::Pass => Tone::Plain,
            Self::Undecided | Self::Unmeasured => Tone::Doubtful,
            Self::Fail => Tone::Failing,
        };
        let tinted = |cell: Cell| if cell.tone == Tone::Plain { cell.toned(tone) } else { cell };
        cells.into_iter().map(tinted).collect()
    }
}
