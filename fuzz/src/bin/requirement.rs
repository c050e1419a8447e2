//! Typed callouts, and the same text as a note in a STEP file.

#![no_main]

use hextag_fuzz::describe;
use hextag_model::Unit;
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| {
    let text = &*String::from_utf8_lossy(bytes);
    for unit in ["mm", "in", "deg"] {
        let callout = hextag_callout::parse_callout_or_note(text, &Unit::from_name(unit).unwrap());
        assert!(callout.repeat_count > 0 && !callout.facets.is_empty(), "{text:?} is dropped");
        callout.facets.iter().for_each(describe);
    }
    let Ok(source) = hextag_step::StepFile::from_bytes(step_with_note(text).into()) else { return };
    if let Ok(model) = hextag_step::read_model(&source) {
        model.annotations.iter().flat_map(|annotation| &annotation.facets).for_each(describe);
    }
});

fn step_with_note(text: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
        ENDSEC;DATA;
        #1=PRODUCT('P','P','',());
        #2=PRODUCT_DEFINITION_FORMATION('A','',#1);
        #3=PRODUCT_DEFINITION('design','',#2,$);
        #4=PRODUCT_DEFINITION_SHAPE('','',#3);
        #5=PROPERTY_DEFINITION('semantic text','',#4);
        #6=DESCRIPTIVE_REPRESENTATION_ITEM('','{}');
        #7=REPRESENTATION('',(#6),$);
        #8=PROPERTY_DEFINITION_REPRESENTATION(#5,#7);
        ENDSEC;END-ISO-10303-21;",
        text.replace('\'', "''")
    )
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    hextag_fuzz::mutate(data, size, max_size, seed)
});
