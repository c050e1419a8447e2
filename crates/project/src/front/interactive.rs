//! Calls for the workbench, which keeps a part open while a person works on it.

mod drawing_contents;
mod edits;
mod file_access;
mod header_fields;
mod live_page;
mod live_proposals;
#[cfg(feature = "check")]
mod part_findings;
mod results_overview;
mod revision_review;
mod scene_cache;
mod source_model;
mod stored_ledger;
mod typed_results;
mod undo_order;

pub use drawing_contents::{CandidateCallout, DrawingContents, DrawnBalloon, DrawnBalloonPart};
pub use edits::{drawn_symbols, parse_augmentations, requirement_kind_name};
pub use file_access::{
    create_folder, create_new_file, find_files, has_table_extension, read_file, save_file,
};
pub use header_fields::ReportHeaderFields;
pub use hextag_model::RequirementChange;
pub use hextag_viewer::Contents as PageContents;
pub use live_page::{PageBody, PageUpdate, ledger_page};
pub use live_proposals::propose_on_page;
#[cfg(feature = "check")]
pub use part_findings::{PartFindings, check_ledger_and_model};
pub use results_overview::{
    ResultsOverview, map_name, results_overview, revision_names, revision_of_selection,
    stored_serials,
};
pub use revision_review::{
    ComponentReview, RevisionReview, affects_component_ledgers, revision_page,
};
pub use scene_cache::SceneCache;
pub use source_model::{LedgerOrModelFile, OpenedModelFile, top_level_models};
pub use stored_ledger::StoredLedger;
pub use typed_results::{
    RequiredInstance, TypedResults, TypedResultsFile, TypedValue, required_instances,
};
pub use undo_order::{EditHistory, EditStep, UndoneEdit, iso_time_of};
