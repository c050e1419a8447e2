//! Finds what is at a place on a drawing.

use hextag_model::SheetCallout;
use rustc_hash::FxHashMap;

/// Things that a drawing prints, by the number of their sheet.
pub(crate) struct BySheet<'a, T>(FxHashMap<u32, Vec<(&'a SheetCallout, T)>>);

impl<'a, T: Copy> BySheet<'a, T> {
    pub fn new(entries: impl Iterator<Item = (&'a SheetCallout, T)>) -> Self {
        let mut entries_by_sheet: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (callout, entry) in entries {
            entries_by_sheet.entry(callout.sheet_number).or_default().push((callout, entry));
        }
        Self(entries_by_sheet)
    }

    pub fn entries_at(&self, callout: &SheetCallout) -> Vec<T> {
        let on_sheet = self.0.get(&callout.sheet_number).into_iter().flatten();
        let at_place = on_sheet.filter(|(other, _)| other.is_at_place_of(callout));
        at_place.map(|(_, entry)| *entry).collect()
    }
}
