//! What keeps a part from passing and what was overruled, for whoever signs its report.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_measurement::{HoldKind, InspectedPart};

pub(super) fn hold_warnings(part: &InspectedPart) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let serial = &part.serial;
    // The unread annotations are counted once for all parts.
    for hold in part.holds.iter().filter(|hold| hold.kind != HoldKind::UnreadRequirement) {
        let message = format!("Serial number {serial} cannot pass: {hold}.");
        warnings.push(
            Diagnostic::warning(hold.kind.code(), message)
                .with_advice("the stored results say how to settle it", [Action::ListResults]),
        );
    }
    for (hold, overrule) in &part.overruled_holds {
        let message = format!("Serial number {serial}: {hold}. This was {overrule}");
        warnings.push(Diagnostic::warning(hextag_measurement::codes::OVERRULED, message));
    }
    warnings
}
