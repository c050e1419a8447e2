//! Parses a whole callout: its count and each of its facets. A facet is one of the separate things
//! that a callout requires, such as a hole's diameter or its depth.

use hextag_diagnostic::Diagnostic;
use hextag_model::{CharacteristicKind, Control, Decimal, QuantityKind, Requirement, Unit};

use crate::codes;
use crate::error::CalloutError;
use crate::number::DecimalMarks;
use crate::scanner::{self, CalloutDefaults, MAX_CALLOUT_BYTES, Scanner};
use crate::{dimension, frame, suffix, thread, typed_number, words};

/// A typed callout, as requirements or else as a note.
#[derive(Debug, Clone, PartialEq)]
pub struct CalloutOrNote {
    /// How many places the callout applies to: 4 for `4X`.
    pub repeat_count: usize,
    /// There is one facet, unless the callout requires several things, as a counterbored hole does.
    pub facets: Vec<Requirement>,
    pub warnings: Vec<Diagnostic>,
}

impl CalloutOrNote {
    /// A pass/fail note, with a warning that gives `reason`.
    pub fn new_note(text: &str, reason: impl std::fmt::Display) -> Self {
        let message = format!("the requirement is kept as a pass/fail note: {reason}");
        Self {
            repeat_count: 1,
            facets: vec![Requirement::new(
                CharacteristicKind::Note,
                Control::Text(text.trim().to_owned()),
            )],
            warnings: vec![Diagnostic::warning(codes::KEPT_AS_NOTE, message)],
        }
    }
}

/// A callout whose whole text was understood.
pub struct ParsedCallout {
    /// The 4 of `4X`, or `None` if the text gives no count.
    pub repeat_count: Option<usize>,
    pub facets: Vec<Requirement>,
    /// Whether some value took the default unit because it names no unit of its own.
    pub has_used_default_unit: bool,
}

/// Never fails: a text that does not parse in full becomes one note, with a warning that says why.
/// `unit` applies to values that name no unit.
pub fn parse_callout_or_note(text: &str, unit: &Unit) -> CalloutOrNote {
    match parse_callout(text, CalloutDefaults { unit, decimal_marks: DecimalMarks::default() }) {
        Ok(ParsedCallout { repeat_count: count, facets, .. }) => {
            CalloutOrNote { repeat_count: count.unwrap_or(1), facets, warnings: Vec::new() }
        }
        Err(reason) => CalloutOrNote::new_note(text, reason),
    }
}

/// Parses the whole text, and fails unless it can be read in exactly one way.
pub fn parse_callout(text: &str, defaults: CalloutDefaults) -> Result<ParsedCallout, CalloutError> {
    if text.len() > MAX_CALLOUT_BYTES {
        return Err(CalloutError::TooLong);
    }
    let text = scanner::normalize_symbols(text);
    let scanner = &mut Scanner::new(&text, defaults);
    let mut count = parse_leading_count(scanner)?;
    let mut facets: Vec<Requirement> = Vec::new();
    loop {
        let facet_start = *scanner;
        let Some(mut facet) = parse_facet(scanner, facets.last())? else {
            return Err(if facets.is_empty() {
                CalloutError::NotACallout
            } else {
                facet_start.unexpected_text_error()
            });
        };
        suffix::parse_suffix(scanner, &mut facet, &mut count)?;
        facets.push(facet);
        if scanner.is_at_end() {
            return Ok(ParsedCallout {
                repeat_count: count,
                facets,
                has_used_default_unit: scanner.has_used_default_unit,
            });
        }
    }
}

fn parse_facet(
    scanner: &mut Scanner,
    previous: Option<&Requirement>,
) -> Result<Option<Requirement>, CalloutError> {
    let follows_x = previous.is_some() && scanner.eat_word(&["X"]);
    let hole_remark = words::parse_hole_symbol(scanner);
    let start = *scanner;
    let mut requirement = frame::parse_frame(scanner)?.or_else(|| thread::parse_thread(scanner));
    if requirement.is_none() {
        requirement = dimension::parse_dimension(scanner, previous.is_none(), follows_x)?;
    }
    let Some(mut facet) = requirement else { return Ok(None) };
    let is_angle = |facet: &Requirement| {
        facet.unit().is_some_and(|unit| unit.quantity_kind() == QuantityKind::Angle)
    };
    let may_follow = match previous {
        None => true,
        // After an X comes the angle of a chamfer or a countersink, or a hole's depth.
        Some(previous) if follows_x => {
            facet.kind == CharacteristicKind::Depth || is_angle(&facet) && !is_angle(previous)
        }
        // The 4 of `4 M6` may be a count.
        Some(previous)
            if previous.kind == CharacteristicKind::Length
                && previous.definition_problem_text().is_some() =>
        {
            false
        }
        Some(_) => !matches!(facet.kind, CharacteristicKind::Length | CharacteristicKind::Angle),
    };
    if !may_follow {
        return Err(start.unexpected_text_error());
    }
    facet.remarks.extend(hole_remark.map(str::to_owned));
    Ok(Some(facet))
}

/// Parses `4X` or `4 HOLES`. ASME Y14.5 writes the X of a count directly after its number, and the
/// X that means "by" between spaces. People do not always follow that rule.
fn parse_leading_count(scanner: &mut Scanner) -> Result<Option<usize>, CalloutError> {
    if let Some(count) = suffix::parse_place_count(scanner)? {
        scanner.eat_symbol(&[":", ","]);
        return Ok(Some(count));
    }
    let mut lookahead = *scanner;
    let Some(count) = lookahead.eat_integer() else { return Ok(None) };
    let after_number = lookahead.remaining_with_leading_space();
    if !lookahead.eat_symbol(&["X", "x"]) {
        return Ok(None);
    }
    let mut after = lookahead;
    // Before a symbol, a word, or a thread such as `1/4-20 UNC`, the number can only be a count.
    if thread::parse_thread(&mut after).is_none()
        && let Some(next_number) = typed_number::parse_typed_number(&mut after, false)?
    {
        let is_angle =
            next_number.unit.is_some_and(|unit| unit.quantity_kind() == QuantityKind::Angle);
        let is_45_degrees = is_angle && next_number.value == Decimal::new(45, 0);
        let is_named_chamfer =
            is_angle && words::names_chamfer(scanner.remaining_with_leading_space());
        let is_count =
            after_number.starts_with("X ") || after_number.starts_with("x ") && !is_45_degrees;
        // People type `2x 45°` for both a chamfer and a count, and `8 x 45°` may be a full circle.
        let is_usual_chamfer = is_45_degrees && !after_number.starts_with("x ") && count != 8;
        if is_angle && count == 1 || !is_count && (is_named_chamfer || is_usual_chamfer) {
            return Ok(None);
        }
        if !is_count || is_named_chamfer {
            return Err(CalloutError::CountOrSize(count));
        }
    }
    *scanner = lookahead;
    suffix::checked_count(count).map(Some)
}
