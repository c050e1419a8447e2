//! What makes the tagged file a document of its own: QPId, version, header, links and counts.

use hextag_model::Bill;
use hextag_xml::{Element, Node};

use super::layout::DOCUMENT;
use super::{Stamp, Writer, is_linked};
use crate::files::id_of;
use crate::link;
use crate::record::{self, NewAttributes, instance_key};
use crate::source::qpid;

/// The validation counts from the first that tagging changes.
const COUNTS: &[&str] = &[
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
pub(super) fn copied(node: Node, name: &str) -> Element {
    let mut element = Element::leaf(name.to_owned(), node.text());
    for (name, value) in
        node.attributes().filter(|(name, _)| !name.contains(':') && *name != "xmlns")
    {
        element = element.attribute(if name == "N" { "n" } else { name }.to_owned(), value);
    }
    element.children(node.children().map(|child| copied(child, child.name())))
}

impl Writer<'_, '_> {
    pub(super) fn stamp(&mut self, bill: &Bill, stamp: &Stamp, is_derived: bool) {
        let root = self.file.root;
        self.put(root, DOCUMENT, Element::leaf("QPId", stamp.qpid));
        self.set_attributes(root, DOCUMENT, document_attributes(bill, stamp, is_derived));

        // Sign-offs were given to the earlier version, so they go with it.
        let old = self.sources.model().root;
        let facts = old.list("Version").filter(|fact| {
            fact.name() == "TimeCreated" || fact.name() == "SignOffs" && !is_derived
        });
        let earlier = Element::new("EarlierVersion")
            .children(facts.map(|fact| copied(fact, fact.name())))
            .children(qpid(old).map(|qpid| Element::leaf("QPIdReference", qpid)));
        self.append(
            root,
            DOCUMENT,
            "VersionHistory",
            Some(earlier).filter(|earlier| !earlier.children.is_empty()).into_iter(),
        );
        self.put(
            root,
            DOCUMENT,
            Element::new("Version").child(Element::leaf("TimeCreated", stamp.time)),
        );

        let name = Element::leaf("Name", concat!("hextag ", env!("CARGO_PKG_VERSION")));
        let application = Element::new("Application").child(name);
        match root.child("Header") {
            None => self.put(root, DOCUMENT, Element::new("Header").child(application)),
            Some(header) => {
                self.put(header, &[], application);
                if let (Some(former), None) =
                    (header.child("Application"), header.child("ApplicationSource"))
                {
                    self.put(
                        header,
                        &["Application", "Author"],
                        copied(former, "ApplicationSource"),
                    );
                }
            }
        }
        self.redirect_links(stamp);
    }

    /// Keeps each link leading to its document from the folder that the tagged file goes to.
    fn redirect_links(&mut self, stamp: &Stamp) {
        let model = self.sources.model().loaded;
        for node in self.file.root.list("ExternalQIFReferences") {
            let target = id_of(node).and_then(|id| model.links.get(&id)?.as_ref().ok());
            let (Some(&target), Some(uri)) = (target, node.child("URI")) else { continue };
            let target = &self.sources.all()[target].loaded.path;
            let still_leads_there = link::locate(&uri.text(), &stamp.folder.join("_")).is_ok_and(
                |[as_written, beside]| {
                    link::is_same_file(
                        if as_written.exists() { &as_written } else { &beside },
                        target,
                    )
                },
            );
            if let Some(new) = link::uri_from(stamp.folder, target).filter(|_| !still_leads_there) {
                self.editor.set_text(uri, new);
            }
        }
    }

    /// Brings `ValidationCounts` up to date, given how many members each list gained (5.4.2).
    pub(super) fn update_counts(&mut self, gains: &[(&str, usize)]) {
        let Some(counts) = self.file.root.child("ValidationCounts") else { return };
        for &(path, gain) in gains.iter().filter(|(_, gain)| *gain > 0) {
            let name = format!("{}Count", path.rsplit('/').next().unwrap_or(path));
            let count = self.file.root.list(path).count() + gain;
            let later = &COUNTS[COUNTS.iter().position(|known| *known == name).unwrap_or(0)..];
            match counts.child(&name) {
                Some(old) => self.editor.set_text(old, count),
                None => {
                    let after =
                        counts.children().take_while(|child| !later.contains(&child.name())).last();
                    self.editor.insert(counts, after, [Element::leaf(name, count)]);
                }
            }
        }
    }

    /// The id of a standard for a new `Characteristics` element to cite.
    pub(super) fn standard(&mut self) -> Result<u32, crate::QifError> {
        if let Some(id) = self.file.root.list("StandardsDefinitions").find_map(id_of) {
            return Ok(id);
        }
        let id = self.new_id()?;
        self.append(
            self.file.root,
            DOCUMENT,
            "StandardsDefinitions",
            [standard(id, None)].into_iter(),
        );
        Ok(id)
    }
}

/// A `Standard` element for a name such as `ASME Y14.5 2018`.
pub(super) fn standard(id: u32, name: Option<&str>) -> Element {
    let known = ["ASME", "ANSI", "ISO", "DIN", "JIS"]
        .into_iter()
        .find(|known| name.is_some_and(|name| name.starts_with(known)));
    let organisation = match known {
        Some(known) => Element::leaf("StandardsOrganizationEnum", known),
        None => Element::leaf("OtherStandardsOrganization", "UNSPECIFIED"),
    };
    Element::new("Standard")
        .attribute("id", id)
        .child(Element::new("Organization").child(organisation))
        .child(Element::leaf("Designator", name.unwrap_or("UNSPECIFIED")))
}

fn document_attributes(bill: &Bill, stamp: &Stamp, is_derived: bool) -> NewAttributes {
    let mut attributes = NewAttributes::default();
    attributes.put(record::FORMAT, record::FORMAT_VERSION);
    if !stamp.reserved.is_empty() {
        attributes.put(
            record::RESERVED,
            stamp.reserved.iter().map(u32::to_string).collect::<Vec<_>>().join(" "),
        );
    }
    let is_released =
        bill.characteristics.iter().any(|characteristic| characteristic.released.is_some());
    attributes.put_all(record::REVISION, bill.part.revision.as_ref().filter(|_| is_released));
    attributes.put_all(
        record::RETIRED,
        stamp.retired.iter().map(|characteristic| serde_json::json!(characteristic)),
    );
    let settled = bill.unread.iter().filter_map(|unread| {
        Some(format!("{}\t{}", unread.annotation_id, unread.settled.as_ref()?))
    });
    attributes.put_all(record::SETTLED, settled);
    // A spliced file still holds what was not read, but a derived one only remembers it.
    let carried = bill.unread.iter().filter(|unread| is_derived || unread.is_carried);
    attributes.put_all(
        record::UNREAD,
        carried.map(|unread| {
            let name = unread.name.as_deref().unwrap_or_default().replace('\t', " ");
            format!("{}\t{}\t{name}\t{}", unread.annotation_id, unread.line, unread.reason)
        }),
    );
    for characteristic in &bill.characteristics {
        for (first, facet) in
            characteristic.annotations().filter(|(_, facet)| is_linked(&facet.annotation_id))
        {
            attributes.scope = format!("@{}", facet.annotation_id);
            attributes.put_characteristic(characteristic, &facet.annotation_id);
            let instances = characteristic.instances.iter();
            let own = instances.filter(|instance| {
                characteristic.facets[instance.facet].annotation_id == facet.annotation_id
            });
            attributes.put_all(
                record::INSTANCE,
                own.map(|instance| {
                    let features = instance.features.iter().map(|feature| feature.id.as_str());
                    format!(
                        "{}={}",
                        instance_key(instance.facet - first, instance.item_id.as_deref(), features),
                        instance.extension
                    )
                }),
            );
        }
    }
    attributes
}
