//! The calls that the page makes. Each is a function from a typed request to a typed response.

mod acceptance;
mod add_results;
mod create_parts;
mod discard;
mod documents;
mod drawing;
mod drawing_edits;
mod edit;
mod equipment;
mod explain;
mod findings;
mod folder_outputs;
mod general_tolerances;
mod merge;
mod page;
mod part;
mod part_filter;
mod part_list;
mod proposals;
mod release;
mod report_header;
mod results;
mod revision;
mod table_layout;
mod undo;

use hextag_project::Diagnostic;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::context::CallContext;
use crate::{Result, codes};

type Handler<Request, Response> = fn(&CallContext, Request) -> Result<Response>;

macro_rules! calls {
    ($($name:literal => $handler:path,)+) => {
        /// Answers `POST /internal/NAME` with JSON.
        pub fn dispatch(context: &CallContext, name: &str, request: Value) -> Result<Vec<u8>> {
            match name {
                $($name => run_handler($handler, context, request),)+
                _ => Err(Diagnostic::error(
                    codes::INVALID_REQUEST,
                    format!("the workbench has no call `{name}`"),
                )),
            }
        }

        #[cfg(test)]
        pub fn declare_types(file: &mut crate::typescript::TypeScriptFile) {
            $(declare_types_of($handler, file);)+
        }
    };
}

calls! {
    "parts" => part_list::list_parts,
    "take" => create_parts::create_parts,
    "discard" => discard::discard_uploads,
    "part" => part::get_part,
    "version" => part::get_version,
    "findings" => findings::get_findings,
    "page" => page::get_page,
    "drawing" => drawing::get_drawing,
    "sheet-picture" => drawing::get_sheet_picture,
    "read-box" => drawing::read_box,
    "glyph-shapes" => drawing::get_glyph_shapes,
    "explain" => explain::explain_designator,
    "proposals" => proposals::get_proposals,
    "edit" => edit::edit_ledger,
    "tolerances" => general_tolerances::get_general_tolerances,
    "import-layouts" => create_parts::get_import_layouts,
    "release" => release::release,
    "undo" => undo::undo,
    "redo" => undo::redo,
    "merge" => merge::merge_ledgers,
    "compare" => revision::compare_revision,
    "revise" => revision::accept_revision,
    "results" => results::get_results,
    "serials" => results::list_serials,
    "measurements" => results::get_measurements,
    "change-results" => results::change_results,
    "entry" => add_results::get_entry_rows,
    "results-layouts" => add_results::get_results_layouts,
    "add-results" => add_results::import_results,
    "type-results" => add_results::enter_results,
    "keep-equipment" => equipment::store_and_list_files,
    "header" => report_header::get_report_header,
    "document" => documents::create_document,
}

fn run_handler<Request: DeserializeOwned, Response: Serialize>(
    handler: Handler<Request, Response>,
    context: &CallContext,
    request: Value,
) -> Result<Vec<u8>> {
    let request = serde_json::from_value(request).map_err(|error| {
        Diagnostic::error(codes::INVALID_REQUEST, format!("the request is not valid: {error}"))
    })?;
    to_json(&handler(context, request)?)
}

pub fn to_json(response: &impl Serialize) -> Result<Vec<u8>> {
    serde_json::to_vec(response)
        .map_err(|error| Diagnostic::error(codes::INTERNAL_ERROR, error.to_string()))
}

#[cfg(test)]
fn declare_types_of<Request: ts_rs::TS + 'static, Response: ts_rs::TS + 'static>(
    _handler: Handler<Request, Response>,
    file: &mut crate::typescript::TypeScriptFile,
) {
    file.add::<Request>();
    file.add::<Response>();
}
