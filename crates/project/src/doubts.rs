//! The requirements that pass nothing until a person confirms them.

use std::collections::BTreeMap;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_mbc::Tag;
use hextag_model::{self as model, Doubt, DoubtfulCharacteristic, ReviewReason};

const MAX_LISTED_TAGS: usize = 8;

/// A requirement that is unlikely to be what the designer meant, such as a zone larger than the part.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DoubtfulRequirement {
    /// Its tag.
    pub tag: String,
    /// What it requires, as an engineer writes it.
    pub requirement: String,
    /// Why it is doubtful, in words.
    pub reason: String,
    /// The stable code of that reason, such as `requirement/larger-than-part`.
    pub reason_code: String,
}

pub(crate) fn doubtful_requirements(bill: &model::Bill) -> Vec<DoubtfulRequirement> {
    let to_public = |DoubtfulCharacteristic { characteristic, doubt }| DoubtfulRequirement {
        tag: characteristic.tag.to_string(),
        requirement: characteristic.callout(),
        reason: doubt.description().to_owned(),
        reason_code: doubt.code().to_string(),
    };
    bill.doubtful_characteristics().into_iter().map(to_public).collect()
}

/// One warning for each kind of doubt, since a wrong unit often affects many tags.
pub(crate) fn doubt_warnings(bill: &model::Bill) -> Vec<Diagnostic> {
    doubt_warnings_about(bill, |_| true)
}

pub(crate) fn doubt_warnings_about(
    bill: &model::Bill,
    is_wanted: impl Fn(&Tag) -> bool,
) -> Vec<Diagnostic> {
    let mut tags_by_doubt: BTreeMap<Doubt, Vec<String>> = BTreeMap::new();
    for DoubtfulCharacteristic { characteristic, doubt } in bill.doubtful_characteristics() {
        if is_wanted(&characteristic.tag) {
            tags_by_doubt.entry(doubt).or_default().push(characteristic.tag.to_string());
        }
    }
    let mut warnings = Vec::new();
    for (doubt, tags) in tags_by_doubt {
        let values = if doubt == Doubt::UndeclaredUnits { "value with a unit" } else { "value" };
        let message = format!(
            "no {values} can pass {} until it is confirmed: {}",
            abbreviated_list(tags.iter(), MAX_LISTED_TAGS),
            doubt.description()
        );
        if let Doubt::UncertainReading(reason) = doubt {
            warnings.push(review_warning(reason, &tags));
            continue;
        }
        warnings.push(Diagnostic::warning(doubt.code(), message).with_advice(
            "compare it with the design; confirm it if it is right, or else correct it",
            [
                Action::ConfirmRequirement { tag: tags[0].clone() },
                Action::CorrectRequirement { tag: tags[0].clone() },
            ],
        ));
    }
    warnings
}

fn review_warning(reason: ReviewReason, tags: &[String]) -> Diagnostic {
    let message = format!(
        "no part can pass until a person has reviewed {}: {}",
        abbreviated_list(tags.iter(), MAX_LISTED_TAGS),
        reason.description()
    );
    let warning = Diagnostic::warning(reason.code(), message);
    if reason == ReviewReason::AssumedUnit {
        return warning.with_advice(
            "say what unit the drawing's lengths are in, or correct the unit of each",
            [Action::SetDrawingUnit],
        );
    }
    warning.with_advice(
        "compare it with the drawing; confirm it if it is right, or else correct it",
        [Action::ReviewCallouts, Action::CorrectRequirement { tag: tags[0].clone() }],
    )
}

/// Adds correcting `tag` to the things that a diagnostic advises.
pub(crate) fn with_correction_advice(diagnostic: Diagnostic, tag: &Tag) -> Diagnostic {
    let (text, mut actions) = match diagnostic.advice() {
        Some(advice) => (advice.text.clone(), advice.actions.clone()),
        None => ("compare it with the design, and correct it if it is wrong".into(), Vec::new()),
    };
    actions.push(Action::CorrectRequirement { tag: tag.to_string() });
    diagnostic.with_advice(text, actions)
}
