//! Z1.4's tables, against those of R's AQLSchemes.

use std::num::NonZeroU32;

use hextag_stats::InspectionLevel::{I, II, III, S1, S2, S3, S4};
use hextag_stats::{AqlColumn, CodeLetter, InspectionSeverity};

fn key(name: &str) -> Vec<csv::StringRecord> {
    let mut reader = csv::Reader::from_path(super::corpus().join("keys").join(name)).unwrap();
    reader.records().map(Result::unwrap).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_code_letter_and_single_plan_agrees_with_the_key() {
    let (mut letters, ranges) = (Vec::new(), key("z14_code_letters.csv"));
    for row in &ranges {
        let range = row[0].replace(',', "").replace("over ", &format!("{}-", u32::MAX));
        for size in range.split('-').map(|end| end.parse::<NonZeroU32>().unwrap()) {
            for (level, expected) in [S1, S2, S3, S4, I, II, III].iter().zip(row.iter().skip(1)) {
                let letter = CodeLetter::for_lot(size, *level);
                assert_eq!(letter.letter().to_string(), expected, "{size} at {level:?}");
                letters.push(letter);
            }
        }
    }
    let plans = key("z14_single.csv");
    for row in &plans {
        let severity = InspectionSeverity::ALL
            .into_iter()
            .find(|severity| severity.name() == &row[0])
            .unwrap();
        let letter = letters.iter().find(|code| row[1].starts_with(code.letter())).unwrap();
        let (_, plan) =
            letter.find_plan(AqlColumn::from_percent(row[2].parse().unwrap()).unwrap(), severity);
        let actual = [plan.sample_size, plan.accept_number, plan.reject_number]
            .map(|number| number.to_string());
        assert_eq!(actual, [&row[3], &row[4], &row[5]], "{row:?}");
    }
    assert_eq!((ranges.len(), plans.len()), (15, 3 * 16 * 26));
}
