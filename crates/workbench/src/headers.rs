//! What was typed into the headers of reports. A certificate or an order is one part's, and never another's.

use std::path::{Path, PathBuf};

use hextag_measurement::{Paperwork};
use serde::Deserialize;
use serde_json::json;

use super::inside::Inside;
use super::results::Chosen;
use super::versions::{scratch_of, version_of};
use super::{Answer, drops};
use crate::input::{open_ledger, read};
use crate::{Error, output};

/// That of the last report, then that of these parts at the ledger's revision.
fn paths(ledger: &Path, chosen: &Chosen) -> Result<[PathBuf; 2], Error> {
    let key = json!([open_ledger(ledger)?.bill.part.revision, chosen]).to_string();
    let folder = scratch_of(ledger).join("headers");
    Ok(["last", &version_of(key.as_bytes())[..32]].map(|name| folder.join(format!("{name}.json"))))
}

pub(super) fn remember(ledger: &Path, chosen: &Chosen, header: &Paperwork) -> Result<(), Error> {
    let (paths, text) = (paths(ledger, chosen)?, json!(header).to_string());
    if *header == Paperwork::default() && !paths[1].exists() {
        return Ok(());
    }
    drops::make_scratch(crate::input::folder_of(&paths[0]))?;
    paths.iter().try_for_each(|path| output::save(path, [], |out| out.write_all(text.as_bytes())))
}

#[derive(Deserialize)]
pub(super) struct Wanted {
    ledger: Inside,
    chosen: Chosen,
}

pub(super) fn recall(Wanted { ledger, chosen }: Wanted) -> Answer {
    let stored = |path: PathBuf| serde_json::from_slice::<Paperwork>(&read(&path).ok()?).ok();
    let [last, own] = paths(&ledger, &chosen)?.map(stored);
    let lasting = last.map(|last| Paperwork {
        part_number: last.part_number,
        part_name: last.part_name,
        drawing_number: last.drawing_number,
        organization: last.organization,
        supplier_code: last.supplier_code,
        facility: last.facility,
        ..Paperwork::default()
    });
    Ok(json!({ "header": own.or(lasting).unwrap_or_default() }).into())
}
