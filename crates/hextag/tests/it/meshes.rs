//! `export` to STL and glTF. The HTML viewer is tested separately, in a browser.

use std::f64::consts::PI;

use hextag_geometry::Vector;
use hextag_samples::{QifSketch, flange, flange_step};
use serde_json::{Value, json};

use crate::support::*;

/// A ⌀200 × 18 disk and a ⌀116 × 20 hub, less the ⌀88 bore and four ⌀16 holes.
const VOLUME: f64 = PI / 4.0
    * (200.0 * 200.0 * 18.0 + 116.0 * 116.0 * 20.0 - 88.0 * 88.0 * 38.0 - 4.0 * 16.0 * 16.0 * 18.0);

fn four_bytes(bytes: &[u8], offset: usize) -> [u8; 4] {
    bytes[offset..offset + 4].try_into().unwrap()
}

fn point(bytes: &[u8], offset: usize) -> Vector {
    Vector([0, 4, 8].map(|step| f32::from_le_bytes(four_bytes(bytes, offset + step)).into()))
}

/// The volume is correct only if the mesh is closed and every triangle faces outward.
fn assert_volume(triangles: impl Iterator<Item = [Vector; 3]>) {
    let apex = Vector([31.0, -17.0, 53.0]);
    let volume: f64 =
        triangles.map(|[a, b, c]| (a - apex).dot((b - apex).cross(c - apex)) / 6.0).sum();
    assert!((volume / VOLUME - 1.0).abs() < 1e-3, "{volume}");
}

#[test]
fn the_flange_has_the_right_volume_in_stl_and_gltf_from_qif_and_step() {
    for model in [flange(), flange_step()] {
        let folder = Folder::tagged(model);
        let export = |name: &str| {
            folder.ok(&["export", "m.hextag.json", "-o", name, "--tolerance", "0.02"]);
            std::fs::read(folder.path(name)).unwrap()
        };
        let stl = export("m.stl");
        assert_eq!(stl.len(), 84 + 50 * u32::from_le_bytes(four_bytes(&stl, 80)) as usize);
        assert_volume(
            stl[84..].chunks(50).map(|facet| [12, 24, 36].map(|offset| point(facet, offset))),
        );

        let glb = export("m.glb");
        let [total, length] =
            [8, 12].map(|offset| u32::from_le_bytes(four_bytes(&glb, offset)) as usize);
        assert_eq!((&glb[..8], total, length % 4), (&b"glTF\x02\0\0\0"[..], glb.len(), 0));
        let (text, binary): (Value, _) =
            (serde_json::from_slice(&glb[20..20 + length]).unwrap(), &glb[28 + length..]);
        let number = |value: &Value| value.as_u64().unwrap() as usize;
        let view = |accessor: &Value| {
            let view =
                &text["bufferViews"][number(&text["accessors"][number(accessor)]["bufferView"])];
            &binary[number(&view["byteOffset"])..][..number(&view["byteLength"])]
        };
        assert_volume(list(&text["meshes"][0]["primitives"]).iter().flat_map(|face| {
            let positions = view(&face["attributes"]["POSITION"]);
            view(&face["indices"]).chunks(12).map(|corners| {
                [0, 4, 8].map(|offset| {
                    point(positions, 12 * u32::from_le_bytes(four_bytes(corners, offset)) as usize)
                })
            })
        }));
        assert_eq!(
            text["nodes"][number(&text["scenes"][0]["nodes"][0])]["scale"],
            json!([0.001, 0.001, 0.001])
        );
    }
}

#[test]
fn a_model_with_no_shape_gives_no_mesh() {
    let folder = Folder::with_model(QifSketch::default().to_qif());
    assert!(folder.error(&["export", "m.qif", "-o", "m.stl"]).contains("error[model/no-shape]"));
    assert_eq!(folder.files(), ["m.qif"]);
}

#[test]
fn each_face_that_fails_is_reported_once_and_the_rest_are_written() {
    use crate::shape::step_text::*;
    let plane = item("PLANE", &[&frame(ORIGIN, UP, X)]);
    let folder = Folder::with_model(shell(&[
        &face(&plane, &[&polygon(&[ORIGIN, X, [0., 1., 0.]])]),
        &face(&upright("CYLINDRICAL_SURFACE", 0.0, "0."), &[]),
        &face(&plane, &[&bound(&[(&straight(ORIGIN, X), true)])]),
        &face(&plane, &[&polygon(&[ORIGIN, [4., 3., 0.], [4., 0., 0.], [0., 3., 0.]])]),
    ]));
    let stderr = folder.ok(&["export", "m.qif", "-o", "m.stl"]).err;
    for cause in ["not valid for its shape", "do not join up", "cross each other"] {
        assert_eq!(stderr.matches(cause).count(), 1, "{stderr}");
    }
    let codes = ["warning[step/shape-not-drawn]", "warning[model/face-not-meshed]"];
    assert_eq!(codes.map(|code| stderr.matches(code).count()), [1, 2], "{stderr}");
    assert_eq!(
        u32::from_le_bytes(four_bytes(&std::fs::read(folder.path("m.stl")).unwrap(), 80)),
        3
    );
}
