//! A QIF document with the local documents that it links to.

use std::io;
use std::path::{Path, PathBuf};

use hextag_diagnostic::{Diagnostic, Message, Severity};
use hextag_files::Files;
use hextag_mbc::Uuid;
use hextag_xml::{Document, Node, decode_bytes};
use rustc_hash::FxHashMap;

use crate::ids::{id_of, qpid_of};
use crate::{codes, link};

/// How many links may lie between the model and a document that it needs.
const MAX_LINK_DEPTH: usize = 8;
const MAX_LINKED_DOCUMENTS: usize = 4096;

/// Reads a linked file. The caller decides which files may be read, and how large.
pub type LinkedFileLoader<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

/// How linked documents are reached.
struct LinkAccess<'a> {
    read_file: LinkedFileLoader<'a>,
    canonicalize: &'a dyn Fn(&Path) -> PathBuf,
}

/// A parsed QIF document, together with the linked documents that could be loaded.
pub struct QifSource {
    /// The main document, followed by the linked ones.
    pub(crate) documents: Vec<LoadedDocument>,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) struct LoadedDocument {
    pub xml: Document,
    pub path: PathBuf,
    /// Two paths to one file have the same canonical path.
    pub canonical_path: PathBuf,
    /// The prefix that makes its ids unique: the ids of the links that lead to it, such as `3:`.
    /// The main document has none.
    pub id_prefix: String,
    /// For each link's id, the document's index or why it was not read.
    pub document_index_by_link_id: FxHashMap<u32, Result<usize, Diagnostic>>,
    /// The links whose file does not have the QPId that they name, by link id.
    wrong_document_by_link_id: FxHashMap<u32, WrongDocument>,
}

struct WrongDocument {
    path: PathBuf,
    qpid: Option<Uuid>,
}

/// An entry of `ExternalQIFReferences`.
struct ExternalReference {
    id: u32,
    line_number: u32,
    qpid: Option<Uuid>,
    uri: Option<String>,
}

/// The outcome of following a link.
pub enum LinkTarget<'a> {
    Found(&'a Path, &'a Document),
    /// A QIF document whose QPId is not the one that the link names.
    WrongDocument(&'a Path, Option<Uuid>),
    Remote,
    /// The file could not be read, for this reason.
    Missing(&'a Message),
}

impl QifSource {
    /// Parses `bytes` as the document at `path`, and loads its linked documents from `files`.
    pub fn open(path: &Path, bytes: Vec<u8>, files: &dyn Files) -> Result<Self, Diagnostic> {
        Self::open_linked(
            path,
            bytes,
            &LinkAccess {
                read_file: &|path| files.read(path),
                canonicalize: &|path| files.canonical_path(path),
            },
        )
    }

    /// Like [`Self::open`], for documents that are not in files. Two paths name one document if
    /// they are spelled alike.
    pub fn open_with_loader(
        path: &Path,
        bytes: Vec<u8>,
        loader: LinkedFileLoader,
    ) -> Result<Self, Diagnostic> {
        Self::open_linked(
            path,
            bytes,
            &LinkAccess { read_file: loader, canonicalize: &Path::to_owned },
        )
    }

    fn open_linked(path: &Path, bytes: Vec<u8>, access: &LinkAccess) -> Result<Self, Diagnostic> {
        let mut main_document = LoadedDocument::parse(path.to_owned(), String::new(), bytes)?;
        main_document.canonical_path = (access.canonicalize)(path);
        let warnings = Vec::from_iter(main_document.xml.decoded_text().encoding_warning.clone());
        let mut source = Self { documents: vec![main_document], warnings };
        let mut index = 0;
        while index < source.documents.len() {
            source.follow_links(index, access);
            index += 1;
        }
        Ok(source)
    }

    /// A document that was made in memory, and links to none.
    pub(crate) fn from_text(text: String) -> Result<Self, Diagnostic> {
        Ok(Self {
            documents: vec![LoadedDocument::parse(
                PathBuf::new(),
                String::new(),
                text.into_bytes(),
            )?],
            warnings: Vec::new(),
        })
    }

    /// The decoded text of the main document, then of each linked document.
    pub fn document_texts(&self) -> impl Iterator<Item = &str> {
        self.documents.iter().map(|loaded| loaded.xml.decoded_text().text.as_str())
    }

    /// The path of the main document, then of each linked document.
    pub fn document_paths(&self) -> impl Iterator<Item = &Path> {
        self.documents.iter().map(|loaded| loaded.path.as_path())
    }

    /// The XML of the main document.
    pub fn main_xml_document(&self) -> &Document {
        &self.main_document().xml
    }

    /// The links of the main document, each with what it leads to.
    pub fn link_targets(&self) -> impl Iterator<Item = (Node<'_>, LinkTarget<'_>)> {
        let main_document = self.main_document();
        main_document.xml.root().children_at("ExternalQIFReferences").filter_map(|link| {
            let id = id_of(link)?;
            let is_remote = link
                .text_at("URI")
                .is_some_and(|uri| link::candidate_paths(&uri, &main_document.path).is_err());
            let target = match (
                main_document.document_index_by_link_id.get(&id)?,
                main_document.wrong_document_by_link_id.get(&id),
            ) {
                (Ok(index), _) => {
                    LinkTarget::Found(&self.documents[*index].path, &self.documents[*index].xml)
                }
                (_, Some(WrongDocument { path, qpid })) => LinkTarget::WrongDocument(path, *qpid),
                _ if is_remote => LinkTarget::Remote,
                (Err(cause), _) => LinkTarget::Missing(cause.message()),
            };
            Some((link, target))
        })
    }

    pub(crate) fn main_document(&self) -> &LoadedDocument {
        &self.documents[0]
    }

    /// Loads the documents that the document with index `linking_index` links to.
    fn follow_links(&mut self, linking_index: usize, access: &LinkAccess) {
        let mut references = Vec::new();
        for link in self.documents[linking_index].xml.root().children_at("ExternalQIFReferences") {
            let Some(id) = id_of(link) else { continue };
            let uri = link.text_at("URI").map(String::from);
            references.push(ExternalReference {
                id,
                line_number: link.line(),
                qpid: qpid_of(link),
                uri,
            });
        }
        for reference in references {
            let ExternalReference { id, line_number: line, .. } = reference;
            let outcome = self.follow_link(linking_index, &reference, access);
            if let Err(cause) = &outcome {
                let location = if linking_index == 0 {
                    String::new()
                } else {
                    format!(" of {}", self.documents[linking_index].file_name())
                };
                let effect = format!("linked document {id}{location} was not read");
                self.warnings.push(
                    cause
                        .clone()
                        .with_severity(Severity::Warning)
                        .with_message_prefix(effect)
                        .at_line((linking_index == 0).then_some(line)),
                );
            }
            self.documents[linking_index].document_index_by_link_id.insert(id, outcome);
        }
    }

    /// Returns the index of the linked document, which is loaded unless it has been already.
    fn follow_link(
        &mut self,
        linking_index: usize,
        reference: &ExternalReference,
        access: &LinkAccess,
    ) -> Result<usize, Diagnostic> {
        let unreadable_error =
            |message: String| Diagnostic::error(codes::LINKED_FILE_UNREADABLE, message);
        let uri =
            reference.uri.as_deref().ok_or_else(|| unreadable_error("it has no URI".into()))?;
        let link::CandidatePaths { as_written, in_same_folder } =
            link::candidate_paths(uri, &self.documents[linking_index].path)?;
        let index_of = |path: &Path| {
            let canonical_path = (access.canonicalize)(path);
            self.documents.iter().position(|loaded| loaded.canonical_path == canonical_path)
        };
        let mut existing_index = index_of(&as_written);
        let mut new_document = None;
        if existing_index.is_none() {
            let prefix = format!("{}{}:", self.documents[linking_index].id_prefix, reference.id);
            if prefix.matches(':').count() > MAX_LINK_DEPTH {
                let message =
                    format!("it is more than {MAX_LINK_DEPTH} links deep, which is the limit");
                return Err(Diagnostic::error(codes::FILE_TOO_COMPLEX, message));
            }
            if self.documents.len() > MAX_LINKED_DOCUMENTS {
                let message = format!("the limit is {MAX_LINKED_DOCUMENTS} linked documents");
                return Err(Diagnostic::error(codes::FILE_TOO_COMPLEX, message));
            }
            let parse = |path: PathBuf, bytes| {
                let canonical_path = (access.canonicalize)(&path);
                LoadedDocument::parse(path, prefix, bytes)
                    .map(|document| LoadedDocument { canonical_path, ..document })
                    .map_err(|error| {
                        unreadable_error(format!(
                            "{uri}:{}: {}",
                            error.line().unwrap_or(1),
                            error.message()
                        ))
                    })
            };
            match ((access.read_file)(&as_written), index_of(&in_same_folder)) {
                (Ok(bytes), _) => new_document = Some(parse(as_written, bytes)?),
                (Err(_), Some(index)) => existing_index = Some(index),
                (Err(error), None) => {
                    let bytes = (access.read_file)(&in_same_folder)
                        .map_err(|_| unreadable_error(format!("{uri}: {error}")))?;
                    new_document = Some(parse(in_same_folder, bytes)?);
                }
            }
        }
        let index = existing_index.unwrap_or(self.documents.len());
        let target = new_document.as_ref().unwrap_or_else(|| &self.documents[index]);
        // A link's ids are valid only in the document with the QPId that it names
        // (QIF 3.0 §5.13.3).
        let qpid = qpid_of(target.xml.root());
        if reference.qpid.is_none() || qpid != reference.qpid {
            let wrong_document = WrongDocument { path: target.path.clone(), qpid };
            self.documents[linking_index]
                .wrong_document_by_link_id
                .insert(reference.id, wrong_document);
            let message = format!(
                "{uri} is a different document: it does not have the QPId that the link names"
            );
            return Err(Diagnostic::error(codes::LINKED_FILE_DIFFERENT, message));
        }
        self.documents.extend(new_document);
        Ok(index)
    }
}

impl LoadedDocument {
    pub fn parse(path: PathBuf, prefix: String, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let decoded_source = decode_bytes(bytes)?;
        let document = Document::parse(decoded_source)?;
        let root = document.root();
        if root.name() != "QIFDocument" {
            let message = format!(
                "this is XML but not QIF: its root is <{}>, not <QIFDocument>",
                root.name()
            );
            return Err(Diagnostic::error(codes::NOT_QIF, message).at_line(root.line()));
        }
        let namespace = root.namespace().unwrap_or_default();
        if !namespace.ends_with("qifstandards.org/xsd/qif3") && !is_qif_2(root) {
            let message =
                format!("the namespace `{namespace}` does not belong to QIF 3.0, 2.1 or 2.0");
            return Err(Diagnostic::error(codes::UNSUPPORTED_VERSION, message).at_line(root.line()));
        }
        Ok(Self {
            xml: document,
            canonical_path: path.clone(),
            path,
            id_prefix: prefix,
            document_index_by_link_id: FxHashMap::default(),
            wrong_document_by_link_id: FxHashMap::default(),
        })
    }

    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// `warning` as the user sees it: one about a linked document has its name instead of a line.
    pub fn name_file_if_linked(&self, warning: Diagnostic) -> Diagnostic {
        if self.id_prefix.is_empty() {
            return warning;
        }
        warning.with_message_prefix(self.file_name()).at_line(None)
    }
}

pub(crate) fn is_qif_2(root: Node) -> bool {
    root.namespace().is_some_and(|namespace| namespace.ends_with("qifstandards.org/xsd/qif2"))
}
