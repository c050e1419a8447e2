//! Parts lists (ISO 7573) and revision tables (ASME Y14.35), which are known by their headings.

use hextag_model::natural_sort_key;

use super::grids::{Cell, Grid};
use super::sheet_text::SheetText;
use super::title_facts::TitleFacts;
use super::title_labels::is_blank;
use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::{ItemContent, NoteKind};
use crate::words::{Words, has_callout_symbol, is_date, is_whole_number};

#[rustfmt::skip]
const ITEM_HEADINGS: &[&str] = &[
    "ITEM*", "POS*", "FIND", "NO", "NR", "REP", "REPERE", "OBJEKT", "ELEMENTO", "N", "序号", "ПОЗ",
];
#[rustfmt::skip]
const QUANTITY_HEADINGS: &[&str] = &[
    "QTY", "QUANTITY", "QUAN", "MENGE", "ANZAHL", "ANZ", "STUCK*", "STK", "QTE", "QUANTITE", "NB", "CANT*",
    "QUANTITA", "QTA", "QTD", "KS", "POCET", "AANTAL", "数量", "КОЛ",
];
#[rustfmt::skip]
const PART_HEADINGS: &[&str] = &[
    "PART*", "DESCRIP*", "DESCRIZIONE", "NAME", "TITLE", "NOMENCLATURE", "MATERIAL*", "BENENNUNG",
    "BEZEICHNUNG", "BESCHREIBUNG", "BAUTEIL*", "SACHNUMMER", "DESIGNATION", "NAZEV", "POPIS", "名称",
];
const MATERIAL_HEADINGS: &[&str] = &["MATERIAL*", "WERKSTOFF", "MATIERE"];
const REVISION_HEADINGS: &[&str] =
    &["REV*", "LTR", "ISS", "ISSUE", "INDEX", "IND", "INDICE", "ZUST*", "STATE", "STATUS", "版本"];
#[rustfmt::skip]
const CHANGE_HEADINGS: &[&str] = &[
    "DESCRIP*", "DESCRIZIONE", "CHANGE*", "MODIFICA*", "ANDERUNG*", "BESCHREIBUNG", "POPIS", "ZMENA", "ECO",
    "ECN", "COMMENT*", "DETAILS",
];
const DATE_HEADINGS: &[&str] = &["DATE", "DAT", "DATUM", "DATA", "FECHA", "日期"];
#[rustfmt::skip]
const CAPTIONS: &[&str] = &[
    "PARTS LIST", "PART LIST", "BILL OF MATERIAL*", "STUCKLISTE", "TEILELISTE", "REVISION*", "CHANGELOG",
];
/// A table with one of these gives values, although it may count its rows too.
const VALUE_HEADINGS: &[&str] =
    &["X", "Y", "XDIM", "YDIM", "HOLE*", "TOLERANCE*", "TOL", "NOMINAL"];

/// Takes the lists out of a grid, which may also hold the title block. Returns the item numbers.
pub(super) fn take_item_lists(
    grid: &mut Grid,
    tolerance: f64,
    text: &mut SheetText,
    facts: &mut TitleFacts,
) -> Vec<String> {
    let cells = &grid.cells;
    let mut item_numbers = Vec::new();
    let mut start = 0;
    for row in cells.chunk_by(|a, b| a.is_left_of(b, tolerance)) {
        let heading_indexes = start..start + row.len();
        start += row.len();
        let Some((reason, key_heading)) = classify_headings(row) else { continue };
        if !text.is_free(row[0].run_indexes[0]) {
            continue;
        }
        // A list that stands on the title block grows upward.
        let mut body = body_cells(row, cells[heading_indexes.end..].iter(), tolerance);
        body.extend(body_cells(row, cells[..heading_indexes.start].iter().rev(), tolerance));
        let keys = body.iter().filter(|cell| cell.has_column_of(key_heading, tolerance));
        let keys: Vec<&str> = keys.map(|cell| cell.text.as_str()).collect();
        let is_parts_list = reason == IgnoredTextReason::PartsList;
        // A title block has `MATERIAL` and `QTY` side by side too, over one row of values.
        if is_parts_list
            && keys.len() < 2
            && !Words::new(&key_heading.text).starts_with_any(ITEM_HEADINGS)
        {
            continue;
        }
        // The only item of a list is the part itself.
        let material_heading =
            row.iter().find(|cell| Words::new(&cell.text).has_any(MATERIAL_HEADINGS));
        if let Some(heading) = material_heading.filter(|_| is_parts_list && keys.len() == 1)
            && let Some(cell) = body.iter().find(|cell| cell.has_column_of(heading, tolerance))
            && !is_blank(&cell.text)
        {
            let note = format!("{}: {}", heading.text, cell.text);
            text.take(&cell.run_indexes, note, ItemContent::Note(NoteKind::TitleBlock));
        }
        if is_parts_list {
            item_numbers.extend(keys.iter().map(|key| key.trim_start_matches('0').to_owned()));
        } else {
            let revisions = keys.into_iter().filter(|key| key.len() <= 4 && !is_date(key));
            // Y is followed by AA.
            let latest = revisions.max_by_key(|key| (key.len(), natural_sort_key(key)));
            facts.listed_revision = latest.map(str::to_owned).or(facts.listed_revision.take());
        }
        let captions = cells.iter().filter(|cell| is_caption(cell, row, tolerance));
        for cell in row.iter().chain(body).chain(captions) {
            if !text.is_free(cell.run_indexes[0]) {
                continue;
            } else if is_parts_list && cell.text.contains('±') {
                text.take(&cell.run_indexes, cell.text.clone(), ItemContent::Note(NoteKind::Free));
            } else {
                text.ignore(&cell.run_indexes, cell.text.clone(), reason);
            }
        }
    }
    grid.cells.retain(|cell| text.is_free(cell.run_indexes[0]));
    item_numbers
}

/// What a row heads, and its heading for the item's number or the revision's letter.
fn classify_headings(row: &[Cell]) -> Option<(IgnoredTextReason, &Cell)> {
    let is_heading = |cell: &Cell| {
        cell.text.len() < 40
            && !cell.text.trim_end_matches(':').contains(':')
            && !is_whole_number(&cell.text)
            && !has_callout_symbol(&cell.text)
            && !is_date(&cell.text)
    };
    if row.len() < 2 || !row.iter().all(is_heading) {
        return None;
    }
    let words: Vec<Words> = row.iter().map(|cell| Words::new(&cell.text)).collect();
    let find = |headings: &[&str]| words.iter().position(|words| words.has_any(headings));
    let item = words.iter().position(|words| words.starts_with_any(ITEM_HEADINGS));
    let (quantity, part) = (find(QUANTITY_HEADINGS), find(PART_HEADINGS));
    if find(VALUE_HEADINGS).is_some() {
        return None;
    }
    if let Some(revision) = find(REVISION_HEADINGS)
        && let Some(change) = find(CHANGE_HEADINGS)
        && (revision < change || revision > change && find(DATE_HEADINGS).is_some())
        && quantity.is_none()
    {
        return Some((IgnoredTextReason::RevisionTable, &row[revision]));
    }
    let is_parts_list = [item, quantity, part].iter().flatten().count() >= 2
        && (quantity.is_some() || row.len() >= 3 || item != part);
    is_parts_list.then(|| (IgnoredTextReason::PartsList, &row[item.or(part).unwrap_or(0)]))
}

/// The cells in the columns of `headings`, up to the first cell that does not fit them.
fn body_cells<'a>(
    headings: &[Cell],
    cells: impl Iterator<Item = &'a Cell>,
    tolerance: f64,
) -> Vec<&'a Cell> {
    let span = headings[0].bounds.union(headings[headings.len() - 1].bounds);
    let mut body: Vec<&Cell> = Vec::new();
    for cell in cells {
        let is_beside =
            cell.bounds.x1 < span.x0 + tolerance || cell.bounds.x0 > span.x1 - tolerance;
        if is_beside {
            continue;
        }
        if !headings.iter().any(|heading| heading.has_column_of(cell, tolerance)) {
            // The cells of this row that did fit did so by chance.
            body.retain(|other| (other.bounds.y0 - cell.bounds.y0).abs() > tolerance);
            break;
        }
        body.push(cell);
    }
    body
}

fn is_caption(cell: &Cell, headings: &[Cell], tolerance: f64) -> bool {
    let first = headings[0].bounds;
    let gap = (cell.bounds.y1 - first.y0).abs().min((cell.bounds.y0 - first.y1).abs());
    gap <= tolerance
        && (cell.bounds.x0 - first.x0).abs() <= tolerance
        && Words::new(&cell.text).has_any(CAPTIONS)
}
