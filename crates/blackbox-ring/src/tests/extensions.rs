//! Extensions: their laws, their packed values, and their short product.

use crate::{Extension, Gf2k, Invertible, ModWord, Ring, laws};

fn check<R: Invertible>(ring: Extension<R>, degree: usize, density: usize) {
    let (base, rng) = (ring.base(), &mut super::rng());
    assert_eq!((ring.degree(), ring.density()), (degree, density), "{}", ring.name());
    laws::ring(&ring, rng);
    laws::unital(&ring, rng);
    laws::commutative(&ring, rng);
    laws::invertible(&ring, rng);

    let (mut x, y) = (base.samples(density, rng), base.samples(density, rng));
    let product = ring.mul(&ring.pack(&x), &ring.pack(&y));
    base.mul_slice(&mut x, &y);
    assert!(ring.unpack(&product).eq(x.iter().cloned()));

    let (a, b, scalar) = (ring.sample(rng), ring.sample(rng), ring.sample_subring(rng));
    for (index, x) in x.iter().enumerate() {
        assert!(ring.value(&product, index) == ring.embed(x));
        let scaled = ring.value(&ring.mul(&scalar, &a), index);
        assert!(scaled == ring.mul(&scalar, &ring.value(&a, index)));
    }

    let values: Vec<_> = (0..density).map(|_| ring.sample_subring(rng)).collect();
    let packed = ring.pack_subring(&values);
    assert!((0..density).map(|index| ring.value(&packed, index)).eq(values));

    let short = ring.bilinear();
    let form = |of: &[R::Elem], number: usize| base.dot(&short.forms[number], of);
    let term = |&(left, right): &(usize, usize)| base.mul(&form(&a, left), &form(&b, right));
    let sum = |terms: &Vec<_>| base.sum(&terms.iter().map(term).collect::<Vec<_>>());
    let sums: Vec<_> = short.partial_sums.iter().map(sum).collect();
    assert!(ring.combine(&sums, &short.weights) == ring.mul(&a, &b));

    // With residue fields this large, a zero divisor is rare.
    assert!((0..30).all(|_| ring.inverse(&ring.sample(rng)).is_some()));
}

#[test]
fn packed_values_multiply_one_by_one() {
    for (modulus, degrees) in [(1u64 << 32, [12, 12, 15]), (3, [8, 12, 10]), (1000, [12, 12, 15])] {
        for (density, degree) in (1..).zip(degrees) {
            let base = ModWord::new(modulus).unwrap();
            check(Extension::packing_residues(base, 12, density).unwrap(), degree, density);
        }
    }
    let bytes = Gf2k::new(8).unwrap();
    check(Extension::packing_binary_field(bytes, 12, 1).unwrap(), 3, 1);
    check(Extension::packing_binary_field(bytes, 12, 3).unwrap(), 5, 3);
    assert!(Extension::packing_binary_field(Gf2k::new(3).unwrap(), 12, 2).is_none());
}

/// The product and linear tests are repeated by this figure.
#[test]
fn the_subring_counts_only_its_smallest_residue_field() {
    let modulo = |modulus: u128, density| {
        let base = ModWord::new(modulus).unwrap();
        Extension::packing_residues(base, 12, density).unwrap().subring_bits()
    };
    assert_eq!([modulo(1 << 64, 2), modulo(1 << 64, 3), modulo(1000, 3)], [4.0, 3.0, 3.0]);
    assert!((modulo(7 * 101, 2) - 49f64.log2()).abs() < 1e-5);
    let bytes = Extension::packing_binary_field(Gf2k::new(8).unwrap(), 12, 3).unwrap();
    assert_eq!(bytes.subring_bits(), 8.0);
}
