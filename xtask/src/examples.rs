//! The programs of `examples/` on their own data, against floating point.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::ips::{Ips, Party};
use crate::{Result, ensure, workspace};

/// An example's input columns as `PARTY.HEADER`, and its outputs by name.
type Values = HashMap<String, Vec<f64>>;

/// What some outputs must be.
type Due = Vec<(&'static str, Vec<f64>)>;

/// A name, the parties, the security to run with, the error allowed, and the clear computation.
type Example = (&'static str, &'static [&'static str], &'static str, f64, fn(&Values) -> Due);

const ACTIVE: &str = "--security=active";
const PASSIVE: &str = "--security=passive";

pub fn check(ips: &Ips) -> Result<()> {
    let examples: [Example; 5] = [
        ("millionaires", &["alice", "bob"], ACTIVE, 0.0, millionaires),
        ("auction", &["alice", "bob", "carol"], PASSIVE, 0.0, auction),
        ("statistics", &["alice", "bob"], PASSIVE, 1e-3, statistics),
        ("scoring", &["clinic", "vendor"], PASSIVE, 1e-4, scoring),
        ("hospitals", &["north", "south", "west"], ACTIVE, 1e-2, hospitals),
    ];
    for (name, names, security, tolerance, due) in examples {
        let (program, parties) = (program(name), parties(name, names));
        let outputs = ips.json("local", &program, &parties, &[security])?["outputs"].take();
        let mut values = Values::new();
        for party in &parties {
            let own = columns(&party.input)?.into_iter();
            values.extend(own.map(|(header, cells)| (format!("{}.{header}", party.name), cells)));
            let learnt = outputs[&party.name].as_object().into_iter().flatten();
            values.extend(learnt.map(|(name, value)| (name.clone(), numbers(value))));
        }
        let is_near = |(name, due): &(&str, Vec<f64>)| near(&values[*name], due, tolerance);
        let right = due(&values).iter().all(is_near)
            && outputs == ips.json("eval", &program, &parties, &[])?["outputs"];
        ensure(&format!("the example {name} with {security}"), right, (outputs, due(&values)))?;
    }
    regression(ips, &parties("regression", &["alice", "bob"]), "eval")
}

pub fn program(example: &str) -> PathBuf {
    workspace().join(format!("examples/{example}/{example}.arith"))
}

pub fn parties(example: &str, names: &[&str]) -> Vec<Party> {
    let party =
        |name: &&str| Party::new(name, program(example).with_file_name(format!("{name}.csv")));
    names.iter().map(party).collect()
}

/// The columns of a plain CSV file, under their headers.
fn columns(file: &Path) -> Result<Vec<(String, Vec<f64>)>> {
    let text = fs::read_to_string(file)?;
    let mut rows = text.lines().map(|line| line.split(',').map(str::trim));
    let mut columns: Vec<_> =
        rows.next().into_iter().flatten().map(|h| (h.into(), vec![])).collect();
    for row in rows {
        for (cell, (_, cells)) in row.zip(&mut columns).filter(|(cell, _)| !cell.is_empty()) {
            cells.push(cell.parse()?);
        }
    }
    Ok(columns)
}

/// The entries of an output, row by row.
pub fn numbers(output: &Value) -> Vec<f64> {
    match output {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        entry => entry.as_str().and_then(|text| text.parse().ok()).into_iter().collect(),
    }
}

pub fn near(found: &[f64], due: &[f64], tolerance: f64) -> bool {
    found.len() == due.len() && found.iter().zip(due).all(|(a, b)| (a - b).abs() <= tolerance)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn mean(x: &[f64]) -> f64 {
    x.iter().sum::<f64>() / x.len() as f64
}

fn covariance(x: &[f64], y: &[f64]) -> f64 {
    dot(x, y) / x.len() as f64 - mean(x) * mean(y)
}

fn sorted(values: &[f64]) -> Vec<f64> {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    values
}

fn millionaires(values: &Values) -> Due {
    vec![("alice_is_richer", vec![f64::from(values["alice.wealth"] > values["bob.wealth"])])]
}

fn auction(values: &Values) -> Due {
    let bids = |lot: usize| ["alice.bid", "bob.bid", "carol.bid"].map(|name| values[name][lot]);
    let lots = (0..values["alice.bid"].len()).map(bids);
    let winner = |bids: [f64; 3]| bids.iter().position(|&bid| bid == sorted(&bids)[2]);
    let wins = |bidder| lots.clone().map(|bids| f64::from(winner(bids) == Some(bidder))).collect();
    vec![
        ("price", lots.clone().map(|bids| sorted(&bids)[1]).collect()),
        ("alice_wins", wins(0)),
        ("bob_wins", wins(1)),
        ("carol_wins", wins(2)),
    ]
}

fn statistics(values: &Values) -> Due {
    let (x, y) = (&values["alice.height"], &values["bob.weight"]);
    let each = |statistic: fn(&[f64]) -> f64| vec![statistic(x), statistic(y)];
    vec![
        ("mean", each(mean)),
        ("variance", each(|x| covariance(x, x))),
        ("medians", each(|x| mean(&sorted(x)[(x.len() - 1) / 2..=x.len() / 2]))),
        ("correlation", vec![covariance(x, y) / (covariance(x, x) * covariance(y, y)).sqrt()]),
    ]
}

fn scoring(values: &Values) -> Due {
    let risk = |row: usize| {
        let patient = ["clinic.age", "clinic.pressure", "clinic.glucose"].map(|c| values[c][row]);
        1.0 / (1.0 + (-dot(&patient, &values["vendor.weights"]) - values["vendor.bias"][0]).exp())
    };
    vec![("risk", (0..values["clinic.age"].len()).map(risk).collect())]
}

fn hospitals(values: &Values) -> Due {
    let [stay, readmitted] = ["stay", "readmitted"].map(|column| {
        ["north", "south", "west"].map(|at| &values[&format!("{at}.{at}_{column}")][..]).concat()
    });
    let readmissions = readmitted.iter().sum();
    vec![
        ("mean_stay", vec![mean(&stay)]),
        ("variance", vec![covariance(&stay, &stay)]),
        ("readmissions", vec![readmissions]),
        ("mean_stay_of_readmitted", vec![dot(&stay, &readmitted) / readmissions]),
    ]
}

/// Has `ips TASK` fit the last of the parties' columns to the others.
///
/// What is due is the projection on them, by modified Gram–Schmidt. Unlike the program, that never
/// forms the normal equations.
pub fn regression(ips: &Ips, parties: &[Party], task: &str) -> Result<()> {
    let all = parties.iter().map(|party| columns(&party.input)).collect::<Result<Vec<_>>>()?;
    let mut columns: Vec<_> = all.into_iter().flatten().map(|(_, cells)| cells).collect();
    let targets = columns.pop().unwrap_or_default();
    columns.push(vec![1.0; targets.len()]);

    let take = |from: Vec<f64>, (times, axis): (f64, &Vec<f64>)| -> Vec<f64> {
        from.iter().zip(axis).map(|(entry, axis)| entry - times * axis).collect()
    };
    let reject = |vector: Vec<f64>, axis: &Vec<f64>| {
        let along = dot(&vector, axis) / dot(axis, axis);
        take(vector, (along, axis))
    };
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for column in &columns {
        basis.push(basis.iter().fold(column.clone(), reject));
    }
    let due = basis.iter().fold(targets.clone(), reject);

    let size = format!("--set=rows={}", targets.len());
    let result = ips.json(task, &program("regression"), parties, &[&size])?;
    let coefficients = numbers(&result["outputs"]["alice"]["coefficients"]);
    let residuals = coefficients.iter().copied().zip(&columns).fold(targets, take);
    let worst = residuals.iter().zip(&due).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    let name = format!("regression on {} rows by `ips {task}`, within {worst:.1e}", due.len());
    ensure(&name, coefficients.len() == columns.len() && near(&residuals, &due, 1e-3), &result)
}
