//! `ips template`.

use std::collections::HashSet;

use arith_circuit::Circuit;
use arith_circuit::ips_compiler::Protocols;
use arith_circuit::ips_compiler::ring::Numerals;
use serde_json::Value;

use crate::args::TemplateArgs;
use crate::failure::Failure;
use crate::program::party_named;
use crate::results::{csv_row, nest};
use crate::rings::Task;
use crate::terminal;
use crate::units::counted;

pub struct Template<'a>(pub &'a TemplateArgs);

impl Task for Template<'_> {
    /// The file goes to standard output, and what to put in it to standard error. It holds no
    /// values, so that a run on an unfilled template fails.
    fn run<R: Numerals>(self, circuit: &Circuit<R>, _: &Protocols<R>) -> Result<(), Failure> {
        let TemplateArgs { party, setting } = self.0;
        let me = party_named(circuit.parties(), party)?;
        let inputs: Vec<_> = circuit.inputs().iter().filter(|input| input.owner == me).collect();
        if inputs.is_empty() {
            terminal::note(format_args!("{party} has no inputs, and needs no file"));
        }
        for input in &inputs {
            let amount = match input.columns.len() {
                1 => counted(input.count(), "value"),
                width => format!("{} of {width} columns", counted(input.count() / width, "row")),
            };
            terminal::note(format_args!("{}: {amount}, of type {}", input.name, input.kind));
        }
        if setting.json {
            let members = inputs.iter().map(|input| {
                let blanks = vec![Value::Null; input.count()];
                (input.name.clone(), nest(&input.dims, blanks, Value::Array))
            });
            return terminal::print(&format!("{:#}\n", Value::Object(members.collect())));
        }
        // Two inputs may read one column, but a file may not have it twice.
        let mut seen = HashSet::new();
        let columns = inputs.iter().flat_map(|input| &input.columns).map(String::as_str);
        terminal::print(&csv_row(columns.filter(|&column| seen.insert(column))))
    }
}
