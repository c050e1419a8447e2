//! The bill as CSV and as a workbook, and designators as JSON and SVG, read back with other libraries.

use calamine::{Data, Reader, Xlsx, open_workbook};
use hextag_samples::{QifSketch, flange};

use crate::support::*;

const MBC_COLUMNS: [&str; 5] =
    ["PC Tag (Base)", "Tag (Ext)", "PC UUID (Base)", "UUID (Ext)", "Description"];

fn saved_tables(
    model: String,
) -> (Vec<Vec<String>>, Xlsx<std::io::BufReader<std::fs::File>>, Folder) {
    let folder = Folder::with_model(model);
    folder.ok(&["tag", "m.qif"]);
    folder.ok(&["set", "m.hextag.json", "<1> >CR:S> /CMM:100%/"]);
    for name in ["bill.csv", "bill.XLSX"] {
        folder.ok(&["boc", "m.hextag.json", "-o", name]);
    }
    let mut csv =
        csv::ReaderBuilder::new().has_headers(false).from_path(folder.path("bill.csv")).unwrap();
    (
        csv.deserialize().map(Result::unwrap).collect(),
        open_workbook(folder.path("bill.XLSX")).unwrap(),
        folder,
    )
}

#[test]
fn tables_have_mbcs_columns_then_limits_and_augmentations() {
    let (csv, mut workbook, folder) = saved_tables(flange());
    let uuid = column(&folder.json(&["boc", "m.hextag.json"]), "uuid")[3].to_owned();
    assert_eq!((csv.len(), &csv[0][..5]), (12, &MBC_COLUMNS.map(String::from)[..]));
    assert_eq!(
        csv[5][..10],
        ["PC004", "2", &uuid, "2", "⌀16 +0.3/-0.1 on Hole 2", "16", "15.9", "16.3", "", "mm"]
    );
    assert_eq!([&csv[1][1], &csv[1][13], &csv[1][14]], ["N/A", ">CR:S>", "/CMM:100%/"]);

    let sheet = workbook.worksheet_range("Characteristics").unwrap();
    let rows: Vec<Vec<_>> =
        sheet.rows().map(|row| row.iter().map(Data::to_string).collect()).collect();
    assert_eq!(rows, csv);
    assert_eq!((&sheet[(5, 1)], &sheet[(5, 6)]), (&Data::String("2".into()), &Data::Float(15.9)));
}

#[test]
fn text_stays_text_and_negative_limits_stay_numbers() {
    for name in ["=1+1", "+1", "-A1", "@SUM(A1)"] {
        let nominal = "<TargetValue>-5</TargetValue><Direction>XAXIS</Direction>";
        let sketch =
            QifSketch::default().add("LinearCoordinate", 101, &offsets("1", "-1"), &[31], nominal);
        let (csv, mut workbook, _folder) =
            saved_tables(sketch.to_qif().replace(">Top<", &format!(">{name}<")));
        let features = csv[0].iter().position(|heading| heading == "Features").unwrap();
        assert_eq!(
            (csv[1][features].as_str(), csv[1][6].as_str()),
            (format!("'{name}").as_str(), "-6")
        );
        assert_eq!(
            workbook.worksheet_range("Characteristics").unwrap()[(1, features)],
            Data::String(name.into())
        );
        assert!(workbook.worksheet_formula("Characteristics").unwrap().is_empty());
    }
}

#[test]
fn the_workbook_says_what_was_not_read() {
    let (_, mut workbook, _folder) = saved_tables(
        QifSketch::default().flatness(101, &[31], "").flatness(103, &[99], "").to_qif(),
    );
    assert_eq!(workbook.worksheet_range("Not read").unwrap()[(1, 0)], Data::String("103".into()));
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = Folder::with_model(flange());
    folder.ok(&["tag", "m.qif"]);
    assert!(folder.error(&["export", "m.hextag.json", "-o", "./m.qif"]).contains("an input"));
    assert!(folder.error(&["boc", "m.qif", "-o", "m.hextag.json"]).contains("a ledger"));
    assert!(folder.error(&["boc", "m.qif", "-o", "bill.doc"]).contains(".xlsx, .csv or .json"));
    assert_eq!(folder.read("m.qif"), flange());
}

#[test]
fn symbols_have_their_shapes_in_the_order_of_4_3_4() {
    let folder = Folder::new();
    let json = folder.json(&[
        "designator",
        r#"/MDR:6pts\ /GAGE:"</svg>&"/ <PC7> >CR:S> <M52<"#,
        "-o",
        "d.svg",
    ]);
    assert_eq!(json["canonical"], r#"<M52< <PC7> >CR:S> /GAGE:"</svg>&"/ /MDR:6pts\"#);
    let svg = folder.read("d.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let elements_named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    assert_eq!(
        elements_named("text").map(|text| text.text().unwrap()).collect::<Vec<_>>(),
        ["M52", "PC7", "CR:S", r#"GAGE:"</svg>&""#, "MDR:6pts"]
    );

    // Points run down the right end, then up the left. Each end is named after the bracket that it looks like.
    let bracket = |down: &[f64]| match down {
        [top, middle, _] if middle < top => '<',
        [_, _, _] => '>',
        _ if down[0] > down[1] => '/',
        _ => '\\',
    };
    let mut rightmost = 0.0;
    let ends = elements_named("polygon").map(|polygon| {
        let xs: Vec<f64> = polygon
            .attribute("points")
            .unwrap()
            .split(' ')
            .map(|point| point.split(',').next().unwrap().parse().unwrap())
            .collect();
        let (right, left) = xs.split_at(xs.len() / 2);
        let left: Vec<_> = left.iter().rev().copied().collect();
        assert!(left[0] > std::mem::replace(&mut rightmost, right[0]), "symbols overlap");
        format!("{}{}", bracket(&left), bracket(right))
    });
    assert_eq!(ends.collect::<Vec<_>>(), ["<<", "<>", ">>", "//", "/\\"]);
}

#[test]
fn an_instance_tag_is_explained() {
    let out = Folder::new().ok(&["designator", "PC079.b.6.5"]).out;
    assert!(
        out.starts_with("PC079b.6:5\n")
            && out.contains("characteristic 79, facet b, feature 6, group 5"),
        "{out}"
    );
}
