//! Compiled and installed sets on disk.
//!
//! `installed/` holds the texts of each installed set. `compiled/` holds tables under the hash of
//! their texts, and `stamps/` leads from a path to those hashes; both can always be rebuilt.
//! Every file is renamed into place whole, so processes need no lock.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed, xxh3_128};

use crate::compile::compile;
use crate::compiled::Compiled;
use crate::source::{self, Found, Key, Set};
use crate::stamp::{FileStamp, Stamp};
use crate::{SchemaError, SchemaInfo, Schemas};

/// In each file's name and checksum. It changes with any of the code that compiles or stores a schema.
const FORMAT: &str = concat!(env!("CARGO_PKG_VERSION"), "-", env!("HEXTAG_XSD_BUILD"));

pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Compiles a folder, zip or `.xsd`, or loads it from the cache.
    /// A cache that cannot be written is no error.
    pub fn open(&self, source: &Path) -> Result<Schemas, SchemaError> {
        let source = absolute(source)?;
        let listing = source::listing(&source)?;
        let mut schemas = self.load(&source, &listing, || source::gather(&source, &listing))?;
        keep_one_of_each(&mut schemas);
        Ok(Schemas(schemas))
    }

    /// Like [`Self::open`], and keeps a copy in place of any for the same namespace and version.
    pub fn install(&self, source: &Path) -> Result<Schemas, SchemaError> {
        let source = absolute(source)?;
        let mut sets = source::gather(&source, &source::listing(&source)?)?.sets;
        let mut schemas =
            sets.iter().map(|set| self.compiled(set)).collect::<Result<Vec<_>, _>>()?;
        for (index, schema) in keep_one_of_each(&mut schemas).into_iter().zip(&schemas) {
            let set = &mut sets[index];
            set.notes.extend(
                schema.header.info.notes.iter().filter(|note| note.ends_with(RIVAL)).cloned(),
            );
            let name = xxh3_64(format!("{:?}", identity(&schema.header.info)).as_bytes());
            let path = self.folder.join("installed").join(format!("{name:016x}.json"));
            serde_json::to_vec(set)
                .map_err(io::Error::from)
                .and_then(|json| write_whole(&path, &json, true))
                .map_err(|error| {
                    SchemaError::in_file(&path, format!("cannot write it: {error}"))
                })?;
        }
        Ok(Schemas(schemas))
    }

    /// The installed sets, of which there may be none.
    pub fn installed(&self) -> Result<Schemas, SchemaError> {
        let folder = absolute(&self.folder.join("installed"))?;
        let entries = match fs::read_dir(&folder) {
            Err(_) if !folder.is_dir() => return Ok(Schemas::default()),
            entries => entries.map_err(|error| SchemaError::in_file(&folder, error))?,
        };
        let mut listing: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        listing.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
        listing.sort();
        let mut schemas = self.load(&folder, &listing, || {
            let read = listing.iter().map(|path| FileStamp::of(path)).collect();
            let sets = listing.iter().map(|path| read_installed(path)).collect::<Result<_, _>>()?;
            Ok(Found { sets, read })
        })?;
        schemas.sort_by(|a, b| identity(&a.header.info).cmp(&identity(&b.header.info)));
        Ok(Schemas(schemas))
    }

    fn load(
        &self,
        source: &Path,
        listing: &[PathBuf],
        gather: impl FnOnce() -> Result<Found, SchemaError>,
    ) -> Result<Vec<Compiled>, SchemaError> {
        let stamp_path = self.path("stamps", Key(xxh3_128(source.as_os_str().as_encoded_bytes())));
        let cached = read(&stamp_path)
            .and_then(|bytes| postcard::from_bytes::<Stamp>(&bytes).ok())
            .filter(|stamp| stamp.is_current(listing))
            .and_then(|stamp| {
                stamp
                    .keys
                    .iter()
                    .map(|&key| Compiled::decode(read(&self.path("compiled", key))?))
                    .collect()
            });
        if let Some(schemas) = cached {
            return Ok(schemas);
        }
        let read_at = SystemTime::now();
        let Found { sets, read: files } = gather()?;
        let schemas = sets.iter().map(|set| self.compiled(set)).collect::<Result<_, _>>()?;
        let stamp =
            Stamp { listing: listing.to_vec(), files, keys: sets.iter().map(Set::key).collect() };
        if stamp.is_settled(read_at) {
            store(&stamp_path, postcard::to_stdvec(&stamp).ok());
        }
        Ok(schemas)
    }

    fn compiled(&self, set: &Set) -> Result<Compiled, SchemaError> {
        let path = self.path("compiled", set.key());
        let cached = read(&path).and_then(Compiled::decode);
        cached.map_or_else(|| compile(set).inspect(|compiled| store(&path, compiled.encode())), Ok)
    }

    fn path(&self, folder: &str, key: Key) -> PathBuf {
        self.folder.join(folder).join(format!("{:032x}-{FORMAT}", key.0))
    }
}

fn absolute(path: &Path) -> Result<PathBuf, SchemaError> {
    std::path::absolute(path).map_err(|error| SchemaError::in_file(path, error))
}

fn identity(info: &SchemaInfo) -> (&str, Option<&str>) {
    (&info.namespace, info.version.as_deref())
}

const RIVAL: &str = "is for the same namespace and version, and is not used";

/// Keeps the first set for each namespace and version, and gives the places of those kept.
fn keep_one_of_each(schemas: &mut Vec<Compiled>) -> Vec<usize> {
    let mut places = Vec::new();
    for (place, schema) in std::mem::take(schemas).into_iter().enumerate() {
        match schemas
            .iter_mut()
            .find(|kept| identity(&kept.header.info) == identity(&schema.header.info))
        {
            Some(kept) => kept
                .header
                .info
                .notes
                .push(format!("a second set, {}, {RIVAL}", schema.header.info.root)),
            None => {
                schemas.push(schema);
                places.push(place);
            }
        }
    }
    places
}

fn read_installed(path: &Path) -> Result<Set, SchemaError> {
    fs::read(path).and_then(|json| Ok(serde_json::from_slice(&json)?)).map_err(|error| {
        let advice = "delete it or install the schemas again";
        SchemaError::in_file(
            path,
            format!("this installed schema cannot be read ({error}): {advice}"),
        )
    })
}

fn checksum(payload: &[u8]) -> [u8; 8] {
    xxh3_64_with_seed(payload, xxh3_64(FORMAT.as_bytes())).to_le_bytes()
}

/// None if it is absent, damaged, or in another format.
fn read(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = fs::read(path).ok()?;
    let sum = bytes.split_off(bytes.len().checked_sub(size_of::<u64>())?);
    (sum == checksum(&bytes)).then_some(bytes)
}

/// A failure only costs time on the next run.
fn store(path: &Path, bytes: Option<Vec<u8>>) {
    if let Some(mut bytes) = bytes {
        bytes.extend(checksum(&bytes));
        write_whole(path, &bytes, false).ok();
    }
}

fn write_whole(path: &Path, bytes: &[u8], must_last: bool) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    // Unlike a plain temporary file, this one gets the usual permissions, so a team can share it.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    if must_last {
        file.as_file().sync_all()?;
    }
    // Unlike `persist`, this replaces a file that another hextag is reading on Windows.
    let mut written = file.into_temp_path();
    fs::rename(&written, path)?;
    written.disable_cleanup(true);
    Ok(())
}
