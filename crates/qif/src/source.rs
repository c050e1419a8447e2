//! A QIF document with the local documents that it links to.

use std::io;
use std::path::{Path, PathBuf};

use hextag_mbc::Uuid;
use hextag_model::Warning;
use hextag_xml::{Document, Node, decode};
use rustc_hash::FxHashMap;

use crate::files::id_of;
use crate::{QifError, link};

/// How many links may lie between the model and a document that it needs.
const MAX_LINK_DEPTH: usize = 8;
const MAX_LINKED_DOCUMENTS: usize = 4096;

/// Reads a linked file. The caller decides which files may be read, and how large.
pub type Loader<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

pub struct Source {
    /// The model first.
    pub(crate) documents: Vec<Loaded>,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) struct Loaded {
    pub document: Document,
    pub path: PathBuf,
    /// What its ids begin with in the model: nothing, or the ids of the links that lead to it.
    pub prefix: String,
    /// For each link's id, the document's index or why it was not read.
    pub links: FxHashMap<u32, Result<usize, String>>,
    /// For each link that leads to another document than it names, that one's path and QPId.
    strangers: FxHashMap<u32, (PathBuf, Option<Uuid>)>,
}

/// What a link leads to.
pub enum Target<'a> {
    Found(&'a Path, &'a Document),
    /// A QIF document with another QPId.
    Stranger(&'a Path, Option<Uuid>),
    Remote,
    /// With the cause.
    Missing(&'a str),
}

impl Source {
    pub fn open(path: &Path, bytes: Vec<u8>, loader: Loader) -> Result<Self, QifError> {
        let model = Loaded::parse(path.to_owned(), String::new(), bytes)?;
        let guess = model.document.source().guess.clone();
        let warnings = guess.map(|(line, guess)| Warning::new(line, guess)).into_iter().collect();
        let mut source = Self { documents: vec![model], warnings };
        let mut next = 0;
        while next < source.documents.len() {
            source.follow_links(next, loader);
            next += 1;
        }
        Ok(source)
    }

    /// A document that was made in memory, and links to none.
    pub(crate) fn made(text: String) -> Result<Self, QifError> {
        Ok(Self {
            documents: vec![Loaded::parse(PathBuf::new(), String::new(), text.into_bytes())?],
            warnings: Vec::new(),
        })
    }

    /// The decoded text of the model, then of each linked document.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.documents.iter().map(|loaded| loaded.document.source().text.as_str())
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.documents.iter().map(|loaded| loaded.path.as_path())
    }

    pub fn document(&self) -> &Document {
        &self.model().document
    }

    /// The model's own links.
    pub fn links(&self) -> impl Iterator<Item = (Node<'_>, Target<'_>)> {
        let model = self.model();
        model.document.root().list("ExternalQIFReferences").filter_map(|link| {
            let id = id_of(link)?;
            let is_remote =
                link.text_at("URI").is_some_and(|uri| link::locate(&uri, &model.path).is_err());
            let target = match (model.links.get(&id)?, model.strangers.get(&id)) {
                (Ok(index), _) => {
                    Target::Found(&self.documents[*index].path, &self.documents[*index].document)
                }
                (_, Some((path, qpid))) => Target::Stranger(path, *qpid),
                _ if is_remote => Target::Remote,
                (Err(cause), _) => Target::Missing(cause),
            };
            Some((link, target))
        })
    }

    pub(crate) fn model(&self) -> &Loaded {
        &self.documents[0]
    }

    fn follow_links(&mut self, from: usize, loader: Loader) {
        let links: Vec<_> = (self.documents[from].document.root().list("ExternalQIFReferences"))
            .filter_map(|link| {
                Some((id_of(link)?, link.line(), qpid(link), link.text_at("URI").map(String::from)))
            })
            .collect();
        for (id, line, wanted, uri) in links {
            let outcome = self.follow(from, id, wanted, uri.as_deref(), loader);
            if let Err(cause) = &outcome {
                let place = if from == 0 {
                    String::new()
                } else {
                    format!(" of {}", self.documents[from].name())
                };
                let message = format!("linked document {id}{place} was not read: {cause}");
                self.warnings.push(Warning {
                    line: (from == 0).then_some(line),
                    ..Warning::new(line, message)
                });
            }
            self.documents[from].links.insert(id, outcome);
        }
    }

    fn follow(
        &mut self,
        from: usize,
        id: u32,
        wanted: Option<Uuid>,
        uri: Option<&str>,
        loader: Loader,
    ) -> Result<usize, String> {
        let uri = uri.ok_or("it has no URI")?;
        let [as_written, beside] = link::locate(uri, &self.documents[from].path)?;
        let loaded = |path: &Path| {
            self.documents.iter().position(|loaded| link::is_same_file(&loaded.path, path))
        };
        let known = loaded(&as_written);
        let prefix = format!("{}{id}:", self.documents[from].prefix);
        let (known, fresh) = match known {
            Some(_) => (known, None),
            None if prefix.matches(':').count() > MAX_LINK_DEPTH => {
                return Err(format!(
                    "it is more than {MAX_LINK_DEPTH} links deep, which is the limit"
                ));
            }
            None if self.documents.len() > MAX_LINKED_DOCUMENTS => {
                return Err(format!("{MAX_LINKED_DOCUMENTS} linked documents are the limit"));
            }
            None => {
                let parse = |path, bytes| {
                    Loaded::parse(path, prefix, bytes).map_err(|e| format!("{uri}:{}: {e}", e.line))
                };
                match (loader(&as_written), loaded(&beside)) {
                    (Ok(bytes), _) => (None, Some(parse(as_written, bytes)?)),
                    (Err(_), Some(index)) => (Some(index), None),
                    (Err(error), None) => {
                        let bytes = loader(&beside).map_err(|_| format!("{uri}: {error}"))?;
                        (None, Some(parse(beside, bytes)?))
                    }
                }
            }
        };
        let index = known.unwrap_or(self.documents.len());
        let target = fresh.as_ref().unwrap_or_else(|| &self.documents[index]);
        // Ids mean nothing in another document than the one meant (5.13.3).
        let actual = qpid(target.document.root());
        if wanted.is_none() || actual != wanted {
            let stranger = (target.path.clone(), actual);
            self.documents[from].strangers.insert(id, stranger);
            return Err(format!(
                "{uri} is another document: it does not have the QPId that the link names"
            ));
        }
        self.documents.extend(fresh);
        Ok(index)
    }
}

pub(crate) fn qpid(node: Node) -> Option<Uuid> {
    node.text_at("QPId").or_else(|| node.text_at("Version/ThisInstanceQPId"))?.parse().ok()
}

impl Loaded {
    pub fn parse(path: PathBuf, prefix: String, bytes: Vec<u8>) -> Result<Self, QifError> {
        let decoded = decode(bytes)?;
        let start = decoded.text.trim_start().chars().take(8).collect::<String>().to_lowercase();
        if ["!type:", "!account", "!option:", "!clear:"]
            .iter()
            .any(|header| start.starts_with(header))
        {
            let message = "this is a Quicken finance file, which shares the extension .qif; \
                           a Quality Information Framework file is XML";
            return Err(QifError { message: message.to_owned(), line: 1, column: None });
        }
        let document = Document::parse(decoded)?;
        let root = document.root();
        if root.name() != "QIFDocument" {
            let message = format!(
                "this is XML but not QIF: its root is <{}>, not <QIFDocument>",
                root.name()
            );
            return Err(QifError::at(root, message));
        }
        let namespace = root.namespace().unwrap_or_default();
        if !namespace.ends_with("qifstandards.org/xsd/qif3") && !is_version_2(root) {
            let message = format!("the namespace `{namespace}` is not that of QIF 3.0, 2.1 or 2.0");
            return Err(QifError::at(root, message));
        }
        Ok(Self {
            document,
            path,
            prefix,
            links: FxHashMap::default(),
            strangers: FxHashMap::default(),
        })
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

pub(crate) fn is_version_2(root: Node) -> bool {
    root.namespace().is_some_and(|namespace| namespace.ends_with("qifstandards.org/xsd/qif2"))
}
