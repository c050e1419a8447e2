//! Faces that a user picks, as features, and finding them again in a new revision.

use std::cell::{LazyCell, OnceCell};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use hextag_diagnostic::Action;
use hextag_ledger::RevisionResult;
use hextag_mesh_export::MeshedBody;
use hextag_model::{
    Annotation, Bill, FaceFeature, FaceFinder, Feature, MeasurementSite, Model, RequirementOrigin,
    add_face_features, find_equal_faces,
};

use crate::codes;
use crate::error::Error;
use crate::mesh::ModelMesh;
use crate::model_file::OpenModel;

/// A feature for each surface of the part, placed where its body first occurs.
pub(crate) fn all_face_features(solids: &[MeshedBody]) -> Vec<FaceFeature> {
    let mut features = Vec::new();
    for solid in solids.iter().filter(|solid| !solid.is_supplemental) {
        add_face_features(&mut features, &solid.mesh, &solid.placements);
    }
    features
}

/// The indexes of the features that these faces belong to, in that order, each once.
pub(crate) fn indexes_of_faces(
    features: &[FaceFeature],
    face_ids: &[String],
) -> Result<Vec<usize>, Error> {
    // A shell takes `#42` for a comment, so `42` is accepted too.
    let mut index_by_id = HashMap::new();
    for (index, feature) in features.iter().enumerate().rev() {
        index_by_id.extend(feature.face_ids().map(|id| (id.trim_start_matches('#'), index)));
    }
    let mut seen_indexes = HashSet::new();
    let mut indexes = Vec::new();
    for face_id in face_ids {
        let Some(&index) = index_by_id.get(face_id.trim_start_matches('#')) else {
            let message = format!("the model has no face {face_id}");
            return Err(Error::not_found(codes::UNKNOWN_FACE, message)
                .with_advice("the 3D page shows each face's id", [Action::ListFaces]));
        };
        if seen_indexes.insert(index) {
            indexes.push(index);
        }
    }
    Ok(indexes)
}

/// The features that these faces belong to, in that order, each once.
pub(crate) fn features_of_faces(
    features: &[FaceFeature],
    face_ids: &[String],
) -> Result<Vec<Arc<Feature>>, Error> {
    let indexes = indexes_of_faces(features, face_ids)?;
    Ok(indexes.into_iter().map(|index| features[index].feature.clone()).collect())
}

/// Finds in `model` the faces that were picked on the revision before it. It meshes only if any were.
pub(crate) fn find_picked_faces(
    revision: &mut RevisionResult,
    model: &OpenModel,
    component: Option<&str>,
) {
    let shape = OnceCell::new();
    let finder = LazyCell::new(|| {
        let mesh = ModelMesh::new(model, component, None);
        let (faces, _) =
            shape.get_or_init(|| (all_face_features(&mesh.solids), mesh.entity_ids_by_feature));
        FaceFinder::new(faces.iter().map(|face| (*face.feature).clone()).collect())
    });
    revision.reattach_picked_faces(|picked_feature| finder.find(picked_feature));

    // A pattern that was picked may have grown.
    let Some((faces, entity_ids_by_feature)) = shape.get() else { return };
    let bill = &mut revision.ledger.bill;
    let mut picked_pattern_ids = HashSet::new();
    for characteristic in bill.active_characteristics() {
        if characteristic.requirement_origin != RequirementOrigin::Model
            && characteristic.instances.len() > characteristic.facets.len()
        {
            picked_pattern_ids.insert(characteristic.facets[0].annotation_id.clone());
        }
    }
    let mut equal_features_found =
        find_equal_faces(&requirements_as_model(bill), faces, entity_ids_by_feature);
    equal_features_found
        .retain(|equal_features| picked_pattern_ids.contains(&equal_features.annotation_id));
    let stored = &mut bill.shape_summary.equal_features;
    stored.retain(|equal_features| !picked_pattern_ids.contains(&equal_features.annotation_id));
    stored.extend(equal_features_found);
    bill.refresh_shape_warnings();
}

/// An annotation for each facet of the bill.
fn requirements_as_model(bill: &Bill) -> Model {
    let mut annotations = Vec::new();
    for characteristic in bill.active_characteristics() {
        let mut sites_by_facet = vec![Vec::new(); characteristic.facets.len()];
        for instance in &characteristic.instances {
            sites_by_facet[instance.facet_index]
                .push(MeasurementSite::from_features(instance.features.clone()));
        }
        for (facet, sites) in characteristic.facets.iter().zip(sites_by_facet) {
            let requirements = vec![facet.requirement.clone()];
            annotations.push(Annotation::new(facet.annotation_id.clone(), 0, requirements, sites));
        }
    }
    Model { annotations, ..Model::default() }
}
