//! Known answers for public data that is not part of this repository.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::ips::{Ips, Machines, Party};
use crate::{Result, ensure, examples, workspace};

pub fn check(ips: &Ips, from: &Path, full: bool) -> Result<()> {
    let data = from.join("data");
    // The Wisconsin diagnostic data of Wolberg, Street and Mangasarian, split by columns.
    let files = [("alice", "breast_cancer_a.csv"), ("bob", "breast_cancer_b.csv")];
    let parties = files.map(|(name, file)| Party::new(name, data.join(file)));
    clinics(ips, &parties)?;
    examples::regression(ips, &parties, if full { "local" } else { "eval" })?;
    boolean_circuits(ips, &data.join("bristol"))?;
    matrix_product(ips, &data.join("arithmetic-bristol"))?;
    bounds(ips, &from.join("bounds.py"))
}

fn clinics(ips: &Ips, parties: &[Party]) -> Result<()> {
    let program = workspace().join("benches/workloads/clinics.arith");
    let near = |value: &Value, due: f64| examples::near(&examples::numbers(value), &[due], 1e-4);
    let local = ips.json("local", &program, parties, &[])?["outputs"].take();
    let apart = Machines::new(ips, parties)?.outputs(&program, &[])?;
    for (how, outputs) in [("on one machine", local), ("apart", apart)] {
        let right = near(&outputs["alice"]["cross"], 117.214_001)
            && near(&outputs["bob"]["cross"], 117.214_001)
            && near(&outputs["alice"]["labelled"], -200.836_126)
            && outputs["bob"]["labelled"].is_null();
        ensure(&format!("clinics {how}"), right, &outputs)?;
    }
    Ok(())
}

fn boolean_circuits(ips: &Ips, from: &Path) -> Result<()> {
    // The first block of NIST SP 800-38A's AES-128 vectors.
    let block = [0x2b7e151628aed2a6abf7158809cf4f3c, 0x6bc1bee22e409f96e93d7e117393172a];
    let (a, b) = (0xfedc_ba98_7654_3210_u64, 0x0f1e_2d3c_4b5a_6979_u64);
    let cases: [(&str, [u128; 2], u128); 3] = [
        ("aes_128.txt", block, 0x3ad77bb40d7a3660a89ecaf32466ef97),
        ("adder64.txt", [a.into(), b.into()], a.wrapping_add(b).into()),
        ("mult64.txt", [a.into(), b.into()], a.wrapping_mul(b).into()),
    ];
    let folder = TempDir::new()?;
    let parties = ["p0", "p1"].map(|name| Party::new(name, folder.path().join(name)));
    for (file, values, due) in cases {
        for (at, party) in parties.iter().enumerate() {
            fs::write(&party.input, format!("in{at}\n{:#x}\n", values[at]))?;
        }
        let outputs = ips.json("local", &from.join(file), &parties, &[])?["outputs"].take();
        let due = json!({"out0": due.to_string()});
        ensure(file, outputs == json!({"p0": due, "p1": due}), &outputs)?;
    }
    Ok(())
}

/// An arithmetic Bristol circuit that another tool wrote.
fn matrix_product(ips: &Ips, from: &Path) -> Result<()> {
    let folder = TempDir::new()?;
    let parties = ["a", "b"].map(|name| Party::new(name, folder.path().join(name)));
    fs::write(&parties[0].input, "a11,a12,a21,a22\n1,2,3,4\n")?;
    fs::write(&parties[1].input, "b11,b12,b21,b22\n1,1,1,1\n")?;
    let info = format!("--info={}", from.join("circuit_info.json").display());
    let flags = [&info, "--owner=a*=a", "--owner=b*=b"];
    let outputs = ips.json("local", &from.join("circuit.txt"), &parties, &flags)?["outputs"].take();
    let due = json!({"c11": "3", "c12": "3", "c21": "7", "c22": "7"});
    ensure("an arithmetic Bristol circuit", outputs == json!({"a": due, "b": due}), &outputs)
}

/// The planner's parameters, judged by arithmetic that shares no code with it.
fn bounds(ips: &Ips, script: &Path) -> Result<()> {
    let judge = |kind: &str, of: &Value, names: &[&str], extra: &[String]| -> Result<f64> {
        let numbers = names.iter().map(|&name| of[name].to_string());
        let output =
            Command::new("python3").arg(script).arg(kind).args(numbers).args(extra).output()?;
        Ok(String::from_utf8(output.stdout)?.trim().trim_end_matches(" bits").parse()?)
    };
    let folder = TempDir::new()?;
    let wide = fs::read_to_string(workspace().join("benches/workloads/wide.arith"))?;
    for (parties, level) in [(2, 40), (2, 80), (2, 128), (3, 40), (5, 40), (8, 40)] {
        let more: String = (2..parties).map(|party| format!(", p{party}")).collect();
        let program = folder.path().join("wide.arith");
        fs::write(&program, wide.replace("alice, bob", &format!("alice, bob{more}")))?;
        let plan = ips.json("plan", &program, &[], &[&format!("--statistical-bits={level}")])?;
        let names = ["servers", "dimension", "width", "watched", "tolerated"];
        let bits = judge("outer", &plan["outer"], &names, &[parties.to_string()])?;
        let reached =
            bits.min(plan["statistical_bits"].as_f64().unwrap_or(0.0)) >= f64::from(level);
        ensure(&format!("{level} bits for {parties} parties"), reached, &plan)?;
    }
    let program = workspace().join("benches/workloads/wide.arith");
    let plan = ips.json("plan", &program, &[], &["--inner=reed-solomon"])?;
    let bits = judge("reed-solomon", &plan["noisy_code"], &["length", "clean", "padding"], &[])?;
    ensure("256 estimated bits for the noisy code", bits >= 256.0, &plan)
}
