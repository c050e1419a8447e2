//! The edits of a ledger.

use std::num::NonZeroU32;
use std::path::Path;
use std::sync::Arc;

use hextag_ledger::{Addition, Ledger, Placement, Refusal};
use hextag_mbc::{Augmentations, Designator, Extension, InstanceTag, Subject, Tag};
use hextag_model::{Feature, Unit};
use hextag_report::symbols;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Answer;
use super::fault::warnings;
use super::inside::Inside;
use super::pages::Sceneries;
use super::versions::{Copies, Seen};
use crate::add::{Wording, add};
use crate::designator::{self, explanation, untraceable};
use crate::edit::index_of;
use crate::export::export_with;
use crate::import::{ImportOptions, take_in};
use crate::input::open_ledger;
use crate::{Bill, Error, assembly, faces, output};

#[derive(Deserialize)]
pub(super) struct Explain {
    text: String,
    tag: Option<String>,
}

fn parse(text: &str) -> Result<Designator, Error> {
    match text.trim().is_empty() {
        true => Ok(Designator { part: None, subject: None, augmentations: Default::default() }),
        false => text.parse().map_err(|error| Error::syntax(text, error)),
    }
}

pub(super) fn explain(Explain { text, tag }: Explain) -> Answer {
    let designator = parse(&text)?;
    let mut json = designator::json(&designator);
    json["symbols"] = json!(symbols(&designator.augmentations, tag));
    json["meanings"] = json!(explanation(&designator.augmentations));
    Ok(json.into())
}

#[derive(Deserialize)]
pub(super) struct Edit {
    #[serde(flatten)]
    seen: Seen,
    change: Change,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case", rename_all_fields = "camelCase")]
enum Change {
    /// Each row keeps its own augmentations of the kinds that are not `replaced`.
    Set {
        tags: Vec<Tag>,
        text: String,
        replaced: Vec<Symbol>,
        links: Vec<Option<String>>,
    },
    Add(Added),
    Attach {
        tag: InstanceTag,
        faces: Picked,
        reason: Option<String>,
    },
    Dismiss {
        annotations: Vec<String>,
        reason: String,
    },
    Place(Placement),
    Retire {
        tags: Vec<InstanceTag>,
        reason: Option<String>,
    },
    Restore {
        tags: Vec<InstanceTag>,
        reason: Option<String>,
    },
    Import {
        file: Inside,
        unit: Option<String>,
        may_change: bool,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Symbol {
    Requirement,
    Criticality,
    VerificationPlan,
    DataReporting,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Added {
    text: String,
    /// Whether each face is an instance.
    is_each: bool,
    unit: Option<String>,
    is_general: bool,
    document: Option<String>,
    clause: Option<String>,
    stands_for: Vec<String>,
    faces: Picked,
}

/// Faces, and the hash of the model that they were clicked on. In another, their ids are of other faces.
#[derive(Default, Deserialize)]
struct Picked {
    ids: Vec<String>,
    model: String,
}

pub(super) fn unit(name: Option<&str>) -> Result<Option<Unit>, Error> {
    let named = |name| Unit::named(name).ok_or_else(|| Error::new(format!("{name} is no unit")));
    name.map(named).transpose()
}

struct Editor<'a> {
    ledger: &'a mut Ledger,
    path: &'a Path,
    sceneries: &'a Sceneries,
}

impl Editor<'_> {
    fn index(&self, tag: &Tag) -> Result<usize, Error> {
        index_of(self.ledger, &Subject::Reference(tag.clone()), self.path)
    }

    fn faces(&self, Picked { ids, model }: &Picked) -> Result<Vec<Arc<Feature>>, Error> {
        if ids.is_empty() {
            return Ok(Vec::new());
        } else if *model != self.ledger.model.sha256 {
            return Err(Error::new("the faces are of another revision").help("click them again"));
        }
        let bill = Bill::stored(self.ledger.clone(), self.path)?;
        faces::pick(&self.sceneries.of(&bill, self.path)?.meshed.solids, ids)
    }

    fn each(
        &mut self,
        tags: &[InstanceTag],
        mut change: impl FnMut(&mut Ledger, usize, Extension) -> Result<(), Refusal>,
    ) -> Result<(), Error> {
        tags.iter().try_for_each(|tag| {
            let index = self.index(&tag.base)?;
            change(self.ledger, index, tag.extension).map_err(|it| Error::refusal(self.path, it))
        })
    }

    /// Returns the warnings.
    fn set(
        &mut self,
        tags: &[Tag],
        new: &Augmentations,
        replaced: &[Symbol],
    ) -> Result<Vec<String>, Error> {
        let mut told = Vec::new();
        for tag in tags {
            let index = self.index(tag)?;
            let mut own = self.ledger.bill.characteristics[index].augmentations.clone();
            replaced.iter().for_each(|symbol| match symbol {
                Symbol::Requirement => own.requirements.clone_from(&new.requirements),
                Symbol::Criticality => own.criticalities.clone_from(&new.criticalities),
                Symbol::VerificationPlan => own.plans.clone_from(&new.plans),
                Symbol::DataReporting => own.reporting.clone_from(&new.reporting),
            });
            self.ledger.set(index, &own);
            told.extend(warnings(untraceable(
                &self.ledger.bill.characteristics[index].augmentations,
            )));
        }
        told.sort();
        told.dedup();
        Ok(told)
    }

    fn add(&mut self, added: Added) -> Result<Value, Error> {
        let Added { text, is_each, is_general, document, clause, stands_for, .. } = added;
        let (unit, faces) = (unit(added.unit.as_deref())?, self.faces(&added.faces)?);
        let count = u32::try_from(faces.len()).ok().and_then(NonZeroU32::new).filter(|_| is_each);
        let wording = Wording { text: Some(text), count, unit, notes: Vec::new() };
        let rest =
            Addition { is_general, document, clause, stands_for, faces, ..Addition::default() };
        let (added, doubts) = add(self.ledger, self.path, wording, rest)?;
        let kind = added.facets[0].requirement.kind.name().replace('_', " ");
        let read = format!("read as {kind}: {}", added.callout());
        Ok(json!({ "tag": added.tag, "read": read, "warnings": warnings(doubts) }))
    }

    fn apply(&mut self, change: Change) -> Result<Value, Error> {
        let path = self.path;
        let refusal = |refusal| Error::refusal(path, refusal);
        let mut told = Vec::new();
        match change {
            Change::Set { tags, text, replaced, links } => {
                let mut new = parse(&text)?.augmentations;
                new.requirements.iter_mut().zip(links).for_each(|(it, link)| it.link = link);
                told = self.set(&tags, &new, &replaced)?;
            }
            Change::Add(added) => return self.add(added),
            Change::Attach { tag, faces, reason } => {
                let faces = self.faces(&faces)?;
                self.each(&[tag], |it, at, own| {
                    it.attach(at, own, faces.clone(), reason.as_deref())
                })?;
            }
            Change::Dismiss { annotations, reason } => {
                self.ledger.dismiss(&annotations, &reason).map_err(refusal)?
            }
            Change::Place(placement) => self.ledger.place(placement).map_err(refusal)?,
            Change::Retire { tags, reason } => {
                self.each(&tags, |it, at, own| it.retire(at, own, reason.as_deref()))?
            }
            Change::Restore { tags, reason } => {
                self.each(&tags, |it, at, own| it.restore(at, own, reason.as_deref()))?
            }
            Change::Import { file, unit: name, may_change } => {
                let options = ImportOptions {
                    unit: unit(name.as_deref())?,
                    may_change,
                    ..Default::default()
                };
                told = warnings(take_in(self.ledger, path, &file, &options)?);
            }
        }
        Ok(json!({ "warnings": told }))
    }
}

pub(super) fn edit(Edit { seen, change }: Edit, sceneries: &Sceneries) -> Answer {
    let json = seen.change(|held| {
        held.edit(|ledger| Editor { ledger, path: held.path, sceneries }.apply(change))
    })?;
    Ok(json.into())
}

/// Nobody here runs `hextag export`, so the tagged QIF in the folder follows a release and an undone revision.
fn write_tagged_qif(ledger: &Path) -> Vec<String> {
    match export_with(ledger, None, None, &output::tagged_path(ledger)) {
        Ok((_, told)) => warnings(told),
        Err(error) => {
            warnings([format!("the tagged QIF in the folder is not up to date: {error}")])
        }
    }
}

#[derive(Deserialize)]
pub(super) struct Release {
    #[serde(flatten)]
    seen: Seen,
    revision: String,
}

pub(super) fn release(Release { seen, revision }: Release) -> Answer {
    let (held, _) = seen.hold()?;
    let (own, parts) = crate::release::release(&held, &revision)?;
    Copies::of(held.path).forget();
    let tags: usize = parts.iter().chain([&own]).map(|it| it.tags).sum();
    let listings = open_ledger(held.path)?.bill.components;
    let own =
        listings.iter().filter_map(|it| Some(assembly::beside(held.path, it.ledger.as_ref()?)));
    let told: Vec<_> =
        own.chain([held.path.to_owned()]).flat_map(|it| write_tagged_qif(&it)).collect();
    Ok(json!({ "released": tags, "warnings": told }).into())
}

pub(super) fn undo(seen: Seen) -> Answer {
    let is_other_model = seen.undo()?;
    let told = if is_other_model { write_tagged_qif(&seen.ledger) } else { Vec::new() };
    Ok(json!({ "warnings": told }).into())
}
