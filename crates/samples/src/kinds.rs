//! One small document for each of QIF 3.0's 73 characteristic types.

mod base_sketch;
mod table;

use crate::fragments::{definition, nominal};

/// Each type's name, such as `WeldFlareV`, with a document in which definition 100 and nominal 101
/// are of that type.
///
/// Those two are the document's only characteristic, except that `WeldCompound` also has its
/// members: a bevel weld (102, 103) and a fillet weld (104, 105).
pub fn every_kind() -> Vec<(&'static str, String)> {
    table::ROWS.iter().map(|row @ &(kind, ..)| (kind, document(row))).collect()
}

fn document(&(kind, features, definition_body, nominal_body): &table::Row) -> String {
    let mut sketch = base_sketch::for_kind(kind, features);
    sketch.definitions = definition(kind, 100, definition_body);
    sketch.nominals = nominal(kind, 101, 100, features, nominal_body);
    if kind == "WeldCompound" {
        for (id, member) in [(102, "WeldBevel"), (104, "WeldFillet")] {
            for (_, _, definition_body, nominal_body) in
                table::ROWS.iter().filter(|(kind, ..)| *kind == member)
            {
                sketch.definitions += &definition(member, id, definition_body);
                sketch.nominals += &nominal(member, id + 1, id, features, nominal_body);
            }
        }
    }
    sketch.to_qif()
}
