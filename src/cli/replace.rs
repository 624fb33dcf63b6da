//! Replacing a file's text, so that no failure loses it.
//!
//! The new text is written to a temporary file in the same folder, which is then renamed over the old one. A file with
//! several hard links is overwritten in place instead, while the temporary file holds its old text.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::sync::Mutex;

use anyhow::{Context, ensure};

use crate::workspace::decode;

#[cfg(unix)]
fn has_other_names(metadata: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &fs::Metadata) -> bool {
    false
}

fn overwrite(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let mut file = fs::OpenOptions::new().write(true).open(path)?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Replaces the text `old` of the file at `path` by `new`, encoded as `old` was. `path` must not be a symbolic link. It
/// fails if the file has another text than `old`.
pub(super) fn replace(path: &Path, old: &str, new: &str) -> anyhow::Result<()> {
    const CHANGED: &str = "it has changed since it was read";
    static LINKED: Mutex<()> = Mutex::new(());
    let metadata = fs::metadata(path)?;
    // One run may meet a file under several hard links, on different threads. They take turns, and the later ones find
    // the new text there already.
    let turn = has_other_names(&metadata).then(|| LINKED.lock());
    let decoded = decode::read(path)?;
    if turn.is_some() && decoded.text == new {
        return Ok(());
    }
    ensure!(decoded.text == old, CHANGED);
    let (old, new) = (decoded.encode(old)?, decoded.encode(new)?);
    ensure!(!metadata.permissions().readonly(), "it is read-only");
    // Renaming needs only the right to write in the folder, so this checks the right to write the file itself.
    fs::OpenOptions::new().write(true).open(path)?;
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut copy = (tempfile::Builder::new().prefix(".hornlens-").tempfile_in(folder))
        .context("no temporary file can be made in its folder")?;
    if turn.is_some() {
        // Renaming would leave the other links with the old file. The copy is a backup until the write has succeeded.
        copy.write_all(&old)?;
        copy.as_file().sync_all()?;
        ensure!(fs::read(path)? == old, CHANGED);
        return overwrite(path, &new).or_else(|error| {
            let kept = copy.keep()?.1;
            Err(error).with_context(|| format!("it may be damaged, and its old text is in {}", kept.display()))
        });
    }
    copy.write_all(&new)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let (owner, made) = ((metadata.uid(), metadata.gid()), copy.as_file().metadata()?);
        if owner != (made.uid(), made.gid()) {
            fchown(copy.as_file(), Some(owner.0), Some(owner.1)).context("its owner and group cannot be kept")?;
        }
    }
    copy.as_file().set_permissions(metadata.permissions())?;
    copy.as_file().sync_all()?;
    ensure!(fs::read(path)? == old, CHANGED);
    copy.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_meanwhile_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.pl");
        fs::write(&path, "newer.\n").unwrap();
        let error = replace(&path, "older .\n", "older.\n").unwrap_err();
        assert_eq!(error.to_string(), "it has changed since it was read");
        assert_eq!(fs::read_to_string(&path).unwrap(), "newer.\n");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
