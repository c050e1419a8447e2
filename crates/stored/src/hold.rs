//! A hold on a part or a value, as the results store keeps it.

use hextag_measurement::{Hold, HoldKind};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct StoredHold {
    code: String,
    text: String,
    location: String,
}

impl From<&Hold> for StoredHold {
    fn from(hold: &Hold) -> Self {
        Self {
            code: hold.kind.code().to_string(),
            text: hold.quoted_text.clone(),
            location: hold.location.clone(),
        }
    }
}

impl From<StoredHold> for Hold {
    fn from(stored: StoredHold) -> Self {
        Self::new(HoldKind::from_code(&stored.code), stored.text, stored.location)
    }
}
