//! One small model for each of QIF's 73 characteristic types.

use hextag_samples::document_per_characteristic_type;

use crate::support::*;

/// The type, its number of instances, and its callouts, each checked against the model's own values.
#[rustfmt::skip]
const CALLOUTS: [(&str, usize, &str); 73] = [
    ("Angle", 1, "30° ±0.5°"),
    ("AngleBetween", 1, "149.5° - 150.5°"),
    ("AngleFrom", 1, "30° +1°/0° FROM Bottom"),
    ("AngularCoordinate", 1, "ANGULAR 30.96° ±0.25°"),
    ("Angularity", 1, "∠ | 0.3 | A EACH ELEMENT"),
    ("Chord", 1, "8.49 ±0.1"),
    ("CircularRunout", 1, "↗ | 0.05 | A | B | C"),
    ("Circularity", 2, "○ | 0.03 Ⓕ; ○ | 0.01 / 30° Ⓕ"),
    ("Coaxiality", 1, "◎ | ⌀0.08 (G) | A | B | C"),
    ("Concentricity", 1, "◎ | ⌀0.1 | A | B | C"),
    ("ConicalTaper", 1, "⌲5.36 ±0.02 : 10"),
    ("Conicity", 1, "CONICITY | 0.04"),
    ("CurveLength", 1, "⌒9.42 ±0.3"),
    ("Cylindricity", 1, "⌭ | 0.020"),
    ("Depth", 1, "↧4 MIN"),
    ("Diameter", 4, "4X ⌀8 +0.10/-0.05 Ⓔ"),
    ("DistanceBetween", 2, "2X 40 ±0.1"),
    ("DistanceFrom", 1, "10 0/-0.2 FROM A, AT ITS MINIMUM"),
    ("Ellipticity", 1, "ELLIPTICITY | 0.15"),
    ("FlatTaper", 1, "⌳5.77 ±0.05 : 10"),
    ("Flatness", 2, "⏥ | 0.2 NOT CONVEX; ⏥ | 0.05 / 25 X 20 NOT CONVEX"),
    ("Height", 1, "14.9 - 15.2"),
    ("Length", 1, "(15)"),
    ("LineProfile", 1, "⌒ | 0.25 UZ-0.05 | A ALL AROUND intersection plane parallel A"),
    ("LinearCoordinate", 1, "[X 50]"),
    ("OtherForm", 2, "FORM | 0.06 SZ (on 2 faces)"),
    ("Parallelism", 1, "∥ | 0.1 Ⓣ | A"),
    ("Perpendicularity", 1, "⟂ | ⌀0 Ⓜ ⌀0.1 MAX | A"),
    ("PointProfile", 1, "⌓ | 0.6 Ⓤ 0.2 | A | B | C"),
    ("Position", 8, "4X ⌖ | ⌀0.5 Ⓜ Ⓟ 15 | A | B | C // 4X ⌖ | ⌀0.1 Ⓜ | A (composite segment 2)"),
    ("Radius", 1, "CR6 ±0.2"),
    ("SphericalDiameter", 1, "S⌀11.982 - 12.000 GG"),
    ("SphericalRadius", 1, "SR6.1 MAX"),
    ("Sphericity", 1, "SPHERICITY | 0.005 G T"),
    ("Square", 1, "□12 +0.15/+0.05 ⟨CF⟩"),
    ("Straightness", 2, "⏤ | ⌀0.1 Ⓜ; ⏤ | ⌀0.02 / 5 Ⓜ"),
    ("SurfaceProfile", 6, "⌓ | 0.8 CZ | A | B | C (on 2 faces) // ⌓ | 0.3 CZ | A (composite segment 2) (on 2 faces) // ⌓ | 0.1 CZ (composite segment 3) (on 2 faces)"),
    ("SurfaceProfileNonUniform", 1, "⌓ | 0.1 - 0.3 | A | B | C"),
    ("SurfaceTexture", 8, "Ra 0.0016 MAX; machining mandatory; minimum material removal 0.5; production method GRIND; cutoff 0.8 mm; secondary roughness parameter 0.0004 mm; lay perpendicular; Rz 6.3"),
    ("Symmetry", 2, "⌯ | 0.4 | A | B | C // ⌯ | 0.15 | A (composite segment 2)"),
    ("Thickness", 1, "10.00 ±0.25"),
    ("Thread", 1, "M10x1.25-6H-LH"),
    ("Toroidicity", 1, "TOROIDICITY | 0.08"),
    ("TotalRunout", 1, "⌰ | 0.12 ⟨ST⟩ | A | B | C"),
    ("UserDefinedAngular", 1, "Twist 2° MAX"),
    ("UserDefinedArea", 1, "Flow area 141 ±3 mm2"),
    ("UserDefinedAttribute", 1, "Anodize colour (pass: black, dark grey; fail: bare)"),
    ("UserDefinedForce", 1, "Pull-out force 2.5 kN MIN"),
    ("UserDefinedLinear", 1, "Coating thickness 0.010 - 0.025"),
    ("UserDefinedMass", 1, "Finished mass 172 ±5 g"),
    ("UserDefinedPressure", 1, "Proof pressure 16 bar MIN"),
    ("UserDefinedSpeed", 1, "Slide speed 45 - 55 mm/s"),
    ("UserDefinedTemperature", 1, "Cure temperature 180 ±5 Celsius"),
    ("UserDefinedTime", 1, "Cure time 45 +10/0 min"),
    ("UserDefinedUnit", 1, "Case hardness 58 - 62 HRC"),
    ("WeldBevel", 4, "BEVEL-GROOVE WELD, arrow side; size 6; groove 8; angle 45°"),
    ("WeldCompound", 2, "COMPOUND WELD of BEVEL-GROOVE WELD and FILLET WELD; to WPS-12"),
    ("WeldEdge", 2, "EDGE WELD, arrow side; size 3/2"),
    ("WeldFillet", 8, "FILLET WELD, all around, field, arrow side; to WPS-12; gas metal arc welding, robotic; tested by visual and penetrant; finish concave by grinding; size 6; length of each weld 50 mm; pitch 100 mm"),
    ("WeldFlareBevel", 3, "FLARE-BEVEL-GROOVE WELD, field; arrow side: size 5; other side: size 5"),
    ("WeldFlareV", 5, "FLARE-V-GROOVE WELD, arrow side; size 8; groove 5; length 40 mm; pitch 80 mm"),
    ("WeldJ", 4, "J-GROOVE WELD, arrow side; finish convex; size 7; angle 25°"),
    ("WeldPlug", 6, "PLUG WELD, arrow side; size 8; pitch 40 mm; 2 welds; angle 45°; depth 5"),
    ("WeldScarf", 4, "SCARF WELD, arrow side; brazing, manual; angle 30°; root opening 1/10"),
    ("WeldSeam", 4, "SEAM WELD, no side; size 4; length 30 mm; pitch 60 mm"),
    ("WeldSlot", 4, "SLOT WELD, other side; size 12; length 12 mm; depth 7/2"),
    ("WeldSpot", 5, "SPOT WELD, no side, projection; resistance spot welding; size 5; pitch 25 mm; 6 welds"),
    ("WeldSquare", 2, "SQUARE-GROOVE WELD, arrow side, melt through; root opening 3/2"),
    ("WeldStud", 5, "STUD WELD; stud arc welding; arrow side: size 10; arrow side: pitch 75 mm; arrow side: 4 welds"),
    ("WeldSurfacing", 3, "SURFACING WELD; arrow side: finish flat by machining; arrow side: size 3"),
    ("WeldU", 4, "U-GROOVE WELD, other side, back weld; tested by radiographic; size 7; angle 20°"),
    ("WeldV", 5, "V-GROOVE WELD, spacer; arrow side: size 6; arrow side: angle 60°; other side: size 3; other side: angle 90°"),
    ("Width", 1, "12 +0.027/0 Ⓘ ACS LP SA"),
];

#[test]
fn each_type_is_read_tagged_and_read_back() {
    let models = document_per_characteristic_type();
    assert_eq!(models.len(), CALLOUTS.len());
    for (name, count, callouts) in CALLOUTS {
        let (_, model) = models.iter().find(|(kind, _)| *kind == name).unwrap();
        let bill = Folder::with_model(model).tag("m.qif");
        let is_under_test = |entry: &&serde_json::Value| {
            entry["annotation_id"].as_str().unwrap().starts_with("101")
        };
        let characteristics: Vec<_> =
            list(&bill["characteristics"]).iter().filter(is_under_test).collect();
        assert_eq!(
            characteristics
                .iter()
                .map(|c| c["requirement"].as_str().unwrap())
                .collect::<Vec<_>>()
                .join(" // "),
            callouts
        );
        assert_eq!(instances(&bill).into_iter().filter(is_under_test).count(), count, "{name}");
        assert_eq!(
            characteristics[0]["kind"].as_str().unwrap().replace('_', ""),
            name.to_lowercase()
        );
        assert!(list(&bill["unread"]).is_empty(), "{name}");
        // No sample has a note that restrains the part.
        let codes = Vec::from_iter(callouts.contains('Ⓕ').then_some("note/notes-missing"));
        assert_eq!(texts(&bill["warnings"], "code"), codes, "{name}");
    }
}
