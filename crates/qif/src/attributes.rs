//! Tags, UUIDs and augmentations in QIF attributes, under the names of MBC Annex D and a few of
//! hextag's own.
//!
//! These attributes are a stored format: see `docs/tagged-qif.md` before changing them.

mod ledger_state;
mod new;

use std::borrow::Cow;
use std::str::FromStr;
use std::sync::Arc;

use hextag_mbc::{Augmentations, Criticality, DesignatorString, RequirementAssociation};
use hextag_model::{Lifecycle, RecordedCorrection, ReviewReason, SheetCallout, SizeTie};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::criticality::parse_level_or_category;

pub(crate) use ledger_state::restore_ledger_state;
pub(crate) use new::NewAttributes;

pub(crate) const CURRENT_TAG_FORMAT: u32 = 2;

// Attributes of the document.
pub(crate) const TAG_FORMAT: &str = "HEXTAG_FORMAT";
pub(crate) const RESERVED_TAG_NUMBERS: &str = "HEXTAG_RESERVED";
pub(crate) const UNREAD_ANNOTATION: &str = "HEXTAG_UNREAD";
const UNREAD_CODE: &str = "HEXTAG_UNREAD_CODE";
pub(crate) const RETIRED_CHARACTERISTIC: &str = "HEXTAG_RETIRED";
pub(crate) const REVISION: &str = "HEXTAG_REVISION";
/// Says how the user resolved an unread annotation.
pub(crate) const UNREAD_RESOLUTION: &str = "HEXTAG_SETTLED";
pub(crate) const GENERAL_TOLERANCES: &str = "HEXTAG_GENERAL_TOLERANCES";
pub(crate) const LINKED_INSTANCE: &str = "HEXTAG_INSTANCE";
pub(crate) const CORRECTED_PART: &str = "HEXTAG_PART";
pub(crate) const DRAWING_SETTINGS: &str = "HEXTAG_DRAWING";
/// The id of an unread annotation, and where a drawing prints it.
const UNREAD_CALLOUT: &str = "HEXTAG_UNREAD_CALLOUT";
// Attributes of a nominal or an item.
/// Where a drawing prints the requirement.
const SHEET_CALLOUT: &str = "HEXTAG_CALLOUT";
pub(crate) const CORRECTION: &str = "HEXTAG_CORRECTION";
pub(crate) const ALIAS: &str = "HEXTAG_ALIAS";
pub(crate) const LIFECYCLE: &str = "HEXTAG_STANDING";
pub(crate) const SIZE_TIES: &str = "HEXTAG_SIZE_TIES";
/// Names the model's saved view in a derived document, which has no views of its own.
pub(crate) const SAVED_VIEW: &str = "HEXTAG_SAVED_VIEW";
/// Marks a user-defined attribute characteristic that stands in for a note.
pub(crate) const NOTE_MARKER: &str = "HEXTAG_KIND";
/// On the nominal of a further facet, the id of the nominal of the first.
pub(crate) const FIRST_FACET_ID: &str = "HEXTAG_FACET_OF";
// Attributes of a definition.
pub(crate) const AMENDMENT: &str = "HEXTAG_AMENDMENT";
// Attributes of a feature nominal.
pub(crate) const FEATURE_CENTER: &str = "HEXTAG_CENTRE";
// Attributes of an item.
pub(crate) const SEGMENT_NUMBER: &str = "HEXTAG_SEGMENT";
pub(crate) const FACET_NUMBER: &str = "HEXTAG_FACET";
pub(crate) const NOMINAL_SIZE: &str = "HEXTAG_NOMINAL";
/// Where a drawing or a block of notes has the instance.
pub(crate) const DRAWING_LOCATION: &str = "HEXTAG_LOCATION";
/// An instance's extension and its faces, for a profile on the whole part.
pub(crate) const INSTANCE_FACES: &str = "HEXTAG_FACES";
/// The fingerprint of the note that a characteristic was read from, if their texts differ.
pub(crate) const SOURCE_NOTE: &str = "HEXTAG_NOTE";
// Attributes of a measurement.
pub(crate) const MEASURED_VALUE: &str = "HEXTAG_VALUE";
pub(crate) const MEASUREMENT_UNIT: &str = "HEXTAG_UNIT";
pub(crate) const MEASUREMENT_DETAILS: &str = "HEXTAG_DETAILS";
// Attributes of an inspection's traceability.
pub(crate) const REPORT_HEADER: &str = "HEXTAG_PAPERWORK";
pub(crate) const INSPECTION_TIME: &str = "HEXTAG_TIME";

/// The names of MBC Annex D that hextag writes, as a family and its fields. Each follows `MBC_`.
const ANNEX_D_NAMES: [(&str, &[&str]); 6] = [
    ("PC_", &["TAG", "UUID", "ANNOTATION_ID"]),
    ("GT_", &["TAG", "UUID", "ANNOTATION_ID"]),
    ("PRA_", &["PC_TAG", "PC_UUID", "DESIGNATION", "LINK", "UUID"]),
    ("CC_", &["PC_TAG", "PC_UUID", "DESIGNATION", "LEVEL", "CATEGORY", "CAVEAT"]),
    ("VPR_", &["PC_TAG", "PC_UUID", "DESIGNATION", "CONTEXT", "ALT", "METHOD", "SAMPLEPLAN"]),
    ("DRR_", &["PC_TAG", "PC_UUID", "DESIGNATION"]),
];

/// An attribute that cannot be parsed is kept, with this prefix added to its name.
pub(crate) const UNPARSED_NAME_PREFIX: &str = "FORMER_";

/// Whether tagging replaces the attribute of this name.
pub(crate) fn is_managed_by_hextag(name: &str) -> bool {
    let unsuffixed_name = name.split(['/', '@']).next().unwrap_or(name);
    let base_name =
        unsuffixed_name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_');
    let is_in_annex_d = |name: &str| {
        ANNEX_D_NAMES.iter().any(|(family, fields)| {
            name.strip_prefix(family).is_some_and(|field| fields.contains(&field))
        })
    };
    name.starts_with("HEXTAG_") || base_name.strip_prefix("MBC_").is_some_and(is_in_annex_d)
}

/// The suffix of the attribute names for a segment of a composite frame: none, `/2`, `/3`.
pub(crate) fn segment_suffix(segment_number: usize) -> String {
    if segment_number == 1 { String::new() } else { format!("/{segment_number}") }
}

/// The attribute name for the `nth` value of `name`, counted from 1, in `name_suffix`.
fn numbered_name(name: &str, nth: usize, name_suffix: &str) -> String {
    if nth == 1 { format!("{name}{name_suffix}") } else { format!("{name}_{nth}{name_suffix}") }
}

/// The user-defined values in one element's `Attributes` list, by name. They are not XML
/// attributes.
#[derive(Default)]
pub(crate) struct QifAttributes<'a>(FxHashMap<Cow<'a, str>, Cow<'a, str>>);

impl<'a> QifAttributes<'a> {
    pub fn from_element(node: Node<'a>) -> Self {
        let name_and_value = |attribute: Node<'a>| {
            let value = attribute.attribute("value").or_else(|| attribute.text_at("Value"))?;
            let name = attribute.attribute("name")?;
            (!value.is_empty()).then_some((name, value))
        };
        Self(node.children_at("Attributes").filter_map(name_and_value).collect())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(AsRef::as_ref)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_ref(), value.as_ref()))
    }

    /// The attributes whose names end with `name_suffix`, such as `/2` for a second segment.
    pub fn with_suffix<'r>(&'r self, name_suffix: &'r str) -> SuffixedAttributes<'r> {
        SuffixedAttributes { attributes: self, name_suffix }
    }

    /// The attributes that describe the element itself, and not a lower segment or a linked
    /// characteristic.
    pub fn without_suffix(&self) -> SuffixedAttributes<'_> {
        self.with_suffix("")
    }
}

/// The attributes of one element that share a suffix, and so describe one characteristic.
pub(crate) struct SuffixedAttributes<'r> {
    attributes: &'r QifAttributes<'r>,
    name_suffix: &'r str,
}

impl<'r> SuffixedAttributes<'r> {
    fn nth_value(&self, name: &str, nth: usize) -> Option<&'r str> {
        if self.attributes.0.is_empty() {
            None
        } else {
            self.attributes.get(&numbered_name(name, nth, self.name_suffix))
        }
    }

    /// The values of `name`, `name_2`, `name_3` and so on, up to the first that is missing.
    pub fn numbered_values(&self, name: &'r str) -> impl Iterator<Item = &'r str> {
        (1..).map_while(move |nth| self.nth_value(name, nth))
    }

    pub fn tag(&self) -> Option<&'r str> {
        self.nth_value("MBC_PC_TAG", 1).or_else(|| self.nth_value("MBC_GT_TAG", 1))
    }

    pub fn uuid(&self) -> Option<&'r str> {
        self.nth_value("MBC_PC_UUID", 1).or_else(|| self.nth_value("MBC_GT_UUID", 1))
    }

    pub fn parse_lifecycle(&self, warnings: &mut Vec<String>) -> Option<Box<Lifecycle>> {
        let warn = |error| {
            warnings.push(format!("its {LIFECYCLE} attribute is damaged, and was ignored: {error}"))
        };
        let json = self.nth_value(LIFECYCLE, 1)?;
        let stored: hextag_stored::Lifecycle = serde_json::from_str(json).map_err(warn).ok()?;
        Some(Box::new(stored.into()))
    }

    pub fn parse_correction(&self, warnings: &mut Vec<String>) -> Option<Box<RecordedCorrection>> {
        let warn = |error| {
            warnings
                .push(format!("its {CORRECTION} attribute is damaged, and was ignored: {error}"))
        };
        let json = self.nth_value(CORRECTION, 1)?;
        let stored: hextag_stored::RecordedCorrection =
            serde_json::from_str(json).map_err(warn).ok()?;
        Some(Box::new(stored.into()))
    }

    pub fn parse_sheet_callout(&self) -> Option<Arc<SheetCallout>> {
        self.nth_value(SHEET_CALLOUT, 1).map(sheet_callout_from_json)
    }

    /// The error is the text of a warning.
    pub fn parse_size_ties(&self) -> Result<Vec<SizeTie>, String> {
        let Some(json) = self.nth_value(SIZE_TIES, 1) else { return Ok(Vec::new()) };
        let stored = serde_json::from_str(json).map_err(|error| {
            format!("its {SIZE_TIES} attribute is damaged, and was ignored: {error}")
        })?;
        Ok(hextag_stored::size_ties_from_stored(stored))
    }

    /// Reads each augmentation from its designation, or else from its parts.
    pub fn parse_augmentations(&self, warnings: &mut Vec<String>) -> Augmentations {
        let requirements = self.parse_designations(
            warnings,
            "MBC_PRA_DESIGNATION",
            |_| None,
            |text, nth| {
                // Other writers give the requirement's name without the quotes that a space needs.
                let is_unquoted = !text.starts_with(['"', '“']);
                let mut requirement = match DesignatorString::from_lossy(text) {
                    Some(name) if is_unquoted => RequirementAssociation::new(name),
                    _ => text.parse()?,
                };
                requirement.link = self.nth_value("MBC_PRA_LINK", nth).map(String::from);
                requirement.uuid =
                    self.nth_value("MBC_PRA_UUID", nth).map(str::parse).transpose()?;
                Ok(requirement)
            },
        );
        let criticality_from_parts = |nth| {
            let part = |name| self.nth_value(name, nth).unwrap_or_default();
            Criticality::new(
                parse_level_or_category(part("MBC_CC_LEVEL")),
                parse_level_or_category(part("MBC_CC_CATEGORY")),
                DesignatorString::from_lossy(part("MBC_CC_CAVEAT")),
            )
            .map(|criticality| criticality.to_string())
        };
        let plan_from_parts = |nth| {
            let alternative = self
                .nth_value("MBC_VPR_ALT", nth)
                .filter(|flag| matches!(*flag, "true" | "1"))
                .map(|_| "ALT");
            let method = Some(self.nth_value("MBC_VPR_METHOD", nth)?);
            let parts = [
                self.nth_value("MBC_VPR_CONTEXT", nth),
                alternative,
                method,
                self.nth_value("MBC_VPR_SAMPLEPLAN", nth),
            ];
            Some(parts.into_iter().flatten().collect::<Vec<_>>().join(":"))
        };
        fn parse<T: FromStr>(text: &str, _: usize) -> Result<T, T::Err> {
            text.trim_matches(['>', '/', '\\']).parse()
        }
        Augmentations {
            requirement_associations: requirements,
            criticalities: self.parse_designations(
                warnings,
                "MBC_CC_DESIGNATION",
                criticality_from_parts,
                parse,
            ),
            verification_plans: self.parse_designations(
                warnings,
                "MBC_VPR_DESIGNATION",
                plan_from_parts,
                parse,
            ),
            data_reporting: self.parse_designations(
                warnings,
                "MBC_DRR_DESIGNATION",
                |_| None,
                parse,
            ),
        }
    }

    /// Parses every designation called `name`. One that is missing is built by `from_parts`.
    fn parse_designations<T>(
        &self,
        warnings: &mut Vec<String>,
        name: &str,
        from_parts: impl Fn(usize) -> Option<String>,
        parse: impl Fn(&str, usize) -> Result<T, hextag_mbc::SyntaxError>,
    ) -> Vec<T> {
        let mut augmentations = Vec::new();
        for nth in 1.. {
            let designation = self.nth_value(name, nth).map(String::from);
            let Some(text) = designation.or_else(|| from_parts(nth)) else { break };
            match parse(&text, nth) {
                Ok(augmentation) => augmentations.push(augmentation),
                Err(error) => warnings
                    .push(format!("its {name} `{text}` is not valid, and was ignored: {error}")),
            }
        }
        augmentations
    }
}

/// A damaged attribute may have asked for a review, so the callout needs one.
fn sheet_callout_from_json(json: &str) -> Arc<SheetCallout> {
    Arc::new(match serde_json::from_str::<hextag_stored::SheetCallout>(json) {
        Ok(stored) => stored.into(),
        Err(_) => SheetCallout {
            sheet_number: 1,
            review: Some(ReviewReason::AmbiguousGrouping),
            ..SheetCallout::default()
        },
    })
}

/// Identifies an instance of a characteristic in a linked document, where hextag cannot add an item
/// for it.
pub(crate) fn instance_key<'k>(
    facet_index: usize,
    item_id: Option<&'k str>,
    feature_ids: impl Iterator<Item = &'k str>,
) -> String {
    let mut ids: Vec<_> = item_id.map_or_else(|| feature_ids.collect(), |item_id| vec![item_id]);
    ids.sort_unstable();
    format!("{facet_index} {}", ids.join(" "))
}
