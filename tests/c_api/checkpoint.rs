//! Checkpoints: restoring equals never stopping, and a refusal changes nothing.

use std::fs;

use crate::support::{Program, read};

const RUNS: [&str; 2] = ["", "SIMRNG_REPLICATION=7"];

/// Each file, with the run that saved it and the way to go on from there.
const FIXTURES: [(&str, &str, &str); 4] = [
    ("checkpoint-v1.txt", "first", "second"),
    (
        "checkpoint-v1-replication.txt",
        "SIMRNG_REPLICATION=7 first",
        "second",
    ),
    ("checkpoint-v2.txt", "first keep", "resume second"),
    (
        "checkpoint-v2-replication.txt",
        "SIMRNG_REPLICATION=rank PMI_RANK=6 first keep",
        "resume second",
    ),
];

fn program() -> Program {
    Program::new("c_tests/streams/checkpoint.c")
}

/// The numbers and the report.
fn results(program: &Program, line: &str) -> (String, String) {
    let outcome = program
        .run(&format!("SIMRNG_QUIET=1 SIMRNG_REPORT=1 {line}"))
        .succeeds();
    (outcome.stdout, outcome.stderr)
}

#[test]
fn restoring_equals_never_stopping() {
    let program = program();
    for setting in RUNS {
        let unbroken = results(&program, &format!("{setting} first second"));
        assert_eq!(
            results(&program, &format!("{setting} first save c second")),
            unbroken
        );
        assert_eq!(results(&program, "restore c second"), unbroken);
        let (numbers, report) = results(
            &program,
            &format!("{setting} first save c second restore c second"),
        );
        assert_eq!((numbers, report), (unbroken.0.repeat(2), unbroken.1));
    }
}

#[test]
fn seeds_that_were_read_before_a_checkpoint_resume_after_it() {
    let program = program();
    for setting in RUNS {
        let unbroken = results(&program, &format!("{setting} keep save c resume"));
        assert_eq!(results(&program, "restore c resume"), unbroken);
    }
}

/// The numbers of a rank, which must have had nothing refused.
fn as_rank(program: &Program, rank: u32, work: &str) -> String {
    let line = format!("SIMRNG_QUIET=1 SIMRNG_REPLICATION=rank PMI_RANK={rank} {work}");
    program.run(&line).runs_clean().stdout
}

fn checkpoint_files(program: &Program) -> Vec<String> {
    let names = fs::read_dir(&program.folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| !name.starts_with("program")).collect()
}

#[test]
fn ranks_that_share_a_path_each_resume_their_own_checkpoint() {
    // They race to take the path, and then meet at its file as they save again and again.
    for (is_made_beforehand, saves) in [(true, 1), (false, 20)] {
        let work = &format!("first {} second", "save c ".repeat(saves));
        let program = &program();
        if is_made_beforehand {
            fs::write(program.folder.path().join("c"), "").unwrap();
        }
        let unbroken = std::thread::scope(|scope| {
            [0, 1, 2]
                .map(|rank| scope.spawn(move || as_rank(program, rank, work)))
                .map(|run| run.join().unwrap())
        });
        assert_ne!(unbroken[0], unbroken[1]);
        let resumed = [0, 1, 2].map(|rank| as_rank(program, rank, "restore c second"));
        assert_eq!(resumed, unbroken);
        let files = checkpoint_files(program);
        assert!(files.len() == 3 && files.contains(&"c".into()), "{files:?}");
    }
}

#[test]
fn a_rank_takes_a_free_path_unless_another_is_taking_it() {
    let program = program();
    let claim = program.folder.path().join("c.simrng-claim");
    fs::write(program.folder.path().join("c"), "").unwrap();
    fs::write(&claim, "").unwrap();
    let unbroken = as_rank(&program, 1, "first save c second");
    assert_eq!(read(program.folder.path().join("c")), "");
    assert_eq!(as_rank(&program, 1, "restore c second"), unbroken);

    fs::remove_file(claim).unwrap();
    as_rank(&program, 1, "save c save c");
    assert_eq!(checkpoint_files(&program), ["c"]);
}

#[test]
fn an_overlap_that_spans_a_restart_is_found() {
    let program = program();
    program.run("first save c").runs_clean();
    program
        .run("restore c second")
        .says("streams 1 and 2 share 2 numbers");
}

#[test]
fn stored_checkpoints_open_even_from_windows() {
    let program = program();
    for (name, before, after) in FIXTURES {
        let fixture = &format!("tests/data/{name}");
        let unbroken = results(&program, &format!("{before} {after}"));
        for text in [
            read(fixture),
            format!("\u{feff}{}\r\n", read(fixture).replace('\n', "\r\n")),
        ] {
            fs::write(program.folder.path().join("c"), text).unwrap();
            assert_eq!(results(&program, &format!("restore c {after}")), unbroken);
        }
    }
}

#[test]
fn a_bad_file_is_refused_with_the_reason() {
    let program = program();
    let unbroken = format!("refused\n{}", program.run("first second").stdout);
    let good = read("tests/data/checkpoint-v1-replication.txt");
    let refuses = |file: &str, reason| {
        let outcome = program
            .run(&format!("first restore {file} second"))
            .succeeds();
        assert_eq!(
            outcome
                .says(&format!("cannot restore {file}: "))
                .says(reason)
                .stdout,
            unbroken
        );
    };
    for (text, reason) in [
        (&good[..good.len() / 2], "cut short"),
        (
            &good.replace("replication 7", "replication 8"),
            "checksum does not match",
        ),
        (
            &good.replace("checkpoint 1 ", "checkpoint 4 "),
            "version 4, which is newer",
        ),
        ("", "not a checkpoint"),
    ] {
        fs::write(program.folder.path().join("c"), text).unwrap();
        refuses("c", reason);
    }
    refuses("missing", "(os error 2)");
    refuses(".", "not a regular file");
    fs::File::create(program.folder.path().join("c"))
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    refuses("c", "the limit is");
}

#[test]
fn a_change_of_replication_is_pointed_out() {
    let program = program();
    program.run("SIMRNG_REPLICATION=2 first save c").succeeds();
    program
        .run("restore c")
        .says("replication 2 is on")
        .says_lines(1);
    program
        .run("SIMRNG_REPLICATION=3 restore c")
        .says("takes the place of replication 3")
        .says("call simrng_set_replication(3)");
}

#[cfg(unix)]
#[test]
fn a_save_that_fails_part_way_keeps_the_old_file() {
    let program = program();
    let folder = program.folder.path();
    fs::write(folder.join("old"), "precious").unwrap();
    std::os::unix::fs::symlink("old", folder.join("c")).unwrap();
    let mut limited = crate::support::clean_command("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 0; exec \"$@\" first save c",
        "sh",
    ]);
    // valgrind needs to write files of its own.
    limited
        .args(
            crate::support::runner()
                .iter()
                .take_while(|word| *word != "valgrind"),
        )
        .arg(program.path());
    crate::support::run(limited.current_dir(folder))
        .prints("refused")
        .says("cannot save c");
    assert_eq!(read(folder.join("old")), "precious");
    assert_eq!(
        fs::read_dir(folder).unwrap().count(),
        3,
        "a draft was left behind"
    );

    program.run("save c").runs_clean();
    assert!(
        folder.join("c").is_symlink()
            && read(folder.join("old")).starts_with("simrng-checkpoint 2 ")
    );
    program
        .run("save no/such/folder")
        .prints("refused")
        .says("No such file");
}
