//! The tags, UUIDs and augmentations that a file already has (QIF 3.0 §5.24, MBC Annexes D and J).

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{Augmentations, Criticality, Designator, InstanceTag, Uuid};
use hextag_model::{Lifecycle, SourceIdentity};
use hextag_xml::Node;

use crate::attributes::{self, Attributes, ScopedAttributes};
use crate::{codes, criticality};

/// The attribute in which Capvidia's translators keep the balloon of an object that has no
/// designator in QIF.
pub(super) const CAPVIDIA_BALLOON: &str = "_3dv.KeyDesignator";

/// One `CharacteristicDesignator`.
#[derive(Default)]
pub(super) struct Balloon {
    pub label: Option<String>,
    pub uuid: Option<Uuid>,
    pub criticality: Option<Criticality>,
    /// The augmentations that the designator's text spells out, as in `<PC007> >CR:S>`.
    pub augmentations: Augmentations,
}

impl Balloon {
    pub fn from_element(aspect: Node, warnings: &mut Vec<Diagnostic>) -> Self {
        let node =
            aspect.child("CharacteristicDesignator").or_else(|| aspect.child("KeyCharacteristic"));
        // QIF 2 has an item's UUID beside its designator, or in an attribute.
        let uuid = (node
            .and_then(|node| node.text_at("UUID"))
            .or_else(|| aspect.text_at("QPId"))
            .map(String::from))
        .or_else(|| Attributes::from_element(aspect).get("QPId").map(String::from));
        let mut balloon = Self {
            label: node.and_then(|node| node.text_at("Designator")).map(String::from),
            uuid: uuid.and_then(|text| parse_uuid(&text, warnings)),
            criticality: node.and_then(|node| criticality::read(node.child("Criticality")?)),
            augmentations: Augmentations::default(),
        };
        let spelled_out_label = balloon.label.as_deref().filter(|label| label.contains(['<', '>']));
        if let Some(Ok(Designator { subject: Some(subject), augmentations, .. })) =
            spelled_out_label.map(str::parse)
        {
            balloon.label = Some(subject.label());
            balloon.augmentations = augmentations;
        }
        balloon
    }

    /// Fills in whatever the designator lacks from the attributes of its parent element.
    pub fn or_from_attributes(
        mut self,
        scoped_attributes: &ScopedAttributes,
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        self.label = self.label.or_else(|| scoped_attributes.tag().map(String::from));
        self.uuid = self.uuid.or_else(|| parse_uuid(scoped_attributes.uuid()?, warnings));
        self.augmentations.merge(&read_augmentations(scoped_attributes, warnings));
        self
    }

    /// Fills in the label of a lower `segment`, which Capvidia lists on the definition as `0:38`.
    pub fn or_from_capvidia_list(mut self, definition: &Attributes, segment: usize) -> Self {
        let list = definition.get("_3dv.KeySegmentDesignator").unwrap_or_default();
        let mut entries = list.split([' ', ',', ';']).filter_map(|entry| entry.split_once(':'));
        let entry = entries.find(|(index, _)| index.parse() == Ok(segment - 2));
        self.label = self.label.or(entry.map(|(_, label)| label.to_owned()));
        self
    }
}

pub(super) fn read_augmentations(
    attributes: &ScopedAttributes,
    warnings: &mut Vec<Diagnostic>,
) -> Augmentations {
    let mut messages = Vec::new();
    let augmentations = attributes.augmentations(&mut messages);
    warnings.extend(messages.into_iter().map(damaged_attribute));
    augmentations
}

pub(super) fn read_lifecycle(
    attributes: &ScopedAttributes,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Box<Lifecycle>> {
    let mut messages = Vec::new();
    let lifecycle = attributes.lifecycle(&mut messages);
    warnings.extend(messages.into_iter().map(damaged_attribute));
    lifecycle
}

fn damaged_attribute(message: String) -> Diagnostic {
    Diagnostic::warning(codes::DAMAGED_ATTRIBUTE, message)
}

fn parse_uuid(text: &str, warnings: &mut Vec<Diagnostic>) -> Option<Uuid> {
    let warn = |_| {
        let message = format!("`{text}` is not a UUID, so it was ignored");
        warnings.push(Diagnostic::warning(codes::INVALID_UUID, message));
    };
    text.trim_matches(['{', '}']).parse().map_err(warn).ok()
}

/// The identity that the file gives an annotation. Its `specific_balloon` balloon comes first, then
/// its attributes, then the `general_balloon` balloon of its definition.
pub(super) fn read_source_identity(
    specific_balloon: Balloon,
    scoped_attributes: &ScopedAttributes,
    general_balloon: Balloon,
    is_general_shared: bool,
    warnings: &mut Vec<Diagnostic>,
) -> SourceIdentity {
    let aliases: Vec<_> = scoped_attributes.values(attributes::ALIAS).map(String::from).collect();
    let is_alias = |uuid: &Uuid| aliases.contains(&uuid.to_string());
    let mut identity = SourceIdentity {
        balloon: specific_balloon.label.or_else(|| scoped_attributes.tag().map(String::from)),
        uuid: specific_balloon
            .uuid
            .filter(|uuid| !is_alias(uuid))
            .or_else(|| parse_uuid(scoped_attributes.uuid()?, warnings)),
        augmentations: read_augmentations(scoped_attributes, warnings),
        aliases,
        lifecycle: read_lifecycle(scoped_attributes, warnings),
        ..SourceIdentity::default()
    };
    identity.augmentations.merge(&specific_balloon.augmentations);
    let base_tag =
        |label: &Option<String>| InstanceTag::from_balloon(label.as_deref()?).map(|tag| tag.base);
    let general_tag = base_tag(&general_balloon.label);
    let is_same_tag = general_tag.is_some() && general_tag == base_tag(&identity.balloon);
    // MBC Annex J has the base tag and UUID on a definition, and those of an instance on each
    // nominal.
    let instance_tag = identity.balloon.as_deref().and_then(InstanceTag::from_balloon);
    if is_same_tag
        && general_balloon.uuid.is_some()
        && instance_tag.is_some_and(|tag| !tag.extension.is_empty())
        && let Some(uuid) = identity.uuid.take()
        && Some(uuid) != general_balloon.uuid
    {
        identity.aliases.push(uuid.to_string());
    }
    if identity.balloon.is_none() || is_same_tag || !is_general_shared {
        identity.is_balloon_shared = is_general_shared
            && general_balloon.label.is_some()
            && (identity.balloon.is_none() || is_same_tag);
        if !is_general_shared || general_tag.is_some() {
            identity.uuid = identity.uuid.or(general_balloon.uuid);
        }
        match &identity.balloon {
            Some(_) if is_same_tag => {}
            Some(_) => identity.aliases.extend(general_balloon.label),
            None => identity.balloon = general_balloon.label,
        }
    }
    // Once hextag has written the augmentations, those on a shared definition are out of date.
    let is_tagged_by_hextag = scoped_attributes.tag().is_some();
    let mut criticality = specific_balloon.criticality;
    if !is_tagged_by_hextag {
        identity.augmentations.merge(&general_balloon.augmentations);
        criticality = criticality.or(general_balloon.criticality);
    }
    add_criticality(&mut identity.augmentations, criticality);
    identity
}

/// Adds what a `Criticality` element says, unless it only repeats part of an augmentation.
pub(super) fn add_criticality(
    augmentations: &mut Augmentations,
    stated_criticality: Option<Criticality>,
) {
    let existing_criticalities = &augmentations.criticalities;
    let new_criticality = stated_criticality.filter(|stated_criticality| {
        !existing_criticalities
            .iter()
            .any(|full| criticality::is_abridged_form(stated_criticality, full))
    });
    augmentations.criticalities.extend(new_criticality);
}
