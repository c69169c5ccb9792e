//! Kills, full disks, concurrent edits, permissions and links.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output};

use owlrev::{Control, KnowledgeBase, PlanOptions, Semantics};

use crate::support::Folder;
use crate::{plain, triples};

const DELETE: &str = "DELETE DATA { :a a :A }";
const BOTH: [&str; 2] = ["kb.ttl", "large.ttl"];

/// A small file, and a large one that is written after it.
fn small_and_large() -> Folder {
    let folder = Folder::with(":a a :A, :B .");
    folder.turtle("large.ttl", &format!(":a a :A .\n# {}", "-".repeat(100_000)));
    folder
}

/// Runs the deletion where no file may grow beyond a few kilobytes. The system then signals, and refuses the write.
fn with_little_room(folder: &Folder, on_signal: &str) -> Output {
    let script = format!("trap {on_signal} XFSZ; ulimit -c 0; ulimit -f 16; exec \"$@\"");
    let command = folder.command(&["update", BOTH[0], BOTH[1], "--semantics", "plain", "-e", DELETE, "--in-place"]);
    let mut shell = Command::new("sh");
    shell.current_dir(folder.path("")).args(["-c", &script, "sh"]).arg(command.get_program()).args(command.get_args());
    shell.output().unwrap()
}

#[test]
fn a_kill_during_writing_leaves_every_file_whole() {
    let folder = small_and_large();
    let before = BOTH.map(|name| folder.read(name));
    assert!(with_little_room(&folder, "-").status.signal().is_some());
    assert_eq!(BOTH.map(|name| folder.read(name)), before);
    assert_eq!(folder.names().len(), 4, "it was killed with both temporary files begun");
    plain(&folder, &BOTH, DELETE, &["--in-place"]).exits(0);
    assert_eq!(folder.names(), BOTH);
}

#[test]
fn a_full_disk_changes_nothing() {
    let folder = small_and_large();
    let before = BOTH.map(|name| folder.read(name));
    let output = with_little_room(&folder, "''");
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("large.ttl: File too large"));
    assert_eq!(BOTH.map(|name| folder.read(name)), before);
    assert_eq!(folder.names(), BOTH);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_for_one_output_stops_the_others() {
    let folder = Folder::with(":a a :A .");
    plain(&folder, &["kb.ttl"], DELETE, &["--in-place", "--undo", "/dev/full"]).exits(2).says("No space left");
    assert_eq!((triples(&folder, &["kb.ttl"]), folder.names()), (vec![":a a :A".into()], vec!["kb.ttl".into()]));
}

#[test]
fn many_files_change_together_under_a_low_limit_on_open_files() {
    let folder = Folder::new();
    let names: Vec<_> = (0..300).map(|number| format!("{number:03}.ttl")).collect();
    for name in &names {
        folder.turtle(name, ":a a :A, :B .");
    }
    let mut shell = Command::new("sh");
    shell.current_dir(folder.path("")).args(["-c", "ulimit -Sn 256; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_owlrev")]);
    let output =
        shell.args(["update", "--semantics", "plain", "-e", DELETE, "--in-place"]).args(&names).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(folder.names(), names);
    assert!(names.iter().all(|name| folder.read(name).ends_with(":a a :B .\n")));
}

fn apply(base: &mut KnowledgeBase, update: &str) {
    let plan = base.plan(update, &PlanOptions::new().semantics(Semantics::Plain), &Control::new()).unwrap();
    base.apply(&plan).unwrap();
}

#[test]
fn a_concurrent_edit_is_never_overwritten() {
    let folder = small_and_large();
    let mut base = KnowledgeBase::open(BOTH.map(|name| folder.path(name))).unwrap();
    apply(&mut base, DELETE);
    let staged = base.saving(&Control::new()).in_place(None).unwrap();
    // The same length, within the same second.
    let edited = [folder.read("kb.ttl"), folder.read("large.ttl").replace(":A", ":Z")];
    folder.write("large.ttl", &edited[1]);
    for refusal in [staged.commit().map(drop), base.save(folder.path("large.ttl")).map(drop)] {
        assert!(refusal.unwrap_err().to_string().contains("large.ttl has changed since it was read"));
    }
    assert_eq!(BOTH.map(|name| folder.read(name)), edited);
    assert_eq!(folder.names(), BOTH);
}

#[test]
fn ones_own_save_is_no_concurrent_edit() {
    let folder = Folder::with(":a a :A, :B .");
    let original = folder.read("kb.ttl");
    let mut base = KnowledgeBase::open([folder.path("kb.ttl")]).unwrap();
    for (update, wanted) in [(DELETE, original.replace(":A, ", "")), ("INSERT DATA { :a a :A }", original.clone())] {
        apply(&mut base, update);
        base.save_in_place().unwrap();
        assert_eq!(folder.read("kb.ttl"), wanted);
    }
}

#[test]
fn permissions_and_links_are_kept() {
    let folder = Folder::new();
    folder.turtle("real/data.ttl", ":a a :A, :B .");
    fs::set_permissions(folder.path("real/data.ttl"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real/data.ttl", folder.path("kb.ttl")).unwrap();
    plain(&folder, &["kb.ttl"], DELETE, &["--in-place"]).exits(0);
    assert!(folder.path("kb.ttl").is_symlink());
    assert_eq!(triples(&folder, &["real/data.ttl"]), [":a a :B"]);
    assert_eq!(fs::metadata(folder.path("real/data.ttl")).unwrap().permissions().mode() & 0o777, 0o640);
}
