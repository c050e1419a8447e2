//! The tagged QIF, as a ledger now stands.

use std::borrow::Cow;
use std::path::Path;

use hextag_ledger::{Ledger, Staged};
use hextag_qif::{Origin, Stamp, Written};

use crate::input::{Content, Input, ModelSource, folder_of};
use crate::{Bill, Error, assembly, meshing, output};

/// Writes the tagged QIF for a ledger or a model to `output`, or its mesh if that ends with `.stl` or `.glb`.
///
/// A ledger's model must be where the ledger says, and unchanged.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// # hextag::tag("flange.qif", &hextag::TagOptions::new())?;
/// hextag::set("flange.hextag.json", "<PC001> >CR:S>")?;
/// hextag::export("flange.hextag.json", "for-supplier.qif")?;
///
/// // The file carries the tags and their augmentations without the ledger.
/// let theirs = hextag::Bill::open("for-supplier.qif")?;
/// assert_eq!(theirs.characteristics().next().unwrap().designator(), "<PC001> >CR:S>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn export(source: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<(), Error> {
    export_with(source.as_ref(), None, None, output.as_ref()).map(drop)
}

/// `model` is where a ledger's model is now, if it has moved. Returns the bill and the writer's warnings.
pub(crate) fn export_with(
    source: &Path,
    model: Option<&Path>,
    deviation: Option<f64>,
    path: &Path,
) -> Result<(Bill, Vec<String>), Error> {
    let format = output::extension(path, &["qif", "xml", "stl", "glb"])?;
    let (bill, model) = open_with_model(source, model, folder_of(path))?;
    let model = model.transpose()?;
    if matches!(format, "stl" | "glb") {
        return meshing::save(&bill, model.as_ref(), deviation, path)
            .map(|warnings| (bill, warnings));
    }
    let (staged, warnings) = stage_qif(model.as_ref(), &bill.ledger, path, Some(source))?;
    output::commit(staged, path)?;
    Ok((bill, warnings))
}

/// The bill of a ledger or a model, and the very model that it is of, unless the part has only a drawing.
pub(crate) fn open_with_model(
    source: &Path,
    moved: Option<&Path>,
    folder: &Path,
) -> Result<(Bill, Option<Result<ModelSource, Error>>), Error> {
    Ok(match Input::open(source)? {
        Input::Model(model) => (Bill::of_model(&model, model.describe(folder))?, Some(Ok(model))),
        Input::Ledger(ledger) if ledger.model.path.is_empty() => {
            (Bill::stored(*ledger, source)?, None)
        }
        Input::Ledger(ledger) => {
            let bill = Bill::stored(*ledger, source)?;
            let model = open_model(&bill, source, moved);
            (bill, Some(model))
        }
    })
}

/// The very model of the ledger at `path`: at `moved`, or else where the ledger says, or beside it.
pub(crate) fn open_model(
    bill: &Bill,
    path: &Path,
    moved: Option<&Path>,
) -> Result<ModelSource, Error> {
    let open = |place: &Path| {
        let model = ModelSource::open(place)?;
        check_same_model(&bill.ledger, path, &model).map(|()| model)
    };
    let beside = assembly::beside(path, &bill.ledger.model.path);
    // Windows would open it over the network, on the word of a ledger that may be a stranger's.
    let is_share =
        ["//", "/??/"].iter().any(|it| bill.ledger.model.path.replace('\\', "/").starts_with(it));
    let or_beside =
        |error| if beside == bill.model { Err(error) } else { open(&beside).map_err(|_| error) };
    let found = match moved {
        Some(moved) => open(moved),
        None if is_share => {
            or_beside(Error::new("the ledger's model is on another machine").at(path, None))
        }
        None => open(&bill.model).or_else(or_beside),
    };
    found.map_err(|error| error.help("this needs the model that was tagged: name it with --model"))
}

pub(crate) fn check_same_model(
    ledger: &Ledger,
    ledger_path: &Path,
    model: &ModelSource,
) -> Result<(), Error> {
    let (was, now) = (&ledger.model, model.describe(folder_of(ledger_path)));
    let short = |hash: &str| hash.chars().take(12).collect::<String>();
    let message = if was.sha256 != now.sha256 {
        format!(
            "this ledger belongs to another model: it was made from {} (SHA-256 {}…), and {} has other content ({}…)",
            was.path,
            short(&was.sha256),
            model.path.display(),
            short(&now.sha256)
        )
    } else if was.linked_sha256 != now.linked_sha256 {
        format!(
            "the documents that {} links to are missing, or are not those that this ledger was made from",
            model.path.display()
        )
    } else {
        return Ok(());
    };
    Err(Error::new(message).at(ledger_path, None))
}

/// `model` is `None` for a part that has only a drawing.
pub(crate) fn stage_qif(
    model: Option<&ModelSource>,
    ledger: &Ledger,
    path: &Path,
    other_input: Option<&Path>,
) -> Result<(Staged, Vec<String>), Error> {
    let written = tagged_qif(model, ledger, path)?;
    let inputs = model.into_iter().flat_map(ModelSource::paths).chain(other_input);
    Ok((output::stage(path, inputs, |out| out.write_all(&written.bytes))?, written.warnings))
}

/// The document that is to be saved at `path`.
pub(crate) fn tagged_qif(
    model: Option<&ModelSource>,
    ledger: &Ledger,
    path: &Path,
) -> Result<Written, Error> {
    // The same ledger always gives the same document, and any change to it gives a new one.
    let identities =
        ledger.bill.characteristics.iter().map(|characteristic| characteristic.uuid.to_string());
    let history = serde_json::to_string(&ledger.history).unwrap_or_default();
    let content: String = identities.chain([history, ledger.model.sha256.clone()]).collect();
    let time = ledger.history.last().map(|event| event.time).unwrap_or_default().to_string();
    let is_spliced = ledger.model.component.is_none()
        && model.is_some_and(|model| matches!(model.content, Content::Qif(_)));
    let mut bill = Cow::Borrowed(&ledger.bill);
    let mut retired = Vec::new();
    if !bill.characteristics.iter().all(|characteristic| characteristic.is_stated()) {
        retired = bill
            .to_mut()
            .characteristics
            .extract_if(.., |characteristic| !characteristic.is_stated())
            .collect();
    }
    // A QIF assembly has its parts' nominals in the one document.
    let of_parts = ledger
        .bill
        .components
        .iter()
        .filter_map(|listing| listing.bill.as_ref())
        .flat_map(|own| &own.characteristics);
    for characteristic in
        of_parts.filter(|own| is_spliced && own.origin == hextag_model::Origin::Model)
    {
        bill.to_mut().characteristics.push(characteristic.clone());
    }
    let stamp = Stamp {
        qpid: hextag_mbc::Uuid::NIL.derive(&content),
        time: &time,
        reserved: &ledger.reserved,
        retired: &retired,
        folder: folder_of(path),
    };
    let written = match model {
        Some(ModelSource { content: Content::Qif(qif), .. }) if is_spliced => {
            hextag_qif::write(qif, &bill, &stamp)
        }
        _ => {
            let read = model
                .map(ModelSource::read)
                .transpose()?
                .and_then(|read| assembly::select(read, &ledger.model))
                .unwrap_or_default();
            let name = model
                .and_then(|model| model.path.file_name())
                .map_or("a drawing".into(), |name| name.to_string_lossy());
            let is_step = model.is_some_and(|model| matches!(model.content, Content::Step(_)));
            hextag_qif::compose(
                &Origin { name: &name, is_step, datum_features: &read.datum_features },
                &bill,
                &stamp,
            )
        }
    };
    written.map_err(|error| Error::qif(model.map_or(path, |model| &model.path), error))
}
