//! Finds the sets of schemas in a folder, a zip or a file.

mod archive;
mod doctype;
mod pool;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_xml::{Document, Node, decode_bytes};
use serde::{Deserialize, Serialize};
use walkdir::WalkDir;
use xxhash_rust::xxh3::Xxh3;

use crate::QIF_ROOT_ELEMENT;
use crate::codes;
use crate::file_stamp::FileStamp;
use pool::FilePool;
pub use pool::local_path;

const QIF_DOMAIN: &str = "qifstandards.org";

/// A root schema and all the files that it includes and imports, held in memory.
///
/// Installed sets are stored as this type in JSON, which every later release must read.
#[derive(Serialize, Deserialize)]
pub struct SchemaSet {
    /// The root comes first.
    pub files: Vec<SchemaFile>,
    pub notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct SchemaFile {
    pub path: String,
    pub text: String,
    /// For each of its includes and imports in order, the index of the file that it resolves to.
    pub links: Vec<Option<usize>>,
}

/// A hash of a set's content, which does not depend on its folder.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct ContentHash(pub u128);

impl SchemaSet {
    pub fn root_file_name(&self) -> &str {
        self.files.first().map_or("", |root| file_name(&root.path))
    }

    pub fn content_hash(&self) -> ContentHash {
        let mut hasher = Xxh3::new();
        hasher.update(format!("{:?}", (self.root_file_name(), &self.notes)).as_bytes());
        for file in &self.files {
            hasher.update(format!("{:?}", (file.text.len(), &file.links)).as_bytes());
            hasher.update(file.text.as_bytes());
        }
        ContentHash(hasher.digest128())
    }
}

pub struct GatheredSets {
    /// Sorted with the largest set first.
    pub sets: Vec<SchemaSet>,
    /// A stamp of every file that was read or looked for, taken just before it was read.
    pub file_stamps: Vec<FileStamp>,
}

/// The `.xsd` files in a folder, or else the source itself.
pub fn list_files(source: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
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
            Err(error) if error.depth() == 0 => {
                return Err(Diagnostic::error(codes::UNREADABLE, error.to_string()).in_file(source));
            }
            // Skip what cannot be read. If a schema needs it, compiling that schema reports it.
            _ => {}
        }
    }
    Ok(paths)
}

pub fn gather_sets(source: &Path, listed_paths: &[PathBuf]) -> Result<GatheredSets, Diagnostic> {
    let mut pool = FilePool::default();
    for path in listed_paths {
        pool.add_from_disk(path)?;
    }
    let listed_count = pool.files.len();
    if listed_count == 0 {
        return Err(
            Diagnostic::error(codes::INCOMPLETE, "there is no .xsd file here").in_file(source)
        );
    }
    pool.resolve_links();
    let (set_members, unused_roots) = find_sets(&pool, listed_count)?;
    let notes: Vec<String> = (unused_roots.iter())
        .map(|&index| file_name(&pool.files[index].path.to_string_lossy()).to_owned())
        .map(|name| {
            format!("{name} is not used: no schema for {QIF_ROOT_ELEMENT} includes or imports it")
        })
        .collect();
    let sets = set_members
        .iter()
        .map(|members| pool.to_set(members, notes.clone()))
        .collect::<Result<_, _>>()?;
    Ok(GatheredSets { sets, file_stamps: pool.file_stamps })
}

/// The indexes of a set's files in the pool, with the root first.
type SetMembers = Vec<usize>;

/// Returns the members of each set, and the roots that are not used. A root is a file that no other
/// file includes or imports. If some sets are for QIF, the other roots are not used, since DMSC's
/// download holds unrelated schemas too.
fn find_sets(
    pool: &FilePool,
    listed_count: usize,
) -> Result<(Vec<SetMembers>, Vec<usize>), Diagnostic> {
    let declares_qif = |&index: &usize| {
        pool.files[index].document.as_ref().is_ok_and(|document| {
            document.root().children().any(|child| is_element_named(child, QIF_ROOT_ELEMENT))
        })
    };
    let mut candidate_sets: Vec<Vec<usize>> =
        (0..listed_count).map(|index| pool.reachable_from(index)).collect();
    candidate_sets.sort_by_cached_key(|files| {
        let depth = pool.files[files[0]].path.components().count();
        (std::cmp::Reverse(files.len()), !declares_qif(&files[0]), depth)
    });
    let mut covered_files = BTreeSet::new();
    candidate_sets.retain(|files| {
        let is_root = !covered_files.contains(&files[0]);
        covered_files.extend(files.iter().copied());
        is_root
    });
    let (qif_sets, other_sets): (Vec<SetMembers>, Vec<SetMembers>) =
        candidate_sets.into_iter().partition(|files| files.iter().any(declares_qif));
    for root in
        other_sets.iter().map(|files| &pool.files[files[0]]).filter(|root| root.mentions_qif)
    {
        // A file that cannot be parsed may be the very root that the user means.
        let document = root.document.as_ref().map_err(Clone::clone)?;
        let namespace = document.root().attribute("targetNamespace").unwrap_or_default();
        if qif_sets.is_empty() && namespace.contains(QIF_DOMAIN) {
            let advice = format!("choose the folder that also holds {QIF_ROOT_ELEMENT}.xsd");
            return Err(Diagnostic::error(codes::INCOMPLETE, "this is only a part of QIF")
                .in_file(&root.path)
                .with_advice(advice, []));
        }
    }
    if qif_sets.is_empty() {
        return Ok((other_sets, Vec::new()));
    }
    Ok((qif_sets, other_sets.iter().map(|files| files[0]).collect()))
}

fn is_element_named(node: Node, name: &str) -> bool {
    node.name() == "element" && node.attribute("name").as_deref() == Some(name)
}

/// A schema's includes and imports, in the order of [`SchemaFile::links`].
pub fn includes_and_imports(schema: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    schema
        .children()
        .filter(|child| matches!(child.name(), "include" | "import" | "redefine" | "override"))
}

pub fn parse_schema_document(path: &Path, bytes: Vec<u8>) -> Result<Document, Diagnostic> {
    let to_schema_error = |error: Diagnostic| {
        Diagnostic::error(codes::INVALID, error.message().clone())
            .in_file(path)
            .at_line(error.line())
    };
    let mut decoded_text = decode_bytes(bytes).map_err(to_schema_error)?;
    if let Some(text) = doctype::remove_and_expand_entities(&decoded_text.text)
        .map_err(|cause| Diagnostic::error(codes::INVALID, cause).in_file(path))?
    {
        decoded_text.text = text;
    }
    Document::parse(decoded_text).map_err(to_schema_error)
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|actual_extension| actual_extension.eq_ignore_ascii_case(extension))
}

/// Matches names such as `.git`, and the `._NAME.xsd` that macOS adds to archives.
fn is_hidden(name: &str) -> bool {
    name.starts_with('.')
}
