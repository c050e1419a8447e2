//! The features, units and threads that some types need beyond the default sketch.

use crate::QifSketch;
use crate::fragments::feature_nominal;
use crate::markup::{counted_list, element, element_with_id};
use crate::sketch::{DEGREE_UNIT, MILLIMETER_UNIT};

// The ids of features. The default sketch has the first three entries.
pub const TOP: usize = 31;
pub const BOTTOM: usize = 32;
pub const HOLES: [usize; 4] = [41, 42, 43, 44];
pub const RAMP: usize = 51;
pub const SLOT: usize = 53;
pub const BOSS: usize = 55;
pub const CONE: usize = 57;
pub const BALL: usize = 59;
pub const GROOVE: usize = 61;
pub const OVAL: usize = 63;
pub const CORNER: usize = 65;
pub const POINT: usize = 67;
pub const TAPPED_HOLE: usize = 69;
pub const JOINT: usize = 71;

/// Each feature's id, shape, name, definition and placement. The definition's id is one less than
/// the feature's id.
#[rustfmt::skip]
const FEATURES: &[(usize, &str, &str, &str, &str)] = &[
    (RAMP, "Plane", "Ramp", "",
        "<Location>60 0 10</Location><Normal>0.5 0 0.866025403784439</Normal>"),
    (SLOT, "OppositeParallelPlanes", "Slot",
        "<InternalExternal>INTERNAL</InternalExternal><Width>12</Width><Length>12</Length>\
         <EndType><SlotEndEnum>FLAT</SlotEndEnum></EndType><Depth>4</Depth>",
        "<CenterPlane><Point>30 8 8</Point><Normal>1 0 0</Normal></CenterPlane>"),
    (BOSS, "Cylinder", "Boss",
        "<InternalExternal>EXTERNAL</InternalExternal><Diameter>20</Diameter><Length>15</Length>",
        "<Axis><AxisPoint>10 30 10</AxisPoint><Direction>0 0 1</Direction></Axis>"),
    (CONE, "Cone", "Seat",
        "<InternalExternal>INTERNAL</InternalExternal><Diameter>12</Diameter><FullAngle>30</FullAngle>",
        "<Axis><AxisPoint>30 20 0</AxisPoint><Direction>0 0 1</Direction></Axis>"),
    (BALL, "Sphere", "Ball",
        "<InternalExternal>EXTERNAL</InternalExternal><Diameter>12</Diameter>",
        "<Location>30 20 20</Location>"),
    (GROOVE, "Torus", "Seal groove",
        "<InternalExternal>INTERNAL</InternalExternal><MinorDiameter>3</MinorDiameter>\
         <MajorDiameter>24</MajorDiameter>",
        "<Location>30 20 10</Location><AxisVector>0 0 1</AxisVector>"),
    (OVAL, "Ellipse", "Port",
        "<InternalExternal>INTERNAL</InternalExternal><MajorDiameter>18</MajorDiameter>\
         <MinorDiameter>10</MinorDiameter>",
        "<Axis><AxisPoint>30 20 10</AxisPoint><Direction>1 0 0</Direction></Axis><Normal>0 0 1</Normal>"),
    (CORNER, "CircularArc", "Corner",
        "<InternalExternal>EXTERNAL</InternalExternal><Radius>6</Radius>",
        "<Location>54 34 10</Location><Sweep><DirBeg>1 0 0</DirBeg><DomainAngle>0 90</DomainAngle></Sweep>\
         <Normal>0 0 1</Normal>"),
    (POINT, "Point", "Gauge point", "",
        "<Location>30 20 10</Location><Normal>0 0 1</Normal>"),
    (TAPPED_HOLE, "Threaded", "Tapped hole",
        "<InternalExternal>INTERNAL</InternalExternal><ThreadSpecificationId>90</ThreadSpecificationId>\
         <Length>10</Length>",
        "<Axis><AxisPoint>30 20 0</AxisPoint><Direction>0 0 1</Direction></Axis>"),
    (JOINT, "Line", "Joint", "",
        "<Location>0 0 10</Location><Direction>1 0 0</Direction><Length>300</Length>"),
];

/// M10×1.25-6H, left-handed. The density is in threads per millimeter.
const THREAD_SPECIFICATION: &str = "<Diameter>10</Diameter>\
    <ThreadSeries><ThreadSeriesEnum>M</ThreadSeriesEnum></ThreadSeries>\
    <ThreadToleranceClass><ThreadClassEnum>6H</ThreadClassEnum></ThreadToleranceClass>\
    <LeftHanded>true</LeftHanded><ThreadDensity>0.8</ThreadDensity>";

/// Each quantity, its SI unit, the unit that the table's values are in, and the conversion between
/// them.
const UNITS: &[(&str, &str, &str, &str)] = &[
    ("Area", "square meter", "mm2", "<Factor>0.000001</Factor>"),
    ("Force", "newton", "kN", "<Factor>1000</Factor>"),
    ("Mass", "kilogram", "g", "<Factor>0.001</Factor>"),
    ("Pressure", "pascal", "bar", "<Factor>100000</Factor>"),
    ("Speed", "meter per second", "mm/s", "<Factor>0.001</Factor>"),
    ("Temperature", "kelvin", "Celsius", "<Factor>1</Factor><Offset>273.15</Offset>"),
    ("Time", "second", "min", "<Factor>60</Factor>"),
];

/// The default sketch, with only those additions that `type_name` on `features` uses.
pub fn for_type(type_name: &str, features: &[usize]) -> QifSketch {
    let mut sketch = QifSketch::default();
    for &(id, shape, name, definition, placement) in
        FEATURES.iter().filter(|(id, ..)| features.contains(id))
    {
        sketch.feature_definitions +=
            &element_with_id(&format!("{shape}FeatureDefinition"), id - 1, definition);
        sketch.feature_nominals += &feature_nominal(shape, id, name, id - 1, placement);
    }
    if features.contains(&TAPPED_HOLE) {
        sketch.threads = element(
            "ThreadSpecification",
            element_with_id("SingleLeadSpecification", 90, THREAD_SPECIFICATION),
        );
    }
    let quantity = type_name.strip_prefix("UserDefined");
    if let Some((quantity, si_unit, name, conversion)) =
        UNITS.iter().find(|(name, ..)| Some(*name) == quantity)
    {
        let content = element("SIUnitName", si_unit)
            + &element("UnitName", name)
            + &element("UnitConversion", conversion);
        let unit = element(&format!("{quantity}Unit"), content);
        // The schema fixes the order of the primary units.
        let units = match *quantity {
            "Area" => [&unit, DEGREE_UNIT, MILLIMETER_UNIT],
            "Force" => [DEGREE_UNIT, &unit, MILLIMETER_UNIT],
            _ => [DEGREE_UNIT, MILLIMETER_UNIT, &unit],
        };
        sketch.units = element("PrimaryUnits", units.concat());
    }
    if quantity == Some("Unit") {
        let unit = "<UserDefinedUnit><WhatIsMeasured>Hardness</WhatIsMeasured>\
            <UnitName>HRC</UnitName></UserDefinedUnit>";
        sketch.units += &counted_list("UserDefinedUnits", unit);
    }
    sketch
}
