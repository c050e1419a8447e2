//! Sets text in one font, since a DXF file only names its fonts.

use std::cell::RefCell;
use std::sync::Arc;

use hextag_presentation::TOLERANCING_GLYPHS;
use hextag_sheet::OutlineCollector;
use kurbo::{Affine, BezPath, Point, Stroke, StrokeOpts};
use rustc_hash::FxHashMap;
use ttf_parser::Face;

use crate::curves::polyline;
use crate::formatted_text::{TextFormat, TextLine, TextPiece};
use crate::plot::{CAP_HEIGHT, Plot, PlottedGlyph, THIN_LINE};

/// The distance between baselines, in text heights.
pub(crate) const LINE_PITCH: f64 = 5.0 / 3.0;
/// Text is narrowed by this much before it is wrapped, because the drawing's own font may be narrower.
const MIN_NARROWING: f64 = 0.7;

pub(crate) struct Lettering {
    font: Option<Face<'static>>,
    /// Each character's outline and advance, in thousandths of an em.
    shapes: RefCell<FxHashMap<char, (Arc<BezPath>, f64)>>,
}

/// Where a block of text is from its insertion point.
#[derive(Clone, Copy)]
pub(crate) struct Alignment {
    /// 0 for the left end, 0.5 for the middle and 1 for the right end.
    pub across: f64,
    /// 0 for the top of the first line, and 1 for the baseline of the last.
    pub down: f64,
}

impl Lettering {
    pub fn new() -> Self {
        Self {
            font: Face::parse(dejavu::sans_condensed::regular(), 0).ok(),
            shapes: RefCell::default(),
        }
    }

    /// Sets lines of height 1 around the origin, with y upward. `max_width` is in heights.
    pub fn set_block(
        &self,
        lines: &[TextLine],
        alignment: Alignment,
        pitch: f64,
        max_width: Option<f64>,
    ) -> Plot {
        let max_width = max_width.unwrap_or(f64::INFINITY);
        let lines: Vec<_> =
            lines.iter().flat_map(|line| self.wrap(line, max_width / MIN_NARROWING)).collect();
        let block_height = 1.0 + pitch * lines.len().saturating_sub(1) as f64;
        let mut block = Plot::default();
        for (index, line) in lines.into_iter().enumerate() {
            let (plot, width) = self.set_line(line);
            let narrowing = (max_width / width).clamp(MIN_NARROWING, 1.0);
            let baseline = alignment.down * block_height - 1.0 - pitch * index as f64;
            let start = -alignment.across * width * narrowing;
            block
                .append(plot.transformed(Affine::new([narrowing, 0.0, 0.0, 1.0, start, baseline])));
        }
        block
    }

    fn wrap<'a>(
        &self,
        line: &'a [(TextPiece, TextFormat)],
        max_width: f64,
    ) -> Vec<&'a [(TextPiece, TextFormat)]> {
        let mut lines = Vec::new();
        let (mut start, mut end, mut width) = (0, 0, 0.0);
        for word in line.split_inclusive(|(piece, _)| *piece == TextPiece::Character(' ')) {
            let (_, word_width) = self.set_line(word);
            if width + word_width > max_width && end > start {
                lines.push(&line[start..end]);
                (start, width) = (end, 0.0);
            }
            end += word.len();
            width += word_width;
        }
        lines.push(&line[start..]);
        lines
    }

    /// Sets a line of height 1 from the origin, and gives its width.
    pub fn set_line(&self, line: &[(TextPiece, TextFormat)]) -> (Plot, f64) {
        let mut plot = Plot::default();
        let mut x = 0.0;
        for (piece, format) in line {
            let start = x;
            match piece {
                TextPiece::Character(character) => {
                    x = self.add_character(&mut plot, *character, *format, (x, 0.0).into())
                }
                TextPiece::Stack { upper, lower, is_fraction } => {
                    for (text, baseline) in
                        [(upper, 0.5 + 0.2 * format.height), (lower, 0.5 - 1.2 * format.height)]
                    {
                        let mut end = start + 0.2;
                        for character in text.chars() {
                            end = self.add_character(
                                &mut plot,
                                character,
                                *format,
                                (end, baseline).into(),
                            );
                        }
                        x = f64::max(x, end);
                    }
                    if *is_fraction {
                        plot.add_stroke(
                            polyline(&[(start + 0.2, 0.5).into(), (x, 0.5).into()]),
                            THIN_LINE,
                        );
                    }
                }
            }
            if format.is_struck_out {
                plot.add_stroke(polyline(&[(start, 0.5).into(), (x, 0.5).into()]), THIN_LINE);
            }
        }
        (plot, x)
    }

    /// Returns the x of the next character.
    fn add_character(
        &self,
        plot: &mut Plot,
        character: char,
        format: TextFormat,
        origin: Point,
    ) -> f64 {
        let (outline, advance) = self
            .shapes
            .borrow_mut()
            .entry(character)
            .or_insert_with(|| self.shape_of(character))
            .clone();
        let scale = format.height / CAP_HEIGHT;
        let transform =
            Affine::new([scale * format.width_factor, 0.0, 0.0, scale, origin.x, origin.y]);
        if !character.is_whitespace() {
            let is_uncertain = format.is_struck_out;
            plot.glyphs.push(PlottedGlyph {
                character,
                outline,
                advance,
                transform,
                is_uncertain,
                is_stated: false,
            });
        }
        origin.x + advance * scale * format.width_factor
    }

    fn shape_of(&self, character: char) -> (Arc<BezPath>, f64) {
        let Some(symbol) = TOLERANCING_GLYPHS.iter().find(|glyph| glyph.symbol == character) else {
            let (outline, advance) = self.font_shape_of(character);
            return (Arc::new(outline), advance);
        };
        // A symbol is drawn 10 units tall, with y downward.
        let scale = CAP_HEIGHT / 10.0;
        let strokes = Affine::scale_non_uniform(scale, -scale)
            * BezPath::from_svg(symbol.svg_path).unwrap_or_default();
        let mut outline = kurbo::stroke(strokes, &Stroke::new(scale), &StrokeOpts::default(), 2.0);
        let advance = scale * f64::from(symbol.width);
        if let Some(letter) = symbol.inner_text.chars().next() {
            let (letter_outline, letter_advance) = self.font_shape_of(letter);
            let start = (advance - 0.7 * letter_advance) / 2.0;
            outline.extend(
                Affine::new([0.7, 0.0, 0.0, 0.7, start, 0.15 * CAP_HEIGHT]) * letter_outline,
            );
        }
        (Arc::new(outline), advance)
    }

    /// A character that the font lacks is drawn as a box.
    fn font_shape_of(&self, character: char) -> (BezPath, f64) {
        let Some(font) = &self.font else { return (BezPath::new(), CAP_HEIGHT) };
        let id = font.glyph_index(character).unwrap_or_default();
        let scale = 1000.0 / f64::from(font.units_per_em());
        let mut outline = OutlineCollector(BezPath::new());
        font.outline_glyph(id, &mut outline);
        (
            Affine::scale(scale) * outline.0,
            scale * f64::from(font.glyph_hor_advance(id).unwrap_or_default()),
        )
    }
}
