//! The values of a running program, and how two of them are brought to one shape and precision.

use num_bigint::BigInt;

use super::public::Public;
use crate::Shape;
use crate::bounds::Bounds;
use crate::decimal::round;
use crate::engine::{Engine, Wire};
use crate::error::{Outcome, refuse};
use crate::gadgets::Number;
use crate::limits::ENTRIES;

#[derive(Clone)]
pub(super) enum Value {
    Public(Public),
    Secret(Shape, Term),
}

/// Numbers within bounds, or with none, ring elements.
#[derive(Clone)]
pub(super) struct Term {
    pub wire: Wire,
    pub bounds: Option<Bounds>,
}

impl From<Number> for Term {
    fn from(Number { wire, bounds }: Number) -> Self {
        Self { wire, bounds: Some(bounds) }
    }
}

impl Term {
    pub fn element(wire: Wire) -> Self {
        Self { wire, bounds: None }
    }

    pub fn bit(wire: Wire) -> Self {
        Self { wire, bounds: Some(Bounds::bit()) }
    }

    /// Other entries of the same type.
    pub fn with(&self, wire: Wire) -> Self {
        Self { wire, bounds: self.bounds.clone() }
    }

    pub fn precision(&self) -> u64 {
        self.bounds.as_ref().map_or(0, |bounds| bounds.precision)
    }

    pub fn number(self) -> Outcome<Number> {
        match self.bounds {
            Some(bounds) => Ok(Number { wire: self.wire, bounds }),
            None => refuse!(
                "this needs numbers, and a ring element has no sign or size; \
                 declare the inputs `as int(B)` or `as fixed(I, F)`"
            ),
        }
    }

    /// The entries as ring elements, which only integers can be.
    pub fn in_ring(&self) -> Outcome<&Wire> {
        if self.precision() > 0 {
            refuse!("a fraction can't be used as a ring element");
        }
        Ok(&self.wire)
    }

    pub fn bits(&self) -> Outcome<&Wire> {
        match &self.bounds {
            Some(bounds) if bounds.is_bit() => Ok(&self.wire),
            _ => refuse!("this needs a bit, such as a comparison or an input `as bit`"),
        }
    }
}

impl Value {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Public(public) => public.shape,
            Self::Secret(shape, _) => *shape,
        }
    }

    pub fn public(&self) -> Option<&Public> {
        match self {
            Self::Public(public) => Some(public),
            Self::Secret(..) => None,
        }
    }

    /// The value as a public integer. `what` names it in the error.
    pub fn integer(&self, what: &str) -> Outcome<&BigInt> {
        match self.public().and_then(Public::integer) {
            Some(integer) => Ok(integer),
            None => refuse!("{what} must be a public integer"),
        }
    }

    /// The value as a public integer from `least` to `most`.
    pub fn size(&self, what: &str, least: usize, most: usize) -> Outcome<usize> {
        let integer = self.integer(what)?;
        match usize::try_from(integer) {
            Ok(size) if (least..=most).contains(&size) => Ok(size),
            _ => refuse!("{what} must be from {least} to {most}, not {}", brief(integer)),
        }
    }

    /// The value inside the ring. A decimal fraction takes `precision` bits, if that is not zero.
    pub fn term(&self, engine: &Engine, precision: u64) -> Outcome<Term> {
        match self {
            Self::Secret(_, term) => Ok(term.clone()),
            Self::Public(public) => lift(engine, public, precision),
        }
    }
}

/// An integer as a message shows it.
pub(super) fn brief(integer: &BigInt) -> String {
    match integer.bits() {
        0..=128 => integer.to_string(),
        bits => format!("a number of {bits} bits"),
    }
}

fn lift(engine: &Engine, public: &Public, mut precision: u64) -> Outcome<Term> {
    if !public.fractional {
        precision = 0;
    } else if precision == 0 {
        for denominator in public.entries.iter().map(|entry| entry.denom().magnitude()) {
            if denominator.count_ones() != 1 {
                refuse!(
                    "this fraction has no `fixed` operand to take its precision from; \
                     give it one with `trunc(x, bits)`"
                );
            }
            precision = precision.max(denominator.bits() - 1);
        }
        engine.limit_bits(precision)?;
    }
    let units: Vec<BigInt> = public.entries.iter().map(|entry| round(entry, precision)).collect();
    let bounds = Bounds::around(&units, precision);
    let ring = engine.ring;
    if ring.has_polynomial_numerals() {
        if public.computed {
            refuse!(
                "arithmetic on public numbers is that of the integers, not of {}; \
                 write the constant out, or apply each one to the secret in turn",
                ring.name
            );
        }
        if bounds.magnitude() >= ring.numeral_bound {
            refuse!("{} is not an element of {}", brief(&bounds.magnitude()), ring.name);
        }
    }
    let is_number = ring.modulus.is_some() || bounds.is_bit() || precision > 0;
    Ok(Term { wire: Wire::known(units), bounds: is_number.then_some(bounds) })
}

pub(super) fn limit_entries(shape: Shape) -> Outcome<Shape> {
    if shape.entries() > ENTRIES {
        refuse!("this is {shape}, and a value is limited to {ENTRIES} entries");
    }
    Ok(shape)
}

/// The shape that `values` spread to.
pub(super) fn common_shape(values: &[&Value]) -> Outcome<Shape> {
    values.iter().try_fold(Shape::Scalar, |shape, value| match shape.spread_with(value.shape()) {
        Some(shape) => Ok(shape),
        None => refuse!("the shapes differ: {shape} and {}", value.shape()),
    })
}

/// `values` inside the ring, decimal fractions at the finest precision of the others.
pub(super) fn terms(engine: &Engine, values: &[&Value]) -> Outcome<Vec<Term>> {
    let precision = |value: &&Value| match value {
        Value::Secret(_, term) => term.precision(),
        Value::Public(_) => 0,
    };
    let finest = values.iter().map(precision).max().unwrap_or(0);
    let terms =
        values.iter().map(|value| value.term(engine, finest)).collect::<Outcome<Vec<_>>>()?;
    if terms.iter().any(|term| term.bounds.is_none()) {
        terms.iter().try_for_each(|term| term.in_ring().map(drop))?;
    }
    Ok(terms)
}

/// Brings numbers to the finest of their precisions.
pub(super) fn align(engine: &Engine, terms: &mut [Term]) -> Outcome<()> {
    let finest = terms.iter().map(Term::precision).max().unwrap_or(0);
    for term in terms.iter_mut().filter(|term| term.precision() < finest) {
        term.wire = engine.shift(&term.wire, finest - term.precision())?;
        term.bounds = term.bounds.as_ref().map(|bounds| bounds.refined(finest));
    }
    Ok(())
}

pub(super) fn spread(engine: &Engine, mut term: Term, shape: Shape) -> Outcome<Term> {
    term.wire = engine.repeat(&term.wire, shape.entries() / term.wire.len())?;
    Ok(term)
}

/// The operands of an entry-by-entry operation, spread to `shape`.
pub(super) fn operands<const N: usize>(
    engine: &Engine,
    values: [&Value; N],
    shape: Shape,
    aligned: bool,
) -> Outcome<[Term; N]> {
    let mut terms = terms(engine, &values)?;
    if aligned {
        align(engine, &mut terms)?;
    }
    let terms = terms.into_iter().map(|term| spread(engine, term, shape));
    let terms = terms.collect::<Outcome<Vec<_>>>()?;
    Ok(terms.try_into().unwrap_or_else(|_| unreachable!("there is a term for each value")))
}
