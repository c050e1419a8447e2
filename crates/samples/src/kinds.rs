//! One small document for each of QIF 3.0's 73 characteristic types.

mod base_sketch;
mod table;

use crate::fragments::{characteristic_definition, characteristic_nominal};

/// Each type's name, such as `WeldFlareV`, with a document in which definition 100 and nominal 101
/// are of that type.
///
/// Those two are the document's only characteristic, except that `WeldCompound` also has its
/// members: a bevel weld (102, 103) and a fillet weld (104, 105).
pub fn document_per_characteristic_type() -> Vec<(&'static str, String)> {
    table::SAMPLES
        .iter()
        .map(|sample @ &(type_name, ..)| (type_name, sample_document(sample)))
        .collect()
}

fn sample_document(
    &(type_name, features, definition_body, nominal_body): &table::CharacteristicSample,
) -> String {
    let mut sketch = base_sketch::for_type(type_name, features);
    sketch.characteristic_definitions = characteristic_definition(type_name, 100, definition_body);
    sketch.characteristic_nominals =
        characteristic_nominal(type_name, 101, 100, features, nominal_body);
    if type_name == "WeldCompound" {
        for (id, member) in [(102, "WeldBevel"), (104, "WeldFillet")] {
            for (_, _, definition_body, nominal_body) in
                table::SAMPLES.iter().filter(|(type_name, ..)| *type_name == member)
            {
                sketch.characteristic_definitions +=
                    &characteristic_definition(member, id, definition_body);
                sketch.characteristic_nominals +=
                    &characteristic_nominal(member, id + 1, id, features, nominal_body);
            }
        }
    }
    sketch.to_qif()
}
