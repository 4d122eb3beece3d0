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
        Public {
            folder: "c1cs",
            module: "c1cs",
            properties: &["Termination"],
            actions: "c1cs",
            base: "c1cs",
            constants: &[("N", "$N"), ("T", "$T"), ("F", "$F"), ("Values", "{@v1, @v2}"), ("Bottom", "@Bottom")],
            sizes: &["N=1 T=0 F=0", "N=2 T=0 F=0", "N=3 T=0 F=0", "N=4 T=1 F=1"],
            ..PLAIN
        },
        Public {
            folder: "WaspChainRecovery",
            module: "WaspChainRecovery",
            options: &["--config", "WaspChainRecovery_N4F1.cfg"],
            properties: &["ReachesLastLI"],
            actions: "WaspChainRecovery",
            base: "WaspChainRecovery",
            constants: &[("CN", "Members(1, $CN)"), ("FN", "Members($CN + 1, $CN + $F)"), ("MaxLogIndex", "2")],
            sizes: &["CN=1 F=0", "CN=2 F=0", "CN=3 F=1"],
            ..PLAIN
        },
        Public {
            folder: "HotStuff2",
            module: "hotstuff2",
            options: &["--config", "hotstuff2_smoke.cfg"],
            invariants: &["AgreementInvariant"],
            actions: "hotstuff2",
            base: "hotstuff2",
            constants: &[
                ("Replica", "1..4"),
                ("Faulty", "{}"),
                ("MaxView", "2"),
                ("MaxHeight", "$MaxHeight"),
                ("Genesis", "0"),
                ("Nil", "-1"),
            ],
            config: "CONSTRAINT StateConstraint",
            sizes: &["MaxHeight=1", "MaxHeight=2", "MaxHeight=3"],
            ..PLAIN
        },
    ]
}
