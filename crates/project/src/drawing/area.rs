//! Places on a drawing.

use hextag_model::{SheetCallout, SheetRect};
use serde::Serialize;

/// A rectangle on one sheet of a drawing.
///
/// Coordinates are in points (1/72 inch) from the top left of the page as it is displayed.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SheetArea {
    /// Sheets count from 1.
    #[serde(rename = "sheet")]
    pub sheet_number: u32,
    /// The distance of its left edge from that of the page.
    pub left: f64,
    /// The distance of its top edge from that of the page.
    pub top: f64,
    /// The distance of its right edge from the left edge of the page.
    pub right: f64,
    /// The distance of its bottom edge from the top edge of the page.
    pub bottom: f64,
}

impl SheetArea {
    /// The rectangle between two opposite corners, given as left, top, right and bottom.
    pub fn new(sheet_number: u32, [x, y, other_x, other_y]: [f64; 4]) -> Self {
        let (left, right) = if other_x < x { (other_x, x) } else { (x, other_x) };
        let (top, bottom) = if other_y < y { (other_y, y) } else { (y, other_y) };
        Self { sheet_number, left, top, right, bottom }
    }

    pub(crate) fn of_callout(callout: &SheetCallout) -> Self {
        Self::new(callout.sheet_number, callout.bounds.into())
    }

    pub(crate) fn rect(self) -> SheetRect {
        [self.left, self.top, self.right, self.bottom].into()
    }
}

pub(super) fn to_kurbo_rect(rect: SheetRect) -> kurbo::Rect {
    kurbo::Rect::new(rect.left, rect.top, rect.right, rect.bottom)
}

/// Whether unread content with these bounds is no single callout, but a whole view or scan.
pub(super) fn is_much_of_sheet(bounds: SheetRect, sheet: &hextag_sheet::Sheet) -> bool {
    to_kurbo_rect(bounds).area() > 0.1 * sheet.size.area()
}
