//! The corpus's four pairs of revised drawings. What changed in each was read from their pictures.

use hextag::{Change, ChangeOutcome, Project};

use super::corpus;

fn changes_of(name: &str) -> Vec<Change> {
    let project = Project::in_folder(corpus().join("drawings")).unwrap();
    project.diff(format!("{name}-a.pdf"), format!("{name}-b.pdf")).unwrap().requirement_changes()
}

fn requirements_with(changes: &[Change], outcome: ChangeOutcome) -> Vec<&str> {
    let changes = changes.iter().filter(|change| change.outcome == outcome);
    let mut texts: Vec<_> = changes
        .filter_map(|change| {
            change.new_requirement.as_deref().or(change.old_requirement.as_deref())
        })
        .collect();
    texts.sort_unstable();
    texts
}

#[test]
#[ignore = "needs the corpus"]
fn a_new_general_tolerance_changes_each_row_that_it_governs() {
    let changes = changes_of("sw-odri-pulley");
    let expected = [
        "19 ±0.05",
        "2 ±0.05",
        "2 ±0.05",
        "2.50 ±0.05",
        "2.50 ±0.05",
        "4X 0.2 ±0.05 CHAMFER",
        "⌀1.20 ±0.05; ↧1.5 ±0.05",
        "⌀5.50 ±0.05",
    ];
    assert_eq!(requirements_with(&changes, ChangeOutcome::Changed), expected);
    assert_eq!(requirements_with(&changes, ChangeOutcome::Undecided), [""; 0]);
    // Three frames, the second journal, and the seven dimensions of the detail.
    assert_eq!(requirements_with(&changes, ChangeOutcome::Added).len(), 11);
}

#[test]
#[ignore = "needs the corpus"]
fn moved_views_and_added_decimals_keep_their_tags() {
    assert!(
        changes_of("sw-odri-shaft").iter().all(|change| change.outcome == ChangeOutcome::Unchanged)
    );

    let changes = changes_of("sw-psas-ballast");
    let expected = ["10X ⌀.129 ±.001 THRU ALL", "⌀.500 ±.001", "⌀.750 ±.001"];
    assert_eq!(requirements_with(&changes, ChangeOutcome::Changed), expected);
    assert_eq!(requirements_with(&changes, ChangeOutcome::Added), ["⌀5.000 ±.001"]);
    assert_eq!(requirements_with(&changes, ChangeOutcome::Undecided), [""; 0]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_board_with_crowded_ordinates_needs_few_questions() {
    let changes = changes_of("creo-fw-board");
    let count_of = |outcome| requirements_with(&changes, outcome).len();
    let old_count = changes.len() - count_of(ChangeOutcome::Added);
    assert!(
        old_count > 90 && count_of(ChangeOutcome::Unchanged) * 100 >= old_count * 95,
        "{changes:#?}"
    );
}
