//! The sentences that format 1 stored in place of data, in ledgers and in tagged QIF.
//!
//! These texts are in users' files, so they do not change when hextag's messages are reworded.

use hextag_diagnostic::Code;
use hextag_model::{UnreadResolution, codes};

/// The code of an unread annotation that was stored with only its `reason`.
pub fn code_for_unread_reason(reason: &str) -> Code {
    if reason.starts_with("graphics only") {
        codes::GRAPHICS_ONLY
    } else {
        codes::CAUSE_NOT_RECORDED
    }
}

pub fn resolution_text(resolution: &UnreadResolution) -> String {
    match resolution {
        UnreadResolution::Added { tag } => format!("added as <{tag}>"),
        UnreadResolution::Dismissed { reason } => format!("dismissed: {reason}"),
    }
}

/// The inverse of [`resolution_text`]. Any other text is taken to be the reason for a dismissal.
pub fn parse_resolution(text: &str) -> UnreadResolution {
    let added_tag = || text.strip_prefix("added as <")?.strip_suffix('>')?.parse().ok();
    match added_tag() {
        Some(tag) => UnreadResolution::Added { tag },
        None => {
            let reason = text.strip_prefix("dismissed: ").unwrap_or(text);
            UnreadResolution::Dismissed { reason: reason.to_owned() }
        }
    }
}
