//! Every designator that MBC 1.0 gives as an example, with the canonical form worked from its clauses.

use hextag_mbc::*;

/// Each entry has the MBC clause, the example, and its canonical form. The last is empty if it
/// equals the example.
const EXAMPLES: &[(&str, &str, &str)] = &[
    ("1.2", "<PC007>", ""),
    ("1.3.4", "<PC043> >S>", ""),
    (
        "1.3.5",
        "<REQ-ME-044< <PC041> >CR: S.2> /CMM: 100%/",
        "<REQ-ME-044< <PC041> >CR:S.2> /CMM:100%/",
    ),
    ("4.2.7", "<PC007>>CR:S>/CMM:100%/", "<PC007> >CR:S> /CMM:100%/"),
    ("4.2.7", "<PC007> >CR: S> / CMM: 100% /", "<PC007> >CR:S> /CMM:100%/"),
    ("4.3.4", "<M52< <PC15> >CR:Q.1> /CMM: 100%/", "<M52< <PC15> >CR:Q.1> /CMM:100%/"),
    ("5.3.3", "<REQ-ME-4< <PC007> >CR:S.4>", ""),
    ("5.4.2", "<PC42>", ""),
    ("5.4.2", "<007>", ""),
    ("5.4.4.2", "CB23952F-0518-1961-0814-39020C268C13", ""),
    ("5.4.5.2", "<42>", ""),
    ("5.4.7.1", "PC007c", ""),
    ("5.4.7.2.1", "PC007.1961", ""),
    (
        "5.4.7.2.2",
        "PC007. A64B5992-3A8B-456C-81E6-39020C268C13",
        "PC007.A64B5992-3A8B-456C-81E6-39020C268C13",
    ),
    (
        "5.4.7.2.2",
        "PC007. C3F0BAB3-DA40-4C21-B04B-DC495336A4D0",
        "PC007.C3F0BAB3-DA40-4C21-B04B-DC495336A4D0",
    ),
    ("5.4.7.3", "PC007.1982:4", ""),
    ("5.4.9", "PC007b.518:4", ""),
    ("5.4.9", "PC007b.518.4", "PC007b.518:4"),
    ("5.4.9", "PC007", ""),
    ("5.4.9", "PC007a", ""),
    ("5.4.9", "PC007.1", ""),
    ("5.4.9", "PC007.518", ""),
    ("5.4.9", "PC007.651ADED1-FF04-498A-968E-044147A25064", ""),
    ("5.4.9", "PC007:1", ""),
    ("5.4.9", "PC007a.1", ""),
    ("5.4.9", "PC007a.518", ""),
    ("5.4.9", "PC007a.651ADED1-FF04-498A-968E-044147A25064", ""),
    ("5.4.9", "PC007a.1:1", ""),
    ("5.4.9", "PC007a.518:1", ""),
    ("5.4.9", "PC007a.651ADED1-FF04-498A-968E-044147A25064:1", ""),
    ("1.3.3", "DA8612FE-B1E4-423B-8191-B746E224C595.4", ""),
    ("5.4.10", "<REQ-ME-4< <PC007> >CR: S.4>", "<REQ-ME-4< <PC007> >CR:S.4>"),
    ("5.4.10.1", "<24>>CR:S.4>", "<24> >CR:S.4>"),
    ("5.4.10.1", "<36> >CR: S.4>>MJ: E>", "<36> >CR:S.4> >MJ:E>"),
    ("5.4.10.2", "<REQ-ME-4<<039>", "<REQ-ME-4< <039>"),
    ("5.4.10.3", "<061> /D: CMM: 100%/", "<061> /D:CMM:100%/"),
    ("5.4.10.3", "<063>>CR: R.5>/CMM/", "<063> >CR:R.5> /CMM/"),
    (
        "5.4.10.4",
        "<REQ-QA-21<<064>>CR: R.5> /F: CMM: 100%/",
        "<REQ-QA-21< <064> >CR:R.5> /F:CMM:100%/",
    ),
    ("5.8.1.2", "71b", ""),
    ("5.8.2.2", "PC0025.a", "PC0025a"),
    ("5.9.9.3.2", "PC029.a", "PC029a"),
    ("5.10.2.2", "PC080b:2", ""),
    ("5.10.2.5", "PC080a.1.1", "PC080a.1:1"),
    ("5.12", "1A3456; <PC007>", ""),
    ("5.14.2", "<PR-ME-1<<PC011>/CMM: 100%/", "<PR-ME-1< <PC011> /CMM:100%/"),
    ("5.14.2", "<PR-ME-1<<PC007>/CMM: 100%/", "<PR-ME-1< <PC007> /CMM:100%/"),
    ("5.19", "<GT500>", ""),
    ("5.19", "<GT5026>", ""),
    ("6.4.8", ">CR: S>", ">CR:S>"),
    ("6.4.8", ">CR>", ""),
    ("6.4.8", ">S>", ""),
    ("6.4.8", ">S.518>", ""),
    ("6.4.8", ">CR:S.518>", ""),
    ("6.4.8", ">UD:KR.U:Thermo>", ""),
    ("6.4.8", ">UD:KR.U:”Thermo Queen”>", r#">UD:KR.U:"Thermo Queen">"#),
    ("6.4.8", "<PC007>>S>", "<PC007> >S>"),
    ("7.4.4", "< REQ-MD-44 <", "<REQ-MD-44<"),
    ("7.4.4", "< REQ-MD-44 < < PC018>", "<REQ-MD-44< <PC018>"),
    ("7.4.4", "< REQ-MD-44 < < PC007> >S>", "<REQ-MD-44< <PC007> >S>"),
    ("8.4.2", "/D-ALT: HAND: 100%/", "/D-ALT:HAND:100%/"),
    ("8.4.4", "/CMM/", ""),
    ("8.4.4", r#"/GAGE: "CE53742"/"#, r#"/GAGE:"CE53742"/"#),
    ("8.4.4", "/D: CMM: 100%/", "/D:CMM:100%/"),
    ("8.4.4", "/P: CMM: SP: 67%/", r#"/P:CMM:USR:"SP:67%"/"#),
    ("8.4.4", r#"/D: USRD:"GE1": 100%/"#, r#"/D:URSD:"GE1":100%/"#),
    ("8.4.5.22", r#"/CMM: "CMM4449"/"#, r#"/CMM:"CMM4449"/"#),
    ("8.4.5.22", "/TBD/", ""),
    ("8.4.5.22", r#"/GAGE: "GA53742"/"#, r#"/GAGE:"GA53742"/"#),
    ("8.4.5.22", r#"/UDF: "ACME_Wile-E_Method"/"#, r#"/UDF:"ACME_Wile-E_Method"/"#),
    ("8.4.5.22", r#"/SCAN: "CT"/"#, r#"/SCAN:"CT"/"#),
    (
        "8.4.6.8",
        r#"/D: HAND: 100%/P: CMM: USR: "Each lot, 60%"//M: HAND: 100%/"#,
        r#"/D:HAND:100%/ /P:CMM:USR:"Each lot, 60%"/ /M:HAND:100%/"#,
    ),
    ("8.4.7.3", "/CMM: 100%/ALT: HAND: 100%/", "/CMM:100%/ /ALT:HAND:100%/"),
    ("8.4.8", "/ CMM: 100%/", "/CMM:100%/"),
    ("8.4.8", "/ CMM: LAS: 45,1 /", "/CMM:LAS:45,1/"),
    ("8.4.8", "/ CMM: SCL: “Cpk ≥ 1.33” /", r#"/CMM:SCL:"Cpk >= 1.33"/"#),
    ("8.4.8.1", "/HAND: 100%/", "/HAND:100%/"),
    (
        "8.4.8.2.4",
        "/CMM: AQL: GII, CD: 0.0; GII, MD: 2.5; GII, mD: 4.0/",
        "/CMM:AQL:GII,CD:0.0;GII,MD:2.5;GII,mD:4.0/",
    ),
    ("8.4.8.3", r#"/HAND: LAS: 15, 0"/"#, "/HAND:LAS:15,0/"),
    ("8.4.8.4", "/CMM: RSP: “T518: Table B1” /", r#"/CMM:RSP:"T518: Table B1"/"#),
    ("8.4.8.5.22", r#"/CMM: SCL: "Cpk >= 1.33"/"#, r#"/CMM:SCL:"Cpk >= 1.33"/"#),
    ("8.4.8.5.22", r#"/CMM: SCL: "LCL > .100"/"#, r#"/CMM:SCL:"LCL > .100"/"#),
    ("8.4.8.5.22", r#"/CMM: SCL: "UDL:"HON18" <= 10"/"#, r#"/CMM:SCL:"UDL:"HON18" <= 10"/"#),
    ("8.4.8.6", r#"/CMM: USR: "Each lot, 60%"/"#, r#"/CMM:USR:"Each lot, 60%"/"#),
    ("10.9.4.3", r"<67>/MDR:6pts\", r"<67> /MDR:6pts\"),
    ("10.9.4.4", r"/ MDR: X=15, X=30 \", r"/MDR:X=15,X=30\"),
    ("10.9.4.4", r"<PC019>/MDR:X=15,X=30\", r"<PC019> /MDR:X=15,X=30\"),
    ("10.9.4.5", r#"/MDR:"X=5, X=15"/"#, r#"/MDR:"X=5, X=15"\"#),
    ("10.9.4.5.1", r"/MDR:X15,X30\", ""),
    ("10.9.4.5.1", "4-01Y", ""),
    ("10.9.4.5.4", "PC080a.2-15", ""),
    ("10.9.4.6", "/Case 44 - RPN: “S3 07 D4TBD” /", r#"/Case44-RPN:"S3 07 D4TBD"\"#),
    ("10.9.4.6", r"<73> >SG:R.5> /RPN:S2 O3 D5\", r"<73> >SG:R.5> /RPN:S2O3D5\"),
];

fn parse(text: &str) -> Designator {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

#[test]
fn the_standards_examples_have_one_canonical_form() {
    for &(clause, example, canonical) in EXAMPLES {
        let canonical = if canonical.is_empty() { example } else { canonical };
        assert_eq!(parse(example).to_string(), canonical, "MBC {clause}");
        assert_eq!(parse(canonical), parse(example), "MBC {clause}");
    }
}

#[test]
fn only_the_unlisted_plan_gets_a_warning() {
    let examples = EXAMPLES.iter().map(|&(_, example, _)| example);
    let examples_with_warnings =
        examples.filter(|example| !Designator::parse(example).unwrap().warnings.is_empty());
    assert_eq!(examples_with_warnings.collect::<Vec<_>>(), ["/P: CMM: SP: 67%/"]);
}

#[test]
fn the_enumerations_are_as_long_as_the_standards() {
    // Except for the methods, each list in the standard has one more entry: the user-defined one.
    assert_eq!(CriticalityLevel::ALL.len() + 1, 6);
    assert_eq!(CriticalityCategory::ALL.len() + 1, 18);
    assert_eq!(VerificationContext::ALL.len() + 1, 7);
    assert_eq!(ControlVariable::ALL.len() + 1, 21);
    assert_eq!(VerificationMethod::ALL.len(), 21);
    assert_eq!(AqlLimit::ALL.len(), 12);
}

#[test]
fn augmentations_are_typed_values() {
    let text = r#"<M52< <PC15> >UD:KR.U:Thermo.7> /D-ALT:HAND:"B2":AQL:S2,mD:.4;GI,MD:1/ /CMM:SCL:"Qk<.5"/"#;
    let augmentations = parse(text).augmentations;
    let word = |text: &str| text.parse::<DesignatorString>().unwrap();
    assert_eq!(augmentations.requirement_associations, [RequirementAssociation::new(word("M52"))]);
    let (level, category) = (
        CodeOrUserDefined::UserDefined(word("KR")),
        CodeOrUserDefined::UserDefined(word("Thermo")),
    );
    assert_eq!(
        augmentations.criticalities,
        [Criticality::new(Some(level), Some(category), Some(word("7"))).unwrap()]
    );
    let list = vec![
        Aql {
            level: SamplingLevel::Special2,
            defect_category: DefectCategory::Minor,
            limit: AqlLimit::Percent0_40,
        },
        Aql {
            level: SamplingLevel::General1,
            defect_category: DefectCategory::Major,
            limit: AqlLimit::Percent1_0,
        },
    ];
    let expected_plan = VerificationPlan {
        context: Some(CodeOrUserDefined::Listed(VerificationContext::Development)),
        is_alternative: true,
        method: VerificationMethod::Handheld,
        method_detail: Some(word("B2")),
        sampling: Some(SamplingPlan::Aql(list)),
    };
    assert_eq!(augmentations.verification_plans[0], expected_plan);
    let variable = CodeOrUserDefined::Listed(ControlVariable::Qk);
    let limit =
        ControlLimit { variable, comparison: ControlLimitOperator::Below, limit: ".5".into() };
    assert_eq!(
        augmentations.verification_plans[1].sampling,
        Some(SamplingPlan::StatisticalControl(limit))
    );
}

#[test]
fn symbols_are_put_in_order_and_quotes_hide_delimiters() {
    let text = r#"/rpn:12\ /gage:"a/b<c>:d"/ <pc7> >mj> <"R <1>"<"#;
    assert_eq!(parse(text).to_string(), r#"<"R <1>"< <pc7> >MJ> /GAGE:"a/b<c>:d"/ /RPN:12\"#);
}

#[test]
fn errors_point_at_the_fault_and_suggest_the_nearest_code() {
    // Each case has the text, the part that the error points at, and words of its message or help.
    for (text, fault, words) in [
        ("<PC007> /CMN:100%/", "CMN", "did you mean `CMM`"),
        ("<PC007> /GAUGE/", "GAUGE", "did you mean `GAGE`"),
        ("<PC007> /visual/", "visual", "did you mean `VISL`"),
        ("<PC007> >CT:S>", "CT", "did you mean `CR`"),
        ("<PC007> >CR:SS>", "SS", "did you mean `S`"),
        ("<PC007> >Critical>", "Critical", "did you mean `CR`"),
        ("<PC007> /X:CMM/", "X", "not a verification context"),
        ("/CMM:AQ:GII,MD:2.5/", "AQ", "did you mean `AQL`"),
        ("/CMM:AQL:GII,md:2.5/", "md", "not a defect category"),
        ("/CMM:AQL:GII,MD:2.4/", "2.4", "did you mean `2.5`"),
        ("/CMM:SCL:\"Cpx > 1\"/", "Cpx", "did you mean `Cpk`"),
        ("/CMM:SCL:\"Cpk = 1\"/", "=", "not a comparison"),
        ("/CMM:SCL:\"Cpk > -1\"/", "-", "zero or more"),
        ("/CMM:LAS:1,45/", "45", "never reject"),
        ("/CMM:50%/", "50%", "USR:\"50%\""),
        ("/UDF/", "UDF", "needs its name"),
        ("/GAGE:\"open/", "\"", "never closed"),
        ("<PC000>", "000", "cannot be zero"),
        ("<PC 007>", " ", "cannot contain a space"),
        ("<PC007", "", "to close the tag"),
        ("<PC1> <PC2>", "<PC2>", "only one tag"),
        ("<PC99999999999>", "99999999999", "at most"),
    ] {
        let error = Designator::parse(text).unwrap_err();
        assert_eq!(&text[error.span.clone()], fault, "{text}");
        let full_message = format!("{} {}", error.message, error.help.unwrap_or_default());
        assert!(full_message.contains(words), "{text}: {full_message}");
    }
}

#[test]
fn only_the_number_identifies_a_tag() {
    let tag = |text: &str| text.parse::<Tag>().unwrap();
    for spelling in ["PC7", "PC0007", "007", "RT007", "<GT7>"] {
        assert_eq!(tag(spelling), tag("PC007"));
    }
    assert_ne!(tag("PC070"), tag("PC007"));
}

#[test]
fn uuids_keep_their_spelling_but_compare_without_case() {
    let mixed_case_uuid: Uuid = "3D5D3273-55A6-4c38-9742-8B35E5D08914".parse().unwrap();
    assert_eq!(mixed_case_uuid.to_string(), "3D5D3273-55A6-4c38-9742-8B35E5D08914");
    assert_eq!(mixed_case_uuid, "3d5d3273-55a6-4c38-9742-8b35e5d08914".parse().unwrap());
    assert_eq!(&Uuid::random().to_string()[14..15], "4");
}

#[test]
fn derived_uuids_are_version_5() {
    // RFC 9562, appendix A.4.
    let dns: Uuid = "6ba7b810-9dad-11d1-80b4-00c04fd430c8".parse().unwrap();
    assert_eq!(
        dns.derive_from_name("www.example.com").to_string(),
        "2ed6657d-e927-568b-95e1-2665a8aea6a2"
    );
}

#[test]
fn shop_floor_balloons_belong_to_their_base_tag() {
    let tag_from_balloon = |text| InstanceTag::from_balloon(text).map(|tag| tag.to_string());
    for balloon in ["19B", "19_2", "19-2", "19.2"] {
        assert_eq!(tag_from_balloon(balloon).as_deref(), Some("19.2"));
    }
    for name in ["W1RFTMRA02V", "Diameter 2", "DIA_2", "-NONE-", "0", "2ND", ""] {
        assert_eq!(tag_from_balloon(name), None, "{name}");
    }
}
