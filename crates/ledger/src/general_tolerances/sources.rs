//! Which texts state a bill's general tolerances, and what a revision or an import does to them.

use hextag_callout::states_general_tolerances;
use hextag_diagnostic::{Action, Diagnostic};
use hextag_model::{
    Bill, Characteristic, CharacteristicKind, Control, Facet, GeneralStatement,
    GeneralToleranceSources, QuantityKind, Requirement, StatementOrigin, Unit,
};

use crate::codes;

fn stated_text(facet: &Facet) -> Option<&String> {
    match &facet.requirement.control {
        Control::Text(text) if facet.requirement.kind != CharacteristicKind::Thread => {
            states_general_tolerances(text).then_some(text)
        }
        _ => None,
    }
}

fn is_from_note(statement: &GeneralStatement) -> bool {
    matches!(statement.origin, StatementOrigin::Note { .. })
}

pub(super) fn is_or_was_source(bill: &Bill, characteristic: &Characteristic) -> bool {
    characteristic.facets.iter().any(|facet| {
        let has_statement_from_note = bill.general_tolerances.statements.iter().any(|statement| {
            matches!(&statement.origin, StatementOrigin::Note { annotation_id } if *annotation_id == facet.annotation_id)
        });
        has_statement_from_note || stated_text(facet).is_some()
    })
}

/// Replaces the statements of notes with what the active notes say now.
pub(super) fn collect_notes(bill: &mut Bill) {
    let mut sources = std::mem::take(&mut bill.general_tolerances);
    sources.statements.retain(|statement| !is_from_note(statement));
    let mut seen_texts = rustc_hash::FxHashSet::default();
    for facet in bill.active_characteristics().flat_map(|characteristic| &characteristic.facets) {
        if let Some(text) = stated_text(facet).filter(|&text| seen_texts.insert(text)) {
            let origin = StatementOrigin::Note { annotation_id: facet.annotation_id.clone() };
            sources.statements.push(GeneralStatement { text: text.clone(), origin });
        }
    }
    sources.length_unit = if sources.is_empty() {
        None
    } else {
        sources.length_unit.or_else(|| sole_length_unit(bill))
    };
    bill.general_tolerances = sources;
}

/// The unit of the dimensions that need a general tolerance, or else of all the bill's lengths.
/// `None` if there are several.
pub(super) fn sole_length_unit(bill: &Bill) -> Option<Unit> {
    let units_of = |is_wanted: fn(&Requirement) -> bool| {
        let facets =
            bill.active_characteristics().flat_map(|characteristic| &characteristic.facets);
        let requirements = facets
            .map(|facet| &facet.requirement)
            .filter(move |requirement| is_wanted(requirement));
        requirements.filter_map(Requirement::unit).filter(|unit| {
            unit.quantity_kind() == QuantityKind::Length
                && !matches!(unit.name(), "um" | "uin" | "mil")
        })
    };
    let has_bare_length = units_of(Requirement::can_take_general_tolerance).next().is_some();
    let mut units =
        units_of(if has_bare_length { Requirement::can_take_general_tolerance } else { |_| true });
    let first_unit = units.next()?;
    // No title block is in meters, whatever unit its model was saved in.
    (units.all(|unit| unit == first_unit) && matches!(first_unit.name(), "mm" | "in"))
        .then(|| first_unit.clone())
}

/// The texts that are in effect, on one line.
pub(super) fn describe(sources: &GeneralToleranceSources) -> Option<String> {
    let text = sources.setting.clone().or_else(|| describe_statements(sources))?;
    Some(text.lines().map(str::trim).collect::<Vec<_>>().join("; "))
}

fn describe_statements(sources: &GeneralToleranceSources) -> Option<String> {
    let texts: Vec<_> =
        sources.statements.iter().map(|statement| statement.text.as_str()).collect();
    (!texts.is_empty()).then(|| texts.join("\n"))
}

/// The warning for a person whose setting hides a change in what the source states.
pub(super) fn overridden_warning(
    old: &GeneralToleranceSources,
    new: &GeneralToleranceSources,
) -> Option<Diagnostic> {
    let setting = new.setting.as_ref()?;
    let [from, to] = [old, new].map(|sources| {
        describe_statements(sources).map_or("none".to_owned(), |text| {
            format!("`{}`", text.split_whitespace().collect::<Vec<_>>().join(" "))
        })
    });
    let message = format!(
        "the source's general tolerances have changed from {from} to {to}, but the setting `{setting}` stays in effect"
    );
    let warning = Diagnostic::warning(codes::GENERAL_TOLERANCES_OVERRIDDEN, message);
    (from != to).then(|| {
        warning.with_advice("set them again, or clear the setting", [Action::SetGeneralTolerances])
    })
}

/// A new model replaces what the old one stated. What a person or a balloon list gave stays.
pub(crate) fn sources_after_revision(
    old: &GeneralToleranceSources,
    new: &GeneralToleranceSources,
) -> GeneralToleranceSources {
    let is_from_list =
        |statement: &GeneralStatement| statement.origin == StatementOrigin::BalloonList;
    let mut sources = new.clone();
    let list_statement = old.statements.iter().find(|statement| is_from_list(statement));
    if let Some(statement) = list_statement {
        sources.statements.retain(|statement| !is_from_list(statement));
        sources.statements.push(statement.clone());
    }
    if old.setting.is_some() || list_statement.is_some() {
        sources.setting = old.setting.clone().or(sources.setting);
        sources.length_unit = old.length_unit.clone().or(sources.length_unit);
    }
    sources
}

/// A part has one title block, so a list's statement replaces that of an earlier list.
pub(crate) fn sources_after_import(
    old: &GeneralToleranceSources,
    list: GeneralToleranceSources,
    allows_updates: bool,
) -> Result<GeneralToleranceSources, Diagnostic> {
    let mut sources = old.clone();
    let Some(mut statement) = list.statements.into_iter().next() else { return Ok(sources) };
    if let Some(unit) = list.length_unit
        && *sources.length_unit.get_or_insert_with(|| unit.clone()) != unit
    {
        let name = if unit.name() == "in" { "INCHES" } else { unit.name() };
        statement.text = format!("DIMENSIONS IN {name}\n{}", statement.text);
    }
    match sources
        .statements
        .iter_mut()
        .find(|known_statement| known_statement.origin == statement.origin)
    {
        Some(known_statement) if *known_statement != statement && !allows_updates => {
            let [from, to] =
                [&known_statement.text, &statement.text].map(|text| text.replace('\n', "; "));
            let message = format!(
                "the general tolerances are `{from}` in the ledger, but `{to}` in the list"
            );
            let advice = "if the list is a new revision of the same drawing, allow the update";
            return Err(Diagnostic::error(codes::GENERAL_TOLERANCES_CHANGED, message)
                .with_advice(advice, [Action::AllowUpdate]));
        }
        Some(known_statement) => *known_statement = statement,
        None => sources.statements.push(statement),
    }
    Ok(sources)
}
