//! Files that are made to exhaust the reader.

use hextag_model::Model;
use hextag_step::StepFile;

/// Reads a file with these records. `#1` is the millimeter, and `#11` the product's shape.
fn read(records: &str) -> Model {
    let text = format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
        ENDSEC;\nDATA;
        #1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
        #7=PRODUCT('P-100','Plate','',());
        #8=PRODUCT_DEFINITION_FORMATION('B','',#7);
        #9=PRODUCT_DEFINITION('design','',#8,$);
        #11=PRODUCT_DEFINITION_SHAPE('','',#9);
        {records}\nENDSEC;\nEND-ISO-10303-21;\n"
    );
    hextag_step::read_model(&StepFile::from_bytes(text.into_bytes()).unwrap()).unwrap()
}

#[test]
fn a_chain_of_units_cannot_multiply_digits_without_bound() {
    // Each unit is 10^100 times the last. In meters, the third has 298 digits and the fourth 398.
    let unit_records = |n: u32| {
        let id = 100 * n;
        let previous_unit = if n == 1 { 1 } else { 100 * (n - 1) };
        let [factor, size, tolerance] = [id + 1, id + 2, id + 3];
        format!(
            "#{id}=(CONVERSION_BASED_UNIT('u{n}',#{factor})LENGTH_UNIT()NAMED_UNIT(*));
            #{factor}=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E100),#{previous_unit});
            #{size}=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#{id});
            #{tolerance}=FLATNESS_TOLERANCE('','',#{size},#11);\n"
        )
    };
    let model = read(&(1..=20).map(unit_records).collect::<String>());
    assert_eq!((model.annotations.len(), model.unread_annotations.len()), (3, 17));
    let reason = model.unread_annotations[0].reason.to_string();
    assert!(reason.contains("#400") && reason.contains("more than 300 digits"), "{reason}");
}
