//! CSV, xlsx, Q-DAS and ReqIF, as balloon lists, edits, results, equipment and studies.

#![no_main]

use std::hint::black_box;
use std::io::{Cursor, Write};

use hextag_measurement::study::StudyKind;
use hextag_model::Unit;
use hextag_table::{ResultImportOptions, StudyTableOptions};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const STUDIES: [StudyKind; 5] = [
    StudyKind::Capability,
    StudyKind::GageRr,
    StudyKind::Bias,
    StudyKind::Linearity,
    StudyKind::Stability,
];

fuzz_target!(init: hextag_fuzz::let_libraries_unwind(&["calamine"]), |bytes: &[u8]| {
    let file = bytes.strip_prefix(b"\x0c").and_then(zip_members).unwrap_or_else(|| bytes.to_vec());
    black_box(hextag_table::read_table(file.clone(), Unit::from_name("mm").as_ref()).ok());
    black_box(hextag_table::read_results(&file, &ResultImportOptions::default()).ok());
    if hextag_qdas::is_qdas(&file) {
        black_box(hextag_qdas::read_qdas(&file, None).ok());
    }
    if hextag_reqif::is_reqif(&file) {
        black_box(hextag_reqif::read_reqif(file.clone(), None).ok());
    }
    black_box(hextag_table::read_devices(&file).ok());
    let options = StudyTableOptions {
        study_kind: STUDIES[bytes.len() % STUDIES.len()],
        value_columns: Vec::new(),
        row_filters: Vec::new(),
        decimal_mark: None,
        wants_attribute_chart: bytes.len().is_multiple_of(3),
    };
    black_box(hextag_table::read_study(file, &options).ok());
});

/// No changed byte gets past an archive's checksums, so one may also be given unpacked: for each
/// member a form feed, a line with its name, and its content.
fn zip_members(members: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for member in members.split(|&byte| byte == b'\x0c') {
        let (name, content) = member.split_at(member.iter().position(|&byte| byte == b'\n')?);
        archive.start_file(str::from_utf8(name).ok()?, stored).ok()?;
        archive.write_all(&content[1..]).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    hextag_fuzz::mutate(data, size, max_size, seed)
});
