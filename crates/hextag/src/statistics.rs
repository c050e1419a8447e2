//! The report on a process's statistics.

use std::collections::HashSet;
use std::path::Path;

use hextag_inspect::{Subgroups, Survey};
use hextag_mbc::InstanceUuid;
use hextag_model::{Bill, Class, Statistics};
use hextag_report::{Medium, ProcessReport, count, statistics_json, write_json};

use crate::results::{Results, some_of};
use crate::{Error, output};

/// Writes the figures, or the report on them.
pub(crate) fn save(
    results: &Results,
    survey: &Survey,
    statistics: &Statistics,
    path: &Path,
) -> Result<(), Error> {
    let medium = match output::extension(path, &["html", "htm", "pdf", "xlsx", "json"])? {
        "json" => None,
        "xlsx" => Some(Medium::Workbook),
        "pdf" => Some(Medium::Pdf),
        _ => Some(Medium::Html),
    };
    let (bill, scope) = (&results.ledger().bill, &scope(results, survey));
    let report =
        ProcessReport { bill, statistics, scope, cautions: &gaps(bill, survey, statistics) };
    output::save(path, results.inputs(), |mut out| match medium {
        Some(medium) => report.write(medium, out),
        None => write_json(&statistics_json(statistics), &mut out),
    })
}

/// A report on some of the results must not pass for one on all.
fn scope(results: &Results, survey: &Survey) -> String {
    let tags: Vec<_> = survey.instances.iter().map(|it| results.tag_of(&it.to_string())).collect();
    let filters = [
        (!tags.is_empty()).then(|| tags.join(", ")),
        (!survey.lots.is_empty()).then(|| format!("lot {}", survey.lots.join(", "))),
        survey.dates[0].map(|day| format!("from {day}")),
        survey.dates[1].map(|day| format!("to {day}")),
        survey.revision.as_ref().map(|revision| format!("revision {revision}")),
    ];
    let filters = filters.into_iter().flatten().reduce(|all, one| all + "; " + &one);
    let chosen = filters.map_or("All stored results".to_owned(), |all| format!("Only {all}"));
    let subgroups = match survey.subgroups {
        Subgroups::Individuals => String::new(),
        Subgroups::Of(size) => format!(" Subgroups of {size}."),
        Subgroups::ByLot => " Each lot is a subgroup.".to_owned(),
    };
    let pooled = if survey.is_pooled { " The features of a pattern are pooled." } else { "" };
    format!("{chosen}.{subgroups}{pooled}")
}

/// The requirements that the report says nothing of.
fn gaps(bill: &Bill, survey: &Survey, statistics: &Statistics) -> Vec<String> {
    let current = statistics.series.iter().filter(|series| series.is_current);
    let known: HashSet<InstanceUuid> = current.filter_map(|it| it.uuid.parse().ok()).collect();
    let mut missing = Vec::new();
    for whole in bill.active().filter(|_| survey.instances.is_empty()) {
        for instance in
            whole.instances.iter().filter(|it| whole.requirement_of(it).needs_verifying())
        {
            let mut uuid = whole.instance_uuid(instance);
            if survey.is_pooled {
                (uuid.extension.feature, uuid.extension.group) = (None, None);
            }
            if !known.contains(&uuid) && whole.class != Class::General {
                missing.push(format!("{}{}", whole.tag, instance.extension));
            }
        }
    }
    let unread = bill.open_unread().count();
    let cautions = [
        (!missing.is_empty())
            .then(|| format!("No results for today's requirement: {}.", some_of(&missing))),
        (unread > 0)
            .then(|| format!("{} of the model could not be read.", count(unread, "annotation"))),
    ];
    cautions.into_iter().flatten().collect()
}
