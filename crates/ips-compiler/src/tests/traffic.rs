//! Cheating that is not aimed: how often it escapes, and that it then does no harm.

use std::collections::HashMap;

use inner_protocols::ot_hybrid::Seed;
use rand::Rng;

use super::rig::*;
use super::*;
use crate::net::{NetError, Step, Stop};

/// Commits a word that is wrong at `servers`, and replies for them as if it were right.
fn corrupt(target: Step, servers: Vec<usize>) -> impl Fn(Act<'_>) {
    move |act| match act {
        Act::Send { step, bytes, .. } if step == target => {
            servers.iter().for_each(|&server| bump_server(bytes, server));
        }
        _ => {}
    }
}

fn open_bobs_input(mpc: &mut Mpc) -> Result<Vec<Elem>, Error> {
    let x = count_from(mpc, BOB, 9, 1)?;
    mpc.open(&x)
}

/// Whether Bob got away with it, in which case Alice has the right output.
fn escapes(run: &Run<Vec<Elem>>) -> bool {
    match &run.outcomes[ALICE] {
        Ok(output) => assert_eq!(*output, [Elem::from(9u64)]),
        Err(_) => _ = run.caught(Error::FalseReply { step: DEGREE_TEST }),
    }
    run.outcomes[ALICE].is_ok()
}

#[test]
fn cheating_at_one_server_is_seen_exactly_if_it_is_watched() {
    for setting in settings() {
        for server in 0..SHAPE.length {
            let group = server / setting.layout().group;
            if (BOB..setting.parties).all(|cheater| server != setting.watched(cheater, group)) {
                let run = setting.run(open_bobs_input, by_bob(corrupt("inputs", vec![server])));
                assert_eq!(escapes(&run), server != setting.watched(ALICE, group));
            }
        }
    }
}

#[test]
fn cheating_escapes_at_the_rate_that_the_groups_give() {
    const RUNS: usize = 600;
    // By Hoeffding's bound, one of the 24 rates below strays this far with probability under 10^-6.
    const TOLERANCE: f64 = 0.122;
    const CORRUPT: [usize; 2] = [3, 16];
    let setting = Setting { secret_watchlists: true, ..two_parties().last().unwrap() };
    let (groups, size) = (setting.layout().groups, setting.layout().group);
    let misses = |choices: &[usize], servers: &[usize]| {
        servers.iter().all(|server| choices[server / size] != server % size)
    };
    let watchlist = |_| {
        let mut run = setting.run(open_bobs_input, by_bob(corrupt("inputs", CORRUPT.to_vec())));
        assert_eq!(escapes(&run), misses(&run.logs[ALICE].choices, &CORRUPT));
        run.logs.swap_remove(ALICE).choices
    };
    let watchlists: Vec<_> = (0..RUNS).map(watchlist).collect();

    let sets = [&CORRUPT[..], &[0, 1, 2], &[0, 5, 10, 15], &[0, 1, 6, 7, 12, 13, 18, 19]];
    for servers in sets.map(<[_]>::to_vec).into_iter().chain((0..SHAPE.length).map(|s| vec![s])) {
        let in_group = |group| servers.iter().filter(|&server| server / size == group).count();
        let due: f64 = (0..groups).map(|at| 1.0 - in_group(at) as f64 / size as f64).product();
        let escaped = watchlists.iter().filter(|choices| misses(choices, &servers)).count();
        let rate = escaped as f64 / RUNS as f64;
        assert!((rate - due).abs() < TOLERANCE, "{servers:?}: {rate}, not {due}");
    }
}

#[test]
fn an_escape_within_the_tolerance_changes_no_output() {
    for setting in settings() {
        let servers = vec![setting.unwatched(0), setting.unwatched(1)];
        let cheats = ["inputs", "reduced products", "masks"].map(|s| corrupt(s, servers.clone()));
        let run = setting.cheat(move |act| {
            if let Act::Send { to, step, nth, bytes } = act {
                cheats.iter().for_each(|cheat| cheat(Act::Send { to, step, nth, bytes }));
            }
        });
        assert_eq!(*run.value(ALICE), true_products());
    }
}

/// Each message that `party` sends in an honest run: its step, number and length.
fn messages(setting: Setting, party: usize) -> Vec<(Step, usize, usize)> {
    let mut counts = HashMap::new();
    let log = setting.run(products, honestly).logs.swap_remove(party);
    let sent = log.messages.into_iter().filter(|message| message.sent && message.len > 0);
    let number = |Message { step, len, .. }| {
        (step, *counts.entry(step).and_modify(|count| *count += 1).or_insert(0), len)
    };
    sent.map(number).collect()
}

/// Whether a step is worth trying: most are the same as in a plain run of `bitwise`.
fn is_new(setting: Setting, step: Step) -> bool {
    match setting {
        Setting { real_ot: true, .. } => step.contains("OT"),
        Setting { segment: 2, .. } => matches!(step, "live wires" | "inputs"),
        _ => setting.is_bitwise() || matches!(step, REQUESTS | REPLIES),
    }
}

#[test]
fn a_flipped_bit_in_any_message_never_gives_a_wrong_output() {
    let mut rng = Seed::from_bytes([1; Seed::LEN]).tape("bits", 0);
    let real = two_parties().take(1).map(|setting| Setting { real_ot: true, ..setting });
    let segmented = two_parties().take(1).map(|setting| Setting { segment: 2, ..setting });
    let (mut flips, mut noticed) = (0, 0);
    let reusing = two_parties().take(1).map(|setting| Setting { reuse: true, ..setting });
    for setting in two_parties().chain(real).chain(segmented).chain(reusing) {
        let setting = Setting { secret_watchlists: true, ..setting };
        // Both parties send the same in the real OT, which is slow.
        for sender in [ALICE, BOB].into_iter().skip(setting.real_ot.into()) {
            for (target, number, len) in messages(setting, sender) {
                if !is_new(setting, target) {
                    continue;
                }
                let bit = rng.gen_range(0..8 * len);
                let run = setting.run(products, move |party, act| match act {
                    Act::Send { step, nth, bytes, .. }
                        if (party, step, nth) == (sender, target, number) =>
                    {
                        bytes[bit / 8] ^= 1 << (bit % 8);
                    }
                    _ => {}
                });
                for output in run.outcomes.iter().flatten() {
                    assert_eq!(*output, true_products(), "{target} {number}: {setting:?}");
                }
                flips += 1;
                noticed += usize::from(run.outcomes.iter().any(Result::is_err));
            }
        }
    }
    assert!(4 * noticed > flips, "{noticed} of {flips}");
}

#[test]
fn a_short_message_in_any_step_is_named_and_its_sender_told() {
    for setting in two_parties() {
        for (target, number, len) in messages(setting, BOB).into_iter().skip(1) {
            if !is_new(setting, target) {
                continue;
            }
            let run = setting.cheat(move |act| match act {
                Act::Send { step, nth, bytes, .. } if (step, nth) == (target, number) => {
                    bytes.pop();
                }
                _ => {}
            });
            let (peer, expected, found) = ("bob".into(), len..=len, len - 1);
            let due = NetError::WrongLength { peer, step: target, expected, found };
            assert_eq!(run.outcomes[ALICE].as_ref().unwrap_err().to_string(), due.to_string());
            if let Err(error) = &run.outcomes[BOB] {
                assert_eq!(error.stop(), Stop::Cheating, "{target}");
            }
        }
    }
}
