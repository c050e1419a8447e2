//! The 3D page of a ledger, and its contents after an edit.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use hextag_inspect::{Filter, Survey};
use hextag_ledger::{Ledger, ModelFile};
use hextag_viewer::{Document, Page, Progress, Reply};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Answer;
use super::fault::warnings;
use super::inside::Inside;
use super::results::Chosen;
use crate::export::open_model;
use crate::input::open_ledger;
use crate::scenery::Scenery;
use crate::view::{ViewOptions, shadings};
use crate::{Bill, Error};

/// Two revisions side by side, in two windows.
const MAX_KEPT: usize = 4;

/// Those of the models that were shown last, so that an edit costs no meshing.
#[derive(Default)]
pub(super) struct Sceneries(Mutex<VecDeque<(ModelFile, Arc<Scenery>)>>);

impl Sceneries {
    pub fn get(
        &self,
        ledger: &Ledger,
        make: impl FnOnce() -> Result<Scenery, Error>,
    ) -> Result<Arc<Scenery>, Error> {
        let key = ModelFile { path: String::new(), ..ledger.model.clone() };
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, scenery)) = kept().iter().find(|(own, _)| *own == key) {
            return Ok(scenery.clone());
        }
        let (scenery, mut kept) = (Arc::new(make()?), kept());
        kept.push_front((key, scenery.clone()));
        kept.truncate(MAX_KEPT);
        Ok(scenery)
    }

    /// `path` is the ledger's.
    pub fn of(&self, bill: &Bill, path: &Path) -> Result<Arc<Scenery>, Error> {
        self.get(&bill.ledger, || match bill.ledger.model.path.is_empty() {
            true => Ok(Scenery::default()),
            false => Scenery::of(&open_model(bill, path, None)?, &bill.ledger),
        })
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Wanted {
    ledger: Inside,
    /// The hash of the model that the open page has, if one is open.
    shown: Option<String>,
    /// The part whose verdicts colour it.
    verdicts: Option<Chosen>,
    #[serde(default)]
    has_ppk: bool,
}

/// Adds to `json` a whole page, or only its contents if the one that is open has its model.
pub(super) fn reply(mut page: Page, shown: Option<&str>, mut json: Value) -> Answer {
    page.cautions = warnings(&page.cautions);
    // A page that lacks its shape is made anew, since the model may have come meanwhile.
    let model = if page.solids.is_empty() { "none" } else { &page.ledger.model.sha256 };
    json["shown"] = json!(model);
    if shown == Some(model) {
        json["contents"] = page.contents();
        return Ok(json.into());
    }
    let mut text = Vec::new();
    page.write(&mut text).map_err(|error| Error::new(error.to_string()))?;
    Ok(Reply { json, document: Some(Document::Page(text)) })
}

pub(super) fn page(wanted: Wanted, sceneries: &Sceneries, progress: &Progress) -> Answer {
    let Wanted { ledger: path, shown, verdicts, has_ppk } = wanted;
    let bill = Bill::stored(open_ledger(&path)?, &path)?;
    progress.stage("Drawing the part");
    let scenery =
        sceneries.of(&bill, &path).unwrap_or_else(|error| Scenery::lacking(&error).into());
    let mut page = scenery.page(&bill, None);
    let options = ViewOptions {
        parts: verdicts.map(Filter::from),
        survey: has_ppk.then(Survey::default),
        ..ViewOptions::default()
    };
    // The results that were asked for may have been taken out, and the part must still show.
    match shadings(&path, &options) {
        Ok(shadings) => page.shadings = shadings,
        Err(error) => page.cautions.push(format!("it has no colours: {}", error.message())),
    }
    reply(page, shown.as_deref(), json!({}))
}
