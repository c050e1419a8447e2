//! Reads and writes the document attributes that hold retired characteristics and unread
//! annotations. They are a copy of what the ledger (the file of a part's tags and history) holds.

use hextag_diagnostic::{Code, Diagnostic, Message};
use hextag_model::{Characteristic, Model, Part, UnreadAnnotation};
use hextag_stored::{self as stored, format_1};
use rustc_hash::FxHashMap;

use super::new::NewAttributes;
use super::{
    CORRECTED_PART, DRAWING_SETTINGS, QifAttributes, RETIRED_CHARACTERISTIC, REVISION,
    SuffixedAttributes, UNREAD_ANNOTATION, UNREAD_CALLOUT, UNREAD_CODE, UNREAD_RESOLUTION,
    sheet_callout_from_json,
};

impl NewAttributes {
    pub fn put_retired(&mut self, retired: &[Characteristic]) {
        let to_json =
            |characteristic| serde_json::json!(stored::Characteristic::from(characteristic));
        self.put_numbered(RETIRED_CHARACTERISTIC, retired.iter().map(to_json));
    }

    pub fn put_corrected_part(&mut self, part: &Part) {
        if !part.corrections.is_empty() {
            self.put(CORRECTED_PART, serde_json::json!(stored::Part::from(part)));
        }
    }

    /// An edited model still contains the annotations that were not read, but a derived document
    /// must list them.
    pub fn put_unread(&mut self, annotations: &[UnreadAnnotation], is_derived: bool) {
        let resolution_entries = annotations.iter().filter_map(|unread| {
            let text = format_1::resolution_text(unread.resolution.as_ref()?);
            Some(format!("{}\t{text}", unread.annotation_id))
        });
        self.put_numbered(UNREAD_RESOLUTION, resolution_entries);
        let listed_annotations =
            || annotations.iter().filter(|unread| is_derived || unread.is_from_other_file);
        self.put_numbered(UNREAD_ANNOTATION, listed_annotations().map(format_unread_entry));
        self.put_numbered(UNREAD_CODE, listed_annotations().map(|unread| &unread.code));
        let callout_entries = listed_annotations().filter_map(|unread| {
            let callout = stored::SheetCallout::from(unread.sheet_callout.as_deref()?);
            Some(format!("{}\t{}", unread.annotation_id, serde_json::json!(callout)))
        });
        self.put_numbered(UNREAD_CALLOUT, callout_entries);
    }
}

fn format_unread_entry(unread: &UnreadAnnotation) -> String {
    let name = unread.name.as_deref().unwrap_or_default().replace('\t', " ");
    format!("{}\t{}\t{name}\t{}", unread.annotation_id, unread.line_number, unread.reason)
}

/// `code` is `None` in a file that hextag 0.1 tagged.
fn parse_unread_entry(entry: &str, code: Option<&str>) -> Option<UnreadAnnotation> {
    let mut fields = entry.splitn(4, '\t');
    let annotation_id = fields.next()?.to_owned();
    let line = fields.next()?.parse().ok()?;
    let name = Some(fields.next()?).filter(|name| !name.is_empty()).map(String::from);
    let reason = fields.next()?;
    let code = match code {
        Some(code) => Code::from_stored(code.to_owned()),
        None => format_1::code_for_unread_reason(reason),
    };
    let reason = Message::from_stored(reason.to_owned());
    Some(UnreadAnnotation {
        is_from_other_file: true,
        ..UnreadAnnotation::new(annotation_id, name, line, code, reason)
    })
}

/// Gives `model` the revision, the retired characteristics and the unread annotations that its
/// document lists. It fails if a retired characteristic does not parse.
pub(crate) fn restore_ledger_state(
    document_attributes: &QifAttributes,
    model: &mut Model,
) -> serde_json::Result<()> {
    let attributes = document_attributes.without_suffix();
    for json in attributes.numbered_values(RETIRED_CHARACTERISTIC) {
        let retired = Characteristic::from(serde_json::from_str::<stored::Characteristic>(json)?);
        let is_consistent = !retired.instances.is_empty()
            && retired.instances.iter().all(|instance| instance.facet_index < retired.facets.len())
            && retired.is_correction_consistent();
        if is_consistent {
            model.retired_characteristics.push(retired);
        }
    }
    if let Some(revision) = document_attributes.get(REVISION) {
        model.part.revision = Some(revision.to_owned());
    }
    if let Some(json) = document_attributes.get(CORRECTED_PART) {
        restore_part_corrections(json, model);
    }
    if let Some(Ok(settings)) = document_attributes
        .get(DRAWING_SETTINGS)
        .map(serde_json::from_str::<stored::DrawingSettings>)
    {
        model.drawing_settings = settings.into();
    }
    restore_unread(&attributes, &mut model.unread_annotations);
    Ok(())
}

/// A field that another program has changed since keeps that program's value.
fn restore_part_corrections(json: &str, model: &mut Model) {
    let Ok(recorded) = serde_json::from_str::<stored::Part>(json).map(Part::from) else {
        let message = format!("the {CORRECTED_PART} attribute is damaged, and was ignored");
        model.warnings.push(Diagnostic::warning(crate::codes::DAMAGED_ATTRIBUTE, message));
        return;
    };
    for correction in &recorded.corrections {
        let value = recorded.value_of(correction.field);
        if [value, correction.source_value.as_deref()]
            .contains(&model.part.value_of(correction.field))
        {
            model.part.set_field(correction.field, value, Some(correction.clone()));
        }
    }
}

fn restore_unread(attributes: &SuffixedAttributes, annotations: &mut Vec<UnreadAnnotation>) {
    let mut codes = attributes.numbered_values(UNREAD_CODE);
    for entry in attributes.numbered_values(UNREAD_ANNOTATION) {
        annotations.extend(parse_unread_entry(entry, codes.next()));
    }
    let resolution_by_annotation_id: FxHashMap<_, _> = attributes
        .numbered_values(UNREAD_RESOLUTION)
        .filter_map(|entry| entry.split_once('\t'))
        .collect();
    let callout_by_annotation_id: FxHashMap<_, _> = attributes
        .numbered_values(UNREAD_CALLOUT)
        .filter_map(|entry| entry.split_once('\t'))
        .collect();
    for unread in annotations {
        let json = callout_by_annotation_id.get(unread.annotation_id.as_str());
        unread.sheet_callout = json.map(|json| sheet_callout_from_json(json));
        let text = resolution_by_annotation_id.get(unread.annotation_id.as_str());
        unread.resolution = text.map(|text| format_1::parse_resolution(text));
    }
}

#[cfg(test)]
mod tests {
    use hextag_model::UnreadResolution;
    use hextag_model::codes::{CAUSE_NOT_RECORDED, GRAPHICS_ONLY};

    use super::*;

    fn unread_from(attributes: &[(&'static str, &'static str)]) -> Vec<UnreadAnnotation> {
        let by_name = attributes.iter().map(|&(name, value)| (name.into(), value.into()));
        let mut model = Model::default();
        restore_ledger_state(&QifAttributes(by_name.collect()), &mut model).unwrap();
        model.unread_annotations
    }

    #[test]
    fn entries_with_no_code_are_still_read() {
        let unread = unread_from(&[
            ("HEXTAG_UNREAD", "#7\t3\t\tgraphics only, no semantic content"),
            ("HEXTAG_UNREAD_2", "#8\t4\tBore\tit has no value"),
            ("HEXTAG_SETTLED", "#8\tadded as <PC012>"),
        ]);
        assert_eq!([&unread[0].code, &unread[1].code], [&GRAPHICS_ONLY, &CAUSE_NOT_RECORDED]);
        let tag = "PC012".parse().unwrap();
        assert_eq!(unread[1].resolution, Some(UnreadResolution::Added { tag }));
    }

    #[test]
    fn a_stored_code_outweighs_the_wording() {
        let unread = unread_from(&[
            ("HEXTAG_UNREAD", "#7\t3\t\tjust a picture"),
            ("HEXTAG_UNREAD_CODE", "annotation/graphics-only"),
        ]);
        assert!(unread[0].is_graphics_only());
    }
}
