//! Chooses a document's marking and its paper.

use hextag_model::{Bill, Requirement};

use super::strings::distinct_nonempty;
use crate::document::Paper;

/// Joins the markings of the bills and of their components. A report on an assembly names its
/// parts, so it must carry their markings too.
pub(super) fn combined_marking<'a>(
    bills: impl Iterator<Item = &'a Bill> + Clone,
) -> Option<String> {
    let components =
        bills.clone().flat_map(|bill| &bill.components).map(|component| &component.part);
    let parts = bills.map(|bill| &bill.part).chain(components);
    let markings = distinct_nonempty(parts.filter_map(|part| part.security_marking.as_deref()));
    (!markings.is_empty()).then(|| markings.join("; "))
}

/// US Letter if any requirement is in inches, and otherwise A4.
pub(super) fn paper_for<'a>(requirements: impl Iterator<Item = &'a Requirement>) -> Paper {
    let mut units = requirements.filter_map(Requirement::unit);
    if units.any(|unit| unit.name() == "in") { Paper::Letter } else { Paper::A4 }
}
