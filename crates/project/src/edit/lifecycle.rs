//! Retiring, restoring and renumbering a characteristic, and replacing its UUID (MBC §4.2.6).

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_model::RequirementOrigin;

use super::edited::{EditedCharacteristic, require_tag_or_uuid, require_whole_characteristic};
use crate::codes;
use crate::designator::{Designator, parse_tag};
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::project::Project;

impl Project {
    /// Retires a characteristic, or one instance of an added one. Its number is never used again.
    ///
    /// `tag` is a tag, an instance tag or a UUID. Once it has been released, `reason` is required.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let edited = project.retire("flange.hextag.json", "PC001", Some("ECO 114"))?;
    /// assert_eq!(edited.after().tag_state(), hextag::TagState::Retired);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn retire(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        reason: Option<&str>,
    ) -> Result<EditedCharacteristic, Error> {
        let designator = Designator::parse(tag)?;
        self.edit_characteristic(ledger.as_ref(), &designator, |editor| {
            editor.retire(&designator, reason)
        })
    }

    /// Brings back what was retired, under its old tag and UUID.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.retire("flange.hextag.json", "PC001", None)?;
    /// let edited = project.restore("flange.hextag.json", "PC001", None)?;
    /// assert_eq!(edited.after().tag_state(), hextag::TagState::Draft);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn restore(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        reason: Option<&str>,
    ) -> Result<EditedCharacteristic, Error> {
        let designator = Designator::parse(tag)?;
        self.edit_characteristic(ledger.as_ref(), &designator, |editor| {
            editor.restore(&designator, reason)
        })
    }

    /// Gives a characteristic `new_tag`, or else the next free tag. The old one stays as an alias.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let edited = project.renumber("flange.hextag.json", "PC005", Some("PC100"), None)?;
    /// assert_eq!(edited.after().tag(), "PC100");
    /// assert_eq!(edited.after().uuid(), edited.before().uuid());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn renumber(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        new_tag: Option<&str>,
        reason: Option<&str>,
    ) -> Result<EditedCharacteristic, Error> {
        let designator = parse_characteristic_name(tag)?;
        self.edit_characteristic(ledger.as_ref(), &designator, |editor| {
            editor.renumber(&designator, new_tag, reason)
        })
    }

    /// Gives a characteristic `new_uuid`, or else a random one. The old one stays as an alias.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let edited = project.replace_uuid("flange.hextag.json", "PC005", None, None)?;
    /// assert!(edited.after().aliases().contains(&edited.before().uuid().as_str()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_uuid(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        new_uuid: Option<&str>,
        reason: Option<&str>,
    ) -> Result<EditedCharacteristic, Error> {
        let parse_uuid = |text: &str| text.parse().map_err(|error| Error::syntax(text, error));
        let new_uuid = new_uuid.map(parse_uuid).transpose()?;
        let designator = parse_characteristic_name(tag)?;
        self.edit_characteristic(ledger.as_ref(), &designator, |editor| {
            let index = editor.characteristic_index(require_tag_or_uuid(&designator)?)?;
            let before = editor.ledger.bill.characteristics[index].clone();
            editor
                .ledger
                .replace_uuid(index, new_uuid, reason)
                .map_err(|refusal| Error::refused(editor.path, refusal))?;
            let after = editor.ledger.bill.characteristics[index].clone();
            Ok(EditedCharacteristic { before, after, history_event: None, warnings: Vec::new() })
        })
    }
}

fn parse_characteristic_name(text: &str) -> Result<Designator, Error> {
    let designator = Designator::parse(text)?;
    require_whole_characteristic(
        require_tag_or_uuid(&designator)?,
        "an instance's number stays with its feature",
    )?;
    Ok(designator)
}

impl LedgerEditor<'_> {
    pub fn renumber(
        &mut self,
        designator: &Designator,
        new_tag: Option<&str>,
        reason: Option<&str>,
    ) -> Result<EditedCharacteristic, Error> {
        let new_tag = new_tag.map(parse_tag).transpose()?;
        let index = self.characteristic_index(require_tag_or_uuid(designator)?)?;
        let ledger = &mut self.ledger;
        let before = ledger.bill.characteristics[index].clone();
        let new_tag = ledger
            .renumber(index, new_tag, reason)
            .map_err(|refusal| Error::refused(self.path, refusal))?;
        let new_index = ledger.bill.index_of_tag(&new_tag).unwrap_or(index);
        let after = ledger.bill.characteristics[new_index].clone();
        Ok(EditedCharacteristic { before, after, history_event: None, warnings: Vec::new() })
    }

    pub fn retire(
        &mut self,
        designator: &Designator,
        reason: Option<&str>,
    ) -> Result<EditedCharacteristic, Error> {
        let tag_or_uuid = require_tag_or_uuid(designator)?;
        let index = self.characteristic_index(tag_or_uuid)?;
        let before = self.ledger.bill.characteristics[index].clone();
        let retire = |editor: &mut Self| {
            (editor.ledger.retire(index, tag_or_uuid.extension(), reason))
                .map_err(|refusal| Error::refused(editor.path, refusal))
        };
        let (_, mut warnings) = self.with_verdict_changes(retire, &|_| false)?;
        let after = self.ledger.bill.characteristics[index].clone();
        if !after.is_active() && after.requirement_origin == RequirementOrigin::Model {
            let source = if self.ledger.model_file.is_drawing { "drawing" } else { "model" };
            let message =
                format!("<{}> is retired, but the {source} still has this requirement", after.tag);
            warnings.push(Diagnostic::warning(codes::RETIRED_BUT_IN_MODEL, message));
        }
        Ok(EditedCharacteristic { before, after, history_event: None, warnings })
    }

    pub fn restore(
        &mut self,
        designator: &Designator,
        reason: Option<&str>,
    ) -> Result<EditedCharacteristic, Error> {
        let tag_or_uuid = require_tag_or_uuid(designator)?;
        let index = self.characteristic_index(tag_or_uuid)?;
        let before = self.ledger.bill.characteristics[index].clone();
        self.ledger
            .restore(index, tag_or_uuid.extension(), reason)
            .map_err(|refusal| Error::refused(self.path, refusal))?;
        let after = self.ledger.bill.characteristics[index].clone();
        Ok(EditedCharacteristic { before, after, history_event: None, warnings: Vec::new() })
    }
}
