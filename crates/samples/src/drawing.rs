//! Small PDF drawings for tests. Coordinates are in points from the top left of an A4 sheet.

use pdf_writer::{Content, Name};

use crate::pen::{Font, Pen, SHEET_HEIGHT, SHEET_WIDTH, write_pdf};

/// The left, top, right and bottom of a box around the plate's `80 ±0.1`.
pub const PLATE_WIDTH_BOX: [f64; 4] = [280.0, 134.0, 346.0, 149.0];
/// The same for its `2X ⌀8 ±0.05`, whose diameter sign is drawn as paths.
pub const PLATE_HOLE_BOX: [f64; 4] = [476.0, 348.0, 570.0, 364.0];

/// A drawing that is built up callout by callout.
pub struct DrawingSketch {
    earlier_sheets: Vec<Content>,
    pen: Pen,
}

impl DrawingSketch {
    /// One sheet with a border, whose zones are 1 to 4 from the left and A to C from the top.
    /// Its title block has these lines beside the part's number, name and revision.
    pub fn new(revision: &str, title_block_lines: &[&str]) -> Self {
        let mut sketch = Self { earlier_sheets: Vec::new(), pen: Pen::new(Font::Courier) };
        sketch.draw_border();
        sketch.draw_title_block(revision, title_block_lines);
        sketch
    }

    /// Revision A of a plate in millimeters, with a general tolerance of ±0.2. Its callouts are
    /// `80 ±0.1`, `40` and `2X ⌀8 ±0.05`.
    pub fn plate() -> Self {
        Self::new("A", &["DIMENSIONS ARE IN MILLIMETERS", "TOLERANCES: X ±0.2"])
            .with_plate_view("80 ±0.1")
    }

    /// Adds the plate's view and its three callouts, of which the first has this text.
    #[must_use]
    pub fn with_plate_view(mut self, width_callout: &str) -> Self {
        self.pen.content.set_line_width(1.0);
        self.pen.rectangle([200.0, 190.0, 426.0, 303.0]);
        self.pen.circle([250.0, 246.0], 11.3);
        self.pen.circle([376.0, 246.0], 11.3);
        self.pen.content.set_line_width(0.4);

        self.pen.line([200.0, 187.0], [200.0, 146.0]);
        self.pen.line([426.0, 187.0], [426.0, 146.0]);
        self.pen.dimension_line([200.0, 150.0], [426.0, 150.0]);
        self.pen
            .text([313.0 - Font::Courier.text_width(width_callout) / 2.0, 146.0], width_callout);

        self.pen.line([197.0, 190.0], [146.0, 190.0]);
        self.pen.line([197.0, 303.0], [146.0, 303.0]);
        self.pen.dimension_line([150.0, 190.0], [150.0, 303.0]);
        self.pen.rotated_text([146.0, 254.0], [0.0, 1.0], "40");

        self.with_leader([384.0, 254.0], [480.0, 360.0], "2X ⌀8 ±0.05")
    }

    /// Adds a callout whose baseline starts at `start`, with an arrow that points at `tip`.
    #[must_use]
    pub fn with_leader(mut self, tip: [f32; 2], start: [f32; 2], text: &str) -> Self {
        let knee = [start[0] - 14.0, start[1] - Font::Courier.cap_height() / 2.0];
        self.pen.line([start[0] - 3.0, knee[1]], knee);
        self.pen.line(knee, tip);
        self.pen.arrowhead(tip, knee);
        self.with_text(start, text)
    }

    /// Adds text that no line leads to.
    #[must_use]
    pub fn with_text(mut self, start: [f32; 2], text: &str) -> Self {
        self.pen.text(start, text);
        self
    }

    /// Starts another sheet, which has only a border.
    #[must_use]
    pub fn with_next_sheet(mut self) -> Self {
        self.earlier_sheets.push(std::mem::replace(&mut self.pen.content, Content::new()));
        self.draw_border();
        self
    }

    pub fn into_pdf(mut self) -> Vec<u8> {
        self.earlier_sheets.push(self.pen.content);
        write_pdf(self.earlier_sheets, Font::Courier)
    }

    fn draw_border(&mut self) {
        self.pen.content.set_line_width(1.0);
        self.pen.rectangle([10.0, 10.0, 832.0, 585.0]);
        self.pen.rectangle([28.0, 28.0, 814.0, 567.0]);
        for (index, label) in (0u8..).zip(["1", "2", "3", "4"]) {
            let left = 28.0 + 196.5 * f32::from(index);
            for top in [10.0, 567.0] {
                self.pen.text([left + 94.0, top + 12.5], label);
                if index > 0 {
                    self.pen.line([left, top], [left, top + 18.0]);
                }
            }
        }
        for (index, label) in (0u8..).zip(["A", "B", "C"]) {
            let top = 28.0 + 179.7 * f32::from(index);
            for left in [10.0, 814.0] {
                self.pen.text([left + 5.4, top + 93.0], label);
                if index > 0 {
                    self.pen.line([left, top], [left + 18.0, top]);
                }
            }
        }
        self.pen.content.set_line_width(0.4);
    }

    fn draw_title_block(&mut self, revision: &str, lines: &[&str]) {
        self.pen.content.set_line_width(1.0);
        self.pen.rectangle([374.0, 487.0, 814.0, 567.0]);
        self.pen.line([614.0, 487.0], [614.0, 567.0]);
        self.pen.line([614.0, 527.0], [814.0, 527.0]);
        self.pen.line([764.0, 527.0], [764.0, 567.0]);
        self.pen.content.set_line_width(0.4);
        let lines = ["UNLESS OTHERWISE SPECIFIED"].iter().chain(lines);
        for (index, line) in (0u8..).zip(lines) {
            self.pen.text([380.0, 502.0 + 16.0 * f32::from(index)], line);
        }
        for (left, top, label, value) in [
            (619.0, 487.0, "TITLE", "PLATE"),
            (619.0, 527.0, "DWG NO", "2B7001"),
            (769.0, 527.0, "REV", revision),
        ] {
            self.pen.text([left, top + 13.0], label);
            self.pen.text([left, top + 32.0], value);
        }
    }
}

/// A sheet that is one gray picture, as a scanner writes it.
pub fn scanned_drawing() -> Vec<u8> {
    let mut content = Content::new();
    content.transform([SHEET_WIDTH, 0.0, 0.0, SHEET_HEIGHT, 0.0, 0.0]).x_object(Name(b"Scan"));
    write_pdf(vec![content], Font::Courier)
}
