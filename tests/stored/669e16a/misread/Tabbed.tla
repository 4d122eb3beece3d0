---- MODULE Tabbed ----
\* The last bullet follows a tab. The first release proved `Still`, which is false.
CONSTANT P
VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P : x' = [x EXCEPT ![p] = 1]
Still == \A p \in P :
        /\ x[p] = 0
	/\ x[p] = 2 => x[p] = 3
====
