//! What has changed since a point of the history, which says whether a measurement from then still holds.

use hextag_mbc::{InstanceTag, Tag};
use hextag_model::{Characteristic, Instance, Outcome};
use rustc_hash::FxHashSet;

use crate::{Action, Ledger};

/// A state of the ledger: how many events of its history had happened.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edition(pub u32);

/// By the tags that they have now.
#[derive(Debug, Default)]
pub struct Since {
    altered: FxHashSet<InstanceTag>,
    added: FxHashSet<Tag>,
}

impl Since {
    /// Whether its requirement, its features or its datums are no longer what they were.
    pub fn is_altered(&self, whole: &Characteristic, instance: &Instance) -> bool {
        self.altered.contains(&whole.instance_tag(instance))
    }

    /// Whether a partial first-article inspection must have it.
    pub fn is_due(&self, whole: &Characteristic, instance: &Instance) -> bool {
        self.added.contains(&whole.tag) || self.is_altered(whole, instance)
    }
}

fn edition(events: usize) -> Edition {
    Edition(u32::try_from(events).unwrap_or(u32::MAX))
}

fn is_revision(action: &Action) -> bool {
    match action {
        Action::Import { changes, .. } => !changes.is_empty(),
        Action::Attach { was, .. } => !was.is_empty(),
        other => matches!(other, Action::Revise { .. }),
    }
}

impl Ledger {
    /// The earliest edition since which no requirement has been altered.
    pub fn edition(&self) -> Edition {
        let revisions = self.events().filter(|(_, event, _)| is_revision(&event.action));
        edition(revisions.map(|(at, _, undoing)| undoing.unwrap_or(at) + 1).max().unwrap_or(0))
    }

    fn last_revision(&self) -> Option<usize> {
        let mut standing = self.events().filter(|(.., undoing)| undoing.is_none());
        standing.rfind(|(_, event, _)| is_revision(&event.action)).map(|(at, ..)| at)
    }

    /// The ledger as it was before it was last revised, and the name of that revision if the history has it.
    pub fn previous_edition(&self) -> Option<(Edition, Option<&str>)> {
        let now = self.bill.part.revision.as_deref();
        match self.revisions().into_iter().rfind(|&(name, _)| Some(name) != now) {
            Some((name, edition)) => Some((edition, Some(name))),
            None => self.last_revision().map(|at| (edition(at), None)),
        }
    }

    /// Each revision that the history names, with its last edition.
    pub fn revisions(&self) -> Vec<(&str, Edition)> {
        let mut found: Vec<(&str, Edition)> = Vec::new();
        for (at, event, undoing) in self.events() {
            let name = match &event.action {
                _ if undoing.is_some() => None,
                Action::Release { revision, .. } => Some(revision),
                Action::Tag { revision, .. } | Action::Revise { revision, .. } => revision.as_ref(),
                _ => None,
            };
            if let Some(name) = name {
                found.retain(|(known, _)| known != name);
                found.push((name, edition(at + 1)));
            } else if let Some((_, last)) = found.last_mut()
                && *last == edition(at)
                && (undoing.is_some() || !is_revision(&event.action))
            {
                *last = edition(at + 1);
            }
        }
        found
    }

    pub fn since(&self, edition: Edition) -> Since {
        let mut since = Since::default();
        let then = edition.0 as usize;
        // What stood then and was undone since is as much a change as what was done since.
        let differing = self.events().filter(|&(at, _, undoing)| match undoing {
            None => at >= then,
            Some(undoing) => at < then && then <= undoing,
        });
        for (_, event, _) in differing {
            for change in event.action.changes() {
                if change.outcome == Outcome::Added {
                    since.added.insert(change.tag.clone());
                } else {
                    since
                        .altered
                        .extend(change.measure_again.iter().filter_map(|tag| tag.parse().ok()));
                }
            }
            match &event.action {
                Action::Add { tag, .. } => _ = since.added.insert(tag.clone()),
                Action::Import { added, .. } => since.added.extend(added.iter().cloned()),
                Action::Restore { tag, .. } => {
                    since.added.extend(tag.parse::<InstanceTag>().map(|tag| tag.base))
                }
                Action::Attach { tag, was, .. } if !was.is_empty() => {
                    since.altered.extend(tag.parse::<InstanceTag>())
                }
                Action::Renumber { from, to, .. } => {
                    if since.added.remove(from) {
                        since.added.insert(to.clone());
                    }
                    let renumbered = |tag: InstanceTag| {
                        if tag.base == *from {
                            InstanceTag { base: to.clone(), ..tag }
                        } else {
                            tag
                        }
                    };
                    since.altered = since.altered.into_iter().map(renumbered).collect();
                }
                _ => {}
            }
        }
        since
    }
}
