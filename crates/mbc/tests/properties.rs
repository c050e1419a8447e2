//! Seeded properties: printing then parsing is the identity, and no text panics the parser.

use std::num::NonZeroU32;

use hextag_mbc::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use proptest::{collection, option, sample};

fn code<C: StandardCode + std::fmt::Debug>() -> impl Strategy<Value = C> {
    sample::select(C::ALL)
}

fn text() -> impl Strategy<Value = DesignatorString> {
    prop_oneof!["[A-Za-z0-9]{1,4}", "[ -~⌀é≥：]{1,8}", "U|ALT|MDR|RPN|SIL|CMM|[.:/<>\\\\-]"]
        .prop_filter_map("no quotes", |text| text.parse().ok())
}

fn choice<C: StandardCode + std::fmt::Debug>() -> impl Strategy<Value = CodeOrUserDefined<C>> {
    prop_oneof![
        code().prop_map(CodeOrUserDefined::Listed),
        text().prop_map(CodeOrUserDefined::UserDefined)
    ]
}

fn number() -> impl Strategy<Value = NonZeroU32> {
    prop_oneof![1..60u32, 1..=u32::MAX].prop_map(|n| NonZeroU32::new(n).unwrap())
}

fn uuid() -> impl Strategy<Value = Uuid> {
    "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}".prop_map(|text| text.parse().unwrap())
}

fn subject() -> impl Strategy<Value = TagOrUuid> {
    let tag = || "[A-Za-z]{0,3}0{0,3}[1-9][0-9]{0,5}".prop_map(|text| text.parse::<Tag>().unwrap());
    let extension = || {
        let feature =
            prop_oneof![number().prop_map(FeatureRef::Number), uuid().prop_map(FeatureRef::Uuid)];
        (
            option::of(number().prop_map(FacetLetters::new)),
            option::of(feature),
            option::of(number()),
        )
            .prop_map(|(facet, feature, group)| Extension { facet, feature, group })
    };
    prop_oneof![
        tag().prop_map(TagOrUuid::Reference),
        (tag(), extension(), option::of("[0-9]{2}[XYZ]?")).prop_map(
            |(base_tag, extension, location)| {
                TagOrUuid::Instance { tag: InstanceTag { base_tag, extension }, location }
            }
        ),
        (uuid(), extension()).prop_map(|(base_uuid, extension)| TagOrUuid::Uuid(InstanceUuid {
            base_uuid,
            extension
        })),
    ]
}

fn sampling() -> impl Strategy<Value = SamplingPlan> {
    let aql = (code(), code(), code()).prop_map(|(level, defects, limit)| Aql {
        level,
        defect_category: defects,
        limit,
    });
    prop_oneof![
        Just(SamplingPlan::EveryPart),
        collection::vec(aql, 1..4).prop_map(SamplingPlan::Aql),
        (number(), any::<u32>()).prop_map(|(sample_size, defects)| SamplingPlan::LotAcceptance {
            sample_size,
            allowed_defects: defects % sample_size
        }),
        text().prop_map(SamplingPlan::Referenced),
        text().prop_map(SamplingPlan::UserDefined),
        (choice(), code(), "[0-9]{0,2}\\.[0-9]{1,3}").prop_map(|(variable, comparison, limit)| {
            SamplingPlan::StatisticalControl(ControlLimit { variable, comparison, limit })
        }),
    ]
}

fn designator() -> impl Strategy<Value = Designator> {
    let criticality = (option::of(choice()), option::of(choice()), option::of(text()))
        .prop_filter_map("a level or a category", |(level, category, caveat)| {
            Criticality::new(level, category, caveat)
        });
    let plan =
        (option::of(choice()), any::<bool>(), code(), option::of(text()), option::of(sampling()))
            .prop_map(|(context, is_alternative, method, detail, sampling)| VerificationPlan {
                context,
                is_alternative,
                method,
                method_detail: detail,
                sampling,
            })
            .prop_filter("UDF has a name", |plan| {
                plan.method != VerificationMethod::UserDefined || plan.method_detail.is_some()
            });
    let reporting =
        prop_oneof![
            text().prop_map(DataReporting::Locations),
            (option::of(text()), code(), text())
                .prop_map(|(case, form, data)| DataReporting::Risk { case, form, data }),
        ];
    (
        option::of("[0-9A-Z][0-9A-Z/-]{0,6}"),
        subject(),
        collection::vec(text().prop_map(RequirementAssociation::new), 0..3),
        collection::vec(criticality, 0..3),
        collection::vec(plan, 0..3),
        collection::vec(reporting, 0..3),
    )
        .prop_map(|(part, subject, requirements, criticalities, plans, reporting)| {
            Designator {
                part_number: part,
                tag_or_uuid: Some(subject),
                augmentations: Augmentations {
                    requirement_associations: requirements,
                    criticalities,
                    verification_plans: plans,
                    data_reporting: reporting,
                },
            }
        })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn print_then_parse_is_the_identity(designator in designator()) {
        let text = designator.to_string();
        let parsed: Designator = text.parse().map_err(|error| TestCaseError::fail(format!("{text}: {error}")))?;
        prop_assert_eq!(parsed.to_string(), text);
        prop_assert_eq!(parsed, designator);
    }

    #[test]
    fn damaged_text_is_read_or_refused_with_a_place(
        designator in designator(),
        edits in collection::vec((any::<sample::Index>(), 0..3usize, "[ -~“”≥é\t]{0,2}|\\PC"), 1..4),
    ) {
        let mut chars: Vec<char> = designator.to_string().chars().collect();
        for (position, deleted, inserted) in edits {
            let position = position.index(chars.len() + 1);
            chars.splice(position..chars.len().min(position + deleted), inserted.chars());
        }
        let text: String = chars.into_iter().collect();
        match text.parse::<Designator>() {
            Ok(parsed) => prop_assert_eq!(parsed.to_string().parse(), Ok(parsed)),
            Err(error) => prop_assert!(text.get(error.span).is_some()),
        }
    }
}
