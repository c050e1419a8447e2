//! ANSI/ASQ Z1.4's code letters and single plans.
//!
//! Sample sizes and AQLs both grow by the fifth root of ten, so that a diagonal of a master table
//! expects one number of defectives, and has one acceptance number.

use std::num::NonZeroU32;

use super::SingleSamplingPlan;

/// The largest lot of each row of Table I but the last.
const MAX_LOT_SIZES: [u32; 14] =
    [8, 15, 25, 50, 90, 150, 280, 500, 1200, 3200, 10_000, 35_000, 150_000, 500_000];
/// The code letter of each row. S is reached only by an arrow, under tightened inspection.
const LETTERS: &[u8; 17] = b"ABCDEFGHJKLMNPQRS";
const SAMPLE_SIZES: [u32; 17] =
    [2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000, 3150];
const AQLS: [f64; 26] = [
    0.010, 0.015, 0.025, 0.040, 0.065, 0.10, 0.15, 0.25, 0.40, 0.65, 1.0, 1.5, 2.5, 4.0, 6.5, 10.0,
    15.0, 25.0, 40.0, 65.0, 100.0, 150.0, 250.0, 400.0, 650.0, 1000.0,
];

/// The diagonal (row plus column) on which the plans of normal inspection accept no defectives.
const ACCEPT_ZERO_DIAGONAL: usize = 14;
/// Two diagonals of arrows follow `ACCEPT_ZERO_DIAGONAL`. The next diagonals have these acceptance
/// numbers.
const NORMAL_ACCEPT_NUMBERS: [u32; 10] = [1, 2, 3, 5, 7, 10, 14, 21, 30, 44];
const TIGHTENED_ACCEPT_NUMBERS: [u32; 9] = [1, 2, 3, 5, 8, 12, 18, 27, 41];
/// The acceptance number and the rejection number of each diagonal under reduced inspection.
const REDUCED_ACCEPT_AND_REJECT_NUMBERS: [(u32, u32); 10] =
    [(0, 2), (1, 3), (1, 4), (2, 5), (3, 6), (5, 8), (7, 10), (10, 13), (14, 17), (21, 24)];
/// Only the letters up to E have plans beyond this diagonal.
const LAST_FULL_DIAGONAL: usize = 24;
const ROW_E: usize = 4;
const ROW_S: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InspectionLevel {
    S1,
    S2,
    S3,
    S4,
    I,
    II,
    III,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum InspectionSeverity {
    #[default]
    Normal,
    Tightened,
    Reduced,
}

/// A row of the master tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CodeLetter(usize);

/// A column of the master tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct AqlColumn(usize);

impl AqlColumn {
    /// Returns `None` unless `percent` is one of the preferred AQLs.
    pub fn from_percent(percent: f64) -> Option<Self> {
        AQLS.iter().position(|&aql| aql == percent).map(Self)
    }
}

impl InspectionSeverity {
    pub const ALL: [Self; 3] = [Self::Normal, Self::Tightened, Self::Reduced];

    pub fn name(self) -> &'static str {
        ["normal", "tightened", "reduced"][self as usize]
    }

    /// Tightened inspection is normal inspection moved by one diagonal.
    fn accept_zero_diagonal(self) -> usize {
        ACCEPT_ZERO_DIAGONAL + usize::from(self == Self::Tightened)
    }

    /// The plan in a cell, or `None` where there is an arrow.
    fn plan_in_cell(self, row: usize, column: usize) -> Option<SingleSamplingPlan> {
        let diagonal = row + column;
        let sample_size =
            SAMPLE_SIZES[if self == Self::Reduced { row.saturating_sub(2) } else { row }];
        if diagonal > LAST_FULL_DIAGONAL && row > ROW_E
            || row == ROW_S
                && (self, diagonal) != (Self::Tightened, self.accept_zero_diagonal() + 3)
        {
            return None;
        } else if diagonal == self.accept_zero_diagonal() {
            return (column <= ACCEPT_ZERO_DIAGONAL)
                .then_some(SingleSamplingPlan::new(sample_size, 0));
        }
        let diagonal_offset = diagonal.checked_sub(self.accept_zero_diagonal() + 3)?;
        let (accept_number, reject_number) = match (self, row, diagonal_offset) {
            (Self::Tightened, ..) => TIGHTENED_ACCEPT_NUMBERS
                .get(diagonal_offset)
                .map(|&accept_number| (accept_number, accept_number + 1))?,
            // A sample of two cannot shrink, so row A keeps its normal plans. Row B uses row A's
            // plans from offset 4 on.
            (Self::Normal, ..) | (Self::Reduced, 0, _) => NORMAL_ACCEPT_NUMBERS
                .get(diagonal_offset)
                .map(|&accept_number| (accept_number, accept_number + 1))?,
            (Self::Reduced, 1, 2 | 3) => (
                NORMAL_ACCEPT_NUMBERS[diagonal_offset - 1],
                NORMAL_ACCEPT_NUMBERS[diagonal_offset - 1] + 2,
            ),
            (Self::Reduced, 1, 4..) => return self.plan_in_cell(0, column),
            (Self::Reduced, ..) => *REDUCED_ACCEPT_AND_REJECT_NUMBERS.get(diagonal_offset)?,
        };
        Some(SingleSamplingPlan { sample_size, accept_number, reject_number })
    }
}

impl CodeLetter {
    /// Looks up Table I. Level II takes a new letter with each row, and the lower levels change
    /// letters less often.
    pub fn for_lot(lot_size: NonZeroU32, level: InspectionLevel) -> Self {
        let row = MAX_LOT_SIZES.partition_point(|&largest| largest < lot_size.get());
        Self(match level {
            InspectionLevel::S1 => row / 4,
            InspectionLevel::S2 => row / 3,
            InspectionLevel::S3 => row / 2,
            InspectionLevel::S4 => row * 2 / 3,
            InspectionLevel::I => (row * 2 / 3).max(row.saturating_sub(2)),
            InspectionLevel::II => row,
            InspectionLevel::III => row + 1,
        })
    }

    pub fn letter(self) -> char {
        LETTERS[self.0].into()
    }

    /// The sample size under normal inspection, before any arrow is followed.
    pub fn sample_size(self) -> u32 {
        SAMPLE_SIZES[self.0]
    }

    /// Looks up Tables II-A to II-C. Returns the letter that any arrow leads to, and its plan.
    pub fn find_plan(
        self,
        AqlColumn(column): AqlColumn,
        severity: InspectionSeverity,
    ) -> (Self, SingleSamplingPlan) {
        let plan_in_row = |row| Some((Self(row), severity.plan_in_cell(row, column)?));
        let (plan_above, plan_below) =
            ((0..=self.0).rev().find_map(plan_in_row), (self.0..=ROW_S).find_map(plan_in_row));
        let points_up = severity != InspectionSeverity::Tightened
            && self.0 + column == ACCEPT_ZERO_DIAGONAL + 1;
        // An arrow that would leave the table points the other way.
        let plan = if points_up { plan_above.or(plan_below) } else { plan_below.or(plan_above) };
        plan.expect("every column has a plan")
    }
}
