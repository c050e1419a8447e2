//! Reads the graphics of annotations, and the saved views (QIF 3.0 §7.5.7).

mod canvas;
mod drawn_texts;
mod frame;
mod graphics;
mod leader;
mod symbol;
mod text;
mod view;

use hextag_diagnostic::{Diagnostic, Severity};
use hextag_geometry::Vector;
use hextag_model::Model;
use hextag_presentation::{AnnotationGraphic, AnnotationPlane, DepictedObject, Presentation};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::elements::{element_error, required_child};
use crate::files::{ObjectList, QifFile, QifFiles};
use crate::units::parse_direction;
use crate::{QifSource, codes};
use canvas::Canvas;
pub use drawn_texts::read_drawn_texts;
use text::LayoutUnit;

/// The lists of the objects that a display may show.
const DEPICTABLE_LIST_PATHS: [&str; 6] = [
    "Characteristics/CharacteristicNominals",
    "Characteristics/CharacteristicItems",
    "DatumDefinitions",
    "DatumTargetDefinitions",
    "Product/NoteSet",
    "Product/NoteFlagSet",
];

/// Reads the graphics and saved views of `source`. Anything that cannot be drawn gives a warning.
pub fn read_presentation(source: &QifSource) -> Presentation {
    let files = QifFiles::new(source);
    let model = crate::read::read_model_without_shape(source, &files).unwrap_or_default();
    let depictable_objects = DepictableObjects::new(&files, &model);
    let mut presentation = Presentation::default();
    let mut graphic_indexes_by_object: FxHashMap<Node, Vec<usize>> = FxHashMap::default();
    for file in files.iter() {
        let displays: Vec<_> =
            file.root.children_at("Product/VisualizationSet/PMIDisplaySet").collect();
        let layout_unit = LayoutUnit::detect(&displays);
        let font_by_index = text::read_fonts(file.root);
        for display in displays {
            let depicted_node = match required_child(display, "Reference/Id")
                .and_then(|id| depictable_objects.resolve(id))
            {
                Ok(depicted_node) => Some(depicted_node),
                Err(error) => {
                    let effect = "a graphic is not linked to any annotation";
                    presentation.warnings.push(display_warning(file, display, effect, error));
                    None
                }
            };
            let errors = match new_canvas(
                &files,
                file,
                display,
                depictable_objects.empty_graphic(depicted_node),
            ) {
                Ok(mut canvas) => {
                    let errors = draw_display(
                        &mut canvas,
                        display,
                        layout_unit.for_display(display),
                        &font_by_index,
                    );
                    if let Some(depicted_node) = depicted_node {
                        graphic_indexes_by_object
                            .entry(depicted_node)
                            .or_default()
                            .push(presentation.graphics.len());
                    }
                    presentation.graphics.push(canvas.graphic);
                    errors
                }
                Err(error) => vec![error],
            };
            for error in errors {
                let effect = "an annotation is not drawn completely";
                presentation.warnings.push(display_warning(file, display, effect, error));
            }
        }
    }
    view::read_saved_views(files.main_file(), &mut presentation, |id| {
        Ok(graphic_indexes_by_object
            .get(&depictable_objects.resolve(id)?)
            .map_or(&[], Vec::as_slice))
    });
    presentation.fix_camera_directions();
    presentation
}

/// Draws every element of a `PMIDisplay`, and returns the errors of those that it could not draw.
fn draw_display(
    canvas: &mut Canvas,
    display: Node,
    layout_unit: LayoutUnit,
    font_by_index: &FxHashMap<String, text::Font>,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for child in display.children() {
        match child.name() {
            "Frames" => errors.extend(frame::draw_frames(canvas, child, layout_unit)),
            "WitnessLines" => errors.extend(leader::draw_witness_lines(canvas, child).err()),
            name if name.starts_with("Leader") => {
                errors.extend(leader::draw_leader(canvas, child).err())
            }
            _ => {}
        }
    }
    // Texts come after the frames, which limit their widths.
    errors.extend(text::draw_texts(canvas, display, layout_unit, font_by_index));
    errors.extend(graphics::draw_graphics(canvas, display));
    errors
}

fn display_warning(file: &QifFile, node: Node, effect: &str, error: Diagnostic) -> Diagnostic {
    let warning = error.with_severity(Severity::Warning).with_message_prefix(effect);
    file.document.name_file_if_linked(warning.at_line(node.line()))
}

fn new_canvas<'a>(
    files: &QifFiles<'a>,
    file: &QifFile<'a>,
    display: Node<'a>,
    graphic: AnnotationGraphic,
) -> Result<Canvas, Diagnostic> {
    let mm_per_unit = (file.units.millimeters_per_unit(display))
        .ok_or_else(|| element_error(codes::UNKNOWN_UNIT, display, "is in an unknown unit"))?;
    let plane = match display.child("Plane") {
        Some(plane) => read_display_plane(files, plane)?,
        None => AnnotationPlane {
            origin: Vector::default(),
            right: Vector([1.0, 0.0, 0.0]),
            up: Vector([0.0, 1.0, 0.0]),
        },
    };
    let is_on_screen = graphic.is_flat_to_screen || display.child("Plane").is_none();
    Ok(Canvas {
        graphic: AnnotationGraphic { plane, is_flat_to_screen: is_on_screen, ..graphic },
        mm_per_unit,
        frame_rectangles: Vec::new(),
    })
}

/// The plane of a display. In QIF 3.0 its directions come from an annotation view.
fn read_display_plane<'a>(
    files: &QifFiles<'a>,
    plane: Node<'a>,
) -> Result<AnnotationPlane, Diagnostic> {
    let view = match plane.child("AnnotationViewId/Id") {
        Some(id) => files.resolve(id, ObjectList::AnnotationView)?,
        None => plane,
    };
    read_plane(files.file_of(plane), plane, view)
}

/// Reads the origin from `plane` and the normal from `view`, which may be the same element.
fn read_plane(file: &QifFile, plane: Node, view: Node) -> Result<AnnotationPlane, Diagnostic> {
    let origin = match plane.child("Origin").or(plane.child("Point")) {
        Some(point) => file
            .units
            .point_in_mm(point)
            .ok_or_else(|| element_error(codes::INVALID_VALUE, point, "is not a valid point"))?,
        None => Vector::default(),
    };
    let normal = parse_direction(required_child(view, "Normal")?);
    let directions =
        [plane, view].into_iter().filter_map(|node| parse_direction(node.child("Direction")?));
    (directions.chain([Vector([1.0, 0.0, 0.0]), Vector([0.0, 1.0, 0.0])]))
        .find_map(|right| AnnotationPlane::from_normal(origin, normal?, right))
        .ok_or_else(|| {
            element_error(codes::INVALID_VALUE, view, "has a normal that is not a valid direction")
        })
}

/// The objects that displays may refer to, and the model's annotations for them.
struct DepictableObjects<'a> {
    files: &'a QifFiles<'a>,
    node_by_qualified_id: FxHashMap<String, Node<'a>>,
    annotations_by_object_id: FxHashMap<&'a str, ObjectAnnotations<'a>>,
}

#[derive(Clone, Default)]
struct ObjectAnnotations<'a> {
    /// A composite frame has one annotation for each segment.
    annotations: Vec<DepictedObject>,
    /// The component of an assembly that they belong to.
    part_key: Option<&'a str>,
}

impl<'a> DepictableObjects<'a> {
    fn new(files: &'a QifFiles<'a>, model: &'a Model) -> Self {
        let mut node_by_qualified_id = FxHashMap::default();
        for file in files.iter() {
            for node in DEPICTABLE_LIST_PATHS.iter().flat_map(|path| file.root.children_at(path)) {
                node_by_qualified_id.entry(files.qualified_id(node)).or_insert(node);
            }
        }
        let mut annotations_by_object_id: FxHashMap<_, ObjectAnnotations> = FxHashMap::default();
        let components = model
            .components
            .iter()
            .map(|component| (&component.model, Some(component.model.part.key())));
        for (model, part_key) in [(model, None)].into_iter().chain(components) {
            let unread = model.unread_annotations.iter().map(|unread| &unread.annotation_id);
            for id in model.annotations.iter().map(|annotation| &annotation.id).chain(unread) {
                let object_annotations =
                    annotations_by_object_id.entry(id.split('/').next().unwrap_or(id)).or_default();
                object_annotations.annotations.push(DepictedObject::Annotation(id.clone()));
                object_annotations.part_key = part_key;
            }
            for datum in &model.datum_features {
                annotations_by_object_id.entry(&datum.id).or_default().part_key = part_key;
            }
        }
        Self { files, node_by_qualified_id, annotations_by_object_id }
    }

    fn resolve(&self, reference: Node<'a>) -> Result<Node<'a>, Diagnostic> {
        let (file, id) = self.files.target_file_and_id(reference)?;
        let node = *self
            .node_by_qualified_id
            .get(&format!("{}{id}", file.document.id_prefix))
            .ok_or_else(|| {
                element_error(
                    codes::UNRESOLVED_REFERENCE,
                    reference,
                    format_args!("refers to {id}, which is not a characteristic, datum or note"),
                )
            })?;
        Ok(self.files.nominal_of(node).unwrap_or(node))
    }

    /// A graphic of `depicted_node` with nothing in it yet.
    fn empty_graphic(&self, depicted_node: Option<Node<'a>>) -> AnnotationGraphic {
        let Some(node) = depicted_node else { return AnnotationGraphic::default() };
        let qualified_id = self.files.qualified_id(node);
        let ObjectAnnotations { annotations, part_key } =
            self.annotations_by_object_id.get(qualified_id.as_str()).cloned().unwrap_or_default();
        let letter = node.text_at("DatumLabel").map(String::from);
        let depicts = match (node.name(), &letter) {
            ("DatumDefinition", Some(letter)) => vec![DepictedObject::Datum(letter.clone())],
            ("DatumTarget" | "DatumTargetDefinition", _) => {
                vec![DepictedObject::DatumTarget(qualified_id)]
            }
            _ => annotations,
        };
        let topology_entities = node
            .children_at("EntityInternalIds")
            .filter_map(|id| self.files.resolve(id, ObjectList::Topology).ok());
        let name =
            node.attribute("label").or(node.text_at("Name")).or(node.text_at("DatumTargetLabel"));
        AnnotationGraphic {
            name: name.map(String::from).or(letter),
            depicted_objects: depicts,
            face_and_edge_ids: topology_entities
                .map(|entity| self.files.qualified_id(entity))
                .collect(),
            part_key: part_key.map(String::from),
            is_flat_to_screen: node.attribute("form").is_some_and(|form| form == "SCREEN"),
            ..AnnotationGraphic::default()
        }
    }
}
