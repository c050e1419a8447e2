//! Finds the results of a document in each version of QIF, and converts the words for statuses
//! (QIF 3.0 §11.4).

use hextag_measurement::ReportedStatus;
use hextag_model::Decimal;
use hextag_xml::Node;

/// The `CharacteristicStatusEnum` of each status.
const QIF_NAMES_BY_STATUS: [(ReportedStatus, &str); 8] = [
    (ReportedStatus::Pass, "PASS"),
    (ReportedStatus::Fail, "FAIL"),
    (ReportedStatus::Rework, "REWORK"),
    (ReportedStatus::SystemError, "SYSERROR"),
    (ReportedStatus::Indeterminate, "INDETERMINATE"),
    (ReportedStatus::NotAnalyzed, "NOT_ANALYZED"),
    (ReportedStatus::Basic, "BASIC_OR_TED"),
    (ReportedStatus::Undefined, "UNDEFINED"),
];

/// Parses the status of a characteristic or of a whole part.
pub(crate) fn parse_status(word: &str) -> Option<ReportedStatus> {
    let word = match word {
        "BASIC" => "BASIC_OR_TED",
        "UNKNOWN" => "INDETERMINATE",
        "NOT_CALCULATED" | "NOT_MEASURED" => "NOT_ANALYZED",
        word => word,
    };
    QIF_NAMES_BY_STATUS
        .iter()
        .find(|(_, qif_word)| qif_word.eq_ignore_ascii_case(word))
        .map(|(status, _)| *status)
}

pub(crate) fn qif_status_name(status: ReportedStatus) -> &'static str {
    QIF_NAMES_BY_STATUS[status as usize].1
}

/// Finds the 0 that some programs write, with the same status, after the deviation of each point of
/// a point profile. That 0 is not a measurement.
///
/// `P` identifies a point: one item on one set of features. Each part needs its own detector.
pub(crate) struct RepeatedZeroDetector<P> {
    /// The point and status of the previous measurement, if it was a deviation.
    previous: Option<(P, Option<ReportedStatus>)>,
}

impl<P> Default for RepeatedZeroDetector<P> {
    fn default() -> Self {
        Self { previous: None }
    }
}

impl<P: PartialEq> RepeatedZeroDetector<P> {
    /// Takes each of a part's measurements in order. `point` is `None` if it is not a point
    /// profile.
    pub fn is_repeated_zero(
        &mut self,
        point: Option<P>,
        status: Option<ReportedStatus>,
        value: Option<&Decimal>,
    ) -> bool {
        let previous = self.previous.take();
        let (Some(point), Some(value)) = (point, value) else { return false };
        let current = Some((point, status));
        if value.is_zero() && current == previous {
            return true;
        }
        self.previous = current;
        false
    }
}

pub(crate) fn results_section(root: Node) -> Option<Node> {
    root.child("Results").or_else(|| root.child("MeasurementsResults"))
}

/// `node` and those of its children that are called `name`. QIF 3.0 wraps such elements in a list,
/// and QIF 2.0 does not.
pub(crate) fn self_or_children_named<'a>(
    node: Node<'a>,
    name: &str,
) -> impl Iterator<Item = Node<'a>> {
    std::iter::once(node).chain(node.children()).filter(move |member| member.name() == name)
}

/// Each `MeasurementResults` of a document, which holds one run of an inspection program.
pub(crate) fn measurement_runs(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let lists = results_section(root).into_iter().flat_map(Node::children);
    lists.flat_map(|list| self_or_children_named(list, "MeasurementResults"))
}

pub(crate) fn measured_features(run: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let list = run.child("MeasuredFeatures");
    list.map(|list| list.child("FeatureActuals").unwrap_or(list))
        .into_iter()
        .flat_map(Node::children)
}

pub(crate) fn characteristic_measurements(run: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    run.children_at("MeasuredCharacteristics")
        .filter(|list| {
            matches!(list.name(), "CharacteristicMeasurements" | "CharacteristicActuals")
        })
        .flat_map(Node::children)
}

/// Whether an element of this name lists a measurement's measured features.
pub(crate) fn is_feature_list(name: &str) -> bool {
    matches!(name, "FeatureMeasurementIds" | "FeatureActualIds")
}
