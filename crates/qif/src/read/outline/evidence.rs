//! The measurements of one part, by the plan's items.

use std::collections::BTreeSet;
use std::path::PathBuf;

use hextag_model::expression::Value;
use hextag_model::outline::{Evidence, Stray, Taken};
use hextag_model::{Measure, Status, Warning};
use hextag_xml::Node;

use super::items::Items;
use super::matching::Matcher;
use super::parameters::{Asked, value};
use super::refuse;
use super::rounds::Rounds;
use crate::error::Fault;
use crate::files::{File, Files, Section};
use crate::measurements::{is_echo, measured_features, measurements, runs, status_named};
use crate::read::part;
use crate::read::results::parts::Parts;
use crate::units::decimal;
use crate::{QifError, Source};

/// How many parts a message names.
const MAX_NAMED: usize = 10;

pub(super) fn has_results(source: &Source) -> bool {
    runs(source.document().root()).next().is_some()
}

pub(super) struct Wanted<'a, 'r> {
    pub plan: &'r File<'a>,
    pub files: &'r Files<'a>,
    pub items: &'r Items<'a, 'r>,
    pub asked: &'r Asked,
}

impl Wanted<'_, '_> {
    pub fn gather(
        &self,
        sources: &[&Source],
        serial: Option<&str>,
        warnings: &mut Vec<(PathBuf, Warning)>,
    ) -> Result<Option<Evidence>, (PathBuf, QifError)> {
        let Some(first) = sources.first() else { return Ok(None) };
        let taken = self.items.list.iter().map(|_| Vec::new()).collect();
        let mut evidence = Evidence { taken, ..Evidence::default() };
        let mut parts = BTreeSet::new();
        for source in sources {
            let path = &source.model().path;
            if !has_results(source) {
                return Err((path.clone(), refuse(source.document().root(), "has no results")));
            }
            let mut own = Vec::new();
            self.read(source, serial, &mut parts, &mut evidence, &mut own);
            warnings.extend(own.into_iter().map(|warning| (path.clone(), warning)));
        }
        let problem = match serial {
            Some(serial) if !parts.contains(&Some(serial.to_owned())) => {
                format!("no part has the serial number {serial}")
            }
            None if parts.len() > 1 => format!("choose one of {} parts with --serial", parts.len()),
            _ => {
                evidence.serial = serial.map(String::from).or(parts.pop_first().flatten());
                return Ok(Some(evidence));
            }
        };
        let names =
            parts.iter().map(|part| part.as_deref().unwrap_or("a part with no serial number"));
        let names: Vec<_> = names.take(MAX_NAMED).collect();
        let more = if parts.len() > MAX_NAMED { " and more" } else { "" };
        let message = format!("{problem}: the results are of {}{more}", names.join(", "));
        let root = first.document().root();
        Err((first.model().path.clone(), QifError::at(runs(root).next().unwrap_or(root), message)))
    }

    fn read(
        &self,
        source: &Source,
        serial: Option<&str>,
        seen: &mut BTreeSet<Option<String>>,
        evidence: &mut Evidence,
        warnings: &mut Vec<Warning>,
    ) {
        let files = Files::new(source);
        let (file, design) = (files.model(), part::read(&files));
        let (name, parts) = (file.loaded.name(), Parts::new(&files, &design));
        let place = |node: Node| format!("{name}:{}", node.line());
        let has_several = Section::ActualComponent.objects(file.root).nth(1).is_some();
        let mut matcher = Matcher::new(self.files, &self.items.places, &files);
        let mut unnamed = Vec::new();
        for run in runs(file.root) {
            let wholes = parts.wholes(run, warnings);
            let only = wholes.first().copied().filter(|_| wholes.len() == 1);
            let name_of = |actual: Node| {
                let serial = actual.text_at("SerialNumber").map(String::from);
                serial.or_else(|| has_several.then(|| place(actual)))
            };
            seen.extend(wholes.iter().map(|&whole| name_of(whole)));
            let features = measured_features(run).map(|node| (node, Section::FeatureItem));
            let characteristics = measurements(run).map(|node| (node, Section::Item));
            let (mut previous, mut rounds) = (None, Rounds::new(run));
            for (node, section) in features.chain(characteristics) {
                let actual = match node.child("ActualComponentId") {
                    Some(id) => parts.whole_of(id, &wholes).ok(),
                    None => only,
                };
                let part = actual.and_then(name_of);
                let is_wanted = serial.is_none() || part.as_deref() == serial;
                if part.is_none() && unnamed.last() != Some(&run) {
                    unnamed.push(run);
                }
                seen.insert(part);
                if previous.take().is_some_and(|first| repeats(first, node)) {
                    continue;
                }
                previous = Some(node);
                if !is_wanted || is_unmeasured(node) {
                    continue;
                }
                let is_feature = section == Section::FeatureItem;
                let reference =
                    node.child(if is_feature { "FeatureItemId" } else { "CharacteristicItemId" });
                let found = match reference {
                    Some(reference) => matcher.place(reference, section),
                    None => Err((node.name().to_owned(), "it cites no item".to_owned())),
                };
                match found {
                    Ok(item) => {
                        let values = self.values(item, node, file);
                        let taken = Taken { place: place(node), values };
                        rounds.add(&files, node, item, taken, &mut evidence.taken[item]);
                    }
                    // An action measures whatever features it needs (8.4.3).
                    Err(_) if is_feature => {}
                    Err((name, reason)) => {
                        evidence.strays.push(Stray { name, place: place(node), reason });
                    }
                }
            }
        }
        let doubt = match (serial, &unnamed[..]) {
            (Some(_), [run, ..]) => Some((run, "results that name no part were not used")),
            (None, [_, run, ..]) => {
                Some((run, "results that name no part were taken as one part's"))
            }
            _ => None,
        };
        warnings.extend(doubt.map(|(run, message)| Warning::new(run.line(), message)));
        let is_si =
            |file: &File| matches!(file.units.declared(file.root, Measure::Length, true), Ok(None));
        let asks_number = self.asked.values().flatten().any(|(_, is_token)| !is_token);
        if asks_number && is_si(file) != is_si(self.plan) {
            let message = "only one of the plan and these results declares a <LinearUnit>, \
                           so the other's lengths are in metres (QIF 5.18.3)";
            warnings.push(Warning::new(file.root.line(), message));
        }
    }

    fn values(&self, item: usize, measurement: Node, file: &File) -> Vec<Result<Value, String>> {
        let one = |(path, is_token): &(String, bool)| {
            value(measurement, path, *is_token, file, self.plan)
                .map_err(|Fault(cause)| format!("in {}, {cause}", file.loaded.name()))
        };
        self.asked.get(&item).into_iter().flatten().map(one).collect()
    }
}

fn status(node: Node) -> Option<Status> {
    status_named(&node.list("Status").next()?.text())
}

/// Whether it only says that nothing was measured.
fn is_unmeasured(node: Node) -> bool {
    status(node) == Some(Status::NotAnalyzed) && node.child("Value").is_none()
}

fn repeats(first: Node, second: Node) -> bool {
    let item = |node: Node| {
        let id = node.child("CharacteristicItemId")?;
        Some((id.text().into_owned(), id.attribute("xId").map(String::from)))
    };
    let value = |node: Node| decimal(node.child("Value")?).ok();
    second.name().starts_with("PointProfile")
        && item(first) == item(second)
        && is_echo([
            (status(first), value(first).as_ref()),
            (status(second), value(second).as_ref()),
        ])
}
