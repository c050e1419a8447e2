//! Compiles simple types and their facets, which in XML Schema are limits such as a length or a
//! pattern.

use super::syntax::SchemaNode;
use super::{Compiler, Result, too_deep_error};
use crate::codes;
use crate::model::*;

/// Checking nested unions takes time that is exponential in their depth.
const MAX_SIMPLE_TYPE_DEPTH: usize = 8;

impl TypeDefinition {
    pub(super) fn restriction_of(base: TypeId, simple_type: SimpleType) -> Self {
        Self {
            base: Some((Derivation::Restriction, base)),
            content: ContentType::Simple(simple_type),
            ..Self::default()
        }
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn compile_simple_type(
        &mut self,
        id: TypeId,
        node: SchemaNode<'a>,
    ) -> Result<TypeDefinition> {
        let derivation = node.at_most_one_child(&["restriction", "list", "union"])?;
        let derivation = derivation.ok_or_else(|| node.error("xs:simpleType is empty"))?;
        let underlying_types =
            match derivation.name() {
                "union" => self.union_members(derivation)?,
                name => {
                    let attribute = if name == "list" { "itemType" } else { "base" };
                    let underlying_type = self.compile_type_reference(derivation, attribute)?;
                    vec![underlying_type.ok_or_else(|| {
                        derivation.error(format!("xs:{name} lacks `{attribute}`"))
                    })?]
                }
            };
        let mut definitions = underlying_types
            .iter()
            .map(|&underlying_type| self.require_simple_type(underlying_type, derivation))
            .collect::<Result<Vec<_>>>()?;
        let last_definition =
            definitions.pop().ok_or_else(|| derivation.error("xs:union has no members"))?;
        let nesting = underlying_types
            .iter()
            .filter_map(|underlying_type| self.nesting_by_simple_type.get(underlying_type))
            .max()
            .unwrap_or(&0)
            + usize::from(derivation.name() != "restriction");
        if nesting > MAX_SIMPLE_TYPE_DEPTH {
            return Err(too_deep_error(derivation));
        }
        self.nesting_by_simple_type.insert(id, nesting);
        Ok(match derivation.name() {
            "restriction" => TypeDefinition::restriction_of(
                underlying_types[0],
                self.apply_facets(last_definition, derivation)?,
            ),
            "list" => TypeDefinition::restriction_of(
                TypeId::ANY_SIMPLE,
                SimpleType::new(Variety::List(underlying_types[0])),
            ),
            _ => TypeDefinition::restriction_of(
                TypeId::ANY_SIMPLE,
                SimpleType::new(Variety::Union(underlying_types)),
            ),
        })
    }

    fn union_members(&mut self, union: SchemaNode<'a>) -> Result<Vec<TypeId>> {
        let mut members = Vec::new();
        for text in union.attribute("memberTypes").unwrap_or_default().split_ascii_whitespace() {
            let name = self.resolve_qname(union, text)?;
            members.push(self.resolve_type(union, name)?);
        }
        members.extend(union.children().map(|child| self.reserve_type(child, None)));
        Ok(members)
    }

    pub(super) fn require_simple_type(
        &mut self,
        id: TypeId,
        referrer: SchemaNode,
    ) -> Result<SimpleType> {
        self.define_base_type(id, referrer)?;
        self.schema
            .simple_type(id)
            .cloned()
            .ok_or_else(|| referrer.error("a simple type is needed here"))
    }

    /// Adds the facets among the children of `restriction`.
    pub(super) fn apply_facets(
        &mut self,
        mut simple_type: SimpleType,
        restriction: SchemaNode,
    ) -> Result<SimpleType> {
        let mut enumeration = Vec::new();
        let mut patterns = Vec::new();
        for facet in restriction.children() {
            let exact_value = || {
                facet
                    .required_attribute("value")
                    .map(|_| facet.untrimmed_attribute("value").unwrap_or_default())
            };
            match facet.name() {
                "simpleType" | "attribute" | "attributeGroup" | "anyAttribute" => {}
                "enumeration" => enumeration
                    .push(simple_type.white_space.normalize(&exact_value()?).into_owned()),
                "pattern" => patterns.push((exact_value()?, facet)),
                "whiteSpace" => {
                    let keywords = [
                        ("preserve", WhiteSpace::Preserve),
                        ("replace", WhiteSpace::Replace),
                        ("collapse", WhiteSpace::Collapse),
                    ];
                    simple_type.white_space = facet
                        .keyword_attribute("value", &keywords)?
                        .unwrap_or(simple_type.white_space);
                }
                _ => simple_type.facets.push(self.compile_limit_facet(&simple_type, facet)?),
            }
        }
        if !enumeration.is_empty() {
            simple_type.facets.retain(|facet| !matches!(facet, Facet::Enumeration(_)));
            simple_type.facets.push(Facet::Enumeration(enumeration));
        }
        if let Some((_, first)) = patterns.first() {
            // The patterns of one restriction are alternatives (XSD 1.0 Part 2 §4.3.4.3).
            let pattern_text =
                patterns.iter().map(|(text, _)| &**text).collect::<Vec<_>>().join("|");
            let pattern = Pattern::new(pattern_text.clone())
                .map_err(|cause| first.error(format!("the pattern `{pattern_text}` {cause}")))?;
            simple_type.facets.push(Facet::Pattern(self.schema.add(pattern)));
        }
        Ok(simple_type)
    }

    fn compile_limit_facet(&self, base: &SimpleType, facet: SchemaNode) -> Result<Facet> {
        let text = facet.required_attribute("value")?;
        let parse_count = || text.parse::<usize>().map_err(|_| facet.bad_value_error("value"));
        let range_facet = |bound| match base.parse(&text, &self.schema) {
            Some(_) => Ok(Facet::Range(bound, text.to_string())),
            None => Err(facet.bad_value_error("value")),
        };
        let primitive = base.atomic_builtin().map(BuiltinType::primitive);
        let is_ordered = primitive.is_some_and(BuiltinType::is_ordered);
        let is_decimal = primitive == Some(BuiltinType::Decimal);
        let has_length = matches!(base.variety, Variety::List(_))
            || matches!(
                primitive,
                Some(
                    BuiltinType::String
                        | BuiltinType::AnyUri
                        | BuiltinType::HexBinary
                        | BuiltinType::Base64Binary
                )
            );
        match facet.name() {
            "length" if has_length => Ok(Facet::Length(Comparison::Exactly, parse_count()?)),
            "minLength" if has_length => Ok(Facet::Length(Comparison::AtLeast, parse_count()?)),
            "maxLength" if has_length => Ok(Facet::Length(Comparison::AtMost, parse_count()?)),
            "minInclusive" if is_ordered => range_facet(Comparison::AtLeast),
            "minExclusive" if is_ordered => range_facet(Comparison::Above),
            "maxInclusive" if is_ordered => range_facet(Comparison::AtMost),
            "maxExclusive" if is_ordered => range_facet(Comparison::Below),
            "totalDigits" if is_decimal => Ok(Facet::TotalDigits(parse_count()?)),
            "fractionDigits" if is_decimal => Ok(Facet::FractionDigits(parse_count()?)),
            name => Err(facet.error_with_code(
                codes::UNSUPPORTED,
                format!("xs:{name} is not supported on this type"),
            )),
        }
    }
}
