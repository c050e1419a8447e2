//! Requirements that the model does not state: notes and support documents (5.6.3 to 5.6.8, 5.13).

use std::collections::BTreeSet;
use std::num::NonZeroU32;
use std::sync::Arc;

use hextag_mbc::{Augmentations, Extension, FeatureRef, InstanceTag, Tag};
use hextag_model::{
    Annotation, Bill, Characteristic, Class, Feature, Instance, MAX_INSTANCES, Model, Origin,
    Requirement, Site, Warning,
};
use rustc_hash::FxHashSet;

use crate::assign::assign;
use crate::lifecycle::justified;
use crate::revise::ATTACH_AGAIN;
use crate::{Action, Ledger, Refusal};

/// A requirement that someone types.
#[derive(Default)]
pub struct Addition {
    pub facets: Vec<Requirement>,
    /// For a group note, each facet's own number among the notes (5.8.6).
    pub note_numbers: Vec<NonZeroU32>,
    pub count: usize,
    pub tag: Option<Tag>,
    pub is_general: bool,
    pub document: Option<String>,
    pub clause: Option<String>,
    pub augmentations: Augmentations,
    /// The unread annotations that it stands for.
    pub stands_for: Vec<String>,
    /// The faces that it applies to: together if `count` is 1, and else one for each.
    pub faces: Vec<Arc<Feature>>,
}

/// Cuts a characteristic's ties to the ids of a model that does not have it.
pub(crate) fn detach(characteristic: &mut Characteristic, word: &str) {
    let mut ids: Vec<String> = Vec::new();
    for facet in &mut characteristic.facets {
        let old = std::mem::take(&mut facet.annotation_id);
        ids.extend((ids.last() != Some(&old)).then_some(old));
        let more = if ids.len() > 1 { format!("-{}", ids.len()) } else { String::new() };
        facet.annotation_id = format!("{word} {}{more}", characteristic.tag.number());
    }
    characteristic.instances.iter_mut().for_each(|instance| instance.item_id = None);
}

/// Another model has other ids, and an old one must not be taken for one of those.
pub(crate) fn forget_ids(characteristic: &mut Characteristic) {
    const FORMER: &str = "former ";
    let number = characteristic.tag.number();
    let features = characteristic.instances.iter_mut().flat_map(|instance| &mut instance.features);
    for feature in features.filter(|feature| !feature.id.starts_with(FORMER)) {
        let id = feature.id.replace('#', "").replace(['@', ':'], "/");
        Arc::make_mut(feature).id = format!("{FORMER}{number} {id}");
    }
}

pub(crate) fn in_use(tag: &Tag) -> Refusal {
    Refusal::new(format!(
        "the number of <{tag}> is, or has been, in use, and a number is never used again (MBC 4.2.6.8)"
    ))
}

impl Ledger {
    /// Returns the new tag.
    pub fn add(&mut self, addition: Addition) -> Result<Tag, Refusal> {
        let Addition {
            facets,
            note_numbers,
            count,
            tag,
            is_general,
            document,
            clause,
            mut augmentations,
            stands_for,
            faces,
        } = addition;
        self.trace(&mut augmentations);
        let settled =
            stands_for.iter().map(|id| self.unread_index(id)).collect::<Result<Vec<_>, _>>()?;
        if facets.is_empty() || count.saturating_mul(facets.len()) > MAX_INSTANCES {
            return Err(Refusal::new(format!(
                "a characteristic has from 1 to {MAX_INSTANCES} instances"
            )));
        } else if note_numbers.iter().collect::<FxHashSet<_>>().len() < note_numbers.len() {
            return Err(Refusal::new("two notes of the group have one number"));
        }
        let sites = match faces.len() {
            0 => vec![Site::default(); count],
            _ if count == 1 => vec![Site::on(faces.clone())],
            given if given == count => faces.iter().map(|it| Site::on(vec![it.clone()])).collect(),
            given => {
                let message = format!("it applies {count} times, but is given {given} faces");
                return Err(Refusal::new(message).help("give one face for each time, or none"));
            }
        };
        let annotation = Annotation::new(String::new(), 0, facets, sites);
        let mut made =
            assign(Model { annotations: vec![annotation], ..Model::default() }, &self.numbering)
                .bill
                .characteristics;
        let mut characteristic = made.pop().ok_or_else(|| Refusal::new("no number is free"))?;
        characteristic.class = match tag.as_ref().map(Tag::prefix) {
            Some("PC") => Class::Product,
            prefix if is_general || prefix == Some("GT") => Class::General,
            _ => characteristic.class,
        };
        let used = self.used_numbers();
        characteristic.tag = match tag {
            Some(tag) if used.contains(&tag.number()) => return Err(in_use(&tag)),
            Some(tag) => tag,
            None => self.free_tag(characteristic.class, &used)?,
        };
        if !note_numbers.is_empty() {
            let note = |(facet, number)| Instance {
                extension: Extension {
                    feature: Some(FeatureRef::Number(number)),
                    ..Extension::default()
                },
                facet,
                features: faces.clone(),
                ..Instance::default()
            };
            characteristic.instances = note_numbers.into_iter().enumerate().map(note).collect();
            characteristic.instances.sort_by_key(|instance| instance.extension);
        }
        (characteristic.origin, characteristic.augmentations) =
            (Origin::Outside { document, clause }, augmentations);
        detach(&mut characteristic, "added");
        let tag = characteristic.tag.clone();
        settled
            .into_iter()
            .for_each(|at| self.bill.unread[at].settled = Some(format!("added as <{tag}>")));
        self.record(Action::Add { tag: tag.clone(), requirement: characteristic.callout() });
        self.bill.characteristics.push(characteristic);
        self.bill.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
        Ok(tag)
    }

    /// Puts one instance of the added characteristic at `index` on these faces, and on no others.
    pub fn attach(
        &mut self,
        index: usize,
        extension: Extension,
        faces: Vec<Arc<Feature>>,
        reason: Option<&str>,
    ) -> Result<(), Refusal> {
        let whole = &mut self.bill.characteristics[index];
        let tag = InstanceTag { base: whole.tag.clone(), extension }.to_string();
        if !whole.is_active() {
            return Err(Refusal::new(format!("<{tag}> is retired")).help("restore it first"));
        } else if whole.origin == Origin::Model {
            return Err(Refusal::new(format!("the model says which features <{tag}> is on"))
                .help("change that in the model, and take it in as a new revision"));
        }
        let reason = justified(whole, reason)?;
        let instance = whole.instances.iter_mut().find(|it| it.extension == extension);
        let instance = instance.ok_or_else(|| Refusal::new(format!("{tag} is no instance")))?;
        let names = |all: &[Arc<Feature>]| all.iter().map(|it| it.name.clone()).collect();
        let (was, features): (Vec<_>, Vec<_>) = (names(&instance.features), names(&faces));
        if instance.features != faces {
            instance.features = faces;
            let was = if was == features { Vec::new() } else { was };
            if whole.instances.iter().all(|it| !it.features.is_empty()) {
                let id = Some(&whole.facets[0].annotation_id);
                let warnings = &mut self.bill.warnings;
                warnings.retain(|it| {
                    it.annotation_id.as_ref() != id || !it.message.ends_with(ATTACH_AGAIN)
                });
            }
            self.record(Action::Attach { tag, features, was, reason });
        }
        Ok(())
    }

    /// A part's bill for an assembly whose model is another file, in which its ids would be of other things.
    pub fn bill_apart(self) -> Bill {
        let (mut bill, file) = (self.bill, self.model.path);
        for whole in &mut bill.characteristics {
            if whole.origin == Origin::Model {
                whole.origin = Origin::Outside { document: Some(file.clone()), clause: None };
            }
            detach(whole, "apart");
            forget_ids(whole);
        }
        bill.warnings.iter_mut().for_each(|it| (it.annotation_id, it.line) = (None, None));
        let message = format!(
            "part {} has been revised on its own, to {file}, so its tags are not placed on the assembly's model",
            bill.part.key()
        );
        bill.warnings.insert(0, Warning { annotation_id: None, line: None, message });
        bill
    }

    pub(crate) fn free_tag(&self, class: Class, used: &BTreeSet<u32>) -> Result<Tag, Refusal> {
        self.numbering
            .free_tags(class, used)
            .next()
            .ok_or_else(|| Refusal::new("no number is free"))
    }
}
