//! Surface texture, welds and attributes. Each element of their symbol is a facet (MBC 5.7).

use hextag_model::{Control, Dimension, Kind, Measure, Requirement, Tolerance};
use hextag_xml::Node;

use super::requirement::Aspects;
use super::{Reader, words};
use crate::error::{Fault, boolean, required};
use crate::files::Section;
use crate::nominal::is_common;

fn own_elements<'a>(aspects: Aspects<'a>) -> impl Iterator<Item = Node<'a>> {
    aspects.nominal.into_iter().flat_map(Node::children).filter(|child| !is_common(child.name()))
}

impl<'a> Reader<'a> {
    pub(super) fn surface_texture(&self, aspects: Aspects<'a>) -> Result<Vec<Requirement>, Fault> {
        let roughness = self.length(required(aspects.definition, "RoughnessAverage")?)?;
        let at_most = Tolerance::Limits { lower: None, upper: Some(roughness.value) };
        let average = Dimension {
            label: Some("Ra".to_owned()),
            ..Dimension::new(roughness.unit, None, Some(at_most))
        };
        let mut facets = vec![Requirement::new(aspects.kind, Control::Dimension(average.into()))];
        for node in own_elements(aspects) {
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
                    facets[0].remarks.push(words(&value).to_uppercase());
                    continue;
                }
                "Obtention" => words(&value),
                "DirectionOfLay" => format!("lay {}", words(&value)),
                "Cutoff" | "SecondaryRoughnessParameter" => {
                    format!("{} {}", words(node.name()), self.length(node)?)
                }
                "OtherSurfaceParameter" => value.into_owned(),
                name => format!("{} {value}", words(name)),
            };
            facets.push(Requirement::new(aspects.kind, Control::Text(text)));
        }
        Ok(facets)
    }

    /// The first facet is the weld itself, with where and how it is made; then each of its sizes.
    pub(super) fn weld(&self, aspects: Aspects<'a>) -> Result<Vec<Requirement>, Fault> {
        let mut texts = vec![aspects.kind.symbol().to_owned()];
        own_elements(aspects).try_for_each(|node| self.weld_element(node, "", &mut texts))?;
        Ok(texts
            .into_iter()
            .map(|text| Requirement::new(aspects.kind, Control::Text(text)))
            .collect())
    }

    fn weld_element(
        &self,
        node: Node<'a>,
        side: &str,
        texts: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let (name, value) = (node.name(), node.text());
        let list = |separator: &str| {
            let leaves = node.descendants().filter(|leaf| !leaf.has_children());
            leaves
                .map(|leaf| words(&leaf.text()).replace("weld contour ", ""))
                .collect::<Vec<_>>()
                .join(separator)
        };
        let facet = match name {
            "AllAround" | "Field" | "Staggered" | "Spacer" | "Projection" => {
                if boolean(node)? {
                    texts[0] += &format!(", {}", words(name));
                }
                return Ok(());
            }
            "LocationSignificance" | "SupplementarySymbol" => {
                texts[0] += &format!(", {}", words(&value).replace("both side", "both sides"));
                return Ok(());
            }
            "WeldCharacteristicNominalIds" => {
                let members = node
                    .children()
                    .map(|id| self.files.resolve(id, Section::Nominal))
                    .collect::<Result<Vec<_>, _>>()?;
                let kinds = members.iter().filter_map(|member| {
                    Kind::from_camel_name(member.name().trim_end_matches("CharacteristicNominal"))
                });
                texts[0] +=
                    &format!(" of {}", kinds.map(Kind::symbol).collect::<Vec<_>>().join(" and "));
                return Ok(());
            }
            "Specification" => format!("to {value}"),
            "WeldingProcess" => list(", "),
            "NonDestructiveTesting" => format!("tested by {}", list(" and ")),
            "Finishing" => format!("finish {}", list(" by ")),
            "WeldNumber" => format!("{value} welds"),
            "Angle" => format!("angle {}", self.files.of(node).units.pmi(node, Measure::Angle)?),
            _ if node.child("Numerator").is_some() => {
                format!("{} {}", words(name), list("/").trim_end_matches("/1"))
            }
            _ if !value.is_empty() => format!("{} {}", words(name), self.length(node)?),
            _ => {
                let own_side = [("ArrowSide", "arrow side: "), ("OtherSide", "other side: ")]
                    .into_iter()
                    .find(|side| name.starts_with(side.0));
                let side = own_side.map_or(side, |side| side.1);
                return node.children().try_for_each(|child| self.weld_element(child, side, texts));
            }
        };
        texts.push(format!("{side}{facet}"));
        Ok(())
    }

    pub(super) fn attribute(&self, aspects: Aspects<'a>) -> String {
        let nodes = || aspects.nominal.into_iter().chain([aspects.definition]);
        let what = ["WhatToMeasure", "Description", "Name"]
            .iter()
            .find_map(|name| nodes().find_map(|node| node.text_at(name)));
        let outcomes = [("PassValues", "pass"), ("FailValues", "fail")].into_iter().filter_map(
            |(name, outcome)| {
                let values: Vec<_> = aspects.in_nominal(name)?.children().map(Node::text).collect();
                Some(format!("{outcome}: {}", values.join(", ")))
            },
        );
        let what = what.map_or("Attribute".to_owned(), String::from);
        outcomes
            .reduce(|pass, fail| format!("{pass}; {fail}"))
            .map_or(what.clone(), |outcomes| format!("{what} ({outcomes})"))
    }
}
