//! Bundles the scripts with npm. Without Node the scripts are empty, and `hextag view` says why.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const INPUTS: [&str; 4] = ["package.json", "package-lock.json", "tsconfig.json", "src"];

const SCRIPTS: [&str; 2] = ["page.js", "workbench.js"];

fn main() -> io::Result<()> {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    for input in INPUTS {
        println!("cargo::rerun-if-changed=web/{input}");
    }
    // Only a packaged crate has `Cargo.toml.orig`, and a packaged crate carries its own bundle.
    let is_prebuilt = Path::new("Cargo.toml.orig").exists() && Path::new("web/dist").exists();
    let dist =
        if is_prebuilt { Ok(PathBuf::from("web/dist")) } else { bundle(&out_dir.join("web")) };
    match dist {
        Ok(dist) => {
            println!("cargo::rustc-env=PAGE_FAILURE=");
            SCRIPTS.iter().try_for_each(|name| copy(&dist.join(name), &out_dir.join(name)))
        }
        Err(error) => {
            let cause = error.to_string().replace('\n', " ");
            println!("cargo::warning=built without the 3D page: {cause}");
            println!("cargo::rerun-if-env-changed=PATH");
            println!("cargo::rustc-env=PAGE_FAILURE={cause}");
            SCRIPTS.iter().try_for_each(|name| fs::write(out_dir.join(name), ""))
        }
    }
}

/// Copies the sources to `folder` and bundles them there, because a build must not write to its
/// source tree. Returns the folder that holds the scripts.
fn bundle(folder: &Path) -> io::Result<PathBuf> {
    let installed_lock_path = folder.join("installed.json");
    let _ = fs::remove_dir_all(folder.join("src"));
    INPUTS.iter().try_for_each(|input| copy(&Path::new("web").join(input), &folder.join(input)))?;
    let lock = fs::read("web/package-lock.json")?;
    if fs::read(&installed_lock_path).ok().as_ref() != Some(&lock) {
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
        fs::write(installed_lock_path, lock)?;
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
    let stderr: String = String::from_utf8_lossy(&output.stderr).chars().take(400).collect();
    Err(io::Error::other(format!("`npm {}` failed: {stderr}", args[0])))
}
