//! No copy of an input is left in memory that is freed.

// Only an allocator sees freed memory.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering};

use arith_circuit::Program;
use arith_circuit::ips_compiler::ring::Mod256;
use num_bigint::BigUint;

/// Longer than a word, which `num-bigint` would keep off the heap.
const SECRET: u128 = 0x05ec_2e75_ec2e_7a5b_1bad_c0ff_ee0d_df01;
const TEXT: &str = "7872464371170231545518024834107170561";

static COPIES: AtomicUsize = AtomicUsize::new(0);

/// Counts the freed blocks that hold the secret, or rather its low word or its first digits.
struct Searching;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Searching {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block is still allocated, and had all its bytes written when it was made.
        let bytes = unsafe { std::slice::from_raw_parts(block, layout.size()) };
        let is_secret =
            |word: &[u8]| word == (SECRET as u64).to_ne_bytes() || word == &TEXT.as_bytes()[..8];
        COPIES.fetch_add(bytes.windows(8).any(is_secret).into(), Ordering::Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Searching = Searching;

#[test]
fn reading_and_evaluating_leave_no_copy_of_an_input() {
    let source =
        "parties a, b\ninput x from a\ninput n from a as int(125)\ninput w from b as word(128)
        output o = [x == 1, n < 0, w[0]]";
    // Its elements are the integers as they are.
    let ring = Mod256::new(BigUint::from(1u8) << 128).unwrap();
    let circuit = Program::parse(source).unwrap().compile(ring).unwrap();
    let mut inputs = circuit.new_inputs();
    ["x", "n", "w"].into_iter().for_each(|name| inputs.set(name, [TEXT]).unwrap());
    assert_eq!(circuit.eval(&inputs).unwrap().get("o").unwrap(), ["0", "0", "1"]);
    drop(inputs);
    assert_eq!(COPIES.load(Ordering::Relaxed), 0);

    // The search does find what is not wiped.
    assert_eq!(TEXT.parse(), Ok(SECRET));
    drop(black_box(BigUint::from(SECRET)));
    assert_eq!(COPIES.load(Ordering::Relaxed), 1);
}
