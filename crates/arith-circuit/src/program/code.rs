//! A program as a flat list of instructions on registers.
//!
//! The body of a loop or a function follows the instruction that opens it. Functions can't
//! recurse, so one set of registers serves the whole program.

use std::fmt::Write;

use super::Function;
use crate::decimal::Literal;
use crate::error::Place;

pub(crate) type Register = usize;

/// What an index selects along one axis. It takes its positions from the arguments, in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    At,
    Range { start: bool, end: bool },
}

/// A [`Type`](crate::Type) whose sizes are still to be computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TypeName {
    Element,
    Bit,
    Int,
    Fixed,
    Word,
}

#[derive(Debug, Clone)]
pub(crate) struct Declaration {
    pub name: String,
    pub owner: usize,
    /// How many of the arguments are lengths of axes; the type's sizes follow them.
    pub axes: usize,
    pub kind: TypeName,
    /// The headers that the program gives its columns, if any.
    pub columns: Vec<String>,
}

#[derive(Debug, Clone)]
pub(crate) enum Op {
    Constant(Box<Literal>),
    /// The param at this position; the argument is its default.
    Param(usize),
    Input(Box<Declaration>),
    /// With `word`, a vector of bits is shown as one unsigned integer.
    Output {
        name: Box<str>,
        receivers: Box<[usize]>,
        word: bool,
    },
    Copy,
    Apply(Function),
    /// The arguments are the value, then the positions.
    Index(Box<[Axis]>),
    /// The same, then what replaces the selected entries.
    Store(Box<[Axis]>),
    /// Runs the instructions up to `end` with the result counting between the two arguments.
    Loop {
        end: usize,
    },
    /// A function up to `end`. The arguments are its parameters, and its body sets the result.
    Define {
        end: usize,
    },
    /// Calls the function defined at this position.
    Call(usize),
}

#[derive(Debug, Clone)]
pub(crate) struct Instruction {
    pub op: Op,
    pub args: Vec<Register>,
    pub result: Register,
    pub place: Place,
    /// The registers that nothing reads once this instruction, with any body, is done.
    pub dead: Vec<Register>,
    /// The instructions that one pass over this one and its body executes, calls included.
    pub weight: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Code {
    pub source: String,
    pub parties: Vec<String>,
    pub ring: Option<(String, Place)>,
    pub params: Vec<String>,
    pub instructions: Vec<Instruction>,
    pub registers: usize,
}

impl Code {
    /// A hash of all that decides what is computed, but for the ring and the params' settings.
    pub fn digest(&self) -> String {
        let mut hasher = blake3::Hasher::new_derive_key("ips program digest 1");
        let mut text = String::new();
        let mut absorb = |field: &dyn std::fmt::Display| {
            text.clear();
            write!(text, "{field}").expect("a string takes any text");
            hasher.update(&(text.len() as u64).to_le_bytes()).update(text.as_bytes());
        };
        absorb(&self.parties.len());
        self.parties.iter().for_each(|party| absorb(party));
        let list = |items: &[usize]| items.iter().map(|i| format!("{i},")).collect::<String>();
        let axes = |axes: &[Axis]| -> String {
            let code = |axis: &Axis| match *axis {
                Axis::At => 'i',
                Axis::Range { start, end } => {
                    ['*', '<', '>', '-'][2 * start as usize + end as usize]
                }
            };
            axes.iter().map(code).collect()
        };
        for Instruction { op, args, result, .. } in &self.instructions {
            absorb(&match op {
                Op::Constant(number) => format!("constant {} {}", number.value, number.fractional),
                Op::Param(position) => format!("param {}", self.params[*position]),
                Op::Input(input) => {
                    let Declaration { name, owner, axes, kind, .. } = &**input;
                    format!("input {owner} {axes} {} {name}", *kind as u8)
                }
                Op::Output { name, receivers, word } => {
                    format!("output {} {word} {name}", list(receivers))
                }
                Op::Copy => "copy".into(),
                Op::Apply(function) => format!("apply {}", function.name()),
                Op::Index(selected) => format!("index {}", axes(selected)),
                Op::Store(selected) => format!("store {}", axes(selected)),
                Op::Loop { end } => format!("loop {end}"),
                Op::Define { end } => format!("define {end}"),
                Op::Call(start) => format!("call {start}"),
            });
            absorb(&format_args!("{}{result}", list(args)));
        }
        hasher.finalize().to_hex().to_string()
    }

    /// Fills in each instruction's `dead`.
    pub(super) fn mark_dead(&mut self) {
        let mut first = vec![usize::MAX; self.registers];
        let mut last = vec![None; self.registers];
        let mut kept = Vec::new();
        let mut open_bodies: Vec<(usize, usize)> = Vec::new();
        for (position, instruction) in self.instructions.iter().enumerate() {
            open_bodies.retain(|&(_, end)| position < end);
            for &register in instruction.args.iter().chain([&instruction.result]) {
                first[register] = first[register].min(position);
                // A value from outside a loop must last until the loop is over.
                let outermost = open_bodies.iter().find(|&&(start, _)| start > first[register]);
                last[register] = Some(outermost.map_or(position, |&(start, _)| start));
            }
            if let Op::Loop { end } | Op::Define { end } = instruction.op {
                open_bodies.push((position, end));
            }
            // Any later call may read a param, and a call takes its function's result.
            if let Op::Param(_) | Op::Define { .. } = instruction.op {
                kept.push(instruction.result);
            }
        }
        kept.into_iter().for_each(|register| last[register] = None);
        for (register, position) in last.into_iter().enumerate() {
            if let Some(position) = position {
                self.instructions[position].dead.push(register);
            }
        }
    }
}
