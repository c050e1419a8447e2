//! The example drawing, its revision, and a DXF file, from the file to the bill.

use hextag::{ChangeOutcome, Project, ReviseOptions, TagOptions};

#[test]
fn the_flange_drawing_states_the_requirements_of_the_model() {
    let folder = hextag_samples::example_folder();
    let project = Project::in_folder(&folder).unwrap();
    let requirements_of = |name: &str| -> Vec<String> {
        let bill = project.open_bill(name).unwrap();
        bill.characteristics().map(|characteristic| characteristic.requirement()).collect()
    };
    let drawn_requirements = requirements_of("flange-drawing.pdf");
    for requirement in requirements_of("flange.qif") {
        assert!(
            drawn_requirements.contains(&requirement),
            "{requirement} in {drawn_requirements:#?}"
        );
    }
}

#[test]
fn a_revised_drawing_keeps_its_tags_and_shows_its_differences() {
    let folder = hextag_samples::example_folder();
    let project = Project::in_folder(&folder).unwrap();
    project.tag("flange-drawing.pdf", &TagOptions::new()).unwrap();
    let changes = project
        .revise("flange-drawing.hextag.json", "flange-drawing-b.pdf", &ReviseOptions::new())
        .unwrap();
    assert!(changes.is_written());

    let mut differences = Vec::new();
    for change in changes.requirement_changes() {
        if change.outcome != ChangeOutcome::Unchanged {
            differences.push(format!(
                "{:?} {}",
                change.outcome,
                change.new_requirement.unwrap_or_default()
            ));
        }
    }
    differences.sort();
    let expected = [
        "Added ∥ | 0.2 | A",
        "Changed 3X ⌀16 +0.3/-0.1",
        "Changed 3X ⌖ | ⌀1.4 Ⓜ | A | B Ⓜ",
        "Changed ⌀88 +0.1/0",
    ];
    assert_eq!(differences, expected);

    changes.save("changes.html").unwrap();
    let page = std::fs::read_to_string(folder.path().join("changes.html")).unwrap();
    let mark_count = |outcome: &str| page.matches(&format!("<g class=\"{outcome}\">")).count();
    assert_eq!(
        (mark_count("changed"), mark_count("added"), page.matches("<image ").count()),
        (6, 1, 2)
    );
    assert!(project.diff("flange.qif", "flange-b.stp").unwrap().save("models.html").is_err());
}

#[test]
fn a_dxf_file_is_ballooned_and_stays_the_same_file_with_other_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let project = Project::in_folder(&folder).unwrap();
    let groups = "0 SECTION 2 ENTITIES 0 DIMENSION 10 4 20 1 11 2 21 1.2 13 0 23 0 14 4 24 0 1 4%%p.01 0 ENDSEC 0 EOF";
    for (line_end, is_new) in [("\n", true), ("\r\n", false)] {
        std::fs::write(folder.path().join("bar.dxf"), groups.replace(' ', line_end)).unwrap();
        let tagged = project.tag("bar.dxf", &TagOptions::new()).unwrap();
        assert_eq!((tagged.is_new(), tagged.bill().characteristics().count()), (is_new, 1));
    }
    assert!(std::fs::read(folder.path().join("bar.ballooned.pdf")).unwrap().starts_with(b"%PDF"));
}
