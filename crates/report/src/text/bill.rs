//! The bill of characteristics as terminal text.

use std::io::{self, Write};

use hextag_diagnostic::{count_with_noun, replace_control_characters};
use hextag_model::{
    Bill, BillComponent, Characteristic, Instance, LifecycleState, SizeTie, TagClass,
};

use super::table::TextTable;
use crate::bill_rows::feature_labels;
use crate::limits::format_limits;
use crate::part_title::part_title;

pub fn write_bill_text(bill: &Bill, out: &mut impl Write) -> io::Result<()> {
    for line in bill.part.security_marking.iter().chain([&part_title(&bill.part)]) {
        if !line.is_empty() {
            writeln!(out, "{}\n", replace_control_characters(line))?;
        }
    }
    if !bill.characteristics.is_empty() {
        TextTable::from_characteristics(&bill.characteristics).write(out)?;
        writeln!(out)?;
    }
    writeln!(out, "{}", summary_line(bill))?;
    for correction in &bill.part.corrections {
        writeln!(out, "Correction: {}", replace_control_characters(&correction.to_string()))?;
    }
    write_components(bill, out)
}

fn summary_line(bill: &Bill) -> String {
    let active_count = bill.active_characteristics().count();
    let general_count = bill
        .active_characteristics()
        .filter(|characteristic| characteristic.tag_class == TagClass::General)
        .count();
    let mut summary = count_with_noun(active_count - general_count, "characteristic");
    if general_count > 0 {
        summary += &format!(" and {}", count_with_noun(general_count, "general tag"));
    }
    summary += &format!(", {}", count_with_noun(bill.instance_count(), "instance"));
    let retired_count = bill.characteristics.len() - active_count;
    if retired_count > 0 {
        summary += &format!("; {retired_count} retired");
    }
    let unread_count = bill.unresolved_unread_annotations().count();
    if unread_count > 0 {
        summary += &format!("; {} not read", count_with_noun(unread_count, "annotation"));
    }
    let review_count = bill.characteristics_to_review().count();
    if review_count > 0 {
        summary += &format!("; {review_count} to review");
    }
    summary
}

/// Writes the item list of MBC's Table 2, and then the bill of each part.
fn write_components(bill: &Bill, out: &mut impl Write) -> io::Result<()> {
    if !bill.components.is_empty() {
        writeln!(out)?;
        let headings = ["Quantity", "Part number", "Name", "Tags", "Ledger"];
        TextTable { headings, rows: bill.components.iter().map(component_row).collect() }
            .write(out)?;
    }
    for component in &bill.components {
        if let Some(component_bill) = &component.bill {
            writeln!(out)?;
            write_bill_text(component_bill, out)?;
        }
    }
    Ok(())
}

fn component_row(
    BillComponent { part, quantity, ledger_file, bill }: &BillComponent,
) -> [String; 5] {
    let tag_count = bill.as_ref().map_or(0, |bill| bill.active_characteristics().count());
    [
        quantity.to_string(),
        part.number.clone().unwrap_or_default(),
        part.name.clone().unwrap_or_default(),
        tag_count.to_string(),
        ledger_file.clone().unwrap_or_default(),
    ]
}

impl TextTable<5> {
    /// Makes a table with a row for each characteristic. A characteristic with several instances is
    /// followed by a row for each instance.
    pub fn from_characteristics<'a>(
        characteristics: impl IntoIterator<Item = &'a Characteristic>,
    ) -> Self {
        let mut rows = Vec::new();
        for characteristic in characteristics {
            let has_single_requirement = characteristic.has_single_requirement();
            let sole_instance =
                characteristic.instances.first().filter(|instance| instance.extension.is_empty());
            let common_location = characteristic.common_reference_location();
            rows.push([
                format!("<{}>", characteristic.tag),
                characteristic.callout(),
                if has_single_requirement {
                    format_limits(&characteristic.facets[0].requirement)
                } else {
                    String::new()
                },
                sole_instance.map(feature_labels).unwrap_or_default(),
                notes_text(characteristic, sole_instance, common_location.as_deref()),
            ]);
            if sole_instance.is_some() {
                continue;
            }
            for instance in &characteristic.instances {
                let requirement = characteristic.requirement_for(instance);
                rows.push([
                    format!(" {}", characteristic.instance_tag(instance)),
                    if has_single_requirement { String::new() } else { format!("  {requirement}") },
                    if has_single_requirement { String::new() } else { format_limits(requirement) },
                    feature_labels(instance),
                    instance_notes_text(characteristic, instance, common_location.is_none()),
                ]);
            }
        }
        Self { headings: ["Tag", "Requirement", "Limits", "Feature", "Notes"], rows }
    }
}

fn alias_note(aliases: &[String]) -> String {
    if aliases.is_empty() { String::new() } else { format!("also {}", aliases.join(", ")) }
}

fn size_tie_notes(characteristic: &Characteristic, instance: &Instance) -> Vec<String> {
    characteristic.size_ties_of(instance).iter().map(SizeTie::summary).collect()
}

fn instance_notes_text(
    characteristic: &Characteristic,
    instance: &Instance,
    shows_location: bool,
) -> String {
    let mut notes = size_tie_notes(characteristic, instance);
    if shows_location {
        notes.push(characteristic.reference_location(instance));
    }
    notes.push(alias_note(&instance.aliases));
    notes.retain(|note| !note.is_empty());
    notes.join("  ")
}

fn notes_text(
    characteristic: &Characteristic,
    sole_instance: Option<&Instance>,
    location: Option<&str>,
) -> String {
    let mut notes = Vec::new();
    if characteristic.lifecycle_state == LifecycleState::Retired {
        notes.push("RETIRED".to_owned());
    }
    if characteristic.pending_review().is_some() {
        notes.push("REVIEW".to_owned());
    }
    if characteristic.tag_class == TagClass::General {
        notes.push("general".to_owned());
    }
    notes.extend(characteristic.general_tolerance_remarks());
    notes.push(characteristic.augmentations.to_string());
    notes.extend(characteristic.correction_remark());
    notes.extend(
        sole_instance.into_iter().flat_map(|instance| size_tie_notes(characteristic, instance)),
    );
    notes.extend(location.map(String::from));
    let instance_aliases = sole_instance.map_or(&[][..], |instance| &instance.aliases);
    notes.push(alias_note(&[&characteristic.aliases[..], instance_aliases].concat()));
    notes.retain(|note| !note.is_empty());
    notes.join("  ")
}
