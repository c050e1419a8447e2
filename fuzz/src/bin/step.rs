//! The index of a Part 21 file, and the readers of STEP.

#![no_main]

use std::hint::black_box;

use hextag_fuzz::{is_one_in_four, show};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = hextag_step::Source::open(bytes.to_vec()) else { return };
    if let Ok(model) = hextag_step::read(&source) {
        model.annotations.iter().flat_map(|annotation| &annotation.facets).for_each(show);
    }
    if is_one_in_four(bytes) {
        black_box((hextag_step::data_set(&source), hextag_step::documentation(&source)));
        black_box((hextag_step::shape(&source), hextag_step::presentation(&source)));
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    hextag_fuzz::mutate(data, size, max_size, seed)
});
