//! The same protocol and the same cheats under each kind of sharing, and the cheats peculiar to rings.

use noisy_codes::ring::num_bigint::BigUint;
use noisy_codes::ring::{
    Boxed, BoxedElem, Extension, Gf2k, Matrix, ModWord, Numerals, TopRow, Unital,
};

use super::*;

type Client<'a> = Outer<ErasedSharing<Boxed>, Faulty<'a, Boxed>>;
type Shares = Table<Boxed>;
type Outcome = Result<Vec<BoxedElem>, OuterError>;

const REDUCED: Step = "reduced products";
/// Two primes of 30 bits, which trial division does not find.
const HIDDEN_FACTORS: [u64; 2] = [1_000_000_007, 998_244_353];

/// A sharing, and errors that are as hard to catch as any in its ring.
struct Kind {
    ring: Boxed,
    family: ErasedSharings<Boxed>,
    errors: Vec<BoxedElem>,
}

fn modulo(modulus: u64) -> ModWord {
    ModWord::new(modulus).unwrap()
}

fn number<R: Numerals>(ring: &R, numerals: &[u64]) -> R::Elem {
    ring.read_numerals(&numerals.iter().copied().map(BigUint::from).collect::<Vec<_>>()).unwrap()
}

impl Kind {
    fn new<R: Ring>(ring: R, family: impl SharingFamily, errors: Vec<R::Elem>) -> Self {
        let (ring, errors) = (Boxed::new(ring), errors.into_iter().map(BoxedElem::new).collect());
        Self { family: ErasedSharings::new(ring.clone(), Arc::new(family)), ring, errors }
    }

    fn of_residues<F: SharingFamily>(ring: ModWord, family: F, errors: &[u64]) -> Self {
        let errors = errors.iter().map(|&error| number(&ring, &[error])).collect();
        Self::new(ring, family, errors)
    }

    fn geometric(modulus: u64, bits: f64, errors: &[u64]) -> Self {
        Self::of_residues(
            modulo(modulus),
            GeometricSharings::on_coordinates(modulo(modulus), bits),
            errors,
        )
    }

    fn lifted(modulus: u64, errors: &[u64]) -> Self {
        let extension = Extension::packing_residues(modulo(modulus), 7, 2).unwrap();
        let family = LiftedSharings::new(extension, 1.0);
        Self::of_residues(modulo(modulus), family, errors)
    }

    /// Under the additive code: directly, or through an extension if the field is small.
    fn binary(degree: usize) -> Self {
        let (ring, bits) = (Gf2k::new(degree).unwrap(), degree as f64);
        if degree >= 7 {
            return Self::new(ring, GeometricSharings::new(ring, bits), vec![ring.one()]);
        }
        let extension = Extension::packing_binary_field(ring, 7, 2).unwrap();
        Self::new(ring, LiftedSharings::new(extension, bits), vec![ring.one()])
    }

    /// 2 × 2 matrices, with each error in the last entry.
    fn matrices(self) -> Self {
        let ring = Matrix::new(self.ring.clone(), 2).unwrap();
        let last = |error| [self.ring.zeros(3), vec![error]].concat().into();
        let errors = self.errors.iter().cloned().map(last).collect();
        Self::new(ring.clone(), MatrixSharings::new(ring, self.family).unwrap(), errors)
    }

    fn black_box<R: Ring>(ring: R, errors: Vec<R::Elem>) -> Self {
        let mut families = CramerFehrSharings::every_size(ring.clone()).into_iter();
        Self::new(ring, families.find(|family| family.fits(SHAPE)).unwrap(), errors)
    }

    fn black_box_residues(modulus: u64, errors: &[u64]) -> Self {
        let ring = modulo(modulus);
        Self::black_box(ring.clone(), errors.iter().map(|&error| number(&ring, &[error])).collect())
    }

    /// A ring that has no identity and does not commute.
    fn black_box_top_row() -> Self {
        let base = modulo(4);
        Self::black_box(TopRow::new(base.clone()), vec![[base.zero(), number(&base, &[2])]])
    }

    fn sharing(&self) -> ErasedSharing<Boxed> {
        self.family.build(SHAPE).unwrap()
    }

    /// The same five secrets of each client in every run.
    fn inputs(&self) -> [Vec<BoxedElem>; 2] {
        ["x", "y"].map(|name| self.ring.samples(5, &mut Prg::public(name)))
    }

    fn run(
        &self,
        program: impl Fn(&mut Client<'_>, [Wire<Boxed>; 2]) -> Outcome + Sync,
        fault: impl Fn(Event, usize, &mut Shares) + Sync,
    ) -> Run<Vec<BoxedElem>, Boxed> {
        let with_inputs = |outer: &mut Client<'_>| {
            let input = |(owner, values): (usize, Vec<_>)| Input {
                owner: Some(owner),
                len: values.len(),
                values: Some(Wire::uncommitted(values)),
            };
            let wires = outer.commit(self.inputs().into_iter().enumerate().map(input).collect())?;
            program(outer, [wires[HONEST].clone(), wires[CHEATER].clone()])
        };
        run_on(&|| self.sharing(), 2, Soundness::new(12.0, 2), with_inputs, &fault)
    }

    /// Asserts that a product ends in `error` before anything is opened.
    #[track_caller]
    fn catches(&self, fault: impl Fn(Event, usize, &mut Shares) + Sync, error: OuterError) {
        let run = self.run(open_product, fault);
        let found = format!("{:?}", run.outcome.err());
        assert_eq!(found, format!("{:?}", Some(error)), "{}", self.family.shares().name());
        assert!(!run.opened);
    }

    /// Adds `error` to the second secret of a table, which stays one of codewords.
    fn shift(&self, table: &mut Shares, error: &BoxedElem) {
        let mut secrets = self.ring.zeros(table.columns() * self.sharing().shape().width);
        secrets[1] = error.clone();
        let shift = self.sharing().encode(&secrets, &mut Prg::public("shift"), 0);
        self.family.shares().add_slice(table.cells_mut(), shift.cells());
    }

    /// Adds to the first block at two servers.
    fn spoil(&self, table: &mut Shares) {
        let (ring, rng) = (self.family.shares(), &mut Prg::public("spoil"));
        for server in [3, 19] {
            ring.add_slice(&mut table.row_mut(server)[..1], &ring.samples(1, rng));
        }
    }
}

fn open_product(outer: &mut Client<'_>, [x, y]: [Wire<Boxed>; 2]) -> Outcome {
    let product = product(outer, Form::Product, &[&x, &y])?;
    outer.open(&product)
}

/// One of each kind. Those after the second have slots that are no secrets, and the last two do not
/// commute.
fn kinds() -> [Kind; 6] {
    let [p, q] = HIDDEN_FACTORS;
    [
        Kind::geometric(p * q, 16.0, &[p, q]),
        Kind::binary(128),
        Kind::binary(2),
        Kind::lifted(1 << 32, &[1 << 31]),
        Kind::lifted(7, &[1]).matrices(),
        Kind::black_box_top_row(),
    ]
}

/// More rings, for the cheats that depend on the ring.
fn kinds_and_rings() -> impl Iterator<Item = Kind> {
    let [p, q] = HIDDEN_FACTORS;
    kinds().into_iter().chain([
        Kind::lifted(1000, &[500, 200]),
        Kind::geometric((1 << 61) - 1, 60.9, &[1]).matrices(),
        Kind::black_box_residues(1 << 32, &[1 << 31]),
        Kind::black_box_residues(6, &[2, 3]),
        Kind::black_box_residues(p * q, &[q]),
    ])
}

#[test]
fn each_kind_computes_products_constants_and_multiples_on_both_sides() {
    for kind in kinds_and_rings() {
        let (ring, [x, y]) = (&kind.ring, kind.inputs());
        let (same, each) = (Public::Same(y[0].clone()), Public::Each(Arc::new(x.clone())));
        let factors = match kind.family.scales() {
            true => vec![
                Factor::By(same.clone()),
                Factor::RightBy(each.clone()),
                Factor::RightBy(same.clone()),
            ],
            false => vec![Factor::Plus, Factor::Minus, Factor::Minus],
        };
        let map = LinearMap::Affine { factors, constant: Some(same) };
        let mut products = x.clone();
        ring.mul_slice(&mut products, &y);
        let mut due = map.apply(ring, &[&products, &y, &x], true);
        due.push(ring.dot(&y, &x));

        let program = |outer: &mut Client<'_>, [x, y]: [Wire<Boxed>; 2]| {
            let jobs = vec![
                Job { form: Form::Product, operands: vec![x.clone(), y.clone()] },
                Job { form: Form::Dot, operands: vec![y.clone(), x.clone()] },
            ];
            let products = outer.multiply(jobs)?;
            let mapped = outer.map(map.clone(), &[&products[0], &y, &x])?;
            let all = outer.map(LinearMap::Concat, &[&mapped, &products[1]])?;
            outer.open(&all)
        };
        let found = kind.run(program, |_, _, _| {}).outcome.unwrap();
        assert!(found == due, "{}", kind.family.shares().name());
    }
}

#[test]
fn under_each_kind_the_servers_multiply_sums_of_what_they_hold() {
    for kind in kinds() {
        let (ring, [x, y]) = (&kind.ring, kind.inputs());
        let mut due = x.clone();
        ring.mul_slice(&mut due, &y);
        ring.sub_slice(&mut due, &x);
        ring.mul_slice(&mut due, &y);
        let program = |outer: &mut Client<'_>, [x, y]: [Wire<Boxed>; 2]| {
            let times_y = |left| vec![Job { form: Form::Product, operands: vec![left, y.clone()] }];
            let product = outer.multiply(times_y(x.clone()))?.remove(0);
            let less = outer
                .map(LinearMap::combination([Factor::Plus, Factor::Minus]), &[&product, &x])?;
            assert_eq!(outer.end_segment()?, 0);
            let product = outer.multiply(times_y(less))?.remove(0);
            outer.open(&product)
        };
        let run = kind.run(program, |_, _, _| {});
        assert!(run.log.of(Event::Dealt(HONEST, OPERANDS)).is_empty());
        assert!(run.outcome.unwrap() == due, "{}", kind.family.shares().name());
        let shift =
            first(Event::Dealt(CHEATER, REDUCED), |table| kind.shift(table, &kind.errors[0]));
        kind.run(program, shift).fails(OuterError::WrongProduct);
    }
}

/// The planner reads the family's figures, and the run its member's.
#[test]
fn a_run_repeats_its_tests_for_the_fields_that_the_plan_reports() {
    let bits = |kind: &Kind| {
        let (family, sharing) = (&kind.family, kind.sharing());
        let planned = [family.degree_challenge_bits(), family.challenge_bits()];
        assert_eq!(planned, [sharing.degree_challenge_bits(), sharing.challenge_bits()]);
        planned
    };
    let found: Vec<_> = kinds_and_rings().map(|kind| bits(&kind)).collect();
    assert_eq!(found[..4], [[16.0; 2], [128.0; 2], [2.0, 10.0], [1.0, 4.0]]);
}

/// With more servers, those that may lie leave too few to tie two replies to one codeword.
#[test]
fn no_kind_has_more_servers_than_three_times_its_dimension() {
    for Kind { family, .. } in kinds() {
        let [most, more] = [24, 25].map(|length| CodeShape { length, ..SHAPE });
        assert!(family.fits(most) && family.build(most).is_ok());
        assert!(!family.fits(more) && family.build(more).is_err());
    }
}

#[test]
fn a_sharing_that_can_not_follow_a_public_factor_refuses_it() {
    let kind = Kind::black_box_top_row();
    for factor in [Factor::By, Factor::RightBy] {
        let map = LinearMap::combination([factor(Public::Same(kind.errors[0].clone()))]);
        let gate =
            |outer: &mut Client<'_>, [x, _]: [_; 2]| outer.map(map.clone(), &[&x]).map(|_| vec![]);
        let claim = |outer: &mut Client<'_>, [x, _]: [_; 2]| {
            outer.constrain(map.clone(), &[&x]).map(|()| vec![])
        };
        kind.run(gate, |_, _, _| {}).fails(OuterError::NotLinear);
        kind.run(claim, |_, _, _| {}).fails(OuterError::NotLinear);
    }
}

#[test]
fn under_each_kind_a_word_outside_its_code_fails_its_test() {
    for kind in kinds() {
        let dealt = ["inputs", OPERANDS, REDUCED, "masks"].map(|step| Event::Dealt(CHEATER, step));
        let degree = dealt.into_iter().chain([Event::Revealed(DEGREE_TEST)]);
        let product =
            [Event::Multiplied, Event::Revealed(LATER_TESTS)].map(|at| (at, Test::Product));
        for (event, test) in degree.map(|event| (event, Test::Degree)).chain(product) {
            kind.catches(first(event, |table| kind.spoil(table)), OuterError::NotACodeword(test));
        }
    }
}

#[test]
fn an_error_that_is_a_zero_divisor_fails_the_product_or_linear_test() {
    for kind in kinds_and_rings() {
        for error in &kind.errors {
            let shift = |step| first(Event::Dealt(CHEATER, step), |table| kind.shift(table, error));
            kind.catches(shift(REDUCED), OuterError::WrongProduct);
            kind.catches(shift(OPERANDS), OuterError::FailedConstraint);
        }
    }
}

#[test]
fn under_each_kind_a_false_opening_is_not_returned() {
    for kind in kinds() {
        let shift =
            first(Event::Dealt(CHEATER, "inputs"), |table| kind.shift(table, &kind.errors[0]));
        kind.run(|outer, [_, y]| outer.open(&y), shift).fails(OuterError::FailedConstraint);
    }
}

/// A codeword times any one share is still the values of a polynomial of its degree.
#[test]
fn an_input_outside_the_base_ring_fails_the_degree_test() {
    for kind in &kinds()[2..] {
        let ring = kind.family.shares();
        let factor = ring.sample(&mut Prg::public("factor"));
        let stray = |table: &mut Shares| ring.scale_slice(table.cells_mut(), &factor);
        let stray = first(Event::Dealt(CHEATER, "inputs"), stray);
        kind.catches(stray, OuterError::NotACodeword(Test::Degree));
    }
}

#[test]
fn operands_that_are_swapped_in_a_matrix_product_are_caught() {
    let matrices = Kind::black_box(Matrix::new(modulo(1000), 2).unwrap(), Vec::new());
    for kind in kinds().into_iter().skip(4).chain([matrices]) {
        let (ring, sharing) = (kind.family.shares(), kind.sharing());
        let [x, y] = kind.inputs().map(|block| sharing.encode(&block, &mut Prg::public("swap"), 0));
        let held = Mutex::new([Vec::new(), Vec::new()]);
        let at_one_server = |event, nth: usize, table: &mut Shares| {
            let mut held = held.lock().unwrap();
            if event == Event::Held(OPERANDS) {
                held[nth] = table.row(3).to_vec();
            } else if event == Event::Multiplied {
                table.row_mut(3)[0] = ring.mul(&held[1][0], &held[0][0]);
            }
        };
        kind.catches(at_one_server, OuterError::NotACodeword(Test::Product));
        let [a, b] = kind.inputs().map(|block| block[1].clone());
        let commutator = kind.ring.sub(&kind.ring.mul(&b, &a), &kind.ring.mul(&a, &b));
        let in_result = |table: &mut Shares| kind.shift(table, &commutator);
        kind.catches(first(Event::Dealt(CHEATER, REDUCED), in_result), OuterError::WrongProduct);
        let in_commitments = |event, nth: usize, table: &mut Shares| {
            if event == Event::Dealt(CHEATER, OPERANDS) {
                let [due, other] = [[&x, &y], [&y, &x]][nth];
                ring.add_slice(table.cells_mut(), other.cells());
                ring.sub_slice(table.cells_mut(), due.cells());
            }
        };
        kind.catches(in_commitments, OuterError::FailedConstraint);
    }
}
