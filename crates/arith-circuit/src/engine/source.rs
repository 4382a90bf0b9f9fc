//! What a party feeds in beside its declared inputs.

use ips_compiler::ot_hybrid::Prg;
use ips_compiler::ring::Numerals;
use ips_compiler::ring::rand_core::RngCore;
use num_bigint::BigInt;
use zeroize::Zeroizing;

use super::Elements;

/// Integers that only their owner knows. The slices are empty for everyone else.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    /// Uniform integers of so many bits.
    Random { bits: u64 },
    /// These integers, which have at most so many bits.
    Small { integers: &'a [u32], bits: u64 },
    /// The entries of a public table at these indices.
    Picked { table: &'a [BigInt], indices: &'a [u32] },
}

impl Source<'_> {
    /// Its `len` integers in the ring.
    pub(super) fn elements<R: Numerals>(
        self,
        elements: &Elements<R>,
        len: usize,
        rng: &mut Prg,
    ) -> Zeroizing<Vec<R::Elem>> {
        Zeroizing::new(match self {
            Self::Random { bits } => {
                let mut limbs = Zeroizing::new(vec![0; bits.div_ceil(32) as usize]);
                let draw = |_| {
                    limbs.fill_with(|| rng.next_u32());
                    elements.of_secret(&limbs, bits as usize)
                };
                (0..len).map(draw).collect()
            }
            Self::Small { integers, bits } => {
                integers.chunks(1).map(|n| elements.of_secret(n, bits as usize)).collect()
            }
            Self::Picked { table, indices } => {
                let table = elements.all(table);
                indices.iter().map(|&index| table[index as usize].clone()).collect()
            }
        })
    }
}
