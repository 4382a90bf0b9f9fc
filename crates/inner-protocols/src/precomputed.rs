//! Any product sharing, run ahead of time on random operands (Appendix A).
//!
//! 1. The parties run one batch on uniform operands `r` and `s`. Each then erases its instance: its
//!    tape, keys and OT extension. Only its random operands and its shares are left.
//! 2. When the true operands `a` and `b` are known, they exchange `d = a − r` and `e = b − s`.
//! 3. As `a·b = r·s + d·b + r·e`, the sender adds `d·b` to its share and the receiver `r·e`.
//!
//! The second step is one round and assumes nothing. Erasing is what the paper needs against adaptive
//! corruption, but that result is for an ideal OT, and we don't claim it for a real one.

use ot_hybrid::Prg;
use ot_hybrid::net::{Channel, NetError};
use ot_hybrid::ot::{ExtensionReceiver, ExtensionSender};

use crate::ring::{Ring, Table};
use crate::{InnerError, Pattern, ProductSharing, Setup, Side};

/// Why precomputed products could not be made or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PrecomputedError {
    /// The peer could not be reached.
    #[error(transparent)]
    Net(#[from] NetError),
    /// Its message, or this party's operands, are malformed.
    #[error(transparent)]
    Inner(#[from] InnerError),
}

/// One party's half of a batch of random products, to be used once.
pub struct Precomputed<R: Ring> {
    ring: R,
    pattern: Pattern,
    receives: bool,
    random: Table<R>,
    shares: Table<R>,
}

impl<R: Ring> Precomputed<R> {
    /// Step 1, as the protocol's receiver.
    pub fn receive(
        ring: R,
        protocol: &dyn ProductSharing<R>,
        mut setup: Setup<ExtensionReceiver>,
        pattern: Pattern,
        lanes: usize,
        channel: &mut dyn Channel,
    ) -> Result<Self, PrecomputedError> {
        let random = random_operands(&ring, pattern.receiver_operands(), lanes, &mut setup.tape)?;
        let cost = protocol.cost(&pattern, lanes);
        let (mut instance, mut request) = (protocol.receiver(setup)?, vec![0; cost.request_len]);
        instance.request(&pattern, &random, &mut request)?;
        channel.send("the request", request)?;
        let shares = instance.finish(&channel.receive("the reply", cost.reply_len)?)?;
        Ok(Self { ring, pattern, receives: true, random, shares })
    }

    /// Step 1, as its sender.
    pub fn send(
        ring: R,
        protocol: &dyn ProductSharing<R>,
        mut setup: Setup<ExtensionSender>,
        pattern: Pattern,
        lanes: usize,
        channel: &mut dyn Channel,
    ) -> Result<Self, PrecomputedError> {
        let random = random_operands(&ring, pattern.sender_operands(), lanes, &mut setup.tape)?;
        let cost = protocol.cost(&pattern, lanes);
        let (request, mut reply) =
            (channel.receive("the request", cost.request_len)?, vec![0; cost.reply_len]);
        let shares = protocol.sender(setup)?.reply(&pattern, &random, &request, &mut reply)?;
        channel.send("the reply", reply)?;
        Ok(Self { ring, pattern, receives: false, random, shares })
    }

    /// Steps 2 and 3: this party's shares of the pattern's sums on the true `operands`.
    pub fn correct(
        self,
        operands: &Table<R>,
        channel: &mut dyn Channel,
    ) -> Result<Table<R>, PrecomputedError> {
        let Self { ring, pattern, receives, random, mut shares } = self;
        let lanes = random.columns();
        if (operands.height(), operands.columns()) != (random.height(), lanes) {
            return Err(InnerError::Unsupported("the operands do not fit the batch".into()).into());
        }
        let mut own = operands.cells().to_vec();
        ring.sub_slice(&mut own, random.cells());
        let mut labels = vec![0; own.len() * ring.label_len()];
        ring.write_labels(&own, &mut labels);
        channel.send("corrections", labels)?;
        let rows = if receives { pattern.sender_operands() } else { pattern.receiver_operands() };
        let labels = channel.receive("corrections", rows * lanes * ring.label_len())?;
        let mut theirs = Table::zeros(&ring, rows, lanes);
        ring.read_labels(&labels, theirs.cells_mut()).map_err(InnerError::from)?;

        let (of_receiver, of_sender) =
            if receives { (&random, &theirs) } else { (&theirs, operands) };
        for (share, terms) in shares.rows_mut().zip(pattern.sums()) {
            for term in terms {
                let (a, b) = (of_receiver.row(term.receiver), of_sender.row(term.sender));
                let (left, right) = if term.side == Side::Left { (a, b) } else { (b, a) };
                ring.add_products(share, left, right);
            }
        }
        Ok(shares)
    }
}

fn random_operands<R: Ring>(
    ring: &R,
    rows: usize,
    lanes: usize,
    tape: &mut Prg,
) -> Result<Table<R>, InnerError> {
    if lanes == 0 {
        return Err(InnerError::Unsupported("a batch needs at least one lane".into()));
    }
    Ok(Table::from_cells(ring.samples(rows * lanes, tape), lanes))
}

#[cfg(test)]
mod tests {
    use ot_hybrid::net::memory_pair;

    use super::*;
    use crate::Statistical;
    use crate::conformance::{SECURITY, check_sums, operands, setups};
    use crate::ring::{Matrix, ModWord};

    /// The receiver's half and the sender's, of so many cross terms.
    fn halves<R: Ring>(ring: &R, lanes: usize) -> [Result<Precomputed<R>, PrecomputedError>; 2] {
        let (protocol, pattern) =
            (&Statistical::new(ring.clone(), SECURITY).unwrap(), Pattern::cross_terms);
        let ((first, second), (mut near, mut far)) = (setups(true, 0), memory_pair());
        std::thread::scope(|scope| {
            let sender = scope.spawn(|| {
                Precomputed::send(ring.clone(), protocol, second, pattern(), lanes, &mut far)
            });
            let receiver =
                Precomputed::receive(ring.clone(), protocol, first, pattern(), lanes, &mut near);
            [receiver, sender.join().unwrap()]
        })
    }

    #[test]
    fn random_products_of_matrices_become_true_ones() {
        let ring = Matrix::new(ModWord::new(7u8).unwrap(), 2).unwrap();
        let ([receiver, sender], pattern) = (halves(&ring, 3), Pattern::cross_terms());
        let (operands, (mut near, mut far)) = (operands(&ring, &pattern, 3, 0), memory_pair());
        let shares = std::thread::scope(|scope| {
            let sender = scope.spawn(|| sender.unwrap().correct(&operands[1], &mut far).unwrap());
            [receiver.unwrap().correct(&operands[0], &mut near).unwrap(), sender.join().unwrap()]
        });
        check_sums(&ring, &pattern, &operands, &shares);
        assert!(halves(&ring, 0).iter().all(Result::is_err));
    }

    #[test]
    fn a_correction_hides_each_operand_under_its_own_random_one() {
        let (ring, (mut near, mut far)) = (ModWord::z2k(64).unwrap(), memory_pair());
        let mut seen = std::collections::HashSet::from([[0; 8]]);
        for half in halves(&ring, 3) {
            far.send("corrections", vec![0; 48]).unwrap();
            half.unwrap().correct(&Table::zeros(&ring, 2, 3), &mut near).unwrap();
            let corrections = far.receive("corrections", 48).unwrap();
            assert!(corrections.as_chunks().0.iter().all(|label| seen.insert(*label)));
        }
    }
}
