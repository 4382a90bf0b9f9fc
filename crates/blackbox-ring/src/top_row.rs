//! A ring with no identity.

use num_bigint::BigUint;
use rand_core::RngCore;

use crate::{KnownCharacteristic, Ring, Wiped};

/// The 2 × 2 matrices over `R` whose bottom row is zero: `[a, b] · [c, d] = [ac, ad]`.
///
/// It has no identity and does not commute, so it catches a protocol that assumes either.
#[derive(Debug, Clone)]
pub struct TopRow<R>(R);

impl<R: Ring> TopRow<R> {
    /// The ring with entries in `base`.
    pub fn new(base: R) -> Self {
        Self(base)
    }
}

impl<R: Ring> Ring for TopRow<R> {
    type Elem = [R::Elem; 2];

    fn name(&self) -> String {
        format!("top-row:{}", self.0.name())
    }

    fn zero(&self) -> Self::Elem {
        [self.0.zero(), self.0.zero()]
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        [0, 1].map(|i| self.0.add(&a[i], &b[i]))
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        [0, 1].map(|i| self.0.sub(&a[i], &b[i]))
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        [0, 1].map(|i| self.0.mul(&a[0], &b[i]))
    }

    fn sample(&self, rng: &mut dyn RngCore) -> Self::Elem {
        [self.0.sample(rng), self.0.sample(rng)]
    }

    fn label_len(&self) -> usize {
        2 * self.0.label_len()
    }

    fn write_label(&self, a: &Self::Elem, label: &mut [u8]) {
        self.0.write_labels(a, label);
    }

    fn read_label(&self, label: &[u8]) -> Option<Self::Elem> {
        let mut row = self.zero();
        self.0.read_labels(label, &mut row).ok().map(|()| row)
    }

    fn size_bits(&self) -> usize {
        2 * self.0.size_bits()
    }

    fn mul_nanos(&self) -> f64 {
        2.0 * self.0.mul_nanos()
    }

    fn sample_slice(&self, out: &mut [Self::Elem], rng: &mut dyn RngCore) {
        self.0.sample_slice(out.as_flattened_mut(), rng);
    }

    fn add_slice(&self, acc: &mut [Self::Elem], b: &[Self::Elem]) {
        self.0.add_slice(acc.as_flattened_mut(), b.as_flattened());
    }

    fn sub_slice(&self, acc: &mut [Self::Elem], b: &[Self::Elem]) {
        self.0.sub_slice(acc.as_flattened_mut(), b.as_flattened());
    }

    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        let column = |rows: &[Self::Elem], at: usize| -> Wiped<R::Elem> {
            rows.iter().map(|row| row[at].clone()).collect()
        };
        let firsts = column(a, 0);
        [0, 1].map(|at| self.0.dot(&firsts, &column(b, at)))
    }
}

impl<R: KnownCharacteristic> KnownCharacteristic for TopRow<R> {
    fn characteristic(&self) -> BigUint {
        self.0.characteristic()
    }
}
