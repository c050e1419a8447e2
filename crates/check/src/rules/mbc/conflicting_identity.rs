use std::borrow::Cow;
use std::mem::discriminant;

use hextag_diagnostic::{Action, Severity};
use hextag_mbc::{Extension, InstanceTag, InstanceUuid, Uuid};
use hextag_model::Annotation;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::identities::{MbcAttribute, mbc_attributes, source_instance_tags, source_instances};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/conflicting-identity",
    severity: Severity::Error,
    clause: "MBC 4.2.2, 5.4.6",
    summary: "An instance, definition, attribute or augmentation whose tag or UUID differs from \
        its characteristic's",
    rationale: "A tag, its UUID, its instances and its augmentations belong together. Programs \
        that read different ones will disagree.",
    example: "Item PC008.1 of nominal PC007",
    advice: "export the tagged file again from its ledger",
    actions: &[Action::Export],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let mut nominal_counts_by_definition: FxHashMap<Cow<str>, usize> = FxHashMap::default();
    for nominal in context
        .qif_root()
        .iter()
        .flat_map(|root| root.children_at("Characteristics/CharacteristicNominals"))
    {
        if let Some(definition_id) = nominal.text_at(DEFINITION_REFERENCE) {
            *nominal_counts_by_definition.entry(definition_id).or_default() += 1;
        }
    }
    for annotation in context.annotations() {
        let Some(tag) = annotation
            .source_identity
            .balloon
            .as_ref()
            .and_then(|label| label.parse::<InstanceTag>().ok())
        else {
            continue;
        };
        // Other programs number a nominal and its items independently, so an item only conflicts if
        // it has an extension or the prefix `PC`.
        for other_tag in source_instance_tags(annotation).filter(|other_tag| {
            other_tag.base_tag != tag.base_tag
                && (!other_tag.extension.is_empty() || other_tag.base_tag.prefix() == "PC")
        }) {
            let message = format!(
                "<{}> has the instance {other_tag}, which belongs to another tag",
                tag.base_tag
            );
            reporter.report(annotation, message).with_offending_value(other_tag);
        }
        if let Some((node, other_tag)) =
            conflicting_definition_tag(context, annotation, &nominal_counts_by_definition, &tag)
        {
            let message = format!(
                "the definition has the tag {other_tag}, but its only nominal is <{}>",
                tag.base_tag
            );
            reporter.report(node, message).with_offending_value(other_tag);
        }
        check_instance_uuids(context, annotation, reporter);
    }
    check_attributes(context, reporter);
}

const DEFINITION_REFERENCE: &str = "CharacteristicDefinitionId";

/// The designator and tag of the nominal's definition, if no other nominal uses that definition and
/// its tag differs from `tag`.
fn conflicting_definition_tag<'a>(
    context: &LintContext<'a>,
    annotation: &Annotation,
    nominal_counts_by_definition: &FxHashMap<Cow<str>, usize>,
    tag: &InstanceTag,
) -> Option<(Node<'a>, InstanceTag)> {
    // A lower segment, whose id has a `/`, has its own tag but shares its frame's definition.
    if annotation.id.contains('/') {
        return None;
    }
    let nominal = context.annotation_node(annotation)?;
    let reference =
        nominal.child(DEFINITION_REFERENCE).filter(|id| id.attribute("xId").is_none())?;
    let id = reference.text();
    if nominal_counts_by_definition.get(&id) != Some(&1) {
        return None;
    }
    let id = id.parse().ok()?;
    let mut elements_with_id = context.qif_index()?.elements_with_id(id);
    let definition =
        elements_with_id.find(|node| node.name().ends_with("CharacteristicDefinition"))?;
    let designator = definition.child("CharacteristicDesignator/Designator")?;
    let other_tag: InstanceTag = designator.text().parse().ok()?;
    let is_mbc_tag = matches!(other_tag.base_tag.prefix(), "PC" | "GT")
        || identity_attribute(nominal, "TAG").is_some()
            && other_tag.base_tag.prefix() == tag.base_tag.prefix();
    (is_mbc_tag && other_tag.base_tag != tag.base_tag).then_some((designator, other_tag))
}

/// An instance's UUID must be its characteristic's UUID, followed by the extension of its tag
/// (MBC §5.4.8).
fn check_instance_uuids(context: &LintContext, annotation: &Annotation, reporter: &mut Reporter) {
    let Some(qif_index) = context.qif_index() else { return };
    let Some(characteristic_uuid) = annotation.source_identity.uuid else { return };
    for instance in source_instances(annotation) {
        let id = instance.id.as_ref().and_then(|id| id.parse().ok());
        let mut elements_with_id = id.into_iter().flat_map(|id| qif_index.elements_with_id(id));
        let item = elements_with_id.find(|node| node.name().ends_with("CharacteristicItem"));
        let Some(node) = item.and_then(|item| identity_attribute(item, "UUID")) else { continue };
        let value = node.attribute("value").or_else(|| node.text_at("Value")).unwrap_or_default();
        let Ok(uuid) = value.trim_matches(['{', '}']).parse::<InstanceUuid>() else { continue };
        let tag = instance.balloon.as_ref().and_then(|label| label.parse::<InstanceTag>().ok());
        // An item may repeat its own plain UUID, and a nominal may be an instance with a plain
        // UUID.
        let has_right_base = uuid.base_uuid == characteristic_uuid
            || Some(uuid.base_uuid) == instance.uuid
            || annotation.source_identity.aliases.contains(&uuid.base_uuid.to_string());
        let message = match tag {
            _ if !has_right_base => {
                format!(
                    "the instance UUID is {uuid}, but its characteristic's is {characteristic_uuid}"
                )
            }
            Some(tag) if refer_to_different_instances(tag.extension, uuid.extension) => {
                format!("the instance UUID {uuid} does not have the extension of its tag, {tag}")
            }
            _ => continue,
        };
        reporter.report(node, message).with_offending_value(uuid);
    }
}

/// The attribute with an element's own `TAG` or `UUID`.
fn identity_attribute<'a>(element: Node<'a>, suffix: &str) -> Option<Node<'a>> {
    element.children_at("Attributes").find(|node| {
        node.attribute("name")
            .is_some_and(|name| matches!(name.strip_suffix(suffix), Some("MBC_PC_" | "MBC_GT_")))
    })
}

/// A feature number and a feature UUID cannot be compared, since they may name the same feature.
fn refer_to_different_instances(a: Extension, b: Extension) -> bool {
    let are_comparable =
        a.feature.zip(b.feature).is_none_or(|(a, b)| discriminant(&a) == discriminant(&b));
    a != b && are_comparable && !a.is_empty() && !b.is_empty()
}

fn check_attributes(context: &LintContext, reporter: &mut Reporter) {
    for MbcAttribute { node, name, value } in mbc_attributes(context) {
        // An attribute for a lower segment (`/`) or a linked document (`@`) does not describe the
        // element that holds it.
        if node.attribute("name").is_some_and(|name| name.contains(['/', '@'])) {
            continue;
        }
        let Some(element) = node.parent().and_then(Node::parent) else { continue };
        let Some(designator) = element.child("CharacteristicDesignator") else { continue };
        let is_other_tag = |text: &Cow<str>| {
            let tags = text.parse::<InstanceTag>().ok().zip(value.parse::<InstanceTag>().ok());
            tags.is_some_and(|(a, b)| {
                a.base_tag != b.base_tag || refer_to_different_instances(a.extension, b.extension)
            })
        };
        let is_other_uuid = |text: &Cow<str>| {
            text.parse::<Uuid>().ok().zip(value.parse().ok()).is_some_and(|(a, b)| a != b)
        };
        let designator_value = match name.rsplit_once('_') {
            Some((_, "TAG")) => designator.text_at("Designator").filter(is_other_tag),
            Some((family, "UUID")) if family != "PRA" && element.name().ends_with("Nominal") => {
                designator.text_at("UUID").filter(is_other_uuid)
            }
            _ => None,
        };
        if let Some(designator_value) = designator_value {
            let message =
                format!("MBC_{name} is {value}, but the designator has {designator_value}");
            reporter.report(node, message).with_offending_value(value);
        }
    }
}
