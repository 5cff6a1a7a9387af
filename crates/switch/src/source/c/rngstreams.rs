//! Switches copies of RngStreams: the C functions, and the C++ class.

use super::copy::{self, OwnCopy, is_wrapper};
use super::outline::{Class, Function, Outline, function_name, outer_indices};
use super::rewrite::Rewrite;
use super::tokens::{has, has_run};
use crate::family::{PREFIX, RNGSTREAMS, Routine, SEED, STREAM};
use crate::findings::finding::{Finding, Switched};
use crate::source::signs::PACKAGE_SEED;

const CLASS: &str = "RngStream";

/// The original's fields. simrng reads and writes them where they are.
const STATES: [&str; 3] = ["Cg", "Bg", "Ig"];
pub const CLASS_FIELDS: [&str; 5] = ["Cg", "Bg", "Ig", "anti", "incPrec"];

pub fn functions<'o, 'a>(outline: &'o Outline<'a>) -> OwnCopy<'o, 'a> {
    let members = Vec::from_iter(outline.functions.iter().filter_map(|function| {
        let routine = Routine::named(function.name.text)?;
        (routine.family() == &RNGSTREAMS && !is_wrapper(function)).then_some((function, routine))
    }));
    let mut copy = start(outline, &members);
    for &(function, routine) in &members {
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
            _ if routine.result == "void" || is_void(function) => format!("{call};"),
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

pub fn class<'o, 'a>(outline: &'o Outline<'a>) -> OwnCopy<'o, 'a> {
    let is_copy = |class: &&Class| {
        class.name.text == CLASS
            && has(class.body, "RandU01")
            // A class that is built on the C functions is switched with them.
            && !has(class.body, "RngStream_InfoState")
    };
    let Some(class) = outline.classes.iter().find(is_copy) else {
        return OwnCopy::default();
    };
    let members = Vec::from_iter(outline.functions.iter().filter_map(|function| {
        let is_member = function.scope.class == Some(CLASS);
        Some((function, method(function).filter(|_| is_member)?))
    }));
    let mut copy = start(outline, &members);
    let has_fields = STATES.iter().all(|it| is_double_field(outline, class, it))
        && CLASS_FIELDS.iter().all(|field| has(class.body, field));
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
    for &(function, routine) in &members {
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
        if !has_fields {
            rewrite.replace_body(function, &printing(name == "WriteStateFull"));
        }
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
        _ if routine.result == "void" || is_void(function) => format!("{before} {call}; {after}"),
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
        r#"const simrng_build_stream &g = simrng_state; const char *n = g.name ? g.name : "";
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
    let inside = &class.body[1..class.body.len().max(2) - 1];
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

fn start<'o, 'a>(
    outline: &'o Outline<'a>,
    members: &[(&'o Function<'a>, &Routine)],
) -> OwnCopy<'o, 'a> {
    let mut copy = OwnCopy::default();
    for &(function, routine) in members {
        copy.functions.push(function);
        if routine.name == "RngStream_SetPackageSeed" {
            let is_table = |name: &&str| {
                (copy::visible(outline, function, name).iter())
                    .any(|it| has_run(it.rest, &["[", "6", "]"]))
            };
            (copy.tables).extend(function.body.iter().map(|it| it.text).filter(is_table));
        } else if routine.name == "RngStream_RandU01" {
            copy.findings.push(Finding::Switched(Switched {
                family: &RNGSTREAMS,
                name: function.title(),
                place: function.name.place.to_string(),
                returns: None,
                seeds: Some(function.title()),
                edit: has_another_package_seed(outline)
                    .then(|| "its default package seed is not 12345 six times".to_owned()),
            }));
        }
    }
    copy
}

fn has_another_package_seed(outline: &Outline) -> bool {
    let tables = outline
        .variables
        .iter()
        .filter(|it| it.name.text == "nextSeed");
    (copy::seeds(&Vec::from_iter(tables)).iter()).any(|&word| word != PACKAGE_SEED)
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

fn is_void(function: &Function) -> bool {
    has(function.head, "void")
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
