//! The paper's theorems. The program that runs them is an example of `ips-compiler`.

use std::process::Command;

use crate::{Result, cargo};

pub fn run(release: bool, arguments: &[String]) -> Result<()> {
    // With the whole workspace selected, features are those of `cargo test --workspace`, which has
    // then built all of this already.
    let mut selection = vec!["--workspace", "--example=theorems"];
    selection.extend(release.then_some("--release"));
    let status = Command::new(cargo::build(&selection)?).args(arguments).status()?;
    status.success().then_some(()).ok_or_else(|| format!("the theorems ended with {status}").into())
}
