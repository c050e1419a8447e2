//! Glyphs on one baseline, while they are being read.

use std::rc::Rc;

use hextag_sheet::{Glyph, GlyphSource};
use kurbo::Rect;

use crate::baseline::{Baseline, gap_between};
use crate::figure::Pen;
use crate::shape::{Candidate, FAIR_COST, Shape};

/// The place of one glyph.
#[derive(Clone, Default)]
pub(crate) struct Cell {
    /// Local to the row's baseline: a drawn glyph's ink, or the box of a font's glyph.
    pub bounds: Rect,
    pub character: Option<char>,
    pub is_uncertain: bool,
    /// Whether the wall of a frame or a table parts it from the cell before.
    pub follows_wall: bool,
    /// The figures that draw it.
    pub figures: Vec<usize>,
    /// For a font's glyph, its index in the sheet.
    pub glyph_index: Option<usize>,
    pub shape: Option<Rc<Shape>>,
    /// Best first.
    pub candidates: Vec<Candidate>,
}

impl Cell {
    /// A drawn glyph, which is unknown if it has no candidates.
    pub fn drawn(
        figures: Vec<usize>,
        bounds: Rect,
        shape: Option<Rc<Shape>>,
        candidates: Vec<Candidate>,
    ) -> Self {
        let character = candidates.first().map(|best| best.character);
        let is_uncertain = candidates.first().is_none_or(|best| best.cost > FAIR_COST);
        Self { bounds, character, is_uncertain, figures, shape, candidates, ..Self::default() }
    }

    pub fn cost(&self) -> f32 {
        self.candidates.first().map_or(1.0, |best| best.cost)
    }

    pub fn is(&self, test: impl Fn(char) -> bool) -> bool {
        self.character.is_some_and(test)
    }

    pub fn is_one_of(&self, characters: &str) -> bool {
        self.is(|character| characters.contains(character))
    }

    /// Whether it is a plain upright stroke, which may be 1, I or l.
    pub fn is_bar(&self) -> bool {
        let costs = |character| {
            self.candidates
                .iter()
                .find(|found| found.character == character)
                .map(|found| found.cost)
        };
        self.bounds.width() < 0.26 && costs('I').is_some_and(|cost| cost < self.cost() + 0.005)
    }

    /// Until its word has been read, a drawn 0 or 1 may stand as a letter.
    pub fn may_be_digit(&self) -> bool {
        self.is(|character| character.is_ascii_digit())
            || (self.glyph_index.is_none() && self.is_one_of("OIl"))
    }
}

#[derive(Clone)]
pub(crate) struct Row {
    pub baseline: Baseline,
    /// From left to right. There is at least one.
    pub cells: Vec<Cell>,
    /// What its letters are drawn with, unless they are a font's.
    pub pen: Option<Pen>,
}

impl Row {
    pub fn start(&self) -> f64 {
        self.cells[0].bounds.x0
    }

    pub fn end(&self) -> f64 {
        self.cells[self.cells.len() - 1].bounds.x1
    }

    /// Rows of one pen and size are taken to have one font.
    pub fn style(&self) -> (Option<Option<u32>>, i64) {
        (self.pen.map(|pen| pen.width), (self.baseline.cap_height * 2.0).round() as i64)
    }

    pub fn has_digit(&self) -> bool {
        self.cells.iter().any(Cell::may_be_digit)
    }

    /// The index that a cell with these bounds would get.
    pub fn position_of(&self, bounds: Rect) -> usize {
        self.cells.partition_point(|cell| cell.bounds.center().x < bounds.center().x)
    }

    /// The cells before and after a place, each with its gap to it.
    pub fn neighbors(&self, bounds: Rect) -> [Option<(&Cell, f64)>; 2] {
        let position = self.position_of(bounds);
        [position.checked_sub(1), Some(position)].map(|position| {
            let cell = self.cells.get(position?)?;
            Some((cell, gap_between(cell.bounds, bounds)))
        })
    }

    pub fn nearest_gap(&self, bounds: Rect) -> f64 {
        self.neighbors(bounds).iter().flatten().map(|(_, gap)| *gap).fold(f64::INFINITY, f64::min)
    }

    pub fn insert(&mut self, cell: Cell) {
        self.cells.insert(self.position_of(cell.bounds), cell);
    }
}

pub(crate) fn is_hidden(glyph: &Glyph) -> bool {
    matches!(glyph.source, GlyphSource::Font { is_hidden: true, .. })
}

/// The glyphs that `is_wanted` accepts, in rows as they follow each other in the file.
pub(crate) fn rows_of_glyphs(glyphs: &[Glyph], is_wanted: impl Fn(&Glyph) -> bool) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (index, glyph) in glyphs.iter().enumerate() {
        let has_size = glyph.cap_height > 0.0 && glyph.cap_height.is_finite();
        if !has_size || !is_wanted(glyph) || glyph.character.is_some_and(char::is_whitespace) {
            continue;
        }
        let cell = |baseline: &Baseline| {
            let start = baseline.to_local(glyph.origin).x;
            let bounds = Rect::new(start, 0.0, start + glyph.advance / baseline.cap_height, 1.0);
            Cell { bounds, character: glyph.character, glyph_index: Some(index), ..Cell::default() }
        };
        if let Some(row) = rows.last_mut() {
            let place = row.baseline.to_local(glyph.origin);
            if row.baseline.direction.dot(glyph.direction) > 0.999
                && place.y.abs() < 0.1
                && (0.9..1.1).contains(&(glyph.cap_height / row.baseline.cap_height))
                && (-0.4..3.5).contains(&(place.x - row.end()))
            {
                row.cells.push(cell(&row.baseline));
                continue;
            }
        }
        let baseline = Baseline::of_glyph(glyph);
        rows.push(Row { baseline, cells: vec![cell(&baseline)], pen: None });
    }
    rows
}

/// Whether a mark stands over, under or in a letter, rather than beside it.
pub(crate) fn covers(letter: Rect, mark: Rect) -> bool {
    let is_above = mark.y0 > letter.y1 - 0.02 && mark.height() < 0.4;
    let slack = if is_above { 0.1 } else { -0.2 * letter.width() };
    (letter.x0 - slack..=letter.x1 + slack).contains(&mark.center().x)
}
