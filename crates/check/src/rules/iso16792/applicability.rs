//! Decides whether ISO 16792's documentation rules apply to a file.

use hextag_model::DesignDocumentation;

use super::statements::cites_iso;
use crate::LintContext;

/// A design's documentation, if the design cites the standard (ISO 16792 §4.1) or the settings ask
/// for its rules.
pub(super) fn documentation_to_check<'s>(
    context: &'s LintContext,
) -> Option<&'s DesignDocumentation> {
    let data_set = context.data_set();
    let applies = data_set.is_design
        && (context.settings.always_apply_iso16792 || cites_iso(data_set, "16792"));
    applies.then(|| context.documentation())
}
