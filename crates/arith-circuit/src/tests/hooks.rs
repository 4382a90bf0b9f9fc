//! What test builds let a test change and overhear inside the engine, on its own thread.

use std::cell::{Cell, RefCell};

use ips_compiler::ring::Numerals;
use ips_compiler::{BlackBox, Error, Secret};
use num_bigint::{BigInt, BigUint};
use zeroize::Zeroizing;

use crate::engine::{Elements, Source};

/// Given what bob is feeding in, the number to put first instead.
pub type Deviation = fn(Source<'_>) -> Option<BigInt>;

thread_local! {
    pub static DEVIATION: Cell<Option<Deviation>> = const { Cell::new(None) };
    /// If set, collects what is asserted to be zero, which a failed assertion may reveal.
    pub static ASSERTED: RefCell<Option<Vec<BigUint>>> = const { RefCell::new(None) };
    /// If set, collects the masked values of each opening.
    pub static OPENED: RefCell<Option<Vec<Vec<BigInt>>>> = const { RefCell::new(None) };
    static REHEARSAL: Cell<bool> = const { Cell::new(false) };
}

pub fn tamper<R: Numerals>(
    owner: usize,
    source: Source<'_>,
    elements: &Elements<R>,
    mut values: Option<Zeroizing<Vec<R::Elem>>>,
) -> Option<Zeroizing<Vec<R::Elem>>> {
    if let (1, Some(values), Some(deviation)) = (owner, &mut values, DEVIATION.get())
        && let Some(first) = deviation(source)
    {
        values[0] = elements.of(&first);
    }
    values
}

pub fn spy<R: Numerals>(black_box: &mut BlackBox<R>, asserted: &Secret<R>) -> Result<(), Error> {
    ASSERTED.with_borrow_mut(|seen| {
        if let Some(seen) = seen {
            let opened = black_box.open(asserted)?;
            seen.extend(black_box.ring().write_numerals(&opened[0]));
        }
        Ok(())
    })
}

pub fn overhear(residues: &[BigInt]) {
    OPENED.with_borrow_mut(|seen| seen.iter_mut().for_each(|seen| seen.push(residues.to_vec())));
}

pub fn is_rehearsal() -> bool {
    REHEARSAL.get()
}

/// Also gives the masked values that `action` opens on this thread.
pub fn listen<T>(action: impl FnOnce() -> T) -> (T, Vec<Vec<BigInt>>) {
    OPENED.set(Some(Vec::new()));
    (action(), OPENED.take().unwrap_or_default())
}

/// The same, while clear evaluations take the gadgets' actively secure paths, assertions included.
pub fn rehearse<T>(action: impl FnOnce() -> T) -> (T, Vec<Vec<BigInt>>) {
    REHEARSAL.set(true);
    let heard = listen(action);
    REHEARSAL.set(false);
    heard
}
