//! Surface texture, as the surface conditions module (ISO 10303-1110) maps it.

use hextag_diagnostic::Diagnostic;
use hextag_model::{CharacteristicKind, Control, Dimension, Requirement, Tolerance};
use rustc_hash::FxHashSet;

use super::schema::*;
use super::{AnnotationContent, ModelBuilder, StepReader};
use crate::error::{ReadErrorKind, ReadResult};
use crate::part21::Entity;

pub(super) fn is_surface_texture(property: &Entity) -> bool {
    matches!(
        property.normalized_text(PROPERTY_NAME).as_str(),
        "surface texture" | "surface texture parameter" | "surface condition"
    )
}

pub(super) fn read_all(builder: &mut ModelBuilder) {
    let reader = builder.reader;
    let textures: Vec<_> =
        reader.file.entities_of_type("PROPERTY_DEFINITION").filter(is_surface_texture).collect();
    let parameters: FxHashSet<_> = textures
        .iter()
        .filter_map(|texture| reader.texture_parameters(texture).ok())
        .flatten()
        .map(|parameter| parameter.id)
        .collect();
    for texture in textures.iter().filter(|texture| !parameters.contains(&texture.id)) {
        builder.add_annotation(texture.location(), "", |texture, warnings| {
            reader.read_texture(texture, warnings)
        });
    }
}

impl StepReader<'_> {
    fn texture_parameters(&self, texture: &Entity) -> ReadResult<Vec<Entity>> {
        let relations = self.file.find_referrers(
            "PROPERTY_DEFINITION_RELATIONSHIP",
            attribute_at(2, "texture"),
            texture.id,
        )?;
        // Only the texture itself has parameters, so two parameters cannot hide each other.
        if texture.normalized_text(PROPERTY_NAME) != "surface texture" {
            return Ok(Vec::new());
        }
        let mut parameters = Vec::new();
        for relation in &relations {
            let related_property =
                self.file.follow_reference(relation, attribute_at(3, "parameter"))?;
            if related_property.normalized_text(PROPERTY_NAME) != "surface texture" {
                parameters.push(related_property);
            }
        }
        Ok(parameters)
    }

    /// Each parameter and each other element of the symbol is a facet: one of several requirements
    /// that share a tag (MBC §5.7).
    fn read_texture(
        &self,
        texture: &Entity,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<AnnotationContent> {
        let mut limits = Vec::new();
        let mut text_requirements = Vec::new();
        for property in self.texture_parameters(texture)?.iter().chain([texture]) {
            let items = self.property_items(property.id)?;
            let method =
                items.iter().find(|item| item.normalized_text(ITEM_NAME) == "measuring method");
            for item in items.iter().filter(|item| method.is_none_or(|method| method.id != item.id))
            {
                let name = item.normalized_text(ITEM_NAME);
                if item.has_type("DESCRIPTIVE_REPRESENTATION_ITEM") {
                    match (name.as_str(), item.text(ITEM_TEXT)) {
                        (_, "" | "any process allowed") => {}
                        ("material removal condition", text) => {
                            text_requirements.push(text.to_owned())
                        }
                        (_, text) => text_requirements.push(format!("{name} {text}")),
                    }
                    continue;
                }
                let measure = self.read_measure(item.id)?;
                let quantity = measure.rounded_as_displayed(None, warnings);
                match method {
                    Some(method) if name.contains("value") || name.contains("limit") => {
                        let is_minimum = name.starts_with("lower")
                            || measure.qualifiers.iter().any(|word| word == "minimum");
                        let (lower, upper) = if is_minimum {
                            (Some(quantity.value), None)
                        } else {
                            (None, Some(quantity.value))
                        };
                        let limit = Dimension::new(
                            quantity.unit,
                            None,
                            Some(Tolerance::Limits { lower, upper }),
                        );
                        limits.push(Control::Dimension(
                            Dimension { label: Some(method.text(ITEM_TEXT).to_owned()), ..limit }
                                .into(),
                        ));
                    }
                    _ => text_requirements.push(format!("{name} {quantity}")),
                }
            }
        }
        let controls = limits.into_iter().chain(text_requirements.into_iter().map(Control::Text));
        let facets: Vec<_> = controls
            .map(|control| Requirement::new(CharacteristicKind::SurfaceTexture, control))
            .collect();
        let first = facets.first().ok_or_else(|| {
            texture.error(ReadErrorKind::Invalid, "is a surface texture with no requirement")
        })?;
        let sites = self.resolve_sites(first, &self.property_geometry(texture)?, warnings);
        Ok(AnnotationContent { facets, sites, callout_count: None })
    }
}
