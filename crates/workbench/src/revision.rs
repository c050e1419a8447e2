//! A new revision: first compared, as often as the user settles something, and then taken in.

use std::collections::HashSet;
use std::path::Path;

use hextag_ledger::{Decisions, ModelFile};
use hextag_mbc::Tag;
use hextag_model::{Outcome};
use hextag_report::title;
use hextag_viewer::{Document, Progress, Reply};
use serde::Deserialize;
use serde_json::{Value, json};

use super::drops::Kept;
use super::fault::warnings;
use super::inside::{Inside, name_of};
use super::pages::{self, Sceneries};
use super::versions::{Copies, Seen};
use super::{Answer, documents, start};
use crate::input::ModelSource;
use crate::revise::revise_held;
use crate::scenery::Scenery;
use crate::{Bill, Changes, Error, ReviseOptions};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Revision {
    #[serde(flatten)]
    seen: Seen,
    /// The model, and the documents that it links to.
    files: Vec<Inside>,
    #[serde(flatten)]
    settled: Settled,
    /// As for a page.
    shown: Option<String>,
    /// For taking it in: what its comparison gave as this.
    #[serde(default)]
    compared: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Settled {
    same: Vec<(Tag, String)>,
    removed: Vec<Tag>,
    is_rest_new: bool,
    is_forced: bool,
}

impl Revision {
    /// The model, and its index among the files.
    fn open(&self) -> Result<(ModelSource, usize), Error> {
        let all = self.files.iter().map(|file| ModelSource::open(file));
        let mut all = all.collect::<Result<Vec<_>, _>>()?;
        match start::roots(&all.iter().collect::<Vec<_>>())[..] {
            [at] => Ok((all.swap_remove(at), at)),
            _ => Err(Error::new("a revision is one model")
                .help("drop it alone, or with the documents that it links to")),
        }
    }

    fn options(&self, is_dry_run: bool) -> ReviseOptions {
        let Settled { ref same, ref removed, is_rest_new, is_forced } = self.settled;
        let decisions = Decisions {
            same: same.clone(),
            removed: removed.clone(),
            is_rest_new,
            new: Vec::new(),
        };
        // A comparison says that it looks like another part, and leaves the rest to the user.
        ReviseOptions { decisions, is_dry_run, is_forced: is_forced || is_dry_run }
    }
}

fn hashes(model: &ModelSource) -> Vec<String> {
    let ModelFile { sha256, linked_sha256, .. } = model.describe(Path::new("."));
    [vec![sha256], linked_sha256].concat()
}

fn described(changes: &Changes) -> Value {
    let own = &changes.comparison;
    let of_parts = changes.parts.iter().map(|part| (Some(&part.key), &part.comparison));
    let rows = [(None, own)].into_iter().chain(of_parts).flat_map(|(part, comparison)| {
        comparison.changes.iter().map(move |change| {
            let mut row = json!(change);
            row["differences"] = change.differences.iter().map(ToString::to_string).collect();
            row["part"] = json!(part);
            row
        })
    });
    let parts = changes.parts.iter().map(|part| {
        json!({
            "key": part.key, "ledger": part.ledger.as_deref().map(name_of),
            "undecided": part.comparison.count(Outcome::Undecided),
        })
    });
    let notes = own.motion.iter().cloned().chain(own.parts.iter().map(ToString::to_string));
    let is_other_part =
        own.is_other_part || changes.parts.iter().any(|it| it.comparison.is_other_part);
    json!({
        "old": title(&own.old), "new": title(&own.new), "changes": rows.collect::<Value>(),
        "notes": notes.collect::<Value>(), "parts": parts.collect::<Value>(),
        "undecided": changes.undecided(), "isOtherPart": is_other_part,
        "unread": changes.bill.ledger.bill.open_unread().count(),
    })
}

pub(super) fn compare(revision: Revision, sceneries: &Sceneries, progress: &Progress) -> Answer {
    progress.stage("Comparing");
    let (model, _) = revision.open()?;
    let changes = {
        let (held, _) = revision.seen.hold()?;
        revise_held(held.path, &model, &revision.options(true))?
    };
    progress.stage("Drawing the new revision");
    let ledger = &changes.bill.ledger;
    let scenery = sceneries.get(ledger, || Scenery::of(&model, ledger))?;
    let rivals = changes.comparison.changes.iter().flat_map(|change| &change.candidates);
    let ids: HashSet<_> = rivals.map(|rival| &rival.annotation_id).collect();
    let alone =
        (!ids.is_empty()).then(|| Bill::of_model(&model, ModelFile::default())).transpose()?;
    let bills = alone.iter().map(|alone| &alone.ledger.bill);
    let bills = bills.flat_map(|whole| whole.parts().map(|(_, own)| own).chain([whole]));
    let mut page = scenery.page(&changes.bill, Some(&changes));
    page.candidates = bills.flat_map(|bill| bill.active()).collect();
    page.candidates.retain(|whole| whole.facets.iter().any(|it| ids.contains(&it.annotation_id)));
    let mut json = described(&changes);
    (json["compared"], json["hasResults"]) =
        (json!(hashes(&model)), json!(start::has_results(&model)));
    pages::reply(page, revision.shown.as_deref(), json)
}

pub(super) fn revise(revision: Revision, progress: &Progress) -> Answer {
    progress.stage("Carrying the tags over");
    let ((_, at), path) = (revision.open()?, &*revision.seen.ledger);
    let files: Vec<_> = revision.files.iter().map(|file| &**file).collect();
    let changes = revision.seen.change(|_| {
        let kept = Kept::new(&files, path.parent().unwrap_or(Path::new("")))?;
        let model = ModelSource::open(&kept.paths[at])?;
        if hashes(&model) != revision.compared {
            return Err(Error::new("the file has changed since it was compared")
                .at(&model.path, None)
                .help("the page now compares it as it is: look at that, and accept again"));
        }
        let changes = revise_held(path, &model, &revision.options(false))?;
        if !changes.is_written {
            return Err(
                Error::new("some matches are still undecided").help("settle each of them first")
            );
        }
        kept.settle_all();
        Ok(changes)
    })?;
    // Undoing it here would leave the ledgers of an assembly's parts at the new revision.
    if !changes.parts.is_empty() {
        Copies::of(path).forget();
    }
    let workbook = documents::written(path, "xlsx", |file| changes.save(file));
    let failure =
        workbook.as_ref().err().map(|error| format!("there is no list of changes: {error}"));
    let told = warnings(changes.warnings.iter().chain(&failure));
    let document = workbook.ok().map(|(bytes, ())| Document::File(bytes));
    Ok(Reply { json: json!({ "warnings": told }), document })
}
