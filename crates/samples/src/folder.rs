//! A scratch folder for examples and tests.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::drawing::{DrawingSketch, scanned_drawing};

/// A temporary copy of the repository's `examples` folder.
pub fn example_folder() -> TempDir {
    let folder = tempfile::tempdir().expect("a temporary folder can be created");
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    for entry in fs::read_dir(examples).expect("the repository has its examples").flatten() {
        fs::copy(entry.path(), folder.path().join(entry.file_name()))
            .expect("an example can be copied");
    }
    folder
}

/// The same, with the drawings `plate.pdf` and `scan.pdf`.
pub fn drawing_folder() -> TempDir {
    let folder = example_folder();
    for (name, pdf) in
        [("plate.pdf", DrawingSketch::plate().into_pdf()), ("scan.pdf", scanned_drawing())]
    {
        fs::write(folder.path().join(name), pdf).expect("a drawing can be written");
    }
    folder
}
