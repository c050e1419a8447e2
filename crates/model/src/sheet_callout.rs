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
    /// Whether a person has confirmed or corrected the reading since.
    pub is_reviewed: bool,
    /// The center of its balloon, once that is placed.
    pub balloon: Option<SheetPoint>,
}

impl SheetCallout {
    pub fn pending_review(&self) -> Option<ReviewReason> {
        self.review.filter(|_| !self.is_reviewed)
    }

    /// `Sheet 2, B3`, or `Sheet 2` if the sheet has no zones.
    pub fn sheet_and_zone(&self) -> String {
        match &self.zone {
            Some(zone) => format!("Sheet {}, {zone}", self.sheet_number),
            None => format!("Sheet {}", self.sheet_number),
        }
    }

    /// Whether each of the two has its middle inside the other.
    pub fn is_at_place_of(&self, other: &Self) -> bool {
        self.sheet_number == other.sheet_number
            && self.bounds.contains(other.bounds.center())
            && other.bounds.contains(self.bounds.center())
    }

    /// Rounds every coordinate as it is stored.
    pub fn round_coordinates(&mut self) {
        self.bounds = self.bounds.rounded();
        if let Some(view) = &mut self.view {
            view.bounds = view.bounds.rounded();
        }
        for point in self.anchors.iter_mut().chain(&mut self.balloon) {
            *point = point.rounded();
        }
    }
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
    /// A person typed or corrected it, and the drawing has been revised since.
    EditedOnEarlierRevision,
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

/// A hundredth of a point cannot be seen, and such a number is the same after it has been stored.
fn round_coordinate(coordinate: f64) -> f64 {
    let rounded = (coordinate * 100.0).round() / 100.0;
    if rounded.is_finite() { rounded } else { 0.0 }
}

impl SheetPoint {
    #[must_use]
    pub fn rounded(self) -> Self {
        [self.x, self.y].map(round_coordinate).into()
    }
}

impl From<[f64; 2]> for SheetPoint {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<SheetPoint> for [f64; 2] {
    fn from(point: SheetPoint) -> Self {
        [point.x, point.y]
    }
}

impl From<[f64; 4]> for SheetRect {
    fn from([left, top, right, bottom]: [f64; 4]) -> Self {
        Self { left, top, right, bottom }
    }
}

impl From<SheetRect> for [f64; 4] {
    fn from(rect: SheetRect) -> Self {
        [rect.left, rect.top, rect.right, rect.bottom]
    }
}

impl SheetRect {
    #[must_use]
    pub fn rounded(self) -> Self {
        <[f64; 4]>::from(self).map(round_coordinate).into()
    }

    pub fn contains(self, point: SheetPoint) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.top..=self.bottom).contains(&point.y)
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    /// The fraction of this rectangle that is inside `other`. It is 0 for an empty rectangle.
    pub fn fraction_inside(self, other: Self) -> f64 {
        let width = self.right.min(other.right) - self.left.max(other.left);
        let height = self.bottom.min(other.bottom) - self.top.max(other.top);
        if width <= 0.0 || height <= 0.0 {
            return 0.0;
        }
        width * height / ((self.right - self.left) * (self.bottom - self.top))
    }

    pub fn center(self) -> SheetPoint {
        SheetPoint { x: self.left.midpoint(self.right), y: self.top.midpoint(self.bottom) }
    }
}
