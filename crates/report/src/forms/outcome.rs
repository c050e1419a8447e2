//! The outcome of one line of a report (the result for one instance on one part), and how its row
//! shows that outcome.

use hextag_measurement::{InstanceResult, Verdict};

use crate::document::{Cell, Emphasis};

/// The variants are ordered from the least to the most serious.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LineOutcome {
    /// The line has no verdict and needs none, such as a basic dimension.
    Informative,
    Pass,
    Undecided,
    Unmeasured,
    Fail,
}

impl LineOutcome {
    pub fn from_line(line: &InstanceResult) -> Self {
        match line.verdict() {
            Verdict::Pass => Self::Pass,
            Verdict::Fail => Self::Fail,
            Verdict::NoVerdict if !line.is_required() => Self::Informative,
            Verdict::NoVerdict if line.measurements.is_empty() => Self::Unmeasured,
            Verdict::NoVerdict => Self::Undecided,
        }
    }

    /// The emphasis of the cell that states the outcome.
    pub fn emphasis(self) -> Emphasis {
        match self {
            Self::Informative | Self::Pass => Emphasis::Plain,
            Self::Undecided | Self::Unmeasured => Emphasis::Warning,
            Self::Fail => Emphasis::Failure,
        }
    }

    pub fn cell(self) -> Cell {
        self.cell_with_text(match self {
            Self::Informative => "N/A",
            Self::Pass => "Pass",
            Self::Undecided => "UNDECIDED",
            Self::Unmeasured => "OPEN",
            Self::Fail => "FAIL",
        })
    }

    pub fn cell_with_text(self, text: &str) -> Cell {
        Cell::text(text).with_emphasis(self.emphasis()).centered()
    }

    /// Tints each cell of a row that has no emphasis of its own.
    pub fn tint_row(self, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
        let emphasis = match self {
            Self::Informative | Self::Pass => Emphasis::Plain,
            Self::Undecided | Self::Unmeasured => Emphasis::WarningTint,
            Self::Fail => Emphasis::FailureTint,
        };
        let tint_cell = |cell: Cell| {
            if cell.emphasis == Emphasis::Plain { cell.with_emphasis(emphasis) } else { cell }
        };
        cells.into_iter().map(tint_cell).collect()
    }
}
