//! Setting a characteristic's augmentations.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_mbc::{Augmentations, RequirementAssociation};

use super::edited::{EditedCharacteristic, require_tag_or_uuid, require_whole_characteristic};
use crate::codes;
use crate::designator::Designator;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::project::Project;

/// Options for [`Project::set_augmentations`]: where the designator's product requirements are found (MBC §7.3).
///
/// Each entry is `REQUIREMENT=VALUE`. If the designator has one requirement, the value alone is enough.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct AugmentationOptions {
    /// Links, such as `REQ-7=specs/flange.pdf`.
    pub requirement_links: Vec<String>,
    /// UUIDs, such as `REQ-7=da8612fe-b1e4-423b-8191-b746e224c595`.
    pub requirement_uuids: Vec<String>,
}

impl Project {
    /// Gives a characteristic exactly the augmentations in `designator`, such as `<PC007> >CR:S> /CMM:100%/`.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let options = hextag::AugmentationOptions::default();
    /// // Critical to safety, and measured on every part with a CMM.
    /// project.set_augmentations("flange.hextag.json", "<PC001> >CR:S> /CMM:100%/", &options)?;
    /// // What is left out is removed.
    /// let edited = project.set_augmentations("flange.hextag.json", "<PC001> >CR:S>", &options)?;
    /// assert_eq!(edited.before().designator(), "<PC001> >CR:S> /CMM:100%/");
    /// assert_eq!(edited.after().designator(), "<PC001> >CR:S>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_augmentations(
        &self,
        ledger: impl AsRef<Path>,
        designator: &str,
        options: &AugmentationOptions,
    ) -> Result<EditedCharacteristic, Error> {
        let designator = Designator::parse(designator)?;
        let mut augmentations = designator.parsed.augmentations.clone();
        for assignment in &options.requirement_links {
            let (requirement, link) = parse_assignment(&mut augmentations, assignment)?;
            requirement.link = (!link.trim().is_empty()).then(|| link.trim().to_owned());
        }
        for assignment in &options.requirement_uuids {
            let (requirement, uuid) = parse_assignment(&mut augmentations, assignment)?;
            requirement.uuid = Some(uuid.parse().map_err(|error| Error::syntax(uuid, error))?);
        }
        let tag_or_uuid = require_tag_or_uuid(&designator)?;
        require_whole_characteristic(tag_or_uuid, "augmentations belong to its characteristic")?;
        self.edit_characteristic(ledger.as_ref(), &designator, |editor| {
            let index = editor.characteristic_index(tag_or_uuid)?;
            Ok(editor.set_augmentations(index, &augmentations))
        })
    }
}

impl LedgerEditor<'_> {
    pub(crate) fn set_augmentations(
        &mut self,
        index: usize,
        augmentations: &Augmentations,
    ) -> EditedCharacteristic {
        let before = self.ledger.bill.characteristics[index].clone();
        self.ledger.set_augmentations(index, augmentations);
        let after = self.ledger.bill.characteristics[index].clone();
        let mut warnings = Vec::new();
        for requirement in &after.augmentations.requirement_associations {
            if !requirement.is_traceable() {
                let message = format!("<{requirement}< has neither a link nor a UUID (MBC 7.3)");
                warnings.push(
                    Diagnostic::warning(codes::UNTRACEABLE_REQUIREMENT, message).with_advice(
                        "say where the requirement is found",
                        [Action::SetRequirementLink],
                    ),
                );
            }
        }
        EditedCharacteristic { before, after, history_event: None, warnings }
    }
}

/// Splits `REQUIREMENT=VALUE`.
fn parse_assignment<'a, 'b>(
    augmentations: &'a mut Augmentations,
    assignment: &'b str,
) -> Result<(&'a mut RequirementAssociation, &'b str), Error> {
    // A link may itself have an `=` in its query, after a `:`, `/` or `?`.
    let has_name =
        assignment.split_once('=').is_some_and(|(name, _)| !name.contains([':', '/', '?']));
    let is_bare_value = augmentations.requirement_associations.len() == 1 && !has_name;
    for requirement in &mut augmentations.requirement_associations {
        let after_name = assignment.strip_prefix(requirement.id.as_str());
        if let Some(value) = after_name.and_then(|text| text.strip_prefix('=')) {
            return Ok((requirement, value));
        }
        if is_bare_value {
            return Ok((requirement, assignment));
        }
    }
    let message = format!("`{assignment}` names no requirement of the designator");
    Err(Error::invalid_request(codes::INVALID_VALUE, message)
        .with_advice("for `<REQ-7< <PC004>`, begin it with `REQ-7=`", []))
}
