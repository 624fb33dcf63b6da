//! Replacing a file's text, all at once or not at all.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, ensure};

use crate::workspace::decode;

/// Replaces the text `old` of the file at `path`, which is no link, by `new`, saved in the same way.
pub(super) fn replace(path: &Path, old: &str, new: &str) -> anyhow::Result<()> {
    const CHANGED: &str = "it has changed since it was read";
    let (metadata, decoded) = (fs::metadata(path)?, decode::read(path)?);
    ensure!(decoded.text == old, CHANGED);
    ensure!(!metadata.permissions().readonly(), "it is read-only");
    // Renaming asks only for the right to write in the folder.
    fs::OpenOptions::new().write(true).open(path)?;
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut copy = (tempfile::Builder::new().prefix(".hornlens-").tempfile_in(folder))
        .context("no temporary file can be made in its folder")?;
    copy.write_all(&decoded.encode(new))?;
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
    ensure!(fs::read(path)? == decoded.encode(old), CHANGED);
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
