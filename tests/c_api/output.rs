//! Linking simrng never changes a program's own files, output or exit status.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown, symlink};
use std::process::Stdio;

use crate::support::{Link, Outcome, Program, clean_command, read, run, runner};

struct Model(Program);

impl Model {
    fn new() -> Self {
        Self(Program::new("c_tests/robustness/output.c"))
    }

    /// Runs a line of the shell, in which `$model` runs the program.
    fn shell(&self, line: &str) -> Outcome {
        // valgrind keeps standard error for itself.
        let runner = runner().into_iter().take_while(|word| word != "valgrind");
        let model = Vec::from_iter(runner.chain(["./program".to_owned()])).join(" ");
        run(clean_command("sh")
            .args(["-c", line])
            .env("model", model)
            .current_dir(&self.0.folder))
    }

    fn file(&self, name: &str) -> String {
        read(self.0.folder.path().join(name))
    }
}

fn lines(count: usize) -> String {
    (1..=count).map(|i| format!("line {i}\n")).collect()
}

#[test]
fn a_report_or_checkpoint_sent_to_an_open_stream_follows_the_programs_output() {
    let model = Model::new();
    for (line, start) in [
        (
            "SIMRNG_REPORT=/dev/stdout $model draw 1 print 2000 > out",
            "simrng report\n",
        ),
        (
            "SIMRNG_REPORT=/dev/stdout $model draw 1 print 2000 | cat > out",
            "simrng report\n",
        ),
        (
            "SIMRNG_REPORT=out $model draw 1 print 2000 > out",
            "simrng report\n",
        ),
        (
            "SIMRNG_REPORT=1 $model draw 1 print 2000 > out 2>&1",
            "simrng report\n",
        ),
        (
            "$model print 2000 > out; SIMRNG_REPORT=/dev/stderr $model draw 1 2>> out",
            "simrng report\n",
        ),
        (
            "$model print 2000 > out; SIMRNG_REPORT=/dev/fd/5 $model draw 1 5>> out",
            "simrng report\n",
        ),
        (
            "SIMRNG_REPLICATION=rank PMI_RANK=2 SIMRNG_REPORT=/dev/stdout $model draw 1 print 2000 > out",
            "simrng report, replication 3\n",
        ),
        (
            "$model print 2000 save /dev/stdout > out",
            "simrng-checkpoint ",
        ),
        (
            "$model print 2000 save /dev/stdout | cat > out",
            "simrng-checkpoint ",
        ),
    ] {
        model.shell(line).succeeds();
        assert!(
            model.file("out").starts_with(&(lines(2000) + start)),
            "{line}"
        );
    }
    model
        .shell("$model print 1 save /dev/stdout print 2 > out")
        .runs_clean();
    let out = model.file("out");
    assert!(
        out.starts_with("line 1\nsimrng-checkpoint ") && out.ends_with(&lines(2)),
        "{out}"
    );
}

#[test]
fn a_warning_to_a_closed_pipe_loses_neither_results_nor_status() {
    for link in [Link::Shared, Link::Static] {
        let program = Program::linked("c_tests/robustness/output.c", link);
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = program.command();
        let status = command
            .args(["overlap", "results"])
            .env("SIMRNG_REPORT", "1")
            .stdin(Stdio::null())
            .stderr(writer)
            .status();
        assert_eq!(status.unwrap().code(), Some(0));
        assert_eq!(read(program.folder.path().join("results.txt")), lines(2000));
    }
}

#[test]
fn nothing_of_ours_lands_in_a_file_that_took_a_standard_descriptor() {
    let model = Model::new();
    for line in [
        "SIMRNG_REPORT=1 $model results overlap 2>&-",
        "SIMRNG_REPORT=1 $model fclose results overlap",
        "SIMRNG_REPLICATION=1 SIMRNG_REPORT=/dev/stderr $model fclose results draw 1",
        "SIMRNG_REPORT=/dev/stdout $model results draw 1 >&-",
    ] {
        model.shell(line).succeeds();
        assert!(model.file("results.txt") == lines(2000), "{line}");
    }
    model.shell("$model reopen log overlap").runs_clean();
    assert!(model.file("log").contains("share 1 number"));
}

#[test]
fn forked_children_keep_every_report_and_replace_an_earlier_runs() {
    let model = Model::new();
    for (work, reports) in [
        ("children 5", 5),
        ("children 3 draw 9", 4),
        ("children 2", 2),
    ] {
        model
            .shell(&format!("SIMRNG_REPORT=report $model {work}"))
            .runs_clean();
        let report = model.file("report");
        assert_eq!(
            report.matches("simrng report\n").count(),
            reports,
            "{report}"
        );
        assert_eq!(
            report.matches("No overlap was found").count(),
            reports,
            "{report}"
        );
    }
}

#[test]
fn the_report_stays_in_the_folder_where_the_program_started() {
    let model = Model::new();
    model
        .shell("mkdir away; SIMRNG_REPORT=report $model chdir away draw 1; rmdir away")
        .runs_clean();
    assert!(model.file("report").starts_with("simrng report"));
}

#[test]
fn saving_keeps_links_and_the_owner() {
    let model = Model::new();
    let path = |name| model.0.folder.path().join(name);
    symlink("second link", path("link")).unwrap();
    symlink("target", path("second link")).unwrap();
    model.shell("$model save link").runs_clean();
    assert!(path("link").is_symlink() && model.file("target").starts_with("simrng-checkpoint"));

    // Only root can give a file away. Anyone else checks that their own stays theirs.
    _ = chown(path("target"), Some(4321), Some(4322));
    let owner = || {
        fs::metadata(path("target"))
            .map(|file| (file.uid(), file.gid()))
            .unwrap()
    };
    let before = owner();
    model.shell("$model draw 1 save link").runs_clean();
    assert_eq!(owner(), before);

    fs::hard_link(path("target"), path("twin")).unwrap();
    model.shell("$model draw 2 save target").runs_clean();
    assert!(model.file("twin").contains("lcgrand 2 used"));
    model.shell("$model save target save fresh").runs_clean();
    assert_eq!(model.file("twin"), model.file("fresh"));
    symlink("loop", path("loop")).unwrap();
    model
        .shell("$model save loop")
        .prints("refused")
        .says("symbolic links");
}
