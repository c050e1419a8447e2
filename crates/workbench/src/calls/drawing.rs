//! Looking at a drawing: its callouts and balloons, its sheets, and what lies in a box.

use hextag_project::front::{self as library, StoredLedger};
use hextag_project::{Drawing, SheetArea};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::context::CallContext;
use crate::diagnostics::Warnings;
use crate::folder_path::FolderPath;
use crate::versions::LedgerRequest;

/// In points from the top left of a sheet.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SheetPoint(pub [f64; 2]);

/// Left, top, right and bottom, in points from the top left of a sheet.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SheetRect(pub [f64; 4]);

impl From<SheetArea> for SheetRect {
    fn from(area: SheetArea) -> Self {
        Self([area.left, area.top, area.right, area.bottom])
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct DrawingContents {
    /// The hash of the drawing's file.
    hash: String,
    /// The width and the height of each sheet, in points.
    sheet_sizes: Vec<[f64; 2]>,
    callouts: Vec<Callout>,
    ignored_texts: Vec<IgnoredText>,
    is_unit_unknown: bool,
    /// The file name of the model that is attached to the drawing.
    model_name: Option<String>,
}

/// A characteristic, text that was not read, or a candidate for an undecided tag.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Callout {
    /// A characteristic's UUID, or else the id of the annotation.
    id: String,
    /// Only a characteristic has one.
    tag: Option<String>,
    sheet: u32,
    zone: Option<String>,
    bounds: SheetRect,
    text: String,
    /// Why it needs review, or why it was not read.
    review: Option<String>,
    balloon: Option<Balloon>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Balloon {
    center: SheetPoint,
    /// The tag's shape, and then that of its criticality.
    parts: Vec<BalloonPart>,
    leader: Option<[SheetPoint; 2]>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct BalloonPart {
    /// An SVG path.
    outline: String,
    text: String,
    text_origin: SheetPoint,
    font_size: f64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct IgnoredText {
    sheet: u32,
    bounds: SheetRect,
    text: String,
    reason: String,
}

impl Balloon {
    fn new(balloon: library::DrawnBalloon) -> Self {
        let parts = balloon.parts.into_iter().map(|part| BalloonPart {
            outline: part.outline,
            text: part.text,
            text_origin: SheetPoint(part.text_origin),
            font_size: part.font_size,
        });
        Self {
            center: SheetPoint(balloon.center),
            parts: parts.collect(),
            leader: balloon.leader.map(|ends| ends.map(SheetPoint)),
        }
    }
}

impl Callout {
    fn new(id: String, area: SheetArea, text: String) -> Self {
        let (sheet, bounds) = (area.sheet_number, area.into());
        Self { id, tag: None, sheet, zone: None, bounds, text, review: None, balloon: None }
    }
}

impl DrawingContents {
    pub fn new(contents: library::DrawingContents) -> Result<Self> {
        let mut callouts = Vec::new();
        for (callout, balloon) in contents.callouts {
            callouts.push(Callout {
                tag: Some(callout.tag),
                zone: callout.zone,
                review: callout.review.map(|review| review.reason),
                balloon: balloon.map(Balloon::new),
                ..Callout::new(callout.uuid, callout.area, callout.text)
            });
        }
        for unread in contents.unread_callouts {
            callouts.push(Callout {
                zone: unread.zone,
                review: Some(unread.reason),
                ..Callout::new(unread.annotation_id, unread.area, unread.text)
            });
        }
        for candidate in contents.candidates {
            callouts.push(Callout::new(candidate.annotation_id, candidate.area, candidate.text));
        }
        let ignored_texts =
            contents.drawing.ignored_texts()?.into_iter().map(|ignored| IgnoredText {
                sheet: ignored.area.sheet_number,
                bounds: ignored.area.into(),
                text: ignored.text,
                reason: ignored.reason,
            });
        let sheet_sizes = contents.drawing.sheet_sizes()?;
        Ok(Self {
            hash: contents.hash,
            sheet_sizes: sheet_sizes.iter().map(|size| [size.width, size.height]).collect(),
            callouts,
            ignored_texts: ignored_texts.collect(),
            is_unit_unknown: contents.is_unit_unknown,
            model_name: None,
        })
    }
}

pub fn get_drawing(context: &CallContext, request: LedgerRequest) -> Result<DrawingContents> {
    let project = &context.project;
    let ledger = StoredLedger::open(project, request.ledger.resolve(project)?)?;
    let contents =
        library::DrawingContents::of_ledger(project, &ledger, &context.workbench.drawing_cache)?;
    let model_name = ledger.attached_model_name().map(String::from);
    Ok(DrawingContents { model_name, ..DrawingContents::new(contents)? })
}

fn open_ledger_drawing(context: &CallContext, ledger: &FolderPath) -> Result<Drawing> {
    let project = &context.project;
    let ledger = StoredLedger::open(project, ledger.resolve(project)?)?;
    Ok(ledger.open_drawing(project, &context.workbench.drawing_cache)?)
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
enum DrawingSource {
    Ledger(FolderPath),
    /// A new revision, which no ledger has yet.
    File(FolderPath),
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SheetPictureRequest {
    source: DrawingSource,
    sheet: u32,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SheetPictureResponse {
    /// It comes from a user's file, so it has no address of its own that a browser could open.
    svg: String,
}

pub fn get_sheet_picture(
    context: &CallContext,
    request: SheetPictureRequest,
) -> Result<SheetPictureResponse> {
    let drawing = match &request.source {
        DrawingSource::Ledger(ledger) => open_ledger_drawing(context, ledger)?,
        DrawingSource::File(file) => {
            context.project.open_drawing(file.resolve(&context.project)?)?
        }
    };
    Ok(SheetPictureResponse { svg: drawing.sheet_svg(request.sheet)? })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BoxRequest {
    ledger: FolderPath,
    sheet: u32,
    bounds: SheetRect,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BoxReading {
    text: Option<String>,
    /// Why the text is not sure.
    review: Option<String>,
    #[serde(flatten)]
    warnings: Warnings,
}

pub fn read_box(context: &CallContext, request: BoxRequest) -> Result<BoxReading> {
    let area = SheetArea::new(request.sheet, request.bounds.0);
    let reading = open_ledger_drawing(context, &request.ledger)?.read_area(area)?;
    Ok(BoxReading {
        text: reading.text,
        review: reading.review.map(|review| review.reason),
        warnings: Warnings::new(&reading.warnings),
    })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct GlyphShapesResponse {
    glyphs: Vec<GlyphShape>,
}

/// A character that was recognized by its shape.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct GlyphShape {
    shape_id: String,
    character: Option<char>,
    is_uncertain: bool,
    bounds: SheetRect,
    /// How often the drawing has this shape.
    count: usize,
}

pub fn get_glyph_shapes(context: &CallContext, request: BoxRequest) -> Result<GlyphShapesResponse> {
    let area = SheetArea::new(request.sheet, request.bounds.0);
    let shapes = open_ledger_drawing(context, &request.ledger)?.glyph_shapes(area)?;
    let glyphs = shapes.into_iter().map(|shape| GlyphShape {
        shape_id: shape.shape_id,
        character: shape.character,
        is_uncertain: shape.is_uncertain,
        bounds: shape.area.into(),
        count: shape.count,
    });
    Ok(GlyphShapesResponse { glyphs: glyphs.collect() })
}
