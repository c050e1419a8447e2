use std::collections::BTreeMap;

use hextag_ledger::{Numbering, balloon, belong_together, counting_words, look_copied};
use hextag_mbc::InstanceTag;
use rustc_hash::FxHashSet;

use super::identities::entries;
use crate::finding::Found;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "mbc/duplicate-tag",
    severity: Severity::Error,
    clause: "MBC 4.2.6.2, 5.4.4.1",
    finds: "One number on two characteristics",
    why: "A result with that tag could belong to either. A prefix does not make a tag unique.",
    example: "<PC007> and <RT7>",
    hint: "give one of them a new number; `hextag tag` does that for a model",
    check,
};

fn check(subject: &Subject, found: &mut Found) {
    let entries = entries(subject);
    for pair in entries.windows(2).filter(|pair| {
        pair[0].0.tag == pair[1].0.tag && pair[0].0.is_active() == pair[1].0.is_active()
    }) {
        let ((first, line), (second, own_line)) = (pair[0], pair[1]);
        let message =
            format!("<{}> has the same number as <{}> on line {line}", second.tag, first.tag);
        let hint = "take the ledger from before the merge, \
                    and make the other side's changes again through hextag";
        found.at(own_line, message).value(&second.tag).hint(hint);
    }
    for model in subject.models().filter(|_| entries.is_empty()) {
        let mut tagged: Vec<_> = model
            .annotations
            .iter()
            .enumerate()
            .filter_map(|(at, annotation)| Some((at, balloon(annotation)?)))
            .collect();
        tagged.sort_by_key(|(at, tag)| (tag.base.number(), model.annotations[*at].line));
        let by_number = || tagged.chunk_by(|a, b| a.1.base == b.1.base);
        let counters = counting_words(by_number(), &Numbering::default());
        for rivals in by_number().flat_map(|rivals| by_name(rivals, &counters)) {
            let (at, first) = &rivals[0];
            let is_copy = look_copied(&model.annotations, &rivals);
            if rivals.len() == 1 || belong_together(&model.annotations, &rivals) && !is_copy {
                continue;
            }
            for (own, tag) in &rivals[1..] {
                let shared = if is_copy { "number and UUID" } else { "number" };
                let message = format!(
                    "<{}> has the same {shared} as <{}> on line {}",
                    tag.base, first.base, model.annotations[*at].line
                );
                let finding = found.at(&model.annotations[*own], message).value(&tag.base);
                if is_copy {
                    finding.hint(
                        "if it is a copy, take its tag and UUID off; \
                         if they are facets, letter them, as `hextag tag` does",
                    );
                }
            }
        }
    }
}

/// `FLATNESS1` and `DIAMETER1` are names that count each kind, and are rivals only of their like.
/// A few letters, as in `RT7` and `KC7`, are a prefix and no word.
fn by_name<'a>(
    rivals: &'a [(usize, InstanceTag)],
    counters: &FxHashSet<String>,
) -> impl Iterator<Item = Vec<(usize, InstanceTag)>> + use<'a> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for rival in rivals {
        let word = Some(rival.1.base.prefix())
            .filter(|&prefix| prefix.len() > 3 && counters.contains(prefix));
        groups.entry(word).or_default().push(rival.clone());
    }
    groups.into_values()
}
