//! PMI displays and saved views (QIF 3.0 §7.5.7), on small documents.

mod bad_input;
mod corpus;
mod frames;
mod graphics;
mod leaders;
mod planes;
mod texts;
mod views;

use std::path::Path;

use hextag_geometry::Vector;
use hextag_presentation::{AnnotationGraphic, PlaneBounds, PlanePoint, Presentation};
use hextag_qif::QifSource;

/// | Id | Is |
/// |---|---|
/// | 11, 12 | Datum A, and its target A1 |
/// | 21, 22 | Two flatness nominals; 23 is an item of 21 |
/// | 31, 32 | A note on face 35, and a note on the screen |
/// | 41, 42 | Annotation views: from +Z with text along X, and from +X with text along Y |
struct TestDocument {
    /// The name of the length unit, and its size in meters.
    unit: (&'static str, &'static str),
    header: &'static str,
    displays: String,
    /// Extra content for the `ViewSet`.
    views: String,
}

impl TestDocument {
    fn with_displays(displays: impl Into<String>) -> Self {
        Self { unit: ("mm", "0.001"), header: "", displays: displays.into(), views: String::new() }
    }

    fn text(&self) -> String {
        let Self { unit: (unit, factor), header, displays, views } = self;
        format!(
            r#"<QIFDocument xmlns="http://qifstandards.org/xsd/qif3" versionQIF="3.0.0">
<FileUnits><PrimaryUnits><LinearUnit><UnitName>{unit}</UnitName>
  <UnitConversion><Factor>{factor}</Factor></UnitConversion></LinearUnit></PrimaryUnits></FileUnits>
<DatumDefinitions><DatumDefinition id="11"><DatumLabel>A</DatumLabel>
  <DatumTargetIds><Id>12</Id></DatumTargetIds></DatumDefinition></DatumDefinitions>
<DatumTargetDefinitions><DatumTarget id="12"><DatumTargetLabel>A1</DatumTargetLabel></DatumTarget></DatumTargetDefinitions>
<Product><Header>{header}</Header>
<TopologySet><FaceSet><Face id="35"/></FaceSet></TopologySet>
<NoteSet><Note id="31" label="Finish" form="3D"><EntityInternalIds><Id>35</Id></EntityInternalIds><Text>POLISH</Text></Note>
  <Note id="32" form="SCREEN"><Text>DEBURR</Text></Note></NoteSet>
<VisualizationSet><Fonts>
  <Font index="0"><Name>Sans</Name><Size>18</Size></Font>
  <Font index="1"><Name>Sans</Name><Size>18</Size><Alignment>ALIGNMENT_CENTER</Alignment></Font>
  <Font index="2"><Name>Sans</Name><Size>18</Size><Alignment>ALIGNMENT_RIGHT</Alignment></Font></Fonts>
<PMIDisplaySet>
{displays}
</PMIDisplaySet></VisualizationSet>
<ViewSet><AnnotationViewSet>
  <AnnotationView id="41"><Normal>0 0 1</Normal><Direction>1 0 0</Direction></AnnotationView>
  <AnnotationView id="42"><Normal>1 0 0</Normal><Direction>0 1 0</Direction></AnnotationView>
</AnnotationViewSet>{views}</ViewSet></Product>
<Characteristics><CharacteristicDefinitions>
  <FlatnessCharacteristicDefinition id="20"><ToleranceValue>0.1</ToleranceValue></FlatnessCharacteristicDefinition>
</CharacteristicDefinitions><CharacteristicNominals>
  <FlatnessCharacteristicNominal id="21"><CharacteristicDefinitionId>20</CharacteristicDefinitionId><Name>Top</Name></FlatnessCharacteristicNominal>
  <FlatnessCharacteristicNominal id="22"><CharacteristicDefinitionId>20</CharacteristicDefinitionId></FlatnessCharacteristicNominal>
</CharacteristicNominals><CharacteristicItems>
  <FlatnessCharacteristicItem id="23"><CharacteristicNominalId>21</CharacteristicNominalId></FlatnessCharacteristicItem>
</CharacteristicItems></Characteristics></QIFDocument>"#
        )
    }

    fn read(&self) -> Presentation {
        hextag_qif::read_presentation(&open(Path::new("part.qif"), self.text()))
    }

    fn read_without_warnings(&self) -> Presentation {
        let presentation = self.read();
        assert!(presentation.warnings.is_empty(), "{:?}", presentation.warnings);
        presentation
    }
}

fn open(path: &Path, text: impl Into<Vec<u8>>) -> QifSource {
    QifSource::open_with_loader(path, text.into(), &|_| Err(std::io::ErrorKind::NotFound.into()))
        .unwrap()
}

fn display_on(view_id: u32, placement: &str, depicted_id: u32, content: &str) -> String {
    format!(
        "<PMIDisplay><Plane><AnnotationViewId><Id>{view_id}</Id></AnnotationViewId>{placement}</Plane>\
         {content}<Reference><Id>{depicted_id}</Id></Reference></PMIDisplay>"
    )
}

/// A display on the model's XY plane.
fn display(depicted_id: u32, content: &str) -> String {
    display_on(41, "", depicted_id, content)
}

fn draw_display(content: &str) -> AnnotationGraphic {
    TestDocument::with_displays(display(21, content)).read_without_warnings().graphics.remove(0)
}

/// The element `name` around leaves with these names and values.
fn element(name: &str, leaves: &[(&str, &str)]) -> String {
    let leaves: String =
        leaves.iter().map(|(name, value)| format!("<{name}>{value}</{name}>")).collect();
    format!("<{name}>{leaves}</{}>", name.split(' ').next().unwrap())
}

fn texts_element(attributes: &str, contents_and_positions: &[(&str, &str)]) -> String {
    let elements = contents_and_positions
        .iter()
        .map(|&(content, position)| element("Text", &[("Data", content), ("XY", position)]));
    format!("<Texts {attributes}>{}</Texts>", elements.collect::<String>())
}

fn rectangular_frame(corner: &str, width: &str, height: &str) -> String {
    element("FrameRectangular", &[("XY", corner), ("Width", width), ("Height", height)])
}

fn plain_leader(start: &str, end: &str, head: &str) -> String {
    let leaves =
        [("StartPoint", start), ("EndPoint", end), ("HeadForm", head), ("HeadHeight", "6")];
    element("Leader", &leaves)
}

fn xy_points(points: &[Vector]) -> Vec<PlanePoint> {
    points.iter().map(|&Vector([x, y, _])| [x, y]).collect()
}

#[track_caller]
fn assert_near<const N: usize>(actual: &[[f64; N]], expected: &[[f64; N]]) {
    let mut pairs = actual.as_flattened().iter().zip(expected.as_flattened());
    let is_near = actual.len() == expected.len() && pairs.all(|(a, b)| (a - b).abs() < 1e-4);
    assert!(is_near, "{actual:?} is not {expected:?}");
}

#[track_caller]
fn assert_bounds(points: &[PlanePoint], low: PlanePoint, high: PlanePoint) {
    let bounds = PlaneBounds::from_points(points.iter().copied());
    assert_near(&[bounds.min, bounds.max], &[low, high]);
}

#[track_caller]
fn assert_on_circle(points: &[PlanePoint], [x, y]: PlanePoint, radius: f64) {
    assert!(points.len() > 6, "{points:?}");
    for point in points {
        assert_near(&[[(point[0] - x).hypot(point[1] - y)]], &[[radius]]);
    }
}
