//! What is on a sheet that a balloon must keep clear of, or could be taken to belong to.

use hextag_sheet::{Glyph, RectGrid, Sheet};
use kurbo::{Line, ParamCurve, Point, Rect};

use crate::line_density::LineDensity;

/// A balloon's letters are a little smaller than the drawing's, so that it fits between two notes.
const TEXT_HEIGHT_RATIO: f64 = 0.75;
/// 1.3 mm, below which print is hard to read.
const MIN_TEXT_HEIGHT: f64 = 3.7;
/// The height of the letters on a sheet that has no text, such as a scan: 2.5 mm on A3.
const SHEET_LENGTH_IN_LETTERS: f64 = 168.0;
/// More than this many things at one place are not told apart.
const MAX_NEIGHBORS: usize = 400;

pub(crate) struct Surroundings {
    /// The height of the letters in the balloons, which is the unit of all distances.
    pub text_height: f64,
    pub line_density: LineDensity,
    sheet_bounds: Rect,
    /// Text, callouts, markup and the balloons that are placed.
    obstacles: RectGrid,
    /// Where each callout is: its bounds, or its glyphs if it stands at a slant.
    callout_areas: Vec<Vec<Rect>>,
    area_grid: RectGrid,
    /// The bounds of the callout that each rectangle in `area_grid` belongs to.
    area_callouts: Vec<Rect>,
    leader_points: RectGrid,
}

impl Surroundings {
    pub fn new(sheet: &Sheet, callouts: &[Rect]) -> Self {
        let new_grid = || RectGrid::new(sheet.size, sheet.size.max_side() / 64.0);
        let mut glyphs = Vec::new();
        let mut glyph_centers = new_grid();
        let mut obstacles = new_grid();
        for glyph in &sheet.glyphs {
            if !glyph.character.is_some_and(char::is_whitespace) {
                glyphs.push(glyph);
                glyph_centers.insert(Rect::from_origin_size(glyph.bounds.center(), (0.0, 0.0)));
                // Descenders and accents reach beyond the bounds.
                let margin = 0.25 * glyph.cap_height;
                obstacles.insert(glyph.bounds.inflate(margin, margin));
            }
        }
        for markup in &sheet.markups {
            if markup.bounds.area() < sheet.size.area() / 50.0 {
                obstacles.insert(markup.bounds);
            }
        }

        let mut heights = Vec::new();
        let mut callout_areas = Vec::new();
        let mut area_grid = new_grid();
        let mut area_callouts = Vec::new();
        for &bounds in callouts {
            let within = glyph_centers.overlapping(bounds).take(MAX_NEIGHBORS);
            let callout_glyphs: Vec<&Glyph> = within.map(|(index, _)| glyphs[index]).collect();
            heights.extend(callout_glyphs.iter().map(|glyph| glyph.cap_height).reduce(f64::max));
            let areas = callout_area(bounds, &callout_glyphs);
            for &area in &areas {
                obstacles.insert(area);
                area_grid.insert(area);
                area_callouts.push(bounds);
            }
            callout_areas.push(areas);
        }

        heights.sort_by(f64::total_cmp);
        let usual_height = sheet.size.max_side() / SHEET_LENGTH_IN_LETTERS;
        let drawing_height = heights.get(heights.len() / 2).copied().unwrap_or(usual_height);
        let text_height =
            (TEXT_HEIGHT_RATIO * drawing_height.min(3.0 * usual_height)).max(MIN_TEXT_HEIGHT);
        Self {
            text_height,
            line_density: LineDensity::new(sheet, text_height),
            sheet_bounds: sheet.size.to_rect(),
            obstacles,
            callout_areas,
            area_grid,
            area_callouts,
            leader_points: new_grid(),
        }
    }

    pub fn callout_areas(&self, callout_index: usize) -> &[Rect] {
        &self.callout_areas[callout_index]
    }

    pub fn add_balloon(&mut self, bounds: Rect, leader: Option<Line>) {
        let margin = 0.1 * self.text_height;
        self.obstacles.insert(bounds.inflate(margin, margin));
        for point in leader.into_iter().flat_map(|leader| points_along(leader, self.text_height)) {
            self.leader_points.insert(Rect::from_points(point, point));
        }
    }

    /// Whether a balloon with these bounds is on the sheet, and covers no text and no balloon.
    pub fn is_free(&self, bounds: Rect) -> bool {
        let margin = 0.08 * self.text_height;
        let bounds = bounds.inflate(margin, margin);
        self.sheet_bounds.contains_rect(bounds)
            && self.obstacles.overlapping(bounds).next().is_none()
    }

    pub fn covers_leader(&self, bounds: Rect) -> bool {
        self.leader_points.overlapping(bounds).next().is_some()
    }

    /// Whether a callout other than the one with `own_bounds` is within `distance` of `rect`.
    pub fn has_other_callout_near(&self, rect: Rect, distance: f64, own_bounds: Rect) -> bool {
        let mut near =
            self.area_grid.overlapping(rect.inflate(distance, distance)).take(MAX_NEIGHBORS);
        near.any(|(index, area)| {
            self.area_callouts[index] != own_bounds && gap_between(rect, area) < distance
        })
    }

    /// Whether a leader runs through text or a balloon on its way to the callout with `own_bounds`.
    pub fn is_obstructed(&self, leader: Line, own_bounds: Rect) -> bool {
        let margin = 0.6 * self.text_height;
        let own_bounds = own_bounds.inflate(margin, margin);
        points_along(leader, self.text_height).any(|point| {
            !own_bounds.contains(point)
                && self.obstacles.overlapping(Rect::from_points(point, point)).next().is_some()
        })
    }
}

pub(crate) fn gap_between(first: Rect, second: Rect) -> f64 {
    let across = (first.x0 - second.x1).max(second.x0 - first.x1).max(0.0);
    let down = (first.y0 - second.y1).max(second.y0 - first.y1).max(0.0);
    across.hypot(down)
}

fn points_along(line: Line, text_height: f64) -> impl Iterator<Item = Point> {
    let steps = (line.length() / text_height * 2.0).min(100.0) as u32 + 1;
    (0..=steps).map(move |step| line.eval(f64::from(step) / f64::from(steps)))
}

/// The corners of the rectangle around slanted text are empty, and far from the text.
fn callout_area(bounds: Rect, glyphs: &[&Glyph]) -> Vec<Rect> {
    let is_slanted = |glyph: &&&Glyph| (glyph.direction.x * glyph.direction.y).abs() > 0.15;
    if glyphs.len() < 3 || 2 * glyphs.iter().filter(is_slanted).count() <= glyphs.len() {
        return vec![bounds];
    }
    let mut areas = Vec::new();
    for glyph in glyphs {
        let margin = 0.25 * glyph.cap_height;
        areas.push(glyph.bounds.inflate(margin, margin));
    }
    areas.sort_by(|first, second| first.x0.total_cmp(&second.x0));
    areas
}
