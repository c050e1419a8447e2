//! What a check of a content stream has found.

use hextag_sheet::UnreadContentReason;

use crate::errors::Result;
use crate::limits;

/// The counts include the forms that the content draws, as often as it draws them.
#[derive(Clone, Default)]
pub(crate) struct ContentSummary {
    pub operation_count: u64,
    pub path_count: u64,
    pub line_count: u64,
    pub image_count: u64,
    pub text_byte_count: u64,
    /// How many forms deep the content goes.
    pub depth: u64,
    pub has_balloon_layer: bool,
    /// Each reason is listed once.
    pub faults: Vec<UnreadContentReason>,
    pub nesting: Nesting,
}

/// What is left unbalanced at the end of the content.
#[derive(Clone, Copy, Default)]
pub(crate) struct Nesting {
    pub open_states: usize,
    pub excess_restores: usize,
    pub open_marks: usize,
    pub is_in_text: bool,
}

impl ContentSummary {
    pub fn add_fault(&mut self, reason: UnreadContentReason) {
        if !self.faults.contains(&reason) {
            self.faults.push(reason);
        }
    }

    /// Counts in content that this content draws.
    pub fn include(&mut self, inner: &Self) -> Result<()> {
        self.operation_count += inner.operation_count;
        self.path_count += inner.path_count;
        self.line_count += inner.line_count;
        self.image_count += inner.image_count;
        self.text_byte_count += inner.text_byte_count;
        self.depth = self.depth.max(inner.depth + 1);
        self.has_balloon_layer |= inner.has_balloon_layer;
        for &reason in &inner.faults {
            self.add_fault(reason);
        }
        self.check_limits()
    }

    /// Whether the content is a picture, with at most a stamp's worth of lines on it.
    pub fn is_scan(&self) -> bool {
        self.image_count > 0 && self.line_count < 50
    }

    pub fn check_limits(&self) -> Result<()> {
        limits::SHEET_PATHS.check(self.path_count + self.image_count)?;
        limits::SHEET_TEXT_BYTES.check(self.text_byte_count)?;
        limits::SHEET_OPERATIONS.check(self.operation_count)?;
        limits::NESTED_OBJECTS.check(self.depth)?;
        limits::SAVED_STATES.check(self.nesting.open_states.max(self.nesting.open_marks) as u64)
    }
}
