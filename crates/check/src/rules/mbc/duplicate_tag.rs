use std::collections::BTreeMap;

use hextag_diagnostic::{Action, Severity};
use hextag_ledger::{
    Numbering, annotation_balloon, are_facets_of_one_tag, look_like_copied_frames,
    separately_numbered_prefixes,
};
use hextag_mbc::InstanceTag;
use hextag_model::{Characteristic, Model};
use rustc_hash::FxHashSet;

use super::identities::ledger_characteristics_with_lines;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/duplicate-tag",
    severity: Severity::Error,
    clause: "MBC 4.2.6.2, 5.4.4.1",
    summary: "One number on two characteristics",
    rationale: "A result with that tag could belong to either. A prefix does not make a tag \
        unique.",
    example: "<PC007> and <RT7>",
    advice: "give one of them a new number, as tagging a model does",
    actions: &[Action::TagModel],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let characteristics_with_lines = ledger_characteristics_with_lines(context);
    if !characteristics_with_lines.is_empty() {
        check_ledger(&characteristics_with_lines, reporter);
        return;
    }
    for model in context.all_models() {
        check_model(model, reporter);
    }
}

fn check_ledger(characteristics_with_lines: &[(&Characteristic, u32)], reporter: &mut Reporter) {
    for pair in characteristics_with_lines.windows(2) {
        let (first, first_line) = pair[0];
        let (second, second_line) = pair[1];
        if first.tag != second.tag || first.is_active() != second.is_active() {
            continue;
        }
        let message =
            format!("<{}> has the same number as <{}> on line {first_line}", second.tag, first.tag);
        let advice = "restore the ledger from before the merge, \
                      then repeat the other person's changes in hextag";
        reporter
            .report(second_line, message)
            .with_offending_value(&second.tag)
            .with_advice(advice, []);
    }
}

fn check_model(model: &Model, reporter: &mut Reporter) {
    let mut indexed_tags: Vec<_> = model
        .annotations
        .iter()
        .enumerate()
        .filter_map(|(index, annotation)| Some((index, annotation_balloon(annotation)?)))
        .collect();
    indexed_tags
        .sort_by_key(|(index, tag)| (tag.base_tag.number(), model.annotations[*index].line_number));
    let same_number_groups = || indexed_tags.chunk_by(|a, b| a.1.base_tag == b.1.base_tag);
    let separately_numbered_words =
        separately_numbered_prefixes(same_number_groups(), &Numbering::default());
    for same_number_tags in same_number_groups().flat_map(|same_number_tags| {
        split_by_numbering_series(same_number_tags, &separately_numbered_words)
    }) {
        let (index, first) = &same_number_tags[0];
        let is_copy = look_like_copied_frames(&model.annotations, &same_number_tags);
        if same_number_tags.len() == 1
            || are_facets_of_one_tag(&model.annotations, &same_number_tags) && !is_copy
        {
            continue;
        }
        for (other_index, tag) in &same_number_tags[1..] {
            let shared_identity = if is_copy { "number and UUID" } else { "number" };
            let message = format!(
                "<{}> has the same {shared_identity} as <{}> on line {}",
                tag.base_tag, first.base_tag, model.annotations[*index].line_number
            );
            let finding = reporter
                .report(&model.annotations[*other_index], message)
                .with_offending_value(&tag.base_tag);
            if is_copy {
                finding.with_advice(
                    "if it is a copy, remove its tag and UUID; \
                     if they are facets of one characteristic, tag the model to give each a letter",
                    [Action::TagModel],
                );
            }
        }
    }
}

/// Splits balloons with the same number into the groups that conflict. `FLATNESS1` and `DIAMETER1`
/// do not conflict, since each word numbers its own series. Up to three letters, as in `RT7` and `KC7`,
/// are a prefix and not a word.
fn split_by_numbering_series<'a>(
    same_number_tags: &'a [(usize, InstanceTag)],
    words: &FxHashSet<String>,
) -> impl Iterator<Item = Vec<(usize, InstanceTag)>> + use<'a> {
    let mut balloons_by_word: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for balloon_tag in same_number_tags {
        let prefix = balloon_tag.1.base_tag.prefix();
        let word = (prefix.len() > 3 && words.contains(prefix)).then_some(prefix);
        balloons_by_word.entry(word).or_default().push(balloon_tag.clone());
    }
    balloons_by_word.into_values()
}
