//! Stores that are moved, shared, replaced or can't be written.

use super::*;
use crate::net::Stop;

/// A move to another file system is a copy and a removal, and the copy would be good for another run.
#[cfg(unix)]
#[test]
fn a_store_that_is_moved_after_opening_is_not_used() {
    let stores = Stores::kept("passive");
    let path = stores.file(ALICE);
    let (outcomes, sent) = stores.run_tapped(mixed, move |from, _, _| {
        if from == ALICE && path.exists() {
            fs::remove_file(&path).unwrap();
        }
    });
    assert!(outcomes[ALICE].as_ref().unwrap_err().to_string().contains("moved or replaced"));
    assert!(sent.iter().all(|(step, _)| *step != "masked operands"));
}

/// Only root can give a file away, and only root could open it afterwards.
#[cfg(unix)]
#[test]
fn a_store_of_another_user_is_not_used() {
    use std::os::unix::fs::{MetadataExt, chown};
    let stores = Stores::kept("passive");
    let other = fs::metadata(stores.file(ALICE)).unwrap().uid() + 1;
    if chown(stores.file(ALICE), Some(other), None).is_err() {
        return;
    }
    let (outcomes, sent) = stores.run_tapped(mixed, |_, _, _| {});
    assert!(outcomes[ALICE].as_ref().unwrap_err().to_string().contains("belongs to another user"));
    assert_eq!(sent.len(), 1);
    assert!(!stores.directory(ALICE).join("spent").exists());
}

#[test]
fn no_second_process_and_no_other_name_gets_to_use_a_store() {
    let (stores, linked) = (Stores::kept("passive"), Stores::empty(2, SecurityModel::Passive));
    let backup = stores.read(ALICE);
    fs::create_dir(linked.directory(ALICE)).unwrap();
    fs::hard_link(stores.file(ALICE), linked.file(ALICE)).unwrap();
    let store = stores.open(ALICE).unwrap();
    assert!(matches!(
        [stores.fault(ALICE), linked.fault(ALICE)],
        [StoreFault::InUse, StoreFault::InUse]
    ));
    drop(store);

    stores.work();
    assert!(matches!(linked.fault(ALICE), StoreFault::Spent));
    stores.write(ALICE, &backup);
    assert!(matches!(stores.fault(ALICE), StoreFault::Spent));
}

/// As where locks do nothing: another process marks the store after this one has opened it.
#[test]
fn a_run_that_loses_the_race_for_the_mark_sends_nothing_more() {
    let stores = Stores::kept("passive");
    let mark = stores.directory(ALICE).join("spent");
    let (outcomes, sent) = stores.run_tapped(mixed, move |from, _, _| {
        if from == ALICE {
            fs::write(&mark, []).unwrap();
        }
    });
    assert!(outcomes[ALICE].as_ref().unwrap_err().to_string().contains("is spent"));
    assert_eq!(sent.len(), 1);
}

#[test]
fn preprocessing_replaces_only_a_spent_or_unfinished_store() {
    let stores = Stores::kept("triples");
    let create = || NewStore::create(stores.directory(ALICE)).map_err(|error| error.fault);
    assert!(matches!(create(), Err(StoreFault::Exists)));
    stores.work();
    stores.write(ALICE, b"put back");
    fs::write(stores.directory(ALICE).join("store.partial"), "of a killed process").unwrap();
    let under_way = create().unwrap();
    assert!(!stores.file(ALICE).exists(), "it would outlive the mark");
    assert!(matches!(create(), Err(StoreFault::InUse)));
    assert!(matches!(stores.fault(ALICE), StoreFault::Spent));
    drop(under_way);
    stores.fill(small(Schedule::Triples), honestly);
    stores.work();
}

#[cfg(unix)]
#[test]
fn only_its_owner_can_read_a_store() {
    use std::os::unix::fs::PermissionsExt;
    let stores = Stores::empty(2, SecurityModel::Active);
    fs::create_dir(stores.directory(BOB)).unwrap();
    stores.fill(small(Schedule::Layered), honestly);
    let mode = |path: PathBuf| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    for party in [ALICE, BOB] {
        assert_eq!([mode(stores.directory(party)), mode(stores.file(party))], [0o700, 0o600]);
    }
    fs::set_permissions(stores.file(ALICE), PermissionsExt::from_mode(0o640)).unwrap();
    assert!(matches!(stores.fault(ALICE), StoreFault::Exposed { mode: 0o640 }));
}

#[test]
fn a_store_appears_only_once_every_peer_has_confirmed_its_own() {
    let stores = Stores::empty(3, SecurityModel::Active);
    let garble = |act: Act<'_>| {
        if let Act::Send { step: "the writing of the stores", bytes, .. } = act {
            bytes.push(0);
        }
    };
    stores.fill(Setting { parties: 3, ..small(Schedule::Layered) }, by_bob(garble));
    for party in [ALICE, CAROL] {
        assert!(matches!(stores.fault(party), StoreFault::Missing));
    }
}

/// With no products to store, Alice has written all of hers by the time that Bob's disk fails.
#[cfg(target_os = "linux")]
#[test]
fn one_full_disk_leaves_no_party_a_store() {
    let stores = Stores::empty(2, SecurityModel::Passive);
    for work in [workload(mixed), Workload::default()] {
        let plan = Plan::for_store(&stores.protocols[0], &stores.options, 2, &work).unwrap();
        let errors = on_each(Network::in_memory(&NAMES[..2]), |network| {
            let mut store = NewStore::create(stores.directory(network.me())).unwrap();
            if network.me() == BOB {
                store.divert(fs::File::options().write(true).open("/dev/full").unwrap());
            }
            BlackBox::preprocess(network, &plan, store).unwrap_err()
        });
        assert!(errors[BOB].to_string().contains("can't be written: No space left"), "{errors:?}");
        assert_eq!(errors[ALICE].stop(), Stop::BadInput, "{errors:?}");
        for party in [ALICE, BOB] {
            assert_eq!(fs::read_dir(stores.directory(party)).unwrap().count(), 0);
            assert!(matches!(stores.fault(party), StoreFault::Missing));
        }
    }
}
