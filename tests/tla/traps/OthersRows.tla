---- MODULE OthersRows ----
\* A count of messages compares their senders with a process that is itself quantified.
EXTENDS Integers, FiniteSets
CONSTANTS P, Value
ASSUME Cardinality(P) >= 2
VARIABLES msgs
Init == msgs = {}
Next == \E p \in P, v \in Value : msgs' = msgs \cup {<<p, v>>}
Inv == \A v \in Value : (\A p \in P : Cardinality({m \in msgs : m[1] = p \/ m[2] = v}) >= 2) => \E m \in msgs : m[2] = v
====
