//! Tests of revision matching, on small models that are built in code.

use std::sync::Arc;

use hextag_geometry::{Transform, Vector};
use hextag_mbc::{Tag, Uuid};
use hextag_model::{
    Annotation, ChangeOutcome, CharacteristicKind, Control, Decimal, Dimension, Feature,
    FeatureType, MeasurementSite, Model, Quantity, Requirement, RequirementChange, Tolerance,
    ToleranceEffect, ToleranceZone, Unit, ZoneShape,
};

use super::{MatchDecisions, MatchEvidence, match_revisions};
use crate::ledger::{Ledger, ModelFile};
use crate::numbering::Numbering;
use crate::revise::{RevisionResult, RevisionSource};

const X_AXIS: Vector = Vector([1.0, 0.0, 0.0]);
const Y_AXIS: Vector = Vector([0.0, 1.0, 0.0]);
const Z_AXIS: Vector = Vector([0.0, 0.0, 1.0]);

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn unit(name: &str) -> Unit {
    Unit::from_name(name).unwrap()
}

/// A hole along Z.
fn hole(id: &str, x: f64, y: f64, diameter: f64) -> Feature {
    Feature {
        id: id.to_owned(),
        name: id.to_owned(),
        feature_type: FeatureType::Cylinder,
        position: Some(Vector([x, y, 5.0])),
        direction: Some(Z_AXIS),
        size_mm: Some(diameter),
        ..Feature::default()
    }
}

fn plane(id: &str, position: [f64; 3], normal: Vector) -> Feature {
    Feature {
        id: id.to_owned(),
        name: id.to_owned(),
        feature_type: FeatureType::Plane,
        position: Some(Vector(position)),
        direction: Some(normal),
        ..Feature::default()
    }
}

fn diameter(nominal: &str, plus_minus: &str, unit_name: &str) -> Requirement {
    let deviation = decimal(plus_minus);
    let tolerance = Tolerance::Deviations { lower: Some(-&deviation), upper: Some(deviation) };
    let dimension = Dimension::new(unit(unit_name), Some(decimal(nominal)), Some(tolerance));
    Requirement::new(CharacteristicKind::Diameter, Control::Dimension(Box::new(dimension)))
}

fn form_tolerance(kind: CharacteristicKind, size: &str, unit_name: &str) -> Requirement {
    let size = Quantity { value: decimal(size), unit: unit(unit_name) };
    let zone = ToleranceZone::new(size, ZoneShape::Width, Default::default());
    Requirement::new(kind, Control::Zone(Box::new(zone)))
}

fn annotation(id: &str, requirement: Requirement, feature: Feature) -> Annotation {
    Annotation::new(
        id.to_owned(),
        1,
        vec![requirement],
        vec![MeasurementSite::from_features(vec![Arc::new(feature)])],
    )
}

/// A plate of 100 × 60 × 10 mm with three different holes.
fn plate() -> Vec<Annotation> {
    let flatness = |size| form_tolerance(CharacteristicKind::Flatness, size, "mm");
    vec![
        annotation("top", flatness("0.0508"), plane("top face", [50.0, 30.0, 10.0], Z_AXIS)),
        annotation("side", flatness("0.127"), plane("side face", [100.0, 30.0, 5.0], X_AXIS)),
        annotation("small", diameter("6.35", "0.127", "mm"), hole("small hole", 10.0, 10.0, 6.35)),
        annotation(
            "medium",
            diameter("12.7", "0.254", "mm"),
            hole("medium hole", 80.0, 15.0, 12.7),
        ),
        annotation("large", diameter("25.4", "0.254", "mm"), hole("large hole", 40.0, 40.0, 25.4)),
    ]
}

/// The plate with further holes of 3 mm, each given by its annotation id and its X coordinate.
fn plate_with_pin_holes(pin_holes: &[(&str, f64)]) -> Vec<Annotation> {
    let mut annotations = plate();
    for &(id, x) in pin_holes {
        annotations.push(annotation(id, diameter("3", "0.05", "mm"), hole(id, x, 55.0, 3.0)));
    }
    annotations
}

fn find_mut<'a>(annotations: &'a mut [Annotation], id: &str) -> &'a mut Annotation {
    annotations.iter_mut().find(|annotation| annotation.id == id).unwrap()
}

fn feature_mut(annotation: &mut Annotation) -> &mut Feature {
    Arc::make_mut(&mut annotation.sites[0].features[0])
}

fn tag_annotations(annotations: Vec<Annotation>) -> Ledger {
    let model = Model { annotations, ..Model::default() };
    Ledger::from_model(model, ModelFile::default(), Numbering::default())
}

/// An old ledger, and the result of revising it.
struct Scenario {
    old: Ledger,
    new: Ledger,
    decisions: MatchDecisions,
    revision: RevisionResult,
}

impl Scenario {
    fn new(old: Vec<Annotation>, new: Vec<Annotation>) -> Self {
        Self::with_decisions(tag_annotations(old), new, MatchDecisions::default())
    }

    fn with_decisions(old: Ledger, new: Vec<Annotation>, decisions: MatchDecisions) -> Self {
        let model = Box::new(Model { annotations: new.clone(), ..Model::default() });
        let revision =
            old.revise(RevisionSource::Model(model, ModelFile::default()), &decisions).unwrap();
        Self { old, new: tag_annotations(new), decisions, revision }
    }

    /// The id of the new annotation that an old one is linked to, and the evidence for the link.
    fn link(&self, old_id: &str) -> Option<(&str, MatchEvidence)> {
        let matching = match_revisions(&self.old, &self.new, &self.decisions).unwrap();
        let old_index = matching
            .old_annotations
            .iter()
            .position(|annotation| annotation.annotation_id() == old_id)
            .unwrap();
        let link = matching.link_by_old_index[old_index].as_ref()?;
        Some((matching.new_annotations[link.new_index].annotation_id(), link.evidence))
    }

    fn change(&self, old_id: &str) -> &RequirementChange {
        let tag = tag_for(&self.old, old_id);
        self.revision.comparison.changes.iter().find(|change| change.tag == tag).unwrap()
    }

    fn count(&self, outcome: ChangeOutcome) -> usize {
        self.revision.comparison.count_with_outcome(outcome)
    }

    #[track_caller]
    fn assert_all_unchanged(&self) {
        let changes = &self.revision.comparison.changes;
        assert_eq!(changes.len(), self.old.bill.characteristics.len());
        for change in changes {
            assert_eq!(change.outcome, ChangeOutcome::Unchanged, "{change:?}");
            assert!(change.tags_to_remeasure.is_empty(), "{change:?}");
        }
        assert!(!self.revision.comparison.may_be_different_part);
    }
}

fn tag_for(ledger: &Ledger, annotation_id: &str) -> Tag {
    let mut characteristics = ledger.bill.characteristics.iter();
    let characteristic = characteristics
        .find(|characteristic| characteristic.facets[0].annotation_id == annotation_id);
    characteristic.unwrap().tag.clone()
}

#[test]
fn an_unchanged_model_keeps_every_identity() {
    let scenario = Scenario::new(plate(), plate());
    scenario.assert_all_unchanged();
    for Annotation { id, .. } in plate() {
        assert_eq!(scenario.link(&id), Some((id.as_str(), MatchEvidence::SameFeatures)));
    }
    assert_eq!(scenario.revision.ledger, scenario.old);
    assert!(scenario.revision.comparison.transform_description.is_none());
}

#[test]
fn a_tolerance_changed_in_place_keeps_its_tag() {
    let mut new = plate();
    find_mut(&mut new, "medium").facets = vec![diameter("12.7", "0.05", "mm")];
    let scenario = Scenario::new(plate(), new);

    assert_eq!(scenario.link("medium"), Some(("medium", MatchEvidence::SameFeatures)));
    let change = scenario.change("medium");
    assert_eq!(change.outcome, ChangeOutcome::Changed);
    let effects: Vec<_> = change.differences.iter().map(|difference| difference.effect).collect();
    assert_eq!(effects, [Some(ToleranceEffect::Tightened)]);
    assert_eq!(change.tags_to_remeasure, [change.tag.to_string()]);
    assert_eq!(scenario.count(ChangeOutcome::Unchanged), 4);
}

#[test]
fn a_moved_feature_keeps_its_tag_and_is_measured_again() {
    let mut new = plate();
    *feature_mut(find_mut(&mut new, "small")) = hole("small hole", 14.0, 13.0, 6.35);
    let scenario = Scenario::new(plate(), new);

    assert_eq!(scenario.link("small"), Some(("small", MatchEvidence::Similarity)));
    let change = scenario.change("small");
    assert_eq!(change.outcome, ChangeOutcome::Moved);
    assert_eq!(change.tags_to_remeasure, [change.tag.to_string()]);
    assert_eq!(scenario.count(ChangeOutcome::Unchanged), 4);
    assert!(scenario.revision.comparison.transform_description.is_none());
}

#[test]
fn translating_or_rotating_the_whole_part_changes_nothing() {
    let rotations = [
        Transform::default(),
        Transform::rotation_between_frames([Z_AXIS, X_AXIS], [Z_AXIS, Y_AXIS]).unwrap(),
        Transform::rotation_between_frames([Z_AXIS, X_AXIS], [Vector([1.0, 2.0, 3.0]), Y_AXIS])
            .unwrap(),
    ];
    // The two pin holes have equal requirements, so only the transform can tell them apart.
    let old = plate_with_pin_holes(&[("left", 20.0), ("right", 70.0)]);
    for rotation in rotations {
        let transform =
            rotation.with_translation_mapping(Vector::default(), Vector([200.0, -35.0, 12.5]));
        let mut new = old.clone();
        for annotation in &mut new {
            feature_mut(annotation).apply_transform(&transform);
        }
        let scenario = Scenario::new(old.clone(), new);

        scenario.assert_all_unchanged();
        for Annotation { id, .. } in &old {
            assert_eq!(scenario.link(id), Some((id.as_str(), MatchEvidence::SameFeatures)));
        }
        let matching = match_revisions(&scenario.old, &scenario.new, &scenario.decisions).unwrap();
        let estimate = matching.part_transform.unwrap();
        for point in [Vector::default(), X_AXIS * 100.0, Y_AXIS * 60.0] {
            assert!(
                estimate.transform_point(point).distance(transform.transform_point(point)) < 1e-3
            );
        }
    }
}

#[test]
fn the_same_requirements_in_inches_are_unchanged() {
    let mut new = plate();
    for (id, requirement) in [
        ("top", form_tolerance(CharacteristicKind::Flatness, ".002", "in")),
        ("side", form_tolerance(CharacteristicKind::Flatness, ".005", "in")),
        ("small", diameter(".250", ".005", "in")),
        ("medium", diameter(".500", ".010", "in")),
        ("large", diameter("1.000", ".010", "in")),
    ] {
        find_mut(&mut new, id).facets = vec![requirement];
    }
    Scenario::new(plate(), new).assert_all_unchanged();
}

#[test]
fn the_same_digits_in_inches_are_reported_as_a_unit_mix_up() {
    let mut new = plate();
    find_mut(&mut new, "side").facets =
        vec![form_tolerance(CharacteristicKind::Flatness, "0.127", "in")];
    let scenario = Scenario::new(plate(), new);

    let change = scenario.change("side");
    assert_eq!(change.outcome, ChangeOutcome::Changed);
    assert!(matches!(&change.differences[..], [difference] if difference.is_unit_mix_up));
}

#[test]
fn reordered_annotations_with_new_ids_keep_their_tags() {
    let old = plate_with_pin_holes(&[("left", 20.0), ("right", 70.0)]);
    // Each annotation takes the id of another one, so that matching by id would be wrong.
    let mut new: Vec<_> = old.iter().rev().cloned().collect();
    for (index, annotation) in new.iter_mut().enumerate() {
        annotation.id = old[(old.len() - index) % old.len()].id.clone();
        let feature = feature_mut(annotation);
        feature.id = format!("#{index}");
        feature.name = format!("Feature {index}");
    }
    let scenario = Scenario::new(old.clone(), new.clone());

    scenario.assert_all_unchanged();
    for (old, new) in old.iter().zip(new.iter().rev()) {
        assert_ne!(old.id, new.id);
        assert_eq!(tag_for(&scenario.revision.ledger, &new.id), tag_for(&scenario.old, &old.id));
    }
}

/// One pin hole is replaced by two, which are equally far from it.
fn split_pin_hole(decide: impl FnOnce(Tag) -> MatchDecisions) -> Scenario {
    let old = tag_annotations(plate_with_pin_holes(&[("pin", 50.0)]));
    let decisions = decide(tag_for(&old, "pin"));
    Scenario::with_decisions(
        old,
        plate_with_pin_holes(&[("left", 46.0), ("right", 54.0)]),
        decisions,
    )
}

#[test]
fn two_equally_good_candidates_stay_undecided() {
    let scenario = split_pin_hole(|_| MatchDecisions::default());

    assert_eq!(scenario.link("pin"), None);
    let change = scenario.change("pin");
    assert_eq!(change.outcome, ChangeOutcome::Undecided);
    let candidate_ids: Vec<_> =
        change.candidates.iter().map(|candidate| &candidate.annotation_id).collect();
    assert_eq!(candidate_ids, ["left", "right"]);
    assert_eq!(scenario.count(ChangeOutcome::Added), 0);
}

#[test]
fn the_user_can_choose_either_candidate() {
    for id in ["left", "right"] {
        let scenario = split_pin_hole(|tag| MatchDecisions {
            confirmed_matches: vec![(tag, id.to_owned())],
            ..MatchDecisions::default()
        });
        assert_eq!(scenario.link("pin"), Some((id, MatchEvidence::UserDecision)));
        assert_eq!(scenario.change("pin").outcome, ChangeOutcome::Moved);
        assert_eq!(scenario.count(ChangeOutcome::Added), 1);
    }
}

#[test]
fn the_user_can_reject_all_candidates() {
    let scenarios = [
        split_pin_hole(|tag| MatchDecisions {
            removed_tags: vec![tag],
            ..MatchDecisions::default()
        }),
        split_pin_hole(|_| MatchDecisions {
            new_annotation_ids: vec!["left".to_owned(), "right".to_owned()],
            ..MatchDecisions::default()
        }),
        split_pin_hole(|_| MatchDecisions {
            treat_undecided_as_new: true,
            ..MatchDecisions::default()
        }),
    ];
    for scenario in scenarios {
        assert_eq!(scenario.link("pin"), None);
        assert_eq!(scenario.change("pin").outcome, ChangeOutcome::Removed);
        assert_eq!(scenario.count(ChangeOutcome::Added), 2);
    }
}

#[test]
fn a_decision_outweighs_uuids_and_geometry() {
    let mut annotations = plate();
    find_mut(&mut annotations, "small").source_identity.uuid = Some(Uuid::random());
    let old = tag_annotations(annotations.clone());
    let same = vec![(tag_for(&old, "small"), "large".to_owned())];
    let scenario = Scenario::with_decisions(
        old,
        annotations,
        MatchDecisions { confirmed_matches: same, ..MatchDecisions::default() },
    );

    assert_eq!(scenario.link("small"), Some(("large", MatchEvidence::UserDecision)));
    assert_eq!(scenario.change("small").outcome, ChangeOutcome::Changed);
}

#[test]
fn an_impossible_decision_is_an_error() {
    let ledger = tag_annotations(plate());
    let tag = tag_for(&ledger, "small");
    let unknown_id = MatchDecisions {
        new_annotation_ids: vec!["no such id".to_owned()],
        ..MatchDecisions::default()
    };
    let unknown_tag = MatchDecisions {
        removed_tags: vec!["PC999".parse().unwrap()],
        ..MatchDecisions::default()
    };
    let contradiction = MatchDecisions {
        confirmed_matches: vec![(tag.clone(), "small".to_owned())],
        removed_tags: vec![tag],
        ..MatchDecisions::default()
    };
    for decisions in [unknown_id, unknown_tag, contradiction] {
        assert!(match_revisions(&ledger, &ledger, &decisions).is_err(), "{decisions:?}");
    }
}

#[test]
fn a_uuid_outweighs_geometry() {
    let uuids = [Uuid::random(), Uuid::random()];
    let with_uuids = |ids: [&str; 2]| {
        let mut annotations = plate_with_pin_holes(&[("left", 20.0), ("right", 70.0)]);
        for (id, uuid) in ids.into_iter().zip(uuids) {
            find_mut(&mut annotations, id).source_identity.uuid = Some(uuid);
        }
        annotations
    };
    let scenario = Scenario::new(with_uuids(["left", "right"]), with_uuids(["right", "left"]));

    assert_eq!(scenario.link("left"), Some(("right", MatchEvidence::Uuid)));
    assert_eq!(scenario.link("right"), Some(("left", MatchEvidence::Uuid)));
    assert_eq!(scenario.change("left").outcome, ChangeOutcome::Moved);
}

#[test]
fn the_same_uuid_on_another_kind_of_control_is_undecided() {
    let mut old = plate();
    find_mut(&mut old, "large").source_identity.uuid = Some(Uuid::random());
    let mut new = old.clone();
    find_mut(&mut new, "large").facets =
        vec![form_tolerance(CharacteristicKind::Cylindricity, "0.02", "mm")];
    let scenario = Scenario::new(old, new);

    assert_eq!(scenario.link("large"), None);
    assert_eq!(scenario.change("large").outcome, ChangeOutcome::Undecided);
}

#[test]
fn a_removed_requirement_gets_its_tag_back_when_it_returns() {
    let mut without_hole = plate();
    without_hole.retain(|annotation| annotation.id != "medium");
    let removal = Scenario::new(plate(), without_hole);
    assert_eq!(removal.change("medium").outcome, ChangeOutcome::Removed);

    let restoration =
        Scenario::with_decisions(removal.revision.ledger, plate(), MatchDecisions::default());
    assert_eq!(restoration.count(ChangeOutcome::Restored), 1);
    assert_eq!(tag_for(&restoration.revision.ledger, "medium"), tag_for(&removal.old, "medium"));
}

#[test]
fn a_different_part_is_noticed() {
    let cylindricity = form_tolerance(CharacteristicKind::Cylindricity, "0.01", "mm");
    let bushing = vec![
        annotation("bore", diameter("40", "0.02", "mm"), hole("bore", 300.0, 300.0, 40.0)),
        annotation("bore form", cylindricity, hole("bore", 300.0, 300.0, 40.0)),
        annotation("oil hole", diameter("2", "0.2", "mm"), hole("oil hole", 325.0, 300.0, 2.0)),
    ];
    let scenario = Scenario::new(plate(), bushing);

    assert!(scenario.revision.comparison.may_be_different_part);
    assert_eq!(scenario.count(ChangeOutcome::Removed), 5);
    assert_eq!(scenario.count(ChangeOutcome::Added), 3);
}

fn annotation_on(id: &str, requirement: Requirement, features: Vec<Feature>) -> Annotation {
    let to_site = |feature| MeasurementSite::from_features(vec![Arc::new(feature)]);
    Annotation::new(
        id.to_owned(),
        1,
        vec![requirement],
        features.into_iter().map(to_site).collect(),
    )
}

/// The outcome for `old`, when the plate loses it and gains `new`. Both revisions have `others`.
fn outcome_of_replacing(old: Annotation, new: Annotation, others: &[Annotation]) -> ChangeOutcome {
    let id = old.id.clone();
    let [old, new] = [old, new].map(|one| [plate(), others.to_vec(), vec![one]].concat());
    Scenario::new(old, new).change(&id).outcome
}

#[test]
fn the_same_callout_on_another_known_face_of_one_plane_is_undecided() {
    let face = |id, radius| Feature {
        boundary_radius_mm: Some(radius),
        ..plane(id, [50.0, 60.0, 5.0], Y_AXIS)
    };
    let profile = |radius| {
        let requirement = form_tolerance(CharacteristicKind::SurfaceProfile, "0.4", "mm");
        annotation("profile", requirement, face("profiled face", radius))
    };
    let flatness = form_tolerance(CharacteristicKind::Flatness, "0.01", "mm");
    let marked_area = [annotation("area", flatness, face("marked area", 12.0))];
    let outcome = |others| outcome_of_replacing(profile(50.0), profile(12.0), others);
    assert_eq!(outcome(&marked_area), ChangeOutcome::Undecided);
    // With no such area in the old revision, the face has only become smaller.
    assert_eq!(outcome(&[]), ChangeOutcome::Unchanged);
}

#[test]
fn a_far_move_by_the_callout_alone_needs_features_that_are_equal_and_like_no_others() {
    let pattern = |id: &str, size, y, diameters: &[f64]| {
        let holes = (0..).zip(diameters).map(|(number, &diameter)| {
            hole(&format!("{id} {number}"), 60.0 + 9.0 * f64::from(number), y, diameter)
        });
        let requirement = form_tolerance(CharacteristicKind::Cylindricity, size, "mm");
        annotation_on(id, requirement, holes.collect())
    };
    let outcome = |diameters: &[f64], others: &[Annotation]| {
        let old = pattern("old", "0.03", 5.0, &[4.0, 4.0]);
        outcome_of_replacing(old, pattern("new", "0.03", 50.0, diameters), others)
    };
    assert_eq!(outcome(&[4.0, 4.0], &[]), ChangeOutcome::Moved);
    assert_eq!(outcome(&[4.0, 4.0, 4.0], &[]), ChangeOutcome::Undecided);
    assert_eq!(outcome(&[6.0, 6.0], &[]), ChangeOutcome::Undecided);
    let look_alike = [pattern("other", "0.05", 28.0, &[4.0, 4.0])];
    assert_eq!(outcome(&[4.0, 4.0], &look_alike), ChangeOutcome::Undecided);
}

#[test]
fn a_nearby_face_with_the_outline_of_another_requirement_is_undecided() {
    let profile = |id, z, radius| {
        let face =
            Feature { boundary_radius_mm: Some(radius), ..plane(id, [30.0, 20.0, z], Z_AXIS) };
        annotation(id, form_tolerance(CharacteristicKind::SurfaceProfile, "0.4", "mm"), face)
    };
    let outcome = |others| {
        outcome_of_replacing(profile("old", 15.0, 8.0), profile("new", 17.0, 20.0), others)
    };
    let look_alike = [profile("other", 40.0, 20.0)];
    assert_eq!(outcome(&look_alike), ChangeOutcome::Undecided);
    assert_eq!(outcome(&[]), ChangeOutcome::Moved);
}

#[test]
fn an_instance_that_has_moved_does_not_go_to_a_face_of_another_type() {
    let face = |id: &str, feature_type, x| Feature { feature_type, ..hole(id, x, 30.0, 2.0) };
    let groove = |[torus_x, cone_x]: [f64; 2]| {
        let mut faces = vec![
            face("torus", FeatureType::Torus, torus_x),
            face("cone", FeatureType::Cone, cone_x),
        ];
        faces.extend([0.0, 20.0, 40.0].map(|x| hole(&format!("hole {x}"), x, 30.0, 2.0)));
        let profile = form_tolerance(CharacteristicKind::SurfaceProfile, "0.4", "mm");
        [plate(), vec![annotation_on("groove", profile, faces)]].concat()
    };
    // The cone ends up nearer to where the torus was than the torus does.
    let scenario = Scenario::new(groove([70.0, 90.0]), groove([73.0, 71.0]));
    let extension_of_torus = |ledger: &Ledger| {
        let mut instances = ledger.bill.characteristics.iter().flat_map(|it| &it.instances);
        instances.find(|instance| instance.features[0].id == "torus").unwrap().extension
    };
    assert_eq!(extension_of_torus(&scenario.revision.ledger), extension_of_torus(&scenario.old));
}
