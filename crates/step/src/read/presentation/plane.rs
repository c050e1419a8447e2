//! The plane that a picture's text really lies on.

use hextag_geometry::Vector;
use hextag_presentation::{AnnotationGraphic, AnnotationPlane, PLANE_TOLERANCE_MM, group_strokes};

use super::strokes::Strokes;
use super::text_direction::{aligned_with_frame, aligned_with_text};
use crate::part21::Entity;
use crate::read::StepReader;
use crate::read::schema::{STYLED_ITEM, attribute_at};

pub(super) fn read_annotation_plane(
    reader: &StepReader,
    annotation_plane: &Entity,
    millimeters_per_unit: f64,
) -> Option<AnnotationPlane> {
    read_plane(
        reader,
        &reader.file.follow_reference(annotation_plane, STYLED_ITEM).ok()?,
        millimeters_per_unit,
    )
}

/// Reads a `PLANE` or a `PLANAR_BOX`.
pub(super) fn read_plane(
    reader: &StepReader,
    plane: &Entity,
    millimeters_per_unit: f64,
) -> Option<AnnotationPlane> {
    let placement = attribute_at(if plane.has_type("PLANAR_BOX") { 3 } else { 1 }, "placement");
    let placement = reader.read_placement(&reader.file.follow_reference(plane, placement).ok()?)?;
    AnnotationPlane::from_normal(
        placement.origin * millimeters_per_unit,
        placement.axis,
        placement.ref_direction,
    )
}

/// The plane that most corners of `strokes` lie in. Its X direction is arbitrary.
pub(super) fn best_fit_plane(strokes: &Strokes) -> Option<AnnotationPlane> {
    let corners = strokes
        .lines
        .iter()
        .flat_map(|line| line.windows(3))
        .chain(strokes.triangles.iter().map(|triangle| &triangle[..]));
    let mut normal = Vector::default();
    for corner_normal in corners
        .filter_map(|points| (points[1] - points[0]).cross(points[2] - points[1]).normalized())
    {
        normal = normal + corner_normal * normal.dot(corner_normal).signum();
    }
    let origin = strokes.points().next()?;
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(Vector);
    let right = axes
        .into_iter()
        .find(|axis| normal.normalized().is_some_and(|normal| normal.dot(*axis).abs() < 0.9))?;
    AnnotationPlane::from_normal(origin, normal, right)
}

/// `plane` moved along its normal to where most letters are, and the number of letters there.
/// Letters are counted, since a dot on the part may have more points than all the text.
fn moved_to_text(plane: AnnotationPlane, strokes: &Strokes) -> (AnnotationPlane, usize) {
    let normal = plane.normal();
    let depth = |point: &Vector| (*point - plane.origin).dot(normal);
    let mut parallel_shapes: Vec<_> = (strokes.shapes())
        .filter_map(|shape| Some((depth(shape.first()?), shape)))
        .filter(|(shape_depth, shape)| {
            shape.iter().all(|point| (depth(point) - shape_depth).abs() < PLANE_TOLERANCE_MM)
        })
        .collect();
    parallel_shapes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let levels =
        parallel_shapes.chunk_by(|a, b| b.0 - a.0 < PLANE_TOLERANCE_MM / 2.0).map(|level| {
            let shapes = level
                .iter()
                .map(|(_, shape)| shape.iter().map(|&point| plane.project(point)).collect());
            let stroke_groups = group_strokes(&shapes.collect::<Vec<_>>());
            (
                stroke_groups.iter().filter(|group| group.corner_count > 2).count(),
                level.len(),
                level[level.len() / 2].0,
            )
        });
    let (letter_count, _, depth) =
        levels.max_by_key(|&(letter_count, shapes, _)| (letter_count, shapes)).unwrap_or_default();
    (AnnotationPlane { origin: plane.origin + normal * depth, ..plane }, letter_count)
}

/// Gives `graphic` its plane, and divides `strokes` between its label and its other lines.
pub(super) fn lay_out_graphic(
    graphic: &mut AnnotationGraphic,
    strokes: Strokes,
    stated_plane: Option<AnnotationPlane>,
) {
    let xy_plane = AnnotationPlane {
        origin: Vector::default(),
        right: Vector([1.0, 0.0, 0.0]),
        up: Vector([0.0, 1.0, 0.0]),
    };
    let (mut plane, letter_count) = moved_to_text(stated_plane.unwrap_or(xy_plane), &strokes);
    if let Some((fitted_plane, fitted_count)) =
        best_fit_plane(&strokes).map(|fitted_plane| moved_to_text(fitted_plane, &strokes))
        && (stated_plane.is_none() || fitted_count > 2 * letter_count)
    {
        plane = fitted_plane;
    }
    graphic.plane = aligned_with_text(plane, &strokes);
    graphic.add_strokes(&strokes.lines, &strokes.triangles);
    if let Some(plane) = aligned_with_frame(graphic.plane, &graphic.label, &strokes) {
        (graphic.plane, graphic.label, graphic.polylines, graphic.triangles) = Default::default();
        graphic.plane = plane;
        graphic.add_strokes(&strokes.lines, &strokes.triangles);
    }
}
