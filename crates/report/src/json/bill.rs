//! The bill as JSON. Its fields are a contract: add to them, never change them.

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{Augmentations, Criticality, DataReporting, Tag, Uuid, VerificationPlan};
use hextag_model::{
    Bill, Characteristic, CharacteristicKind, Decimal, Instance, LifecycleState, Modifier, Part,
    RequirementOrigin, TagClass, Tolerance, ZoneShape,
};
use serde::{Serialize, Serializer};

use crate::requirement_values::RequirementValues;

#[derive(Serialize)]
pub struct BillJson<'a> {
    format_version: u32,
    part: &'a Part,
    #[serde(serialize_with = "serialize_characteristics")]
    characteristics: &'a [Characteristic],
    unread: Vec<UnreadJson<'a>>,
    warnings: Vec<WarningJson<'a>>,
    components: Vec<ComponentJson<'a>>,
}

#[derive(Serialize)]
struct ComponentJson<'a> {
    part: &'a Part,
    quantity: u64,
    ledger: Option<&'a str>,
    #[serde(serialize_with = "serialize_characteristics")]
    characteristics: &'a [Characteristic],
    unread: Vec<UnreadJson<'a>>,
}

/// Converts one characteristic at a time, so that a large bill is never held in memory twice.
fn serialize_characteristics<S: Serializer>(
    characteristics: &&[Characteristic],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(characteristics.iter().map(CharacteristicJson::from))
}

impl<'a> From<&'a Bill> for BillJson<'a> {
    fn from(bill: &'a Bill) -> Self {
        let unread_json = |bill: &'a Bill| {
            let annotations = bill.unread.iter().map(|unread| UnreadJson {
                annotation_id: &unread.annotation_id,
                name: unread.name.as_deref(),
                line: unread.line,
                code: unread.code.as_str(),
                reason: unread.reason.to_string(),
                resolution: unread.resolution.as_ref().map(ToString::to_string),
            });
            annotations.collect()
        };
        let components = bill.components.iter().map(|component| ComponentJson {
            part: &component.part,
            quantity: component.quantity,
            ledger: component.ledger_file.as_deref(),
            characteristics: component
                .bill
                .as_ref()
                .map_or(&[], |component_bill| &component_bill.characteristics),
            unread: component.bill.as_deref().map(unread_json).unwrap_or_default(),
        });
        Self {
            format_version: 1,
            part: &bill.part,
            characteristics: &bill.characteristics,
            unread: unread_json(bill),
            warnings: bill.warnings.iter().map(WarningJson::new).collect(),
            components: components.collect(),
        }
    }
}

#[derive(Serialize)]
struct UnreadJson<'a> {
    annotation_id: &'a str,
    name: Option<&'a str>,
    line: u32,
    code: &'a str,
    reason: String,
    #[serde(rename = "settled")]
    resolution: Option<String>,
}

#[derive(Serialize)]
pub struct CharacteristicJson<'a> {
    tag: &'a Tag,
    number: u32,
    uuid: Uuid,
    class: TagClass,
    state: LifecycleState,
    released: Option<&'a str>,
    document: Option<&'a str>,
    clause: Option<&'a str>,
    designator: String,
    aliases: Vec<&'a str>,
    annotation_id: &'a str,
    name: Option<&'a str>,
    kind: CharacteristicKind,
    requirement: String,
    requirement_associations: Vec<AssociationJson<'a>>,
    criticalities: &'a [Criticality],
    verification_plans: &'a [VerificationPlan],
    data_reporting: &'a [DataReporting],
    instances: Vec<InstanceJson<'a>>,
    retired_instances: Vec<String>,
}

#[derive(Serialize)]
struct AssociationJson<'a> {
    id: &'a str,
    link: Option<&'a str>,
    uuid: Option<Uuid>,
}

impl<'a> From<&'a Characteristic> for CharacteristicJson<'a> {
    fn from(characteristic: &'a Characteristic) -> Self {
        let first_facet = &characteristic.facets[0];
        let (document, clause) = match &characteristic.origin {
            RequirementOrigin::External { document, clause } => {
                (document.as_deref(), clause.as_deref())
            }
            _ => (None, None),
        };
        let Augmentations { requirements, criticalities, plans, reporting } =
            &characteristic.augmentations;
        let associations = requirements.iter().map(|association| AssociationJson {
            id: association.id.as_str(),
            link: association.link.as_deref(),
            uuid: association.uuid,
        });
        Self {
            tag: &characteristic.tag,
            number: characteristic.tag.number(),
            uuid: characteristic.uuid,
            class: characteristic.class,
            state: characteristic.state,
            released: characteristic.released_revision.as_deref(),
            document,
            clause,
            retired_instances: characteristic
                .former_instances
                .iter()
                .map(|former_instance| {
                    format!("{}{}", characteristic.tag, former_instance.extension)
                })
                .collect(),
            designator: characteristic.designator(),
            aliases: characteristic.all_aliases(),
            annotation_id: &first_facet.annotation_id,
            name: first_facet.name.as_deref(),
            kind: first_facet.requirement.kind,
            requirement: characteristic.callout(),
            requirement_associations: associations.collect(),
            criticalities,
            verification_plans: plans,
            data_reporting: reporting,
            instances: characteristic
                .instances
                .iter()
                .map(|instance| InstanceJson::new(characteristic, instance))
                .collect(),
        }
    }
}

#[derive(Serialize)]
struct InstanceJson<'a> {
    tag: String,
    uuid: String,
    aliases: &'a [String],
    annotation_id: &'a str,
    kind: CharacteristicKind,
    requirement: String,
    features: Vec<&'a str>,
    unit: Option<&'a str>,
    nominal: Option<Decimal>,
    lower: Option<Decimal>,
    upper: Option<Decimal>,
    fit: Option<&'a str>,
    tolerance: Option<Decimal>,
    zone: Option<ZoneShape>,
    modifiers: &'a [Modifier],
    datums: Vec<String>,
}

impl<'a> InstanceJson<'a> {
    fn new(characteristic: &'a Characteristic, instance: &'a Instance) -> Self {
        let facet = &characteristic.facets[instance.facet_index];
        let requirement = characteristic.requirement_for(instance);
        let RequirementValues { nominal, lower, upper, tolerance, datums } =
            RequirementValues::from_requirement(requirement);
        Self {
            tag: characteristic.instance_tag(instance).to_string(),
            uuid: characteristic.instance_uuid(instance).to_string(),
            aliases: &instance.aliases,
            annotation_id: &facet.annotation_id,
            kind: requirement.kind,
            requirement: requirement.to_string(),
            features: instance.features.iter().map(|feature| feature.name.as_str()).collect(),
            unit: requirement.unit().map(|unit| unit.name()),
            nominal,
            lower,
            upper,
            fit: match requirement.dimension().and_then(|dimension| dimension.tolerance.as_ref()) {
                Some(Tolerance::Fit(class)) => Some(class),
                _ => None,
            },
            tolerance,
            zone: requirement.zone().map(|zone| zone.shape),
            modifiers: &requirement.modifiers,
            datums,
        }
    }
}

#[derive(Serialize)]
struct WarningJson<'a> {
    annotation_id: Option<&'a str>,
    line: Option<u32>,
    code: &'a str,
    message: String,
    advice: Option<String>,
}

impl<'a> WarningJson<'a> {
    fn new(warning: &'a Diagnostic) -> Self {
        Self {
            annotation_id: warning.annotation_id(),
            line: warning.line(),
            code: warning.code(),
            message: warning.message().to_string(),
            advice: warning.advice_text().map(ToString::to_string),
        }
    }
}
