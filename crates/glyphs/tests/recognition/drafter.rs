//! Draws text and symbols on a sheet, in fonts and proportions that the templates do not have.

use std::sync::Arc;

use hextag_glyphs::{GlyphCorrections, recognize_glyphs};
use hextag_sheet::{DrawnPath, Glyph, GlyphSource, OutlineCollector, PathPaint, Sheet};
use kurbo::{Affine, BezPath, Circle, Point, Rect, Shape, Size, Vec2};
use ttf_parser::Face;

const THIN_LINE: PathPaint = PathPaint::Stroke { width: 0.35, is_dashed: false };
/// In the font's space of 1,000 units to the em.
const FONT_CAP_HEIGHT: f64 = 729.0;

/// Its coordinates have y upward, and a capital is 10 high.
pub struct Drafter {
    pub sheet: Sheet,
    pub font: &'static [u8],
    /// From the drafter's coordinates to the sheet's.
    placement: Affine,
}

impl Drafter {
    pub fn new() -> Self {
        Self::turned(0.0, 0.0)
    }

    pub fn turned(degrees: f64, slant: f64) -> Self {
        let placement = Affine::translate((400.0, 300.0))
            * Affine::FLIP_Y
            * Affine::rotate(degrees.to_radians())
            * Affine::skew(slant, 0.0);
        let sheet = Sheet { number: 1, size: Size::new(842.0, 595.0), ..Sheet::default() };
        Self { sheet, font: dejavu::sans::regular(), placement }
    }

    pub fn path(&mut self, path: BezPath, paint: PathPaint) -> &mut Self {
        let path = self.placement * path;
        let bounds = path.bounding_box();
        let (color, layer_name, is_part_of_glyph) = ([0; 3], None, false);
        self.sheet.paths.push(DrawnPath {
            path,
            bounds,
            paint,
            color,
            layer_name,
            is_part_of_glyph,
        });
        self
    }

    /// Strokes a path in the syntax of SVG.
    pub fn stroke(&mut self, x: f64, y: f64, svg: &str) -> &mut Self {
        self.path(Affine::translate((x, y)) * BezPath::from_svg(svg).unwrap(), THIN_LINE)
    }

    pub fn fill(&mut self, x: f64, y: f64, svg: &str) -> &mut Self {
        self.path(Affine::translate((x, y)) * BezPath::from_svg(svg).unwrap(), PathPaint::Fill)
    }

    pub fn circle(&mut self, x: f64, y: f64, radius: f64) -> &mut Self {
        self.path(Circle::new((x, y), radius).to_path(0.01), THIN_LINE)
    }

    /// Each character with its outline, its advance, and its place in the drafter's coordinates.
    pub fn set(
        &self,
        x: f64,
        y: f64,
        height: f64,
        text: &str,
    ) -> Vec<(char, BezPath, f64, Affine)> {
        let face = Face::parse(self.font, 0).unwrap();
        let em = 1000.0 / f64::from(face.units_per_em());
        let mut place = Affine::translate((x, y)) * Affine::scale(height / FONT_CAP_HEIGHT);
        let mut letters = Vec::new();
        for character in text.chars() {
            let id = face.glyph_index(character).unwrap();
            let mut outline = OutlineCollector(BezPath::new());
            face.outline_glyph(id, &mut outline);
            let advance = f64::from(face.glyph_hor_advance(id).unwrap()) * em;
            letters.push((character, Affine::scale(em) * outline.0, advance, place));
            place *= Affine::translate((advance, 0.0));
        }
        letters
    }

    pub fn outlined(&mut self, x: f64, y: f64, height: f64, text: &str) -> &mut Self {
        for (_, outline, _, place) in self.set(x, y, height, text) {
            if !outline.is_empty() {
                self.path(place * outline, PathPaint::Fill);
            }
        }
        self
    }

    pub fn live(&mut self, x: f64, y: f64, text: &str) -> &mut Self {
        self.in_font(x, y, text, "Sans", false, Some)
    }

    pub fn hidden(&mut self, x: f64, y: f64, text: &str) -> &mut Self {
        self.in_font(x, y, text, "Sans", true, Some)
    }

    /// `stated` gives what the file says that a character is.
    pub fn in_font(
        &mut self,
        x: f64,
        y: f64,
        text: &str,
        font_name: &str,
        is_hidden: bool,
        stated: fn(char) -> Option<char>,
    ) -> &mut Self {
        for (character, outline, advance, place) in self.set(x, y, 10.0, text) {
            let transform = self.placement * place;
            let origin = transform * Point::ZERO;
            let along: Vec2 = transform * Point::new(advance, 0.0) - origin;
            self.sheet.glyphs.push(Glyph {
                character: stated(character),
                origin,
                direction: along.normalize(),
                cap_height: 10.0,
                advance: along.length(),
                bounds: transform.transform_rect_bbox(Rect::new(
                    0.0,
                    0.0,
                    advance,
                    FONT_CAP_HEIGHT,
                )),
                source: GlyphSource::Font {
                    font_name: Some(font_name.into()),
                    character_code: 1000,
                    outline: Arc::new(outline),
                    transform,
                    is_hidden,
                },
                is_uncertain: false,
                shape_id: None,
                layer_name: None,
            });
        }
        self
    }

    pub fn recognized(&self, corrections: &GlyphCorrections) -> Sheet {
        let mut sheets = [self.sheet.clone()];
        recognize_glyphs(&mut sheets, corrections);
        let [sheet] = sheets;
        sheet
    }

    /// The lines of text from the top, with `|` between them and no spaces. `?` follows a guess.
    pub fn read(&self) -> String {
        let mut places = Vec::new();
        for glyph in self.recognized(&GlyphCorrections::new()).glyphs {
            let direction = self.placement * Point::new(1.0, 0.0) - self.placement * Point::ZERO;
            assert!(glyph.direction.dot(direction) > 0.998, "{:?} is turned", glyph.character);
            let place = self.placement.inverse() * glyph.origin;
            places.push(((-place.y / 4.0).round() as i32, place.x, glyph));
        }
        places.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut lines = Vec::new();
        for line in places.chunk_by(|a, b| a.0 == b.0) {
            let mut text = String::new();
            for (.., glyph) in line.iter().filter(|place| place.2.character != Some(' ')) {
                text.push(glyph.character.unwrap_or('\u{FFFD}'));
                text.extend(glyph.is_uncertain.then_some('?'));
            }
            lines.push(text);
        }
        lines.join("|")
    }
}
