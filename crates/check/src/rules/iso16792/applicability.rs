//! Whether the documentation rules apply.

use hextag_model::{Documentation};

use super::statements::cites_iso;
use crate::Subject;

/// A design's documentation, if the design cites ISO 16792 (4.1) or the settings ask for that
/// standard.
pub(super) fn documentation_to_check<'s>(context: &'s Subject) -> Option<&'s Documentation> {
    let data_set = context.data_set();
    let applies = data_set.is_design && (context.settings.iso16792 || cites_iso(data_set, "16792"));
    applies.then(|| context.documentation())
}
