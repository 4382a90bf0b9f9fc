//! A store's directory, and the order of the steps that no crash or second process may upset.
//!
//! | file | means |
//! |---|---|
//! | `store.partial` | preprocessing is under way, or was killed |
//! | `store` | all of it is on disk |
//! | `spent` | a run has begun, and any `store` beside it is void |

use std::fs::{self, DirBuilder, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{StoreError, StoreFault, records};

const PARTIAL: &str = "store.partial";
const STORE: &str = "store";
const SPENT: &str = "spent";

pub(super) struct Directory(PathBuf);

impl Directory {
    pub fn new(path: &Path) -> Self {
        Self(path.to_owned())
    }

    pub fn error(&self, fault: StoreFault) -> StoreError {
        StoreError { directory: self.0.clone(), fault }
    }

    /// An empty, locked file for a new store.
    pub fn begin(&self) -> Result<File, StoreFault> {
        let failed = StoreFault::io("created");
        self.create().map_err(&failed)?;
        if let Ok(stale) = File::open(self.0.join(PARTIAL)) {
            lock(&stale)?;
            self.remove(PARTIAL).map_err(&failed)?;
        }
        if self.has(SPENT) {
            // Gone for good before `commit` takes the mark away.
            self.remove(STORE).and_then(|()| self.sync()).map_err(&failed)?;
        } else if self.has(STORE) {
            return Err(StoreFault::Exists);
        }
        let file = self.create_file(PARTIAL).map_err(|cause| match cause.kind() {
            ErrorKind::AlreadyExists => StoreFault::InUse,
            _ => failed(cause),
        })?;
        lock(&file).map(|()| file)
    }

    /// Makes the new file, which is on disk already, the store.
    pub fn commit(&self) -> Result<(), StoreFault> {
        let rename = |()| fs::rename(self.0.join(PARTIAL), self.0.join(STORE));
        let renamed = self.remove(SPENT).and_then(rename);
        renamed.and_then(|()| self.sync()).map_err(StoreFault::io("written"))
    }

    pub fn discard(&self) {
        // The next `begin` tries again.
        let _ = self.remove(PARTIAL);
    }

    /// The store's file, locked.
    pub fn open(&self) -> Result<File, StoreFault> {
        let failed = StoreFault::io("opened");
        let file = OpenOptions::new().read(true).write(true).open(self.0.join(STORE));
        if self.has(SPENT) {
            return Err(StoreFault::Spent);
        }
        let file = file.map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => StoreFault::Missing,
            _ => failed(cause),
        })?;
        lock(&file)?;
        let metadata = file.metadata().map_err(failed)?;
        if !metadata.is_file() {
            return Err(StoreFault::NotAStore);
        }
        #[cfg(unix)]
        match std::os::unix::fs::MetadataExt::mode(&metadata) & 0o777 {
            mode if mode & 0o077 != 0 => return Err(StoreFault::Exposed { mode }),
            _ => {}
        }
        Ok(file)
    }

    /// Marks the store as spent, on disk, and deletes it. Only `file` can still read it, so its
    /// secrets go when this process does.
    pub fn spend(&self, file: &File) -> Result<(), StoreFault> {
        let failed = StoreFault::io("marked as spent");
        // Only one process can create the mark, even where locks do nothing.
        let mark = self.create_file(SPENT).map_err(|cause| match cause.kind() {
            ErrorKind::AlreadyExists => StoreFault::Spent,
            _ => failed(cause),
        })?;
        if let Some(fault) = self.objection(file, &mark).map_err(&failed)? {
            // The mark is not for whatever is there now.
            return Err(self.remove(SPENT).map_or_else(failed, |()| fault));
        }
        // The file may have other names, in directories that have no mark.
        records::void(file).map_err(&failed)?;
        self.remove(STORE).and_then(|()| self.sync()).map_err(failed)
    }

    /// Why `file` must not be used, if it lacks the owner of the file just `made` or is no longer
    /// this directory's store. One that was moved away may have left a copy.
    #[cfg(unix)]
    fn objection(&self, file: &File, made: &File) -> io::Result<Option<StoreFault>> {
        use std::os::unix::fs::MetadataExt;
        let open = file.metadata()?;
        if open.uid() != made.metadata()?.uid() {
            return Ok(Some(StoreFault::NotOwned));
        }
        let is_open = |named: fs::Metadata| (named.dev(), named.ino()) == (open.dev(), open.ino());
        Ok((!fs::metadata(self.0.join(STORE)).is_ok_and(is_open)).then_some(StoreFault::Replaced))
    }

    #[cfg(not(unix))]
    fn objection(&self, _: &File, _: &File) -> io::Result<Option<StoreFault>> {
        Ok((!self.has(STORE)).then_some(StoreFault::Replaced))
    }

    /// An existing directory is closed to others too, unless it serves some other purpose.
    fn create(&self) -> io::Result<()> {
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.0)?;
        #[cfg(unix)]
        if fs::read_dir(&self.0)?.next().is_none() {
            // Only its owner may do this, and the file's own mode is what guards the secrets.
            let _ =
                fs::set_permissions(&self.0, std::os::unix::fs::PermissionsExt::from_mode(0o700));
        }
        Ok(())
    }

    fn create_file(&self, name: &str) -> io::Result<File> {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        options.write(true).create_new(true).open(self.0.join(name))
    }

    fn has(&self, name: &str) -> bool {
        self.0.join(name).symlink_metadata().is_ok()
    }

    fn remove(&self, name: &str) -> io::Result<()> {
        match fs::remove_file(self.0.join(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            outcome => outcome,
        }
    }

    /// Puts the directory's list of names on disk, where the system has a way to.
    fn sync(&self) -> io::Result<()> {
        if cfg!(unix) { File::open(self.0.join("."))?.sync_all() } else { Ok(()) }
    }
}

fn lock(file: &File) -> Result<(), StoreFault> {
    file.try_lock().map_err(|error| match error {
        TryLockError::WouldBlock => StoreFault::InUse,
        TryLockError::Error(cause) => StoreFault::Io { action: "locked", cause },
    })
}
