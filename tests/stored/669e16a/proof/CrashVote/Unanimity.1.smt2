; Obligation 1 of 1 for Unanimity: schema 1, in tav's encoding 1.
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
(declare-const loc_bit_0_phase_vote->loc_bit_0_phase_wait_cast_0.0@1 Int) (assert (>= loc_bit_0_phase_vote->loc_bit_0_phase_wait_cast_0.0@1 0))
(declare-const loc_bit_0_phase_vote->loc_bit_0.1@1 Int) (assert (>= loc_bit_0_phase_vote->loc_bit_0.1@1 0))
(declare-const loc_bit_1_phase_vote->loc_bit_1.3@1 Int) (assert (>= loc_bit_1_phase_vote->loc_bit_1.3@1 0))
(declare-const loc_bit_0_phase_wait_cast_0->loc_bit_0.7@1 Int) (assert (>= loc_bit_0_phase_wait_cast_0->loc_bit_0.7@1 0))
(declare-const loc_bit_1_phase_wait_cast_1->loc_bit_1.11@1 Int) (assert (>= loc_bit_1_phase_wait_cast_1->loc_bit_1.11@1 0))
(define-fun group.1@1 () Int (+ loc_bit_0_phase_vote->loc_bit_0.1@1 loc_bit_1_phase_vote->loc_bit_1.3@1 loc_bit_0_phase_wait_cast_0->loc_bit_0.7@1 loc_bit_1_phase_wait_cast_1->loc_bit_1.11@1))
(declare-const loc_bit_1_phase_vote->loc_bit_1_phase_wait_cast_1.2@1 Int) (assert (>= loc_bit_1_phase_vote->loc_bit_1_phase_wait_cast_1.2@1 0))
(declare-const loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.4@1 Int) (assert (>= loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.4@1 0))
(declare-const loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.8@1 Int) (assert (>= loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.8@1 0))
(define-fun group.3@1 () Int (+ loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.4@1 loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.8@1))
(declare-const loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.6@1 Int) (assert (>= loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.6@1 0))
(declare-const loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.10@1 Int) (assert (>= loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.10@1 0))
(define-fun group.4@1 () Int (+ loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.6@1 loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.10@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_bit_0_phase_vote@1 Int) (assert (>= loc_bit_0_phase_vote@1 0))
(assert (= (+ loc_bit_0_phase_vote@1 loc_bit_0_phase_vote->loc_bit_0_phase_wait_cast_0.0@1 loc_bit_0_phase_vote->loc_bit_0.1@1) loc_bit_0_phase_vote@0))
(declare-const loc_bit_1_phase_vote@1 Int) (assert (>= loc_bit_1_phase_vote@1 0))
(assert (= (+ loc_bit_1_phase_vote@1 loc_bit_1_phase_vote->loc_bit_1.3@1 loc_bit_1_phase_vote->loc_bit_1_phase_wait_cast_1.2@1) loc_bit_1_phase_vote@0))
(declare-const loc_bit_0_phase_wait_cast_0@1 Int) (assert (>= loc_bit_0_phase_wait_cast_0@1 0))
(assert (= (+ loc_bit_0_phase_wait_cast_0@1 loc_bit_0_phase_wait_cast_0->loc_bit_0.7@1 loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.4@1 loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.6@1) loc_bit_0_phase_vote->loc_bit_0_phase_wait_cast_0.0@1))
(declare-const loc_bit_0@1 Int) (assert (>= loc_bit_0@1 0))
(assert (= loc_bit_0@1 (+ loc_bit_0_phase_vote->loc_bit_0.1@1 loc_bit_0_phase_wait_cast_0->loc_bit_0.7@1)))
(declare-const loc_bit_1_phase_wait_cast_1@1 Int) (assert (>= loc_bit_1_phase_wait_cast_1@1 0))
(assert (= (+ loc_bit_1_phase_wait_cast_1@1 loc_bit_1_phase_wait_cast_1->loc_bit_1.11@1 loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.8@1 loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.10@1) loc_bit_1_phase_vote->loc_bit_1_phase_wait_cast_1.2@1))
(declare-const loc_bit_1@1 Int) (assert (>= loc_bit_1@1 0))
(assert (= loc_bit_1@1 (+ loc_bit_1_phase_vote->loc_bit_1.3@1 loc_bit_1_phase_wait_cast_1->loc_bit_1.11@1)))
(declare-const loc_bit_0_cast_0@1 Int) (assert (>= loc_bit_0_cast_0@1 0))
(assert (= loc_bit_0_cast_0@1 (+ loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.4@1 loc_bit_0_phase_wait_cast_0->loc_bit_0_cast_0.6@1)))
(declare-const loc_bit_1_cast_1@1 Int) (assert (>= loc_bit_1_cast_1@1 0))
(assert (= loc_bit_1_cast_1@1 (+ loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.8@1 loc_bit_1_phase_wait_cast_1->loc_bit_1_cast_1.10@1)))
(declare-const n_phase_crashed_crashes@1 Int) (assert (>= n_phase_crashed_crashes@1 0))
(assert (= n_phase_crashed_crashes@1 group.1@1))
(declare-const n_bit_0_phase_not_vote_cast_0@1 Int) (assert (>= n_bit_0_phase_not_vote_cast_0@1 0))
(assert (= n_bit_0_phase_not_vote_cast_0@1 loc_bit_0_phase_vote->loc_bit_0_phase_wait_cast_0.0@1))
(declare-const n_phase_not_vote@1 Int) (assert (>= n_phase_not_vote@1 0))
(assert (= n_phase_not_vote@1 (+ loc_bit_0_phase_vote->loc_bit_0_phase_wait_cast_0.0@1 loc_bit_1_phase_vote->loc_bit_1_phase_wait_cast_1.2@1)))
(declare-const n_bit_1_phase_not_vote_cast_1@1 Int) (assert (>= n_bit_1_phase_not_vote_cast_1@1 0))
(assert (= n_bit_1_phase_not_vote_cast_1@1 loc_bit_1_phase_vote->loc_bit_1_phase_wait_cast_1.2@1))

; The guard n_phase_crashed_crashes < T
(assert (=> (>= group.1@1 1) (>= T 1)))

; The guard 2*n_bit_0_phase_not_vote_cast_0 > N && n_phase_not_vote >= N - T
(assert (=> (>= group.3@1 1) (and (>= (* 2 n_bit_0_phase_not_vote_cast_0@1) (+ N 1)) (>= (+ n_phase_not_vote@1 T) N))))

; The guard 2*n_bit_1_phase_not_vote_cast_1 >= N - 2*T && 2*n_bit_0_phase_not_vote_cast_0 >= N - 2*T && n_phase_not_vote >= N - T
(assert (=> (>= group.4@1 1) (and (>= (+ (* 2 n_bit_1_phase_not_vote_cast_1@1) (* 2 T)) N) (>= (+ (* 2 n_bit_0_phase_not_vote_cast_0@1) (* 2 T)) N) (>= (+ n_phase_not_vote@1 T) N))))

; To break the property, here: loc_bit_0_phase_vote == 0 && loc_bit_0_phase_wait_cast_0 == 0 && loc_bit_0 == 0 && loc_bit_0_cast_0 == 0 && (loc_bit_0_cast_0 != 0 || loc_bit_1_cast_1 != 0)
(assert (>= 0 (+ loc_bit_0_phase_vote@1 loc_bit_0_phase_wait_cast_0@1 loc_bit_0@1 loc_bit_0_cast_0@1)))
(assert (>= (+ loc_bit_0_cast_0@1 loc_bit_1_cast_1@1) 1))

(check-sat)
