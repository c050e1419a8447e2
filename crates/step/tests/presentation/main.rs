//! Pictures of annotations and saved views, on small files.

mod bad_input;
mod corpus;
mod labels;
mod strokes;
mod subjects;
mod views;

use hextag_presentation::{AnnotationGraphic, PlaneBounds, PlanePoint, Presentation};
use hextag_step::StepFile;

/// | Instance | Is |
/// |---|---|
/// | `#10`, `#11` | Contexts in millimeters and in inches |
/// | `#12`, `#13` | The product's shape, and its representation |
/// | `#20` to `#23` | The origin, and the directions X, Y and Z |
/// | `#24`, `#25` | The XY plane's placement, and that plane |
const COMMON_RECORDS: &str = "
#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#2=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#3=(CONVERSION_BASED_UNIT('INCH',#4)LENGTH_UNIT()NAMED_UNIT(*));
#4=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#1);
#7=PRODUCT('P-100','Plate','',());
#8=PRODUCT_DEFINITION_FORMATION('B','',#7);
#9=PRODUCT_DEFINITION('design','',#8,$);
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1,#2))REPRESENTATION_CONTEXT('',''));
#11=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#3,#2))REPRESENTATION_CONTEXT('',''));
#12=PRODUCT_DEFINITION_SHAPE('','',#9);
#13=SHAPE_REPRESENTATION('',(),#10);
#20=CARTESIAN_POINT('',(0.,0.,0.));
#21=DIRECTION('',(1.,0.,0.));
#22=DIRECTION('',(0.,1.,0.));
#23=DIRECTION('',(0.,0.,1.));
#24=AXIS2_PLACEMENT_3D('',#20,#23,#21);
#25=PLANE('',#24);
";

fn read(records: &str) -> Presentation {
    let text = format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));\n\
         ENDSEC;\nDATA;{COMMON_RECORDS}{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    );
    hextag_step::read_presentation(&StepFile::from_bytes(text.into_bytes()).unwrap())
}

/// Like `read`, and checks that there are no warnings.
fn read_without_warnings(records: &str) -> Presentation {
    let presentation = read(records);
    assert!(presentation.warnings.is_empty(), "{:?}", presentation.warnings);
    presentation
}

/// The callout `id` of the item `id + 3`, on the annotation plane `id + 2`, which is the XY plane.
fn callout(id: u32) -> String {
    let [occurrence, plane, item] = [1, 2, 3].map(|n| id + n);
    format!(
        "#{id}=DRAUGHTING_CALLOUT('Picture {id}',(#{occurrence}));\n\
         #{occurrence}=TESSELLATED_ANNOTATION_OCCURRENCE('',(),#{item});\n\
         #{plane}=ANNOTATION_PLANE('',(),#25,(#{id}));\n"
    )
}

/// The callout `id`, with polylines in space. `kind` is what the exporter calls it.
fn polyline_callout(id: u32, kind: &str, lines: &[Vec<[f64; 3]>]) -> String {
    let [set, curves, list] = [3, 4, 5].map(|n| id + n);
    let points: Vec<_> =
        lines.iter().flatten().map(|[x, y, z]| format!("({x:.6},{y:.6},{z:.6})")).collect();
    let mut indexes = (1..).map(|index: u32| index.to_string());
    let strip = |line: &Vec<_>| {
        format!("({})", Vec::from_iter(indexes.by_ref().take(line.len())).join(","))
    };
    let strips = lines.iter().map(strip).collect::<Vec<_>>().join(",");
    callout(id)
        + &format!(
            "#{set}=TESSELLATED_GEOMETRIC_SET('{kind}',(#{curves}));\n\
             #{curves}=TESSELLATED_CURVE_SET('',#{list},({strips}));\n\
             #{list}=COORDINATES_LIST('',{},({}));\n",
            points.len(),
            points.join(",")
        )
}

/// The callout `id`, which is one line.
fn one_line_callout(id: u32, kind: &str) -> String {
    polyline_callout(id, kind, &[vec![[0.0; 3], [9.0, 0.0, 0.0]]])
}

/// The picture of the item `#103` in `records`.
fn graphic_of(records: &str) -> AnnotationGraphic {
    read_without_warnings(&(callout(100) + records)).graphics.remove(0)
}

/// All the lines of a drawing in space, including those of its label.
fn all_lines(graphic: &AnnotationGraphic) -> Vec<Vec<[f64; 3]>> {
    let label = graphic.label.polylines.iter();
    let label =
        label.map(|line| line.iter().map(|&point| graphic.plane.to_model_point(point).0).collect());
    graphic
        .polylines
        .iter()
        .map(|line| line.iter().map(|point| point.0).collect())
        .chain(label)
        .collect()
}

fn label_bounds(graphic: &AnnotationGraphic) -> PlaneBounds {
    let label = &graphic.label;
    PlaneBounds::from_points(
        label.polylines.iter().flatten().chain(label.triangles.iter().flatten()).copied(),
    )
}

#[track_caller]
fn assert_near<const N: usize>(actual: &[[f64; N]], expected: &[[f64; N]]) {
    let mut pairs = actual.as_flattened().iter().zip(expected.as_flattened());
    let is_near = actual.len() == expected.len() && pairs.all(|(a, b)| (a - b).abs() < 1e-4);
    assert!(is_near, "{actual:?} is not {expected:?}");
}
