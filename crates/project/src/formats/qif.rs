//! QIF models and QIF results.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_files::Files;
use hextag_model::{DataSet, DesignDocumentation, Model, ModelGeometry};
use hextag_presentation::Presentation;

use super::model_reader::{ModelDocument, ModelReader};
#[cfg(feature = "inspection")]
use super::results_reader::{ResultsInput, ResultsReader};

pub(crate) struct QifReader;

/// Whether a file begins with `<`, in UTF-8 or UTF-16, with or without a byte-order mark.
pub(crate) fn looks_like_xml(bytes: &[u8]) -> bool {
    bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
}

impl ModelReader for QifReader {
    fn file_endings(&self) -> &'static [&'static str] {
        &[".qif"]
    }

    fn recognizes(&self, bytes: &[u8]) -> bool {
        looks_like_xml(bytes)
    }

    fn open(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        files: &dyn Files,
    ) -> Result<Box<dyn ModelDocument>, Diagnostic> {
        Ok(Box::new(hextag_qif::QifSource::open(path, bytes, files)?))
    }
}

impl ModelDocument for hextag_qif::QifSource {
    fn format_name(&self) -> &'static str {
        "QIF"
    }

    fn read_model(&self) -> Result<Model, Diagnostic> {
        hextag_qif::read_model(self)
    }

    fn read_shape(&self) -> ModelGeometry {
        hextag_qif::read_model_geometry(self)
    }

    fn read_presentation(&self) -> Presentation {
        hextag_qif::read_presentation(self)
    }

    fn read_data_set(&self) -> DataSet {
        hextag_qif::read_data_set(self)
    }

    fn read_documentation(&self) -> DesignDocumentation {
        hextag_qif::read_design_documentation(self)
    }

    fn file_texts(&self) -> Vec<&str> {
        hextag_qif::QifSource::document_texts(self).collect()
    }

    fn linked_paths(&self) -> Vec<&Path> {
        self.document_paths().skip(1).collect()
    }

    fn as_qif(&self) -> Option<&hextag_qif::QifSource> {
        Some(self)
    }
}

#[cfg(feature = "inspection")]
impl ResultsReader for QifReader {
    fn file_endings(&self) -> &'static [&'static str] {
        &[".qif", ".xml"]
    }

    /// A table's first cell may be a characteristic's tag such as `<PC001>`, so a `<` alone is not
    /// enough. The file must also have an XML declaration, or the start of `QIFDocument`.
    fn recognizes(&self, bytes: &[u8]) -> bool {
        const MAX_SEARCHED_CHARACTERS: usize = 2000;
        let visible = bytes.iter().copied().filter(u8::is_ascii_graphic);
        let start: Vec<u8> = visible.take(MAX_SEARCHED_CHARACTERS).collect();
        looks_like_xml(bytes) && start.windows(4).any(|word| word == b"?xml" || word == b"QIFD")
    }

    fn read(&self, input: ResultsInput) -> Result<hextag_measurement::ReportedResults, Diagnostic> {
        let source = hextag_qif::QifSource::open(input.path, input.bytes, input.files)?;
        hextag_qif::read_results(&source)
    }
}
