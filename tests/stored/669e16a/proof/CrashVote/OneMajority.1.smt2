; Obligation 1 of 1 for OneMajority: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(assert (>= N (+ (* 2 T) 1)))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_bit_0_phase_vote@0 Int) (assert (>= loc_bit_0_phase_vote@0 0))
(declare-const loc_bit_1_phase_vote@0 Int) (assert (>= loc_bit_1_phase_vote@0 0))
(assert (>= (+ loc_bit_0_phase_vote@0 loc_bit_1_phase_vote@0) N))
(assert (>= N (+ loc_bit_0_phase_vote@0 loc_bit_1_phase_vote@0)))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_bit_0_phase_vote->loc_phase_wait.0@1 Int) (assert (>= loc_bit_0_phase_vote->loc_phase_wait.0@1 0))
(declare-const loc_bit_0_phase_vote->loc_bit_phase.1@1 Int) (assert (>= loc_bit_0_phase_vote->loc_bit_phase.1@1 0))
(declare-const loc_bit_1_phase_vote->loc_bit_phase.3@1 Int) (assert (>= loc_bit_1_phase_vote->loc_bit_phase.3@1 0))
(declare-const loc_phase_wait->loc_bit_phase.7@1 Int) (assert (>= loc_phase_wait->loc_bit_phase.7@1 0))
(define-fun group.1@1 () Int (+ loc_bit_0_phase_vote->loc_bit_phase.1@1 loc_bit_1_phase_vote->loc_bit_phase.3@1 loc_phase_wait->loc_bit_phase.7@1))
(declare-const loc_bit_1_phase_vote->loc_phase_wait.2@1 Int) (assert (>= loc_bit_1_phase_vote->loc_phase_wait.2@1 0))
(declare-const loc_phase_wait->loc_phase_zero.4@1 Int) (assert (>= loc_phase_wait->loc_phase_zero.4@1 0))
(declare-const loc_phase_wait->loc_phase_one.5@1 Int) (assert (>= loc_phase_wait->loc_phase_one.5@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_bit_0_phase_vote@1 Int) (assert (>= loc_bit_0_phase_vote@1 0))
(assert (= (+ loc_bit_0_phase_vote@1 loc_bit_0_phase_vote->loc_phase_wait.0@1 loc_bit_0_phase_vote->loc_bit_phase.1@1) loc_bit_0_phase_vote@0))
(declare-const loc_bit_1_phase_vote@1 Int) (assert (>= loc_bit_1_phase_vote@1 0))
(assert (= (+ loc_bit_1_phase_vote@1 loc_bit_1_phase_vote->loc_bit_phase.3@1 loc_bit_1_phase_vote->loc_phase_wait.2@1) loc_bit_1_phase_vote@0))
(declare-const loc_phase_wait@1 Int) (assert (>= loc_phase_wait@1 0))
(assert (= (+ loc_phase_wait@1 loc_phase_wait->loc_bit_phase.7@1 loc_phase_wait->loc_phase_zero.4@1 loc_phase_wait->loc_phase_one.5@1) (+ loc_bit_0_phase_vote->loc_phase_wait.0@1 loc_bit_1_phase_vote->loc_phase_wait.2@1)))
(declare-const loc_bit_phase@1 Int) (assert (>= loc_bit_phase@1 0))
(assert (= loc_bit_phase@1 (+ loc_bit_0_phase_vote->loc_bit_phase.1@1 loc_bit_1_phase_vote->loc_bit_phase.3@1 loc_phase_wait->loc_bit_phase.7@1)))
(declare-const loc_phase_zero@1 Int) (assert (>= loc_phase_zero@1 0))
(assert (= loc_phase_zero@1 loc_phase_wait->loc_phase_zero.4@1))
(declare-const loc_phase_one@1 Int) (assert (>= loc_phase_one@1 0))
(assert (= loc_phase_one@1 loc_phase_wait->loc_phase_one.5@1))
(declare-const n_phase_crashed_crashes@1 Int) (assert (>= n_phase_crashed_crashes@1 0))
(assert (= n_phase_crashed_crashes@1 group.1@1))
(declare-const n_bit_0_phase_not_vote_cast_0@1 Int) (assert (>= n_bit_0_phase_not_vote_cast_0@1 0))
(assert (= n_bit_0_phase_not_vote_cast_0@1 loc_bit_0_phase_vote->loc_phase_wait.0@1))
(declare-const n_phase_not_vote@1 Int) (assert (>= n_phase_not_vote@1 0))
(assert (= n_phase_not_vote@1 (+ loc_bit_0_phase_vote->loc_phase_wait.0@1 loc_bit_1_phase_vote->loc_phase_wait.2@1)))
(declare-const n_bit_1_phase_not_vote_cast_1@1 Int) (assert (>= n_bit_1_phase_not_vote_cast_1@1 0))
(assert (= n_bit_1_phase_not_vote_cast_1@1 loc_bit_1_phase_vote->loc_phase_wait.2@1))

; The guard n_phase_crashed_crashes < T
(assert (=> (>= group.1@1 1) (>= T 1)))

; The guard 2*n_bit_0_phase_not_vote_cast_0 > N && n_phase_not_vote >= N - T
(assert (=> (>= loc_phase_wait->loc_phase_zero.4@1 1) (and (>= (* 2 n_bit_0_phase_not_vote_cast_0@1) (+ N 1)) (>= (+ n_phase_not_vote@1 T) N))))

; The guard 2*n_bit_1_phase_not_vote_cast_1 > N && n_phase_not_vote >= N - T
(assert (=> (>= loc_phase_wait->loc_phase_one.5@1 1) (and (>= (* 2 n_bit_1_phase_not_vote_cast_1@1) (+ N 1)) (>= (+ n_phase_not_vote@1 T) N))))

; To break the property, here: loc_phase_one != 0 && loc_phase_zero != 0
(assert (>= loc_phase_one@1 1))
(assert (>= loc_phase_zero@1 1))

(check-sat)
