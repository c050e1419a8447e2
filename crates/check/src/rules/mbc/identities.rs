//! Collects the tags and instances that a file states, for the `mbc/` rules.

use hextag_ledger::annotation_balloon;
use hextag_mbc::{InstanceTag, Tag};
use hextag_model::{Annotation, Characteristic, Model, SourceInstance};
use hextag_xml::Node;

use crate::{CheckedFile, LintContext, ledger_model};

/// The tag on an annotation's balloon, without any instance extension.
pub fn base_tag(annotation: &Annotation) -> Option<Tag> {
    annotation_balloon(annotation).map(|tag| tag.base_tag)
}

pub fn has_any_tag(model: &Model) -> bool {
    model.annotations.iter().any(|annotation| base_tag(annotation).is_some())
}

/// The inspection items that the file gives for an annotation, over all its sites.
pub fn source_instances(annotation: &Annotation) -> impl Iterator<Item = &SourceInstance> {
    annotation.sites.iter().flat_map(|site| &site.source_instances)
}

/// The labels of an annotation's items that parse as MBC instance tags.
pub fn source_instance_tags(annotation: &Annotation) -> impl Iterator<Item = InstanceTag> {
    source_instances(annotation).filter_map(|item| item.balloon.as_ref()?.parse().ok())
}

/// Each characteristic of a ledger, retired ones too, with its line. The list is empty for any
/// other file.
pub fn ledger_characteristics_with_lines<'a>(
    context: &LintContext<'a>,
) -> Vec<(&'a Characteristic, u32)> {
    let CheckedFile::Ledger(ledger, text) = context.file else { return Vec::new() };
    ledger
        .bill
        .characteristics
        .iter()
        .zip(ledger_model::characteristic_lines(ledger, text))
        .collect()
}

/// A QIF attribute from Annex D of MBC.
pub struct MbcAttribute<'a> {
    pub node: Node<'a>,
    /// The name without `MBC_` or any numbering, such as `PC_TAG`.
    pub name: String,
    pub value: String,
}

impl<'a> MbcAttribute<'a> {
    fn from_node(node: Node<'a>) -> Option<Self> {
        let full_name = node.attribute("name")?;
        let numbered_name = full_name.strip_prefix("MBC_")?.split(['/', '@']).next()?;
        let name = numbered_name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        let value = node.attribute("value").or_else(|| node.text_at("Value"))?;
        Some(Self { node, name: name.to_owned(), value: value.into_owned() })
    }
}

pub fn mbc_attributes<'a>(context: &LintContext<'a>) -> impl Iterator<Item = MbcAttribute<'a>> {
    let nodes =
        context.qif_index().into_iter().flat_map(|index| index.user_attributes.iter().copied());
    nodes.filter_map(MbcAttribute::from_node)
}

/// Whether a balloon has MBC's brackets or prefixes. Such a balloon is an error if it does not
/// parse.
pub fn is_meant_as_tag(label: &str) -> bool {
    let after_prefix = label.strip_prefix("PC").or(label.strip_prefix("GT"));
    label.contains(['<', '>'])
        || after_prefix
            .is_some_and(|after_prefix| after_prefix.starts_with(|c: char| !c.is_alphabetic()))
}
