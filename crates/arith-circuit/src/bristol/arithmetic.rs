//! Arithmetic Bristol circuits, whose wires are ring elements and whose names are in a JSON file.

use std::collections::{BTreeSet, HashMap};

use serde_json::Value as Json;

use super::{File, Parsed, Widths};
use crate::decimal::Literal;
use crate::language::{define, text_of};
use crate::program::{Declaration, Draft, Function, Op, TypeName};
use crate::{Program, ProgramError};

/// Each gate in the `.arith` language. Those that need an order or bits take them from residues.
const GATES: &[(&str, &str)] = &[
    ("AAdd", "a + b"),
    ("ASub", "a - b"),
    ("AMul", "a * b"),
    ("ADiv", "a * inverse(b)"),
    ("APow", "pow(a, b)"),
    ("AEq", "element(a == b)"),
    ("ANeq", "element(a != b)"),
    ("ALt", "element(below(a, b))"),
    ("AGt", "element(below(b, a))"),
    ("ALEq", "element(1 - below(b, a))"),
    ("AGEq", "element(1 - below(a, b))"),
    ("AIntDiv", "quotient(a, b)"),
    ("AMod", "a - quotient(a, b) * b"),
    ("AShiftL", "a * pow(2, b)"),
    ("AShiftR", "quotient(a, pow(2, b)) * below(b, element(len(bits(a))))"),
    ("ABoolAnd", "element((a != 0) * (b != 0))"),
    ("ABoolOr", "element(1 - (a == 0) * (b == 0))"),
    ("AXor", "value(xor(bits(a), bits(b)))"),
    ("ABitAnd", "value(bits(a) * bits(b))"),
    ("ABitOr", "value(1 - (1 - bits(a)) * (1 - bits(b)))"),
];

/// Residues fill the ring, which leaves no room for the sign of a difference, so these go by bits.
const HELPERS: &str = "
fn value(digits) {
    total = element(0)
    for i in 0..len(digits) { total = 2 * total + digits[len(digits) - 1 - i] }
    return total
}
fn below(a, b) {
    digits = bits([a, b])
    less = 0
    for i in 0..len(digits[0]) { less = select(xor(digits[0, i], digits[1, i]), digits[1, i], less) }
    return less
}
fn quotient(a, b) {
    digits = bits(a)
    rest = element(0)
    whole = element(0)
    for i in 0..len(digits) {
        next = digits[len(digits) - 1 - i]
        fits = 1 - below(rest + next, b - rest)
        rest = 2 * rest + next - fits * b
        whole = 2 * whole + fits
    }
    return whole * (b != 0)
}";

pub(super) fn is_gate(name: &str) -> bool {
    GATES.iter().any(|(gate, _)| *gate == name)
}

impl Program {
    /// Reads an arithmetic Bristol circuit, with the text of its `circuit_info.json`.
    ///
    /// `owners` pairs input names with parties. A name may have `*` as a wildcard; an exact name
    /// wins, and then the first pattern that matches. The parties are those named, in alphabetical
    /// order, with `p0` or `p1` added if there is only one. Everyone learns every output.
    pub fn from_arithmetic_bristol(
        source: &str,
        info: &str,
        owners: &[(&str, &str)],
    ) -> Result<Self, ProgramError> {
        let (mut file, input_widths, output_widths) = File::open(text_of(source)?)?;
        let info = Info::parse(text_of(info)?)?;
        let (inputs, outputs) = (info.inputs.len(), info.outputs.len());
        check_header(&file, &input_widths, "inputs", &[inputs, inputs + info.constants.len()])?;
        check_header(&file, &output_widths, "outputs", &[outputs])?;

        let mut draft = Draft::default();
        let place = file.place(input_widths.line);
        let mut sources = Vec::new();
        for ((wire, name), owner) in info.inputs.iter().zip(assign(&mut draft, &info, owners)?) {
            let (name, kind) = (name.clone(), TypeName::Element);
            let declaration = Declaration { name, owner, axes: 0, kind, columns: vec![] };
            sources.push((*wire, draft.input(declaration, vec![], place).map_err(bad_info)?));
        }
        for (wire, literal) in info.constants {
            let number = vec![draft.constant(literal, place)];
            sources.push((wire, draft.push(Op::Apply(Function::Element), number, place)));
        }
        for (wire, value) in sources {
            if wire >= file.wires || file.set.insert(wire, value).is_some() {
                return Err(bad_info(format!(
                    "wire {wire} is named twice, or is not in the circuit"
                )));
            }
        }
        translate_gates(&mut file, &mut draft)?;

        let line = output_widths.line;
        for (wire, name) in info.outputs {
            let value = file.output(line, wire)?;
            draft.output(&name, value, vec![], false, file.place(line)).map_err(bad_info)?;
        }
        draft.finish(file.source)
    }
}

fn check_header<'s>(
    file: &File<'s>,
    header: &Widths<'s>,
    what: &str,
    named: &[usize],
) -> Parsed<()> {
    let Widths { line, widths } = header;
    if widths.iter().any(|&width| width != 1) {
        return Err(file.error(line, "each value of an arithmetic circuit is one wire"));
    }
    if !named.contains(&widths.len()) {
        let message = format!(
            "the header says {} {what}, but the info file names {}",
            widths.len(),
            named[0]
        );
        return Err(file.error(line, message));
    }
    Ok(())
}

fn translate_gates(file: &mut File<'_>, draft: &mut Draft) -> Parsed<()> {
    let mut defined = HashMap::new();
    while let Some(gate) = file.gate()? {
        let Some((_, body)) = GATES.iter().find(|(name, _)| *name == gate.name) else {
            let names: Vec<_> = GATES.iter().map(|(name, _)| *name).collect();
            return Err(file.unknown(&gate, &format!("the gates are {}", names.join(", "))));
        };
        file.require_arity(&gate, 2, 1)?;
        let place = file.place(gate.name);
        let source = || format!("{HELPERS}\nfn gate(a, b) {{ return {body} }}");
        let function =
            *defined.entry(gate.name).or_insert_with(|| define(draft, &source(), "gate", place));
        let args = vec![file.read(gate.inputs[0])?, file.read(gate.inputs[1])?];
        file.write(gate.outputs[0], draft.push(Op::Call(function), args, place))?;
    }
    Ok(())
}

/// Lists the parties, and gives the owner of each input.
fn assign(draft: &mut Draft, info: &Info, owners: &[(&str, &str)]) -> Parsed<Vec<usize>> {
    let mut parties: BTreeSet<&str> = owners.iter().map(|(_, party)| *party).collect();
    for spare in ["p0", "p1"] {
        if parties.len() < 2 {
            parties.insert(spare);
        }
    }
    parties.iter().try_for_each(|party| draft.add_party(party)).map_err(ProgramError::new)?;
    for (pattern, _) in owners {
        if !info.inputs.iter().any(|(_, name)| matches(pattern, name)) {
            return Err(ProgramError::new(format!("no input matches `{pattern}`")));
        }
    }
    let owner = |(_, name): &(usize, String)| {
        let exact = owners.iter().find(|(pattern, _)| pattern == name);
        match exact.or_else(|| owners.iter().find(|(pattern, _)| matches(pattern, name))) {
            Some((_, party)) => draft.party(party),
            None => Err(format!("no owner is given for the input `{}`", name.escape_debug())),
        }
    };
    info.inputs.iter().map(owner).collect::<Result<_, _>>().map_err(ProgramError::new)
}

fn matches(pattern: &str, name: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(first).and_then(|name| name.strip_suffix(last));
    let find = |name: &str| {
        middle.split('*').try_fold(name, |name, part| Some(name.split_once(part)?.1)).is_some()
    };
    between.is_some_and(find)
}

/// The contents of `circuit_info.json`, each list in the order of its wires.
struct Info {
    inputs: Vec<(usize, String)>,
    constants: Vec<(usize, Literal)>,
    outputs: Vec<(usize, String)>,
}

fn bad_info(problem: impl std::fmt::Display) -> ProgramError {
    ProgramError::new(format!("in the info file: {problem}"))
}

impl Info {
    fn parse(text: &str) -> Parsed<Self> {
        let json: Json = serde_json::from_str(text).map_err(bad_info)?;
        let table = |key: &str| {
            json[key].as_object().ok_or_else(|| bad_info(format!("`{key}` must be an object")))
        };
        let wire = |name: &str, index: &Json| {
            let index = index.as_u64().and_then(|index| usize::try_from(index).ok());
            index.ok_or_else(|| bad_info(format!("`{}` has no wire index", name.escape_debug())))
        };
        let names = |key| -> Parsed<Vec<(usize, String)>> {
            let names =
                table(key)?.iter().map(|(name, index)| Ok((wire(name, index)?, name.clone())));
            Ok(names.collect::<Parsed<BTreeSet<_>>>()?.into_iter().collect())
        };
        let constant = |(name, entry): (&String, &Json)| {
            // A JSON number that is not a machine integer may have been rounded.
            let text = match &entry["value"] {
                Json::String(text) => text.clone(),
                number if number.is_u64() || number.is_i64() => number.to_string(),
                _ => String::new(),
            };
            let literal = Literal::parse(&text).ok().filter(|literal| !literal.fractional);
            let bad = || {
                bad_info(format!(
                    "`{}` must be an integer, in quotes if it is long",
                    name.escape_debug()
                ))
            };
            Ok((wire(name, &entry["wire_index"])?, literal.ok_or_else(bad)?))
        };
        let mut constants = match json["constants"] {
            Json::Null => Vec::new(),
            _ => table("constants")?.iter().map(constant).collect::<Parsed<_>>()?,
        };
        constants.sort_by_key(|(wire, _)| *wire);
        let (inputs, outputs) =
            (names("input_name_to_wire_index")?, names("output_name_to_wire_index")?);
        Ok(Self { inputs, constants, outputs })
    }
}
