//! What a ledger knows of the callouts on its drawing.

use hextag_model::{self as model, Doubt};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::area::SheetArea;
use crate::bill::Bill;

/// A characteristic as its drawing prints it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Callout {
    /// Its tag.
    pub tag: String,
    /// Its UUID.
    pub uuid: String,
    /// What it requires, with any correction and any general tolerance.
    pub requirement: String,
    /// Its text as it was read or typed.
    pub text: String,
    /// The rectangle around that text.
    pub area: SheetArea,
    /// The border's zone, such as `B3`.
    pub zone: Option<String>,
    /// The label of its view, such as `SECTION A-A`.
    #[serde(rename = "view")]
    pub view_name: Option<String>,
    /// The middle of its balloon. `None` until the drawing is tagged.
    pub balloon: Option<[f64; 2]>,
    /// Why a person should look at it. No part passes until it is confirmed or corrected.
    pub review: Option<Review>,
}

/// Why a person should compare a reading with the drawing.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Review {
    /// The reason in words.
    pub reason: String,
    /// Its stable code, such as `review/uncertain-character`.
    pub reason_code: String,
}

/// Text on a sheet that nothing accounts for. No part passes until it is added or dismissed.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct UnreadCallout {
    /// The id by which it is added or dismissed.
    pub annotation_id: String,
    /// Its text, as far as that was read.
    pub text: String,
    /// The rectangle around it. This is the whole sheet if nothing on that was read.
    pub area: SheetArea,
    /// The border's zone, such as `B3`.
    pub zone: Option<String>,
    /// Why it was not read, in words.
    pub reason: String,
    /// The stable code of that reason.
    pub reason_code: String,
}

impl Review {
    pub(super) fn new(doubt: Doubt) -> Self {
        Self { reason: doubt.description().to_owned(), reason_code: doubt.code().to_string() }
    }
}

impl Bill {
    /// The active characteristics that a drawing prints, in order of number.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let tagged = project.tag("plate.pdf", &hextag::TagOptions::new())?;
    /// for callout in tagged.bill().callouts() {
    ///     assert!(callout.area.sheet_number == 1 && callout.balloon.is_some());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn callouts(&self) -> Vec<Callout> {
        callouts_of(&self.ledger.bill)
    }

    /// The text on the drawing that was not read, and that nobody has added or dismissed.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// assert!(project.open_bill("plate.pdf")?.unread_callouts().is_empty());
    /// assert_eq!(project.open_bill("scan.pdf")?.unread_callouts().len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unread_callouts(&self) -> Vec<UnreadCallout> {
        unread_callouts_of(&self.ledger.bill)
    }
}

pub(crate) fn callouts_of(bill: &model::Bill) -> Vec<Callout> {
    let doubtful = bill.doubtful_characteristics().into_iter();
    let doubt_by_uuid: FxHashMap<_, _> =
        doubtful.map(|one| (one.characteristic.uuid, one.doubt)).collect();
    let mut callouts = Vec::new();
    for (characteristic, callout) in bill.sheet_callouts() {
        callouts.push(Callout {
            tag: characteristic.tag.to_string(),
            uuid: characteristic.uuid.to_string(),
            requirement: characteristic.callout(),
            text: callout.text.clone(),
            area: SheetArea::of_callout(callout),
            zone: callout.zone.clone(),
            view_name: callout.view.as_ref().and_then(|view| view.name.clone()),
            balloon: callout.balloon.map(Into::into),
            review: doubt_by_uuid.get(&characteristic.uuid).copied().map(Review::new),
        });
    }
    callouts
}

pub(crate) fn unread_callouts_of(bill: &model::Bill) -> Vec<UnreadCallout> {
    let mut callouts = Vec::new();
    for unread in bill.unresolved_unread_annotations() {
        let Some(callout) = &unread.sheet_callout else { continue };
        callouts.push(UnreadCallout {
            annotation_id: unread.annotation_id.clone(),
            text: callout.text.clone(),
            area: SheetArea::of_callout(callout),
            zone: callout.zone.clone(),
            reason: unread.reason.to_string(),
            reason_code: unread.code.to_string(),
        });
    }
    callouts
}
