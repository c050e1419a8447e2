//! Placing and moving balloons. A balloon that has a place keeps it.

use std::path::Path;

use hextag_balloons::{Balloon, BalloonRequest, BalloonShape, place_balloons};
use hextag_model::{self as model, SheetPoint, SheetRect};
use hextag_sheet::Sheet;
use kurbo::{Point, Rect};
use rustc_hash::FxHashMap;

use super::area::{SheetArea, is_much_of_sheet, to_kurbo_rect};
use super::cache::DrawingCache;
use super::edited::EditedDrawing;
use super::open::Drawing;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::project::Project;

impl Project {
    /// Puts the middle of a balloon at `[x, y]`, in points from the top left of its sheet.
    /// This changes no requirement, so it needs no reason.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// project.move_balloon("plate.hextag.json", "PC001", [400.0, 60.0])?;
    /// assert_eq!(project.open_bill("plate.hextag.json")?.callouts()[0].balloon, Some([400.0, 60.0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn move_balloon(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        center: [f64; 2],
    ) -> Result<EditedDrawing, Error> {
        self.edit_drawing(ledger.as_ref(), |editor, drawings| {
            editor.move_balloon(tag, center, drawings)
        })
    }
}

impl LedgerEditor<'_> {
    pub fn move_balloon(
        &mut self,
        tag: &str,
        [x, y]: [f64; 2],
        drawings: &DrawingCache,
    ) -> Result<EditedDrawing, Error> {
        let event_count_before = self.event_count();
        let (index, callout) = self.callout_named(tag)?;
        let area = SheetArea::new(callout.sheet_number, [x - 1.0, y - 1.0, x + 1.0, y + 1.0]);
        self.drawing(drawings)?.require_on_sheet(area)?;
        self.ledger
            .move_balloon(index, [x, y].into())
            .map_err(|refusal| Error::refused(self.path, refusal))?;
        Ok(self.edited_drawing(event_count_before, Vec::new()))
    }

    /// Without the drawing at hand, a new balloon gets its place when the drawing is next written.
    pub(crate) fn place_balloons_if_possible(&mut self) {
        if self.ledger.bill.sheet_callouts().any(|(_, callout)| callout.balloon.is_none())
            && let Ok(drawing) = self.drawing(&DrawingCache::default())
        {
            let _ = place_missing_balloons(&mut self.ledger.bill, &drawing);
        }
    }
}

/// What becomes of the balloons that have a place.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum StoredPlaces {
    Fixed,
    /// On a new revision, a balloon gives way to text that is now where it was.
    Preferred,
}

pub(crate) fn place_missing_balloons(
    bill: &mut model::Bill,
    drawing: &Drawing,
) -> Result<(), Error> {
    store_balloon_places(bill, drawing, StoredPlaces::Fixed)
}

pub(crate) fn store_balloon_places(
    bill: &mut model::Bill,
    drawing: &Drawing,
    stored_places: StoredPlaces,
) -> Result<(), Error> {
    let is_complete = bill.sheet_callouts().all(|(_, callout)| callout.balloon.is_some());
    if is_complete && stored_places == StoredPlaces::Fixed {
        return Ok(());
    }
    // A circle fits wherever a hexagon does.
    for (index, balloon) in lay_out_balloons(bill, drawing, stored_places, BalloonShape::Hexagon)? {
        let Some(index) = index else { continue };
        let center = SheetPoint { x: balloon.center.x, y: balloon.center.y }.rounded();
        bill.characteristics[index].edit_sheet_callouts(|callout| callout.balloon = Some(center));
    }
    Ok(())
}

/// The balloon of each active characteristic that is on a sheet, with that characteristic's index.
/// Then a mark with no index for each place that is unread.
pub(crate) fn lay_out_balloons(
    bill: &model::Bill,
    drawing: &Drawing,
    stored_places: StoredPlaces,
    shape: BalloonShape,
) -> Result<Vec<(Option<usize>, Balloon)>, Error> {
    let mut requests_by_sheet: FxHashMap<u32, (Vec<_>, Vec<_>)> = FxHashMap::default();
    for (index, characteristic) in bill.characteristics.iter().enumerate() {
        let Some(callout) = characteristic.sheet_callout().filter(|_| characteristic.is_active())
        else {
            continue;
        };
        let center = callout.balloon.map(|center| Point::new(center.x, center.y));
        let criticalities: Vec<_> =
            characteristic.augmentations.criticalities.iter().map(criticality_mark).collect();
        let (indexes, requests) = requests_by_sheet.entry(callout.sheet_number).or_default();
        indexes.push(Some(index));
        requests.push(BalloonRequest {
            callout_bounds: to_kurbo_rect(callout.bounds),
            label: match shape {
                BalloonShape::Hexagon => characteristic.tag.to_string(),
                BalloonShape::Circle => characteristic.tag.number().to_string(),
            },
            criticality: (!criticalities.is_empty()).then(|| criticalities.join(" ")),
            // A criticality that was set later needs more room, and must not hide the callout.
            fixed_center: center
                .filter(|_| stored_places == StoredPlaces::Fixed && criticalities.is_empty()),
            preferred_center: center,
        });
    }
    for callout in bill.unresolved_unread_annotations().filter_map(|one| one.sheet_callout.as_ref())
    {
        let Ok(sheet) = drawing.sheet(callout.sheet_number) else { continue };
        let (indexes, requests) = requests_by_sheet.entry(sheet.number).or_default();
        indexes.push(None);
        requests.push(unread_mark(callout.bounds, sheet));
    }
    let mut balloons = Vec::new();
    for sheet in &drawing.reading()?.sheets {
        if let Some((indexes, requests)) = requests_by_sheet.remove(&sheet.number) {
            // Decoding a scan takes a while, and only a balloon that has no place needs its ink.
            let mut inked_sheet = None;
            if requests.iter().any(|request| request.fixed_center.is_none()) {
                inked_sheet =
                    drawing.document.format().pdf().sheet_with_scan_ink(sheet).ok().flatten();
            }
            let sheet = inked_sheet.as_ref().unwrap_or(sheet);
            balloons.extend(indexes.into_iter().zip(place_balloons(sheet, &requests, shape)));
        }
    }
    Ok(balloons)
}

fn unread_mark(bounds: SheetRect, sheet: &Sheet) -> BalloonRequest {
    let mut callout_bounds = to_kurbo_rect(bounds);
    let mut label = "?";
    if is_much_of_sheet(bounds, sheet) {
        let corner = callout_bounds.origin() + 0.05 * callout_bounds.size().to_vec2();
        callout_bounds = Rect::from_origin_size(corner, (10.0, 10.0));
        label = "NOT READ";
    }
    BalloonRequest { callout_bounds, label: label.to_owned(), ..BalloonRequest::default() }
}

/// A caveat may be a sentence, and has no room on a drawing.
fn criticality_mark(criticality: &hextag_mbc::Criticality) -> String {
    let level = criticality.level().map(|level| level.code());
    let category = criticality.category().map(|category| category.code());
    level.into_iter().chain(category).collect::<Vec<_>>().join(":")
}
