; Obligation 2 of 2 for Justification: schema 2, in tav's encoding 1.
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
(declare-const loc_value_0@0 Int) (assert (>= loc_value_0@0 0))
(declare-const loc_value_0_not_sent_BVal@0 Int) (assert (>= loc_value_0_not_sent_BVal@0 0))
(declare-const loc_value_1_not_sent_BVal@0 Int) (assert (>= loc_value_1_not_sent_BVal@0 0))
(declare-const loc_value_0_not_sent_BVal_2@0 Int) (assert (>= loc_value_0_not_sent_BVal_2@0 0))
(declare-const loc_value_1_not_sent_BVal_2@0 Int) (assert (>= loc_value_1_not_sent_BVal_2@0 0))
(declare-const loc_not_has0@0 Int) (assert (>= loc_not_has0@0 0))
(declare-const loc_not_has1@0 Int) (assert (>= loc_not_has1@0 0))
(assert (>= (+ loc_value_0@0 F) N))
(assert (>= N (+ loc_value_0@0 F)))
(assert (>= loc_value_0_not_sent_BVal@0 loc_value_0@0))
(assert (>= loc_value_0@0 loc_value_0_not_sent_BVal@0))
(assert (>= loc_value_1_not_sent_BVal@0 0))
(assert (>= 0 loc_value_1_not_sent_BVal@0))
(assert (>= loc_value_0_not_sent_BVal_2@0 loc_value_0@0))
(assert (>= loc_value_0@0 loc_value_0_not_sent_BVal_2@0))
(assert (>= loc_value_1_not_sent_BVal_2@0 0))
(assert (>= 0 loc_value_1_not_sent_BVal_2@0))
(assert (>= (+ loc_not_has0@0 F) N))
(assert (>= N (+ loc_not_has0@0 F)))
(assert (>= (+ loc_not_has1@0 F) N))
(assert (>= N (+ loc_not_has1@0 F)))

; To break the property, here: loc_value_1 == 0

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 Int) (assert (>= loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 0))
(declare-const loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1 Int) (assert (>= loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1 0))
(declare-const loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 Int) (assert (>= loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 0))
(declare-const loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1 Int) (assert (>= loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1 0))
(declare-const loc_not_has1->loc_has1.7@1 Int) (assert (>= loc_not_has1->loc_has1.7@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_value_0_not_sent_BVal@1 Int) (assert (>= loc_value_0_not_sent_BVal@1 0))
(assert (= (+ loc_value_0_not_sent_BVal@1 loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1) loc_value_0_not_sent_BVal@0))
(declare-const loc_value_1_not_sent_BVal@1 Int) (assert (>= loc_value_1_not_sent_BVal@1 0))
(assert (= (+ loc_value_1_not_sent_BVal@1 loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1) loc_value_1_not_sent_BVal@0))
(declare-const loc_sent_BVal_0@1 Int) (assert (>= loc_sent_BVal_0@1 0))
(assert (= loc_sent_BVal_0@1 (+ loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1)))
(declare-const loc_value_0_not_sent_BVal_2@1 Int) (assert (>= loc_value_0_not_sent_BVal_2@1 0))
(assert (= (+ loc_value_0_not_sent_BVal_2@1 loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1) loc_value_0_not_sent_BVal_2@0))
(declare-const loc_value_1_not_sent_BVal_2@1 Int) (assert (>= loc_value_1_not_sent_BVal_2@1 0))
(assert (= (+ loc_value_1_not_sent_BVal_2@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1) loc_value_1_not_sent_BVal_2@0))
(declare-const loc_sent_BVal_1@1 Int) (assert (>= loc_sent_BVal_1@1 0))
(assert (= loc_sent_BVal_1@1 (+ loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1)))
(declare-const loc_not_has1@1 Int) (assert (>= loc_not_has1@1 0))
(assert (= (+ loc_not_has1@1 loc_not_has1->loc_has1.7@1) loc_not_has1@0))
(declare-const loc_has1@1 Int) (assert (>= loc_has1@1 0))
(assert (= loc_has1@1 loc_not_has1->loc_has1.7@1))
(declare-const n_BVal_0@1 Int) (assert (>= n_BVal_0@1 0))
(assert (= n_BVal_0@1 (+ loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1)))
(declare-const n_BVal_1@1 Int) (assert (>= n_BVal_1@1 0))
(assert (= n_BVal_1@1 (+ loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1)))

; The guard n_BVal_0 >= T - F + 1
(assert (=> (>= loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1 1) (>= (+ n_BVal_0@1 F) (+ T 2))))

; The guard n_BVal_1 >= T - F + 1
(assert (=> (>= loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 1) (>= (+ n_BVal_1@1 F) (+ T 2))))

; The guard n_BVal_1 >= 2*T - F
(assert (=> (>= loc_not_has1->loc_has1.7@1 1) (>= (+ n_BVal_1@1 F) (* 2 T))))

; To break the property, here: loc_has1 != 0
(assert (>= loc_has1@1 1))

; Atom 0 is n_BVal_0 >= T - F + 1. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.before@1 () Bool (>= F (+ T 1)))
(define-fun atom.0.after@1 () Bool (>= (+ n_BVal_0@1 F) (+ T 1)))
(declare-const flip.0@1 Int)

; Atom 1 is n_BVal_1 >= T - F + 1. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= F (+ T 1)))
(define-fun atom.1.after@1 () Bool (>= (+ n_BVal_1@1 F) (+ T 1)))
(declare-const flip.1@1 Int)

; Atom 2 is n_BVal_1 >= 2*T - F. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.before@1 () Bool (>= F (* 2 T)))
(define-fun atom.2.after@1 () Bool (>= (+ n_BVal_1@1 F) (* 2 T)))
(declare-const flip.2@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.0.1@1 () Int (ite atom.0.before@1 loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1 0))
(assert (=> (and (not atom.0.before@1) atom.0.after@1) (and (>= (+ F loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 early.0.1@1) (+ T 1)) (>= (+ T 1) F))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.1.2@1 () Int (ite atom.1.before@1 loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 0))
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= (+ F early.1.2@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1) (+ T 1)) (>= (+ T 1) F))))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.2.2@1 () Int (ite (or atom.1.before@1 (and atom.1.after@1 (>= flip.2@1 (+ flip.1@1 1)))) loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 0))
(assert (=> (and (not atom.2.before@1) atom.2.after@1) (and (>= (+ F early.2.2@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1) (* 2 T)) (>= (* 2 T) F))))

(check-sat)
