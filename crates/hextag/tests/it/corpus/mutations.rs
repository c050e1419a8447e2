//! Revises NIST's models to random mutations of them, for which the correct matches are known.

mod corrections;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use fastrand::Rng;
use hextag_geometry::{Transform, Vector};
use hextag_ledger::{Ledger, MatchDecisions, Numbering, RevisionSource};
use hextag_model::{
    Annotation, ChangeOutcome, Control, Decimal, Feature, FeatureType, MeasurementSite, Model,
    SourceIdentity, Tolerance,
};

use self::corrections::{CorrectionCounts, correction_faults, with_corrections};
use super::{corpus, files};
use crate::step::tessellated::{Meshing, meshed_plate, model_of};

const ROUNDS: u64 = 56;

fn read(path: &std::path::Path) -> Model {
    let bytes = std::fs::read(path).unwrap();
    match hextag_step::is_step(&bytes) {
        true => {
            hextag_step::read_model(&hextag_step::StepFile::from_bytes(bytes).unwrap()).unwrap()
        }
        false => hextag_qif::read_model(
            &hextag_qif::QifSource::open_with_loader(path, bytes, &|_| unreachable!()).unwrap(),
        )
        .unwrap(),
    }
}

/// A part whose annotations are on tessellated faces, as it is meshed in several exports.
fn meshed_plate_exports() -> Vec<Model> {
    let export = |number: u32| {
        let meshing = Meshing {
            chord_count: 5 + 3 * number,
            start_angle: 0.4 * f64::from(number),
            links_surface: number % 2 == 1,
        };
        model_of(&meshed_plate(meshing))
    };
    (0..5).map(export).collect()
}

fn copy(model: &Model) -> Model {
    Model {
        annotations: model.annotations.clone(),
        datum_features: model.datum_features.clone(),
        ..Model::default()
    }
}

fn vector(rng: &mut Rng, length: f64) -> Vector {
    Vector([(); 3].map(|()| rng.f64() - 0.5)).normalized().unwrap() * length
}

fn change_features(model: &mut Model, change: impl Fn(&mut Feature)) {
    let site_features = model
        .annotations
        .iter_mut()
        .flat_map(|annotation| &mut annotation.sites)
        .flat_map(|site| &mut site.features);
    site_features.for_each(|feature| change(Arc::make_mut(feature)));
    for datum in &mut model.datum_features {
        datum
            .features
            .extend(datum.target_uses.drain(..).filter_map(|used| used.target.feature.clone()));
        datum.features.iter_mut().for_each(|feature| change(Arc::make_mut(feature)));
    }
}

fn ids(annotation: &Annotation) -> HashSet<String> {
    annotation
        .sites
        .iter()
        .flat_map(|site| &site.features)
        .map(|feature| feature.id.clone())
        .collect()
}

fn change_values(annotation: &mut Annotation, rng: &mut Rng) {
    let factor = Decimal::new(*rng.choice(&[6, 7, 13, 17]).unwrap(), 1);
    match &mut annotation.facets[0].control {
        Control::Zone(zone) => zone.size = &zone.size * &factor,
        Control::Dimension(dimension) => match &mut dimension.tolerance {
            Some(Tolerance::Deviations { lower, upper }) if rng.u8(..3) > 0 => {
                [lower, upper].into_iter().flatten().for_each(|bound| *bound = &*bound * &factor)
            }
            Some(Tolerance::Limits { upper: Some(upper), .. }) => {
                *upper = &*upper + &Decimal::new(1, 3)
            }
            _ => {
                dimension.nominal =
                    dimension.nominal.as_ref().map(|nominal| nominal * &Decimal::new(101, 2))
            }
        },
        Control::Text(text) => *text += " REV B",
    }
}

/// The next revision, and the old id of each of its annotations and features that has one.
fn mutate(original: &Model, rng: &mut Rng) -> (Model, HashMap<String, String>) {
    let mut model = copy(original);
    model.annotations.retain(|_| rng.f64() > 0.08);
    model.annotations.iter_mut().for_each(|annotation| {
        if rng.f64() < 0.15 {
            change_values(annotation, rng)
        }
    });
    for _ in 0..rng.u8(..3) {
        let Some(annotation) = rng.choice(&model.annotations) else { break };
        let Some(first) = annotation.sites[0].features.first() else { continue };
        let (length, direction) = (1.0 + 7.0 * rng.f64(), first.direction.unwrap_or_default());
        let shift = if first.feature_type == FeatureType::Plane {
            direction * length
        } else {
            vector(rng, length).perpendicular_component(direction)
        };
        let moved = ids(annotation);
        let motion = Transform::default().with_translation_mapping(Vector::default(), shift);
        change_features(&mut model, |feature| {
            if moved.contains(&feature.id) {
                feature.apply_transform(&motion)
            }
        });
    }
    for number in 0..rng.u8(..4) {
        let [pattern, host] = [(); 2].map(|()| rng.choice(&original.annotations).unwrap());
        let mut added = Annotation {
            id: format!("added {number}"),
            name: Some(format!("New {number}")),
            ..pattern.clone()
        };
        let kind = pattern.facets[0].kind;
        // The same control on the same faces would not be new. A STEP feature's id lists its faces.
        let faces = |annotation: &Annotation| {
            ids(annotation)
                .iter()
                .flat_map(|id| id.split('+').map(String::from))
                .collect::<HashSet<_>>()
        };
        let is_free = original
            .annotations
            .iter()
            .all(|other| other.facets[0].kind != kind || faces(other).is_disjoint(&faces(host)));
        let form = |annotation: &Annotation| {
            annotation.sites[0]
                .features
                .iter()
                .map(|feature| feature.feature_type)
                .collect::<Vec<_>>()
        };
        if is_free && form(host) == form(pattern) {
            added.sites = host
                .sites
                .iter()
                .map(|site| MeasurementSite::from_features(site.features.clone()))
                .collect();
        } else {
            let length = 25.0 + 50.0 * rng.f64();
            let shift = vector(rng, length);
            for feature in
                added.sites.iter_mut().flat_map(|site| &mut site.features).map(Arc::make_mut)
            {
                feature.id = format!("added {number} {}", feature.id);
                feature.apply_transform(
                    &Transform::default().with_translation_mapping(Vector::default(), shift),
                );
            }
        }
        let has_original = model.annotations.iter().any(|other| other.id == pattern.id);
        // A copy of something deleted, with the same values, cannot be told from a move.
        if !has_original || rng.bool() {
            change_values(&mut added, rng);
        }
        model.annotations.extend((!ids(&added).is_empty()).then_some(added));
    }
    if rng.bool() {
        let [a, b, c, d, shift] = [1.0, 1.0, 1.0, 1.0, 300.0].map(|length| vector(rng, length));
        let motion = Transform::rotation_between_frames([a, b], [c, d])
            .unwrap()
            .with_translation_mapping(Vector::default(), shift);
        change_features(&mut model, |feature| feature.apply_transform(&motion));
    }
    rng.shuffle(&mut model.annotations);
    let mut balloons: Vec<_> = (1..=model.annotations.len()).collect();
    rng.shuffle(&mut balloons);
    let (has_names, has_balloons, mut truth) = (rng.u8(..4) == 0, rng.bool(), HashMap::new());
    for (annotation, balloon) in model.annotations.iter_mut().zip(balloons) {
        truth.insert(
            balloon.to_string(),
            std::mem::replace(&mut annotation.id, balloon.to_string()),
        );
        annotation.source_identity = SourceIdentity {
            balloon: has_balloons.then(|| balloon.to_string()),
            ..SourceIdentity::default()
        };
        annotation.name.take_if(|_| !has_names);
        annotation.sites.iter_mut().for_each(|site| site.source_instances.clear());
        rng.shuffle(&mut annotation.sites);
    }
    // The new id contains the old one, which only this test reads.
    change_features(&mut model, |feature| {
        (feature.id, feature.name, feature.uuid) =
            (format!("was {}", feature.id), String::new(), None)
    });
    (model, truth)
}

#[test]
#[ignore = "needs the corpus"]
fn no_identity_goes_to_the_wrong_requirement_and_few_need_a_question() {
    let paths = [
        files(&corpus().join("qif/3.0/NISTmodels"), "qif"),
        files(&corpus().join("step/nist"), "stp"),
        files(&corpus().join("step/nist-older"), "stp"),
    ];
    // Other seeds show whether the matching is overfitted to the default ones.
    let first = std::env::var("HEXTAG_FIRST_SEED").map_or(0, |seed| seed.parse().unwrap());
    let rounds = std::env::var("HEXTAG_SEED_COUNT").map_or(ROUNDS, |count| count.parse().unwrap());
    let seeds = first..first + rounds;
    let mut correction_counts = CorrectionCounts::default();
    let mut models: Vec<_> = paths
        .concat()
        .into_iter()
        .map(|path| (vec![read(&path)], path))
        .filter(|(exports, _)| !exports[0].annotations.is_empty())
        .collect();
    models.push((meshed_plate_exports(), "a meshed plate".into()));

    let (mut revisions, mut surviving, mut carried, mut undecided, mut wrong) =
        (0, 0, 0, 0, Vec::new());
    for (exports, path) in &models {
        let old = Ledger::from_model(copy(&exports[0]), Default::default(), Numbering::default());
        let old = with_corrections(old);
        for seed in seeds.clone() {
            let original = &exports[seed as usize % exports.len()];
            let (model, truth) = mutate(original, &mut Rng::with_seed(seed));
            let survivors: HashSet<_> =
                truth.values().filter(|id| !id.starts_with("added")).collect();
            let revision = old
                .revise(
                    RevisionSource::Model(model.into(), Default::default()),
                    &MatchDecisions::default(),
                )
                .unwrap();
            assert!(!revision.comparison.may_be_different_part);
            for fault in correction_faults(&old, &revision.ledger, &mut correction_counts) {
                wrong.push(format!("{} seed {seed}: {fault}", path.display()));
            }
            for (before, after) in old.bill.characteristics.iter().map(|before| {
                (
                    before,
                    &revision.ledger.bill.characteristics
                        [revision.ledger.bill.index_of_tag(&before.tag).unwrap()],
                )
            }) {
                let mut record_mismatch = |subject: &str| {
                    wrong.push(format!(
                        "{} seed {seed}: {subject} <{}> {} became {}: {:?}, {:?}",
                        path.display(),
                        before.tag,
                        before.callout(),
                        after.callout(),
                        revision
                            .comparison
                            .changes
                            .iter()
                            .find(|change| change.tag == before.tag)
                            .map(|change| &change.reason),
                        revision.comparison.transform_description,
                    ))
                };
                if !after.is_active() {
                    let is_undecided = revision.comparison.changes.iter().any(|change| {
                        change.tag == before.tag && change.outcome == ChangeOutcome::Undecided
                    });
                    undecided += usize::from(
                        is_undecided && survivors.contains(&before.facets[0].annotation_id),
                    );
                } else if truth[&after.facets[0].annotation_id] != before.facets[0].annotation_id {
                    record_mismatch("the requirement");
                } else {
                    carried += after.first_facet_of_each_annotation().count();
                    let names = |features: &[Arc<Feature>]| {
                        features
                            .iter()
                            .map(|feature| feature.id.replace("was ", ""))
                            .collect::<HashSet<_>>()
                    };
                    // An instance that a correction added is on no feature, so any new one may be it.
                    let source = before.as_read();
                    let is_mismatched = |instance: &hextag_model::Instance| {
                        source.instances.iter().any(|earlier| {
                            earlier.extension == instance.extension
                                && names(&earlier.features) != names(&instance.features)
                        })
                    };
                    if after.instances.iter().any(is_mismatched) {
                        record_mismatch("an instance of");
                    }
                }
            }
            (revisions, surviving) = (revisions + 1, surviving + survivors.len());
        }
    }
    println!(
        "{revisions} revisions of {} models: {carried} of {surviving} carried, {undecided} undecided, {} wrong",
        models.len(),
        wrong.len()
    );
    println!("{correction_counts:?}");
    assert!(
        correction_counts.kept > correction_counts.asked_again && correction_counts.asked_again > 0
    );
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(revisions >= 1000 && carried * 100 >= surviving * 98);
}
