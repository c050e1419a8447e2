//! Adding a callout from a box on a sheet.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_model::{CharacteristicKind, ReviewReason, SheetCallout, SheetRect};

use super::area::{SheetArea, is_much_of_sheet};
use super::balloons::place_missing_balloons;
use super::cache::DrawingCache;
use super::edited::EditedDrawing;
use super::open::Drawing;
use crate::codes;
use crate::edit::add::NewRequirement;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::length_unit::most_used_length_unit;
use crate::project::Project;
use crate::values::Unit;

/// A box that is dragged by hand may cut off the edge of the text that it is meant for.
const MIN_FRACTION_IN_BOX: f64 = 0.75;

/// A callout that was not read, for [`Project::add_callout`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct NewCallout {
    /// The box around it.
    pub area: SheetArea,
    /// Its text, such as `2X ⌀8 ±0.1`. By default, what [`Drawing::read_area`] reads in the box.
    pub text: Option<String>,
    /// The unit of its lengths. By default, that of the drawing.
    pub unit: Option<Unit>,
    /// Why it is added.
    pub reason: Option<String>,
    /// The one unread text that it stands for. By default, it stands for all that is in its box.
    pub unread_annotation_id: Option<String>,
}

impl NewCallout {
    /// The callout in this box.
    pub fn new(area: SheetArea) -> Self {
        Self { area, text: None, unit: None, reason: None, unread_annotation_id: None }
    }
}

impl Project {
    /// Adds a callout, and gives it a balloon. It stands for the unread text in its box.
    ///
    /// A text that is read and not typed needs review if the reading is not sure.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// project.tag("scan.pdf", &hextag::TagOptions::new())?;
    /// let mut callout = hextag::NewCallout::new(hextag::SheetArea::new(1, [100.0, 80.0, 160.0, 95.0]));
    /// callout.text = Some("⌀8 ±0.1".to_owned());
    /// let edited = project.add_callout("scan.hextag.json", &callout)?;
    /// assert_eq!(edited.added_callouts[0].tag, "PC001");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_callout(
        &self,
        ledger: impl AsRef<Path>,
        callout: &NewCallout,
    ) -> Result<EditedDrawing, Error> {
        self.edit_drawing(ledger.as_ref(), |editor, drawings| editor.add_callout(callout, drawings))
    }
}

impl LedgerEditor<'_> {
    pub fn add_callout(
        &mut self,
        new_callout: &NewCallout,
        drawings: &DrawingCache,
    ) -> Result<EditedDrawing, Error> {
        let event_count_before = self.event_count();
        let drawing = self.drawing(drawings)?;
        let (mut callout, mut warnings) = match &new_callout.text {
            Some(text) => (drawing.typed_callout(new_callout.area, text)?, Vec::new()),
            None => drawing.read_callout(new_callout.area)?,
        };
        if new_callout.text.is_none() && callout.text.is_empty() {
            let cause = warnings.first().map(|warning| format!(": {}", warning.message()));
            let message = format!("nothing could be read in the box{}", cause.unwrap_or_default());
            return Err(Error::invalid_request(codes::NOTHING_READ, message)
                .with_advice("type the callout's text", [Action::AddCallout]));
        }
        if new_callout.text.is_none() && is_misread_as_note(&callout.text) {
            callout.review.get_or_insert(ReviewReason::AmbiguousGrouping);
        }
        warnings.extend(self.duplicate_warning(&callout));
        let mut requirement = NewRequirement::new(&callout.text);
        requirement.unit = new_callout.unit.clone();
        requirement.reason = new_callout.reason.clone();
        requirement.replaced_annotation_ids.extend(new_callout.unread_annotation_id.clone());
        warnings.extend(self.add_on_sheet(
            requirement,
            callout,
            new_callout.area.rect(),
            &drawing,
        )?);
        Ok(self.edited_drawing(event_count_before, warnings))
    }

    /// Returns the warnings.
    pub(super) fn add_on_sheet(
        &mut self,
        mut requirement: NewRequirement,
        callout: SheetCallout,
        dragged_box: SheetRect,
        drawing: &Drawing,
    ) -> Result<Vec<Diagnostic>, Error> {
        let sheet = drawing.sheet(callout.sheet_number)?;
        let names_unread_text = !requirement.replaced_annotation_ids.is_empty();
        for unread in self.ledger.bill.unresolved_unread_annotations() {
            if !names_unread_text
                && let Some(place) = &unread.sheet_callout
                && place.sheet_number == callout.sheet_number
                && place.bounds.fraction_inside(dragged_box.union(callout.bounds))
                    >= MIN_FRACTION_IN_BOX
                && !is_much_of_sheet(place.bounds, sheet)
            {
                requirement.replaced_annotation_ids.push(unread.annotation_id.clone());
            }
        }
        if requirement.unit.is_none() {
            requirement.unit = drawing.length_unit_of_sheet(callout.sheet_number).map(Unit);
        }
        requirement.sheet_callout = Some(callout);
        let has_known_unit = requirement.unit.is_some()
            || self.ledger.bill.drawing_settings.length_unit.is_some()
            || most_used_length_unit(&self.ledger).is_some();
        let added = self.add_on_features(&requirement, &[])?;
        place_missing_balloons(&mut self.ledger.bill, drawing)?;
        let mut warnings = added.warnings().to_vec();
        if !has_known_unit
            && most_used_length_unit(&self.ledger) == Some(hextag_model::Unit::millimeter())
        {
            let message =
                "nothing shows the drawing's unit, so lengths are taken to be in millimeters";
            warnings.push(
                Diagnostic::warning(codes::UNIT_ASSUMED, message).in_file(self.path).with_advice(
                    "if they are not, say what unit they are in",
                    [Action::SetDrawingUnit],
                ),
            );
        }
        Ok(warnings)
    }

    fn duplicate_warning(&self, new: &SheetCallout) -> Option<Diagnostic> {
        let (characteristic, _) = self.ledger.bill.sheet_callouts().find(|(_, old)| {
            old.sheet_number == new.sheet_number
                && old.bounds.fraction_inside(new.bounds) >= MIN_FRACTION_IN_BOX
        })?;
        let tag = characteristic.tag.to_string();
        let message = format!("the box also has <{tag}> {}", characteristic.callout());
        Some(Diagnostic::warning(codes::CALLOUT_IN_BOX, message).with_advice(
            "if that is the same callout, remove one of the two",
            [Action::Retire { tag }],
        ))
    }
}

/// A number that is not understood would become a note, which has no limits.
fn is_misread_as_note(text: &str) -> bool {
    let parsed = hextag_callout::parse_callout_or_note(text, &hextag_model::Unit::millimeter());
    text.contains(|character: char| character.is_ascii_digit())
        && parsed.facets.iter().all(|facet| facet.kind == CharacteristicKind::Note)
}
