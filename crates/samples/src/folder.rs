//! A scratch folder for examples and tests.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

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
