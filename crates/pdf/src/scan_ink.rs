//! Where the pictures on a page are dark.

use hextag_sheet::{DrawnPath, PathPaint};
use kurbo::BezPath;

use crate::errors::Result;
use crate::page_content::PageContent;
use crate::picture_clipping::clip_pictures;

/// A letter is then about eight pixels high.
const SHEET_LENGTH_IN_PIXELS: f64 = 1400.0;

/// A line for each run of dark pixels in a row.
pub(crate) fn scan_ink(page: &PageContent<'_>) -> Result<Option<DrawnPath>> {
    let bounds = page.size.to_rect();
    let Some(pixels) = clip_pictures(page, bounds, SHEET_LENGTH_IN_PIXELS)? else {
        return Ok(None);
    };
    // The paper of a photograph is gray, so ink is what is darker than most of the sheet.
    let mut levels: Vec<u8> = pixels.samples.iter().step_by(97).copied().collect();
    levels.sort_unstable();
    let ink_level = levels[levels.len() / 2] / 5 * 4;

    let pixel_size = page.size.width / pixels.width as f64;
    let mut path = BezPath::new();
    for (row, samples) in pixels.samples.chunks(pixels.width).enumerate() {
        let y = (row as f64 + 0.5) * pixel_size;
        let mut column = 0;
        for run in samples.chunk_by(|first, second| (*first < ink_level) == (*second < ink_level)) {
            if run[0] < ink_level {
                path.move_to((column as f64 * pixel_size, y));
                path.line_to(((column + run.len()) as f64 * pixel_size, y));
            }
            column += run.len();
        }
    }
    Ok(Some(DrawnPath {
        path,
        bounds,
        paint: PathPaint::Stroke { width: pixel_size, is_dashed: false },
        color: [0; 3],
        layer_name: None,
        is_part_of_glyph: false,
    }))
}
