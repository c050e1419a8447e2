//! The actual components of an assembly, for its record of assembly.

use std::collections::HashSet;
use std::path::Path;

use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_ledger::Ledger;
use hextag_measurement::InspectedPart;
use hextag_store::PartFilter;

use super::holds::hold_warnings;
use crate::codes;
use crate::error::Error;
use crate::inspection::stored_results::{StoredResults, unmeasured_part};
use crate::paths::sibling_path;
use crate::project::Project;

pub(super) struct ComponentResults {
    results: StoredResults,
    /// How many of the component the assembly has.
    quantity: u64,
}

pub(super) fn open_component_results(
    project: &Project,
    assembly: &Ledger,
    assembly_path: &Path,
) -> Result<Vec<ComponentResults>, Error> {
    let mut components = Vec::new();
    for component in &assembly.bill.components {
        if let (Some(ledger_name), quantity @ 1..) = (&component.ledger_file, component.quantity) {
            components.push(ComponentResults {
                results: project.open_results(&sibling_path(assembly_path, ledger_name))?,
                quantity,
            });
        }
    }
    Ok(components)
}

/// Each actual component of the assembly. One whose serial number nobody gave is listed without one.
pub(super) fn evaluate_components<'a>(
    components: &'a [ComponentResults],
    assemblies: &[&InspectedPart],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<InspectedPart<'a>>, Error> {
    if !components.is_empty() && assemblies.len() > 1 {
        return Err(Error::invalid_request(
            codes::SERIAL_NEEDED,
            "a record of assembly is for one serial number",
        ));
    }
    let mut parts = Vec::new();
    for ComponentResults { results, quantity } in components {
        let part_key = results.ledger().bill.part.key();
        let serials = installed_serials(assemblies, part_key)?;
        for &serial in &serials {
            let filter = PartFilter { serials: vec![serial.to_owned()], ..PartFilter::default() };
            if results.has_results_for(&filter)? {
                let measured_parts = results.evaluated_parts(&filter)?;
                for warning in measured_parts.iter().flat_map(hold_warnings) {
                    warnings.push(warning.with_message_prefix(part_key));
                }
                parts.extend(measured_parts);
            } else {
                parts.push(unmeasured_part(results.ledger(), serial));
            }
        }
        if serials.len() as u64 != *quantity {
            let message = format!(
                "The assembly has {quantity} of {part_key}, but the report header lists {}.",
                count_with_noun(serials.len(), "serial number")
            );
            warnings.push(Diagnostic::warning(codes::COMPONENT_COUNT_DIFFERS, message));
        }
        if (serials.len() as u64) < *quantity {
            parts.push(unmeasured_part(results.ledger(), ""));
        }
    }
    Ok(parts)
}

/// The serial numbers that the report's header gives for the component with this number or name.
fn installed_serials<'a>(
    assemblies: &'a [&InspectedPart],
    part_key: &str,
) -> Result<Vec<&'a str>, Error> {
    let mut serials = Vec::new();
    let mut seen_serials = HashSet::new();
    for component in assemblies.iter().flat_map(|assembly| &assembly.report_header.component) {
        if component.serial.is_empty()
            || (component.number != part_key && component.name != part_key)
        {
            continue;
        }
        if !seen_serials.insert(&component.serial) {
            let message = format!(
                "serial number {} of {part_key} is in the assembly twice",
                component.serial
            );
            return Err(Error::invalid_request(codes::SERIAL_CONFLICT, message));
        }
        serials.push(component.serial.as_str());
    }
    Ok(serials)
}
