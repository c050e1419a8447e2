//! Checks a characteristic's definition against its nominal, and applies its amendments. QIF calls
//! the definition, the nominal and the item the aspects of a characteristic.

use super::ModelReader;
use super::requirement::CharacteristicAspects;
use crate::attributes::{self, QifAttributes};
use crate::elements::element_error;
use crate::facet_nominals::FacetNominals;
use crate::files::ObjectList;
use crate::ids::id_of;
use crate::{amendment, codes};
use hextag_diagnostic::Diagnostic;
use hextag_model::{CharacteristicKind, Requirement};
use hextag_xml::Node;

impl<'a> ModelReader<'a> {
    pub(super) fn facet_nominals(&self) -> &FacetNominals<'a> {
        self.facet_nominals
            .get_or_init(|| FacetNominals::in_documents(self.files.iter().map(|file| file.root)))
    }

    /// The facets of each segment, including those that have nominals of their own.
    pub(super) fn read_all_facets(
        &self,
        node: Node<'a>,
        definition: Node<'a>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Vec<Requirement>>, Diagnostic> {
        let mut segments =
            self.read_segments(validate_aspects(self, node, definition)?, warnings)?;
        for &nominal in self.facet_nominals().after(node) {
            let aspects = validate_aspects(self, nominal, self.files.definition_of(nominal)?)?;
            let facets = self.read_segments(aspects, warnings)?;
            segments[0].extend(facets.into_iter().flatten());
        }
        Ok(segments)
    }
}

/// Checks that `node` has a unique id and a known type, which is also that of its `definition`. For
/// a default definition the two are the same element.
pub(super) fn validate_aspects<'a>(
    reader: &ModelReader<'a>,
    node: Node<'a>,
    definition: Node<'a>,
) -> Result<CharacteristicAspects<'a>, Diagnostic> {
    let nominal = (node != definition).then_some(node);
    let object_list = if nominal.is_some() {
        ObjectList::CharacteristicNominal
    } else {
        ObjectList::CharacteristicDefinition
    };
    if id_of(node).and_then(|id| reader.files.file_of(node).find_object(object_list, id))
        != Some(node)
    {
        return Err(element_error(codes::AMBIGUOUS_ID, node, "has no unique id"));
    }
    let kind = CharacteristicKind::from_camel_name(characteristic_type_name(node))
        .filter(|&kind| kind != CharacteristicKind::Note);
    let kind = kind.ok_or_else(|| {
        element_error(
            codes::UNEXPECTED_ELEMENT,
            node,
            "is not a type of characteristic that QIF defines",
        )
    })?;
    if characteristic_type_name(definition) != characteristic_type_name(node) {
        return Err(element_error(
            codes::TYPE_MISMATCH,
            node,
            format_args!("has a definition of a different type, on line {}", definition.line()),
        ));
    }
    Ok(CharacteristicAspects { kind, definition, nominal })
}

/// The `Diameter` of `DiameterCharacteristicDefinition`, `…Nominal` or `…Item`.
pub(super) fn characteristic_type_name(aspect: Node<'_>) -> &str {
    aspect.name().split_once("Characteristic").map_or("", |(name, _)| name)
}

/// Restores what a requirement from another format says beyond QIF's elements.
pub(super) fn apply_stored_amendments(
    facets_by_segment: &mut [Vec<Requirement>],
    definition_attributes: &QifAttributes,
    warnings: &mut Vec<Diagnostic>,
) {
    for (segment_number, facets) in (1..).zip(facets_by_segment) {
        let Some(amendment_json) = definition_attributes
            .with_suffix(&attributes::segment_suffix(segment_number))
            .numbered_values(attributes::AMENDMENT)
            .next()
            .map(String::from)
        else {
            continue;
        };
        match amendment::apply(&amendment_json, facets) {
            Some(amended_facets) => *facets = amended_facets,
            None => {
                let message = format!(
                    "the characteristic was edited after it was tagged, so its {} was ignored",
                    attributes::AMENDMENT
                );
                warnings.push(Diagnostic::warning(codes::OUTDATED_AMENDMENT, message));
            }
        }
    }
}
