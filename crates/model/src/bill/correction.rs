//! A person's correction of a requirement. The characteristic holds what is in effect, and its
//! correction holds what the source said.

use std::borrow::Cow;
use std::collections::HashMap;
use std::num::NonZeroU32;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{Extension, FacetLetters, FeatureRef};

use super::{Bill, Characteristic, Instance};
use crate::attribution::Attribution;
use crate::definition_problem::DefinitionProblem;
use crate::lifecycle::TagClass;
use crate::requirement::Requirement;
use crate::shape_summary::is_shape_warning;

#[derive(Debug, Clone, PartialEq)]
pub struct Correction {
    pub state: CorrectionState,
    pub attribution: Attribution,
}

#[derive(Debug, Clone, PartialEq)]
pub enum CorrectionState {
    InEffect(SourceReading),
    /// The source has changed since. Its new requirement is in effect, and passes nothing until a
    /// person confirms it or corrects it again.
    Outdated {
        source_callout: String,
        corrected_callout: String,
    },
}

/// What the source says of a corrected characteristic. It has no ids of annotations, because a
/// correction keeps every facet in its place, and only ever adds facets after them.
#[derive(Debug, Clone, PartialEq)]
pub struct SourceReading {
    pub tag_class: TagClass,
    /// One for each of the source's facets.
    pub requirements: Vec<Requirement>,
    /// An instance that is still in effect has only its extension, facet and override here.
    pub instances: Vec<Instance>,
}

/// A facet's requirement, and how many instances have it.
#[derive(Debug, Clone)]
pub struct CountedFacet {
    pub requirement: Requirement,
    /// An instance with a nominal of its own is not counted.
    pub count: usize,
}

/// Decimal places count, since a general tolerance may depend on them.
impl PartialEq for CountedFacet {
    fn eq(&self, other: &Self) -> bool {
        self.count == other.count
            && self.requirement == other.requirement
            && self.requirement.to_string() == other.requirement.to_string()
    }
}

/// A correction as a tagged file records it.
#[derive(Debug, Clone)]
pub struct RecordedCorrection {
    pub correction: Correction,
    pub facets_in_effect: Vec<CountedFacet>,
}

impl Characteristic {
    /// `None` unless a correction is in effect.
    pub fn source_reading(&self) -> Option<&SourceReading> {
        match &self.correction.as_ref()?.state {
            CorrectionState::InEffect(source) => Some(source),
            CorrectionState::Outdated { .. } => None,
        }
    }

    /// What the source says of a facet. For one that a correction added, that is the source's last.
    pub fn source_requirement(&self, facet_index: usize) -> &Requirement {
        let source_requirement = self
            .source_reading()
            .and_then(|source| source.requirements.get(facet_index).or(source.requirements.last()));
        source_requirement.unwrap_or(&self.facets[facet_index].requirement)
    }

    pub fn has_outdated_correction(&self) -> bool {
        self.correction.is_some() && self.source_reading().is_none()
    }

    /// Whether the correction refers only to facets that exist. A damaged file's may not.
    pub fn is_correction_consistent(&self) -> bool {
        self.source_reading().is_none_or(|SourceReading { requirements, instances, .. }| {
            requirements.len() <= self.facets.len()
                && !instances.is_empty()
                && instances.iter().all(|instance| instance.facet_index < requirements.len())
        })
    }

    /// The characteristic as its source states it.
    pub fn as_read(&self) -> Cow<'_, Self> {
        let Some(source) = self.source_reading() else { return Cow::Borrowed(self) };
        let mut source_version =
            Self { correction: None, tag_class: source.tag_class, ..self.clone() };
        source_version.facets.truncate(source.requirements.len());
        for (facet, requirement) in source_version.facets.iter_mut().zip(&source.requirements) {
            facet.requirement = requirement.clone();
        }
        source_version.instances.clone_from(&source.instances);
        for instance in
            source_version.instances.iter_mut().filter(|instance| instance.features.is_empty())
        {
            if let Some(instance_in_effect) = self.instance_known_as(instance.extension) {
                *instance = Instance {
                    extension: instance.extension,
                    facet_index: instance.facet_index,
                    requirement_override: instance.requirement_override.take(),
                    ..instance_in_effect.clone()
                };
            }
        }
        Cow::Owned(source_version)
    }

    pub fn counted_facets(&self) -> Vec<CountedFacet> {
        let mut counted = Vec::new();
        for facet in &self.facets {
            counted.push(CountedFacet { requirement: facet.requirement.clone(), count: 0 });
        }
        for instance in &self.instances {
            counted[instance.facet_index].count +=
                usize::from(instance.requirement_override.is_none());
        }
        counted
    }

    /// The instance with this extension. A correction may give an only instance the number 1, or an
    /// only facet the letter `a`, and reverting it takes them away. It is the same instance either way.
    pub fn instance_known_as(&self, extension: Extension) -> Option<&Instance> {
        let first_letter = FacetLetters::new(NonZeroU32::MIN);
        let first_number = FeatureRef::Number(NonZeroU32::MIN);
        for facet in spellings(extension.facet, first_letter) {
            for feature in spellings(extension.feature, first_number) {
                let wanted_extension = Extension { facet, feature, ..extension };
                if let Ok(index) = self
                    .instances
                    .binary_search_by_key(&wanted_extension, |instance| instance.extension)
                {
                    return Some(&self.instances[index]);
                }
            }
        }
        None
    }

    /// The callout, with its unit if `other` has another. A callout alone does not show whether it
    /// is in inches or millimeters.
    pub fn callout_with_unit_if_different(&self, other: &Self) -> String {
        let [unit, other_unit] = [self, other].map(|version| version.facets[0].requirement.unit());
        match unit.zip(other_unit) {
            Some((unit, other)) if unit != other && matches!(unit.name(), "mm" | "in") => {
                format!("{} ({unit})", self.callout())
            }
            _ => self.callout(),
        }
    }

    pub fn source_callout(&self) -> String {
        self.as_read().callout_with_unit_if_different(self)
    }

    /// What a reader needs to know of the correction, if there is one.
    pub fn correction_remark(&self) -> Option<String> {
        let Correction { state, attribution } = self.correction.as_deref()?;
        Some(match state {
            CorrectionState::InEffect(_) => {
                format!("source says {}; {attribution}", self.source_callout())
            }
            CorrectionState::Outdated { source_callout, corrected_callout } => format!(
                "needs review: an earlier correction of {source_callout} to {corrected_callout} no longer applies ({attribution})"
            ),
        })
    }

    /// Whether the correction has dealt with the cause of a warning about the source.
    fn correction_resolves(&self, warning: &Diagnostic) -> bool {
        let Some(source) = self.source_reading() else { return false };
        if is_about_count(warning.code()) {
            return source.instances.len() != self.instances.len();
        }
        let mut has_new_requirement = false;
        for (facet, source_requirement) in self.facets.iter().zip(&source.requirements) {
            if warning.annotation_id() != Some(&facet.annotation_id) {
                continue;
            }
            let problem = DefinitionProblem::find(&facet.requirement);
            if problem.is_some_and(|problem| warning.has_code(problem.code())) {
                return false;
            }
            has_new_requirement |= facet.requirement != *source_requirement;
        }
        has_new_requirement && is_correctable(warning.code())
    }
}

/// The ways to write one part of an extension, with the given one first.
fn spellings<T: Copy + PartialEq>(part: Option<T>, first: T) -> impl Iterator<Item = Option<T>> {
    let other_spelling = match part {
        None => Some(Some(first)),
        Some(value) if value == first => Some(None),
        Some(_) => None,
    };
    [part].into_iter().chain(other_spelling)
}

/// The name of a code, without that of the reader which gave it.
fn code_without_prefix(code: &str) -> &str {
    code.rsplit('/').next().unwrap_or(code)
}

fn is_about_count(code: &str) -> bool {
    matches!(
        code_without_prefix(code),
        "uncertain-instances" | "count-mismatch" | "instance-count-differs"
    )
}

/// Whether a warning with this code is about something that a correction can change.
pub fn is_correctable(code: &str) -> bool {
    code.starts_with("requirement/")
        || is_about_count(code)
        || matches!(
            code_without_prefix(code),
            "kept-as-note"
                | "read-as-limits"
                | "implausible-value"
                | "conflicting-tolerances"
                | "assumed-uz"
                | "assumed-outer-boundary"
                | "ambiguous-tolerance"
                | "invalid-tolerance"
                | "possible-reference-dimension"
        )
}

impl Bill {
    pub fn has_corrections(&self) -> bool {
        !self.part.corrections.is_empty()
            || self.characteristics.iter().any(|characteristic| characteristic.correction.is_some())
    }

    /// Puts what the source says in place of every correction.
    pub fn remove_corrections(&mut self) {
        self.part = self.part.as_read();
        for characteristic in &mut self.characteristics {
            if let Cow::Owned(source_version) = characteristic.as_read() {
                *characteristic = source_version;
            }
        }
    }

    /// The warnings whose cause no correction has dealt with. The others stay stored, since the
    /// correction may be reverted.
    pub fn unmended_warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        let mut corrected_by_annotation_id = HashMap::new();
        for characteristic in &self.characteristics {
            if characteristic.correction.is_some() {
                for facet in &characteristic.facets {
                    corrected_by_annotation_id.insert(facet.annotation_id.as_str(), characteristic);
                }
            }
        }
        self.warnings.iter().filter(move |warning| {
            let corrected =
                warning.annotation_id().and_then(|id| corrected_by_annotation_id.get(id));
            is_shape_warning(warning)
                || corrected
                    .is_none_or(|characteristic| !characteristic.correction_resolves(warning))
        })
    }
}
