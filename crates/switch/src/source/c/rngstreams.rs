//! Switches copies of RngStreams: the C functions, and the C++ class.

use super::outline::{Class, Function, Outline, Variable, function_name, inside};
use super::own_copy::{OwnCopy, is_wrapper};
use super::parts::Parts;
use super::rewrite::{Rewrite, STREAM_STRUCT};
use super::specimen::{Member, Writer};
use super::tokens::{has, has_run, outer_indices};
use crate::family::{PREFIX, RNGSTREAMS, Role, Routine, SEED, STREAM};
use crate::findings::finding::{Finding, Switched};
use crate::proof::{Doubt, Prover};
use crate::source::outcome::weigh;

const CLASS: &str = "RngStream";

/// The original's fields. simrng reads and writes them where they are.
const STATES: [&str; 3] = ["Cg", "Bg", "Ig"];
pub const CLASS_FIELDS: [&str; 5] = ["Cg", "Bg", "Ig", "anti", "incPrec"];

pub fn functions<'o, 'a>(
    outline: &'o Outline<'a>,
    is_cxx: bool,
    prover: &dyn Prover,
) -> OwnCopy<'o, 'a> {
    let has_fields = outline.classes.iter().any(|it| has(it.body, "Cg"));
    let members = Vec::from_iter(outline.functions.iter().filter_map(|function| {
        let routine = RNGSTREAMS
            .routines
            .iter()
            .find(|it| it.name == function.name.text)?;
        (!is_wrapper(function) && is_replaced(routine, has_fields))
            .then_some(Member { function, routine })
    }));
    let mut copy = match start(outline, &members, is_cxx, &[], prover) {
        Ok(copy) => copy,
        Err(kept) => return kept,
    };
    for &Member { function, routine } in &members {
        let names = copy.rewrite.parameter_names(function);
        let Some(arguments) = arguments(outline, function, routine.parameters, &names) else {
            return copy.keep(edited_types(function));
        };
        let call = format!("{PREFIX}{}({})", routine.name, arguments.join(", "));
        let body = match routine.name.trim_start_matches("RngStream_") {
            "CreateStream" => match layout_check(outline, function) {
                Some(check) => format!("{check} return (RngStream){call};"),
                None => return copy.keep(edited_struct(function)),
            },
            // One release takes the handle itself, and not its address.
            "DeleteStream" if !has(function.parameters[0].tokens, "*") => {
                format!("simrng_rngstream_free({});", names[0])
            }
            _ if routine.result == "void" || function.is_void() => format!("{call};"),
            _ => format!("return {call};"),
        };
        copy.rewrite.replace_body(function, &body);
    }
    copy
}

/// Code that fails to compile unless the program's struct is laid out as simrng's is.
fn layout_check(outline: &Outline, create: &Function) -> Option<String> {
    let is_stream =
        |class: &&Class| class.name.text == "RngStream_InfoState" || has(class.body, "Cg");
    let Some(class) = outline.classes.iter().find(is_stream) else {
        return Some(String::new());
    };
    // No other file can reach into a struct that is defined beside the functions.
    if class.name.place.file == create.name.place.file && !has(class.body, "Cg") {
        return Some(String::new());
    }
    let mut conditions =
        vec!["sizeof *(RngStream)0 == sizeof(struct simrng_build_stream)".to_owned()];
    for field in STATES.iter().chain(&["Anti", "IncPrec", "name"]) {
        has(class.body, field).then_some(())?;
        conditions.push(format!(
            "__builtin_offsetof(__typeof__(*(RngStream)0), {field}) == \
             __builtin_offsetof(struct simrng_build_stream, {field})"
        ));
    }
    let is_double = |name: &&str| is_double_field(outline, class, name);
    (STATES.iter().all(is_double))
        .then(|| format!("(void)sizeof(char[{} ? 1 : -1]);", conditions.join(" && ")))
}

pub fn class<'o, 'a>(outline: &'o Outline<'a>, prover: &dyn Prover) -> OwnCopy<'o, 'a> {
    let is_copy = |class: &&Class| {
        class.name.text == CLASS
            && has(class.body, "RandU01")
            // A class that is built on the C functions is switched with them.
            && !has(class.body, "RngStream_InfoState")
    };
    let Some(class) = outline.classes.iter().find(is_copy) else {
        return OwnCopy::default();
    };
    let has_fields = STATES.iter().all(|it| is_double_field(outline, class, it))
        && CLASS_FIELDS.iter().all(|field| has(class.body, field));
    let members = Vec::from_iter(outline.functions.iter().filter_map(|function| {
        let routine = method(function).filter(|_| function.scope.class == Some(CLASS))?;
        is_replaced(routine, has_fields).then_some(Member { function, routine })
    }));
    let fields = outline
        .variables
        .iter()
        .filter(|it| it.scope.class == Some(CLASS) && it.is_field());
    let fields = fields.map(|it| it.name.text);
    let fields = Vec::from_iter(
        fields.filter(|it| !has_fields || CLASS_FIELDS.contains(it) || *it == "name"),
    );
    let mut copy = match start(outline, &members, true, &fields, prover) {
        Ok(copy) => copy,
        Err(kept) => return kept,
    };
    if !has_fields {
        // The state then goes in a new field, which the class's other methods know nothing of.
        if let Some(method) = extra_public_method(class) {
            return copy.keep(format!(
                "{}: the class RngStream is still in use, because it has neither the original's \
                 fields nor only the original's methods. To switch it, remove its method {method}.",
                class.name.place
            ));
        }
        let end = &class.body[class.body.len() - 1];
        (copy.rewrite).insert_before(end, "private: mutable simrng_build_stream simrng_state;");
        copy.findings.push(Finding::GrownClass);
    }
    for &Member { function, routine } in &members {
        if switch_method(outline, function, routine, has_fields, &mut copy.rewrite).is_none() {
            return copy.keep(edited_types(function));
        }
    }
    copy
}

/// The C function that does what a method does.
fn method(function: &Function) -> Option<&'static Routine> {
    let takes_a_stream = || (function.parameters.iter()).any(|it| has(it.tokens, CLASS));
    match function.name.text {
        CLASS if has(function.head, "~") || takes_a_stream() => None,
        CLASS => Routine::named("RngStream_CreateStream"),
        _ if is_wrapper(function) => None,
        name => Routine::named(&format!("RngStream_{name}")),
    }
}

fn switch_method(
    outline: &Outline,
    function: &Function,
    routine: &Routine,
    has_fields: bool,
    rewrite: &mut Rewrite,
) -> Option<()> {
    let (name, names) = (function.name.text, rewrite.parameter_names(function));
    if name == CLASS {
        return switch_constructor(function, &names, has_fields, rewrite);
    }
    if name.starts_with("Write") {
        rewrite.replace_body(function, &printing(name == "WriteStateFull"));
        return Some(());
    }
    let (takes_stream, parameters) = match routine.parameters {
        [STREAM, rest @ ..] => (true, rest),
        all => (false, all),
    };
    let mut arguments = arguments(outline, function, parameters, &names)?;
    let (mut before, mut after) = (String::new(), String::new());
    if takes_stream {
        arguments.insert(0, "&simrng_state".to_owned());
    }
    if takes_stream && has_fields {
        // A draw needs only the current state, and must be quick.
        let states = &STATES[..if name.starts_with("Rand") { 1 } else { 3 }];
        before = load(states);
        if name != "GetState" {
            after = store(states);
        }
    }
    let call = format!("{PREFIX}{}({})", routine.name, arguments.join(", "));
    let body = match routine.result {
        _ if routine.result == "void" || function.is_void() => format!("{before} {call}; {after}"),
        // The seed setters return true for success, where C returns 0.
        result => format!(
            "{before} {result} simrng_result = {call}; {after} return simrng_result{};",
            if name.ends_with("Seed") { " == 0" } else { "" }
        ),
    };
    rewrite.replace_body(function, &body);
    Some(())
}

/// The old body stays, since it may set the name or other fields, and then the state is set anew.
fn switch_constructor(
    function: &Function,
    names: &[String],
    has_fields: bool,
    rewrite: &mut Rewrite,
) -> Option<()> {
    let name = match (&function.parameters[..], names) {
        ([], _) => "0".to_owned(),
        ([text], [name]) if has(text.tokens, "char") => name.clone(),
        ([text], [name]) if has(text.tokens, "string") => format!("{name}.c_str()"),
        _ => return None,
    };
    // A constructor with an empty body passes its work to another.
    if function.body.len() == 2 && has_fields {
        return Some(());
    }
    if has(function.body, "return") {
        return None;
    }
    let create = format!("(simrng_build_stream *){PREFIX}RngStream_CreateStream");
    let code = match has_fields {
        true => format!(
            "{{ simrng_build_stream &simrng_state = *{create}(0); {} __builtin_free(&simrng_state); }}",
            store(&STATES)
        ),
        // The name is never freed, so that copies of the object can share it.
        false => format!(
            "{{ simrng_build_stream *simrng_made = {create}({name}); simrng_state = *simrng_made; \
             __builtin_free(simrng_made); }}"
        ),
    };
    rewrite.insert_before(&function.body[function.body.len() - 1], &code);
    Some(())
}

fn load(states: &[&str]) -> String {
    let copy = |it: &&str| format!("__builtin_memcpy(simrng_state.{it}, {it}, sizeof {it});");
    format!(
        "simrng_build_stream simrng_state; {} simrng_state.Anti = anti; simrng_state.IncPrec = incPrec; \
         simrng_state.name = 0;",
        String::from_iter(states.iter().map(copy))
    )
}

fn store(states: &[&str]) -> String {
    let copy = |it: &&str| format!("__builtin_memcpy({it}, simrng_state.{it}, sizeof {it});");
    format!(
        "{} anti = simrng_state.Anti; incPrec = simrng_state.IncPrec;",
        String::from_iter(states.iter().map(copy))
    )
}

/// The body of `WriteState` or `WriteStateFull`, in the format of the original class.
fn printing(is_full: bool) -> String {
    let (title, states): (_, &[_]) = match is_full {
        true => ("The RngStream", &["Ig", "Bg", "Cg"]),
        false => ("The current state of the Rngstream", &["Cg"]),
    };
    let mut code = format!(
        r#"const struct simrng_build_stream g = simrng_state; const char *n = g.name ? g.name : "";
           __builtin_printf("{title}%s%s:\n", *n ? " " : "", n);"#
    );
    if is_full {
        code += r#"__builtin_printf("   anti = %s\n   incPrec = %s\n",
                   g.Anti ? "true" : "false", g.IncPrec ? "true" : "false");"#;
    }
    for state in states {
        code += &format!(
            r#"__builtin_printf("   {state} = {{ ");
               for (int i = 0; i < 6; i++) __builtin_printf(i < 5 ? "%.0f, " : "%.0f }}\n", g.{state}[i]);"#
        );
    }
    code + r#"__builtin_printf("\n");"#
}

fn extra_public_method<'a>(class: &Class<'a>) -> Option<&'a str> {
    let inside = inside(class.body);
    let mut is_public = class.is_struct;
    outer_indices(inside).find_map(|index| {
        let name = inside[index].text;
        if ["public", "private", "protected"].contains(&name) {
            is_public = name == "public";
        }
        let is_method = function_name(inside.get(index..index + 2)?).is_some()
            && (index == 0 || ![":", ","].contains(&inside[index - 1].text));
        let is_original = name == CLASS || Routine::named(&format!("{CLASS}_{name}")).is_some();
        (is_public && is_method && !is_original).then_some(name)
    })
}

/// A function that prints a stream stays as it is, if simrng keeps the state in the program's fields.
fn is_replaced(routine: &Routine, has_fields: bool) -> bool {
    !has_fields || !routine.name.contains("Write")
}

/// Puts the members on trial. The error is the copy, if it must be kept.
fn start<'o, 'a>(
    outline: &'o Outline<'a>,
    members: &[Member<'o, 'a>],
    is_cxx: bool,
    fields: &[&'a str],
    prover: &dyn Prover,
) -> Result<OwnCopy<'o, 'a>, OwnCopy<'o, 'a>> {
    let mut members = members.to_vec();
    members.sort_by_key(|it| it.routine.role != Role::Draw);
    let Some(&Member {
        function: first,
        routine,
    }) = members.first()
    else {
        return Ok(OwnCopy::default());
    };
    let parts = Parts::of(
        outline,
        &Vec::from_iter(members.iter().map(|it| it.function)),
    );
    let is_package_seed = |it: &Variable| !it.is_field() && has_run(it.rest, &["[", "6", "]"]);
    let seed = parts.variables().into_iter().find(is_package_seed);
    let mut copy = OwnCopy::new(outline, &members, &parts, seed.as_ref());
    // A header shows its inline methods to every file. They are tried where the rest are.
    if routine.role != Role::Draw {
        copy.findings
            .extend(members.iter().map(|it| Finding::Piece {
                routine: it.routine.name.to_owned(),
                place: it.function.name.place.to_string(),
            }));
        return Ok(copy);
    }
    let mut tried = members.clone();
    tried.sort_by_key(|it| {
        (
            it.routine.role != Role::Draw,
            it.routine.name,
            usize::MAX - it.function.parameters.len(),
        )
    });
    tried.dedup_by_key(|it| it.routine);
    let fits = |it: &Member| {
        let is_method =
            it.function.scope.class.is_some() && it.routine.parameters.first() == Some(&STREAM);
        it.function.parameters.len() + usize::from(is_method) <= it.routine.parameters.len()
    };
    let writer = Writer {
        outline,
        family: &RNGSTREAMS,
        members: &tried,
        parts: &parts,
        table: None,
        kept: &[],
        is_cxx,
    };
    let specimen = match tried.iter().find(|it| !fits(it)) {
        Some(other) => return Err(copy.keep(edited_types(other.function))),
        None if tried
            .iter()
            .all(|it| !it.routine.name.ends_with("CreateStream")) =>
        {
            Err(Doubt::untried(
                first.name.place,
                "the function that makes a stream is in another file",
            ))
        }
        None => writer.write(&Vec::from_iter(
            fields.iter().copied().chain(seed.map(|it| it.name.text)),
        )),
    };
    let specimen = specimen.map(|mut specimen| {
        if first.scope.class.is_some() {
            specimen.settings += &class_printers();
        }
        specimen
    });
    match weigh(specimen, "copy of RngStreams", prover) {
        Ok(findings) => copy.findings.extend(findings),
        Err(why) => return Err(copy.keep(why)),
    }
    copy.findings.extend(
        tried
            .iter()
            .map(|it| Finding::Tried(it.routine.name.to_owned())),
    );
    copy.findings.push(Finding::Switched(Switched {
        family: &RNGSTREAMS,
        name: first.title(),
        place: first.name.place.to_string(),
        returns: None,
        seeds: Some(first.title()),
        ways_in: copy.exported.clone(),
    }));
    Ok(copy)
}

/// The class prints in another format than simrng's C functions, so its trial compares with these.
fn class_printers() -> String {
    let printer = |(name, is_full)| {
        format!(
            "#define {PREFIX}RngStream_{name} class_{name}\nvoid class_{name}(void *given) {{ \
             struct simrng_build_stream simrng_state = *(struct simrng_build_stream *)given; {} }}\n",
            printing(is_full)
        )
    };
    let printers = [("WriteState", false), ("WriteStateFull", true)].map(printer);
    STREAM_STRUCT.to_owned() + &printers.concat()
}

fn arguments(
    outline: &Outline,
    function: &Function,
    wanted: &[&str],
    names: &[String],
) -> Option<Vec<String>> {
    let fits = |(index, &wanted): (usize, &&str)| {
        let has = |word| outline.type_has(function.parameters[index].tokens, word);
        // On Windows, a `long long` is wider than a `long`.
        let is_long = has("long") && !(cfg!(windows) && has("uint64_t"));
        (wanted != SEED || (is_long && !has("<"))).then(|| format!("({wanted}){}", names[index]))
    };
    (wanted.len() == names.len()).then_some(())?;
    wanted.iter().enumerate().map(fits).collect()
}

fn is_double_field(outline: &Outline, class: &Class, name: &str) -> bool {
    outline.variables.iter().any(|field| {
        field.name.text == name
            && field.scope.class == Some(class.name.text)
            && outline.type_has(field.head, "double")
            && has_run(field.rest, &["[", "6", "]"])
    })
}

fn edited_types(function: &Function) -> String {
    format!(
        "{}: RngStreams is still in use, because the arguments of {} are not the original's. To \
         switch it, put the original's back on this line.",
        function.name.place,
        function.title()
    )
}

fn edited_struct(function: &Function) -> String {
    format!(
        "{}: RngStreams is still in use, because its struct RngStream_InfoState is not the \
         original's. To switch it, use the original's RngStream.h.",
        function.name.place
    )
}
