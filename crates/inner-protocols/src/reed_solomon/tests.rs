use noisy_codes::ring::{Bn254, Goldilocks, NotAnElement, P128, Ring};

use crate::conformance::{self, Instance, SECURITY};
use crate::{InnerError, Pattern, ProductSharing, ReedSolomon, Side};

fn protocol() -> ReedSolomon<Goldilocks> {
    ReedSolomon::new(Goldilocks::default(), SECURITY).unwrap()
}

#[test]
fn it_conforms() {
    conformance::check_integers(&protocol(), &Goldilocks::default());
    let (p128, bn254) = (P128::default(), Bn254::default());
    let patterns = [Pattern::product(Side::Left)];
    conformance::check_products(&ReedSolomon::new(p128, SECURITY).unwrap(), &p128, &patterns);
    conformance::check_products(&ReedSolomon::new(bn254, SECURITY).unwrap(), &bn254, &patterns);
}

#[test]
fn it_reports_its_code() {
    let description = protocol().describe();
    let code = description.noisy_code.unwrap();
    assert_eq!((code.length, code.clean(), code.padding), (4096, 1023, 512));
    assert!(description.parameters.ends_with("767 bits"));
}

#[test]
fn no_position_of_a_reply_is_in_the_clear() {
    let (protocol, ring) = (protocol(), Goldilocks::default());
    let pattern = Pattern::product(Side::Left);
    let operands = conformance::operands(&ring, &pattern, 3, 0);
    let batch = Instance::new(&protocol, 0).run(&pattern, &operands);

    let mut values = ring.zeros(4096);
    ring.read_labels(&batch.request[..batch.reply.len()], &mut values).unwrap();
    let mask = protocol.code().unwrap().multiply(
        &mut values,
        operands[1].cells(),
        &mut conformance::tape("sender", 0),
    );
    assert_eq!(-mask[0], batch.shares[1].cells()[0]);
    let sent = batch.reply.chunks(8).map(|label| ring.read_label(label));
    assert!(sent.zip(values).all(|(sent, value)| sent != Some(value)));
}

#[test]
fn a_word_with_a_bad_label_is_refused_before_anything_is_written() {
    let (protocol, pattern) = (protocol(), Pattern::cross_terms());
    let operands = conformance::operands(&Goldilocks::default(), &pattern, 3, 0);
    let mut batch = Instance::new(&protocol, 0).run(&pattern, &operands);
    batch.request[8 * 5000..][..8].fill(0xff);
    let (mut sender, mut reply) = (Instance::new(&protocol, 0).sender, vec![0; batch.reply.len()]);
    let error = sender.reply(&pattern, &operands[1], &batch.request, &mut reply).err();
    assert_eq!(error, Some(NotAnElement { index: 5000 }.into()));
    assert!(reply.iter().all(|&byte| byte == 0));
}

#[test]
fn a_reply_with_bad_labels_is_refused_without_naming_a_clean_position() {
    let (ring, pattern) = (Bn254::default(), Pattern::product(Side::Left));
    let protocol = ReedSolomon::new(ring, SECURITY).unwrap();
    let operands = conformance::operands(&ring, &pattern, 1, 0);
    let (cost, mut receiver) = (protocol.cost(&pattern, 1), Instance::new(&protocol, 0).receiver);
    receiver.request(&pattern, &operands[0], &mut vec![0; cost.request_len]).unwrap();
    let error = receiver.finish(&vec![0; cost.reply_len]).err();
    assert_eq!(error, Some(InnerError::Malformed("product word")));
}

#[test]
fn runs_on_random_points_of_a_black_box_field() {
    use noisy_codes::ring::{AsField, ModWord};
    let field = AsField::hidden(AsField::prime(ModWord::new((1u64 << 61) - 1).unwrap()).unwrap());
    let protocol = ReedSolomon::on_random_points(field.clone(), SECURITY).unwrap();
    conformance::check_products(&protocol, &field, &[Pattern::product(Side::Left)]);
    conformance::check_replay(&protocol, &field);
}

#[test]
fn points_that_show_a_zero_divisor_stop_the_first_instance() {
    use noisy_codes::ring::{AsField, ModWord};
    let ring = AsField::declared(ModWord::new(65537 * 4_294_967_291_u64).unwrap(), 32.0);
    let protocol = ReedSolomon::on_random_points(ring, SECURITY).unwrap();
    let error = protocol.receiver(conformance::setups(true, 0).0).err().unwrap();
    assert!(error.to_string().contains("zero divisor"), "{error}");
}

#[test]
fn a_product_costs_the_same_number_of_elements_in_every_field_and_batch() {
    fn elements<R: noisy_codes::ring::RootsOfUnity>(ring: R, lanes: usize) -> usize {
        let protocol = ReedSolomon::new(ring.clone(), SECURITY).unwrap();
        let pattern = Pattern::product(Side::Left);
        let batch = Instance::new(&protocol, 0)
            .run(&pattern, &conformance::operands(&ring, &pattern, lanes, 0));
        let matrix = ot_hybrid::ot::matrix_len(batch.reply.len() / ring.label_len());
        (batch.request.len() - matrix + batch.reply.len()) / ring.label_len() / lanes
    }
    let goldilocks = |lanes| elements(Goldilocks::default(), lanes);
    assert_eq!([goldilocks(256), goldilocks(1024), elements(P128::default(), 256)], [32; 3]);
}
