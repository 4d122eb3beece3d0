; Obligation 1 of 1 for Unanimity: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const WantsYes@0 Int) (assert (>= WantsYes@0 0))
(assert (>= (+ WantsYes@0 F) N))
(assert (>= N (+ WantsYes@0 F)))

; To break the property, here: WantsNo == 0

; To break the property, from here on: Yes != N - F
(assert (or (>= N (+ F 1)) (>= F (+ N 1))))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const WantsYes->Voted.0@1 Int) (assert (>= WantsYes->Voted.0@1 0))
(declare-const Voted->Yes.2@1 Int) (assert (>= Voted->Yes.2@1 0))
(declare-const Voted->No.3@1 Int) (assert (>= Voted->No.3@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const WantsYes@1 Int) (assert (>= WantsYes@1 0))
(assert (= (+ WantsYes@1 WantsYes->Voted.0@1) WantsYes@0))
(declare-const Voted@1 Int) (assert (>= Voted@1 0))
(assert (= (+ Voted@1 Voted->Yes.2@1 Voted->No.3@1) WantsYes->Voted.0@1))
(declare-const Yes@1 Int) (assert (>= Yes@1 0))
(assert (= Yes@1 Voted->Yes.2@1))
(declare-const No@1 Int) (assert (>= No@1 0))
(assert (= No@1 Voted->No.3@1))
(declare-const yes@1 Int) (assert (>= yes@1 0))
(assert (= yes@1 WantsYes->Voted.0@1))
(assert (or (>= N (+ Yes@1 F 1)) (>= (+ Yes@1 F) (+ N 1))))

; The guard 2*yes > N + T - 2*F
(assert (=> (>= Voted->Yes.2@1 1) (>= (+ (* 2 yes@1) (* 2 F)) (+ N T 1))))

; The guard 2*no > N + T - 2*F
(assert (=> (>= Voted->No.3@1 1) (>= (* 2 F) (+ N T 1))))

; To break the property, from here on: Yes != N - F && WantsYes == 0 && WantsNo == 0 && (Voted == 0 || (2*yes <= N + T && 2*no <= N + T))
(assert (or (>= N (+ Yes@1 F 1)) (>= (+ Yes@1 F) (+ N 1))))
(assert (>= 0 WantsYes@1))
(assert (or (>= 0 Voted@1) (and (>= (+ N T) (* 2 yes@1)) (>= (+ N T) 0))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ Voted@1 Yes@1 No@1) 1))

(check-sat)
