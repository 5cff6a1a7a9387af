//! The executor that runs the user's program, as a process for each job.

use std::collections::{BTreeSet, HashSet};
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, OnceLock};

use scratch::ReadProbe;

use super::lookout::{Lookout, Namer, start_of};
use super::model::{Model, file_name};
use super::setup::Setup;
use super::stdin::Stdin;
use super::worker::{Attempt, Worker};
use super::{Execution, Executor};
use crate::Result;
use crate::design::Design;
use crate::event::{Event, Tell};
use crate::folder::Recipe;
use crate::replication::Job;
use crate::report_file::ReportFile;

pub struct Processes<'a> {
    model: &'a Model,
    setup: &'a Setup,
    stdin: Stdin,
    first_recipe: Recipe,
    /// The recipe once standard input has been waited for.
    full_recipe: OnceLock<Recipe>,
    lookout: Mutex<Lookout>,
    /// The files that are known to be none of the report's files.
    cleared: Mutex<HashSet<String>>,
    /// They tell if the program reads one of the report's files by an absolute path.
    probes: Vec<(&'a ReportFile, ReadProbe)>,
    tell: Tell<'a>,
}

impl<'a> Processes<'a> {
    pub fn new(
        model: &'a Model,
        setup: &'a Setup,
        designs: &[Design],
        tell: Tell<'a>,
    ) -> Result<Self> {
        let source = |path| (model.forms.template_at(path)).map_or(path, |it| &it.source);
        let mut stdin = Stdin::new(setup.stdin.as_deref().map(source), &setup.launch)?;
        let template = (stdin.origin.as_deref()).and_then(|it| model.forms.template_at(it));
        stdin.filled = template.map(|it| it.target.clone());
        for (template, _) in
            (model.forms.templates.iter()).filter(|it| it.1.names().next().is_none())
        {
            tell(Event::Warning(format!(
                "the template {} has no place to fill. Write {{NAME}} in it, and give the values with --vary NAME=1,2,5",
                template.source.file_name().unwrap_or_default().display()
            )));
        }
        let recipe = model.recipe(&stdin, setup)?;
        let named = Vec::from_iter(
            setup
                .inputs
                .iter()
                .map(|it| file_name(it))
                .chain(model.scripts()),
        );
        for file in &setup.report_files {
            file.check_inputs(&recipe, named.iter())?;
        }
        let lookout = lookout(model, setup, designs, &stdin)?.into();
        // From here on, nothing of ours reads these files. The user may well open an earlier report.
        let files = setup.report_files.iter().filter(|it| !it.is_earlier_report);
        let probes = files.filter_map(|file| Some((file, ReadProbe::set(&file.real)?)));
        Ok(Self {
            model,
            setup,
            first_recipe: recipe,
            full_recipe: OnceLock::new(),
            stdin,
            lookout,
            cleared: Mutex::default(),
            probes: probes.collect(),
            tell,
        })
    }

    /// Stops the experiment if one of the user's files is in danger.
    fn check_files(&self, execution: &mut Execution) -> Result<()> {
        let (number, read) = (execution.replication.job.number, &mut execution.read);
        let named = (self.lookout.lock().expect("no worker panics")).look(number, read)?;
        read.extend(named);
        for file in &self.setup.report_files {
            let cleared = self.cleared.lock().expect("no worker panics");
            file.check_inputs(
                self.recipe(),
                read.iter().filter(|it| !cleared.contains(*it)),
            )?;
        }
        if !self.setup.report_files.is_empty() {
            (self.cleared.lock().expect("no worker panics")).extend(read.iter().cloned());
        }
        match self.probes.iter().find(|(_, probe)| probe.was_read()) {
            Some((file, _)) => Err(file.refusal("it was read while the program ran").into()),
            None => Ok(()),
        }
    }

    /// Gets the real standard input, now that the program is known to need it.
    pub fn wait_for_input(&self) -> Result<()> {
        self.stdin.wait(self.tell, |stdin, path| {
            (self.lookout.lock().expect("no worker panics")).search_always(
                "standard input",
                &start_of(path),
                Namer::Input,
            );
            self.full_recipe.get_or_init(|| Recipe {
                stdin,
                ..self.first_recipe.clone()
            });
        })
    }
}

impl<'a> Executor for Processes<'a> {
    type Worker = Worker<'a>;

    fn recipe(&self) -> &Recipe {
        self.full_recipe.get().unwrap_or(&self.first_recipe)
    }

    fn worker(&self) -> Result<Worker<'a>> {
        Worker::new(self.model, self.setup)
    }

    fn execute(
        &self,
        worker: &mut Worker<'a>,
        job: &Job,
        is_abandoned: &AtomicBool,
    ) -> Result<Option<Execution>> {
        loop {
            match worker.run(job, &self.stdin, is_abandoned)? {
                Attempt::Ran(mut execution) => {
                    self.check_files(&mut execution)?;
                    return Ok(Some(*execution));
                }
                Attempt::Abandoned => return Ok(None),
                Attempt::NeedsInput => self.wait_for_input()?,
            }
        }
    }
}

/// Watches the files that the program could learn of, in whatever way.
fn lookout(model: &Model, setup: &Setup, designs: &[Design], stdin: &Stdin) -> Result<Lookout> {
    let mut lookout = Lookout::new(setup.is_report);
    lookout.search_always("the program", &start_of(&model.program), Namer::Program);
    lookout.search_always("standard input", &start_of(&stdin.path()), Namer::Input);
    let words = setup.command[1..].join("\n".as_ref());
    lookout.search_always("the command", words.as_encoded_bytes(), Namer::Program);
    let values = designs
        .iter()
        .flat_map(Design::settings)
        .map(|it| it.1.as_str());
    let values = Vec::from_iter(BTreeSet::from_iter(values)).join("\n");
    lookout.search_always("a varied value", values.as_bytes(), Namer::Input);
    for (template, _) in &model.forms.templates {
        let title = format!("the template {}", template.source.display());
        lookout.search_always(&title, &template.bytes, Namer::Input);
    }
    for (name, value) in &setup.launch.environment {
        lookout.search_always(
            &format!("the variable {name}"),
            value.as_bytes(),
            Namer::Environment,
        );
    }
    for (name, path) in model.files().filter(|it| !model.is_program(&it.0)) {
        scratch::check_interrupt()?;
        lookout.search_file(name, &path);
    }
    Ok(lookout)
}
