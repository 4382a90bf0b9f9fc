//! What the parties of a run agree on, tell each other and receive.

use std::sync::{Arc, Mutex};

use ips_compiler::net::{Channel, NetError, Network, Step, Stop, Traffic};
use ips_compiler::ring::{Numerals, P128, Ring};
use ips_compiler::{BlackBox, SecurityModel};
use num_bigint::BigUint;

use super::{compile, goldilocks, inputs, p128, plan, quick, texts, together};
use crate::Outputs;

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
    let plan = plan(&circuit, &quick(SecurityModel::Passive));
    let inputs = inputs(&circuit, &[("x", texts([secret])), ("y", texts([3]))]);
    let traffic = Arc::new(Mutex::new(Vec::new()));
    let run = |network| circuit.run(network, &plan, &inputs).unwrap().0;
    let tapped =
        |bob: Network| bob.map_channels(|_, channel| Box::new(Tap(channel, traffic.clone())));
    let (_, outputs) = together(run, |bob| run(tapped(bob)));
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
    let plan = plan(&ours, &quick(SecurityModel::Passive));
    for (theirs, named) in
        [(body.replace("sum(x)", "x[0]"), "program"), (body.replace('2', "3"), "n = 3")]
    {
        let theirs = compile(goldilocks(), &theirs);
        let errors = together(
            |alice| ours.connect(alice, &plan).err(),
            |bob| theirs.connect(bob, &plan).err(),
        );
        for error in [errors.0, errors.1].map(Option::unwrap) {
            assert!(error.to_string().contains(named), "{error}");
            assert_eq!(error.stop(), Stop::BadInput);
        }
    }
}

#[test]
fn a_party_that_lacks_its_input_tells_its_peer() {
    let circuit = compile(goldilocks(), "input x from alice\noutput y = x * x");
    let (plan, none) = (plan(&circuit, &quick(SecurityModel::Passive)), circuit.new_inputs());
    let party = |network| circuit.run(network, &plan, &none).unwrap_err().stop();
    assert_eq!(together(party, party), (Stop::BadInput, Stop::BadInput));
}

#[test]
fn a_circuit_runs_on_a_black_box_that_lives_on() {
    let circuit = compile(goldilocks(), "input x from alice\noutput z = x * x");
    let mut black_box = BlackBox::clear(goldilocks(), 2);
    for x in [3, 4] {
        let outputs = circuit.run_on(&mut black_box, &inputs(&circuit, &[("x", texts([x]))]));
        assert_eq!(outputs.unwrap().get("z").unwrap(), texts([x * x]));
    }
}
