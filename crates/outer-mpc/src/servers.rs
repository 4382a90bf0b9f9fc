//! The seam between the outer protocol and whoever plays its servers.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use noisy_codes::ring::{Ring, Table};
use ot_hybrid::net::Step;

use crate::{Clients, OuterError};

/// A chunk of blocks that clients give to the servers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delivery {
    /// The one client that gives shares, or `None` if all do and each server adds them up.
    pub dealer: Option<usize>,
    /// The number of blocks.
    pub blocks: usize,
}

/// What each server does with its shares of a chunk of blocks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    /// Multiplies the first operand by the second.
    Multiply,
    /// Squares its one operand.
    Square,
}

impl Operation {
    /// The number of operands.
    pub fn operands(self) -> usize {
        match self {
            Self::Multiply => 2,
            Self::Square => 1,
        }
    }
}

/// A chunk of one operand.
pub enum Operand<S: Ring> {
    /// This client's shares, which each server adds to the other clients'.
    Dealt(Table<S>),
    /// What the servers hold already. No client may change it.
    Held(Arc<Table<S>>),
}

impl<S: Ring> Operand<S> {
    /// Its table, if it was dealt.
    pub fn into_dealt(self) -> Option<Table<S>> {
        match self {
            Self::Dealt(table) => Some(table),
            Self::Held(_) => None,
        }
    }
}

impl<S: Ring> Deref for Operand<S> {
    type Target = Table<S>;

    fn deref(&self) -> &Table<S> {
        match self {
            Self::Dealt(table) => table,
            Self::Held(table) => table,
        }
    }
}

/// A chunk of operands that the servers hold, and their products.
pub struct Products<S: Ring> {
    /// One table for each operand that they did not hold before.
    pub operands: Vec<Table<S>>,
    /// Words of the product code.
    pub products: Table<S>,
}

/// One client's handle to `n` servers that hold elements of `S`.
///
/// What the servers hold appears as tables with a column for each block and a row for each *seat*.
/// A seat stands for a server, and an implementation may give a server more than one. The servers'
/// linear work needs no method here: a client does to each row what it wants that row's server to do.
///
/// All clients make the same calls in the same order. A `deal` callback is called once for each
/// chunk that this client has a part in, in order, and returns tables with a row for each seat, of
/// which the first `n` hold its shares for servers `0..n`. The rest are zero, unless it is
/// [`Held`](Operand::Held).
pub trait Servers<S: Ring>: Send {
    /// Why a call can fail.
    type Error: From<OuterError>;

    /// The other clients.
    fn clients(&self) -> &Clients;

    /// The other clients.
    fn clients_mut(&mut self) -> &mut Clients;

    /// The server that each row stands for. The list starts with `0..n`.
    fn seats(&self) -> &[usize];

    /// Gives the servers shares, and returns what they then hold.
    fn take(
        &mut self,
        step: Step,
        chunks: &[Delivery],
        deal: &mut dyn FnMut(usize) -> Table<S>,
    ) -> Result<Vec<Table<S>>, Self::Error>;

    /// Has the servers multiply operands, of so many blocks a chunk.
    fn multiply(
        &mut self,
        chunks: &[(Operation, usize)],
        deal: &mut dyn FnMut(usize) -> Vec<Operand<S>>,
    ) -> Result<Vec<Products<S>>, Self::Error>;

    /// This client's part of a random additive sharing of `products` (or of a sum of such tables),
    /// in `n` rows.
    fn own_share<'a>(&mut self, products: &'a Table<S>) -> Cow<'a, [S::Elem]>;

    /// Has each server tell all clients what it holds, in `n` rows. A corrupt server may lie.
    fn reveal(&mut self, step: Step, held: &Table<S>) -> Result<Table<S>, Self::Error>;
}
