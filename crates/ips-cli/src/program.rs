//! Reading the program that the flags name.

use arith_circuit::Program;

use crate::args::Setting;
use crate::failure::Failure;
use crate::text;

/// The program, with its params set.
pub fn load(setting: &Setting) -> Result<Program, Failure> {
    let path = &setting.program;
    let source = text::read(path, Program::MOST_BYTES)?;
    // A Bristol file starts with its number of gates, and no program starts with a number.
    let bristol = source.trim_start().starts_with(|first: char| first.is_ascii_digit());
    let program = match &setting.info {
        Some(info) => {
            let owners: Vec<_> = setting.owner.iter().map(|(n, party)| (&**n, &**party)).collect();
            Program::from_arithmetic_bristol(
                &source,
                &text::read(info, Program::MOST_BYTES)?,
                &owners,
            )
        }
        None if bristol => Program::from_bristol(&source),
        None => Program::parse(&source),
    };
    let mut program = program.map_err(|error| Failure::in_file(path, error))?;
    for (name, value) in &setting.set {
        program.set(name, value).map_err(|error| Failure::bad(format_args!("--set: {error}")))?;
    }
    Ok(program)
}

/// The position of the party that a flag names.
pub fn party_named(parties: &[String], name: &str) -> Result<usize, Failure> {
    parties.iter().position(|party| party == name).ok_or_else(|| {
        Failure::bad(format_args!(
            "the program has no party `{name}`; it has {}",
            parties.join(", ")
        ))
    })
}
