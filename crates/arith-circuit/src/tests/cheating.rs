//! A party that feeds in what it should not, and what a party must not learn.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex};

use ips_compiler::net::{Channel, NetError, Network, Step, Stop, Traffic};
use ips_compiler::ring::{Numerals, P128, Ring};
use ips_compiler::{BlackBox, Error, Protocols, Secret, SecurityModel};
use num_bigint::{BigInt, BigUint};
use zeroize::Zeroizing;

use super::{Given, compile, goldilocks, inputs, modulo, p128, quick, texts, work};
use crate::decimal::two_to;
use crate::engine::{Elements, Source};
use crate::{Outputs, RunError};

/// Given what bob is feeding in, the number to put first instead.
type Deviation = fn(Source<'_>) -> Option<BigInt>;

thread_local! {
    static DEVIATION: Cell<Option<Deviation>> = const { Cell::new(None) };
    /// If set, collects what is asserted to be zero, which a failed assertion may reveal.
    static ASSERTED: RefCell<Option<Vec<BigUint>>> = const { RefCell::new(None) };
    /// If set, collects the masked values of each opening.
    static OPENED: RefCell<Option<Vec<Vec<BigInt>>>> = const { RefCell::new(None) };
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

/// Rehearses `body` while bob deviates.
fn rehearse_against_bob<R: Numerals>(
    ring: R,
    body: &str,
    given: Given,
    deviation: Deviation,
) -> Result<Outputs, RunError> {
    let circuit = compile(ring, body);
    DEVIATION.set(Some(deviation));
    let (result, _) = rehearse(|| circuit.eval(&inputs(&circuit, given)));
    DEVIATION.set(None);
    result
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

/// Runs `body` with active security while bob deviates. Gives alice's result and, if `spying`, the
/// first entry of each assertion.
fn against_bob(
    body: &str,
    given: Given,
    deviation: Deviation,
    spying: bool,
) -> (Result<Outputs, RunError>, Vec<BigUint>) {
    let circuit = compile(p128(), body);
    let plan = circuit.plan(&Protocols::fft_field(p128()), &quick(SecurityModel::Active)).unwrap();
    let inputs = inputs(&circuit, given);
    let party = |network, deviation| {
        DEVIATION.set(deviation);
        ASSERTED.set(spying.then(Vec::new));
        let result = circuit.run(network, &plan, &inputs).map(|(outputs, _)| outputs);
        (result, ASSERTED.take().unwrap_or_default())
    };
    let [alice, bob] = Network::in_memory(&["alice", "bob"]).try_into().ok().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| party(bob, Some(deviation)));
        party(alice, None)
    })
}

/// Spoils the first digit of one number. The counts of a table are longer, and stay as they are.
fn digit_too_large(source: Source<'_>) -> Option<BigInt> {
    matches!(source, Source::Small { integers, .. } if integers.len() <= 8).then(|| 1000.into())
}

#[test]
fn an_input_out_of_range_fails_its_proof() {
    for kind in ["bit", "int(16)", "fixed(4, 4)", "word(3)"] {
        let body = format!("input x from alice\ninput y from bob as {kind}\noutput y\noutput x");
        let given = [("x", texts([5])), ("y", texts([1]))];
        let error = against_bob(&body, &given, digit_too_large, false).0.unwrap_err();
        assert!(matches!(error, RunError::RangeProof), "{kind}: {error}");
        assert_eq!(error.stop(), Stop::Cheating);
        assert!(against_bob(&body, &given, |_| None, false).0.is_ok());
    }
}

/// Four digits of four bits, which are looked up.
const LOOKUP: &str = "input y from bob as int(16)\noutput y";

#[test]
fn a_digit_outside_its_table_is_caught_though_its_reciprocal_is_true() {
    let with_true_reciprocal = |source: Source<'_>| {
        let Source::Picked { table, .. } = source else { return digit_too_large(source) };
        let modulus = BigInt::from(p128().numeral_bound());
        (table[0].modinv(&modulus).unwrap() - 1000u32).modinv(&modulus)
    };
    let result = rehearse_against_bob(p128(), LOOKUP, &[("y", texts([1]))], with_true_reciprocal);
    assert!(matches!(result, Err(RunError::RangeProof)), "{result:?}");
}

#[test]
fn a_lookups_challenge_is_fresh_and_follows_its_digits_and_counts() {
    let too_late = |source: Source<'_>| {
        let has_challenge = OPENED.with_borrow(|seen| seen.iter().flatten().count() > 0);
        assert_eq!(has_challenge, matches!(source, Source::Picked { .. }));
        None
    };
    let given = [("y", texts([1]))];
    assert!(rehearse_against_bob(p128(), LOOKUP, &given, too_late).is_ok());
    let [first, second] = [(); 2].map(|()| rehearse(|| super::eval(p128(), LOOKUP, &given)).1);
    assert!(first.len() == 1 && first != second);
}

#[test]
fn a_field_too_small_for_the_level_proves_each_bit() {
    let circuit = compile(goldilocks(), "input y[100] from bob as int(32)\noutput y");
    for (level, gates) in [(40, 800), (60, 3200)] {
        let mut options = quick(SecurityModel::Active);
        options.statistical_bits = level;
        assert_eq!(work(&circuit, &options).unwrap().multiplications(), gates);
    }
}

const COMPARISON: &str = "input x from alice as int(4)\noutput negative = x < 0";

#[test]
fn a_random_bit_that_is_no_bit_is_caught() {
    let two = |source: Source<'_>| matches!(source, Source::Random { bits: 1 }).then(|| 2.into());
    for ring in [modulo(251), modulo(1 << 64)] {
        let result = rehearse_against_bob(ring, "output b = random_bits(3)", &[], two);
        assert!(matches!(result, Err(RunError::Protocol(Error::FailedAssertion))), "{result:?}");
    }
}

#[test]
fn a_fixed_share_does_not_bias_a_random_bit() {
    let one = |source: Source<'_>| matches!(source, Source::Random { bits: 1 }).then(|| 1.into());
    let body = "ones = 0\nfor i in 0..200 { ones = ones + random_bits() }\noutput ones";
    // Over p128 the bits are signs of random elements, and bob has no share of his own to fix.
    let from_shares = rehearse_against_bob(modulo(1 << 64), body, &[], one);
    for outputs in [from_shares, against_bob(body, &[], one, false).0] {
        let ones: u32 = outputs.unwrap().get("ones").unwrap()[0].parse().unwrap();
        assert!((50..=150).contains(&ones), "{ones} ones in 200");
    }
}

/// An upper mask that, times 2^4, adds 4 to the opened value.
fn mask_that_adds_four(source: Source<'_>) -> Option<BigInt> {
    let modulus = BigInt::from(p128().numeral_bound());
    matches!(source, Source::Random { bits: 2.. }).then(|| two_to(2).modinv(&modulus).unwrap())
}

#[test]
fn a_mask_that_shifts_the_opened_value_is_caught() {
    for x in [-8, -2, 7] {
        let result = against_bob(COMPARISON, &[("x", texts([x]))], mask_that_adds_four, false).0;
        assert!(matches!(result, Err(RunError::Protocol(Error::FailedAssertion))), "{result:?}");
    }
}

#[test]
fn a_failed_check_of_a_mask_reveals_nothing() {
    // Unblinded, the miss is −4 or 12, as x + 4 does or does not overflow.
    let modulus = p128().numeral_bound();
    let (_, asserted) = against_bob(COMPARISON, &[("x", texts([7]))], mask_that_adds_four, true);
    let miss = asserted.last().unwrap();
    assert!(miss.bits() > 32 && (modulus - miss).bits() > 32, "{miss}");
}

#[test]
fn an_oversized_mask_changes_nothing() {
    let large =
        |source: Source<'_>| matches!(source, Source::Random { bits: 2.. }).then(|| two_to(100));
    let outputs = against_bob(COMPARISON, &[("x", texts([-1]))], large, false).0.unwrap();
    assert_eq!(outputs.get("negative").unwrap(), ["1"]);
}

/// Keeps all that goes either way.
struct Tap(Box<dyn Channel>, Arc<Mutex<Vec<Vec<u8>>>>);

impl Channel for Tap {
    fn peer(&self) -> &str {
        self.0.peer()
    }

    fn send(&mut self, step: Step, message: Vec<u8>) -> Result<(), NetError> {
        self.1.lock().unwrap().push(message.clone());
        self.0.send(step, message)
    }

    fn receive_within(
        &mut self,
        step: Step,
        len: std::ops::RangeInclusive<usize>,
    ) -> Result<Vec<u8>, NetError> {
        self.0
            .receive_within(step, len)
            .inspect(|message| self.1.lock().unwrap().push(message.clone()))
    }

    fn stop(&mut self, reason: Stop) {
        self.0.stop(reason);
    }

    fn traffic(&self) -> Traffic {
        self.0.traffic()
    }
}

/// Whether any two elements of bob's traffic add up to alice's input, as the shares of an opened
/// value do; and what bob's run returns.
fn bob_can_add_up(receivers: &str) -> (bool, Outputs) {
    let (ring, secret): (P128, u64) = (p128(), 0x1234_5678_9abc_def0);
    let body = format!("input x from alice\ninput y from bob\noutput z = x * y to {receivers}");
    let circuit = compile(p128(), &body);
    let plan = circuit.plan(&Protocols::fft_field(p128()), &quick(SecurityModel::Passive)).unwrap();
    let inputs = inputs(&circuit, &[("x", texts([secret])), ("y", texts([3]))]);
    let traffic = Arc::new(Mutex::new(Vec::new()));
    let [alice, bob] = Network::in_memory(&["alice", "bob"]).try_into().ok().unwrap();
    let bob = bob.map_channels(|_, channel| Box::new(Tap(channel, traffic.clone())));
    let outputs = std::thread::scope(|scope| {
        scope.spawn(|| circuit.run(alice, &plan, &inputs).unwrap());
        circuit.run(bob, &plan, &inputs).unwrap().0
    });
    let traffic = traffic.lock().unwrap();
    let short = traffic.iter().filter(|message| message.len() < 256);
    let labels = short.flat_map(|message| message.windows(ring.label_len()));
    let seen: Vec<_> = labels.filter_map(|label| ring.read_label(label)).collect();
    let product = ring.read_numerals(&[BigUint::from(secret) * 3u8]).unwrap();
    (seen.iter().any(|share| seen.contains(&ring.sub(&product, share))), outputs)
}

#[test]
fn bob_never_receives_an_output_meant_for_alice() {
    let (learnt, outputs) = bob_can_add_up("alice");
    assert!(!learnt && outputs.iter().next().is_none());
    let (learnt, outputs) = bob_can_add_up("alice, bob");
    assert!(learnt && outputs.get("z").is_some());
}

#[test]
fn parties_that_differ_are_told_in_what() {
    let body = "param n = 2\ninput x[n] from alice\noutput y = sum(x)";
    let ours = compile(goldilocks(), body);
    let plan =
        ours.plan(&Protocols::fft_field(goldilocks()), &quick(SecurityModel::Passive)).unwrap();
    for (theirs, named) in
        [(body.replace("sum(x)", "x[0]"), "program"), (body.replace('2', "3"), "n = 3")]
    {
        let theirs = compile(goldilocks(), &theirs);
        let [alice, bob] = Network::in_memory(&["alice", "bob"]).try_into().ok().unwrap();
        let error = std::thread::scope(|scope| {
            scope.spawn(|| theirs.connect(bob, &plan).is_ok());
            ours.connect(alice, &plan).err().unwrap()
        });
        assert!(error.to_string().contains(named), "{error}");
        assert_eq!(error.stop(), Stop::BadInput);
    }
}
