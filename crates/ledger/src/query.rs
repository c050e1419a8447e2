//! Queries on a ledger (MBC §4.2.5).

use std::num::NonZeroU32;
use std::ops::RangeInclusive;

use hextag_mbc::{InstanceTag, InstanceUuid, Tag, Uuid};
use hextag_model::{Characteristic, Instance, TagClass};

use crate::ledger::Ledger;

/// Numbers between the first tag and the last that no active characteristic has.
#[derive(Debug, PartialEq, Eq)]
pub struct NumberGap {
    pub numbers: RangeInclusive<u32>,
    pub reason: GapReason,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GapReason {
    Retired,
    /// The number belonged to a renumbered tag, or the model uses it for something else, such as a
    /// datum symbol.
    Reserved,
    Unused,
}

/// A characteristic, or one of its instances.
pub struct LookupMatch<'a> {
    pub characteristic: &'a Characteristic,
    pub instance: Option<&'a Instance>,
}

impl Ledger {
    fn active_of_class(&self, class: TagClass) -> impl DoubleEndedIterator<Item = &Characteristic> {
        let characteristics = self.bill.characteristics.iter();
        characteristics.filter(move |characteristic| {
            characteristic.tag_class == class && characteristic.is_active()
        })
    }

    /// The active characteristic of `class` with the highest number (MBC §4.2.5.2).
    pub fn last_active_characteristic(&self, class: TagClass) -> Option<&Characteristic> {
        self.active_of_class(class).next_back()
    }

    /// The gaps in the numbers of the product characteristics (MBC §4.2.5.3).
    pub fn number_gaps(&self) -> Vec<NumberGap> {
        let characteristics = &self.bill.characteristics;
        let product_characteristics = || {
            characteristics
                .iter()
                .filter(|characteristic| characteristic.tag_class == TagClass::Product)
        };
        let (Some(first), Some(last)) =
            (product_characteristics().next(), product_characteristics().next_back())
        else {
            return Vec::new();
        };
        let range = first.tag.number()..=last.tag.number();
        // This lists each used number in the range, with the reason why it is a gap, or `None` if
        // it is active.
        let mut used_numbers = Vec::new();
        for characteristic in characteristics {
            let number = characteristic.tag.number();
            if range.contains(&number) {
                let is_retired = !characteristic.is_active();
                used_numbers.push((number, is_retired.then_some(GapReason::Retired)));
            }
        }
        for &number in self.reserved_numbers.range(range.clone()) {
            used_numbers.push((number, Some(GapReason::Reserved)));
        }
        used_numbers.sort_by_key(|(number, _)| *number);
        used_numbers.dedup_by_key(|(number, _)| *number);

        let mut gaps: Vec<NumberGap> = Vec::new();
        let mut previous_number = range.start() - 1;
        for (number, reason) in used_numbers {
            if number - previous_number > 1 {
                gaps.push(NumberGap {
                    numbers: previous_number + 1..=number - 1,
                    reason: GapReason::Unused,
                });
            }
            previous_number = number;
            let Some(reason) = reason else { continue };
            match gaps.last_mut() {
                Some(gap) if gap.reason == reason && *gap.numbers.end() == number - 1 => {
                    gap.numbers = *gap.numbers.start()..=number;
                }
                _ => gaps.push(NumberGap { numbers: number..=number, reason }),
            }
        }
        gaps
    }

    /// Looks up a tag, a UUID, either of those with an extension, or an alias (MBC §4.2.5.4). Only
    /// an alias can have several matches.
    pub fn find_by_identifier(&self, text: &str) -> Vec<LookupMatch<'_>> {
        let text = text.trim();
        match self.find_by_tag_or_uuid(text) {
            Some(exact_match) => vec![exact_match],
            None => self.find_by_alias(text),
        }
    }

    fn find_by_tag_or_uuid(&self, text: &str) -> Option<LookupMatch<'_>> {
        let characteristics = &self.bill.characteristics;
        let (characteristic, extension) = if let Ok(uuid) = text.parse::<InstanceUuid>() {
            (
                characteristics
                    .iter()
                    .find(|characteristic| characteristic.uuid == uuid.base_uuid)?,
                uuid.extension,
            )
        } else {
            let tag = text.parse::<InstanceTag>().ok()?;
            (&characteristics[self.bill.index_of_tag(&tag.base_tag)?], tag.extension)
        };
        if extension.is_empty() {
            return Some(LookupMatch { characteristic, instance: None });
        }
        let instance =
            characteristic.instances.iter().find(|instance| instance.extension == extension);
        let is_former =
            characteristic.former_instances.iter().any(|former| former.extension == extension);
        (instance.is_some() || is_former).then_some(LookupMatch { characteristic, instance })
    }

    fn find_by_alias(&self, text: &str) -> Vec<LookupMatch<'_>> {
        let uuid = text.parse().ok();
        let has_alias =
            |aliases: &[String]| aliases.iter().any(|alias| alias.eq_ignore_ascii_case(text));
        let mut matches = Vec::new();
        for characteristic in &self.bill.characteristics {
            if has_alias(&characteristic.aliases) {
                matches.push(LookupMatch { characteristic, instance: None });
                continue;
            }
            for instance in &characteristic.instances {
                // QIF identifies an instance by the plain UUID of its item.
                let item_uuid = || {
                    instance
                        .qif_item_uuid
                        .unwrap_or_else(|| characteristic.instance_uuid(instance).to_derived_uuid())
                };
                if has_alias(&instance.aliases)
                    || uuid.is_some_and(|uuid: Uuid| uuid == item_uuid())
                {
                    matches.push(LookupMatch { characteristic, instance: Some(instance) });
                }
            }
        }
        matches
    }

    /// The note that tells a drawing's reader which tags there are (MBC §5.6.7.1).
    pub fn summary_note(&self) -> String {
        let classes = [
            (TagClass::Product, "PRODUCT CHARACTERISTIC", &self.numbering.first_product_tag),
            (TagClass::General, "GENERAL TAG", &self.numbering.first_general_tag),
        ];
        let mut symbol_sentences = Vec::new();
        let mut count_sentences = Vec::new();
        for (class, noun, default_tag) in classes {
            let tags: Vec<_> =
                self.active_of_class(class).map(|characteristic| &characteristic.tag).collect();
            let (Some(first), Some(last)) = (tags.first(), tags.last()) else {
                if class == TagClass::Product {
                    symbol_sentences.push(symbol_sentence(noun, default_tag));
                }
                continue;
            };
            let unused_ranges = unused_tag_ranges(&tags).join(", ");
            symbol_sentences.push(symbol_sentence(noun, first));
            count_sentences.push(format!(
                "THERE {} {} {noun}{}, NUMBERED FROM {first} TO {last}. NUMBERS NOT USED: {}.",
                if tags.len() == 1 { "IS" } else { "ARE" },
                tags.len(),
                if tags.len() == 1 { "" } else { "S" },
                if unused_ranges.is_empty() { "NONE" } else { &unused_ranges }
            ));
        }
        let mut lines = vec![symbol_sentences.join(" ")];
        lines.extend(count_sentences);
        lines.join("\n")
    }
}

/// A sentence such as `GENERAL TAGS ARE DENOTED BY <GT####>.`
fn symbol_sentence(noun: &str, example: &Tag) -> String {
    let digit_count = example.to_string().len() - example.prefix().len();
    let pattern = format!("<{}{}>", example.prefix(), "#".repeat(digit_count));
    format!("{noun}S ARE DENOTED BY {pattern}.")
}

/// The gaps between sorted `tags`, such as `PC004` and `PC007 TO PC009`.
fn unused_tag_ranges(tags: &[&Tag]) -> Vec<String> {
    let tag_text = |number| {
        NonZeroU32::new(number)
            .map_or(String::new(), |number| tags[0].with_number(number).to_string())
    };
    let mut ranges = Vec::new();
    for pair in tags.windows(2) {
        let from = pair[0].number() + 1;
        let to = pair[1].number() - 1;
        if from == to {
            ranges.push(tag_text(from));
        } else if from < to {
            ranges.push(format!("{} TO {}", tag_text(from), tag_text(to)));
        }
    }
    ranges
}
