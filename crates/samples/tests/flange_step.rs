//! Reads the flange's STEP file back from its text, and checks it against ISO 10303-42 and the
//! design.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;
use std::sync::LazyLock;

static TEXT: LazyLock<String> = LazyLock::new(hextag_samples::flange_step);
static RECORD_BY_ID: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
    let lines = TEXT.lines().filter(|line| line.starts_with('#'));
    lines.map(|line| line.strip_suffix(';').unwrap().split_once('=').unwrap()).collect()
});

/// An instance name such as `#42`.
type Id = &'static str;

/// The items of the bracketed list that `text` starts with.
fn list_items(text: &'static str) -> Vec<&'static str> {
    let (mut items, mut start, mut depth) = (Vec::new(), 1, 0);
    for (index, byte) in text.bytes().enumerate() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        if depth == 0 || (depth == 1 && byte == b',') {
            items.push(&text[start..index]);
            start = index + 1;
        }
        if depth == 0 {
            break;
        }
    }
    items
}

/// The attributes of a simple record, or of one part of a complex one.
fn entity_attributes(id: Id, entity: &str) -> Option<Vec<&'static str>> {
    let record = RECORD_BY_ID[id];
    let is_whole_name =
        |&(index, _): &(usize, _)| index == 0 || record[..index].ends_with(['(', ')']);
    let (index, _) = record.match_indices(&format!("{entity}(")).find(is_whole_name)?;
    Some(list_items(&record[index + entity.len()..]))
}

fn attributes(id: Id) -> Vec<&'static str> {
    list_items(RECORD_BY_ID[id].trim_start_matches(|character| character != '('))
}

fn records_of_type(entity: &str) -> Vec<(Id, Vec<&'static str>)> {
    RECORD_BY_ID.keys().filter_map(|&id| Some((id, entity_attributes(id, entity)?))).collect()
}

fn referenced_ids(record: &'static str) -> impl Iterator<Item = Id> {
    record.split(['(', ')', ',']).filter(|word| word.starts_with('#'))
}

fn coordinates(id: Id) -> [f64; 3] {
    let parts = list_items(attributes(id)[1]);
    [0, 1, 2].map(|axis| parts[axis].parse().unwrap())
}

fn length_measure(id: Id) -> &'static str {
    entity_attributes(id, "LENGTH_MEASURE").unwrap()[0]
}

/// Each edge of a bound, and whether the face runs along it forward.
fn directed_edges(bound_id: Id) -> Vec<(Id, bool)> {
    let bound = attributes(bound_id);
    let oriented_edges = list_items(attributes(bound[1])[1]).into_iter().map(attributes);
    let mut edges: Vec<_> = oriented_edges.map(|edge| (edge[3], edge[4] == bound[2])).collect();
    if bound[2] == ".F." {
        edges.reverse();
    }
    edges
}

fn member_aspects(aspect: Id) -> Vec<Id> {
    let relationships = records_of_type("SHAPE_ASPECT_RELATIONSHIP")
        .into_iter()
        .filter(|(_, relationship)| relationship[2] == aspect);
    relationships
        .map(|(_, relationship)| relationship[3])
        .filter(|member| entity_attributes(member, "DATUM").is_none())
        .collect()
}

fn faces_of_aspect(aspect: Id) -> Vec<Id> {
    let usages = records_of_type("GEOMETRIC_ITEM_SPECIFIC_USAGE")
        .into_iter()
        .filter(|(_, usage)| usage[2] == aspect);
    usages
        .map(|(_, usage)| usage[4])
        .chain(member_aspects(aspect).into_iter().flat_map(faces_of_aspect))
        .collect()
}

/// The names of the features that the target of a tolerance or a dimension stands for.
fn names_of_features(target: Id) -> Vec<&'static str> {
    if let Some(size) = entity_attributes(target, "DIMENSIONAL_SIZE") {
        names_of_features(size[0])
    } else if entity_attributes(target, "COMPOSITE_GROUP_SHAPE_ASPECT").is_some() {
        member_aspects(target).into_iter().flat_map(names_of_features).collect()
    } else {
        vec![RECORD_BY_ID[target].split('\'').nth(1).unwrap()]
    }
}

const HOLES: [&str; 4] = ["Hole 1", "Hole 2", "Hole 3", "Hole 4"];

#[test]
fn every_reference_resolves() {
    assert!(TEXT.is_ascii());
    assert_eq!(RECORD_BY_ID.len(), TEXT.lines().filter(|line| line.starts_with('#')).count());
    for (id, record) in RECORD_BY_ID.iter() {
        assert_eq!(record.matches('(').count(), record.matches(')').count(), "{id}");
        assert!(referenced_ids(record).all(|target| RECORD_BY_ID.contains_key(target)), "{id}");
    }
}

#[test]
fn loops_close_and_each_edge_is_used_once_each_way() {
    let mut seen_edges = BTreeSet::new();
    for bound in records_of_type("ADVANCED_FACE").iter().flat_map(|(_, face)| list_items(face[1])) {
        let edges = directed_edges(bound);
        let start =
            |(edge, is_forward): (Id, bool)| attributes(edge)[if is_forward { 1 } else { 2 }];
        for (&(edge, is_forward), &next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
            assert_eq!(start((edge, !is_forward)), start(next), "{bound}");
            assert!(seen_edges.insert((edge, is_forward)), "{edge}");
        }
    }
    assert_eq!(seen_edges.len(), 2 * records_of_type("EDGE_CURVE").len());
}

/// The volume follows from the divergence theorem on (0, 0, z). Only the flat faces contribute.
#[test]
fn the_faces_enclose_the_volume_of_the_design() {
    let mut volume = 0.0;
    for (_, face) in records_of_type("ADVANCED_FACE") {
        let Some(plane) = entity_attributes(face[2], "PLANE") else { continue };
        let half_disc = |(edge, is_forward): (Id, bool)| {
            let radius: f64 = attributes(attributes(edge)[3])[2].parse().unwrap();
            PI * radius * radius * if is_forward { 0.5 } else { -0.5 }
        };
        let area: f64 =
            list_items(face[1]).into_iter().flat_map(directed_edges).map(half_disc).sum();
        assert_eq!(area > 0.0, face[3] == ".T.");
        volume += area * coordinates(attributes(plane[1])[1])[2];
    }
    let cylinder = |diameter: f64, length: f64| PI / 4.0 * diameter * diameter * length;
    let openings = cylinder(88.0, 38.0) + 4.0 * cylinder(16.0, 18.0);
    assert!((volume - (cylinder(200.0, 18.0) + cylinder(116.0, 20.0) - openings)).abs() < 1e-6);
}

#[test]
fn the_product_has_the_number_name_and_revision_of_the_design() {
    assert_eq!(records_of_type("PRODUCT")[0].1[..2], ["'1A3456'", "'Flange'"]);
    assert_eq!(records_of_type("PRODUCT_DEFINITION_FORMATION")[0].1[0], "'A'");
}

#[test]
fn each_size_is_on_cylinders_of_that_size() {
    let mut sizes = Vec::new();
    for (_, tolerance) in records_of_type("PLUS_MINUS_TOLERANCE") {
        let (range, size) = (attributes(tolerance[0]), tolerance[1]);
        let links = records_of_type("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION");
        let (_, representation) = links.iter().find(|(_, link)| link[0] == size).unwrap();
        let nominal = length_measure(list_items(attributes(representation[1])[1])[0]);
        let faces = faces_of_aspect(attributes(size)[0]);
        assert_eq!(faces.len(), 2 * names_of_features(size).len());
        for face in faces {
            let radius = entity_attributes(attributes(face)[2], "CYLINDRICAL_SURFACE").unwrap()[2];
            assert_eq!(2.0 * radius.parse::<f64>().unwrap(), nominal.parse().unwrap());
        }
        sizes.push((
            names_of_features(size),
            nominal,
            length_measure(range[0]),
            length_measure(range[1]),
        ));
    }
    sizes.sort();
    assert_eq!(sizes, [(vec!["Bore"], "88.", "0.", "0.15"), (HOLES.into(), "16.", "-0.1", "0.3")]);
}

#[test]
fn the_tolerances_and_datums_are_those_of_the_design() {
    let flatness = &records_of_type("FLATNESS_TOLERANCE")[0].1;
    assert_eq!(
        (length_measure(flatness[2]), names_of_features(flatness[3])),
        ("0.12", vec!["Mounting face"])
    );
    for (entity, size, feature_names, datums) in [
        ("PERPENDICULARITY_TOLERANCE", "0.05", &["Bore"][..], "'A' Mounting face"),
        ("POSITION_TOLERANCE", "1.4", &HOLES, "'A' Mounting face, 'B' Bore (M)"),
    ] {
        let (id, _) = records_of_type(entity)[0];
        let tolerance = entity_attributes(id, "GEOMETRIC_TOLERANCE").unwrap();
        assert_eq!(
            (length_measure(tolerance[2]), &names_of_features(tolerance[3])[..]),
            (size, feature_names)
        );
        assert!(RECORD_BY_ID[id].contains("MAXIMUM_MATERIAL_REQUIREMENT"));
        assert!(
            records_of_type("TOLERANCE_ZONE").iter().any(|(_, zone)| list_items(zone[4]) == [id])
        );
        let system = list_items(
            entity_attributes(id, "GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE").unwrap()[0],
        )[0];
        let compartments =
            list_items(attributes(system)[4]).into_iter().map(attributes).map(|compartment| {
                let links = records_of_type("SHAPE_ASPECT_RELATIONSHIP");
                let (_, link) = links.iter().find(|(_, link)| link[3] == compartment[4]).unwrap();
                let modifier = if compartment[5].contains("MAXIMUM") { " (M)" } else { "" };
                format!(
                    "{} {}{modifier}",
                    attributes(compartment[4])[4],
                    names_of_features(link[2])[0]
                )
            });
        assert_eq!(compartments.collect::<Vec<_>>().join(", "), datums);
    }
}

#[test]
fn every_callout_has_a_meaning_a_plane_and_a_place_in_the_view() {
    let callouts = records_of_type("DRAUGHTING_CALLOUT");
    assert_eq!(callouts.len(), 7);
    let visible_items = list_items(attributes(records_of_type("MODEL_GEOMETRIC_VIEW")[0].1[3])[1]);
    let mut links = records_of_type("DRAUGHTING_MODEL_ITEM_ASSOCIATION");
    links.retain(|(_, link)| link[0] == "'PMI representation to presentation link'");
    assert_eq!(links.iter().map(|(_, link)| link[2]).collect::<BTreeSet<_>>().len(), 7);
    for (id, _) in callouts {
        assert!(visible_items.contains(&id));
        assert!(links.iter().any(|(_, link)| link[4] == id));
        assert!(
            records_of_type("ANNOTATION_PLANE")
                .iter()
                .any(|(_, plane)| list_items(plane[3]) == [id])
        );
    }
    for (_, curves) in records_of_type("TESSELLATED_CURVE_SET") {
        let points = attributes(curves[1]);
        assert_eq!(list_items(points[2]).len().to_string(), points[1]);
        assert_eq!(list_items(curves[2]).into_iter().flat_map(list_items).last(), Some(points[1]));
    }
}

#[test]
fn the_bundled_file_is_current() {
    assert!(
        *TEXT == include_str!("../../../examples/flange.stp"),
        "run `cargo run -p hextag-samples --example flange step`"
    );
}

#[test]
fn revision_b_shares_no_id_with_a() {
    let revision_b = hextag_samples::flange_b_step();
    let mut ids = revision_b.lines().filter_map(|line| line.split_once('='));
    assert!(ids.all(|(id, _)| !RECORD_BY_ID.contains_key(id)));
}

#[test]
fn the_bundled_revision_b_is_current() {
    assert!(
        hextag_samples::flange_b_step() == include_str!("../../../examples/flange-b.stp"),
        "run `cargo run -p hextag-samples --example flange b step`"
    );
}
