//! An assembly's components. Each has a ledger of its own, beside the assembly's (MBC §5.12).

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hextag_files::folder_of;
use hextag_ledger::{Ledger, ModelFile};
use hextag_model::{Bill, BillComponent, Component, Model};

use crate::codes;
use crate::error::Error;
use crate::model_file::to_safe_file_name;
use crate::paths::{LEDGER_SUFFIX, ledger_stem, sibling_path};
use crate::project::Project;

/// A component that has or once had requirements, and so needs a ledger.
pub(crate) struct TaggedComponent {
    pub model: Model,
    pub model_reference: ModelFile,
    pub ledger_path: PathBuf,
}

/// Takes an assembly's components out of its model. Returns its parts list, and each component with its key.
pub(crate) fn take_components(assembly: &mut Model) -> (Vec<BillComponent>, Vec<(String, Model)>) {
    let mut parts_list = Vec::new();
    let mut components = Vec::new();
    for Component { quantity, model } in std::mem::take(&mut assembly.components) {
        parts_list.push(BillComponent {
            part: model.part.clone(),
            quantity,
            ledger_file: None,
            bill: None,
        });
        components.push((model.part.key().to_owned(), model));
    }
    (parts_list, components)
}

/// Takes the components out of `assembly`. Returns its parts list, and the components that need a ledger.
///
/// `former_components` are the components that the assembly has or has had, whose ledgers keep their names.
pub(crate) fn split_components(
    assembly: &mut Model,
    model_reference: &ModelFile,
    ledger_path: &Path,
    former_components: &[BillComponent],
) -> (Vec<BillComponent>, Vec<TaggedComponent>) {
    let mut used_names: HashSet<String> = former_components
        .iter()
        .filter_map(|former| Some(former.ledger_file.as_ref()?.to_lowercase()))
        .collect();
    let (mut parts_list, components) = take_components(assembly);
    let mut tagged_components = Vec::new();
    for (listed_component, (part_key, model)) in parts_list.iter_mut().zip(components) {
        let former_component =
            former_components.iter().find(|former| former.part.key() == part_key);
        let mut ledger_name = former_component.and_then(|former| former.ledger_file.clone());
        let has_requirements =
            !model.annotations.is_empty() || !model.unread_annotations.is_empty();
        if ledger_name.is_none() && has_requirements {
            ledger_name = Some(unused_ledger_name(ledger_path, &part_key, &mut used_names));
        }
        listed_component.ledger_file.clone_from(&ledger_name);
        if let Some(name) = ledger_name {
            tagged_components.push(TaggedComponent {
                model,
                model_reference: ModelFile {
                    component_number: Some(part_key),
                    ..model_reference.clone()
                },
                ledger_path: sibling_path(ledger_path, &name),
            });
        }
    }
    (parts_list, tagged_components)
}

/// `A/1` and `A_1` are two parts, but are spelled alike in a file name, so the second gets a number.
fn unused_ledger_name(
    assembly_ledger: &Path,
    part_key: &str,
    used_names: &mut HashSet<String>,
) -> String {
    let stem = format!("{}.{}", ledger_stem(assembly_ledger), to_safe_file_name(part_key));
    let mut ledger_name = format!("{stem}{LEDGER_SUFFIX}");
    let mut number = 1;
    while !used_names.insert(ledger_name.to_lowercase()) {
        number += 1;
        ledger_name = format!("{stem}-{number}{LEDGER_SUFFIX}");
    }
    ledger_name
}

/// The part that a ledger describes: all of `model`, or one of its components.
pub(crate) fn select_part_model(mut model: Model, model_reference: &ModelFile) -> Option<Model> {
    let Some(part_key) = &model_reference.component_number else { return Some(model) };
    match model.components.iter().position(|component| component.model.part.key() == part_key) {
        Some(index) => Some(model.components.swap_remove(index).model),
        // The part may come in a file of its own this time.
        None => model.components.is_empty().then_some(model),
    }
}

pub(crate) fn missing_component_error(ledger: &Ledger, model_path: &Path) -> Error {
    let message = format!("the assembly has no part {}", ledger.bill.part.key());
    Error::not_found(codes::UNKNOWN_PART, message).in_file(model_path)
}

/// Puts a component's bill into the assembly's parts list.
pub(crate) fn attach_component_bill(assembly: &mut Bill, part_key: &str, component_bill: Bill) {
    if let Some(listed_component) = assembly
        .components
        .iter_mut()
        .find(|listed_component| listed_component.part.key() == part_key)
    {
        listed_component.bill = Some(component_bill.into());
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
    let listed_component =
        ledger.bill.components.iter().find(|listed_component| listed_component.part.key() == part);
    let message = match listed_component.map(|listed_component| &listed_component.ledger_file) {
        Some(Some(ledger_name)) => return Ok(sibling_path(path, ledger_name)),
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
        for listed_component in &mut assembly.bill.components {
            if let (None, Some(ledger_name)) =
                (&listed_component.bill, &listed_component.ledger_file)
            {
                let component = self.open_component_ledger(path, ledger_name)?;
                let is_same_model = component.model_file.sha256 == assembly.model_file.sha256;
                let bill =
                    if is_same_model { component.bill } else { component.into_detached_bill() };
                listed_component.bill = Some(bill.into());
            }
        }
        Ok(())
    }

    pub(crate) fn open_component_ledger(
        &self,
        assembly_path: &Path,
        ledger_name: &str,
    ) -> Result<Ledger, Error> {
        self.open_ledger(&sibling_path(assembly_path, ledger_name)).map_err(|error| {
            let folder = folder_of(assembly_path).display();
            error.with_advice(format!("keep the ledgers of the assembly's parts in {folder}"), [])
        })
    }

    /// The key and ledger of each component that has one. A removed component is skipped if its ledger is gone.
    pub(crate) fn open_component_ledgers(
        &self,
        parts_list: &[BillComponent],
        assembly_path: &Path,
    ) -> Result<Vec<(String, Ledger)>, Error> {
        let mut ledgers = Vec::new();
        for listed_component in parts_list {
            let Some(ledger_name) = &listed_component.ledger_file else { continue };
            if listed_component.quantity > 0
                || self.files().exists(&sibling_path(assembly_path, ledger_name))
            {
                let ledger = self.open_component_ledger(assembly_path, ledger_name)?;
                ledgers.push((listed_component.part.key().to_owned(), ledger));
            }
        }
        Ok(ledgers)
    }
}
