//! Parsing and explaining designators, such as `<PC007> >CR:S> /CMM:100%/`.

use std::path::Path;

use hextag_diagnostic::{Diagnostic, Severity};
use hextag_mbc::{
    self as mbc, Augmentations, CodeOrUserDefined, Extension, StandardCode, Tag, TagOrUuid,
};
use hextag_report::designator_svg;
use serde::Serialize;
use serde_json::json;

use crate::error::{Error, syntax_diagnostic};
use crate::output::output_format;
use crate::project::Project;
use crate::render::ToJson;

/// A tag with its augmentations, or an instance tag, taken apart.
///
/// ```
/// let designator = hextag::Designator::parse("<PC007>  >CR:S>")?;
/// assert_eq!(designator.to_string(), "<PC007> >CR:S>");
///
/// let symbols = designator.symbols();
/// assert_eq!(symbols[1].kind, hextag::SymbolKind::Criticality);
/// assert_eq!(symbols[1].text, ">CR:S>");
/// # Ok::<(), hextag::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Designator {
    pub(crate) parsed: mbc::Designator,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The part of a designator that a [`Symbol`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// The product requirement that it comes from (MBC §7).
    Requirement,
    /// Its tag.
    Tag,
    /// Its UUID, in place of a tag.
    Uuid,
    /// Its criticality (MBC §6).
    Criticality,
    /// How and how often it is verified (MBC §8).
    VerificationPlan,
    /// How its results are reported (MBC §10).
    DataReporting,
}

impl SymbolKind {
    /// Its name for people, such as `Verification plan`.
    pub fn label(self) -> &'static str {
        match self {
            Self::Requirement => "Requirement",
            Self::Tag => "Tag",
            Self::Uuid => "UUID",
            Self::Criticality => "Criticality",
            Self::VerificationPlan => "Verification plan",
            Self::DataReporting => "Data reporting",
        }
    }
}

/// One symbol of a designator.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Symbol {
    /// Which part of the designator it is.
    pub kind: SymbolKind,
    /// The symbol as text, such as `>CR:S>`.
    pub text: String,
    /// What it means, in words.
    pub meaning: String,
}

impl Designator {
    /// Parses a designator. A spelling that MBC does not allow, but whose meaning is clear, gives a warning.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let parsed = mbc::Designator::parse(text).map_err(|error| Error::syntax(text, error))?;
        let as_warning = |error| syntax_diagnostic(text, error).with_severity(Severity::Warning);
        let warnings = parsed.warnings.iter().map(as_warning).collect();
        Ok(Self { parsed: parsed.designator, warnings })
    }

    /// The warnings from parsing it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Its symbols, in the order in which they are drawn.
    pub fn symbols(&self) -> Vec<Symbol> {
        let augmentations = &self.parsed.augmentations;
        let mut symbols = augmentation_symbols(augmentations);
        if let Some(tag_or_uuid) = &self.parsed.tag_or_uuid {
            symbols.insert(
                augmentations.requirement_associations.len(),
                tag_or_uuid_symbol(tag_or_uuid),
            );
        }
        symbols
    }

    /// Its symbols as an SVG picture (MBC Annex A).
    pub fn to_svg(&self) -> String {
        designator_svg(&self.parsed)
    }
}

/// Its canonical spelling.
impl std::fmt::Display for Designator {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.parsed.fmt(f)
    }
}

impl Project {
    /// Draws a designator into an `.svg` file.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// project.draw_designator(&hextag::Designator::parse("<PC007> >CR:S>")?, "pc007.svg")?;
    /// assert!(std::fs::read_to_string(folder.path().join("pc007.svg"))?.contains("<svg"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn draw_designator(
        &self,
        designator: &Designator,
        output: impl AsRef<Path>,
    ) -> Result<(), Error> {
        let path = output.as_ref();
        output_format(path, &[("svg", ())])?;
        self.save_output(path, &[], |out| out.write_all(designator.to_svg().as_bytes()))
    }
}

pub(crate) fn parse_tag(text: &str) -> Result<Tag, Error> {
    text.parse().map_err(|error| Error::syntax(text, error))
}

pub(crate) fn augmentation_symbols(augmentations: &Augmentations) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut add = |kind, text, meaning| symbols.push(Symbol { kind, text, meaning });
    for requirement in &augmentations.requirement_associations {
        add(SymbolKind::Requirement, format!("<{requirement}<"), requirement.explain());
    }
    for criticality in &augmentations.criticalities {
        add(SymbolKind::Criticality, format!(">{criticality}>"), criticality.explain());
    }
    for plan in &augmentations.verification_plans {
        add(SymbolKind::VerificationPlan, format!("/{plan}/"), plan.explain());
    }
    for reporting in &augmentations.data_reporting {
        add(SymbolKind::DataReporting, format!("/{reporting}\\"), reporting.explain());
    }
    symbols
}

fn tag_or_uuid_symbol(tag_or_uuid: &TagOrUuid) -> Symbol {
    let (kind, identity) = match tag_or_uuid.tag() {
        Some(tag) if tag.prefix() == "GT" => {
            (SymbolKind::Tag, format!("general tag {}", tag.number()))
        }
        Some(tag) => (SymbolKind::Tag, format!("characteristic {}", tag.number())),
        None => (SymbolKind::Uuid, "a characteristic".to_owned()),
    };
    let Extension { facet, feature, group } = tag_or_uuid.extension();
    let mut phrases = vec![identity];
    phrases.extend(facet.map(|facet| format!("facet {facet}")));
    phrases.extend(feature.map(|feature| format!("feature {feature}")));
    phrases.extend(group.map(|group| format!("group {group}")));
    if let TagOrUuid::Instance { location: Some(location), .. } = tag_or_uuid {
        phrases.push(format!("reporting location {location}"));
    }
    Symbol { kind, text: tag_or_uuid.text_inside_symbol(), meaning: phrases.join(", ") }
}

/// A family of MBC's codes, such as the verification methods: each code with its meaning.
pub type CodeList = Vec<(&'static str, &'static str)>;

/// The codes that a designator may use, for help texts and pickers.
pub struct DesignatorCodes {
    pub criticality_levels: CodeList,
    pub criticality_categories: CodeList,
    pub verification_contexts: CodeList,
    pub verification_methods: CodeList,
    pub sampling_levels: CodeList,
    pub defect_categories: CodeList,
    pub aql_limits: CodeList,
    pub control_variables: CodeList,
    pub control_limit_operators: CodeList,
}

pub fn designator_codes() -> DesignatorCodes {
    fn code_list<Family: StandardCode>() -> CodeList {
        Family::ALL.iter().map(|code| (code.code(), code.meaning())).collect()
    }
    DesignatorCodes {
        criticality_levels: code_list::<mbc::CriticalityLevel>(),
        criticality_categories: code_list::<mbc::CriticalityCategory>(),
        verification_contexts: code_list::<mbc::VerificationContext>(),
        verification_methods: code_list::<mbc::VerificationMethod>(),
        sampling_levels: code_list::<mbc::SamplingLevel>(),
        defect_categories: code_list::<mbc::DefectCategory>(),
        aql_limits: code_list::<mbc::AqlLimit>(),
        control_variables: code_list::<mbc::ControlVariable>(),
        control_limit_operators: code_list::<mbc::ControlLimitOperator>(),
    }
}

impl ToJson for Designator {
    fn as_json(&self) -> impl Serialize {
        let tag_or_uuid = self.parsed.tag_or_uuid.as_ref();
        let augmentations = &self.parsed.augmentations;
        let extension = tag_or_uuid.map(TagOrUuid::extension).unwrap_or_default();
        let requirement_ids =
            augmentations.requirement_associations.iter().map(|requirement| &requirement.id);
        let criticalities = augmentations.criticalities.iter().map(|criticality| {
            json!({
                "text": criticality,
                "level": criticality.level().map(CodeOrUserDefined::code),
                "category": criticality.category().map(CodeOrUserDefined::code),
                "caveat": criticality.caveat(),
                "meaning": criticality.explain(),
            })
        });
        let plans = augmentations.verification_plans.iter().map(|plan| {
            json!({
                "text": plan,
                "context": plan.context.as_ref().map(CodeOrUserDefined::code),
                "alternative": plan.is_alternative,
                "method": plan.method.code(),
                "detail": plan.method_detail,
                "sampling": plan.sampling.as_ref().map(ToString::to_string),
                "meaning": plan.explain(),
            })
        });
        let data_reporting = (augmentations.data_reporting.iter())
            .map(|reporting| json!({ "text": reporting, "meaning": reporting.explain() }));
        json!({
            "canonical": self.to_string(),
            "part": self.parsed.part_number,
            "tag": tag_or_uuid.and_then(TagOrUuid::tag),
            "number": tag_or_uuid.and_then(TagOrUuid::tag).map(|tag| tag.number()),
            "uuid": if let Some(TagOrUuid::Uuid(uuid)) = tag_or_uuid { Some(uuid.base_uuid) } else { None },
            "facet": extension.facet.map(|facet| facet.to_string()),
            "feature": extension.feature.map(|feature| feature.to_string()),
            "group": extension.group,
            "requirement_associations": requirement_ids.collect::<Vec<_>>(),
            "criticalities": criticalities.collect::<Vec<_>>(),
            "verification_plans": plans.collect::<Vec<_>>(),
            "data_reporting": data_reporting.collect::<Vec<_>>(),
        })
    }
}
