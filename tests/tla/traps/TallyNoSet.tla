---- MODULE TallyNoSet ----
\* A tally can be given something that is no set, from a variable that is left open.
EXTENDS Integers, FiniteSets, Sequences
CONSTANTS P, Nil
VARIABLES term, tally, done, box
Init == /\ term = [p \in P |-> 0] /\ tally = [p \in P |-> {}] /\ done = [p \in P |-> FALSE]
        /\ box = [p \in P |-> [q \in P |-> Nil]]
Begin(p) == /\ term[p] < 2 /\ term' = [term EXCEPT ![p] = @ + 1] /\ tally' = [tally EXCEPT ![p] = {p}]
            /\ UNCHANGED <<done, box>>
Stop(p) == tally' = [tally EXCEPT ![p] = box[p][p]] /\ UNCHANGED <<term, done, box>>
End(p) == tally[p] = Nil /\ done' = [done EXCEPT ![p] = TRUE] /\ UNCHANGED <<term, tally, box>>
Next == \E p \in P : Begin(p) \/ Stop(p) \/ End(p)
Inv == \A p \in P : ~done[p]
====
