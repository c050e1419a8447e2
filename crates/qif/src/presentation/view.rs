//! Saved views, with their cameras and sections (QIF 3.0 §7.5.7.6).

use hextag_diagnostic::Diagnostic;
use hextag_geometry::Vector;
use hextag_presentation::{Camera, Presentation, SavedView};
use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{display_warning, read_plane};
use crate::codes;
use crate::elements::{element_error, parse_boolean, required_child};
use crate::files::QifFile;
use crate::units::parse_floats;

/// Each view may list every graphic, so their number is bounded.
const MAX_VIEWS: usize = 1000;
const MAX_SECTION_PLANES: usize = 16;
/// These elements of a view would hide or move some of the shape.
const UNSUPPORTED_ELEMENTS: [&str; 4] =
    ["BodyIds", "ComponentIds", "SimplifiedRepresentationId", "ExplodedViewId"];

/// `graphic_indexes_of` gives the indexes of the graphics of the object that a reference names.
pub(super) fn read_saved_views<'a, 'd>(
    file: &QifFile<'a>,
    presentation: &mut Presentation,
    graphic_indexes_of: impl Fn(Node<'a>) -> Result<&'d [usize], Diagnostic>,
) {
    let by_id = |path| -> FxHashMap<_, _> {
        file.root.children_at(path).filter_map(|node| Some((node.attribute("id")?, node))).collect()
    };
    let camera_by_id = by_id("Product/ViewSet/CameraSet");
    let zone_section_by_id = by_id("Product/ViewSet/ZoneSectionSet");
    let find = |objects_by_id: &FxHashMap<_, Node<'a>>, id: Node<'a>| {
        objects_by_id.get(&id.text()).copied().ok_or_else(|| {
            element_error(
                codes::UNRESOLVED_REFERENCE,
                id,
                format_args!("refers to {}, which is not in the file", id.text()),
            )
        })
    };
    // QIF 2.0 lists its views in the set itself, and each is its own camera.
    let view_nodes = file
        .root
        .children_at("Product/ViewSet/SavedViewSet")
        .chain(file.root.children_at("Product/ViewSet"));
    let view_nodes: Vec<_> = view_nodes.filter(|node| node.name() == "SavedView").collect();
    let any_view_lists_annotations =
        view_nodes.iter().any(|node| node.child("AnnotationVisibleIds").is_some());
    for (index, node) in view_nodes.into_iter().enumerate() {
        let mut warn = |error| {
            presentation.warnings.push(display_warning(
                file,
                node,
                "a saved view is not shown completely",
                error,
            ))
        };
        if index == MAX_VIEWS {
            warn(element_error(
                codes::FILE_TOO_COMPLEX,
                node,
                format_args!("and later views are over the limit of {MAX_VIEWS}"),
            ));
            return;
        }
        let mut listed_graphics = |name| -> FxHashSet<_> {
            let mut seen_first_indexes = FxHashSet::default();
            let mut indexes = FxHashSet::default();
            for id in node.children_at(name) {
                match graphic_indexes_of(id) {
                    Ok(graphic_indexes) if seen_first_indexes.insert(graphic_indexes.first()) => {
                        indexes.extend(graphic_indexes.iter().copied())
                    }
                    Ok(_) => {}
                    Err(error) => warn(error),
                }
            }
            indexes
        };
        let (visible_indexes, hidden_indexes) =
            (listed_graphics("AnnotationVisibleIds"), listed_graphics("AnnotationHiddenIds"));
        // If other views list their annotations, a view with no list is only a direction, such as
        // "Top".
        let is_direction_only = any_view_lists_annotations
            && node.child("AnnotationHiddenIds").is_none()
            && node
                .child("ActiveView")
                .is_none_or(|active| !parse_boolean(active).unwrap_or(false));
        let shows_unlisted = node.child("AnnotationVisibleIds").is_none() && !is_direction_only;
        let is_shown = |index: &usize| {
            !hidden_indexes.contains(index) && (shows_unlisted || visible_indexes.contains(index))
        };
        let mut view = SavedView {
            name: node.attribute("label").map_or(format!("View {}", index + 1), String::from),
            graphic_indexes: (0..presentation.graphics.len()).filter(is_shown).collect(),
            ..SavedView::default()
        };
        let embedded_camera = node.child("Orientation").map(|_| Ok(node));
        if let Some(camera) = node
            .children_at("CameraIds")
            .next()
            .map(|id| find(&camera_by_id, id))
            .or(embedded_camera)
        {
            view.camera = camera.and_then(read_camera).map_err(&mut warn).ok();
        }
        if let Some(id) = node.child("ZoneSectionId") {
            find(&zone_section_by_id, id)
                .and_then(|zone| read_section(file, zone, &mut view))
                .unwrap_or_else(&mut warn);
        }
        for child in node.children().filter(|child| UNSUPPORTED_ELEMENTS.contains(&child.name())) {
            warn(element_error(
                codes::NOT_DISPLAYED,
                child,
                "is not supported, so all bodies are shown in their assembled positions",
            ));
        }
        presentation.add_view(view);
    }
}

/// The quaternion turns the model into the camera's axes, so the rows of its matrix are those axes.
fn read_camera(node: Node) -> Result<Camera, Diagnostic> {
    let quaternion = required_child(node, "Orientation/Value")?;
    let read_orientation = || {
        let [w, x, y, z] = parse_floats(quaternion)?;
        let up = [2.0 * (x * y + w * z), w * w - x * x + y * y - z * z, 2.0 * (y * z - w * x)];
        let toward_reader =
            [2.0 * (x * z - w * y), 2.0 * (y * z + w * x), w * w - x * x - y * y + z * z];
        Some(Camera {
            toward_reader: Vector(toward_reader).normalized()?,
            up: Vector(up).normalized()?,
        })
    };
    read_orientation()
        .ok_or_else(|| element_error(codes::INVALID_VALUE, quaternion, "is not a valid rotation"))
}

fn read_section(file: &QifFile, zone: Node, view: &mut SavedView) -> Result<(), Diagnostic> {
    let planes = zone
        .children_at("SectionPlanes")
        .chain(zone.children_at("Planes"))
        .take(MAX_SECTION_PLANES + 1);
    let planes = planes
        .map(|node| required_child(node, "Plane").and_then(|plane| read_plane(file, plane, plane)));
    let planes: Vec<_> = planes.collect::<Result<_, _>>()?;
    let has_operation = |action| {
        zone.children_at("LogicalOperations").take(MAX_SECTION_PLANES).any(|operation| {
            operation.text_at("Action").is_some_and(|stated_action| stated_action == action)
        })
    };
    if planes.len() > MAX_SECTION_PLANES
        || has_operation("LOGICAL_AND") && has_operation("LOGICAL_OR")
    {
        return Err(element_error(
            codes::NOT_DISPLAYED,
            zone,
            "has too many planes, or joins them with both AND and OR, so the part is shown unsectioned",
        ));
    }
    view.section_planes = planes;
    view.cuts_only_intersection = has_operation("LOGICAL_OR");
    Ok(())
}
