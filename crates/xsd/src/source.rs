//! Finding the sets of schemas in a folder, a zip or a file.

mod archive;
mod doctype;
mod pool;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use hextag_xml::{Document, Node, decode};
use serde::{Deserialize, Serialize};
use walkdir::WalkDir;
use xxhash_rust::xxh3::Xxh3;

use crate::stamp::FileStamp;
use crate::{QIF_ROOT, SchemaError};
use pool::Pool;
pub use pool::local_path;

const QIF_DOMAIN: &str = "qifstandards.org";

/// A root schema and all that it includes and imports, with no more need of the disk.
///
/// Installed sets are stored as this in JSON, which every later release must read.
#[derive(Serialize, Deserialize)]
pub struct Set {
    /// The root comes first.
    pub files: Vec<File>,
    pub notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct File {
    pub path: String,
    pub text: String,
    /// The file that each of its includes and imports leads to, if any, in order.
    pub links: Vec<Option<usize>>,
}

/// A hash of a set's content, wherever it lies.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Key(pub u128);

impl Set {
    pub fn root_name(&self) -> &str {
        self.files.first().map_or("", |root| file_name(&root.path))
    }

    pub fn key(&self) -> Key {
        let mut hasher = Xxh3::new();
        hasher.update(format!("{:?}", (self.root_name(), &self.notes)).as_bytes());
        for file in &self.files {
            hasher.update(format!("{:?}", (file.text.len(), &file.links)).as_bytes());
            hasher.update(file.text.as_bytes());
        }
        Key(hasher.digest128())
    }
}

pub struct Found {
    /// The largest first.
    pub sets: Vec<Set>,
    /// Every file that was read or looked for, as it was just before.
    pub read: Vec<FileStamp>,
}

/// The `.xsd` files in a folder, or else the source itself.
pub fn listing(source: &Path) -> Result<Vec<PathBuf>, SchemaError> {
    if !source.is_dir() {
        return Ok(vec![source.to_owned()]);
    }
    let mut paths = Vec::new();
    let entries = WalkDir::new(source).follow_links(true).sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|entry| {
        entry.depth() == 0 || !is_hidden(&entry.file_name().to_string_lossy())
    }) {
        match entry {
            Ok(entry) if entry.file_type().is_file() && has_extension(entry.path(), "xsd") => {
                paths.push(entry.into_path());
            }
            Err(error) if error.depth() == 0 => return Err(SchemaError::in_file(source, error)),
            // A schema that needs what cannot be read here will say so.
            _ => {}
        }
    }
    Ok(paths)
}

pub fn gather(source: &Path, listing: &[PathBuf]) -> Result<Found, SchemaError> {
    let mut pool = Pool::default();
    for path in listing {
        pool.add_from_disk(path)?;
    }
    let offered = pool.files.len();
    if offered == 0 {
        return Err(SchemaError::in_file(source, "there is no .xsd file here"));
    }
    pool.link();
    let (roots, unused) = roots(&pool, offered)?;
    let notes: Vec<String> = (unused.iter())
        .map(|&index| file_name(&pool.files[index].path.to_string_lossy()).to_owned())
        .map(|name| format!("{name} is not used: no schema for {QIF_ROOT} includes or imports it"))
        .collect();
    let sets =
        roots.iter().map(|members| pool.set(members, notes.clone())).collect::<Result<_, _>>()?;
    Ok(Found { sets, read: pool.read })
}

/// The places of a set's files in the pool, with the root first.
type Members = Vec<usize>;

/// The files of each set, and the roots that are passed over. A root is a file that no other leads to.
/// Where some sets are QIF's, the rest are strays: DMSC's download has other schemas too.
fn roots(pool: &Pool, offered: usize) -> Result<(Vec<Members>, Vec<usize>), SchemaError> {
    let declares_qif = |&index: &usize| {
        pool.files[index].document.as_ref().is_ok_and(|document| {
            document.root().children().any(|child| is_element_named(child, QIF_ROOT))
        })
    };
    let mut closures: Vec<Vec<usize>> = (0..offered).map(|index| pool.closure(index)).collect();
    closures.sort_by_cached_key(|files| {
        let depth = pool.files[files[0]].path.components().count();
        (std::cmp::Reverse(files.len()), !declares_qif(&files[0]), depth)
    });
    let mut covered = BTreeSet::new();
    closures.retain(|files| {
        let is_root = !covered.contains(&files[0]);
        covered.extend(files.iter().copied());
        is_root
    });
    let (qif, others): (Vec<_>, Vec<_>) =
        closures.into_iter().partition(|files| files.iter().any(declares_qif));
    for root in others.iter().map(|files| &pool.files[files[0]]).filter(|root| root.mentions_qif) {
        // A file that cannot be parsed may be the very root that the user means.
        let document = root.document.as_ref().map_err(Clone::clone)?;
        let namespace = document.root().attribute("targetNamespace").unwrap_or_default();
        if qif.is_empty() && namespace.contains(QIF_DOMAIN) {
            let message = format!(
                "this is only a part of QIF: name the folder that also holds {QIF_ROOT}.xsd"
            );
            return Err(SchemaError::in_file(&root.path, message));
        }
    }
    if qif.is_empty() {
        return Ok((others, Vec::new()));
    }
    Ok((qif, others.iter().map(|files| files[0]).collect()))
}

fn is_element_named(node: Node, name: &str) -> bool {
    node.name() == "element" && node.attribute("name").as_deref() == Some(name)
}

/// A schema's includes and imports, in the order of [`File::links`].
pub fn references(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    schema
        .children()
        .filter(|child| matches!(child.name(), "include" | "import" | "redefine" | "override"))
}

pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<Document, SchemaError> {
    let fail = |error: hextag_xml::XmlError| SchemaError::at(path, error.position.line, error);
    let mut decoded = decode(bytes).map_err(fail)?;
    if let Some(text) =
        doctype::expand(&decoded.text).map_err(|cause| SchemaError::in_file(path, cause))?
    {
        decoded.text = text;
    }
    Document::parse(decoded).map_err(fail)
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Such as `.git`, and the `._NAME.xsd` that macOS adds to archives.
fn is_hidden(name: &str) -> bool {
    name.starts_with('.')
}
