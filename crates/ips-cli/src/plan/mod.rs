//! The plan that the flags ask for.

mod show;

use arith_circuit::ips_compiler::ring::Numerals;
use arith_circuit::ips_compiler::{Plan, PlanError, Protocols, Workload};
use arith_circuit::{Circuit, RunError};

pub use self::show::ShowPlan;
use crate::args::Setting;
use crate::failure::Failure;
use crate::terminal;

pub fn choose<R: Numerals>(
    circuit: &Circuit<R>,
    protocols: &Protocols<R>,
    setting: &Setting,
) -> Result<Plan<R>, Failure> {
    let (parties, work) = (circuit.parties().len(), workload(circuit, protocols, setting)?);
    with_warnings(Plan::new(protocols, &setting.options(), parties, Some(&work)))
}

pub fn workload<R: Numerals>(
    circuit: &Circuit<R>,
    protocols: &Protocols<R>,
    setting: &Setting,
) -> Result<Workload, Failure> {
    circuit.workload(protocols, &setting.options()).map_err(|error| match error {
        RunError::Program(error) => Failure::in_file(&setting.program, error),
        error => error.into(),
    })
}

/// Warns of what is slow or weak in a plan.
pub fn with_warnings<R: Numerals>(plan: Result<Plan<R>, PlanError>) -> Result<Plan<R>, Failure> {
    let plan = plan.map_err(Failure::bad)?;
    let hours = plan.summary().seconds / 3600.0;
    if hours >= 1.0 {
        terminal::warn(format_args!("this run will take about {hours:.0} hours on one thread"));
    }
    if plan.options().key_bits < Default::default() {
        terminal::warn("--key-bits: a key below 3072 bits gives less than 128-bit security");
    }
    Ok(plan)
}
