//! Writes the parts of a copy as a file of their own, ready for their trial.

use std::collections::BTreeSet;

use super::body::{self, FAILED_ASSERTS, is_keyword};
use super::outline::{Declaration, Function, Kind, Outline, Variable};
use super::parts::{IMPURE, PURE, Parts, contains};
use super::tokens::{Token, has, has_run};
use crate::family::{Family, Role, Routine, SEED, STREAM};
use crate::proof::{self, Doubt, OWN, Specimen, flow};

/// A function of a copy, and the routine of its family that replaces it.
#[derive(Clone, Copy)]
pub struct Member<'o, 'a> {
    pub function: &'o Function<'a>,
    pub routine: &'static Routine,
}

impl Member<'_, '_> {
    /// For each of the routine's parameters, the index of the function's own.
    pub fn order(&self) -> Vec<usize> {
        let Function {
            parameters, body, ..
        } = self.function;
        let is_index = |at: usize| {
            let name = parameters[at].name.unwrap_or_default();
            has_run(body, &["[", name]) || name.to_lowercase().contains("str")
        };
        // A few copies take the stream first.
        match parameters.len() {
            2 if self.routine.role != Role::Other && is_index(0) && !is_index(1) => vec![1, 0],
            count => Vec::from_iter(0..count),
        }
    }
}

pub struct Writer<'w, 'o, 'a> {
    pub outline: &'o Outline<'a>,
    pub family: &'static Family,
    /// The first one draws.
    pub members: &'w [Member<'o, 'a>],
    pub parts: &'w Parts<'o, 'a>,
    pub table: Option<&'w Variable<'a>>,
    /// The offset of each token in the guards that the switched functions keep.
    pub kept: &'w [usize],
    pub is_cxx: bool,
}

impl<'a> Writer<'_, '_, 'a> {
    /// `seeds` names the variables in which the copy may keep its state.
    pub fn write(&self, seeds: &[&str]) -> Result<Specimen, Doubt> {
        let core = self
            .members
            .iter()
            .filter(|it| it.routine.role != Role::Other);
        let core = Parts::of(self.outline, &Vec::from_iter(core.map(|it| it.function)));
        let constants = self.parts.constants(seeds)?;
        let constants = constants.iter().map(|it| ("simrng_hold", it));
        let watched = Vec::from_iter(constants.chain(self.table.map(|it| ("simrng_watch", it))));
        let doubt = core
            .outsider(&PURE)
            .or_else(|| self.parts.outsider(&[&PURE[..], &IMPURE].concat()));
        if let Some(doubt) = doubt {
            return Err(doubt);
        }
        let (mut text, mut conditions) = (self.prelude(), Vec::new());
        let mut open: &[[&str; 2]] = &[];
        let core = core.functions();
        for declaration in self.parts.declarations() {
            let blocks = &declaration.scope.blocks;
            let shared = open.iter().zip(blocks).take_while(|(a, b)| a == b).count();
            text += &"};\n".repeat(open.len() - shared);
            text.extend(
                blocks[shared..]
                    .iter()
                    .map(|[key, name]| format!("{key} {name} {{\n")),
            );
            open = blocks;
            let mut pieces = self.pieces(declaration, &watched);
            if let Kind::Function(index) = declaration.kind {
                let is_core = contains(&core, &self.outline.functions[index]);
                report_conditions(declaration.tokens, is_core, &mut pieces, &mut conditions);
            }
            text += &(pieces.join(" ") + "\n");
        }
        text += &"};\n".repeat(open.len());
        let outer = watched.iter().filter(|it| !self.parts.is_local(it.1));
        let start =
            String::from_iter(outer.map(|it| watch(it, &it.1.scope.qualified(it.1.name.text))));
        text.extend(
            self.members
                .iter()
                .enumerate()
                .filter_map(|(index, it)| self.entrance(index, it, &start)),
        );
        let is_float = self
            .outline
            .type_has(self.members[0].function.head, "float");
        Ok(Specimen {
            family: self.family,
            text,
            routines: Vec::from_iter(
                (self.members.iter()).map(|it| (it.routine, it.function.name.place.to_string())),
            ),
            conditions,
            lost_guards: self.lost_guards(),
            numbers: self.parts.numbers(self.table.map_or("", |it| it.name.text)),
            settings: format!(
                "#define RESULT {}\n#define TEXTS {}\n",
                if is_float { "float" } else { "double" },
                self.texts()
            ),
        })
    }

    /// The strings in the code, each with a comma after it. They are tried as names of streams.
    fn texts(&self) -> String {
        let tokens = self.parts.declarations().flat_map(|it| it.tokens);
        let texts = tokens
            .map(|it| it.text)
            .filter(|it| it.starts_with('"') && it.is_ascii());
        BTreeSet::from_iter(texts)
            .into_iter()
            .flat_map(|it| [it, ","])
            .collect()
    }

    fn lost_guards(&self) -> Vec<String> {
        // A constructor keeps its body, and a check for lack of memory is no check of the input.
        let makes_stream = |it: &Function| {
            Some(it.name.text) == it.scope.class || it.name.text.ends_with("CreateStream")
        };
        let mut places = Vec::new();
        for Function { body, .. } in self
            .parts
            .functions()
            .into_iter()
            .filter(|it| !makes_stream(it))
        {
            let guards = body::guards(body)
                .into_iter()
                .map(|it| &body[it.condition.start]);
            let assertions = body.iter().filter(|it| FAILED_ASSERTS.contains(&it.text));
            let lost = guards
                .chain(assertions)
                .filter(|it| !self.kept.contains(&it.offset));
            places.extend(lost.map(|it| it.place.to_string()));
        }
        places
    }

    /// The function that a guard calls in the trial, in place of ending the program.
    fn stop(&self, token: &Token) -> &'static str {
        match self.kept.contains(&token.offset) {
            true => "simrng_kept_stop",
            false => "simrng_stop",
        }
    }

    /// The system's headers stand in for the thousands of lines that the preprocessor took from them.
    fn prelude(&self) -> String {
        let tokens = self.parts.declarations().flat_map(|it| it.tokens);
        let words = BTreeSet::from_iter(tokens.map(|it| it.text));
        let needed = PURE
            .iter()
            .chain(&IMPURE)
            .filter(|it| it.1.iter().any(|it| words.contains(it)));
        let mut text = String::new();
        for header in needed.map(|it| it.0).chain(["stddef.h", "stdint.h"]) {
            let of_c = header.strip_suffix(".h");
            if self.is_cxx || of_c.is_some() {
                text += &format!("#include <{header}>\n");
            }
            text.extend(
                of_c.filter(|_| self.is_cxx)
                    .map(|it| format!("#include <c{it}>\n")),
            );
        }
        let linkage = self.linkage();
        text + &format!(
            "{linkage} int simrng_seen(int, int);\n{linkage} void simrng_watch(void *, int);\n\
             {linkage} void simrng_hold(void *, int);\n\
             {linkage} void simrng_changed_argument(int);\n\
             {linkage} void simrng_require_name(const char *, const char *);\n\
             {linkage} void simrng_stop(void);\n{linkage} void simrng_kept_stop(void);\n\
             #define SIMRNG_NO_ARGUMENTS(...) ()\n"
        )
    }

    fn linkage(&self) -> &'static str {
        if self.is_cxx { "extern \"C\"" } else { "" }
    }

    /// The text of each token of a declaration.
    fn pieces(&self, declaration: &Declaration, watched: &[Watch]) -> Vec<String> {
        let tokens = declaration.tokens;
        let is_variable = matches!(declaration.kind, Kind::Variables(_));
        let piece = |(at, token): (usize, &Token)| match token.text {
            "virtual" | "override" | "inline" | "__inline" | "__inline__" if !is_variable => {
                String::new()
            }
            // A function that reports its conditions cannot be run by the compiler.
            "constexpr" if !is_variable => String::new(),
            "constexpr"
                if declaration.scope.class.is_none()
                    && !has(&tokens[..4.min(tokens.len())], "const") =>
            {
                "const".into()
            }
            "using"
                if tokens.get(at + 1).is_some_and(|it| it.text == "namespace")
                    && tokens.len() == 4 =>
            {
                format!("namespace {} {{}} using", tokens[2].text)
            }
            name if FAILED_ASSERTS.contains(&name) => {
                format!("{} SIMRNG_NO_ARGUMENTS", self.stop(token))
            }
            _ => sized(tokens, at),
        };
        let mut pieces = Vec::from_iter(tokens.iter().enumerate().map(piece));
        for guard in body::guards(tokens) {
            pieces[guard.action.clone()].fill(String::new());
            pieces[guard.action.start] = format!("{}();", self.stop(&tokens[guard.action.start]));
        }
        // A variable inside a function can be named only there.
        for it in watched.iter().filter(|it| self.parts.is_local(it.1)) {
            if let Some(name) = tokens
                .iter()
                .position(|token| token.offset == it.1.name.offset)
                && let Some(end) = (name..tokens.len()).find(|&at| tokens[at].text == ";")
            {
                pieces[end] += &watch(it, it.1.name.text);
            }
        }
        pieces
    }

    /// The function through which the trial calls the member at `position`. It begins with `start`,
    /// and makes sure that the member leaves its caller's arguments as they were.
    fn entrance(&self, position: usize, member: &Member, start: &str) -> Option<String> {
        let Member { function, routine } = member;
        let (mut before, mut after) = (start.to_owned(), String::new());
        let changed = format!("simrng_changed_argument({position});");
        let class = function.scope.class.map(|_| function.scope.path.join("::"));
        let on_object = class.is_some() && routine.parameters.first() == Some(&STREAM);
        let given = routine
            .parameters
            .iter()
            .enumerate()
            .skip(usize::from(on_object));
        let mut arguments = vec![String::new(); function.parameters.len()];
        for ((index, &kind), own) in given.zip(member.order()) {
            let parameter = &function.parameters[own];
            let is_array = has(parameter.tokens, "*") || has(parameter.tokens, "[");
            arguments[own] = match kind {
                STREAM => format!("({})simrng_{index}", function.scope.qualified("RngStream")),
                SEED | "double *" if is_array => {
                    let words = (0..parameter.tokens.len()).filter(|&at| {
                        let token = parameter.tokens[at];
                        token.is_word()
                            && Some(token.text) != parameter.name
                            && token.text != "const"
                    });
                    let element =
                        String::from_iter(words.map(|at| sized(parameter.tokens, at) + " "));
                    let each = "for (simrng_i = 0; simrng_i < 6; simrng_i++)";
                    before += &format!(
                        "{{ {element} simrng_words[6]; int simrng_i; {each} simrng_words[simrng_i] = simrng_{index}[simrng_i];"
                    );
                    let word = format!("simrng_{index}[simrng_i]");
                    let ending = match routine.role == Role::Get || routine.name.contains("_Get") {
                        true => format!("{each} {word} = simrng_words[simrng_i]; }}"),
                        false => format!(
                            "{each} if (simrng_words[simrng_i] != ({element}){word}) {changed} }}"
                        ),
                    };
                    after.insert_str(0, &ending);
                    "simrng_words".into()
                }
                // C++ may take it by reference.
                _ => {
                    before += &format!("{{ {kind} simrng_given{index} = simrng_{index};");
                    after.insert_str(
                        0,
                        &format!("if (simrng_given{index} != simrng_{index}) {changed} }}"),
                    );
                    format!("simrng_{index}")
                }
            };
        }
        let (name, arguments) = (function.name.text, arguments.join(", "));
        let call = match &class {
            _ if routine.name.ends_with("DeleteStream") => return None,
            Some(class) if Some(name) == function.scope.class => {
                format!("new {class}({arguments})")
            }
            Some(class) if on_object => format!("(({class} *)simrng_0)->{name}({arguments})"),
            // The function uses no field, so any memory will do for its object.
            Some(class) => format!("(({class} *)&simrng_result)->{name}({arguments})"),
            None => format!("{}({arguments})", function.scope.qualified(name)),
        };
        // The program can read the name in a struct that has the original's fields.
        let has_name =
            |it: &Declaration| has(it.tokens, "Cg") && has_run(it.tokens, &["*", "name"]);
        if name.ends_with("CreateStream") && self.parts.declarations().any(has_name) {
            let stream = function.scope.qualified("RngStream");
            after += &format!("simrng_require_name((({stream})simrng_result)->name, simrng_0);");
        }
        let result = proof::own_result(routine);
        let (variable, statement) = match result {
            _ if result == "void" || function.is_void() => ("long", call),
            // The class's setters return true for success, where C returns 0.
            "int" if class.is_some() && name.ends_with("Seed") => {
                (result, format!("simrng_result = {call} ? 0 : -1"))
            }
            _ => (result, format!("simrng_result = {call}")),
        };
        let parameters = routine.parameters.iter().enumerate();
        let parameters =
            Vec::from_iter(parameters.map(|(index, kind)| format!("{kind} simrng_{index}")));
        Some(format!(
            "{} {result} {OWN}{}({}) {{ {variable} simrng_result = ({variable})1; {before} {statement}; {after} return ({result})simrng_result; }}\n",
            self.linkage(),
            routine.name,
            parameters.join(", ")
        ))
    }
}

/// Makes each condition in a function tell the trial which way it went, and adds its place to `places`.
/// Outside the core, which draws and sets and gets seeds, the original has checks that never fail. So
/// there only a comparison with some number counts.
fn report_conditions(
    tokens: &[Token],
    is_core: bool,
    pieces: &mut [String],
    places: &mut Vec<String>,
) {
    let body = tokens.iter().position(|it| it.text == "{").unwrap_or(0);
    let (tokens, pieces) = (&tokens[body..], &mut pieces[body..]);
    let texts = body::plain_texts(tokens);
    let is_variable =
        |it: &&str| it.starts_with(|it: char| it.is_alphabetic() || it == '_') && !is_keyword(it);
    for span in flow::conditions(&texts) {
        let inside = &texts[span.clone()];
        let has_number = tokens[span.clone()]
            .iter()
            .any(|it| it.number().is_some_and(|it| it != 0.0));
        let waits = flow::has_equality(inside) && has_number && !inside.contains(&"[");
        if inside.iter().any(is_variable) && (is_core || waits) {
            pieces[span.start].insert_str(0, &format!("simrng_seen({}, !!(", places.len()));
            pieces[span.end - 1] += "))";
            places.push(tokens[span.start].place.to_string());
        }
    }
}

/// The trial's function that is to be shown a variable, and that variable.
type Watch<'w, 'a> = (&'static str, &'w Variable<'a>);

fn watch((function, variable): &Watch, name: &str) -> String {
    match has(variable.head, "vector") {
        true => format!("{function}(&{name}[0], {name}.size() * sizeof {name}[0]);"),
        false => format!("{function}((void *)&{name}, sizeof {name});"),
    }
}

/// A token, with `long` left to a macro. A copy that is built for Windows is tried on this machine,
/// and its `long` must have 32 bits here too.
fn sized(tokens: &[Token], at: usize) -> String {
    let is_type =
        |it: &&Token| ["long", "int", "unsigned", "signed", "double", "const"].contains(&it.text);
    let (before, after) = tokens.split_at(at);
    let run = before
        .iter()
        .rev()
        .take_while(is_type)
        .chain(after.iter().take_while(is_type));
    let run = Vec::from_iter(run.map(|it| it.text));
    let is_long = run.iter().filter(|&&it| it == "long").count() == 1 && !run.contains(&"double");
    let token = tokens[at];
    let suffix = token
        .text
        .trim_start_matches(|it: char| !"ulUL".contains(it));
    match (token.text, token.number(), &*suffix.to_lowercase()) {
        ("long", ..) if is_long => "SIMRNG_LONG".into(),
        ("int", ..) if is_long => String::new(),
        (text, Some(..2147483648.0), "l") if !text.contains(['.', 'e', 'p']) => {
            format!("((SIMRNG_LONG){text})")
        }
        (text, Some(..4294967296.0), "ul" | "lu") => format!("((unsigned SIMRNG_LONG){text})"),
        (text, ..) => text.into(),
    }
}
