//! Characteristic nominals and default definitions, as annotations (5.9.3 to 5.9.5).

use hextag_model::{Annotation, Kind, Requirement, Site, Sites, Warning, honour_count, sites_for};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::identity::{self, Balloon};
use super::item::own_name;
use super::requirement::{Aspects, stated_count};
use super::{Found, Reader, linked, lower_segments};
use crate::error::{Fault, required};
use crate::files::{Section, id_of};
use crate::record::{self, Attributes};
use crate::{QifError, amendment};

/// What refers to each nominal and definition.
#[derive(Default)]
struct Uses<'a> {
    items: FxHashMap<Node<'a>, Vec<Node<'a>>>,
    nominal_counts: FxHashMap<Node<'a>, usize>,
    /// `SIM REQT 1`, with the segment that it is said of.
    simultaneity: FxHashMap<Node<'a>, Vec<(usize, String)>>,
}

pub(super) fn read_all<'a>(reader: &Reader<'a>, found: &mut Found) -> Result<(), QifError> {
    let files = reader.files;
    let roots = linked::cited(files, &mut found.model);
    let all = |section: Section| roots.iter().flat_map(move |&root| section.objects(root));
    let mut uses = Uses::default();
    for item in all(Section::Item) {
        match files.follow(item, "CharacteristicNominalId", Section::Nominal) {
            Ok(nominal) => uses.items.entry(nominal).or_default().push(item),
            Err(fault) => give_up(reader, found, &[item], fault),
        }
    }
    let definition_of =
        |nominal| files.follow(nominal, "CharacteristicDefinitionId", Section::Definition);
    for definition in all(Section::Nominal).filter_map(|nominal| definition_of(nominal).ok()) {
        *uses.nominal_counts.entry(definition).or_default() += 1;
    }
    roots.iter().for_each(|&root| read_simultaneity(reader, root, &mut uses));

    let unused =
        all(Section::Definition).filter(|definition| !uses.nominal_counts.contains_key(definition));
    let (defaults, orphans): (Vec<_>, Vec<_>) = unused.partition(|definition| {
        definition.parent().is_some_and(|list| list.name().starts_with("Default"))
    });
    let nominals = all(Section::Nominal).map(|nominal| (nominal, definition_of(nominal)));
    for (node, definition) in
        nominals.chain(defaults.into_iter().map(|default| (default, Ok(default))))
    {
        let mut doubts = Vec::new();
        match definition
            .clone()
            .and_then(|definition| annotations(reader, &uses, node, definition, &mut doubts))
        {
            Ok(annotations) => {
                found
                    .model
                    .warnings
                    .extend(doubts.into_iter().map(|doubt| Warning::about(&annotations[0], doubt)));
                annotations.into_iter().try_for_each(|annotation| found.add(node, annotation))?;
            }
            Err(fault) => {
                let items = uses.items.get(&node).into_iter().flatten().copied();
                give_up(
                    reader,
                    found,
                    &[node].into_iter().chain(items).chain(definition).collect::<Vec<_>>(),
                    fault,
                );
            }
        }
    }
    let is_auxiliary =
        |nominal: &Node| Attributes::of(*nominal).get("_3dv.Auxiliary") == Some("true");
    if let [first, rest @ ..] = &all(Section::Nominal).filter(is_auxiliary).collect::<Vec<_>>()[..]
    {
        let message = format!(
            "the translator marks {} dimension(s) as auxiliary: \
             they are in the bill, but may be the CAD model's sketch dimensions",
            rest.len() + 1
        );
        found.model.warnings.push(Warning::new(first.line(), message));
    }
    if let Some(first) = orphans.first().filter(|_| found.model.unread.is_empty()) {
        let message = format!(
            "{} characteristic definition(s) have no nominal, so they apply to nothing",
            orphans.len()
        );
        found.model.warnings.push(Warning::new(first.line(), message));
    }
    Ok(())
}

/// Lists the first of `nodes` as unread, and keeps the balloon numbers of them all from being reused.
fn give_up<'a>(
    reader: &Reader<'a>,
    found: &mut Found,
    nodes: &[Node<'a>],
    Fault(mut reason): Fault,
) {
    let balloons =
        nodes.iter().flat_map(|node| node.descendants()).filter(|node| node.name() == "Designator");
    balloons.for_each(|balloon| found.reserve(&balloon.text()));
    let file = reader.files.of(nodes[0]).loaded;
    if !file.prefix.is_empty() {
        reason = format!("in {}, {reason}", file.name());
    }
    found.unread(
        reader.files.key(nodes[0]),
        nodes[0],
        nodes[0].text_at("Name").map(String::from),
        Fault(reason),
    );
}

fn read_simultaneity<'a>(reader: &Reader<'a>, root: Node<'a>, uses: &mut Uses<'a>) {
    for (number, group) in (1..).zip(root.list("Characteristics/SimultaneousRequirementGroups")) {
        let level = group.text_at("CompositeLevel").unwrap_or_default();
        let segment = ["SECOND", "THIRD", "FOURTH", "FIFTH"]
            .iter()
            .position(|name| *name == level)
            .map_or(0, |at| at + 1);
        let is_separate = group.text_at("Requirement").is_some_and(|text| text == "SEP_REQ");
        let remark = if is_separate { "SEP REQT".to_owned() } else { format!("SIM REQT {number}") };
        for nominal in group
            .list("CharacteristicNominalIds")
            .filter_map(|id| reader.files.resolve(id, Section::Nominal).ok())
        {
            uses.simultaneity.entry(nominal).or_default().push((segment, remark.clone()));
        }
    }
}

pub(super) fn aspects<'a>(
    reader: &Reader<'a>,
    node: Node<'a>,
    definition: Node<'a>,
) -> Result<Aspects<'a>, Fault> {
    let nominal = (node != definition).then_some(node);
    let section = if nominal.is_some() { Section::Nominal } else { Section::Definition };
    if id_of(node).and_then(|id| reader.files.of(node).get(section, id)) != Some(node) {
        return Err(Fault::at(node, "has no id of its own"));
    }
    let kind = Kind::from_camel_name(type_of(node)).filter(|&kind| kind != Kind::Note);
    let kind =
        kind.ok_or_else(|| Fault::at(node, "is not a type of characteristic that QIF defines"))?;
    if type_of(definition) != type_of(node) {
        return Err(Fault::at(
            node,
            format_args!("has a definition of another type, on line {}", definition.line()),
        ));
    }
    Ok(Aspects { kind, definition, nominal })
}

/// `Diameter`, for each aspect of a diameter.
pub(super) fn type_of(aspect: Node<'_>) -> &str {
    aspect.name().split_once("Characteristic").map_or("", |(name, _)| name)
}

/// Restores what a requirement from another format says beyond QIF's elements.
pub(super) fn amend(
    segments: &mut [Vec<Requirement>],
    definition: &Attributes,
    doubts: &mut Vec<String>,
) {
    for (number, facets) in (1..).zip(segments) {
        let Some(stored) = definition
            .record(&record::scope(number))
            .all(record::AMENDMENT)
            .next()
            .map(String::from)
        else {
            continue;
        };
        match amendment::apply(&stored, facets) {
            Some(amended) => *facets = amended,
            None => doubts.push(format!(
                "it was edited after it was tagged, so what its {} adds was left out",
                record::AMENDMENT
            )),
        }
    }
}

/// One annotation for each segment.
fn annotations<'a>(
    reader: &Reader<'a>,
    uses: &Uses<'a>,
    node: Node<'a>,
    definition: Node<'a>,
    doubts: &mut Vec<String>,
) -> Result<Vec<Annotation>, Fault> {
    let mut segments = reader.segments(aspects(reader, node, definition)?, doubts)?;
    for (segment, remark) in uses.simultaneity.get(&node).into_iter().flatten() {
        segments
            .get_mut(*segment)
            .into_iter()
            .flatten()
            .for_each(|facet| facet.remarks.push(remark.clone()));
    }
    let of_definition = Attributes::of(definition);
    if reader.is_ours {
        amend(&mut segments, &of_definition, doubts);
    }
    let (id, attributes) = (reader.files.key(node), Attributes::of(node));
    let mut sites = sites(reader, node, &segments[0][0], doubts)?;
    let prefix = attributes.get("_3dv.TextPrefix").and_then(stated_count);
    if let Some(count) = prefix.or_else(|| attributes.get("_3dv.FeatureCounter")?.parse().ok()) {
        doubts.extend(honour_count(&mut sites.sites, count));
    }
    let items = uses.items.get(&node).map_or(&[][..], Vec::as_slice);
    let name = [node, definition].iter().find_map(|node| node.text_at("Name"));
    let name =
        name.or_else(|| own_name(*items.first().filter(|_| items.len() == 1)?)).map(String::from);
    let is_shared = uses.nominal_counts.get(&definition).is_some_and(|&count| count > 1);
    let mut lower = lower_segments(definition);
    let mut annotations = Vec::new();
    for (number, facets) in (1..).zip(segments) {
        let scope = record::scope(number);
        let (own, general) = match (number > 1).then(|| lower.next()).flatten() {
            Some(row) => {
                let balloon = Balloon::of(row, doubts).or_vendors(&of_definition, number);
                if is_shared {
                    (Balloon::default(), balloon)
                } else {
                    (balloon, Balloon::default())
                }
            }
            None if node == definition => (Balloon::of(node, doubts), Balloon::default()),
            None => {
                let general =
                    Balloon::of(definition, doubts).or_record(&of_definition.record(""), doubts);
                (Balloon::of(node, doubts), general)
            }
        };
        annotations.push(Annotation {
            name: name.clone(),
            stated: identity::stated(own, &attributes.record(&scope), general, is_shared, doubts),
            is_label: facets[0].is_label(),
            ..Annotation::new(format!("{id}{scope}"), node.line(), facets, Vec::new())
        });
    }
    reader.place_items(node, items, sites, &mut annotations, doubts)?;

    if annotations[0].sites.len() > 1 {
        let view = reader.view(node);
        annotations.iter_mut().for_each(|annotation| annotation.view = view);
    }
    Ok(annotations)
}

fn sites<'a>(
    reader: &Reader<'a>,
    nominal: Node<'a>,
    requirement: &Requirement,
    doubts: &mut Vec<String>,
) -> Result<Sites, Fault> {
    if let Some(pairs) = nominal.child("FeatureNominalPairs") {
        let site = |pair| {
            let ends =
                ["FirstFeature", "SecondFeature"].map(|name| reader.place(required(pair, name)?));
            Ok(Site::on(reader.expand(ends.into_iter().collect::<Result<_, _>>()?)?.concat()))
        };
        let sites = pairs.children().map(site).collect::<Result<_, _>>()?;
        return Ok(Sites { sites, doubt: None });
    }
    let mut listed: Vec<_> =
        nominal.list("FeatureNominalIds").map(|id| reader.place(id)).collect::<Result<_, _>>()?;
    // What a dimension is measured from is not one of the things measured.
    if let Some(origin) =
        nominal.child("OriginReference/FeatureNominalId").filter(|_| listed.len() > 1)
    {
        let origin = reader.place(origin)?;
        listed.retain(|placed| *placed != origin);
    }
    doubts.extend(listed.iter().filter_map(|placed| reader.missing_members(placed)));
    Ok(sites_for(requirement, reader.expand(listed)?))
}
