//! A page's annotations (ISO 32000-1 §12.5). No action of one is ever looked at.

use hayro_interpret::RectExt;
use hayro_interpret::hayro_syntax::object::{
    Array, Dict, MaybeRef, Name, Object, Rect as PdfRect, Stream,
};
use hayro_interpret::hayro_syntax::page::{Page, Resources};
use hextag_sheet::{MarkupKind, UnreadContentReason};
use kurbo::{Affine, Rect};

use crate::content_check::ContentChecker;
use crate::content_summary::ContentSummary;
use crate::errors::Result;
use crate::layers::HiddenLayers;
use crate::text_string::text_entry;

const HIDDEN_FLAG: u32 = 1 << 1;
const PRINT_FLAG: u32 = 1 << 2;
const NO_VIEW_FLAG: u32 = 1 << 5;

/// The author that marks a comment as the text of strokes, which AutoCAD and Fusion write.
const STROKE_TEXT_AUTHOR: &str = "AutoCAD SHX Text";

pub(crate) struct Annotation<'a> {
    pub role: AnnotationRole,
    /// On the sheet.
    pub bounds: Rect,
    pub text: String,
    pub appearance: Option<Appearance<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum AnnotationRole {
    /// A field of a form, such as a title block that was filled in.
    PageContent,
    /// Says what the strokes within its bounds spell.
    StrokeText,
    Markup(MarkupKind),
    EmbeddedModel,
}

pub(crate) struct Appearance<'a> {
    pub content: Vec<u8>,
    pub resources: Resources<'a>,
    /// From the content's space to the sheet's.
    pub transform: Affine,
}

/// Adds what the appearances hold to `summary`.
pub(crate) fn read_annotations<'a>(
    page: &Page<'a>,
    page_transform: Affine,
    hidden_layers: &HiddenLayers,
    checker: &mut ContentChecker<'a>,
    summary: &mut ContentSummary,
) -> Result<Vec<Annotation<'a>>> {
    let mut annotations = Vec::new();
    for item in page.raw().get::<Array<'a>>("Annots").unwrap_or_default().raw_iter() {
        let object = match item {
            MaybeRef::Ref(reference) => page.xref().get::<Object<'a>>(reference.into()),
            MaybeRef::NotRef(object) => Some(object),
        };
        let Some(dict) = object.and_then(Object::into_dict) else { continue };
        let Some(role) = role_of(&dict) else { continue };
        let flags = dict.get::<u32>("F").unwrap_or(0);
        let is_never_seen =
            flags & HIDDEN_FLAG != 0 || flags & (NO_VIEW_FLAG | PRINT_FLAG) == NO_VIEW_FLAG;
        if (is_never_seen && role != AnnotationRole::StrokeText) || hidden_layers.hides(&dict) {
            continue;
        }
        let rect =
            dict.get::<PdfRect>("Rect").map(|rect| rect.to_kurbo().abs()).unwrap_or_default();
        let text =
            text_entry(&dict, "Contents").or_else(|| text_entry(&dict, "V")).unwrap_or_default();
        summary.path_count += 1;
        summary.text_byte_count += text.len() as u64;
        summary.check_limits()?;

        let mut appearance = None;
        if role != AnnotationRole::StrokeText
            && let Some(stream) = appearance_stream(&dict)
        {
            let resources = stream.dict().get::<Dict<'a>>("Resources").map(Resources::new);
            let resources = resources.unwrap_or_else(|| page.resources().clone());
            let mut content = checker.objects.unpack(&stream)?;
            let mut appearance_summary = checker.check(&mut content, &resources)?;
            // Markup is put before a person whatever it holds.
            if role != AnnotationRole::PageContent {
                appearance_summary.faults.clear();
            }
            summary.include(&appearance_summary)?;
            appearance = appearance_transform(stream.dict(), rect).map(|transform| Appearance {
                content: content.bytes,
                resources,
                transform: page_transform * transform,
            });
        }
        // A viewer draws the value of a field that has no appearance, and `hayro` does not.
        let role = match role {
            AnnotationRole::PageContent if appearance.is_none() && !text.trim().is_empty() => {
                AnnotationRole::Markup(MarkupKind::Comment)
            }
            role => role,
        };
        let bounds = page_transform.transform_rect_bbox(rect);
        if !bounds.is_finite() {
            summary.add_fault(UnreadContentReason::DamagedContent);
            continue;
        }
        annotations.push(Annotation { role, bounds, text, appearance });
    }
    Ok(annotations)
}

/// `None` for a link, and for the window of a comment.
fn role_of(annotation: &Dict<'_>) -> Option<AnnotationRole> {
    if text_entry(annotation, "T").as_deref() == Some(STROKE_TEXT_AUTHOR) {
        return Some(AnnotationRole::StrokeText);
    }
    let subtype = annotation.get::<Name<'_>>("Subtype");
    Some(AnnotationRole::Markup(match subtype.as_ref().map_or("", Name::as_str) {
        "Link" | "Popup" | "PrinterMark" | "TrapNet" => return None,
        // A signature that is not seen has no size.
        "Widget" if is_signature(annotation) => {
            annotation.get::<PdfRect>("Rect").filter(|rect| rect.to_kurbo().area() != 0.0)?;
            annotation.contains_key("AP").then_some(MarkupKind::Stamp)?
        }
        "Widget" => return Some(AnnotationRole::PageContent),
        "3D" | "RichMedia" => return Some(AnnotationRole::EmbeddedModel),
        "Text" | "FreeText" | "Caret" => MarkupKind::Comment,
        "Stamp" | "Watermark" => MarkupKind::Stamp,
        "StrikeOut" | "Redact" => MarkupKind::StrikeOut,
        "Highlight" | "Underline" | "Squiggly" => MarkupKind::Highlight,
        "Line" | "Square" | "Circle" | "Polygon" | "PolyLine" | "Ink" => MarkupKind::Shape,
        _ => MarkupKind::Other,
    }))
}

fn is_signature(widget: &Dict<'_>) -> bool {
    let field_type =
        widget.get::<Name<'_>>("FT").or_else(|| widget.get::<Dict<'_>>("Parent")?.get("FT"));
    field_type.is_some_and(|field_type| field_type.as_str() == "Sig")
}

fn appearance_stream<'a>(annotation: &Dict<'a>) -> Option<Stream<'a>> {
    match annotation.get::<Dict<'a>>("AP")?.get::<Object<'a>>("N")? {
        Object::Stream(stream) => Some(stream),
        Object::Dict(states) => states.get::<Stream<'a>>(annotation.get::<Name<'_>>("AS")?),
        _ => None,
    }
}

/// An appearance is stretched to fill its annotation's rectangle (ISO 32000-1 §12.5.5).
fn appearance_transform(form: &Dict<'_>, rect: Rect) -> Option<Affine> {
    let matrix = form.get::<[f64; 6]>("Matrix").map(Affine::new).unwrap_or_default();
    let bounds = matrix.transform_rect_bbox(form.get::<PdfRect>("BBox")?.to_kurbo());
    let transform = Affine::translate(rect.origin().to_vec2())
        * Affine::scale_non_uniform(rect.width() / bounds.width(), rect.height() / bounds.height())
        * Affine::translate(-bounds.origin().to_vec2())
        * matrix;
    transform.is_finite().then_some(transform)
}
