//! A designator taken apart and explained.

use hextag_mbc::{Augmentations, Choice, Code, Designator, Subject};
use serde_json::{Value, json};

use crate::Error;

pub(crate) fn json(designator: &Designator) -> Value {
    let (subject, augmentations) = (designator.subject.as_ref(), &designator.augmentations);
    let extension = subject.map(Subject::extension).unwrap_or_default();
    let criticalities = augmentations.criticalities.iter().map(|it| {
        let (level, category) = (it.level().map(Choice::code), it.category().map(Choice::code));
        json!({ "text": it, "level": level, "category": category, "caveat": it.caveat(), "meaning": it.explain() })
    });
    let plans = augmentations.plans.iter().map(|it| {
        json!({
            "text": it, "context": it.context.as_ref().map(Choice::code), "alternative": it.alternative,
            "method": it.method.code(), "detail": it.detail, "sampling": it.sampling.as_ref().map(ToString::to_string),
            "meaning": it.explain(),
        })
    });
    let reporting =
        augmentations.reporting.iter().map(|it| json!({ "text": it, "meaning": it.explain() }));
    json!({
        "canonical": designator.to_string(),
        "part": designator.part,
        "tag": subject.and_then(Subject::tag),
        "number": subject.and_then(Subject::tag).map(|tag| tag.number()),
        "uuid": if let Some(Subject::Uuid(uuid)) = subject { Some(uuid.base) } else { None },
        "facet": extension.facet.map(|facet| facet.to_string()),
        "feature": extension.feature.map(|feature| feature.to_string()),
        "group": extension.group,
        "requirement_associations": augmentations.requirements.iter().map(|it| &it.id).collect::<Vec<_>>(),
        "criticalities": criticalities.collect::<Vec<_>>(),
        "verification_plans": plans.collect::<Vec<_>>(),
        "data_reporting": reporting.collect::<Vec<_>>(),
    })
}

/// What each augmentation is, its symbol as text, and its meaning.
pub(crate) fn explanation(augmentations: &Augmentations) -> Vec<[String; 3]> {
    let Augmentations { requirements, criticalities, plans, reporting } = augmentations;
    (requirements.iter().map(|it| ("Requirement", format!("<{it}<"), it.explain())))
        .chain(criticalities.iter().map(|it| ("Criticality", format!(">{it}>"), it.explain())))
        .chain(plans.iter().map(|it| ("Verification plan", format!("/{it}/"), it.explain())))
        .chain(reporting.iter().map(|it| ("Data reporting", format!("/{it}\\"), it.explain())))
        .map(|(part, symbol, meaning)| [part.to_owned(), symbol, meaning])
        .collect()
}

/// A warning for each requirement that cannot be followed to its source.
pub(crate) fn untraceable(augmentations: &Augmentations) -> impl Iterator<Item = Error> {
    augmentations.requirements.iter().filter(|it| !it.is_traceable()).map(|requirement| {
        Error::new(format!("<{requirement}< has neither a link nor a UUID (MBC 7.3)"))
            .help("give --link or --requirement-uuid")
    })
}
