//! A ledger's active characteristics as annotations, so that one rule serves models and ledgers.

use hextag_ledger::Ledger;
use hextag_model::{Annotation, Characteristic, Model, Site, Stated};
use rustc_hash::FxHashMap;

/// The line of each characteristic, in the ledger's order.
pub(crate) fn lines(ledger: &Ledger, text: &str) -> Vec<u32> {
    let mut by_tag: FxHashMap<&str, Vec<u32>> = FxHashMap::default();
    for (line, content) in (1..).zip(text.lines()) {
        let tag = content
            .trim_start()
            .strip_prefix("\"tag\": \"")
            .and_then(|rest| rest.split('"').next());
        tag.into_iter().for_each(|tag| by_tag.entry(tag).or_default().insert(0, line));
    }
    let line = |whole: &Characteristic| {
        by_tag.get_mut(whole.tag.to_string().as_str()).and_then(Vec::pop).unwrap_or(1)
    };
    ledger.bill.characteristics.iter().map(line).collect()
}

pub(crate) fn model(ledger: &Ledger, text: &str) -> Model {
    let mut annotations = Vec::new();
    for (whole, line) in ledger
        .bill
        .characteristics
        .iter()
        .zip(lines(ledger, text))
        .filter(|(whole, _)| whole.is_active())
    {
        for (index, facet) in whole.facets.iter().enumerate() {
            let instances = whole.instances.iter().filter(|instance| instance.facet == index);
            let sites = instances.map(|instance| Site::on(instance.features.clone())).collect();
            let stated = Stated {
                label: Some(whole.tag.to_string()),
                uuid: Some(whole.uuid),
                is_shared: whole.facets.len() > 1,
                augmentations: whole.augmentations.clone(),
                standing: whole.standing().map(Box::new),
                ..Stated::default()
            };
            let annotation = Annotation::new(
                facet.annotation_id.clone(),
                line,
                vec![facet.requirement.clone()],
                sites,
            );
            annotations.push(Annotation { name: facet.name.clone(), stated, ..annotation });
        }
    }
    Model {
        part: ledger.bill.part.clone(),
        annotations,
        unread: ledger.bill.unread.clone(),
        ..Model::default()
    }
}
