//! Corrupt servers and a cheating client meet the test that is meant for them.

use super::*;

const CORRUPT: [usize; 2] = [3, 19];
const REDUCED: Step = "reduced products";

/// Adds to one block at the corrupt servers.
fn spoil(table: &mut Shares, block: usize, by: i64) {
    CORRUPT.iter().for_each(|&server| table.row_mut(server)[block] += Elem::from(by));
}

/// Adds to the secrets of a table, which stays one of codewords.
fn shift(table: &mut Shares, changes: &[(usize, i64)]) {
    let ring = Goldilocks::default();
    let mut secrets = ring.zeros(table.columns() * SHAPE.width);
    changes.iter().for_each(|&(at, by)| secrets[at] = Elem::from(by));
    ring.add_slice(
        table.cells_mut(),
        sharing().encode(&secrets, &mut Prg::from_entropy(), 0).cells(),
    );
}

/// Asserts that the run ends in `error` before anything is opened.
#[track_caller]
fn caught(fault: impl Fn(Event, usize, &mut Shares) + Sync, error: OuterError) -> Log {
    let run = run(open_product(Form::Product, 8), fault);
    assert!(!run.fails(error).opened);
    run.log
}

#[test]
fn a_non_codeword_fails_the_degree_test_and_no_other_is_answered() {
    for step in ["inputs", OPERANDS, REDUCED, "masks"] {
        let fault = first(Event::Dealt(CHEATER, step), |table| spoil(table, 0, 1));
        let log = caught(fault, OuterError::NotACodeword(Test::Degree));
        assert!(log.of(Event::Revealed(LATER_TESTS)).is_empty());
    }
}

#[test]
fn a_word_of_the_product_code_fails_the_degree_test() {
    let square = |table: &mut Shares| table.cells_mut().iter_mut().for_each(|cell| *cell *= *cell);
    caught(first(Event::Dealt(CHEATER, "inputs"), square), OuterError::NotACodeword(Test::Degree));
}

#[test]
fn servers_that_multiply_wrongly_fail_the_product_test() {
    let fault = first(Event::Multiplied, |table| spoil(table, 1, 1));
    caught(fault, OuterError::NotACodeword(Test::Product));
}

#[test]
fn servers_that_lie_in_any_repetition_of_any_test_are_caught() {
    let tests = [
        (Test::Degree, DEGREE_TEST, 0),
        (Test::Product, LATER_TESTS, 0),
        (Test::Linear, LATER_TESTS, 2),
    ];
    for (test, step, start) in tests {
        for column in start..start + 2 {
            let fault = first(Event::Revealed(step), |table| spoil(table, column, 1));
            run_with(2, Soundness::new(100.0, 2), open_product(Form::Product, 8), &fault)
                .fails(OuterError::NotACodeword(test));
        }
    }
}

/// Whatever the corrupt servers hold, the others' shares fix the secrets.
#[test]
fn servers_that_hold_wrong_shares_but_reply_truly_change_nothing() {
    let fault = |event, _, table: &mut Shares| match event {
        Event::Held("masks") => (0..table.columns()).for_each(|test| spoil(table, test, 5)),
        Event::Revealed(_) => (0..table.columns()).for_each(|test| spoil(table, test, -5)),
        _ => {}
    };
    assert_eq!(run(open_product(Form::Dot, 2), fault).outcome.unwrap(), elems([101 + 2 * 102]));
}

#[test]
fn a_wrong_reduction_in_any_slot_fails_the_product_test() {
    for slot in 0..8 {
        let fault = first(Event::Dealt(CHEATER, REDUCED), |table| shift(table, &[(slot, 1)]));
        caught(fault, OuterError::WrongProduct);
    }
}

#[test]
fn an_operand_other_than_its_wire_fails_the_linear_test() {
    for (operand, slot) in [(0, 0), (0, 7), (1, 0), (1, 7)] {
        let fault = |event, nth, table: &mut Shares| {
            if (event, nth) == (Event::Dealt(CHEATER, OPERANDS), operand) {
                shift(table, &[(slot, 1)]);
            }
        };
        caught(fault, OuterError::FailedConstraint);
    }
}

#[test]
fn errors_that_would_cancel_under_equal_coefficients_are_caught() {
    let opposite = |table: &mut Shares| {
        spoil(table, 0, 1);
        spoil(table, 1, -1);
    };
    caught(
        first(Event::Dealt(CHEATER, "inputs"), opposite),
        OuterError::NotACodeword(Test::Degree),
    );
    for other in [1, SHAPE.width] {
        let opposite = |table: &mut Shares| shift(table, &[(0, 1), (other, -1)]);
        caught(first(Event::Dealt(CHEATER, REDUCED), opposite), OuterError::WrongProduct);
        caught(first(Event::Dealt(CHEATER, OPERANDS), opposite), OuterError::FailedConstraint);
    }
    let across_operands = |event, nth, table: &mut Shares| {
        if event == Event::Dealt(CHEATER, OPERANDS) {
            shift(table, &[(0, [1, -1][nth])]);
        }
    };
    caught(across_operands, OuterError::FailedConstraint);
}

#[test]
fn the_last_chunk_of_a_long_vector_is_tested_too() {
    let last_chunk = |target, change: fn(&mut Shares)| {
        run(open_product(Form::Square, chunk_len() + 1), move |event, _, table| {
            if event == Event::Dealt(CHEATER, target) && table.columns() == 1 {
                change(table);
            }
        })
    };
    last_chunk("inputs", |table| spoil(table, 0, 1)).fails(OuterError::NotACodeword(Test::Degree));
    last_chunk(REDUCED, |table| shift(table, &[(0, 1)])).fails(OuterError::WrongProduct);
    last_chunk(OPERANDS, |table| shift(table, &[(0, 1)])).fails(OuterError::FailedConstraint);
}

/// The servers sum every slot, so a one in both operands' last would add one to the result.
#[test]
fn the_unused_slots_of_a_dot_product_must_be_zero() {
    let fault = |event, _, table: &mut Shares| {
        if event == Event::Dealt(CHEATER, OPERANDS) {
            shift(table, &[(7, 1)]);
        }
    };
    run(open_product(Form::Dot, 7), fault).fails(OuterError::FailedConstraint);
}

#[test]
fn an_opening_of_other_values_than_were_committed_is_not_returned() {
    let fault = || first(Event::Dealt(CHEATER, "inputs"), |table| shift(table, &[(1, 1)]));
    let open =
        |outer: &mut Client<'_>| input(outer, CHEATER, &elems(1..=3)).and_then(|x| outer.open(&x));
    run(open, fault()).fails(OuterError::FailedConstraint);
    let open_masked = |outer: &mut Client<'_>| {
        let x = input(outer, CHEATER, &elems(1..=3))?;
        outer.open_masked(&x)?;
        outer.verify()
    };
    run(open_masked, fault()).fails(OuterError::FailedConstraint);
}

#[test]
fn a_wrong_triple_is_not_handed_out() {
    for operation in [Operation::Multiply, Operation::Square] {
        let fault = first(Event::Dealt(CHEATER, REDUCED), |table| shift(table, &[(2, 1)]));
        run(|outer| outer.triples(operation, 4), fault).fails(OuterError::WrongProduct);
    }
}

#[test]
fn a_segment_ends_only_when_its_work_and_its_copies_are_verified() {
    let program = |outer: &mut Client<'_>| {
        let x = input(outer, HONEST, &elems([3]))?;
        product(outer, Form::Square, &[&x])?;
        outer.end_segment()
    };
    for step in [OPERANDS, "inputs"] {
        let fault = first(Event::Dealt(CHEATER, step), |table| shift(table, &[(0, 1)]));
        run(program, fault).fails(OuterError::FailedConstraint);
    }
}

#[test]
fn a_false_assertion_fails_the_linear_test() {
    let assert = |values: [u64; 2]| {
        let program = |outer: &mut Client<'_>| {
            let x = input(outer, CHEATER, &elems(values))?;
            outer.assert_zero(&[&x])
        };
        run(program, no_fault)
    };
    assert([0, 0]).outcome.unwrap();
    assert([0, 1]).fails(OuterError::FailedConstraint);
}

/// With its reduction skewed, the asserted product would hold a value of the cheater's design.
#[test]
fn an_assertion_is_not_tested_before_earlier_cheating_is_found() {
    let program = |outer: &mut Client<'_>| {
        let zero = input(outer, HONEST, &elems([0]))?;
        let square = product(outer, Form::Square, &[&zero])?;
        outer.assert_zero(&[&square])
    };
    let run = run(program, first(Event::Dealt(CHEATER, REDUCED), |table| shift(table, &[(0, 1)])));
    let replies = run.fails(OuterError::WrongProduct).log.of(Event::Revealed(LATER_TESTS));
    let slots = sharing().product_slots(&replies[0][1]).unwrap();
    assert_eq!(slots.iter().sum::<Elem>(), Elem::from(0u64));
}

/// The sum's blocks are in no later degree test, so its terms' must pass this segment's.
#[test]
fn a_sum_that_outlasts_its_segment_stays_tied_to_its_tested_terms() {
    let keep = |outer: &mut Client<'_>| {
        let x = input(outer, CHEATER, &elems(1..=8))?;
        let twice = outer.map(LinearMap::combination([Factor::Plus, Factor::Plus]), &[&x, &x])?;
        drop(x);
        outer.end_segment().map(|_| twice)
    };
    let dealt = Event::Dealt(CHEATER, "inputs");
    run(keep, first(dealt, |table| spoil(table, 1, 1)))
        .fails(OuterError::NotACodeword(Test::Degree));
    let open = |outer: &mut Client<'_>| keep(outer).and_then(|twice| outer.open(&twice));
    run(open, first(dealt, |table| shift(table, &[(5, 1)]))).fails(OuterError::FailedConstraint);
}

#[test]
fn a_segment_that_moves_no_wire_still_tests_its_claims() {
    let program = |outer: &mut Client<'_>| {
        let x = input(outer, CHEATER, &elems(1..=8))?;
        outer.open_masked(&x)?;
        outer.end_segment()
    };
    assert_eq!(run(program, no_fault).outcome.unwrap(), 0);
    let fault = first(Event::Dealt(CHEATER, "inputs"), |table| shift(table, &[(5, 1)]));
    run(program, fault).fails(OuterError::FailedConstraint);
}

#[test]
fn each_of_many_blocks_with_equal_weights_is_tested() {
    let total = |outer: &mut Client<'_>| {
        let x = input(outer, CHEATER, &elems(1..=26))?;
        let totals = outer.map(LinearMap::SumRuns(13), &[&x])?;
        outer.open(&totals)
    };
    assert_eq!(run(total, no_fault).outcome.unwrap(), elems([91, 260]));
    for slot in 0..26 {
        let fault = first(Event::Dealt(CHEATER, "inputs"), |table| shift(table, &[(slot, 1)]));
        run(total, fault).fails(OuterError::FailedConstraint);
    }
}
