use std::collections::HashMap;

use blackbox_ring::ark_ff::{BigInt, FftField, Field, Fp2, Fp2Config, Fp64};
use blackbox_ring::ark_ff::{MontBackend, MontConfig};
use blackbox_ring::{Ark, Bn254, Goldilocks, GoldilocksElem, P128, Ring, RootsOfUnity};

use super::{lagrange, points_of, rank, rng};
use crate::{CodeError, NoisyPackedCode, NoisyReedSolomon, NoisyShape, subset};

const TINY: NoisyShape = NoisyShape { length: 32, width: 4, padding: 5 };

fn at_clean<T: Copy>(all: &[T], clean: &[bool]) -> Vec<T> {
    all.iter().zip(clean).filter(|(_, clean)| **clean).map(|(a, _)| *a).collect()
}

#[test]
fn the_estimate_matches_an_independent_computation() {
    let cases = [
        (4096, 256, 512, 767.069),
        (3072, 256, 512, 403.524),
        (3072, 256, 768, 617.287),
        (1792, 128, 384, 459.945),
        (64, 4, 8, 11.031),
        // The paper's n = 8k for k = 512, with its 2k − 1 clean positions and k/2 of padding.
        (4096, 384, 256, 0.0),
    ];
    for (length, width, padding, bits) in cases {
        let found = NoisyShape { length, width, padding }.estimated_bits();
        assert!((found - bits).abs() < 0.001, "{found} bits instead of {bits}");
    }
    assert!(NoisyReedSolomon::<P128>::new().unwrap().profile().shape.estimated_bits() >= 256.0);
}

#[test]
fn a_word_is_its_polynomial_at_the_clean_positions_and_nowhere_else() {
    let (ring, rng) = (P128::default(), &mut rng());
    let code = NoisyReedSolomon::<P128>::with_shape(TINY).unwrap();
    let (positions, message) = (points_of(&code.positions), ring.samples(TINY.width, rng));
    let word = code.encode(&message, rng);
    let (xs, ys) = (at_clean(&positions, &word.clean), at_clean(&word.values, &word.clean));
    assert_eq!(xs.len(), TINY.clean());
    let at = |x: &_| lagrange::<P128>(&xs[..TINY.width + TINY.padding], &ys, x);
    assert_eq!(points_of(&code.slots).iter().map(at).collect::<Vec<_>>(), message);
    let agrees = positions.iter().zip(&word.values).map(|(x, y)| at(x) == *y);
    assert_eq!(agrees.collect::<Vec<_>>(), *word.clean);
    assert_ne!(code.encode(&message, rng).clean, word.clean);
}

#[test]
fn the_padding_and_the_mask_have_their_full_dimension() {
    let (ring, rng) = (Goldilocks::default(), &mut rng());
    let code = NoisyReedSolomon::<Goldilocks>::with_shape(TINY).unwrap();
    let positions = points_of(&code.positions);
    let codewords = (0..8).map(|_| {
        let word = code.encode(&[], rng);
        let (xs, ys) = (at_clean(&positions, &word.clean), at_clean(&word.values, &word.clean));
        positions[..8].iter().map(|x| lagrange::<Goldilocks>(&xs, &ys, x)).collect()
    });
    assert_eq!(rank(codewords.collect()), TINY.padding);

    let (word, factors) = (code.encode(&[], rng), ring.samples(TINY.width, rng));
    let views = (0..20).map(|_| {
        let mut values = word.values.clone();
        code.multiply(&mut values, &factors, rng);
        at_clean(&values, &word.clean)
    });
    assert_eq!(rank(views.collect()), TINY.clean());
}

/// Whether the first step of Sudan's list decoder tells that `word` holds `guess`.
///
/// With the right message taken out, the clean values `y` lie on a polynomial of the padding's
/// dimension. Each `xᵃ·yᵇ` of low enough degree is then a polynomial there, so the clean positions
/// obey one relation that all these words share, and their span is smaller than it would be.
fn confirms(
    code: &NoisyReedSolomon<Goldilocks>,
    word: &[GoldilocksElem],
    guess: &[GoldilocksElem],
) -> bool {
    let NoisyShape { length, width, padding } = code.profile().shape;
    let known = code.positions.evaluate(&code.slots.interpolate(guess));
    let vanishing = points_of(&code.positions).into_iter().map(|x| x.pow([width as u64]));
    let values: Vec<_> = (word.iter().zip(known.iter()).zip(vanishing))
        .map(|((value, known), power)| (*value - known) / (power - code.slots.constant()))
        .collect();

    // As coefficients, x shifts a word, and the words with b = 0 span the lowest ones.
    let (degrees, mut words) = (code.profile().shape.clean() - 1, Vec::new());
    for b in 1..=degrees / (padding - 1) {
        let powers: Vec<_> = values.iter().map(|y| y.pow([b as u64])).collect();
        let coefficients = code.positions.interpolate(&powers);
        let shifted = |a| coefficients[degrees - a..length - a].to_vec();
        words.extend((0..degrees - b * (padding - 1)).map(shifted));
    }
    let full = words.len().min(length - degrees);
    rank(words) < full
}

#[test]
fn list_decoding_tests_a_guess_under_a_weak_code_and_not_under_the_default() {
    let (ring, rng) = (Goldilocks::default(), &mut rng());
    // Under a third of this word is clean, which is far beyond unique decoding.
    let shape = NoisyShape { length: 256, width: 32, padding: 12 };
    assert_eq!(shape.estimated_bits(), 0.0);
    let weak = NoisyReedSolomon::with_shape(shape).unwrap();
    for _ in 0..4 {
        let [right, wrong] = [(); 2].map(|()| ring.samples(shape.width, rng));
        let word = weak.encode(&right, rng).values;
        assert!(confirms(&weak, &word, &right) && !confirms(&weak, &word, &wrong));
    }

    let default = NoisyReedSolomon::new().unwrap();
    let message = ring.samples(default.profile().shape.width, rng);
    assert!(!confirms(&default, &default.encode(&message, rng).values, &message));
}

#[test]
fn every_clean_set_is_as_likely_as_any_other() {
    let (rng, mut counts) = (&mut rng(), HashMap::new());
    for _ in 0..20_000 {
        *counts.entry(subset::sample(6, 3, rng).to_vec()).or_insert(0) += 1;
    }
    assert!(counts.len() == 20 && counts.values().all(|count| (880..1120).contains(count)));
}

#[test]
fn decoding_is_lagrange_through_the_clean_positions() {
    let (ring, rng) = (P128::default(), &mut rng());
    // In the second, Z = X⁸ − 1 has the fewest terms that it can.
    let code = NoisyReedSolomon::<P128>::with_shape(NoisyShape { padding: 1, ..TINY }).unwrap();
    let spaced = (0..32).map(|at| at % 4 == 0).collect();
    for clean in [subset::sample(32, 8, rng).to_vec(), spaced, (0..32).map(|at| at < 8).collect()] {
        let word = ring.samples(32, rng);
        let (xs, ys) = (at_clean(&points_of(&code.positions), &clean), at_clean(&word, &clean));
        let slots = points_of(&code.slots).into_iter().map(|x| lagrange::<P128>(&xs, &ys, &x));
        assert_eq!(*code.decode_products(&word, &clean), slots.collect::<Vec<_>>());
    }
}

fn products_decode<R: RootsOfUnity>(code: &NoisyReedSolomon<R>) {
    let (ring, rng) = (R::default(), &mut rng());
    let [mut a, b] = [(); 2].map(|()| ring.samples(code.profile().shape.width, rng));
    let mut word = code.encode(&b, rng);
    let mask = code.multiply(&mut word.values, &a, rng);
    ring.mul_slice(&mut a, &b);
    ring.add_slice(&mut a, &mask);
    assert_eq!(*code.decode_products(&word.values, &word.clean), a);
}

#[test]
fn masked_products_decode_at_every_depth_of_recursion() {
    products_decode(&NoisyReedSolomon::<Bn254>::new().unwrap());
    for padding in [1, 96, 97, 98, 225, 300, 700] {
        let shape = NoisyShape { length: 1024, width: 16, padding };
        products_decode(&NoisyReedSolomon::<Goldilocks>::with_shape(shape).unwrap());
    }
}

struct Quadratic;

impl Fp2Config for Quadratic {
    type Fp = GoldilocksElem;
    const NONRESIDUE: GoldilocksElem = GoldilocksElem::GENERATOR;
    const FROBENIUS_COEFF_FP2_C1: &[Self::Fp] = &[Self::Fp::ONE, Self::Fp::NEG_ONE];
}

struct Fermat;

type Small = Fp64<MontBackend<Fermat, 1>>;

impl MontConfig<1> for Fermat {
    const MODULUS: BigInt<1> = BigInt([65537]);
    const GENERATOR: Small = Small::new(BigInt([3]));
    const TWO_ADIC_ROOT_OF_UNITY: Small = Self::GENERATOR;
}

#[test]
fn small_fields_and_extension_fields_are_refused() {
    let refused = |error| assert!(matches!(error, Some(CodeError::WeakField { .. })));
    refused(NoisyReedSolomon::<Ark<Small>>::new().err());
    refused(NoisyReedSolomon::<Ark<Fp2<Quadratic>>>::new().err());
}
