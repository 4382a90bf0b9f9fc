//! What every protocol must do on every ring that it supports. A protocol's tests call [`check`]
//! or [`check_integers`]; one that is slow calls the parts, on fewer patterns.

use noisy_codes::ring::num_bigint::BigUint;
use noisy_codes::ring::rand_core::RngCore;
use noisy_codes::ring::{Ring, StandardRepresentation, Table};
use ot_hybrid::ot::{BASE_OTS, Block, ExtensionReceiver, ExtensionSender};
use ot_hybrid::{Prg, Seed};

use crate::{
    InnerError, KeyBits, Pattern, ProductSharing, Receiver, Security, Sender, Setup, Side, Term,
};

/// A level that allows for every batch here.
pub const SECURITY: Security = Security { statistical_bits: 40, sums: 1e6, terms: 3 };

pub fn small_key() -> KeyBits {
    KeyBits::new(384).unwrap()
}

/// The whole suite.
pub fn check<R: Ring>(protocol: &dyn ProductSharing<R>, ring: &R) {
    check_products(protocol, ring, &patterns());
    check_replay(protocol, ring);
    check_malformed(protocol, ring);
}

/// The whole suite, and products of extreme and random residues against `num-bigint`.
pub fn check_integers<R: StandardRepresentation>(protocol: &dyn ProductSharing<R>, ring: &R) {
    check(protocol, ring);
    let integer = |a: &R::Elem| {
        let mut limbs = vec![0; ring.limbs()];
        ring.write_residues(std::slice::from_ref(a), &mut limbs);
        limbs.iter().rfold(BigUint::ZERO, |high, &limb| (high << 64) + limb)
    };
    let values =
        [ring.zero(), ring.one(), ring.neg(&ring.one()), ring.sample(&mut tape("integers", 0))];
    let operands = [1, 4].map(|step| {
        Table::from_cells((0..16).map(|at| values[at / step % 4].clone()).collect(), 16)
    });
    let batch = Instance::new(protocol, 0).run(&Pattern::product(Side::Left), &operands);
    for lane in 0..16 {
        let [a, b] = operands.each_ref().map(|table| integer(&table.cells()[lane]));
        let [x, y] = batch.shares.each_ref().map(|table| integer(&table.cells()[lane]));
        assert_eq!((x + y) % ring.characteristic(), a * b % ring.characteristic(), "lane {lane}");
    }
}

/// Both sides, the cross terms, repeated and unused operands, and a product of 2 × 2 matrices.
pub fn patterns() -> Vec<Pattern> {
    let term = |receiver, sender, side| Term { receiver, sender, side };
    let repeated = vec![
        vec![term(0, 0, Side::Left), term(0, 0, Side::Right), term(0, 2, Side::Left)],
        vec![term(2, 0, Side::Right), term(2, 0, Side::Right)],
        vec![term(0, 0, Side::Left)],
    ];
    let entry =
        |at: usize| (0..2).map(|k| term(at / 2 * 2 + k, 2 * k + at % 2, Side::Left)).collect();
    vec![
        Pattern::product(Side::Left),
        Pattern::product(Side::Right),
        Pattern::cross_terms(),
        Pattern::new(repeated),
        Pattern::new((0..4).map(entry).collect()),
    ]
}

/// One instance runs each pattern on one lane, and on a ragged number of them, in buffers of the
/// sizes that `cost` gives. The shares must add up to the sums in the clear.
pub fn check_products<R: Ring>(protocol: &dyn ProductSharing<R>, ring: &R, patterns: &[Pattern]) {
    let mut instance = Instance::new(protocol, 0);
    for (number, pattern) in patterns.iter().enumerate() {
        for lanes in [1, protocol.lanes(pattern) + 2] {
            let nanos = protocol.cost(pattern, lanes).nanos;
            assert!(nanos > 0.0 && nanos.is_finite());
            let operands = operands(ring, pattern, lanes, number as u64);
            check_sums(ring, pattern, &operands, &instance.run(pattern, &operands).shares);
        }
    }
}

/// The first batch of an instance, with its sums checked.
pub fn run<R: Ring>(
    ring: &R,
    protocol: &dyn ProductSharing<R>,
    pattern: &Pattern,
    operands: &[Table<R>; 2],
) -> Batch<R> {
    let batch = Instance::new(protocol, 0).run(pattern, operands);
    check_sums(ring, pattern, operands, &batch.shares);
    batch
}

/// The same, on random operands.
pub fn run_random<R: Ring>(
    ring: &R,
    protocol: &dyn ProductSharing<R>,
    pattern: &Pattern,
    lanes: usize,
) -> Batch<R> {
    run(ring, protocol, pattern, &operands(ring, pattern, lanes, 0))
}

/// The same set-up gives the same bytes, whether or not `finish` is called and whatever the buffers
/// held. Another set-up, or the next batch, gives others.
pub fn check_replay<R: Ring>(protocol: &dyn ProductSharing<R>, ring: &R) {
    let (pattern, lanes) = (Pattern::cross_terms(), 40_usize.div_ceil(ring.size_bits()) + 1);
    let operands = operands(ring, &pattern, lanes, 0);
    let mut instance = Instance::new(protocol, 0);
    let batches = [(); 3].map(|()| instance.run(&pattern, &operands));

    let mut replay = Instance::new(protocol, 0);
    for batch in &batches {
        let (mut request, mut reply) =
            (vec![0xa5; batch.request.len()], vec![0xa5; batch.reply.len()]);
        replay.receiver.request(&pattern, &operands[0], &mut request).unwrap();
        let shares = replay.sender.reply(&pattern, &operands[1], &request, &mut reply).unwrap();
        assert!(request == batch.request, "a replayed request differs");
        assert!(reply == batch.reply, "a replayed reply differs");
        assert!(shares.cells() == batch.shares[1].cells(), "replayed shares differ");
    }

    for other in [&batches[1], &Instance::new(protocol, 1).run(&pattern, &operands)] {
        assert!(other.request != batches[0].request && other.reply != batches[0].reply);
        assert!(
            other.shares[1].cells() != batches[0].shares[1].cells(),
            "the shares are not fresh"
        );
    }
}

/// Wrong sizes and misuse are errors. Any other bytes give an error or some shares, but no panic.
pub fn check_malformed<R: Ring>(protocol: &dyn ProductSharing<R>, ring: &R) {
    let pattern = &Pattern::cross_terms();
    let operands = operands(ring, pattern, 2, 0);
    let mut instance = Instance::new(protocol, 0);
    let Batch { request, reply, .. } = instance.run(pattern, &operands);
    assert!(instance.receiver.finish(&reply).is_err(), "a batch was finished twice");

    let start = |operands: &Table<R>, len: usize| {
        let mut receiver = protocol.receiver(setups(protocol.uses_ot(), 0).0)?;
        receiver.request(pattern, operands, &mut vec![0; len]).map(|()| receiver)
    };
    let finish = |reply: &[u8]| start(&operands[0], request.len()).unwrap().finish(reply).err();
    let answer = |operands: &Table<R>, request: &[u8], len: usize| {
        let mut sender = protocol.sender(setups(protocol.uses_ot(), 0).1).unwrap();
        sender.reply(pattern, operands, request, &mut vec![0; len]).err()
    };

    let wrong_lengths = |right: &[u8]| [Vec::new(), right[1..].to_vec(), [right, &[0]].concat()];
    let refused =
        |error| assert!(matches!(error, Some(InnerError::Length { .. })), "got {error:?}");
    for wrong in wrong_lengths(&request) {
        refused(start(&operands[0], wrong.len()).err());
        refused(answer(&operands[1], &wrong, reply.len()));
    }
    for wrong in wrong_lengths(&reply) {
        refused(answer(&operands[1], &request, wrong.len()));
        refused(finish(&wrong));
    }

    let too_few = Table::zeros(ring, 1, 2);
    assert!(
        start(&too_few, request.len()).is_err()
            && answer(&too_few, &request, reply.len()).is_some()
    );
    if protocol.uses_ot() {
        let (receiver, sender) = setups(false, 0);
        assert!(protocol.receiver(receiver).is_err() && protocol.sender(sender).is_err());
    }

    let garbage = |len: usize| {
        let mut random = vec![0; len];
        tape("garbage", 0).fill_bytes(&mut random);
        [vec![0; len], vec![0xff; len], random]
    };
    for (bad_request, bad_reply) in garbage(request.len()).iter().zip(&garbage(reply.len())) {
        answer(&operands[1], bad_request, reply.len());
        finish(bad_reply);
    }
}

/// Both sides of one instance.
pub struct Instance<'a, R: Ring> {
    protocol: &'a dyn ProductSharing<R>,
    pub receiver: Box<dyn Receiver<R>>,
    pub sender: Box<dyn Sender<R>>,
}

/// The messages of one batch, and the receiver's and the sender's shares.
pub struct Batch<R: Ring> {
    pub request: Vec<u8>,
    pub reply: Vec<u8>,
    pub shares: [Table<R>; 2],
}

impl<'a, R: Ring> Instance<'a, R> {
    /// The instance whose tapes and base OTs come from `seed`.
    pub fn new(protocol: &'a dyn ProductSharing<R>, seed: u64) -> Self {
        let (receiver, sender) = setups(protocol.uses_ot(), seed);
        Self {
            protocol,
            receiver: protocol.receiver(receiver).unwrap(),
            sender: protocol.sender(sender).unwrap(),
        }
    }

    /// Runs a batch on the receiver's and the sender's operands.
    pub fn run(&mut self, pattern: &Pattern, operands: &[Table<R>; 2]) -> Batch<R> {
        let cost = self.protocol.cost(pattern, operands[0].columns());
        let (mut request, mut reply) = (vec![0; cost.request_len], vec![0; cost.reply_len]);
        self.receiver.request(pattern, &operands[0], &mut request).unwrap();
        let senders = self.sender.reply(pattern, &operands[1], &request, &mut reply).unwrap();
        let shares = [self.receiver.finish(&reply).unwrap(), senders];
        Batch { request, reply, shares }
    }
}

pub fn tape(purpose: &str, seed: u64) -> Prg {
    Seed::from_bytes([0; Seed::LEN]).tape(purpose, seed)
}

/// Matching set-ups for the two sides.
pub fn setups(uses_ot: bool, seed: u64) -> (Setup<ExtensionReceiver>, Setup<ExtensionSender>) {
    let (receiver, sender) =
        uses_ot.then(|| extensions(block(&mut tape("delta", seed)), seed)).unzip();
    (
        Setup { tape: tape("receiver", seed), extension: receiver },
        Setup { tape: tape("sender", seed), extension: sender },
    )
}

/// Both sides of an extension. With a `delta` of zero, the two pads of every OT are equal.
pub fn extensions(delta: Block, seed: u64) -> (ExtensionReceiver, ExtensionSender) {
    let mut rng = tape("base OTs", seed);
    let pairs: [[Block; 2]; BASE_OTS] = std::array::from_fn(|_| [block(&mut rng), block(&mut rng)]);
    let keys = std::array::from_fn(|bit| pairs[bit][(delta >> bit & 1) as usize]);
    let domain = Seed::sample(&mut rng);
    (ExtensionReceiver::new(&pairs, &domain), ExtensionSender::new(delta, &keys, &domain))
}

fn block(rng: &mut Prg) -> Block {
    Block::from(rng.next_u64()) << 64 | Block::from(rng.next_u64())
}

/// Random operands for the receiver and the sender.
pub fn operands<R: Ring>(ring: &R, pattern: &Pattern, lanes: usize, seed: u64) -> [Table<R>; 2] {
    let mut rng = tape("operands", seed);
    [pattern.receiver_operands(), pattern.sender_operands()]
        .map(|rows| Table::from_cells(ring.samples(rows * lanes, &mut rng), lanes))
}

/// The two sides' shares must add up to the pattern's sums in the clear.
pub fn check_sums<R: Ring>(
    ring: &R,
    pattern: &Pattern,
    [receivers, senders]: &[Table<R>; 2],
    shares: &[Table<R>; 2],
) {
    let product = |term: &Term, lane: usize| {
        let (b, a) = (&receivers.row(term.receiver)[lane], &senders.row(term.sender)[lane]);
        match term.side {
            Side::Left => ring.mul(b, a),
            Side::Right => ring.mul(a, b),
        }
    };
    let sum = |terms: &[Term], lane| {
        terms.iter().fold(ring.zero(), |sum, term| ring.add(&sum, &product(term, lane)))
    };
    let shape = (pattern.sums().len(), receivers.columns());
    assert_eq!(shares.each_ref().map(|table| (table.height(), table.columns())), [shape; 2]);
    for (row, terms) in pattern.sums().iter().enumerate() {
        for (lane, (a, b)) in shares[0].row(row).iter().zip(shares[1].row(row)).enumerate() {
            let right = ring.add(a, b) == sum(terms, lane);
            assert!(right, "sum {row} of lane {lane} over {}, of {pattern:?}", ring.name());
        }
    }
}
