//! Collects what is seen on a page as `hayro` interprets it.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::Dict;
use hayro_interpret::hayro_syntax::xref::XRef;
use hayro_interpret::pattern::Pattern;
use hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps,
    Paint, SoftMask, StencilImage,
};
use hextag_sheet::{
    DrawnPath, Glyph, GlyphSource, PathPaint, Sheet, UnreadContent, UnreadContentReason,
};
use kurbo::{Affine, BezPath, Cap, Rect, Shape, Stroke, StrokeOpts};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bitmap_outline::trace_stencil;
use crate::clips::Clips;
use crate::font_table::FontTable;
use crate::glyph_placement::place_glyph;
use crate::layers::LayerStack;
use crate::object_check::ObjectChecker;
use crate::painted_areas::{PaintedAreas, Paintwork};
use crate::region::{Overlap, Region};
use crate::repeated_glyphs::{is_hidden, without_repeats};
use crate::shape_tracer::ShapeTracer;

/// Ink that is at least this light in each of red, green and blue is not seen on paper.
const WHITE_LEVEL: u8 = 248;
const MIN_SEEN_OPACITY: f32 = 0.02;
/// What stands for a pattern or a shading.
const PATTERN_COLOR: [u8; 3] = [160; 3];
/// A glyph of which the clipping leaves less is not there, and one with less than the second is
/// in doubt.
const MIN_SEEN_FRACTION: f64 = 0.15;
const MIN_SURE_FRACTION: f64 = 0.7;
/// Stencils with more path elements than this in all are kept as pictures.
const MAX_TRACED_ELEMENTS: usize = 2_000_000;

/// In points. A line that is at least this wide can hide text, as a marker pen does.
const MIN_COVERING_WIDTH: f64 = 4.0;

/// How something is painted.
#[derive(Clone, Copy)]
struct Ink {
    color: [u8; 3],
    is_transparent: bool,
    is_opaque: bool,
}

impl Ink {
    fn is_white(self) -> bool {
        self.color.iter().all(|&level| level >= WHITE_LEVEL)
    }
}

/// The effect of all the transparency groups that are open.
#[derive(Clone, Copy)]
struct Group {
    opacity: f32,
    is_blended: bool,
}

struct GlyphDrawing {
    order: usize,
    ink_bounds: Rect,
    is_white: bool,
}

pub(crate) struct SheetCollector<'t, 'a> {
    pub sheet: Sheet,
    /// While markup is drawn, its text is gathered here, and nothing is added to the sheet.
    pub markup_text: Option<String>,
    fonts: &'t mut FontTable<'a>,
    checker: ObjectChecker<'a>,
    layers: LayerStack,
    clips: Clips,
    groups: Vec<Group>,
    painted_areas: PaintedAreas,
    /// Counts what is drawn.
    order: usize,
    /// One for each of the sheet's glyphs and paths.
    glyph_drawings: Vec<GlyphDrawing>,
    path_orders: Vec<usize>,
    /// Whether each pattern's tile has text, and whether it has a picture.
    tile_contents: FxHashMap<u128, (bool, bool)>,
    inspected_masks: FxHashSet<u128>,
    traced_elements: usize,
}

impl<'t, 'a> SheetCollector<'t, 'a> {
    pub fn new(sheet: Sheet, fonts: &'t mut FontTable<'a>, xref: &'a XRef) -> Self {
        Self {
            markup_text: None,
            fonts,
            checker: ObjectChecker::new(xref),
            layers: LayerStack::default(),
            clips: Clips::new(sheet.size.to_rect()),
            groups: Vec::new(),
            painted_areas: PaintedAreas::new(sheet.size),
            order: 0,
            glyph_drawings: Vec::new(),
            path_orders: Vec::new(),
            tile_contents: FxHashMap::default(),
            inspected_masks: FxHashSet::default(),
            traced_elements: 0,
            sheet,
        }
    }

    /// Forgets the layers that the page's content has left open.
    pub fn end_content(&mut self) {
        self.layers = LayerStack::default();
    }

    /// Hides the text and removes the paths that are painted over, or are white on white.
    pub fn into_sheet(self) -> Sheet {
        let Self { mut sheet, painted_areas, clips, .. } = self;
        for (glyph, drawing) in sheet.glyphs.iter_mut().zip(&self.glyph_drawings) {
            let ink = drawing.ink_bounds;
            let is_covered = |fraction: f64| {
                let middle = Rect::from_center_size(ink.center(), ink.size() * fraction);
                painted_areas.covers(middle, drawing.order, &clips)
            };
            let is_white_on_white =
                drawing.is_white && !painted_areas.has_color_under(ink, drawing.order, &clips);
            if is_white_on_white || is_covered(0.8) {
                hide(glyph);
            } else if !is_hidden(glyph) && is_covered(0.4) {
                glyph.is_uncertain = true;
            }
        }
        sheet.glyphs = without_repeats(sheet.glyphs);

        let mut orders = self.path_orders.iter();
        sheet.paths.retain(|path| {
            let order = orders.next().copied().unwrap_or_default();
            let margin = match path.paint {
                PathPaint::Stroke { width, .. } => width / 2.0 + 0.01,
                PathPaint::Fill => 0.01,
            };
            let bounds = path.bounds.inflate(margin, margin);
            let is_white = path.color.iter().all(|&level| level >= WHITE_LEVEL);
            !painted_areas.covers(bounds, order, &clips)
                && (!is_white || painted_areas.has_color_under(bounds, order, &clips))
        });
        sheet
    }

    pub fn add_unread_content(&mut self, reason: UnreadContentReason, bounds: Option<Rect>) {
        if let Some(earlier) =
            self.sheet.unread_contents.iter_mut().find(|unread| unread.reason == reason)
        {
            earlier.bounds = earlier.bounds.zip(bounds).map(|(first, second)| first.union(second));
        } else {
            self.sheet.unread_contents.push(UnreadContent { reason, bounds });
        }
    }

    fn group(&self) -> Group {
        self.groups.last().copied().unwrap_or(Group { opacity: 1.0, is_blended: false })
    }

    fn ink(&self, paint: &Paint<'a>, is_blended: bool) -> Ink {
        let group = self.group();
        let Paint::Color(color) = paint else {
            let is_transparent = group.opacity < MIN_SEEN_OPACITY;
            return Ink { color: PATTERN_COLOR, is_transparent, is_opaque: false };
        };
        let [red, green, blue, alpha] = color.to_rgba().to_rgba8();
        let opacity = group.opacity * f32::from(alpha) / 255.0;
        Ink {
            color: [red, green, blue],
            is_transparent: opacity < MIN_SEEN_OPACITY,
            is_opaque: opacity > 0.98 && !group.is_blended && !is_blended,
        }
    }

    /// `path` is on the sheet, and is not clipped yet.
    fn add_path(&mut self, mut path: BezPath, paint: PathPaint, fill_rule: FillRule, ink: Ink) {
        if ink.is_transparent || path.is_empty() || self.layers.is_in_balloons() {
            return;
        }
        if !path.is_finite() {
            return self.add_unread_content(UnreadContentReason::DamagedContent, None);
        }
        self.order += 1;
        let clip = self.clips.current();
        let mut bounds = path.bounding_box();
        let overlap = self.clips.overlap(clip, bounds);
        if overlap == Overlap::Outside {
            return;
        }
        if paint == PathPaint::Fill {
            let paintwork = Paintwork {
                order: self.order,
                clip,
                is_opaque: ink.is_opaque,
                is_white: ink.is_white(),
            };
            self.painted_areas.add(&path, bounds, fill_rule, paintwork);
        }
        if self.markup_text.is_some() {
            return;
        }
        if overlap == Overlap::Partial {
            path = match (paint, self.clips.path(clip)) {
                (PathPaint::Stroke { .. }, _) => self.clips.cut_stroke(clip, &path),
                // Some programs paint a shape by filling a larger one through it.
                (PathPaint::Fill, Some(stencil)) if encloses(&path, stencil) => stencil.clone(),
                (PathPaint::Fill, _) => self.clips.cut_fill(clip, &path),
            };
            if path.is_empty() {
                return;
            }
            bounds = path.bounding_box();
        }
        self.path_orders.push(self.order);
        self.sheet.paths.push(DrawnPath {
            path,
            bounds,
            paint,
            color: ink.color,
            layer_name: self.layers.name(),
            is_part_of_glyph: false,
        });
    }

    fn add_wide_line(&mut self, path: &BezPath, width: f64, ink: Ink) {
        let clip = self.clips.current();
        let bounds = path.control_box().inflate(width / 2.0, width / 2.0);
        if ink.is_opaque
            && path.elements().len() <= 8
            && path.is_finite()
            && bounds.area() < self.sheet.size.area()
            && !self.layers.is_in_balloons()
        {
            let style = Stroke::new(width).with_caps(Cap::Butt);
            let outline = kurbo::stroke(path, &style, &StrokeOpts::default(), 0.1);
            // It has the order of the line, which is added next.
            let paintwork = Paintwork {
                order: self.order + 1,
                clip,
                is_opaque: true,
                is_white: ink.is_white(),
            };
            self.painted_areas.add(&outline, outline.bounding_box(), FillRule::NonZero, paintwork);
        }
    }

    /// Text in a mask is seen through whatever is painted with it, and is not on the sheet.
    fn inspect_mask(&mut self, mask: Option<&SoftMask<'a>>) {
        let Some(mask) = mask else { return };
        if self.markup_text.is_none() && self.inspected_masks.insert(mask.cache_key()) {
            let mut tracer = ShapeTracer::new(&mut self.checker);
            mask.interpret(&mut tracer);
            if tracer.has_text {
                self.add_unread_content(UnreadContentReason::TextInPattern, None);
            }
        }
    }

    /// A tile is not repeated onto the sheet, so what it holds beyond lines must be reported.
    fn inspect_pattern(&mut self, paint: &Paint<'a>, bounds: impl FnOnce() -> Rect) {
        let Paint::Pattern(pattern) = paint else { return };
        let Pattern::Tiling(tiling) = &**pattern else { return };
        let (has_text, has_picture) =
            *self.tile_contents.entry(tiling.cache_key()).or_insert_with(|| {
                let mut tracer = ShapeTracer::new(&mut self.checker);
                tiling.interpret(&mut tracer, Affine::IDENTITY, false);
                (tracer.has_text, tracer.has_picture)
            });
        let bounds = bounds().intersect(self.clips.current().bounds);
        if bounds.is_zero_area() || self.markup_text.is_some() {
            return;
        }
        if has_text {
            self.add_unread_content(UnreadContentReason::TextInPattern, Some(bounds));
        }
        if has_picture {
            self.sheet.images.push(bounds);
        }
    }

    /// Printer drivers send the letters and symbols of some fonts as small stencils.
    /// Gives `false` if the stencil is a picture.
    fn add_stencil_as_path(
        &mut self,
        stencil: &StencilImage<'a, '_>,
        transform: Affine,
        bounds: Rect,
    ) -> bool {
        let sheet_length = self.sheet.size.max_side();
        let is_small = bounds.size().min_side() < sheet_length / 25.0
            && bounds.size().max_side() < sheet_length / 4.0;
        if !is_small || self.traced_elements > MAX_TRACED_ELEMENTS {
            return false;
        }
        let Some(outline) = trace_stencil(stencil, &mut self.checker) else { return false };
        self.traced_elements += outline.elements().len();
        let mut ink = None;
        stencil.with_stencil(|_, paint| ink = Some(self.ink(paint, false)), None);
        let Some(ink) = ink else { return false };
        self.add_path(transform * outline, PathPaint::Fill, FillRule::NonZero, ink);
        true
    }
}

fn hide(glyph: &mut Glyph) {
    if let GlyphSource::Font { is_hidden, .. } = &mut glyph.source {
        *is_hidden = true;
    }
}

fn encloses(outer: &BezPath, inner: &BezPath) -> bool {
    let inner = inner.bounding_box();
    let inner = Rect::from_center_size(inner.center(), inner.size() * 0.99);
    outer.elements().len() <= 6
        && Region::new(outer, FillRule::NonZero).overlap(inner) == Overlap::Inside
}

fn is_blended(props: &DrawProps<'_>) -> bool {
    props.soft_mask.is_some() || props.blend_mode != BlendMode::Normal
}

impl<'a> Device<'a> for SheetCollector<'_, 'a> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let (paint, fill_rule) = match mode {
            DrawMode::Fill(rule) | DrawMode::FillAndStroke(rule, _) => (PathPaint::Fill, *rule),
            DrawMode::Stroke(stroke) => {
                let width =
                    f64::from(stroke.line_width) * props.transform.determinant().abs().sqrt();
                (
                    PathPaint::Stroke { width, is_dashed: !stroke.dash_array.is_empty() },
                    FillRule::NonZero,
                )
            }
            DrawMode::Invisible => return,
        };
        let path = props.transform * path;
        self.inspect_pattern(&props.paint, || path.bounding_box());
        self.inspect_mask(props.soft_mask.as_ref());
        let ink = self.ink(&props.paint, is_blended(&props));
        if let PathPaint::Stroke { width, is_dashed: false } = paint
            && width >= MIN_COVERING_WIDTH
        {
            self.add_wide_line(&path, width, ink);
        }
        self.add_path(path, paint, fill_rule, ink);
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        if self.layers.is_in_balloons() {
            return;
        }
        self.order += 1;
        let ink = self.ink(&props.paint, is_blended(&props));
        let is_hidden = ink.is_transparent || matches!(mode, DrawMode::Invisible);
        let clip = self.clips.current();
        for pdf_glyph in run.glyphs() {
            let font_glyph = self.fonts.glyph(pdf_glyph, &props.paint);
            if let Some(text) = &mut self.markup_text {
                text.extend(&font_glyph.characters);
                continue;
            }
            let mut transform = props.transform * pdf_glyph.transform();
            if font_glyph.is_flipped {
                transform *= Affine::FLIP_Y;
            }
            let cell = Rect::new(0.0, 0.0, font_glyph.advance, font_glyph.cap_height);
            let ink_bounds = transform.transform_rect_bbox(font_glyph.ink_bounds.unwrap_or(cell));
            let seen_fraction = self.clips.visible_fraction(clip, ink_bounds);
            if seen_fraction < MIN_SEEN_FRACTION {
                continue;
            }
            // No letter is larger than its sheet, and what follows need not cope with one.
            let extent = transform.transform_rect_bbox(cell).union(ink_bounds).size();
            if !extent.is_finite() || extent.max_side() > 2.0 * self.sheet.size.max_side() {
                self.add_unread_content(UnreadContentReason::DamagedContent, None);
                continue;
            }
            if font_glyph.is_incomplete && !is_hidden {
                self.add_unread_content(UnreadContentReason::UnreadableFont, Some(ink_bounds));
            }
            for mut glyph in place_glyph(&font_glyph, pdf_glyph.char_code(), transform, is_hidden) {
                glyph.is_uncertain |= seen_fraction < MIN_SURE_FRACTION;
                glyph.layer_name = self.layers.name();
                self.sheet.glyphs.push(glyph);
                self.glyph_drawings.push(GlyphDrawing {
                    order: self.order,
                    ink_bounds,
                    is_white: ink.is_white(),
                });
            }
        }
        if let Some(text) = &mut self.markup_text {
            text.push(' ');
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let bounds = props.transform.transform_rect_bbox(pixels);
        let (clip, group) = (self.clips.current(), self.group());
        if group.opacity < MIN_SEEN_OPACITY || self.clips.overlap(clip, bounds) == Overlap::Outside
        {
            return;
        }
        let is_opaque = match &image {
            Image::Stencil(stencil)
                if self.add_stencil_as_path(stencil, props.transform, bounds) =>
            {
                return;
            }
            Image::Stencil(_) => false,
            Image::Raster(raster) => {
                let has_mask = ["SMask", "Mask", "SMaskInData"]
                    .iter()
                    .any(|key| raster.stream().dict().contains_key(key));
                !has_mask && group.opacity > 0.98 && !group.is_blended
            }
        };
        self.order += 1;
        let paintwork = Paintwork { order: self.order, clip, is_opaque, is_white: false };
        self.painted_areas.add(
            &(props.transform * pixels.to_path(0.1)),
            bounds,
            FillRule::NonZero,
            paintwork,
        );
        if self.markup_text.is_none() {
            self.sheet.images.push(bounds.intersect(clip.bounds));
        }
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        self.layers.begin(tag, properties);
    }

    fn end_marked_content(&mut self) {
        self.layers.end();
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clips.push_path(&clip.path, clip.fill);
    }

    fn push_clip_rect(&mut self, rect: &Rect) {
        self.clips.push_rect(*rect);
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        mode: BlendMode,
    ) {
        self.inspect_mask(mask.as_ref());
        let outer = self.group();
        self.groups.push(Group {
            opacity: outer.opacity * opacity,
            is_blended: outer.is_blended || mask.is_some() || mode != BlendMode::Normal,
        });
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }
}
