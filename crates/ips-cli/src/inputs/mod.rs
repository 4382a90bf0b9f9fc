//! Input files. No message here repeats a value.

mod header;
mod json;
mod numbers;
mod table;
mod template;
#[cfg(test)]
mod tests;

use std::path::Path;

use arith_circuit::ips_compiler::ring::Numerals;
use arith_circuit::{Circuit, Input, InputError, Inputs};

pub use self::numbers::DecimalMark;
pub use self::template::Template;
use crate::args::Files;
use crate::failure::Failure;
use crate::program::party_named;
use crate::text;

/// The most bytes in an input file.
const FILE_BYTES: usize = 1 << 30;

/// Takes all the numbers of one input, row by row.
type Store<'a> = dyn FnMut(&Input, &[&str]) -> Result<(), InputError> + 'a;

/// What a file must hold, and where its numbers go.
struct Request<'a> {
    inputs: Vec<&'a Input>,
    files: &'a Files,
    store: &'a mut Store<'a>,
}

impl<'a> Request<'a> {
    /// The header that `--column` gives the column or input `name`.
    fn renamed(&self, name: &str) -> Option<&'a str> {
        let renamed = self.files.column.iter().rfind(|(from, _)| from == name);
        renamed.map(|(_, header)| header.trim())
    }
}

/// The inputs of party `me`.
pub fn read_own<R: Numerals>(
    circuit: &Circuit<R>,
    me: usize,
    file: Option<&Path>,
    files: &Files,
) -> Result<Inputs<R>, Failure> {
    check_columns(circuit.inputs(), files)?;
    let mut inputs = circuit.new_inputs();
    read_party(circuit, me, file, "--input FILE", files, &mut inputs)?;
    Ok(inputs)
}

/// Everyone's inputs, from pairs of a party and its file.
pub fn read_all<R: Numerals>(
    circuit: &Circuit<R>,
    given: &[(String, String)],
    files: &Files,
) -> Result<Inputs<R>, Failure> {
    check_columns(circuit.inputs(), files)?;
    let mut paths = vec![None; circuit.parties().len()];
    for (party, path) in given {
        if paths[party_named(circuit.parties(), party)?].replace(Path::new(path)).is_some() {
            return Err(Failure::bad(format_args!("--input gives {party} more than one file")));
        }
    }
    let mut inputs = circuit.new_inputs();
    for (party, path) in paths.into_iter().enumerate() {
        let flag = format!("--input {}=FILE", circuit.parties()[party]);
        read_party(circuit, party, path, &flag, files, &mut inputs)?;
    }
    Ok(inputs)
}

fn check_columns(inputs: &[Input], files: &Files) -> Result<(), Failure> {
    let known = |name: &String| {
        inputs.iter().any(|input| input.name == *name || input.columns.contains(name))
    };
    match files.column.iter().find(|(name, _)| !known(name)) {
        Some((name, _)) => {
            Err(Failure::bad(format_args!("--column: the program has no input `{name}`")))
        }
        None => Ok(()),
    }
}

fn read_party<R: Numerals>(
    circuit: &Circuit<R>,
    party: usize,
    path: Option<&Path>,
    flag: &str,
    files: &Files,
    values: &mut Inputs<R>,
) -> Result<(), Failure> {
    let inputs: Vec<_> = circuit.inputs().iter().filter(|input| input.owner == party).collect();
    let Some(first) = inputs.first() else { return Ok(()) };
    let Some(path) = path else {
        let (party, input) = (&circuit.parties()[party], &first.name);
        return Err(Failure::bad(format_args!("{party} holds the input `{input}`; add {flag}")));
    };
    let store = &mut |input: &Input, numbers: &[&str]| values.set(&input.name, numbers);
    parse(&text::read(path, FILE_BYTES)?, text::is_json(path), Request { inputs, files, store })
        .map_err(|message| Failure::in_file(path, message))
}

/// The text itself shows whether it is JSON, unless the name of its file already does.
fn parse(text: &str, named_json: bool, request: Request<'_>) -> Result<(), String> {
    let start = text.trim_start();
    let records =
        start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[']));
    match start.chars().next() {
        None => Err("it is empty".to_owned()),
        Some('{') => json::read(text, request),
        _ if records || named_json => {
            Err("a JSON file must be one object and nothing else, with a key for each input"
                .to_owned())
        }
        _ => table::read(text, request),
    }
}
