//! What only a third party makes possible. Every cheat of `cheating` also runs with two colluders.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use outer_mpc::{OuterError, Test};

use super::rig::*;
use super::tap::{OnSend, tapped};
use super::*;
use crate::net::{NetError, Step, Stop};

fn stopped_by_alice(step: Step) -> NetError {
    NetError::Stopped { peer: "alice".into(), step, reason: Stop::Cheating }
}

fn tell_only_alice(target: Step) -> impl Fn(Act<'_>) {
    move |act| match act {
        Act::Send { to: ALICE, step, nth: 0, bytes } if step == target => bytes[0] ^= 1,
        _ => {}
    }
}

const ECHOED: [Step; 11] = [
    "the run's identity",
    "coin commitments",
    "inputs",
    "corrections",
    "reduced products",
    "masks",
    DEGREE_TEST,
    LATER_TESTS,
    "live wires",
    "masked operands",
    "outputs",
];

/// A step that is added to the protocol fails this until it has a test below.
#[test]
fn whatever_goes_to_all_peers_alike_is_among_the_broadcasts_tested() {
    let mut steps = BTreeSet::new();
    for setting in three_parties(&[BOB]).filter(Setting::is_bitwise) {
        let log = Setting { segment: 2, ..setting }.run(products, honestly).logs.swap_remove(BOB);
        let to = |peer| log.messages.iter().filter(move |m| m.sent && m.peer == peer);
        let alike = |m: &&Message| !m.bytes.is_empty() && to(CAROL).any(|n| n.bytes == m.bytes);
        steps.extend(to(ALICE).filter(alike).map(|message| message.step));
    }
    // Honest parties compare their settings with each other, and an opening with its commitment.
    let others = ["the comparison of settings", "coin openings"];
    assert_eq!(steps, ECHOED.into_iter().chain(others).collect());
}

/// Bob echoes to each peer what that peer saw, so only their own comparison can show it.
#[test]
fn two_versions_of_any_broadcast_fail_its_echo() {
    for setting in three_parties(&[BOB]) {
        for step in ECHOED {
            // The inner protocol broadcasts nothing, so the slower one need not see every step.
            let skipped = !setting.is_bitwise() && !matches!(step, "inputs" | "corrections");
            if skipped || (step, setting.schedule) == ("masked operands", Schedule::Layered) {
                continue;
            }
            let segment = if step == "live wires" { 2 } else { setting.segment };
            let run = Setting { segment, ..setting }.cheat(tell_only_alice(step));
            for (party, peer) in [(ALICE, CAROL), (CAROL, ALICE)] {
                run.fails(party, NetError::EchoMismatch { peer: NAMES[peer].into(), step });
            }
        }
    }
}

#[test]
fn two_openings_of_a_coin_stop_both_honest_parties() {
    for setting in three_parties(&[BOB]) {
        let run = setting.cheat(tell_only_alice("coin openings"));
        run.caught(NetError::BadOpening { peer: "bob".into() }).withholds(CAROL, "inputs");
        assert_eq!(run.outcomes[CAROL].as_ref().unwrap_err().stop(), Stop::Cheating);
    }
}

#[test]
fn nobody_goes_on_until_all_have_checked_the_base_ots() {
    for setting in three_parties(&[BOB]).filter(Setting::is_bitwise) {
        let run = setting.cheat(|act| {
            if let Act::Offer { to: ALICE, nth: 1, pairs } = act {
                pairs.fill([0, 1]);
            }
        });
        run.caught(replay("the servers' base OTs")).fails(CAROL, stopped_by_alice("watchlists"));
    }
}

#[test]
fn nobody_goes_on_until_all_have_replayed() {
    for setting in three_parties(&[BOB]) {
        for (step, next) in [(REQUESTS, REPLIES), (REPLIES, "corrections")] {
            let run =
                setting.cheat(overwrite(step, setting.watched(ALICE, setting.group_for(step)), 0));
            run.caught(replay(step)).fails(CAROL, stopped_by_alice(step)).withholds(CAROL, next);
        }
    }
}

/// Bob's broadcast is false at a server that Alice alone watches, and his replies hide it. His
/// corrections look so to her if he gave her another seed than he gave Carol.
#[test]
fn nobody_goes_on_until_all_have_watched_a_test() {
    for setting in three_parties(&[BOB]) {
        for broadcast in ["inputs", "corrections"] {
            let run = setting.cheat(move |act| match act {
                Act::Send { step, bytes, .. } if step == broadcast => {
                    bump_server(bytes, setting.watched(ALICE, 0));
                }
                _ => {}
            });
            run.caught(Error::FalseReply { step: DEGREE_TEST });
            run.fails(CAROL, stopped_by_alice(DEGREE_TEST)).withholds(CAROL, LATER_TESTS);
        }
    }
}

#[test]
fn colluders_who_move_product_shares_between_them_change_no_output() {
    for setting in three_parties(&[BOB, CAROL]) {
        let run = setting.run(products, |party, act| match (party, act) {
            (BOB, Act::CrossTerms(shares)) => shares.iter_mut().for_each(bump),
            (CAROL, Act::CrossTerms(shares)) => {
                shares.iter_mut().for_each(|share| *share -= Elem::from(1u64));
            }
            _ => {}
        });
        assert_eq!(*run.value(ALICE), true_products());
    }
}

/// Alice can't replay what she does not see. She works out a watched server's product by herself.
#[test]
fn colluders_who_spoil_a_product_between_them_are_caught() {
    for setting in three_parties(&[BOB, CAROL]) {
        let at = |target| {
            setting.run(products, move |party, act| match act {
                Act::Inner { to, step: REPLIES, server, bytes, .. }
                    if party != ALICE && to != ALICE && server == target =>
                {
                    bytes.fill(0);
                }
                _ => {}
            })
        };
        at(setting.watched(ALICE, 0)).caught(Error::FalseReply { step: LATER_TESTS });
        at(setting.unwatched(0)).caught(OuterError::NotACodeword(Test::Product));
    }
}

#[test]
fn colluders_whose_sharing_of_zero_is_not_one_are_caught() {
    for setting in three_parties(&[BOB, CAROL]) {
        let run = setting.cheat(|act| {
            if let Act::Send { to: CAROL, step: "pairwise seeds", bytes, .. } = act {
                bytes[0] ^= 1;
            }
        });
        run.caught(Error::FalseReply { step: DEGREE_TEST });
    }
}

/// Each party's input is raised to the fourth power, by calls that come one party after another.
#[test]
fn independent_calls_share_their_rounds_in_whatever_order_they_come() {
    let powers = |owners: usize| {
        move |mpc: &mut Mpc| {
            let mut sum = mpc.constant(&[0.into()])?;
            for owner in 0..owners {
                let x = count_from(mpc, owner, 2 + owner as u64, 1)?;
                let square = mpc.multiply(&x, &x)?;
                let fourth = mpc.multiply(&square, &square)?;
                sum = mpc.add(&sum, &fourth)?;
            }
            mpc.open(&sum)
        }
    };
    for schedule in [Schedule::Layered, Schedule::Triples] {
        let plan = plan_for(&options(SecurityModel::Active, "bitwise", schedule), 3, powers(3));
        let [one, all] =
            [1, 3].map(|owners| run(&plan, powers(owners)).swap_remove(ALICE).unwrap());
        assert_eq!((one.0, all.0), (vec![16.into()], vec![(16 + 81 + 256).into()]));
        assert_eq!(one.1.rounds, all.1.rounds, "{schedule}");
    }
}

/// Only Alice sees Bob's fault. Carol would otherwise find no more than a closed channel.
#[test]
fn a_party_that_stops_during_passive_set_up_tells_all_why() {
    let plan =
        plan_for(&options(SecurityModel::Passive, "bitwise", Schedule::Triples), 3, products);
    let cut: OnSend = Arc::new(|from, to, step, bytes| {
        if (from, to) == (BOB, ALICE) && step.contains("OT") {
            bytes.pop();
        }
    });
    let outcomes = on_each(Network::in_memory(&NAMES[..3]), |network| {
        let mut mpc = BlackBox::connect(tapped(network, &cut), &plan).map_err(|e| (true, e))?;
        products(&mut mpc).map_err(|error| (false, error))
    });
    let errors: Vec<_> = outcomes.into_iter().map(Result::unwrap_err).collect();
    assert!(errors[ALICE].0 && errors[ALICE].1.to_string().starts_with("bob sent"), "{errors:?}");
    assert!(errors.iter().all(|(_, error)| error.stop() == Stop::Cheating), "{errors:?}");
}

#[test]
fn a_panic_kills_the_black_box_and_stops_the_peers() {
    let plan = plan_for(&options(SecurityModel::Active, "bitwise", Schedule::Layered), 3, products);
    let outcomes = run(&plan, |mpc| {
        if mpc.acts_for(ALICE) {
            mpc.on_progress(|_| panic!("in the caller's code"));
            assert!(catch_unwind(AssertUnwindSafe(|| products(mpc))).is_err());
        }
        products(mpc)
    });
    assert!(matches!(outcomes[ALICE], Err(Error::Dead(Stop::Lost))));
    for outcome in &outcomes[BOB..] {
        assert_eq!(outcome.as_ref().unwrap_err().stop(), Stop::Lost);
    }
}
