//! Runs every `simrng` command line that the README, the docs and the help show.
//!
//! A page's commands run in order in one empty folder, so one may use a file that an earlier one
//! wrote. After a `$ ` prompt, the lines shown must be in the output, in order; a line with `...`
//! stands for anything.
//!
//! Each command must exit with one exact code. It is 2 if an error is shown. It is 1 if a negative
//! verdict is shown, or if the command ends with the comment `# exits with 1`. Otherwise it is 0.

use std::path::Path;
use std::process::Command;

use crate::common::{run, simrng};
use crate::tools::has_program;

/// These need a user's program, so the tests that have one run their examples.
const NEED_A_MODEL: [&str; 4] = ["build", "run", "summary", "compare"];

struct Example {
    command: String,
    shown: Vec<String>,
}

/// The programs that a pipeline starts.
fn programs(command: &str) -> impl Iterator<Item = &str> {
    command
        .split(" | ")
        .filter_map(|stage| stage.split_whitespace().find(|word| !word.contains('=')))
}

/// The examples in one block of text.
fn examples(block: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut prompted = false;
    let has_prompts = block
        .lines()
        .any(|line| line.trim_start().starts_with("$ "));
    for line in block.replace("\\\n", " ").lines().map(str::trim) {
        let command = if has_prompts {
            line.strip_prefix("$ ")
        } else {
            Some(line)
        };
        if let Some(command) = command {
            let makes_input = command.starts_with("printf ") || command.starts_with("echo ");
            let needs_a_model = NEED_A_MODEL
                .iter()
                .any(|name| command.contains(&format!("simrng {name} ")));
            prompted = makes_input
                || programs(command).any(|program| program == "simrng") && !needs_a_model;
            if prompted {
                examples.push(Example {
                    command: command.into(),
                    shown: Vec::new(),
                });
            }
        } else if prompted && !line.is_empty() && !line.contains("...") && !line.contains('…') {
            examples.last_mut().unwrap().shown.push(line.into());
        }
    }
    examples
}

fn exit_code(command: &str, shown: &[String]) -> i32 {
    let shows = |start: &str| shown.iter().any(|line| line.starts_with(start));
    let negatives = [
        "FAIL: ",
        "REJECTED: ",
        "Verdict: undecided",
        "Verdict: not found",
    ];
    match shows("error:") {
        true => 2,
        false => (command.ends_with("# exits with 1") || negatives.into_iter().any(shows)).into(),
    }
}

/// Returns how many examples it ran.
fn check(page: &str, examples: impl IntoIterator<Item = Example>) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let built = Path::new(env!("CARGO_BIN_EXE_simrng")).parent().unwrap();
    let path = format!("{}:{}", built.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for Example { command, shown } in examples {
        if !programs(&command)
            .chain(["bash"])
            .all(|program| program == "simrng" || has_program(program))
        {
            continue;
        }
        let mut shell = Command::new("bash");
        shell.args(["-o", "pipefail", "-c", &format!("exec 2>&1; {command}")]);
        shell
            .current_dir(&folder)
            .env("PATH", &path)
            .env_remove("SIMRNG_QUIET");
        let result = run(&mut shell, b"");
        let context = format!("{page}: {command}\n{}", result.stdout);

        assert_eq!(result.code, exit_code(&command, &shown), "{context}");
        let mut output = result.stdout.lines().map(str::trim);
        for line in shown {
            assert!(
                output.any(|printed| printed == line),
                "missing {line:?}: {context}"
            );
        }
        count += 1;
    }
    count
}

#[test]
fn commands_in_the_docs_work() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in docs.chain([root.join("README.md")]) {
        if page.is_file() && page.extension().is_some_and(|extension| extension == "md") {
            let text = std::fs::read_to_string(&page).unwrap();
            let fenced = text
                .split("```")
                .skip(1)
                .step_by(2)
                .filter_map(|block| block.split_once('\n'));
            let shell = fenced
                .filter(|(language, _)| ["", "sh", "bash", "shell", "console"].contains(language));
            count += check(
                &page.display().to_string(),
                shell.flat_map(|(_, block)| examples(block)),
            );
        }
    }
    assert!(count >= 10, "only {count} commands were found");
}

#[test]
fn every_help_has_examples_that_work() {
    let top = simrng(&["--help"]).success();
    let listed = top
        .split_once("Commands:\n")
        .unwrap()
        .1
        .split_once("\n\n")
        .unwrap()
        .0;
    let unwrapped = listed.lines().filter(|line| !line.starts_with("   "));
    let names = unwrapped
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help" && !NEED_A_MODEL.contains(&name));
    let helps = names.map(|name| (name, simrng(&[name, "--help"]).success()));
    for (name, help) in helps.chain([("simrng", top.clone())]) {
        let block = help
            .split_once("Examples:\n")
            .map_or("", |(_, block)| block);
        let block = block.split("\n\n").next().unwrap();
        assert!(check(name, examples(block)) > 0, "{name} has no examples");
    }
}
