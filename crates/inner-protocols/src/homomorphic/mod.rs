//! Product sharing from additively homomorphic encryption (§4.4).
//!
//! [`Theta`] runs on any [`ControlledRing`] scheme. [`Psi`] runs on any [`UncontrolledRing`] scheme.
//! [`Entrywise`](crate::Entrywise) takes either to matrices, and [`OtReceiver`] gets oblivious
//! transfer from either.
//!
//! | protocol | ring | assumes |
//! |---|---|---|
//! | [`Rlwe`](crate::Rlwe) | a prime field with roots of unity | ring-LWE |
//! | [`GoldwasserMicali`](crate::GoldwasserMicali) | `Z_2` | quadratic residuosity |
//! | [`Benaloh`](crate::Benaloh) | `Z_m`, for odd `m` with small factors | higher residuosity |
//! | [`JoyeLibert`](crate::JoyeLibert) | `Z_2^k` | quadratic residuosity, for special keys |
//! | [`Paillier`](crate::Paillier), [`DamgardJurik`](crate::DamgardJurik) | any `Z_m` | composite residuosity |

mod block;
mod ot;
mod psi;
mod scheme;
mod theta;
mod uncontrolled;

pub use ot::{OtReceiver, OtSender};
pub use psi::{Lifted, Psi};
pub use scheme::{Affine, ControlledRing};
pub use theta::Theta;
pub use uncontrolled::{Bounded, UncontrolledRing};

pub use crate::factoring::{CompositeResidues, PowerResidues, variant};
use crate::ring::{StandardRepresentation, Table, Wiped};
pub use crate::rlwe::RingLwe;

/// The limbs of each cell's residue, one cell after another.
pub(crate) fn residues<R: StandardRepresentation>(ring: &R, table: &Table<R>) -> Wiped<u64> {
    let mut limbs = Wiped::from(vec![0; table.cells().len() * ring.limbs()]);
    ring.write_residues(table.cells(), &mut limbs);
    limbs
}
