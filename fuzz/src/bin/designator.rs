//! Designators and their parts. Whatever is read must be written so that it reads the same again.

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use hextag_mbc::{
    Criticality, DataReporting, Designator, DesignatorString, Extension, InstanceTag, InstanceUuid,
    RequirementAssociation, SamplingPlan, Tag, Uuid, VerificationPlan,
};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| {
    let text = &*String::from_utf8_lossy(bytes);
    let syntax_errors =
        Designator::parse(text).map_or_else(|error| vec![error], |parsed| parsed.warnings);
    for slip in syntax_errors {
        assert!(text.get(slip.span.clone()).is_some(), "{slip:?} is not a place in {text:?}");
    }
    round_trip::<Designator>(text);
    round_trip::<Tag>(text);
    round_trip::<InstanceTag>(text);
    round_trip::<Extension>(text);
    round_trip::<Uuid>(text);
    round_trip::<InstanceUuid>(text);
    round_trip::<RequirementAssociation>(text);
    round_trip::<Criticality>(text);
    round_trip::<VerificationPlan>(text);
    round_trip::<SamplingPlan>(text);
    round_trip::<DataReporting>(text);
    round_trip::<DesignatorString>(text);
});

fn round_trip<T: FromStr + Display + Debug + PartialEq>(text: &str) {
    let Ok(value) = text.parse::<T>() else { return };
    let canonical = value.to_string();
    assert_eq!(canonical.parse().ok(), Some(value), "{text:?} is written {canonical:?}");
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    hextag_fuzz::mutate(data, size, max_size, seed)
});
