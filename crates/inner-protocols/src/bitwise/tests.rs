use noisy_codes::ring::num_bigint::BigUint;
use noisy_codes::ring::rand_core::RngCore;
use noisy_codes::ring::{Goldilocks, Mod256, ModBig, ModWord, P128, Ring};
use ot_hybrid::ot::Block;

use super::integers::{Barrett, limbs_of};
use super::*;
use crate::Side;
use crate::conformance::{self, Instance, SECURITY};

fn conforms<R: StandardRepresentation>(ring: R, security: Security) {
    let protocol = Bitwise::new(ring.clone(), security).unwrap();
    assert!(protocol.describe().statistical_bits >= f64::from(security.statistical_bits));
    conformance::check_integers(&protocol, &ring);
}

#[test]
fn conforms_over_the_built_in_fields() {
    conforms(Goldilocks::default(), SECURITY);
    conforms(Goldilocks::default(), Security { statistical_bits: 200, ..SECURITY });
    conforms(P128::default(), SECURITY);
}

#[test]
fn conforms_over_run_time_moduli() {
    for modulus in [2, 3, 1000, (1 << 61) - 1, u64::MAX] {
        conforms(ModWord::new(modulus).unwrap(), SECURITY);
    }
    conforms(ModWord::z2k(64).unwrap(), SECURITY);
    conforms(Mod256::z2k(65).unwrap(), SECURITY);
    conforms(Mod256::new((BigUint::from(1u8) << 256) - 189u8).unwrap(), SECURITY);

    // Lengths that are not unrolled, and an operand of more OTs than are hashed at once.
    for (base, exponent) in [(10u8, 40), (3, 200), (2, 300)] {
        let ring = ModBig::new(BigUint::from(base).pow(exponent)).unwrap();
        let protocol = Bitwise::new(ring.clone(), SECURITY).unwrap();
        conformance::check_products(&protocol, &ring, &[Pattern::cross_terms()]);
    }
}

#[test]
fn barretts_method_agrees_with_num_bigint_where_its_quotient_is_furthest_off() {
    let (rng, radix) = (&mut conformance::tape("barrett", 0), |at| BigUint::from(1u8) << (64 * at));
    for (limbs, width) in [(1, 2), (1, 4), (2, 3), (2, 7), (4, 6), (9, 12)] {
        let mut random =
            |limbs: usize| BigUint::new((0..2 * limbs).map(|_| rng.next_u32()).collect());
        let least = radix(limbs - 1) + 2u8;
        let moduli = [&least + (random(limbs - 1) >> 3), least, radix(limbs) - 1u8, random(limbs)];
        for modulus in moduli {
            let barrett = Barrett::new(&modulus, width);
            for _ in 0..200 {
                let high = radix(width) - 1u8 - (random(width) >> 4);
                let multiple = &high / &modulus * &modulus;
                for integer in [&multiple - 1u8, multiple, radix(width) - 1u8, random(width), high]
                {
                    let mut found = limbs_of(&integer, width);
                    barrett.reduce(&mut found, limbs, &mut vec![1; 2 * width]);
                    assert_eq!(found[..limbs], limbs_of(&(integer % &modulus), limbs));
                }
            }
        }
    }
}

#[test]
fn pads_grow_with_the_run() {
    let bits = |sums| {
        Bitwise::new(Goldilocks::default(), Security { sums, ..SECURITY })
            .unwrap()
            .0
            .format
            .pad_bits
    };
    assert_eq!([bits(1e12), bits(1e18)], [126, 254]);
    assert!(
        Bitwise::new(Goldilocks::default(), Security { sums: f64::INFINITY, ..SECURITY }).is_err()
    );
}

#[test]
fn the_bound_on_a_pads_bias_holds_exactly_on_small_moduli() {
    for modulus in 2..200_usize {
        let mut counts = vec![0.0; modulus];
        (0..1 << 10).for_each(|pad| counts[pad % modulus] += 1.0 / 1024.0);
        let distance: f64 =
            counts.iter().map(|count| (count - 1.0 / modulus as f64).abs() / 2.0).sum();
        let bound = (-pad::distance_bits(&modulus.into(), 10)).exp2();
        assert!(distance <= bound && bound <= 4.0 * distance, "modulo {modulus}");
    }
}

/// The whole reply, from the pads' blocks. So all of a pad masks its correction, and no byte of
/// the reply holds anything else.
#[test]
fn a_reply_is_the_differences_of_whole_pads_plus_the_operand() {
    for (base, exponent) in [(2u8, 64), (2, 13), (2, 150), (10, 3), (3, 190)] {
        let modulus = BigUint::from(base).pow(exponent);
        let (format, pattern) = (Format::new(&modulus, 200.0), Pattern::cross_terms());
        let (bits, blocks, limbs) =
            (format.bits, format.pad_bits.div_ceil(128), format.bits.div_ceil(64));
        let mut sender = conformance::extensions(Block::MAX / 3, 0).1;
        let pads = sender.pads(2 * bits, &vec![0; matrix_len(2 * bits)]).unwrap();
        let operands = [&modulus - 1u8, &modulus / 3u8];
        let residues = operands.each_ref().map(|operand| limbs_of(operand, limbs)).concat();
        let mut reply = vec![0xa5; 2 * format.lane_len()];
        format.send(&pattern, 1, &residues, &pads, &mut reply);

        let mut due = Vec::new();
        for (term, bit) in (0..2 * bits).map(|ot| (ot / bits, ot % bits)) {
            let [p, q] = pads.each_ref().map(|pads| {
                let whole =
                    (term * blocks..(term + 1) * blocks).rfold(BigUint::ZERO, |high, at| {
                        let mut block = [0];
                        pads.fill(term * bits + bit, at, &mut block);
                        (high << 128) + block[0]
                    });
                whole % (BigUint::from(1u8) << format.pad_bits)
            });
            let len = (bits - if base == 2 { bit } else { 0 }).div_ceil(8);
            let by = if base == 2 { BigUint::from(1u8) << (8 * len) } else { modulus.clone() };
            let correction = (p + &by - q % &by + &operands[1 - term]) % by;
            due.extend(correction.to_bytes_le().into_iter().chain([0; 64]).take(len));
        }
        assert!(reply == due, "modulo {base}^{exponent}");
    }
}

#[test]
fn an_operand_in_several_terms_shares_its_ots_but_not_its_pads() {
    let ring = Goldilocks::default();
    let protocol = Bitwise::new(ring, SECURITY).unwrap();
    let single = Pattern::product(Side::Left);
    let twice = Pattern::new(vec![single.sums()[0].clone(); 2]);
    assert_eq!(protocol.cost(&twice, 2).request_len, protocol.cost(&single, 2).request_len);
    let reply =
        Instance::new(&protocol, 0).run(&twice, &conformance::operands(&ring, &twice, 2, 0)).reply;
    let (first, second) = reply.split_at(reply.len() / 2);
    assert!(first.chunks(8).zip(second.chunks(8)).all(|(first, second)| first != second));
}

#[test]
fn the_reply_shows_the_senders_operand_only_if_the_mask_is_removed() {
    let (ring, pattern) = (Goldilocks::default(), Pattern::product(Side::Left));
    let protocol = Bitwise::new(ring, SECURITY).unwrap();
    let operands = conformance::operands(&ring, &pattern, 20, 0);
    let recovered = |mut instance: Instance<_>| {
        let reply = instance.run(&pattern, &operands).reply;
        let guesses =
            reply.chunks(64 * 8).map(|corrections| ring.read_label(&corrections[..8]).unwrap());
        guesses.zip(operands[1].cells()).filter(|(guess, operand)| guess == *operand).count()
    };
    assert_eq!(recovered(Instance::new(&protocol, 0)), 0);

    let mut unmasked = Instance::new(&protocol, 0);
    let setup = Setup {
        tape: conformance::tape("sender", 0),
        extension: Some(conformance::extensions(0, 0).1),
    };
    unmasked.sender = protocol.sender(setup).unwrap();
    assert_eq!(recovered(unmasked), 20);
}

#[test]
fn a_bad_label_is_named_and_a_sum_too_long_for_the_level_is_refused() {
    let (ring, pattern) = (Goldilocks::default(), Pattern::cross_terms());
    let protocol = Bitwise::new(ring, SECURITY).unwrap();
    let operands = conformance::operands(&ring, &pattern, 8, 0);
    let mut instance = Instance::new(&protocol, 0);
    let mut batch = instance.run(&pattern, &operands);
    instance.receiver.request(&pattern, &operands[0], &mut batch.request).unwrap();
    batch.reply[700 * 8..][..8].fill(0xff);
    assert!(
        matches!(instance.receiver.finish(&batch.reply), Err(InnerError::Label(bad)) if bad.index == 700)
    );

    let protocol = Bitwise::new(ring, Security { terms: 1, ..SECURITY }).unwrap();
    let result =
        Instance::new(&protocol, 0).receiver.request(&pattern, &operands[0], &mut batch.request);
    assert!(matches!(result, Err(InnerError::Unsupported(_))));
}
