mod binary;
mod extensions;
mod fields;
pub(crate) mod kernels;
mod matrices;
mod residues;
mod spec;
mod wrappers;

use rand::SeedableRng;
use rand::rngs::StdRng;

use crate::{Numerals, StandardRepresentation, laws};

pub(crate) fn rng() -> StdRng {
    StdRng::seed_from_u64(1)
}

/// Every law of the integers modulo something.
fn residue_laws<R: StandardRepresentation + Numerals>(ring: &R) {
    let rng = &mut rng();
    laws::ring(ring, rng);
    laws::unital(ring, rng);
    laws::commutative(ring, rng);
    laws::known_characteristic(ring, rng);
    laws::standard_representation(ring, rng);
    laws::numerals(ring, rng);
}
