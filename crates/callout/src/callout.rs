//! Parses a whole callout: its count and each of its facets. A facet is one of the separate things
//! that a callout requires, such as a hole's diameter or its depth.

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    CharacteristicKind, Control, Decimal, QuantityKind, Requirement, Tolerance, Unit,
};

use crate::codes;
use crate::error::CalloutError;
use crate::number::DecimalMarks;
use crate::scanner::{self, CalloutDefaults, MAX_CALLOUT_BYTES, Scanner};
use crate::sentence::{ParsedSentence, parse_sentence};
use crate::{count, dimension, font_syntax, frame, suffix, thread, words};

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

impl From<ParsedSentence> for ParsedCallout {
    fn from(
        ParsedSentence { repeat_count, facets, has_used_default_unit, .. }: ParsedSentence,
    ) -> Self {
        Self { repeat_count, facets, has_used_default_unit }
    }
}

/// The warning for a callout whose own text has a unit that is not known.
pub fn unknown_unit_warning(facets: &[Requirement], default_unit: &Unit) -> Option<Diagnostic> {
    let mut units = facets.iter().filter_map(Requirement::unit);
    let unit = units.find(|unit| unit.is_unknown() && *unit != default_unit)?;
    let message =
        format!("`{unit}` is read as a unit that hextag does not know, so it is never converted");
    Some(Diagnostic::warning(codes::UNKNOWN_UNIT, message))
}

/// Never fails: a text that is neither a callout nor a sentence with sure limits becomes one note,
/// with a warning that says why.
/// `unit` applies to values that name no unit.
pub fn parse_callout_or_note(text: &str, unit: &Unit) -> CalloutOrNote {
    let defaults = CalloutDefaults { unit, decimal_marks: DecimalMarks::default() };
    let callout = parse_callout(text, defaults)
        .or_else(|reason| parse_sentence(text, defaults).map(ParsedCallout::from).ok_or(reason));
    match callout {
        Ok(ParsedCallout { repeat_count: count, facets, .. }) => {
            let warnings = Vec::from_iter(unknown_unit_warning(&facets, unit));
            CalloutOrNote { repeat_count: count.unwrap_or(1), facets, warnings }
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
    if let Some(symbols) = font_syntax::decode_as_gdt_font(&text)
        && let Ok(callout) = parse_symbols(&symbols, defaults)
        && font_syntax::is_font_evident(&text, &symbols, &callout.facets[0], defaults.unit)
    {
        return Ok(callout);
    }
    parse_symbols(&text, defaults)
}

/// Parses a text in which each symbol has its one spelling.
fn parse_symbols(text: &str, defaults: CalloutDefaults) -> Result<ParsedCallout, CalloutError> {
    let scanner = &mut Scanner::new(text, defaults);
    let mut count = count::parse_leading_count(scanner)?;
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
        check_facet(&facet, facets.last(), facet_start)?;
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

fn check_facet(
    facet: &Requirement,
    previous: Option<&Requirement>,
    start: Scanner,
) -> Result<(), CalloutError> {
    let (Some(dimension), Some(previous)) = (facet.dimension(), previous) else { return Ok(()) };
    // The dash of `M8 - 16 DEEP` is no sign.
    if facet.kind == CharacteristicKind::Depth
        && dimension.nominal.as_ref().is_some_and(Decimal::is_negative)
    {
        return Err(start.unexpected_text_error());
    }
    // The MAX of `0.5 X 45° MAX` is usually meant for the size.
    let has_one_limit = matches!(&dimension.tolerance, Some(Tolerance::Limits { lower, upper }) if lower.is_none() || upper.is_none());
    let follows_bare_size =
        !is_angle(previous) && previous.dimension().is_some_and(|size| size.tolerance.is_none());
    if is_angle(facet) && has_one_limit && follows_bare_size {
        return Err(CalloutError::SizeOrAngleTolerance);
    }
    Ok(())
}

fn is_angle(facet: &Requirement) -> bool {
    facet.unit().is_some_and(|unit| unit.quantity_kind() == QuantityKind::Angle)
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
        // The tolerance of `45° X 1 ±0.1` can only be the length's.
        let may_be_angle = follows_x && !previous.is_some_and(is_angle);
        requirement = dimension::parse_dimension(scanner, previous.is_none(), may_be_angle)?;
    }
    let Some(mut facet) = requirement else { return Ok(None) };
    // `24 V` and `5 Nm` are as often a rating or a setting. As a note, they can be passed.
    if let Some(dimension) = facet.dimension()
        && !matches!(dimension.unit.quantity_kind(), QuantityKind::Length | QuantityKind::Angle)
        && dimension.unit != *scanner.default_unit
        && dimension.tolerance.is_none()
        && facet.needs_verification()
    {
        return Err(CalloutError::QuantityWithoutLimits(dimension.unit.clone()));
    }
    let may_follow = match previous {
        None => true,
        // A chamfer may have its angle first.
        Some(previous)
            if follows_x && is_angle(previous) && facet.kind == CharacteristicKind::Length =>
        {
            previous.remarks.iter().all(|remark| remark == "CHAMFER")
        }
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
