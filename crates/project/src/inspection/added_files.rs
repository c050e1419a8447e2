//! Recognizes a file that was ever added to a results store. It is evidence, so no output replaces it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use hextag_files::{folder_of, is_network_path};
use hextag_store::StoreError;

use super::store_file::store_error;
use crate::error::Error;
use crate::model_file::sha256_hex;
use crate::project::Project;

/// The workbench keeps a results file at most this many folders below its store.
const MAX_FOLDER_DEPTH: usize = 3;

impl Project {
    /// The store that the file at `path` was added to, under this path or with this content.
    ///
    /// It looks at the stores beside `inputs`, in the current folder, and beside and above `path`.
    pub(crate) fn store_with_added_file(
        &self,
        path: &Path,
        inputs: &[&Path],
    ) -> Result<Option<PathBuf>, Error> {
        let files = self.files();
        if !files.is_file(path) {
            return Ok(None);
        }
        let canonical_path = files.canonical_path(path);
        let mut folders: BTreeSet<_> =
            canonical_path.ancestors().skip(1).take(MAX_FOLDER_DEPTH).map(PathBuf::from).collect();
        let input_folders = inputs.iter().map(|input| folder_of(input)).chain([Path::new(".")]);
        folders.extend(input_folders.map(|folder| files.canonical_path(folder)));

        let mut sha256 = None;
        for folder in &folders {
            for store_path in self.stores_in_folder(folder) {
                let added_files =
                    match self.glance_at_store(&store_path).and_then(|store| store.added_files()) {
                        Err(StoreError::Busy) => {
                            return Err(store_error(&store_path, StoreError::Busy));
                        }
                        // Another part's damaged store must not stop this part's work.
                        added_files => added_files.unwrap_or_default(),
                    };
                for added_file in added_files {
                    let location = Path::new(&added_file.location);
                    if !are_equal_ignoring_case(location.extension(), canonical_path.extension()) {
                        continue;
                    }
                    let is_same_path = !is_network_path(&added_file.location)
                        && are_equal_ignoring_case(
                            location.file_name(),
                            canonical_path.file_name(),
                        )
                        && files.is_same_file(&folder.join(location), path);
                    let sha256 = sha256.get_or_insert_with(|| {
                        files.read(path).map(|bytes| sha256_hex(&bytes)).ok()
                    });
                    if is_same_path || sha256.as_ref() == Some(&added_file.sha256) {
                        return Ok(Some(store_path));
                    }
                }
            }
        }
        Ok(None)
    }
}

fn are_equal_ignoring_case(a: Option<&std::ffi::OsStr>, b: Option<&std::ffi::OsStr>) -> bool {
    a.unwrap_or_default().eq_ignore_ascii_case(b.unwrap_or_default())
}
