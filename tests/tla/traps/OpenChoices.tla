---- MODULE OpenChoices ----
\* Two CHOOSEs look alike once the logs that they read are left open.
EXTENDS Integers, FiniteSets, Sequences
CONSTANT P
VARIABLES term, tally, log, other, done
Init == /\ term = [p \in P |-> 0] /\ tally = [p \in P |-> {}] /\ done = [p \in P |-> FALSE]
        /\ log = [p \in P |-> <<>>] /\ other = [p \in P |-> <<>>]
Pick(logs) == (CHOOSE m \in {[length |-> Len(logs[q]), who |-> q] : q \in P} : TRUE).who
Begin(p) == /\ term[p] < 1 /\ term' = [term EXCEPT ![p] = @ + 1] /\ tally' = [tally EXCEPT ![p] = {}]
            /\ UNCHANGED <<log, other, done>>
Write(p) == log' = [log EXCEPT ![p] = <<1>>] /\ UNCHANGED <<term, tally, other, done>>
End(p) == Pick(log) # Pick(other) /\ done' = [done EXCEPT ![p] = TRUE] /\ UNCHANGED <<term, tally, log, other>>
Next == \E p \in P : Begin(p) \/ Write(p) \/ End(p)
Inv == \A p \in P : ~done[p]
====
