//! Each theorem's ring, outer sharing and inner protocol.
//!
//! The protocol is compiled once, for an erased ring, and pays an allocation for each share. Sharings
//! and inner protocols, which do nearly all the work, run on the ring's own type.

use std::sync::Arc;

use ips_compiler::inner_protocols::noisy_codes::encoding::CodeOptions;
use ips_compiler::inner_protocols::{
    Benaloh, Bitwise, Coordinatewise, Entrywise, InnerError, JoyeLibert, Paillier, ProductSharing,
    RandomCode, ReedSolomon, RingCode, Security, Statistical,
};
use ips_compiler::outer_mpc::{
    CramerFehrSharings, ErasedSharings, FftSharings, GeometricSharings, LiftedSharings,
    MatrixSharings,
};
use ips_compiler::ring::num_bigint::BigUint;
use ips_compiler::ring::{
    AsField, Boxed, Counting, Erased, Extension, Field, Goldilocks, Hidden, Matrix, ModBig,
    ModWord, Ring, TopRow,
};
use ips_compiler::{Inner, Protocols};

use crate::{Level, Result};

pub const MERSENNE_61: u64 = (1 << 61) - 1;

/// A bound on the inner protocol's sums for each bit of the level. The planner's own is for millions
/// of gates, and would make the linear codes twice as long and eight times as slow.
pub const SUMS_A_BIT: u32 = 128;

pub struct Theorem {
    pub name: &'static str,
    pub about: &'static str,
    pub pairing: fn(Level) -> Result<Pairing>,
}

pub const THEOREMS: [Theorem; 13] = [
    Theorem {
        name: "1",
        about: "any ring as a black box, from OT alone",
        pairing: |level| statistical(level, false),
    },
    Theorem {
        name: "1-ideal",
        about: "the same over the ideal OT",
        pairing: |level| statistical(level, true),
    },
    Theorem {
        name: "2",
        about: "any field as a black box, from random codes",
        pairing: |level| random_code(level, MERSENNE_61, 60.9),
    },
    Theorem {
        name: "2-binary",
        about: "the same modulo 2",
        pairing: |level| random_code(level, 2, 1.0),
    },
    Theorem { name: "3", about: "any ring as a black box, from the ring code", pairing: ring_code },
    Theorem {
        name: "4",
        about: "a large field as a black box, from noisy Reed-Solomon words",
        pairing: |_| reed_solomon(),
    },
    Theorem { name: "4-fft", about: "the same by FFT", pairing: |_| Ok(reed_solomon_by_fft()) },
    Theorem { name: "5", about: "any ring with controlled-ring encryption, by θ", pairing: theta },
    Theorem { name: "6", about: "a field with such encryption, packed", pairing: packed_theta },
    Theorem {
        name: "7",
        about: "Z_M with uncontrolled-ring encryption, by ψ",
        pairing: |level| Ok(psi(level, ModWord::new(1000u32)?).with_cramer_fehr()),
    },
    Theorem {
        name: "7-matrix",
        about: "the same over matrices",
        pairing: |level| Ok(psi(level, ModWord::new(1000u32)?).matrices(2)?.with_cramer_fehr()),
    },
    Theorem { name: "7-field", about: "ψ over a prime field, packed", pairing: packed_psi },
    Theorem { name: "7-rsa", about: "the same modulo a product of two primes", pairing: rsa_psi },
];

/// What one party needs to run a theorem, and to count its cost.
pub struct Pairing {
    pub protocols: Protocols<Boxed>,
    pub sharing: &'static str,
    pub meter: Meter,
    pub ideal_ot: bool,
    /// Whether the inner protocol is sized by [`SUMS_A_BIT`].
    pub few_sums: bool,
}

#[derive(Clone, Default)]
pub struct Meter {
    /// This party's calls to the ring's oracle so far.
    pub oracle_calls: Option<Arc<dyn Fn() -> u64 + Send + Sync>>,
    /// The bytes in a ciphertext.
    pub ciphertext_len: Option<usize>,
}

type Built<R> = std::result::Result<Box<dyn ProductSharing<R>>, InnerError>;

/// A ring and its inner protocol.
#[derive(Clone)]
struct Products<R: Ring> {
    ring: R,
    build: Arc<dyn Fn(R, Security) -> Built<R> + Send + Sync>,
    meter: Meter,
    sums: Option<f64>,
}

impl<R: Ring> Products<R> {
    fn new<P: ProductSharing<R> + 'static>(
        ring: R,
        build: impl Fn(R, Security) -> std::result::Result<P, InnerError> + Send + Sync + 'static,
    ) -> Self {
        let build = move |ring, security| -> Built<R> { Ok(Box::new(build(ring, security)?)) };
        Self { ring, build: Arc::new(build), meter: Meter::default(), sums: None }
    }

    fn counted(mut self, ring: Counting<impl Ring>) -> Self {
        self.meter.oracle_calls = Some(Arc::new(move || ring.counts().oracle_calls()));
        self
    }

    fn with_ciphertexts_of(mut self, bits: u32) -> Self {
        self.meter.ciphertext_len = Some(bits as usize / 8);
        self
    }

    fn for_few_sums(self, level: Level) -> Self {
        Self { sums: Some((SUMS_A_BIT * level.statistical_bits).into()), ..self }
    }

    fn matrices(self, size: usize) -> Result<Products<Matrix<R>>> {
        let (ring, build) = (Matrix::new(self.ring, size)?, self.build);
        let entrywise = move |ring, security| Entrywise::new(ring, security, &*build);
        Ok(Products { meter: self.meter, ..Products::new(ring, entrywise) })
    }

    /// The protocol for another type of the ring.
    fn retyped<S: Ring>(&self) -> Inner<S> {
        let Self { ring, build, .. } = self.clone();
        let retype = move |a, security| Coordinatewise::retyped(a, ring.clone(), security, &*build);
        Inner::new("the theorem's", retype).automatic()
    }

    fn pairing(self, sharing: &'static str, protocols: Protocols<Boxed>) -> Pairing {
        Pairing {
            protocols,
            sharing,
            meter: self.meter,
            ideal_ot: false,
            few_sums: self.sums.is_some(),
        }
    }

    fn none(&self) -> Protocols<Boxed> {
        Protocols::new(Boxed::new(self.ring.clone()), Vec::new())
    }

    fn with_cramer_fehr(self) -> Pairing {
        let Self { build, sums, .. } = self.clone();
        let lift = move |ring, security: Security| {
            let security = Security { sums: sums.unwrap_or(security.sums), ..security };
            Coordinatewise::adjoined(ring, security, &*build)
        };
        let inner = [Inner::new("the theorem's", lift).automatic()];
        let families = CramerFehrSharings::every_size(self.ring.clone()).into_iter();
        let protocols = families.fold(self.none(), |all, one| all.with_erased_active(one, &inner));
        self.pairing("Cramer-Fehr", protocols)
    }

    /// `field` is the same ring.
    fn with_packing(self, field: impl Field) -> Pairing {
        let family = GeometricSharings::new(field.clone(), field.order_bits());
        let protocols = self.none().with_erased_active(family, &[self.retyped()]);
        self.pairing("packed Reed-Solomon", protocols)
    }
}

fn code_options(level: Level) -> CodeOptions {
    let mut options = CodeOptions::default();
    options.security_bits = level.code_bits;
    options
}

/// A ring that has no identity and does not commute.
fn top_row() -> Result<Counting<TopRow<ModWord>>> {
    Ok(Counting::new(TopRow::new(ModWord::new(6u32)?)))
}

fn statistical(level: Level, ideal_ot: bool) -> Result<Pairing> {
    let ring = top_row()?;
    let products = Products::new(Hidden::new(ring.clone()), Statistical::new);
    Ok(Pairing { ideal_ot, ..products.counted(ring).for_few_sums(level).with_cramer_fehr() })
}

/// The code is sized for a field of `order_bits`, which is all that is told of this one.
pub fn random_code(level: Level, prime: u64, order_bits: f64) -> Result<Pairing> {
    let ring = Counting::new(ModWord::new(prime)?);
    let field = AsField::declared(Hidden::new(ring.clone()), order_bits);
    let build =
        move |field, security| RandomCode::with_options(field, security, code_options(level));
    Ok(Products::new(field, build).counted(ring).for_few_sums(level).with_cramer_fehr())
}

fn ring_code(level: Level) -> Result<Pairing> {
    let ring = top_row()?;
    let build =
        move |ring, security| RingCode::without_identity(ring, security, code_options(level));
    let products = Products::new(Hidden::new(ring.clone()), build);
    Ok(products.counted(ring).for_few_sums(level).with_cramer_fehr())
}

/// Only with an identity is the code's length the same for every ring.
pub fn unital_ring_code(level: Level, modulus: u64) -> Result<Pairing> {
    let ring = Counting::new(ModWord::new(modulus)?);
    let build = move |ring, security| RingCode::with_options(ring, security, code_options(level));
    let products = Products::new(Hidden::new(ring.clone()), build);
    Ok(products.counted(ring).for_few_sums(level).with_cramer_fehr())
}

fn reed_solomon() -> Result<Pairing> {
    let ring = Counting::new(ModWord::new(MERSENNE_61)?);
    let field = AsField::declared(Hidden::new(ring.clone()), 60.9);
    Ok(Products::new(field.clone(), ReedSolomon::on_random_points)
        .counted(ring)
        .with_packing(field))
}

pub fn reed_solomon_by_fft() -> Pairing {
    let field = Goldilocks::default();
    let inner = [Inner::new("the theorem's", ReedSolomon::new).automatic()];
    let protocols = Protocols::new(Boxed::new(field), Vec::new());
    let protocols = protocols.with_erased_active(FftSharings::new(field), &inner);
    let (sharing, meter) = ("packed Reed-Solomon by FFT", Meter::default());
    Pairing { protocols, sharing, meter, ideal_ot: false, few_sums: false }
}

fn theta(Level { key, .. }: Level) -> Result<Pairing> {
    let products = Products::new(ModWord::z2k(16)?, move |ring, _| JoyeLibert::new(ring, key));
    Ok(products.with_ciphertexts_of(key.get()).with_cramer_fehr())
}

fn prime_field(ring: ModWord) -> Result<AsField<Erased>> {
    let order_bits = AsField::prime(ring.clone())?.order_bits();
    Ok(AsField::declared(Erased::new(ring), order_bits))
}

pub fn packed_theta(Level { key, .. }: Level) -> Result<Pairing> {
    let ring = ModWord::new(8191u32)?;
    let products = Products::new(ring.clone(), move |ring, _| Benaloh::new(ring, key));
    Ok(products.with_ciphertexts_of(key.get()).with_packing(prime_field(ring)?))
}

/// A masked sum of words fits even the smallest key.
fn psi(Level { key, .. }: Level, ring: ModWord) -> Products<ModWord> {
    Products::new(ring, move |ring, security| Paillier::new(ring, security, key))
        .with_ciphertexts_of(2 * key.get())
}

pub fn packed_psi(level: Level) -> Result<Pairing> {
    let ring = ModWord::new(MERSENNE_61)?;
    Ok(psi(level, ring.clone()).with_packing(prime_field(ring)?))
}

/// The sharing that `z2k:K` has.
pub fn lifted(_: Level) -> Result<Pairing> {
    let products = Products::new(ModWord::z2k(8)?, Bitwise::new);
    let extension = Extension::packing_residues(products.ring.clone(), 12, 2);
    let family = LiftedSharings::of_residues(extension.ok_or("there is no extension")?, 1.0);
    let build = Arc::clone(&products.build);
    let lift = move |ring, security| Coordinatewise::extension(ring, security, &*build);
    let inner = [Inner::new("the theorem's", lift).automatic()];
    let protocols = products.none().with_erased_active(family, &inner);
    Ok(products.pairing("packed Reed-Solomon over an extension", protocols))
}

/// The sharing that `matrix:N:RING` has.
pub fn packed_psi_on_matrices(level: Level, size: usize) -> Result<Pairing> {
    let ring = ModWord::new(8191u32)?;
    let (entries, field) = (psi(level, ring.clone()), prime_field(ring)?);
    let family = GeometricSharings::new(field.clone(), field.order_bits());
    let family = ErasedSharings::new(entries.ring.clone(), Arc::new(family));
    let family = MatrixSharings::new(Matrix::new(entries.ring.clone(), size)?, family)?;
    let Products { ring, build, .. } = entries.clone();
    let entrywise = move |matrices, security| {
        Entrywise::new(matrices, security, |shares, security| {
            Ok(Box::new(Coordinatewise::retyped(shares, ring.clone(), security, &*build)?))
        })
    };
    let products = entries.matrices(size)?;
    let inner = [Inner::new("the theorem's", entrywise).automatic()];
    let protocols = products.none().with_erased_active(family, &inner);
    Ok(products.pairing("packed Reed-Solomon, entry by entry", protocols))
}

/// Two known primes stand in for secret ones. The protocol is told only their product, which is short
/// enough that a masked sum fits the key.
pub fn rsa_psi(Level { key, .. }: Level) -> Result<Pairing> {
    let primes = if key.get() < 2560 { [(48, 59), (48, 65)] } else { [(521, 1), (607, 1)] };
    let primes = primes.map(|(bits, less): (u32, u32)| (BigUint::from(1u8) << bits) - less);
    let ring = ModBig::new(primes.iter().product::<BigUint>())?;
    let order_bits = AsField::pseudo(ring.clone())?.order_bits();
    let products = Products::new(ring.clone(), move |ring, level| Paillier::new(ring, level, key));
    let field = AsField::declared(Erased::new(ring), order_bits);
    Ok(products.with_ciphertexts_of(2 * key.get()).with_packing(field))
}
