//! What goes beyond sums and products, under the real protocol.

use crate::Folder;

const NUMBERS: &str = "\
parties alice, bob
input x[3] from alice as int(6)
input y[3] from bob as int(3)
output order = [x < y, x <= y, x > y, x >= y, x == y, x != y] to bob
output size = [select(x < y, x, 9), min(x, y), max(x, y), abs(x), clamp(x, -2, 5), x / y] to bob
output low = bits(x[0], 4) to bob
output one = inverse(x[0]) * x[0] to bob
output power = pow(2, abs(y)) to bob
";

fn gives_every_operation_on_numbers(flags: &str) {
    let folder = Folder::new();
    folder.write("numbers.arith", NUMBERS);
    folder.write("both.csv", "x,y\n-7,2\n0,0\n20,-3\n");
    let files = "numbers.arith --input alice=both.csv --input bob=both.csv";
    let due = "\
bob: order = [[1, 0, 0], [1, 1, 0], [0, 0, 1], [0, 1, 1], [0, 1, 0], [1, 0, 1]]
bob: size = [[-7, 9, 9], [-7, 0, -3], [2, 0, 20], [7, 0, 20], [-2, 0, 5], [-4, 0, -7]]
bob: low = [1, 0, 0, 1]
bob: one = 1
bob: power = [4, 1, 8]
";
    assert_eq!(folder.ips(&format!("local {files} --threads 1 {flags}")).text(), due, "{flags}");
}

#[test]
fn numbers_over_a_field_with_active_security() {
    gives_every_operation_on_numbers("--statistical-bits 4");
}

#[cfg(feature = "every-ring")]
#[test]
fn numbers_modulo_a_power_of_two() {
    gives_every_operation_on_numbers("--ring z2k:16 --security passive");
    gives_every_operation_on_numbers("--ring z2k:16 --statistical-bits 1");
}

#[cfg(feature = "every-ring")]
#[test]
fn determinants_and_inverses_over_a_matrix_ring() {
    let folder = Folder::new();
    let program =
        "parties a, b\ninput m[1, 2] from a\noutput d = det(m[0, 0])\noutput i = inverse(m[0])";
    folder.write("m.arith", program);
    // Each column has one element, and the second is singular.
    folder.write("m.csv", "m1,m2\n1,1\n2,2\n3,2\n4,4\n");
    let run = "local m.arith --input a=m.csv --ring matrix:2:mod:7 --security passive --json";
    let due = serde_json::json!({
        "d": [["5", "0"], ["0", "5"]],
        "i": [[["5", "1"], ["5", "3"]], [["0", "0"], ["0", "0"]]],
    });
    assert_eq!(folder.ips(run).json()["outputs"]["b"], due);
}
