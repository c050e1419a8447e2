//! Writes a part's report header and traceability into the elements from which a first-article
//! report is filled in (QIF 3.0 §6.14).

use hextag_measurement::{InspectedPart, ReportHeader};
use hextag_xml::Element;

use super::{ResultsBuilder, is_date_time};
use crate::attributes::{self, NewAttributes};
use crate::write::layout::{list_element_with_count, optional_leaf};

fn element_with_name(
    element: &'static str,
    name: Option<impl std::fmt::Display>,
) -> Option<Element> {
    Some(Element::new(element).child(optional_leaf("Name", name)?))
}

impl ResultsBuilder<'_> {
    /// The `DefinitionExternal` for the drawing, if all the parts were made to the same one.
    pub(super) fn drawing_element(&mut self, parts: &[InspectedPart]) -> Option<Element> {
        let mut drawings = parts
            .iter()
            .map(|part| (&part.report_header.drawing_number, &part.report_header.drawing_revision));
        let first @ (number, revision) = drawings.next()?;
        if !drawings.all(|drawing| drawing == first) {
            return None;
        }
        let number = number.as_ref()?;
        let drawing = Element::new("PrintedDrawing")
            .attribute("id", self.new_id())
            .child(Element::leaf("Name", number))
            .children(optional_leaf("Version", revision.as_ref()))
            .child(Element::leaf("DrawingNumber", number));
        Some(
            list_element_with_count("DefinitionExternal", [drawing])?
                .attribute("id", self.new_id()),
        )
    }

    pub(super) fn product_traceability(&mut self, part: &InspectedPart) -> Element {
        let names = ["ManufacturingProcessTraceability", "Job"];
        let job = part.report_header.process_reference.as_ref();
        let process = job.map(|job| self.processes.id_for(names, job, &mut self.last_id));
        Element::new("Traceability")
            .children(optional_leaf("LotNumber", part.lot.as_ref()))
            .children(optional_leaf("ReportNumber", part.report_header.report_number.as_ref()))
            .children(optional_leaf("ManufacturingProcessId", process))
            .children(self.device_ids(part.traceability.device.as_deref()))
    }

    pub(super) fn inspection_traceability(
        &mut self,
        part: &InspectedPart,
        has_drawing: bool,
    ) -> Element {
        // Each field is taken out when it is written to an element.
        let mut unwritten_header = ReportHeader {
            additional_changes: None,
            process_reference: None,
            ..part.report_header.clone()
        };
        if has_drawing {
            (unwritten_header.drawing_number, unwritten_header.drawing_revision) = (None, None);
        }
        let customer = element_with_name("CustomerOrganization", unwritten_header.customer.take());
        let partial_inspection = (unwritten_header.baseline.is_some()
            && unwritten_header.reason.is_some())
        .then(|| {
            Element::new("PartialInspection")
                .children(optional_leaf("BaselineProductNumber", unwritten_header.baseline.take()))
                .children(optional_leaf(
                    "ReasonForPartialInspection",
                    unwritten_header.reason.take(),
                ))
        });
        let facility = optional_leaf("LocationDescription", unwritten_header.facility.take());
        let time = part.traceability.time.as_deref();
        let traceability = Element::new("InspectionTraceability")
            .children(element_with_name(
                "InspectingOrganization",
                unwritten_header.organization.take(),
            ))
            .children(customer.map(|customer| customer.child(Element::new("CustomerNumber"))))
            .children(optional_leaf("SupplierCode", unwritten_header.supplier_code.take()))
            .children(optional_leaf("PurchaseOrderNumber", unwritten_header.purchase_order.take()))
            .children(optional_leaf("ReportNumber", unwritten_header.report_number.take()))
            .children(partial_inspection)
            .children(optional_leaf("InspectionStart", time.filter(|time| is_date_time(time))))
            .children(element_with_name("InspectionOperator", part.traceability.operator.as_ref()))
            .children(element_with_name("ReportPreparer", unwritten_header.prepared_by.take()))
            .children(facility.map(|description| {
                Element::new("PlantLocation").attribute("id", self.new_id()).child(description)
            }));
        let mut attributes = NewAttributes::default();
        attributes
            .put_numbered(attributes::INSPECTION_TIME, time.filter(|time| !is_date_time(time)));
        if unwritten_header != ReportHeader::default() {
            let stored_header = hextag_stored::StoredReportHeader::from(&unwritten_header);
            attributes.put(attributes::REPORT_HEADER, serde_json::json!(stored_header));
        }
        traceability.children(list_element_with_count("Attributes", attributes.elements))
    }
}
