//! Reads one typed callout in the light of the requirement that it replaces.

use hextag_callout::{
    CalloutDefaults, CalloutError, DecimalMarks, ParsedCallout, kind_for_quantity, parse_callout,
    parse_sentence,
};
use hextag_model::{
    CharacteristicKind, Control, ProfileDisposition, Requirement, UNLESS_OTHERWISE_SPECIFIED, Unit,
    UnitBasis,
};

/// Splits `4X` from the front of a callout as it is shown.
pub(super) fn split_count(text: &str) -> (Option<usize>, &str) {
    match text.split_once("X ").map(|(count, rest)| (count.parse(), rest)) {
        Some((Ok(count), rest)) => (Some(count), rest.trim()),
        _ => (None, text),
    }
}

/// Numbers with no unit are in `unit`, or else in that of `old`.
pub(super) fn parse_over(
    old: &Requirement,
    text: &str,
    unit: Option<&Unit>,
    length_unit: &Unit,
) -> Result<ParsedCallout, CalloutError> {
    let text = without_inherited_words(old, text);
    let parse = |unit| {
        let defaults = CalloutDefaults { unit, decimal_marks: DecimalMarks::default() };
        parse_callout(&text, defaults).or_else(|reason| {
            parse_sentence(&text, defaults).map(ParsedCallout::from).ok_or(reason)
        })
    };
    // Nobody dimensions a part in meters, so that unit is the fault that is being corrected.
    let Some(default_unit) = unit.or(old.unit().filter(|unit| unit.name() != "m")) else {
        return parse(length_unit);
    };
    let fits_unit = |facet: &Requirement| {
        unit.is_some()
            || matches!(default_unit.name(), "mm" | "in")
            || ["", old.kind.symbol()].contains(&facet.kind.symbol())
    };
    let mut parsed = match parse(default_unit) {
        Ok(parsed) if parsed.facets.iter().all(fits_unit) => parsed,
        Err(cause) if unit.is_some() => return Err(cause),
        _ => return parse(length_unit),
    };
    if old.kind == CharacteristicKind::SurfaceTexture
        && parsed.has_used_default_unit
        && let [facet] = &mut parsed.facets[..]
    {
        relabel(facet, default_unit);
    }
    Ok(parsed)
}

/// Removes the words that are shown with `old` but need not be in the grammar, such as its label.
fn without_inherited_words(old: &Requirement, text: &str) -> String {
    let mut text = text.strip_suffix(&old.remarks.join(", ")).unwrap_or(text).to_owned();
    let bare_requirement = Requirement::new(old.kind, old.control.clone());
    if let Some(segment_note) =
        bare_requirement.framed_callout().map(|callout| callout.text_after_frame)
        && !segment_note.is_empty()
    {
        text = text.replace(&segment_note, "");
    }
    if let Some(label) = old.dimension().and_then(|dimension| dimension.label.as_ref())
        && old.kind != CharacteristicKind::SurfaceTexture
    {
        let (count, callout) = split_count(&text);
        let (bracket, callout) = callout.split_at(usize::from(callout.starts_with(['[', '('])));
        if let Some(values) = callout.strip_prefix(&format!("{label} ")) {
            let count = count.map(|count| format!("{count}X ")).unwrap_or_default();
            return format!("{count}{bracket}{values}").trim().to_owned();
        }
    }
    text.trim().to_owned()
}

/// Gives `new` what its text cannot say, unless it is another kind of requirement.
pub(super) fn inherit_from(old: &Requirement, new: &mut Requirement, text: &str) {
    let has_same_symbol = !new.kind.symbol().is_empty() && new.kind.symbol() == old.kind.symbol();
    match (&old.control, &mut new.control) {
        (Control::Dimension(old_dimension), Control::Dimension(dimension)) => {
            let quantity_kind = dimension.unit.quantity_kind();
            let names_no_kind = new.kind == kind_for_quantity(quantity_kind)
                && !text.to_uppercase().contains("LENGTH");
            if quantity_kind != old_dimension.unit.quantity_kind()
                || !(names_no_kind || has_same_symbol || new.kind == old.kind)
            {
                return;
            }
            dimension.label = dimension.label.take().or_else(|| old_dimension.label.clone());
            dimension.taper_length =
                dimension.taper_length.take().or_else(|| old_dimension.taper_length.clone());
        }
        (Control::Zone(old_zone), Control::Zone(zone)) if has_same_symbol => {
            zone.composite_segment = zone.composite_segment.or(old_zone.composite_segment);
        }
        _ => return,
    }
    new.kind = old.kind;
    new.direction = old.direction;
    let has_own_remarks = !new.remarks.is_empty();
    let repeats_remarks = text.ends_with(&old.remarks.join(", "));
    for remark in old.remarks.iter().rev() {
        let is_kept = repeats_remarks
            || !can_be_typed(remark) && (!has_own_remarks || text.contains(remark.as_str()));
        if is_kept && !new.remarks.contains(remark) {
            new.remarks.insert(0, remark.clone());
        }
    }
}

/// Whether the grammar has these words, so that a text which lacks them has removed them.
fn can_be_typed(remark: &str) -> bool {
    let Some(unit) = Unit::from_name("mm") else { return false };
    let defaults = CalloutDefaults { unit: &unit, decimal_marks: DecimalMarks::default() };
    let callout = parse_callout(&format!("⌀2 ±1 {remark}"), defaults);
    remark != UNLESS_OTHERWISE_SPECIFIED
        && callout.is_ok_and(|callout| callout.facets[0].remarks == [remark])
}

/// Keeps the numbers, and says that they are in `unit`. Returns whether the requirement has numbers
/// of that kind.
pub(super) fn relabel(requirement: &mut Requirement, unit: &Unit) -> bool {
    let mut other_values = Vec::new();
    let main_unit = match &mut requirement.control {
        Control::Text(_) => return false,
        Control::Dimension(dimension) => {
            other_values.extend(&mut dimension.taper_length);
            &mut dimension.unit
        }
        Control::Zone(zone) => {
            let zone = &mut **zone;
            other_values.extend(
                [&mut zone.end_size, &mut zone.max_size, &mut zone.projected_height]
                    .into_iter()
                    .flatten(),
            );
            if let Some(
                ProfileDisposition::OuterBoundary(offset) | ProfileDisposition::Center(offset),
            ) = &mut zone.profile_disposition
            {
                other_values.push(offset);
            }
            match &mut zone.unit_basis {
                Some(UnitBasis::Span(size) | UnitBasis::Circle(size)) => other_values.push(size),
                Some(UnitBasis::Area(length, width)) => other_values.extend([length, width]),
                None => {}
            }
            &mut zone.unit
        }
    };
    if main_unit.quantity_kind() != unit.quantity_kind() {
        return false;
    }
    for value in other_values.into_iter().filter(|value| value.unit == *main_unit) {
        value.unit = unit.clone();
    }
    *main_unit = unit.clone();
    true
}
