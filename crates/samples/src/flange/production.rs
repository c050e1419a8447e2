//! A production run of the flange, as a table with a row for each part.

use super::callouts::{self, Instance, Requirement};
use super::design::Design;
use super::deviations::simulate_part;
use super::solid::Region;

const FIRST_SERIAL: u32 = 2001;
/// Each lot's name, date and number of parts.
const LOTS: [(&str, &str, usize); 3] =
    [("L20", "2026-04-06", 20), ("L21", "2026-04-13", 12), ("L22", "2026-04-20", 18)];
/// The drill of the third hole wears.
const WORN_HOLE: Region = Region::Hole(2);
/// How much smaller the worn drill cuts with each part.
const WEAR_MICROMETERS_PER_PART: i64 = 4;

pub fn write_csv(design: &Design) -> String {
    let features = callouts::features(design);
    let callouts = callouts::callouts(design);
    let instances = callouts::instances(&callouts, &features);
    let mut csv = "Serial,Lot,Date".to_owned();
    for instance in &instances {
        csv += &format!(",{}", instance.tag);
    }
    let lots = LOTS.iter().flat_map(|&(lot, date, size)| std::iter::repeat_n((lot, date), size));
    for (serial, (lot, date)) in (FIRST_SERIAL..).zip(lots) {
        let part = simulate_part(&features, serial);
        let wear = WEAR_MICROMETERS_PER_PART * i64::from(serial - FIRST_SERIAL);
        csv += &format!("\n{serial},{lot},{date}");
        for &Instance { requirement, feature_index, .. } in &instances {
            let deviations = &part[feature_index];
            let (nominal, micrometers) = match requirement {
                Requirement::Diameter(size) if features[feature_index].region == WORN_HOLE => {
                    (size.nominal, deviations.oversize_um - wear)
                }
                Requirement::Diameter(size) => (size.nominal, deviations.oversize_um),
                Requirement::Position(_) => (0.0, deviations.position_um()),
                _ => (0.0, deviations.geometric_error_um),
            };
            csv += &format!(",{:.3}", nominal + micrometers as f64 / 1000.0);
        }
    }
    csv + "\n"
}
