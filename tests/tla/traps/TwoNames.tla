---- MODULE TwoNames ----
\* Two thresholds have one name.
EXTENDS Integers, FiniteSets
CONSTANTS T
P == {"a", "b"}
INSTANCE Gate WITH T <- 1
VARIABLES acks, done
Init == acks = {} /\ done = FALSE
Next == \/ \E p \in P : acks' = acks \cup {p} /\ UNCHANGED done
        \/ Enough(acks) /\ done' = TRUE /\ UNCHANGED acks
Inv == done => Cardinality(acks) >= T
====
---- MODULE Gate ----
EXTENDS Integers, FiniteSets
CONSTANT T
Enough(S) == Cardinality(S) >= T
====
