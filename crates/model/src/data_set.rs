//! What a file says about itself, apart from its requirements: the data set of ISO 16792.
//!
//! Only the rule checker reads this data. None of it is stored in a bill or a ledger.

use hextag_geometry::Vector;

use crate::datum::DatumSystem;
use crate::unit::QuantityKind;

/// The basic facts that are read from every checked file.
#[derive(Debug, Default)]
pub struct DataSet {
    /// Whether the file defines a product, rather than planning or reporting an inspection.
    pub is_design: bool,
    /// The line that identifies the product.
    pub product_line_number: u32,
    pub statements: Vec<TextStatement>,
    pub coordinate_systems: Vec<CoordinateSystem>,
    /// Each kind of quantity that has values but no declared unit, with the line of one such value.
    pub quantities_without_unit: Vec<(QuantityKind, u32)>,
}

/// A note, a parameter of the CAD model, or the citation of a standard.
#[derive(Debug)]
pub struct TextStatement {
    pub line_number: u32,
    /// The statement's label, which is empty if it has none.
    pub label: String,
    pub text: String,
}

/// The id, name and line by which a message refers to an object in a file.
#[derive(Debug, Clone)]
pub struct SourceObject {
    pub id: String,
    pub name: Option<String>,
    pub line_number: u32,
}

#[derive(Debug)]
pub struct CoordinateSystem {
    pub source_object: SourceObject,
    /// The X, Y and Z axes, which may have any length. An axis that the file leaves undetermined is
    /// zero.
    pub axes: [Vector; 3],
}

/// Further facts, which are read only if a design must be documented to ISO 16792.
#[derive(Debug, Default)]
pub struct DesignDocumentation {
    /// The management data found in the format's dedicated fields. Statements may supply more.
    pub management_items: Vec<ManagementItem>,
    /// The smallest distance that the model resolves, in millimeters.
    pub precision_mm: Option<f64>,
    /// The line that refers to a drawing.
    pub drawing_reference_line_number: Option<u32>,
    pub datum_systems: Vec<DatumSystemUse>,
    pub displayed_annotations: Vec<DisplayedAnnotation>,
    /// The semantic dimensions and tolerances that have no graphic presentation.
    pub undisplayed_annotations: Vec<SourceObject>,
    pub saved_views: Vec<SourceObject>,
}

/// An item of management data (ISO 16792 §4.1, §5.3.2, §5.4.2).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ManagementItem {
    Number,
    Title,
    Revision,
    RevisionHistory,
    /// The CAD application, with its version.
    Application,
    /// The organization that owns the design.
    Owner,
    Originator,
    OriginDate,
    Approval,
    ApprovalDate,
}

#[derive(Debug)]
pub struct DatumSystemUse {
    pub line_number: u32,
    pub datums: DatumSystem,
    pub has_coordinate_system: bool,
}

/// An annotation as it is displayed.
#[derive(Debug)]
pub struct DisplayedAnnotation {
    pub source_object: SourceObject,
    pub is_on_plane: bool,
    /// Whether the annotation points at a place on the part but is associated with no geometry.
    pub lacks_association: bool,
}

impl SourceObject {
    /// A blank `name` counts as no name.
    pub fn new(id: String, name: &str, line: u32) -> Self {
        let name = name.trim();
        let name = if name.is_empty() { None } else { Some(name.to_owned()) };
        Self { id, name, line_number: line }
    }
}

impl std::fmt::Display for SourceObject {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.name {
            Some(name) => write!(f, "`{name}` ({})", self.id),
            None => f.write_str(&self.id),
        }
    }
}
