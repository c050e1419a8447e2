//! A page that shows the sheets of two revisions side by side, with their differences marked.

use std::io::{self, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use hextag_model::{ChangeOutcome, RequirementChange, RevisionComparison, SheetCallout};

use crate::html_text::escape_html;
use crate::part_title::part_title;

const STYLE: &str = "body{font:14px system-ui,sans-serif;margin:1.5em}\
    .sheets{display:grid;grid-template-columns:1fr 1fr;gap:1em;break-inside:avoid}\
    figure{margin:0}figcaption{font-weight:600}svg{width:100%;border:1px solid #999}\
    rect{fill:currentColor;fill-opacity:.13;stroke:currentColor}\
    text{fill:currentColor;font-weight:700;stroke:#fff;paint-order:stroke}\
    table{border-collapse:collapse;margin:1em 0}td,th{padding:.25em .8em;border-bottom:1px solid #ccc;text-align:left}\
    .changed{color:#b45309}.added,.restored{color:#15803d}.removed{color:#b91c1c}.undecided{color:#7e22ce}";

pub struct SheetPicture {
    pub svg: String,
    /// In points.
    pub width: f64,
    pub height: f64,
}

/// One revision of the drawing.
#[derive(Default)]
pub struct MarkedRevision<'a> {
    pub sheets: Vec<SheetPicture>,
    /// Where each difference is on this revision's sheets.
    pub marks: Vec<(&'a RequirementChange, &'a SheetCallout)>,
}

pub fn write_marked_sheets(
    comparison: &RevisionComparison,
    [old, new]: [&MarkedRevision; 2],
    out: &mut dyn Write,
) -> io::Result<()> {
    let [old_title, new_title] =
        [&comparison.old_part, &comparison.new_part].map(|part| escape_html(&part_title(part)));
    writeln!(out, "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">")?;
    writeln!(
        out,
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
    )?;
    writeln!(
        out,
        "<title>Changes in {new_title}</title><style>{STYLE}</style><h1>Changes in {new_title}</h1>"
    )?;
    if let Some(marking) = &comparison.new_part.security_marking {
        writeln!(out, "<p><b>{}</b></p>", escape_html(marking))?;
    }
    for index in 0..old.sheets.len().max(new.sheets.len()) {
        writeln!(out, "<div class=\"sheets\">")?;
        for (revision, side, title) in [(old, "Before", &old_title), (new, "After", &new_title)] {
            writeln!(out, "<figure><figcaption>{side}: {title}, sheet {}</figcaption>", index + 1)?;
            match revision.sheets.get(index) {
                Some(sheet) => write_sheet(sheet, index + 1, &revision.marks, out)?,
                None => writeln!(out, "<p>This revision has no such sheet.</p>")?,
            }
            writeln!(out, "</figure>")?;
        }
        writeln!(out, "</div>")?;
    }
    write_table(comparison, out)?;
    writeln!(out, "</html>")
}

fn write_sheet(
    sheet: &SheetPicture,
    sheet_number: usize,
    marks: &[(&RequirementChange, &SheetCallout)],
    out: &mut dyn Write,
) -> io::Result<()> {
    let SheetPicture { width, height, .. } = *sheet;
    let font_size = width / 75.0;
    writeln!(out, "<svg viewBox=\"0 0 {width:.1} {height:.1}\" font-size=\"{font_size:.1}\">")?;
    // As an image, nothing in the sheet can run or reach the page.
    let data = BASE64_STANDARD.encode(&sheet.svg);
    writeln!(
        out,
        "<image width=\"{width:.1}\" height=\"{height:.1}\" href=\"data:image/svg+xml;base64,{data}\"/>"
    )?;
    for (change, callout) in
        marks.iter().filter(|(_, callout)| callout.sheet_number as usize == sheet_number)
    {
        let bounds = callout.bounds;
        let (x, y) = (bounds.left - 2.0, bounds.top - 2.0);
        let (width, height) = (bounds.right + 2.0 - x, bounds.bottom + 2.0 - y);
        let (outcome, tag) = (change.outcome.name(), escape_html(&change.tag.to_string()));
        writeln!(
            out,
            "<g class=\"{outcome}\"><title>{tag}: {outcome}</title>\
             <rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\"/>\
             <text x=\"{x:.1}\" y=\"{:.1}\">{tag}</text></g>",
            y - 2.0
        )?;
    }
    writeln!(out, "</svg>")
}

fn write_table(comparison: &RevisionComparison, out: &mut dyn Write) -> io::Result<()> {
    let unchanged_count = comparison.count_with_outcome(ChangeOutcome::Unchanged);
    writeln!(out, "<table><tr><th>Tag<th>Outcome<th>Before<th>After<th>Details")?;
    for change in
        comparison.changes.iter().filter(|change| change.outcome != ChangeOutcome::Unchanged)
    {
        let differences: Vec<_> = change.differences.iter().map(ToString::to_string).collect();
        let details =
            if differences.is_empty() { change.reason.clone() } else { differences.join("; ") };
        let [old_callout, new_callout] = [&change.old_callout, &change.new_callout]
            .map(|callout| callout.clone().unwrap_or_default());
        let [tag, old_callout, new_callout, details] =
            [change.tag.to_string(), old_callout, new_callout, details]
                .map(|text| escape_html(&text));
        let outcome = change.outcome.name();
        writeln!(
            out,
            "<tr><td>{tag}<td class=\"{outcome}\">{outcome}<td>{old_callout}<td>{new_callout}<td>{details}"
        )?;
    }
    writeln!(
        out,
        "</table><p>Unchanged: {unchanged_count}. Only requirements are compared, not the lines of the part.</p>"
    )
}
