---- MODULE TwoFields ----
\* One message gives two elements of a set that is counted.
EXTENDS Integers, FiniteSets, Sequences, TLC
CONSTANT P, V, None, MaxRound
Rounds == 0..MaxRound
VARIABLES msgs, pc
Init == msgs = {} /\ pc = [p \in P |-> "a"]
Next == \E p \in P, x \in V, y \in V : pc[p] = "a" /\ msgs' = msgs \cup {[s |-> p, first |-> x, second |-> y]} /\ pc' = [pc EXCEPT ![p] = "b"]
Support == {<<m.s, m.first>> : m \in msgs} \cup {<<m.s, m.second>> : m \in msgs}
Inv == Cardinality(Support) <= Cardinality(P)
====
