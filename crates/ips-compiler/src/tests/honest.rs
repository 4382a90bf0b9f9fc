//! Honest parties get the right values, at the cost that the plan gave.

use super::*;
use crate::net::Stop;
use crate::{PlanError, Workload};

const SCHEDULES: [Schedule; 2] = [Schedule::Layered, Schedule::Triples];
const MODELS: [SecurityModel; 2] = [SecurityModel::Active, SecurityModel::Passive];

fn elems(values: impl IntoIterator<Item = u64>) -> Vec<Elem> {
    values.into_iter().map(Elem::from).collect()
}

/// Every operation, on x = 1..=300 and y = 1001..=1300.
fn everything(mpc: &mut Mpc) -> Result<Vec<Option<Vec<Elem>>>, Error> {
    let last = mpc.parties() - 1;
    let (x, y) = (count_from(mpc, 0, 1, 300)?, count_from(mpc, last, 1001, 300)?);
    let (product, square, dot) = (mpc.multiply(&x, &y)?, mpc.square(&x)?, mpc.dot(&x, &y)?);
    let mixed = mpc.sub(&product, &square)?;
    let mixed = mpc.scale(&elems(2..302), &mixed)?;
    let mixed = mpc.add_public(&mixed, &elems([5]))?;
    let picked = mpc.gather(&mixed, &[7, 0, 7])?;
    let spread = mpc.repeat(&dot, 3)?;
    let deeper = mpc.multiply(&picked, &spread)?;
    let (head, constant) = (mpc.slice(&x, 0..4)?, mpc.constant(&elems([9, 9]))?);
    let joined = mpc.concat(&[&head, &constant])?;
    let pairs = mpc.sum_runs(&joined, 2)?;
    let random = mpc.random(3)?;
    let negated = mpc.neg(&random)?;
    let zero = mpc.add(&random, &negated)?;
    mpc.assert_zero(&zero)?;
    mpc.open_many(&[(&deeper, None), (&pairs, Some(last)), (&dot, Some(0))])
}

#[test]
fn every_operation_gives_its_value_to_the_right_parties() {
    let dot: u64 = (1..=300).map(|x| x * (x + 1000)).sum();
    let mixed = |at: u64| ((at + 2) * 1000 * (at + 1) + 5) * dot;
    let values = [elems([7, 0, 7].map(mixed)), elems([3, 7, 18]), elems([dot])];
    let mut clear = BlackBox::clear(Goldilocks::default(), 2);
    assert_eq!(everything(&mut clear).unwrap(), values.clone().map(Some));

    for (parties, security) in [2, 3].into_iter().flat_map(|m| MODELS.map(|model| (m, model))) {
        for schedule in SCHEDULES {
            let plan = plan_for(&options(security, "bitwise", schedule), parties, everything);
            for (me, outcome) in run(&plan, everything).into_iter().enumerate() {
                let sees = [true, me == parties - 1, me == 0];
                let due = values.iter().zip(sees).map(|(value, sees)| sees.then(|| value.clone()));
                assert_eq!(outcome.unwrap().0, due.collect::<Vec<_>>(), "{security}, {schedule}");
            }
        }
    }
}

/// `z ← z·y + x`, with a running total that keeps every layer alive.
fn layers(width: usize, depth: usize) -> impl Fn(&mut Mpc) -> Result<Vec<Elem>, Error> + Sync {
    move |mpc| {
        let (x, y) = (count_from(mpc, 0, 1, width)?, count_from(mpc, 1, 77, width)?);
        let (mut z, mut total) = (x.clone(), mpc.sum(&x)?);
        for _ in 0..depth {
            z = mpc.multiply(&z, &y)?;
            z = mpc.add(&z, &x)?;
            let sum = mpc.sum(&z)?;
            total = mpc.add(&total, &sum)?;
        }
        mpc.open(&total)
    }
}

fn in_the_clear(program: impl Fn(&mut Mpc) -> Result<Vec<Elem>, Error>) -> Vec<Elem> {
    program(&mut BlackBox::clear(Goldilocks::default(), 2)).unwrap()
}

#[test]
fn the_plan_predicts_the_bytes() {
    for security in MODELS {
        for schedule in SCHEDULES {
            for (width, depth) in [(1, 40), (3000, 4)] {
                let program = layers(width, depth);
                let plan = plan_for(&options(security, "bitwise", schedule), 2, &program);
                for (outcome, &due) in
                    run(&plan, &program).into_iter().zip(&plan.summary().bytes_sent)
                {
                    let (total, stats) = outcome.unwrap();
                    assert_eq!(total, in_the_clear(&program));
                    assert_eq!(stats.multiplications, (width * depth) as u64);
                    let ratio = stats.bytes_sent as f64 / due as f64;
                    assert!((0.9..1.1).contains(&ratio), "{security} {schedule} {width}: {ratio}");
                }
            }
        }
    }
}

#[test]
fn triples_take_one_round_a_layer() {
    let program = layers(1, 200);
    let plan = plan_for(&options(SecurityModel::Active, "bitwise", Schedule::Triples), 2, &program);
    let rounds = run(&plan, &program).remove(0).unwrap().1.rounds;
    assert!((200..=260).contains(&rounds), "{rounds}");
}

#[test]
fn a_run_with_no_workload_can_branch_on_opened_values() {
    let protocols = Protocols::fft_field(Goldilocks::default());
    for schedule in SCHEDULES {
        let options = options(SecurityModel::Active, "bitwise", schedule);
        let plan = Plan::new(&protocols, &options, 2, None).unwrap();
        let powers_until_large = |mpc: &mut Mpc| {
            let mut power = count_from(mpc, 0, 3, 1)?;
            loop {
                power = mpc.square(&power)?;
                let value = mpc.open(&power)?[0];
                if value > Elem::from(1000u64) {
                    return Ok(value);
                }
            }
        };
        assert_eq!(run(&plan, powers_until_large).remove(1).unwrap().0, Elem::from(6561u64));
    }
}

#[test]
fn a_misuse_is_refused_and_the_run_goes_on() {
    let mut mpc = BlackBox::clear(Goldilocks::default(), 2);
    let (x, y) = (count_from(&mut mpc, 0, 1, 2).unwrap(), count_from(&mut mpc, 1, 1, 3).unwrap());
    let foreign = BlackBox::clear(Goldilocks::default(), 2).random(2).unwrap();
    let refused = [
        mpc.multiply(&x, &y),
        mpc.add(&x, &foreign),
        mpc.slice(&x, 1..3),
        mpc.gather(&x, &[2]),
        mpc.sum_runs(&y, 2),
        mpc.input(2, 1, None),
        mpc.input(0, 1, None),
    ];
    assert!(refused.iter().all(|outcome| matches!(outcome, Err(Error::Misuse(_)))));
    assert_eq!(mpc.open(&x).unwrap(), elems([1, 2]));
}

#[test]
fn parties_with_different_options_are_told_which() {
    let program = layers(1, 1);
    let plans = [4, 5].map(|statistical_bits| {
        let base = options(SecurityModel::Active, "bitwise", Schedule::Layered);
        plan_for(&Options { statistical_bits, ..base }, 2, &program)
    });
    let connect = |network: Network| {
        let plan = &plans[network.me()];
        BlackBox::connect(network, plan).err()
    };
    for error in on_each(Network::in_memory(&NAMES[..2]), connect) {
        let error = error.unwrap();
        assert!(error.to_string().contains("statistical bits is"), "{error}");
        assert_eq!(error.stop(), Stop::BadInput);
    }
}

#[test]
fn plans_reach_the_level_and_keep_to_the_memory() {
    let protocols = Protocols::fft_field(Goldilocks::default());
    let mut work = Workload::default();
    work.add_products(256, 1 << 16);
    for (statistical_bits, parties) in [(40, 2), (80, 2), (128, 2), (40, 8)] {
        let options = Options { statistical_bits, ..Options::default() };
        let plan = Plan::new(&protocols, &options, parties, Some(&work)).unwrap();
        assert!(plan.summary().statistical_bits >= statistical_bits.into());
        assert!(plan.summary().memory <= options.memory);
        assert_ne!(plan.summary().inner.name, "reed-solomon");
    }
    let cramped = Options { memory: 1 << 20, ..Options::default() };
    let refusal = Plan::new(&protocols, &cramped, 2, Some(&work)).err();
    assert!(matches!(refusal, Some(PlanError::Memory { .. })));
}

#[test]
fn a_run_may_outgrow_its_workload() {
    let options = options(SecurityModel::Passive, "bitwise", Schedule::Triples);
    let plan = plan_for(&options, 2, layers(1, 1));
    assert!(run(&plan, layers(100, 3)).into_iter().all(|outcome| outcome.is_ok()));
}

#[test]
fn ten_times_the_depth_is_planned_in_the_same_memory() {
    let memory = |depth: usize| {
        let chain = |mpc: &mut Mpc| {
            let (x, y) = (count_from(mpc, 0, 1, 1 << 16)?, count_from(mpc, 1, 1, 1 << 16)?);
            let mut z = x.clone();
            for _ in 0..depth {
                let product = mpc.multiply(&z, &y)?;
                z = mpc.add(&product, &x)?;
            }
            mpc.open(&z)
        };
        plan_for(&Options::default(), 2, chain).summary().memory as f64
    };
    assert!(memory(2560) < 1.2 * memory(256));
}
