; Obligation 1 of 1 for Unanimity: schema 1, in tav's encoding 1.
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
(assert (>= (+ For@0 F) N))
(assert (>= N (+ For@0 F)))

; To break the property, here: Against == 0

; To break the property, from here on: Passed == 0

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const For->Voted.0@1 Int) (assert (>= For->Voted.0@1 0))
(declare-const Voted->Rejected.3@1 Int) (assert (>= Voted->Rejected.3@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const For@1 Int) (assert (>= For@1 0))
(assert (= (+ For@1 For->Voted.0@1) For@0))
(declare-const Voted@1 Int) (assert (>= Voted@1 0))
(assert (= (+ Voted@1 Voted->Rejected.3@1) For->Voted.0@1))
(declare-const Rejected@1 Int) (assert (>= Rejected@1 0))
(assert (= Rejected@1 Voted->Rejected.3@1))
(declare-const yes@1 Int) (assert (>= yes@1 0))
(assert (= yes@1 For->Voted.0@1))

; The guard no >= N - T - F
(assert (=> (>= Voted->Rejected.3@1 1) (>= (+ T F) N)))

; To break the property, from here on: Passed == 0 && For == 0 && (yes < N - T || Voted == 0)
(assert (>= 0 For@1))
(assert (or (>= N (+ yes@1 T 1)) (>= 0 Voted@1)))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ Voted@1 Rejected@1) 1))

(check-sat)
