//! Reports and other files, to look at or to download. None stays in the folder.

use std::num::NonZeroU32;
use std::path::Path;

use hextag_inspect::{Subgroups, Survey};
use hextag_mbc::{Choice, Code, Context, Uuid};
use hextag_measurement::{Paperwork};
use hextag_report::{Form, write_blank_sheet, write_measurements_csv};
use hextag_viewer::{Document, Progress, Reply};
use serde::Deserialize;
use serde_json::{Value, json};

use super::drops::Kept;
use super::fault::warnings;
use super::inside::{Inside, name_of};
use super::results::Chosen;
use super::{Answer, headers, parts};
use crate::export::export_with;
use crate::input::read;
use crate::plan::{PlanOptions, Subject};
use crate::report::{ReportOptions, report};
use crate::results::Results;
use crate::results::rows::rows_of;
use crate::view::{ViewOptions, view};
use crate::{Bill, Error, output, statistics};

/// Where lists of equipment and rules are kept that were dropped in.
pub(super) const EQUIPMENT: &str = "equipment";
const FORMATS: [&str; 8] = ["html", "pdf", "xlsx", "csv", "json", "qif", "stl", "glb"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Order {
    ledger: Inside,
    /// As a file's extension.
    format: String,
    /// Whether it is for a frame.
    #[serde(default)]
    is_shown: bool,
    what: What,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case", rename_all_fields = "camelCase")]
enum What {
    Bill,
    /// The tagged QIF, or the mesh.
    Export,
    Page,
    Sheet,
    Measurements,
    Report {
        #[serde(with = "FormName")]
        form: Form,
        chosen: Chosen,
        is_partial: bool,
        lists_basic: bool,
        paperwork: Box<Paperwork>,
    },
    Statistics {
        tag: Option<String>,
        lot: Option<String>,
        subgroup: Option<usize>,
        is_pooled: bool,
    },
    Plan {
        context: String,
        lot_size: Option<NonZeroU32>,
        resources: Option<Inside>,
        rules: Option<Inside>,
        proposes: bool,
    },
}

#[derive(Deserialize)]
#[serde(remote = "Form", rename_all = "snake_case")]
enum FormName {
    As9102,
    Ppap,
    Y1445,
    RecordOfAssembly,
    Matrix,
}

/// What `write` puts into a file. That is beside the ledger, so that its links hold there.
pub(super) fn written<T>(
    ledger: &Path,
    format: &str,
    write: impl FnOnce(&Path) -> Result<T, Error>,
) -> Result<(Vec<u8>, T), Error> {
    let path = ledger.with_file_name(format!(".hextag-{}.{format}", Uuid::random()));
    let outcome = write(&path).and_then(|outcome| Ok((read(&path)?, outcome)));
    let _ = std::fs::remove_file(&path);
    outcome
}

/// Returns the warnings.
fn write(what: What, ledger: &Path, path: &Path) -> Result<Vec<String>, Error> {
    match what {
        What::Bill => Bill::open(ledger)?.save(path)?,
        What::Export => return Ok(export_with(ledger, None, None, path)?.1),
        What::Page => return Ok(view(ledger, &ViewOptions::default(), path)?.1),
        What::Sheet => {
            let (bill, format) = (Bill::open(ledger)?, output::extension(path, &["xlsx", "csv"])?);
            output::save(path, [], |out| {
                write_blank_sheet(&bill.ledger.bill, &[], format == "xlsx", out)
            })?
        }
        What::Measurements => measurements(&Results::open(ledger)?, path)?,
        What::Report { form, chosen, is_partial, lists_basic, paperwork } => {
            headers::remember(ledger, &chosen, &paperwork)?;
            let (filter, partial) = (chosen.into(), is_partial.then_some(None));
            let options =
                ReportOptions { form, filter, partial, lists_basic, paperwork: *paperwork };
            let reported = report(ledger, &options, path)?;
            return Ok(reported.wanting().chain(reported.cautions.iter().cloned()).collect());
        }
        What::Statistics { tag, lot, subgroup, is_pooled } => {
            let results = Results::open(ledger)?;
            let survey = Survey {
                instances: tag.iter().map(|tag| results.uuid_of(tag)).collect::<Result<_, _>>()?,
                lots: lot.into_iter().collect(),
                subgroups: subgroup.filter(|size| *size > 1).map(Subgroups::Of).unwrap_or_default(),
                is_pooled,
                ..Survey::default()
            };
            statistics::save(&results, &survey, &results.statistics(&survey)?, path)?
        }
        What::Plan { context, lot_size, resources, rules, proposes } => {
            let context = Context::from_code(&context).map(Choice::Listed);
            let options = PlanOptions {
                context: context.ok_or_else(|| Error::new("that is no context of MBC's"))?,
                resources: resources.as_deref().map(Path::to_owned),
                rules: rules.as_deref().map(Path::to_owned),
                lot_size,
                proposes,
                ..PlanOptions::default()
            };
            return Subject::open(ledger, None, Some(path))?.plan(
                &options,
                Some(path),
                |plan, told| {
                    let lacking = plan
                        .unmeasurable()
                        .map(|it| format!("no device can measure <{}>", it.tag()));
                    lacking.chain(told).collect()
                },
            );
        }
    }
    Ok(Vec::new())
}

fn measurements(results: &Results, path: &Path) -> Result<(), Error> {
    let all = Chosen::default().into();
    if output::extension(path, &["csv", "qif"])? == "qif" {
        let parts = results.inspected(&all)?;
        return output::save(path, [], |out| results.write_qif(&parts, out));
    }
    let standing = hextag_inspect::Standing::new(results.ledger());
    results.with_parts(&all, |parts| {
        let rows = parts.flat_map(|part| rows_of(&part, &standing));
        output::save(path, [], |out| write_measurements_csv(rows, out))
    })?
}

pub(super) fn make(Order { ledger, format, is_shown, what }: Order, progress: &Progress) -> Answer {
    if !FORMATS.contains(&&*format) || is_shown && format != "html" {
        return Err(Error::new(format!("there is no such document as {format}")).into());
    }
    progress.stage("Writing");
    let (bytes, told) = written(&ledger, &format, |path| write(what, &ledger, path))?;
    let document = if is_shown { Document::Page(bytes) } else { Document::File(bytes) };
    Ok(Reply { json: json!({ "warnings": warnings(told) }), document: Some(document) })
}

#[derive(Deserialize)]
pub(super) struct Equipment {
    file: Option<Inside>,
}

/// Keeps `file`, and lists all that may be equipment or rules.
pub(super) fn keep_equipment(Equipment { file }: Equipment) -> Answer {
    let kept = Kept::new(&file.as_deref().into_iter().collect::<Vec<_>>(), EQUIPMENT.as_ref())?;
    let kept = kept.settle_all().first().map(|path| name_of(path));
    let files = parts::files_with(&[".csv", ".xlsx", ".qif", ".xml"]);
    let is_likely = |path: &&std::path::PathBuf| {
        !path.iter().any(|name| name == super::results::FOLDER)
            && !path.to_string_lossy().ends_with(output::TAGGED_SUFFIX)
    };
    let files: Value = files.iter().filter(is_likely).map(|path| name_of(path)).collect();
    Ok(json!({ "file": kept, "files": files }).into())
}
