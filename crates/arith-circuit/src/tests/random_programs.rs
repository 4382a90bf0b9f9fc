//! Seeded random programs, against an evaluator that shares no code with the crate.

use ips_compiler::ring::{Bn254, Numerals};
use ips_compiler::{Schedule, SecurityModel};
use num_bigint::BigInt;
use num_integer::Integer;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use super::{compile, goldilocks, inputs, modulo, plan, quick, random_integer, texts};
use crate::Program;

const WIDTH: usize = 3;

/// An expression's text, and its value as a vector of `WIDTH` integers.
type Known = (String, Vec<BigInt>);

struct Case {
    body: String,
    given: Vec<(&'static str, Vec<String>)>,
    expected: Vec<(String, Vec<String>)>,
}

fn expression(rng: &mut StdRng, names: &[Known], depth: u32) -> Known {
    if depth == 0 {
        return names.choose(rng).unwrap().clone();
    }
    let ((s, a), (t, b)) = (expression(rng, names, depth - 1), expression(rng, names, depth - 1));
    let (k, i) = (rng.gen_range(-300i64..300), rng.gen_range(0..WIDTH));
    let each = |f: &dyn Fn(usize) -> BigInt| (0..WIDTH).map(f).collect();
    let dot: BigInt = a.iter().zip(&b).map(|(a, b)| a * b).sum();
    match rng.gen_range(0..10) {
        0 => (format!("({s} + {t})"), each(&|j| &a[j] + &b[j])),
        1 => (format!("({s} - {t})"), each(&|j| &a[j] - &b[j])),
        2 | 3 => (format!("({s} * {t})"), each(&|j| &a[j] * &b[j])),
        4 => (format!("({k} * {s} - 0x1f)"), each(&|j| k * &a[j] - 31)),
        5 => (format!("(-{s} ^ {})", i + 1), each(&|j| -a[j].pow(i as u32 + 1))),
        6 => (format!("({s}[{i}] * {t})"), each(&|j| &a[i] * &b[j])),
        7 => (format!("[dot({s}, {t}), sum({s}), {k}]"), vec![dot, a.iter().sum(), k.into()]),
        8 => {
            (format!("concat({s}[1..3], {t}[..1])"), vec![a[1].clone(), a[2].clone(), b[0].clone()])
        }
        _ => (format!("([1, {k}, 0] * {s} + len({t}))"), each(&|j| [1, k, 0][j] * &a[j] + WIDTH)),
    }
}

fn case(seed: u64, modulus: &BigInt) -> Case {
    let rng = &mut StdRng::seed_from_u64(seed);
    let reduce =
        |values: Vec<BigInt>| values.iter().map(|v| v.mod_floor(modulus)).collect::<Vec<_>>();
    let mut draw = || [modulus - 1, -random_integer(rng, 300) % modulus, 0.into()].to_vec();
    let (x, mut y) = (draw(), draw());
    y.rotate_left(1);
    let given = vec![("x", texts(&x)), ("y", texts(&y))];
    let mut body = format!("input x[{WIDTH}] from alice\ninput y[{WIDTH}] from bob\n");
    let (mut names, mut expected) = (vec![("x".to_owned(), x), ("y".to_owned(), y)], Vec::new());
    for line in 0..4 {
        let ((text, start), (step, factor)) =
            (expression(rng, &names, 2), expression(rng, &names, 0));
        let passes = rng.gen_range(0..3);
        body += &format!(
            "v{line} = {text}\nfor i in 0..{passes} {{ v{line} = v{line} * {step} + i }}\n"
        );
        body += &format!("output v{line} {}\n", ["", "to alice", "to bob", "to bob, alice"][line]);
        let pass = |v: Vec<BigInt>, i: i32| v.iter().zip(&factor).map(|(v, f)| v * f + i).collect();
        let value = reduce((0..passes).fold(start, pass));
        expected.push((format!("v{line}"), texts(&value)));
        names.push((format!("v{line}"), value));
    }
    Case { body, given, expected }
}

fn agrees_in_the_clear<R: Numerals>(ring: R) {
    for seed in 0..40 {
        let Case { body, given, expected } = case(seed, &ring.numeral_bound().into());
        let outputs = super::eval(ring.clone(), &body, &given);
        for (name, numbers) in expected {
            assert_eq!(
                outputs.get(&name).unwrap(),
                numbers,
                "{name} over {} in\n{body}",
                ring.name()
            );
        }
    }
}

#[test]
fn random_programs_agree_in_the_clear() {
    agrees_in_the_clear(goldilocks());
    agrees_in_the_clear(Bn254::default());
    [modulo(2), modulo(1 << 64), modulo(1000)].into_iter().for_each(agrees_in_the_clear);
}

/// `cargo xtask integration` does the same for each field, with the command's one build of them.
#[test]
fn random_programs_agree_over_goldilocks() {
    let mut seeds = 100..;
    for inner in ["bitwise", "rlwe"] {
        for security in [SecurityModel::Passive, SecurityModel::Active] {
            for schedule in [Schedule::Layered, Schedule::Triples] {
                let mut options = quick(security);
                (options.inner, options.schedule) = (Some(inner.into()), Some(schedule));
                let Case { body, given, expected } =
                    case(seeds.next().unwrap(), &goldilocks().numeral_bound().into());
                let circuit = compile(goldilocks(), &body);
                let plan = plan(&circuit, &options);
                let parties = circuit.run_local(&plan, &inputs(&circuit, &given)).unwrap();
                for ((outputs, _), hidden) in parties.iter().zip(["v2", "v1"]) {
                    for (name, numbers) in &expected {
                        let expected = (name != hidden).then_some(numbers.as_slice());
                        assert_eq!(outputs.get(name), expected, "{options:?}\n{body}");
                    }
                }
            }
        }
    }
}

#[test]
fn gadgets_among_three_parties_give_the_digits_of_eval() {
    let source = "parties a, b, c
        input x[2] from a as fixed(3, 2)
        input y from c as int(9)
        output less = x < y to a, b
        output cut = trunc(x * x, 1)
        output d = det([[y, 1], [2, y]])";
    // At this level goldilocks has room for a statistical mask; `exact` fills it.
    for extra in ["", "\noutput exact = x[0] * 2^55 > 1"] {
        let program = Program::parse(&format!("{source}{extra}")).unwrap();
        let circuit = program.compile(goldilocks()).unwrap();
        let inputs = inputs(&circuit, &[("x", texts([-1.25, 3.75])), ("y", texts([3]))]);
        let clear = circuit.eval(&inputs).unwrap();
        assert_eq!(clear.get("cut").unwrap(), ["1.5", "14"]);
        for security in [SecurityModel::Passive, SecurityModel::Active] {
            let plan = plan(&circuit, &quick(security));
            for (party, (outputs, _)) in
                circuit.run_local(&plan, &inputs).unwrap().iter().enumerate()
            {
                assert_eq!(*outputs, clear.seen_by(party));
            }
        }
    }
}
