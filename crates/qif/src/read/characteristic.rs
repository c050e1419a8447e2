//! Reads characteristic nominals and default definitions as annotations (QIF 3.0 §5.9.3 to §5.9.5).

use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_model::{
    Annotation, MeasurementSite, Requirement, SiteGrouping, UnreadAnnotation,
    expand_sites_to_count, group_into_sites,
};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::aspects::apply_stored_amendments;
use super::faces::restore_faces;
use super::identity::{self, Balloon};
use super::item::original_item_name;
use super::requirement::parse_repeat_count;
use super::stated_sizes::StatedSizeCollector;
use super::{ModelBuilder, ModelReader, linked, lower_segments, warnings_about};
use crate::attributes::{self, QifAttributes};
use crate::codes;
use crate::elements::{diagnostic_code_of, required_child};
use crate::files::ObjectList;

/// The objects that refer to each nominal and definition.
#[derive(Default)]
struct CharacteristicUses<'a> {
    items_by_nominal: FxHashMap<Node<'a>, Vec<Node<'a>>>,
    /// How many nominals use each definition.
    nominal_count_by_definition: FxHashMap<Node<'a>, usize>,
    /// The remarks on each nominal such as `SIM REQT 1`, each with the index of its segment.
    simultaneity_remarks_by_nominal: FxHashMap<Node<'a>, Vec<(usize, String)>>,
}

pub(super) fn read_characteristics<'a>(
    reader: &ModelReader<'a>,
    builder: &mut ModelBuilder,
) -> Result<(), Diagnostic> {
    let files = reader.files;
    let roots = linked::cited_documents(files, &mut builder.model);
    let objects_in = |object_list: ObjectList| {
        roots.iter().flat_map(move |&root| object_list.objects_under(root))
    };
    let mut uses = CharacteristicUses::default();
    for item in objects_in(ObjectList::CharacteristicItem) {
        match files.nominal_of(item) {
            Ok(nominal) => {
                let nominal = reader.facet_nominals().first_of(nominal);
                uses.items_by_nominal.entry(nominal).or_default().push(item);
            }
            Err(error) => record_unread(reader, builder, &[item], error),
        }
    }
    let definition_of = |nominal| files.definition_of(nominal);
    for definition in objects_in(ObjectList::CharacteristicNominal)
        .filter_map(|nominal| definition_of(nominal).ok())
    {
        *uses.nominal_count_by_definition.entry(definition).or_default() += 1;
    }
    for &root in &roots {
        read_simultaneity(reader, root, &mut uses);
    }

    let unused_definitions = objects_in(ObjectList::CharacteristicDefinition)
        .filter(|definition| !uses.nominal_count_by_definition.contains_key(definition));
    let (default_definitions, orphan_definitions): (Vec<_>, Vec<_>) =
        unused_definitions.partition(|definition| {
            definition.parent().is_some_and(|list| list.name().starts_with("Default"))
        });
    let nominals = objects_in(ObjectList::CharacteristicNominal)
        .filter(|&nominal| reader.facet_nominals().first_of(nominal) == nominal)
        .map(|nominal| (nominal, definition_of(nominal)));
    let mut stated_sizes = StatedSizeCollector::default();
    for (node, definition) in
        nominals.chain(default_definitions.into_iter().map(|default| (default, Ok(default))))
    {
        let mut warnings = Vec::new();
        match definition
            .clone()
            .and_then(|definition| read_annotations(reader, &uses, node, definition, &mut warnings))
        {
            Ok(annotations) => {
                builder.model.warnings.extend(warnings_about(&annotations[0], warnings));
                if let Ok(definition) = definition {
                    stated_sizes.add(files, definition, &annotations);
                }
                for annotation in annotations {
                    builder.add_annotation(node, annotation)?;
                }
            }
            Err(error) => {
                let items = uses.items_by_nominal.get(&node).into_iter().flatten().copied();
                let nodes: Vec<_> = [node].into_iter().chain(items).chain(definition).collect();
                record_unread(reader, builder, &nodes, error);
            }
        }
    }
    builder.model.stated_sizes = stated_sizes.finish();
    let is_auxiliary = |nominal: &Node| {
        QifAttributes::from_element(*nominal).get("_3dv.Auxiliary") == Some("true")
    };
    let auxiliary_nominals: Vec<_> =
        objects_in(ObjectList::CharacteristicNominal).filter(is_auxiliary).collect();
    if let Some(first) = auxiliary_nominals.first() {
        let message = format!(
            "the translator marks {} as auxiliary: these are listed as characteristics, \
             but may be sketch dimensions of the CAD model",
            count_with_noun(auxiliary_nominals.len(), "dimension")
        );
        builder
            .model
            .warnings
            .push(Diagnostic::warning(codes::AUXILIARY_DIMENSIONS, message).at_line(first.line()));
    }
    if let Some(first) = orphan_definitions.first()
        && builder.model.unread_annotations.is_empty()
    {
        let message = format!(
            "the file has {} with no nominal; a definition alone applies to nothing",
            count_with_noun(orphan_definitions.len(), "characteristic definition")
        );
        builder
            .model
            .warnings
            .push(Diagnostic::warning(codes::UNUSED_DEFINITIONS, message).at_line(first.line()));
    }
    Ok(())
}

/// Lists the first of `nodes` as unread, and reserves the balloon numbers of all of them.
fn record_unread<'a>(
    reader: &ModelReader<'a>,
    builder: &mut ModelBuilder,
    nodes: &[Node<'a>],
    error: Diagnostic,
) {
    let balloons =
        nodes.iter().flat_map(|node| node.descendants()).filter(|node| node.name() == "Designator");
    for balloon in balloons {
        builder.reserve_balloon(&balloon.text());
    }
    let file = reader.files.file_of(nodes[0]).document;
    let reason = if file.id_prefix.is_empty() {
        error.message().clone()
    } else {
        format!("in {}, {}", file.file_name(), error.message()).into()
    };
    builder.model.unread_annotations.push(UnreadAnnotation::new(
        reader.files.qualified_id(nodes[0]),
        nodes[0].text_at("Name").map(String::from),
        nodes[0].line(),
        diagnostic_code_of(&error),
        reason,
    ));
}

fn read_simultaneity<'a>(
    reader: &ModelReader<'a>,
    root: Node<'a>,
    uses: &mut CharacteristicUses<'a>,
) {
    for (group_number, group) in
        (1..).zip(root.children_at("Characteristics/SimultaneousRequirementGroups"))
    {
        let level = group.text_at("CompositeLevel").unwrap_or_default();
        let segment_index = ["SECOND", "THIRD", "FOURTH", "FIFTH"]
            .iter()
            .position(|name| *name == level)
            .map_or(0, |index| index + 1);
        let is_separate = group.text_at("Requirement").is_some_and(|text| text == "SEP_REQ");
        let remark =
            if is_separate { "SEP REQT".to_owned() } else { format!("SIM REQT {group_number}") };
        for nominal in group
            .children_at("CharacteristicNominalIds")
            .filter_map(|id| reader.files.resolve(id, ObjectList::CharacteristicNominal).ok())
        {
            uses.simultaneity_remarks_by_nominal
                .entry(nominal)
                .or_default()
                .push((segment_index, remark.clone()));
        }
    }
}

/// Reads a nominal or a default definition as one annotation for each of its segments.
fn read_annotations<'a>(
    reader: &ModelReader<'a>,
    uses: &CharacteristicUses<'a>,
    node: Node<'a>,
    definition: Node<'a>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Annotation>, Diagnostic> {
    let mut segments = reader.read_all_facets(node, definition, warnings)?;
    for (segment_index, remark) in
        uses.simultaneity_remarks_by_nominal.get(&node).into_iter().flatten()
    {
        for facet in segments.get_mut(*segment_index).into_iter().flatten() {
            facet.remarks.push(remark.clone());
        }
    }
    let definition_attributes = QifAttributes::from_element(definition);
    if reader.is_tagged_by_hextag {
        apply_stored_amendments(&mut segments, &definition_attributes, warnings);
    }
    let id = reader.files.qualified_id(node);
    let attributes = QifAttributes::from_element(node);
    let mut site_grouping = read_sites(reader, node, &segments[0][0], warnings)?;
    let count_in_prefix = attributes.get("_3dv.TextPrefix").and_then(parse_repeat_count);
    if let Some(repeat_count) =
        count_in_prefix.or_else(|| attributes.get("_3dv.FeatureCounter")?.parse().ok())
    {
        let message = expand_sites_to_count(&mut site_grouping.sites, repeat_count);
        warnings.extend(
            message.map(|message| Diagnostic::warning(codes::UNCERTAIN_INSTANCES, message)),
        );
    }
    let items = uses.items_by_nominal.get(&node).map_or(&[][..], Vec::as_slice);
    let name = [node, definition].iter().find_map(|node| node.text_at("Name"));
    let name = match (name, items) {
        (None, &[only_item]) => original_item_name(only_item),
        (name, _) => name,
    };
    let name = name.map(String::from);
    let is_definition_shared = uses
        .nominal_count_by_definition
        .get(&definition)
        .is_some_and(|&repeat_count| repeat_count > 1);
    let mut lower_segment_nodes = lower_segments(definition);
    let mut annotations = Vec::new();
    for (segment_number, facets) in (1..).zip(segments) {
        let name_suffix = attributes::segment_suffix(segment_number);
        let lower_segment_node = if segment_number > 1 { lower_segment_nodes.next() } else { None };
        let (own_balloon, definition_balloon) = match lower_segment_node {
            Some(segment_node) => {
                let balloon = Balloon::from_element(segment_node, warnings)
                    .or_capvidia_segment_label(&definition_attributes, segment_number);
                if is_definition_shared {
                    (Balloon::default(), balloon)
                } else {
                    (balloon, Balloon::default())
                }
            }
            None if node == definition => {
                (Balloon::from_element(node, warnings), Balloon::default())
            }
            None => {
                let definition_balloon = Balloon::from_element(definition, warnings)
                    .or_from_attributes(&definition_attributes.without_suffix(), warnings);
                (Balloon::from_element(node, warnings), definition_balloon)
            }
        };
        annotations.push(Annotation {
            name: name.clone(),
            source_identity: identity::read_source_identity(
                own_balloon,
                &attributes.with_suffix(&name_suffix),
                definition_balloon,
                is_definition_shared,
                warnings,
            ),
            is_label_only: facets[0].is_label_only(),
            sheet_callout: attributes.with_suffix(&name_suffix).parse_sheet_callout(),
            saved_view: attributes.get(attributes::SAVED_VIEW).map(String::from),
            ..Annotation::new(format!("{id}{name_suffix}"), node.line(), facets, Vec::new())
        });
    }
    reader.assign_items_to_sites(node, items, site_grouping, &mut annotations, warnings)?;

    if reader.is_tagged_by_hextag {
        for (segment_number, annotation) in (1..).zip(&mut annotations) {
            let name_suffix = attributes::segment_suffix(segment_number);
            let segment_attributes = attributes.with_suffix(&name_suffix);
            restore_faces(
                annotation,
                segment_attributes.numbered_values(attributes::INSTANCE_FACES),
            );
        }
    }

    if annotations[0].sites.len() > 1 {
        let view = reader.annotation_view(node);
        for annotation in &mut annotations {
            annotation.drawing_plane = view;
        }
    }
    Ok(annotations)
}

fn read_sites<'a>(
    reader: &ModelReader<'a>,
    nominal: Node<'a>,
    requirement: &Requirement,
    warnings: &mut Vec<Diagnostic>,
) -> Result<SiteGrouping, Diagnostic> {
    if let Some(pairs) = nominal.child("FeatureNominalPairs") {
        let site_of_pair = |pair| {
            let ends = ["FirstFeature", "SecondFeature"]
                .map(|name| reader.resolve_feature(required_child(pair, name)?));
            Ok(MeasurementSite::from_features(
                reader.expand_groups(ends.into_iter().collect::<Result<_, _>>()?)?.concat(),
            ))
        };
        let sites = pairs.children().map(site_of_pair).collect::<Result<_, Diagnostic>>()?;
        return Ok(SiteGrouping { sites, warning: None });
    }
    let mut features: Vec<_> = nominal
        .children_at("FeatureNominalIds")
        .map(|id| reader.resolve_feature(id))
        .collect::<Result<_, _>>()?;
    // The origin that a dimension is measured from is not one of the measured features.
    if features.len() > 1
        && let Some(origin) = nominal.child("OriginReference/FeatureNominalId")
    {
        let origin = reader.resolve_feature(origin)?;
        features.retain(|feature| *feature != origin);
    }
    warnings.extend(features.iter().filter_map(|feature| reader.missing_members_warning(feature)));
    Ok(group_into_sites(requirement, reader.expand_groups(features)?))
}
