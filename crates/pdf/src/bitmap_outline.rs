//! Traces the ink of a small stencil image, so that a letter in a bitmap has a shape like any other.

use std::collections::BTreeMap;

use hayro_interpret::StencilImage;
use kurbo::{Affine, BezPath, Point};

use crate::object_check::ObjectChecker;

/// Enough for a line of text at 600 dots per inch.
pub(crate) const MAX_TRACED_PIXELS: u64 = 200_000;
/// More corners than this are a halftone or noise.
const MAX_CORNERS: usize = 20_000;

/// In the image's pixels. `None` if it is too large, or cannot be decoded.
pub(crate) fn trace_stencil(
    stencil: &StencilImage<'_, '_>,
    checker: &mut ObjectChecker<'_>,
) -> Option<BezPath> {
    if u64::from(stencil.width()) * u64::from(stencil.height()) > MAX_TRACED_PIXELS
        || !checker.check_image(stencil.stream()).ok()?
    {
        return None;
    }
    let mut outline = None;
    stencil.with_stencil(
        |mask, _| {
            let (across, down) = mask.scale_factors;
            let scale = Affine::scale_non_uniform(across.into(), down.into());
            outline = Some(scale * trace_ink(&mask.data, mask.width as usize));
        },
        None,
    );
    outline.filter(|outline| outline.elements().len() <= MAX_CORNERS)
}

/// Outlines run clockwise, and holes the other way.
fn trace_ink(pixels: &[u8], width: usize) -> BezPath {
    let has_ink = |x: i32, y: i32| {
        let index =
            (x >= 0 && y >= 0 && (x as usize) < width).then(|| y as usize * width + x as usize);
        index.and_then(|index| pixels.get(index)).is_some_and(|&value| value > 127)
    };
    // The edges between ink and paper, as directions by the corner at which they start.
    let mut edges: BTreeMap<(i32, i32), Vec<(i32, i32)>> = BTreeMap::new();
    for index in (0..pixels.len()).filter(|&index| pixels[index] > 127) {
        let (x, y) = ((index % width.max(1)) as i32, (index / width.max(1)) as i32);
        let sides = [
            ((x, y), (1, 0)),
            ((x + 1, y), (0, 1)),
            ((x + 1, y + 1), (-1, 0)),
            ((x, y + 1), (0, -1)),
        ];
        for (corner, (across, down)) in sides {
            if !has_ink(x + down, y - across) {
                edges.entry(corner).or_default().push((across, down));
            }
        }
    }

    let mut outline = BezPath::new();
    while let Some((&start, _)) = edges.first_key_value() {
        outline.move_to(Point::new(start.0.into(), start.1.into()));
        let mut corner = start;
        let mut heading = None;
        while let Some(directions) = edges.get_mut(&corner) {
            // A left turn keeps pixels that touch at a corner in one stroke.
            let left = heading.map(|(across, down): (i32, i32)| (down, -across));
            let choice = directions.iter().position(|&direction| Some(direction) == left);
            let direction = directions.swap_remove(choice.unwrap_or(0));
            if directions.is_empty() {
                edges.remove(&corner);
            }
            if heading.is_some_and(|heading| heading != direction) {
                outline.line_to(Point::new(corner.0.into(), corner.1.into()));
            }
            heading = Some(direction);
            corner = (corner.0 + direction.0, corner.1 + direction.1);
            if corner == start {
                break;
            }
        }
        outline.close_path();
    }
    outline
}
