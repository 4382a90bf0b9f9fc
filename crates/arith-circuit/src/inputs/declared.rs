//! What a program says of its inputs.

use std::fmt::{self, Display};

use crate::Shape;
use crate::bounds::Bounds;

/// What an input holds. Under active security its owner proves that it is of its type.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// Any element of the ring.
    Element,
    /// 0 or 1.
    Bit,
    /// A signed integer of so many bits.
    Int(u32),
    /// A signed number with so many integer bits (the sign among them) and fractional bits.
    Fixed(u32, u32),
    /// An unsigned integer, which the program sees as a vector of so many bits, the lowest first.
    Word(u32),
}

impl Type {
    /// The values of the type, unless it is [`Type::Element`]; for a word, those of its bits.
    pub(crate) fn bounds(self) -> Option<Bounds> {
        match self {
            Self::Element => None,
            Self::Bit | Self::Word(_) => Some(Bounds::bit()),
            Self::Int(bits) => Some(Bounds::signed(bits.into(), 0)),
            Self::Fixed(whole, part) => {
                Some(Bounds::signed(u64::from(whole) + u64::from(part), part.into()))
            }
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Element => write!(f, "ring element"),
            Self::Bit => write!(f, "bit"),
            Self::Int(bits) => write!(f, "int({bits})"),
            Self::Fixed(whole, part) => write!(f, "fixed({whole}, {part})"),
            Self::Word(bits) => write!(f, "word({bits})"),
        }
    }
}

/// An input of a compiled circuit.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// Its name in the program.
    pub name: String,
    /// The position of its owner among the parties.
    pub owner: usize,
    /// What each entry holds.
    pub kind: Type,
    /// How the entries are arranged.
    pub shape: Shape,
    /// How its numbers nest in a file: the shape's axes, then those of a matrix ring's element.
    pub dims: Vec<usize>,
    /// The headers of its columns in a table: its name, or for a matrix one for each column.
    pub columns: Vec<String>,
}

impl Input {
    /// How many numbers [`Inputs::set`](crate::Inputs::set) takes for it.
    pub fn count(&self) -> usize {
        self.dims.iter().product()
    }

    /// The shape that the program sees.
    pub(crate) fn wire_shape(&self) -> Shape {
        match (self.kind, self.shape) {
            (Type::Word(bits), Shape::Scalar) => Shape::Vector(bits as usize),
            (Type::Word(bits), shape) => Shape::Matrix(shape.entries(), bits as usize),
            (_, shape) => shape,
        }
    }
}
