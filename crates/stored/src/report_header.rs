//! An inspection's report header, as the results store and QIF results keep it.

use hextag_measurement::{ActualComponent, FunctionalTest, MaterialRecord, ReportHeader};
use serde::{Deserialize, Serialize};

/// The stored form of [`ReportHeader`].
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StoredReportHeader {
    #[serde(skip_serializing_if = "Option::is_none")]
    part_number: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part_name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part_revision: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    report_number: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    drawing_number: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    drawing_revision: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    additional_changes: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    process_reference: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    organization: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    supplier_code: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    customer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    purchase_order: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    facility: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inspection_plan: Option<String>,
    #[serde(rename = "baseline", skip_serializing_if = "Option::is_none")]
    baseline_part: Option<String>,
    #[serde(rename = "reason", skip_serializing_if = "Option::is_none")]
    inspection_reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prepared_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comments: Option<String>,
    #[serde(rename = "material", skip_serializing_if = "Vec::is_empty")]
    materials: Vec<StoredMaterial>,
    #[serde(rename = "functional_test", skip_serializing_if = "Vec::is_empty")]
    functional_tests: Vec<StoredFunctionalTest>,
    #[serde(rename = "component", skip_serializing_if = "Vec::is_empty")]
    components: Vec<StoredComponent>,
}

impl From<&ReportHeader> for StoredReportHeader {
    fn from(value: &ReportHeader) -> Self {
        Self {
            part_number: value.part_number.clone(),
            part_name: value.part_name.clone(),
            part_revision: value.part_revision.clone(),
            report_number: value.report_number.clone(),
            drawing_number: value.drawing_number.clone(),
            drawing_revision: value.drawing_revision.clone(),
            additional_changes: value.additional_changes.clone(),
            process_reference: value.process_reference.clone(),
            organization: value.organization.clone(),
            supplier_code: value.supplier_code.clone(),
            customer: value.customer.clone(),
            purchase_order: value.purchase_order.clone(),
            facility: value.facility.clone(),
            inspection_plan: value.inspection_plan.clone(),
            baseline_part: value.baseline.clone(),
            inspection_reason: value.reason.clone(),
            prepared_by: value.prepared_by.clone(),
            comments: value.comments.clone(),
            materials: value.material.iter().map(Into::into).collect(),
            functional_tests: value.functional_test.iter().map(Into::into).collect(),
            components: value.component.iter().map(Into::into).collect(),
        }
    }
}

impl From<StoredReportHeader> for ReportHeader {
    fn from(stored: StoredReportHeader) -> Self {
        Self {
            part_number: stored.part_number,
            part_name: stored.part_name,
            part_revision: stored.part_revision,
            report_number: stored.report_number,
            drawing_number: stored.drawing_number,
            drawing_revision: stored.drawing_revision,
            additional_changes: stored.additional_changes,
            process_reference: stored.process_reference,
            organization: stored.organization,
            supplier_code: stored.supplier_code,
            customer: stored.customer,
            purchase_order: stored.purchase_order,
            facility: stored.facility,
            inspection_plan: stored.inspection_plan,
            baseline: stored.baseline_part,
            reason: stored.inspection_reason,
            prepared_by: stored.prepared_by,
            comments: stored.comments,
            material: stored.materials.into_iter().map(Into::into).collect(),
            functional_test: stored.functional_tests.into_iter().map(Into::into).collect(),
            component: stored.components.into_iter().map(Into::into).collect(),
        }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredMaterial {
    name: String,
    specification: String,
    #[serde(rename = "code")]
    special_process_code: String,
    supplier: String,
    customer_approval: String,
    certificate: String,
}

impl From<&MaterialRecord> for StoredMaterial {
    fn from(value: &MaterialRecord) -> Self {
        Self {
            name: value.name.clone(),
            specification: value.specification.clone(),
            special_process_code: value.code.clone(),
            supplier: value.supplier.clone(),
            customer_approval: value.customer_approval.clone(),
            certificate: value.certificate.clone(),
        }
    }
}

impl From<StoredMaterial> for MaterialRecord {
    fn from(stored: StoredMaterial) -> Self {
        Self {
            name: stored.name,
            specification: stored.specification,
            code: stored.special_process_code,
            supplier: stored.supplier,
            customer_approval: stored.customer_approval,
            certificate: stored.certificate,
        }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredFunctionalTest {
    procedure: String,
    acceptance_report: String,
}

impl From<&FunctionalTest> for StoredFunctionalTest {
    fn from(value: &FunctionalTest) -> Self {
        Self {
            procedure: value.procedure.clone(),
            acceptance_report: value.acceptance_report.clone(),
        }
    }
}

impl From<StoredFunctionalTest> for FunctionalTest {
    fn from(stored: StoredFunctionalTest) -> Self {
        Self { procedure: stored.procedure, acceptance_report: stored.acceptance_report }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredComponent {
    number: String,
    name: String,
    serial: String,
    part_type: String,
    report_number: String,
}

impl From<&ActualComponent> for StoredComponent {
    fn from(value: &ActualComponent) -> Self {
        Self {
            number: value.number.clone(),
            name: value.name.clone(),
            serial: value.serial.clone(),
            part_type: value.part_type.clone(),
            report_number: value.report_number.clone(),
        }
    }
}

impl From<StoredComponent> for ActualComponent {
    fn from(stored: StoredComponent) -> Self {
        Self {
            number: stored.number,
            name: stored.name,
            serial: stored.serial,
            part_type: stored.part_type,
            report_number: stored.report_number,
        }
    }
}
