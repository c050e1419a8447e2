//! The header data of a report that the model does not supply. It comes from QIF traceability or
//! the user's TOML file, whose keys are the names of these fields.

use serde::Deserialize;

macro_rules! report_header {
    ($($(#[$doc:meta])* $text:ident,)+ ; $($(#[$list_doc:meta])* $list:ident: $entry:ty,)+) => {
        #[derive(Debug, Clone, Default, PartialEq, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct ReportHeader {
            $($(#[$doc])* pub $text: Option<String>,)+
            $($(#[$list_doc])* pub $list: Vec<$entry>,)+
        }

        impl ReportHeader {
            /// Overwrites each field that is set in `newer`.
            pub fn update(&mut self, newer: Self) {
                $(self.$text = newer.$text.or(self.$text.take());)+
                $(if !newer.$list.is_empty() { self.$list = newer.$list; })+
            }
        }
    };
}

report_header! {
    /// The part number, name and revision are used only if the ledger lacks them.
    part_number,
    part_name,
    part_revision,
    /// The report's identifier: AS9102's FAIR identifier.
    report_number,
    drawing_number,
    drawing_revision,
    additional_changes,
    /// The manufacturing process reference: a work order or router.
    process_reference,
    organization,
    supplier_code,
    customer,
    purchase_order,
    /// Where the part was inspected.
    facility,
    inspection_plan,
    /// The part number and revision on which a partial inspection is based.
    baseline,
    /// Why the inspection was made.
    reason,
    /// A printed name. Signatures and their dates are always left blank.
    prepared_by,
    comments,
    ;
    /// Materials and special processes.
    material: MaterialRecord,
    functional_test: FunctionalTest,
    /// The physical parts from which an assembly was built.
    component: ActualComponent,
}

/// A row of AS9102's Form 2.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct MaterialRecord {
    pub name: String,
    pub specification: String,
    pub code: String,
    pub supplier: String,
    /// Yes, No or N/A.
    pub customer_approval: String,
    pub certificate: String,
}

impl MaterialRecord {
    /// Whether the user answered No for the customer's approval, which is a nonconformance.
    pub fn lacks_customer_approval(&self) -> bool {
        self.customer_approval.trim().eq_ignore_ascii_case("no")
    }
}

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FunctionalTest {
    pub procedure: String,
    pub acceptance_report: String,
}

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ActualComponent {
    pub number: String,
    pub name: String,
    pub serial: String,
    /// AS9102's part type: detail, subassembly, standard catalog item and so on.
    pub part_type: String,
    pub report_number: String,
}
