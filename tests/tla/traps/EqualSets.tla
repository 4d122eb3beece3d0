---- MODULE EqualSets ----
\* The example has no faulty process, so the correct ones are all.
EXTENDS Integers, FiniteSets, Sequences, TLC
CONSTANT Corr, P, V
VARIABLES msgs, pc
Init == msgs = {} /\ pc = [p \in Corr |-> "a"]
Next == \/ \E p \in Corr, x \in V : pc[p] = "a" /\ msgs' = msgs \cup {[s |-> p, v |-> x]} /\ pc' = [pc EXCEPT ![p] = "b"]
        \/ \E p \in P \ Corr, x \in V : msgs' = msgs \cup {[s |-> p, v |-> x]} /\ UNCHANGED pc
Inv == \A m, n \in msgs : m.s = n.s => m.v = n.v
====
