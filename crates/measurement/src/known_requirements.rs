//! What a reader may ask of the ledger, to tell results from limits.

use hextag_model::Requirement;

use crate::results::MeasuredItem;

pub trait KnownRequirements {
    /// The requirement that an item's tag, UUID or name points to.
    fn named_by(&self, item: &MeasuredItem) -> Option<&Requirement>;

    fn all(&self) -> Vec<&Requirement>;
}

/// Stands in for the ledger when a file is read without one.
pub struct NoRequirements;

impl KnownRequirements for NoRequirements {
    fn named_by(&self, _item: &MeasuredItem) -> Option<&Requirement> {
        None
    }

    fn all(&self) -> Vec<&Requirement> {
        Vec::new()
    }
}
