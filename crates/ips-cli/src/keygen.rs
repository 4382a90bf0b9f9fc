//! `ips keygen`.

use std::fs::{self, OpenOptions};
use std::io::{ErrorKind, Write};
use std::path::Path;

use arith_circuit::ips_compiler::net::PrivateKey;

use crate::failure::Failure;
use crate::{signals, terminal};

pub fn keygen(name: &str, json: bool) -> Result<(), Failure> {
    if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) {
        return Err(Failure::bad("a party's name has only letters, digits, `_` and `-`"));
    }
    let (key, certificate) = PrivateKey::generate_pem(name)?;
    let (key_file, certificate_file) = (format!("{name}.key"), format!("{name}.crt"));
    signals::uninterrupted(|| {
        create(key_file.as_ref(), &key, 0o600)?;
        // A key without its certificate is of no use, and would block the next try.
        create(certificate_file.as_ref(), &certificate, 0o644)
            .inspect_err(|_| drop(fs::remove_file(&key_file)))
    })?;
    if json {
        return terminal::print_json(
            &serde_json::json!({"key": key_file, "cert": certificate_file}),
        );
    }
    terminal::print(&format!(
        "Wrote {key_file}, which must stay secret, and {certificate_file}, for the other parties.\n\
         Everyone's peers.toml needs this entry, with the address of {name}'s machine:\n\n\
         [[party]]\nname = \"{name}\"\naddress = \"HOST:PORT\"\ncert = \"{certificate_file}\"\n"
    ))
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn create(path: &Path, text: &str, mode: u32) -> Result<(), Failure> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    let written = options.write(true).create_new(true).open(path).and_then(|mut file| {
        let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
        written.inspect_err(|_| drop(fs::remove_file(path)))
    });
    written.map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => {
            Failure::in_file(path, "it exists, and keygen overwrites nothing")
        }
        _ => Failure::unwritable(path, &error),
    })
}
