//! Writes a file whole or not at all, and finds out beforehand whether that will work.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A new file in the directory, which goes when it is dropped.
pub fn probe(directory: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.prefix(".classbound-").tempfile_in(directory)
}

/// Fails unless [`write_whole`] can be expected to succeed.
pub fn check_writable(path: &Path) -> io::Result<()> {
    let ours = probe(directory_of(path))?.as_file().metadata()?;
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        other => other?,
    };
    refuse_protected(path, &old)?;
    if is_held_by_sticky_bit(&fs::metadata(directory_of(path))?, &old, &ours) {
        return Err(io::Error::other(
            "it belongs to another user, in a directory where only its owner can replace it",
        ));
    }
    Ok(())
}

/// A rename would replace a file that may not be written.
fn refuse_protected(path: &Path, old: &Metadata) -> io::Result<()> {
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    File::options().append(true).open(path).map(drop)
}

#[cfg(unix)]
fn is_held_by_sticky_bit(directory: &Metadata, old: &Metadata, ours: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    const STICKY: u32 = 0o1000;
    const ROOT: u32 = 0;
    directory.mode() & STICKY != 0 && ![ROOT, directory.uid(), old.uid()].contains(&ours.uid())
}

#[cfg(not(unix))]
fn is_held_by_sticky_bit(_: &Metadata, _: &Metadata, _: &Metadata) -> bool {
    false
}

/// The file appears whole or not at all, even after a power cut, or if several machines write it at once.
pub fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    let mut file = probe(directory_of(path))?;
    file.write_all(text.as_bytes())?;
    if let Ok(old) = fs::metadata(path) {
        refuse_protected(path, &old)?;
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map_err(|error| error.error)?;
    // This makes the new name last too. Some systems cannot do it, and the file is whole all the same.
    let _ = File::open(directory_of(path)).and_then(|directory| directory.sync_all());
    Ok(())
}
