//! Draws a page as SVG. Only numbers come from the file: it has no text, script or link.

use std::fmt::Write;

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::Dict;
use hayro_interpret::pattern::{Pattern, TilingPattern};
use hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps,
    InterpreterCache, MaskType, Paint, SoftMask,
};
use hextag_diagnostic::Diagnostic;
use kurbo::{Affine, BezPath, Shape, Size};
use rustc_hash::FxHashSet;

use crate::annotations::AnnotationRole;
use crate::bitmap_outline::MAX_TRACED_PIXELS;
use crate::errors::Result;
use crate::glyph_shapes::{GlyphShapes, hash_of};
use crate::layers::LayerStack;
use crate::object_check::ObjectChecker;
use crate::page_content::PageContent;
use crate::picture_url::picture_url;
use crate::svg_syntax::{matrix, path_data, push_path_data, stroke_attributes};

/// What stands for a gradient.
const SHADING_COLOR: &str = "#d0d0d0";
/// Browsers refuse a document that is nested very deeply.
const MAX_GROUP_DEPTH: usize = 100;
/// Strokes that look alike share an element, up to this length, since elements are slow to show.
const MAX_MERGED_LENGTH: usize = 20_000;
const PATH_END: &str = "\"/>";

pub(crate) fn page_svg(page: &PageContent<'_>) -> Result<String> {
    let xref = page.page.xref();
    let mut writer = SvgWriter {
        size: page.size,
        // Two sheets may be shown in one page, where ids must differ.
        id_seed: hash_of((
            page.page.raw().data(),
            page.summary.operation_count,
            page.summary.text_byte_count,
        )),
        canvas: Canvas::default(),
        definitions: String::new(),
        defined_ids: FxHashSet::default(),
        is_in_definition: false,
        shapes: GlyphShapes::new(xref),
        checker: ObjectChecker::new(xref),
        layers: LayerStack::default(),
        error: None,
    };
    let cache = InterpreterCache::new();
    page.draw(&cache, &mut writer);
    for annotation in &page.annotations {
        writer.layers = LayerStack::default();
        page.draw_annotation(annotation, &cache, &mut writer);
        if annotation.appearance.is_none() && matches!(annotation.role, AnnotationRole::Markup(_)) {
            let outline = path_data(&annotation.bounds.to_path(0.1));
            writer.canvas.add(&format!(r##"<path fill="none" stroke="#d08000" d="{outline}"/>"##));
        }
    }
    if let Some(error) = writer.error {
        return Err(error);
    }
    let Size { width, height } = page.size;
    let (width, height) = (width as f32, height as f32);
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
         width=\"{width}\" height=\"{height}\" stroke-miterlimit=\"10\"><defs>{}</defs>\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>{}</svg>",
        writer.definitions,
        writer.canvas.finish(),
    ))
}

/// Elements within groups. A group is written only when something is drawn in it, and stays open
/// if the next thing is in an equal one.
#[derive(Default)]
struct Canvas {
    text: String,
    /// The attributes of each group that is in effect. They are empty for one that does nothing.
    groups: Vec<String>,
    written_groups: Vec<String>,
    /// The attributes and the start of the last element, if more strokes can be added to it.
    last_stroke: Option<(String, usize)>,
}

impl Canvas {
    fn add(&mut self, element: &str) {
        self.write_groups();
        self.last_stroke = None;
        self.text += element;
    }

    fn add_path(&mut self, attributes: String, path: &BezPath, can_merge: bool) {
        self.write_groups();
        let start = match self.last_stroke.take() {
            Some((last, start))
                if last == attributes && self.text.len() - start < MAX_MERGED_LENGTH =>
            {
                self.text.truncate(self.text.len() - PATH_END.len());
                start
            }
            _ => {
                let _ = write!(self.text, "<path{attributes} d=\"");
                self.text.len()
            }
        };
        push_path_data(&mut self.text, path);
        self.text += PATH_END;
        self.last_stroke = can_merge.then_some((attributes, start));
    }

    fn write_groups(&mut self) {
        let wanted = || self.groups.iter().take(MAX_GROUP_DEPTH).filter(|group| !group.is_empty());
        let kept_count = wanted()
            .zip(&self.written_groups)
            .take_while(|(first, second)| first == second)
            .count();
        for _ in self.written_groups.drain(kept_count..) {
            self.text += "</g>";
            self.last_stroke = None;
        }
        for group in wanted().skip(kept_count) {
            let _ = write!(self.text, "<g{group}>");
            self.written_groups.push(group.clone());
            self.last_stroke = None;
        }
    }

    fn finish(mut self) -> String {
        self.groups.clear();
        self.write_groups();
        self.text
    }
}

struct SvgWriter<'a> {
    size: Size,
    id_seed: u64,
    canvas: Canvas,
    definitions: String,
    defined_ids: FxHashSet<String>,
    /// A pattern or a mask within another is left out, since each could hold many more.
    is_in_definition: bool,
    shapes: GlyphShapes<'a>,
    checker: ObjectChecker<'a>,
    layers: LayerStack,
    error: Option<Diagnostic>,
}

impl<'a> SvgWriter<'a> {
    /// Gives the id for `key`. `element` is asked for the element with that id the first time.
    fn define(
        &mut self,
        key: impl std::hash::Hash,
        element: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        let id = format!("d{:x}", hash_of((self.id_seed, key)));
        if self.defined_ids.insert(id.clone()) {
            let element = element(self, &id);
            self.definitions += &element;
        }
        id
    }

    fn draw_apart(&mut self, draw: impl FnOnce(&mut Self)) -> String {
        let page_canvas = std::mem::take(&mut self.canvas);
        self.is_in_definition = true;
        draw(self);
        self.is_in_definition = false;
        std::mem::replace(&mut self.canvas, page_canvas).finish()
    }

    /// `property` is `fill` or `stroke`.
    fn paint_attributes(&mut self, property: &str, paint: &Paint<'a>) -> String {
        let pattern = match paint {
            Paint::Pattern(pattern) => pattern,
            Paint::Color(color) => {
                let [red, green, blue, alpha] = color.to_rgba().to_rgba8();
                let mut text = format!(" {property}=\"#{red:02x}{green:02x}{blue:02x}\"");
                if alpha < 255 {
                    let _ = write!(text, " {property}-opacity=\"{:.2}\"", f32::from(alpha) / 255.0);
                }
                return text;
            }
        };
        match &**pattern {
            Pattern::Tiling(tiling) if !self.is_in_definition => {
                let id = self.define_pattern(tiling, property == "stroke");
                format!(" {property}=\"url(#{id})\" {property}-opacity=\"{}\"", tiling.opacity)
            }
            _ => format!(" {property}=\"{SHADING_COLOR}\" {property}-opacity=\"0.6\""),
        }
    }

    fn define_pattern(&mut self, tiling: &TilingPattern<'a>, is_stroke: bool) -> String {
        self.define(("pattern", tiling.cache_key(), is_stroke), |writer, id| {
            // The tile is drawn at the sheet's scale, for which coordinates are rounded.
            let scale = tiling.matrix.determinant().abs().sqrt().max(1e-6);
            let to_tile = Affine::scale(scale) * Affine::translate(-tiling.bbox.origin().to_vec2());
            let tile = writer.draw_apart(|writer| _ = tiling.interpret(writer, to_tile, is_stroke));
            let [width, height] =
                [tiling.x_step, tiling.y_step].map(|step| f64::from(step.abs()) * scale);
            format!(
                "<pattern id=\"{id}\" patternUnits=\"userSpaceOnUse\" width=\"{width}\" \
                 height=\"{height}\" patternTransform=\"{}\">{tile}</pattern>",
                matrix(tiling.matrix * to_tile.inverse()),
            )
        })
    }

    fn define_mask(&mut self, mask: &SoftMask<'a>) -> String {
        self.define(("mask", mask.cache_key()), |writer, id| {
            let content = writer.draw_apart(|writer| mask.interpret(writer));
            let kind =
                if matches!(mask.mask_type(), MaskType::Alpha) { "alpha" } else { "luminance" };
            let Size { width, height } = writer.size;
            format!(
                "<mask id=\"{id}\" maskUnits=\"userSpaceOnUse\" x=\"0\" y=\"0\" width=\"{width}\" \
                 height=\"{height}\" mask-type=\"{kind}\">{content}</mask>"
            )
        })
    }

    fn add_shape(&mut self, path: &BezPath, props: &DrawProps<'a>, mode: &DrawMode) {
        if !path.is_finite() || path.is_empty() {
            return;
        }
        let (attributes, can_merge) = match mode {
            DrawMode::Fill(rule) | DrawMode::FillAndStroke(rule, _) => (
                self.paint_attributes("fill", &props.paint)
                    + fill_rule_attribute("fill", *rule).as_str(),
                false,
            ),
            DrawMode::Stroke(stroke) => {
                let paint = self.paint_attributes("stroke", &props.paint);
                let style = stroke_attributes(
                    stroke,
                    props.transform.determinant().abs().sqrt(),
                    self.size,
                );
                (format!(" fill=\"none\"{paint}{style}"), true)
            }
            DrawMode::Invisible => return,
        };
        self.canvas.add_path(attributes, path, can_merge);
    }
}

fn fill_rule_attribute(property: &str, rule: FillRule) -> String {
    match rule {
        FillRule::NonZero => String::new(),
        FillRule::EvenOdd => format!(" {property}-rule=\"evenodd\""),
    }
}

impl<'a> Device<'a> for SvgWriter<'a> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        if self.layers.is_in_balloons() {
            return;
        }
        self.push_transparency_group(1.0, props.soft_mask.clone(), props.blend_mode);
        self.add_shape(&(props.transform * path), &props, mode);
        self.pop_transparency_group();
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        if self.layers.is_in_balloons() || matches!(mode, DrawMode::Invisible) {
            return;
        }
        self.push_transparency_group(1.0, props.soft_mask.clone(), props.blend_mode);
        let is_plain = matches!((mode, &props.paint), (DrawMode::Fill(_), Paint::Color(_)));
        let fill =
            if is_plain { self.paint_attributes("fill", &props.paint) } else { String::new() };
        self.canvas.groups.push(fill);
        for glyph in run.glyphs() {
            let shape = self.shapes.shape(glyph, &props.paint).clone();
            let transform = props.transform * glyph.transform();
            if !is_plain {
                self.add_shape(&(transform * &*shape.outline), &props, mode);
            } else if !shape.outline.is_empty() && transform.is_finite() {
                let id = self.define(("glyph", shape.id), |_, id| {
                    format!("<path id=\"{id}\" d=\"{}\"/>", path_data(&shape.outline))
                });
                self.canvas
                    .add(&format!("<use href=\"#{id}\" transform=\"{}\"/>", matrix(transform)));
            }
        }
        self.canvas.groups.pop();
        self.pop_transparency_group();
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        if self.error.is_some() || !props.transform.is_finite() {
            return;
        }
        // A small stencil may be a letter that is shown in several colors.
        let mut color = None;
        if let Image::Stencil(stencil) = &image
            && u64::from(image.width()) * u64::from(image.height()) <= MAX_TRACED_PIXELS
            && self.checker.check_image(stencil.stream()).is_ok()
        {
            stencil.with_stencil(|_, paint| color = Some(paint.cache_key()), None);
        }
        let id = self.define(("image", image.cache_key(), color), |writer, id| {
            let size =
                format!("id=\"{id}\" width=\"{}\" height=\"{}\"", image.width(), image.height());
            match picture_url(&image, &mut writer.checker) {
                Ok(Some(url)) => {
                    format!("<image {size} preserveAspectRatio=\"none\" href=\"{url}\"/>")
                }
                // Blank paper in its place would look as if nothing were there.
                Ok(None) => format!("<rect {size} fill=\"#c00\" fill-opacity=\"0.25\"/>"),
                Err(error) => {
                    writer.error = Some(error);
                    String::new()
                }
            }
        });
        self.canvas
            .add(&format!("<use href=\"#{id}\" transform=\"{}\"/>", matrix(props.transform)));
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        self.layers.begin(tag, properties);
    }

    fn end_marked_content(&mut self) {
        self.layers.end();
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        let path = format!(
            "<path{} d=\"{}\"/>",
            fill_rule_attribute("clip", clip.fill),
            path_data(&clip.path)
        );
        let id = self.define(&path, |_, id| format!("<clipPath id=\"{id}\">{path}</clipPath>"));
        self.canvas.groups.push(format!(" clip-path=\"url(#{id})\""));
    }

    fn pop_clip(&mut self) {
        self.canvas.groups.pop();
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        mode: BlendMode,
    ) {
        let mut attributes = String::new();
        if opacity < 1.0 {
            let _ = write!(attributes, " opacity=\"{opacity}\"");
        }
        if let Some(mask) = mask.filter(|_| !self.is_in_definition) {
            let _ = write!(attributes, " mask=\"url(#{})\"", self.define_mask(&mask));
        }
        // Drawings blend only to let lines show through, as under a highlighter.
        if mode != BlendMode::Normal {
            attributes += " style=\"mix-blend-mode:multiply\"";
        }
        self.canvas.groups.push(attributes);
    }

    fn pop_transparency_group(&mut self) {
        self.canvas.groups.pop();
    }
}
