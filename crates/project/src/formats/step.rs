//! STEP AP242 models.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_files::Files;
use hextag_model::{DataSet, DesignDocumentation, Model, ModelGeometry};
use hextag_presentation::{AnnotationGraphic, DepictedObject, Presentation};

use super::model_reader::{ModelDocument, ModelReader};

pub(crate) struct StepReader;

impl ModelReader for StepReader {
    fn file_endings(&self) -> &'static [&'static str] {
        &[".stp", ".step", ".stpz", ".p21"]
    }

    fn recognizes(&self, bytes: &[u8]) -> bool {
        hextag_step::is_step(bytes)
    }

    fn open(
        &self,
        _path: &Path,
        bytes: Vec<u8>,
        _files: &dyn Files,
    ) -> Result<Box<dyn ModelDocument>, Diagnostic> {
        Ok(Box::new(hextag_step::StepFile::from_bytes(bytes)?))
    }
}

impl ModelDocument for hextag_step::StepFile {
    fn format_name(&self) -> &'static str {
        "STEP"
    }

    fn read_model(&self) -> Result<Model, Diagnostic> {
        hextag_step::read_model(self)
    }

    fn read_shape(&self) -> ModelGeometry {
        hextag_step::read_model_geometry(self)
    }

    fn read_presentation(&self) -> Presentation {
        hextag_step::read_presentation(self)
    }

    fn read_graphics(
        &self,
        is_wanted: &dyn Fn(&[DepictedObject]) -> bool,
    ) -> Vec<AnnotationGraphic> {
        hextag_step::read_graphics(self, is_wanted)
    }

    fn read_data_set(&self) -> DataSet {
        hextag_step::read_data_set(self)
    }

    fn read_documentation(&self) -> DesignDocumentation {
        hextag_step::read_documentation(self)
    }

    fn file_texts(&self) -> Vec<&str> {
        vec![self.text()]
    }
}
