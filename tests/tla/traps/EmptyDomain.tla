---- MODULE EmptyDomain ----
\* There is a function from no processes to no rounds.
EXTENDS Integers
CONSTANTS P, Faulty, Max
ASSUME Faulty \subseteq P
Rounds == 0..Max
VARIABLES fails, seen
Init == fails \in [Faulty -> {r \in Rounds : r > 0}] /\ seen = {"start"}
Next == \E p \in P, r \in Rounds : r > 0 /\ seen' = seen \cup {r} /\ UNCHANGED fails
Inv == "start" \in seen => Max > 0
====
