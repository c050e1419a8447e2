//! Where results lie in a document, and the words for their statuses, in each version (11.4).

use hextag_model::{Decimal, Status};
use hextag_xml::Node;

/// The `CharacteristicStatusEnum` of each status.
const STATUSES: [(Status, &str); 8] = [
    (Status::Pass, "PASS"),
    (Status::Fail, "FAIL"),
    (Status::Rework, "REWORK"),
    (Status::SystemError, "SYSERROR"),
    (Status::Indeterminate, "INDETERMINATE"),
    (Status::NotAnalyzed, "NOT_ANALYZED"),
    (Status::Basic, "BASIC_OR_TED"),
    (Status::Undefined, "UNDEFINED"),
];

/// The status of a characteristic or of a whole part.
pub(crate) fn status_named(word: &str) -> Option<Status> {
    let word = match word {
        "BASIC" => "BASIC_OR_TED",
        "UNKNOWN" => "INDETERMINATE",
        "NOT_CALCULATED" | "NOT_MEASURED" => "NOT_ANALYZED",
        word => word,
    };
    STATUSES.iter().find(|(_, own)| own.eq_ignore_ascii_case(word)).map(|(status, _)| *status)
}

pub(crate) fn status_word(status: Status) -> &'static str {
    STATUSES[status as usize].1
}

/// Of two measurements in a row of one point profile, whether the second only repeats the first:
/// some programs follow each point's deviation with a 0.
pub(crate) fn is_echo(pair: [(Option<Status>, Option<&Decimal>); 2]) -> bool {
    let [(status, value), (second_status, second)] = pair;
    status == second_status && value.is_some() && second.is_some_and(Decimal::is_zero)
}

pub(crate) fn results_section(root: Node) -> Option<Node> {
    root.child("Results").or_else(|| root.child("MeasurementsResults"))
}

/// `node` if it is a `name`, or else those in it: QIF 2.0 has no element around such a list.
pub(crate) fn members<'a>(node: Node<'a>, name: &str) -> impl Iterator<Item = Node<'a>> {
    std::iter::once(node).chain(node.children()).filter(move |member| member.name() == name)
}

/// Each `MeasurementResults` of a document.
pub(crate) fn runs(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let lists = results_section(root).into_iter().flat_map(Node::children);
    lists.flat_map(|list| members(list, "MeasurementResults"))
}

pub(crate) fn measured_features(run: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let list = run.child("MeasuredFeatures");
    list.map(|list| list.child("FeatureActuals").unwrap_or(list))
        .into_iter()
        .flat_map(Node::children)
}

pub(crate) fn measurements(run: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    run.list("MeasuredCharacteristics")
        .filter(|list| {
            matches!(list.name(), "CharacteristicMeasurements" | "CharacteristicActuals")
        })
        .flat_map(Node::children)
}

/// Whether an element of this name lists a measurement's measured features.
pub(crate) fn is_feature_list(name: &str) -> bool {
    matches!(name, "FeatureMeasurementIds" | "FeatureActualIds")
}
