//! The controlled edits of 4.2.6: release, retire, restore, renumber, and replacing a UUID.

use hextag_mbc::{Extension, InstanceTag, Tag, Uuid};
use hextag_model::{Characteristic, Class, Facet, FormerInstance, Instance, Origin, State};

use crate::{Action, Ledger};

/// Why an edit was not made. The ledger is as it was.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    pub message: String,
    pub help: Option<String>,
    /// The line of the table that was being imported.
    pub line: Option<u32>,
}

impl Refusal {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, line: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

/// The reason, which a released characteristic cannot do without (4.2.6.4).
pub(crate) fn justified(
    characteristic: &Characteristic,
    reason: Option<&str>,
) -> Result<Option<String>, Refusal> {
    let reason = reason.map(str::trim).filter(|reason| !reason.is_empty());
    match (&characteristic.released, reason) {
        (Some(revision), None) => {
            let message = format!(
                "<{}> was released at revision {revision}, so changing it needs a reason",
                characteristic.tag
            );
            Err(Refusal::new(message).help("give --reason"))
        }
        _ => Ok(reason.map(String::from)),
    }
}

pub(crate) fn revive(characteristic: &mut Characteristic) {
    characteristic.state =
        if characteristic.released.is_some() { State::Released } else { State::Draft };
}

impl Ledger {
    /// Locks the identity of every active characteristic. Returns how many were drafts.
    pub fn release(&mut self, revision: &str) -> Result<usize, Refusal> {
        let revision = revision.trim();
        let open: Vec<_> =
            self.bill.open_unread().map(|unread| unread.annotation_id.as_str()).collect();
        if revision.is_empty() {
            return Err(Refusal::new("the revision has no name"));
        } else if let Some(first) = open.first() {
            let listed =
                open[..open.len().min(10)].join(", ") + if open.len() > 10 { ", …" } else { "" };
            let message = format!(
                "the bill may lack requirements: \
                 nobody has dealt with what could not be read ({listed})"
            );
            return Err(Refusal::new(message).help(format!(
                "for each, `hextag add LEDGER TEXT --for '{first}'` \
                 or `hextag dismiss LEDGER '{first}' --reason WHY`"
            )));
        }
        let is_release = |action: &Action| match action {
            Action::Release { revision: known, .. } => known == revision,
            _ => false,
        };
        if self.history.last().is_some_and(|event| is_release(&event.action)) {
            return Ok(0);
        }
        let mut drafts = 0;
        for characteristic in
            self.bill.characteristics.iter_mut().filter(|c| c.state == State::Draft)
        {
            (characteristic.state, characteristic.released) =
                (State::Released, Some(revision.to_owned()));
            drafts += 1;
        }
        self.bill.part.revision = Some(revision.to_owned());
        self.record(Action::Release {
            revision: revision.to_owned(),
            characteristics: self.bill.active().count(),
        });
        Ok(drafts)
    }

    /// Retires the characteristic at `index`, or one instance of it.
    pub fn retire(
        &mut self,
        index: usize,
        extension: Extension,
        reason: Option<&str>,
    ) -> Result<(), Refusal> {
        let characteristic = &mut self.bill.characteristics[index];
        let tag = InstanceTag { base: characteristic.tag.clone(), extension }.to_string();
        let reason = justified(characteristic, reason)?;
        let at =
            characteristic.instances.iter().position(|instance| instance.extension == extension);
        match at {
            _ if !characteristic.is_active() => {
                return Err(Refusal::new(format!("<{tag}> is retired already")));
            }
            _ if extension.is_empty() => characteristic.state = State::Retired,
            None => return Err(Refusal::new(format!("there is no active instance {tag}"))),
            Some(_) if characteristic.origin == Origin::Model => {
                return Err(Refusal::new(format!("{tag} is in the model"))
                    .help("take its feature out of the model, then `hextag revise`"));
            }
            Some(_) if characteristic.instances.len() == 1 => {
                return Err(Refusal::new(format!("{tag} is the last instance"))
                    .help(format!("retire <{}> itself", characteristic.tag)));
            }
            Some(at) => {
                let Instance { facet, features, .. } = characteristic.instances.remove(at);
                let requirement = characteristic.facets[facet].requirement.clone();
                characteristic.former_instances.push(FormerInstance {
                    extension,
                    requirement,
                    features,
                });
                if characteristic.instances.iter().all(|instance| instance.facet != facet) {
                    characteristic.facets.remove(facet);
                    characteristic
                        .instances
                        .iter_mut()
                        .for_each(|instance| instance.facet -= usize::from(instance.facet > facet));
                }
            }
        }
        self.record(Action::Retire { tag, reason });
        Ok(())
    }

    /// Undoes [`Self::retire`]. What the model no longer has comes back as a requirement outside it.
    pub fn restore(
        &mut self,
        index: usize,
        extension: Extension,
        reason: Option<&str>,
    ) -> Result<(), Refusal> {
        let characteristic = &mut self.bill.characteristics[index];
        let tag = InstanceTag { base: characteristic.tag.clone(), extension }.to_string();
        let reason = justified(characteristic, reason)?;
        let former =
            characteristic.former_instances.iter().position(|former| former.extension == extension);
        match former {
            _ if extension.is_empty() && !characteristic.is_active() => {
                revive(characteristic);
                if characteristic.origin == Origin::Gone {
                    characteristic.origin = Origin::Outside { document: None, clause: None };
                }
            }
            Some(at)
                if matches!(characteristic.origin, Origin::Outside { .. })
                    && !extension.is_empty() =>
            {
                let FormerInstance { requirement, features, .. } =
                    characteristic.former_instances.remove(at);
                let facets = &mut characteristic.facets;
                let facet = facets
                    .iter()
                    .position(|facet| facet.requirement == requirement)
                    .unwrap_or_else(|| {
                        facets.push(Facet { requirement, ..facets[facets.len() - 1].clone() });
                        facets.len() - 1
                    });
                characteristic.instances.push(Instance {
                    extension,
                    facet,
                    features,
                    ..Instance::default()
                });
                characteristic.instances.sort_by_key(|instance| instance.extension);
            }
            Some(_) if !extension.is_empty() => {
                return Err(Refusal::new(format!("{tag} is not in the model"))
                    .help("`hextag revise` restores it when its feature returns"));
            }
            _ => return Err(Refusal::new(format!("<{tag}> is not retired"))),
        }
        self.record(Action::Restore { tag, reason });
        Ok(())
    }

    /// Gives a characteristic another tag: `to`, or the next free one. Its old number stays its own.
    pub fn renumber(
        &mut self,
        index: usize,
        to: Option<Tag>,
        reason: Option<&str>,
    ) -> Result<Tag, Refusal> {
        let (used, characteristic) = (self.used_numbers(), &self.bill.characteristics[index]);
        let reason = justified(characteristic, reason)?;
        let to = to.or_else(|| self.numbering.free_tags(characteristic.class, &used).next());
        let (from, to) =
            (characteristic.tag.clone(), to.ok_or_else(|| Refusal::new("no number is free"))?);
        let was_own = to == from || self.former_tags(&from).contains(&to);
        if used.contains(&to.number()) && !was_own {
            let message = format!(
                "the number {} is, or has been, in use, and a number is never used again (MBC 4.2.6.8)",
                to.number()
            );
            return Err(
                Refusal::new(message).help("leave the new tag out to get the next free one")
            );
        } else if to.prefix() == if characteristic.class == Class::Product { "GT" } else { "PC" } {
            return Err(Refusal::new(
                "PC marks a product characteristic and GT a general tag, so neither can mark the other (MBC 5.19)",
            ));
        }
        let characteristic = &mut self.bill.characteristics[index];
        characteristic.aliases.retain(|alias| *alias != to.to_string());
        if to != from {
            characteristic.aliases.push(from.to_string());
            self.reserved.insert(from.number());
            self.reserved.remove(&to.number());
        }
        characteristic.tag = to.clone();
        self.bill.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
        self.record(Action::Renumber { from, to: to.clone(), reason });
        Ok(to)
    }

    /// The tags that the characteristic now called `tag` has had.
    pub fn former_tags(&self, tag: &Tag) -> Vec<Tag> {
        let mut tags = vec![tag.clone()];
        for event in self.history.iter().rev() {
            if let Action::Renumber { from, to, .. } = &event.action
                && tags.contains(to)
            {
                tags.push(from.clone());
            }
        }
        tags.split_off(1)
    }

    /// Gives a characteristic another UUID: `to`, or a new one. The old one stays as an alias (4.2.6.9).
    pub fn replace_uuid(
        &mut self,
        index: usize,
        to: Option<Uuid>,
        reason: Option<&str>,
    ) -> Result<Uuid, Refusal> {
        let reason = justified(&self.bill.characteristics[index], reason)?;
        let to = to.unwrap_or_else(Uuid::random);
        if self.used_uuids().contains(&to) {
            return Err(Refusal::new(format!(
                "the UUID {to} is, or has been, in use (MBC 4.2.6.9)"
            )));
        }
        let characteristic = &mut self.bill.characteristics[index];
        let (tag, from) =
            (characteristic.tag.clone(), std::mem::replace(&mut characteristic.uuid, to));
        characteristic.aliases.push(from.to_string());
        self.record(Action::ReplaceUuid { tag, from, to, reason });
        Ok(to)
    }

    /// Says that these unread annotations are no requirements.
    pub fn dismiss(&mut self, annotations: &[String], reason: &str) -> Result<(), Refusal> {
        if reason.trim().is_empty() {
            return Err(Refusal::new("dismissing needs a reason"));
        }
        let settled =
            annotations.iter().map(|id| self.unread_index(id)).collect::<Result<Vec<_>, _>>()?;
        settled
            .iter()
            .for_each(|&at| self.bill.unread[at].settled = Some(format!("dismissed: {reason}")));
        let annotations =
            settled.iter().map(|&at| self.bill.unread[at].annotation_id.clone()).collect();
        self.record(Action::Dismiss { annotations, reason: reason.to_owned() });
        Ok(())
    }

    /// A shell takes `#42` for a comment, so `42` will do.
    pub(crate) fn unread_index(&self, id: &str) -> Result<usize, Refusal> {
        let found = self.bill.unread.iter().position(|unread| {
            unread.annotation_id.trim_start_matches('#') == id.trim_start_matches('#')
        });
        found.ok_or_else(|| {
            Refusal::new(format!("{id} is not among the unread annotations"))
                .help("`hextag boc LEDGER` lists them")
        })
    }
}
