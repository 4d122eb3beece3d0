//! Models for TLC of the public specifications in `../shared/corpus/wild`, at any size.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The value of each of tav's parameters.
pub type Size = BTreeMap<String, i64>;

#[derive(Clone, Copy)]
pub struct Public {
    pub folder: &'static str,
    /// The module that tav is given, and its options.
    pub module: &'static str,
    pub options: &'static [&'static str],
    pub invariants: &'static [&'static str],
    pub properties: &'static [&'static str],
    /// The module that has the actions.
    pub actions: &'static str,
    /// The module that TLC's model extends. Its constants are still open.
    pub base: &'static str,
    pub init: &'static str,
    pub next: &'static str,
    /// The behaviours that TLC searches.
    pub specification: &'static str,
    /// `$N` is the value of a parameter, and `@v` a model value.
    pub constants: &'static [(&'static str, &'static str)],
    /// More of the `.cfg`, and what only a search of invariants has.
    pub config: &'static str,
    pub reduction: Option<(&'static str, &'static str)>,
    /// From the least to one with 4 processes.
    pub sizes: &'static [&'static str],
}

pub const PLAIN: Public = Public {
    folder: "",
    module: "",
    options: &[],
    invariants: &[],
    properties: &[],
    actions: "",
    base: "",
    init: "Init",
    next: "Next",
    specification: "Spec",
    constants: &[],
    config: "",
    reduction: None,
    sizes: &["RM=1", "RM=2", "RM=3", "RM=4"],
};

const ACCEPTORS: (&str, &str) = ("Acceptor", "Members(1, $Acceptor)");
const MANAGERS: (&str, &str) = ("RM", "Members(1, $RM)");
const TWO_VALUES: (&str, &str) = ("Value", "{@v1, @v2}");
const EXACT: (&str, &str) = ("Quorum", "Exactly(Acceptor, $Quorum)");
const CLOSED: (&str, &str) = ("Quorum", "AtLeast(Acceptor, $Quorum)");
const NAMES: &str = "CONSTANTS a1 = a1 a2 = a2 a3 = a3 v1 = v1 v2 = v2";
const SYMMETRY: Option<(&str, &str)> = Some(("SYMMETRY", r"Permutations(Acceptor) \cup Permutations(Value)"));
const MAJORITIES: &[&str] =
    &["Acceptor=1 Quorum=1", "Acceptor=2 Quorum=2", "Acceptor=3 Quorum=2", "Acceptor=4 Quorum=3"];

pub const PAXOS: Public = Public {
    folder: "Paxos",
    module: "MCPaxos",
    invariants: &["Inv1", "Inv2", "Inv3", "Inv4"],
    actions: "Paxos",
    base: "MCPaxos",
    constants: &[ACCEPTORS, CLOSED, ("Value", "{@v1}"), ("Ballot", "MCBallot"), ("None", "@None")],
    config: "CONSTANTS a1 = a1 a2 = a2 a3 = a3 v1 = v1 v2 = v2 Ballot <- [Voting]Model_Ballot",
    reduction: SYMMETRY,
    sizes: MAJORITIES,
    ..PLAIN
};

pub const ALL: [Public; 18] = [
    Public {
        module: "OneChosen",
        options: &["--config", "MCPaxos.cfg"],
        invariants: &["OneChosen"],
        base: "OneChosen",
        ..PAXOS
    },
    PAXOS,
    Public {
        folder: "Voting",
        module: "MCVoting",
        invariants: &["Inv"],
        actions: "Voting",
        base: "MCVoting",
        constants: &[ACCEPTORS, EXACT, TWO_VALUES, ("Ballot", "MCBallot")],
        config: NAMES,
        reduction: SYMMETRY,
        sizes: MAJORITIES,
        ..PLAIN
    },
    Public {
        folder: "FPaxos",
        module: "MCFPaxosThreeAcc",
        options: &["--config", "MCFPaxos.cfg"],
        invariants: &["SafeValue"],
        actions: "FPaxos",
        base: "FPaxos",
        constants: &[
            ACCEPTORS,
            ("Quorum1", "Exactly(Acceptor, $Quorum1)"),
            ("Quorum2", "Exactly(Acceptor, $Quorum2)"),
            ("Value", "0..2"),
            ("Ballot", "0..2"),
        ],
        sizes: &[
            "Acceptor=1 Quorum1=1 Quorum2=1",
            "Acceptor=2 Quorum1=2 Quorum2=1",
            "Acceptor=2 Quorum1=1 Quorum2=2",
            "Acceptor=4 Quorum1=3 Quorum2=3",
        ],
        ..PLAIN
    },
    Public {
        folder: "PaxosMadeSimple",
        module: "TLCPaxosMadeSimple",
        invariants: &["Correctness"],
        actions: "PaxosMadeSimple",
        base: "PaxosMadeSimple",
        constants: &[ACCEPTORS, EXACT, TWO_VALUES, ("Ballot", "0..3"), ("None", "@NONE")],
        reduction: SYMMETRY,
        sizes: MAJORITIES,
        ..PLAIN
    },
    Public {
        folder: "PConProof",
        module: "PConProof",
        invariants: &["TypeOK", "PAccInv", "P1bInv", "P2aInv"],
        actions: "PConProof",
        base: "PConProof",
        constants: &[ACCEPTORS, CLOSED, TWO_VALUES, ("Ballot", "0..2"), ("None", "@None")],
        sizes: MAJORITIES,
        ..PLAIN
    },
    // TLC cannot list all first states, so it starts from the one with every message of the faulty processes.
    Public {
        folder: "TendermintAcc",
        module: "MC_n4_f1",
        options: &["--assume", "Faulty <= T", "--assume", "N == 3*T + 1"],
        invariants: &["Agreement"],
        actions: "TendermintAcc_004_draft",
        base: "TendermintAccDebug_004_draft",
        specification: r"/\ msgsPropose = [r \in Rounds |-> FaultyProposals(r)]
            /\ msgsPrevote = [r \in Rounds |-> FaultyPrevotes(r)]
            /\ msgsPrecommit = [r \in Rounds |-> FaultyPrecommits(r)]
            /\ Init /\ [][Next]_<<vars, action>>",
        constants: &[
            ("Corr", "Members(1, $Corr)"),
            ("Faulty", "Members($Corr + 1, $N)"),
            ("N", "$N"),
            ("T", "$T"),
            ("ValidValues", r#"{"v0", "v1"}"#),
            ("InvalidValues", r#"{"v2"}"#),
            ("MaxRound", "2"),
            ("Proposer", r"[r \in Rounds |-> Member($N - (r % $N))]"),
        ],
        reduction: Some((
            "VIEW",
            "<<round, step, decision, lockedValue, lockedRound, validValue, validRound, msgsPropose, msgsPrevote, msgsPrecommit>>",
        )),
        sizes: &["N=1 T=0 Corr=1", "N=4 T=1 Corr=3"],
        ..PLAIN
    },
    Public {
        folder: "BenOr83",
        module: "MC_n6t1f1",
        options: &["--assume", "F <= T"],
        invariants: &["AgreementInv"],
        actions: "Ben_or83",
        base: "Ben_or83",
        specification: r"Init /\ [][Next]_<<value, decision, round, step, msgs1, msgs2>>",
        constants: &[
            ("CORRECT", "Members(1, $N - $F)"),
            ("FAULTY", "Members($N - $F + 1, $N)"),
            ("N", "$N"),
            ("T", "$T"),
            ("F", "$F"),
            ("ROUNDS", "1..3"),
        ],
        sizes: &["N=1 T=0 F=0", "N=2 T=0 F=0", "N=3 T=0 F=0", "N=4 T=0 F=0"],
        ..PLAIN
    },
    Public {
        folder: "dBFT",
        module: "dbft",
        invariants: &["InvTwoBlocksAccepted"],
        actions: "dbft",
        base: "dbft",
        constants: &[("RM", "0..$RM - 1"), ("RMFault", "{}"), ("RMDead", "{}"), ("MaxView", "1")],
        config: "CONSTRAINT MaxViewConstraint",
        sizes: &["RM=4"],
        ..PLAIN
    },
    Public { invariants: &["TC!TCConsistent"], ..TWO_PHASE },
    Public { properties: &["TC!TCSpec"], ..TWO_PHASE },
    Public {
        folder: "TwoPhaseTyped",
        module: "MC3_TwoPhaseTyped",
        invariants: &["TCConsistent"],
        actions: "TwoPhaseTyped",
        base: "TwoPhaseTyped",
        specification: "TPSpec",
        constants: &[MANAGERS],
        ..PLAIN
    },
    Public {
        folder: "2PCwithBTM",
        module: "2PCwithBTM",
        invariants: &["Consistency"],
        actions: "2PCwithBTM",
        base: "2PCwithBTM",
        constants: &[MANAGERS, ("RMMAYFAIL", "TRUE"), ("TMMAYFAIL", "TRUE")],
        ..PLAIN
    },
    Public {
        folder: "Murat2PCMP",
        module: "2PCMP",
        invariants: &["TypeOK", "Consistent"],
        properties: &["Termination"],
        actions: "2PCMP",
        base: "2PCMP",
        constants: &[("RM", "1..$RM"), ("TMMAYFAIL", "FALSE")],
        ..PLAIN
    },
    Public {
        folder: "ACP_SB",
        module: "ACP_SB_TLC",
        properties: &["AC1", "AC4_alt"],
        actions: "ACP_SB",
        base: "ACP_SB_TLC",
        next: "progN",
        constants: &[("participants", "Members(1, $participants)")],
        config: "CONSTANTS waiting = waiting notsent = notsent undecided = undecided commit = commit abort = abort yes = yes no = no",
        sizes: &["participants=1", "participants=2", "participants=3", "participants=4"],
        ..PLAIN
    },
    Public {
        folder: "WaspBracha",
        module: "BrachaRBC",
        options: &["--config", "BrachaRBC_N4F1.cfg"],
        invariants: &["TypeOK", "Agreement", "SingleValueFromPeerPerMsgType"],
        properties: &["Validity", "Totality"],
        actions: "BrachaRBC",
        base: "BrachaRBC",
        constants: &[
            ("CN", "Members(1, $CN)"),
            ("FN", "Members($CN + 1, $CN + $F)"),
            ("Value", "{@v_1, @v_2}"),
            ("NotValue", "@NotValue"),
        ],
        sizes: &["CN=1 F=0", "CN=2 F=0", "CN=3 F=1"],
        ..PLAIN
    },
    Public {
        folder: "WaspJournal",
        module: "WaspChainConsensusJournal",
        options: &["--config", "WaspChainConsensusJournal_N4F1.cfg"],
        invariants: &["TypeOK"],
        actions: "WaspChainConsensusJournal",
        base: "WaspChainConsensusJournal",
        constants: &[("AN", "Members(1, $N)"), ("F", "$F"), ("LogIndex", "0..2")],
        sizes: &["N=1 F=0", "N=2 F=0", "N=4 F=1"],
        ..PLAIN
    },
    Public {
        folder: "TACO_nbacr",
        module: "nbacr",
        options: &["--assume", "NbOfCorrProc == Processes"],
        properties: &["validity", "nontriv", "termination1", "termination2"],
        actions: "nbacr",
        base: "nbacr",
        constants: &[("Processes", "Members(1, $N)"), ("NbOfCorrProc", "$N"), ("N", "$N")],
        sizes: &["N=2", "N=3", "N=4"],
        ..PLAIN
    },
];

const TWO_PHASE: Public = Public {
    folder: "TwoPhase",
    module: "TwoPhase",
    actions: "TwoPhase",
    base: "TwoPhase",
    init: "TPInit",
    next: "TPNext",
    specification: "TPSpec",
    constants: &[MANAGERS],
    ..PLAIN
};

const HELPERS: &str = r"Member(i) == <<@p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9>>[i]
Members(i, j) == {Member(k) : k \in i..j}
Exactly(S, n) == {Q \in SUBSET S : Cardinality(Q) = n}
AtLeast(S, n) == {Q \in SUBSET S : Cardinality(Q) >= n}";

/// From words such as `N=4 T=1`.
pub fn size(words: &str) -> Size {
    let pairs = words.split(' ').filter_map(|word| word.split_once('='));
    pairs.map(|(name, value)| (name.to_owned(), value.parse().unwrap())).collect()
}

/// The text with what `image` gives for each word that follows the sign.
fn marked(text: &str, sign: char, image: &mut dyn FnMut(&str) -> String) -> String {
    let mut pieces = text.split(sign);
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |done, piece| {
        let (word, rest) =
            piece.split_at(piece.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(piece.len()));
        done + &if word.is_empty() { sign.to_string() } else { image(word) } + rest
    })
}

/// What TLC is asked.
#[derive(Default)]
pub struct Question<'a> {
    pub checked: &'a [&'a str],
    /// Constants and definitions that have another text than the usual one.
    pub setting: &'a [(String, String)],
    /// Declarations, and a definition of `Behaviours`, in place of the specification's own.
    pub behaviours: Option<&'a str>,
}

impl Public {
    pub fn checked(&self) -> Vec<&'static str> {
        [self.invariants, self.properties].concat()
    }

    /// Copies the owner's files.
    pub fn copy(&self, corpus: &Path, into: &Path) {
        for file in corpus.join(self.folder).read_dir().unwrap().flatten() {
            std::fs::write(into.join(file.file_name()), std::fs::read(file.path()).unwrap()).unwrap();
        }
    }

    /// What follows `tav verify`, in the folder of the files.
    pub fn arguments(&self) -> Vec<String> {
        let checked = self.checked().into_iter().map(|name| format!("--spec={name}"));
        let options = self.options.iter().map(ToString::to_string);
        [format!("{}.tla", self.module)].into_iter().chain(options).chain(checked).collect()
    }

    /// Writes a module and its `.cfg` beside the owner's files, and gives the path of the module.
    pub fn model(&self, folder: &Path, size: &Size, question: &Question) -> PathBuf {
        let mut constants: BTreeMap<&str, &str> = self.constants.iter().copied().collect();
        constants.extend(question.setting.iter().map(|(name, text)| (name.as_str(), text.as_str())));
        let own = format!("Behaviours == {}", self.specification.replace("\n ", "\n   "));
        let (mut body, mut config) = (format!("{HELPERS}\n{}\n", question.behaviours.unwrap_or(&own)), String::new());
        for (name, text) in constants {
            body += &format!("Model_{name} == {text}\n");
            config += &format!("CONSTANT {name} <- Model_{name}\n");
        }
        for (at, name) in question.checked.iter().enumerate() {
            body += &format!("Checked{at} == {name}\n");
            config +=
                &format!("{} Checked{at}\n", if self.invariants.contains(name) { "INVARIANT" } else { "PROPERTY" });
        }
        if let (Some((keyword, text)), None) = (self.reduction, question.behaviours) {
            body += &format!("Reduction == {text}\n");
            config += &format!("{keyword} Reduction\n");
        }
        let (body, mut values) = (marked(&body, '$', &mut |name| size[name].to_string()), BTreeSet::new());
        let body = marked(&body, '@', &mut |name| {
            values.insert(name.to_owned());
            format!("Value_{name}")
        });
        let declared: String = values.iter().map(|name| format!("CONSTANT Value_{name}\n")).collect();
        config.extend(values.iter().map(|name| format!("CONSTANT Value_{name} = {name}\n")));
        let head = format!("---- MODULE Model ----\nEXTENDS {}, Integers, FiniteSets, TLC", self.base);
        std::fs::write(folder.join("Model.tla"), format!("{head}\n{declared}{body}====\n")).unwrap();
        std::fs::write(folder.join("Model.cfg"), format!("{config}{}\nSPECIFICATION Behaviours\n", self.config))
            .unwrap();
        folder.join("Model.tla")
    }
}
