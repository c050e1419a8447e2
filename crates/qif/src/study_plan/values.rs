//! The numbers and limits in a study plan.

use hextag_diagnostic::Diagnostic;
use hextag_measurement::study::{AllowedExceptions, Criterion, CriterionBound, Statistic};
use hextag_xml::Node;

use crate::codes;
use crate::elements::{element_error, required_child};

pub(super) fn invalid_value(node: Node, expected: &str) -> Diagnostic {
    element_error(codes::INVALID_VALUE, node, format_args!("is not {expected}"))
}

fn parse_number(node: Node) -> Result<f64, Diagnostic> {
    node.text()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| invalid_value(node, "a number"))
}

pub(super) fn parse_fraction(node: Node) -> Result<f64, Diagnostic> {
    let fraction = parse_number(node)?;
    if (0.0..=1.0).contains(&fraction) {
        Ok(fraction)
    } else {
        Err(invalid_value(node, "between 0 and 1"))
    }
}

pub(super) fn parse_positive_integer(node: Node) -> Result<usize, Diagnostic> {
    node.text()
        .parse()
        .ok()
        .filter(|number| *number > 0)
        .ok_or_else(|| invalid_value(node, "a whole number above 0"))
}

pub(super) fn read_exceptions(node: Node) -> Result<AllowedExceptions, Diagnostic> {
    let Some(exceptions_element) = node.child("NumberAllowedExceptions") else {
        return Ok(AllowedExceptions::Count(0));
    };
    Ok(match exceptions_element.child("Count") {
        Some(count) => AllowedExceptions::Count(
            count.text().parse().map_err(|_| invalid_value(count, "a whole number"))?,
        ),
        None => AllowedExceptions::Fraction(parse_fraction(required_child(
            exceptions_element,
            "Fraction",
        )?)?),
    })
}

/// Reads either a bare number, or a limit with its allowed exceptions.
pub(super) fn read_criterion(
    node: Node,
    statistic: Statistic,
    bound: CriterionBound,
) -> Result<Criterion, Diagnostic> {
    let limit =
        parse_number(if node.has_children() { required_child(node, "Limit")? } else { node })?;
    Ok(Criterion {
        allowed_exceptions: read_exceptions(node)?,
        extreme_limit: node.child("ExtremeLimit").map(parse_number).transpose()?,
        ..Criterion::new(statistic, bound, limit)
    })
}

pub(super) fn map_limits(criterion: Criterion, change: impl Fn(f64) -> f64) -> Criterion {
    Criterion {
        limit: change(criterion.limit),
        extreme_limit: criterion.extreme_limit.map(change),
        ..criterion
    }
}
