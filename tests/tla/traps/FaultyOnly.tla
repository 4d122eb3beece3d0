---- MODULE FaultyOnly ----
\* Messages that a faulty process sends to itself are counted.
EXTENDS Integers, FiniteSets
CONSTANTS Corr, Faulty, Value
ASSUME Corr \cap Faulty = {}
VARIABLES msgs, pc
Init == msgs = {} /\ pc = [p \in Corr |-> "a"]
Next == \/ \E p \in Faulty, v \in Value : msgs' = msgs \cup {<<p, p, v>>} /\ UNCHANGED pc
        \/ \E p \in Corr, v \in Value : pc[p] = "a" /\ pc' = [pc EXCEPT ![p] = "b"] /\ msgs' = msgs \cup {<<p, q, v>> : q \in Faulty}
Inv == Cardinality({m \in msgs : m[1] = m[2]}) < 2
====
