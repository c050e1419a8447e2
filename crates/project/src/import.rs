//! Importing a table into a ledger: a balloon list, an edited bill, or a list of product requirements.

mod balloon_list;
mod edited_bill;
mod options;
mod read_file;

use std::collections::HashMap;
use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_files::folder_of;
use hextag_ingest::ListedProductRequirement;
use hextag_ledger::{Ledger, LedgerAction, Numbering, ProductRequirement};
use hextag_mbc::Tag;
use hextag_table::TableContents;

use crate::bill::Bill;
use crate::characteristic::Characteristic;
use crate::codes;
use crate::error::{Error, ErrorKind, warnings_in_file};
use crate::history::HistoryEvent;
use crate::ledger_guard::LedgerEditor;

use crate::paths::{LEDGER_SUFFIX, has_ledger_name};
use crate::project::Project;
use crate::table_layout::TableLayout;
pub use options::ImportOptions;

/// What [`Project::import_table`] did, or would do in a dry run.
#[derive(Debug)]
#[non_exhaustive]
pub struct ImportedTable {
    /// The bill after the import.
    pub bill: Bill,
    /// What it added to the ledger's history. This is empty if the ledger already had everything.
    pub history_events: Vec<HistoryEvent>,
    /// Whether the ledger was saved.
    pub is_written: bool,
    /// What a person should look at in the table.
    pub warnings: Vec<Diagnostic>,
    added_tags: Vec<Tag>,
}

impl ImportedTable {
    /// The characteristics that a balloon list added.
    pub fn added_characteristics(&self) -> Vec<Characteristic<'_>> {
        let bill = &self.bill.ledger.bill;
        let indexes = self.added_tags.iter().filter_map(|tag| bill.index_of_tag(tag));
        indexes.map(|index| Characteristic(&bill.characteristics[index])).collect()
    }
}

impl Project {
    /// Imports a balloon list, an edited bill, or a list of product requirements, from CSV, xlsx or ReqIF.
    ///
    /// The table's headings say which it is. A balloon list starts the ledger if there is none.
    /// All of the table goes in, or none of it.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// std::fs::write(folder.path().join("list.csv"), "Balloon,Requirement\n1,12 ±0.2\n2,R3 MAX\n")?;
    /// let mut options = hextag::ImportOptions::default();
    /// options.unit = Some("mm".parse()?);
    /// let imported = project.import_table("bracket.hextag.json", "list.csv", &options)?;
    /// assert_eq!(imported.added_characteristics().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn import_table(
        &self,
        ledger: impl AsRef<Path>,
        table: impl AsRef<Path>,
        options: &ImportOptions,
    ) -> Result<ImportedTable, Error> {
        let path = ledger.as_ref();
        let files = self.files();
        if !files.exists(path) && !has_ledger_name(path) {
            return Err(Error::not_found(codes::UNKNOWN_LEDGER, "there is no such ledger")
                .in_file(path)
                .with_advice(
                    format!("to start a new one, end its name with {LEDGER_SUFFIX}"),
                    [],
                ));
        }
        // A folder that does not exist yet is created only once the table has been read.
        let mut lock = None;
        if !options.is_dry_run && files.exists(folder_of(path)) {
            lock = Some(self.lock_ledger(path)?);
        }
        let ledger = self.open_or_start_ledger(path)?;
        let event_count_before = ledger.history.len();
        let mut editor = LedgerEditor { project: self, path, ledger };
        let warnings = editor.import_table(table.as_ref(), options)?;
        let ledger = editor.ledger;

        let new_events = &ledger.history[event_count_before..];
        let is_written = !options.is_dry_run && !new_events.is_empty();
        if is_written {
            let _lock = match lock {
                Some(lock) => lock,
                None => self.lock_in_new_folder(path)?,
            };
            self.stage_ledger(&ledger, path)?.commit()?;
        }
        let mut added_tags = Vec::new();
        for event in new_events {
            if let LedgerAction::Import { added_tags: added, .. } = &event.action {
                added_tags.extend_from_slice(added);
            }
        }
        let events = new_events.iter().map(|event| HistoryEvent::new(event, None)).collect();
        let bill = self.bill_from_ledger(ledger, path)?;
        Ok(ImportedTable { bill, history_events: events, is_written, warnings, added_tags })
    }

    /// How [`Self::import_table`] would read the columns of each table in a file, even one that it
    /// would refuse. The ledger need not exist. ReqIF and an edited bill have no layout.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// std::fs::write(folder.path().join("list.csv"), "Balloon,Nominal,Band\n1,12,0.2\n")?;
    /// let mut options = hextag::ImportOptions::default();
    /// let layouts = project.import_layouts("bracket.hextag.json", "list.csv", &options)?;
    /// assert!(!layouts[0].columns[2].is_sure());
    ///
    /// options.column_settings.push("Band=plus-minus-tolerance".parse()?);
    /// project.import_table("bracket.hextag.json", "list.csv", &options)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn import_layouts(
        &self,
        ledger: impl AsRef<Path>,
        table: impl AsRef<Path>,
        options: &ImportOptions,
    ) -> Result<Vec<TableLayout>, Error> {
        let (ledger, table) = (self.open_or_start_ledger(ledger.as_ref())?, table.as_ref());
        let resolved = read_file::resolve_file(self.read_file(table)?, table, &ledger, options)?;
        Ok(resolved.layouts.into_iter().map(TableLayout::new).collect())
    }

    fn open_or_start_ledger(&self, path: &Path) -> Result<Ledger, Error> {
        if self.files().exists(path) {
            self.open_ledger(path)
        } else {
            Ok(Ledger::empty(Numbering::default()))
        }
    }

    fn lock_in_new_folder(&self, ledger_path: &Path) -> Result<hextag_files::FileLock, Error> {
        self.create_folder(folder_of(ledger_path))?;
        let lock = self.lock_ledger(ledger_path)?;
        if self.files().exists(ledger_path) {
            let message = "another process has just created this ledger";
            return Err(Error::new(ErrorKind::Conflict, codes::LEDGER_CHANGED, message)
                .in_file(ledger_path)
                .with_advice("import the table again", []));
        }
        Ok(lock)
    }
}

impl LedgerEditor<'_> {
    /// Returns the warnings.
    pub fn import_table(
        &mut self,
        table_path: &Path,
        options: &ImportOptions,
    ) -> Result<Vec<Diagnostic>, Error> {
        let bytes = self.project.read_file(table_path)?;
        let is_reqif = hextag_reqif::is_reqif(&bytes);
        let resolved = read_file::resolve_file(bytes, table_path, &self.ledger, options)?;
        let mut warnings = warnings_in_file(table_path, resolved.warnings);
        match resolved.contents.map_err(|error| Error::invalid_file(table_path, error))? {
            TableContents::BalloonList(list) => {
                warnings.extend(self.import_balloon_list(list, table_path, options)?);
            }
            _ if self.ledger.history.is_empty() => {
                let message = "there is no such ledger, and only a balloon list can start one";
                return Err(Error::not_found(codes::UNKNOWN_LEDGER, message).in_file(self.path));
            }
            TableContents::AugmentationEdits(edits) => {
                warnings.extend(self.import_edited_bill(&edits, table_path)?);
            }
            TableContents::ProductRequirements(requirements) => {
                self.import_product_requirements(
                    requirements,
                    table_path,
                    options.allows_update || !is_reqif,
                )?;
            }
        }
        let file_name = table_path.file_name().unwrap_or_default().to_string_lossy();
        for layout in resolved.settled_layouts {
            self.ledger.remember_list_layout(read_file::to_list_layout(layout), &file_name);
        }
        Ok(warnings)
    }

    fn import_product_requirements(
        &mut self,
        rows: Vec<ListedProductRequirement>,
        table_path: &Path,
        may_replace: bool,
    ) -> Result<(), Error> {
        let file_name = table_path.file_name().unwrap_or_default().to_string_lossy();
        let mut requirements = Vec::new();
        for ListedProductRequirement { id, text, mut link, uuid } in rows {
            // The file itself is where a requirement with no link of its own is found (MBC §7.3).
            if link.is_none() && uuid.is_none() {
                link = Some(format!("{file_name}#{id}"));
            }
            requirements.push(ProductRequirement { id, text, link, uuid });
        }
        if !may_replace {
            self.check_for_other_module(&requirements)
                .map_err(|error| Error::refused(table_path, error))?;
        }
        self.ledger.import_product_requirements(requirements, &file_name);
        Ok(())
    }

    /// Each module numbers its objects from 1, so a number with another text and another source
    /// may be another requirement.
    fn check_for_other_module(
        &self,
        requirements: &[ProductRequirement],
    ) -> Result<(), Diagnostic> {
        let stored = self.ledger.product_requirements.iter();
        let stored_by_id: HashMap<_, _> =
            stored.map(|requirement| (&requirement.id, requirement)).collect();
        for new in
            requirements.iter().filter(|new| new.id.bytes().all(|digit| digit.is_ascii_digit()))
        {
            if let Some(old) = stored_by_id.get(&new.id)
                && old.text != new.text
                && (old.uuid != new.uuid || new.uuid.is_none() && old.link != new.link)
            {
                let message = format!(
                    "the ledger has another requirement {}, which may be of another module",
                    new.id
                );
                return Err(Diagnostic::error(hextag_reqif::codes::DUPLICATE_ID, message).with_advice(
                    "export the modules in one file; or, if this is a new version of the same module, allow the update",
                    [Action::AllowUpdate],
                ));
            }
        }
        Ok(())
    }
}
