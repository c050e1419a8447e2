//! An assembly's components. Each has a ledger of its own, beside the assembly's (MBC §5.12).

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hextag_files::folder_of;
use hextag_ledger::{Ledger, ModelFile};
use hextag_model::{Bill, Component, ComponentEntry, Model};

use crate::codes;
use crate::error::Error;
use crate::model_file::as_file_name;
use crate::paths::{LEDGER_SUFFIX, ledger_stem, sibling_path};
use crate::project::Project;

/// A component that has or once had requirements, and so needs a ledger.
pub(crate) struct TaggedComponent {
    pub model: Model,
    pub reference: ModelFile,
    pub ledger_path: PathBuf,
}

/// Takes the components out of `assembly`. Returns its parts list, and the components that need a ledger.
///
/// `former_entries` are the components that the assembly has or has had, whose ledgers keep their names.
pub(crate) fn split_components(
    assembly: &mut Model,
    reference: &ModelFile,
    ledger_path: &Path,
    former_entries: &[ComponentEntry],
) -> (Vec<ComponentEntry>, Vec<TaggedComponent>) {
    let mut used_names: HashSet<String> = former_entries
        .iter()
        .filter_map(|entry| Some(entry.ledger_file.as_ref()?.to_lowercase()))
        .collect();
    let mut parts_list = Vec::new();
    let mut tagged_components = Vec::new();
    for Component { quantity, model } in std::mem::take(&mut assembly.components) {
        let key = model.part.key().to_owned();
        let former_entry = former_entries.iter().find(|entry| entry.part.key() == key);
        let mut ledger_name = former_entry.and_then(|entry| entry.ledger_file.clone());
        let has_requirements = !model.annotations.is_empty() || !model.unread.is_empty();
        if ledger_name.is_none() && has_requirements {
            ledger_name = Some(unused_ledger_name(ledger_path, &key, &mut used_names));
        }
        let part = model.part.clone();
        parts_list.push(ComponentEntry {
            part,
            quantity,
            ledger_file: ledger_name.clone(),
            bill: None,
        });
        if let Some(name) = ledger_name {
            tagged_components.push(TaggedComponent {
                model,
                reference: ModelFile { component: Some(key), ..reference.clone() },
                ledger_path: sibling_path(ledger_path, &name),
            });
        }
    }
    (parts_list, tagged_components)
}

/// `A/1` and `A_1` are two parts, but are spelled alike in a file name, so the second gets a number.
fn unused_ledger_name(
    assembly_ledger: &Path,
    key: &str,
    used_names: &mut HashSet<String>,
) -> String {
    let stem = format!("{}.{}", ledger_stem(assembly_ledger), as_file_name(key));
    let mut name = format!("{stem}{LEDGER_SUFFIX}");
    let mut number = 1;
    while !used_names.insert(name.to_lowercase()) {
        number += 1;
        name = format!("{stem}-{number}{LEDGER_SUFFIX}");
    }
    name
}

/// The product in `model` that a ledger describes: the whole of it, or one component.
pub(crate) fn select_product(mut model: Model, reference: &ModelFile) -> Option<Model> {
    let Some(key) = &reference.component else { return Some(model) };
    match model.components.iter().position(|component| component.model.part.key() == key) {
        Some(index) => Some(model.components.swap_remove(index).model),
        // The part may come in a file of its own this time.
        None => model.components.is_empty().then_some(model),
    }
}

pub(crate) fn component_not_in_model(ledger: &Ledger, model_path: &Path) -> Error {
    let message = format!("the assembly has no part {}", ledger.bill.part.key());
    Error::not_found(codes::UNKNOWN_PART, message).in_file(model_path)
}

/// Puts a component's bill into the assembly's parts list.
pub(crate) fn attach_component_bill(assembly: &mut Bill, key: &str, component_bill: Bill) {
    if let Some(entry) = assembly.components.iter_mut().find(|entry| entry.part.key() == key) {
        entry.bill = Some(component_bill.into());
    }
}

/// The path of the ledger that has the tags of `part`: this one, or that of one of its components.
pub(crate) fn ledger_path_of_part(
    ledger: &Ledger,
    path: &Path,
    part: &str,
) -> Result<PathBuf, Error> {
    if ledger.bill.part.key() == part {
        return Ok(path.to_owned());
    }
    let entry = ledger.bill.components.iter().find(|entry| entry.part.key() == part);
    let message = match entry.map(|entry| &entry.ledger_file) {
        Some(Some(name)) => return Ok(sibling_path(path, name)),
        Some(None) => format!("part {part} has no tags"),
        None => format!("this is not the ledger of part {part}"),
    };
    Err(Error::not_found(codes::UNKNOWN_PART, message).in_file(path))
}

impl Project {
    /// Reads each component's bill into an assembly's parts list.
    pub(crate) fn load_component_bills(
        &self,
        assembly: &mut Ledger,
        path: &Path,
    ) -> Result<(), Error> {
        for entry in &mut assembly.bill.components {
            if let (None, Some(name)) = (&entry.bill, &entry.ledger_file) {
                let component = self.open_component_ledger(path, name)?;
                let is_same_model = component.model.sha256 == assembly.model.sha256;
                let bill =
                    if is_same_model { component.bill } else { component.into_detached_bill() };
                entry.bill = Some(bill.into());
            }
        }
        Ok(())
    }

    pub(crate) fn open_component_ledger(
        &self,
        assembly_path: &Path,
        name: &str,
    ) -> Result<Ledger, Error> {
        self.open_ledger(&sibling_path(assembly_path, name)).map_err(|error| {
            let folder = folder_of(assembly_path).display();
            error.with_advice(format!("keep the ledgers of the assembly's parts in {folder}"), [])
        })
    }

    /// The key and ledger of each component that has one. A removed component is skipped if its ledger is gone.
    pub(crate) fn open_component_ledgers(
        &self,
        parts_list: &[ComponentEntry],
        assembly_path: &Path,
    ) -> Result<Vec<(String, Ledger)>, Error> {
        let mut ledgers = Vec::new();
        for entry in parts_list {
            let Some(name) = &entry.ledger_file else { continue };
            if entry.quantity > 0 || self.files().exists(&sibling_path(assembly_path, name)) {
                let ledger = self.open_component_ledger(assembly_path, name)?;
                ledgers.push((entry.part.key().to_owned(), ledger));
            }
        }
        Ok(ledgers)
    }
}
