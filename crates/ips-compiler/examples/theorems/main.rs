//! Runs each of the paper's seven theorems with active security, honestly and with a cheater, and
//! counts what it costs. `cargo xtask theorems` builds and starts it.

mod counts;
mod pairings;
mod run;

use std::process::ExitCode;

use ips_compiler::inner_protocols::KeyBits;

use self::pairings::{Pairing, THEOREMS};
use self::run::{Circuit, Trial};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const USAGE: &str =
    "the options are --full, --bits N, --key-bits N, --plan, --honest and --only NAME,…";

/// How secure a run is.
#[derive(Clone, Copy)]
struct Level {
    statistical_bits: u32,
    key: KeyBits,
    /// The estimated work of an attack on a linear code, in bits.
    code_bits: u32,
}

/// Which of a theorem's runs are made.
#[derive(Clone, Copy, PartialEq)]
enum Runs {
    None,
    Honest,
    All,
}

/// Prints a passed check as a test runner would.
fn ensure(name: &str, holds: bool) -> Result<()> {
    if !holds {
        return Err(format!("test {name} ... FAILED").into());
    }
    println!("test {name} ... ok");
    Ok(())
}

/// Runs two gates, and then the cheats.
fn try_out(
    name: &str,
    pairing: &dyn Fn(Level) -> Result<Pairing>,
    level: Level,
    runs: Runs,
) -> Result<()> {
    let trial = Trial { pairing, level, circuit: Circuit { width: 2, depth: 1 } };
    println!("  {}", trial.describe()?);
    let check = |claim, holds| ensure(&format!("{name} {claim}"), holds);
    let (cost, false_output) = match runs {
        Runs::None => return Ok(()),
        Runs::Honest => (trial.honest()?, None),
        Runs::All => trial.honest_and_then_a_false_output().map(|(a, b)| (a, Some(b)))?,
    };
    println!("  {cost}");
    check("gives the right result", cost.right)?;
    if let Some(caught) = false_output {
        check("catches a false output", caught)?;
        check("catches a false inner message", trial.false_inner_message()?)?;
    }
    Ok(())
}

fn theorems() -> Result<()> {
    let reduced = Level { statistical_bits: 1, key: KeyBits::new(256)?, code_bits: 16 };
    let (mut words, mut only, mut runs) = (std::env::args().skip(1), None, Runs::All);
    let full = Level { statistical_bits: 40, key: KeyBits::default(), code_bits: 128 };
    let mut level = if std::env::args().any(|word| word == "--full") { full } else { reduced };
    while let Some(word) = words.next() {
        let mut value = || words.next().ok_or(format!("{word} needs a value"));
        match &*word {
            "--full" => {}
            "--bits" => level.statistical_bits = value()?.parse()?,
            "--key-bits" => level.key = KeyBits::new(value()?.parse()?)?,
            "--only" => only = Some(value()?),
            "--plan" => runs = Runs::None,
            "--honest" => runs = Runs::Honest,
            _ => return Err(USAGE.into()),
        }
    }
    let names: Vec<_> =
        THEOREMS.iter().map(|theorem| theorem.name).chain(["sharings", "counts"]).collect();
    let wanted = only.as_ref().map_or(names.clone(), |only| only.split(',').collect());
    if let Some(name) = wanted.iter().find(|name| !names.contains(name)) {
        return Err(format!("--only: {name} is not one of {}", names.join(", ")).into());
    }

    let Level { statistical_bits, key, code_bits } = level;
    let secure = statistical_bits >= full.statistical_bits && key >= full.key && code_bits >= 128;
    println!(
        "{}: {statistical_bits} statistical bits, keys of {} bits, linear codes of {code_bits} bits",
        if secure { "full security" } else { "REDUCED SECURITY" },
        key.get(),
    );
    for theorem in THEOREMS.iter().filter(|theorem| wanted.contains(&theorem.name)) {
        println!("\ntheorem {}: {}", theorem.name, theorem.about);
        try_out(&format!("theorem {}", theorem.name), &theorem.pairing, level, runs)?;
    }
    if wanted.contains(&"sharings") {
        println!("\nthe sharings that no theorem above uses, always at REDUCED SECURITY");
        // A small ring's challenges often vanish, so a lower level would let the cheater through.
        try_out(
            "an extension",
            &pairings::lifted,
            Level { statistical_bits: 16, ..reduced },
            runs,
        )?;
        let matrices = |level| pairings::packed_psi_on_matrices(level, 2);
        try_out("sharing by entries", &matrices, reduced, runs)?;
    }
    if wanted.contains(&"counts") && runs != Runs::None { counts::check(reduced) } else { Ok(()) }
}

fn main() -> ExitCode {
    theorems()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
