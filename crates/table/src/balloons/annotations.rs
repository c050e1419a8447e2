//! Groups rows into annotations. Rows `7.1` and `7.2` with the same requirement are two instances
//! of one annotation.

use std::collections::{HashMap, HashSet};
use std::num::NonZeroU32;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{Extension, Facet, Uuid};
use hextag_model::{Annotation, MAX_INSTANCES, MeasurementSite, Model, SourceInstance};

use super::BalloonRow;
use crate::codes;
use crate::grid::{Cell, CellType};

/// A row is compared with at most this many earlier requirements that have its balloon number.
const MAX_SIBLINGS: usize = 64;

/// What makes two balloons the same. Only a tag's number identifies it (MBC 5.4.4.1).
#[derive(PartialEq, Eq, Hash)]
enum BalloonIdentity {
    Tag(u32, Extension),
    Text(String),
}

pub(super) fn add_annotations(
    entries: Vec<BalloonRow>,
    model: &mut Model,
) -> Result<(), Diagnostic> {
    let mut groups: Vec<Vec<BalloonRow>> = Vec::new();
    let mut groups_by_number: HashMap<u32, Vec<usize>> = HashMap::new();
    for entry in merge_repeated_balloons(entries)? {
        let tag = entry.label.tag.as_ref();
        let siblings = tag.and_then(|tag| groups_by_number.get(&tag.base.number()));
        let mut siblings = siblings.into_iter().flatten().rev().take(MAX_SIBLINGS).copied();
        if let Some(index) = siblings.find(|&index| is_instance_of(&entry, &groups[index][0])) {
            groups[index].push(entry);
        } else if entry.facets.is_empty() {
            model.reserved_numbers.extend(tag.map(|tag| tag.base.number()));
            let message = format!("balloon {} has no requirement", entry.label.text);
            model
                .warnings
                .push(Diagnostic::warning(codes::NO_REQUIREMENT, message).at_line(entry.line));
        } else {
            if let Some(tag) = tag {
                groups_by_number.entry(tag.base.number()).or_default().push(groups.len());
            }
            groups.push(vec![entry]);
        }
    }

    let mut remaining_instances = MAX_INSTANCES;
    let mut uuid_owners: HashMap<Uuid, (&Cell, Option<u32>)> = HashMap::new();
    for group in &groups {
        let number = group[0].label.tag.as_ref().map(|tag| tag.base.number());
        let (mut annotation, warnings) = build_annotation(group, &mut remaining_instances)?;
        annotation.source_identity.is_balloon_shared =
            number.is_some_and(|number| groups_by_number[&number].len() > 1);
        for (cell, uuid) in group.iter().filter_map(|entry| entry.uuid) {
            let (earlier, owner) = *uuid_owners.entry(uuid).or_insert((cell, number));
            if earlier.address != cell.address && (owner != number || number.is_none()) {
                return Err(cell.error(
                    codes::DUPLICATE_ID,
                    format!("is also the UUID of another balloon, in {}", earlier.address),
                ));
            }
        }
        model.warnings.extend(warnings);
        model.annotations.push(annotation);
    }
    Ok(())
}

/// Combines the rows of one merged balloon cell as facets of one entry. Any other repeated balloon
/// is an error.
fn merge_repeated_balloons(entries: Vec<BalloonRow>) -> Result<Vec<BalloonRow>, Diagnostic> {
    let mut seen: HashMap<BalloonIdentity, &Cell> = HashMap::new();
    let mut kept: Vec<BalloonRow> = Vec::new();
    for entry in entries {
        let cell = entry.label.cell;
        if let Some(above) = kept.last_mut().filter(|last| last.label.cell.address == cell.address)
        {
            if above.facets == entry.facets && above.location != entry.location {
                let message =
                    format!("row {} repeats the requirement, and adds no instance", entry.line);
                above.warnings.push(Diagnostic::warning(codes::INSTANCE_COUNT_DIFFERS, message));
            } else if !above.facets.ends_with(&entry.facets) {
                above.facets.extend(entry.facets);
                above.warnings.extend(entry.warnings);
            }
            if above.count.zip(entry.count).is_some_and(|(a, b)| a != b) {
                return Err(cell.error(
                    codes::CONTRADICTION,
                    "is the balloon of rows that have different quantities",
                ));
            }
            above.count = above.count.or(entry.count);
            above.augmentations.merge(&entry.augmentations);
            continue;
        }
        let identity = match &entry.label.tag {
            Some(tag) => BalloonIdentity::Tag(tag.base.number(), tag.extension),
            None => BalloonIdentity::Text(entry.label.text.to_uppercase()),
        };
        if let Some(earlier) = seen.insert(identity, cell) {
            let cause = format!("is the same balloon as in {}", earlier.address);
            let mut error = cell.error(codes::DUPLICATE_ID, cause);
            if cell.cell_type == CellType::Number && cell.text.contains('.') {
                error = error
                    .with_advice("format the column as text: as a number, 7.10 becomes 7.1", []);
            }
            return Err(error);
        }
        kept.push(entry);
    }
    Ok(kept)
}

fn extension_of(entry: &BalloonRow) -> Extension {
    entry.label.tag.as_ref().map(|tag| tag.extension).unwrap_or_default()
}

/// Whether `entry` is an instance of the requirement in `first`, which has the same number.
fn is_instance_of(entry: &BalloonRow, first: &BalloonRow) -> bool {
    let has_same_facets = entry.facets.is_empty() || entry.facets == first.facets;
    let uuids_differ = entry.uuid.zip(first.uuid).is_some_and(|((_, a), (_, b))| a != b);
    let entry_extension = extension_of(entry);
    let first_extension = extension_of(first);
    has_same_facets
        && !uuids_differ
        && entry_extension.facet == first_extension.facet
        && (entry_extension.feature.is_some() || first_extension.feature.is_some())
}

/// Returns the annotation and its warnings, and subtracts its instances from `remaining_instances`.
fn build_annotation(
    group: &[BalloonRow],
    remaining_instances: &mut usize,
) -> Result<(Annotation, Vec<Diagnostic>), Diagnostic> {
    let first = &group[0];
    let mut warnings: Vec<Diagnostic> = Vec::new();
    // A plain `7` above `7.1` and `7.2` is their heading.
    let instances: Vec<&BalloonRow> = group
        .iter()
        .filter(|entry| group.len() > 1 && extension_of(entry).feature.is_some())
        .collect();
    let stated_count = group.iter().filter_map(|entry| entry.count).max().unwrap_or(1);
    if stated_count > 1 && !instances.is_empty() && stated_count != instances.len() {
        let message = format!(
            "the quantity is {stated_count}, but {} rows list its instances",
            instances.len()
        );
        warnings.push(Diagnostic::warning(codes::INSTANCE_COUNT_DIFFERS, message));
    }
    let count = stated_count.max(instances.len());
    *remaining_instances = remaining_instances
        .checked_sub(count.saturating_mul(first.facets.len()))
        .ok_or_else(|| {
            first.label.cell.error(
                hextag_ingest::codes::TOO_LARGE,
                format!("brings the list over the limit of {MAX_INSTANCES} instances"),
            )
        })?;
    let sites = (0..count).map(|index| build_site(first, instances.get(index).copied())).collect();

    let mut annotation = Annotation::new(first.id.clone(), first.line, first.facets.clone(), sites);
    annotation.name = first.name.clone();
    annotation.source_identity.balloon = Some(match &first.label.tag {
        Some(tag) if !instances.is_empty() => {
            format!(
                "{}{}",
                tag.base,
                Extension { facet: tag.extension.facet, ..Extension::default() }
            )
        }
        _ => first.label.text.clone(),
    });
    annotation.source_identity.uuid =
        group.iter().find_map(|entry| entry.uuid).map(|(_, uuid)| uuid);
    for entry in group {
        annotation.source_identity.augmentations.merge(&entry.augmentations);
        warnings.extend(entry.warnings.iter().cloned());
    }
    let mut seen = HashSet::new();
    warnings.retain(|warning| seen.insert(warning.clone()));
    let locate = |warning: Diagnostic| {
        warning.at_line(annotation.line).about_annotation(annotation.id.clone())
    };
    let warnings = warnings.into_iter().map(locate).collect();
    Ok((annotation, warnings))
}

fn build_site(first: &BalloonRow, instance: Option<&BalloonRow>) -> MeasurementSite {
    let location = instance.and_then(|entry| entry.location.as_ref()).or(first.location.as_ref());
    if instance.is_none() && location.is_none() {
        return MeasurementSite::default();
    }
    let instance_for_facet = |facet: usize| {
        let mut source = SourceInstance {
            facet_index: facet,
            drawing_location: location.cloned(),
            ..SourceInstance::default()
        };
        if let Some(instance) = instance {
            source.name = instance.name.clone();
            if facet == 0 {
                source.balloon = Some(instance.label.text.clone());
            }
            // One row's label cannot name several facets, so each facet gets its own letter.
            if first.facets.len() > 1 {
                let letter = NonZeroU32::new(facet as u32 + 1).map(Facet::new);
                source.extension = Some(Extension { facet: letter, ..extension_of(instance) });
            }
        }
        source
    };
    MeasurementSite {
        source_instances: (0..first.facets.len()).map(instance_for_facet).collect(),
        ..MeasurementSite::default()
    }
}
