; Obligation 1 of 1 for Validity: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const WantsNo@0 Int) (assert (>= WantsNo@0 0))
(assert (>= (+ WantsNo@0 F) N))
(assert (>= N (+ WantsNo@0 F)))

; To break the property, here: WantsYes == 0

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const WantsNo->Voted.1@1 Int) (assert (>= WantsNo->Voted.1@1 0))
(declare-const Voted->Yes.2@1 Int) (assert (>= Voted->Yes.2@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const WantsNo@1 Int) (assert (>= WantsNo@1 0))
(assert (= (+ WantsNo@1 WantsNo->Voted.1@1) WantsNo@0))
(declare-const Voted@1 Int) (assert (>= Voted@1 0))
(assert (= (+ Voted@1 Voted->Yes.2@1) WantsNo->Voted.1@1))
(declare-const Yes@1 Int) (assert (>= Yes@1 0))
(assert (= Yes@1 Voted->Yes.2@1))
(declare-const no@1 Int) (assert (>= no@1 0))
(assert (= no@1 WantsNo->Voted.1@1))

; The guard 2*yes > N + T - 2*F
(assert (=> (>= Voted->Yes.2@1 1) (>= (* 2 F) (+ N T 1))))

; To break the property, here: Yes != 0
(assert (>= Yes@1 1))

(check-sat)
