//! Compares what was read from a drawing with its key.

use hextag_model::{
    Annotation, CharacteristicFamily, CharacteristicKind, Dimension, DimensionRole, Model,
    Modifier, QuantityKind, Requirement, SheetCallout, Tolerance, ToleranceZone, ZoneShape,
};

use super::key::KeyRow;

/// How far a key's point may be from a callout's rectangle, in points.
const MAX_DISTANCE: f64 = 12.0;

#[derive(Debug, Default)]
pub struct Score {
    pub keyed: usize,
    /// Right in kind, count, every value, modifiers and status.
    pub right: usize,
    /// Those of `right` that ask for a review nevertheless.
    pub right_with_review: usize,
    pub wrong_with_review: usize,
    pub wrong_without_review: usize,
    /// Not in the bill, but listed as unread.
    pub unread: usize,
    /// Neither in the bill nor listed as unread.
    pub missing: usize,
    pub false_with_review: usize,
    pub false_without_review: usize,
    /// A line for each callout that is not right.
    pub faults: Vec<String>,
}

/// One facet that was read.
struct FoundValue<'a> {
    annotation: &'a Annotation,
    callout: &'a SheetCallout,
    requirement: &'a Requirement,
}

pub fn score(model: &Model, key: &[KeyRow]) -> Score {
    let mut values = Vec::new();
    for annotation in &model.annotations {
        let callout = annotation.sheet_callout.as_deref().unwrap();
        for requirement in &annotation.facets {
            values.push(FoundValue { annotation, callout, requirement });
        }
    }
    let mut rows: Vec<&KeyRow> = key.iter().filter(|row| row.is_scored()).collect();
    let mut score = Score { keyed: rows.len(), ..Score::default() };

    // Right readings are paired first, so that a missing callout does not take its neighbor's.
    for (row, value) in take_nearest_pairs(&mut rows, &mut values, is_right) {
        score.right += 1;
        score.right_with_review += usize::from(value.callout.review.is_some());
        // A key has one row for a chamfer's size and angle, and for a countersink's.
        if matches!(row.kind.as_str(), "chamfer" | "countersink") || row.text.contains('⌵') {
            values.retain(|other| {
                other.annotation.id != value.annotation.id || !is_printed_in(row, other.requirement)
            });
        }
    }
    for (row, value) in take_nearest_pairs(&mut rows, &mut values, |_, _| true) {
        match value.callout.review {
            Some(_) => score.wrong_with_review += 1,
            None => score.wrong_without_review += 1,
        }
        score.faults.push(format!("wrong   {}: {}", describe_row(row), describe_value(&value)));
    }
    for row in rows {
        let mut unread_callouts =
            model.unread_annotations.iter().filter_map(|unread| unread.sheet_callout.as_deref());
        if let Some(callout) =
            unread_callouts.find(|callout| distance(row, callout) <= MAX_DISTANCE)
        {
            score.unread += 1;
            score.faults.push(format!("unread  {}: `{}`", describe_row(row), callout.text));
        } else {
            score.missing += 1;
            score.faults.push(format!("missing {}", describe_row(row)));
        }
    }
    for value in values {
        let is_note = value.requirement.kind == CharacteristicKind::Note;
        let is_from_keyed_note = key.iter().any(|row| {
            matches!(row.kind.as_str(), "note" | "table")
                && distance(row, value.callout) <= MAX_DISTANCE
        });
        if is_note || is_from_keyed_note {
            continue;
        }
        match value.callout.review {
            Some(_) => score.false_with_review += 1,
            None => score.false_without_review += 1,
        }
        score.faults.push(format!("false   {}", describe_value(&value)));
    }
    score
}

/// Removes and returns the pairs that `is_pair` accepts, nearest first.
fn take_nearest_pairs<'a>(
    rows: &mut Vec<&'a KeyRow>,
    values: &mut Vec<FoundValue<'a>>,
    is_pair: impl Fn(&KeyRow, &FoundValue) -> bool,
) -> Vec<(&'a KeyRow, FoundValue<'a>)> {
    let mut candidates = Vec::new();
    for (row_index, row) in rows.iter().enumerate() {
        for (value_index, value) in values.iter().enumerate() {
            if distance(row, value.callout) <= MAX_DISTANCE && is_pair(row, value) {
                let center = value.callout.bounds.center();
                let distance_to_center = (center.x - row.x).hypot(center.y - row.y);
                candidates.push((distance_to_center, row_index, value_index));
            }
        }
    }
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut free_rows: Vec<_> = rows.drain(..).map(Some).collect();
    let mut free_values: Vec<_> = values.drain(..).map(Some).collect();
    let mut pairs = Vec::new();
    for (_, row_index, value_index) in candidates {
        if free_rows[row_index].is_some() && free_values[value_index].is_some() {
            pairs.extend(free_rows[row_index].take().zip(free_values[value_index].take()));
        }
    }
    rows.extend(free_rows.into_iter().flatten());
    values.extend(free_values.into_iter().flatten());
    pairs
}

fn distance(row: &KeyRow, callout: &SheetCallout) -> f64 {
    if row.sheet_number != callout.sheet_number {
        return f64::INFINITY;
    }
    let bounds = callout.bounds;
    let outside_x = (bounds.left - row.x).max(row.x - bounds.right).max(0.0);
    let outside_y = (bounds.top - row.y).max(row.y - bounds.bottom).max(0.0);
    outside_x.hypot(outside_y)
}

fn is_right(row: &KeyRow, value: &FoundValue) -> bool {
    let requirement = value.requirement;
    if value.annotation.sites.len() != row.count || !has_kind(requirement, &row.kind) {
        return false;
    }
    if let Some(zone) = requirement.zone() {
        return is_zone_right(row, requirement, zone);
    }
    if row.kind == "thread" {
        // The designation runs up to the first word or depth, as in `M6x1 - 6H THRU`.
        let is_kept = |character: &char| character.is_alphanumeric() || *character == '/';
        let simplified = |text: &str| -> String {
            text.to_uppercase().replace('×', "X").chars().filter(is_kept).collect()
        };
        let designation = requirement.to_string();
        let first_word = designation.split_whitespace().next().unwrap_or_default();
        return simplified(&row.text).contains(&simplified(first_word));
    }
    if row.kind == "finish" {
        return is_printed_in(row, requirement);
    }
    requirement.dimension().is_some_and(|dimension| is_dimension_right(row, dimension))
}

fn has_kind(requirement: &Requirement, key_kind: &str) -> bool {
    use CharacteristicKind as Kind;
    let kind = requirement.kind;
    let quantity_kind = kind.family().quantity_kind();
    match key_kind {
        "linear" => {
            quantity_kind == Some(QuantityKind::Length)
                && !matches!(
                    kind,
                    Kind::Diameter | Kind::SphericalDiameter | Kind::Radius | Kind::SphericalRadius
                )
        }
        "chamfer" => quantity_kind == Some(QuantityKind::Length),
        "angle" => quantity_kind == Some(QuantityKind::Angle),
        "diameter" | "counterbore" | "countersink" => {
            matches!(kind, Kind::Diameter | Kind::SphericalDiameter)
        }
        "radius" => matches!(kind, Kind::Radius | Kind::SphericalRadius),
        "finish" => kind.family() == CharacteristicFamily::SurfaceTexture,
        "concentricity" => matches!(kind, Kind::Concentricity | Kind::Coaxiality),
        _ => kind.name() == key_kind,
    }
}

fn is_zone_right(row: &KeyRow, requirement: &Requirement, zone: &ToleranceZone) -> bool {
    let printed_zone = row
        .text
        .split('|')
        .find(|cell| cell.contains(|c: char| c.is_ascii_digit()) && !cell.contains(['X', 'x']));
    let printed_zone = printed_zone.unwrap_or(&row.text);
    let capitals =
        |text: &str| -> String { text.chars().filter(char::is_ascii_uppercase).collect() };
    let read_text = requirement.to_string();
    let has_same_count_of =
        |symbol| row.text.matches(symbol).count() == read_text.matches(symbol).count();
    let mut read_letters = String::new();
    for datum in zone.datums.iter() {
        for feature_use in &datum.feature_uses {
            read_letters += &feature_use.letter;
        }
    }
    is_same(row.zone, Some(zone.size.to_f64()))
        && capitals(&row.datums) == read_letters
        && printed_zone.contains('⌀') == (zone.shape != ZoneShape::Width)
        && printed_zone.contains('Ⓜ') == requirement.has_modifier(&Modifier::MaximumMaterial)
        && ['Ⓜ', 'Ⓛ', 'Ⓕ', 'Ⓣ', 'Ⓤ', 'Ⓟ'].into_iter().all(has_same_count_of)
}

fn is_dimension_right(row: &KeyRow, dimension: &Dimension) -> bool {
    // The bracket comes before the value. One after it holds a remark, or the other unit's value.
    let before_value = |bracket: char| {
        let value_text = row.text.trim_start_matches(|c: char| c.is_ascii_digit() && row.count > 1);
        value_text.chars().take_while(|c| !c.is_ascii_digit()).any(|c| c == bracket)
    };
    let keyed_role = if before_value('[') || row.text.contains("BSC") {
        DimensionRole::Basic
    } else if before_value('(') || row.text.contains("REF") {
        DimensionRole::Reference
    } else {
        DimensionRole::Required
    };
    let number =
        |decimal: &Option<hextag_model::Decimal>| decimal.as_ref().map(|decimal| decimal.to_f64());
    let nominal = number(&dimension.nominal);
    let has_no_deviations = row.upper.is_none() && row.lower.is_none();
    let has_keyed_values = match &dimension.tolerance {
        Some(Tolerance::Fit(class)) => row.text.contains(class) && is_same(row.nominal, nominal),
        Some(Tolerance::Deviations { lower, upper }) => {
            is_same(row.nominal, nominal)
                && is_same(row.upper, number(upper))
                && is_same(row.lower, number(lower))
        }
        // `R0.5 MAX` may be keyed with its value as the nominal.
        Some(Tolerance::Limits { lower, upper }) if has_no_deviations => {
            (row.text.to_uppercase().contains("MAX") && is_same(row.nominal, number(upper)))
                || (row.text.to_uppercase().contains("MIN") && is_same(row.nominal, number(lower)))
        }
        Some(Tolerance::Limits { lower, upper }) => {
            is_same(row.upper, number(upper)) && is_same(row.lower, number(lower))
        }
        None => is_same(row.nominal, nominal) && has_no_deviations && !has_fit(&row.text),
    };
    dimension.role == keyed_role && has_keyed_values
}

/// Whether a tolerance class such as `H7` follows a number.
fn has_fit(text: &str) -> bool {
    let characters: Vec<char> = text.chars().filter(|character| *character != ' ').collect();
    characters.windows(3).any(|window| {
        window[0].is_ascii_digit()
            && "defghjkmnpDEFGHJKNP".contains(window[1])
            && window[2].is_ascii_digit()
    })
}

/// Whether the requirement's first number stands in the row's text.
fn is_printed_in(row: &KeyRow, requirement: &Requirement) -> bool {
    let numbers_in = |text: &str| -> Vec<f64> {
        let text = text.replace(',', ".");
        text.split(|c: char| !c.is_ascii_digit() && c != '.')
            .filter_map(|word| word.parse().ok())
            .collect()
    };
    numbers_in(&requirement.to_string())
        .first()
        .is_some_and(|number| numbers_in(&row.text).contains(number))
}

fn is_same(keyed: Option<f64>, read: Option<f64>) -> bool {
    match (keyed, read) {
        (Some(keyed), Some(read)) => (keyed - read).abs() < 1e-4 * keyed.abs().min(1.0) + 1e-9,
        (keyed, read) => keyed.is_none() && read.is_none(),
    }
}

fn describe_row(row: &KeyRow) -> String {
    format!(
        "sheet {} ({}, {}) {}X {} `{}`",
        row.sheet_number, row.x, row.y, row.count, row.kind, row.text
    )
}

fn describe_value(value: &FoundValue) -> String {
    let SheetCallout { sheet_number, bounds, text, review, .. } = value.callout;
    let center = bounds.center();
    format!(
        "sheet {sheet_number} ({:.0}, {:.0}) {}X {} `{}` from `{text}`, review {review:?}",
        center.x,
        center.y,
        value.annotation.sites.len(),
        value.requirement.kind.name(),
        value.requirement,
    )
}
