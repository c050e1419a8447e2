//! Choosing manufactured parts.

use hextag_project::PartSelection;
use serde::{Deserialize, Serialize};

/// One manufactured part, one lot, or with neither field all parts.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PartFilter {
    #[cfg_attr(test, ts(optional))]
    serial: Option<String>,
    #[cfg_attr(test, ts(optional = nullable))]
    lot: Option<String>,
    /// The parts as they stood at this revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub revision: Option<String>,
}

/// Identifies one manufactured part.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SerialAndLot {
    pub serial: String,
    pub lot: Option<String>,
}

impl From<PartFilter> for PartSelection {
    fn from(filter: PartFilter) -> Self {
        let mut selection = Self::default();
        selection.serials.extend(filter.serial);
        selection.lot = filter.lot;
        selection.revision = filter.revision;
        selection
    }
}
