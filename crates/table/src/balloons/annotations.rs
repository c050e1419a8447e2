//! Groups rows into annotations. Rows `7.1` and `7.2` with the same requirement are two instances
//! of one annotation.

use std::collections::{HashMap, HashSet};
use std::num::NonZeroU32;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{Extension, FacetLetters, Uuid};
use hextag_model::{Annotation, MAX_INSTANCES, MeasurementSite, Model, SourceInstance};

use super::BalloonRow;
use crate::codes;
use crate::grid::{Cell, CellType};

/// A row is compared with at most this many earlier requirements that have its balloon number.
const MAX_COMPARED_SIBLINGS: usize = 64;

/// What makes two balloons the same. A tag is identified by its number, and not by its prefix
/// (MBC §5.4.4.1).
#[derive(PartialEq, Eq, Hash)]
enum BalloonIdentity {
    Tag(u32, Extension),
    Text(String),
}

pub(super) fn add_annotations(rows: Vec<BalloonRow>, model: &mut Model) -> Result<(), Diagnostic> {
    let mut groups: Vec<Vec<BalloonRow>> = Vec::new();
    let mut groups_by_number: HashMap<u32, Vec<usize>> = HashMap::new();
    for row in merge_repeated_balloons(rows)? {
        let tag = row.label.tag.as_ref();
        let siblings = tag.and_then(|tag| groups_by_number.get(&tag.base_tag.number()));
        let mut siblings =
            siblings.into_iter().flatten().rev().take(MAX_COMPARED_SIBLINGS).copied();
        if let Some(index) = siblings.find(|&index| is_instance_of(&row, &groups[index][0])) {
            groups[index].push(row);
        } else if row.facets.is_empty() {
            model.reserved_tag_numbers.extend(tag.map(|tag| tag.base_tag.number()));
            let message = format!("balloon {} has no requirement", row.label.text);
            model
                .warnings
                .push(Diagnostic::warning(codes::NO_REQUIREMENT, message).at_line(row.line_number));
        } else {
            if let Some(tag) = tag {
                groups_by_number.entry(tag.base_tag.number()).or_default().push(groups.len());
            }
            groups.push(vec![row]);
        }
    }

    let mut remaining_instance_count = MAX_INSTANCES;
    let mut first_use_by_uuid: HashMap<Uuid, (&Cell, Option<u32>)> = HashMap::new();
    for group in &groups {
        let balloon_number = group[0].label.tag.as_ref().map(|tag| tag.base_tag.number());
        let (mut annotation, warnings) = build_annotation(group, &mut remaining_instance_count)?;
        annotation.source_identity.is_balloon_shared = balloon_number
            .is_some_and(|balloon_number| groups_by_number[&balloon_number].len() > 1);
        for (cell, uuid) in group.iter().filter_map(|row| row.uuid) {
            let (earlier_cell, earlier_number) =
                *first_use_by_uuid.entry(uuid).or_insert((cell, balloon_number));
            if earlier_cell.address != cell.address
                && (earlier_number != balloon_number || balloon_number.is_none())
            {
                return Err(cell.error(
                    codes::DUPLICATE_ID,
                    format!("is also the UUID of another balloon, in {}", earlier_cell.address),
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
fn merge_repeated_balloons(rows: Vec<BalloonRow>) -> Result<Vec<BalloonRow>, Diagnostic> {
    let mut cell_by_balloon: HashMap<BalloonIdentity, &Cell> = HashMap::new();
    let mut merged_rows: Vec<BalloonRow> = Vec::new();
    for row in rows {
        let cell = row.label.cell;
        if let Some(row_above) =
            merged_rows.last_mut().filter(|last| last.label.cell.address == cell.address)
        {
            if row_above.facets == row.facets && row_above.location != row.location {
                let message = format!(
                    "row {} repeats the requirement, and adds no instance",
                    row.line_number
                );
                row_above
                    .warnings
                    .push(Diagnostic::warning(codes::INSTANCE_COUNT_DIFFERS, message));
            } else if !row_above.facets.ends_with(&row.facets) {
                row_above.facets.extend(row.facets);
                row_above.warnings.extend(row.warnings);
            }
            if row_above.instance_count.zip(row.instance_count).is_some_and(|(a, b)| a != b) {
                return Err(cell.error(
                    codes::CONTRADICTION,
                    "is the balloon of rows that have different quantities",
                ));
            }
            row_above.instance_count = row_above.instance_count.or(row.instance_count);
            row_above.augmentations.merge(&row.augmentations);
            continue;
        }
        let identity = match &row.label.tag {
            Some(tag) => BalloonIdentity::Tag(tag.base_tag.number(), tag.extension),
            None => BalloonIdentity::Text(row.label.text.to_uppercase()),
        };
        if let Some(earlier_cell) = cell_by_balloon.insert(identity, cell) {
            let cause = format!("is the same balloon as in {}", earlier_cell.address);
            let mut error = cell.error(codes::DUPLICATE_ID, cause);
            if cell.cell_type == CellType::Number && cell.text.contains('.') {
                error = error
                    .with_advice("format the column as text: as a number, 7.10 becomes 7.1", []);
            }
            return Err(error);
        }
        merged_rows.push(row);
    }
    Ok(merged_rows)
}

fn extension_of(row: &BalloonRow) -> Extension {
    row.label.tag.as_ref().map(|tag| tag.extension).unwrap_or_default()
}

/// Whether `row` is an instance of the requirement in `first_row`, which has the same number.
fn is_instance_of(row: &BalloonRow, first_row: &BalloonRow) -> bool {
    let has_same_facets = row.facets.is_empty() || row.facets == first_row.facets;
    let uuids_differ = row.uuid.zip(first_row.uuid).is_some_and(|((_, a), (_, b))| a != b);
    let row_extension = extension_of(row);
    let first_extension = extension_of(first_row);
    has_same_facets
        && !uuids_differ
        && row_extension.facet == first_extension.facet
        && (row_extension.feature.is_some() || first_extension.feature.is_some())
}

/// Returns the annotation and its warnings, and subtracts its instances from `remaining_instance_count`.
fn build_annotation(
    group: &[BalloonRow],
    remaining_instance_count: &mut usize,
) -> Result<(Annotation, Vec<Diagnostic>), Diagnostic> {
    let first_row = &group[0];
    let mut warnings: Vec<Diagnostic> = Vec::new();
    // A plain `7` above `7.1` and `7.2` is their heading.
    let instance_rows: Vec<&BalloonRow> =
        group.iter().filter(|row| group.len() > 1 && extension_of(row).feature.is_some()).collect();
    let stated_count = group.iter().filter_map(|row| row.instance_count).max().unwrap_or(1);
    if stated_count > 1 && !instance_rows.is_empty() && stated_count != instance_rows.len() {
        let message = format!(
            "the quantity is {stated_count}, but {} rows list its instances",
            instance_rows.len()
        );
        warnings.push(Diagnostic::warning(codes::INSTANCE_COUNT_DIFFERS, message));
    }
    let instance_count = stated_count.max(instance_rows.len());
    *remaining_instance_count = remaining_instance_count
        .checked_sub(instance_count.saturating_mul(first_row.facets.len()))
        .ok_or_else(|| {
            first_row.label.cell.error(
                hextag_ingest::codes::TOO_LARGE,
                format!("brings the list over the limit of {MAX_INSTANCES} instances"),
            )
        })?;
    let sites = (0..instance_count)
        .map(|index| build_site(first_row, instance_rows.get(index).copied()))
        .collect();

    let mut annotation = Annotation::new(
        first_row.annotation_id.clone(),
        first_row.line_number,
        first_row.facets.clone(),
        sites,
    );
    annotation.name = first_row.name.clone();
    annotation.source_identity.balloon = Some(match &first_row.label.tag {
        Some(tag) if !instance_rows.is_empty() => {
            format!(
                "{}{}",
                tag.base_tag,
                Extension { facet: tag.extension.facet, ..Extension::default() }
            )
        }
        _ => first_row.label.text.clone(),
    });
    annotation.source_identity.uuid = group.iter().find_map(|row| row.uuid).map(|(_, uuid)| uuid);
    for row in group {
        annotation.source_identity.augmentations.merge(&row.augmentations);
        warnings.extend(row.warnings.iter().cloned());
    }
    let mut seen_warnings = HashSet::new();
    warnings.retain(|warning| seen_warnings.insert(warning.clone()));
    let locate = |warning: Diagnostic| {
        warning.at_line(annotation.line_number).about_annotation(annotation.id.clone())
    };
    let warnings = warnings.into_iter().map(locate).collect();
    Ok((annotation, warnings))
}

/// Builds one place at which the requirement is measured. `instance_row` is that place's own row.
fn build_site(first_row: &BalloonRow, instance_row: Option<&BalloonRow>) -> MeasurementSite {
    let location =
        instance_row.and_then(|row| row.location.as_ref()).or(first_row.location.as_ref());
    if instance_row.is_none() && location.is_none() {
        return MeasurementSite::default();
    }
    let instance_for_facet = |facet_index: usize| {
        let mut source_instance = SourceInstance {
            facet_index,
            drawing_location: location.cloned(),
            ..SourceInstance::default()
        };
        if let Some(instance_row) = instance_row {
            source_instance.name = instance_row.name.clone();
            if facet_index == 0 {
                source_instance.balloon = Some(instance_row.label.text.clone());
            }
            // One row's label cannot name several facets, so each facet gets its own letter.
            if first_row.facets.len() > 1 {
                let letter = NonZeroU32::new(facet_index as u32 + 1).map(FacetLetters::new);
                source_instance.extension =
                    Some(Extension { facet: letter, ..extension_of(instance_row) });
            }
        }
        source_instance
    };
    MeasurementSite {
        source_instances: (0..first_row.facets.len()).map(instance_for_facet).collect(),
        ..MeasurementSite::default()
    }
}
