//! Why parts are incomplete and how to settle that, which `add` and `list` both show.

use std::collections::HashMap;

use hextag_project::front::abbreviated_list;
use hextag_project::{Diagnostic, ResultsSummary};

use crate::console::Console;

const MAX_SHOWN_REASONS: usize = 10;
const MAX_LISTED_SERIALS: usize = 5;

/// A reason that several parts share is shown once, with their serial numbers.
pub fn show_holds_and_warnings(summary: &ResultsSummary, shows_all: bool, console: &Console) {
    let mut reasons: Vec<(&Diagnostic, Vec<&str>)> = Vec::new();
    let mut index_by_message = HashMap::new();
    for part in &summary.parts {
        for reason in part.holds.iter().chain(&part.undecided_reasons) {
            let index = *index_by_message.entry(reason.message()).or_insert(reasons.len());
            if index == reasons.len() {
                reasons.push((reason, Vec::new()));
            }
            reasons[index].1.push(&part.serial);
        }
    }
    let max_count = if shows_all { usize::MAX } else { MAX_SHOWN_REASONS };
    for (reason, serials) in reasons.iter().take(max_count) {
        let serials = abbreviated_list(serials.iter(), MAX_LISTED_SERIALS);
        let reason = (*reason).clone().with_message_prefix(format_args!("serial number {serials}"));
        console.show_diagnostics([&reason]);
    }
    console.show_diagnostics(summary.warnings.iter().take(max_count));
    let hidden_count =
        reasons.len().saturating_sub(max_count) + summary.warnings.len().saturating_sub(max_count);
    if hidden_count > 0 {
        console.print_status(format_args!(
            "  and {hidden_count} more; `hextag results list --all` shows them"
        ));
    }
}
