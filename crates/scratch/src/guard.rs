//! Cleans up after `kill -9`, which gives the command no chance to do so itself.
//!
//! A small shell script is told of each process group and scratch folder. When its input closes,
//! the command has ended, and the script removes whatever is still on its lists. Windows has no
//! such script: there the system ends the children, and a scratch folder may be left behind.

use std::io::Write;
use std::path::Path;
use std::process::ChildStdin;
use std::sync::LazyLock;

static SCRIPT_INPUT: LazyLock<Option<ChildStdin>> = LazyLock::new(start);

#[cfg(unix)]
fn start() -> Option<ChildStdin> {
    use std::os::unix::process::CommandExt;
    use std::process::{Command, Stdio};

    const SCRIPT: &str = r#"
        groups=' '
        while read -r order name; do
            case $order in
                +) groups="$groups$name " ;;
                -) groups="${groups%% $name *} ${groups#* $name }" ;;
                folder) set -- "$@" "$name" ;;
            esac
        done
        for group in $groups; do kill -s KILL -- "-$group"; done
        for folder; do [ ! -d "$folder" ] || rm -rf -- "$folder" || { sleep 1; rm -rf -- "$folder"; }; done"#;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", SCRIPT]).current_dir("/");
    // In a group of its own, it outlives a signal that is sent to the command's group.
    shell.process_group(0).stdin(Stdio::piped());
    shell.stdout(Stdio::null()).stderr(Stdio::null());
    shell.spawn().ok()?.stdin
}

#[cfg(not(unix))]
fn start() -> Option<ChildStdin> {
    None
}

/// The script is only a second line of defence, so the work goes on if it cannot be reached.
fn tell(line: String) {
    if let Some(mut input) = SCRIPT_INPUT.as_ref() {
        _ = input.write_all(line.as_bytes());
    }
}

#[cfg(unix)]
pub fn watch_group(id: u32) {
    tell(format!("+ {id}\n"));
}

#[cfg(unix)]
pub fn forget_group(id: u32) {
    tell(format!("- {id}\n"));
}

pub fn watch_folder(folder: &Path) {
    // The script must never see a part of a name, or another spelling of it.
    if let Some(name) = folder.to_str().filter(|name| !name.contains('\n')) {
        tell(format!("folder {name}\n"));
    }
}
