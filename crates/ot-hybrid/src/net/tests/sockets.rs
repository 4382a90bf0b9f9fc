//! Peers that compute for long, hang, die or stop, once connected.

use std::io::Write;
use std::net::TcpStream;
use std::sync::Arc;
use std::thread::sleep;
use std::time::Duration;

use super::{THREE, TWO, connect_all, meshes, together};
use crate::net::socket::Connection;
use crate::net::{FRAME_OVERHEAD, MAX_MESSAGE, Mesh, NetError, Network, Stop};

const SHORT: Duration = Duration::from_secs(1);

/// Connects the parties, but gives the last one's bare sockets to the test: it sends no heartbeats.
fn with_bare_last(mut meshes: Vec<Mesh>, timeout: Duration) -> (Vec<Network>, Vec<Connection>) {
    let last = meshes.pop().unwrap();
    std::thread::scope(|scope| {
        let call =
            |peer| last.greeter.call(TcpStream::connect(&last.addresses[peer]).unwrap(), peer);
        let peers = 0..meshes.len();
        let bare = scope.spawn(move || peers.map(|peer| call(peer).ok().unwrap()).collect());
        let networks = connect_all(meshes.into_iter().map(|mesh| mesh.timeout(timeout)).collect());
        (networks, bare.join().unwrap())
    })
}

#[test]
fn a_party_may_compute_for_longer_than_the_timeout() {
    together(meshes(&TWO), |meshes| {
        let parties = connect_all(meshes.into_iter().map(|mesh| mesh.timeout(SHORT)).collect());
        together(parties, |mut network| {
            if network.me() == 0 {
                sleep(2 * SHORT);
                network.send(1, "result", vec![1]).unwrap();
                // More than the peer reads ahead, so that closing has to wait for it.
                network.send(1, "bulk", vec![2; 80 << 20]).unwrap();
            } else {
                assert_eq!(network.receive(0, "result", 1).unwrap(), [1]);
                assert_eq!(network.traffic().bytes_received, 1 + FRAME_OVERHEAD as u64);
                sleep(3 * SHORT);
                assert_eq!(network.receive(0, "bulk", 80 << 20).unwrap().last(), Some(&2));
            }
        });
    });
}

#[test]
fn a_hung_peer_is_named() {
    together(meshes(&TWO), |meshes| {
        let (mut parties, _bob) = with_bare_last(meshes, SHORT);
        let error = parties[0].receive(1, "reply", 1).unwrap_err();
        assert_eq!(error.to_string(), "lost bob during reply: it has been silent for 1s");
    });
}

#[test]
fn a_dead_peer_is_named_by_those_who_wait_for_others() {
    for meshes in meshes(&THREE) {
        let (mut parties, carol) = with_bare_last(meshes, 60 * SHORT);
        drop(carol);
        for error in together(parties.iter_mut().collect(), |network| {
            network.receive(1 - network.me(), "reply", 1).unwrap_err()
        }) {
            assert!(matches!(error, NetError::Lost { peer, .. } if peer == "carol"));
        }
    }
}

#[test]
fn a_stop_gets_past_unread_messages_to_a_party_that_waits_for_another() {
    for meshes in meshes(&THREE) {
        let mut parties = connect_all(meshes);
        parties[0].send(2, "unread", vec![0; 8 << 20]).unwrap();
        parties[0].stop(Stop::Cheating);
        let error = parties[2].receive(1, "reply", 1).unwrap_err();
        assert_eq!(error.to_string(), "alice stopped during reply: a party broke the protocol");
    }
}

#[test]
fn a_party_that_finishes_early_alarms_nobody() {
    let mut parties = connect_all(Mesh::loopback_plaintext(&THREE).unwrap());
    drop(parties.remove(0));
    together(parties, |mut network| match network.me() {
        1 => assert_eq!(network.receive(2, "late", 1).unwrap(), [5]),
        _ => {
            sleep(SHORT / 3);
            network.send(1, "late", vec![5]).unwrap();
        }
    });
}

/// What alice makes of these bytes, put straight on the socket.
fn inject(meshes: Vec<Mesh>, bytes: &[u8]) -> NetError {
    let (mut parties, bob) = with_bare_last(meshes, 60 * SHORT);
    Arc::clone(&bob[0].socket).as_ref().write_all(bytes).unwrap();
    let error = parties[0].receive(1, "keys", 16).unwrap_err();
    drop(bob);
    error
}

#[test]
fn a_message_over_the_limit_is_not_sent() {
    let mut network = Network::in_memory(&TWO).remove(0);
    let error = network.send(1, "bulk", vec![0; MAX_MESSAGE + 1]).unwrap_err();
    assert!(error.to_string().contains(&format!("over the limit of {MAX_MESSAGE}")), "{error}");
    assert_eq!(network.traffic().bytes_sent, 0);
}

#[test]
fn a_claimed_length_is_refused_before_its_bytes_arrive() {
    let error = inject(Mesh::loopback_plaintext(&TWO).unwrap(), &[0xfe; 8]);
    assert!(matches!(error, NetError::WrongLength { found: 0xfefe_fefe, .. }));
}

#[cfg(feature = "tls")]
#[test]
fn a_forged_record_ends_the_connection() {
    let record = [&[0x17, 3, 3, 0, 41][..], &[16, 0, 0, 0], &[0; 37]].concat();
    let error = inject(Mesh::loopback_tls(&TWO).unwrap(), &record);
    assert!(matches!(&error, NetError::Lost { .. }) && error.to_string().contains("decrypt"));
}
