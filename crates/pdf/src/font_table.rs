//! What is known of each glyph from its font as a whole: the font's name, and its cap height.
//!
//! `hayro` does not tell a device which font a glyph is from. So each font first shows its own
//! text to a device that notes its glyphs.

use std::rc::Rc;
use std::sync::Arc;

use hayro_interpret::font::{Glyph as PdfGlyph, GlyphRun};
use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name};
use hayro_interpret::hayro_syntax::xref::XRef;
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, Paint, SoftMask, interpret,
};
use kurbo::{Affine, BezPath, Rect, Shape};
use rustc_hash::FxHashMap;

use crate::glyph_shapes::GlyphShapes;
use crate::glyph_text::glyph_characters;
use crate::object_syntax::string_syntax;
use crate::used_fonts::UsedFont;

/// The height of a capital letter in most fonts, in thousandths of an em.
const USUAL_CAP_HEIGHT: f64 = 716.0;

/// What all uses of one glyph share. Lengths are in the space of its outline.
pub(crate) struct FontGlyph {
    pub font_name: Option<Arc<str>>,
    pub characters: Vec<char>,
    /// Empty if the font is not in the file.
    pub outline: Arc<BezPath>,
    /// The bounds of what a viewer draws. `None` for a space.
    pub ink_bounds: Option<Rect>,
    pub advance: f64,
    pub cap_height: f64,
    /// Whether the font has y downward, and its outlines were turned over for that reason.
    pub is_flipped: bool,
    pub is_incomplete: bool,
}

/// The id of a glyph's shape, its code, and the bits of its advance.
type GlyphKey = (u128, u32, u32);

pub(crate) struct FontTable<'a> {
    shapes: GlyphShapes<'a>,
    /// Fonts that share a program may give one glyph different characters.
    glyphs: FxHashMap<GlyphKey, Vec<Rc<FontGlyph>>>,
}

impl<'a> FontTable<'a> {
    pub fn new(fonts: &[UsedFont<'a>], xref: &'a XRef, cache: &InterpreterCache<'a>) -> Self {
        let mut table = Self { shapes: GlyphShapes::new(xref), glyphs: FxHashMap::default() };
        let mut probed_fonts = Vec::new();
        let mut cap_heights_by_name = FxHashMap::default();
        for font in fonts.iter().filter(|font| !font.strings.is_empty()) {
            let mut content = format!("BT {} 1 Tf ", font.resource_name);
            for text in &font.strings {
                content += &(string_syntax(text) + " Tj ");
            }
            let mut probe = FontProbe { shapes: &mut table.shapes, glyphs: FxHashMap::default() };
            let settings = InterpreterSettings::default();
            let mut context = Context::new(Affine::IDENTITY, Rect::ZERO, cache, xref, settings);
            interpret(
                TypedIter::new(content.as_bytes()),
                &font.resources,
                &mut context,
                &mut probe,
            );

            let mut glyphs = probe.glyphs;
            let cap_height = apply_font(&font.dict, &mut glyphs);
            let name = glyphs.values().next().and_then(|glyph| glyph.font_name.clone());
            if let (Some(name), Some(cap_height)) = (name, cap_height) {
                cap_heights_by_name.entry(name).or_insert(cap_height);
            }
            probed_fonts.push((glyphs, cap_height));
        }
        for (glyphs, cap_height) in probed_fonts {
            for (key, mut glyph) in glyphs {
                // A subset that has only signs takes its height from another subset of the same font.
                let of_same_name =
                    glyph.font_name.as_ref().and_then(|name| cap_heights_by_name.get(name));
                glyph.cap_height = cap_height.or(of_same_name.copied()).unwrap_or(USUAL_CAP_HEIGHT);
                table.glyphs.entry(key).or_default().push(Rc::new(glyph));
            }
        }
        table
    }

    pub fn glyph(&mut self, glyph: &PdfGlyph<'a>, paint: &Paint<'a>) -> Rc<FontGlyph> {
        let candidates = self.glyphs.entry(glyph_key(glyph, paint, &mut self.shapes)).or_default();
        let characters = glyph_characters(glyph.as_unicode());
        if let Some(known) = candidates.iter().find(|known| known.characters == characters) {
            return Rc::clone(known);
        }
        // A form may show text in the font of the content that draws it.
        let new_glyph = Rc::new(lone_glyph(glyph, paint, &mut self.shapes));
        candidates.push(Rc::clone(&new_glyph));
        new_glyph
    }
}

fn stated_advance(glyph: &PdfGlyph<'_>) -> f32 {
    let advance = match glyph {
        PdfGlyph::Outline(glyph) => glyph.advance_width(),
        PdfGlyph::Type3(glyph) => glyph.advance_width(),
    };
    advance.unwrap_or(0.0)
}

fn glyph_key<'a>(
    glyph: &PdfGlyph<'a>,
    paint: &Paint<'a>,
    shapes: &mut GlyphShapes<'a>,
) -> GlyphKey {
    (shapes.shape(glyph, paint).id, glyph.char_code(), stated_advance(glyph).to_bits())
}

/// A glyph with nothing known of its font.
fn lone_glyph<'a>(
    glyph: &PdfGlyph<'a>,
    paint: &Paint<'a>,
    shapes: &mut GlyphShapes<'a>,
) -> FontGlyph {
    let shape = shapes.shape(glyph, paint);
    let ink_bounds = (!shape.outline.is_empty()).then(|| shape.outline.bounding_box());
    let mut advance = f64::from(stated_advance(glyph));
    // A program that places each glyph by itself may state no widths.
    if let Some(ink) = ink_bounds
        && advance < 0.25 * ink.x1
    {
        advance = ink.x1 + ink.x0.clamp(0.0, 0.1 * ink.x1.abs());
    }
    FontGlyph {
        font_name: None,
        characters: glyph_characters(glyph.as_unicode()),
        outline: Arc::clone(&shape.outline),
        ink_bounds,
        advance: advance.max(0.0),
        cap_height: USUAL_CAP_HEIGHT,
        is_flipped: false,
        is_incomplete: shape.is_incomplete,
    }
}

/// Gives the font's cap height, if its glyphs show it.
fn apply_font(font: &Dict<'_>, glyphs: &mut FxHashMap<GlyphKey, FontGlyph>) -> Option<f64> {
    let descendant =
        font.get::<Array<'_>>("DescendantFonts").and_then(|fonts| fonts.iter::<Dict<'_>>().next());
    let descriptor =
        descendant.as_ref().unwrap_or(font).get::<Dict<'_>>("FontDescriptor").unwrap_or_default();
    let is_type_3 = font.contains_key("CharProcs");
    let is_embedded = is_type_3
        || ["FontFile", "FontFile2", "FontFile3"].iter().any(|key| descriptor.contains_key(key));
    let font_name = font_name(descendant.as_ref().unwrap_or(font), &descriptor);

    let middles = glyphs.values().filter_map(|glyph| glyph.ink_bounds).map(|ink| ink.center().y);
    let is_flipped = is_type_3 && glyphs.len() > 2 && middles.sum::<f64>() < 0.0;
    if is_flipped {
        for glyph in glyphs.values_mut() {
            glyph.outline = Arc::new(Affine::FLIP_Y * &*glyph.outline);
            glyph.ink_bounds = glyph.ink_bounds.map(|ink| Affine::FLIP_Y.transform_rect_bbox(ink));
            glyph.is_flipped = true;
        }
    }

    for glyph in glyphs.values_mut() {
        glyph.font_name.clone_from(&font_name);
        if !is_embedded {
            glyph.outline = Arc::default();
        }
    }
    cap_height(glyphs, is_type_3)
}

/// Without the six letters that mark a subset (ISO 32000-1 §9.6.4).
fn font_name(font: &Dict<'_>, descriptor: &Dict<'_>) -> Option<Arc<str>> {
    let name = font.get::<Name<'_>>("BaseFont").or_else(|| descriptor.get("FontName"));
    let name = String::from_utf8_lossy(&name.or_else(|| font.get("Name"))?).into_owned();
    Some(match name.split_once('+') {
        Some((prefix, rest)) if prefix.len() == 6 => rest.into(),
        _ => name.into(),
    })
}

/// Measured on the outlines, since the height that a font's descriptor states is often its ascent.
fn cap_height(glyphs: &FxHashMap<GlyphKey, FontGlyph>, is_type_3: bool) -> Option<f64> {
    let (mut tops, mut capital_tops) = (Vec::new(), Vec::new());
    for glyph in glyphs.values() {
        // A symbol that has a letter's code seldom stands on the baseline.
        let Some(ink) = glyph.ink_bounds.filter(|ink| ink.y0.abs() < 0.06 * ink.y1) else {
            continue;
        };
        tops.push(ink.y1);
        if let [character] = glyph.characters[..]
            && (character.is_ascii_digit() || character.is_ascii_uppercase())
        {
            capital_tops.push(ink.y1);
        }
    }
    tops.sort_by(f64::total_cmp);
    capital_tops.sort_by(f64::total_cmp);
    // Round letters overshoot, so the lower ones are the true height.
    let capital_top = capital_tops.get(capital_tops.len() / 3).copied();
    let upper_top = tops.get(tops.len() * 2 / 3).copied();
    if is_type_3 {
        // Its em may be of any size.
        let ink_tops = glyphs.values().filter_map(|glyph| glyph.ink_bounds).map(|ink| ink.y1);
        capital_top.or(upper_top).or(ink_tops.reduce(f64::max)).filter(|top| *top > 0.0)
    } else if capital_tops.len() >= 3 {
        capital_top.filter(|top| (300.0..1500.0).contains(top))
    } else {
        capital_top
            .or(upper_top.filter(|_| tops.len() >= 5))
            .filter(|top| (600.0..800.0).contains(top))
    }
}

struct FontProbe<'s, 'a> {
    shapes: &'s mut GlyphShapes<'a>,
    glyphs: FxHashMap<GlyphKey, FontGlyph>,
}

impl<'a> Device<'a> for FontProbe<'_, 'a> {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        for glyph in run.glyphs() {
            let entry = self.glyphs.entry(glyph_key(glyph, &props.paint, self.shapes));
            entry.or_insert_with(|| lone_glyph(glyph, &props.paint, self.shapes));
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {}

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn pop_clip(&mut self) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
