//! Bundles the scripts with npm. Without Node they are empty, and `hextag view` says why.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const INPUTS: [&str; 4] = ["package.json", "package-lock.json", "tsconfig.json", "src"];

const SCRIPTS: [&str; 2] = ["page.js", "workbench.js"];

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    INPUTS.iter().for_each(|input| println!("cargo::rerun-if-changed=web/{input}"));
    // Only a packaged crate has the original of its manifest, and it carries the bundle.
    let dist = match Path::new("Cargo.toml.orig").exists() && Path::new("web/dist").exists() {
        true => Ok(PathBuf::from("web/dist")),
        false => bundle(&out.join("web")),
    };
    let cause =
        dist.as_ref().err().map_or(String::new(), |error| error.to_string().replace('\n', " "));
    if !cause.is_empty() {
        println!("cargo::warning=built without the 3D page: {cause}");
        println!("cargo::rerun-if-env-changed=PATH");
    }
    println!("cargo::rustc-env=PAGE_FAILURE={cause}");
    SCRIPTS.iter().try_for_each(|name| match &dist {
        Ok(dist) => copy(&dist.join(name), &out.join(name)),
        Err(_) => fs::write(out.join(name), ""),
    })
}

/// Works in a copy, since a build must not write to its sources.
fn bundle(folder: &Path) -> io::Result<PathBuf> {
    let installed = folder.join("installed.json");
    let _ = fs::remove_dir_all(folder.join("src"));
    INPUTS.iter().try_for_each(|input| copy(&Path::new("web").join(input), &folder.join(input)))?;
    let lock = fs::read("web/package-lock.json")?;
    if fs::read(&installed).ok().as_ref() != Some(&lock) {
        npm(
            folder,
            &[
                "ci",
                "--omit=dev",
                "--ignore-scripts",
                "--no-audit",
                "--no-fund",
                "--prefer-offline",
            ],
        )?;
        fs::write(installed, lock)?;
    }
    npm(folder, &["run", "--silent", "bundle"])?;
    Ok(folder.join("dist"))
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            entry.and_then(|entry| copy(&entry.path(), &to.join(entry.file_name())))
        });
    }
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    fs::write(to, fs::read(from)?)
}

fn npm(folder: &Path, args: &[&str]) -> io::Result<()> {
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let output = Command::new(program)
        .args(args)
        .current_dir(folder)
        .output()
        .map_err(|error| io::Error::other(format!("npm could not be run: {error}")))?;
    if output.status.success() {
        return Ok(());
    }
    let said: String = String::from_utf8_lossy(&output.stderr).chars().take(400).collect();
    Err(io::Error::other(format!("`npm {}` failed: {said}", args[0])))
}
