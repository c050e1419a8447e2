//! A model of any size, for benchmarks.

use crate::QifSketch;
use crate::fragments::{
    axis_element, characteristic_definition, characteristic_nominal, datum_definition,
    datum_reference_frame, feature_nominal, hole_definition, plane_definition, plane_placement,
    plus_minus_tolerance, root_part, zone_at_mmc,
};
use crate::markup::{element, indented};

// The lengths of these arrays share no factor, so their combinations are slow to repeat.
const DIAMETERS: [&str; 7] = ["3.2", "4.5", "5.5", "6.6", "8", "9.00", "11"];
const DEVIATIONS: [(&str, &str); 4] =
    [("0.1", "-0.1"), ("0.18", "0"), ("0.25", "-0.05"), ("0.040", "0.025")];
const POSITION_TOLERANCES: [&str; 9] =
    ["0.05", "0.1", "0.14", "0.2", "0.25", "0.3", "0.4", "0.5", "0.8"];

const HOLE_PITCH_MM: usize = 20;
const PART_ID: usize = 2;
const FRAME_ID: usize = 22;
const FIRST_HOLE_DEFINITION_ID: usize = 40;

/// A QIF 3.0 plate with no B-rep and exactly this many characteristic nominals.
///
/// They come in pairs, a diameter and a position to A|B|C on the same hole; every tenth pair is on
/// four holes. An odd count ends with a diameter alone.
pub fn perforated_plate(characteristic_count: usize) -> String {
    plate(characteristic_count, false)
}

/// The plate's next revision, with no id or name in common. The whole plate is shifted. Of each
/// hundred pairs, one is removed, one has moved and five have another tolerance.
pub fn revised_plate(characteristic_count: usize) -> String {
    plate(characteristic_count, true)
}

fn plate(characteristic_count: usize, is_revised: bool) -> String {
    let x_shift_mm = if is_revised { 7 } else { 0 };
    let mut sketch = blank_plate(x_shift_mm);
    let pair_count = characteristic_count.div_ceil(2);
    let column_count = pair_count.isqrt() + 1;
    let mut next_id = if is_revised { 10_000_000 } else { 100 };
    let mut hole_count = 0;
    for pair_index in 0..pair_count {
        let size_index = pair_index % DIAMETERS.len();
        let is_removed = is_revised && pair_index % 100 == 20;
        let is_moved = is_revised && pair_index % 100 == 40;
        let has_new_tolerance = is_revised && pair_index % 20 == 3;
        let hole_ids: Vec<usize> =
            (next_id..).take(if pair_index % 10 == 9 { 4 } else { 1 }).collect();
        for &id in &hole_ids {
            let (x, y) = (
                HOLE_PITCH_MM * (1 + hole_count % column_count),
                HOLE_PITCH_MM * (1 + hole_count / column_count),
            );
            hole_count += 1;
            let name = format!("{} {hole_count}", if is_revised { "Bore" } else { "Hole" });
            let x = x + x_shift_mm + if is_moved { 2 } else { 0 };
            let axis = axis_element(&format!("{x} {y} 0"), "0 0 1");
            sketch.feature_nominals += &feature_nominal(
                "Cylinder",
                id,
                &name,
                FIRST_HOLE_DEFINITION_ID + size_index,
                &axis,
            );
        }
        let id = next_id + hole_ids.len();
        next_id = id + 4;

        if is_removed {
            continue;
        }
        let deviation_index = pair_index + usize::from(has_new_tolerance);
        let (upper, lower) = DEVIATIONS[deviation_index % DEVIATIONS.len()];
        let target = element("TargetValue", DIAMETERS[size_index]);
        sketch.characteristic_definitions +=
            &characteristic_definition("Diameter", id, &plus_minus_tolerance(upper, lower));
        sketch.characteristic_nominals +=
            &characteristic_nominal("Diameter", id + 1, id, &hole_ids, &target);
        if 2 * pair_index + 1 < characteristic_count {
            let zone = zone_at_mmc(
                POSITION_TOLERANCES[pair_index % POSITION_TOLERANCES.len()],
                FRAME_ID,
                Some(id),
            );
            sketch.characteristic_definitions +=
                &characteristic_definition("Position", id + 2, &zone);
            sketch.characteristic_nominals +=
                &characteristic_nominal("Position", id + 3, id + 2, &hole_ids, "");
        }
    }
    // Plates of different sizes are different documents (QIF 3.0 §5.13.2).
    let serial = (2 * characteristic_count + usize::from(is_revised)) as u64 & 0xffff_ffff_ffff;
    indented(&sketch.to_qif_with_qpid(&format!("b81e47d0-52c9-4f36-a7d4-{serial:012x}")))
}

fn blank_plate(x_shift_mm: usize) -> QifSketch {
    let sizes = (FIRST_HOLE_DEFINITION_ID..).zip(DIAMETERS);
    let holes: String = sizes.map(|(id, diameter)| hole_definition(id, diameter, 6)).collect();
    QifSketch {
        datums: datum_definition(11, "A", 31)
            + &datum_definition(12, "B", 32)
            + &datum_definition(13, "C", 33),
        datum_frames: datum_reference_frame(FRAME_ID, &[(11, "NONE"), (12, "NONE"), (13, "NONE")]),
        product: root_part(PART_ID, "2B7000", "Perforated plate", "A", ""),
        feature_definitions: plane_definition(30) + &holes,
        feature_nominals: [
            feature_nominal("Plane", 31, "Bottom", 30, &plane_placement("0 0 0", "0 0 -1")),
            feature_nominal("Plane", 32, "Front", 30, &plane_placement("0 0 0", "0 -1 0")),
            feature_nominal(
                "Plane",
                33,
                "Left",
                30,
                &plane_placement(&format!("{x_shift_mm} 0 0"), "-1 0 0"),
            ),
        ]
        .concat(),
        ..QifSketch::default()
    }
}
