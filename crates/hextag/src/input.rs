//! Opening a model or a ledger. Which it is, is told by its content.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use hextag_ledger::{FormatError, Ledger, ModelFile};
use hextag_model::Model;
use hextag_xml::Position;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};
use walkdir::{DirEntry, WalkDir};

use crate::{Error, fence};

pub(crate) const BACKSLASHES: &str = r"between double quotes a backslash is an escape: put a Windows path in single quotes, as in 'C:\QIF3'";
/// In a folder, only files with these endings are taken for models. One that is named is told by its content.
pub(crate) const MODEL_ENDINGS: [&str; 5] = [".qif", ".stp", ".step", ".stpz", ".p21"];
const MAX_FILE_BYTES: u64 = 2_000_000_000;

pub(crate) enum Input {
    Ledger(Box<Ledger>),
    Model(ModelSource),
}

pub(crate) struct ModelSource {
    pub path: PathBuf,
    pub content: Content,
}

pub(crate) enum Content {
    Qif(hextag_qif::Source),
    Step(Box<hextag_step::Source>),
}

pub(crate) fn read_limited(path: &Path) -> io::Result<Vec<u8>> {
    fence::check(path)?;
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other(if metadata.is_dir() {
            "it is a folder"
        } else {
            "it is not an ordinary file"
        }));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(io::Error::other(format!(
            "it is larger than {} GB, which is the limit",
            MAX_FILE_BYTES / 1_000_000_000
        )));
    }
    fs::read(path)
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    read_limited(path).map_err(|error| Error::io("read", path, &error))
}

/// In UTF-8 or UTF-16, with or without a byte-order mark.
pub(crate) fn is_markup(bytes: &[u8]) -> bool {
    bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::parse(path, read(path)?, Ledger::from_json)
    }

    pub fn parse(
        path: &Path,
        bytes: Vec<u8>,
        ledger: impl FnOnce(&str) -> Result<Ledger, FormatError>,
    ) -> Result<Self, Error> {
        let refuse = |message: &str| Err(Error::new(message).at(path, Some(1)));
        // Windows PowerShell's `>` writes UTF-16, as in `git show main:a.hextag.json > old.json`.
        if bytes.starts_with(b"\xFF\xFE{\0") {
            let decoded = hextag_xml::decode(bytes)
                .map_err(|error| Error::new(error.message).at(path, Some(error.position.line)))?;
            return Self::parse(path, decoded.text.into_bytes(), ledger);
        }
        let content = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
        match content.trim_ascii_start() {
            [] => refuse("the file is empty"),
            [b'{', ..] => {
                let text = str::from_utf8(content)
                    .map_err(|_| Error::new("the ledger is not UTF-8").at(path, None))?;
                let ledger =
                    ledger(text).map_err(|error| Error::new(error.message).at(path, error.line))?;
                Ok(Self::Ledger(Box::new(ledger)))
            }
            start if start.starts_with(b"<<<<<<<") => {
                refuse("the file has a merge conflict that nobody has settled")
            }
            start if start.starts_with(b"%PDF") => {
                refuse("this is a PDF; a drawing has no requirements that a program can read")
            }
            _ => {
                let content = if hextag_step::is_step(&bytes) {
                    Content::Step(
                        hextag_step::Source::open(bytes)
                            .map_err(|error| Error::step(path, error))?
                            .into(),
                    )
                } else {
                    Content::Qif(
                        hextag_qif::Source::open(path, bytes, &read_limited)
                            .map_err(|error| Error::qif(path, error))?,
                    )
                };
                Ok(Self::Model(ModelSource { path: path.to_owned(), content }))
            }
        }
    }
}

pub(crate) fn open_ledger(path: &Path) -> Result<Ledger, Error> {
    parse_ledger(path, read(path)?)
}

pub(crate) fn parse_ledger(path: &Path, bytes: Vec<u8>) -> Result<Ledger, Error> {
    match Input::parse(path, bytes, Ledger::from_json)? {
        Input::Ledger(ledger) => Ok(*ledger),
        Input::Model(_) => Err(Error::new("this is a model, but a ledger is needed here")
            .at(path, None)
            .help(format!("`hextag tag {}` makes one", path.display()))),
    }
}

/// The folder that a file is in.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl ModelSource {
    pub fn open(path: &Path) -> Result<Self, Error> {
        match Input::open(path)? {
            Input::Model(model) => Ok(model),
            Input::Ledger(_) => {
                Err(Error::new("this is a ledger, but a model is needed here").at(path, None))
            }
        }
    }

    pub fn read(&self) -> Result<Model, Error> {
        let mut model = match &self.content {
            Content::Qif(qif) => {
                hextag_qif::read(qif).map_err(|error| Error::qif(&self.path, error))?
            }
            Content::Step(step) => {
                hextag_step::read(step).map_err(|error| Error::step(&self.path, error))?
            }
        };
        crate::assembly::make_keys_unique(&mut model);
        Ok(model)
    }

    /// The model's own file, then those that it links to.
    pub fn paths(&self) -> Vec<&Path> {
        match &self.content {
            Content::Qif(qif) => qif.paths().collect(),
            Content::Step(_) => vec![&self.path],
        }
    }

    /// How a ledger in `folder` refers to this model.
    pub fn describe(&self, folder: &Path) -> ModelFile {
        let texts = match &self.content {
            Content::Qif(qif) => qif.texts().collect(),
            Content::Step(step) => vec![step.text()],
        };
        let mut hashes = texts.into_iter().map(fingerprint);
        ModelFile {
            path: crate::relative::path_from(folder, &self.path),
            sha256: hashes.next().unwrap_or_default(),
            linked_sha256: hashes.collect(),
            component: None,
        }
    }
}

/// SHA-256 without carriage returns, which git and mail add and remove on their own.
fn fingerprint(text: &str) -> String {
    let mut hash = Sha256::new();
    text.split('\r').for_each(|piece| hash.update(piece));
    hex(&hash.finalize())
}

pub(crate) fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The files in and below `folder` with one of these endings, by name. Hidden ones and Excel's lock files are left out.
pub(crate) fn files_in<'a>(
    folder: &'a Path,
    endings: &'a [&str],
) -> impl Iterator<Item = Result<PathBuf, Error>> + 'a {
    let name = |entry: &DirEntry| entry.file_name().to_string_lossy().to_lowercase();
    let is_shown = move |entry: &DirEntry| {
        entry.depth() == 0 || !name(entry).starts_with('.') && !name(entry).starts_with("~$")
    };
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown).filter_map(
        move |entry| match entry {
            Ok(entry) => (!entry.path().is_dir()
                && endings.iter().any(|ending| name(&entry).ends_with(ending)))
            .then(|| Ok(entry.into_path())),
            Err(error) => Some(Err(Error::new(format!("could not read the folder: {error}"))
                .at(error.path().unwrap_or(folder), None))),
        },
    )
}

/// Reads a TOML file of the user's.
pub(crate) fn read_toml<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    let text = hextag_xml::decode(read(path)?)
        .map_err(|error| Error::new(error.message).at(path, Some(error.position.line)))?
        .text;
    toml::from_str(&text).map_err(|error| {
        let line = error.span().map(|span| Position::at(&text, span.start).line);
        let refusal = Error::new(error.message()).at(path, line);
        match line.and_then(|line| text.lines().nth((line as usize).checked_sub(1)?)) {
            Some(content) if content.contains('\\') && content.contains('"') => {
                refusal.help(BACKSLASHES)
            }
            _ if error.message().contains("expected a string") => {
                refusal.help("put the value in quotes")
            }
            _ => refusal,
        }
    })
}
