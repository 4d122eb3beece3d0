//! More properties of the public specifications, which take longer to prove. They are not in the benchmark.

use crate::public::{ALL, PAXOS, PLAIN, Public};

/// The one that has this module, with other properties.
fn like(module: &str, invariants: &'static [&'static str], properties: &'static [&'static str]) -> Public {
    Public { invariants, properties, ..*ALL.iter().find(|public| public.module == module).unwrap() }
}

pub fn all() -> Vec<Public> {
    vec![
        Public { invariants: &[], properties: &["VotingSpecBar"], reduction: None, ..PAXOS },
        Public { reduction: None, ..like("MCVoting", &[], &["ConsensusSpecBar"]) },
        like("PConProof", &["P1cInv"], &[]),
        like("2PCwithBTM", &[], &["Termination"]),
        Public {
            folder: "SimplePaxos",
            module: "Paxos",
            invariants: &["PaxosNontriviality"],
            properties: &["PaxosConsistency"],
            actions: "Paxos",
            base: "Paxos",
            init: "PaxosInit",
            next: "PaxosNext",
            specification: "PaxosInit /\\ [][PaxosNext]_<<messages, decision, maxBallot, maxVBallot, maxValue>>",
            constants: &[
                ("Replicas", "Members(1, $Replicas)"),
                ("Quorums", "Exactly(Replicas, $Quorums)"),
                ("Values", "{@v1, @v2}"),
                ("Ballots", "0..2"),
                ("any", "@any"),
                ("none", "@none"),
            ],
            sizes: &["Replicas=1 Quorums=1", "Replicas=2 Quorums=2", "Replicas=3 Quorums=2", "Replicas=4 Quorums=3"],
            ..PLAIN
        },
        Public {
            folder: "PaxosCommit",
            module: "PaxosCommit",
            invariants: &["TC!TCConsistent"],
            actions: "PaxosCommit",
            base: "PaxosCommit",
            init: "PCInit",
            next: "PCNext",
            specification: "PCSpec",
            constants: &[
                ("RM", "{@r1, @r2}"),
                ("Acceptor", "Members(1, $Acceptor)"),
                ("Majority", "Exactly(Acceptor, $Majority)"),
                ("Ballot", "0..1"),
            ],
            sizes: &[
                "Acceptor=1 Majority=1",
                "Acceptor=2 Majority=2",
                "Acceptor=3 Majority=2",
                "Acceptor=4 Majority=3",
            ],
            ..PLAIN
        },
    ]
}
