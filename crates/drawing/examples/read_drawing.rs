//! Prints what is read from PDF drawings. Given folders of keys, it prints their scores instead.
//!
//!     cargo run -p hextag-drawing --example read_drawing -- [--keys FOLDER]... FILE.pdf...

#[path = "../tests/corpus/key.rs"]
mod key;
#[path = "../tests/corpus/score.rs"]
mod score;

use std::error::Error;
use std::path::PathBuf;

use hextag_drawing::{DrawingOptions, DrawingReading, read_drawing};
use hextag_model::{SheetCallout, SheetRect, SheetView};
use hextag_pdf::PdfFile;

fn main() -> Result<(), Box<dyn Error>> {
    let mut key_folders = Vec::new();
    let mut paths = Vec::new();
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        if argument == "--keys" {
            key_folders.extend(arguments.next().map(PathBuf::from));
        } else {
            paths.push(PathBuf::from(argument));
        }
    }
    for path in paths {
        let name = path.file_stem().unwrap_or_default().display();
        let mut key_paths = key_folders.iter().map(|folder| folder.join(format!("{name}.csv")));
        let key_path = key_paths.find(|key_path| key_path.exists());
        if key_path.is_none() && !key_folders.is_empty() {
            continue;
        }
        let sheets = PdfFile::from_bytes(std::fs::read(&path)?)?.read_sheets()?;
        let reading = read_drawing(sheets, &DrawingOptions::default());
        let Some(key_path) = key_path else {
            println!("{name}: {:?}", reading.model.part);
            println!(
                "  {:?} {:?}",
                reading.number_counts,
                reading.length_units.first().map(|unit| unit.name())
            );
            print_reading(&reading);
            continue;
        };
        let mut score = score::score(&reading.model, &key::read_key(&key_path));
        let faults = std::mem::take(&mut score.faults);
        println!("{name}: {score:?}, {} not right", score.keyed - score.right);
        for fault in faults {
            println!("  {fault}");
        }
    }
    Ok(())
}

fn print_reading(DrawingReading { model, ignored_texts, .. }: &DrawingReading) {
    let describe = |callout: &SheetCallout| {
        let center = callout.bounds.center();
        let zone = callout.zone.as_deref().unwrap_or("-");
        format!(
            "{} {zone} ({:.0}, {:.0}) `{}`",
            callout.sheet_number, center.x, center.y, callout.text
        )
    };
    let mut view = None;
    for annotation in &model.annotations {
        let Some(callout) = &annotation.sheet_callout else { continue };
        if let Some(SheetView { name, bounds }) =
            callout.view.as_ref().filter(|_| view != callout.view.as_ref())
        {
            let SheetRect { left, top, right, bottom } = bounds;
            println!(
                "  view {} {left:.0} {top:.0} {right:.0} {bottom:.0} {name:?}",
                callout.sheet_number
            );
        }
        view = callout.view.as_ref();
        let facets: Vec<_> = annotation
            .facets
            .iter()
            .map(|facet| format!("{} {facet}", facet.kind.name()))
            .collect();
        let review = callout.review.map(|reason| format!(" REVIEW {reason:?}")).unwrap_or_default();
        println!(
            "  {} {}X {}{review}",
            describe(callout),
            annotation.sites.len(),
            facets.join("; ")
        );
    }
    for unread in &model.unread_annotations {
        let place = unread.sheet_callout.as_deref().map(describe).unwrap_or_default();
        println!("  unread {place}: {}", unread.reason);
    }
    for ignored in ignored_texts {
        println!("  ignored {:?} `{}`", ignored.reason, ignored.text);
    }
    for warning in &model.warnings {
        println!("  warning: {warning}");
    }
}
