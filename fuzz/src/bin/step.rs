//! The index of a Part 21 file, and the readers of STEP.

#![no_main]

use std::hint::black_box;

use hextag_fuzz::{describe, is_one_in_four};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = hextag_step::StepFile::from_bytes(bytes.to_vec()) else { return };
    if let Ok(model) = hextag_step::read_model(&source) {
        model.annotations.iter().flat_map(|annotation| &annotation.facets).for_each(describe);
    }
    if is_one_in_four(bytes) {
        black_box((hextag_step::read_data_set(&source), hextag_step::read_documentation(&source)));
        black_box((
            hextag_step::read_model_geometry(&source),
            hextag_step::read_presentation(&source),
        ));
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    hextag_fuzz::mutate(data, size, max_size, seed)
});
