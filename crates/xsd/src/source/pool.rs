//! All schema files that were found, and the file that each include and import resolves to.

use std::collections::{BTreeSet, HashMap};
use std::path::{Component, Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_xml::{Document, Node};
use percent_encoding::percent_decode_str;

use super::{
    QIF_DOMAIN, SchemaFile, SchemaSet, archive, file_name, includes_and_imports,
    parse_schema_document,
};
use crate::codes;
use crate::file_stamp::FileStamp;

#[derive(Default)]
pub struct FilePool {
    pub files: Vec<PooledFile>,
    pub file_stamps: Vec<FileStamp>,
    indexes_by_path: HashMap<PathBuf, usize>,
    /// If set, references are resolved only within the archive, never on disk.
    is_archive: bool,
}

pub struct PooledFile {
    pub path: PathBuf,
    /// A parse error is only reported if a set needs the file.
    pub document: Result<Document, Diagnostic>,
    pub mentions_qif: bool,
    links: Vec<Option<usize>>,
}

/// What an include or an import asks for.
struct SchemaReference {
    location: String,
    /// The namespace of an import.
    namespace: Option<String>,
}

impl FilePool {
    pub fn add_from_disk(&mut self, path: &Path) -> Result<(), Diagnostic> {
        self.file_stamps.push(FileStamp::read(path));
        let bytes = std::fs::read(path).map_err(|error| {
            Diagnostic::error(codes::UNREADABLE, format!("cannot read it: {error}")).in_file(path)
        })?;
        if !archive::is_zip(&bytes) {
            self.add(path.to_owned(), bytes);
            return Ok(());
        }
        self.is_archive = true;
        for (path, bytes) in archive::unpack(path, &bytes)? {
            self.add(path, bytes);
        }
        Ok(())
    }

    fn add(&mut self, path: PathBuf, bytes: Vec<u8>) {
        let mentions_qif = String::from_utf8_lossy(&bytes).contains(QIF_DOMAIN);
        let document = parse_schema_document(&path, bytes);
        self.indexes_by_path.insert(canonical_path(&path), self.files.len());
        self.files.push(PooledFile { path, document, mentions_qif, links: Vec::new() });
    }

    /// Resolves local paths first, so that the files they bring in can serve as copies of remote
    /// ones.
    pub fn resolve_links(&mut self) {
        let mut linked_count = 0;
        while linked_count < self.files.len() {
            let start = linked_count;
            while linked_count < self.files.len() {
                let folder =
                    self.files[linked_count].path.parent().map(Path::to_owned).unwrap_or_default();
                self.files[linked_count].links = (self.references_in(linked_count).iter())
                    .map(|reference| {
                        self.find_or_load(&folder.join(local_path(&reference.location)?))
                    })
                    .collect();
                linked_count += 1;
            }
            for index in start..linked_count {
                for (link_index, reference) in self.references_in(index).iter().enumerate() {
                    if self.files[index].links[link_index].is_none() {
                        self.files[index].links[link_index] =
                            self.find_local_copy(index, reference);
                    }
                }
            }
        }
    }

    fn references_in(&self, index: usize) -> Vec<SchemaReference> {
        let Ok(document) = &self.files[index].document else { return Vec::new() };
        let text = |node: Node, name| node.attribute(name).unwrap_or_default().into_owned();
        includes_and_imports(document.root())
            .map(|node| SchemaReference {
                location: text(node, "schemaLocation"),
                namespace: (node.name() == "import").then(|| text(node, "namespace")),
            })
            .collect()
    }

    fn find_or_load(&mut self, path: &Path) -> Option<usize> {
        let path = normalize_path(path);
        if let Some(&index) = self.indexes_by_path.get(&canonical_path(&path)) {
            return Some(index);
        }
        if self.is_archive {
            return None;
        }
        self.file_stamps.push(FileStamp::read(&path));
        if !path.is_file() {
            return None;
        }
        let bytes = std::fs::read(&path).ok()?;
        self.add(path, bytes);
        Some(self.files.len() - 1)
    }

    /// The nearest local file with the name of a remote one, or else with its namespace.
    fn find_local_copy(
        &mut self,
        referrer_index: usize,
        reference: &SchemaReference,
    ) -> Option<usize> {
        if reference.namespace.is_none() && local_path(&reference.location).is_some() {
            return None;
        }
        let name = file_name(&reference.location);
        let folders: BTreeSet<PathBuf> =
            self.files.iter().filter_map(|file| Some(file.path.parent()?.to_owned())).collect();
        if !name.is_empty() && !name.contains(':') {
            for folder in &folders {
                self.find_or_load(&folder.join(name));
            }
        }
        let referrer_path = &self.files[referrer_index].path;
        let rank = |&(index, file): &(usize, &PooledFile)| {
            let has_same_name = file.path.file_name().is_some_and(|file_name| file_name == name);
            let has_wanted_namespace = match (&reference.namespace, &file.document) {
                (Some(namespace), Ok(document)) => {
                    document.root().attribute("targetNamespace").unwrap_or_default() == *namespace
                }
                _ => has_same_name,
            };
            let shared_path_length =
                file.path.iter().zip(referrer_path).take_while(|(a, b)| a == b).count();
            (has_wanted_namespace && index != referrer_index)
                .then(|| (has_same_name, shared_path_length, self.reachable_from(index).len()))
        };
        let ranked_files =
            self.files.iter().enumerate().filter_map(|file| Some((rank(&file)?, file.0)));
        ranked_files.max().map(|(_, index)| index)
    }

    /// The file `root`, then every file that it includes or imports, directly or not.
    pub fn reachable_from(&self, root: usize) -> Vec<usize> {
        let mut members = vec![root];
        let mut seen_indexes = BTreeSet::from([root]);
        let mut next_index = 0;
        while let Some(&index) = members.get(next_index) {
            members.extend(
                self.files[index].links.iter().flatten().filter(|&&link| seen_indexes.insert(link)),
            );
            next_index += 1;
        }
        members
    }

    pub fn to_set(&self, members: &[usize], notes: Vec<String>) -> Result<SchemaSet, Diagnostic> {
        let index_in_set =
            |link: &Option<usize>| members.iter().position(|&member| Some(member) == *link);
        let files = members.iter().map(|&index| {
            let file = &self.files[index];
            Ok(SchemaFile {
                path: file.path.to_string_lossy().into_owned(),
                text: file.document.as_ref().map_err(Clone::clone)?.decoded_text().text.clone(),
                links: file.links.iter().map(index_in_set).collect(),
            })
        });
        Ok(SchemaSet { files: files.collect::<Result<_, Diagnostic>>()?, notes })
    }
}

/// The path that a `schemaLocation` names, unless it is empty or on another machine.
pub fn local_path(location: &str) -> Option<PathBuf> {
    let location = percent_decode_str(location).decode_utf8_lossy().replace('\\', "/");
    let path = match location.strip_prefix("file:///") {
        Some(path) if path.get(1..2) == Some(":") => path,
        Some(_) => &location["file://".len()..],
        None => &location,
    };
    // One letter before a colon is a drive.
    let has_scheme = path.find(':').is_some_and(|colon| colon > 1 && !path[..colon].contains('/'));
    // Windows would open `//host/share`, and `/??/UNC/host/share`, over the network.
    let is_share = path.starts_with("//") || path.starts_with("/??/");
    (!path.is_empty() && !has_scheme && !is_share).then(|| path.into())
}

/// Resolves `..` by the rules for URIs, without reading the file system.
fn normalize_path(path: &Path) -> PathBuf {
    let mut normalized_path = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if normalized_path.file_name().is_some() => {
                _ = normalized_path.pop()
            }
            _ => normalized_path.push(part),
        }
    }
    normalized_path
}

/// A file reached by two paths must be loaded once, or its components would be declared twice.
fn canonical_path(path: &Path) -> PathBuf {
    std::fs::canonicalize(path).unwrap_or_else(|_| normalize_path(path))
}

#[test]
fn a_windows_drive_is_local_and_a_share_is_not() {
    assert_eq!(local_path("file:///C:/QIF%203/a.xsd"), Some("C:/QIF 3/a.xsd".into()));
    for share in [r"\\server\a.xsd", "file://server/a.xsd", r"\??\UNC\server\a.xsd"] {
        assert_eq!(local_path(share), None, "{share}");
    }
}
