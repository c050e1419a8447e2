//! Where and how a drawing prints a requirement.
//!
//! Coordinates are in points (1/72 inch) from the top left of the page as it is displayed.

/// One dimension, frame or note on a sheet of a drawing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SheetCallout {
    /// Sheets count from 1.
    pub sheet_number: u32,
    /// The border's zone, such as `B3`.
    pub zone: Option<String>,
    pub bounds: SheetRect,
    /// The callout as it was read, on one line.
    pub text: String,
    /// `None` for a note that belongs to no view.
    pub view: Option<SheetView>,
    /// The points of the part that its extension lines or leaders end at.
    pub anchors: Vec<SheetPoint>,
    /// Why a person should check the reading.
    pub review: Option<ReviewReason>,
    /// The center of its balloon, once that is placed.
    pub balloon: Option<SheetPoint>,
}

/// One view of the part on a sheet.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SheetView {
    /// The view's label, such as `SECTION A-A`.
    pub name: Option<String>,
    /// The rectangle around the part's outline, without the dimensions.
    pub bounds: SheetRect,
}

/// Why the reading of a callout is not sure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ReviewReason {
    /// A character was recognized by a shape that fits it poorly, or fits another too.
    UncertainCharacter,
    /// Text or a symbol beside the callout may be a part of it.
    UnexplainedTextNearby,
    /// No dimension line or leader shows that the number is a dimension.
    NoDimensionLine,
    /// The text can be grouped into callouts in more than one way.
    AmbiguousGrouping,
    /// The drawing does not state its unit.
    AssumedUnit,
    /// The text was read from a picture.
    ReadFromPicture,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SheetPoint {
    pub x: f64,
    pub y: f64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SheetRect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl SheetRect {
    pub fn center(self) -> SheetPoint {
        SheetPoint { x: self.left.midpoint(self.right), y: self.top.midpoint(self.bottom) }
    }
}
