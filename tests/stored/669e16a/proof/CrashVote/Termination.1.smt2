; Obligation 1 of 1 for Termination: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(assert (>= N (+ (* 2 T) 1)))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_bit_0_phase_vote@0 Int) (assert (>= loc_bit_0_phase_vote@0 0))
(declare-const loc_bit_1_phase_vote@0 Int) (assert (>= loc_bit_1_phase_vote@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(assert (>= (+ loc_bit_0_phase_vote@0 loc_bit_1_phase_vote@0) N))
(assert (>= N (+ loc_bit_0_phase_vote@0 loc_bit_1_phase_vote@0)))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, from here on: loc_bit_0_phase_vote != 0 || loc_bit_1_phase_vote != 0 || loc_phase_wait != 0
(assert (>= (+ loc_bit_0_phase_vote@0 loc_bit_1_phase_vote@0) 1))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_bit_0_phase_vote->loc_phase_wait.0@1 Int) (assert (>= loc_bit_0_phase_vote->loc_phase_wait.0@1 0))
(declare-const loc_bit_0_phase_vote->loc_phase_crashed_crashes.1@1 Int) (assert (>= loc_bit_0_phase_vote->loc_phase_crashed_crashes.1@1 0))
(declare-const loc_bit_1_phase_vote->loc_phase_crashed_crashes.3@1 Int) (assert (>= loc_bit_1_phase_vote->loc_phase_crashed_crashes.3@1 0))
(declare-const loc_phase_wait->loc_bit_phase.7@1 Int) (assert (>= loc_phase_wait->loc_bit_phase.7@1 0))
(define-fun group.1@1 () Int (+ loc_bit_0_phase_vote->loc_phase_crashed_crashes.1@1 loc_bit_1_phase_vote->loc_phase_crashed_crashes.3@1 loc_phase_wait->loc_bit_phase.7@1))
(declare-const loc_bit_1_phase_vote->loc_phase_wait.2@1 Int) (assert (>= loc_bit_1_phase_vote->loc_phase_wait.2@1 0))
(declare-const loc_phase_wait->loc_bit_phase.4@1 Int) (assert (>= loc_phase_wait->loc_bit_phase.4@1 0))
(declare-const loc_phase_wait->loc_bit_phase.5@1 Int) (assert (>= loc_phase_wait->loc_bit_phase.5@1 0))
(declare-const loc_phase_wait->loc_bit_phase.6@1 Int) (assert (>= loc_phase_wait->loc_bit_phase.6@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_bit_0_phase_vote@1 Int) (assert (>= loc_bit_0_phase_vote@1 0))
(assert (= (+ loc_bit_0_phase_vote@1 loc_bit_0_phase_vote->loc_phase_wait.0@1 loc_bit_0_phase_vote->loc_phase_crashed_crashes.1@1) loc_bit_0_phase_vote@0))
(declare-const loc_bit_1_phase_vote@1 Int) (assert (>= loc_bit_1_phase_vote@1 0))
(assert (= (+ loc_bit_1_phase_vote@1 loc_bit_1_phase_vote->loc_phase_crashed_crashes.3@1 loc_bit_1_phase_vote->loc_phase_wait.2@1) loc_bit_1_phase_vote@0))
(declare-const loc_phase_wait@1 Int) (assert (>= loc_phase_wait@1 0))
(assert (= (+ loc_phase_wait@1 loc_phase_wait->loc_bit_phase.7@1 loc_phase_wait->loc_bit_phase.4@1 loc_phase_wait->loc_bit_phase.5@1 loc_phase_wait->loc_bit_phase.6@1) (+ loc_bit_0_phase_vote->loc_phase_wait.0@1 loc_bit_1_phase_vote->loc_phase_wait.2@1)))
(declare-const loc_phase_crashed_crashes@1 Int) (assert (>= loc_phase_crashed_crashes@1 0))
(assert (= loc_phase_crashed_crashes@1 (+ loc_bit_0_phase_vote->loc_phase_crashed_crashes.1@1 loc_bit_1_phase_vote->loc_phase_crashed_crashes.3@1)))
(declare-const loc_bit_phase@1 Int) (assert (>= loc_bit_phase@1 0))
(assert (= loc_bit_phase@1 (+ loc_phase_wait->loc_bit_phase.7@1 loc_phase_wait->loc_bit_phase.4@1 loc_phase_wait->loc_bit_phase.5@1 loc_phase_wait->loc_bit_phase.6@1)))
(declare-const n_phase_crashed_crashes@1 Int) (assert (>= n_phase_crashed_crashes@1 0))
(assert (= n_phase_crashed_crashes@1 group.1@1))
(declare-const n_bit_0_phase_not_vote_cast_0@1 Int) (assert (>= n_bit_0_phase_not_vote_cast_0@1 0))
(assert (= n_bit_0_phase_not_vote_cast_0@1 loc_bit_0_phase_vote->loc_phase_wait.0@1))
(declare-const n_phase_not_vote@1 Int) (assert (>= n_phase_not_vote@1 0))
(assert (= n_phase_not_vote@1 (+ loc_bit_0_phase_vote->loc_phase_wait.0@1 loc_bit_1_phase_vote->loc_phase_wait.2@1)))
(declare-const n_bit_1_phase_not_vote_cast_1@1 Int) (assert (>= n_bit_1_phase_not_vote_cast_1@1 0))
(assert (= n_bit_1_phase_not_vote_cast_1@1 loc_bit_1_phase_vote->loc_phase_wait.2@1))
(assert (>= (+ loc_bit_0_phase_vote@1 loc_bit_1_phase_vote@1 loc_phase_wait@1) 1))

; The guard n_phase_crashed_crashes < T
(assert (=> (>= group.1@1 1) (>= T 1)))

; The guard 2*n_bit_0_phase_not_vote_cast_0 > N && n_phase_not_vote >= N - T
(assert (=> (>= loc_phase_wait->loc_bit_phase.4@1 1) (and (>= (* 2 n_bit_0_phase_not_vote_cast_0@1) (+ N 1)) (>= (+ n_phase_not_vote@1 T) N))))

; The guard 2*n_bit_1_phase_not_vote_cast_1 > N && n_phase_not_vote >= N - T
(assert (=> (>= loc_phase_wait->loc_bit_phase.5@1 1) (and (>= (* 2 n_bit_1_phase_not_vote_cast_1@1) (+ N 1)) (>= (+ n_phase_not_vote@1 T) N))))

; The guard 2*n_bit_1_phase_not_vote_cast_1 >= N - 2*T && 2*n_bit_0_phase_not_vote_cast_0 >= N - 2*T && n_phase_not_vote >= N - T
(assert (=> (>= loc_phase_wait->loc_bit_phase.6@1 1) (and (>= (+ (* 2 n_bit_1_phase_not_vote_cast_1@1) (* 2 T)) N) (>= (+ (* 2 n_bit_0_phase_not_vote_cast_0@1) (* 2 T)) N) (>= (+ n_phase_not_vote@1 T) N))))

; To break the property, from here on: (loc_bit_0_phase_vote != 0 || loc_bit_1_phase_vote != 0 || loc_phase_wait != 0) && loc_bit_0_phase_vote == 0 && loc_bit_1_phase_vote == 0 && (loc_phase_wait == ...
(assert (>= (+ loc_bit_0_phase_vote@1 loc_bit_1_phase_vote@1 loc_phase_wait@1) 1))
(assert (>= 0 (+ loc_bit_0_phase_vote@1 loc_bit_1_phase_vote@1)))
(assert (or (>= 0 loc_phase_wait@1) (>= N (+ loc_phase_wait@1 loc_bit_phase@1 T 1))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_bit_0_phase_vote@1 loc_bit_1_phase_vote@1 loc_phase_wait@1 loc_phase_crashed_crashes@1 loc_bit_phase@1 loc_clock@0) 1))

; Atom 0 is n_phase_crashed_crashes >= T. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.before@1 () Bool (>= 0 T))
(define-fun atom.0.after@1 () Bool (>= n_phase_crashed_crashes@1 T))
(declare-const flip.0@1 Int)

; Atom 1 is 2*n_bit_0_phase_not_vote_cast_0 > N. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= 0 (+ N 1)))
(define-fun atom.1.after@1 () Bool (>= (* 2 n_bit_0_phase_not_vote_cast_0@1) (+ N 1)))
(declare-const flip.1@1 Int)

; Atom 2 is n_phase_not_vote >= N - T. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.before@1 () Bool (>= T N))
(define-fun atom.2.after@1 () Bool (>= (+ n_phase_not_vote@1 T) N))
(declare-const flip.2@1 Int)

; Atom 3 is 2*n_bit_1_phase_not_vote_cast_1 > N. flip.3@1 is when it turns true in segment 1.
(define-fun atom.3.before@1 () Bool (>= 0 (+ N 1)))
(define-fun atom.3.after@1 () Bool (>= (* 2 n_bit_1_phase_not_vote_cast_1@1) (+ N 1)))
(declare-const flip.3@1 Int)

; Atom 4 is 2*n_bit_1_phase_not_vote_cast_1 >= N - 2*T. flip.4@1 is when it turns true in segment 1.
(define-fun atom.4.before@1 () Bool (>= (* 2 T) N))
(define-fun atom.4.after@1 () Bool (>= (+ (* 2 n_bit_1_phase_not_vote_cast_1@1) (* 2 T)) N))
(declare-const flip.4@1 Int)

; Atom 5 is 2*n_bit_0_phase_not_vote_cast_0 >= N - 2*T. flip.5@1 is when it turns true in segment 1.
(define-fun atom.5.before@1 () Bool (>= (* 2 T) N))
(define-fun atom.5.after@1 () Bool (>= (+ (* 2 n_bit_0_phase_not_vote_cast_0@1) (* 2 T)) N))
(declare-const flip.5@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.0.1@1 () Int (ite (>= T 1) group.1@1 0))
(define-fun done.0.1@1 () Int (ite atom.0.after@1 group.1@1 0))
(assert (=> (and (not atom.0.before@1) atom.0.after@1) (and (>= early.0.1@1 T) (>= T done.0.1@1))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= (* 2 loc_bit_0_phase_vote->loc_phase_wait.0@1) (+ N 1)) (>= (+ N 2) 0))))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.2.before@1) atom.2.after@1) (and (>= (+ T loc_bit_0_phase_vote->loc_phase_wait.0@1 loc_bit_1_phase_vote->loc_phase_wait.2@1) N) (>= N T))))

; Only rules that can fire before atom 3 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.3.before@1) atom.3.after@1) (and (>= (* 2 loc_bit_1_phase_vote->loc_phase_wait.2@1) (+ N 1)) (>= (+ N 2) 0))))

; Only rules that can fire before atom 4 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.4.before@1) atom.4.after@1) (and (>= (+ (* 2 T) (* 2 loc_bit_1_phase_vote->loc_phase_wait.2@1)) N) (>= (+ N 1) (* 2 T)))))

; Only rules that can fire before atom 5 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.5.before@1) atom.5.after@1) (and (>= (+ (* 2 T) (* 2 loc_bit_0_phase_vote->loc_phase_wait.0@1)) N) (>= (+ N 1) (* 2 T)))))

(check-sat)
