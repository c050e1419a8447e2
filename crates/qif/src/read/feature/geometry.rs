//! The type, position and size of a feature nominal.

use super::feature_type_name;
use crate::attributes::{self, QifAttributes};
use crate::elements::required_child;
use crate::files::ObjectList;
use crate::read::{ModelReader, shape};
use crate::units::parse_direction;
use hextag_diagnostic::Diagnostic;
use hextag_geometry::Vector;
use hextag_model::{Feature, FeatureType, MaterialSide, Quantity, QuantityKind};
use hextag_xml::Node;
use rustc_hash::FxHashSet;

impl<'a> ModelReader<'a> {
    pub(super) fn read_geometry(&self, nominal: Node<'a>) -> Result<Feature, Diagnostic> {
        let definition = self.files.resolve(
            required_child(nominal, "FeatureDefinitionId")?,
            ObjectList::FeatureDefinition,
        )?;
        let first_child =
            |node: Node<'a>, paths: &[&str]| paths.iter().find_map(|path| node.child(path));
        let length_mm = |paths: &[&str]| {
            self.files.file_of(definition).units.length_in_mm(first_child(definition, paths)?)
        };
        let feature_type = match feature_type_name(nominal) {
            "Plane" => FeatureType::Plane,
            "OppositeParallelPlanes"
            | "OppositeAngledPlanes"
            | "OppositePlanes"
            | "ElongatedCylinder" => FeatureType::Slab,
            "Cylinder" | "Threaded" => FeatureType::Cylinder,
            "CylindricalSegment" => FeatureType::PartialCylinder,
            "Cone" | "ConicalSegment" => FeatureType::Cone,
            "Circle" | "CircularArc" | "Arc" => FeatureType::Circle,
            "Torus" | "ToroidalSegment" => FeatureType::Torus,
            "Sphere" | "SphericalSegment" => FeatureType::Sphere,
            "Line" => FeatureType::Line,
            "Point" | "EdgePoint" => FeatureType::Point,
            _ => FeatureType::Other,
        };
        let location_paths = [
            "Axis/AxisPoint",
            "CenterPlane/Point",
            "CenterLine/StartPoint",
            "Location/CornerPoint",
            "Location",
            "DefiningPoints/DefiningPoint/Point",
            "DefiningPoints/TargetPoint/Point",
        ];
        let location = first_child(nominal, &location_paths)
            .and_then(|point| self.files.file_of(nominal).units.point_in_mm(point));
        let axis = first_child(
            nominal,
            &["Axis/Direction", "CenterPlane/Normal", "AxisVector", "Direction", "Normal"],
        )
        .and_then(parse_direction);
        let is_cylinder =
            matches!(feature_type, FeatureType::Cylinder | FeatureType::PartialCylinder);
        let cylinder_length = if is_cylinder { length_mm(&["Length"]) } else { None };
        // A cylinder's axis point is at one end, and exporters differ on which.
        let to_middle = axis
            .zip(cylinder_length)
            .map(|(axis, length_mm)| axis * (length_mm / 2.0))
            .unwrap_or_default();
        let is_location_ambiguous =
            feature_type == FeatureType::Plane && self.shares_its_location(nominal);
        let face_bounds = if is_location_ambiguous || location.is_none() {
            shape::bounding_sphere(self.files, nominal)
        } else {
            None
        };
        let center_on_plane =
            || Some(location? + (face_bounds?.center - location?).perpendicular_component(axis?));
        let position = center_on_plane()
            .or(location.map(|location| location + to_middle))
            .or(face_bounds.map(|sphere| sphere.center))
            .or_else(|| stored_center(nominal));
        let angle_degrees = |name, factor: f64| {
            let Quantity { value, unit } = self
                .files
                .file_of(definition)
                .units
                .read_primary_quantity(definition.child(name)?, QuantityKind::Angle)
                .ok()?;
            let degrees = (value.to_f64() * unit.si_factor().to_f64()).to_degrees() * factor;
            let rounded_degrees = (degrees * 1e6).round() / 1e6;
            rounded_degrees.is_finite().then_some(rounded_degrees)
        };
        // QIF gives the angle between one of two opposed faces and their center plane.
        let wall_angle_degrees = || {
            let angle =
                angle_degrees("TaperAngle", 1.0).or_else(|| angle_degrees("DraftAngle", 1.0))?;
            (feature_type == FeatureType::Slab && angle != 0.0).then_some(angle.abs())
        };
        Ok(Feature {
            feature_type,
            material_side: match definition.text_at("InternalExternal").as_deref() {
                Some("INTERNAL") => Some(MaterialSide::Internal),
                Some("EXTERNAL") => Some(MaterialSide::External),
                _ => None,
            },
            position: position.map(|position| position.rounded_to_places(6)),
            direction: axis,
            size_mm: length_mm(&["Diameter", "Width", "MinorDiameter"])
                .or_else(|| Some(2.0 * length_mm(&["Radius"])?)),
            length_mm: cylinder_length,
            boundary_radius_mm: if is_location_ambiguous {
                face_bounds.map(|sphere| (sphere.radius * 1e3).round() / 1e3)
            } else {
                None
            },
            half_angle_degrees: angle_degrees("HalfAngle", 1.0)
                .or_else(|| angle_degrees("FullAngle", 0.5))
                .or_else(wall_angle_degrees),
            major_diameter_mm: if feature_type == FeatureType::Torus {
                length_mm(&["MajorDiameter"])
            } else {
                None
            },
            ..Feature::default()
        })
    }

    /// Whether another plane has the same location. A plane's location may be any point on it, and
    /// some exporters give coplanar faces the same one.
    fn shares_its_location(&self, plane: Node<'a>) -> bool {
        let location = |plane: Node<'a>| plane.text_at("Location").map(String::from);
        let shared_locations = self.shared_plane_locations.get_or_init(|| {
            let nominals = self
                .files
                .iter()
                .flat_map(|file| ObjectList::FeatureNominal.objects_under(file.root));
            let mut seen_locations = FxHashSet::default();
            let planes = nominals.filter(|&nominal| feature_type_name(nominal) == "Plane");
            planes
                .filter_map(location)
                .filter(|location| !seen_locations.insert(location.clone()))
                .collect()
        });
        location(plane).is_some_and(|location| shared_locations.contains(&location))
    }
}

/// The center that hextag stored in an attribute, for a feature from another format whose QIF type
/// has no location.
fn stored_center(nominal: Node) -> Option<Vector> {
    let attributes = QifAttributes::from_element(nominal);
    let numbers = attributes
        .get(attributes::FEATURE_CENTER)?
        .split(' ')
        .filter_map(|number| number.parse().ok());
    let center = Vector(numbers.collect::<Vec<_>>().try_into().ok()?);
    (center.length() < 1e9).then_some(center)
}
