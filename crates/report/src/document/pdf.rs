//! A document as a PDF with its fonts embedded and its text searchable.

use std::io::{self, Write};

use krilla::color::rgb;
use krilla::geom::{PathBuilder, Point};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::{Fill, LineJoin, Paint, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph};

use super::drawing::{DASHES, Primitive, TextRole};
use super::font::{Font, sanitize_text};
use super::typeset::wrap;
use super::{Color, Document, MARGIN, TextStyle, pages};

/// A blank glyph that text seldom uses. It stands for a symbol that is drawn with paths, so that a
/// search finds the symbol.
const PLACEHOLDER_GLYPH: char = '\u{2007}';

pub(super) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let load_font = |is_bold| {
        krilla::text::Font::new(Font::for_weight(is_bold).data.into(), 0)
            .ok_or_else(|| io::Error::other("the built-in font cannot be embedded"))
    };
    let fonts = [load_font(false)?, load_font(true)?];
    let mut pdf = krilla::Document::new();
    let title = sanitize_text(&document.title).replace('\n', " ");
    pdf.set_metadata(Metadata::new().title(title.clone()).creator("hextag".to_owned()));
    let pages: Vec<_> =
        document.sections.iter().flat_map(|section| pages::paginate(document, section)).collect();
    let count = pages.len();
    let width = document.paper.content_width();
    let footer_style = TextStyle::BODY.scaled(0.85);
    let title_lines = wrap(&title, footer_style, width * 0.8);
    for (number, mut drawing) in (1..).zip(pages) {
        let page_number = format!("Page {number} of {count}");
        let baseline = drawing.height - MARGIN + 10.0;
        if let Some(line) = title_lines.first() {
            let ellipsis = if title_lines.len() > 1 { "…" } else { "" };
            drawing.draw_text(
                [MARGIN, baseline],
                &format!("{}{ellipsis}", line.text),
                footer_style,
            );
        }
        drawing.draw_text(
            [MARGIN + width - footer_style.width(&page_number), baseline],
            &page_number,
            footer_style,
        );
        let settings = PageSettings::from_wh(drawing.width, drawing.height).unwrap_or_default();
        let mut page = pdf.start_page_with(settings);
        let mut surface = page.surface();
        for primitive in &drawing.primitives {
            draw_primitive(&mut surface, primitive, &fonts);
        }
    }
    let bytes = pdf.finish().map_err(|error| io::Error::other(format!("{error:?}")))?;
    out.write_all(&bytes)
}

fn solid_paint(color: Color) -> Paint {
    let [red, green, blue] = color.channels();
    rgb::Color::new(red, green, blue).into()
}

fn draw_primitive(surface: &mut Surface, primitive: &Primitive, fonts: &[krilla::text::Font; 2]) {
    let solid_fill = |color| Fill { paint: solid_paint(color), ..Fill::default() };
    match primitive {
        Primitive::Path { points, is_closed, is_dashed, pen, fill } => {
            let mut path = PathBuilder::new();
            for (index, &[x, y]) in points.iter().enumerate() {
                if index == 0 {
                    path.move_to(x, y);
                } else {
                    path.line_to(x, y);
                }
            }
            if *is_closed {
                path.close();
            }
            surface.set_fill(fill.map(solid_fill));
            surface.set_stroke(pen.map(|pen| Stroke {
                paint: solid_paint(pen.color),
                width: pen.width,
                line_join: LineJoin::Round,
                dash: is_dashed.then(|| StrokeDash { array: DASHES.into(), offset: 0.0 }),
                ..Stroke::default()
            }));
            if let Some(path) = path.finish() {
                surface.draw_path(&path);
            }
        }
        Primitive::Text { origin: [x, y], text, style, role } => {
            let glyphs = text.char_indices().filter_map(|(start, character)| {
                let drawn_character =
                    if *role == TextRole::HiddenSymbol { PLACEHOLDER_GLYPH } else { character };
                let (id, advance) = Font::for_weight(style.is_bold).glyph(drawn_character)?;
                let range = start..start + character.len_utf8();
                Some(KrillaGlyph::new(
                    GlyphId::new(id.0.into()),
                    advance,
                    0.0,
                    0.0,
                    0.0,
                    range,
                    None,
                ))
            });
            surface.set_fill(Some(solid_fill(style.color)));
            surface.set_stroke(None);
            surface.draw_glyphs(
                Point::from_xy(*x, *y),
                &glyphs.collect::<Vec<_>>(),
                fonts[usize::from(style.is_bold)].clone(),
                text,
                style.size,
                *role == TextRole::SymbolLetter,
            );
        }
    }
}
