//! The names of a ledger and of the files that belong to it.

use std::path::{Path, PathBuf};

pub const LEDGER_SUFFIX: &str = ".hextag.json";
pub const TAGGED_QIF_SUFFIX: &str = ".tagged.qif";

pub const BALLOONED_PDF_SUFFIX: &str = ".ballooned.pdf";
const RESULTS_STORE_SUFFIX: &str = ".results.db";

/// Ignores case: Windows and macOS also open `flange.hextag.json` as `FLANGE.HEXTAG.JSON`, which
/// must lead to the same results.
fn strip_suffix<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let (stem, ending) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    ending.eq_ignore_ascii_case(suffix).then_some(stem)
}

pub fn has_ledger_name(path: &Path) -> bool {
    strip_suffix(&path.to_string_lossy(), LEDGER_SUFFIX).is_some()
}

/// The `flange` of `flange.hextag.json`.
pub fn ledger_stem(ledger: &Path) -> String {
    let name = ledger.file_name().unwrap_or_default().to_string_lossy();
    let stem = strip_suffix(&name, LEDGER_SUFFIX).or_else(|| strip_suffix(&name, ".json"));
    stem.unwrap_or(&name).to_owned()
}

/// Where the ledger of a model or a balloon list goes in `folder`.
pub fn ledger_path_for(source: &Path, folder: &Path) -> PathBuf {
    let mut name = source.file_stem().unwrap_or_default().to_owned();
    name.push(LEDGER_SUFFIX);
    folder.join(name)
}

pub fn tagged_qif_path(ledger: &Path) -> PathBuf {
    ledger.with_file_name(ledger_stem(ledger) + TAGGED_QIF_SUFFIX)
}

pub fn ballooned_pdf_path(ledger: &Path) -> PathBuf {
    ledger.with_file_name(ledger_stem(ledger) + BALLOONED_PDF_SUFFIX)
}

pub(crate) fn results_store_path(ledger: &Path) -> PathBuf {
    ledger.with_file_name(ledger_stem(ledger) + RESULTS_STORE_SUFFIX)
}

/// The `flange` of `flange.results.db`. `None` for a file that is not named as a results store.
#[cfg(feature = "inspection")]
pub(crate) fn results_store_stem(store: &Path) -> Option<&str> {
    strip_suffix(store.file_name()?.to_str()?, RESULTS_STORE_SUFFIX)
}

/// The file in a ledger's folder that has the file name of `name`. Any folders in `name` are
/// ignored, so that a ledger from elsewhere cannot lead out of its folder.
pub fn sibling_path(ledger: &Path, name: &str) -> PathBuf {
    ledger.with_file_name(Path::new(name).file_name().unwrap_or_default())
}
