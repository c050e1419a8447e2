//! The outcome for one instance on one part, and how its row of a report shows that outcome.

use hextag_measurement::{InstanceResult, Verdict};

use crate::document::{Cell, Emphasis};

/// The variants are ordered from the least to the most serious.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum InstanceOutcome {
    /// The instance has no verdict and needs none, such as a basic dimension.
    InformationOnly,
    Pass,
    Undecided,
    Unmeasured,
    Fail,
}

impl InstanceOutcome {
    pub fn from_result(result: &InstanceResult) -> Self {
        match result.verdict() {
            Verdict::Pass => Self::Pass,
            Verdict::Fail => Self::Fail,
            Verdict::NoVerdict if !result.is_required() => Self::InformationOnly,
            Verdict::NoVerdict if result.measurements.is_empty() => Self::Unmeasured,
            Verdict::NoVerdict => Self::Undecided,
        }
    }

    /// The emphasis of the cell that states the outcome.
    pub fn emphasis(self) -> Emphasis {
        match self {
            Self::InformationOnly | Self::Pass => Emphasis::Plain,
            Self::Undecided | Self::Unmeasured => Emphasis::Warning,
            Self::Fail => Emphasis::Failure,
        }
    }

    pub fn to_cell(self) -> Cell {
        self.cell_with_text(match self {
            Self::InformationOnly => "N/A",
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
            Self::InformationOnly | Self::Pass => Emphasis::Plain,
            Self::Undecided | Self::Unmeasured => Emphasis::WarningTint,
            Self::Fail => Emphasis::FailureTint,
        };
        let tint_cell = |cell: Cell| {
            if cell.emphasis == Emphasis::Plain { cell.with_emphasis(emphasis) } else { cell }
        };
        cells.into_iter().map(tint_cell).collect()
    }
}
