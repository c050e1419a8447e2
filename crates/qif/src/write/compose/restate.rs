//! Makes a tagged model state the requirements in effect where its source said something else, so
//! that any program reads them.

mod declarations;
mod elements;
mod patch;

use hextag_diagnostic::{Diagnostic, abbreviated_list};
use hextag_model::{Characteristic, Control, Requirement};
use hextag_xml::{Element, Node};
use rustc_hash::FxHashMap;

use self::elements::{ElementRestater, find_aspects};
use crate::attributes::{self, NewAttributes, QifAttributes, segment_suffix};
use crate::facet_nominals::FacetNominals;
use crate::files::QifFiles;
use crate::read::read_stated_facets;
use crate::write::header::copy_with_name;
use crate::write::layout::list_element_with_count;
use crate::write::restatements::{Restatement, Restatements};
use crate::write::{DocumentEditor, NewIdBySourceId, QifWriteOptions};
use crate::{QifSource, amendment, codes};

const MAX_LISTED_TAGS: usize = 8;

type FacetsById = FxHashMap<String, Vec<Requirement>>;

pub(in crate::write) fn restate(
    tagged_bytes: Vec<u8>,
    restatements: &Restatements,
    options: &QifWriteOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Diagnostic> {
    let mut unstated = restatements.linked.clone();
    let mut bytes = tagged_bytes;
    if !restatements.by_id.is_empty() {
        let open = |bytes| QifSource::open(&options.output_folder.join("_"), bytes, options.files);
        let (draft, ids) = write_elements(&open(bytes)?, restatements, &mut unstated)?;
        bytes = if ids.is_empty() {
            draft
        } else {
            write_amendments(&open(draft)?, restatements, &ids, &mut unstated)?
        };
    }
    if !unstated.is_empty() {
        unstated.dedup_by_key(|characteristic| characteristic.uuid);
        let tags = unstated.iter().map(|characteristic| characteristic.tag.to_string());
        let message = format!(
            "other programs will not read the requirement in effect for {} from the tagged file, since the model's elements for it could not be changed",
            abbreviated_list(tags, MAX_LISTED_TAGS)
        );
        warnings.push(
            Diagnostic::warning(codes::REQUIREMENT_NOT_RESTATED, message)
                .with_advice("enter it in the measuring program by hand", []),
        );
    }
    Ok(bytes)
}

/// The document, and the ids of the nominals whose elements were to be changed.
fn write_elements<'b>(
    source: &QifSource,
    restatements: &Restatements<'b>,
    unstated: &mut Vec<&'b Characteristic>,
) -> Result<(Vec<u8>, Vec<u32>), Diagnostic> {
    let stated_facets = read_stated_facets(source)?;
    let files = QifFiles::new(source);
    let editor = DocumentEditor::new(&files, files.main_file(), NewIdBySourceId::default());
    let mut restater = ElementRestater::new(editor, &restatements.removed_item_ids);
    let facet_nominals = FacetNominals::in_documents([files.main_file().root]);
    let mut ids = Vec::new();
    for (&id, restatement) in &restatements.by_id {
        let stated = segments_of(id, &stated_facets);
        let aspects = find_aspects(&restater.editor, id, restatement.is_default);
        let corrected = restatement
            .characteristics
            .iter()
            .copied()
            .filter(|characteristic| characteristic.source_reading().is_some());
        let Some((nominal, definition)) =
            aspects.filter(|_| !restatement.is_contradictory && !stated.is_empty())
        else {
            unstated.extend(corrected);
            continue;
        };
        if corrected.count() == 0 && is_stated_with_amendments(restatement, &stated, definition) {
            continue;
        }
        let intended = intended_segments(restatement, &stated);
        let differ = |stated, intended| amendment::from_differences(stated, intended).is_some();
        let further_nominals = facet_nominals.after(nominal);
        if !further_nominals.is_empty() {
            let facets = stated[0].chunks(1).zip(intended[0].chunks(1));
            for (&nominal, (stated, intended)) in
                [nominal].iter().chain(further_nominals).zip(facets)
            {
                if differ(stated, intended)
                    && let Some(definition) = restater.editor.definition_of(nominal)
                {
                    restater.restate(nominal, definition, &[stated], &[intended]);
                }
            }
        } else if stated.iter().zip(&intended).any(|(stated, intended)| differ(stated, intended)) {
            restater.restate(nominal, definition, &stated, &intended);
        }
        ids.push(id);
    }
    Ok((restater.into_bytes()?, ids))
}

/// Adds what the changed elements could not hold.
fn write_amendments<'b>(
    draft: &QifSource,
    restatements: &Restatements<'b>,
    ids: &[u32],
    unstated: &mut Vec<&'b Characteristic>,
) -> Result<Vec<u8>, Diagnostic> {
    let stated_facets = read_stated_facets(draft)?;
    let files = QifFiles::new(draft);
    let mut editor = DocumentEditor::new(&files, files.main_file(), NewIdBySourceId::default());
    for &id in ids {
        let restatement = &restatements.by_id[&id];
        let stated = segments_of(id, &stated_facets);
        let Some((_, definition)) =
            find_aspects(&editor, id, restatement.is_default).filter(|_| !stated.is_empty())
        else {
            let message = format!(
                "the requirement of <{}> cannot be written as QIF",
                restatement.characteristics[0].tag
            );
            return Err(Diagnostic::error(codes::UNWRITABLE_REQUIREMENT, message));
        };
        let mut amendments = NewAttributes::default();
        let mut has_limits = true;
        for ((number, stated), intended) in
            (1..).zip(&stated).zip(intended_segments(restatement, &stated))
        {
            amendments.name_suffix = segment_suffix(number);
            amendments
                .put_numbered(attributes::AMENDMENT, amendment::from_differences(stated, intended));
            has_limits &= stated.len() == intended.len()
                && stated
                    .iter()
                    .zip(intended)
                    .all(|(stated, intended)| states_limits_of(stated, intended));
        }
        if !has_limits {
            unstated.extend(&restatement.characteristics);
        }
        set_amendments(&mut editor, definition, amendments.elements);
    }
    Ok(editor.xml_editor.into_bytes())
}

fn segments_of(id: u32, facets_by_id: &FacetsById) -> Vec<&[Requirement]> {
    let segment = |number| facets_by_id.get(&format!("{id}{}", segment_suffix(number)));
    (1..).map_while(segment).map(Vec::as_slice).collect()
}

/// A segment whose characteristic is retired stays as it is.
fn intended_segments<'r>(
    restatement: &'r Restatement,
    stated: &[&'r [Requirement]],
) -> Vec<&'r [Requirement]> {
    let segments = (1..).zip(stated);
    segments
        .map(|(number, &stated)| restatement.segments.get(&number).map_or(stated, Vec::as_slice))
        .collect()
}

fn is_stated_with_amendments(
    restatement: &Restatement,
    stated: &[&[Requirement]],
    definition: Node,
) -> bool {
    let attributes = QifAttributes::from_element(definition);
    (1..).zip(stated).zip(intended_segments(restatement, stated)).all(
        |((number, stated), intended)| {
            let json =
                attributes.get(&format!("{}{}", attributes::AMENDMENT, segment_suffix(number)));
            let amended = json.and_then(|json| amendment::apply(json, stated));
            amendment::from_differences(amended.as_deref().unwrap_or(stated), intended).is_none()
        },
    )
}

fn states_limits_of(stated: &Requirement, intended: &Requirement) -> bool {
    match (&stated.control, &intended.control) {
        (Control::Dimension(stated), Control::Dimension(intended)) => {
            stated.limits() == intended.limits()
                && (stated.unit == intended.unit || intended.tolerance.is_none())
        }
        (Control::Zone(stated_zone), Control::Zone(zone)) => {
            (stated.kind, &stated_zone.size, &stated_zone.unit)
                == (intended.kind, &zone.size, &zone.unit)
        }
        (Control::Text(stated), Control::Text(intended)) => stated.trim() == intended.trim(),
        (Control::Text(text), _) => *text == intended.to_string(),
        _ => false,
    }
}

fn set_amendments<'a>(
    editor: &mut DocumentEditor<'a, '_>,
    definition: Node<'a>,
    amendments: Vec<Element>,
) {
    let is_amendment = |attribute: &Node| {
        attribute.attribute("name").is_some_and(|name| name.starts_with(attributes::AMENDMENT))
    };
    let (old, others): (Vec<_>, Vec<_>) =
        definition.children_at("Attributes").partition(is_amendment);
    if old.is_empty() && amendments.is_empty() {
        return;
    }
    let others = others.into_iter().map(|attribute| copy_with_name(attribute, attribute.name()));
    match (
        list_element_with_count("Attributes", others.chain(amendments)),
        definition.child("Attributes"),
    ) {
        (Some(list), _) => editor.set_child(definition, &[], list),
        (None, Some(old_list)) => editor.xml_editor.remove(old_list),
        (None, None) => {}
    }
}
