; Obligation 2 of 2 for Obligation: schema 2, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_value_0@0 Int) (assert (>= loc_value_0@0 0))
(declare-const loc_value_1@0 Int) (assert (>= loc_value_1@0 0))
(declare-const loc_value_0_not_sent_BVal@0 Int) (assert (>= loc_value_0_not_sent_BVal@0 0))
(declare-const loc_value_1_not_sent_BVal@0 Int) (assert (>= loc_value_1_not_sent_BVal@0 0))
(declare-const loc_value_0_not_sent_BVal_2@0 Int) (assert (>= loc_value_0_not_sent_BVal_2@0 0))
(declare-const loc_value_1_not_sent_BVal_2@0 Int) (assert (>= loc_value_1_not_sent_BVal_2@0 0))
(declare-const loc_not_has0@0 Int) (assert (>= loc_not_has0@0 0))
(declare-const loc_not_has1@0 Int) (assert (>= loc_not_has1@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(assert (>= (+ loc_value_0@0 loc_value_1@0 F) N))
(assert (>= N (+ loc_value_0@0 loc_value_1@0 F)))
(assert (>= loc_value_0_not_sent_BVal@0 loc_value_0@0))
(assert (>= loc_value_0@0 loc_value_0_not_sent_BVal@0))
(assert (>= loc_value_1_not_sent_BVal@0 loc_value_1@0))
(assert (>= loc_value_1@0 loc_value_1_not_sent_BVal@0))
(assert (>= loc_value_0_not_sent_BVal_2@0 loc_value_0@0))
(assert (>= loc_value_0@0 loc_value_0_not_sent_BVal_2@0))
(assert (>= loc_value_1_not_sent_BVal_2@0 loc_value_1@0))
(assert (>= loc_value_1@0 loc_value_1_not_sent_BVal_2@0))
(assert (>= (+ loc_not_has0@0 F) N))
(assert (>= N (+ loc_not_has0@0 F)))
(assert (>= (+ loc_not_has1@0 F) N))
(assert (>= N (+ loc_not_has1@0 F)))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, here: loc_value_1 > T
(assert (>= loc_value_1@0 (+ T 1)))

; To break the property, from here on: loc_not_has1 != 0
(assert (>= loc_not_has1@0 1))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 Int) (assert (>= loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 0))
(declare-const loc_value_0_not_sent_BVal->loc_sent_BVal_0.1@1 Int) (assert (>= loc_value_0_not_sent_BVal->loc_sent_BVal_0.1@1 0))
(declare-const loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1 Int) (assert (>= loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1 0))
(define-fun group.1@1 () Int (+ loc_value_0_not_sent_BVal->loc_sent_BVal_0.1@1 loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1))
(declare-const loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 Int) (assert (>= loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 0))
(declare-const loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.5@1 Int) (assert (>= loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.5@1 0))
(define-fun group.2@1 () Int (+ loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.5@1))
(declare-const loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1 Int) (assert (>= loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1 0))
(declare-const loc_not_has0->loc_has0.6@1 Int) (assert (>= loc_not_has0->loc_has0.6@1 0))
(declare-const loc_not_has1->loc_has1.7@1 Int) (assert (>= loc_not_has1->loc_has1.7@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_value_0_not_sent_BVal@1 Int) (assert (>= loc_value_0_not_sent_BVal@1 0))
(assert (= (+ loc_value_0_not_sent_BVal@1 loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 loc_value_0_not_sent_BVal->loc_sent_BVal_0.1@1) loc_value_0_not_sent_BVal@0))
(declare-const loc_value_1_not_sent_BVal@1 Int) (assert (>= loc_value_1_not_sent_BVal@1 0))
(assert (= (+ loc_value_1_not_sent_BVal@1 loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1) loc_value_1_not_sent_BVal@0))
(declare-const loc_sent_BVal_0@1 Int) (assert (>= loc_sent_BVal_0@1 0))
(assert (= loc_sent_BVal_0@1 (+ loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 loc_value_0_not_sent_BVal->loc_sent_BVal_0.1@1 loc_value_1_not_sent_BVal->loc_sent_BVal_0.2@1)))
(declare-const loc_value_0_not_sent_BVal_2@1 Int) (assert (>= loc_value_0_not_sent_BVal_2@1 0))
(assert (= (+ loc_value_0_not_sent_BVal_2@1 loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1) loc_value_0_not_sent_BVal_2@0))
(declare-const loc_value_1_not_sent_BVal_2@1 Int) (assert (>= loc_value_1_not_sent_BVal_2@1 0))
(assert (= (+ loc_value_1_not_sent_BVal_2@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.5@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1) loc_value_1_not_sent_BVal_2@0))
(declare-const loc_sent_BVal_1@1 Int) (assert (>= loc_sent_BVal_1@1 0))
(assert (= loc_sent_BVal_1@1 (+ loc_value_0_not_sent_BVal_2->loc_sent_BVal_1.3@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.5@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1)))
(declare-const loc_not_has0@1 Int) (assert (>= loc_not_has0@1 0))
(assert (= (+ loc_not_has0@1 loc_not_has0->loc_has0.6@1) loc_not_has0@0))
(declare-const loc_has0@1 Int) (assert (>= loc_has0@1 0))
(assert (= loc_has0@1 loc_not_has0->loc_has0.6@1))
(declare-const loc_not_has1@1 Int) (assert (>= loc_not_has1@1 0))
(assert (= (+ loc_not_has1@1 loc_not_has1->loc_has1.7@1) loc_not_has1@0))
(declare-const loc_has1@1 Int) (assert (>= loc_has1@1 0))
(assert (= loc_has1@1 loc_not_has1->loc_has1.7@1))
(declare-const n_BVal_0@1 Int) (assert (>= n_BVal_0@1 0))
(assert (= n_BVal_0@1 (+ loc_value_0_not_sent_BVal->loc_sent_BVal_0.0@1 group.1@1)))
(declare-const n_BVal_1@1 Int) (assert (>= n_BVal_1@1 0))
(assert (= n_BVal_1@1 (+ group.2@1 loc_value_1_not_sent_BVal_2->loc_sent_BVal_1.4@1)))
(assert (>= loc_not_has1@1 1))

; The guard n_BVal_0 >= T - F + 1
(assert (=> (>= group.1@1 1) (>= (+ n_BVal_0@1 F) (+ T 2))))

; The guard n_BVal_1 >= T - F + 1
(assert (=> (>= group.2@1 1) (>= (+ n_BVal_1@1 F) (+ T 2))))

; The guard n_BVal_0 >= 2*T - F + 1
(assert (=> (>= loc_not_has0->loc_has0.6@1 1) (>= (+ n_BVal_0@1 F) (+ (* 2 T) 1))))

; The guard n_BVal_1 >= 2*T - F + 1
(assert (=> (>= loc_not_has1->loc_has1.7@1 1) (>= (+ n_BVal_1@1 F) (+ (* 2 T) 1))))

; To break the property, from here on: loc_not_has1 != 0 && loc_value_0_not_sent_BVal == 0 && loc_value_1_not_sent_BVal_2 == 0 && (loc_value_1_not_sent_BVal == 0 || n_BVal_0 <= T) && ...
(assert (>= loc_not_has1@1 1))
(assert (>= 0 (+ loc_value_0_not_sent_BVal@1 loc_value_1_not_sent_BVal_2@1)))
(assert (or (>= 0 loc_value_1_not_sent_BVal@1) (>= T n_BVal_0@1)))
(assert (or (>= 0 loc_value_0_not_sent_BVal_2@1) (>= T n_BVal_1@1)))
(assert (or (>= 0 loc_not_has0@1) (>= (* 2 T) n_BVal_0@1)))
(assert (or (>= 0 loc_not_has1@1) (>= (* 2 T) n_BVal_1@1)))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_value_0@0 loc_value_1@0 loc_value_0_not_sent_BVal@1 loc_value_1_not_sent_BVal@1 loc_sent_BVal_0@1 loc_value_0_not_sent_BVal_2@1 loc_value_1_not_sent_BVal_2@1 loc_sent_BVal_1@1 loc_not_has0@1 loc_has0@1 loc_not_has1@1 loc_has1@1 loc_clock@0) 1))

(check-sat)
