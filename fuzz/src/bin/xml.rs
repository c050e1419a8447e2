//! Decoding, the tree, and the readers of QIF.

#![no_main]

use std::cell::Cell;
use std::hint::black_box;
use std::io::ErrorKind;
use std::path::Path;

use hextag_fuzz::{describe, is_one_in_four};
use hextag_measurement::study::StudyKind;
use hextag_qif::QifSource;
use hextag_xml::{Document, LineIndex, XmlEditor, decode_bytes};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| {
    // No link opens a file: the first leads to a copy of the input, and the others to nothing.
    let linked = Cell::new(Some(bytes));
    let loader = |_: &Path| linked.take().map(Vec::from).ok_or(ErrorKind::NotFound.into());
    match QifSource::open_with_loader(Path::new("model.qif"), bytes.to_vec(), &loader) {
        Ok(source) => read_as_qif(&source, is_one_in_four(bytes)),
        Err(_) => {
            if let Ok(document) = decode_bytes(bytes.to_vec()).and_then(Document::parse) {
                walk(&document);
            }
        }
    }
});

fn read_as_qif(source: &QifSource, is_thorough: bool) {
    if let Ok(model) = hextag_qif::read_model(source) {
        model.annotations.iter().flat_map(|annotation| &annotation.facets).for_each(describe);
    }
    black_box((hextag_qif::read_results(source).ok(), hextag_qif::read_rules(source).ok()));
    black_box(hextag_qif::read_devices(source).ok());
    black_box(hextag_qif::read_study_plan(source, StudyKind::Capability).ok());
    if is_thorough {
        walk(source.main_xml_document());
        black_box((
            hextag_qif::read_data_set(source),
            hextag_qif::read_design_documentation(source),
        ));
        black_box((hextag_qif::read_model_geometry(source), hextag_qif::read_presentation(source)));
    }
}

fn walk(document: &Document) {
    let lines = LineIndex::for_document(document);
    for node in document.root().descendants() {
        black_box((node.name(), node.prefix(), node.text(), node.untrimmed_text()));
        black_box((node.attributes().count(), node.untrimmed_attributes().count()));
        black_box(lines.position_at(node.start_offset()));
    }
    black_box((document.well_formedness_issues(), XmlEditor::new(document).into_bytes()));
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    hextag_fuzz::mutate(data, size, max_size, seed)
});
