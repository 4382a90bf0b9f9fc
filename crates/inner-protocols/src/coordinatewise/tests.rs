//! Matrices on θ and on ψ, and the other rings that have coordinates.

use crate::conformance::{self, SECURITY, small_key};
use crate::ring::{Goldilocks, Matrix, ModWord};
use crate::{
    Bitwise, Entrywise, InnerError, JoyeLibert, Paillier, Pattern, ProductSharing, Rlwe, Side,
};

fn theta(size: usize) -> (Entrywise<ModWord>, Matrix<ModWord>) {
    let ring = Matrix::new(ModWord::z2k(16).unwrap(), size).unwrap();
    let build = |base, _| Ok(Box::new(JoyeLibert::new(base, small_key())?) as _);
    (Entrywise::new(ring.clone(), SECURITY, build).unwrap(), ring)
}

fn psi(size: usize) -> (Entrywise<ModWord>, Matrix<ModWord>) {
    let ring = Matrix::new(ModWord::new(1000u32).unwrap(), size).unwrap();
    let build = |base, level| Ok(Box::new(Paillier::new(base, level, small_key())?) as _);
    (Entrywise::new(ring.clone(), SECURITY, build).unwrap(), ring)
}

#[test]
fn extensions_and_other_types_of_a_ring_conform() {
    use crate::Coordinatewise;
    use crate::ring::{Erased, Extension};
    let base = ModWord::new(1000u32).unwrap();
    let bitwise = |base, level| Ok(Box::new(Bitwise::new(base, level)?) as _);
    let ring = Extension::packing_residues(base.clone(), 3, 1).unwrap();
    conformance::check(&Coordinatewise::extension(ring.clone(), SECURITY, bitwise).unwrap(), &ring);
    let ring = Erased::new(base.clone());
    conformance::check(
        &Coordinatewise::retyped(ring.clone(), base, SECURITY, bitwise).unwrap(),
        &ring,
    );
}

#[test]
fn matrices_conform() {
    for (protocol, ring) in [theta(3), psi(2), psi(1)] {
        conformance::check(&protocol, &ring);
    }
    let ring = Matrix::new(Goldilocks::default(), 2).unwrap();
    let build = |base, level| Ok(Box::new(Rlwe::new(base, level)?) as _);
    let protocol = Entrywise::new(ring.clone(), SECURITY, build).unwrap();
    conformance::check_products(&protocol, &ring, &[Pattern::cross_terms()]);
}

#[test]
fn a_product_of_matrices_takes_at_most_2n2_ciphertexts() {
    for n in [1, 2, 4, 16] {
        let traffic = |(protocol, _): (Entrywise<ModWord>, _)| {
            let cost = protocol.cost(&Pattern::product(Side::Left), 1);
            cost.request_len + cost.reply_len
        };
        let key = small_key().get() as usize / 8;
        assert_eq!(traffic(theta(n)), 2 * key + 2 * n * n * key);
        // Three masked sums fit a plaintext.
        assert_eq!(traffic(psi(n)), key + (n * n + (n * n).div_ceil(3)) * 2 * key);
    }
}

#[test]
fn the_level_for_entries_counts_every_sum_and_term() {
    let ring = Matrix::new(Goldilocks::default(), 5).unwrap();
    let refused = Entrywise::new(ring, SECURITY, |_, level| {
        assert_eq!((level.sums, level.terms), (25.0 * SECURITY.sums, 5 * SECURITY.terms));
        Err(InnerError::Malformed("on purpose"))
    });
    assert_eq!(refused.err(), Some(InnerError::Malformed("on purpose")));
}
