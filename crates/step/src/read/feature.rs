//! The feature that patches make: its geometry and its name.

use std::rc::Rc;
use std::sync::Arc;

use hextag_geometry::Vector;
use hextag_model::{Feature, Form, Side};

use super::Reader;
use super::layout::{NEAR, Patches, centre, is_near, join, reach, span};
use super::patch::Patch;
use super::slot::is_partial;

impl Reader<'_> {
    /// The one feature that `patches` make.
    pub(super) fn feature(&self, mut patches: Patches) -> Arc<Feature> {
        patches.sort_by_key(|patch| patch.id);
        patches.dedup_by_key(|patch| patch.id);
        let ids: Vec<_> = patches.iter().map(|patch| format!("#{}", patch.id)).collect();
        let id = ids.join("+");
        if let Some((known, _)) = self.features.borrow().get(&id) {
            return known.clone();
        }
        let geometry = geometry(&patches);
        let name = self.name_of(&patches).unwrap_or_else(|| {
            format!("{} {}", self.noun(&geometry, &patches), ids.first().map_or("", String::as_str))
        });
        let rounded = |length: f64| (length * 1e6).round() / 1e6;
        let feature = Arc::new(Feature {
            id: id.clone(),
            name,
            uuid: self.feature_uuid(&patches),
            position: geometry.position.map(|position| position.rounded(6)),
            direction: geometry.direction.map(|direction| direction.rounded(9)),
            size: geometry.size.map(rounded),
            length: geometry.length.map(rounded),
            half_angle: geometry.half_angle.map(rounded),
            ring_size: geometry.ring_size.map(rounded),
            reach: geometry.reach.map(|reach| (reach * 1e3).round() / 1e3),
            face_middle: geometry.face_middle.map(|middle| middle.rounded(6)),
            ..geometry
        });
        self.features.borrow_mut().insert(id, (feature.clone(), patches));
        feature
    }

    fn noun(&self, feature: &Feature, patches: &[Rc<Patch>]) -> &'static str {
        let is_slot = || {
            let mut members = join(patches.to_vec());
            let slots = self.take_slots(&mut members);
            members.is_empty()
                && matches!(&slots[..], [slot] if slot[0].side == Some(Side::Internal))
        };
        let is_group = || {
            join(patches.to_vec())
                .iter()
                .all(|whole| whole[0].form == Form::Cylinder && !is_partial(whole))
        };
        match (feature.form, feature.side) {
            (Form::Plane, _) => "Plane",
            (Form::Slab, Some(Side::Internal)) => "Slot",
            (Form::Slab, _) => "Width",
            (Form::Cylinder, Some(Side::Internal)) => "Hole",
            // Creo refers to only one half of a hole.
            (Form::PartialCylinder, Some(Side::Internal)) if self.is_half_of_whole(patches) => {
                "Hole"
            }
            (Form::Cylinder | Form::PartialCylinder, _) => "Cylinder",
            (Form::Torus, _) => "Round",
            (Form::Cone, _) => "Cone",
            (Form::Circle, _) => "Circle",
            (Form::Sphere, _) => "Sphere",
            (Form::Line, _) => "Line",
            (Form::Point, _) => "Point",
            (Form::Other, _) if is_slot() => "Slot",
            (Form::Other, _) if is_group() => "Group",
            (Form::Other, _) if patches.iter().any(|patch| patch.is_face) => "Surface",
            (Form::Other, _) => "Curve",
        }
    }
}

fn geometry(patches: &[Rc<Patch>]) -> Feature {
    let other = Feature { position: centre(patches), ..Feature::default() };
    // A hole may be listed with its bottom, its counterbore or its edges.
    let cylinders = patches.iter().filter(|patch| patch.form == Form::Cylinder);
    let Some(main) = cylinders
        .min_by(|a, b| a.size.unwrap_or(0.0).total_cmp(&b.size.unwrap_or(0.0)))
        .or(patches.iter().find(|patch| patch.is_face))
        .or(patches.first())
    else {
        return other;
    };
    let is_coplanar = |patch: &Patch| {
        let gap = patch.origin.zip(main.origin).zip(patch.axis.zip(main.axis));
        patch.form == Form::Plane
            && main.form == Form::Plane
            && gap.is_some_and(|((own, origin), (normal, axis))| {
                normal.dot(axis) > 0.0
                    && normal.is_parallel(axis)
                    && (own - origin).dot(axis).abs() < NEAR
            })
    };
    let (alike, rest): (Patches, Patches) = patches
        .iter()
        .cloned()
        .partition(|patch| patch.id == main.id || patch.is_like(main) || is_coplanar(patch));
    let width = rest.first().and_then(|opposed| main.width_to(opposed));
    if let Some(width) =
        width.filter(|&width| rest.iter().all(|patch| is_near(main.width_to(patch), Some(width))))
    {
        let side = Some(if width > 0.0 { Side::Internal } else { Side::External });
        let position = centre(&alike).zip(centre(&rest)).map(|(near, far)| (near + far) * 0.5);
        return Feature {
            form: Form::Slab,
            side,
            position,
            direction: main.axis,
            size: Some(width.abs()),
            ..other
        };
    }
    let is_trimming = |patch: &Rc<Patch>| {
        main.is_face && !patch.is_face
            || main.form == Form::Cylinder
                && (patch.form == Form::Plane || patch.is_coaxial(main))
                && patch.axis.zip(main.axis).is_some_and(|(own, axis)| own.is_parallel(axis))
    };
    if !rest.iter().all(is_trimming) {
        return other;
    }
    let mut feature = Feature {
        form: main.form,
        side: alike
            .iter()
            .filter_map(|patch| patch.side)
            .min_by_key(|side| *side == Side::External),
        position: main.origin,
        direction: main.axis,
        size: main.size,
        ring_size: main.ring_size,
        ..other
    };
    match (main.form, main.origin.zip(main.axis)) {
        (Form::Cylinder | Form::Cone, Some((origin, axis))) => {
            let at_origin = origin.dot(axis);
            let (low, high) =
                span(alike.iter().map(Rc::as_ref), axis).unwrap_or((at_origin, at_origin));
            let middle = (low + high) / 2.0 - at_origin;
            feature.position = Some(origin + axis * middle);
            if let Some(angle) = main.half_angle {
                feature.half_angle = Some(angle.abs());
                feature.size = main
                    .size
                    .map(|size| (size + 2.0 * middle * angle.to_radians().tan()).abs())
                    .filter(|size| *size < 1e9);
            } else {
                feature.length = Some(high - low).filter(|&length| length > 0.0);
                feature.form =
                    if is_partial(&alike) { Form::PartialCylinder } else { Form::Cylinder };
            }
        }
        (Form::Plane, _) => (feature.position, feature.reach) = (centre(&alike), reach(&alike)),
        (Form::Line | Form::Other, _) => feature.position = centre(&alike),
        _ => {}
    }
    let is_off_centre = |middle: &Vector| {
        let gap = feature.position.map_or(Vector::default(), |position| *middle - position);
        feature.direction.map_or(gap, |axis| gap.across(axis)).length() > 10.0 * NEAR
    };
    let is_part = matches!(
        feature.form,
        Form::PartialCylinder | Form::Cone | Form::Torus | Form::Sphere | Form::Circle
    );
    feature.face_middle = centre(&alike).filter(|middle| is_part && is_off_centre(middle));
    feature
}
