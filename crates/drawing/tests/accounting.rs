//! Every number on every drawing of the corpus is accounted for.

use std::path::{Path, PathBuf};

use hextag_drawing::{DrawingOptions, DrawingReading, NumberCounts, read_drawing};
use hextag_model::SheetRect;
use hextag_pdf::PdfFile;
use hextag_sheet::Sheet;
use kurbo::Rect;

fn pdf_paths_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            paths.extend(pdf_paths_in(&path));
        } else if path.extension().is_some_and(|extension| extension == "pdf") {
            paths.push(path);
        }
    }
    paths
}

/// The rectangles of all that is in a characteristic, unread or ignored.
fn listed_areas(reading: &DrawingReading, sheet: &Sheet) -> Vec<Rect> {
    let model = &reading.model;
    let read = model.annotations.iter().map(|annotation| &annotation.sheet_callout);
    let unread = model.unread_annotations.iter().map(|unread| &unread.sheet_callout);
    let callouts = read.chain(unread).map(|callout| callout.as_deref().unwrap());
    // An entry for a whole sheet or view would cover everything.
    let callouts = callouts.filter(|callout| !callout.text.is_empty());
    let places = callouts.map(|callout| (callout.sheet_number, callout.bounds));
    let ignored = reading.ignored_texts.iter().map(|text| (text.sheet_number, text.bounds));
    let mut areas = Vec::new();
    for (sheet_number, SheetRect { left, top, right, bottom }) in places.chain(ignored) {
        if sheet_number == sheet.number {
            areas.push(Rect::new(left, top, right, bottom).inflate(1.0, 1.0));
        }
    }
    areas
}

#[test]
#[ignore = "needs the corpus"]
fn each_number_is_listed_exactly_once() {
    let corpus = PathBuf::from(std::env::var_os("HEXTAG_CORPUS").expect("set HEXTAG_CORPUS"));
    let paths = pdf_paths_in(&corpus.join("drawings"));
    assert!(!paths.is_empty());
    let mut faults = Vec::new();
    for path in paths {
        let file = PdfFile::from_bytes(std::fs::read(&path).unwrap()).unwrap();
        let reading = read_drawing(file.read_sheets().unwrap(), &DrawingOptions::default());
        let NumberCounts { total, in_characteristics, ignored, unread } = reading.number_counts;
        if in_characteristics + ignored + unread != total {
            faults.push(format!("{}: {:?}", path.display(), reading.number_counts));
        }
        for sheet in &reading.sheets {
            let areas = listed_areas(&reading, sheet);
            for glyph in &sheet.glyphs {
                let center = glyph.bounds.center();
                if glyph.character.is_none_or(|character| character.is_ascii_digit())
                    && !areas.iter().any(|area| area.contains(center))
                {
                    faults.push(format!("{}, sheet {}: {center}", path.display(), sheet.number));
                }
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}
