---- MODULE Untrusted ----
\* Messages are counted whose senders are outside a set that starts with all correct processes.
EXTENDS Integers, FiniteSets
CONSTANTS Corr, Faulty, Value
ASSUME Corr \cap Faulty = {}
VARIABLES msgs, pc, trusted
Init == msgs = {} /\ pc = [p \in Corr |-> "a"] /\ trusted = Corr
Next == \/ \E p \in Faulty, v \in Value : msgs' = msgs \cup {<<p, v>>} /\ UNCHANGED <<pc, trusted>>
        \/ \E p \in Corr, v \in Value : pc' = [pc EXCEPT ![p] = "b"] /\ msgs' = msgs \cup {<<p, v>>} /\ UNCHANGED trusted
Inv == Cardinality({m \in msgs : m[1] \notin trusted}) < 2
====
