//! Reads the expressions of plans and rules (QIF 3.0 §6.4, §6.6).

use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_plan::expression::{
    Expression, ExpressionKind, ExpressionQuery, ExpressionValue, Operator, ParameterOwner,
};
use hextag_xml::Node;

use crate::codes;
use crate::elements::element_error;

/// An expression that is nested deeper is refused, since evaluation is recursive.
const MAX_EXPRESSION_DEPTH: usize = 100;

/// Each operator's element, with its number of operands. `None` means one or more.
const OPERATORS: [(&str, Operator, Option<usize>); 17] = [
    ("Not", Operator::Not, Some(1)),
    ("And", Operator::And, None),
    ("Or", Operator::Or, None),
    ("BooleanEqual", Operator::Equal, Some(2)),
    ("ArithmeticEqual", Operator::Equal, Some(2)),
    ("TokenEqual", Operator::Equal, Some(2)),
    ("GreaterThan", Operator::Greater, Some(2)),
    ("GreaterOrEqual", Operator::GreaterOrEqual, Some(2)),
    ("LessThan", Operator::Less, Some(2)),
    ("LessOrEqual", Operator::LessOrEqual, Some(2)),
    ("Negate", Operator::Negate, Some(1)),
    ("Plus", Operator::Plus, None),
    ("Minus", Operator::Minus, Some(2)),
    ("Times", Operator::Times, None),
    ("DividedBy", Operator::DividedBy, Some(2)),
    ("Max", Operator::Max, None),
    ("Min", Operator::Min, None),
];

/// Reads `node` as an expression. `None` if it is another kind of element.
pub(crate) fn read_expression(node: Node) -> Result<Option<Expression>, Diagnostic> {
    read_nested(node, 0)
}

fn read_nested(node: Node, depth: usize) -> Result<Option<Expression>, Diagnostic> {
    let kind = match OPERATORS.iter().find(|(name, ..)| *name == node.name()) {
        Some(_) if depth > MAX_EXPRESSION_DEPTH => {
            return Err(element_error(
                codes::FILE_TOO_COMPLEX,
                node,
                format_args!("is nested more than {MAX_EXPRESSION_DEPTH} deep, which is the limit"),
            ));
        }
        Some(&(_, operator, arity)) => {
            let read_operand = |child| {
                read_nested(child, depth + 1)?.ok_or_else(|| {
                    element_error(
                        codes::INVALID_EXPRESSION,
                        child,
                        "is not an expression that QIF defines",
                    )
                })
            };
            let operands: Vec<_> = node.children().map(read_operand).collect::<Result<_, _>>()?;
            if operands.is_empty() || arity.is_some_and(|arity| arity != operands.len()) {
                return Err(element_error(
                    codes::INVALID_EXPRESSION,
                    node,
                    format_args!("cannot have {}", count_with_noun(operands.len(), "operand")),
                ));
            }
            Some(ExpressionKind::Operation(operator, operands))
        }
        None => read_leaf(node)?,
    };
    Ok(kind.map(|kind| Expression {
        element_name: node.name().to_owned(),
        line_number: node.line(),
        kind,
    }))
}

fn read_leaf(node: Node) -> Result<Option<ExpressionKind>, Diagnostic> {
    let invalid = |problem: &str| element_error(codes::INVALID_EXPRESSION, node, problem);
    let val_attribute = || {
        node.attribute("val")
            .map(|text| text.trim().to_owned())
            .ok_or_else(|| invalid("has no `val`"))
    };
    let optional_text = |name: &str| node.text_at(name).map(String::from);
    let required_text =
        |name: &str| optional_text(name).ok_or_else(|| invalid(&format!("has no <{name}>")));
    let parameter = |owner| {
        Ok::<_, Diagnostic>(ExpressionQuery::Parameter {
            owner,
            path: required_text("Parameter")?,
            is_token: node.name().starts_with("Token"),
        })
    };
    let query = match node.name() {
        "ConstantIs" => {
            return Ok(Some(ExpressionKind::Constant(ExpressionValue::Boolean(matches!(
                val_attribute()?.as_str(),
                "QIF_TRUE" | "true"
            )))));
        }
        "ArithmeticConstant" => {
            return val_attribute()?
                .parse()
                .map(|number| Some(ExpressionKind::Constant(ExpressionValue::Number(number))))
                .map_err(|error| invalid(&format!("has an invalid `val`: {error}")));
        }
        "TokenConstant" => {
            return Ok(Some(ExpressionKind::Constant(ExpressionValue::Token(val_attribute()?))));
        }
        "VariableValue" => ExpressionQuery::Variable(required_text("VariableName")?),
        "ArithmeticParameterValue" | "TokenParameterValue" => {
            parameter(referenced_object(node).ok_or_else(|| invalid("has no numeric <ObjectId>"))?)?
        }
        "ArithmeticFeatureParameter" => {
            parameter(ParameterOwner::Feature(optional_text("FeatureTypeEnum")))?
        }
        "ArithmeticCharacteristicParameter" => {
            parameter(ParameterOwner::Characteristic(optional_text("CharacteristicTypeEnum")))?
        }
        "ArithmeticDMEParameter" => {
            parameter(ParameterOwner::Device(required_text("DMEClassNameEnum")?))?
        }
        "ArithmeticPartParameter" => parameter(ParameterOwner::Part)?,
        // QIF 2 calls the sampling category the sampling rigor.
        "SamplingCategoryIs" | "SamplingRigorIs" => ExpressionQuery::SamplingCategoryIs(
            val_attribute()?
                .parse()
                .map_err(|_| invalid("has a `val` that is not a whole number"))?,
        ),
        "CharacteristicIs" => ExpressionQuery::CharacteristicIs(val_attribute()?),
        "FeatureTypeIs" => ExpressionQuery::FeatureTypeIs(val_attribute()?),
        "ShapeClassIs" => ExpressionQuery::ShapeClassIs(val_attribute()?),
        "FeatureIsDatum" => ExpressionQuery::FeatureIsDatum,
        "FeatureIsInternal" => ExpressionQuery::FeatureIsInternal,
        "CharacteristicTolerance" => ExpressionQuery::Tolerance,
        "FeatureLength" => ExpressionQuery::FeatureLength,
        "FeatureArea" => ExpressionQuery::FeatureArea,
        "FeatureSize" => ExpressionQuery::FeatureSize,
        _ => return Ok(None),
    };
    Ok(Some(ExpressionKind::Query(query)))
}

fn referenced_object(node: Node) -> Option<ParameterOwner> {
    let reference = node.child("ObjectId")?;
    let id_or_link = reference.text().parse().ok()?;
    Some(match reference.attribute("xId") {
        Some(id) => {
            ParameterOwner::Object { id: id.parse().ok()?, linked_document_id: Some(id_or_link) }
        }
        None => ParameterOwner::Object { id: id_or_link, linked_document_id: None },
    })
}
