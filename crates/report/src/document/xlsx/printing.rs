//! A sheet's paper, what its pages repeat and where they break. Heights are in pixels.

use std::ops::Range;

use rust_xlsxwriter::{Worksheet, XlsxError};

use super::PIXELS_PER_POINT;
use crate::document::Paper;

/// Taller repeated rows would leave too little of a window or a page.
const MAX_REPEATED_PIXELS: u32 = 330;
const MARGIN_INCHES: f64 = 0.4;
const BOTTOM_MARGIN_INCHES: f64 = 0.55;
/// Printers differ in how tall they make a row, so only this fraction of a page is filled.
const USABLE_PAGE_FRACTION: f64 = 0.97;
/// Excel accepts this many manual page breaks. It breaks any further pages itself.
const MAX_PAGE_BREAKS: usize = 1023;
// Excel's codes for paper sizes.
const LETTER_PAPER_CODE: u8 = 1;
const A4_PAPER_CODE: u8 = 9;

/// Returns the largest of `candidate_counts` for which that many top rows are short enough to
/// repeat.
pub(super) fn repeated_row_count(candidate_counts: &[u32], row_heights: &[u32]) -> u32 {
    let fits =
        |&&count: &&u32| row_heights[..count as usize].iter().sum::<u32>() <= MAX_REPEATED_PIXELS;
    candidate_counts.iter().rfind(fits).map_or(1, |&count| count)
}

/// Sets the page breaks too, so that a signature is not separated from its label or from the
/// warnings.
pub(super) fn set_up_pages(
    sheet: &mut Worksheet,
    paper: Paper,
    row_heights: &[u32],
    repeated_row_count: u32,
    unbroken_ranges: &[Range<u32>],
) -> Result<(), XlsxError> {
    let total_height = |rows: Range<u32>| rows.map(|row| row_heights[row as usize]).sum::<u32>();
    let height_in_points =
        f64::from(paper.size_points()[1]) - 72.0 * (MARGIN_INCHES + BOTTOM_MARGIN_INCHES);
    let available_height =
        (height_in_points * USABLE_PAGE_FRACTION * f64::from(PIXELS_PER_POINT)) as u32;
    let available_height = available_height.saturating_sub(total_height(0..repeated_row_count));
    let mut breaks = Vec::new();
    let mut used_height = 0;
    for row in repeated_row_count..row_heights.len() as u32 {
        let group_height = unbroken_ranges
            .iter()
            .find(|group| group.start == row)
            .map(|group| total_height(group.clone()));
        let row_height = row_heights[row as usize];
        let needed_height =
            group_height.filter(|&height| height <= available_height).unwrap_or(row_height);
        if used_height > 0 && used_height + needed_height > available_height {
            breaks.push(row);
            used_height = 0;
        }
        used_height += row_height;
    }
    breaks.truncate(MAX_PAGE_BREAKS);
    sheet
        .set_landscape()
        .set_paper_size(if paper == Paper::A4 { A4_PAPER_CODE } else { LETTER_PAPER_CODE })
        .set_margins(MARGIN_INCHES, MARGIN_INCHES, MARGIN_INCHES, BOTTOM_MARGIN_INCHES, 0.2, 0.3)
        .set_footer("&L&8&A&R&8Sheet &P of &N")
        .set_print_fit_to_pages(1, 0)
        .set_repeat_rows(0, repeated_row_count - 1)?
        .set_page_breaks(&breaks)
        .map(drop)
}
