//! Runs of many segments, honest and not.

use outer_mpc::OuterError;

use super::rig::*;
use super::*;

const LIVE: &str = "live wires";

fn in_segments() -> impl Iterator<Item = Setting> {
    settings().map(|setting| Setting { segment: 2, batch: 64, ..setting })
}

fn segments<T>(run: &Run<T>) -> usize {
    1 + run.logs[ALICE].of(true, LIVE).filter(|message| message.peer == BOB).count()
}

fn agrees_with_the_clear(
    setting: Setting,
    program: impl Fn(&mut Mpc) -> Result<Vec<Elem>, Error> + Sync,
) {
    let due = program(&mut BlackBox::clear(Goldilocks::default(), setting.parties)).unwrap();
    let run = setting.run(program, honestly);
    (0..setting.parties).for_each(|party| assert_eq!(*run.value(party), due, "{setting:?}"));
    assert!(segments(&run) >= 3, "{} in {setting:?}", segments(&run));
}

/// Twelve layers of `z ← z·y + x`. The inputs, and a sum from the first layer, live to the end.
fn chain(mpc: &mut Mpc) -> Result<Vec<Elem>, Error> {
    let (x, y) = (count_from(mpc, ALICE, 2, 3)?, count_from(mpc, BOB, 11, 3)?);
    let mut z = mpc.multiply(&x, &y)?;
    let early = mpc.sum(&z)?;
    for _ in 1..12 {
        z = mpc.add(&z, &x)?;
        z = mpc.multiply(&z, &y)?;
    }
    let all = mpc.concat(&[&z, &early, &y])?;
    mpc.open(&all)
}

#[test]
fn live_wires_outlast_their_segments() {
    for reuse in [false, true] {
        in_segments()
            .for_each(|setting| agrees_with_the_clear(Setting { reuse, ..setting }, chain));
    }
}

#[test]
fn one_party_may_keep_a_wire_that_the_others_drop() {
    let program = |mpc: &mut Mpc| {
        let (committed, mut kept) = (count_from(mpc, BOB, 1, 5)?, Vec::new());
        let mapped = mpc.neg(&committed)?;
        for (party, secret) in [(ALICE, committed), (BOB, mapped)] {
            kept.extend(mpc.acts_for(party).then_some(secret));
        }
        chain(mpc)
    };
    in_segments().for_each(|setting| agrees_with_the_clear(setting, program));
}

#[test]
fn products_squares_and_dots_may_be_larger_than_a_segment() {
    let program = |mpc: &mut Mpc| {
        let (x, y) = (count_from(mpc, ALICE, 2, 41)?, count_from(mpc, BOB, 11, 41)?);
        let (product, square, dot) = (mpc.multiply(&x, &y)?, mpc.square(&x)?, mpc.dot(&x, &y)?);
        let deeper = mpc.dot(&product, &square)?;
        let all = mpc.concat(&[&product, &square, &dot, &deeper])?;
        mpc.open(&all)
    };
    for setting in in_segments() {
        agrees_with_the_clear(Setting { forms: true, segment: 3, batch: 128, ..setting }, program);
    }
}

#[test]
fn an_assertion_outlasts_its_segment() {
    let program = |mpc: &mut Mpc| {
        let one = count_from(mpc, BOB, 1, 1)?;
        mpc.assert_zero(&one)?;
        drop(one);
        chain(mpc)
    };
    for setting in in_segments() {
        assert!(segments(setting.run(program, honestly).caught(Error::FailedAssertion)) >= 3);
    }
}

#[test]
fn a_wrong_product_in_one_segment_of_many_is_caught_when_it_ends() {
    for setting in in_segments() {
        let ended = [0, 8].map(|layer| {
            let run = setting.run(chain, by_bob(reduce_falsely(layer)));
            segments(run.caught(OuterError::WrongProduct))
        });
        assert!(ended[0] < ended[1], "{ended:?} in {setting:?}");
    }
}

#[test]
fn a_false_operand_in_one_segment_of_many_is_not_forgotten() {
    for setting in in_segments() {
        let run = match setting.schedule {
            Schedule::Layered => setting.run(chain, by_bob(commit_falsely(1))),
            Schedule::Triples => setting.run(chain, by_bob(open_falsely("masked operands", 3))),
        };
        run.caught(OuterError::FailedConstraint);
    }
}

/// The next segment would catch Bob too if he went on using his old share, so this counts them.
#[test]
fn a_wire_that_changes_between_segments_fails_the_linear_test() {
    for setting in in_segments() {
        let change = |act: Act<'_>| {
            if let Act::Encode { after: LIVE, secrets, .. } = act {
                bump(&mut secrets[0]);
            }
        };
        let run = setting.run(chain, by_bob(change));
        run.caught(OuterError::FailedConstraint);
        let sent = run.logs[ALICE].messages.iter().filter(|m| m.sent && m.peer == BOB);
        let steps: Vec<_> = sent.map(|message| message.step).collect();
        let moved = steps.windows(2).position(|pair| pair == [LIVE, "inputs"]).unwrap();
        let verification = ["masks", "coin commitments", "coin openings", DEGREE_TEST, LATER_TESTS];
        assert_eq!(steps[moved + 2..], verification, "{setting:?}");
    }
}

#[test]
fn a_wire_that_a_peer_calls_dead_is_never_used_unchecked() {
    for setting in in_segments() {
        let deny = |act: Act<'_>| {
            if let Act::Send { step: LIVE, bytes, .. } | Act::Receive { step: LIVE, bytes, .. } =
                act
            {
                bytes.fill(0);
            }
        };
        let run = setting.run(chain, by_bob(deny));
        run.caught(OuterError::DisownedWire);
        assert_eq!(run.outcomes[ALICE].as_ref().unwrap_err().stop(), crate::net::Stop::Cheating);
    }
}
