//! A characteristic that a drawing prints.

use std::sync::Arc;

use super::{Bill, Characteristic};
use crate::sheet_callout::{ReviewReason, SheetCallout};

impl Characteristic {
    pub fn sheet_callout(&self) -> Option<&SheetCallout> {
        self.facets.iter().find_map(|facet| facet.sheet_callout.as_deref())
    }

    /// Why a person must still check its reading. A retired characteristic needs no review.
    pub fn pending_review(&self) -> Option<ReviewReason> {
        let mut callouts = self.facets.iter().filter_map(|facet| facet.sheet_callout.as_deref());
        callouts.find_map(SheetCallout::pending_review).filter(|_| self.is_active())
    }

    pub fn edit_sheet_callouts(&mut self, edit: impl Fn(&mut SheetCallout)) {
        for callout in self.facets.iter_mut().filter_map(|facet| facet.sheet_callout.as_mut()) {
            edit(Arc::make_mut(callout));
        }
    }
}

impl Bill {
    /// The active characteristics that a drawing prints, each with its callout.
    pub fn sheet_callouts(&self) -> impl Iterator<Item = (&Characteristic, &SheetCallout)> {
        self.active_characteristics()
            .filter_map(|characteristic| Some((characteristic, characteristic.sheet_callout()?)))
    }

    pub fn characteristics_to_review(&self) -> impl Iterator<Item = &Characteristic> {
        self.characteristics.iter().filter(|one| one.pending_review().is_some())
    }
}
