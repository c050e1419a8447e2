//! A document as a PDF with its fonts embedded and its text searchable.

mod content;
mod font_subset;
mod objects;

use std::io::{self, Write};

use pdf_writer::{Finish, Rect, TextStr};

use super::font::sanitize_text;
use super::typeset::wrap_lines;
use super::{Document, PAGE_MARGIN_POINTS, TextStyle, VectorDrawing, pages};
use content::page_content;
use font_subset::FontSubset;
use objects::PdfObjects;

pub(super) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let title = sanitize_text(&document.title).replace('\n', " ");
    let mut pages: Vec<_> =
        document.sections.iter().flat_map(|section| pages::paginate(document, section)).collect();
    draw_footers(&mut pages, &title, document.paper.content_width());

    let mut objects = PdfObjects::new();
    let page_tree_id = objects.next_id();
    let mut fonts = [false, true].map(FontSubset::new);
    let mut page_ids = Vec::new();
    for drawing in pages {
        let content_id = objects.add_stream(&page_content(&drawing, &mut fonts), &[])?;
        let page_id = objects.next_id();
        objects
            .pdf
            .page(page_id)
            .parent(page_tree_id)
            .media_box(Rect::new(0.0, 0.0, drawing.width, drawing.height))
            .contents(content_id);
        page_ids.push(page_id);
    }
    let mut font_ids = Vec::new();
    for font in fonts.iter().filter(|font| font.is_used()) {
        font_ids.push((font.resource_name(), font.embed(&mut objects)?));
    }

    // Every page inherits the fonts from the page tree.
    let mut page_tree = objects.pdf.pages(page_tree_id);
    page_tree.count(page_ids.len() as i32).kids(page_ids);
    page_tree.resources().fonts().pairs(font_ids);
    page_tree.finish();
    let [catalog_id, info_id] = [objects.next_id(), objects.next_id()];
    objects.pdf.catalog(catalog_id).pages(page_tree_id);
    objects.pdf.document_info(info_id).title(TextStr(&title)).creator(TextStr("hextag"));
    out.write_all(&objects.pdf.finish())
}

/// Puts the start of the title and the page number at the foot of each page.
fn draw_footers(pages: &mut [VectorDrawing], title: &str, content_width: f32) {
    let style = TextStyle::BODY.scaled(0.85);
    let short_title = match &wrap_lines(title, style, content_width * 0.8)[..] {
        [] => String::new(),
        [only_line] => only_line.text.clone(),
        [first_line, ..] => format!("{}…", first_line.text),
    };
    let count = pages.len();
    for (number, page) in (1..).zip(pages) {
        let page_number = format!("Page {number} of {count}");
        let baseline = page.height - PAGE_MARGIN_POINTS + 10.0;
        page.draw_text([PAGE_MARGIN_POINTS, baseline], &short_title, style);
        let left = PAGE_MARGIN_POINTS + content_width - style.text_width(&page_number);
        page.draw_text([left, baseline], &page_number, style);
    }
}
