//! Shows how the columns of a results table would be read.

use std::path::Path;

use super::ImportSettings;
use super::read_file::{FileReader, ReadingContext};
use crate::error::Error;
use crate::formats::RESULTS_READERS;
use crate::project::Project;
use crate::table_layout::TableLayout;

impl Project {
    /// How [`Self::add_results`] would read the columns of each table in a file, even one that it
    /// would refuse. It stores nothing. QIF and Q-DAS files have no layout.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// std::fs::write(folder.path().join("bore.csv"), "Serial,Tag,CMM\n1,PC002,88.05\n")?;
    /// let mut settings = hextag::ImportSettings::default();
    /// let layouts = project.results_layouts("flange.hextag.json", "bore.csv", &settings)?;
    /// assert!(!layouts[0].columns[2].is_sure());
    ///
    /// settings.column_settings.push("CMM=value".parse()?);
    /// let added = project.add_results("flange.hextag.json", &["bore.csv"], &settings)?;
    /// assert_eq!(added.summary.parts[0].passed_count, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn results_layouts(
        &self,
        ledger: impl AsRef<Path>,
        file: impl AsRef<Path>,
        settings: &ImportSettings,
    ) -> Result<Vec<TableLayout>, Error> {
        settings.require_known_roles()?;
        let results = self.open_results(ledger.as_ref())?;
        let bytes = self.read_file(file.as_ref())?;
        let reader = RESULTS_READERS.iter().find(|reader| reader.recognizes(&bytes));
        if !reader.is_some_and(|reader| reader.reads_tables()) {
            return Ok(Vec::new());
        }
        let context = ReadingContext::new(self, &results, settings)?;
        let layouts = hextag_table::describe_result_tables(
            &bytes,
            &context.table_options,
            &FileReader::new(&context).matcher,
        )
        .map_err(|error| Error::invalid_file(file.as_ref(), error))?;
        Ok(layouts.into_iter().map(TableLayout::new).collect())
    }
}
