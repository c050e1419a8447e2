//! How a model's annotations are drawn, and its saved views. Lengths are millimeters.

mod fill;
mod frames;
mod label;
mod letters;
mod plane;
mod stroke_groups;
mod strokes;
mod symbol_strokes;
mod view;

use hextag_diagnostic::Diagnostic;
use hextag_geometry::Vector;

pub use fill::triangulate_outline;
pub use plane::{AnnotationPlane, PlaneBounds, PlanePoint};
pub use stroke_groups::{estimate_letter_height, group_strokes};
pub use strokes::PLANE_TOLERANCE_MM;
pub use symbol_strokes::{Glyph, TOLERANCING_GLYPHS};
pub use view::{Camera, SavedView};

/// The maximum number of straight lines, frames or words examined in one graphic. The limit keeps
/// the running time linear.
const MAX_EXAMINED_SHAPES: usize = 256;

/// A model's annotation graphics and saved views.
#[derive(Debug, Default)]
pub struct Presentation {
    pub graphics: Vec<AnnotationGraphic>,
    pub views: Vec<SavedView>,
    pub warnings: Vec<Diagnostic>,
}

/// The graphic of one annotation, or of several annotations that are drawn as one.
#[derive(Debug, Default)]
pub struct AnnotationGraphic {
    pub name: Option<String>,
    /// The objects that the graphic depicts. Empty if the file does not say.
    pub depicted_objects: Vec<DepictedObject>,
    /// The ids of the faces and edges that the file associates with the graphic itself.
    pub face_and_edge_ids: Vec<String>,
    /// In an assembly, the key of the component that the graphic belongs to.
    pub part_key: Option<String>,
    pub plane: AnnotationPlane,
    /// Whether the graphic always faces the reader, like a general note (ISO 16792 §8.2).
    pub is_flat_to_screen: bool,
    pub label: GraphicLabel,
    /// Leaders, dimension lines, extension lines and hatching. These stay in place when the label
    /// is moved.
    pub polylines: Vec<Vec<Vector>>,
    /// The filled arrowheads and dots of those lines.
    pub triangles: Vec<[Vector; 3]>,
}

/// An object of the model that a graphic shows.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum DepictedObject {
    /// The id of an annotation, read or unread.
    Annotation(String),
    /// A datum feature's letter.
    Datum(String),
    /// The id of a datum target.
    DatumTarget(String),
}

/// The text, symbols and frames of a graphic, in coordinates along its plane's `right` and `up`.
#[derive(Debug, Default)]
pub struct GraphicLabel {
    pub polylines: Vec<Vec<[f64; 2]>>,
    pub triangles: Vec<[[f64; 2]; 3]>,
    pub text_lines: Vec<LabelText>,
}

/// All the text that is drawn for one object, without its layout.
#[derive(Debug, Clone)]
pub struct DrawnText {
    /// The id of the annotation, datum or note. `None` if the file has no such object.
    pub object_id: Option<String>,
    pub line_number: u32,
    /// Its symbols are the characters that callouts use.
    pub text: String,
}

/// One line of text. Its symbols are the characters that callouts use.
#[derive(Debug, Default)]
pub struct LabelText {
    pub text: String,
    /// The left end of its baseline.
    pub baseline_start: [f64; 2],
    /// The height of a capital letter.
    pub letter_height: f64,
    /// The available width, if a frame or the next text limits it.
    pub max_width: Option<f64>,
}
