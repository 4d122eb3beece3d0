------------------------- MODULE AbstractConsensus -------------------------
(* Consensus with nothing to go wrong: every process puts its input into a  *)
(* pool, and once all have, each decides the value that CHOOSE takes from   *)
(* the pool. They agree because CHOOSE is one function of the set.          *)
CONSTANTS Nodes, Values, None

VARIABLES input, offered, pool, decision
vars == <<input, offered, pool, decision>>

Init == /\ input \in [Nodes -> Values]
        /\ offered = {}
        /\ pool = {}
        /\ decision = [n \in Nodes |-> None]

Offer(n) == /\ n \notin offered
            /\ offered' = offered \cup {n}
            /\ pool' = pool \cup {input[n]}
            /\ UNCHANGED <<input, decision>>

Decide(n) == /\ offered = Nodes
             /\ decision[n] = None
             /\ decision' = [decision EXCEPT ![n] = CHOOSE v \in pool : TRUE]
             /\ UNCHANGED <<input, offered, pool>>

Next == \E n \in Nodes : Offer(n) \/ Decide(n)
Spec == Init /\ [][Next]_vars /\ WF_vars(Next)

Decided == {n \in Nodes : decision[n] # None}

Agreement == \A m, n \in Decided : decision[m] = decision[n]
Integrity == \A n \in Decided : \E m \in Nodes : input[m] = decision[n]
Validity == \A v \in Values :
    (\A n \in Nodes : input[n] = v) => \A n \in Decided : decision[n] = v
Termination == <>(Decided = Nodes)
=============================================================================
