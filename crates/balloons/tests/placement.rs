//! Balloons on sheets that are built in code.

use hextag_balloons::{Balloon, BalloonRequest, BalloonShape, place_balloons};
use hextag_sheet::{DrawnPath, Glyph, GlyphSource, PathPaint, Sheet};
use kurbo::{Line, Point, Rect, Shape, Vec2};

struct Drawing {
    sheet: Sheet,
    requests: Vec<BalloonRequest>,
    text_height: f64,
}

impl Drawing {
    /// The sheet is 120 letters wide and 80 high.
    fn new(text_height: f64) -> Self {
        let size = (120.0 * text_height, 80.0 * text_height).into();
        Self {
            sheet: Sheet { number: 1, size, ..Sheet::default() },
            requests: Vec::new(),
            text_height,
        }
    }

    fn add_text(&mut self, origin: Point, length: u32, direction: Vec2) -> Rect {
        let advance = 0.8 * self.text_height;
        let upward = Vec2::new(direction.y, -direction.x) * self.text_height;
        let mut text_bounds = Rect::from_points(origin, origin);
        for index in 0..length {
            let origin = origin + direction * advance * f64::from(index);
            let end = origin + direction * advance;
            let bounds = Rect::from_points(origin, end + upward)
                .union(Rect::from_points(origin + upward, end));
            text_bounds = text_bounds.union(bounds);
            self.sheet.glyphs.push(Glyph {
                character: Some('8'),
                origin,
                direction,
                cap_height: self.text_height,
                advance,
                bounds,
                source: GlyphSource::Paths,
                is_uncertain: false,
                shape_id: None,
                layer_name: None,
            });
        }
        text_bounds
    }

    fn add_callout(&mut self, x: f64, y: f64, length: u32, degrees: f64) -> Rect {
        let callout_bounds =
            self.add_text(Point::new(x, y), length, Vec2::from_angle(degrees.to_radians()));
        let label = format!("PC{:03}", self.requests.len() + 1);
        self.requests.push(BalloonRequest { callout_bounds, label, ..BalloonRequest::default() });
        callout_bounds
    }

    fn add_line(&mut self, start: (f64, f64), end: (f64, f64)) {
        let line = Line::new(start, end);
        self.sheet.paths.push(DrawnPath {
            path: line.to_path(0.1),
            bounds: line.bounding_box(),
            paint: PathPaint::Stroke { width: 0.5, is_dashed: false },
            color: [0; 3],
            layer_name: None,
            is_part_of_glyph: false,
        });
    }

    fn place(&self) -> Vec<Balloon> {
        place_balloons(&self.sheet, &self.requests, BalloonShape::Hexagon)
    }
}

fn gap(first: Rect, second: Rect) -> f64 {
    let across = (first.x0 - second.x1).max(second.x0 - first.x1).max(0.0);
    across.hypot((first.y0 - second.y1).max(second.y0 - first.y1).max(0.0))
}

#[test]
fn on_crowded_sheets_balloons_cover_nothing_and_leave_no_doubt() {
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut drawing = Drawing::new(10.0);
        for index in 0..110 {
            let degrees = if random.bool() { 0.0 } else { -90.0 };
            drawing.add_callout(
                random.f64() * 1100.0 + 15.0,
                random.f64() * 700.0 + 90.0,
                random.u32(1..10),
                degrees,
            );
            drawing.requests[index].criticality = (index % 5 == 0).then(|| "CR".into());
        }
        let balloons = drawing.place();
        for (index, balloon) in balloons.iter().enumerate() {
            let (bounds, callout) = (balloon.bounds(), drawing.requests[index].callout_bounds);
            assert!(drawing.sheet.size.to_rect().contains_rect(bounds));
            assert!(
                drawing.sheet.glyphs.iter().all(|glyph| !glyph.bounds.overlaps(bounds)),
                "seed {seed}"
            );
            assert!(
                balloons[..index].iter().all(|other| !other.bounds().overlaps(bounds)),
                "seed {seed}"
            );
            if let Some(leader) = balloon.leader {
                assert!(callout.inflate(0.01, 0.01).contains(leader.p1), "seed {seed}");
                assert!(bounds.inflate(0.01, 0.01).contains(leader.p0), "seed {seed}");
                continue;
            }
            assert!(gap(bounds, callout) < 10.0, "seed {seed}");
            let center_line = bounds.inflate(0.0, -bounds.height() / 2.0);
            for request in &drawing.requests {
                assert!(
                    gap(center_line, request.callout_bounds) >= gap(center_line, callout),
                    "seed {seed}"
                );
            }
        }

        for (request, balloon) in drawing.requests.iter_mut().zip(&balloons) {
            request.fixed_center = Some(balloon.center);
        }
        assert_eq!(drawing.place(), balloons, "seed {seed}");
    }
}

#[test]
fn balloons_of_a_list_of_notes_line_up_beside_them_without_leaders() {
    let mut drawing = Drawing::new(10.0);
    let notes: Vec<Rect> = (0..5)
        .map(|line| drawing.add_callout(200.0, 200.0 + 17.0 * f64::from(line), 30, 0.0))
        .collect();
    for (balloon, note) in drawing.place().iter().zip(notes) {
        assert_eq!((balloon.center.y, balloon.leader), (note.center().y, None));
        assert!(balloon.bounds().x1 < note.x0);
    }
}

#[test]
fn a_balloon_keeps_off_lines_where_it_can() {
    let mut drawing = Drawing::new(10.0);
    drawing.add_callout(300.0, 300.0, 3, 0.0);
    // A dimension between its extension lines, and above its dimension line.
    for x in [285.0, 340.0] {
        drawing.add_line((x, 285.0), (x, 400.0));
    }
    drawing.add_line((285.0, 303.0), (340.0, 303.0));
    let balloon = drawing.place().remove(0);
    assert!(drawing.sheet.paths.iter().all(|line| !line.bounds.overlaps(balloon.bounds())));
    assert_eq!(balloon.leader, None);
}

#[test]
fn a_balloon_sits_by_slanted_text_and_not_by_the_corner_of_its_bounds() {
    let mut drawing = Drawing::new(10.0);
    drawing.add_callout(300.0, 500.0, 25, -45.0);
    let bounds = drawing.place()[0].bounds();
    assert!(drawing.sheet.glyphs.iter().any(|glyph| gap(glyph.bounds, bounds) < 10.0));
}

#[test]
fn a_fixed_balloon_stays_and_a_preferred_one_gives_way_to_text() {
    let mut drawing = Drawing::new(10.0);
    let on_text = drawing.add_text(Point::new(600.0, 600.0), 5, Vec2::new(1.0, 0.0)).center();
    for y in [100.0, 200.0, 300.0] {
        drawing.add_callout(300.0, y, 4, 0.0);
    }
    drawing.requests[0].preferred_center = Some(on_text);
    drawing.requests[1].preferred_center = Some(Point::new(500.0, 200.0));
    drawing.requests[2].fixed_center = Some(on_text);
    let balloons = drawing.place();
    assert!(gap(balloons[0].bounds(), drawing.requests[0].callout_bounds) < 10.0);
    assert_eq!((balloons[1].center, balloons[2].center), (Point::new(500.0, 200.0), on_text));
    assert!(balloons[1].leader.is_some() && balloons[2].leader.is_some());
}

#[test]
fn balloons_scale_with_the_text() {
    let bounds_with = |text_height: f64| {
        let mut drawing = Drawing::new(text_height);
        drawing.add_callout(30.0 * text_height, 30.0 * text_height, 4, 0.0);
        drawing.place()[0].bounds()
    };
    assert!((bounds_with(28.0).area() / bounds_with(7.0).area() - 16.0).abs() < 0.01);
}

#[test]
fn a_circle_fits_where_the_hexagon_was_and_a_chevron_follows_either() {
    for number in ["7", "42", "365", "5001"] {
        let hexagon = Balloon {
            text_height: 8.0,
            label: number.into(),
            criticality: Some("CR".into()),
            ..Balloon::default()
        };
        let circle = Balloon { shape: BalloonShape::Circle, ..hexagon.clone() };
        assert!(hexagon.bounds().contains_rect(circle.bounds()), "{number}");
        for balloon in [hexagon, circle] {
            let parts = balloon.parts();
            let outlines = parts[0].outline.bounding_box().union(parts[1].outline.bounding_box());
            assert!((outlines.area() - balloon.bounds().area()).abs() < 0.1, "{number}");
            assert!(parts.iter().all(|part| part.outline.contains(part.text_origin)), "{number}");
        }
    }
}
