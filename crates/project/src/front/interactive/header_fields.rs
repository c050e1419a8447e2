//! A report's header in a form that the workbench can send and store.

use hextag_stored::StoredReportHeader;
use serde::{Deserialize, Serialize};

use crate::inspection::report::ReportHeader;

/// Its JSON has the same field names as a header's TOML file.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "StoredReportHeader", into = "StoredReportHeader")]
pub struct ReportHeaderFields(hextag_measurement::ReportHeader);

impl From<StoredReportHeader> for ReportHeaderFields {
    fn from(stored: StoredReportHeader) -> Self {
        Self(stored.into())
    }
}

impl From<ReportHeaderFields> for StoredReportHeader {
    fn from(fields: ReportHeaderFields) -> Self {
        Self::from(&fields.0)
    }
}

impl ReportHeaderFields {
    /// Keeps only the fields that hold for every manufactured part. A certificate or an order never carries over.
    #[must_use]
    pub fn for_another_part(self) -> Self {
        let header = self.0;
        Self(hextag_measurement::ReportHeader {
            part_number: header.part_number,
            part_name: header.part_name,
            drawing_number: header.drawing_number,
            organization: header.organization,
            supplier_code: header.supplier_code,
            facility: header.facility,
            ..Default::default()
        })
    }

    pub fn into_header(self) -> ReportHeader {
        ReportHeader(self.0)
    }
}
