//! Many independent chunks in one round, with sending overlapping computing.

use std::collections::VecDeque;

use inner_protocols::ot_hybrid::net::Network;

use crate::Error;

/// How many chunks are always sent before the first is awaited.
const LEAST_AHEAD: usize = 4;

pub(super) trait Pipeline: Sized {
    fn network(&mut self) -> &mut Network;

    /// Runs `start`, which sends, and then `finish`, which receives, for each of `count` chunks.
    ///
    /// A party waits for a chunk only while a link is busy. So the queues stay short, and no delay
    /// is paid twice.
    fn pipeline<T>(
        &mut self,
        count: usize,
        mut start: impl FnMut(&mut Self, usize) -> Result<T, Error>,
        mut finish: impl FnMut(&mut Self, usize, T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.network().set_in_flight(true);
        let mut started = VecDeque::new();
        for chunk in 0..count {
            while chunk + started.len() < count
                && (started.len() < LEAST_AHEAD || self.network().is_idle())
            {
                started.push_back(start(self, chunk + started.len())?);
            }
            if let Some(state) = started.pop_front() {
                finish(self, chunk, state)?;
            }
        }
        self.network().set_in_flight(false);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use inner_protocols::ot_hybrid::net::Mesh;

    use super::*;

    const CHUNKS: usize = 20;

    /// A network, and the chunks that it has sent.
    impl Pipeline for (Network, usize) {
        fn network(&mut self) -> &mut Network {
            &mut self.0
        }
    }

    /// How many chunks were sent before the first was awaited.
    fn sent_ahead(network: Network) -> usize {
        let (peer, mut party, mut ahead) = (1 - network.me(), (network, 0), CHUNKS);
        let start = |(network, sent): &mut (Network, usize), chunk| {
            *sent += 1;
            Ok(network.send(peer, "chunk", vec![chunk as u8])?)
        };
        let finish = |(network, sent): &mut (Network, usize), chunk, ()| {
            ahead = ahead.min(*sent);
            assert_eq!(network.receive(peer, "chunk", 1)?, [chunk as u8]);
            Ok(())
        };
        party.pipeline(CHUNKS, start, finish).unwrap();
        assert_eq!(party.0.traffic().rounds, 1);
        party.0.send(peer, "answer", Vec::new()).unwrap();
        party.0.receive(peer, "answer", 0).unwrap();
        assert_eq!(party.0.traffic().rounds, 2);
        ahead
    }

    #[test]
    fn all_chunks_take_one_round_and_none_is_awaited_on_an_idle_link() {
        let names = ["alice", "bob"];
        std::thread::scope(|scope| {
            for mesh in Mesh::loopback_plaintext(&names).unwrap() {
                scope.spawn(|| assert_eq!(sent_ahead(mesh.connect(|_| {}).unwrap()), CHUNKS));
            }
            for network in Network::in_memory(&names) {
                scope.spawn(|| assert_eq!(sent_ahead(network), LEAST_AHEAD));
            }
        });
    }
}
