//! Whether the documentation rules apply.

use hextag_model::Documentation;

use super::wording::cites;
use crate::Subject;

/// A design's documentation, if it claims the standard (4.1) or the user holds it to it.
pub(super) fn documentation<'s>(subject: &'s Subject) -> Option<&'s Documentation> {
    let data_set = subject.data_set();
    let applies = data_set.is_design && (subject.settings.iso16792 || cites(data_set, "16792"));
    applies.then(|| subject.documentation())
}
