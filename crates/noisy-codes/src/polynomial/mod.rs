//! Fast polynomial arithmetic over any commutative ring, with no root of unity in it.
//!
//! A polynomial is its coefficients, the constant first.

mod digits;
mod product;
mod tree;

use blackbox_ring::{Invertible, NotAUnit, Wiped};
use zeroize::Zeroize;

pub(crate) use self::digits::DigitKernel;
pub(crate) use self::product::Polynomials;
pub(crate) use self::tree::PointSet;

pub(crate) fn wiped<E: Clone + Zeroize>(elems: impl Into<Vec<E>>) -> Wiped<E> {
    elems.into().into()
}

/// Inverts every element with one inversion, by Montgomery's trick.
pub(crate) fn invert_all<R: Invertible>(ring: &R, elems: &mut [R::Elem]) -> Result<(), NotAUnit> {
    let mut prefixes = wiped(ring.zeros(elems.len()));
    let mut product = ring.one();
    for (prefix, elem) in prefixes.iter_mut().zip(&*elems) {
        let next = ring.mul(&product, elem);
        *prefix = std::mem::replace(&mut product, next);
    }
    let mut inverse = ring.try_inverse(&product)?;
    for (prefix, elem) in prefixes.iter().zip(elems).rev() {
        (*elem, inverse) = (ring.mul(&inverse, prefix), ring.mul(&inverse, elem));
    }
    Ok(())
}
