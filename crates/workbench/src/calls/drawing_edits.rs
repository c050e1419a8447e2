//! The edits that only the ledger of a drawing has.

use std::path::Path;

use hextag_project::front::LedgerEditor;
use hextag_project::{EditedDrawing, NewCallout, SheetArea};
use serde::Deserialize;

use super::drawing::{SheetPoint, SheetRect};
use super::revision::open_one_model;
use crate::Result;
use crate::context::CallContext;
use crate::copied_uploads::CopiedUploads;
use crate::folder_path::{FolderPath, parent_folder, resolve_all};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "action", rename_all = "snake_case", rename_all_fields = "camelCase")]
pub enum DrawingEdit {
    AddCallout {
        sheet: u32,
        bounds: SheetRect,
        text: String,
        unit: Option<String>,
        /// The unread text that it stands for. Without one, it stands for all that is in its box.
        unread_id: Option<String>,
    },
    MoveBalloon {
        tag: String,
        center: SheetPoint,
    },
    RemoveCallouts {
        tags: Vec<String>,
        reason: Option<String>,
    },
    JoinCallouts {
        tags: Vec<String>,
        text: String,
        reason: Option<String>,
    },
    SplitCallout {
        tag: String,
        texts: Vec<String>,
        reason: Option<String>,
    },
    RenumberAll,
    CorrectGlyph {
        shape_id: String,
        character: char,
        reason: String,
    },
    SetUnit {
        unit: String,
        reason: String,
    },
    /// A model and the documents that it links to. With no file, the model is detached.
    AttachModel {
        files: Vec<FolderPath>,
    },
}

pub fn apply_drawing_edit(
    context: &CallContext,
    ledger: &Path,
    editor: &mut LedgerEditor,
    edit: DrawingEdit,
) -> Result<EditedDrawing> {
    let drawings = &context.workbench.drawing_cache;
    Ok(match edit {
        DrawingEdit::AddCallout { sheet, bounds, text, unit, unread_id } => {
            let mut callout = NewCallout::new(SheetArea::new(sheet, bounds.0));
            callout.text = Some(text);
            callout.unit = unit.as_deref().map(str::parse).transpose()?;
            callout.unread_annotation_id = unread_id;
            editor.add_callout(&callout, drawings)?
        }
        DrawingEdit::MoveBalloon { tag, center } => {
            editor.move_balloon(&tag, center.0, drawings)?
        }
        DrawingEdit::RemoveCallouts { tags, reason } => {
            editor.remove_callouts(&tags, reason.as_deref())?
        }
        DrawingEdit::JoinCallouts { tags, text, reason } => {
            editor.join_callouts(&tags, Some(&text), reason.as_deref(), drawings)?
        }
        DrawingEdit::SplitCallout { tag, texts, reason } => {
            editor.split_callout(&tag, &texts, reason.as_deref(), drawings)?
        }
        DrawingEdit::RenumberAll => editor.renumber_callouts(None, drawings)?,
        DrawingEdit::CorrectGlyph { shape_id, character, reason } => {
            editor.correct_glyph(&shape_id, character, &reason, drawings)?
        }
        DrawingEdit::SetUnit { unit, reason } => {
            editor.set_drawing_unit(&unit.parse()?, &reason, drawings)?
        }
        DrawingEdit::AttachModel { files } if files.is_empty() => editor.attach_model(None)?,
        DrawingEdit::AttachModel { files } => {
            let project = &context.project;
            let files = resolve_all(&files, project)?;
            let mut copied_uploads =
                CopiedUploads::copy_into(project, &files, &parent_folder(ledger))?;
            let model = open_one_model(project, &copied_uploads.paths)?;
            let edited = editor.attach_model(Some(model.path()))?;
            copied_uploads.confirm_all();
            edited
        }
    })
}
