---- MODULE Vote ----
EXTENDS Naturals, FiniteSets
CONSTANT Voters
VARIABLE vote
Init == vote = [v \in Voters |-> "none"]
Next == \E v \in Voters, side \in {"yes", "no"} : vote[v] = "none" /\ vote' = [vote EXCEPT ![v] = side]
Wins(side) == Cardinality({v \in Voters : vote[v] = side}) >= 2
OneWinner == ~(Wins("yes") /\ Wins("no"))
====
