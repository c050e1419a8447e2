//! Gathers what a Type 3 glyph or a pattern's tile draws as one filled shape.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask,
};
use kurbo::{BezPath, Rect, Shape, Stroke, StrokeOpts};

use crate::bitmap_outline::trace_stencil;
use crate::object_check::ObjectChecker;

pub(crate) struct ShapeTracer<'c, 'a> {
    pub shape: BezPath,
    pub has_text: bool,
    /// Whether it draws an image that is not in `shape`.
    pub has_picture: bool,
    checker: &'c mut ObjectChecker<'a>,
}

impl<'c, 'a> ShapeTracer<'c, 'a> {
    pub fn new(checker: &'c mut ObjectChecker<'a>) -> Self {
        Self { shape: BezPath::new(), has_text: false, has_picture: false, checker }
    }
}

impl<'a> Device<'a> for ShapeTracer<'_, 'a> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let path = props.transform * path;
        let size = path.bounding_box().size().max_side();
        if !path.is_finite() || size > 1e7 {
            return;
        }
        let DrawMode::Stroke(stroke) = mode else { return self.shape.extend(path) };
        let width = f64::from(stroke.line_width) * props.transform.determinant().abs().sqrt();
        let width = width.clamp(0.02 * size, 1e7);
        if width > 0.0 {
            let style = Stroke::new(width);
            self.shape.extend(kurbo::stroke(path, &style, &StrokeOpts::default(), width / 20.0));
        }
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {
        self.has_text = true;
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let outline = match &image {
            Image::Stencil(stencil) => trace_stencil(stencil, self.checker),
            Image::Raster(_) => None,
        };
        self.has_picture |= outline.is_none();
        self.shape.extend(props.transform * outline.unwrap_or_default());
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn push_clip_rect(&mut self, _: &Rect) {}

    fn pop_clip(&mut self) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
