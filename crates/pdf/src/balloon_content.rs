//! The drawing operations for the balloons of one sheet.

use hextag_balloons::{Balloon, BalloonVerdict, CAP_HEIGHT_IN_EMS};
use kurbo::{BezPath, PathEl};
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Name, Str};

pub(crate) const FONT_NAME: &str = "Label";
pub(crate) const LAYER_NAME: &str = "Balloons";

const WHITE: [f32; 3] = [1.0; 3];

/// Verdicts differ in their outlines too, for a gray print and for color-blind readers.
/// Lengths are multiples of the letter height.
struct Style {
    color: [f32; 3],
    line_width: f32,
    dashes: &'static [f32],
    is_solid: bool,
}

fn style(verdict: Option<BalloonVerdict>) -> Style {
    let plain = Style { color: [0.0, 0.25, 0.75], line_width: 0.09, dashes: &[], is_solid: false };
    match verdict {
        None => plain,
        Some(BalloonVerdict::Pass) => Style { color: [0.0, 0.45, 0.15], line_width: 0.16, ..plain },
        Some(BalloonVerdict::Fail) => Style { color: [0.78, 0.0, 0.0], is_solid: true, ..plain },
        Some(BalloonVerdict::Undecided) => {
            Style { color: [0.72, 0.38, 0.0], line_width: 0.16, dashes: &[0.5, 0.3], ..plain }
        }
        Some(BalloonVerdict::NotMeasured) => {
            Style { color: [0.38; 3], dashes: &[0.09, 0.2], ..plain }
        }
    }
}

/// In the sheet's coordinates. Balloons on a scan are left open, since nobody knows what is under
/// them.
pub(crate) fn balloon_content(balloons: &[&Balloon], is_scan: bool) -> Vec<u8> {
    let mut content = Content::new();
    content
        .begin_marked_content_with_properties(Name(b"OC"))
        .properties_named(Name(LAYER_NAME.as_bytes()));
    content.set_line_join(LineJoinStyle::RoundJoin);
    // Leaders come first, so that none runs over a balloon.
    for balloon in balloons {
        let Some(leader) = balloon.leader else { continue };
        let [red, green, blue] = style(balloon.verdict).color;
        content.set_stroke_rgb(red, green, blue).set_line_width(0.06 * balloon.text_height as f32);
        content.move_to(leader.p0.x as f32, leader.p0.y as f32);
        content.line_to(leader.p1.x as f32, leader.p1.y as f32).stroke();
    }
    for balloon in balloons {
        draw_balloon(&mut content, balloon, is_scan);
    }
    content.end_marked_content();
    content.finish().to_vec()
}

fn draw_balloon(content: &mut Content, balloon: &Balloon, is_scan: bool) {
    let style = style(balloon.verdict);
    let unit = balloon.text_height as f32;
    let (fill_color, text_color) =
        if style.is_solid { (style.color, WHITE) } else { (WHITE, style.color) };
    content.set_stroke_rgb(style.color[0], style.color[1], style.color[2]);
    content.set_line_width(style.line_width * unit);
    content.set_dash_pattern(style.dashes.iter().map(|length| length * unit), 0.0);
    for part in balloon.parts() {
        content.set_fill_rgb(fill_color[0], fill_color[1], fill_color[2]);
        add_outline(content, &part.outline);
        if is_scan && !style.is_solid {
            content.stroke();
        } else {
            content.fill_nonzero_and_stroke();
        }
        let origin = part.text_origin;
        content.set_fill_rgb(text_color[0], text_color[1], text_color[2]).begin_text();
        content.set_font(Name(FONT_NAME.as_bytes()), (part.text_height / CAP_HEIGHT_IN_EMS) as f32);
        content.set_text_matrix([1.0, 0.0, 0.0, -1.0, origin.x as f32, origin.y as f32]);
        content.show(Str(&latin_1(part.text))).end_text();
    }
}

fn add_outline(content: &mut Content, outline: &BezPath) {
    for element in outline.elements() {
        match *element {
            PathEl::MoveTo(end) => content.move_to(end.x as f32, end.y as f32),
            PathEl::LineTo(end) | PathEl::QuadTo(_, end) => {
                content.line_to(end.x as f32, end.y as f32)
            }
            PathEl::CurveTo(first, second, end) => content.cubic_to(
                first.x as f32,
                first.y as f32,
                second.x as f32,
                second.y as f32,
                end.x as f32,
                end.y as f32,
            ),
            PathEl::ClosePath => content.close_path(),
        };
    }
}

/// The font's encoding has the printable characters of Latin-1.
fn latin_1(text: &str) -> Vec<u8> {
    let encode = |character: char| u8::try_from(character).ok().filter(|_| !character.is_control());
    text.chars().map(|character| encode(character).unwrap_or(b'?')).collect()
}
