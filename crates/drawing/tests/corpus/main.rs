//! Reads the keyed drawings of the corpus, and compares them with their keys.

mod key;
mod score;

use std::path::{Path, PathBuf};

use hextag_drawing::{DrawingOptions, read_drawing};
use hextag_pdf::PdfFile;

/// Scores the drawings in these folders of the corpus that have a key, as one total.
fn total_score(drawing_folders: &[&str]) -> score::Score {
    let corpus = PathBuf::from(std::env::var_os("HEXTAG_CORPUS").expect("set HEXTAG_CORPUS"));
    let key_folders =
        [Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/keys"), corpus.join("drawings/keys")];
    let mut total = score::Score::default();
    for key_path in key_folders.iter().flat_map(|folder| std::fs::read_dir(folder).unwrap()) {
        let key_path = key_path.unwrap().path();
        let name = key_path.file_stem().unwrap().to_string_lossy();
        let mut paths =
            drawing_folders.iter().map(|folder| corpus.join(folder).join(format!("{name}.pdf")));
        // Nothing is read from a scan.
        let Some(path) = paths.find(|path| path.exists() && !name.starts_with("scan")) else {
            continue;
        };
        let sheets =
            PdfFile::from_bytes(std::fs::read(path).unwrap()).unwrap().read_sheets().unwrap();
        let model = read_drawing(sheets, &DrawingOptions::default()).model;
        let score = score::score(&model, &key::read_key(&key_path));
        total.keyed += score.keyed;
        total.right += score.right;
        total.missing += score.missing;
        total.wrong_without_review += score.wrong_without_review;
        total.false_without_review += score.false_without_review;
        total.faults.extend(score.faults.iter().map(|fault| format!("{name}: {fault}")));
    }
    total
}

#[test]
#[ignore = "needs the corpus"]
fn nearly_all_callouts_are_right_and_few_faults_go_unflagged() {
    let total = total_score(&["drawings", "drawings/more"]);
    assert!(total.keyed > 900, "{} callouts were keyed", total.keyed);
    let unflagged_count = total.wrong_without_review + total.false_without_review + total.missing;
    assert!(
        total.right * 100 >= total.keyed * 95 && unflagged_count * 100 < total.keyed,
        "{total:#?}"
    );
}
