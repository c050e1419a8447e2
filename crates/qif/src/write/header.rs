//! Writes the QPId, version, header, links and counts that make the tagged file a separate document
//! from its model.

use hextag_diagnostic::Diagnostic;
use hextag_model::{Bill, Part, PartField};
use hextag_xml::{Element, Node};

use super::layout::DOCUMENT_ORDER;
use super::{DocumentEditor, QifWriteOptions, is_in_linked_document};
use crate::attributes::{self, NewAttributes, QifAttributes, instance_key};
use crate::ids::{id_of, qpid_of};
use crate::link;
use crate::part::{identify_part, root_part};

/// The validation counts in the schema's order, starting at the first one that tagging changes.
const VALIDATION_COUNTS: &[&str] = &[
    "DatumDefinitionsCount",
    "DatumTargetDefinitionsCount",
    "TransformsCount",
    "CoordinateSystemsCount",
    "DatumReferenceFramesCount",
    "MeasurementResourcesCount",
    "ThreadSpecificationsCount",
    "ProductGeometrySetCount",
    "ProductTopologySetCount",
    "ProductNoteSetCount",
    "ProductNoteFlagSetCount",
    "ProductPartNoteSetCount",
    "ProductViewSetCount",
    "ProductLayerSetCount",
    "ProductCoordinateSystemSetCount",
    "ProductVisualizationSetCount",
    "ProductAuxiliarySetCount",
    "ProductPartSetCount",
    "ProductAssemblySetCount",
    "ProductComponentSetCount",
    "ProductAsmPathsCount",
    "FeatureDefinitionsCount",
    "FeatureNominalsCount",
    "FeatureItemsCount",
    "CharacteristicDefinitionsCount",
    "DefaultCharacteristicDefinitionsCount",
    "DefaultToleranceDefinitionsCount",
    "CharacteristicNominalsCount",
    "CharacteristicItemsCount",
    "CharacteristicGroupsCount",
    "WeldSymbolSetCount",
    "MeasurementsPlanPresent",
    "MeasurementsResultsCount",
    "StatisticalStudyPlansCount",
    "StatisticalStudiesResultsCount",
    "CorrectiveActionPlansCount",
    "ManufacturingProcessTraceabilitiesCount",
    "FeatureRulesCount",
    "DMESelectionRulesCount",
    "SignaturePresent",
];

/// A copy of `node` under another name.
pub(super) fn copy_with_name(node: Node, name: &str) -> Element {
    let mut element = Element::leaf(name.to_owned(), node.text());
    for (name, value) in
        node.attributes().filter(|(name, _)| !name.contains(':') && *name != "xmlns")
    {
        element = element.attribute(if name == "N" { "n" } else { name }.to_owned(), value);
    }
    element.children(node.children().map(|child| copy_with_name(child, child.name())))
}

impl DocumentEditor<'_, '_> {
    pub(super) fn write_header(
        &mut self,
        bill: &Bill,
        options: &QifWriteOptions,
        is_derived: bool,
    ) {
        let root = self.edited_file.root;
        self.set_child(root, DOCUMENT_ORDER, Element::leaf("QPId", options.qpid));
        self.set_attributes(root, DOCUMENT_ORDER, document_attributes(bill, options, is_derived));

        // Sign-offs were given to the earlier version, so they go with it.
        let source_root = self.model_files.main_file().root;
        let version_children = source_root.children_at("Version").filter(|child| {
            child.name() == "TimeCreated" || child.name() == "SignOffs" && !is_derived
        });
        let earlier_version = Element::new("EarlierVersion")
            .children(version_children.map(|child| copy_with_name(child, child.name())))
            .children(qpid_of(source_root).map(|qpid| Element::leaf("QPIdReference", qpid)));
        if !earlier_version.children.is_empty() {
            self.append_to_list(
                root,
                DOCUMENT_ORDER,
                "VersionHistory",
                &mut [earlier_version].into_iter(),
            );
        }
        self.set_child(
            root,
            DOCUMENT_ORDER,
            Element::new("Version").child(Element::leaf("TimeCreated", options.created_at)),
        );

        let name = Element::leaf("Name", concat!("hextag ", env!("CARGO_PKG_VERSION")));
        let application = Element::new("Application").child(name);
        match root.child("Header") {
            None => self.set_child(root, DOCUMENT_ORDER, Element::new("Header").child(application)),
            Some(header) => {
                self.set_child(header, &[], application);
                if let (Some(former_application), None) =
                    (header.child("Application"), header.child("ApplicationSource"))
                {
                    self.set_child(
                        header,
                        &["Application", "Author"],
                        copy_with_name(former_application, "ApplicationSource"),
                    );
                }
            }
        }
        self.redirect_links(options);
        self.write_corrected_part(&bill.part);
    }

    /// A file that was tagged before may have a corrected value that has been reverted since.
    fn write_corrected_part(&mut self, part: &Part) {
        let root = self.edited_file.root;
        let was_corrected =
            QifAttributes::from_element(root).get(attributes::CORRECTED_PART).is_some();
        if part.corrections.is_empty() && !was_corrected {
            return;
        }
        let Some(node) = root_part(root) else { return };
        let stated_part = identify_part(node, true);
        let order = ["Attributes", "Validation", "Header", "UUID", "ModelNumber", "Version"];
        for (field, path) in [
            (PartField::Name, "Header/Name"),
            (PartField::Number, "ModelNumber"),
            (PartField::Revision, "Version"),
        ] {
            let value = part.value_of(field);
            if value == stated_part.value_of(field) {
                continue;
            }
            match (value, node.child(path)) {
                (Some(value), Some(element)) => self.xml_editor.set_text(element, value),
                (None, Some(element)) => self.xml_editor.remove(element),
                (None, None) => {}
                (Some(value), None) if field == PartField::Name => {
                    let name = Element::leaf("Name", value);
                    match node.child("Header") {
                        Some(header) => self.set_child(header, &[], name),
                        None => self.set_child(node, &order, Element::new("Header").child(name)),
                    }
                }
                (Some(value), None) => self.set_child(node, &order, Element::leaf(path, value)),
            }
        }
    }

    /// Keeps each link leading to its document from the folder that the tagged file goes to.
    fn redirect_links(&mut self, options: &QifWriteOptions) {
        let model = self.model_files.main_file().document;
        for node in self.edited_file.root.children_at("ExternalQIFReferences") {
            let target =
                id_of(node).and_then(|id| model.document_index_by_link_id.get(&id)?.as_ref().ok());
            let (Some(&target), Some(uri)) = (target, node.child("URI")) else { continue };
            let target = &self.model_files.as_slice()[target].document.path;
            let candidates = link::candidate_paths(&uri.text(), &options.output_folder.join("_"));
            let still_leads_there =
                candidates.is_ok_and(|link::CandidatePaths { as_written, in_same_folder }| {
                    let path = if options.files.exists(&as_written) {
                        &as_written
                    } else {
                        &in_same_folder
                    };
                    options.files.is_same_file(path, target)
                });
            if !still_leads_there
                && let Some(new_uri) =
                    link::relative_uri(options.files, options.output_folder, target)
            {
                self.xml_editor.set_text(uri, &new_uri);
            }
        }
    }

    /// Brings `ValidationCounts` up to date, given how many members each list gained
    /// (QIF 3.0 §5.4.2).
    pub(super) fn update_validation_counts(&mut self, added_counts: &[(&str, isize)]) {
        let Some(counts) = self.edited_file.root.child("ValidationCounts") else { return };
        for &(path, added_count) in added_counts.iter().filter(|(_, added_count)| *added_count != 0)
        {
            let name = format!("{}Count", path.rsplit('/').next().unwrap_or(path));
            let count =
                self.edited_file.root.children_at(path).count().saturating_add_signed(added_count);
            let later_counts = &VALIDATION_COUNTS
                [VALIDATION_COUNTS.iter().position(|candidate| *candidate == name).unwrap_or(0)..];
            match counts.child(&name) {
                Some(old_count) => self.xml_editor.set_text(old_count, &count.to_string()),
                None => {
                    let after = counts
                        .children()
                        .take_while(|child| !later_counts.contains(&child.name()))
                        .last();
                    self.xml_editor.insert(counts, after, [Element::leaf(name, count)]);
                }
            }
        }
    }

    /// The id of a standard for a new `Characteristics` element to cite.
    pub(super) fn find_or_add_standard(&mut self) -> Result<u32, Diagnostic> {
        if let Some(id) = self.edited_file.root.children_at("StandardsDefinitions").find_map(id_of)
        {
            return Ok(id);
        }
        let id = self.new_id()?;
        self.append_to_list(
            self.edited_file.root,
            DOCUMENT_ORDER,
            "StandardsDefinitions",
            &mut [standard_element(id, None)].into_iter(),
        );
        Ok(id)
    }
}

/// A `Standard` element for a name such as `ASME Y14.5 2018`.
pub(super) fn standard_element(id: u32, name: Option<&str>) -> Element {
    let acronym = ["ASME", "ANSI", "ISO", "DIN", "JIS"]
        .into_iter()
        .find(|acronym| name.is_some_and(|name| name.starts_with(acronym)));
    let organization = match acronym {
        Some(acronym) => Element::leaf("StandardsOrganizationEnum", acronym),
        None => Element::leaf("OtherStandardsOrganization", "UNSPECIFIED"),
    };
    Element::new("Standard")
        .attribute("id", id)
        .child(Element::new("Organization").child(organization))
        .child(Element::leaf("Designator", name.unwrap_or("UNSPECIFIED")))
}

fn document_attributes(bill: &Bill, options: &QifWriteOptions, is_derived: bool) -> NewAttributes {
    let mut attributes = NewAttributes::default();
    attributes.put(attributes::TAG_FORMAT, attributes::CURRENT_TAG_FORMAT);
    if !options.reserved_tag_numbers.is_empty() {
        attributes.put(
            attributes::RESERVED_TAG_NUMBERS,
            options.reserved_tag_numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(" "),
        );
    }
    let is_released = bill
        .characteristics
        .iter()
        .any(|characteristic| characteristic.released_revision.is_some());
    if is_released {
        attributes.put_numbered(attributes::REVISION, &bill.part.revision);
    }
    attributes.put_corrected_part(&bill.part);
    attributes.put_retired(options.retired_characteristics);
    attributes.put_unread(&bill.unread_annotations, is_derived);
    if !bill.drawing_settings.is_empty() {
        let settings = hextag_stored::DrawingSettings::from(&bill.drawing_settings);
        attributes.put(attributes::DRAWING_SETTINGS, serde_json::json!(settings));
    }
    if !bill.general_tolerances.is_empty() {
        let sources = hextag_stored::GeneralToleranceSources::from(&bill.general_tolerances);
        attributes.put(attributes::GENERAL_TOLERANCES, serde_json::json!(sources));
    }
    for characteristic in &bill.characteristics {
        for (first_facet_index, facet) in characteristic
            .first_facet_of_each_annotation()
            .filter(|(_, facet)| is_in_linked_document(&facet.annotation_id))
        {
            attributes.name_suffix = format!("@{}", facet.annotation_id);
            attributes.put_characteristic(characteristic, &facet.annotation_id);
            let instances = characteristic.instances.iter();
            let facet_instances = instances.filter(|instance| {
                characteristic.facets[instance.facet_index].annotation_id == facet.annotation_id
            });
            attributes.put_numbered(
                attributes::LINKED_INSTANCE,
                facet_instances.map(|instance| {
                    let features = instance.features.iter().map(|feature| feature.id.as_str());
                    format!(
                        "{}={}",
                        instance_key(
                            instance.facet_index - first_facet_index,
                            instance.qif_item_id.as_deref(),
                            features
                        ),
                        instance.extension
                    )
                }),
            );
        }
    }
    attributes
}
