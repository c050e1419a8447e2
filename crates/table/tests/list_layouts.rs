//! Every column, row and sheet of a balloon list is read, listed as unread, or refuses the file.

use hextag_diagnostic::{Action, Code, Diagnostic};
use hextag_model::{Model, Unit};
use hextag_table::{ColumnSetting, TableContents, TableOptions, codes, resolve_table};
use rust_xlsxwriter::{Format, Note, Workbook, Worksheet};

fn read_with(bytes: &[u8], settings: &[(&str, &str)]) -> Result<Model, Diagnostic> {
    let settings = settings.iter().map(|&(heading, role)| {
        let (role, unit) = role.split_once(':').unwrap_or((role, ""));
        ColumnSetting { heading: heading.into(), role: role.into(), unit: Unit::from_name(unit) }
    });
    let settings: Vec<_> = settings.collect();
    let options = TableOptions { column_settings: &settings, ..TableOptions::default() };
    match resolve_table(bytes, &options)?.contents? {
        TableContents::BalloonList(list) => Ok(list.model),
        other => panic!("{other:?}"),
    }
}

/// Each requirement as its limits or its text, and then `unread` for each row or sheet that is.
fn describe(model: &Model) -> String {
    let mut descriptions = Vec::new();
    for annotation in &model.annotations {
        let requirement = &annotation.facets[0];
        let text = match requirement.dimension().map(|dimension| dimension.limits()) {
            None | Some((None, None)) => requirement.to_string(),
            Some((lower, upper)) => {
                let [lower, upper] = [lower, upper].map(|limit| {
                    limit.map_or(String::new(), |limit| limit.without_trailing_zeros().to_string())
                });
                format!("{lower}..{upper} {}", requirement.unit().unwrap())
            }
        };
        descriptions.push(match annotation.sites.len() {
            1 => text,
            count => format!("{count}X {text}"),
        });
    }
    descriptions.extend(model.unread_annotations.iter().map(|_| "unread".to_owned()));
    descriptions.join("; ")
}

fn assert_all_read(cases: &[(&str, &str)]) {
    let mut failures = Vec::new();
    for (list, expected) in cases {
        let actual = read_with(list.as_bytes(), &[])
            .map_or_else(|error| error.to_string(), |model| describe(&model));
        if actual != *expected {
            failures.push(format!("{list}\n  gives {actual}\n  not {expected}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_header_may_have_several_rows_and_languages() {
    assert_all_read(&[
        ("No,Nominal,Tolerance,\n,,Upper,Lower\n,in,thou,thou\n1,1.5,2,-1", "1.499..1.502 in"),
        ("No,Nominal,± Tol\n,[in],[in]\n1,1.5,0.01", "1.49..1.51 in"),
        ("No,Specification,,Actual,\n,Min,Max,Min,Max\n1,88,88.15,88.05,88.4", "88..88.15 mm"),
        (",,Limits,,Results,\nNo,Description,Min,Max,Min,Max\n1,Bore,8,8.1,8.02,8.3", "8..8.1 mm"),
        ("Nr;Nennmaß;Abmaß;\n;;oben;unten\n1;20;0,1;-0,2", "19.8..20.1 mm"),
        ("Nr;Nennmaß;Höchstmaß;Mindestmaß\nNo;Nominal;Max;Min\n1;20;20,1;19,8", "19.8..20.1 mm"),
        ("Repère;Cote nominale;Tol. sup;Tol. inf\n1;20;+0,1;-0,2", "19.8..20.1 mm"),
        ("序号,名义值,上偏差,下偏差\n1,20,0.1,-0.2", "19.8..20.1 mm"),
        ("Nr;Nennmaß (Zoll);± Tol\n1;2;0,01", "1.99..2.01 in"),
        ("All dims in inches\nNo,Requirement\n1,2 ±.01", "1.99..2.01 in"),
        ("Deviations in µm\nNo,Nominal,Upper dev,Lower dev\n1,50,25,0", "50..50.025 mm"),
        // A note with no balloon is not a second row of headings.
        ("No,Requirement\n,Deburr\n1,R3 MAX", "..3 mm; unread"),
    ]);
}

#[test]
fn the_values_correct_a_heading() {
    assert_all_read(&[
        (
            "No,Measurement item,Design val.,Upper limit,Lower limit\n1,DIA001,10,0.1,-0.1",
            "9.9..10.1 mm",
        ),
        (
            "No,Dimension,Upper,Lower\n1,Ø8,0.2,-0.1\n2,Ø20,-0.02,-0.04",
            "7.9..8.2 mm; 19.96..19.98 mm",
        ),
        ("No,Nominal,Max tol,Min tol\n1,10,10.1,9.8", "9.8..10.1 mm"),
        ("No,Nominal,+Tol,-Tol\n1,10,10.1,9.8", "9.8..10.1 mm"),
        ("No,Nominal,± Tol,U/M\n1,2,0.01,in\n2,30,0.1,mm", "1.99..2.01 in; 29.9..30.1 mm"),
        ("No,Characteristic,Drawing says\n1,Bore,Ø8 ±0.1", "7.9..8.1 mm"),
        (
            "No,Nominal,± Tol,Part 1,Part 2,Max,Min,Cp\n1,10,0.1,10.02,9.99,10.02,9.99,1.6",
            "9.9..10.1 mm",
        ),
        ("No,Nominal,Min,Max,Actual,Min,Max\n1,10,9.9,10.1,10,9.98,10.2", "9.9..10.1 mm"),
        ("No,Nominal,Min,Max (measured)\n1,10,9.9,10.3", "9.9.. mm"),
    ]);
}

#[test]
fn a_minus_under_minus_tol_is_read_by_the_rest_of_its_row() {
    let header = "No,Nominal,+Tol,-Tol,Meas,OutTol\n";
    assert_all_read(&[
        // 25.005 is 0.017 below 25.022.
        (
            &format!("{header}1,10,0.1,0.1,10.02,0\n2,25,0.035,-0.022,25.005,0.017"),
            "9.9..10.1 mm; 25.022..25.035 mm",
        ),
        (&format!("{header}1,25,0.035,-0.022,25.005,0"), "24.978..25.035 mm"),
        ("No,Nominal,+Tol,-Tol\n1,25,0.035,-0.022", "24.978..25.035 mm"),
    ]);
}

#[test]
fn words_beside_the_figures_are_part_of_the_requirement() {
    let row =
        |description: &str| format!("No,Description,Nominal,Upper tol,Lower tol\n1,{description}");
    assert_all_read(&[
        (
            "No,Description,Tolerance,Modifier,Datum 1,Datum 2\n1,Position,0.1,MMC,A,B",
            "⌖ | 0.1 Ⓜ | A | B",
        ),
        ("No,Requirement,Mod,Datum 1,Datum 2,Mod\n1,⌖ Ø0.1,L,A,B,M", "⌖ | ⌀0.1 Ⓛ | A | B Ⓜ"),
        ("No,Requirement,Datums\n1,⌓ 0.4,A|B", "⌓ | 0.4 | A | B"),
        ("No,Requirement,Datum\n1,⌓ 0.4,12.03.2026", "⌓ | 0.4"),
        ("No,Requirement,Modifier\n1,Ø8 ±0.1,E\n2,12,REF\n3,R3,MAX", "7.9..8.1 mm; (12); ..3 mm"),
        (&row("Position Ⓜ A B C,0,0.2,0"), "⌖ | 0.2 Ⓜ | A | B | C"),
        (&row("True Position MMC,0,0.2,0"), "⌖ | 0.2 Ⓜ"),
        (&row("Position of hole A,0,0.2,0"), "⌖ | 0.2"),
        (&row("Parallelism to A,0,0.2,0"), "∥ | 0.2 | A"),
        (&row("Basic dimension,80,0,0"), "[80]"),
        (&row("Length REF,60,0.1,-0.1"), "(60)"),
        (&row("Height from REF,60,0.1,-0.1"), "59.9..60.1 mm"),
        (&row("Wall MIN,2,0,0"), "2.. mm"),
        (&row("4X bolt hole,8,0.1,-0.1"), "4X 7.9..8.1 mm"),
        (&row("Hole 8 ±0.1 see note 4,8,0.1,-0.1"), "7.9..8.1 mm"),
    ]);
}

#[test]
fn a_row_that_may_say_more_than_was_read_is_listed_as_unread() {
    let with_second_row = |row: &str| format!("No,Requirement,Modifier,Remarks\n1,R3 MAX,,\n{row}");
    for row in [
        "2,8 ±0.2,,now ±0.05 per ECN 12",
        "2,8 ±0.2,,8.1 max after plating",
        "2,8 ±0.2,,Deleted at rev C",
        "2,⌖ 0.2 A,,use MMC here",
        "2,⌖ 0.2 Ⓜ A,LMC,",
        "2,⌖ 0.2 A,see note 4,",
        "All edges 0.2 max,,,",
    ] {
        let model = read_with(with_second_row(row).as_bytes(), &[]).unwrap();
        assert!(describe(&model).ends_with("; unread"), "{row}: {}", describe(&model));
    }
    assert_all_read(&[
        ("No,Nominal,+Tol,-Tol\n1,8,0.1,0.1\nEnd,20,0.1,0.1", "7.9..8.1 mm; 19.9..20.1 mm"),
        ("No,Requirement\n1,R3 MAX\nNote: break all edges", "..3 mm; unread"),
        ("7,Ø8 ±0.1\nNo,Requirement\n1,R3 MAX", "..3 mm; unread"),
    ]);
}

#[test]
fn each_table_on_a_sheet_has_its_own_columns() {
    assert_all_read(&[
        ("No,Min,Max,Zone\n1,8,8.1,A\nNo,Nominal,± Tol\n2,0.5,0.6", "8..8.1 mm; -0.1..1.1 mm"),
        ("No,Requirement\n1,R3 MAX\nNo,Nominal,+Tol,-Tol\n2,9,0.1,0.2", "..3 mm; 8.8..9.1 mm"),
        (
            "No,Nominal,Tol,\n,,+,-\n1,8,0.1,0.2\nNo,Nominal,Tol,\n,,+,-\n2,9,0.1,0.2",
            "7.8..8.1 mm; 8.8..9.1 mm",
        ),
    ]);
}

#[test]
fn harmless_columns_and_rows_need_no_setting() {
    assert_all_read(&[(
        "No,Requirement,Work order,Station,Owner,CMM,Ticket,Remarks\n\
         1,8 ±0.1,4711,10,Ann,8.02,202600412,check with pin\n\
         2,Deburr,4711,20,Bo,,202600413,burrs removed by hand\n\
         Sealing face\n3,20 ±0.1,4711,10,Ann,19.97,202600414,see note 4\nTotal,3\nDimensions in mm",
        "7.9..8.1 mm; Deburr; 19.9..20.1 mm",
    )]);
}

#[test]
fn a_column_with_no_sure_role_refuses_the_file_until_it_is_given_one() {
    for (list, heading, role, expected) in [
        ("No,Nominal,Deviation\n1,8,±0.1", "Deviation", "tolerance", "7.9..8.1 mm"),
        ("No,Max,Floor\n1,8.1,7.9", "Floor", "lower-limit", "7.9..8.1 mm"),
        ("No,Wert,Upper limit,Lower limit\n1,10,0.1,-0.1", "Wert", "nominal:in", "9.9..10.1 in"),
        ("No,Requirement,New tol\n1,8 ±0.2,0.05", "New tol", "ignore", "7.8..8.2 mm"),
        (
            "No,Requirement,Stk\n1,Ø8 ±0.2,4\n2,R3 MAX,1",
            "Stk",
            "quantity",
            "4X 7.8..8.2 mm; ..3 mm",
        ),
        ("No,Nominal,Tolerance,\n1,8,±0.2,-0.1", "D", "ignore", "7.8..8.2 mm"),
        (
            "No,Nominal (in),± Tol (0.001)\n1,2,5",
            "C",
            "plus-minus-tolerance:thou",
            "1.995..2.005 in",
        ),
        ("No,Nominal,± Tol\n1,20,21", "C", "plus-minus-tolerance:um", "19.979..20.021 mm"),
        ("No,Nominal (mm),Nominal (in)\n1,25.4,1", "Nominal (in)", "ignore", "25.4"),
        ("No,Requirement,Rel\n1,⌓ 0.4,A B", "Rel", "datum", "⌓ | 0.4 | A | B"),
        ("No,Min,Sample 1,Sample 2,Max\n1,8,8.1,8.2,8.2", "Max", "ignore", "8.. mm"),
        (
            "No,Nominal,+Tol,-Tol\n1,8,0.1,0.1\n2,25,0.035,-0.022",
            "D",
            "subtracted-tolerance",
            "7.9..8.1 mm; 25.022..25.035 mm",
        ),
        (
            "No,Nominal,+Tol,-Tol\n1,8,0.2,0.1\n2,25,0.035,-0.022",
            "D",
            "minus-tolerance",
            "7.9..8.2 mm; 24.978..25.035 mm",
        ),
    ] {
        let error = read_with(list.as_bytes(), &[]).map(|model| describe(&model)).expect_err(list);
        assert!(error.has_code(codes::UNSURE_COLUMN), "{list}: {error}");
        let action = Action::SetColumnRole { heading: heading.into() };
        assert_eq!(error.advice().unwrap().actions, [action], "{list}");
        assert_eq!(
            describe(&read_with(list.as_bytes(), &[(heading, role)]).unwrap()),
            expected,
            "{list}"
        );
    }
}

#[test]
fn a_list_in_an_unknown_language_is_read_with_settings() {
    let list = "Szám;Méret;Tűrés\n1;8,5;0,1".as_bytes();
    assert_eq!(resolve_table(list, &TableOptions::default()).unwrap().layouts[0].columns.len(), 3);
    let settings = [("Szám", "tag"), ("B", "nominal"), ("tűrés", "plus-minus-tolerance")];
    assert_eq!(describe(&read_with(list, &settings).unwrap()), "8.4..8.6 mm");
}

#[test]
fn other_doubts_refuse_the_file() {
    type Settings<'a> = &'a [(&'a str, &'a str)];
    let cases: [(&str, Settings, Code); 7] = [
        ("No,Requirement,No,Requirement\n1,R3 MAX,2,Deburr", &[], codes::UNSURE_COLUMN),
        ("No,Requirement\n1,2 ±.01\nAll dimensions in inches", &[], codes::CONTRADICTION),
        ("No,Requirement,Unit\n1,2 ±.01,in\n2,3 ±.01,", &[], codes::MISSING_UNIT),
        ("No,Nominal,Max,Min\n1,8,8.1,7.9\n2,0.3,0.2,-0.2", &[], codes::AMBIGUOUS_TOLERANCE),
        ("No,Requirement\n1,R3", &[("Size", "nominal")], codes::MISSING_COLUMN),
        ("No,Requirement\n1,R3", &[("ID", "ignore")], codes::MISSING_COLUMN),
        ("No,Requirement\n1,R3", &[("No", "number")], codes::UNKNOWN_ROLE),
    ];
    for (list, settings, code) in cases {
        let error =
            read_with(list.as_bytes(), settings).map(|model| describe(&model)).expect_err(list);
        assert!(error.has_code(code), "{list}: {error}");
    }
}

fn add_sheet<'a>(workbook: &'a mut Workbook, text: &str) -> &'a mut Worksheet {
    let sheet = workbook.add_worksheet();
    for (row, line) in (0..).zip(text.lines()) {
        sheet.write_row(row, 0, line.split(',')).unwrap();
    }
    sheet
}

#[test]
fn every_sheet_is_read_or_listed_unless_it_has_no_requirements() {
    let mut workbook = Workbook::new();
    add_sheet(&mut workbook, "No,Description,Nominal,± Tol\n1,Length,120.5,0.2");
    add_sheet(&mut workbook, "Page 2\n2,Width,30,0.1");
    add_sheet(&mut workbook, "Rev,Change\n1,First issue\n2,Width was wider");
    add_sheet(&mut workbook, "3,8.25,0.05,Bore");
    add_sheet(&mut workbook, "No,Requirement\n4,R3 MAX").set_hidden(true);
    let model = read_with(&workbook.save_to_buffer().unwrap(), &[]).unwrap();
    assert_eq!(describe(&model), "120.3..120.7 mm; 29.9..30.1 mm; unread; unread");
    let names: Vec<_> =
        model.unread_annotations.iter().map(|unread| unread.name.as_deref()).collect();
    assert_eq!(names, [Some("sheet `Sheet4`"), Some("sheet `Sheet5`")]);
}

#[test]
fn formats_and_marks_of_a_workbook_count() {
    let mut workbook = Workbook::new();
    let sheet = add_sheet(
        &mut workbook,
        "No,Nominal,Upper deviation,Lower deviation\n1\n2\n3,,0.1,-0.1\n3,41,0.1,-0.1\n4,,0.1,-0.1\n5,60,0.1,-0.1",
    );
    for (row, column, value, format) in [
        (1, 1, 30.0, "0\"°\""),
        (1, 2, 0.5, "0.0\"°\""),
        (1, 3, -0.5, "0.0\"°\""),
        (2, 1, 10.0, "\"Ø\"0.00"),
        (2, 2, 0.2, "+0.00"),
        (2, 3, 0.1, "\\-0.00"),
    ] {
        sheet.write_with_format(row, column, value, &Format::new().set_num_format(format)).unwrap();
    }
    let struck_out = Format::new().set_font_strikethrough();
    sheet.write_with_format(3, 1, 40, &struck_out).unwrap();
    sheet.write_with_format(5, 1, 50, &struck_out).unwrap();
    sheet.insert_note(6, 1, &Note::new("now ±0.05")).unwrap();
    let model = read_with(&workbook.save_to_buffer().unwrap(), &[]).unwrap();
    assert_eq!(describe(&model), "29.5..30.5 deg; 9.9..10.2 mm; 40.9..41.1 mm; unread; unread");
    assert!(model.warnings[0].has_code(codes::DELETED_ROW));
}
