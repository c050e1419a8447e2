//! Free polylines and areas (QIF 3.0 §7.5.7.5.18).

use hextag_diagnostic::Diagnostic;
use hextag_presentation::{PlanePoint, triangulate_outline};
use hextag_xml::Node;

use super::canvas::{Canvas, is_valid_coordinate};
use crate::codes;
use crate::elements::element_error;
use crate::shape::array::{into_groups, read_floats, read_integers};

pub(super) fn draw_graphics(canvas: &mut Canvas, display: Node) -> Vec<Diagnostic> {
    let (mut lines, mut triangles, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for polyline in display.children_at("Graphics/Polylines") {
        match read_points(polyline, "Points", canvas.mm_per_unit) {
            Ok(line) => lines.push(line),
            Err(error) => errors.push(error),
        }
    }
    for node in display.children_at("Graphics/Areas") {
        match triangulate_area(node, canvas.mm_per_unit) {
            Ok(area_triangles) => triangles.extend(area_triangles),
            Err(error) => errors.push(error),
        }
    }
    let plane = canvas.graphic.plane;
    let lift_to_3d =
        |line: Vec<PlanePoint>| line.into_iter().map(|point| plane.to_model_point(point)).collect();
    let lines: Vec<_> = lines.into_iter().map(lift_to_3d).collect();
    let triangles: Vec<_> = triangles
        .iter()
        .map(|triangle| triangle.map(|point| plane.to_model_point(point)))
        .collect();
    canvas.graphic.add_strokes(&lines, &triangles);
    errors
}

fn triangulate_area(area: Node, mm_per_unit: f64) -> Result<Vec<[PlanePoint; 3]>, Diagnostic> {
    let Some(mesh) = area.child("Triangulation") else {
        let loops = area.children_at("Loops").map(|ring| read_points(ring, "Points", mm_per_unit));
        return triangulate_outline(&loops.collect::<Result<Vec<_>, _>>()?)
            .ok_or_else(|| element_error(codes::FILE_TOO_COMPLEX, area, "is too complex to fill"));
    };
    let vertices = read_points(mesh, "Vertices", mm_per_unit)?;
    let triangles = into_groups(mesh, "Triangles", &read_integers(mesh, "Triangles")?)?;
    let vertex = |index: u32| vertices.get(index as usize).copied();
    (triangles.into_iter().map(|[a, b, c]| Some([vertex(a)?, vertex(b)?, vertex(c)?])))
        .collect::<Option<_>>()
        .ok_or_else(|| {
            element_error(
                codes::INVALID_GEOMETRY,
                mesh,
                "has a triangle with a vertex that is not in its list",
            )
        })
}

pub(super) fn read_points(
    parent: Node,
    name: &str,
    mm_per_unit: f64,
) -> Result<Vec<PlanePoint>, Diagnostic> {
    let numbers: Vec<_> =
        read_floats(parent, name)?.into_iter().map(|number| number * mm_per_unit).collect();
    if !numbers.iter().copied().all(is_valid_coordinate) {
        return Err(element_error(
            codes::INVALID_VALUE,
            parent,
            "has a point that is out of range",
        ));
    }
    into_groups(parent, name, &numbers)
}
