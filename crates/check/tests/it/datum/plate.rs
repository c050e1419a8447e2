//! One short description of a plate's datums, written as QIF and as STEP.

use std::path::Path;

use hextag_model::Model;
use hextag_samples::QifSketch;

use crate::support::{with_characteristic, zone_definition};

/// Features are those of [`QifSketch`]: planes 31 and 32, and holes 41 to 44.
///
/// Datums have ids from 60, targets from 80, frames from 100 and their tolerances from 201.
#[derive(Clone, Copy)]
pub struct Plate {
    /// `A:32 B:41+42 C:80+81 D:`, each letter with its features and targets.
    pub datums: &'static str,
    /// The label of each target. All targets are on the top face.
    pub targets: &'static [&'static str],
    /// `A|B(M)|C-D`. `A-` is a common datum of one, and `C@3` has precedence 3.
    /// A position tolerance cites each frame, unless it starts with `!` (nothing) or `=` (a
    /// dimension).
    pub frames: &'static [&'static str],
}

/// A plate with datum A on a plane and B, C and D on holes, and these frames.
pub fn plate_with_frames(frames: &'static [&'static str]) -> Plate {
    plate("A:32 B:41 C:42 D:43", frames)
}

pub fn plate(datums: &'static str, frames: &'static [&'static str]) -> Plate {
    Plate { datums, targets: &[], frames }
}

struct Datum {
    id: u32,
    letter: &'static str,
    features: Vec<u32>,
    targets: Vec<u32>,
}

struct Compartment {
    precedence: usize,
    is_common: bool,
    /// The id of each datum, and its modifiers.
    members: Vec<(u32, Vec<&'static str>)>,
}

fn xml_list(name: &str, items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    match items.len() {
        0 => String::new(),
        n => format!("<{name} n=\"{n}\">{}</{name}>", items.concat()),
    }
}

impl Plate {
    pub fn with_targets(self, targets: &'static [&'static str]) -> Self {
        Self { targets, ..self }
    }

    pub fn qif_and_step(&self) -> [String; 2] {
        [self.qif(), self.step()]
    }

    fn datums(&self) -> impl Iterator<Item = Datum> {
        (60..).zip(self.datums.split(' ')).map(|(id, datum)| {
            let (letter, ids) = datum.split_once(':').unwrap();
            let ids = ids.split_terminator('+').map(|id| id.parse::<u32>().unwrap());
            let (features, targets) = ids.partition(|&id| id < 80);
            Datum { id, letter, features, targets }
        })
    }

    fn compartments(&self, frame: &'static str) -> Vec<Compartment> {
        let member = |text: &'static str| {
            let mut words = text.split('(').map(|word| word.trim_end_matches(')'));
            let letter = words.next().unwrap();
            let datum = self.datums().find(|datum| datum.letter == letter);
            (datum.map_or(79, |datum| datum.id), words.collect())
        };
        let compartment = |(position, text): (usize, &'static str)| {
            let (text, precedence) = text.split_once('@').unwrap_or((text, ""));
            Compartment {
                precedence: precedence.parse().unwrap_or(position),
                is_common: text.contains('-'),
                members: text.split_terminator('-').map(member).collect(),
            }
        };
        (1..)
            .zip(frame.trim_start_matches(['!', '=']).split_terminator('|'))
            .map(compartment)
            .collect()
    }

    pub fn qif(&self) -> String {
        self.document(self.sketch())
    }

    pub fn sketch(&self) -> QifSketch {
        let mut sketch = QifSketch {
            datums: String::new(),
            datum_frames: String::new(),
            ..QifSketch::default()
        };
        for Datum { id, letter, features, targets } in self.datums() {
            let ids =
                |name, ids: Vec<u32>| xml_list(name, ids.iter().map(|id| format!("<Id>{id}</Id>")));
            let lists = ids("DatumTargetIds", targets) + &ids("FeatureNominalIds", features);
            sketch.datums += &format!(
                "<DatumDefinition id=\"{id}\"><DatumLabel>{letter}</DatumLabel>{lists}</DatumDefinition>\n"
            );
        }
        for (id, frame) in (100..).zip(self.frames) {
            let datums = xml_list("Datums", self.compartments(frame).iter().map(qif_datum));
            sketch.datum_frames +=
                &format!("<DatumReferenceFrame id=\"{id}\">{datums}</DatumReferenceFrame>\n");
            if frame.starts_with('=') {
                let extra = format!(
                    "<TargetValue>10</TargetValue><Direction>XAXIS</Direction><CoordinateSystemId>{}</CoordinateSystemId>",
                    id + 50
                );
                sketch = with_characteristic(
                    sketch,
                    "LinearCoordinate",
                    id * 2 + 1,
                    "<NonTolerance>MEASURED</NonTolerance>",
                    &[44],
                    &extra,
                );
            } else if !frame.starts_with('!') {
                sketch = with_characteristic(
                    sketch,
                    "Position",
                    id * 2 + 1,
                    &zone_definition("0.5", Some(id), ""),
                    &[44],
                    "",
                );
            }
        }
        sketch
    }

    /// Writes the sketch as QIF, and adds the datum targets and coordinate systems, which a sketch
    /// lacks.
    pub fn document(&self, sketch: QifSketch) -> String {
        let targets = (80..).zip(self.targets).map(|(id, label)| format!(
            "<DatumTarget id=\"{id}\"><DatumTargetLabel>{label}</DatumTargetLabel><FeatureNominalId>31</FeatureNominalId></DatumTarget>\n"
        ));
        let dimension_frames = (100..).zip(self.frames).filter(|(_, frame)| frame.starts_with('='));
        let systems = dimension_frames.map(|(id, _)| format!(
            "<CoordinateSystem id=\"{}\"><AlignmentOperations n=\"1\"><DatumPrecedence><SequenceNumber>1</SequenceNumber>\
             <DatumReferenceFrameId>{id}</DatumReferenceFrameId><PrimaryAxis>0 0 1</PrimaryAxis></DatumPrecedence>\
             </AlignmentOperations></CoordinateSystem>", id + 50
        ));
        let mut systems = xml_list("CoordinateSystemDefinitions", systems);
        if !systems.is_empty() {
            systems = format!("<CoordinateSystems>{systems}</CoordinateSystems>");
        }
        let targets = xml_list("DatumTargetDefinitions", targets);
        sketch
            .to_qif()
            .replace("<DatumDefinitions ", &format!("{systems}<DatumDefinitions "))
            .replace("</DatumDefinitions>", &format!("</DatumDefinitions>{targets}"))
    }

    /// A datum's datum feature is `#1060` for `#60`.
    pub fn step(&self) -> String {
        let mut step = StepWriter { text: String::new(), last_id: 5000 };
        for (id, surface, x, z) in [
            (31, "PLANE", 0, 10),
            (32, "PLANE", 0, 0),
            (41, "", 10, 0),
            (42, "", 20, 0),
            (43, "", 30, 0),
            (44, "", 40, 0),
        ] {
            let point = step.add(format!("CARTESIAN_POINT('',({x}.,0.,{z}.))"));
            let axis = step.add(format!("AXIS2_PLACEMENT_3D('',{point},#13,$)"));
            let surface = step.add(match surface {
                "PLANE" => format!("PLANE('',{axis})"),
                _ => format!("CYLINDRICAL_SURFACE('',{axis},4.)"),
            });
            let sense = if id == 31 { 'T' } else { 'F' };
            let face = step.add(format!("ADVANCED_FACE('',(),{surface},.{sense}.)"));
            step.text += &format!("#{id}=SHAPE_ASPECT('','',#11,.T.);\n");
            step.add(format!("GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#{id},#12,{face})"));
        }
        for (id, label) in (80..).zip(self.targets) {
            step.text +=
                &format!("#{id}=PLACED_DATUM_TARGET_FEATURE('','point',#11,.T.,'{label}');\n");
            step.add(format!("FEATURE_FOR_DATUM_TARGET_RELATIONSHIP('','',#31,#{id})"));
        }
        for Datum { id, letter, features, targets } in self.datums() {
            step.text += &format!("#{id}=DATUM('',$,#11,.F.,'{letter}');\n");
            if !features.is_empty() {
                let datum_feature_id = id + 1000;
                step.text += &format!(
                    "#{datum_feature_id}=(COMPOSITE_SHAPE_ASPECT()DATUM_FEATURE()SHAPE_ASPECT('','',#11,.T.));\n"
                );
                step.relate(datum_feature_id, id);
                for feature in features {
                    step.relate(datum_feature_id, feature);
                }
            }
            for target in targets {
                step.relate(target, id);
            }
        }
        for (id, frame) in (100..).zip(self.frames) {
            let compartments = self.compartments(frame);
            // Only the form from before AP242 states a precedence.
            let datum_references = if frame.contains('@') {
                let datum_reference = |compartment: &Compartment| {
                    step.add(format!(
                        "DATUM_REFERENCE({},#{})",
                        compartment.precedence, compartment.members[0].0
                    ))
                };
                compartments.iter().map(datum_reference).collect::<Vec<_>>().join(",")
            } else {
                let ids: Vec<_> =
                    compartments.iter().map(|compartment| step.compartment(compartment)).collect();
                step.text += &format!("#{id}=DATUM_SYSTEM('',$,#11,.F.,({}));\n", ids.join(","));
                format!("#{id}")
            };
            if frame.starts_with('=') {
                let distance =
                    step.add(format!("DIMENSIONAL_LOCATION('linear distance','',#{id},#44)"));
                let values = step.add("SHAPE_DIMENSION_REPRESENTATION('',(#14),#10)".to_owned());
                step.add(format!("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION({distance},{values})"));
            } else if !frame.starts_with('!') {
                step.text += &format!(
                    "#{}=(GEOMETRIC_TOLERANCE('','',#14,#44)GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE(({datum_references}))POSITION_TOLERANCE());\n",
                    id * 2 + 1
                );
            }
        }
        format!("{STEP_START}{}ENDSEC;\nEND-ISO-10303-21;\n", step.text)
    }
}

fn qif_datum(compartment: &Compartment) -> String {
    let simple_datum_xml = |(id, modifiers): &(u32, Vec<&str>)| {
        let (material, extra) = match modifiers[..] {
            ["M"] => ("MAXIMUM", String::new()),
            ["L"] => ("LEAST", String::new()),
            [reduced_datum] => ("NONE", format!("<ReducedDatum>{reduced_datum}</ReducedDatum>")),
            _ => ("NONE", String::new()),
        };
        format!(
            "<SimpleDatum><DatumDefinitionId>{id}</DatumDefinitionId><MaterialModifier>{material}</MaterialModifier>\
             <ReferencedComponent>ACTUAL</ReferencedComponent>{extra}</SimpleDatum>"
        )
    };
    let numbered_datum_xml = |(n, member)| {
        format!("<Datum>{}<SequenceNumber>{n}</SequenceNumber></Datum>", simple_datum_xml(member))
    };
    let content = if compartment.is_common {
        xml_list("CompoundDatum", (1_u32..).zip(&compartment.members).map(numbered_datum_xml))
    } else {
        compartment.members.iter().map(simple_datum_xml).collect()
    };
    let precedence = match compartment.precedence {
        0 => "<OtherPrecedence>main</OtherPrecedence>".to_owned(),
        n => format!(
            "<PrecedenceEnum>{}</PrecedenceEnum>",
            ["PRIMARY", "SECONDARY", "TERTIARY", "QUATERNARY"][n - 1]
        ),
    };
    format!("<Datum>{content}<Precedence>{precedence}</Precedence></Datum>")
}

const STEP_START: &str = "ISO-10303-21;
HEADER;
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
ENDSEC;
DATA;
#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#2=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#7=PRODUCT('P-100','Plate','',());
#8=PRODUCT_DEFINITION_FORMATION('B','',#7);
#9=PRODUCT_DEFINITION('design','',#8,$);
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1,#2))REPRESENTATION_CONTEXT('',''));
#11=PRODUCT_DEFINITION_SHAPE('','',#9);
#12=SHAPE_REPRESENTATION('',(),#10);
#13=DIRECTION('',(0.,0.,1.));
#14=(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(LENGTH_MEASURE(0.5),#1)REPRESENTATION_ITEM('nominal value'));
";

struct StepWriter {
    text: String,
    last_id: u32,
}

impl StepWriter {
    fn add(&mut self, record: String) -> String {
        self.last_id += 1;
        self.text += &format!("#{}={record};\n", self.last_id);
        format!("#{}", self.last_id)
    }

    fn relate(&mut self, relating: u32, related: u32) {
        self.add(format!("SHAPE_ASPECT_RELATIONSHIP('','',#{relating},#{related})"));
    }

    fn compartment(&mut self, compartment: &Compartment) -> String {
        let reference = |(id, modifiers): &(u32, Vec<&str>)| {
            let words = modifiers.iter().map(|&code| match code {
                "M" => "MAXIMUM_MATERIAL_REQUIREMENT",
                "L" => "LEAST_MATERIAL_REQUIREMENT",
                "PL" => "PLANE",
                _ => "LINE",
            });
            let words: Vec<_> =
                words.map(|word| format!("SIMPLE_DATUM_REFERENCE_MODIFIER(.{word}.)")).collect();
            format!("#{id},({})", words.join(","))
        };
        let base_and_modifiers = if compartment.is_common {
            let element = |member| {
                self.add(format!("DATUM_REFERENCE_ELEMENT('',$,#11,.F.,{})", reference(member)))
            };
            let elements: Vec<_> = compartment.members.iter().map(element).collect();
            format!("COMMON_DATUM_LIST(({})),$", elements.join(","))
        } else {
            compartment.members.first().map_or("$,$".to_owned(), reference)
        };
        self.add(format!("DATUM_REFERENCE_COMPARTMENT('',$,#11,.F.,{base_and_modifiers})"))
    }
}

/// A STEP file with more records.
pub fn with_records(step: &str, records: &str) -> String {
    step.replace("ENDSEC;\nEND-", &format!("{records}\nENDSEC;\nEND-"))
}

pub fn read_model(text: &str) -> Model {
    if hextag_step::is_step(text.as_bytes()) {
        return hextag_step::read_model(&hextag_step::StepFile::from_bytes(text.into()).unwrap())
            .unwrap();
    }
    let source =
        hextag_qif::QifSource::open_with_loader(Path::new("m.qif"), text.into(), &|path| {
            std::fs::read(path)
        });
    hextag_qif::read_model(&source.unwrap()).unwrap()
}
