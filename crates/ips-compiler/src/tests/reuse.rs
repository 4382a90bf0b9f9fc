//! Products of operands that the servers hold already, which are neither encoded nor tested again.

use std::sync::Arc;

use outer_mpc::OuterError;

use super::rig::*;
use super::tap::{OnSend, tapped};
use super::*;
use crate::net::{NetError, Stop};

const CORRECTIONS: &str = "corrections";
const REDUCED: &str = "reduced products";

fn reusing(settings: impl Iterator<Item = Setting>) -> impl Iterator<Item = Setting> {
    let layered = settings.filter(|setting| setting.schedule == Schedule::Layered);
    layered.map(|setting| Setting { reuse: true, ..setting })
}

/// Changes Bob's corrections for one operand.
fn correct_falsely(operand: usize, change: impl Fn(&mut [u8])) -> impl Fn(Act<'_>) {
    move |act| match act {
        Act::Send { step: CORRECTIONS, nth, bytes, .. } if nth == operand => change(bytes),
        _ => {}
    }
}

#[test]
fn only_the_input_and_the_product_are_encoded() {
    for setting in reusing(settings()) {
        let run = setting.run(products, honestly);
        assert_eq!(*run.value(ALICE), true_products());
        assert_eq!(run.logs[ALICE].encoded.len(), 2);
    }
}

/// Alice must stop before she sends anything that depends on the false product.
#[test]
fn a_held_operand_can_not_be_exchanged_for_another() {
    for setting in reusing(settings()) {
        for operand in 0..2 {
            let everywhere =
                |bytes: &mut [u8]| edit(bytes, |cells| cells.iter_mut().for_each(bump));
            let watched = move |bytes: &mut [u8]| bump_server(bytes, setting.watched(ALICE, 1));
            let runs = [
                setting.cheat(correct_falsely(operand, everywhere)),
                setting.cheat(correct_falsely(operand, watched)),
            ];
            runs.iter()
                .for_each(|run| _ = run.caught(Error::FalseCorrection).withholds(ALICE, REDUCED));
        }
    }
}

#[test]
fn nobody_goes_on_until_all_have_watched_the_corrections() {
    for setting in reusing(three_parties(&[BOB])) {
        let watched = move |bytes: &mut [u8]| bump_server(bytes, setting.watched(ALICE, 0));
        let run = setting.cheat(correct_falsely(0, watched));
        let stopped =
            NetError::Stopped { peer: "alice".into(), step: CORRECTIONS, reason: Stop::Cheating };
        run.caught(Error::FalseCorrection).fails(CAROL, stopped).withholds(CAROL, REDUCED);
    }
}

#[test]
fn a_false_correction_at_an_unwatched_server_spoils_the_product_test() {
    for setting in reusing(two_parties()) {
        let unwatched = move |bytes: &mut [u8]| bump_server(bytes, setting.unwatched(0));
        setting
            .cheat(correct_falsely(1, unwatched))
            .caught(OuterError::NotACodeword(outer_mpc::Test::Product));
    }
}

#[test]
fn a_held_operand_that_is_no_codeword_fails_the_degree_test_first() {
    for setting in reusing(settings()) {
        let run = setting.cheat(move |act| {
            if let Act::Deal { nth: 0, shares } = act {
                bump(&mut shares.row_mut(setting.unwatched(0))[0]);
            }
        });
        run.caught(OuterError::NotACodeword(outer_mpc::Test::Degree)).withholds(ALICE, LATER_TESTS);
    }
}

#[test]
fn a_wrong_product_of_held_operands_fails_the_product_test() {
    for setting in reusing(settings()) {
        setting.cheat(reduce_falsely(0)).caught(OuterError::WrongProduct);
    }
}

#[test]
fn a_fresh_operand_beside_a_held_one_is_still_tied_to_its_wire() {
    let shifted = |mpc: &mut Mpc| {
        let (x, y) = (count_from(mpc, ALICE, 2, 5)?, count_from(mpc, BOB, 10, 6)?);
        let y = mpc.slice(&y, 1..6)?;
        let product = mpc.multiply(&x, &y)?;
        mpc.open(&product)
    };
    for setting in reusing(settings()) {
        let run = setting.run(shifted, honestly);
        assert_eq!((run.value(ALICE), run.logs[ALICE].encoded.len()), (&true_products(), 3));
        setting.run(shifted, by_bob(commit_falsely(1))).caught(OuterError::FailedConstraint);
    }
}

#[test]
fn a_planned_run_reuses_operands_and_watches_their_corrections() {
    let plan = plan_for(&options(SecurityModel::Active, "bitwise", Schedule::Layered), 2, products);
    let cheat: OnSend = Arc::new(|from, _, step, bytes| {
        if (from, step) == (BOB, CORRECTIONS) {
            edit(bytes, |cells| cells.iter_mut().for_each(bump));
        }
    });
    let outcomes = on_each(Network::in_memory(&NAMES[..2]), |network| {
        products(&mut BlackBox::connect(tapped(network, &cheat), &plan)?)
    });
    assert!(matches!(outcomes[ALICE], Err(Error::FalseCorrection)));
}
