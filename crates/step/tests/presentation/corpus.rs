//! NIST's models, against what a search of their text finds.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use hextag_presentation::DepictedObject;

use super::*;

/// Each instance's id and text, in the file's order.
fn records(text: &str) -> Vec<(&str, &str)> {
    let assignments = text.split(';').filter_map(|record| record.split_once('='));
    assignments
        .map(|(id, body)| (id.trim(), body.trim()))
        .filter(|(id, _)| id.starts_with('#'))
        .collect()
}

fn mentioned_ids(body: &str) -> Vec<&str> {
    let unquoted_words = body.split('\'').step_by(2).flat_map(|text| text.split(['(', ')', ',']));
    unquoted_words.map(str::trim).filter(|word| word.starts_with('#')).collect()
}

/// For each callout or loose occurrence that is more than a placeholder, its id and its members'.
fn pictures<'a>(records: &[(&'a str, &'a str)]) -> Vec<Vec<&'a str>> {
    let body_by_id: HashMap<_, _> = records.iter().copied().collect();
    let is_callout = |body: &str| body.contains("DRAUGHTING_CALLOUT(");
    let is_drawn = |id: &&str| {
        ["ANNOTATION_OCCURRENCE(", "ANNOTATION_CURVE_OCCURRENCE("]
            .iter()
            .any(|type_name| body_by_id[id].contains(type_name))
    };
    let ids_in_callouts: Vec<_> = records
        .iter()
        .filter(|(_, body)| is_callout(body))
        .flat_map(|(_, body)| mentioned_ids(body))
        .collect();
    let picture = |&(id, body): &(&'a str, &'a str)| match is_callout(body) {
        true => mentioned_ids(body)
            .iter()
            .any(is_drawn)
            .then(|| [vec![id], mentioned_ids(body)].concat()),
        false => (is_drawn(&id) && !ids_in_callouts.contains(&id)).then(|| vec![id]),
    };
    records.iter().filter_map(picture).collect()
}

/// Whether nothing in a label is more than four of its tallest strokes above or below the rest,
/// as a leader's dot would be.
fn is_compact(graphic: &AnnotationGraphic) -> bool {
    let lines = graphic.label.polylines.iter().map(|line| PlaneBounds::from_points(line.clone()));
    let mut stroke_bounds: Vec<_> = lines
        .chain(graphic.label.triangles.iter().map(|triangle| PlaneBounds::from_points(*triangle)))
        .collect();
    stroke_bounds.sort_by(|a, b| a.min[1].total_cmp(&b.min[1]));
    let tallest = stroke_bounds.iter().map(|bounds| bounds.length_along(1)).fold(0.0, f64::max);
    let mut top = label_bounds(graphic).min[1];
    stroke_bounds.iter().all(|bounds| {
        let gap = bounds.min[1] - top;
        top = top.max(bounds.max[1]);
        gap <= 4.0 * tallest
    })
}

/// Checks the pictures and views of one file, and returns how many pictures it has.
fn check_file(path: &Path) -> usize {
    let bytes = fs::read(path).unwrap();
    let text = String::from_utf8_lossy(&bytes).replace(['\r', '\n'], "");
    let file = StepFile::from_bytes(bytes).unwrap();
    let presentation = hextag_step::read_presentation(&file);
    let model = hextag_step::read_model(&file).unwrap();
    let records = records(&text);
    let pictures = pictures(&records);
    assert!(presentation.warnings.is_empty(), "{path:?}: {:?}", presentation.warnings);
    assert_eq!(presentation.graphics.len(), pictures.len(), "{path:?}");

    let links =
        records.iter().filter(|(_, body)| body.starts_with("DRAUGHTING_MODEL_ITEM_ASSOCIATION"));
    for link in links.map(|(_, body)| mentioned_ids(body)) {
        // A link to a placeholder may be met by any picture.
        let index = pictures.iter().position(|ids| ids.contains(&link[2]));
        let graphics =
            index.map_or(&presentation.graphics[..], |index| &presentation.graphics[index..=index]);
        for annotation in model
            .annotations
            .iter()
            .filter(|annotation| annotation.id.split('/').next() == Some(link[0]))
        {
            let depicted_object = DepictedObject::Annotation(annotation.id.clone());
            assert!(
                graphics.iter().any(|graphic| graphic.depicted_objects.contains(&depicted_object)),
                "{path:?}: {link:?}"
            );
        }
    }
    for graphic in &presentation.graphics {
        assert!(is_compact(graphic), "{path:?}: {:?}", graphic.name);
    }

    let cameras = records.iter().filter(|(_, body)| body.starts_with("CAMERA_MODEL_D3"));
    let mut camera_names: Vec<_> =
        cameras.map(|(_, body)| body.split('\'').nth(1).unwrap()).collect();
    let mut view_names: Vec<_> = presentation.views.iter().map(|view| view.name.as_str()).collect();
    camera_names.sort_unstable();
    camera_names.dedup();
    view_names.sort_unstable();
    assert_eq!(view_names, camera_names, "{path:?}");
    // A section is saved to be looked into.
    for view in &presentation.views {
        let toward_reader = view.camera.unwrap().toward_reader;
        assert!(
            view.section_planes.iter().all(|plane| plane.normal().dot(toward_reader) > 0.0),
            "{path:?}: {}",
            view.name
        );
    }
    pictures.len()
}

#[test]
#[ignore = "needs the corpus"]
fn every_picture_is_drawn_and_tied_and_every_view_listed_once() {
    let corpus = std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS must name the corpus");
    let folders = ["step/nist", "step/nist-older"].map(|folder| Path::new(&corpus).join(folder));
    let files = folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let total: usize = files.map(|entry| check_file(&entry.unwrap().path())).sum();
    assert!(total > 600, "only {total} pictures were found");
}
