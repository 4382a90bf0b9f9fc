//! The file of `--output`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::args::Files;
use crate::failure::Failure;
use crate::signals;

/// Fails before a run if its outputs could not be written after it.
pub fn check(files: &Files) -> Result<(), Failure> {
    let Some(path) = &files.output else { return Ok(()) };
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(Failure::in_file(path, "--output needs a file, not a directory"));
    }
    let probe = signals::uninterrupted(|| draft(path).map(drop));
    probe.map_err(|error| Failure::unwritable(path, &error))
}

/// An owner-only file that can take the place of `path`, unless that is a device or a pipe.
fn draft(path: &Path) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Ok(None);
    }
    // A link stays, and its target is replaced.
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let file = NamedTempFile::new_in(target.parent().unwrap_or(&target));
    // The full error names the temporary file, which would only confuse.
    Ok(Some((file.map_err(|error| error.kind())?, target)))
}

/// Leaves either the old file or the whole new one.
pub fn write(path: &Path, text: &str) -> Result<(), Failure> {
    replace(path, text).map_err(|error| Failure::unwritable(path, &error))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let replaced = signals::uninterrupted(|| -> io::Result<bool> {
        let Some((mut file, target)) = draft(path)? else { return Ok(false) };
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        Ok(file.persist(target).map(|_| true)?)
    })?;
    if replaced { Ok(()) } else { std::fs::write(path, text) }
}
