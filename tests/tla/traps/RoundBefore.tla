---- MODULE RoundBefore ----
\* A step tells the leader of the round before, unless there is none.
EXTENDS Integers
CONSTANTS P, Max, Proposer
Rounds == 0..Max
ASSUME Proposer \in [Rounds -> P]
VARIABLES pc, told
Init == pc = [p \in P |-> "a"] /\ told = {}
Next == \E p \in P, r \in Rounds : /\ pc' = [pc EXCEPT ![p] = IF r < 1 THEN "bad" ELSE "b"]
                                   /\ told' = IF r < 1 THEN told ELSE told \cup {Proposer[r - 1]}
Inv == \A p \in P : pc[p] = "bad" => told # {}
ForTLC == [r \in Rounds |-> CHOOSE p \in P : TRUE]
====
