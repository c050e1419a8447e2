//! Files that were dropped in. They wait out of sight, and enter the folder only once they are of use.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use hextag_mbc::Uuid;
use serde::Deserialize;
use serde_json::json;

use super::inside::{Inside, is_plain_name, name_of};
use super::{Answer, SCRATCH};
use crate::input::read;
use crate::{Error, fence, output};

/// Another workbench on this folder may still need what is younger.
const MAX_AGE: Duration = Duration::from_secs(24 * 60 * 60);

fn all_drops() -> PathBuf {
    Path::new(SCRATCH).join("drops")
}

pub(super) fn is_dropped(path: &Path) -> bool {
    path.starts_with(all_drops())
}

/// Makes a folder below the scratch folder, which git is told to pass over.
pub(super) fn make_scratch(folder: &Path) -> Result<(), Error> {
    output::make_folder(folder)?;
    let ignore = Path::new(SCRATCH).join(".gitignore");
    if ignore.exists() { Ok(()) } else { output::save(&ignore, [], |out| out.write_all(b"*\n")) }
}

/// Where a file waits is of no interest to the user.
pub(super) fn without_folders(text: &str) -> String {
    let length = "/drops/".len() + Uuid::NIL.to_string().len() + 1;
    let mut pieces = text.split(SCRATCH);
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| match piece.get(length..) {
        Some(rest) if piece.get(1..6) == Some("drops") => all + rest,
        _ => all + SCRATCH + piece,
    })
}

fn create(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = fence::check(path).and_then(|()| File::create_new(path)).and_then(|mut file| {
        let filled = file.write_all(bytes).and_then(|()| file.sync_all());
        filled.inspect_err(|_| _ = fs::remove_file(path))
    });
    written.map_err(|error: io::Error| Error::io("write", path, &error))
}

pub(super) fn receive(drop: &str, name: &str, bytes: &[u8]) -> Answer {
    let drop: Uuid = drop.parse().map_err(|_| Error::new("the drop's id is no UUID"))?;
    if !is_plain_name(name) || name.starts_with('.') {
        return Err(Error::new(format!("a file cannot be kept under the name `{name}`"))
            .help(r#"rename it: no full stop at either end, and none of / \ : * ? " < > |"#)
            .into());
    }
    Ok(json!({ "file": name_of(&store(drop, name, bytes)?) }).into())
}

pub(super) fn store(drop: Uuid, name: &str, bytes: &[u8]) -> Result<PathBuf, Error> {
    let folder = all_drops().join(drop.to_string());
    make_scratch(&folder)?;
    create(&folder.join(name), bytes).map(|()| folder.join(name))
}

/// Its folder goes too, if that is empty now. What stays of a drop is swept away at a later start.
pub(super) fn remove(file: &Path) {
    let _ = fs::remove_file(file).map(|()| file.parent().map(fs::remove_dir));
}

#[derive(Deserialize)]
pub(super) struct Files {
    files: Vec<Inside>,
}

/// The page says so when it has done with a drop, whatever came of it.
pub(super) fn discard(Files { files }: Files) -> Answer {
    files.iter().filter(|file| is_dropped(file)).for_each(|file| remove(file));
    Ok(json!({}).into())
}

pub(super) fn sweep() {
    let drops = fence::check(&all_drops()).and_then(|()| fs::read_dir(all_drops()));
    for entry in drops.into_iter().flatten().flatten() {
        let age = entry.metadata().ok().and_then(|it| it.modified().ok()?.elapsed().ok());
        if age > Some(MAX_AGE) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Files in their lasting places. Dropped without [`Kept::settle`], it takes the new ones away again.
pub(super) struct Kept {
    /// One for each that was given.
    pub paths: Vec<PathBuf>,
    new: Vec<PathBuf>,
}

impl Kept {
    /// Puts those that were dropped into `folder`. If one would replace another file there, they
    /// all go into a new folder below it, under their own names, since they may link to each other.
    pub fn new(files: &[&Path], folder: &Path) -> Result<Self, Error> {
        let name = |file: &Path| file.file_name().unwrap_or_default().to_owned();
        let dropped = || files.iter().copied().filter(|file| is_dropped(file));
        let has_room = |folder: &PathBuf| {
            !folder.is_file()
                && dropped().all(|file| {
                    let place = folder.join(name(file));
                    fs::symlink_metadata(&place).is_err() || read(&place).ok() == read(file).ok()
                })
        };
        let stem = dropped().next().and_then(Path::file_stem).unwrap_or_default().display();
        let others = (2..10_000).map(|count| folder.join(format!("{stem}-{count}")));
        let folder = [folder.to_owned()].into_iter().chain(others).find(has_room);
        let folder = folder.ok_or_else(|| Error::new("too many files have this name"))?;
        let mut kept = Self { paths: Vec::new(), new: Vec::new() };
        for &file in files {
            let place = if is_dropped(file) { folder.join(name(file)) } else { file.to_owned() };
            if is_dropped(file) && !place.exists() {
                output::make_folder(&folder)?;
                create(&place, &read(file)?)?;
                kept.new.push(place.clone());
            }
            kept.paths.push(place);
        }
        Ok(kept)
    }

    pub fn settle(&mut self, path: &Path) {
        self.new.retain(|new| new != path);
    }

    pub fn settle_all(mut self) -> Vec<PathBuf> {
        self.new.clear();
        std::mem::take(&mut self.paths)
    }
}

impl Drop for Kept {
    fn drop(&mut self) {
        self.new.iter().for_each(|path| remove(path));
    }
}
