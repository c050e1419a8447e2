//! The instance tags of the tables in MBC §1.3.3 and §5.6 to §5.11, from each example's shape.

use hextag_mbc::{Extension, InstanceToNumber, assign_extensions};

fn expanded_tags(base: &str, occurrences: &[InstanceToNumber]) -> String {
    let tags: Vec<_> = assign_extensions(occurrences)
        .iter()
        .map(|extension| format!("{base}{extension}"))
        .collect();
    tags.join(" ")
}

fn all_combinations(facets: usize, features: usize, groups: usize) -> Vec<InstanceToNumber> {
    let mut occurrences = Vec::new();
    for group in 0..groups {
        for feature in 0..features {
            occurrences.extend((0..facets).map(|facet| InstanceToNumber {
                facet_index: facet,
                feature_index: feature,
                group_index: group,
                ..Default::default()
            }));
        }
    }
    occurrences
}

fn features_with_extensions(references: &[&str]) -> Vec<InstanceToNumber> {
    let to_occurrence = |(feature, text): (usize, &&str)| {
        let assigned = text.parse::<Extension>().unwrap();
        InstanceToNumber {
            feature_index: feature,
            assigned_extension: assigned,
            ..Default::default()
        }
    };
    references.iter().enumerate().map(to_occurrence).collect()
}

const FOUR_FEATURES: &str = ".1 .2 .3 .4";
const EIGHT_FEATURES: &str = ".1 .2 .3 .4 .5 .6 .7 .8";
const TWO_FACETS_ON_FOUR_FEATURES: &str = "a.1 b.1 a.2 b.2 a.3 b.3 a.4 b.4";

/// Each entry has the MBC clause, the base tags, the numbers of facets, features and groups, and
/// the extensions in the standard's table.
const TABLES: &[(&str, &str, usize, usize, usize, &str)] = &[
    ("1.3.3", "PC001 PC002 PC003", 1, 1, 1, ""),
    ("1.3.3", "PC004 PC005", 1, 4, 1, FOUR_FEATURES),
    ("5.6.5", "PC825 PC826 PC827", 1, 1, 1, ""),
    ("5.6.6", "PC901 PC902 PC903 PC904 PC905", 1, 1, 1, ""),
    ("5.6.7", "PC444 PC445 PC446", 1, 1, 1, ""),
    ("5.6.8", "PC050 PC051 PC052 PC053", 1, 1, 1, ""),
    ("5.6.9", "PC006", 1, 1, 1, ""),
    ("5.6.10", "PC763 PC764 PC765 PC766", 1, 4, 1, FOUR_FEATURES),
    ("5.6.11", "PC055 PC056", 1, 1, 1, ""),
    ("5.6.12", "PC045 PC046", 1, 1, 1, ""),
    ("5.6.13", "PC030 PC031 PC032", 1, 1, 1, ""),
    ("5.6.14", "PC010 PC011", 1, 1, 1, ""),
    ("5.7.1", "PC898", 6, 1, 1, "a b c d e f"),
    ("5.7.2", "PC824", 3, 4, 1, "a.1 b.1 c.1 a.2 b.2 c.2 a.3 b.3 c.3 a.4 b.4 c.4"),
    ("5.7.2", "PC825", 1, 4, 1, FOUR_FEATURES),
    ("5.7.3", "PC899", 10, 1, 1, "a b c d e f g h i j"),
    ("5.8.1", "71", 2, 1, 1, "a b"),
    ("5.8.2", "PC0025", 2, 1, 1, "a b"),
    ("5.8.3", "PC700", 2, 3, 1, "a.1 b.1 a.2 b.2 a.3 b.3"),
    ("5.8.4", "PC815", 1, 1, 1, ""),
    ("5.8.5", "PC044", 2, 1, 1, "a b"),
    ("5.8.7", "PC010 PC011", 2, 1, 1, "a b"),
    ("5.8.7", "PC012 PC013", 1, 1, 1, ""),
    ("5.8.8", "PC080", 2, 1, 1, "a b"),
    ("5.8.9", "PC062", 3, 1, 1, "a b c"),
    ("5.9.1.7", "PC008", 1, 8, 1, EIGHT_FEATURES),
    ("5.9.3", "PC004 PC002", 1, 4, 1, FOUR_FEATURES),
    ("5.9.4", "PC088", 1, 8, 1, EIGHT_FEATURES),
    ("5.9.5", "PC089", 1, 10, 1, ".1 .2 .3 .4 .5 .6 .7 .8 .9 .10"),
    ("5.9.7", "PC016 PC018", 1, 1, 1, ""),
    ("5.9.8.1", "PC711 PC712 PC713", 1, 3, 1, ".1 .2 .3"),
    ("5.9.8.2", "PC713 PC714 PC715 PC716", 1, 1, 1, ""),
    ("5.9.9.1", "PC028 PC029", 1, 8, 1, EIGHT_FEATURES),
    ("5.9.9.1", "PC030 PC031", 1, 1, 1, ""),
    ("5.9.9.2", "PC038 PC039", 1, 8, 1, EIGHT_FEATURES),
    ("5.9.9.2", "PC040 PC041", 1, 1, 1, ""),
    ("5.9.9.3", "PC028", 1, 8, 1, EIGHT_FEATURES),
    ("5.9.9.3", "PC029", 2, 1, 1, "a b"),
    ("5.9.10", "PC020 PC022 PC024 PC025", 1, 4, 1, FOUR_FEATURES),
    ("5.9.10", "PC021 PC022", 2, 4, 1, TWO_FACETS_ON_FOUR_FEATURES),
    ("5.10.1", "PC081", 2, 1, 5, "a:1 b:1 a:2 b:2 a:3 b:3 a:4 b:4 a:5 b:5"),
    ("5.10.2.3", "PC080", 2, 1, 2, "a:1 b:1 a:2 b:2"),
    (
        "5.10.2.5",
        "PC080",
        2,
        8,
        2,
        "a.1:1 b.1:1 a.2:1 b.2:1 a.3:1 b.3:1 a.4:1 b.4:1 a.5:1 b.5:1 a.6:1 b.6:1 a.7:1 b.7:1 a.8:1 b.8:1 \
         a.1:2 b.1:2 a.2:2 b.2:2 a.3:2 b.3:2 a.4:2 b.4:2 a.5:2 b.5:2 a.6:2 b.6:2 a.7:2 b.7:2 a.8:2 b.8:2",
    ),
    ("5.11.1", "PC067", 2, 3, 1, "a.1 b.1 a.2 b.2 a.3 b.3"),
    ("5.11.1", "PC068", 1, 3, 1, ".1 .2 .3"),
];

#[test]
fn regular_examples() {
    for &(clause, bases, facets, features, groups, extensions) in TABLES {
        for base in bases.split(' ') {
            let expected: Vec<_> =
                extensions.split(' ').map(|extension| format!("{base}{extension}")).collect();
            assert_eq!(
                expanded_tags(base, &all_combinations(facets, features, groups)),
                expected.join(" "),
                "MBC {clause}"
            );
        }
    }
}

#[test]
fn five_groups_of_six_holes_with_depth_are_sixty_instances() {
    // MBC §5.10.1 prints the first group and the last.
    let tags = expanded_tags("PC079", &all_combinations(2, 6, 5));
    assert_eq!(tags.split(' ').collect::<std::collections::HashSet<_>>().len(), 60);
    assert!(tags.starts_with(
        "PC079a.1:1 PC079b.1:1 PC079a.2:1 PC079b.2:1 PC079a.3:1 PC079b.3:1 \
         PC079a.4:1 PC079b.4:1 PC079a.5:1 PC079b.5:1 PC079a.6:1 PC079b.6:1 "
    ));
    assert!(tags.ends_with(
        " PC079a.1:5 PC079b.1:5 PC079a.2:5 PC079b.2:5 PC079a.3:5 PC079b.3:5 \
         PC079a.4:5 PC079b.4:5 PC079a.5:5 PC079b.5:5 PC079a.6:5 PC079b.6:5"
    ));
    let positions = expanded_tags("PC080", &all_combinations(1, 6, 5));
    assert!(positions.starts_with("PC080.1:1 PC080.2:1 PC080.3:1 PC080.4:1 PC080.5:1 PC080.6:1 "));
    assert!(positions.ends_with(" PC080.1:5 PC080.2:5 PC080.3:5 PC080.4:5 PC080.5:5 PC080.6:5"));
}

#[test]
fn facets_need_not_cover_every_feature() {
    // In MBC §5.8.4, the facets are on the hole, the countersink twice, and the hole's bottom.
    let occurrence = |(facet, feature)| InstanceToNumber {
        facet_index: facet,
        feature_index: feature,
        ..Default::default()
    };
    let occurrences = [(0, 0), (1, 1), (2, 1), (3, 2)].map(occurrence);
    assert_eq!(expanded_tags("PC814", &occurrences), "PC814a.1 PC814b.2 PC814c.2 PC814d.3");
}

#[test]
fn features_and_notes_may_bring_their_own_numbers() {
    for (clause, base, references) in [
        ("5.8.6", "PC811", ".2 .3 .4"),
        ("5.9.1.3", "PC008", ".1961 .1962 .1982 .1988 .1989 .1998 .2000 .2023"),
        (
            "5.9.1.5",
            "PC008",
            ".A64B5992-3A8B-456C-81E6-39020C268C13 .C3F0BAB3-DA40-4C21-B04B-DC495336A4D0",
        ),
        ("5.9.2", "PC009", ".2022 .2023"),
        ("5.9.6", "PC099", ".5 .18 .19 .61"),
        ("5.9.7", "PC017", ".6 .7 .8"),
    ] {
        let references: Vec<_> = references.split(' ').collect();
        let expected: Vec<_> =
            references.iter().map(|extension| format!("{base}{extension}")).collect();
        assert_eq!(
            expanded_tags(base, &features_with_extensions(&references)),
            expected.join(" "),
            "MBC {clause}"
        );
    }
}

#[test]
fn new_and_clashing_features_count_on_from_the_highest() {
    assert_eq!(
        expanded_tags("7", &features_with_extensions(&["", ".4", ".4", ".1"])),
        "7.5 7.4 7.6 7.1"
    );
}

#[test]
fn after_z_comes_aa() {
    assert!(expanded_tags("7", &all_combinations(28, 1, 1)).ends_with("7y 7z 7aa 7ab"));
}
