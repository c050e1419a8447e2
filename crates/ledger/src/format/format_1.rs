//! Format 1, which hextag 0.1 wrote, and its migration to format 2.
//!
//! Format 1 had sentences where format 2 has codes. The rest is the same.

use hextag_model::codes::{CAUSE_NOT_RECORDED, NO_TOLERANCE, SIZE_MISMATCH};
use hextag_stored::format_1::{code_for_unread_reason, parse_resolution};
use serde::Deserialize;

use super::convert_all;
use super::document::Document;
use super::unread::Unread;
use super::warning::Warning;
use crate::codes;

pub(super) type Format1Document = Document<'static, Format1Unread, Format1Warning>;

#[derive(Deserialize)]
pub(super) struct Format1Unread {
    annotation_id: String,
    name: Option<String>,
    line: u32,
    reason: String,
    #[serde(rename = "is_carried", default)]
    is_from_other_file: bool,
    #[serde(rename = "settled")]
    resolution_text: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Format1Warning {
    annotation_id: Option<String>,
    line: Option<u32>,
    message: String,
}

pub(super) fn migrate_to_format_2(old: Format1Document) -> Document<'static> {
    Document {
        format_version: 2,
        part: old.part,
        model_file: old.model_file,
        attached_model: None,
        drawing_settings: None,
        numbering: old.numbering,
        reserved_numbers: old.reserved_numbers,
        datums: old.datums,
        components: old.components,
        characteristics: old.characteristics,
        decision_rule: None,
        general_tolerances: None,
        confirmations: Vec::new(),
        shape_summary: None,
        unread: convert_all(old.unread),
        warnings: convert_all(old.warnings),
        product_requirements: old.product_requirements,
        placements: old.placements,
        earlier_revisions: Vec::new(),
        history: old.history,
    }
}

impl From<Format1Unread> for Unread {
    fn from(old: Format1Unread) -> Self {
        Self {
            annotation_id: old.annotation_id,
            name: old.name,
            line: old.line,
            code: code_for_unread_reason(&old.reason).to_string(),
            reason: old.reason,
            is_from_other_file: old.is_from_other_file,
            sheet_callout: None,
            resolution: old.resolution_text.map(|text| (&parse_resolution(&text)).into()),
        }
    }
}

impl From<Format1Warning> for Warning {
    fn from(old: Format1Warning) -> Self {
        // Only three warnings need their codes. Attaching a face again removes the first by its code,
        // the second makes its requirement doubtful, and a general tolerance removes the third.
        let is_about_lost_face =
            old.message.ends_with("is not in this revision as it was: attach it again");
        let code = if is_about_lost_face {
            codes::ATTACHED_FACE_NOT_FOUND
        } else if old.message.starts_with("its value is far from the ") {
            SIZE_MISMATCH
        } else if old.message.ends_with("a general tolerance may apply") {
            NO_TOLERANCE
        } else {
            CAUSE_NOT_RECORDED
        };
        Self {
            annotation_id: old.annotation_id,
            line: old.line,
            code: code.to_string(),
            message: old.message,
            advice: None,
            actions: Vec::new(),
        }
    }
}
