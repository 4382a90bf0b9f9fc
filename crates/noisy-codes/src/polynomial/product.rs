//! Products of polynomials.
//!
//! Nussbaumer's algorithm takes O(n log n log log n) operations. It needs no root of unity in the
//! ring, since it transforms over `R[w]/(w^r + 1)`, where powers of `w` are roots and multiplying by
//! one is a rotation. It does divide by two, so where two is no unit Karatsuba's takes its place,
//! at O(n^1.59).

use blackbox_ring::{Invertible, Wiped};

use super::wiped;

/// Up to these lengths the simpler method is the faster.
const SCHOOLBOOK: usize = 16;
const KARATSUBA: usize = 128;

/// The polynomials over a commutative ring.
#[derive(Clone)]
pub(crate) struct Polynomials<R: Invertible> {
    pub ring: R,
    half: Option<R::Elem>,
}

impl<R: Invertible> Polynomials<R> {
    pub fn new(ring: R) -> Self {
        Self { half: ring.inverse(&ring.add(&ring.one(), &ring.one())), ring }
    }

    /// `a · b`. Neither is empty.
    pub fn multiply(&self, a: &[R::Elem], b: &[R::Elem]) -> Wiped<R::Elem> {
        self.coefficients(a, b, 0..a.len() + b.len() - 1)
    }

    /// The coefficients of `short · long` to which all of `short` contributes: a Toeplitz matrix
    /// times a vector.
    pub fn middle(&self, short: &[R::Elem], long: &[R::Elem]) -> Wiped<R::Elem> {
        self.coefficients(short, long, short.len() - 1..long.len())
    }

    /// The first `len` coefficients of `1/a`, by Newton's iteration. `a` starts with one.
    pub fn reciprocal(&self, a: &[R::Elem], len: usize) -> Wiped<R::Elem> {
        let ring = &self.ring;
        let a = self.padded(&a[..len.min(a.len())], len);
        let mut inverse = wiped([ring.one()]);
        while inverse.len() < len {
            let (known, next) = (inverse.len(), len.min(2 * inverse.len()));
            let error = self.coefficients(&inverse, &a[..next], known..next);
            let mut longer = self.padded(&inverse, next);
            ring.sub_slice(
                &mut longer[known..],
                &self.coefficients(&inverse, &error, 0..next - known),
            );
            inverse = longer;
        }
        inverse
    }

    /// `a`, and zeros up to `len`.
    pub fn padded(&self, a: &[R::Elem], len: usize) -> Wiped<R::Elem> {
        let mut padded = wiped(self.ring.zeros(len));
        padded[..a.len()].clone_from_slice(a);
        padded
    }

    fn coefficients(
        &self,
        a: &[R::Elem],
        b: &[R::Elem],
        wanted: std::ops::Range<usize>,
    ) -> Wiped<R::Elem> {
        let len = a.len() + b.len() - 1;
        let product = match &self.half {
            Some(half) if a.len().min(b.len()) > KARATSUBA => {
                // What wraps around must land below the coefficients that are wanted.
                let size = (len - wanted.start).max(wanted.end).max(a.len()).max(b.len());
                let size = size.next_power_of_two();
                self.nussbaumer(&self.padded(a, size), &self.padded(b, size), half)
            }
            _ => {
                let mut product = wiped(self.ring.zeros(len));
                self.add_product(&mut product, a, b);
                product
            }
        };
        wiped(&product[wanted])
    }

    /// `sum += a · b`, by Karatsuba's algorithm.
    fn add_product(&self, sum: &mut [R::Elem], a: &[R::Elem], b: &[R::Elem]) {
        let ring = &self.ring;
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let half = long.len().div_ceil(2);
        if short.len() <= SCHOOLBOOK {
            for (at, factor) in short.iter().enumerate() {
                ring.add_scaled(&mut sum[at..][..long.len()], factor, long);
            }
        } else if short.len() <= half {
            for (at, part) in long.chunks(short.len()).enumerate() {
                self.add_product(&mut sum[at * short.len()..], short, part);
            }
        } else {
            let [(a_low, a_high), (b_low, b_high)] = [a, b].map(|factor| factor.split_at(half));
            let [a_sum, b_sum] = [(a_low, a_high), (b_low, b_high)].map(|(low, high)| {
                let mut sum = wiped(low);
                ring.add_slice(&mut sum[..high.len()], high);
                sum
            });
            self.add_product(&mut sum[half..], &a_sum, &b_sum);
            for (a, b, at) in [(a_low, b_low, 0), (a_high, b_high, 2 * half)] {
                let mut part = wiped(ring.zeros(a.len() + b.len() - 1));
                self.add_product(&mut part, a, b);
                ring.add_slice(&mut sum[at..][..part.len()], &part);
                ring.sub_slice(&mut sum[half..][..part.len()], &part);
            }
        }
    }

    /// `a · b` modulo `X^n + 1`, for `n` coefficients each and `n` a power of two.
    fn nussbaumer(&self, a: &[R::Elem], b: &[R::Elem], half: &R::Elem) -> Wiped<R::Elem> {
        let (ring, n) = (&self.ring, a.len());
        if n <= KARATSUBA {
            let mut product = wiped(ring.zeros(2 * n));
            self.add_product(&mut product, a, b);
            let (low, high) = product.split_at_mut(n);
            ring.sub_slice(low, high);
            return wiped(&*low);
        }
        // With w = X^m, each factor is a polynomial in X of m rows, and a row is one in w of r cells.
        let m = 1 << (n.ilog2() / 2);
        let r = n / m;
        let [mut rows, others] = [a, b].map(|factor| {
            let mut rows = wiped(ring.zeros(2 * n));
            factor.iter().enumerate().for_each(|(at, c)| rows[at % m * r + at / m] = c.clone());
            self.transform(&mut rows, r, false);
            rows
        });
        for (row, other) in rows.chunks_mut(r).zip(others.chunks(r)) {
            let product = self.nussbaumer(row, other, half);
            row.clone_from_slice(&product);
        }
        self.transform(&mut rows, r, true);
        let (low, high) = rows.split_at_mut(n);
        high.chunks_mut(r).for_each(|row| self.rotate(row, 1));
        ring.add_slice(low, high);
        let scale = (0..m.ilog2()).fold(half.clone(), |scale, _| ring.mul(&scale, half));
        ring.scale_slice(low, &scale);
        wiped((0..n).map(|at| low[at % m * r + at / m].clone()).collect::<Vec<_>>())
    }

    /// The Fourier transform of rows of `r` cells, into bit-reversed order, or back from it but for
    /// a factor of the number of rows.
    fn transform(&self, rows: &mut [R::Elem], r: usize, inverse: bool) {
        let (ring, count) = (&self.ring, rows.len() / r);
        if count == 1 {
            return;
        }
        let (low, high) = rows.split_at_mut(rows.len() / 2);
        if inverse {
            [&mut *low, &mut *high].into_iter().for_each(|half| self.transform(half, r, true));
        }
        let mut before = wiped(ring.zeros(r));
        for (at, (low, high)) in low.chunks_mut(r).zip(high.chunks_mut(r)).enumerate() {
            // w has order 2r.
            let power = at * 2 * r / count;
            if inverse {
                self.rotate(high, (2 * r - power) % (2 * r));
            }
            before.swap_with_slice(high);
            high.clone_from_slice(low);
            ring.add_slice(low, &before);
            ring.sub_slice(high, &before);
            if !inverse {
                self.rotate(high, power);
            }
        }
        if !inverse {
            [low, high].into_iter().for_each(|half| self.transform(half, r, false));
        }
    }

    /// Multiplies by `w^power` modulo `w^r + 1`, for `power < 2r`.
    fn rotate(&self, row: &mut [R::Elem], power: usize) {
        let (r, shift) = (row.len(), power % row.len());
        row.rotate_right(shift);
        let negated = if power < r { &mut row[..shift] } else { &mut row[shift..] };
        negated.iter_mut().for_each(|cell| *cell = self.ring.neg(cell));
    }
}
