//! A document as one self-contained HTML file.

use super::drawing::{DASH_AND_GAP_LENGTHS, Primitive, TextRole};
use super::font::{sanitize_text, tolerancing_glyph};
use super::typeset::{CELL_PADDING_POINTS, SMALL_TEXT_SCALE, scale_to_fit};
use super::{
    Block, Cell, CellItem, Color, Document, Emphasis, PAGE_MARGIN_POINTS, Paper, Row, TextStyle,
    VectorDrawing,
};
use crate::html_text::escape_html;

const CONTENT_SECURITY_POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

pub(super) fn render(document: &Document) -> String {
    let width = document.paper.content_width();
    let paper = if document.paper == Paper::A4 { "A4" } else { "letter" };
    let title = escape_html(&sanitize_text(&document.title));
    let stylesheet = include_str!("html.css");
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{CONTENT_SECURITY_POLICY}\">\n\
         <title>{title}</title>\n<style>\n{stylesheet}section {{ width: {width:.0}pt; }}\n\
         @page {{ size: {paper} landscape; margin: {PAGE_MARGIN_POINTS}pt {:.0}pt; font: 7pt Arial, sans-serif;\n\
         @top-right {{ content: \"Sheet \" counter(page) \" of \" counter(pages); }}\n\
         @bottom-center {{ content: \"{}\"; font-weight: bold; }} }}\n</style>\n</head>\n<body>\n",
        PAGE_MARGIN_POINTS - 1.0,
        footer_marking_css(document.security_marking.as_deref().unwrap_or_default()),
    );
    for section in &document.sections {
        // A browser repeats a table's head on each page, so each section is wrapped in a table.
        html += "<section><table class=\"sheet\" role=\"presentation\"><thead><tr><td>\n";
        if let Some(marking) = &document.security_marking {
            html +=
                &format!("<div class=\"marking\">{}</div>\n", escape_html(&sanitize_text(marking)));
        }
        html += &format!("<h1>{}</h1>\n", escape_html(&section.title));
        push_group(&mut html, &section.page_header, width);
        html += "</td></tr></thead><tbody><tr><td>\n";
        for Block { column_headings, rows } in &section.blocks {
            match column_headings {
                Some(column_headings) => push_table(&mut html, column_headings, rows, width),
                None => push_group(&mut html, rows, width),
            }
        }
        html += "</td></tr></tbody></table></section>\n";
    }
    html + "</body>\n</html>\n"
}

/// The start of the marking as a CSS string for the page's footer. A browser does not repeat a
/// header that is too tall, and every page must still be marked.
fn footer_marking_css(marking: &str) -> String {
    const MAX_CHARACTERS: usize = 150;
    let one_line = sanitize_text(marking).replace('\n', " ");
    let is_truncated = one_line.chars().count() > MAX_CHARACTERS;
    let characters = one_line.chars().take(MAX_CHARACTERS).chain(is_truncated.then_some('…'));
    characters.map(|character| format!("\\{:06x}", u32::from(character))).collect()
}

fn column_group(row: &Row) -> String {
    let columns = row
        .cells
        .iter()
        .map(|(fraction, _)| format!("<col style=\"width:{:.2}%\">", fraction * 100.0));
    format!("<colgroup>{}</colgroup>", columns.collect::<String>())
}

fn push_group(html: &mut String, rows: &[Row], width: f32) {
    *html += "<div class=\"block group\">\n";
    for row in rows {
        *html += &format!("<table>{}", column_group(row));
        push_row(html, row, row, width);
        *html += "</table>\n";
    }
    *html += "</div>\n";
}

fn push_table(html: &mut String, column_headings: &Row, rows: &[Row], width: f32) {
    let grid_row = rows.first().unwrap_or(column_headings);
    *html += &format!("<table class=\"block\">{}<thead>", column_group(grid_row));
    push_row(html, column_headings, grid_row, width);
    *html += "</thead><tbody>\n";
    for row in rows {
        push_row(html, row, grid_row, width);
    }
    *html += "</tbody></table>\n";
}

/// `grid_row` is the row whose cells define the table's columns. A cell of `row` may span several
/// columns.
fn push_row(html: &mut String, row: &Row, grid_row: &Row, width: f32) {
    *html += &match row.min_height {
        0.0 => "<tr>".to_owned(),
        height => format!("<tr style=\"height:{height}pt\">"),
    };
    let mut column_widths = grid_row.cells.iter().map(|(fraction, _)| fraction);
    for (fraction, cell) in &row.cells {
        let mut span = 0;
        let mut remaining_width = *fraction;
        while remaining_width > 1e-4 {
            let Some(column_width) = column_widths.next() else { break };
            span += 1;
            remaining_width -= column_width;
        }
        let element = if cell.emphasis == Emphasis::Heading { "th" } else { "td" };
        *html += &format!("<{element}");
        if span > 1 {
            *html += &format!(" colspan=\"{span}\"");
        }
        if cell.is_centered {
            *html += " class=\"centered\"";
        }
        if cell.emphasis != Emphasis::Plain {
            let TextStyle { is_bold, color, .. } = cell.emphasis.text_style();
            let background = css_color(Some(cell.emphasis.background()));
            let color = css_color(Some(color));
            let weight = if is_bold { ";font-weight:bold" } else { "" };
            *html += &format!(" style=\"background:{background};color:{color}{weight}\"");
        }
        *html += &format!(
            ">{}</{element}>",
            cell_contents(cell, fraction * width - 2.0 * CELL_PADDING_POINTS[0])
        );
    }
    *html += "</tr>\n";
}

fn cell_contents(cell: &Cell, available_width: f32) -> String {
    let style = cell.emphasis.text_style();
    let label = cell
        .label
        .iter()
        .map(|label_text| format!("<div class=\"label\">{}</div>", escape_html(label_text)));
    let items = cell.items.iter().map(|item| {
        let text = item.to_text();
        let scale = match item {
            CellItem::Drawing(drawing) => {
                scale_to_fit([drawing.width, drawing.height], available_width)
            }
            CellItem::Number(..) => {
                scale_to_fit([style.text_width(&text), style.size], available_width)
            }
            CellItem::Text(_) | CellItem::SmallText(_) => None,
        };
        match (item, scale) {
            (CellItem::Drawing(drawing), Some(scale)) => {
                format!("<div>{}</div>", drawing_svg(drawing, scale))
            }
            (_, Some(scale @ ..1.0)) => {
                format!("<div style=\"font-size:{:.0}%\">{text}</div>", (scale * 100.0).floor())
            }
            (CellItem::SmallText(_), _) => {
                format!(
                    "<div class=\"note\">{}</div>",
                    text_with_symbols(&text, style.scaled(SMALL_TEXT_SCALE))
                )
            }
            _ => format!("<div>{}</div>", text_with_symbols(&text, style)),
        }
    });
    let blank_line = cell.items.is_empty().then(|| "<div></div>".to_owned());
    label.chain(items).chain(blank_line).collect()
}

/// Escapes `text` and draws its tolerancing symbols as SVG, since a reader's fonts may lack them.
fn text_with_symbols(text: &str, style: TextStyle) -> String {
    let mut html = String::new();
    for character in escape_html(text).chars() {
        if tolerancing_glyph(character).is_some() {
            let mut drawing =
                VectorDrawing::new(style.advance_width(character), style.size, character);
            drawing.draw_text([0.0, style.size * 0.78], &character.to_string(), style);
            html += &drawing_svg(&drawing, 1.0);
        } else {
            html.push(character);
        }
    }
    html
}

fn css_color(color: Option<Color>) -> String {
    color.map_or("none".to_owned(), |Color(color)| format!("#{color:06x}"))
}

/// The SVG is followed by the drawing's alternative text, for searching and for screen readers.
fn drawing_svg(drawing: &VectorDrawing, scale: f32) -> String {
    let VectorDrawing { width, height, alt_text, primitives } = drawing;
    let primitives = primitives.iter().map(|primitive| match primitive {
        Primitive::Path { points, is_closed, is_dashed, pen, fill } => {
            let points: Vec<_> = points.iter().map(|[x, y]| format!("{x:.2} {y:.2}")).collect();
            let dashes = if *is_dashed {
                format!(
                    " stroke-dasharray=\"{} {}\"",
                    DASH_AND_GAP_LENGTHS[0], DASH_AND_GAP_LENGTHS[1]
                )
            } else {
                String::new()
            };
            format!(
                "<path d=\"M{}{}\" fill=\"{}\" stroke=\"{}\" stroke-width=\"{:.2}\"{dashes}/>",
                points.join(" "),
                if *is_closed { "z" } else { "" },
                css_color(*fill),
                css_color(pen.map(|pen| pen.color)),
                pen.map_or(0.0, |pen| pen.width),
            )
        }
        Primitive::Text { role: TextRole::HiddenSymbol, .. } => String::new(),
        Primitive::Text { origin: [x, y], text, style, .. } => format!(
            "<text x=\"{x:.2}\" y=\"{y:.2}\" font-size=\"{:.2}\" font-weight=\"{}\" fill=\"{}\" \
             textLength=\"{:.2}\">{}</text>",
            style.size,
            if style.is_bold { "bold" } else { "normal" },
            css_color(Some(style.color)),
            style.text_width(text),
            escape_html(text),
        ),
    });
    format!(
        "<svg width=\"{:.2}pt\" height=\"{:.2}pt\" viewBox=\"0 0 {width:.2} {height:.2}\" \
         aria-hidden=\"true\">{}</svg><span class=\"visually-hidden\">{}</span>",
        width * scale,
        height * scale,
        primitives.collect::<String>(),
        escape_html(&sanitize_text(alt_text)),
    )
}
