//! Notices a replication that writes to one of the user's own files.
//!
//! An absolute path leads out of the private copy, and nothing can stop the program from following
//! it. So the files that the program and its inputs name in that way are watched. Other files are
//! not, since the user may go on working while an experiment runs.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::model::{has_script_name, is_job_log};
use super::named_paths::{Finder, names_in};
use crate::Result;

/// Only so much of each file is searched for paths.
const MOST_SEARCHED: u64 = 16_000_000;
/// The old contents of watched files are held up to this size in all.
const MOST_HELD: u64 = 64_000_000;
/// Only so many files are watched for one name of a folder.
const MOST_IN_A_FOLDER: usize = 1000;

/// With more watched files than this, some replications are passed over, to save time.
const MOST_IN_EVERY_LOOK: usize = 50;

/// What names the paths.
#[derive(Clone, Copy, PartialEq)]
pub enum Namer {
    /// Any write to a file that an input names is a result in the wrong place.
    Input,
    /// A program may keep a log or a lock of its own, so only a loss of contents counts.
    Program,
    /// The same, and it names many folders that are none of the program's business.
    Environment,
}

/// The paths that one file names.
struct Named {
    namer: Namer,
    /// Words for the user.
    title: String,
    files: BTreeSet<PathBuf>,
    /// Those of them that the program may read.
    inputs: Vec<String>,
    /// Folders, each with the start of the names that are meant. Others may write there too, so
    /// these count only in the first replication.
    folders: BTreeSet<(PathBuf, String)>,
}

/// A file as it was before any replication.
struct Original {
    stamp: Option<(u64, SystemTime)>,
    contents: Option<Vec<u8>>,
}

pub struct Lookout {
    /// Tells whether a file is one of simrng's own reports.
    is_report: fn(&Path) -> bool,
    finder: Finder,
    /// By the name in the recipe of the file that names them.
    in_files: HashMap<String, Named>,
    /// Those that count for every replication.
    always: Vec<Named>,
    originals: BTreeMap<PathBuf, Original>,
    held: u64,
    has_looked: bool,
    /// How many more replications end before the next look.
    rest: usize,
}

impl Lookout {
    pub fn new(is_report: fn(&Path) -> bool) -> Self {
        Self {
            is_report,
            finder: Finder::default(),
            in_files: HashMap::new(),
            always: Vec::new(),
            originals: BTreeMap::new(),
            held: 0,
            has_looked: false,
            rest: 0,
        }
    }

    /// Watches the paths in one of the recipe's files, for the replications that read it.
    pub fn search_file(&mut self, name: String, path: &Path) {
        let bytes = start_of(path);
        let is_code = bytes.starts_with(b"#!") || has_script_name(path);
        let named = self.search(
            &name,
            &bytes,
            if is_code {
                Namer::Program
            } else {
                Namer::Input
            },
        );
        if !named.files.is_empty() || !named.folders.is_empty() {
            self.in_files.insert(name, named);
        }
    }

    /// Watches the paths in `bytes`, for every replication.
    pub fn search_always(&mut self, title: &str, bytes: &[u8], namer: Namer) {
        let named = self.search(title, bytes, namer);
        self.always.push(named);
    }

    /// Fails if a watched file was written. Else it gives the watched files that may be inputs.
    pub fn look(&mut self, number: u32, read: &[String]) -> Result<Vec<String>> {
        if self.rest > 0 {
            self.rest -= 1;
            return Ok(Vec::new());
        }
        let (mut inputs, mut count) = (Vec::new(), 0);
        for named in (read.iter().filter_map(|it| self.in_files.get(it))).chain(&self.always) {
            let folders = named.folders.iter().filter(|_| !self.has_looked);
            let in_folders =
                folders.flat_map(|(folder, start)| files_in(folder, start, names_in(folder)));
            let paths = BTreeSet::from_iter(named.files.iter().cloned().chain(in_folders));
            let is_new_folder = |path: &PathBuf| named.files.contains(path) && path.is_dir();
            let harmed = Vec::from_iter(
                paths
                    .iter()
                    .filter(|it| self.is_harmed(it, named.namer) || is_new_folder(it)),
            );
            if !harmed.is_empty() {
                return Err(self.alarm(number, &harmed, &named.title).into());
            }
            inputs.extend_from_slice(&named.inputs);
            count += named.files.len();
        }
        (self.has_looked, self.rest) = (true, count / MOST_IN_EVERY_LOOK);
        Ok(inputs)
    }

    fn search(&mut self, title: &str, bytes: &[u8], namer: Namer) -> Named {
        let is_text = !bytes.contains(&0);
        let namer = if is_text { namer } else { Namer::Program };
        let (mut files, mut folders) = (BTreeSet::new(), BTreeSet::new());
        for mention in self.finder.mentions(bytes, is_text) {
            let path = mention.folder.join(&mention.word);
            // A shell may rewrite a file such as .history at any time.
            let names =
                (mention.names.iter()).filter(|it| namer == Namer::Input || !it.starts_with('.'));
            let (inner, plain): (Vec<_>, _) = names
                .map(|it| mention.folder.join(it))
                .partition(|it| it.is_dir());
            files.extend(plain);
            files.extend((namer == Namer::Input && !path.is_dir()).then_some(path));
            // A compiled program names the folders that it was built in.
            if namer != Namer::Environment && is_text || mention.is_format {
                folders.extend(inner.iter().map(|it| (it.clone(), String::new())));
                folders.extend(inner.is_empty().then_some((mention.folder, mention.word)));
            }
        }
        folders.retain(|(folder, start)| !start.is_empty() || !is_shared(folder));
        let mut paths = Vec::from_iter(files.iter().cloned());
        folders.retain(|(folder, start)| {
            let names = self.finder.listing(folder);
            let names = names
                .range(start.clone()..)
                .take_while(|it| it.starts_with(start));
            let names = Vec::from_iter(names.take(MOST_IN_A_FOLDER + 1).cloned());
            let is_small = names.len() <= MOST_IN_A_FOLDER;
            paths.extend(files_in(
                folder,
                start,
                names.into_iter().filter(|_| is_small),
            ));
            is_small
        });
        paths.into_iter().for_each(|path| self.remember(path));
        let holds_data = |path: &Path| {
            !is_system(path) && stamp(path).is_some_and(|it| it.0 > 0) && !(self.is_report)(path)
        };
        let inputs = files
            .iter()
            .filter(|it| namer == Namer::Input && it.is_file() || holds_data(it));
        let inputs = inputs.map(|it| it.to_string_lossy().into_owned()).collect();
        let title = title.to_owned();
        Named {
            namer,
            title,
            files,
            inputs,
            folders,
        }
    }

    fn remember(&mut self, path: PathBuf) {
        self.originals.entry(path).or_insert_with_key(|path| {
            let stamp = stamp(path);
            let size = stamp
                .map(|it| it.0)
                .filter(|size| !is_system(path) && self.held + size <= MOST_HELD);
            self.held += size.unwrap_or(0);
            let contents = size.and_then(|_| fs::read(path).ok());
            Original { stamp, contents }
        });
    }

    fn is_harmed(&self, path: &Path, namer: Namer) -> bool {
        let original = self.originals.get(path);
        stamp(path) != original.and_then(|it| it.stamp)
            && (namer == Namer::Input || original.is_some_and(|it| it.is_lost(path)))
            && !is_own_stream(path)
    }

    /// Saves what was lost, and says what happened.
    fn alarm(&self, number: u32, harmed: &[&PathBuf], title: &str) -> String {
        let saved = Vec::from_iter(
            harmed
                .iter()
                .filter_map(|path| self.originals.get(*path)?.rescue(path)),
        );
        let saved = saved
            .first()
            .map(|it| format!(" What it held before is saved as {}.", it.display()));
        let others = match harmed.len() {
            1 => String::new(),
            count => format!(" and {} more", count - 1),
        };
        format!(
            "{}{others} changed while replication {number} ran, and {title} names it by an absolute path. Such a path leads out of the private copy, so every replication would write over your own file.{} Write a relative path there, such as {}",
            harmed[0].display(),
            saved.unwrap_or_default(),
            harmed[0].file_name().unwrap_or_default().display()
        )
    }
}

impl Original {
    /// Whether the file no longer starts with what it held.
    fn is_lost(&self, path: &Path) -> bool {
        match (&self.contents, self.stamp) {
            (_, None | Some((0, _))) => false,
            (Some(old), _) => !fs::read(path).is_ok_and(|new| new.starts_with(old)),
            (None, Some((size, _))) => stamp(path).is_none_or(|new| new.0 <= size),
        }
    }

    /// The file itself is left alone, since it may be the user who changed it.
    fn rescue(&self, path: &Path) -> Option<PathBuf> {
        let contents = self.contents.as_ref().filter(|_| self.is_lost(path))?;
        let names =
            (1..100).map(|count| PathBuf::from(format!("{}.saved-{count}", path.display())));
        let mut files = names.filter_map(|name| Some((File::create_new(&name).ok()?, name)));
        let (mut file, name) = files.next()?;
        file.write_all(contents).ok().map(|()| name)
    }
}

pub fn start_of(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    _ = File::open(path).and_then(|file| file.take(MOST_SEARCHED).read_to_end(&mut bytes));
    bytes
}

fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    let metadata = path.metadata().ok().filter(|it| it.is_file())?;
    Some((metadata.len(), metadata.modified().ok()?))
}

/// Those of `names` that have this start, apart from what editors and schedulers write.
fn files_in(folder: &Path, start: &str, names: impl Iterator<Item = String>) -> Vec<PathBuf> {
    let is_meant =
        |name: &String| name.starts_with(start) && !name.starts_with('.') && !is_job_log(name);
    names.filter(is_meant).map(|it| folder.join(it)).collect()
}

fn is_system(path: &Path) -> bool {
    [
        "/bin",
        "/etc",
        "/lib",
        "/lib64",
        "/usr/bin",
        "/usr/include",
        "/usr/lib",
        "/usr/share",
    ]
    .iter()
    .any(|it| path.starts_with(it))
}

/// Whether many programs write to this folder.
fn is_shared(folder: &Path) -> bool {
    let shared = [
        std::env::temp_dir(),
        "/var/tmp".into(),
        "/tmp".into(),
        "/dev/shm".into(),
    ];
    shared.iter().any(|it| it.starts_with(folder)) || is_system(folder)
}

/// Whether this command's own output goes to the file.
fn is_own_stream(path: &Path) -> bool {
    let real = |path: &Path| fs::canonicalize(path).ok();
    real(path).is_some_and(|it| {
        ["/dev/stdout", "/dev/stderr"]
            .iter()
            .any(|own| real(own.as_ref()).as_ref() == Some(&it))
    })
}
