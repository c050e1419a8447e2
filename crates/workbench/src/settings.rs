//! What is embedded in the workbench's HTML.

use std::path::Path;

use hextag_project::front::{CodeList, DRAWING_FILE_ENDINGS, designator_codes};
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    /// It is only shown.
    folder: String,
    pub max_upload_megabytes: usize,
    drawing_file_endings: Vec<&'static str>,
    codes: MbcCodes,
}

/// One of MBC's codes, and its meaning.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct MbcCode(&'static str, &'static str);

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct MbcCodes {
    level: Vec<MbcCode>,
    category: Vec<MbcCode>,
    context: Vec<MbcCode>,
    method: Vec<MbcCode>,
    sampling_level: Vec<MbcCode>,
    defects: Vec<MbcCode>,
    aql: Vec<MbcCode>,
    variable: Vec<MbcCode>,
    comparison: Vec<MbcCode>,
}

impl Settings {
    pub fn new(folder: &Path, max_upload_megabytes: usize) -> Self {
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        let list = |codes: CodeList| {
            codes.into_iter().map(|(code, meaning)| MbcCode(code, meaning)).collect()
        };
        let codes = designator_codes();
        let codes = MbcCodes {
            level: list(codes.criticality_levels),
            category: list(codes.criticality_categories),
            context: list(codes.verification_contexts),
            method: list(codes.verification_methods),
            sampling_level: list(codes.sampling_levels),
            defects: list(codes.defect_categories),
            aql: list(codes.aql_limits),
            variable: list(codes.control_variables),
            comparison: list(codes.control_limit_operators),
        };
        Self {
            folder: folder.display().to_string(),
            max_upload_megabytes,
            drawing_file_endings: DRAWING_FILE_ENDINGS.to_vec(),
            codes,
        }
    }
}
