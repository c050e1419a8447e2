//! Lists the history of a ledger and its results.

use std::path::Path;

use hextag_ledger::Ledger;
use hextag_mbc::Tag;

use crate::designator::parse_tag;
use crate::error::Error;
use crate::history::HistoryEvent;
use crate::ledger_guard::unknown_tag_error;
use crate::project::Project;

impl Project {
    /// The history of a ledger and its results, oldest first. With `tag`, only what concerns that characteristic.
    ///
    /// A results store that cannot be read adds no events, and `check_results_store` says why.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.set_augmentations("flange.hextag.json", "<PC001> >CR:S>", &Default::default())?;
    /// assert_eq!(project.history("flange.hextag.json", None)?.len(), 2);
    /// assert_eq!(project.history("flange.hextag.json", Some("PC002"))?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn history(
        &self,
        ledger: impl AsRef<Path>,
        tag: Option<&str>,
    ) -> Result<Vec<HistoryEvent>, Error> {
        let path = ledger.as_ref();
        let tag = tag.map(parse_tag).transpose()?;
        let mut ledger = self.open_ledger(path)?;
        let mut tags = None;
        if let Some(tag) = tag {
            if ledger.bill.index_of_tag(&tag).is_none() {
                return Err(unknown_tag_error(&tag.to_string(), path));
            }
            ledger.use_current_tags_in_history();
            tags = Some([ledger.former_tags(&tag), vec![tag]].concat());
        }
        Ok(self.describe_events(&ledger, path, tags.as_deref()))
    }

    #[cfg(feature = "inspection")]
    fn describe_events(
        &self,
        ledger: &Ledger,
        path: &Path,
        tags: Option<&[Tag]>,
    ) -> Vec<HistoryEvent> {
        let history = crate::inspection::results_history::PartHistory::read(self, ledger, path);
        history.events().into_iter().filter_map(|event| history.describe(event, tags)).collect()
    }

    #[cfg(not(feature = "inspection"))]
    fn describe_events(
        &self,
        ledger: &Ledger,
        _: &Path,
        tags: Option<&[Tag]>,
    ) -> Vec<HistoryEvent> {
        ledger.history.iter().filter_map(|event| HistoryEvent::if_about(event, tags)).collect()
    }
}
