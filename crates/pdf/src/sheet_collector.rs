//! Collects a page's glyphs, paths and images as `hayro` interprets it.

use std::sync::Arc;

use hayro_interpret::font::{Glyph as PdfGlyph, GlyphRun, PositionedGlyph};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{Dict, String as PdfString};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask,
};
use hextag_sheet::{DrawnPath, Glyph, GlyphSource, PathPaint, Sheet};
use kurbo::{Affine, BezPath, Point, Rect, Shape};
use rustc_hash::FxHashMap;

/// The height of a capital letter in most fonts, in thousandths of an em.
const USUAL_CAP_HEIGHT: f64 = 710.0;

/// What all uses of one glyph of one font share.
#[derive(Clone, Default)]
struct FontGlyph {
    font_name: Option<Arc<str>>,
    outline: Arc<BezPath>,
    advance: f64,
}

pub(crate) struct SheetCollector {
    sheet: Sheet,
    font_glyphs: FxHashMap<u128, FontGlyph>,
    /// The layer of each open sequence of marked content, innermost last.
    layer_stack: Vec<Option<Arc<str>>>,
}

impl SheetCollector {
    pub fn new(sheet: Sheet) -> Self {
        Self { sheet, font_glyphs: FxHashMap::default(), layer_stack: Vec::new() }
    }

    pub fn into_sheet(self) -> Sheet {
        self.sheet
    }

    fn layer_name(&self) -> Option<Arc<str>> {
        self.layer_stack.last().cloned().flatten()
    }

    fn font_glyph(&mut self, glyph: &PositionedGlyph) -> FontGlyph {
        match &**glyph {
            PdfGlyph::Outline(glyph) => {
                let entry = self.font_glyphs.entry(glyph.identifier().cache_key());
                let font_glyph = entry.or_insert_with(|| FontGlyph {
                    font_name: glyph
                        .font_data()
                        .and_then(|font| font.postscript_name)
                        .map(Arc::from),
                    outline: Arc::new(glyph.outline()),
                    advance: glyph.advance_width().unwrap_or_default().into(),
                });
                font_glyph.clone()
            }
            PdfGlyph::Type3(glyph) => FontGlyph {
                advance: glyph.advance_width().unwrap_or_default().into(),
                ..FontGlyph::default()
            },
        }
    }
}

impl<'a> Device<'a> for SheetCollector {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, draw_mode: &DrawMode) {
        let paint = match draw_mode {
            DrawMode::Fill(_) | DrawMode::FillAndStroke(..) => PathPaint::Fill,
            DrawMode::Stroke(stroke) => PathPaint::Stroke {
                width: f64::from(stroke.line_width) * props.transform.determinant().abs().sqrt(),
                is_dashed: !stroke.dash_array.is_empty(),
            },
            DrawMode::Invisible => return,
        };
        let [red, green, blue, _] = match &props.paint {
            Paint::Color(color) => color.to_rgba().to_rgba8(),
            Paint::Pattern(_) => [0; 4],
        };
        let path = props.transform * path;
        self.sheet.paths.push(DrawnPath {
            bounds: path.bounding_box(),
            path,
            paint,
            color: [red, green, blue],
            layer_name: self.layer_name(),
            is_part_of_glyph: false,
        });
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        for glyph in run.glyphs() {
            let FontGlyph { font_name, outline, advance } = self.font_glyph(glyph);
            let transform: Affine = props.transform * glyph.transform();
            let origin = transform * Point::ZERO;
            let baseline = transform * Point::new(1.0, 0.0) - origin;
            let upward = transform * Point::new(0.0, USUAL_CAP_HEIGHT) - origin;
            if baseline.length() == 0.0 {
                continue;
            }
            let direction = baseline.normalize();
            let character = match glyph.as_unicode() {
                Some(BfString::Char(character)) => Some(character),
                Some(BfString::String(text)) => text.chars().next(),
                None => None,
            };
            self.sheet.glyphs.push(Glyph {
                character,
                origin,
                direction,
                cap_height: direction.cross(upward).abs(),
                advance: advance * baseline.length(),
                bounds: transform.transform_rect_bbox(Rect::new(
                    0.0,
                    0.0,
                    advance,
                    USUAL_CAP_HEIGHT,
                )),
                source: GlyphSource::Font {
                    font_name,
                    character_code: glyph.char_code(),
                    outline,
                    transform,
                    is_hidden: matches!(mode, DrawMode::Invisible),
                },
                is_uncertain: false,
                shape_id: None,
                layer_name: self.layer_name(),
            });
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        self.sheet.images.push(props.transform.transform_rect_bbox(pixels));
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let name = properties.and_then(|properties| properties.get::<PdfString>(b"Name"));
        self.layer_stack.push(match name {
            Some(name) if tag == b"OC" => Some(String::from_utf8_lossy(name.as_bytes()).into()),
            _ => self.layer_name(),
        });
    }

    fn end_marked_content(&mut self) {
        self.layer_stack.pop();
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn pop_clip(&mut self) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
