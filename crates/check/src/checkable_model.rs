//! What the rules need from a model in any format but QIF, which has rules of its own.

use hextag_diagnostic::Diagnostic;
use hextag_model::{DataSet, DesignDocumentation, Model};

/// Reads the parts of a model file that rules check.
pub trait CheckableModel {
    /// The file's text, which findings' lines and columns refer to.
    fn text(&self) -> &str;

    fn read_model(&self) -> Result<Model, Diagnostic>;

    fn read_data_set(&self) -> DataSet;

    fn read_documentation(&self) -> DesignDocumentation;
}
