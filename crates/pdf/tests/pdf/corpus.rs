//! Ballooned files as other programs see them. These need qpdf, Poppler and Tesseract.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use hextag_balloons::{Balloon, BalloonRequest, BalloonShape, place_balloons};
use hextag_pdf::{PdfFile, Tesseract};
use hextag_sheet::Sheet;
use kurbo::{ParamCurveNearest, Point, Rect};

use crate::ballooning::{awkward_files, balloon};
use crate::test_file::{page, text};

/// The long side of a rendered sheet, in pixels.
const RENDERED_LENGTH: f64 = 600.0;

fn run(program: &str, arguments: &str, file: &Path, after: &[&str]) -> Output {
    let output = Command::new(program).args(arguments.split(' ')).arg(file).args(after).output();
    output.unwrap_or_else(|error| panic!("{program}: {error}"))
}

/// The width and the gray pixels of the first page.
fn render(file: &Path) -> (usize, Vec<u8>) {
    let arguments = format!("-gray -cropbox -singlefile -scale-to {RENDERED_LENGTH}");
    let picture = run("pdftoppm", &arguments, file, &[]).stdout;
    let lines: Vec<&[u8]> = picture.splitn(4, |&byte| byte == b'\n').collect();
    let width = str::from_utf8(lines[1]).unwrap().split(' ').next().unwrap().parse().unwrap();
    (width, lines[3].to_vec())
}

fn assert_only_balloons_differ(name: &str, file: &PdfFile, sheet: &Sheet, balloons: &[Balloon]) {
    let folder = tempfile::tempdir().unwrap();
    let [original, ballooned] =
        ["original.pdf", "ballooned.pdf"].map(|name| folder.path().join(name));
    fs::write(&original, file.bytes()).unwrap();
    fs::write(&ballooned, file.with_balloons(balloons).unwrap()).unwrap();

    // Status 3 is for warnings, which the original may have earned.
    let check = run("qpdf", "--check", &ballooned, &[]);
    let had_warnings = || !run("qpdf", "--check", &original, &[]).status.success();
    assert!(
        check.status.success() || (check.status.code() == Some(3) && had_warnings()),
        "{name}: {check:?}"
    );

    let words = String::from_utf8(run("pdftotext", "-l 1", &ballooned, &["-"]).stdout).unwrap();
    for balloon in balloons {
        assert!(words.contains(&balloon.label), "{name}: {} cannot be searched", balloon.label);
    }

    let ((width, before), (_, after)) = (render(&original), render(&ballooned));
    assert!(before.len() == after.len() && before != after, "{name}");
    let pixel_size = sheet.size.max_side() / RENDERED_LENGTH;
    let margin = 2.5 * pixel_size;
    for index in (0..before.len()).filter(|&index| before[index] != after[index]) {
        let point =
            Point::new((index % width) as f64 * pixel_size, (index / width) as f64 * pixel_size);
        let is_at_balloon = balloons.iter().any(|balloon| {
            balloon.bounds().inflate(margin, margin).contains(point)
                || balloon
                    .leader
                    .is_some_and(|line| line.nearest(point, 0.1).distance_sq.sqrt() < margin)
        });
        assert!(is_at_balloon, "{name} differs at {point}");
    }
}

#[test]
#[ignore = "needs qpdf and Poppler"]
fn awkward_files_render_the_same_outside_their_balloons() {
    for (index, bytes) in awkward_files().into_iter().enumerate() {
        let file = PdfFile::from_bytes(bytes).unwrap();
        let sheet = file.read_sheets().unwrap().remove(0);
        assert_only_balloons_differ(&format!("file {index}"), &file, &sheet, &[balloon("PC001")]);
    }
}

#[test]
#[ignore = "needs the corpus, qpdf and Poppler"]
fn the_corpus_renders_the_same_outside_its_balloons() {
    let folder =
        PathBuf::from(env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS")).join("drawings");
    let mut file_count = 0;
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "pdf") {
            continue;
        }
        let file = PdfFile::from_bytes(fs::read(&path).unwrap()).unwrap();
        let sheet = file.read_sheets().unwrap().remove(0);
        let middle = Rect::from_center_size(sheet.size.to_rect().center(), (20.0, 10.0));
        let glyph_bounds = sheet.glyphs.iter().step_by(40).map(|glyph| glyph.bounds);
        let mut requests = Vec::new();
        for (callout_bounds, number) in glyph_bounds.chain([middle]).zip(101..) {
            requests.push(BalloonRequest {
                callout_bounds,
                label: format!("PC{number}"),
                ..Default::default()
            });
        }
        let balloons = place_balloons(&sheet, &requests, BalloonShape::Hexagon);
        assert_only_balloons_differ(&path.display().to_string(), &file, &sheet, &balloons);
        file_count += 1;
    }
    assert!(file_count > 0);
}

#[test]
#[ignore = "needs Poppler and Tesseract"]
fn tesseract_suggests_the_text_in_a_box_of_a_scan() {
    let vertical = "BT /F 10 Tf 0 1 -1 0 200 100 Tm (47.25) Tj ET";
    let drawing = page(&(text(20, 20, "128.5") + vertical));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("drawing.pdf");
    fs::write(&path, drawing.bytes()).unwrap();
    let scan =
        PdfFile::from_picture(&run("pdftoppm", "-png -gray -r 200 -singlefile", &path, &[]).stdout)
            .unwrap();

    let tesseract = Tesseract::find().expect("Tesseract");
    let suggest = |file: &PdfFile, bounds| file.suggest_text(1, bounds, &tesseract).unwrap();
    let horizontal_bounds = Rect::new(16.0, 268.0, 50.0, 284.0);
    assert_eq!(suggest(&scan, horizontal_bounds).as_deref(), Some("128.5"));
    assert_eq!(suggest(&scan, Rect::new(188.0, 170.0, 204.0, 204.0)).as_deref(), Some("47.25"));
    assert_eq!(suggest(&drawing.open(), horizontal_bounds), None);
}
