//! What the workbench draws over the sheets of a drawing.

use std::collections::HashSet;

use hextag_balloons::{Balloon, BalloonShape, CAP_HEIGHT_IN_EMS};
use hextag_ledger::Ledger;
use hextag_model::{ChangeOutcome, ReviewReason};
use kurbo::Point;
use rustc_hash::FxHashMap;

use super::source_model::OpenedModelFile;
use super::stored_ledger::StoredLedger;
use crate::changes::Changes;
use crate::drawing::area::SheetArea;
use crate::drawing::ballooned_pdf::BalloonStyle;
use crate::drawing::balloons::{StoredPlaces, lay_out_balloons};
use crate::drawing::cache::DrawingCache;
use crate::drawing::callouts::{Callout, UnreadCallout, callouts_of, unread_callouts_of};
use crate::drawing::open::Drawing;
use crate::error::Error;
use crate::length_unit::most_used_length_unit;
use crate::paths::ballooned_pdf_path;
use crate::project::Project;

pub struct DrawingContents {
    pub drawing: Drawing,
    /// The SHA-256 of the drawing's file.
    pub hash: String,
    pub callouts: Vec<(Callout, Option<DrawnBalloon>)>,
    pub unread_callouts: Vec<UnreadCallout>,
    /// On a new revision, the callouts that an undecided tag may have become.
    pub candidates: Vec<CandidateCallout>,
    /// Whether neither the drawing nor a person has said what unit its lengths are in.
    pub is_unit_unknown: bool,
}

pub struct CandidateCallout {
    pub annotation_id: String,
    pub text: String,
    pub area: SheetArea,
}

/// A balloon as the ballooned PDF has it.
pub struct DrawnBalloon {
    pub center: [f64; 2],
    /// The tag's shape, and then that of its criticality.
    pub parts: Vec<DrawnBalloonPart>,
    pub leader: Option<[[f64; 2]; 2]>,
}

pub struct DrawnBalloonPart {
    /// An SVG path.
    pub outline: String,
    pub text: String,
    /// The start of the text's baseline.
    pub text_origin: [f64; 2],
    pub font_size: f64,
}

fn coordinates(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

impl DrawnBalloon {
    fn new(balloon: &Balloon) -> Self {
        let parts = balloon.parts().into_iter().map(|part| DrawnBalloonPart {
            outline: part.outline.to_svg(),
            text: part.text.to_owned(),
            text_origin: coordinates(part.text_origin),
            font_size: part.text_height / CAP_HEIGHT_IN_EMS,
        });
        Self {
            center: coordinates(balloon.center),
            parts: parts.collect(),
            leader: balloon.leader.map(|line| [line.p0, line.p1].map(coordinates)),
        }
    }
}

impl DrawingContents {
    pub fn of_ledger(
        project: &Project,
        ledger: &StoredLedger,
        drawings: &DrawingCache,
    ) -> Result<Self, Error> {
        Self::new(&ledger.ledger, ledger.open_drawing(project, drawings)?)
    }

    /// The drawing as it would be after the revision. `None` if the new revision is a model.
    pub fn of_revision(changes: &Changes, file: &OpenedModelFile) -> Result<Option<Self>, Error> {
        let ledger = &changes.new_bill.ledger;
        let model = file.0.as_drawing_with(&ledger.bill.drawing_settings);
        let Some(drawing) = model.as_ref().and_then(Drawing::from_model) else { return Ok(None) };
        let mut contents = Self::new(ledger, drawing.clone())?;

        let mut undecided_uuids = HashSet::new();
        let mut candidate_ids = HashSet::new();
        for change in &changes.comparison.changes {
            if change.outcome == ChangeOutcome::Undecided {
                undecided_uuids.insert(change.uuid.to_string());
                candidate_ids.extend(change.candidates.iter().map(|one| &one.annotation_id));
            }
        }
        // An undecided tag still has its place on the old drawing, which means nothing on this one.
        contents.callouts.retain(|(callout, _)| !undecided_uuids.contains(&callout.uuid));
        for annotation in &drawing.reading()?.model.annotations {
            if let Some(callout) = &annotation.sheet_callout
                && candidate_ids.contains(&annotation.id)
            {
                contents.candidates.push(CandidateCallout {
                    annotation_id: annotation.id.clone(),
                    text: callout.text.clone(),
                    area: SheetArea::of_callout(callout),
                });
            }
        }
        Ok(Some(contents))
    }

    fn new(ledger: &Ledger, drawing: Drawing) -> Result<Self, Error> {
        let bill = &ledger.bill;
        let mut balloon_by_uuid = FxHashMap::default();
        for (index, balloon) in
            lay_out_balloons(bill, &drawing, StoredPlaces::Fixed, BalloonShape::Hexagon)?
        {
            // Unread text is highlighted on the page, and needs no mark beside it.
            let Some(index) = index else { continue };
            let uuid = bill.characteristics[index].uuid.to_string();
            balloon_by_uuid.insert(uuid, DrawnBalloon::new(&balloon));
        }
        let mut callouts = Vec::new();
        for callout in callouts_of(bill) {
            let balloon = balloon_by_uuid.remove(&callout.uuid);
            callouts.push((callout, balloon));
        }
        Ok(Self {
            is_unit_unknown: is_unit_unknown(ledger),
            drawing,
            hash: ledger.model_file.sha256.clone(),
            callouts,
            unread_callouts: unread_callouts_of(bill),
            candidates: Vec::new(),
        })
    }
}

/// A scan has no length yet, and the first that is typed must not get its unit by default.
fn is_unit_unknown(ledger: &Ledger) -> bool {
    let bill = &ledger.bill;
    let is_assumed = bill
        .characteristics_to_review()
        .any(|characteristic| characteristic.pending_review() == Some(ReviewReason::AssumedUnit));
    let has_lengths_to_add = bill.unresolved_unread_annotations().next().is_some()
        || bill.active_characteristics().next().is_none();
    bill.drawing_settings.length_unit.is_none()
        && (is_assumed || has_lengths_to_add && most_used_length_unit(ledger).is_none())
}

impl StoredLedger {
    /// How many callouts a person must still compare with the drawing.
    pub fn callout_to_review_count(&self) -> usize {
        self.ledger.bill.characteristics_to_review().count()
    }

    /// Writes the ballooned PDF beside the ledger again. A model's ledger has none.
    pub fn write_ballooned_pdf(
        &self,
        project: &Project,
        drawings: &DrawingCache,
    ) -> Result<(), Error> {
        if !self.is_drawing() {
            return Ok(());
        }
        let drawing = self.open_drawing(project, drawings)?;
        let (path, style) = (ballooned_pdf_path(&self.path), BalloonStyle::default());
        let (file, _) =
            project.stage_ballooned_pdf(&drawing, &self.ledger.bill, &path, &[], &style)?;
        file.commit()
    }
}
