//! ISO 16792: contradictions in the data, and what a data set must carry.

mod axes;
mod corpus;
mod documentation;
mod values;

use hextag_check::{CheckSettings, Finding};

use crate::support::*;

/// The findings of one rule when the user asks for the standard.
fn documentation_findings(text: &str, rule: &str) -> Vec<Finding> {
    let only = vec![format!("iso16792/{rule}")];
    let settings = CheckSettings { only, iso16792: true, ..CheckSettings::default() };
    assert_eq!(settings.find_unknown_code(), None);
    findings_with_settings(text, &settings)
}

/// Asserts that `bad` has one finding of a documentation rule, but only if the user asks for the
/// standard, and that `good` has none. Returns the finding.
#[track_caller]
fn expect_documentation_finding(rule: &str, bad: &str, good: &str) -> Finding {
    assert_eq!(documentation_findings(good, rule), []);
    assert_eq!(findings(bad, &format!("iso16792/{rule}")), []);
    let mut reported = documentation_findings(bad, rule);
    assert_eq!(reported.len(), 1, "{reported:#?}");
    reported.remove(0)
}

/// `text` with `added` in front of the first `anchor`.
#[track_caller]
fn insert_before(text: &str, anchor: &str, added: &str) -> String {
    replace_first(text, anchor, &format!("{added}{anchor}"))
}

/// A STEP file of part `P-100`, revision B.
///
/// | Instance | Is |
/// |---|---|
/// | `#1`, `#2`, `#3`, `#4` | Millimeter, radian, inch, degree |
/// | `#9`, `#10`, `#11`, `#12` | The product's definition, the context, its shape, its representation |
/// | `#15` | The coordinate system, with Z `#13` and X `#14` |
fn step(records: &str) -> String {
    format!(
        "ISO-10303-21;
HEADER;
FILE_NAME('p','',(''),(''),'','','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
ENDSEC;
DATA;
#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#2=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#3=(CONVERSION_BASED_UNIT('INCH',#5)LENGTH_UNIT()NAMED_UNIT(*));
#4=(CONVERSION_BASED_UNIT('DEGREE',#6)NAMED_UNIT(*)PLANE_ANGLE_UNIT());
#5=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#1);
#6=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745329252),#2);
#7=PRODUCT('P-100','Plate','',());
#8=PRODUCT_DEFINITION_FORMATION('B','',#7);
#9=PRODUCT_DEFINITION('design','',#8,$);
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1,#2))REPRESENTATION_CONTEXT('',''));
#11=PRODUCT_DEFINITION_SHAPE('','',#9);
#12=SHAPE_REPRESENTATION('',(#15),#10);
#13=DIRECTION('',(0.,0.,1.));
#14=DIRECTION('',(1.,0.,0.));
#15=AXIS2_PLACEMENT_3D('Main',#16,#13,#14);
#16=CARTESIAN_POINT('',(0.,0.,0.));
{records}
ENDSEC;
END-ISO-10303-21;
"
    )
}

/// A STEP file's note, or its parameter of another name.
fn step_text(name: &str, text: &str) -> String {
    format!(
        "#900=PROPERTY_DEFINITION('{name}','',#9);\n#901=PROPERTY_DEFINITION_REPRESENTATION(#900,#902);\n\
         #902=REPRESENTATION('',(#903),#10);\n#903=DESCRIPTIVE_REPRESENTATION_ITEM('','{text}');\n"
    )
}

fn qif_note(text: &str) -> String {
    format!("<NoteSet n=\"1\"><Note id=\"900\"><Text>{text}</Text></Note></NoteSet>")
}

/// A QIF design with a shape, and with `product` in its `Product`.
fn design(product: &str) -> String {
    let part = "<PartSet n=\"1\"><Part id=\"2\" label=\"Plate\"><ModelNumber>P-100</ModelNumber>\
        <Version>B</Version></Part></PartSet>";
    let product = format!("<GeometrySet/>{product}{part}");
    hextag_samples::QifSketch { product, ..Default::default() }.to_qif()
}

/// A note in each format.
fn designs_with_note(text: &str) -> [String; 2] {
    [design(&qif_note(text)), step(&step_text("semantic text", text))]
}

fn coordinate_system(label: &str, [x, y, z]: [&str; 3]) -> String {
    format!(
        "<CoordinateSystemSet n=\"1\"><CoordinateSystem id=\"800\" label=\"{label}\">\
         <CoordinateSystemCore><Rotation><XDirection>{x}</XDirection><YDirection>{y}</YDirection>\
         <ZDirection>{z}</ZDirection></Rotation></CoordinateSystemCore></CoordinateSystem>\
         </CoordinateSystemSet>"
    )
}
