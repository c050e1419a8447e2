//! Taking a balloon list into a ledger.

mod update;

use hextag_mbc::{Tag, Uuid};
use hextag_model::{Characteristic, Model, Origin, Part, Unread, Warning};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::assign::{Assigned, assign};
use crate::differences::difference;
use crate::outside::{detach, in_use};
use crate::{Action, Ledger, Refusal};

/// Where a balloon list is from, and what it may do.
pub struct ListSource<'a> {
    pub file: &'a str,
    /// The drawing that its balloons are on.
    pub document: Option<&'a str>,
    /// Whether it may change what an earlier list gave.
    pub may_change: bool,
}

pub struct Import {
    pub ledger: Ledger,
    /// The active balloons of the document's earlier lists that this one lacks.
    pub missing: Vec<Tag>,
    /// What is doubtful in the list, and is about no characteristic.
    pub warnings: Vec<Warning>,
}

fn document_of(characteristic: &Characteristic) -> Option<&str> {
    let Origin::Outside { document, .. } = &characteristic.origin else { return None };
    document.as_deref()
}

fn ids(characteristic: &Characteristic) -> Vec<String> {
    characteristic.facets.iter().map(|facet| facet.annotation_id.clone()).collect()
}

impl Ledger {
    /// Takes in a balloon list, all or nothing. A balloon that the ledger has must agree with it.
    pub fn import(&self, list: Model, source: &ListSource) -> Result<Import, Refusal> {
        let ListSource { file, document, may_change } = *source;
        let lines: FxHashMap<_, _> =
            list.annotations.iter().map(|row| (row.id.clone(), row.line)).collect();
        let Assigned { bill, reserved, stated } = assign(list, &self.numbering);
        let (mut next, mut used, uuids) = (self.clone(), self.used_numbers(), self.used_uuids());
        let taken = self.spoken_for();
        used.extend(stated.iter().chain(&reserved));
        let document = document.unwrap_or(file);
        let origin = Origin::Outside { document: Some(document.to_owned()), clause: None };
        let (mut added, mut changes, mut new_ids) = (Vec::new(), Vec::new(), FxHashMap::default());
        let (mut met, mut outdated) = (FxHashSet::default(), FxHashSet::default());
        let outside = (self.bill.characteristics.iter().enumerate())
            .filter(|(_, known)| matches!(known.origin, Origin::Outside { .. }));
        let by_callout: FxHashMap<_, _> = (outside.clone())
            .map(|(index, known)| ((known.aliases.first().cloned(), known.callout()), index))
            .collect();
        let by_label: FxHashMap<_, _> = outside
            .filter(|(_, known)| known.is_active())
            .filter(|(_, known)| source.document.is_none() || document_of(known) == Some(document))
            .filter_map(|(index, known)| Some((known.aliases.first()?, index)))
            .collect();
        for mut row in bill.characteristics {
            let row_ids = ids(&row);
            let at_row = |refusal: Refusal| Refusal {
                message: format!("{}: {}", row_ids[0], refusal.message),
                line: lines.get(&row_ids[0]).copied(),
                ..refusal
            };
            let is_stated = stated.contains(&row.tag.number());
            let known = if is_stated {
                self.bill.position(&row.tag)
            } else {
                let label = row.aliases.first();
                let same = by_callout.get(&(label.cloned(), row.callout()));
                same.or_else(|| by_label.get(label?)).copied()
            };
            if let Some(index) = known {
                met.insert(index);
                if let Some(change) = next.update(index, row, may_change).map_err(at_row)? {
                    changes.push(change);
                    outdated.extend(ids(&self.bill.characteristics[index]));
                    new_ids.extend(row_ids.into_iter().zip(ids(&next.bill.characteristics[index])));
                }
                continue;
            } else if is_stated && taken.contains(&row.tag.number()) {
                return Err(at_row(in_use(&row.tag)));
            } else if !is_stated {
                row.tag = self.free_tag(row.class, &used)?;
                used.insert(row.tag.number());
            }
            if uuids.contains(&row.uuid) {
                row.uuid = Uuid::random();
            }
            row.origin = origin.clone();
            self.trace(&mut row.augmentations);
            detach(&mut row, "added");
            new_ids.extend(row_ids.into_iter().zip(ids(&row)));
            added.push(row.tag.clone());
            next.reserved.remove(&row.tag.number());
            next.bill.characteristics.push(row);
        }
        next.bill.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));

        let (warnings, of_rows): (Vec<_>, Vec<_>) =
            bill.warnings.into_iter().partition(|warning| warning.annotation_id.is_none());
        let kept = &mut next.bill.warnings;
        kept.retain(|old| old.annotation_id.as_ref().is_none_or(|id| !outdated.contains(id)));
        kept.extend(of_rows.into_iter().filter_map(|warning| {
            let (row, id) = new_ids.get_key_value(warning.annotation_id.as_ref()?)?;
            let message = format!("{file}, {row}: {}", warning.message);
            Some(Warning { annotation_id: Some(id.clone()), line: None, message })
        }));
        let unread = next.list_unread(bill.unread, file, !met.is_empty());
        if !added.is_empty() || !changes.is_empty() || !unread.is_empty() {
            next.record(Action::Import { file: file.to_owned(), added, changes, unread });
        }
        Ok(Import { ledger: next, missing: self.missing_from(source, &met), warnings })
    }

    /// Lists the rows that no earlier issue of the list had, and returns their ids.
    ///
    /// A row is known by its text, since it may have moved, and the file may have another name.
    fn list_unread(&mut self, rows: Vec<Unread>, file: &str, is_reissue: bool) -> Vec<String> {
        let (start, mut number) = (format!("{file}: "), 0);
        let mut known: FxHashMap<Option<String>, usize> = FxHashMap::default();
        for old in self.bill.unread.iter().filter(|old| old.is_listed()) {
            number += 1;
            if is_reissue || old.reason.starts_with(&start) {
                *known.entry(old.name.clone()).or_default() += 1;
            }
        }
        let mut ids = Vec::new();
        for row in rows {
            if let Some(left) = known.get_mut(&row.name).filter(|left| **left > 0) {
                *left -= 1;
                continue;
            }
            number += 1;
            let (annotation_id, reason) = (Unread::listed_id(number), start.clone() + &row.reason);
            ids.push(annotation_id.clone());
            self.bill.unread.push(Unread { annotation_id, reason, is_carried: true, ..row });
        }
        ids
    }

    /// `met` are the indexes of the characteristics that the list has.
    fn missing_from(&self, source: &ListSource, met: &FxHashSet<usize>) -> Vec<Tag> {
        let all = &self.bill.characteristics;
        let mut documents: FxHashSet<_> =
            met.iter().filter_map(|&at| document_of(&all[at])).collect();
        // The issues of a list that names no drawing are each cited by the name of their file.
        let is_unnamed_reissue = source.document.is_none() && !documents.is_empty();
        documents.insert(source.document.unwrap_or(source.file));
        let mut listed = FxHashSet::default();
        for action in self.done_after(0) {
            match action {
                Action::Import { file, added, .. } => {
                    listed.extend(added.iter().map(Tag::number));
                    documents.extend(is_unnamed_reissue.then_some(file.as_str()));
                }
                Action::Renumber { from, to, .. } if listed.contains(&from.number()) => {
                    listed.insert(to.number());
                }
                _ => {}
            }
        }
        let is_missing = |(at, known): &(usize, &Characteristic)| {
            known.is_active()
                && !met.contains(at)
                && listed.contains(&known.tag.number())
                && document_of(known).is_some_and(|document| documents.contains(document))
        };
        all.iter().enumerate().filter(is_missing).map(|(_, known)| known.tag.clone()).collect()
    }

    /// Takes whichever of a number, a name and a revision `given` has.
    pub fn describe(&mut self, given: Part) {
        let part = &mut self.bill.part;
        let mut differences = Vec::new();
        for (field, own, given) in [
            ("number", &mut part.number, given.number),
            ("name", &mut part.name, given.name),
            ("revision", &mut part.revision, given.revision),
        ] {
            if given.is_some() && given != *own {
                differences.push(difference(field, std::mem::replace(own, given.clone()), given));
            }
        }
        if !differences.is_empty() && !self.history.is_empty() {
            self.record(Action::Describe { differences });
        }
    }
}
