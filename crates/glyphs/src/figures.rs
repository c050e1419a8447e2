//! Gathers the small paths of a sheet into figures: connected shapes that may be glyphs.
//!
//! Programs draw the parts of a glyph one after the other. So only parts that are near in the order
//! of drawing are joined, and a line of the drawing that crosses a letter stays out of it.

use hextag_sheet::{DrawnPath, PathPaint, Sheet};
use kurbo::{Point, Rect};
use rustc_hash::FxHashMap;

use crate::baseline::{Baseline, bounds_of};
use crate::center_lines::{length, point_key};
use crate::figure::{Figure, Pen, diagonal};
use crate::grid::Grid;
use crate::hollow_letters::fill_hollow_letters;
use crate::polygons::{
    contains_polygon, cross_each_other, distance_to_line, ends_on, flatten, open_edges, subpaths,
};
use crate::straight_lines::SubpathId;

/// How many earlier subpaths a subpath is compared with.
const JOIN_WINDOW: usize = 7;
/// No outline of a glyph has more elements.
const MAX_ELEMENTS: usize = 1000;

/// The figures of a sheet, in the order of drawing.
pub(crate) struct Figures {
    pub all: Vec<Figure>,
    grid: Grid,
}

impl Figures {
    pub fn new(sheet: &Sheet) -> Self {
        let max_size = (diagonal(sheet.size.to_rect()) / 36.0).max(48.0);
        let mut parts = find_parts(sheet, max_size);
        let mut groups = join_parts(&parts);
        let mut figures: Vec<(Figure, bool)> = Vec::new();
        let mut figure_indexes = vec![0; parts.len()];
        for (index, part) in parts.iter_mut().enumerate() {
            let first = groups.first_of(index);
            if first == index {
                figure_indexes[index] = figures.len();
                let Part { bounds, pen, .. } = *part;
                let (polygons, subpath_ids) = (Vec::new(), Vec::new());
                figures
                    .push((Figure { polygons, subpath_ids, bounds, pen, is_taken: false }, true));
            }
            let (figure, is_free) = &mut figures[figure_indexes[first]];
            *is_free &= !part.continues_long_line;
            figure.bounds = figure.bounds.union(part.bounds);
            figure.subpath_ids.push(part.id);
            // A stroke around a fill only makes it bolder.
            if part.pen.is_fill() == figure.pen.is_fill() {
                figure.polygons.push(std::mem::take(&mut part.points));
            }
        }
        let mut all: Vec<Figure> = Vec::new();
        let mut indexes_by_place = FxHashMap::default();

        for (figure, is_free) in figures {
            let point_count: usize = figure.polygons.iter().map(Vec::len).sum();
            let has_ink = !figure.pen.is_fill() || figure.bounds.size().min_side() > 0.03;
            if is_free && has_ink && figure.size() <= max_size {
                let Rect { x0, y0, x1, y1 } = figure.bounds;
                let key =
                    (figure.pen, [x0, y0, x1, y1].map(|place| (place * 20.0) as i64), point_count);
                let index = *indexes_by_place.entry(key).or_insert(all.len());
                // Some programs draw a text twice.
                if let Some(twin) = all.get_mut(index) {
                    twin.subpath_ids.extend(figure.subpath_ids);
                    continue;
                }

                all.push(figure);
            }
        }
        fill_hollow_letters(&mut all);
        let mut grid = Grid::new(sheet.size);
        for (index, figure) in all.iter().enumerate() {
            grid.insert(index, figure.bounds);
        }
        Self { all, grid }
    }

    /// The figures that no glyph has taken, and that reach into `area`.
    pub fn free_near(&self, area: Rect) -> Vec<usize> {
        let mut indexes = self.grid.near(area);
        indexes.retain(|&index| !self.all[index].is_taken && self.all[index].bounds.overlaps(area));
        indexes
    }

    /// The figures that are drawn at most `reach` before or after one.
    pub fn drawn_around(&self, index: usize, reach: usize) -> impl Iterator<Item = usize> + use<> {
        let range = index.saturating_sub(reach)..(index + reach + 1).min(self.all.len());
        range.filter(move |other| *other != index)
    }

    pub fn local_bounds(&self, indexes: &[usize], baseline: &Baseline) -> Rect {
        let all_bounds = indexes.iter().map(|&index| self.all[index].local_bounds(baseline));
        all_bounds.reduce(|a, b| a.union(b)).unwrap_or_default()
    }

    pub fn take(&mut self, indexes: &[usize]) {
        for &index in indexes {
            self.all[index].is_taken = true;
        }
    }
}

/// A small subpath.
struct Part {
    points: Vec<Point>,
    bounds: Rect,
    pen: Pen,
    id: SubpathId,
    continues_long_line: bool,
}

fn find_parts(sheet: &Sheet, max_size: f64) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    let mut long_line_ends: Option<(Pen, [Point; 2])> = None;
    for (path_index, path) in sheet.paths.iter().enumerate() {
        let is_dashed = matches!(path.paint, PathPaint::Stroke { is_dashed: true, .. });
        // White shapes mask the lines behind a text.
        if is_dashed || path.color == [255; 3] || path.is_part_of_glyph {
            continue;
        }
        let pen = Pen::of_path(path);
        for (subpath, number) in subpaths(path.path.elements()).zip(1..) {
            let corners = || subpath.iter().filter_map(|element| element.end_point());
            if subpath.len() < 2 || subpath.len() > MAX_ELEMENTS {
                continue;
            }
            if diagonal(bounds_of(corners())) > max_size {
                let ends = corners().next().zip(corners().next_back());
                long_line_ends = ends.map(|(start, end)| (pen, [start, end]));
                if let Some(part) = parts.last_mut() {
                    part.continues_long_line |= continues(part, long_line_ends);
                }
                continue;
            }
            let points = flatten(subpath);
            let bounds = bounds_of(points.iter().copied());
            if !bounds.is_finite() {
                continue;
            }
            // A triangle with no area arrives as a stroke among the other triangles of its letter.
            let is_triangle = |other: &DrawnPath| {
                other.paint == PathPaint::Fill
                    && other.path.elements().len() <= 5
                    && other.bounds.inflate(max_size / 4.0, max_size / 4.0).overlaps(bounds)
            };
            let neighbors =
                &sheet.paths[path_index.saturating_sub(20)..sheet.paths.len().min(path_index + 20)];
            let is_flat_triangle = pen.width == Some(100)
                && path.path.elements().len() == 2
                && bounds.size().min_side() < 0.001
                && neighbors.iter().filter(|other| is_triangle(other)).count() >= 3;
            let pen = if is_flat_triangle { Pen { width: None, ..pen } } else { pen };
            let id = (path_index, number);
            let mut part = Part { points, bounds, pen, id, continues_long_line: false };
            part.continues_long_line = continues(&part, long_line_ends.take());
            parts.push(part);
        }
    }
    parts
}

fn continues(part: &Part, long_line_ends: Option<(Pen, [Point; 2])>) -> bool {
    let Some((pen, ends)) = long_line_ends else { return false };
    let mut own_ends = part.points.first().into_iter().chain(part.points.last());
    pen == part.pen
        && !pen.is_fill()
        && own_ends.any(|own| ends.iter().any(|end| (*end - *own).hypot2() < 0.01))
}

/// Sets of parts, each known by its first.
struct Groups(Vec<usize>);

impl Groups {
    fn first_of(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, first: usize, second: usize) {
        let (first, second) = (self.first_of(first), self.first_of(second));
        self.0[first.max(second)] = first.min(second);
    }
}

fn join_parts(parts: &[Part]) -> Groups {
    let mut groups = Groups((0..parts.len()).collect());
    let mut parts_by_corner: FxHashMap<(i64, i64), usize> = FxHashMap::default();
    for (index, part) in parts.iter().enumerate() {
        // The triangles or trapezoids of a letter share corners, and come in any order.
        if part.pen.is_fill() && part.points.len() <= 6 {
            for point in &part.points {
                if let Some(other) = parts_by_corner.insert(point_key(*point), index)
                    && index - other < 400
                    && parts[other].pen == part.pen
                {
                    groups.join(index, other);
                }
            }
        }
        let window = if part.pen.is_fill() { 2 * JOIN_WINDOW } else { JOIN_WINDOW };
        for other in (index.saturating_sub(window)..index).rev() {
            if groups.first_of(other) != groups.first_of(index) && are_joined(&parts[other], part) {
                groups.join(index, other);
            }
        }
    }
    groups
}

fn are_joined(earlier: &Part, later: &Part) -> bool {
    let sizes = [earlier.bounds.size().max_side(), later.bounds.size().max_side()];
    let (small, large) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
    // The doubled strokes of a bold plotter font are a twentieth of its height apart.
    let is_open = |part: &Part| part.points.first() != part.points.last();
    let share =
        if !later.pen.is_fill() && (is_open(earlier) || is_open(later)) { 0.058 } else { 0.035 };
    let tolerance = share * large.min(4.0 * small) + 0.02;
    if !earlier.bounds.inflate(tolerance, tolerance).overlaps(later.bounds) {
        return false;
    }
    if earlier.pen.is_fill() && !later.pen.is_fill() {
        let is_same = |a: Point, b: Point| (a - b).hypot2() < 1e-4;
        return is_same(earlier.bounds.origin(), later.bounds.origin())
            && is_same(earlier.bounds.center(), later.bounds.center());
    }
    if earlier.pen != later.pen {
        return false;
    }
    let (first, second) = (&earlier.points[..], &later.points[..]);
    if !later.pen.is_fill() {
        // A leader or a dimension line may end on the back of a bracket.
        let is_bracket = |part: &Part| {
            let total: f64 = open_edges(&part.points).map(|edge| length(edge.p1 - edge.p0)).sum();
            let chord = length(part.points[part.points.len() - 1] - part.points[0]);
            part.points.len() > 4 && (1.01 * chord..1.2 * chord).contains(&total)
        };
        if (is_bracket(earlier) && !ends_on(first, second, tolerance))
            || (is_bracket(later) && !ends_on(second, first, tolerance))
        {
            return false;
        }
        // A short dimension line may touch a comma or a bracket of its text.
        let (line, curve) = if sizes[0] > sizes[1] { (first, second) } else { (second, first) };
        if line.len() == 2
            && curve.len() > 2
            && large > 2.5 * small
            && !ends_on(line, curve, tolerance)
            && !ends_on(curve, line, 0.02)
        {
            return false;
        }
        return ends_on(second, first, tolerance)
            || ends_on(first, second, tolerance)
            || cross_each_other(first, second);
    }
    // A letter may be cut into pieces, which have the ends of each cut in common.
    let are_triangles = first.len() <= 6 && second.len() <= 6;
    let count =
        corners_on(first, later, are_triangles).max(corners_on(second, earlier, are_triangles));
    // The pieces of one path are whole letters, which may touch in bold type.
    if (are_triangles && count > 0) || (count > 1 && earlier.id.0 != later.id.0) {
        return true;
    }
    if earlier.id.0 != later.id.0 {
        return false;
    }
    // Neighbors in a word may touch, but they do not cover each other.
    let common_area = earlier.bounds.intersect(later.bounds).area();
    let offset = length(earlier.bounds.center() - later.bounds.center());
    let is_over = common_area > 0.4 * earlier.bounds.area().min(later.bounds.area());
    (is_over || offset < 0.2 * large)
        && (contains_polygon(first, second)
            || contains_polygon(second, first)
            || cross_each_other(first, second))
}

/// How many corners lie on the outline of a part. It stops counting at two.
fn corners_on(corners: &[Point], part: &Part, are_triangles: bool) -> usize {
    let tolerance = if are_triangles { 0.025 } else { 0.012 };
    let area = part.bounds.inflate(tolerance, tolerance);
    let mut touching = corners.iter().filter(|corner| {
        area.contains(**corner)
            && open_edges(&part.points).any(|edge| {
                Rect::from_points(edge.p0, edge.p1).inflate(tolerance, tolerance).contains(**corner)
                    && distance_to_line(**corner, edge) < tolerance
            })
    });
    let Some(first) = touching.next() else { return 0 };
    1 + usize::from(touching.any(|other| other != first))
}
