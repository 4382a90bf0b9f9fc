//! Packed ring-LWE encryption, as a scheme for protocol θ. [`RingLwe`] has the argument.

mod cipher;
mod kernels;
mod parameters;
mod scratch;
#[cfg(test)]
mod tests;

use noisy_codes::Negacyclic;
use ot_hybrid::{Prg, Seed};

use self::cipher::Cipher;
use self::parameters::Parameters;
use crate::homomorphic::{Affine, ControlledRing, Theta};
use crate::ring::ark_ff::Field;
use crate::ring::num_bigint::BigUint;
use crate::ring::{RootsOfUnity, StandardRepresentation, Table, Wiped};
use crate::{Description, InnerError, Pattern, Security};

/// Protocol θ on packed ring-LWE encryption: the fastest product sharing for a prime field with
/// roots of unity.
pub type Rlwe<R> = Theta<RingLwe<R>>;

impl<R: RootsOfUnity + StandardRepresentation> Rlwe<R> {
    /// The protocol with the smallest standard parameters that reach `security`.
    ///
    /// # Errors
    /// If the field is too large for the standard's table, or lacks the roots of unity.
    pub fn new(ring: R, security: Security) -> Result<Self, InnerError> {
        RingLwe::new(ring, security).map(Self::on)
    }
}

/// Secret-key ring-LWE encryption of `N` elements of a prime field `Z_p` at once.
///
/// Polynomials are taken modulo `X^N + 1`, and a plaintext is the one with the slots as its values.
/// `N` and `q` obey the Homomorphic Encryption Standard's table for 128 classical bits. Secrets are
/// ternary, and errors are centred binomial with σ² = 10.5.
///
/// - **Encrypt** `x` as `(a, b = a·s + x + p·e)` modulo `q`. Only a seed of `a` is sent.
/// - **Evaluate** `Σ xᵢ·yᵢ + r`. Lift each coefficient of `yᵢ` to itself or to itself less `p`, at
///   random with mean zero, and add `p·u` to the first lift for a fresh ternary `u`. With these
///   lifts `ỹᵢ`, let `c₀ = (Σ bᵢ·ỹᵢ + r) / p` and `c₁ = Σ aᵢ·ỹᵢ / p + e′` modulo `q`. Read both as
///   fractions of `q`, flood `c₀`, and send only their top bits.
/// - **Decrypt** by rounding `c₀ − c₁·s` to a multiple of `1/p`.
///
/// `c₀ − c₁·s` is `j/p + δ/q` modulo 1 before the flood. Here `j` is `−1/q` times the plaintext
/// modulo `p`, and the noise is `δ = Σ ỹᵢ·(eᵢ + xᵢ/p) + r/p − e′·s`.
///
/// # Correctness
///
/// Decryption never fails. Let `p` have `P` bits, and count in steps of 2^−P, which is less than
/// `1/p`. The flood is the sum of three uniform fractions below 1/4, so it is within 3/8 of its
/// mean. Rounding `c₀` to `P + 4` bits adds 1/32, and rounding `c₁` to `P + 3 + log₂ N` bits adds
/// 1/16. The greatest noise is below 1/64, and so are the fixed-point errors. The total is below 1/2.
///
/// # Privacy
///
/// The receiver's rests on ring-LWE, with the expansion of a public seed taken as uniform. The
/// sender's holds against a receiver that encrypts honestly, by this argument of our own.
///
/// 1. *The flood hides `δ`.* Let a simulator that has `c₁`, `s` and the plaintext compute `c₀` with
///    `δ = 0`, and flood it. The sum of three uniform values of width `W` has a density `f` with
///    `‖√f − √f(· − d)‖₂ ≤ 1.52·|d|/W`. Such (Hellinger) distances add in squares and bound the
///    statistical distance, so over `n` coefficients that is at most `1.52·√n·rms(δ)/(q·W)`. Plain
///    uniform flooding would pay `n` for `√n`. The lifts are independent with mean zero, so for `T`
///    terms `rms(δ) ≤ p·√(18·N·(T/4 + 2/3))` up to small terms, whatever the operands and even if
///    they depend on earlier messages or on the receiver's tape. `q` is the least that brings the
///    distance for [`Security::sums`] coefficients down to the level asked for.
/// 2. *`c₁` hides the lifts.* It is `a₁·u + e′` plus a term without `u` or `e′`, and the simulator
///    of step 1 uses these nowhere else. By ring-LWE it can be replaced with a uniform polynomial.
///    In effect the first ciphertext, times `p`, serves as the public key.
pub struct RingLwe<R: RootsOfUnity> {
    ring: R,
    slots: Negacyclic<R>,
    cipher: Cipher,
    terms: usize,
    /// Interpolation leaves a factor `N`, so a product has `N²`. An addend is scaled to match.
    addend_scale: R::Elem,
    /// `−q/N²`, which takes a decrypted polynomial to the plaintext.
    result_scale: R::Elem,
}

impl<R: RootsOfUnity + StandardRepresentation> RingLwe<R> {
    fn new(ring: R, security: Security) -> Result<Self, InnerError> {
        let p: BigUint = ring.characteristic();
        let parameters = Parameters::choose(&p, security)?;
        let degree = R::Elem::from(parameters.degree as u64);
        let slots = Negacyclic::new(ring.clone(), parameters.degree).ok_or_else(|| {
            let (name, order) = (ring.name(), 2 * parameters.degree);
            InnerError::Unsupported(format!(
                "rlwe needs a root of unity of order {order} in {name}"
            ))
        })?;
        let q: R::Elem = parameters.primes.iter().map(|&prime| R::Elem::from(prime)).product();
        Ok(Self {
            slots,
            cipher: Cipher::new(&p, ring.limbs(), parameters)?,
            terms: security.terms.max(1),
            addend_scale: degree,
            result_scale: -q / degree.square(),
            ring,
        })
    }

    /// `N` times the polynomial of each row, in limbs.
    fn polynomials(&self, mut rows: Table<R>) -> Wiped<u64> {
        let len = self.cipher.polynomial_len();
        let mut limbs = Wiped::from(vec![0; rows.height() * len]);
        let mut coefficients = self.slots.spare();
        for (values, limbs) in rows.rows_mut().zip(limbs.chunks_exact_mut(len)) {
            self.slots.interpolate(values, &mut coefficients);
            self.ring.write_residues(&coefficients, limbs);
        }
        limbs
    }
}

impl<R: RootsOfUnity + StandardRepresentation> ControlledRing<R> for RingLwe<R> {
    /// The seed of `s`, which is drawn again whenever it is needed.
    type SecretKey = Seed;
    type PublicKey = ();

    fn describe(&self) -> Description {
        let parameters = &self.cipher.parameters;
        Description {
            name: "rlwe",
            assumption: "ring-LWE, at the Homomorphic Encryption Standard's 128-bit level".into(),
            parameters: format!(
                "degree {}, a modulus of {} bits in {} primes, replies of {} + {} bits a slot",
                parameters.degree,
                parameters.modulus_bits(),
                parameters.primes.len(),
                parameters.body.bits,
                parameters.head.bits,
            ),
            statistical_bits: parameters.statistical_bits,
            noisy_code: None,
        }
    }

    fn ring(&self) -> &R {
        &self.ring
    }

    fn slots(&self) -> usize {
        self.cipher.parameters.degree
    }

    fn most_terms(&self) -> usize {
        self.terms
    }

    fn key_len(&self) -> usize {
        0
    }

    fn encrypted_len(&self, plaintexts: usize) -> usize {
        plaintexts * self.cipher.encrypted_len()
    }

    fn evaluated_len(&self, sums: usize) -> usize {
        sums * self.cipher.evaluated_len()
    }

    fn generate_nanos(&self) -> f64 {
        0.0
    }

    fn nanos(&self, pattern: &Pattern) -> f64 {
        let Parameters { degree, primes, head, .. } = &self.cipher.parameters;
        let (sums, encrypted) = (pattern.sums().len(), pattern.receiver_operands());
        let per_prime = 1 + encrypted + pattern.terms().count() + 2 * sums;
        let transforms = primes.len() * per_prime + 1 + 2 * sums * head.digits;
        let slot_transforms = encrypted + pattern.sender_operands() + 2 * sums;
        // A butterfly's price covers the linear work around its transform.
        let butterflies = (degree / 2 * degree.ilog2() as usize) as f64;
        butterflies
            * (0.75 * transforms as f64 + (0.8 + self.ring.mul_nanos()) * slot_transforms as f64)
    }

    fn generate(&self, tape: &mut Prg) -> Seed {
        Seed::sample(tape)
    }

    fn write_key(&self, _: &Seed, _: &mut [u8]) {}

    fn read_key(&self, _: &[u8]) -> Result<(), InnerError> {
        Ok(())
    }

    fn encrypt(&self, key: &Seed, plaintexts: Table<R>, tape: &mut Prg, out: &mut [u8]) {
        self.cipher.encrypt(key, &self.polynomials(plaintexts), tape, out);
    }

    fn evaluate(
        &self,
        _: &(),
        encrypted: &[u8],
        Affine { pattern, factors, mut addends }: Affine<'_, R>,
        tape: &mut Prg,
        out: &mut [u8],
    ) -> Result<(), InnerError> {
        self.ring.scale_slice(addends.cells_mut(), &self.addend_scale);
        let (factors, addends) = (self.polynomials(factors), self.polynomials(addends));
        let addends = addends.chunks_exact(self.cipher.polynomial_len());
        let replies = out.chunks_exact_mut(self.cipher.evaluated_len());
        for ((terms, addend), out) in pattern.sums().iter().zip(addends).zip(replies) {
            self.cipher.evaluate(terms, encrypted, (&factors, addend), tape, out)?;
        }
        Ok(())
    }

    fn decrypt(&self, key: &Seed, evaluated: &[u8], sums: usize) -> Result<Table<R>, InnerError> {
        let len = self.cipher.polynomial_len();
        let mut limbs = Wiped::from(vec![0; sums * len]);
        self.cipher.decrypt(key, evaluated, &mut limbs);
        let mut plaintexts = Table::zeros(&self.ring, sums, self.slots());
        let mut coefficients = self.slots.spare();
        for (values, limbs) in plaintexts.rows_mut().zip(limbs.chunks_exact(len)) {
            self.ring.read_residues(limbs, &mut coefficients);
            self.ring.scale_slice(&mut coefficients, &self.result_scale);
            self.slots.evaluate(&mut coefficients, values);
        }
        Ok(plaintexts)
    }
}
