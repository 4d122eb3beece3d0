; Obligation 1 of 2 for Validity: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const Nodes@param Int) (assert (>= Nodes@param 0))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_input_a_decision_None@0 Int) (assert (>= loc_input_a_decision_None@0 0))
(declare-const loc_input_b_decision_None@0 Int) (assert (>= loc_input_b_decision_None@0 0))
(declare-const c_choose_a_b@0 Int) (assert (>= c_choose_a_b@0 0))
(assert (>= (+ loc_input_a_decision_None@0 loc_input_b_decision_None@0) Nodes@param))
(assert (>= Nodes@param (+ loc_input_a_decision_None@0 loc_input_b_decision_None@0)))
(assert (>= 1 c_choose_a_b@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 Int) (assert (>= loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 0))
(declare-const loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 Int) (assert (>= loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 0))
(declare-const loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 Int) (assert (>= loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 0))
(declare-const loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1 Int) (assert (>= loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1 0))
(declare-const loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a.4@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a.4@1 0))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_a.6@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_a.6@1 0))
(declare-const loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a.8@1 Int) (assert (>= loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a.8@1 0))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_a.10@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_a.10@1 0))
(define-fun group.4@1 () Int (+ loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a.4@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_a.6@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a.8@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_a.10@1))
(declare-const loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b.5@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b.5@1 0))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_b.7@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_b.7@1 0))
(declare-const loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b.9@1 Int) (assert (>= loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b.9@1 0))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_b.11@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_b.11@1 0))
(define-fun group.5@1 () Int (+ loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b.5@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_b.7@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b.9@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_b.11@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_input_a_decision_None@1 Int) (assert (>= loc_input_a_decision_None@1 0))
(assert (= (+ loc_input_a_decision_None@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1) loc_input_a_decision_None@0))
(declare-const loc_input_b_decision_None@1 Int) (assert (>= loc_input_b_decision_None@1 0))
(assert (= (+ loc_input_b_decision_None@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1) loc_input_b_decision_None@0))
(declare-const loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None@1 0))
(assert (= (+ loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None@1 loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a.4@1 loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b.5@1) loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None@1 0))
(assert (= (+ loc_input_a_offered_set_pool_a_true_decision_None@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_a.6@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_b.7@1) loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1))
(declare-const loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None@1 Int) (assert (>= loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None@1 0))
(assert (= (+ loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a.8@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b.9@1) loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None@1 0))
(assert (= (+ loc_input_b_offered_set_pool_b_true_decision_None@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_a.10@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_b.11@1) loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1))
(declare-const loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a@1 0))
(assert (= loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a@1 loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a.4@1))
(declare-const loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b@1 0))
(assert (= loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b@1 loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b.5@1))
(declare-const loc_input_a_offered_set_pool_a_true_decision_a@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_a@1 0))
(assert (= loc_input_a_offered_set_pool_a_true_decision_a@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_a.6@1))
(declare-const loc_input_a_offered_set_pool_a_true_decision_b@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_b@1 0))
(assert (= loc_input_a_offered_set_pool_a_true_decision_b@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_b.7@1))
(declare-const loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a@1 Int) (assert (>= loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a@1 0))
(assert (= loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a.8@1))
(declare-const loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b@1 Int) (assert (>= loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b@1 0))
(assert (= loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b.9@1))
(declare-const loc_input_b_offered_set_pool_b_true_decision_a@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_a@1 0))
(assert (= loc_input_b_offered_set_pool_b_true_decision_a@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_a.10@1))
(declare-const loc_input_b_offered_set_pool_b_true_decision_b@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_b@1 0))
(assert (= loc_input_b_offered_set_pool_b_true_decision_b@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_b.11@1))
(declare-const n_offered_set_pool_b_true@1 Int) (assert (>= n_offered_set_pool_b_true@1 0))
(assert (= n_offered_set_pool_b_true@1 (+ loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1)))
(declare-const n_offered_set_pool_a_true@1 Int) (assert (>= n_offered_set_pool_a_true@1 0))
(assert (= n_offered_set_pool_a_true@1 (+ loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1)))
(declare-const n_offered@1 Int) (assert (>= n_offered@1 0))
(assert (= n_offered@1 (+ loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1)))

; The guard n_offered_set_pool_b_true >= 1
(assert (=> (>= loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 1) (>= n_offered_set_pool_b_true@1 2)))

; The guard n_offered_set_pool_b_true == 0

; The guard n_offered_set_pool_a_true >= 1
(assert (=> (>= loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 1) (>= n_offered_set_pool_a_true@1 2)))

; The guard n_offered_set_pool_a_true == 0

; The guard (n_offered_set_pool_a_true >= 1 && n_offered_set_pool_b_true == 0 && n_offered >= Nodes) || (n_offered_set_pool_a_true >= 1 && c_choose_a_b == 0 && n_offered ...
(assert (=> (>= group.4@1 1) (or (and (>= n_offered_set_pool_a_true@1 1) (>= n_offered@1 Nodes@param)) (and (>= n_offered_set_pool_a_true@1 1) (>= 0 c_choose_a_b@0) (>= n_offered@1 Nodes@param)))))

; The guard (n_offered_set_pool_a_true == 0 && n_offered_set_pool_b_true >= 1 && n_offered >= Nodes) || (n_offered_set_pool_b_true >= 1 && c_choose_a_b >= 1 && n_offered ...
(assert (=> (>= group.5@1 1) (or (and (>= n_offered_set_pool_b_true@1 1) (>= n_offered@1 Nodes@param)) (and (>= n_offered_set_pool_b_true@1 1) (>= c_choose_a_b@0 1) (>= n_offered@1 Nodes@param)))))

; To break the property, here: (loc_input_b_decision_None == 0 && loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None == 0 && loc_input_b_offered_set_pool_b_true_decision_None ...
(assert (or (and (>= 0 (+ loc_input_b_decision_None@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None@1 loc_input_b_offered_set_pool_b_true_decision_None@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b@1 loc_input_b_offered_set_pool_b_true_decision_a@1 loc_input_b_offered_set_pool_b_true_decision_b@1)) (>= (+ loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b@1 loc_input_a_offered_set_pool_a_true_decision_b@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_b@1 loc_input_b_offered_set_pool_b_true_decision_b@1) 1)) (and (>= 0 (+ loc_input_a_decision_None@1 loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None@1 loc_input_a_offered_set_pool_a_true_decision_None@1 loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a@1 loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_b@1 loc_input_a_offered_set_pool_a_true_decision_a@1 loc_input_a_offered_set_pool_a_true_decision_b@1)) (>= (+ loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_a@1 loc_input_a_offered_set_pool_a_true_decision_a@1 loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_a@1 loc_input_b_offered_set_pool_b_true_decision_a@1) 1))))

; Atom 0 is n_offered_set_pool_b_true >= 1. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.after@1 () Bool (>= n_offered_set_pool_b_true@1 1))
(declare-const flip.0@1 Int)

; Atom 1 is n_offered_set_pool_a_true >= 1. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.after@1 () Bool (>= n_offered_set_pool_a_true@1 1))
(declare-const flip.1@1 Int)

; Atom 2 is n_offered >= Nodes. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.before@1 () Bool (>= 0 Nodes@param))
(define-fun atom.2.after@1 () Bool (>= n_offered@1 Nodes@param))
(declare-const flip.2@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.0.2@1 () Int (ite (and atom.1.after@1 (>= flip.0@1 (+ flip.1@1 1))) loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 0))
(define-fun done.0.3@1 () Int (ite (not (or (not atom.1.after@1) (>= flip.1@1 (+ flip.0@1 1)))) loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1 0))
(assert (=> atom.0.after@1 (and (>= (+ early.0.2@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1) 1) (>= 1 done.0.3@1))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.1.0@1 () Int (ite (and atom.0.after@1 (>= flip.1@1 (+ flip.0@1 1))) loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 0))
(define-fun done.1.1@1 () Int (ite (not (or (not atom.0.after@1) (>= flip.0@1 (+ flip.1@1 1)))) loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 0))
(assert (=> atom.1.after@1 (and (>= (+ early.1.0@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1) 1) (>= 1 done.1.1@1))))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.2.0@1 () Int (ite (and atom.0.after@1 (>= flip.2@1 (+ flip.0@1 1))) loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 0))
(define-fun done.2.1@1 () Int (ite (not (or (not atom.0.after@1) (>= flip.0@1 (+ flip.2@1 1)))) loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 0))
(define-fun early.2.2@1 () Int (ite (and atom.1.after@1 (>= flip.2@1 (+ flip.1@1 1))) loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 0))
(define-fun done.2.3@1 () Int (ite (not (or (not atom.1.after@1) (>= flip.1@1 (+ flip.2@1 1)))) loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1 0))
(assert (=> (and (not atom.2.before@1) atom.2.after@1) (and (>= (+ early.2.0@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 early.2.2@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1) Nodes@param) (>= Nodes@param (+ done.2.1@1 done.2.3@1)))))

; One moment at which all holds of (n_offered_set_pool_a_true >= 1 && n_offered_set_pool_b_true == 0 && n_offered >= Nodes) || (n_offered_set_pool_a_true >= 1 && c_choose_a_b == 0 && n_offered ...
(declare-const moment.0.0@1 Int) (assert (>= moment.0.0@1 0))
(assert (>= (+ loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1) moment.0.0@1))
(declare-const moment.0.1@1 Int) (assert (>= moment.0.1@1 0))
(assert (>= loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 moment.0.1@1))
(declare-const moment.0.2@1 Int) (assert (>= moment.0.2@1 0))
(assert (>= loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1 moment.0.2@1))
(assert (=> (>= group.4@1 1) (or (and (>= (+ moment.0.0@1 moment.0.1@1) 1) (>= 0 (+ moment.0.0@1 moment.0.2@1)) (>= (+ moment.0.0@1 moment.0.1@1 moment.0.2@1) Nodes@param)) (and (>= (+ moment.0.0@1 moment.0.1@1) 1) (>= 0 c_choose_a_b@0) (>= (+ moment.0.0@1 moment.0.1@1 moment.0.2@1) Nodes@param)))))

; One moment at which all holds of (n_offered_set_pool_a_true == 0 && n_offered_set_pool_b_true >= 1 && n_offered >= Nodes) || (n_offered_set_pool_b_true >= 1 && c_choose_a_b >= 1 && n_offered ...
(declare-const moment.1.0@1 Int) (assert (>= moment.1.0@1 0))
(assert (>= (+ loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1) moment.1.0@1))
(declare-const moment.1.1@1 Int) (assert (>= moment.1.1@1 0))
(assert (>= loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 moment.1.1@1))
(declare-const moment.1.2@1 Int) (assert (>= moment.1.2@1 0))
(assert (>= loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1 moment.1.2@1))
(assert (=> (>= group.5@1 1) (or (and (>= 0 (+ moment.1.0@1 moment.1.1@1)) (>= (+ moment.1.0@1 moment.1.2@1) 1) (>= (+ moment.1.0@1 moment.1.1@1 moment.1.2@1) Nodes@param)) (and (>= (+ moment.1.0@1 moment.1.2@1) 1) (>= c_choose_a_b@0 1) (>= (+ moment.1.0@1 moment.1.1@1 moment.1.2@1) Nodes@param)))))

(check-sat)
