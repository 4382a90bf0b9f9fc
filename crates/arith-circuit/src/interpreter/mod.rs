//! Walks a program once, instruction by instruction.
//!
//! The same walk checks a program, counts its work, evaluates it and runs it securely; only the
//! engine differs. It holds no more than the live registers, however long the loops are.

mod arrays;
mod boundary;
mod entrywise;
mod functions;
mod overflow;
mod public;
mod value;

use std::ops::Range;
use std::rc::Rc;

use boundary::Pending;
use num_bigint::BigInt;
use value::{Term, Value};

use crate::decimal::{Literal, format_exact};
use crate::engine::{Engine, Machine, RingFacts};
use crate::error::{Fault, Outcome, Place, refuse};
use crate::gadgets::range::RangeProofs;
use crate::limits::{NESTING, STEPS};
use crate::program::{Instruction, Op};
use crate::{Input, Outputs, Program, ProgramError, RunError, Shape, Type};

/// What checking finds out.
#[derive(Default)]
pub(crate) struct Summary {
    pub inputs: Vec<Input>,
    input_places: Vec<Place>,
    /// Each param as `name = value`.
    pub params: Vec<String>,
    /// An upper bound on the masked values that a run opens.
    masks: u64,
}

pub(crate) fn check(program: &Program, ring: &RingFacts) -> Result<Summary, ProgramError> {
    let mut walk = Walk::new(program, Engine::checking(ring, program.parties().len()));
    let walked = walk.block(0..program.code.instructions.len());
    match (walk.first_excess.take(), walked) {
        (Some((place, first)), _) => {
            let widest = walk.engine.excess().filter(|_| !walk.engine.outgrew_every_ring());
            Err(program.error(place, overflow::explain(ring, &first, widest.as_ref())))
        }
        (None, Err(fault)) => match walk.locate(fault) {
            RunError::Program(error) => Err(error),
            _ => unreachable!("checking runs no protocol"),
        },
        (None, Ok(())) => Ok(Summary { masks: walk.engine.masks(), ..walk.summary }),
    }
}

pub(crate) fn run(
    program: &Program,
    ring: &RingFacts,
    summary: &Summary,
    machine: &mut dyn Machine,
    statistical_bits: u32,
) -> Result<Outputs, RunError> {
    let parties = program.parties().len();
    let engine = Engine::running(ring, parties, machine, statistical_bits.into(), summary.masks);
    let mut walk = Walk::new(program, engine);

    // All inputs come first, so that they share rounds and their proofs are checked together.
    let mut proofs = RangeProofs::default();
    for (position, (input, &place)) in summary.inputs.iter().zip(&summary.input_places).enumerate()
    {
        let fed = boundary::feed(&walk.engine, position, input, &mut proofs);
        let what = || format!("an input of type {}", input.kind);
        walk.fed.push(fed.map_err(|fault| explain(program, ring, place, fault, what))?);
    }
    walk.fed.reverse();
    if walk.engine.is_active() && summary.inputs.iter().any(|input| input.kind != Type::Element) {
        proofs.finish(&walk.engine).map_err(|fault| match walk.locate(fault) {
            RunError::Protocol(ips_compiler::Error::FailedAssertion) => RunError::RangeProof,
            other => other,
        })?;
    }
    let walked = walk.block(0..program.code.instructions.len());
    walked
        .and_then(|()| boundary::reveal(&walk.engine, &walk.pending))
        .map_err(|fault| walk.locate(fault))
}

fn explain(
    program: &Program,
    ring: &RingFacts,
    place: Place,
    fault: Fault,
    what: impl FnOnce() -> String,
) -> RunError {
    let message = match fault {
        Fault::Protocol(error) => return RunError::Protocol(*error),
        Fault::Program(message) => message,
        Fault::Needs(needs) => {
            format!("{} can't be used over {}: it needs {needs}", what(), ring.name)
        }
    };
    program.error(place, message).into()
}

struct Walk<'a> {
    program: &'a Program,
    engine: Engine<'a>,
    registers: Vec<Option<Rc<Value>>>,
    /// In a run, the inputs not yet reached, the next one last.
    fed: Vec<Value>,
    pending: Vec<Pending>,
    summary: Summary,
    /// The instruction being executed.
    position: usize,
    steps: u64,
    /// The product of the lengths of the loops that are running.
    passes: u64,
    depth: usize,
    first_excess: Option<(Place, BigInt)>,
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program, engine: Engine<'a>) -> Self {
        Self {
            program,
            engine,
            registers: vec![None; program.code.registers],
            fed: Vec::new(),
            pending: Vec::new(),
            summary: Summary::default(),
            position: 0,
            steps: 0,
            passes: 1,
            depth: 0,
            first_excess: None,
        }
    }

    fn instruction(&self, position: usize) -> &'a Instruction {
        &self.program.code.instructions[position]
    }

    fn locate(&self, fault: Fault) -> RunError {
        let Instruction { op, place, .. } = self.instruction(self.position);
        explain(self.program, self.engine.ring, *place, fault, || match op {
            Op::Apply(function) => format!("`{}`", function.name()),
            _ => "a signed or fractional number".into(),
        })
    }

    fn block(&mut self, block: Range<usize>) -> Outcome<()> {
        let mut position = block.start;
        while position < block.end {
            let instruction = self.instruction(position);
            self.position = position;
            self.steps += 1;
            if self.steps > STEPS {
                refuse!("a run is limited to {STEPS} operations");
            }
            position = match instruction.op {
                Op::Define { end } => {
                    position = end;
                    continue;
                }
                Op::Loop { end } => self.run_loop(instruction, position + 1..end).map(|()| end)?,
                Op::Call(start) => self.call(instruction, start).map(|()| position + 1)?,
                _ => self.step(instruction).map(|()| position + 1)?,
            };
            instruction.dead.iter().for_each(|&register| self.registers[register] = None);
        }
        Ok(())
    }

    fn args(&self, instruction: &Instruction) -> Outcome<Vec<Rc<Value>>> {
        let values = instruction.args.iter().map(|&register| self.registers[register].clone());
        match values.collect() {
            Some(values) => Ok(values),
            None => refuse!("a variable here is set only in a loop that did not run"),
        }
    }

    /// Runs a body `passes` times through `run`, if that can stay within the limits.
    fn enter(
        &mut self,
        passes: u64,
        weight: u64,
        run: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let outer = self.passes;
        self.passes = outer.saturating_mul(passes);
        if self.passes.saturating_mul(weight) > STEPS {
            refuse!(
                "written out, this is more than the {STEPS} operations that a run is limited to"
            );
        }
        if self.depth == NESTING {
            refuse!("nesting is limited to {NESTING} levels");
        }
        self.depth += 1;
        run(self)?;
        (self.passes, self.depth) = (outer, self.depth - 1);
        Ok(())
    }

    fn run_loop(&mut self, instruction: &Instruction, body: Range<usize>) -> Outcome<()> {
        let args = self.args(instruction)?;
        let (start, end) = (args[0].integer("a loop's start")?, args[1].integer("a loop's end")?);
        let passes = u64::try_from((end - start).max(BigInt::ZERO)).unwrap_or(u64::MAX);
        self.enter(passes, instruction.weight, |walk| {
            (0..passes).try_for_each(|pass| {
                let counter = Value::Public(Literal::integer(start + pass).into());
                walk.registers[instruction.result] = Some(counter.into());
                walk.steps += 1;
                walk.block(body.clone())
            })
        })
    }

    fn call(&mut self, instruction: &Instruction, start: usize) -> Outcome<()> {
        let function = self.instruction(start);
        let Op::Define { end } = function.op else { unreachable!("a call names a definition") };
        for (&parameter, value) in function.args.iter().zip(self.args(instruction)?) {
            self.registers[parameter] = Some(value);
        }
        self.enter(1, instruction.weight, |walk| walk.block(start + 1..end))?;
        // The parameters that the body never mentions.
        function.dead.iter().for_each(|&register| self.registers[register] = None);
        self.registers[instruction.result] = self.registers[function.result].take();
        Ok(())
    }

    fn step(&mut self, instruction: &Instruction) -> Outcome<()> {
        let mut held = self.args(instruction)?;
        if let Op::Copy = instruction.op {
            self.registers[instruction.result] = held.pop();
            return Ok(());
        }
        let args: Vec<&Value> = held.iter().map(Rc::as_ref).collect();
        let value =
            self.compute(instruction, &args).and_then(|value| self.require(&value).map(|()| value));
        if self.first_excess.is_none() {
            self.first_excess = self.engine.excess().map(|span| (instruction.place, span));
        }
        self.registers[instruction.result] = Some(value?.into());
        Ok(())
    }

    fn compute(&mut self, instruction: &Instruction, args: &[&Value]) -> Outcome<Value> {
        let engine = &self.engine;
        match &instruction.op {
            Op::Constant(literal) => Ok(Value::Public(Literal::clone(literal).into())),
            Op::Apply(function) => functions::apply(engine, *function, args),
            Op::Index(axes) => arrays::index(engine, axes, args),
            Op::Store(axes) => arrays::store(engine, axes, args),
            Op::Param(position) => self.param(*position, args[0]),
            Op::Input(declaration) => match self.fed.pop() {
                Some(value) => Ok(value),
                None => {
                    let input = boundary::declare(engine, declaration, args)?;
                    let position = self.summary.inputs.len();
                    let value =
                        boundary::feed(engine, position, &input, &mut RangeProofs::default());
                    self.summary.inputs.push(input);
                    self.summary.input_places.push(instruction.place);
                    value
                }
            },
            Op::Output { name, receivers, word } => {
                self.pending.push(Pending::new(engine, name, receivers, *word, args[0])?);
                Ok(args[0].clone())
            }
            Op::Copy | Op::Loop { .. } | Op::Define { .. } | Op::Call(_) => {
                unreachable!("these make no new value")
            }
        }
    }

    /// Checks that the ring holds a result. One that holds no integers has only bits as numbers.
    fn require(&self, value: &Value) -> Outcome<()> {
        match value {
            Value::Secret(_, Term { bounds: Some(bounds), .. }) => self.engine.require(bounds),
            _ => Ok(()),
        }
    }

    fn param(&mut self, position: usize, default: &Value) -> Outcome<Value> {
        let public = match (&self.program.settings[position], default) {
            (Some(setting), _) => setting.clone().into(),
            (None, Value::Public(public)) if public.shape == Shape::Scalar => public.clone(),
            _ => refuse!("a param must be one public number"),
        };
        let number = &public.entries[0];
        let text = format_exact(number).unwrap_or_else(|| number.to_string());
        let point = if public.fractional && number.is_integer() { ".0" } else { "" };
        self.summary.params.push(format!("{} = {text}{point}", self.program.code.params[position]));
        Ok(Value::Public(public))
    }
}
