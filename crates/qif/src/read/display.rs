//! Reads the plane and the leader of an annotation from its `PMIDisplay`, the element that says how
//! the annotation is drawn (QIF 3.0 §7.5.7.5). They decide the order in which the annotation's
//! features are numbered.

use hextag_model::CalloutPlane;
use hextag_xml::Node;

use super::ModelReader;
use crate::files::ObjectList;
use crate::units::{parse_direction, parse_floats};

impl<'a> ModelReader<'a> {
    /// The plane and the leader tip of the display of `nominal`. `None` if it has no display, or if
    /// the display has no valid plane.
    pub(super) fn annotation_view(&self, nominal: Node<'a>) -> Option<CalloutPlane> {
        let build_index = || {
            let display_elements = self
                .files
                .iter()
                .flat_map(|file| file.root.children_at("Product/VisualizationSet/PMIDisplaySet"));
            let nominal_and_display = |display| {
                let nominal = self.files.resolve_child(
                    display,
                    "Reference/Id",
                    ObjectList::CharacteristicNominal,
                );
                Some((nominal.ok()?, display))
            };
            display_elements.filter_map(nominal_and_display).collect()
        };
        let display = *self.display_by_nominal.get_or_init(build_index).get(&nominal)?;
        let plane = display.child("Plane")?;
        // QIF 2 has no annotation views, so the plane has the directions itself.
        let view = self
            .files
            .resolve_child(plane, "AnnotationViewId/Id", ObjectList::AnnotationView)
            .unwrap_or(plane);
        let normal = parse_direction(view.child("Normal")?)?;
        let right = parse_direction(plane.child("Direction").or(view.child("Direction"))?)?
            .perpendicular_component(normal)
            .normalized()?;
        let leader_tip = || {
            let units = &self.files.file_of(display).units;
            let origin = units.point_in_mm(plane.child("Origin").or(plane.child("Point"))?)?;
            let leader = display.children().find(|child| child.name().starts_with("Leader"))?;
            let [x, y] = parse_floats(leader.child("StartPoint")?)?;
            Some(
                origin
                    + (right * x + normal.cross(right) * y) * units.millimeters_per_unit(leader)?,
            )
        };
        Some(CalloutPlane { text_direction: right, normal, leader_tip: leader_tip() })
    }
}
