//! Reads surface texture, weld and attribute characteristics. Each element of a symbol becomes a
//! facet: one of several requirements that share a tag (MBC §5.7).

use hextag_diagnostic::Diagnostic;
use hextag_model::{CharacteristicKind, Control, Dimension, QuantityKind, Requirement, Tolerance};
use hextag_xml::Node;

use super::requirement::CharacteristicAspects;
use super::{ModelReader, name_to_words};
use crate::elements::{parse_boolean, required_child};
use crate::files::ObjectList;
use crate::nominal::is_common_nominal_element;

fn kind_specific_elements<'a>(
    aspects: CharacteristicAspects<'a>,
) -> impl Iterator<Item = Node<'a>> {
    aspects
        .nominal
        .into_iter()
        .flat_map(Node::children)
        .filter(|child| !is_common_nominal_element(child.name()))
}

impl<'a> ModelReader<'a> {
    pub(super) fn read_surface_texture(
        &self,
        aspects: CharacteristicAspects<'a>,
    ) -> Result<Vec<Requirement>, Diagnostic> {
        let roughness =
            self.read_length(required_child(aspects.definition, "RoughnessAverage")?)?;
        let at_most = Tolerance::Limits { lower: None, upper: Some(roughness.value) };
        let roughness_average = Dimension {
            label: Some("Ra".to_owned()),
            ..Dimension::new(roughness.unit, None, Some(at_most))
        };
        let mut facets =
            vec![Requirement::new(aspects.kind, Control::Dimension(roughness_average.into()))];
        for node in kind_specific_elements(aspects) {
            let value = node.text();
            let text = match node.name() {
                _ if matches!(
                    value.as_ref(),
                    "" | "UNDEFINED" | "UNSUPPORTED" | "SPECIFIED_SURFACE_ONLY"
                ) =>
                {
                    continue;
                }
                "Applicability" => {
                    facets[0].remarks.push(name_to_words(&value).to_uppercase());
                    continue;
                }
                "Obtention" => name_to_words(&value),
                "DirectionOfLay" => format!("lay {}", name_to_words(&value)),
                "Cutoff" | "SecondaryRoughnessParameter" => {
                    format!("{} {}", name_to_words(node.name()), self.read_length(node)?)
                }
                "OtherSurfaceParameter" => value.into_owned(),
                name => format!("{} {value}", name_to_words(name)),
            };
            facets.push(Requirement::new(aspects.kind, Control::Text(text)));
        }
        Ok(facets)
    }

    /// The first facet is the weld itself, with where and how it is made. Each of its sizes is
    /// another facet.
    pub(super) fn read_weld(
        &self,
        aspects: CharacteristicAspects<'a>,
    ) -> Result<Vec<Requirement>, Diagnostic> {
        let mut facet_texts = vec![aspects.kind.symbol().to_owned()];
        for node in kind_specific_elements(aspects) {
            self.read_weld_element(node, "", &mut facet_texts)?;
        }
        Ok(facet_texts
            .into_iter()
            .map(|text| Requirement::new(aspects.kind, Control::Text(text)))
            .collect())
    }

    fn read_weld_element(
        &self,
        node: Node<'a>,
        side_label: &str,
        facet_texts: &mut Vec<String>,
    ) -> Result<(), Diagnostic> {
        let (name, value) = (node.name(), node.text());
        let join_leaves = |separator: &str| {
            let leaves = node.descendants().filter(|leaf| !leaf.has_children());
            leaves
                .map(|leaf| name_to_words(&leaf.text()).replace("weld contour ", ""))
                .collect::<Vec<_>>()
                .join(separator)
        };
        let facet = match name {
            "AllAround" | "Field" | "Staggered" | "Spacer" | "Projection" => {
                if parse_boolean(node)? {
                    facet_texts[0] += &format!(", {}", name_to_words(name));
                }
                return Ok(());
            }
            "LocationSignificance" | "SupplementarySymbol" => {
                facet_texts[0] +=
                    &format!(", {}", name_to_words(&value).replace("both side", "both sides"));
                return Ok(());
            }
            "WeldCharacteristicNominalIds" => {
                let members = node
                    .children()
                    .map(|id| self.files.resolve(id, ObjectList::CharacteristicNominal))
                    .collect::<Result<Vec<_>, _>>()?;
                let kinds = members.iter().filter_map(|member| {
                    CharacteristicKind::from_camel_name(
                        member.name().trim_end_matches("CharacteristicNominal"),
                    )
                });
                facet_texts[0] += &format!(
                    " of {}",
                    kinds.map(CharacteristicKind::symbol).collect::<Vec<_>>().join(" and ")
                );
                return Ok(());
            }
            "Specification" => format!("to {value}"),
            "WeldingProcess" => join_leaves(", "),
            "NonDestructiveTesting" => format!("tested by {}", join_leaves(" and ")),
            "Finishing" => format!("finish {}", join_leaves(" by ")),
            "WeldNumber" => format!("{value} welds"),
            "Angle" => {
                format!(
                    "angle {}",
                    self.files.file_of(node).units.read_pmi_quantity(node, QuantityKind::Angle)?
                )
            }
            _ if node.child("Numerator").is_some() => {
                format!("{} {}", name_to_words(name), join_leaves("/").trim_end_matches("/1"))
            }
            _ if !value.is_empty() => {
                format!("{} {}", name_to_words(name), self.read_length(node)?)
            }
            _ => {
                let side_label = if name.starts_with("ArrowSide") {
                    "arrow side: "
                } else if name.starts_with("OtherSide") {
                    "other side: "
                } else {
                    side_label
                };
                for child in node.children() {
                    self.read_weld_element(child, side_label, facet_texts)?;
                }
                return Ok(());
            }
        };
        facet_texts.push(format!("{side_label}{facet}"));
        Ok(())
    }

    pub(super) fn attribute_text(&self, aspects: CharacteristicAspects<'a>) -> String {
        let nodes = || aspects.nominal.into_iter().chain([aspects.definition]);
        let description = ["WhatToMeasure", "Description", "Name"]
            .iter()
            .find_map(|name| nodes().find_map(|node| node.text_at(name)));
        let outcomes = [("PassValues", "pass"), ("FailValues", "fail")].into_iter().filter_map(
            |(name, outcome)| {
                let values: Vec<_> =
                    aspects.nominal_child(name)?.children().map(Node::text).collect();
                Some(format!("{outcome}: {}", values.join(", ")))
            },
        );
        let description = description.map_or("Attribute".to_owned(), String::from);
        outcomes
            .reduce(|pass, fail| format!("{pass}; {fail}"))
            .map_or(description.clone(), |outcomes| format!("{description} ({outcomes})"))
    }
}
