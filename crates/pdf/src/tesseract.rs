//! Asks Tesseract what the text in a picture is. It misreads digits in plausible ways, and knows no
//! drafting symbols, so its answer is only ever a suggestion.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

use hextag_diagnostic::Diagnostic;

use crate::codes;
use crate::errors::Result;
use crate::picture_pixels::Pixels;
use crate::picture_url::encode_png;

pub(crate) const MAX_PICTURE_SIDE: f64 = 3000.0;
const TIME_LIMIT: Duration = Duration::from_secs(30);
/// Tesseract misses text that touches the picture's edge.
const MARGIN: usize = 16;
/// A reading with this confidence, out of 100, is not tried in another direction.
const GOOD_CONFIDENCE: f64 = 80.0;

/// The Tesseract program on this computer.
#[derive(Debug, Clone)]
pub struct Tesseract {
    program: PathBuf,
}

impl Tesseract {
    /// Looks on the search path, and where the installer for Windows puts it.
    pub fn find() -> Option<Self> {
        let mut folders: Vec<PathBuf> =
            env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
        for (variable, folder) in
            [("ProgramFiles", "Tesseract-OCR"), ("LOCALAPPDATA", "Programs/Tesseract-OCR")]
        {
            folders.extend(env::var_os(variable).map(|root| PathBuf::from(root).join(folder)));
        }
        let name = format!("tesseract{}", env::consts::EXE_SUFFIX);
        // A relative folder could run a program that came with the drawing.
        let mut programs =
            folders.iter().filter(|folder| folder.is_absolute()).map(|folder| folder.join(&name));
        programs.find(|program| program.is_file()).map(|program| Self { program })
    }

    /// The text on one line, or `None` if it finds none.
    pub(crate) fn read(&self, picture: &Pixels) -> Result<Option<String>> {
        // Dimensions read from the bottom or from the right of a sheet (ISO 129-1).
        let quarter_turns: &[u8] = if picture.height > picture.width {
            &[1, 0, 3]
        } else if picture.width > 2 * picture.height {
            &[0]
        } else {
            &[0, 1]
        };
        let mut best = (String::new(), 0.0);
        for &turns in quarter_turns {
            let png =
                encode_png(&turned_with_margin(picture, turns)).map_err(|error| failed(&error))?;
            let reading = words_and_confidence(&self.run(png).map_err(|error| failed(&error))?);
            if reading.1 > best.1 {
                best = reading;
            }
            if best.1 >= GOOD_CONFIDENCE {
                break;
            }
        }
        Ok(Some(best.0).filter(|text| !text.is_empty()))
    }

    /// Gives its table of words.
    fn run(&self, png: Vec<u8>) -> io::Result<String> {
        let mut child = Command::new(&self.program)
            .args(["stdin", "stdout", "--psm", "6", "--dpi", "300", "-c", "tessedit_create_tsv=1"])
            // Its threads only slow it down on so small a picture.
            .env("OMP_THREAD_LIMIT", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let (Some(mut input), Some(mut output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let written = input.write_all(&png);
            drop(input);
            let mut table = Vec::new();
            let _ =
                sender.send(written.and_then(|()| output.read_to_end(&mut table)).map(|_| table));
        });
        let table = receiver
            .recv_timeout(TIME_LIMIT)
            .unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into()));
        if table.is_err() {
            let _ = child.kill();
        }
        let status = child.wait()?;
        let table = table?;
        if !status.success() {
            return Err(io::Error::other(status.to_string()));
        }
        Ok(String::from_utf8_lossy(&table).into_owned())
    }
}

fn failed(cause: &dyn std::fmt::Display) -> Diagnostic {
    Diagnostic::error(
        codes::TESSERACT_FAILED,
        format!("Tesseract could not read the picture: {cause}"),
    )
    .with_advice("type the callout's text, or install Tesseract again with its English data", [])
}

/// `quarter_turns` are clockwise: 0, 1 or 3.
fn turned_with_margin(picture: &Pixels, quarter_turns: u8) -> Pixels {
    let (inner_width, inner_height) = if quarter_turns == 0 {
        (picture.width, picture.height)
    } else {
        (picture.height, picture.width)
    };
    let (width, height) = (inner_width + 2 * MARGIN, inner_height + 2 * MARGIN);
    let mut samples = vec![255; width * height];
    for row in 0..inner_height {
        for column in 0..inner_width {
            let pixel = match quarter_turns {
                0 => picture.pixel(column, row),
                1 => picture.pixel(row, picture.height - 1 - column),
                _ => picture.pixel(picture.width - 1 - row, column),
            };
            samples[(row + MARGIN) * width + column + MARGIN] = pixel[0];
        }
    }
    Pixels { width, height, channel_count: 1, samples }
}

/// The last two of the table's 12 columns are a word's confidence and its text.
fn words_and_confidence(table: &str) -> (String, f64) {
    let mut words = Vec::new();
    let (mut total, mut character_count) = (0.0, 0.0);
    for line in table.lines() {
        let mut fields = line.split('\t').skip(10);
        if let (Some(Ok(confidence)), Some(word)) =
            (fields.next().map(str::parse::<f64>), fields.next())
            && !word.trim().is_empty()
        {
            words.push(word.trim());
            total += confidence.max(1.0) * word.len() as f64;
            character_count += word.len() as f64;
        }
    }
    (words.join(" "), total / f64::max(character_count, 1.0))
}
