//! Public values: exact rationals, computed with no protocol.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, Zero};

use crate::Shape;
use crate::decimal::Literal;
use crate::error::{Outcome, refuse};
use crate::limits::{PUBLIC_BITS, PUBLIC_ENTRIES, TOTAL_BITS};
use crate::program::Function;

#[derive(Clone)]
pub(super) struct Public {
    pub shape: Shape,
    pub entries: Vec<BigRational>,
    /// Whether a decimal fraction went into it.
    pub fractional: bool,
    /// Whether integer arithmetic made it, which is not the arithmetic of `gf2k`.
    pub computed: bool,
}

fn bits(number: &BigRational) -> u64 {
    number.numer().bits().max(number.denom().bits())
}

/// Refuses a value that would be too large, before it is made.
fn reserve(entries: usize, bits: u64) -> Outcome<()> {
    if bits > PUBLIC_BITS {
        refuse!("a public number is limited to {PUBLIC_BITS} bits");
    }
    if entries > PUBLIC_ENTRIES || entries as u64 * bits > TOTAL_BITS {
        refuse!("a public value is limited to {PUBLIC_ENTRIES} entries and {TOTAL_BITS} bits");
    }
    Ok(())
}

impl From<Literal> for Public {
    fn from(Literal { value, fractional }: Literal) -> Self {
        Self { shape: Shape::Scalar, entries: vec![value], fractional, computed: false }
    }
}

impl Public {
    fn widest(&self) -> u64 {
        self.entries.iter().map(bits).max().unwrap_or(0)
    }

    /// The value, if it is one integer.
    pub fn integer(&self) -> Option<&BigInt> {
        (self.shape == Shape::Scalar && self.entries[0].is_integer())
            .then(|| self.entries[0].numer())
    }

    /// A value whose `i`-th entry is this one's `index(i)`-th.
    pub fn pick(&self, shape: Shape, index: impl Fn(usize) -> usize) -> Outcome<Self> {
        if shape.entries() > self.entries.len() {
            reserve(shape.entries(), self.widest())?;
        }
        let entries = (0..shape.entries()).map(|i| self.entries[index(i)].clone()).collect();
        Ok(Self { shape, entries, ..*self })
    }

    pub fn join(parts: &[&Self], shape: Shape) -> Outcome<Self> {
        reserve(shape.entries(), parts.iter().map(|part| part.widest()).max().unwrap_or(0))?;
        Ok(Self {
            shape,
            entries: parts.iter().flat_map(|part| part.entries.iter().cloned()).collect(),
            fractional: parts.iter().any(|part| part.fractional),
            computed: parts.iter().any(|part| part.computed),
        })
    }

    /// The sum or an extreme of the rows, which has `shape`.
    pub fn reduce_rows(&self, function: Function, shape: Shape) -> Outcome<Self> {
        let mut rows = self.entries.chunks(shape.entries());
        let row = |entries: &[BigRational]| Self { shape, entries: entries.to_vec(), ..*self };
        let first = row(rows.next().expect("no value is empty"));
        rows.try_fold(first, |so_far, next| {
            Self::entrywise(function, &[&so_far, &row(next)], shape)
        })
    }

    /// Whether [`entrywise`](Self::entrywise) covers `function`.
    pub fn covers(function: Function) -> bool {
        use Function::*;
        is_arithmetic(function)
            || is_test(function)
            || matches!(function, Negate | Abs | Min | Max | Clamp)
    }

    /// Applies `function` to each entry of `args`, which spread to `shape`.
    pub fn entrywise(function: Function, args: &[&Self], shape: Shape) -> Outcome<Self> {
        use Function::*;
        let fractional = !is_test(function) && args.iter().any(|arg| arg.fractional);
        let mut entries = Vec::new();
        for i in 0..shape.entries() {
            let arg = |position: usize| &args[position].entries[i % args[position].entries.len()];
            let (a, b) = (arg(0), arg(args.len() - 1));
            let truth = |holds: bool| BigRational::from_integer(u8::from(holds).into());
            // The library reduces every result by a gcd, which is slow and which integers don't need.
            let integers = a.is_integer() && b.is_integer();
            let entry = match function {
                Add if integers => (a.numer() + b.numer()).into(),
                Subtract if integers => (a.numer() - b.numer()).into(),
                Multiply if integers => (a.numer() * b.numer()).into(),
                Add => a + b,
                Subtract => a - b,
                Multiply => a * b,
                Divide if b.is_zero() => refuse!("division by zero"),
                Divide if fractional => a / b,
                Divide => (a / b).floor(),
                Power => power(a, b)?,
                Negate => -a,
                Abs => a.abs(),
                Less => truth(a < b),
                LessOrEqual => truth(a <= b),
                Greater => truth(a > b),
                GreaterOrEqual => truth(a >= b),
                Equal => truth(a == b),
                NotEqual => truth(a != b),
                Min => a.min(b).clone(),
                Max => a.max(b).clone(),
                Clamp => a.max(arg(1)).min(b).clone(),
                _ => unreachable!("`covers` lists what comes here"),
            };
            reserve(shape.entries(), bits(&entry))?;
            entries.push(entry);
        }
        let computed =
            is_arithmetic(function) || (!is_test(function) && args.iter().any(|arg| arg.computed));
        Ok(Self { shape, entries, fractional, computed })
    }
}

fn is_arithmetic(function: Function) -> bool {
    use Function::*;
    matches!(function, Add | Subtract | Multiply | Divide | Power)
}

fn is_test(function: Function) -> bool {
    use Function::*;
    matches!(function, Less | LessOrEqual | Greater | GreaterOrEqual | Equal | NotEqual)
}

fn power(base: &BigRational, exponent: &BigRational) -> Outcome<BigRational> {
    if !exponent.is_integer() || exponent.is_negative() {
        refuse!("{BAD_EXPONENT}");
    }
    let exponent = exponent.numer().magnitude();
    reserve(1, u64::try_from(exponent * (bits(base) - 1)).unwrap_or(u64::MAX))?;
    Ok(BigRational::new_raw(Pow::pow(base.numer(), exponent), Pow::pow(base.denom(), exponent)))
}

pub(super) const BAD_EXPONENT: &str =
    "the exponent of `^` must be a public integer, 0 or more; `pow` takes any other";
