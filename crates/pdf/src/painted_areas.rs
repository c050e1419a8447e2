//! The fills and pictures of a page, which hide what is under them and show white ink on them.

use hayro_interpret::FillRule;
use hextag_sheet::RectGrid;
use kurbo::{BezPath, Rect, Size};

use crate::clips::{Clip, Clips};
use crate::region::{Overlap, Region, as_rect};

/// What masks text is a box, a circle or a cloud. Text that is outlined has more elements than this.
const MAX_COVER_ELEMENTS: usize = 200;
/// In points. The many facets of a shaded view are mostly smaller.
const MIN_AREA_SIDE: f64 = 2.0;
/// Bounds on the work for a page that is painted over and over.
const MAX_AREAS_TESTED: usize = 64;
const MAX_COATS: f64 = 500.0;

pub(crate) struct Paintwork {
    /// The place in the order of drawing.
    pub order: usize,
    pub clip: Clip,
    pub is_opaque: bool,
    pub is_white: bool,
}

struct PaintedArea {
    paintwork: Paintwork,
    /// `None` if the area is all of its bounds.
    region: Option<Region>,
}

pub(crate) struct PaintedAreas {
    areas: Vec<PaintedArea>,
    grid: RectGrid,
    remaining_area: f64,
}

impl PaintedAreas {
    pub fn new(sheet_size: Size) -> Self {
        let grid = RectGrid::new(sheet_size, sheet_size.max_side() / 64.0);
        Self { areas: Vec::new(), grid, remaining_area: MAX_COATS * sheet_size.area() }
    }

    pub fn add(&mut self, path: &BezPath, bounds: Rect, fill_rule: FillRule, paintwork: Paintwork) {
        let bounds = bounds.intersect(paintwork.clip.bounds);
        if bounds.size().min_side() < MIN_AREA_SIDE || self.remaining_area < 0.0 {
            return;
        }
        self.remaining_area -= bounds.area();
        let is_complex = path.elements().len() > MAX_COVER_ELEMENTS;
        let region = (!is_complex && as_rect(path).is_none()).then(|| Region::new(path, fill_rule));
        let paintwork = Paintwork { is_opaque: paintwork.is_opaque && !is_complex, ..paintwork };
        self.grid.insert(bounds);
        self.areas.push(PaintedArea { paintwork, region });
    }

    /// Whether one opaque area that is drawn after `order` hides all of `rect`.
    pub fn covers(&self, rect: Rect, order: usize, clips: &Clips) -> bool {
        let center = Rect::from_points(rect.center(), rect.center());
        for (index, bounds) in self.grid.overlapping(center).rev().take(MAX_AREAS_TESTED) {
            let area = &self.areas[index];
            if area.paintwork.order <= order {
                break;
            }
            if area.paintwork.is_opaque
                && bounds.contains_rect(rect)
                && area.holds(rect, clips)
                && !clips.is_approximate(area.paintwork.clip)
            {
                return true;
            }
        }
        false
    }

    /// Whether something white that is drawn in `rect` at `order` has a background to show against.
    pub fn has_color_under(&self, rect: Rect, order: usize, clips: &Clips) -> bool {
        let center = Rect::from_points(rect.center(), rect.center());
        for (index, bounds) in self.grid.overlapping(center).rev().take(MAX_AREAS_TESTED) {
            let area = &self.areas[index];
            // A white box that is larger than what it is on wipes that out, and is not seen itself.
            let is_larger = bounds.area() > rect.area();
            if area.paintwork.order < order && is_larger && area.holds(center, clips) {
                return !area.paintwork.is_white;
            }
        }
        false
    }
}

impl PaintedArea {
    fn holds(&self, rect: Rect, clips: &Clips) -> bool {
        // An edge through a point is no reason to say that the area is not there.
        let is_enough = |overlap| {
            overlap == Overlap::Inside || (overlap == Overlap::Partial && rect.is_zero_area())
        };
        self.region.as_ref().is_none_or(|region| is_enough(region.overlap(rect)))
            && is_enough(clips.overlap(self.paintwork.clip, rect))
    }
}
