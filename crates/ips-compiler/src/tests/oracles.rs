//! Runs that know no more of a ring than its oracle, or of OT than an encryption scheme.

use std::sync::Arc;

use inner_protocols::ot_hybrid::Coins;
use inner_protocols::ot_hybrid::ot::{CutAndChoose, ObliviousTransfer, OtError, SoftSpoken};
use inner_protocols::{EncryptedOt, Rlwe, Security};

use super::*;
use crate::PlanError;

fn lowest_level() -> Options {
    Options { statistical_bits: 1, threads: Some(1), ..Options::default() }
}

/// `7 · (1, 2) + (3, 5) · (11, 12)`.
fn multiples(mpc: &mut Mpc) -> Result<Vec<Elem>, Error> {
    let (x, y) = (count_from(mpc, 0, 1, 2)?, count_from(mpc, 1, 11, 2)?);
    let x = mpc.scale(&[7.into()], &x)?;
    let y = mpc.scale(&[3.into(), 5.into()], &y)?;
    let sum = mpc.add(&x, &y)?;
    mpc.open(&sum)
}

#[test]
fn over_a_black_box_a_public_multiple_is_a_product_in_the_dry_run_and_the_run() {
    let protocols = Protocols::any_ring(Goldilocks::default());
    let counted = |security| {
        let mut dry_run = BlackBox::dry_run(&protocols, &Options { security, ..lowest_level() }, 2);
        multiples(&mut dry_run).unwrap();
        dry_run.into_workload().unwrap()
    };
    assert_eq!(counted(SecurityModel::Passive).multiplications(), 0);
    let plan = Plan::new(&protocols, &lowest_level(), 2, Some(&counted(SecurityModel::Active)));
    let plan = plan.unwrap();
    assert_eq!((plan.summary().schedule, plan.summary().multiplications), (Schedule::Layered, 4));
    for outcome in run(&plan, multiples) {
        let (sum, stats) = outcome.unwrap();
        assert_eq!((sum, stats.multiplications), (vec![40.into(), 74.into()], 4));
    }
}

#[test]
fn over_a_black_box_the_triples_schedule_is_refused() {
    let options = Options { schedule: Some(Schedule::Triples), ..lowest_level() };
    let refusal = Plan::new(&Protocols::any_ring(Goldilocks::default()), &options, 2, None).err();
    assert_eq!(refusal, Some(PlanError::NoTriples { ring: "goldilocks".into() }));
}

/// The paper's closing remark. The only public-key operations in this run are `rlwe`'s.
#[test]
fn encryption_alone_gives_the_base_ot_of_a_whole_run() {
    let square = |mpc: &mut Mpc| {
        let x = count_from(mpc, 1, 12, 1)?;
        let square = mpc.square(&x)?;
        mpc.open(&square)
    };
    let plan = plan_for(&options(SecurityModel::Active, "bitwise", Schedule::Layered), 2, square);
    let (ring, level) =
        (Goldilocks::default(), Security { statistical_bits: 4, sums: 1e7, terms: 1 });
    let encryption = Arc::new(Rlwe::new(ring, level).unwrap());
    let squares = on_each(Network::in_memory(&NAMES[..2]), |mut network| {
        let (me, run) = (network.me(), *Coins::new(&mut network)?.run());
        let transfers = network.with_each_peer(vec![()], |peer, (), channel| {
            let passive = EncryptedOt::new(ring, encryption.clone()).unwrap();
            let mut base = CutAndChoose::new(passive, 1, &run, me, peer)?;
            let extension = SoftSpoken::new(&mut base, channel, &run, me, peer)?;
            Ok::<Box<dyn ObliviousTransfer>, OtError>(Box::new(extension))
        })?;
        square(&mut BlackBox::connect_with_transfers(network, &plan, transfers)?)
    });
    squares.into_iter().for_each(|square| assert_eq!(square.unwrap(), [144.into()]));
}
