//! What the words of the languages mean, in a sentence each.

use super::document::Language;
use crate::lang::{ta, tav};

/// The words of a protocol that need saying. Some are no keywords, and can be names too.
const MEANINGS: [(&str, &str); 39] = [
    ("all", "`all(test)`: every correct process that has not crashed passes the test."),
    ("always", "`always p`: p is true now and in every later state."),
    ("assume", "`assume N > 3*T`: the proof covers all parameters that satisfy this."),
    ("blocks", "`type Block = blocks`: a tree of blocks, each with a `parent` and a `round`."),
    ("broadcast", "`broadcast M(..)`: sends a message to all processes, the sender too."),
    ("byzantine", "`processes N, byzantine F`: F of them may send any message to anyone."),
    ("certificate", "`certificate C(r: Round) = condition`: a set of signed messages that can be held and passed on."),
    ("choice", "`choice c: Type`: a value that is arbitrary, but the same for all processes and the whole run."),
    ("choose", "`choose v in Type: test`: some value that passes the test, the same for all who ask."),
    ("count", "`count(test)`: how many correct processes pass the test."),
    ("crashes", "`processes N, crashes C`: up to C of them may stop at any time."),
    ("define", "`define name(x) = expression`: a name for an expression."),
    ("distinguished", "`distinguished leader`: one process is special. It may be faulty."),
    ("eventually", "`eventually p`: p is true now or in some later state of every fair run."),
    ("exists", "`exists v in Type: p`: p is true for some value."),
    ("expect", "`expect violated Name: formula`: a known bug, which passes if it is still there."),
    ("faulty", "`faulty(leader)`: the distinguished process is Byzantine or has crashed."),
    ("forall", "`forall v in Type: p`: p is true for every value."),
    ("forward", "`forward C(..)`: passes on a certificate that the process holds."),
    ("good", "`for good r`: in round r the leader is correct and no timeout fires."),
    ("initially", "`initially condition`: only the first states that satisfy this count."),
    ("input", "`input x: Type`: a variable that may start with any value."),
    ("message", "`message Vote(Round, Value)`: a kind of message, with the types of its fields."),
    ("none", "`none(test)`: no correct process passes the test. By itself, the extra value of a type with `?`."),
    ("parameters", "`parameters N, T`: natural numbers that the proof leaves open."),
    ("process", "`process { .. }`: the variables and rules that every correct process has."),
    ("processes", "`processes N`: how many processes there are, the faulty ones too."),
    ("property", "`property Name: formula`: a claim about every run."),
    ("received", "`received(M(..))`: how many such messages this process has received so far."),
    ("role", "`role client { .. }`: a few processes of another kind, which never fail."),
    ("rounds", "`type Round = rounds`: 0, 1, 2 and so on, without end."),
    ("senders", "`senders(M(..))`: from how many different processes this one has such a message."),
    ("sent", "`sent(M(..))`: this process has broadcast such a message."),
    ("some", "`some(test)`: at least one correct process passes the test."),
    ("timeout", "`timeout(round) { .. }`: a rule that may fire at any time, unless its round is a good one."),
    ("upon", "`name: upon guard { .. }`: a step that a process may take while the guard is true."),
    ("values", "`type Value = values`: any number of values, which can only be compared."),
    ("var", "`var x: Type = first`: a variable, of which each process has its own."),
    ("witness", "`witness Name: formula`: a claim that some run is like this."),
];

pub fn meaning(language: Language, word: &str) -> Option<&'static str> {
    MEANINGS.iter().find(|(other, _)| language == Language::Protocol && *other == word).map(|(_, meaning)| *meaning)
}

/// A word can come twice.
pub fn all(language: Language) -> Vec<&'static str> {
    match language {
        Language::Protocol => tav::KEYWORDS.split(' ').chain(MEANINGS.map(|(word, _)| word)).collect(),
        Language::Automaton => ta::KEYWORDS.split(' ').collect(),
        Language::Specification => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grammars_of_the_extension_know_every_word() {
        for (language, name) in [(Language::Protocol, "tav"), (Language::Automaton, "ta")] {
            let path = format!("{}/editors/vscode/syntaxes/{name}.tmLanguage.json", env!("CARGO_MANIFEST_DIR"));
            let grammar = std::fs::read_to_string(path).unwrap();
            let words = Vec::from_iter(grammar.split(['(', '|', ')']));
            assert_eq!(Vec::from_iter(all(language).into_iter().filter(|word| !words.contains(word))), [""; 0]);
        }
    }
}
