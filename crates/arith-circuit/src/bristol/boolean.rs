//! Boolean circuits in Bristol Fashion.

use super::{File, Gate, Parsed, Widths};
use crate::decimal::Literal;
use crate::language::text_of;
use crate::limits::BRISTOL_BITS;
use crate::program::{Axis, Declaration, Draft, Function, Op, TypeName};
use crate::{Program, ProgramError};

impl Program {
    /// Reads a boolean circuit in Bristol Fashion.
    ///
    /// Value `i` is the input `in<i>` of the party `p<i>`, and everyone learns `out0`, `out1` and
    /// so on. Each is one unsigned integer, whose lowest bit is its first wire.
    pub fn from_bristol(source: &str) -> Result<Self, ProgramError> {
        let (mut file, inputs, outputs) = File::open(text_of(source)?)?;
        for Widths { line, widths } in [&inputs, &outputs] {
            if widths.iter().sum::<usize>() > BRISTOL_BITS {
                return Err(file
                    .error(line, format!("the values are limited to {BRISTOL_BITS} bits in all")));
            }
        }
        let mut draft = Draft::default();
        declare_inputs(&mut file, &mut draft, &inputs)?;
        while let Some(gate) = file.gate()? {
            translate(&mut file, &mut draft, &gate)?;
        }
        declare_outputs(&file, &mut draft, &outputs)?;
        draft.finish(file.source)
    }
}

fn declare_inputs<'s>(file: &mut File<'s>, draft: &mut Draft, inputs: &Widths<'s>) -> Parsed<()> {
    let place = file.place(inputs.line);
    for party in 0..inputs.widths.len().max(2) {
        draft
            .add_party(&format!("p{party}"))
            .map_err(|message| file.error(inputs.line, message))?;
    }
    for (owner, &width) in inputs.widths.iter().enumerate() {
        let (name, kind) = (format!("in{owner}"), TypeName::Word);
        let sizes = vec![draft.constant(Literal::integer(width), place)];
        let value =
            draft.input(Declaration { name, owner, axes: 0, kind, columns: vec![] }, sizes, place);
        let value = value.map_err(|message| file.error(inputs.line, message))?;
        for bit in 0..width {
            let args = vec![value, draft.constant(Literal::integer(bit), place)];
            file.set.insert(file.set.len(), draft.push(Op::Index([Axis::At].into()), args, place));
        }
    }
    Ok(())
}

fn translate<'s>(file: &mut File<'s>, draft: &mut Draft, gate: &Gate<'s>) -> Parsed<()> {
    let (inputs, outputs) = match gate.name {
        "XOR" | "AND" => (2, 1),
        "INV" | "NOT" | "EQ" | "EQW" => (1, 1),
        "MAND" => (2 * gate.outputs.len().max(1), gate.outputs.len().max(1)),
        name if super::arithmetic::is_gate(name) => {
            return Err(file.unknown(gate, "an arithmetic circuit needs its `circuit_info.json`"));
        }
        _ => return Err(file.unknown(gate, "the gates are XOR, AND, INV, NOT, EQ, EQW and MAND")),
    };
    file.require_arity(gate, inputs, outputs)?;
    let place = file.place(gate.name);
    let mut values = Vec::new();
    for (i, &first) in gate.inputs[..outputs].iter().enumerate() {
        let mut constant = |bit: bool| draft.constant(Literal::integer(u8::from(bit)), place);
        let (function, args) = match (gate.name, first) {
            ("EQ", "0" | "1") => (Function::Xor, [constant(first == "1"), constant(false)]),
            ("EQ", _) => return Err(file.error(first, "EQ sets a wire to 0 or 1")),
            ("EQW", _) => (Function::Xor, [file.read(first)?, constant(false)]),
            ("INV" | "NOT", _) => (Function::Xor, [file.read(first)?, constant(true)]),
            ("XOR", _) => (Function::Xor, [file.read(first)?, file.read(gate.inputs[1])?]),
            _ => (Function::Multiply, [file.read(first)?, file.read(gate.inputs[outputs + i])?]),
        };
        values.push(draft.push(Op::Apply(function), args.into(), place));
    }
    gate.outputs.iter().zip(values).try_for_each(|(wire, value)| file.write(wire, value))
}

/// The outputs are the last wires.
fn declare_outputs<'s>(file: &File<'s>, draft: &mut Draft, outputs: &Widths<'s>) -> Parsed<()> {
    let (line, place) = (outputs.line, file.place(outputs.line));
    let mut wires = file.wires - outputs.widths.iter().sum::<usize>()..file.wires;
    for (position, &width) in outputs.widths.iter().enumerate() {
        let bits = wires.by_ref().take(width).map(|wire| file.output(line, wire));
        let value = draft.push(Op::Apply(Function::List), bits.collect::<Parsed<_>>()?, place);
        let declared = draft.output(&format!("out{position}"), value, vec![], true, place);
        declared.map_err(|message| file.error(line, message))?;
    }
    Ok(())
}
