//! The ledger as JSON, laid out so that a diff reads well. `docs/ledger.md` describes it.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::{self, Write};

use hextag_diagnostic::Diagnostic;
use hextag_model::{Bill, Characteristic, ComponentEntry, Part, UnreadAnnotation};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use serde_json::ser::Formatter;

use crate::history::HistoryEvent;
use crate::ledger::{DatumGeometry, Ledger, ModelFile};
use crate::numbering::Numbering;
use crate::placement::AnnotationPlacement;
use crate::product_requirement::ProductRequirement;

pub const FORMAT_VERSION: u32 = 1;

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct FormatError {
    pub message: String,
    pub line: Option<u32>,
}

#[derive(Serialize, Deserialize)]
struct StoredLedger<'a> {
    format_version: u32,
    part: Cow<'a, Part>,
    model: Cow<'a, ModelFile>,
    numbering: Cow<'a, Numbering>,
    reserved: Cow<'a, BTreeSet<u32>>,
    #[serde(default)]
    datums: Cow<'a, [DatumGeometry]>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    components: Cow<'a, [ComponentEntry]>,
    characteristics: Cow<'a, [Characteristic]>,
    unread: Cow<'a, [UnreadAnnotation]>,
    warnings: Vec<StoredWarning>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    requirements: Cow<'a, [ProductRequirement]>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    places: Cow<'a, [AnnotationPlacement]>,
    history: Cow<'a, [HistoryEvent]>,
}

impl Ledger {
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let stored = StoredLedger {
            format_version: FORMAT_VERSION,
            part: Cow::Borrowed(&self.bill.part),
            model: Cow::Borrowed(&self.model),
            numbering: Cow::Borrowed(&self.numbering),
            reserved: Cow::Borrowed(&self.reserved_numbers),
            datums: Cow::Borrowed(&self.datums),
            components: Cow::Borrowed(&self.bill.components),
            characteristics: Cow::Borrowed(&self.bill.characteristics),
            unread: Cow::Borrowed(&self.bill.unread),
            warnings: self
                .bill
                .warnings
                .iter()
                .map(|warning| StoredWarning {
                    annotation_id: warning.annotation_id().map(String::from),
                    line: warning.line(),
                    message: warning.message().to_string(),
                })
                .collect(),
            requirements: Cow::Borrowed(&self.product_requirements),
            places: Cow::Borrowed(&self.placements),
            history: Cow::Borrowed(&self.history),
        };
        stored.serialize(&mut serde_json::Serializer::with_formatter(
            &mut out,
            DiffFriendlyFormatter::default(),
        ))?;
        out.write_all(b"\n")
    }

    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        let ledger = Self::from_json_unchecked(text)?;
        check_identities(&ledger.bill.characteristics, text)?;
        Ok(ledger)
    }

    /// Parses without rejecting duplicates or missing instances, so that `hextag check` can report
    /// them all. Nothing else may use such a ledger.
    pub fn from_json_unchecked(text: &str) -> Result<Self, FormatError> {
        let stored: StoredLedger =
            serde_json::from_str(text).map_err(|error| explain_parse_error(text, &error))?;
        check_version(stored.format_version)?;
        let mut characteristics = stored.characteristics.into_owned();
        characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));

        Ok(Self {
            model: stored.model.into_owned(),
            numbering: stored.numbering.into_owned(),
            reserved_numbers: stored.reserved.into_owned(),
            bill: Bill {
                part: stored.part.into_owned(),
                characteristics,
                unread: stored.unread.into_owned(),
                warnings: stored
                    .warnings
                    .into_iter()
                    .map(|warning| {
                        Diagnostic::warning(
                            hextag_diagnostic::Code::UNCODED,
                            hextag_diagnostic::Message::from_stored(warning.message),
                        )
                        .at_line(warning.line)
                        .about_annotation(warning.annotation_id)
                    })
                    .collect(),
                components: stored.components.into_owned(),
            },
            datums: stored.datums.into_owned(),
            product_requirements: stored.requirements.into_owned(),
            placements: stored.places.into_owned(),
            history: stored.history.into_owned(),
        })
    }
}

fn check_version(version: u32) -> Result<(), FormatError> {
    if version <= FORMAT_VERSION {
        return Ok(());
    }
    let message = format!(
        "the ledger has format_version {version}, and this hextag reads up to {FORMAT_VERSION}: update hextag"
    );
    Err(FormatError { message, line: None })
}

/// Reports the likeliest reason why a ledger does not parse.
fn explain_parse_error(text: &str, error: &serde_json::Error) -> FormatError {
    #[derive(Deserialize)]
    struct LedgerHeader {
        format_version: Option<u32>,
        history: Option<serde::de::IgnoredAny>,
    }
    if let Some((line_number, _)) =
        (1..).zip(text.lines()).find(|(_, line)| line.starts_with("<<<<<<<"))
    {
        return FormatError {
            message: "the ledger has a merge conflict that nobody has settled".to_owned(),
            line: Some(line_number),
        };
    }
    if let Ok(header) = serde_json::from_str::<LedgerHeader>(text) {
        if let Err(version_error) = check_version(header.format_version.unwrap_or(0)) {
            return version_error;
        }
        if header.history.is_none() {
            return FormatError {
                message: "this is JSON but not a ledger; a ledger is named NAME.hextag.json"
                    .to_owned(),
                line: None,
            };
        }
    }
    let cause = error.to_string();
    let cause = cause.rsplit_once(" at line ").map_or(cause.as_str(), |(cause, _)| cause);
    FormatError {
        message: format!("the ledger is damaged: {cause}"),
        line: u32::try_from(error.line()).ok(),
    }
}

/// Rejects the duplicates and dangling references that a careless merge or edit leaves behind.
fn check_identities(characteristics: &[Characteristic], text: &str) -> Result<(), FormatError> {
    let mut uuids = FxHashSet::default();
    for (index, characteristic) in characteristics.iter().enumerate() {
        let Characteristic { tag, uuid, facets, instances, .. } = characteristic;
        let mut extensions = FxHashSet::default();
        let problem = if index > 0 && characteristics[index - 1].tag == *tag {
            format!("has the same number as <{}> (MBC 5.4.4.1)", characteristics[index - 1].tag)
        } else if !uuids.insert(uuid) {
            format!("has the UUID of another characteristic, {uuid} (MBC 4.2.6.3)")
        } else if facets.is_empty()
            || instances.is_empty()
            || instances.iter().any(|instance| instance.facet_index >= facets.len())
        {
            "lacks a facet that it needs".to_owned()
        } else if !instances.iter().all(|instance| extensions.insert(instance.extension)) {
            "has the same instance twice".to_owned()
        } else {
            continue;
        };
        let uuid = uuid.to_string();
        let line = (1..)
            .zip(text.lines())
            .filter(|(_, line)| line.contains("\"uuid\"") && line.contains(&uuid))
            .last();
        return Err(FormatError {
            message: format!("the ledger is damaged: <{tag}> {problem}"),
            line: line.map(|(line_number, _)| line_number),
        });
    }
    Ok(())
}

/// Indents down to a characteristic's lists, and keeps each facet and instance on one line.
#[derive(Default)]
struct DiffFriendlyFormatter {
    depth: usize,
    is_empty: bool,
}

const INDENTED_DEPTH: usize = 4;

impl DiffFriendlyFormatter {
    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.is_empty = true;
        out.write_all(bracket)
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if !std::mem::take(&mut self.is_empty) && self.depth < INDENTED_DEPTH {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }

    fn begin_entry(&mut self, out: &mut (impl Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.is_empty = false;
        match (self.depth <= INDENTED_DEPTH, is_first) {
            (true, true) => self.new_line(out),
            (true, false) => {
                out.write_all(b",")?;
                self.new_line(out)
            }
            (false, true) => Ok(()),
            (false, false) => out.write_all(b", "),
        }
    }

    fn new_line(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        out.write_all(&b"\n        "[..=2 * self.depth])
    }
}

impl Formatter for DiffFriendlyFormatter {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_entry(out, first)
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_entry(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}

impl From<FormatError> for hextag_diagnostic::Diagnostic {
    fn from(error: FormatError) -> Self {
        Self::error(hextag_diagnostic::Code::UNCODED, error.message).at_line(error.line)
    }
}

#[derive(Serialize, Deserialize)]
struct StoredWarning {
    annotation_id: Option<String>,
    line: Option<u32>,
    message: String,
}
