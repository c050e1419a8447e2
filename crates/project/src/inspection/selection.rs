//! Which stored parts a call is about.

use std::collections::HashSet;

use hextag_store::PartFilter;

/// Which stored parts a call is about. By default, all of them.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct PartSelection {
    /// Only the parts with these serial numbers.
    pub serials: Vec<String>,
    /// Only the parts of this lot.
    pub lot: Option<String>,
    /// Only the parts that were measured against this revision, as they stood then. By default, each
    /// part is at the last revision against which it was measured.
    pub revision: Option<String>,
}

impl PartSelection {
    /// The part with this serial number.
    pub fn serial(serial: impl Into<String>) -> Self {
        Self { serials: vec![serial.into()], ..Self::default() }
    }

    /// The parts of this lot.
    pub fn lot(lot: impl Into<String>) -> Self {
        Self { lot: Some(lot.into()), ..Self::default() }
    }

    pub(crate) fn to_part_filter(&self) -> PartFilter {
        let mut seen_serials = HashSet::new();
        let serials = self
            .serials
            .iter()
            .map(|serial| serial.trim())
            .filter(|serial| seen_serials.insert(*serial));
        PartFilter {
            serials: serials.map(String::from).collect(),
            lot: self.lot.clone(),
            revision: self.revision.clone(),
            ..PartFilter::default()
        }
    }
}
