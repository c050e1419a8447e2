//! The clipping paths of a page, and what they leave of the things drawn within them.

use std::cell::Cell;

use hayro_interpret::FillRule;
use kurbo::{BezPath, Line, ParamCurve, PathEl, Point, Rect, Shape};

use crate::region::{Overlap, Region, as_rect, corners};

/// After this many tests against edges, the rest of a page is clipped only to the clips' bounds.
const MAX_EDGE_TESTS: usize = 200_000_000;
/// A line along a clip's edge is half seen, so it counts as within.
const TOLERANCE: f64 = 0.1;

/// The area that all the clipping paths in effect leave.
#[derive(Clone, Copy)]
pub(crate) struct Clip {
    pub bounds: Rect,
    /// The innermost of the paths that are no upright rectangles.
    shape_index: Option<usize>,
}

struct ClipShape {
    path: BezPath,
    region: Region,
    outer_index: Option<usize>,
}

pub(crate) struct Clips {
    page: Clip,
    stack: Vec<Clip>,
    shapes: Vec<ClipShape>,
    edge_tests: Cell<usize>,
}

impl Clips {
    pub fn new(page_bounds: Rect) -> Self {
        let page = Clip { bounds: page_bounds, shape_index: None };
        Self { page, stack: Vec::new(), shapes: Vec::new(), edge_tests: Cell::new(0) }
    }

    pub fn current(&self) -> Clip {
        self.stack.last().copied().unwrap_or(self.page)
    }

    pub fn push_rect(&mut self, rect: Rect) {
        let outer = self.current();
        self.stack.push(Clip { bounds: outer.bounds.intersect(rect.abs()), ..outer });
    }

    pub fn push_path(&mut self, path: &BezPath, fill_rule: FillRule) {
        let outer = self.current();
        if !path.is_finite() {
            return self.stack.push(outer);
        }
        if let Some(rect) = as_rect(path) {
            return self.push_rect(rect);
        }
        let bounds = outer.bounds.intersect(path.bounding_box());
        self.stack.push(Clip { bounds, shape_index: Some(self.shapes.len()) });
        let region = Region::new(path, fill_rule);
        self.shapes.push(ClipShape { path: path.clone(), region, outer_index: outer.shape_index });
    }

    pub fn pop(&mut self) {
        self.stack.pop();
    }

    /// Whether what is said to be within the clip may in truth be outside it.
    pub fn is_approximate(&self, clip: Clip) -> bool {
        clip.shape_index.is_some() && self.edge_tests.get() >= MAX_EDGE_TESTS
    }

    /// The innermost clipping path, if it is no upright rectangle.
    pub fn path(&self, clip: Clip) -> Option<&BezPath> {
        Some(&self.shapes[clip.shape_index?].path)
    }

    pub fn overlap(&self, clip: Clip, rect: Rect) -> Overlap {
        let bounds = clip.bounds.inflate(TOLERANCE, TOLERANCE);
        if clip.bounds.is_zero_area() || !bounds.overlaps(rect) {
            return Overlap::Outside;
        }
        let mut overlap =
            if bounds.contains_rect(rect) { Overlap::Inside } else { Overlap::Partial };
        for region in self.regions(clip) {
            match region.overlap(rect) {
                Overlap::Outside => return Overlap::Outside,
                Overlap::Partial => overlap = Overlap::Partial,
                Overlap::Inside => {}
            }
        }
        overlap
    }

    /// How much of `rect` is seen, from 0 to 1.
    pub fn visible_fraction(&self, clip: Clip, rect: Rect) -> f64 {
        match self.overlap(clip, rect) {
            Overlap::Outside => return 0.0,
            Overlap::Inside => return 1.0,
            Overlap::Partial => {}
        }
        let mut seen_count = 0;
        for across in [0.1, 0.3, 0.5, 0.7, 0.9] {
            for down in [0.1, 0.3, 0.5, 0.7, 0.9] {
                let sample = rect.origin() + (across * rect.width(), down * rect.height());
                seen_count += i32::from(self.contains(clip, sample));
            }
        }
        f64::from(seen_count) / 25.0
    }

    /// The pieces of a stroked path that are within the clip.
    pub fn cut_stroke(&self, clip: Clip, path: &BezPath) -> BezPath {
        let [a, b, c, d] = corners(clip.bounds);
        let sides = [Line::new(a, b), Line::new(b, c), Line::new(c, d), Line::new(d, a)];
        let mut pieces = BezPath::new();
        let mut is_whole = true;
        let mut pen = None;
        for segment in path.segments() {
            let mut cuts = vec![0.0, 1.0];
            let segment_bounds = segment.bounding_box();
            for edge in sides.iter().chain(self.regions(clip).flat_map(|region| &region.edges)) {
                if Rect::from_points(edge.p0, edge.p1).overlaps(segment_bounds) {
                    cuts.extend(
                        segment
                            .intersect_line(*edge)
                            .iter()
                            .map(|cut| cut.segment_t.clamp(0.0, 1.0)),
                    );
                }
            }
            cuts.sort_by(f64::total_cmp);
            for pair in cuts.windows(2).filter(|pair| pair[1] - pair[0] > 1e-9) {
                let piece = segment.subsegment(pair[0]..pair[1]);
                if !self.nearly_contains(clip, piece.eval(0.5)) {
                    is_whole = false;
                    continue;
                }
                if pen.is_none_or(|pen: Point| pen.distance(piece.start()) > 1e-6) {
                    pieces.move_to(piece.start());
                }
                pieces.push(piece.as_path_el());
                pen = Some(piece.end());
            }
        }
        if is_whole { path.clone() } else { pieces }
    }

    /// The subpaths of a filled path that are seen at all. Their shapes are left whole, unless they
    /// are rectangles or reach far beyond the page.
    pub fn cut_fill(&self, clip: Clip, path: &BezPath) -> BezPath {
        if let Some(rect) = as_rect(path) {
            return rect.intersect(clip.bounds).to_path(0.1);
        }
        let reach = self.page.bounds.scale_from_origin(3.0) - self.page.bounds.size().to_vec2();
        let near = |point: Point| {
            Point::new(point.x.clamp(reach.x0, reach.x1), point.y.clamp(reach.y0, reach.y1))
        };
        let mut kept = BezPath::new();
        for subpath in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            if self.overlap(clip, subpath.bounding_box()) == Overlap::Outside {
                continue;
            }
            for element in subpath {
                kept.push(match *element {
                    PathEl::MoveTo(end) => PathEl::MoveTo(near(end)),
                    PathEl::LineTo(end) => PathEl::LineTo(near(end)),
                    PathEl::QuadTo(control, end) => PathEl::QuadTo(near(control), near(end)),
                    PathEl::CurveTo(first, second, end) => {
                        PathEl::CurveTo(near(first), near(second), near(end))
                    }
                    PathEl::ClosePath => PathEl::ClosePath,
                });
            }
        }
        kept
    }

    fn contains(&self, clip: Clip, point: Point) -> bool {
        clip.bounds.contains(point) && self.regions(clip).all(|region| region.contains(point))
    }

    fn nearly_contains(&self, clip: Clip, point: Point) -> bool {
        let surroundings = Rect::from_points(point, point).inflate(TOLERANCE, TOLERANCE);
        self.overlap(clip, surroundings) != Overlap::Outside
    }

    fn regions(&self, clip: Clip) -> impl Iterator<Item = &Region> {
        let mut next_index = clip.shape_index;
        std::iter::from_fn(move || {
            let shape = &self.shapes[next_index?];
            next_index = shape.outer_index;
            self.edge_tests.set(self.edge_tests.get() + shape.region.edges.len() + 1);
            (self.edge_tests.get() < MAX_EDGE_TESTS).then_some(&shape.region)
        })
    }
}
