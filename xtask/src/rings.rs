//! Every kind of ring with every inner protocol, against clear evaluation.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use num_bigint::BigUint;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::ips::{Ips, Party};
use crate::{Result, ensure};

const PROGRAM: &str = "parties alice, bob
input x[3] from alice
input y[3] from bob
z = x * y + x
output z
output w = dot(y, z) + z[0] * z[0] * x[1] * y[2] * y[1] to bob
";

/// For the protocols that take up to seconds a product.
const ONE_PRODUCT: &str = "parties alice, bob
input x[3] from alice
input y[3] from bob
output z = (x[0] + y[1]) * (x[2] + y[2])
";

const TEN_PRODUCTS: &str = "parties alice, bob
input x[3] from alice
input y[3] from bob
z = x[0]
for i in 0..10 {
    z = z * y[1] + x[2]
}
output z
";

const PROTOCOLS: [&str; 12] = [
    "auto",
    "statistical",
    "ring-code",
    "random-code",
    "reed-solomon",
    "bitwise",
    "rlwe",
    "paillier",
    "damgard-jurik",
    "goldwasser-micali",
    "benaloh",
    "joye-libert",
];

const CODES: [&str; 3] = ["ring-code", "random-code", "reed-solomon"];

/// What any ring can run, and any ring of integers.
const ALWAYS: &str = "auto statistical ring-code";
const INTEGERS: &str = "bitwise paillier damgard-jurik";

/// Its arithmetic is the slowest kind, and its extension makes an active run take minutes.
const LONG_AND_EVEN: &str = "mod:1000000000000000000000000000000";

/// A ring, whether it is one of integers, what else it can run, and which of that it still can as a
/// black box. Any other protocol must be refused.
const RINGS: [(&str, bool, &str, &str); 12] = [
    ("goldilocks", true, "rlwe random-code reed-solomon", "random-code reed-solomon"),
    ("mod:2", true, "random-code goldwasser-micali joye-libert", "random-code"),
    ("mod:3", true, "random-code benaloh", "random-code"),
    ("mod:1000", true, "", ""),
    ("mod:2305843009213693951", true, "random-code reed-solomon", "random-code reed-solomon"),
    (LONG_AND_EVEN, true, "", ""),
    ("z2k:32", true, "joye-libert", ""),
    ("z2k:64", true, "joye-libert", ""),
    ("gf2k:8", false, "random-code", "random-code"),
    ("gf2k:128", false, "random-code", "random-code"),
    ("matrix:2:mod:7", true, "random-code benaloh", ""),
    ("matrix:3:z2k:32", true, "joye-libert", ""),
];

pub fn check(ips: &Ips, full: bool) -> Result<()> {
    let keys = if full { "--key-bits=3072" } else { "--key-bits=512" };
    for (ring, integers, others, hidden) in RINGS {
        let (case, small) = (Case::new(ips, ring, PROGRAM)?, Case::new(ips, ring, ONE_PRODUCT)?);
        let open = [ALWAYS, if integers { INTEGERS } else { "" }, others].join(" ");
        for (flag, fitting) in [(keys, open), ("--black-box", format!("{ALWAYS} {hidden}"))] {
            for protocol in PROTOCOLS {
                let flags = ["--security=passive", &format!("--inner={protocol}"), flag];
                if !fitting.split(' ').any(|name| name == protocol) {
                    case.offers_instead(&flags, &fitting)?;
                } else if !CODES.contains(&protocol) {
                    case.agrees(&flags)?;
                } else if full || !is_slow(ring, protocol, flag == "--black-box") {
                    small.agrees(&flags)?;
                } else {
                    small.plans(&flags)?;
                }
            }
        }
    }

    // The order of secp256k1, and composites with no small factor, of 295 and 2,044 bits.
    let order = "mod:0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141";
    let mersenne = |exponent: &u32| (BigUint::from(1u8) << exponent) - 1u8;
    let [composite, long] = [&[127, 107, 61][..], &[1279, 607, 127, 31]]
        .map(|exponents| format!("mod:{}", exponents.iter().map(mersenne).product::<BigUint>()));
    for ring in ["p128", "bn254", "bls12-381", order, &long] {
        let case = Case::new(ips, ring, ONE_PRODUCT)?;
        for protocol in ["--inner=auto", "--inner=statistical", "--inner=damgard-jurik"] {
            case.agrees(&["--security=passive", protocol, keys])?;
        }
    }

    let level = if full { "--statistical-bits=40" } else { "--statistical-bits=3" };
    for ring in RINGS.map(|row| row.0).into_iter().chain([order, &long]) {
        if full {
            Case::new(ips, ring, TEN_PRODUCTS)?.agrees(&[])?;
        } else if ![LONG_AND_EVEN, "matrix:3:z2k:32", &long].contains(&ring) {
            let source = if ring.starts_with("matrix") { ONE_PRODUCT } else { PROGRAM };
            Case::new(ips, ring, source)?.agrees(&[level])?;
        }
    }
    for schedule in ["--schedule=layered", "--schedule=triples"] {
        Case::new(ips, "matrix:2:goldilocks", PROGRAM)?.agrees(&[level, schedule])?;
    }
    // Black-box sharing, for a small field and for a ring with zero divisors.
    for ring in ["mod:2", "mod:1000"] {
        let level = if full { level } else { "--statistical-bits=1" };
        Case::new(ips, ring, ONE_PRODUCT)?.agrees(&[level, "--black-box"])?;
    }
    // A large ring is tested only as sharply as its smallest residue field allows. The last modulus
    // has a factor of 30 bits that nobody has been told.
    let hidden = format!("mod:{}", mersenne(&127) * 1_000_000_007u32);
    for (ring, most) in [("z2k:64", 1.0), ("matrix:2:mod:7", 7f64.log2()), (&hidden, 30.0)] {
        Case::new(ips, ring, ONE_PRODUCT)?.has_degree_test_of(most)?;
    }
    let case = Case::new(ips, &composite, ONE_PRODUCT)?;
    case.agrees(&[level])?;
    case.agrees(&[level, "--pseudo-field"])
}

/// The pairs that a quick check only plans. Other pairs run the same code.
fn is_slow(ring: &str, protocol: &str, black_box: bool) -> bool {
    match protocol {
        "reed-solomon" => black_box,
        "random-code" if black_box => ring != "goldilocks",
        "random-code" => ring.starts_with("matrix") || ring == "mod:3",
        _ => {
            ring.starts_with("matrix:3")
                || black_box && ["matrix:2:mod:7", LONG_AND_EVEN].contains(&ring)
        }
    }
}

/// The program over one ring, with inputs and the outputs that they give in the clear.
struct Case<'a> {
    ips: &'a Ips,
    ring: String,
    program: PathBuf,
    parties: Vec<Party>,
    due: Value,
    _folder: TempDir,
}

impl<'a> Case<'a> {
    fn new(ips: &'a Ips, ring: &str, source: &str) -> Result<Self> {
        let folder = TempDir::new()?;
        let program = folder.path().join("program.arith");
        fs::write(&program, source)?;
        let size =
            ring.strip_prefix("matrix:").and_then(|rest| rest.split(':').next()?.parse().ok());
        let element = |seed: usize| match size {
            Some(size) => {
                let row =
                    |i: usize| (0..size).map(|j| (seed + i * i + 3 * j) % 7).collect::<Vec<_>>();
                json!((0..size).map(row).collect::<Vec<_>>())
            }
            None if ring.starts_with("gf2k") => json!(seed * 37 % 256),
            None => json!(if seed == 3 { 1 } else { -1 }),
        };
        let mut parties = Vec::new();
        for (name, input, seeds) in [("alice", "x", [1, 2, 3]), ("bob", "y", [3, 5, 6])] {
            let file = folder.path().join(name).with_extension("json");
            fs::write(&file, json!({input: seeds.map(element)}).to_string())?;
            parties.push(Party::new(name, file));
        }
        let ring = format!("--ring={ring}");
        let due = ips.json("eval", &program, &parties, &[&ring])?["outputs"].take();
        Ok(Self { ips, ring, program, parties, due, _folder: folder })
    }

    fn run(&self, flags: &[&str]) -> (String, Result<Value>) {
        let name = format!("{:.40} {}", self.ring, flags.join(" "));
        let flags = [flags, &[&self.ring, "--threads=1"]].concat();
        (name, self.ips.json("local", &self.program, &self.parties, &flags))
    }

    fn agrees(&self, flags: &[&str]) -> Result<()> {
        let (name, outcome) = self.run(flags);
        let printed = outcome.map_err(|error| format!("{name}: {error}"))?;
        let name = format!("{name} ({:.2} s)", printed["stats"]["seconds"].as_f64().unwrap_or(0.0));
        ensure(&name, printed["outputs"] == self.due, &printed)
    }

    fn plans(&self, flags: &[&str]) -> Result<()> {
        let plan = self.ips.json("plan", &self.program, &[], &[flags, &[&self.ring]].concat())?;
        let name = format!("{} {} is planned", self.ring, flags.join(" "));
        let inner = format!("--inner={}", plan["inner"].as_str().unwrap_or_default());
        ensure(&name, flags.contains(&&*inner), &plan)
    }

    fn has_degree_test_of(&self, most_bits: f64) -> Result<()> {
        let plan = self.ips.json("plan", &self.program, &[], &[&self.ring])?;
        let [bits, times] = ["challenge_bits", "repetitions"]
            .map(|field| plan["tests"]["degree"][field].as_f64().unwrap_or(f64::NAN));
        let name = format!("{:.40} plans for its smallest residue field", self.ring);
        ensure(&name, bits <= most_bits + 1e-9 && bits * times > 50.0, &plan)
    }

    /// The refusal names just the protocols that fit.
    fn offers_instead(&self, flags: &[&str], fitting: &str) -> Result<()> {
        let fitting: HashSet<_> =
            fitting.split_whitespace().filter(|&name| name != "auto").collect();
        let (name, outcome) = self.run(flags);
        let said = outcome.map_or_else(|error| error.to_string(), |printed| printed.to_string());
        let offered = said.trim_end().split_once("these can: ");
        let right = offered.is_some_and(|(_, names)| fitting == names.split(", ").collect());
        ensure(&format!("{name} is refused"), said.contains(": 2") && right, &said)
    }
}
