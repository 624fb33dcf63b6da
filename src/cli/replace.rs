//! Replacing a file's text, so that no failure loses it.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::sync::Mutex;

use anyhow::{Context, ensure};

use crate::workspace::decode;

fn has_other_names(metadata: &fs::Metadata) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::nlink(metadata) > 1;
    #[cfg(not(unix))]
    return (metadata, false).1;
}

fn overwrite(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let mut file = fs::OpenOptions::new().write(true).open(path)?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Replaces the text `old` of the file at `path`, which is no symbolic link, by `new`, saved in the same way.
pub(super) fn replace(path: &Path, old: &str, new: &str) -> anyhow::Result<()> {
    const CHANGED: &str = "it has changed since it was read";
    static LINKED: Mutex<()> = Mutex::new(());
    let metadata = fs::metadata(path)?;
    // One run may meet a file under several names.
    let turn = has_other_names(&metadata).then(|| LINKED.lock());
    let decoded = decode::read(path)?;
    if turn.is_some() && decoded.text == new {
        return Ok(());
    }
    ensure!(decoded.text == old, CHANGED);
    let (old, new) = (decoded.encode(old)?, decoded.encode(new)?);
    ensure!(!metadata.permissions().readonly(), "it is read-only");
    // Renaming asks only for the right to write in the folder.
    fs::OpenOptions::new().write(true).open(path)?;
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut copy = (tempfile::Builder::new().prefix(".hornlens-").tempfile_in(folder))
        .context("no temporary file can be made in its folder")?;
    if turn.is_some() {
        // Another file in its place would part it from them. The copy holds the old text meanwhile.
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
