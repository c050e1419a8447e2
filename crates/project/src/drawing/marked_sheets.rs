//! Saves the sheets of two revisions of a drawing, with their differences marked.

use std::path::Path;

use hextag_ledger::Ledger;
use hextag_model::{Bill, ChangeOutcome, RevisionComparison, SheetCallout};
use hextag_report::{MarkedRevision, SheetPicture, write_marked_sheets};
use rustc_hash::FxHashMap;

use super::open::Drawing;
use crate::error::Error;
use crate::project::Project;

/// One side of a comparison.
pub(crate) struct ComparedFile<'a> {
    pub ledger: &'a Ledger,
    /// The ledger or the drawing that was named.
    pub path: &'a Path,
}

impl Project {
    pub(crate) fn save_marked_sheets(
        &self,
        output: &Path,
        comparison: &RevisionComparison,
        old: &ComparedFile,
        new: &ComparedFile,
    ) -> Result<(), Error> {
        // After `revise`, the ledger on disk is already at the new revision.
        let old_model = self.open_ledger_model(old.ledger, old.path, None)?;
        let old_drawing = match old_model.as_ref().and_then(Drawing::from_model) {
            Some(drawing) => drawing,
            None => self.open_drawing(old.path)?,
        };
        let mut new_drawing = self.open_drawing(new.path)?;
        new_drawing.document =
            new_drawing.document.with_settings(&new.ledger.bill.drawing_settings);

        let [old_places, new_places] =
            [old, new].map(|file| places_by_tag_number(&file.ledger.bill));
        let new_annotations = &new_drawing.reading()?.model.annotations;
        let mut old_revision =
            MarkedRevision { sheets: pictures_of(&old_drawing)?, marks: Vec::new() };
        let mut new_revision =
            MarkedRevision { sheets: pictures_of(&new_drawing)?, marks: Vec::new() };
        for change in
            comparison.changes.iter().filter(|change| change.outcome != ChangeOutcome::Unchanged)
        {
            let tag_number = change.tag.number();
            old_revision.marks.extend(old_places.get(&tag_number).map(|&place| (change, place)));
            if change.outcome != ChangeOutcome::Undecided {
                new_revision
                    .marks
                    .extend(new_places.get(&tag_number).map(|&place| (change, place)));
            }
            // A candidate has no characteristic yet.
            for candidate in &change.candidates {
                let annotation = new_annotations
                    .iter()
                    .find(|annotation| annotation.id == candidate.annotation_id);
                let place = annotation.and_then(|annotation| annotation.sheet_callout.as_deref());
                new_revision.marks.extend(place.map(|place| (change, place)));
            }
        }
        let inputs = [old.path, new.path, old_drawing.path(), new_drawing.path()];
        self.save_output(output, &inputs, |out| {
            write_marked_sheets(comparison, [&old_revision, &new_revision], out)
        })
    }
}

fn places_by_tag_number(bill: &Bill) -> FxHashMap<u32, &SheetCallout> {
    let mut places = FxHashMap::default();
    for characteristic in bill.active_characteristics() {
        if let Some(callout) = characteristic.facets[0].sheet_callout.as_deref() {
            places.insert(characteristic.tag.number(), callout);
        }
    }
    places
}

fn pictures_of(drawing: &Drawing) -> Result<Vec<SheetPicture>, Error> {
    let mut pictures = Vec::new();
    for size in drawing.sheet_sizes()? {
        let svg = drawing.sheet_svg(size.sheet_number)?;
        pictures.push(SheetPicture { svg, width: size.width, height: size.height });
    }
    Ok(pictures)
}
