use hextag_diagnostic::Severity;
use rustc_hash::FxHashMap;

use super::frames_and_features::{DatumFeatures, composition_of, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/repeated-letter",
    severity: Severity::Error,
    clause: "McCaleb 4.5, 6.2",
    summary: "One letter on two datum features of a part",
    rationale: "A frame that cites the letter could mean either. Two definitions of the same \
        features pass, since they are one datum feature.",
    example: "The top face and a bore are both A",
    advice: "give one of them a new letter, or list both features in one datum if they act \
        together",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let mut first_by_part_and_letter = FxHashMap::default();
    for datum in
        DatumFeatures::new(context).without_linked().filter(|datum| !datum.letter.is_empty())
    {
        let Some(part_key) = &datum.part_key else { continue };
        let letter = &datum.letter;
        let this_composition = composition_of(datum);
        let (first_line, first_composition) = first_by_part_and_letter
            .entry((part_key, letter))
            .or_insert_with(|| (datum.line_number, this_composition.clone()));
        if *first_composition != this_composition {
            let message = format!(
                "the letter {letter} is already on another datum feature, on line {first_line}"
            );
            reporter
                .report(definition_location(context, &datum.id, datum.line_number), message)
                .with_offending_value(letter);
        }
    }
}
