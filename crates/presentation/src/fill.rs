//! Filling an outline with triangles.

use super::plane::PlanePoint;

/// An outline with more corners than this is not filled, because filling takes quadratic time.
const MAX_CORNERS: usize = 1000;

/// Triangulates the area inside `loops` by the even-odd rule. `None` if the outline is too complex.
pub fn triangulate_outline(loops: &[Vec<PlanePoint>]) -> Option<Vec<[PlanePoint; 3]>> {
    let mut edges = Vec::new();
    for ring in loops {
        edges.extend(ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| (*a, *b)));
    }
    if edges.len() > MAX_CORNERS {
        return None;
    }
    // Cut the area into horizontal bands at the height of each corner.
    let mut heights: Vec<_> = edges.iter().map(|(start, _)| start[1]).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    let mut triangles = Vec::new();
    for (&low, &high) in heights.iter().zip(heights.iter().skip(1)) {
        let crossing_edges =
            edges.iter().filter(|(a, b)| a[1].min(b[1]) <= low && a[1].max(b[1]) >= high);
        let mut sides: Vec<_> = crossing_edges
            .map(|(a, b)| {
                [low, high].map(|y| [a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]), y])
            })
            .collect();
        sides.sort_by(|a, b| (a[0][0] + a[1][0]).total_cmp(&(b[0][0] + b[1][0])));
        // Each pair of sides bounds a trapezoid.
        for (&[bottom_left, top_left], &[bottom_right, top_right]) in
            sides.iter().zip(sides.iter().skip(1)).step_by(2)
        {
            if bottom_left != bottom_right {
                triangles.push([bottom_left, bottom_right, top_right]);
            }
            if top_right != top_left {
                triangles.push([bottom_left, top_right, top_left]);
            }
        }
    }
    (triangles.len() <= 16 * edges.len()).then_some(triangles)
}
