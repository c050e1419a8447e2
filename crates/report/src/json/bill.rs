//! The bill of characteristics as JSON. Its fields are a contract: add to them, never change them.
//!
//! `schemas/bill.schema.json` is generated from these types and their doc comments.

use std::collections::HashMap;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{Augmentations, Criticality, DataReporting, Tag, Uuid, VerificationPlan};
use hextag_model::{
    Bill, Characteristic, CharacteristicKind, CorrectionState, Decimal, Doubt, Instance,
    LifecycleState, MaterialSide, Modifier, Part, RequirementOrigin, SheetCallout, SizeTie,
    TagClass, Tolerance, ToleranceSource, ZoneShape,
};
#[cfg(test)]
use hextag_stored as stored;
use serde::{Serialize, Serializer};

use crate::requirement_values::RequirementValues;
#[cfg(test)]
use tests::{INSTANCE_TAG_PATTERN, INSTANCE_UUID_PATTERN};

const FORMAT_VERSION: u32 = 1;

/// A bill of characteristics. An absent value is null. Later releases may add fields.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(title = "hextag bill of characteristics"))]
pub struct BillJson<'a> {
    /// The version of this format.
    #[cfg_attr(test, schemars(extend("const" = FORMAT_VERSION)))]
    format_version: u32,
    /// The part or assembly.
    #[cfg_attr(test, schemars(with = "stored::Part"))]
    part: &'a Part,
    /// In order of number, with the retired ones.
    #[serde(serialize_with = "serialize_characteristics")]
    #[cfg_attr(test, schemars(with = "Vec<CharacteristicJson<'a>>"))]
    characteristics: Option<&'a Bill>,
    /// The annotations that could not be read. They may be requirements.
    unread: Vec<UnreadJson<'a>>,
    /// Warnings about what was read.
    warnings: Vec<WarningJson<'a>>,
    /// An assembly's parts. Each has its own tags.
    components: Vec<ComponentJson<'a>>,
}

/// One part of an assembly.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Component"))]
struct ComponentJson<'a> {
    /// The part.
    #[cfg_attr(test, schemars(with = "stored::Part"))]
    part: &'a Part,
    /// How many the whole assembly has.
    quantity: u64,
    /// The name of its ledger, beside the assembly's.
    ledger: Option<&'a str>,
    /// In order of number, with the retired ones.
    #[serde(serialize_with = "serialize_characteristics")]
    #[cfg_attr(test, schemars(with = "Vec<CharacteristicJson<'a>>"))]
    characteristics: Option<&'a Bill>,
    /// The annotations that could not be read. They may be requirements.
    unread: Vec<UnreadJson<'a>>,
}

/// Converts one characteristic at a time, so that a large bill is never held in memory twice.
fn serialize_characteristics<S: Serializer>(
    bill: &Option<&Bill>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let doubtful = bill.iter().flat_map(|bill| bill.doubtful_characteristics());
    let doubt_by_uuid: HashMap<_, _> =
        doubtful.map(|one| (one.characteristic.uuid, one.doubt)).collect();
    let characteristics = bill.iter().flat_map(|bill| &bill.characteristics);
    serializer.collect_seq(characteristics.map(|characteristic| {
        CharacteristicJson::new(characteristic, doubt_by_uuid.get(&characteristic.uuid).copied())
    }))
}

impl<'a> From<&'a Bill> for BillJson<'a> {
    fn from(bill: &'a Bill) -> Self {
        let unread_json = |bill: &'a Bill| {
            let annotations = bill.unread_annotations.iter().map(|unread| UnreadJson {
                annotation_id: &unread.annotation_id,
                name: unread.name.as_deref(),
                line: unread.line_number,
                location: unread.sheet_callout.as_deref().map(LocationJson::new),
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
            characteristics: component.bill.as_deref(),
            unread: component.bill.as_deref().map(unread_json).unwrap_or_default(),
        });
        Self {
            format_version: FORMAT_VERSION,
            part: &bill.part,
            characteristics: Some(bill),
            unread: unread_json(bill),
            warnings: bill.unmended_warnings().map(WarningJson::new).collect(),
            components: components.collect(),
        }
    }
}

/// An annotation that could not be read.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Unread"))]
struct UnreadJson<'a> {
    /// Its id in the model, or list-N for a row of a balloon list.
    annotation_id: &'a str,
    /// Its name or text.
    name: Option<&'a str>,
    /// The line of its file. It is 0 for a drawing.
    line: u32,
    /// Where a drawing prints it.
    location: Option<LocationJson<'a>>,
    /// The code for the cause, such as annotation/graphics-only.
    code: &'a str,
    /// Why it could not be read.
    reason: String,
    /// What has been done about it: the tag that it was added as, or why it is no requirement.
    #[serde(rename = "settled")]
    resolution: Option<String>,
}

/// The middle of a callout, in points from the top left of the page as it is displayed.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Location"))]
struct LocationJson<'a> {
    /// The sheet's number, from 1.
    sheet: u32,
    /// The border's zone, such as B3.
    zone: Option<&'a str>,
    /// The distance from the left edge.
    x: f64,
    /// The distance from the top edge.
    y: f64,
}

impl<'a> LocationJson<'a> {
    fn new(callout: &'a SheetCallout) -> Self {
        let [x, y] = callout.bounds.center().rounded().into();
        Self { sheet: callout.sheet_number, zone: callout.zone.as_deref(), x, y }
    }
}

/// A requirement with its identity.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Characteristic"))]
pub struct CharacteristicJson<'a> {
    /// Its identity for people.
    #[cfg_attr(test, schemars(with = "stored::Tag"))]
    tag: &'a Tag,
    /// The number in its tag.
    #[cfg_attr(test, schemars(range(min = 1)))]
    number: u32,
    /// Its identity for machines.
    #[cfg_attr(test, schemars(with = "stored::Uuid"))]
    uuid: Uuid,
    /// A general tag is only referred to, and not verified.
    #[cfg_attr(test, schemars(with = "stored::TagClass"))]
    class: TagClass,
    /// A retired characteristic stays listed, and its number is never used again.
    #[cfg_attr(test, schemars(with = "stored::LifecycleState"))]
    state: LifecycleState,
    /// The revision that first locked its identity.
    released: Option<&'a str>,
    /// The drawing or support document that states it, if the model does not.
    document: Option<&'a str>,
    /// Where in that document.
    clause: Option<&'a str>,
    /// The tag with its augmentations, in canonical form.
    designator: String,
    /// What other documents call it and its instances.
    aliases: Vec<&'a str>,
    /// Its first annotation: a QIF nominal's id, or a STEP instance such as #42. 1443/2 is a
    /// frame's second segment, and 7:12 is behind link 7.
    annotation_id: &'a str,
    /// That annotation's name.
    name: Option<&'a str>,
    /// The type of its first facet.
    #[cfg_attr(test, schemars(with = "stored::CharacteristicKind"))]
    kind: CharacteristicKind,
    /// The callout, for people. Its wording may improve.
    requirement: String,
    /// Where a drawing prints it.
    location: Option<LocationJson<'a>>,
    /// Why a person should look at it, in words. No value passes until it is confirmed or corrected.
    review: Option<&'static str>,
    /// The code for that reason, such as review/uncertain-character.
    review_code: Option<String>,
    /// The correction that is in effect. The other fields have the corrected values.
    corrected: Option<CorrectionJson<'a>>,
    /// A correction whose source has changed since. No value passes until a person has reviewed it.
    outdated_correction: Option<CorrectionJson<'a>>,
    /// The product requirements that it serves.
    requirement_associations: Vec<AssociationJson<'a>>,
    /// The text inside each criticality symbol, such as CR:S.
    #[cfg_attr(test, schemars(with = "Vec<stored::Criticality>"))]
    criticalities: &'a [Criticality],
    /// The text inside each verification symbol, such as CMM:100%.
    #[cfg_attr(test, schemars(with = "Vec<stored::VerificationPlan>"))]
    verification_plans: &'a [VerificationPlan],
    /// The text inside each data reporting symbol.
    #[cfg_attr(test, schemars(with = "Vec<stored::DataReporting>"))]
    data_reporting: &'a [DataReporting],
    /// One for each thing to verify.
    #[cfg_attr(test, schemars(length(min = 1)))]
    instances: Vec<InstanceJson<'a>>,
    /// The tags of its retired instances.
    #[cfg_attr(test, schemars(inner(pattern(INSTANCE_TAG_PATTERN))))]
    retired_instances: Vec<String>,
}

/// A person's correction of what was read.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Correction"))]
struct CorrectionJson<'a> {
    /// The callout as the source stated it, for people.
    source: String,
    /// The corrected callout, for people.
    requirement: String,
    /// Who corrected it.
    user: Option<&'a str>,
    /// When, in ISO 8601.
    time: &'a str,
    /// Why.
    reason: &'a str,
}

impl<'a> CorrectionJson<'a> {
    fn new(characteristic: &'a Characteristic) -> Option<Self> {
        let correction = characteristic.correction.as_deref()?;
        let (source, requirement) = match &correction.state {
            CorrectionState::InEffect(_) => {
                (characteristic.source_callout(), characteristic.callout())
            }
            CorrectionState::Outdated { source_callout, corrected_callout } => {
                (source_callout.clone(), corrected_callout.clone())
            }
        };
        let attribution = &correction.attribution;
        Some(Self {
            source,
            requirement,
            user: attribution.user.as_deref(),
            time: &attribution.time,
            reason: &attribution.reason,
        })
    }
}

/// A reference to a product requirement.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "RequirementAssociation"))]
struct AssociationJson<'a> {
    /// Its id.
    id: &'a str,
    /// Where it is found.
    link: Option<&'a str>,
    /// Its UUID.
    #[cfg_attr(test, schemars(with = "Option<stored::Uuid>"))]
    uuid: Option<Uuid>,
}

impl<'a> From<&'a Characteristic> for CharacteristicJson<'a> {
    fn from(characteristic: &'a Characteristic) -> Self {
        Self::new(characteristic, characteristic.pending_review().map(Doubt::UncertainReading))
    }
}

impl<'a> CharacteristicJson<'a> {
    fn new(characteristic: &'a Characteristic, doubt: Option<Doubt>) -> Self {
        let first_facet = &characteristic.facets[0];
        let (document, clause) = match &characteristic.requirement_origin {
            RequirementOrigin::External { document, clause } => {
                (document.as_deref(), clause.as_deref())
            }
            _ => (None, None),
        };
        let Augmentations {
            requirement_associations: requirements,
            criticalities,
            verification_plans: plans,
            data_reporting: reporting,
        } = &characteristic.augmentations;
        let associations = requirements.iter().map(|association| AssociationJson {
            id: association.id.as_str(),
            link: association.link.as_deref(),
            uuid: association.uuid,
        });
        Self {
            tag: &characteristic.tag,
            number: characteristic.tag.number(),
            uuid: characteristic.uuid,
            class: characteristic.tag_class,
            state: characteristic.lifecycle_state,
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
            location: characteristic.sheet_callout().map(LocationJson::new),
            review: doubt.map(Doubt::description),
            review_code: doubt.map(|doubt| doubt.code().to_string()),
            corrected: CorrectionJson::new(characteristic)
                .filter(|_| !characteristic.has_outdated_correction()),
            outdated_correction: CorrectionJson::new(characteristic)
                .filter(|_| characteristic.has_outdated_correction()),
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

/// One thing to verify.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Instance"))]
struct InstanceJson<'a> {
    /// The characteristic's tag with this instance's extension.
    #[cfg_attr(test, schemars(pattern(INSTANCE_TAG_PATTERN)))]
    tag: String,
    /// The characteristic's UUID with the same extension.
    #[cfg_attr(test, schemars(pattern(INSTANCE_UUID_PATTERN)))]
    uuid: String,
    /// What other documents call it.
    aliases: &'a [String],
    /// The id of its facet's annotation.
    annotation_id: &'a str,
    /// The type of its facet.
    #[cfg_attr(test, schemars(with = "stored::CharacteristicKind"))]
    kind: CharacteristicKind,
    /// Its own callout, for people.
    requirement: String,
    /// The names of its features. A distance has two.
    features: Vec<&'a str>,
    /// What to call its features for people, such as Datum A plane. The wording may improve.
    feature_labels: Vec<&'a str>,
    /// The name of the model's saved view that shows its annotation.
    saved_view: Option<&'a str>,
    /// Where its requirement is stated, for people: a saved view, a sheet and zone, a balloon or a document.
    reference_location: Option<String>,
    /// The sizes that the source or a person has tied it to, which give it its bonus.
    size_ties: Vec<SizeTieJson<'a>>,
    /// mm, in, um, m, deg, rad, or another unit's own name.
    unit: Option<&'a str>,
    /// A dimension's nominal value.
    #[cfg_attr(test, schemars(with = "Option<stored::Decimal>"))]
    nominal: Option<Decimal>,
    /// A dimension's absolute lower limit.
    #[cfg_attr(test, schemars(with = "Option<stored::Decimal>"))]
    lower: Option<Decimal>,
    /// A dimension's absolute upper limit.
    #[cfg_attr(test, schemars(with = "Option<stored::Decimal>"))]
    upper: Option<Decimal>,
    /// Where its limits come from. It is null if there are none.
    #[cfg_attr(test, schemars(with = "Option<String>", extend("enum" = ["stated", "fit", "general", null])))]
    tolerance_source: Option<ToleranceSource>,
    /// The general tolerance that gives its limits, for people.
    general_tolerance: Option<&'a str>,
    /// An ISO 286 tolerance class, such as H7.
    fit: Option<&'a str>,
    /// The size of a geometric tolerance's zone, with no bonus.
    #[cfg_attr(test, schemars(with = "Option<stored::Decimal>"))]
    tolerance: Option<Decimal>,
    /// What that size measures.
    #[cfg_attr(test, schemars(with = "Option<stored::ZoneShape>"))]
    zone: Option<ZoneShape>,
    /// The modifiers of its requirement.
    #[cfg_attr(test, schemars(with = "Vec<stored::Modifier>"))]
    modifiers: &'a [Modifier],
    /// In order of precedence: A, B(M), or C-D for a common datum.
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
            feature_labels: instance.feature_labels(),
            saved_view: facet.saved_view.as_deref(),
            reference_location: Some(characteristic.reference_location(instance))
                .filter(|text| !text.is_empty()),
            size_ties: characteristic.size_ties_of(instance).iter().map(SizeTieJson::new).collect(),
            unit: requirement.unit().map(|unit| unit.name()),
            nominal,
            lower,
            upper,
            tolerance_source: requirement.tolerance_source(),
            general_tolerance: requirement.general_limits().map(|mark| mark.rule.as_str()),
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

/// A size that gives a tolerance at MMC or LMC its bonus.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "SizeTie"))]
struct SizeTieJson<'a> {
    /// The size's instance tag. It is null if the size is retired, or no longer suits the tolerance.
    size: Option<&'a str>,
    /// Whether the feature is internal or external. It is null if the geometry decides.
    #[cfg_attr(test, schemars(with = "Option<stored::MaterialSide>"))]
    side: Option<MaterialSide>,
    /// Why a person made the tie. It is null if the source states it.
    reason: Option<&'a str>,
    /// Who made it.
    user: Option<&'a str>,
    /// When it was made, in UTC.
    time: Option<&'a str>,
}

impl<'a> SizeTieJson<'a> {
    fn new(tie: &'a SizeTie) -> Self {
        let author = tie.author.as_deref();
        Self {
            size: tie.size_tag.0.as_deref(),
            side: tie.material_side,
            reason: author.map(|author| author.reason.as_str()),
            user: author.and_then(|author| author.user.as_deref()),
            time: author.map(|author| author.time.as_str()),
        }
    }
}

/// A warning about what was read.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Warning"))]
struct WarningJson<'a> {
    /// The annotation that it is about.
    annotation_id: Option<&'a str>,
    /// The line of the model's file.
    line: Option<u32>,
    /// The code for the cause, such as requirement/no-tolerance.
    code: &'a str,
    /// What is wrong, for people.
    message: String,
    /// What to do about it, for people.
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

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use schemars::generate::SchemaSettings;

    use super::BillJson;

    /// A tag, then a facet's letters, a feature's number or UUID, and a group's number.
    pub const INSTANCE_TAG_PATTERN: &str = r"^[^0-9 .:<>]*0*[1-9][0-9]*[a-z]*(\.([1-9][0-9]*|[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}))?(:[1-9][0-9]*)?$";
    pub const INSTANCE_UUID_PATTERN: &str = r"^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}[a-z]*(\.([1-9][0-9]*|[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}))?(:[1-9][0-9]*)?$";

    #[test]
    fn the_published_schema_is_up_to_date() {
        let generator = SchemaSettings::draft2020_12().for_serialize().into_generator();
        let schema = generator.into_root_schema_for::<BillJson>();
        // A line break in a doc comment is no part of the description.
        let generated_schema =
            serde_json::to_string_pretty(&schema).unwrap().replace("\\n", " ") + "\n";
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../schemas/bill.schema.json");
        if std::env::var_os("HEXTAG_UPDATE").is_some() {
            fs::write(&path, &generated_schema).unwrap();
        }
        let published_schema = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(
            published_schema == generated_schema,
            "{path:?} is stale: run this test with HEXTAG_UPDATE=1"
        );
    }
}
