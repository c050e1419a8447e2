//! The rows and columns of a study's table that are not plain measurements.

use hextag_diagnostic::Diagnostic;
use hextag_measurement::study::StudyKind;
use hextag_table::{StudyTableOptions, codes, read_study};
use rust_xlsxwriter::{Format, Workbook};

/// Each sample as its values, its limits and its unit. An excluded value is in brackets.
fn describe(bytes: impl Into<Vec<u8>>) -> Result<String, Diagnostic> {
    let options = StudyTableOptions {
        study_kind: StudyKind::Capability,
        value_columns: Vec::new(),
        row_filters: Vec::new(),
        decimal_mark: None,
        wants_attribute_chart: false,
    };
    let mut descriptions = Vec::new();
    for sample in read_study(bytes.into(), &options)?.0 {
        let mut words = Vec::new();
        for trial in &sample.trials {
            let value = trial.value.as_ref().map_or("?".to_owned(), ToString::to_string);
            words.push(if trial.exclusion_reason.is_some() { format!("[{value}]") } else { value });
        }
        let limits = sample.lower_limit.zip(sample.upper_limit);
        words.extend(limits.map(|(lower, upper)| format!("{lower}..{upper}")));
        words.extend(sample.unit.map(|unit| unit.to_string()));
        descriptions.push(words.join(" "));
    }
    Ok(descriptions.join("; "))
}

#[test]
fn statistics_limits_and_units_are_not_values() {
    for (table, expected) in [
        ("Part,Value\n1,8.1\n2,8.2\n\nCpk,11.69\nMax,8.2\nStd. dev. (s),0.07\nCount,2", "8.1 8.2"),
        ("Teil;Messwert\n1;8,1\n2;8,2\nMittelwert;8,15", "8.1 8.2"),
        ("Group,x1,x2,R,Min,Cp\n1,8.1,8.3,0.2,8.1,1.3", "8.1 8.3"),
        (
            "Part,Bore,Length\nUSL,8.3,21\nLSL,8,19\n1,8.1,20\n2,8.2,20.5",
            "8.1 8.2 8..8.3; 20 20.5 19..21",
        ),
        ("USL,8.3\nLSL,8\nPart,Value\n1,8.1\n2,8.2", "8.1 8.2 8..8.3"),
        ("Part,Value\n,[in]\n1,8.1\nPart,Value\n2,8.2", "8.1 8.2 in"),
        ("Value,Nominal,Lower,Upper\n8.1,8,-0.1,0.2", "8.1 7.9..8.2"),
        ("Value,Nominal,Lower,Upper\n0.1,8,-0.1,0.2", "0.1 -0.1..0.2"),
        ("Value,,\n8.1,Mean,8.15\n8.2,,\n8.15,,", "8.1 8.2 8.15"),
        ("Operator,Value\nMax,8.1\nMin,8.2", "8.1 8.2"),
    ] {
        assert_eq!(describe(table).as_deref(), Ok(expected), "{table}");
    }
}

#[test]
fn numbers_that_may_or_may_not_be_values_refuse_the_table() {
    for (table, code) in [
        ("Part,Value\n1,8.1\n2,8.2\n3,8.3\nSpread,0.2", codes::UNCLEAR_STUDY_VALUES),
        ("Part,Value\n1,8.1\n2,8.2\n3,8.3\n\n,8.2", codes::UNCLEAR_STUDY_VALUES),
        ("Part,Value,\n1,8.1,8.9\n2,8.2,8.3", codes::UNCLEAR_STUDY_VALUES),
        ("Part,Value,Value 2\n1,8.1,8.9", codes::UNCLEAR_STUDY_VALUES),
        ("Value (um),LSL (mm),USL (mm)\n12,0,0.02", codes::CONTRADICTION),
        ("Part,Value\n1,8.1 mm\n2,0.32 in", codes::CONTRADICTION),
        ("Value,Nominal,Lower,Upper\n8.1,8,0.1,0.2", codes::AMBIGUOUS_TOLERANCE),
    ] {
        assert!(describe(table).expect_err(table).has_code(code), "{table}");
    }
}

#[test]
fn formats_marks_and_other_sheets_of_a_workbook_count() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let in_millimeters = Format::new().set_num_format("0.000\" mm\"");
    sheet.write(0, 0, "Value").unwrap().write_with_format(1, 0, 8.125, &in_millimeters).unwrap();
    sheet.write_with_format(2, 0, 81.25, &in_millimeters.set_font_strikethrough()).unwrap();
    assert_eq!(describe(workbook.save_to_buffer().unwrap()).unwrap(), "8.125 [81.250] mm");

    workbook.add_worksheet().write_column(0, 0, [8.2, 8.9]).unwrap();
    let error = describe(workbook.save_to_buffer().unwrap()).unwrap_err();
    assert!(error.has_code(codes::UNCLEAR_STUDY_VALUES), "{error}");
}
