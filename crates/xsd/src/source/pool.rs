//! The schema files at hand, and which of them each include and import leads to.

use std::collections::{BTreeSet, HashMap};
use std::path::{Component, Path, PathBuf};

use hextag_xml::{Document, Node};
use percent_encoding::percent_decode_str;

use super::{File, QIF_DOMAIN, Set, archive, file_name, parse, references};
use crate::SchemaError;
use crate::stamp::FileStamp;

#[derive(Default)]
pub struct Pool {
    pub files: Vec<Candidate>,
    pub read: Vec<FileStamp>,
    by_path: HashMap<PathBuf, usize>,
    /// What an archive refers to must be inside it.
    is_archive: bool,
}

pub struct Candidate {
    pub path: PathBuf,
    /// An error counts only if a set needs the file.
    pub document: Result<Document, SchemaError>,
    pub mentions_qif: bool,
    links: Vec<Option<usize>>,
}

/// What an include or an import asks for.
struct Request {
    location: String,
    /// The namespace of an import.
    namespace: Option<String>,
}

impl Pool {
    pub fn add_from_disk(&mut self, path: &Path) -> Result<(), SchemaError> {
        self.read.push(FileStamp::of(path));
        let bytes = std::fs::read(path)
            .map_err(|error| SchemaError::in_file(path, format!("cannot read it: {error}")))?;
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
        let document = parse(&path, bytes);
        self.by_path.insert(identity(&path), self.files.len());
        self.files.push(Candidate { path, document, mentions_qif, links: Vec::new() });
    }

    /// Follows local paths first, so that a stand-in for a remote file is sought among all they bring.
    pub fn link(&mut self) {
        let mut linked = 0;
        while linked < self.files.len() {
            let start = linked;
            while linked < self.files.len() {
                let folder =
                    self.files[linked].path.parent().map(Path::to_owned).unwrap_or_default();
                self.files[linked].links = (self.requests(linked).iter())
                    .map(|request| self.find(&folder.join(local_path(&request.location)?)))
                    .collect();
                linked += 1;
            }
            for index in start..linked {
                for (at, request) in self.requests(index).iter().enumerate() {
                    if self.files[index].links[at].is_none() {
                        self.files[index].links[at] = self.stand_in(index, request);
                    }
                }
            }
        }
    }

    fn requests(&self, index: usize) -> Vec<Request> {
        let Ok(document) = &self.files[index].document else { return Vec::new() };
        let text = |node: Node, name| node.attribute(name).unwrap_or_default().into_owned();
        references(document.root())
            .map(|node| Request {
                location: text(node, "schemaLocation"),
                namespace: (node.name() == "import").then(|| text(node, "namespace")),
            })
            .collect()
    }

    fn find(&mut self, path: &Path) -> Option<usize> {
        let path = normalize(path);
        if let Some(&index) = self.by_path.get(&identity(&path)) {
            return Some(index);
        }
        if self.is_archive {
            return None;
        }
        self.read.push(FileStamp::of(&path));
        let bytes = path.is_file().then(|| std::fs::read(&path).ok())??;
        self.add(path, bytes);
        Some(self.files.len() - 1)
    }

    /// The nearest local file with the name of a remote one, or else with its namespace.
    fn stand_in(&mut self, from: usize, request: &Request) -> Option<usize> {
        if request.namespace.is_none() && local_path(&request.location).is_some() {
            return None;
        }
        let name = file_name(&request.location);
        let folders: BTreeSet<PathBuf> =
            self.files.iter().filter_map(|file| Some(file.path.parent()?.to_owned())).collect();
        for folder in folders.iter().filter(|_| !name.is_empty() && !name.contains(':')) {
            self.find(&folder.join(name));
        }
        let origin = &self.files[from].path;
        let rank = |&(index, file): &(usize, &Candidate)| {
            let is_named = file.path.file_name().is_some_and(|found| found == name);
            let fits = match (&request.namespace, &file.document) {
                (Some(namespace), Ok(document)) => {
                    document.root().attribute("targetNamespace").unwrap_or_default() == *namespace
                }
                _ => is_named,
            };
            let shared = file.path.iter().zip(origin).take_while(|(a, b)| a == b).count();
            (fits && index != from).then(|| (is_named, shared, self.closure(index).len()))
        };
        let ranked = self.files.iter().enumerate().filter_map(|file| Some((rank(&file)?, file.0)));
        ranked.max().map(|(_, index)| index)
    }

    /// A file and all that it leads to.
    pub fn closure(&self, root: usize) -> Vec<usize> {
        let (mut members, mut seen) = (vec![root], BTreeSet::from([root]));
        let mut next = 0;
        while let Some(&index) = members.get(next) {
            members.extend(
                self.files[index].links.iter().flatten().filter(|&&link| seen.insert(link)),
            );
            next += 1;
        }
        members
    }

    pub fn set(&self, members: &[usize], notes: Vec<String>) -> Result<Set, SchemaError> {
        let place = |link: &Option<usize>| members.iter().position(|&member| Some(member) == *link);
        let files = members.iter().map(|&index| {
            let file = &self.files[index];
            Ok(File {
                path: file.path.to_string_lossy().into_owned(),
                text: file.document.as_ref().map_err(Clone::clone)?.source().text.clone(),
                links: file.links.iter().map(place).collect(),
            })
        });
        Ok(Set { files: files.collect::<Result<_, SchemaError>>()?, notes })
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
    let has_scheme = path.find(':').is_some_and(|at| at > 1 && !path[..at].contains('/'));
    // Windows would open `//host/share`, and `/??/UNC/host/share`, over the network.
    let is_share = path.starts_with("//") || path.starts_with("/??/");
    (!path.is_empty() && !has_scheme && !is_share).then(|| path.into())
}

/// Resolves `..` as a URI does, without asking the disk.
fn normalize(path: &Path) -> PathBuf {
    let mut out = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if out.file_name().is_some() => drop(out.pop()),
            _ => out.push(part),
        }
    }
    out
}

/// One file must not be taken for two, or all that it declares would be declared twice.
fn identity(path: &Path) -> PathBuf {
    std::fs::canonicalize(path).unwrap_or_else(|_| normalize(path))
}

#[test]
fn a_windows_drive_is_local_and_a_share_is_not() {
    assert_eq!(local_path("file:///C:/QIF%203/a.xsd"), Some("C:/QIF 3/a.xsd".into()));
    for share in [r"\\server\a.xsd", "file://server/a.xsd", r"\??\UNC\server\a.xsd"] {
        assert_eq!(local_path(share), None, "{share}");
    }
}
