//! Reports and other files, to preview or to download. None stays in the folder.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::Path;

use hextag_project::front::read_file;
use hextag_project::{
    self as library, BalloonShape, Baseline, ChartOptions, Diagnostic, ExportOptions,
    MeasurementFilter, PlanOptions, Project, ReportOptions, Severity, Subgroups,
};
use serde::{Deserialize, Serialize};

use super::part_filter::{PartFilter, SerialAndLot};
use super::report_header::{ReportHeader, remember_header};
use crate::context::CallContext;
use crate::diagnostics::Warnings;
use crate::folder_layout::temporary_path_beside;
use crate::folder_path::FolderPath;
use crate::{Result, codes};

const DOCUMENT_EXTENSIONS: [&str; 8] = ["html", "pdf", "xlsx", "csv", "json", "qif", "stl", "glb"];

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DocumentRequest {
    ledger: FolderPath,
    #[serde(rename = "what")]
    content: DocumentContent,
    /// A file extension, such as `pdf`.
    format: String,
    /// Whether it is for a preview and not for a download.
    #[serde(default, rename = "isShown")]
    is_preview: bool,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
enum DocumentContent {
    /// The list of characteristics.
    Bill,
    /// The tagged QIF, or the mesh.
    Export,
    BalloonedDrawing {
        #[serde(rename = "hasCircles")]
        has_circles: bool,
        /// The part whose verdicts color the balloons.
        part: Option<SerialAndLot>,
    },
    /// The 3D page.
    Page,
    /// A blank inspection sheet.
    Sheet,
    Measurements,
    Report(ReportContent),
    Statistics(StatisticsContent),
    Plan(PlanContent),
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct ReportContent {
    #[serde(deserialize_with = "deserialize_form")]
    #[cfg_attr(test, ts(type = "string"))]
    form: library::ReportForm,
    #[serde(rename = "chosen")]
    parts: PartFilter,
    is_partial: bool,
    #[serde(rename = "listsBasic")]
    lists_basic_dimensions: bool,
    #[serde(default)]
    groups_faces: bool,
    #[serde(rename = "paperwork")]
    header: Box<ReportHeader>,
}

/// Reads a form by its name in the library, or by the name that this route had for it in release 1.
fn deserialize_form<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<library::ReportForm, D::Error> {
    match String::deserialize(deserializer)?.as_str() {
        "y1445" => Ok(library::ReportForm::Y1445),
        "record_of_assembly" => Ok(library::ReportForm::RecordOfAssembly),
        name => (library::ReportForm::ALL.iter().copied().find(|form| form.name() == name))
            .ok_or_else(|| serde::de::Error::custom(format!("`{name}` is not a report form"))),
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct StatisticsContent {
    tag: Option<String>,
    lot: Option<String>,
    #[serde(rename = "subgroup")]
    subgroup_size: Option<usize>,
    #[serde(rename = "isPooled")]
    pools_patterns: bool,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct PlanContent {
    context: String,
    lot_size: Option<NonZeroU32>,
    #[serde(rename = "resources")]
    equipment: Option<FolderPath>,
    rules: Option<FolderPath>,
    #[serde(rename = "proposes")]
    proposes_plans: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DocumentResponse {
    /// The id to fetch it by.
    #[serde(rename = "document")]
    document_id: String,
    #[serde(flatten)]
    warnings: Warnings,
}

pub fn create_document(
    context: &CallContext,
    request: DocumentRequest,
) -> Result<DocumentResponse> {
    let DocumentRequest { ledger, content, format, is_preview } = request;
    let project = &context.project;
    let ledger = ledger.resolve(project)?;
    if !DOCUMENT_EXTENSIONS.contains(&&*format) || is_preview && format != "html" {
        return Err(Diagnostic::error(
            codes::INVALID_REQUEST,
            format!("the document cannot be created as `{format}`"),
        ));
    }
    context.job.begin_stage("Creating the document");
    let (bytes, warnings) = write_in_memory(project, ledger, &format, |output| {
        write_document(project, content, ledger, output)
    })?;
    let documents = &context.workbench.document_cache;
    let document_id =
        if is_preview { documents.add_page(bytes) } else { documents.add_download(bytes) };
    Ok(DocumentResponse { document_id, warnings: Warnings::new(&warnings) })
}

/// Gives `write_file` a temporary path, and returns what it wrote there.
pub fn write_in_memory<T>(
    project: &Project,
    ledger: &Path,
    extension: &str,
    write_file: impl FnOnce(&Path) -> Result<T>,
) -> Result<(Vec<u8>, T)> {
    let path = temporary_path_beside(ledger, extension);
    let result = write_file(&path)
        .and_then(|returned_value| Ok((read_file(project, &path)?, returned_value)));
    // After an error there may be no file to remove.
    let _ = project.files().remove(&path);
    result
}

/// Returns the warnings.
fn write_document(
    project: &Project,
    content: DocumentContent,
    ledger: &Path,
    output: &Path,
) -> Result<Vec<Diagnostic>> {
    match content {
        DocumentContent::Export => {
            return Ok(project.export(ledger, output, &Default::default())?.warnings);
        }
        DocumentContent::BalloonedDrawing { has_circles, part } => {
            let mut options = ExportOptions::default();
            options.balloon_shape = has_circles.then_some(BalloonShape::Circle);
            if let Some(SerialAndLot { serial, lot }) = part {
                (options.serial, options.lot) = (Some(serial), lot);
            }
            return Ok(project.export(ledger, output, &options)?.warnings);
        }
        DocumentContent::Page => {
            return Ok(project.write_3d_page(ledger, output, &Default::default())?.warnings);
        }
        DocumentContent::Report(report) => return write_report(project, report, ledger, output),
        DocumentContent::Plan(plan) => return write_plan(project, plan, ledger, output),
        DocumentContent::Statistics(statistics) => {
            write_statistics(project, statistics, ledger, output)?
        }
        DocumentContent::Bill => project.open_bill(ledger)?.save(output)?,
        DocumentContent::Sheet => _ = project.write_blank_sheet(ledger, output, &[])?,
        DocumentContent::Measurements => {
            return Ok(project.save_results(ledger, &Default::default(), output)?.warnings);
        }
    }
    Ok(Vec::new())
}

fn write_report(
    project: &Project,
    content: ReportContent,
    ledger: &Path,
    output: &Path,
) -> Result<Vec<Diagnostic>> {
    remember_header(project, ledger, &content.parts, &content.header.0)?;
    let mut options = ReportOptions::new(content.form);
    options.parts = content.parts.into();
    options.baseline = content.is_partial.then_some(Baseline::PreviousRevision);
    options.lists_basic_dimensions = content.lists_basic_dimensions;
    options.groups_faces = content.groups_faces;
    options.header = content.header.0.into_header();
    let report = project.write_report(ledger, output, &options)?;
    Ok([report.verdict_warnings(), report.warnings].concat())
}

fn write_statistics(
    project: &Project,
    content: StatisticsContent,
    ledger: &Path,
    output: &Path,
) -> Result<()> {
    let mut filter = MeasurementFilter::default();
    filter.tags.extend(content.tag);
    filter.lots.extend(content.lot);
    filter.pools_patterns = content.pools_patterns;
    let mut chart = ChartOptions::default();
    chart.subgroups = content.subgroup_size.and_then(NonZeroUsize::new).map(Subgroups::Size);
    Ok(project.statistics(ledger, &filter, &chart)?.save(output)?)
}

fn write_plan(
    project: &Project,
    content: PlanContent,
    ledger: &Path,
    output: &Path,
) -> Result<Vec<Diagnostic>> {
    let resolve = |path: Option<FolderPath>| {
        path.map(|path| path.resolve(project).map(Path::to_owned)).transpose()
    };
    let mut options = PlanOptions::default();
    options.inspection_context = content.context.parse()?;
    options.lot_size = content.lot_size;
    options.equipment_path = resolve(content.equipment)?;
    options.rules_path = resolve(content.rules)?;
    options.proposes_plans = content.proposes_plans;
    let plan = project.plan(ledger, &options)?;

    let mut warnings = Vec::new();
    for tag in plan.unmeasurable_tags() {
        warnings
            .push(Diagnostic::warning(codes::NO_DEVICE, format!("no device can measure <{tag}>")));
    }
    // The plan itself shows what the notes say.
    warnings.extend(
        plan.warnings().iter().filter(|warning| warning.severity() != Severity::Note).cloned(),
    );
    warnings.extend(plan.save(output)?);
    Ok(warnings)
}
