//! Writes a bill (the list of a part's characteristics) as QIF 3.0. If the model is already QIF
//! 3.0, the tags are spliced into its own text.

mod compose;
mod designator;
mod feature_items;
mod header;
mod items;
mod layout;
mod measurement_plan;
mod nominals;
mod restatements;
mod results;
mod size_references;
mod study;
mod upgrade;

use std::collections::BTreeSet;
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::Uuid;
use hextag_model::{Bill, Characteristic};
use hextag_xml::{Node, XmlEditor};
use rustc_hash::FxHashMap;

use self::restatements::Restatements;
use crate::files::{ObjectList, QifFile, QifFiles};
use crate::ids::id_of;
use crate::source::{LoadedDocument, is_qif_2};
use crate::{QifSource, codes};

pub use compose::{NonQifModelFile, compose_tagged_model};
pub use measurement_plan::write_measurement_plan;
pub use results::write_results;
pub use study::write_study;

/// Schema validators are only required to support this many digits.
const MAX_DECIMAL_DIGITS: u32 = 18;

/// The details that differ between two tagged files of the same bill.
pub struct QifWriteOptions<'a> {
    /// The new document's own QPId (QIF 3.0 §5.13.5).
    pub qpid: Uuid,
    /// The time at which the document was created, as an `xs:dateTime`.
    pub created_at: &'a str,
    /// Balloon numbers that are not tags, and must not become tags.
    pub reserved_tag_numbers: &'a BTreeSet<u32>,
    /// Retired characteristics, which the file keeps only in attributes. They are not in the bill
    /// that is written.
    pub retired_characteristics: &'a [Characteristic],
    /// The folder in which the file will be saved. Its links are made relative to this.
    pub output_folder: &'a Path,
    /// The file system in which those links are resolved.
    pub files: &'a dyn hextag_files::Files,
}

/// A QIF document that has been written, and the warnings that arose in writing it.
pub struct QifOutput {
    pub bytes: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
}

/// The tagged QIF for `bill`, which must have been made from `source`.
pub fn write_tagged_model(
    source: &QifSource,
    bill: &Bill,
    options: &QifWriteOptions,
) -> Result<QifOutput, Diagnostic> {
    let files = QifFiles::new(source);
    let root = files.main_file().root;
    let mut warnings = Vec::new();
    if root.child("Signature").is_some() {
        let message = "the model's digital signature is not valid for the tagged file";
        warnings.push(
            Diagnostic::warning(codes::SIGNATURE_INVALIDATED, message)
                .with_advice("sign the tagged file again", []),
        );
    }
    let (bytes, restatements) = if is_qif_2(root) {
        let instances =
            bill.characteristics.iter().flat_map(|characteristic| &characteristic.instances);
        if instances.flat_map(|instance| &instance.features).any(|feature| feature.id.contains('@'))
        {
            let message = "the tagged file has no assembly structure, so only the ledger says which \
                           occurrence of a part each instance is on";
            warnings.push(Diagnostic::warning(codes::ASSEMBLY_STRUCTURE_OMITTED, message));
        }
        let (text, new_id_by_source_id) = upgrade::upgrade_to_version_3(&files, bill);
        let derived_document = LoadedDocument::parse(
            source.main_document().path.clone(),
            String::new(),
            text.into_bytes(),
        )?;
        DocumentEditor::new(&files, &QifFile::new(&derived_document), new_id_by_source_id)
            .write_tags(bill, options, true)?
    } else {
        DocumentEditor::new(&files, files.main_file(), NewIdBySourceId::default())
            .write_tags(bill, options, false)?
    };
    let bytes = compose::restate(bytes, &restatements, options, &mut warnings)?;
    Ok(QifOutput { bytes, warnings })
}

/// The id that a derived document gives to each object of its source, by the object's list and its
/// id in the source.
type NewIdBySourceId = FxHashMap<(ObjectList, u32), u32>;

/// Edits a QIF 3.0 document in place.
struct DocumentEditor<'a, 's> {
    /// The model that the bill was made from.
    model_files: &'s QifFiles<'s>,
    /// The document being edited.
    edited_file: &'a QifFile<'a>,
    new_id_by_source_id: NewIdBySourceId,
    xml_editor: XmlEditor<'a>,
    last_id: u32,
    /// The element that has each UUID. No two may have the same one (QIF 3.0 §5.13.5).
    element_by_uuid: FxHashMap<Uuid, Node<'a>>,
}

impl<'a, 's> DocumentEditor<'a, 's> {
    fn new(
        sources: &'s QifFiles<'s>,
        file: &'a QifFile<'a>,
        new_id_by_source_id: NewIdBySourceId,
    ) -> Self {
        let id_max = file.root.attribute("idMax").and_then(|id| id.parse().ok());
        Self {
            model_files: sources,
            edited_file: file,
            new_id_by_source_id,
            xml_editor: XmlEditor::new(&file.document.xml),
            last_id: file.root.descendants().filter_map(id_of).chain(id_max).max().unwrap_or(0),
            element_by_uuid: designator::element_by_uuid(file.root),
        }
    }

    /// `is_derived` says that the document was generated, and is not the model's own text. The
    /// restatements are the requirements that its elements may not state yet.
    fn write_tags<'b>(
        mut self,
        bill: &'b Bill,
        options: &QifWriteOptions,
        is_derived: bool,
    ) -> Result<(Vec<u8>, Restatements<'b>), Diagnostic> {
        self.write_header(bill, options, is_derived);
        let nominals = self.tag_nominals(bill)?;
        let restatements = self.find_restatements(bill, &nominals);
        let added_counts = self.write_items(bill, nominals)?;
        self.update_validation_counts(&added_counts);
        self.xml_editor.set_attribute(self.edited_file.root, "idMax", &self.last_id.to_string());
        Ok((self.xml_editor.into_bytes(), restatements))
    }

    /// The object that the bill calls `id`.
    fn find_object(&self, object_list: ObjectList, id: &str) -> Option<Node<'a>> {
        let id = id.parse().ok()?;
        self.edited_file.find_object(
            object_list,
            self.new_id_by_source_id.get(&(object_list, id)).copied().unwrap_or(id),
        )
    }

    /// Whether the document was derived from a QIF 2 model, and so has no faces and no assembly
    /// structure.
    fn is_upgraded_from_version_2(&self) -> bool {
        !self.new_id_by_source_id.is_empty()
    }

    fn new_id(&mut self) -> Result<u32, Diagnostic> {
        let message = "the file's ids are so large that there is no room for new ones";
        self.last_id = self.last_id.checked_add(1).ok_or_else(|| {
            Diagnostic::error(codes::FILE_TOO_COMPLEX, message)
                .at_line(self.edited_file.root.line())
        })?;
        Ok(self.last_id)
    }
}

/// Whether an annotation is in a linked document. hextag never changes a linked document.
fn is_in_linked_document(annotation_id: &str) -> bool {
    annotation_id.contains(':')
}
