//! Recognizes a ReqIF file, and reads all its documents.

use std::collections::HashMap;

use hextag_diagnostic::{Action, Diagnostic, Severity, abbreviated_list};
use hextag_ingest::{
    ListedProductRequirement, RequirementCollector, check_file_size, extract_members,
    has_member_with_extension, is_zip_archive, quoted,
};

use crate::codes;
use crate::document::{Content, SpecObject, read_document};

/// How much of a file is searched for the root element. This is enough to get past a banner
/// comment.
const MAX_SEARCHED_BYTES: usize = 1 << 14;
const FILE_EXTENSION: &str = ".reqif";
const MAX_LISTED_NAMES: usize = 10;

#[derive(Debug)]
pub struct ReqifFile {
    pub requirements: Vec<ListedProductRequirement>,
    pub warnings: Vec<Diagnostic>,
}

/// Whether a file is a ReqIF document, or an archive that has one.
pub fn is_reqif(bytes: &[u8]) -> bool {
    if is_zip_archive(bytes) {
        return has_member_with_extension(bytes, FILE_EXTENSION);
    }
    // Dropping the zero bytes turns UTF-16 markup into ASCII.
    let head = bytes.iter().take(MAX_SEARCHED_BYTES).filter(|byte| (1..128).contains(*byte));
    let head: String = head.map(|&byte| char::from(byte)).collect();
    head.trim_start().starts_with('<') && head.contains("REQ-IF")
}

/// Reads the requirements of a ReqIF document, or of every document in an archive.
/// `text_attribute` names the attribute that has their text, if it is not one of the usual ones.
pub fn read_reqif(bytes: Vec<u8>, text_attribute: Option<&str>) -> Result<ReqifFile, Diagnostic> {
    check_file_size(&bytes)?;
    let documents =
        if is_zip_archive(&bytes) { extract_members(&bytes, FILE_EXTENSION)? } else { vec![bytes] };
    let mut objects = Vec::new();
    for document in documents {
        objects.extend(read_document(document, text_attribute)?);
    }
    let mut warnings = Vec::from_iter(qualify_ids(&mut objects));

    let mut collector = RequirementCollector::default();
    let (mut deleted_ids, mut ids_without_text, mut attribute_names) =
        (Vec::new(), Vec::new(), Vec::new());
    for SpecObject { line_number: line, id, link, uuid, content, .. } in objects {
        match content {
            Content::Text(text) => {
                let quoted_id = quoted(&id);
                let requirement = ListedProductRequirement { id, text: Some(text), link, uuid };
                collector.add(requirement, line).map_err(|first_line| {
                    let message = format!("{quoted_id} is the id of two requirements, on lines {first_line} and {line}");
                    Diagnostic::error(codes::DUPLICATE_ID, message).at_line(line)
                })?;
            }
            Content::Heading => {}
            Content::Deleted => deleted_ids.push(quoted(&id)),
            Content::NoText(names) => {
                ids_without_text.push(quoted(&id));
                attribute_names.extend(names);
            }
        }
    }
    let requirements = collector.finish();
    if requirements.is_empty() && (deleted_ids.is_empty() || !ids_without_text.is_empty()) {
        return Err(no_text_error(
            "no requirement's text was found in the file".to_owned(),
            attribute_names,
        ));
    } else if !ids_without_text.is_empty() {
        let ids = abbreviated_list(ids_without_text.into_iter(), MAX_LISTED_NAMES);
        let message = format!("no text was found in these objects, so they were skipped: {ids}");
        warnings.push(no_text_error(message, attribute_names).with_severity(Severity::Warning));
    }
    if !deleted_ids.is_empty() {
        let ids = abbreviated_list(deleted_ids.into_iter(), MAX_LISTED_NAMES);
        warnings.push(
            Diagnostic::warning(
                codes::DELETED_OBJECTS,
                format!("these objects are marked as deleted, and were skipped: {ids}"),
            )
            .with_advice(
                "if an earlier import added one, check the characteristics that refer to it",
                [],
            ),
        );
    }
    Ok(ReqifFile { requirements, warnings })
}

fn no_text_error(message: String, mut attribute_names: Vec<String>) -> Diagnostic {
    attribute_names.sort();
    attribute_names.dedup();
    let error = Diagnostic::error(codes::NO_TEXT, message);
    let Some(first_name) = attribute_names.first() else {
        return error.with_advice("export the requirements with their text in `ReqIF.Text`", []);
    };
    let names = abbreviated_list(attribute_names.iter().map(|name| quoted(name)), MAX_LISTED_NAMES);
    error.with_advice(
        format!("export the text as `ReqIF.Text`, or give the role `requirement` to the attribute that has it, which may be {names}"),
        [Action::SetColumnRole { heading: first_name.clone() }],
    )
}

/// Each module numbers its objects by itself. If two use one id, every id gets its module's name.
fn qualify_ids(objects: &mut [SpecObject]) -> Option<Diagnostic> {
    let mut module_by_id = HashMap::new();
    let shared_id = objects.iter().find_map(|object| {
        let module = object.module_name.as_ref()?;
        (*module_by_id.entry(&object.id).or_insert(module) != module).then(|| quoted(&object.id))
    })?;
    for object in objects {
        let Some(module) = &object.module_name else { continue };
        let words: Vec<_> =
            module.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        object.id = format!("{}-{}", words.join("-"), object.id);
    }
    let message = format!(
        "several modules have the id {shared_id}, so each id starts with the name of its module"
    );
    Some(Diagnostic::warning(codes::IDS_QUALIFIED, message))
}
