//! The theorems' claims about cost, from counts at several sizes.

use crate::pairings::{self, MERSENNE_61, Pairing};
use crate::run::{Circuit, Cost, Trial};
use crate::{Level, Result, ensure};

const SMALL: Circuit = Circuit { width: 2, depth: 1 };

/// Blocks and batches are whole, so a constant varies. Each comparison would find a factor of two or
/// more if its claim were false.
const SLACK: f64 = 1.5;

pub fn check(level: Level) -> Result<()> {
    println!("\ncounts, always at REDUCED SECURITY");
    traffic_and_rounds(level)?;
    oracle_calls(level)?;
    ciphertexts_a_gate(level, "6", &pairings::packed_theta)?;
    ciphertexts_a_gate(level, "7-field", &pairings::packed_psi)?;
    ciphertexts_a_gate(level, "7-rsa", &pairings::rsa_psi)?;
    ciphertexts_a_matrix(level)
}

fn measure(
    label: &str,
    pairing: &dyn Fn(Level) -> Result<Pairing>,
    level: Level,
    circuit: Circuit,
) -> Result<Cost> {
    let cost = Trial { pairing, level, circuit }.honest()?;
    println!("  {label}, {} bits, depth {}: {cost}", level.statistical_bits, circuit.depth);
    Ok(cost)
}

/// The cost of one layer at this level, and of a far wider one at a level with several times the
/// servers. The second must cost no more for each gate.
fn constant_a_gate(
    claim: &str,
    label: &str,
    pairing: &dyn Fn(Level) -> Result<Pairing>,
    (level, gates_a_bit): (Level, usize),
    count: fn(&Cost) -> f64,
) -> Result<()> {
    let a_gate = |statistical_bits: u32| -> Result<f64> {
        let circuit = Circuit { width: gates_a_bit * (statistical_bits as usize + 1), depth: 1 };
        let cost = measure(label, pairing, Level { statistical_bits, ..level }, circuit)?;
        Ok(count(&cost) / cost.gates as f64)
    };
    let (low, high) = (a_gate(level.statistical_bits)?, a_gate(3 * level.statistical_bits + 2)?);
    ensure(
        &format!("theorem {label} takes O(1) {claim} a gate: {low:.1}, then {high:.1}"),
        high < SLACK * low,
    )
}

fn ciphertexts_a_gate(
    level: Level,
    label: &str,
    pairing: &dyn Fn(Level) -> Result<Pairing>,
) -> Result<()> {
    constant_a_gate("ciphertexts", label, pairing, (level, 32), |cost| {
        cost.ciphertexts.unwrap_or(f64::NAN)
    })
}

/// Theorem 4: O(|C| + k·depth) elements and O(depth) rounds, where the servers are O(k).
fn traffic_and_rounds(level: Level) -> Result<()> {
    let pairing = |_| Ok(pairings::reed_solomon_by_fft());
    constant_a_gate("elements", "4-fft", &pairing, (level, 2048), |cost| cost.elements)?;
    let deep = |level, depth| measure("4-fft", &pairing, level, Circuit { width: 1, depth });
    // 256 layers fill each server's words once.
    let stricter = Level { statistical_bits: 3 * level.statistical_bits + 2, ..level };
    let [short, long, more_servers] = [deep(level, 256)?, deep(level, 512)?, deep(stricter, 512)?];
    let [first, second] =
        [&short, &more_servers].map(|cost| cost.elements / (cost.gates * cost.servers) as f64);
    let name =
        format!("theorem 4-fft takes O(k) elements a layer: {first:.1}, then {second:.1} a server");
    ensure(&name, second < SLACK * first)?;
    let a_layer = (long.rounds - short.rounds) as f64 / 256.0;
    ensure(&format!("theorem 4-fft takes O(1) rounds a layer: {a_layer:.2}"), a_layer < 3.0)
}

/// Theorems 2 and 3. Counts vary a little with the challenges.
fn oracle_calls(level: Level) -> Result<()> {
    let agree = |label: &str, pairing: &dyn Fn(Level, u64) -> Result<Pairing>, moduli: [u64; 2]| {
        let calls = |modulus| -> Result<f64> {
            let label = format!("{label} modulo {modulus}");
            let cost = measure(&label, &|level| pairing(level, modulus), level, SMALL)?;
            Ok(cost.oracle_calls.map_or(f64::NAN, |calls| calls as f64))
        };
        let ratio = calls(moduli[1])? / calls(moduli[0])?;
        let name =
            format!("theorem {label} calls a small and a large ring alike: a ratio of {ratio:.3}");
        ensure(&name, (ratio - 1.0).abs() < 0.05)
    };
    agree("2", &|level, prime| pairings::random_code(level, prime, 8.0), [257, MERSENNE_61])?;
    agree("3", &pairings::unital_ring_code, [2, u64::MAX])
}

fn ciphertexts_a_matrix(level: Level) -> Result<()> {
    let an_entry = |size: usize| -> Result<f64> {
        let pairing = |level| pairings::packed_psi_on_matrices(level, size);
        let cost = measure(
            &format!("{size} × {size} matrices"),
            &pairing,
            level,
            Circuit { width: 1, depth: 1 },
        )?;
        Ok(cost.ciphertexts.unwrap_or(f64::NAN) / (cost.servers * size * size) as f64)
    };
    let (small, large) = (an_entry(2)?, an_entry(6)?);
    let name =
        format!("matrices take O(n²) ciphertexts: {small:.2}, then {large:.2} an entry and server");
    ensure(&name, large < SLACK * small)
}
