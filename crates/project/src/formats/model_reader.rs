//! The trait that the reader of each model format implements.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_files::Files;
use hextag_model::{DataSet, DesignDocumentation, Model, ModelGeometry};
use hextag_presentation::{AnnotationGraphic, DepictedObject, Presentation};

use super::drawing_document::DrawingDocument;

pub(crate) trait ModelReader {
    /// The extensions to look for in a folder, in lower case and with the dot. A file that the
    /// user names is recognized by its content.
    fn file_endings(&self) -> &'static [&'static str];

    fn recognizes(&self, bytes: &[u8]) -> bool;

    /// `files` is for the documents that this one links to.
    fn open(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        files: &dyn Files,
    ) -> Result<Box<dyn ModelDocument>, Diagnostic>;
}

/// An open model file. Each view of it is read only when it is asked for, so that a list of
/// characteristics does not pay for geometry.
pub(crate) trait ModelDocument: Send {
    /// The format's name in a tagged QIF's header, such as `STEP`.
    fn format_name(&self) -> &'static str;

    fn read_model(&self) -> Result<Model, Diagnostic>;

    fn read_shape(&self) -> ModelGeometry;

    fn read_presentation(&self) -> Presentation;

    /// The drawn annotations that `is_wanted` accepts by what they depict.
    fn read_graphics(
        &self,
        is_wanted: &dyn Fn(&[DepictedObject]) -> bool,
    ) -> Vec<AnnotationGraphic> {
        let mut graphics = self.read_presentation().graphics;
        graphics.retain(|graphic| is_wanted(&graphic.depicted_objects));
        graphics
    }

    #[cfg_attr(not(any(feature = "view", feature = "check")), expect(dead_code))]
    fn read_data_set(&self) -> DataSet;

    #[cfg_attr(not(feature = "check"), expect(dead_code))]
    fn read_documentation(&self) -> DesignDocumentation;

    /// The decoded text of this file, then of each that it links to. A ledger keeps their hashes.
    fn file_texts(&self) -> Vec<&str>;

    fn linked_paths(&self) -> Vec<&Path> {
        Vec::new()
    }

    /// A drawing is hashed as bytes, has sheets to balloon, and is read with a ledger's settings.
    fn as_drawing(&self) -> Option<&DrawingDocument> {
        None
    }

    /// Tags are spliced into a QIF document, and QIF has rules of its own. For any other format the
    /// tagged QIF is composed from the bill.
    fn as_qif(&self) -> Option<&hextag_qif::QifSource> {
        None
    }
}
