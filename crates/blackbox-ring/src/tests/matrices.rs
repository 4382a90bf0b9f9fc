use num_bigint::BigUint;

use super::rng;
use crate::*;

fn elem<R: Numerals>(ring: &R, entries: &[u32]) -> R::Elem {
    ring.read_numerals(&entries.iter().map(|&n| n.into()).collect::<Vec<BigUint>>()).unwrap()
}

#[test]
fn products_and_inverses_are_the_textbook_ones() {
    let base = ModWord::new(1000u32).unwrap();
    let ring = Matrix::new(base.clone(), 2).unwrap();
    let product = ring.mul(&elem(&ring, &[1, 2, 3, 4]), &elem(&ring, &[5, 6, 7, 8]));
    assert!(product == elem(&ring, &[19, 22, 43, 50]));
    let larger = Matrix::new(base, 3).unwrap();
    let inverse = larger.inverse(&elem(&larger, &[1, 2, 3, 0, 1, 4, 5, 6, 0]));
    assert!(inverse == Some(elem(&larger, &[976, 18, 5, 20, 985, 996, 995, 4, 1])));
    // Its determinant is −306, which is no unit.
    assert!(larger.inverse(&elem(&larger, &[6, 1, 1, 4, 998, 5, 2, 8, 7])).is_none());
    assert!(matches!(Matrix::new(ring, 2), Err(RingError::NotCommutative(_))));
}

#[test]
fn the_units_modulo_six_are_as_many_as_the_general_linear_group_has() {
    let ring = Matrix::new(ModWord::new(6u8).unwrap(), 2).unwrap();
    let all = (0..6u32.pow(4)).map(|n| elem(&ring, &[n % 6, n / 6 % 6, n / 36 % 6, n / 216]));
    let units = all.filter(|a| ring.inverse(a).is_some_and(|b| ring.mul(a, &b) == ring.one()));
    assert_eq!(units.count(), 6 * 48);
}

#[test]
fn top_rows_are_a_ring_with_no_identity() {
    let base = ModWord::new(4u8).unwrap();
    let ring = TopRow::new(base.clone());
    laws::ring(&ring, &mut rng());
    laws::known_characteristic(&ring, &mut rng());
    let all: Vec<_> = (0..16).map(|n| [n % 4, n / 4].map(|n| elem(&base, &[n]))).collect();
    assert!(!all.iter().any(|one| all.iter().all(|a| ring.mul(a, one) == *a)));
}
