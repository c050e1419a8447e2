//! Each kind of schema violation, from the files in `tests/cases/xsd`.

#[test]
fn findings_match_the_snapshot() {
    crate::snapshot::assert_family_snapshot("xsd", &[]);
}
