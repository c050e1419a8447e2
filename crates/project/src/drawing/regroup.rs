//! Removing, joining and splitting callouts. What is joined or split is another requirement, so it
//! gets another tag, and the old ones are retired.

use std::collections::BTreeSet;
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{Augmentations, Extension};
use hextag_model::SheetCallout;

use super::area::SheetArea;
use super::cache::DrawingCache;
use super::edited::EditedDrawing;
use super::open::Drawing;
use crate::codes;
use crate::edit::add::NewRequirement;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::project::Project;
use crate::values::Unit;

impl Project {
    /// Retires callouts that are no requirements, and takes their balloons off the drawing.
    /// [`Self::restore`] brings one back. Once they have been released, `reason` is required.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// project.remove_callouts("plate.hextag.json", &["PC002"], Some("a stock size"))?;
    /// assert!(project.open_bill("plate.hextag.json")?.callouts().iter().all(|c| c.tag != "PC002"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn remove_callouts(
        &self,
        ledger: impl AsRef<Path>,
        tags: &[impl AsRef<str>],
        reason: Option<&str>,
    ) -> Result<EditedDrawing, Error> {
        self.edit_drawing(ledger.as_ref(), |editor, _| editor.remove_callouts(tags, reason))
    }

    /// Replaces callouts of one sheet with a single one, which has a new tag.
    ///
    /// Without `text`, their texts are joined in the order of `tags`, and the result needs review.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// let edited = project.join_callouts("plate.hextag.json", &["PC001", "PC002"], Some("80 ±0.2"), None)?;
    /// assert_eq!(edited.added_callouts[0].requirement, "80 ±0.2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn join_callouts(
        &self,
        ledger: impl AsRef<Path>,
        tags: &[impl AsRef<str>],
        text: Option<&str>,
        reason: Option<&str>,
    ) -> Result<EditedDrawing, Error> {
        self.edit_drawing(ledger.as_ref(), |editor, drawings| {
            editor.join_callouts(tags, text, reason, drawings)
        })
    }

    /// Replaces a callout with one for each of `texts`. They have new tags, and share its place.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// let edited = project.split_callout("plate.hextag.json", "PC001", &["80 ±0.1", "R2 MAX"], None)?;
    /// assert_eq!(edited.added_callouts.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn split_callout(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        texts: &[impl AsRef<str>],
        reason: Option<&str>,
    ) -> Result<EditedDrawing, Error> {
        self.edit_drawing(ledger.as_ref(), |editor, drawings| {
            editor.split_callout(tag, texts, reason, drawings)
        })
    }
}

impl LedgerEditor<'_> {
    pub fn remove_callouts(
        &mut self,
        tags: &[impl AsRef<str>],
        reason: Option<&str>,
    ) -> Result<EditedDrawing, Error> {
        let event_count_before = self.event_count();
        for (index, _) in self.callouts_named(tags)? {
            self.retire_callout(index, reason)?;
        }
        Ok(self.edited_drawing(event_count_before, Vec::new()))
    }

    pub fn join_callouts(
        &mut self,
        tags: &[impl AsRef<str>],
        text: Option<&str>,
        reason: Option<&str>,
        drawings: &DrawingCache,
    ) -> Result<EditedDrawing, Error> {
        let event_count_before = self.event_count();
        let callouts = self.callouts_named(tags)?;
        let [(_, first), _, ..] = &callouts[..] else {
            return Err(Error::invalid_request(codes::INVALID_VALUE, "name two callouts or more"));
        };
        let mut bounds = first.bounds;
        for (_, callout) in &callouts {
            if callout.sheet_number != first.sheet_number {
                let message = "callouts on different sheets cannot be joined";
                return Err(Error::invalid_request(codes::INVALID_VALUE, message));
            }
            bounds = bounds.union(callout.bounds);
        }
        let texts: Vec<_> = callouts.iter().map(|(_, callout)| callout.text.as_str()).collect();
        let drawing = self.drawing(drawings)?;
        let area = SheetArea::new(first.sheet_number, bounds.into());
        let mut joined = drawing.typed_callout(area, text.unwrap_or(&texts.join(" ")))?;
        joined.balloon = first.balloon;
        joined.anchors.clone_from(&first.anchors);
        if text.is_none() {
            joined.review = Some(hextag_model::ReviewReason::AmbiguousGrouping);
        }
        let indexes: Vec<_> = callouts.iter().map(|(index, _)| *index).collect();
        let warnings = self.replace_callouts(&indexes, vec![joined], reason, "joined", &drawing)?;
        Ok(self.edited_drawing(event_count_before, warnings))
    }

    pub fn split_callout(
        &mut self,
        tag: &str,
        texts: &[impl AsRef<str>],
        reason: Option<&str>,
        drawings: &DrawingCache,
    ) -> Result<EditedDrawing, Error> {
        let event_count_before = self.event_count();
        let (index, whole) = self.callout_named(tag)?;
        if texts.len() < 2 {
            let message = "give the texts of two callouts or more";
            return Err(Error::invalid_request(codes::INVALID_VALUE, message));
        }
        let mut pieces = Vec::new();
        for text in texts {
            pieces.push(SheetCallout {
                text: text.as_ref().trim().to_owned(),
                review: None,
                is_reviewed: false,
                balloon: whole.balloon.filter(|_| pieces.is_empty()),
                ..whole.clone()
            });
        }
        let drawing = self.drawing(drawings)?;
        let warnings = self.replace_callouts(&[index], pieces, reason, "split", &drawing)?;
        Ok(self.edited_drawing(event_count_before, warnings))
    }

    /// The new callouts take the criticalities and plans of the old. Returns the warnings.
    fn replace_callouts(
        &mut self,
        old_indexes: &[usize],
        new_callouts: Vec<SheetCallout>,
        reason: Option<&str>,
        verb: &str,
        drawing: &Drawing,
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut augmentations = Augmentations::default();
        let mut old_tags = Vec::new();
        let mut length_unit = None;
        for &index in old_indexes {
            let old = &self.ledger.bill.characteristics[index];
            augmentations.merge(&old.augmentations);
            old_tags.push(format!("<{}>", old.tag));
            for unit in old.requirements().filter_map(|requirement| requirement.unit()) {
                if length_unit.is_none() && matches!(unit.name(), "mm" | "in") {
                    length_unit = Some(unit.clone());
                }
            }
            self.retire_callout(index, reason)?;
        }
        let mut origin = format!("{verb} from {}", old_tags.join(" and "));
        origin.extend(reason.map(|reason| format!("; {reason}")));
        let mut warnings = Vec::new();
        for callout in new_callouts {
            let mut requirement = NewRequirement::new(&callout.text);
            requirement.unit = length_unit.clone().map(Unit);
            requirement.reason = Some(origin.clone());
            requirement.augmentations = augmentations.clone();
            let bounds = callout.bounds;
            warnings.extend(self.add_on_sheet(requirement, callout, bounds, drawing)?);
        }
        Ok(warnings)
    }

    fn retire_callout(&mut self, index: usize, reason: Option<&str>) -> Result<(), Error> {
        let result = self.ledger.retire(index, Extension::default(), reason);
        result.map_err(|refusal| Error::refused(self.path, refusal))
    }

    /// A callout that is named twice is listed once.
    fn callouts_named(
        &self,
        tags: &[impl AsRef<str>],
    ) -> Result<Vec<(usize, SheetCallout)>, Error> {
        let mut seen_indexes = BTreeSet::new();
        let mut callouts = Vec::new();
        for tag in tags {
            let (index, callout) = self.callout_named(tag.as_ref())?;
            if seen_indexes.insert(index) {
                callouts.push((index, callout));
            }
        }
        Ok(callouts)
    }
}
