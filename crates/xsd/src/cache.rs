//! Compiled and installed sets of schemas on disk.
//!
//! `installed/` holds the texts of each installed set. `compiled/` holds compiled sets, named by
//! the hash of their texts. `stamps/` maps a source's path to those hashes. The last two can always
//! be rebuilt. Every file is written in full and then renamed, so processes need no lock.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use hextag_diagnostic::{Action, Diagnostic};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed, xxh3_128};

use crate::codes;
use crate::compile::compile;
use crate::compiled::CompiledSet;
use crate::file_stamp::FileStamp;
use crate::source::{self, ContentHash, GatheredSets, SchemaSet};
use crate::source_stamp::SourceStamp;
use crate::{SchemaSetSummary, SchemaSets};

/// This is part of each cache file's name and checksum. It changes with any of the code that compiles or
/// stores a schema.
const FORMAT_VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "-", env!("HEXTAG_XSD_BUILD"));

/// A folder of compiled and installed sets of schemas.
pub struct SchemaCache {
    folder: PathBuf,
}

impl SchemaCache {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Compiles a folder, zip or `.xsd`, or loads it from the cache. It still succeeds if the cache
    /// cannot be written.
    pub fn open(&self, source: &Path) -> Result<SchemaSets, Diagnostic> {
        let source = absolute_path(source)?;
        let listed_paths = source::list_files(&source)?;
        let mut compiled_sets = self
            .load_source(&source, &listed_paths, || source::gather_sets(&source, &listed_paths))?;
        remove_duplicate_sets(&mut compiled_sets);
        Ok(SchemaSets(compiled_sets))
    }

    /// Like [`Self::open`], but also keeps a copy, which replaces any installed set for the same
    /// namespace and version.
    pub fn install(&self, source: &Path) -> Result<SchemaSets, Diagnostic> {
        let source = absolute_path(source)?;
        let mut sets = source::gather_sets(&source, &source::list_files(&source)?)?.sets;
        let mut compiled_sets =
            sets.iter().map(|set| self.load_or_compile(set)).collect::<Result<Vec<_>, _>>()?;
        for (kept_set, compiled_set) in
            remove_duplicate_sets(&mut compiled_sets).into_iter().zip(&compiled_sets)
        {
            let set = &mut sets[kept_set.original_index];
            set.notes.extend(kept_set.duplicate_notes);
            let name_hash = xxh3_64(
                format!("{:?}", namespace_and_version(&compiled_set.header.summary)).as_bytes(),
            );
            let path = self.folder.join("installed").join(format!("{name_hash:016x}.json"));
            serde_json::to_vec(set)
                .map_err(io::Error::from)
                .and_then(|json| write_atomically(&path, &json, true))
                .map_err(|error| {
                    Diagnostic::error(codes::UNWRITABLE, format!("cannot write it: {error}"))
                        .in_file(&path)
                })?;
        }
        Ok(SchemaSets(compiled_sets))
    }

    /// Loads the installed sets. The result is empty if none is installed.
    pub fn load_installed(&self) -> Result<SchemaSets, Diagnostic> {
        let folder = absolute_path(&self.folder.join("installed"))?;
        let entries = match fs::read_dir(&folder) {
            Err(_) if !folder.is_dir() => return Ok(SchemaSets::default()),
            entries => entries.map_err(|error| {
                Diagnostic::error(codes::UNREADABLE, error.to_string()).in_file(&folder)
            })?,
        };
        let mut listed_paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        listed_paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
        listed_paths.sort();
        let mut compiled_sets = self.load_source(&folder, &listed_paths, || {
            let file_stamps = listed_paths.iter().map(|path| FileStamp::read(path)).collect();
            let sets =
                listed_paths.iter().map(|path| read_installed(path)).collect::<Result<_, _>>()?;
            Ok(GatheredSets { sets, file_stamps })
        })?;
        compiled_sets.sort_by(|a, b| {
            namespace_and_version(&a.header.summary).cmp(&namespace_and_version(&b.header.summary))
        });
        Ok(SchemaSets(compiled_sets))
    }

    fn load_source(
        &self,
        source: &Path,
        listed_paths: &[PathBuf],
        read_sets: impl FnOnce() -> Result<GatheredSets, Diagnostic>,
    ) -> Result<Vec<CompiledSet>, Diagnostic> {
        let stamp_path = self.cache_file_path(
            "stamps",
            ContentHash(xxh3_128(source.as_os_str().as_encoded_bytes())),
        );
        if let Some(compiled_sets) = self.load_if_unchanged(&stamp_path, listed_paths) {
            return Ok(compiled_sets);
        }
        let read_at = SystemTime::now();
        let GatheredSets { sets, file_stamps } = read_sets()?;
        let compiled_sets =
            sets.iter().map(|set| self.load_or_compile(set)).collect::<Result<_, _>>()?;
        let stamp = SourceStamp {
            listed_paths: listed_paths.to_vec(),
            file_stamps,
            set_hashes: sets.iter().map(SchemaSet::content_hash).collect(),
        };
        if stamp.will_show_edits(read_at) {
            write_cache_file(&stamp_path, postcard::to_stdvec(&stamp).ok());
        }
        Ok(compiled_sets)
    }

    /// The compiled sets of a source, if it has not changed and they are all still in the cache.
    fn load_if_unchanged(
        &self,
        stamp_path: &Path,
        listed_paths: &[PathBuf],
    ) -> Option<Vec<CompiledSet>> {
        let stamp: SourceStamp = postcard::from_bytes(&read_cache_file(stamp_path)?).ok()?;
        if !stamp.is_current(listed_paths) {
            return None;
        }
        let load = |&hash: &ContentHash| {
            CompiledSet::decode(read_cache_file(&self.cache_file_path("compiled", hash))?)
        };
        stamp.set_hashes.iter().map(load).collect()
    }

    fn load_or_compile(&self, set: &SchemaSet) -> Result<CompiledSet, Diagnostic> {
        let path = self.cache_file_path("compiled", set.content_hash());
        if let Some(cached_set) = read_cache_file(&path).and_then(CompiledSet::decode) {
            return Ok(cached_set);
        }
        let compiled_set = compile(set)?;
        write_cache_file(&path, compiled_set.encode());
        Ok(compiled_set)
    }

    fn cache_file_path(&self, folder: &str, hash: ContentHash) -> PathBuf {
        self.folder.join(folder).join(format!("{:032x}-{FORMAT_VERSION}", hash.0))
    }
}

fn absolute_path(path: &Path) -> Result<PathBuf, Diagnostic> {
    std::path::absolute(path)
        .map_err(|error| Diagnostic::error(codes::UNREADABLE, error.to_string()).in_file(path))
}

fn namespace_and_version(info: &SchemaSetSummary) -> (&str, Option<&str>) {
    (&info.namespace, info.version.as_deref())
}

struct KeptSet {
    original_index: usize,
    /// A note for each later set that was dropped in favor of this one.
    duplicate_notes: Vec<String>,
}

/// Keeps the first set for each namespace and version, and adds a note to it for each set that is
/// dropped.
fn remove_duplicate_sets(compiled_sets: &mut Vec<CompiledSet>) -> Vec<KeptSet> {
    let mut kept_sets: Vec<KeptSet> = Vec::new();
    for (original_index, compiled_set) in std::mem::take(compiled_sets).into_iter().enumerate() {
        let info = &compiled_set.header.summary;
        let is_same_version = |kept_set: &CompiledSet| {
            namespace_and_version(&kept_set.header.summary) == namespace_and_version(info)
        };
        if let Some(position) = compiled_sets.iter().position(is_same_version) {
            let note = format!(
                "a second set, {}, is for the same namespace and version, and is not used",
                info.root_file_name
            );
            compiled_sets[position].header.summary.notes.push(note.clone());
            kept_sets[position].duplicate_notes.push(note);
        } else {
            compiled_sets.push(compiled_set);
            kept_sets.push(KeptSet { original_index, duplicate_notes: Vec::new() });
        }
    }
    kept_sets
}

fn read_installed(path: &Path) -> Result<SchemaSet, Diagnostic> {
    fs::read(path).and_then(|json| Ok(serde_json::from_slice(&json)?)).map_err(|error| {
        let message = format!("this installed schema cannot be read: {error}");
        Diagnostic::error(codes::DAMAGED_INSTALL, message)
            .in_file(path)
            .with_advice("delete it, or install the schemas again", [Action::InstallSchemas])
    })
}

fn checksum(payload: &[u8]) -> [u8; 8] {
    xxh3_64_with_seed(payload, xxh3_64(FORMAT_VERSION.as_bytes())).to_le_bytes()
}

/// Returns `None` if the file is absent, damaged, or in another format.
fn read_cache_file(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = fs::read(path).ok()?;
    let stored_checksum = bytes.split_off(bytes.len().checked_sub(size_of::<u64>())?);
    (stored_checksum == checksum(&bytes)).then_some(bytes)
}

/// Errors are ignored, since a missing file only costs time on the next run.
fn write_cache_file(path: &Path, bytes: Option<Vec<u8>>) {
    if let Some(mut bytes) = bytes {
        bytes.extend(checksum(&bytes));
        write_atomically(path, &bytes, false).ok();
    }
}

fn write_atomically(path: &Path, bytes: &[u8], must_sync: bool) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    // Unlike a plain temporary file, this one gets the usual permissions, so a team can share it.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    if must_sync {
        file.as_file().sync_all()?;
    }
    // Unlike `persist`, this replaces a file that another process is reading on Windows.
    let mut temporary_path = file.into_temp_path();
    fs::rename(&temporary_path, path)?;
    temporary_path.disable_cleanup(true);
    Ok(())
}
