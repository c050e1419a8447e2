//! Tests on public third-party files. `HEXTAG_CORPUS` names their folder; see `docs/testing.md`.

mod bonus_sizes;
mod check;
mod corrections;
mod design_key;
mod drawing_revisions;
mod drawn_qif;
mod faces;
mod json_schemas;
mod mutations;
mod nist_drawings;
mod nist_qif;
mod nist_step;
mod outline;
mod planning;
mod qif;
mod results;
mod revisions;
mod sampling;
mod shape;
mod step;
mod studies;

use std::path::{Path, PathBuf};
use std::process::Command;

fn corpus() -> PathBuf {
    let folder = PathBuf::from(
        std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS must name the corpus"),
    );
    assert!(folder.join("schema").is_dir(), "{} is not the corpus", folder.display());
    folder
}

/// The files with this extension in `folder` and below.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            paths.extend(files(&path, extension));
        } else if path.extension().is_some_and(|actual| actual.eq_ignore_ascii_case(extension)) {
            paths.push(path);
        }
    }
    paths.sort();
    paths
}

/// Validates with xmllint against the official schema of QIF `version`.
fn assert_valid(version: &str, documents: &[PathBuf]) {
    let schema = corpus().join(format!("schema/qif-{version}/QIFApplications/QIFDocument.xsd"));
    let output = Command::new("xmllint")
        .args(["--nonet", "--noout", "--schema"])
        .arg(schema)
        .args(documents)
        .output()
        .expect("xmllint");
    let stderr = String::from_utf8_lossy(&output.stderr);
    let errors: Vec<_> = stderr.lines().filter(|line| !line.ends_with(" validates")).collect();
    assert!(output.status.success(), "{}", errors.join("\n"));
}
