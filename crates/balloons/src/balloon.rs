//! One balloon and its outline. Proportions are multiples of the letter height (MBC Annex A).

use kurbo::{BezPath, Line, Point, Rect, RoundedRect, Shape};

use crate::label_width::label_width;

const HALF_HEIGHT: f64 = 0.95;
/// How far the point of a hexagon or a chevron reaches beyond its top edge.
const POINT_LENGTH: f64 = 0.55;
/// The space between a balloon and its chevron (MBC §10.1.2).
const CHEVRON_GAP: f64 = 0.25;
/// The widest text that fits in a circle, and the smallest scale at which text is fitted.
const CIRCLE_TEXT_WIDTH: f64 = 1.5;
const MIN_TEXT_SCALE: f64 = 0.64;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Balloon {
    /// Sheets count from 1.
    pub sheet_number: u32,
    /// The center of the hexagon or the circle. A criticality mark is to the right of that.
    pub center: Point,
    /// The height of a capital letter, which gives the balloon its size.
    pub text_height: f64,
    pub shape: BalloonShape,
    pub label: String,
    /// The criticality's designator, such as `CR`.
    pub criticality: Option<String>,
    /// From the balloon to its callout, where its place alone would leave a doubt.
    pub leader: Option<Line>,
    pub verdict: Option<BalloonVerdict>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum BalloonShape {
    /// The elongated hexagon of MBC §5.4.3.
    #[default]
    Hexagon,
    /// It fits within the bounds of the hexagon for the same label.
    Circle,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BalloonVerdict {
    Pass,
    Fail,
    /// There is a measurement, and it has no verdict.
    Undecided,
    NotMeasured,
}

/// An outline and the text in it.
#[derive(Debug, Clone)]
pub struct BalloonPart<'a> {
    pub outline: BezPath,
    pub text: &'a str,
    /// The start of the text's baseline.
    pub text_origin: Point,
    pub text_height: f64,
}

impl Balloon {
    /// The rectangle around the balloon and its criticality mark, without the leader.
    pub fn bounds(&self) -> Rect {
        let mut right = self.half_width();
        if let Some(criticality) = &self.criticality {
            right += CHEVRON_GAP + chevron_length(criticality);
        }
        Rect::from_points(self.at(-self.half_width(), -HALF_HEIGHT), self.at(right, HALF_HEIGHT))
    }

    /// The hexagon or the circle, and then the chevron if there is a criticality.
    pub fn parts(&self) -> Vec<BalloonPart<'_>> {
        let half_width = self.half_width();
        let shoulder = half_width - POINT_LENGTH;
        let outline = match self.shape {
            BalloonShape::Hexagon => self.polygon(-half_width, -shoulder, shoulder),
            BalloonShape::Circle => RoundedRect::from_points(
                self.at(-half_width, -HALF_HEIGHT),
                self.at(half_width, HALF_HEIGHT),
                HALF_HEIGHT * self.text_height,
            )
            .to_path(0.01),
        };
        let mut parts = vec![self.part(outline, &self.label, 0.0, self.text_scale())];
        if let Some(criticality) = &self.criticality {
            // A forward chevron follows the balloon, in line with it (MBC §6.4.3).
            let notch = half_width + CHEVRON_GAP;
            let length = chevron_length(criticality);
            let outline = self.polygon(notch, notch - POINT_LENGTH, notch + length - POINT_LENGTH);
            parts.push(self.part(outline, criticality, notch + length / 2.0 - 0.1, 1.0));
        }
        parts
    }

    fn text_scale(&self) -> f64 {
        match self.shape {
            BalloonShape::Hexagon => 1.0,
            BalloonShape::Circle => {
                (CIRCLE_TEXT_WIDTH / label_width(&self.label)).clamp(MIN_TEXT_SCALE, 1.0)
            }
        }
    }

    fn half_width(&self) -> f64 {
        let margin = match self.shape {
            BalloonShape::Hexagon => POINT_LENGTH,
            BalloonShape::Circle => HALF_HEIGHT - CIRCLE_TEXT_WIDTH / 2.0,
        };
        (label_width(&self.label) * self.text_scale() / 2.0 + margin).max(HALF_HEIGHT)
    }

    fn at(&self, x: f64, y: f64) -> Point {
        self.center + (x * self.text_height, y * self.text_height)
    }

    /// Six corners, with a point on the right.
    fn polygon(&self, middle_left: f64, top_left: f64, top_right: f64) -> BezPath {
        let mut outline = BezPath::new();
        outline.move_to(self.at(middle_left, 0.0));
        outline.line_to(self.at(top_left, -HALF_HEIGHT));
        outline.line_to(self.at(top_right, -HALF_HEIGHT));
        outline.line_to(self.at(top_right + POINT_LENGTH, 0.0));
        outline.line_to(self.at(top_right, HALF_HEIGHT));
        outline.line_to(self.at(top_left, HALF_HEIGHT));
        outline.close_path();
        outline
    }

    fn part<'a>(&self, outline: BezPath, text: &'a str, x: f64, scale: f64) -> BalloonPart<'a> {
        let text_origin = self.at(x - label_width(text) * scale / 2.0, scale / 2.0);
        BalloonPart { outline, text, text_origin, text_height: self.text_height * scale }
    }
}

/// From the notch to the point.
fn chevron_length(text: &str) -> f64 {
    label_width(text) + POINT_LENGTH + 0.25
}
