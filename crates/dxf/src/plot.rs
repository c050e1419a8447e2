//! What is drawn in one space of a DXF file.

use std::sync::Arc;

use hextag_sheet::{DrawnPath, Glyph, GlyphSource, PathPaint, Sheet, StatedCallout, UnreadContent};
use kurbo::{Affine, BezPath, Point, Rect, Shape, Size};

use crate::document::Document;

/// The height of DejaVu's capital letters, in thousandths of an em.
pub(crate) const CAP_HEIGHT: f64 = 729.0;
/// The widths of the part's lines and of dimension lines, in points.
pub(crate) const THICK_LINE: f64 = 0.8;
pub(crate) const THIN_LINE: f64 = 0.35;

#[derive(Clone)]
pub(crate) struct PlottedGlyph {
    pub character: char,
    /// In thousandths of an em, as `advance` is.
    pub outline: Arc<BezPath>,
    pub advance: f64,
    pub transform: Affine,
    pub is_uncertain: bool,
    /// Whether it is the text of a stated callout, and so need not be read from the sheet.
    pub is_stated: bool,
}

impl PlottedGlyph {
    pub fn bounds(&self) -> Rect {
        self.transform.transform_rect_bbox(Rect::new(0.0, 0.0, self.advance, CAP_HEIGHT))
    }

    pub fn cap_height(&self) -> f64 {
        (self.transform * Point::new(0.0, CAP_HEIGHT)).distance(self.transform * Point::ZERO)
    }
}

#[derive(Default, Clone)]
pub(crate) struct Plot {
    /// Known once the plot is fitted to its page.
    pub page_size: Size,
    pub points_per_unit: f64,
    pub paths: Vec<(BezPath, PathPaint)>,
    pub glyphs: Vec<PlottedGlyph>,
    pub callouts: Vec<StatedCallout>,
    /// Where shapes stand for the symbols of a stated callout, and so need not be read.
    pub symbol_areas: Vec<Rect>,
    pub unread_contents: Vec<UnreadContent>,
}

impl Plot {
    pub fn add_stroke(&mut self, path: BezPath, width: f64) {
        self.paths.push((path, PathPaint::Stroke { width, is_dashed: false }));
    }

    /// Its text is then drawn, but not read from the sheet.
    pub fn mark_text_as_stated(&mut self) {
        for glyph in &mut self.glyphs {
            glyph.is_stated = true;
        }
    }

    pub fn append(&mut self, other: Self) {
        self.paths.extend(other.paths);
        self.glyphs.extend(other.glyphs);
        self.callouts.extend(other.callouts);
        self.symbol_areas.extend(other.symbol_areas);
        self.unread_contents.extend(other.unread_contents);
    }

    pub fn transformed(mut self, transform: Affine) -> Self {
        for (path, _) in &mut self.paths {
            path.apply_affine(transform);
        }
        for glyph in &mut self.glyphs {
            glyph.transform = transform * glyph.transform;
        }
        for area in &mut self.symbol_areas {
            *area = transform.transform_rect_bbox(*area);
        }
        for callout in &mut self.callouts {
            callout.apply_transform(transform);
        }
        self
    }

    pub fn text_bounds(&self) -> Option<Rect> {
        self.glyphs.iter().map(PlottedGlyph::bounds).reduce(|a, b| a.union(b))
    }

    pub fn bounds(&self) -> Option<Rect> {
        let path_bounds = self.paths.iter().map(|(path, _)| path.bounding_box());
        path_bounds.chain(self.text_bounds()).reduce(|a, b| a.union(b))
    }

    /// The plot must be fitted to its page.
    pub fn into_sheet(self, number: u32, document: &Document) -> Sheet {
        let font_name: Arc<str> = "DejaVuSansCondensed".into();
        let mut sheet = Sheet {
            number,
            size: self.page_size,
            stated_callouts: self.callouts,
            unread_contents: self.unread_contents,
            is_in_inches: match document.header_variable("$INSUNITS").and_then(|unit| unit.number())
            {
                // A metric drawing may be on a template in inches, and its text is then far too tall.
                Some(1.0) if self.points_per_unit > 10.0 => Some(true),
                Some(4.0) if self.points_per_unit < 10.0 => Some(false),
                _ => None,
            },
            ..Sheet::default()
        };
        for (path, paint) in self.paths {
            let bounds = path.bounding_box();
            let is_around_symbol = |area: &Rect| {
                area.contains_rect(bounds)
                    && bounds.size().max_side() < area.size().min_side() / 4.0
            };
            if self.symbol_areas.iter().any(is_around_symbol) {
                continue;
            }
            sheet.paths.push(DrawnPath {
                path,
                bounds,
                paint,
                color: [0; 3],
                layer_name: None,
                is_part_of_glyph: false,
            });
        }
        for glyph in self.glyphs.into_iter().filter(|glyph| !glyph.is_stated) {
            let origin = glyph.transform * Point::ZERO;
            let baseline = glyph.transform * Point::new(1.0, 0.0) - origin;
            sheet.glyphs.push(Glyph {
                character: Some(glyph.character),
                origin,
                direction: baseline.normalize(),
                cap_height: glyph.cap_height(),
                advance: glyph.advance * baseline.length(),
                bounds: glyph.bounds(),
                is_uncertain: glyph.is_uncertain,
                shape_id: None,
                layer_name: None,
                source: GlyphSource::Font {
                    font_name: Some(font_name.clone()),
                    character_code: glyph.character.into(),
                    outline: glyph.outline,
                    transform: glyph.transform,
                    is_hidden: false,
                },
            });
        }
        sheet
    }
}
