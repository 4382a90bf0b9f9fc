//! Running cargo.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{Result, workspace};

/// Cargo with these arguments, in the workspace.
pub fn command(arguments: &[&str]) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(arguments).current_dir(workspace());
    // A build script that watches these would take this task's own for a change.
    for (name, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|of| name.to_string_lossy().starts_with(of))
        {
            cargo.env_remove(name);
        }
    }
    cargo
}

/// Builds the one program that `arguments` select.
pub fn build(arguments: &[&str]) -> Result<PathBuf> {
    let mut cargo = command(&["build", "--message-format=json-render-diagnostics"]);
    let messages = output(cargo.args(arguments))?;
    let messages = serde_json::Deserializer::from_str(&messages).into_iter::<Value>().flatten();
    let programs = messages.filter_map(|message| message["executable"].as_str().map(PathBuf::from));
    Ok(programs.last().ok_or("cargo built no program")?)
}

/// What a command printed, if it succeeded.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("{command:?} ended with {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
