; Obligation 1 of 1 for Agreement: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))
(assert (>= T 1))

; Configuration 0 is initial. What is not declared is 0.
(declare-const For@0 Int) (assert (>= For@0 0))
(declare-const Against@0 Int) (assert (>= Against@0 0))
(assert (>= (+ For@0 Against@0 F) N))
(assert (>= N (+ For@0 Against@0 F)))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const For->Voted.0@1 Int) (assert (>= For->Voted.0@1 0))
(declare-const Against->Voted.1@1 Int) (assert (>= Against->Voted.1@1 0))
(declare-const Voted->Passed.2@1 Int) (assert (>= Voted->Passed.2@1 0))
(declare-const Voted->Rejected.3@1 Int) (assert (>= Voted->Rejected.3@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const For@1 Int) (assert (>= For@1 0))
(assert (= (+ For@1 For->Voted.0@1) For@0))
(declare-const Against@1 Int) (assert (>= Against@1 0))
(assert (= (+ Against@1 Against->Voted.1@1) Against@0))
(declare-const Voted@1 Int) (assert (>= Voted@1 0))
(assert (= (+ Voted@1 Voted->Passed.2@1 Voted->Rejected.3@1) (+ For->Voted.0@1 Against->Voted.1@1)))
(declare-const Passed@1 Int) (assert (>= Passed@1 0))
(assert (= Passed@1 Voted->Passed.2@1))
(declare-const Rejected@1 Int) (assert (>= Rejected@1 0))
(assert (= Rejected@1 Voted->Rejected.3@1))
(declare-const yes@1 Int) (assert (>= yes@1 0))
(assert (= yes@1 For->Voted.0@1))
(declare-const no@1 Int) (assert (>= no@1 0))
(assert (= no@1 Against->Voted.1@1))

; The guard yes >= N - T - F
(assert (=> (>= Voted->Passed.2@1 1) (>= (+ yes@1 T F) N)))

; The guard no >= N - T - F
(assert (=> (>= Voted->Rejected.3@1 1) (>= (+ no@1 T F) N)))

; To break the property, here: Passed != 0 && Rejected != 0
(assert (>= Passed@1 1))
(assert (>= Rejected@1 1))

(check-sat)
