//! Saying which tag a results file's name for a measurement means.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_store::{PartFilter, change_mappings};

use super::stored_results::StoredResults;
use crate::codes;
use crate::error::Error;
use crate::project::Project;

/// A name that results files use, and the characteristic or instance that it means.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct NameMapping {
    /// The name. `DIA1@CIR3` is the name `DIA1` on the feature `CIR3` only.
    pub name: String,
    /// The tag or instance tag that it means, or [`Self::IGNORE`].
    pub tag: String,
    /// The UUID of that characteristic or instance, or [`Self::IGNORE`].
    pub uuid: String,
}

impl NameMapping {
    /// In place of a tag, this says that a name means no characteristic. Its values then hold a part only if they have failed.
    pub const IGNORE: &str = hextag_evaluate::NameMapping::IGNORE;
}

/// What [`Project::map_names`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MappedNames {
    /// How many stored measurements still match nothing, and are not marked to be ignored.
    pub unmatched_count: usize,
    /// A warning for each name that no stored measurement has.
    pub warnings: Vec<Diagnostic>,
}

impl Project {
    /// Maps each name to a tag or to [`NameMapping::IGNORE`], for stored and for future results. A name with no tag loses its mapping.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// std::fs::write(folder.path().join("bench.csv"), "Serial,Characteristic,Actual\n7,Bore dia,88.05\n")?;
    /// let added = project.add_results("flange.hextag.json", &["bench.csv"], &Default::default())?;
    /// assert_eq!(added.unmatched_count(), 1);
    ///
    /// assert_eq!(project.map_names("flange.hextag.json", &[("Bore dia", Some("PC002"))])?.unmatched_count, 0);
    /// assert_eq!(project.name_mappings("flange.hextag.json")?[0].tag, "PC002");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn map_names(
        &self,
        ledger: impl AsRef<Path>,
        changes: &[(&str, Option<&str>)],
    ) -> Result<MappedNames, Error> {
        let path = ledger.as_ref();
        let results = self.open_results_for_writing(path)?;
        let unused_names = results.map_names(path, changes)?;
        let as_warning = |name| {
            Diagnostic::warning(
                codes::UNUSED_MAPPING,
                format!("no stored measurement is named {name}"),
            )
        };
        let unmatched_count = results.with_parts(&PartFilter::default(), |parts| {
            let measurements = parts.flat_map(|part| part.measurements);
            measurements.filter(|measurement| measurement.item.needs_mapping()).count()
        })?;
        Ok(MappedNames { unmatched_count, warnings: unused_names.iter().map(as_warning).collect() })
    }

    /// The mappings in a ledger's results store, in order of name.
    pub fn name_mappings(&self, ledger: impl AsRef<Path>) -> Result<Vec<NameMapping>, Error> {
        self.open_results(ledger.as_ref())?.name_mappings()
    }
}

impl StoredResults {
    /// Returns the names that no stored measurement has.
    pub fn map_names(
        &self,
        path: &Path,
        changes: &[(&str, Option<&str>)],
    ) -> Result<Vec<String>, Error> {
        let mut mappings = Vec::new();
        for (name, tag) in changes {
            let target = match tag {
                Some(tag) if tag.trim().eq_ignore_ascii_case(NameMapping::IGNORE) => {
                    NameMapping::IGNORE.to_owned()
                }
                Some(tag) => {
                    self.uuid_for_tag(tag).map_err(|error| error.in_file(path))?.to_string()
                }
                None => String::new(),
            };
            mappings.push(hextag_evaluate::NameMapping {
                name: name.trim().to_owned(),
                target_uuid: target,
            });
        }
        let unused_names =
            self.with_store(|store| change_mappings(store, self.ledger(), &mappings))?;
        self.bill.project.note_write();
        Ok(unused_names)
    }

    pub fn name_mappings(&self) -> Result<Vec<NameMapping>, Error> {
        let as_public = |hextag_evaluate::NameMapping { name, target_uuid: target }| NameMapping {
            name,
            tag: self.tag_for_uuid(&target),
            uuid: target,
        };
        Ok(self
            .with_read_transaction(|transaction| transaction.mappings())?
            .into_iter()
            .map(as_public)
            .collect())
    }
}
