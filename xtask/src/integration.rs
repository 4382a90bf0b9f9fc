//! Real `ips` processes over TLS on loopback, against clear evaluation.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::ips::{Ips, Machines, Party};
use crate::{Result, ensure, examples, manual};

pub fn check(ips: &Ips) -> Result<()> {
    manual::check(ips)?;
    examples::check(ips)?;
    study(ips)?;
    [3, 5, 8].into_iter().try_for_each(|parties| pooled(ips, parties))?;
    crate::random::check(ips)
}

/// The README's example, with each schedule and security model.
fn study(ips: &Ips) -> Result<()> {
    let parties = examples::parties("study", &["pharmacy", "clinic"]);
    let due = json!({
        "pharmacy": {"dose_by_pressure": "251042", "dose_of_recovered": "1135.75"},
        "clinic": {"dose_by_pressure": "251042"},
    });
    let machines = Machines::new(ips, &parties)?;
    for flags in ["--schedule=layered", "--schedule=triples", "--security=passive"] {
        let outputs = machines.outputs(&examples::program("study"), &[flags])?;
        ensure(&format!("two parties over TLS with {flags}"), outputs == due, &outputs)?;
    }
    Ok(())
}

/// The product of the parties' vectors. The first party has no output, and the last no input.
fn pooled(ips: &Ips, count: usize) -> Result<()> {
    let folder = TempDir::new()?;
    let names: Vec<_> = (0..count).map(|party| format!("p{party}")).collect();
    let (owners, last) = (&names[..count - 1], &names[count - 1]);
    let mut text = format!("parties {}\n", names.join(", "));
    let mut parties = Vec::new();
    for (number, name) in owners.iter().enumerate() {
        text += &format!("input of_{name}[3] from {name}\n");
        let input = folder.path().join(name);
        fs::write(&input, format!("of_{name}\n{number}\n{}\n-7\n", 1_000_003 * (number + 1)))?;
        parties.push(Party::new(name, input));
    }
    parties.push(Party::without_input(last));
    text += &format!("all = of_{}\n", owners.join(" * of_"));
    text += &format!("output total = sum(all) to {}\n", names[1..].join(", "));
    text += &format!("output second = all[1] to {last}\n");
    let program = folder.path().join("pooled.arith");
    fs::write(&program, text)?;

    let (machines, clear) =
        (Machines::new(ips, &parties)?, ips.json("eval", &program, &parties, &[])?);
    // Eight parties share this machine, so they run at a lower level than they would apart.
    let level = if count > 5 { "--statistical-bits=16" } else { "--statistical-bits=40" };
    let ways: &[&str] = match count {
        3 => &["--schedule=layered", "--store=store", "--security=passive"],
        _ => &[level, "--security=passive"],
    };
    for &way in ways {
        let flags = [way, "--threads=1"];
        if way.starts_with("--store") {
            machines.preprocess(&program, &flags)?;
        }
        let outputs = machines.outputs(&program, &flags)?;
        ensure(
            &format!("{count} parties over TLS with {way}"),
            outputs == clear["outputs"],
            &outputs,
        )?;
    }
    Ok(())
}
