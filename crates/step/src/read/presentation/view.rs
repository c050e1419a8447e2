//! Saved views, with their cameras and sections (CAx-IF PMI practice §9.4).

use hextag_diagnostic::Diagnostic;
use hextag_presentation::{AnnotationPlane, Camera, Presentation, SavedView};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{DraughtingIndex, plane};
use crate::codes;
use crate::error::{ReadErrorKind, ReadResult};
use crate::part21::{Attribute, Entity, EntityId};
use crate::read::StepReader;
use crate::read::schema::*;

const REFERENCE_SYSTEM: Attribute = Attribute {
    name: "reference system",
    declared_by: "CAMERA_MODEL_D3",
    inherited_count: 1,
    position: 0,
};
const CLIPPING: Attribute = Attribute {
    name: "clipping",
    declared_by: "CAMERA_MODEL_D3_MULTI_CLIPPING",
    inherited_count: 3,
    position: 0,
};
/// Each view may list every graphic, so the number of views is bounded.
const MAX_VIEWS: usize = 1000;
const MAX_PLANES: usize = 16;

/// Adds the saved views. The keys of `graphic_index_by_item` are callouts and occurrences.
pub(super) fn read_all(
    reader: &StepReader,
    draughting_index: &DraughtingIndex,
    graphic_index_by_item: &FxHashMap<EntityId, usize>,
    presentation: &mut Presentation,
) {
    let cameras: FxHashSet<_> =
        reader.file.find_ids(|name| name.starts_with("CAMERA_MODEL_D3")).collect();
    let elements_by_plane: FxHashMap<_, _> = reader
        .file
        .entities_of_type("ANNOTATION_PLANE")
        .map(|plane| (plane.id, plane.referenced_ids(PLANE_ELEMENTS)))
        .collect();
    let mut view_count = 0;
    for model in &draughting_index.models {
        let items: FxHashSet<_> = model.referenced_ids(REPRESENTATION_ITEMS).into_iter().collect();
        let mut model_cameras: Vec<_> = items.iter().filter(|id| cameras.contains(id)).collect();
        if model_cameras.is_empty() {
            continue;
        }
        model_cameras.sort_unstable();
        let plane_elements = items.iter().filter_map(|id| elements_by_plane.get(id)).flatten();
        let shown_indexes = items
            .iter()
            .chain(plane_elements)
            .filter_map(|id| graphic_index_by_item.get(id).copied());
        let mut graphic_indexes: Vec<_> = shown_indexes.collect();
        graphic_indexes.sort_unstable();
        graphic_indexes.dedup();
        let millimeters_per_unit =
            reader.unit_scale(model.id).map_or(1.0, |scale| scale.millimeters_per_unit);
        for camera in model_cameras.iter().filter_map(|&&id| reader.file.read_entity(id).ok()) {
            let mut warn = |cause: &str| {
                let message = format!("a saved view is not shown in full: {cause}");
                presentation.warnings.push(
                    Diagnostic::warning(codes::INCOMPLETE_VIEW, message)
                        .at_line(camera.line_number),
                );
            };
            view_count += 1;
            if view_count > MAX_VIEWS {
                return warn(&format!("there are more than {MAX_VIEWS}, which is the limit"));
            }
            let names = [camera.text(ITEM_NAME), model.text(REPRESENTATION_NAME)];
            let name = names.into_iter().find(|name| !name.is_empty());
            let (section_planes, cuts_intersection) =
                read_section(reader, &camera, millimeters_per_unit)
                    .map_err(|error| warn(&error.to_string()))
                    .unwrap_or_default();
            let view = SavedView {
                name: name.map_or(format!("View {view_count}"), String::from),
                camera: read_camera(reader, &camera).map_err(|error| warn(&error.to_string())).ok(),
                graphic_indexes: graphic_indexes.clone(),
                section_planes,
                cuts_only_intersection: cuts_intersection,
            };
            presentation.add_view(view);
        }
    }
}

/// Reads a camera. It looks along its Z axis, in the files of most exporters.
fn read_camera(reader: &StepReader, camera: &Entity) -> ReadResult<Camera> {
    let reference_system = reader.file.follow_reference(camera, REFERENCE_SYSTEM)?;
    let placement = reader
        .read_placement(&reference_system)
        .ok_or_else(|| reference_system.error(ReadErrorKind::Invalid, "is not a placement"))?;
    Ok(Camera {
        toward_reader: placement.axis * -1.0,
        up: placement.axis.cross(placement.ref_direction),
    })
}

/// The camera's clipping planes, and whether they form a union, which keeps whatever any one of
/// them keeps.
fn read_section(
    reader: &StepReader,
    camera: &Entity,
    millimeters_per_unit: f64,
) -> ReadResult<(Vec<AnnotationPlane>, bool)> {
    let mut pending_ids = camera.referenced_ids(CLIPPING);
    let mut planes = Vec::new();
    let mut has_union = false;
    let mut has_intersection = pending_ids.len() > 1;
    for _ in 0..2 * MAX_PLANES {
        let Some(id) = pending_ids.pop() else { break };
        let item = reader.file.read_entity(id)?;
        if item.has_type("PLANE") {
            planes.push(
                plane::read_plane(reader, &item, millimeters_per_unit)
                    .ok_or_else(|| item.error(ReadErrorKind::Invalid, "has no placement"))?,
            );
        } else if !item.has_type_ending("_UNION") && !item.has_type_ending("_INTERSECTION") {
            return Err(
                item.error(ReadErrorKind::Invalid, "is not a plane, so the part is shown whole")
            );
        } else {
            has_union |= item.has_type_ending("_UNION");
            has_intersection |= !item.has_type_ending("_UNION");
            pending_ids.extend(item.referenced_ids(attribute_at(1, "clipping")));
        }
    }
    if !pending_ids.is_empty() || has_union && has_intersection {
        return Err(camera.error(
            ReadErrorKind::Limit,
            "has too many planes, or both unites and intersects them, so the part is shown whole",
        ));
    }
    planes.reverse();
    Ok((planes, has_union))
}
