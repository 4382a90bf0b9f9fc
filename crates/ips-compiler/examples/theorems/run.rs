//! One run between two threads. Bob's channel counts what passes, and may alter what he sends.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use ips_compiler::net::{Channel, NetError, Network, Step, Stop, Traffic};
use ips_compiler::ot_hybrid::Prg;
use ips_compiler::ot_hybrid::ot::IdealOt;
use ips_compiler::outer_mpc::OuterError;
use ips_compiler::ring::{Boxed, BoxedElem, Ring};
use ips_compiler::{BlackBox, Error, Options, Plan, Schedule, Secret};

use crate::pairings::{Pairing, SUMS_A_BIT};
use crate::{Level, Result};

const BOB: usize = 1;

/// `z = z·y + x`, so many times, on vectors `x` from Alice and `y` from Bob. At first `z = x`.
#[derive(Clone, Copy)]
pub struct Circuit {
    pub width: usize,
    pub depth: usize,
}

impl Circuit {
    pub fn gates(self) -> usize {
        self.width * self.depth
    }

    fn inputs(self, ring: &Boxed) -> [Vec<BoxedElem>; 2] {
        ["x", "y"].map(|name| ring.samples(self.width, &mut Prg::public(name)))
    }

    fn due(self, ring: &Boxed) -> Vec<BoxedElem> {
        let [x, y] = self.inputs(ring);
        let gate =
            |x, y| (0..self.depth).fold(Clone::clone(x), |z, _| ring.add(&ring.mul(&z, y), x));
        x.iter().zip(&y).map(|(x, y)| gate(x, y)).collect()
    }

    fn compute(self, mpc: &mut BlackBox<Boxed>) -> std::result::Result<Secret<Boxed>, Error> {
        let [x, y] = self.inputs(mpc.ring());
        let x = mpc.input(0, self.width, mpc.acts_for(0).then_some(&x))?;
        let y = mpc.input(BOB, self.width, mpc.acts_for(BOB).then_some(&y))?;
        (0..self.depth).try_fold(x.clone(), |z, _| {
            let product = mpc.multiply(&z, &y)?;
            mpc.add(&product, &x)
        })
    }
}

/// What an honest run gave and cost.
pub struct Cost {
    /// Whether Alice got what clear evaluation gives.
    pub right: bool,
    pub gates: usize,
    pub servers: usize,
    pub rounds: u64,
    /// All that both parties sent, in the size of ring elements.
    pub elements: f64,
    /// All that both sent in the inner protocol, keys included, in the size of ciphertexts.
    pub ciphertexts: Option<f64>,
    /// Alice's.
    pub oracle_calls: Option<u64>,
    seconds: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { gates, servers, rounds, elements, seconds, .. } = self;
        write!(
            f,
            "{gates} gates on {servers} servers: {rounds} rounds, {elements:.0} elements' traffic"
        )?;
        self.ciphertexts.iter().try_for_each(|count| write!(f, ", {count:.0} ciphertexts"))?;
        self.oracle_calls
            .iter()
            .try_for_each(|count| write!(f, ", {count} oracle calls a party"))?;
        write!(f, ", {seconds:.1} s")
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Cheat {
    None,
    /// Opens the result a second time, and adds to his share of it.
    Output,
    /// Changes his first message in the inner protocol, at every server.
    Inner,
}

struct BobsChannel {
    real: Box<dyn Channel>,
    ring: Boxed,
    cheat: Cheat,
    openings: usize,
    inner_bytes: Arc<AtomicU64>,
}

impl BobsChannel {
    fn count(&self, step: Step, message: &[u8]) {
        if matches!(step, "inner requests" | "inner replies") {
            self.inner_bytes.fetch_add(message.len() as u64, Relaxed);
        }
    }

    /// Puts another element in place of the first.
    fn misstate(&self, message: &mut [u8]) {
        let label = &mut message[..self.ring.label_len()];
        let (own, rng) = (self.ring.read_label(label), &mut Prg::from_entropy());
        while self.ring.read_label(label) == own {
            self.ring.write_label(&self.ring.sample(rng), label);
        }
    }
}

impl Channel for BobsChannel {
    fn peer(&self) -> &str {
        self.real.peer()
    }

    fn send(&mut self, step: Step, mut message: Vec<u8>) -> std::result::Result<(), NetError> {
        self.count(step, &message);
        self.openings += usize::from(step == "outputs");
        match (self.cheat, step) {
            (Cheat::Output, "outputs") if self.openings > 1 => self.misstate(&mut message),
            (Cheat::Inner, "inner requests") => message.iter_mut().for_each(|byte| *byte ^= 1),
            _ => {}
        }
        self.real.send(step, message)
    }

    fn receive_within(
        &mut self,
        step: Step,
        len: RangeInclusive<usize>,
    ) -> std::result::Result<Vec<u8>, NetError> {
        self.real.receive_within(step, len).inspect(|message| self.count(step, message))
    }

    fn stop(&mut self, reason: Stop) {
        self.real.stop(reason);
    }

    fn traffic(&self) -> Traffic {
        self.real.traffic()
    }
}

pub struct Trial<'a> {
    /// Each party makes its own, so that their counts are apart.
    pub pairing: &'a dyn Fn(Level) -> Result<Pairing>,
    pub level: Level,
    pub circuit: Circuit,
}

/// How a run ended for one party: the cost of its first opening, and the error that stopped it.
type Ending = (Option<Cost>, Option<Error>);

impl Trial<'_> {
    pub fn describe(&self) -> Result<String> {
        let (pairing, plan) = self.plan()?;
        let (ring, summary) = (plan.ring().name(), plan.summary());
        let outer = summary.outer.ok_or("the plan is passive")?;
        Ok(format!(
            "{ring:.48}; {} with n = {}, k = {}, w = {}; {}, {}; planned at {:.0} s",
            pairing.sharing,
            outer.servers,
            outer.dimension,
            outer.width,
            summary.inner.name,
            summary.inner.parameters,
            summary.seconds,
        ))
    }

    pub fn honest(&self) -> Result<Cost> {
        match self.run(Cheat::None)? {
            (Some(cost), None) if cost.right => Ok(cost),
            (_, error) => Err(error.map_or("the result is wrong".into(), Into::into)),
        }
    }

    /// The cost of an honest run, and whether Alice catches Bob's lie when they open its result again.
    pub fn honest_and_then_a_false_output(&self) -> Result<(Cost, bool)> {
        let (cost, error) = self.run(Cheat::Output)?;
        let caught = matches!(error, Some(Error::Outer(OuterError::FailedConstraint)));
        Ok((cost.ok_or_else(|| format!("the honest run failed: {error:?}"))?, caught))
    }

    /// Whether Alice catches it.
    pub fn false_inner_message(&self) -> Result<bool> {
        Ok(matches!(self.run(Cheat::Inner)?, (None, Some(Error::Replay { .. }))))
    }

    fn plan(&self) -> Result<(Pairing, Plan<Boxed>)> {
        let (pairing, mut options) = ((self.pairing)(self.level)?, Options::default());
        options.statistical_bits = self.level.statistical_bits;
        // The paper's schedule.
        (options.schedule, options.threads) = (Some(Schedule::Layered), Some(1));
        let mut dry_run = BlackBox::dry_run(&pairing.protocols, &options, 2);
        let result = self.circuit.compute(&mut dry_run)?;
        dry_run.open(&result)?;
        let plan = Plan::new(&pairing.protocols, &options, 2, Some(&dry_run.into_workload()?))?;
        let sums = plan.summary().outer.map_or(0, |outer| outer.servers) * self.circuit.gates();
        if pairing.few_sums && sums > (SUMS_A_BIT * self.level.statistical_bits) as usize {
            return Err("the run is too long for its inner protocol's level".into());
        }
        Ok((pairing, plan))
    }

    /// How it ends for Alice.
    fn run(&self, cheat: Cheat) -> Result<Ending> {
        let (alice, bob, circuit) = (self.plan()?, self.plan()?, self.circuit);
        let inner_bytes = Arc::new(AtomicU64::new(0));
        let party = |(pairing, plan): &(Pairing, Plan<Boxed>), network, ot: IdealOt| {
            let calls = || pairing.meter.oracle_calls.as_ref().map(|calls| calls());
            let (start, calls_before, mut cost) = (Instant::now(), calls(), None);
            let work = || {
                let mut mpc = match pairing.ideal_ot {
                    true => BlackBox::connect_with_transfers(network, plan, vec![Box::new(ot)])?,
                    false => BlackBox::connect(network, plan)?,
                };
                let result = circuit.compute(&mut mpc)?;
                let (opened, stats) = (mpc.open(&result)?, mpc.stats());
                let in_units = |bytes: u64, len: usize| bytes as f64 / len as f64;
                cost = Some(Cost {
                    gates: circuit.gates(),
                    servers: plan.summary().outer.map_or(0, |outer| outer.servers),
                    rounds: stats.rounds,
                    elements: in_units(
                        stats.bytes_sent + stats.bytes_received,
                        plan.ring().label_len(),
                    ),
                    ciphertexts: pairing
                        .meter
                        .ciphertext_len
                        .map(|len| in_units(inner_bytes.load(Relaxed), len)),
                    oracle_calls: calls().zip(calls_before).map(|(now, before)| now - before),
                    seconds: start.elapsed().as_secs_f64(),
                    right: opened == circuit.due(plan.ring()),
                });
                if cheat == Cheat::Output { mpc.open(&result).map(drop) } else { Ok(()) }
            };
            let error = work().err();
            (cost, error)
        };
        let mut networks = Network::in_memory(&["alice", "bob"]);
        let bobs = networks.remove(BOB).map_channels(|_, real| {
            let (ring, inner_bytes) = (bob.1.ring().clone(), Arc::clone(&inner_bytes));
            Box::new(BobsChannel { real, ring, cheat, openings: 0, inner_bytes })
        });
        let (alices_ot, bobs_ot) = IdealOt::pair();
        Ok(std::thread::scope(|scope| {
            scope.spawn(|| party(&bob, bobs, bobs_ot));
            party(&alice, networks.remove(0), alices_ot)
        }))
    }
}
