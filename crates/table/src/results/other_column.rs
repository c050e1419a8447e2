//! What a column holds that gives no result, limit or verdict.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::grid::Cell;

/// A column that is only searched for what speaks against a pass.
pub(super) struct OtherColumn<'a> {
    pub index: u32,
    pub heading: Option<&'a Cell>,
    pub content: ColumnContent,
}

#[derive(PartialEq)]
pub(super) enum ColumnContent {
    /// Figures that repeat the requirement, follow from the result, or are of something else.
    HarmlessFigures,
    /// Free text, ids or names.
    Remarks,
    /// Figures that may be results or limits.
    UnknownFigures,
    /// Words or marks, of which those that are listed may mean a failure.
    Flags(BTreeSet<Arc<str>>),
}
