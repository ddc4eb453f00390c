//! Writes repaired files. Those that share a fix are replaced together or not at all.
//!
//! First every new text is written beside its file, which is where a full disk or a closed folder
//! shows. Only then is any file replaced, and a signal waits until all are.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use super::rounds::{RepairedFile, Repairs};
use crate::storage::{DRAFTS, Draft};

/// A new text that is ready to take its file's place.
struct Staged {
    draft: Draft,
    /// Set if a new file would lose the old one's hard links or owner.
    in_place: Option<(File, Vec<u8>)>,
}

/// Leaves in `repairs.files` those that were written.
pub(crate) fn write(repairs: &mut Repairs) {
    let _drafting = DRAFTS.read();
    let folders: BTreeSet<_> = repairs.files.values().filter_map(|it| it.path.parent()).collect();
    folders.into_iter().for_each(remove_abandoned_drafts);
    let (mut staged, mut failed) = (BTreeMap::new(), Vec::new());
    for (name, file) in &repairs.files {
        if !fs::read(&file.path).is_ok_and(|now| now == file.original) {
            failed.push((name.clone(), "it changed after it was analyzed".to_owned()));
            continue;
        }
        match Staged::new(&file.path, file.encoding.encode(&file.after)) {
            Ok(ready) => _ = staged.insert(name.clone(), ready),
            Err(error) => failed.push((name.clone(), format!("it cannot be written: {error}"))),
        }
    }
    refuse(repairs, failed);
    let mut touched = BTreeSet::new();
    for (name, ready) in staged {
        if !repairs.files.contains_key(&name) {
            continue;
        }
        let is_in_place = ready.in_place.is_some();
        let result = ready.commit();
        touched.extend((is_in_place || result.is_ok()).then(|| name.clone()));
        let Err(error) = result else { continue };
        let undone = refuse(repairs, vec![(name, format!("it cannot be written: {error}"))]);
        for (name, file) in undone.into_iter().filter(|(name, _)| touched.contains(name)) {
            if let Err(error) = Staged::new(&file.path, file.original).and_then(Staged::commit) {
                repairs.refused.remove(&name);
                repairs.half_fixed.push((name, error));
            }
        }
    }
}

/// Takes the files out with all that share fixes with them, and gives them.
fn refuse(
    repairs: &mut Repairs,
    mut pending: Vec<(String, String)>,
) -> Vec<(String, RepairedFile)> {
    repairs.refused.extend(pending.iter().cloned());
    let mut removed = Vec::new();
    while let Some((name, reason)) = pending.pop() {
        let Some(file) = repairs.files.remove(&name) else { continue };
        let need = |partner: &String| (partner.clone(), format!("its fixes need those of {name}"));
        pending.extend(file.partners.iter().map(need));
        repairs.refused.entry(name.clone()).or_insert(reason);
        removed.push((name, file));
    }
    removed
}

impl Staged {
    fn new(path: &Path, content: Vec<u8>) -> io::Result<Self> {
        let file = File::options().write(true).open(path)?;
        let draft = Draft::new(path, |out| out.write_all(&content))?;
        let can_replace = takes_over(&draft, &file.metadata()?);
        Ok(Self { draft, in_place: (!can_replace).then_some((file, content)) })
    }

    fn commit(self) -> io::Result<()> {
        let Some((mut file, content)) = self.in_place else { return self.draft.commit() };
        // The draft has shown that there is room, and now gives it up.
        drop(self.draft);
        file.write_all(&content)?;
        file.set_len(content.len() as u64)
    }
}

/// Gives the draft the old file's owner, and says whether it can then stand in for that file.
#[cfg(unix)]
fn takes_over(draft: &Draft, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, chown};
    old.nlink() == 1 && chown(&draft.path, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn takes_over(_: &Draft, _: &fs::Metadata) -> bool {
    true
}

/// A run that was killed leaves its drafts behind. A living one needs them for a moment only.
fn remove_abandoned_drafts(folder: &Path) {
    let is_number = |text: &str| text.parse::<u64>().is_ok();
    let is_abandoned = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let numbers = name.to_str()?.strip_prefix(".cvet-")?.strip_suffix(".tmp")?;
        let age = entry.metadata().ok()?.modified().ok()?.elapsed().ok()?;
        Some(numbers.split('-').all(is_number) && age > Duration::from_secs(600))
    };
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        if is_abandoned(&entry) == Some(true) {
            _ = fs::remove_file(entry.path());
        }
    }
}
