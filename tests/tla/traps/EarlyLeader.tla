---- MODULE EarlyLeader ----
\* A round below 0 can have a leader too.
EXTENDS Integers, FiniteSets, Sequences
CONSTANTS P, Last, Leader
ASSUME Leader \in [(-1)..Last -> P]
VARIABLE offers
Init == offers = {}
Next == \E p \in P, r \in 0..Last : r = 0 /\ p = Leader[r - 1] /\ offers' = offers \cup {<<p, r>>}
Inv == offers = {}
====
