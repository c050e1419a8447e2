//! Extra functions and types for hextag's two user interfaces, the command line and the workbench.
//!
//! Such an interface is called a front. Nothing here is stable: the `hextag` package exports only [`crate::api`].

#[cfg(feature = "view")]
mod interactive;

pub use hextag_diagnostic::{
    Action, Code, abbreviated_list, count_with_noun, replace_control_characters,
};
pub use hextag_files::{DiskFiles, Files};
pub use hextag_report::{TextTable, write_json};

#[cfg(feature = "check")]
pub use crate::check::{report::check_findings_file_name, schemas::schema_folder};
pub use crate::designator::{CodeList, DesignatorCodes, designator_codes};
pub use crate::drawing::cache::DrawingCache;
pub use crate::formats::{DRAWING_FILE_ENDINGS, model_file_endings};
#[cfg(feature = "inspection")]
pub use crate::inspection::{
    add_results::store_results, list_results::write_results_json,
    measurement::write_measurement_history,
};
pub use crate::ledger_guard::{LedgerEditor, LedgerGuard};
pub use crate::model_file::sha256_hex;
pub use crate::paths::{
    BALLOONED_PDF_SUFFIX, LEDGER_SUFFIX, TAGGED_QIF_SUFFIX, ballooned_pdf_path, has_ledger_name,
    ledger_path_for, ledger_stem, sibling_path, tagged_qif_path,
};
pub use crate::render::{DiagnosticJson, ToJson, WriteText};
pub use crate::revise::check_change_report_name;
#[cfg(feature = "view")]
pub use crate::view::require_page_script;
#[cfg(feature = "view")]
pub use interactive::*;
