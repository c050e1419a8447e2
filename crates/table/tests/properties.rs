//! No text in a cell makes the reader of balloon lists panic.

use hextag_table::read_table;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use proptest::{collection, sample};

const PIECES: &str =
    "4|X|x| | |Ø|R|0|.25|1,5|1/2|±|+|-|/|°|'|\"|(|)|[|]|MAX|H7|M6|⌖|⌒|A|Ⓜ|DEEP|in|µm|ß|Ra|⌴|:";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_cells_are_read_or_refused(
        rows in collection::vec(collection::vec(sample::select(PIECES.split('|').collect::<Vec<_>>()), 0..7), 5),
    ) {
        let cells: Vec<String> = rows.iter().map(|pieces| pieces.concat()).collect();
        for header in ["Requirement;Nominal;Tolerance;Upper tol;Lower tol", "Type;Text;Min;Class;Gauge"] {
            let _ = read_table(format!("{}\nNo;{header}\n1;{}", cells[0], cells.join(";")).into_bytes(), None);
        }
    }
}
