//! Draws lines and text on a PDF page. Coordinates are in points from the top left of an A4 sheet.

use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};

pub const SHEET_WIDTH: f32 = 842.0;
pub const SHEET_HEIGHT: f32 = 595.0;
const FONT_NAME: Name = Name(b"F1");

/// Two of the fonts that every PDF reader has.
#[derive(Clone, Copy)]
pub enum Font {
    Courier,
    Helvetica,
}

impl Font {
    pub fn usual_size(self) -> f32 {
        match self {
            Self::Courier => 12.0,
            Self::Helvetica => 11.0,
        }
    }

    pub fn cap_height(self) -> f32 {
        self.usual_size()
            * match self {
                Self::Courier => 0.57,
                Self::Helvetica => 0.72,
            }
    }

    /// For Helvetica it is right for digits and signs, and close for capitals.
    pub fn text_width(self, text: &str) -> f32 {
        let width_in_ems = |character| match (self, character) {
            (Self::Courier, _) => 0.6,
            (_, ' ' | '.') => 0.278,
            (_, '-' | '°') => 0.37,
            (_, '⌀' | 'M') => 0.85,
            (_, 'A'..='Z') => 0.667,
            _ => 0.56,
        };
        self.usual_size() * text.chars().map(width_in_ems).sum::<f32>()
    }
}

pub struct Pen {
    pub content: Content,
    pub font: Font,
    pub font_size: f32,
}

impl Pen {
    pub fn new(font: Font) -> Self {
        Self { content: Content::new(), font, font_size: font.usual_size() }
    }

    pub fn line(&mut self, [x, y]: [f32; 2], [end_x, end_y]: [f32; 2]) {
        self.content.move_to(x, SHEET_HEIGHT - y).line_to(end_x, SHEET_HEIGHT - end_y).stroke();
    }

    pub fn rectangle(&mut self, [left, top, right, bottom]: [f32; 4]) {
        self.content.rect(left, SHEET_HEIGHT - bottom, right - left, bottom - top).stroke();
    }

    pub fn circle(&mut self, [x, y]: [f32; 2], radius: f32) {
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

    pub fn dimension_line(&mut self, start: [f32; 2], end: [f32; 2]) {
        self.line(start, end);
        self.arrowhead(start, end);
        self.arrowhead(end, start);
    }

    pub fn arrowhead(&mut self, tip: [f32; 2], toward: [f32; 2]) {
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
    pub fn text(&mut self, [mut x, y]: [f32; 2], text: &str) {
        let (height, symbol_width) = (self.font.cap_height(), self.font.text_width("⌀"));
        for (index, piece) in text.split('⌀').enumerate() {
            if index > 0 {
                let center = [x + symbol_width / 2.0, y - height / 2.0];
                let [dx, dy] = [0.336 * height, 0.585 * height];
                self.circle(center, 0.42 * height);
                self.line([center[0] - dx, center[1] + dy], [center[0] + dx, center[1] - dy]);
                x += symbol_width;
            }
            self.rotated_text([x, y], [1.0, 0.0], piece);
            x += self.font.text_width(piece);
        }
    }

    /// The font's encoding agrees with Latin-1, which has `±`, `°` and `Ø`.
    pub fn rotated_text(&mut self, [x, y]: [f32; 2], [cos, sin]: [f32; 2], text: &str) {
        let bytes: Vec<u8> = text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect();
        self.content
            .begin_text()
            .set_font(FONT_NAME, self.font_size)
            .set_text_matrix([cos, sin, -sin, cos, x, SHEET_HEIGHT - y])
            .show(Str(&bytes))
            .end_text();
    }
}

pub fn write_pdf(sheets: Vec<Content>, font: Font) -> Vec<u8> {
    let [catalog_id, tree_id, font_id, image_id] = [1, 2, 3, 4].map(Ref::new);
    let mut pdf = Pdf::new();
    pdf.catalog(catalog_id).pages(tree_id);
    let mut font_writer = pdf.type1_font(font_id);
    match font {
        Font::Courier => font_writer
            .base_font(Name(b"Courier"))
            .first_char(32)
            .last_char(255)
            .widths([600.0; 224]),
        Font::Helvetica => font_writer.base_font(Name(b"Helvetica")),
    };
    font_writer.encoding_predefined(Name(b"WinAnsiEncoding"));
    font_writer.finish();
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
