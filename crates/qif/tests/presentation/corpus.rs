//! NIST's models, against what a search of their text finds.

use std::fs;
use std::path::PathBuf;

use hextag_presentation::DepictedObject;

use super::*;

fn nist_models(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_model = |path: &Path| {
        let name = path.file_name().unwrap().to_string_lossy().to_lowercase();
        name.starts_with("nist_") && name.ends_with(".qif")
    };
    let models_at = |path: PathBuf| {
        if path.is_dir() {
            nist_models(&path)
        } else {
            Vec::from_iter(is_model(&path).then_some(path))
        }
    };
    paths.flat_map(models_at).collect()
}

/// What is inside each element `name` that has no attributes.
fn element_contents<'a>(text: &'a str, name: &str) -> Vec<&'a str> {
    let (open, close) = (format!("<{name}>"), format!("</{name}>"));
    text.split(&open).skip(1).map(|after_tag| after_tag.split(&close).next().unwrap()).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_display_is_drawn_and_linked_to_its_annotation() {
    let corpus = std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS must name the corpus");
    let mut display_count = 0;
    for path in nist_models(&Path::new(&corpus).join("qif")) {
        let bytes = fs::read(&path).unwrap();
        let (text, source) = (String::from_utf8_lossy(&bytes), open(&path, bytes.clone()));
        let (presentation, model) =
            (hextag_qif::read_presentation(&source), hextag_qif::read_model(&source).unwrap());
        let displays = element_contents(&text, "PMIDisplay");
        assert!(presentation.warnings.is_empty(), "{path:?}: {:?}", presentation.warnings);
        assert_eq!(presentation.graphics.len(), displays.len(), "{path:?}");
        assert_eq!(presentation.views.len(), text.matches("</SavedView>").count(), "{path:?}");
        for (graphic, display) in presentation.graphics.iter().zip(displays) {
            let id = element_contents(element_contents(display, "Reference")[0], "Id")[0];
            let (label, location) = (&graphic.label, format!("{path:?}, display of {id}"));
            let lines =
                element_contents(display, "Data").into_iter().flat_map(|data| data.split("{BR}"));
            let lines = lines.flat_map(str::lines).filter(|line| !line.trim().is_empty());
            assert_eq!(label.text_lines.len(), lines.count(), "{location}");
            assert!(label.text_lines.iter().all(|text| !text.text.contains('{')), "{location}");
            assert!(
                label.polylines.len() >= element_contents(display, "FrameRectangular").len(),
                "{location}"
            );
            let has_lines = !graphic.polylines.is_empty() || !graphic.triangles.is_empty();
            assert!(has_lines || !display.contains("<Leader"), "{location}");
            let has_label = !(label.text_lines.is_empty()
                && label.polylines.is_empty()
                && label.triangles.is_empty());
            assert!(has_label || has_lines, "{location}");
            let is_note =
                !text.contains(&format!("Nominal id=\"{id}\"")) && text.contains("<Note ");
            assert!(!graphic.depicted_objects.is_empty() || is_note, "{location}");
            for annotation in model
                .annotations
                .iter()
                .filter(|annotation| annotation.id.split('/').next() == Some(id))
            {
                assert!(
                    graphic
                        .depicted_objects
                        .contains(&DepictedObject::Annotation(annotation.id.clone())),
                    "{location}"
                );
            }
            display_count += 1;
        }
    }
    assert!(display_count > 400, "only {display_count} displays were found");
}
