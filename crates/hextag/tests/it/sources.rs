//! The repository's own files, for the tests that read or generate them.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

pub struct RustSource {
    /// The name of its folder under `crates`.
    pub crate_name: String,
    /// From the repository's root, with forward slashes.
    pub path: String,
    pub text: String,
}

pub fn repository_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().to_owned()
}

/// Every Rust file under `crates/*/src`, in the order of their paths.
pub fn rust_sources() -> Vec<RustSource> {
    let root = repository_root();
    let mut sources = Vec::new();
    let entries = WalkDir::new(root.join("crates")).sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|entry| entry.depth() != 2 || entry.file_name() == "src") {
        let file = entry.unwrap().into_path();
        if file.extension().is_some_and(|extension| extension == "rs") {
            let path = file.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            let crate_name = path.split('/').nth(1).unwrap().to_owned();
            sources.push(RustSource { crate_name, path, text: fs::read_to_string(&file).unwrap() });
        }
    }
    sources
}

/// Fails unless the file at `path` holds `expected`. With `HEXTAG_UPDATE` set, it writes the file.
pub fn assert_up_to_date(path: &str, expected: &str) {
    let file = repository_root().join(path);
    if std::env::var_os("HEXTAG_UPDATE").is_some() {
        fs::write(&file, expected).unwrap();
    }
    let actual = fs::read_to_string(&file).unwrap_or_default().replace("\r\n", "\n");
    assert!(actual == expected, "{path} is out of date: run the tests with HEXTAG_UPDATE=1");
}
