//! Small PDF drawings for tests. Coordinates are in points from the top left of an A4 sheet.

use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};

const SHEET_WIDTH: f32 = 842.0;
const SHEET_HEIGHT: f32 = 595.0;
const FONT_SIZE: f32 = 12.0;
/// Courier has one width for every character, and its capitals are 0.56 of its size.
const CHARACTER_WIDTH: f32 = 0.6 * FONT_SIZE;
const CAP_HEIGHT: f32 = 0.57 * FONT_SIZE;
const FONT_NAME: Name = Name(b"F1");

/// The left, top, right and bottom of a box around the plate's `80 ±0.1`.
pub const PLATE_WIDTH_BOX: [f64; 4] = [280.0, 134.0, 346.0, 149.0];
/// The same for its `2X ⌀8 ±0.05`, whose diameter sign is drawn as paths.
pub const PLATE_HOLE_BOX: [f64; 4] = [476.0, 348.0, 570.0, 364.0];

/// A drawing that is built up callout by callout.
pub struct DrawingSketch {
    earlier_sheets: Vec<Content>,
    content: Content,
}

impl DrawingSketch {
    /// One sheet with a border, whose zones are 1 to 4 from the left and A to C from the top.
    /// Its title block has these lines beside the part's number, name and revision.
    pub fn new(revision: &str, title_block_lines: &[&str]) -> Self {
        let mut sketch = Self { earlier_sheets: Vec::new(), content: Content::new() };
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
        self.content.set_line_width(1.0);
        self.rectangle([200.0, 190.0, 426.0, 303.0]);
        self.circle([250.0, 246.0], 11.3);
        self.circle([376.0, 246.0], 11.3);
        self.content.set_line_width(0.4);

        self.line([200.0, 187.0], [200.0, 146.0]);
        self.line([426.0, 187.0], [426.0, 146.0]);
        self.dimension_line([200.0, 150.0], [426.0, 150.0]);
        self.text([313.0 - text_width(width_callout) / 2.0, 146.0], width_callout);

        self.line([197.0, 190.0], [146.0, 190.0]);
        self.line([197.0, 303.0], [146.0, 303.0]);
        self.dimension_line([150.0, 190.0], [150.0, 303.0]);
        self.rotated_text([146.0, 254.0], [0.0, 1.0], "40");

        self.with_leader([384.0, 254.0], [480.0, 360.0], "2X ⌀8 ±0.05")
    }

    /// Adds a callout whose baseline starts at `start`, with an arrow that points at `tip`.
    #[must_use]
    pub fn with_leader(mut self, tip: [f32; 2], start: [f32; 2], text: &str) -> Self {
        let knee = [start[0] - 14.0, start[1] - CAP_HEIGHT / 2.0];
        self.line([start[0] - 3.0, knee[1]], knee);
        self.line(knee, tip);
        self.arrowhead(tip, knee);
        self.with_text(start, text)
    }

    /// Adds text that no line leads to.
    #[must_use]
    pub fn with_text(mut self, start: [f32; 2], text: &str) -> Self {
        self.text(start, text);
        self
    }

    /// Starts another sheet, which has only a border.
    #[must_use]
    pub fn with_next_sheet(mut self) -> Self {
        self.earlier_sheets.push(std::mem::replace(&mut self.content, Content::new()));
        self.draw_border();
        self
    }

    pub fn into_pdf(mut self) -> Vec<u8> {
        self.earlier_sheets.push(self.content);
        write_pdf(self.earlier_sheets)
    }

    fn draw_border(&mut self) {
        self.content.set_line_width(1.0);
        self.rectangle([10.0, 10.0, 832.0, 585.0]);
        self.rectangle([28.0, 28.0, 814.0, 567.0]);
        for (index, label) in (0u8..).zip(["1", "2", "3", "4"]) {
            let left = 28.0 + 196.5 * f32::from(index);
            for top in [10.0, 567.0] {
                self.text([left + 94.0, top + 12.5], label);
                if index > 0 {
                    self.line([left, top], [left, top + 18.0]);
                }
            }
        }
        for (index, label) in (0u8..).zip(["A", "B", "C"]) {
            let top = 28.0 + 179.7 * f32::from(index);
            for left in [10.0, 814.0] {
                self.text([left + 5.4, top + 93.0], label);
                if index > 0 {
                    self.line([left, top], [left + 18.0, top]);
                }
            }
        }
        self.content.set_line_width(0.4);
    }

    fn draw_title_block(&mut self, revision: &str, lines: &[&str]) {
        self.content.set_line_width(1.0);
        self.rectangle([374.0, 487.0, 814.0, 567.0]);
        self.line([614.0, 487.0], [614.0, 567.0]);
        self.line([614.0, 527.0], [814.0, 527.0]);
        self.line([764.0, 527.0], [764.0, 567.0]);
        self.content.set_line_width(0.4);
        let lines = ["UNLESS OTHERWISE SPECIFIED"].iter().chain(lines);
        for (index, line) in (0u8..).zip(lines) {
            self.text([380.0, 502.0 + 16.0 * f32::from(index)], line);
        }
        for (left, top, label, value) in [
            (619.0, 487.0, "TITLE", "PLATE"),
            (619.0, 527.0, "DWG NO", "2B7001"),
            (769.0, 527.0, "REV", revision),
        ] {
            self.text([left, top + 13.0], label);
            self.text([left, top + 32.0], value);
        }
    }

    fn line(&mut self, [x, y]: [f32; 2], [end_x, end_y]: [f32; 2]) {
        self.content.move_to(x, SHEET_HEIGHT - y).line_to(end_x, SHEET_HEIGHT - end_y).stroke();
    }

    fn rectangle(&mut self, [left, top, right, bottom]: [f32; 4]) {
        self.content.rect(left, SHEET_HEIGHT - bottom, right - left, bottom - top).stroke();
    }

    fn circle(&mut self, [x, y]: [f32; 2], radius: f32) {
        let y = SHEET_HEIGHT - y;
        let handle = 0.5523 * radius;
        self.content
            .move_to(x + radius, y)
            .cubic_to(x + radius, y + handle, x + handle, y + radius, x, y + radius)
            .cubic_to(x - handle, y + radius, x - radius, y + handle, x - radius, y)
            .cubic_to(x - radius, y - handle, x - handle, y - radius, x, y - radius)
            .cubic_to(x + handle, y - radius, x + radius, y - handle, x + radius, y)
            .close_path()
            .stroke();
    }

    fn dimension_line(&mut self, start: [f32; 2], end: [f32; 2]) {
        self.line(start, end);
        self.arrowhead(start, end);
        self.arrowhead(end, start);
    }

    fn arrowhead(&mut self, tip: [f32; 2], toward: [f32; 2]) {
        let (dx, dy) = (toward[0] - tip[0], tip[1] - toward[1]);
        let length = dx.hypot(dy);
        let (dx, dy) = (dx / length, dy / length);
        let (x, y) = (tip[0], SHEET_HEIGHT - tip[1]);
        self.content
            .move_to(x, y)
            .line_to(x + 8.0 * dx - 1.4 * dy, y + 8.0 * dy + 1.4 * dx)
            .line_to(x + 8.0 * dx + 1.4 * dy, y + 8.0 * dy - 1.4 * dx)
            .close_path()
            .fill_nonzero();
    }

    /// A `⌀` is drawn as paths, as several CAD systems do.
    fn text(&mut self, [mut x, y]: [f32; 2], text: &str) {
        for (index, piece) in text.split('⌀').enumerate() {
            if index > 0 {
                let center = [x + CHARACTER_WIDTH / 2.0, y - CAP_HEIGHT / 2.0];
                self.circle(center, 0.42 * CAP_HEIGHT);
                self.line([center[0] - 2.3, center[1] + 4.0], [center[0] + 2.3, center[1] - 4.0]);
                x += CHARACTER_WIDTH;
            }
            self.rotated_text([x, y], [1.0, 0.0], piece);
            x += text_width(piece);
        }
    }

    /// The font's encoding agrees with Latin-1, which has `±`, `°` and `Ø`.
    fn rotated_text(&mut self, [x, y]: [f32; 2], [cos, sin]: [f32; 2], text: &str) {
        let bytes: Vec<u8> = text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect();
        self.content
            .begin_text()
            .set_font(FONT_NAME, FONT_SIZE)
            .set_text_matrix([cos, sin, -sin, cos, x, SHEET_HEIGHT - y])
            .show(Str(&bytes))
            .end_text();
    }
}

/// A sheet that is one gray picture, as a scanner writes it.
pub fn scanned_drawing() -> Vec<u8> {
    let mut content = Content::new();
    content.transform([SHEET_WIDTH, 0.0, 0.0, SHEET_HEIGHT, 0.0, 0.0]).x_object(Name(b"Scan"));
    write_pdf(vec![content])
}

fn text_width(text: &str) -> f32 {
    text.chars().map(|_| CHARACTER_WIDTH).sum()
}

fn write_pdf(sheets: Vec<Content>) -> Vec<u8> {
    let [catalog_id, tree_id, font_id, image_id] = [1, 2, 3, 4].map(Ref::new);
    let mut pdf = Pdf::new();
    pdf.catalog(catalog_id).pages(tree_id);
    pdf.type1_font(font_id)
        .base_font(Name(b"Courier"))
        .first_char(32)
        .last_char(255)
        .widths([600.0; 224])
        .encoding_predefined(Name(b"WinAnsiEncoding"));
    let mut image = pdf.image_xobject(image_id, &[240; 84 * 60]);
    image.width(84).height(60).bits_per_component(8).color_space().device_gray();
    image.finish();
    let mut page_ids = Vec::new();
    for (id, content) in (5..).step_by(2).zip(sheets) {
        let (page_id, content_id) = (Ref::new(id), Ref::new(id + 1));
        let mut page = pdf.page(page_id);
        page.parent(tree_id).media_box(Rect::new(0.0, 0.0, SHEET_WIDTH, SHEET_HEIGHT));
        page.contents(content_id);
        let mut resources = page.resources();
        resources.fonts().pair(FONT_NAME, font_id);
        resources.x_objects().pair(Name(b"Scan"), image_id);
        resources.finish();
        page.finish();
        pdf.stream(content_id, &content.finish());
        page_ids.push(page_id);
    }
    pdf.pages(tree_id).count(page_ids.len() as i32).kids(page_ids);
    pdf.finish()
}
