//! An open model file, whatever its format.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_files::{Files, relative_path};
use hextag_ledger::{Ledger, ModelFile};
use hextag_model::{DrawingSettings, Model};
use sha2::{Digest, Sha256};

use crate::codes;
use crate::error::Error;
use crate::formats::MODEL_READERS;
use crate::formats::model_reader::ModelDocument;

/// Files that people try, by extension, and what each is. hextag reads none of them.
const UNSUPPORTED_FORMATS: &[(&str, &str)] = &[
    ("sldprt", "a SOLIDWORKS part"),
    ("sldasm", "a SOLIDWORKS assembly"),
    ("catpart", "a CATIA part"),
    ("catproduct", "a CATIA assembly"),
    ("slddrw", "a SOLIDWORKS drawing"),
    ("catdrawing", "a CATIA drawing"),
    ("idw", "an Inventor drawing"),
    ("drw", "a Creo drawing"),
    ("dwg", "a DWG drawing"),
    ("prt", "an NX or Creo part"),
    ("ipt", "an Inventor part"),
    ("iam", "an Inventor assembly"),
    ("x_t", "a Parasolid file"),
    ("x_b", "a Parasolid file"),
    ("jt", "a JT file"),
    ("igs", "an IGES file"),
    ("iges", "an IGES file"),
    ("stl", "an STL mesh"),
];

pub(crate) struct OpenModel {
    pub path: PathBuf,
    pub document: Box<dyn ModelDocument>,
}

impl OpenModel {
    pub fn from_bytes(path: &Path, bytes: Vec<u8>, files: &dyn Files) -> Result<Self, Error> {
        let Some(reader) = MODEL_READERS.iter().find(|reader| reader.recognizes(&bytes)) else {
            return Err(Error::invalid_file(
                path,
                unsupported_format_error(path, &bytes).at_line(1),
            ));
        };
        let document =
            reader.open(path, bytes, files).map_err(|error| Error::invalid_file(path, error))?;
        Ok(Self { path: path.to_owned(), document })
    }

    /// The same file, to be read with these settings. `None` unless it is a drawing.
    pub fn as_drawing_with(&self, settings: &DrawingSettings) -> Option<Self> {
        let document = Box::new(self.document.as_drawing()?.with_settings(settings));
        Some(Self { path: self.path.clone(), document })
    }

    /// The same file, to be read as a revision of `ledger`. `None` unless it is a drawing.
    pub fn as_drawing_for(&self, ledger: &Ledger) -> Option<Self> {
        let drawing = self.document.as_drawing()?;
        let settings = &ledger.bill.drawing_settings;
        if let Some(unit) = &settings.length_unit
            && self.content_hashes().sha256 != ledger.model_file.sha256
        {
            // The unit that a person gave to one revision does not outweigh that of a later one.
            let own_settings = DrawingSettings { length_unit: None, ..settings.clone() };
            let drawing = drawing.with_settings(&own_settings);
            if drawing.has_sure_unit_other_than(unit) {
                return Some(Self { path: self.path.clone(), document: Box::new(drawing) });
            }
        }
        self.as_drawing_with(settings)
    }

    /// A model is the same with any settings.
    #[must_use]
    pub fn with_drawing_settings(self, settings: &DrawingSettings) -> Self {
        self.as_drawing_with(settings).unwrap_or(self)
    }

    /// The model with its notes as the file has them. It is quicker, since no face is meshed.
    pub fn read_uninterpreted_model(&self) -> Result<Model, Error> {
        let mut model =
            self.document.read_model().map_err(|error| Error::invalid_file(&self.path, error))?;
        make_component_keys_unique(&mut model);

        Ok(model)
    }

    /// The model's own file, then those that it links to.
    pub fn paths(&self) -> Vec<&Path> {
        let mut paths = self.document.linked_paths();
        paths.insert(0, &self.path);
        paths
    }

    /// How a ledger in `folder` refers to this model.
    pub fn ledger_reference(&self, folder: &Path, files: &dyn Files) -> ModelFile {
        ModelFile { path: relative_path(files, folder, &self.path), ..self.content_hashes() }
    }

    /// What tells this model from any other, without its path.
    pub fn content_hashes(&self) -> ModelFile {
        if let Some(drawing) = self.document.as_drawing() {
            let sha256 = sha256_hex(drawing.format().file_bytes());
            return ModelFile { sha256, is_drawing: true, ..ModelFile::default() };
        }
        let mut hashes = self.document.file_texts().into_iter().map(hash_ignoring_line_endings);
        ModelFile {
            path: String::new(),
            sha256: hashes.next().unwrap_or_default(),
            linked_sha256: hashes.collect(),
            component_number: None,
            is_drawing: false,
        }
    }
}

fn unsupported_format_error(path: &Path, bytes: &[u8]) -> Diagnostic {
    if is_quicken_file(bytes) {
        let message = "this is a Quicken finance file, which shares the extension .qif; \
                       a Quality Information Framework file is XML";
        return Diagnostic::error(codes::UNSUPPORTED_FORMAT, message);
    }
    let extension = path.extension().unwrap_or_default();
    let message =
        match UNSUPPORTED_FORMATS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)) {
            Some((_, description)) => format!("this is {description}, which hextag cannot read"),
            None => "this is not a QIF file, a STEP file, a drawing or a ledger".to_owned(),
        };
    Diagnostic::error(codes::UNSUPPORTED_FORMAT, message).with_advice(
        "export the model from CAD as STEP AP242 with PMI or as QIF, or use its drawing as a PDF or DXF",
        [],
    )
}

/// Only the visible ASCII characters are compared, so that the file's encoding does not matter.
fn is_quicken_file(bytes: &[u8]) -> bool {
    let visible = bytes.iter().filter(|byte| byte.is_ascii_graphic()).take(8);
    let start: String = visible.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
    ["!type:", "!account", "!option:", "!clear:"].iter().any(|header| start.starts_with(header))
}

/// Two parts with one number, such as configurations, must not share a ledger.
fn make_component_keys_unique(model: &mut Model) {
    let mut use_counts_by_name: HashMap<String, usize> = HashMap::new();
    for component in &mut model.components {
        let part = &mut component.model.part;
        let use_count =
            use_counts_by_name.entry(to_safe_file_name(part.key()).to_lowercase()).or_default();
        *use_count += 1;
        if *use_count > 1 {
            part.number = Some(format!("{} ({use_count})", part.key()));
        }
    }
}

/// A part number as a piece of a file name that any system allows.
pub(crate) fn to_safe_file_name(part_key: &str) -> String {
    part_key
        .chars()
        .take(60)
        .map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' })
        .collect()
}

/// Git and mail programs add and remove carriage returns on their own.
fn hash_ignoring_line_endings(text: &str) -> String {
    let mut hash = Sha256::new();
    for piece in text.split('\r') {
        hash.update(piece);
    }
    to_hex(&hash.finalize())
}

pub fn sha256_hex(bytes: &[u8]) -> String {
    to_hex(&Sha256::digest(bytes))
}

fn to_hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}
