; Obligation 1 of 1 for Integrity: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 F) 1)))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_Nodes_pc_run@0 Int) (assert (>= loc_Nodes_pc_run@0 0))
(declare-const loc_Nodes_Sender_pc_run@0 Int) (assert (>= loc_Nodes_Sender_pc_run@0 0))
(declare-const loc_Nodes_Byzantine_pc_lie@0 Int) (assert (>= loc_Nodes_Byzantine_pc_lie@0 0))
(declare-const loc_Nodes_Byzantine_Sender_pc_lie@0 Int) (assert (>= loc_Nodes_Byzantine_Sender_pc_lie@0 0))
(declare-const loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b@0 Int) (assert (>= loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b@0 0))
(declare-const loc_Nodes_Byzantine_pc_lie_not_network_echo_a_not_network_echo_b@0 Int) (assert (>= loc_Nodes_Byzantine_pc_lie_not_network_echo_a_not_network_echo_b@0 0))
(declare-const loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b@0 Int) (assert (>= loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b@0 0))
(declare-const loc_Nodes_Byzantine_pc_lie_not_network_ready_a_not_network_ready_b@0 Int) (assert (>= loc_Nodes_Byzantine_pc_lie_not_network_ready_a_not_network_ready_b@0 0))
(declare-const loc_Nodes_not_network_start_a_not_network_start_b@0 Int) (assert (>= loc_Nodes_not_network_start_a_not_network_start_b@0 0))
(declare-const loc_Nodes_Sender_not_network_start_a_not_network_start_b@0 Int) (assert (>= loc_Nodes_Sender_not_network_start_a_not_network_start_b@0 0))
(declare-const loc_Nodes_Byzantine_not_network_start_a_not_network_start_b@0 Int) (assert (>= loc_Nodes_Byzantine_not_network_start_a_not_network_start_b@0 0))
(declare-const loc_Nodes_Byzantine_Sender_not_network_start_a_not_network_start_b@0 Int) (assert (>= loc_Nodes_Byzantine_Sender_not_network_start_a_not_network_start_b@0 0))
(declare-const loc_Nodes_output_None@0 Int) (assert (>= loc_Nodes_output_None@0 0))
(declare-const loc_Nodes_Byzantine_output_None@0 Int) (assert (>= loc_Nodes_Byzantine_output_None@0 0))
(declare-const n_Nodes_Byzantine_Sender_pc_lie@0 Int) (assert (>= n_Nodes_Byzantine_Sender_pc_lie@0 0))
(declare-const n_network_echo_a_not_network_echo_b@0 Int) (assert (>= n_network_echo_a_not_network_echo_b@0 0))
(declare-const n_network_ready_a_not_network_ready_b@0 Int) (assert (>= n_network_ready_a_not_network_ready_b@0 0))
(declare-const n_not_network_echo_a_network_echo_b@0 Int) (assert (>= n_not_network_echo_a_network_echo_b@0 0))
(declare-const n_not_network_ready_a_network_ready_b@0 Int) (assert (>= n_not_network_ready_a_network_ready_b@0 0))
(assert (>= (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0 loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0) N))
(assert (>= N (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0 loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0)))
(assert (>= loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b@0 (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0)))
(assert (>= (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0) loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b@0))
(assert (>= loc_Nodes_Byzantine_pc_lie_not_network_echo_a_not_network_echo_b@0 (+ loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0)))
(assert (>= (+ loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0) loc_Nodes_Byzantine_pc_lie_not_network_echo_a_not_network_echo_b@0))
(assert (>= loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b@0 (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0)))
(assert (>= (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0) loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b@0))
(assert (>= loc_Nodes_Byzantine_pc_lie_not_network_ready_a_not_network_ready_b@0 (+ loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0)))
(assert (>= (+ loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0) loc_Nodes_Byzantine_pc_lie_not_network_ready_a_not_network_ready_b@0))
(assert (>= loc_Nodes_not_network_start_a_not_network_start_b@0 loc_Nodes_pc_run@0))
(assert (>= loc_Nodes_pc_run@0 loc_Nodes_not_network_start_a_not_network_start_b@0))
(assert (>= loc_Nodes_Sender_not_network_start_a_not_network_start_b@0 loc_Nodes_Sender_pc_run@0))
(assert (>= loc_Nodes_Sender_pc_run@0 loc_Nodes_Sender_not_network_start_a_not_network_start_b@0))
(assert (>= loc_Nodes_Byzantine_not_network_start_a_not_network_start_b@0 loc_Nodes_Byzantine_pc_lie@0))
(assert (>= loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_not_network_start_a_not_network_start_b@0))
(assert (>= loc_Nodes_Byzantine_Sender_not_network_start_a_not_network_start_b@0 loc_Nodes_Byzantine_Sender_pc_lie@0))
(assert (>= loc_Nodes_Byzantine_Sender_pc_lie@0 loc_Nodes_Byzantine_Sender_not_network_start_a_not_network_start_b@0))
(assert (>= loc_Nodes_output_None@0 (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0)))
(assert (>= (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0) loc_Nodes_output_None@0))
(assert (>= loc_Nodes_Byzantine_output_None@0 (+ loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0)))
(assert (>= (+ loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0) loc_Nodes_Byzantine_output_None@0))
(assert (>= (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0 F) N))
(assert (>= N (+ loc_Nodes_pc_run@0 loc_Nodes_Sender_pc_run@0 F)))
(assert (>= (+ loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0) F))
(assert (>= F (+ loc_Nodes_Byzantine_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0)))
(assert (>= (+ loc_Nodes_Sender_pc_run@0 loc_Nodes_Byzantine_Sender_pc_lie@0) 1))
(assert (>= 1 (+ loc_Nodes_Sender_pc_run@0 loc_Nodes_Byzantine_Sender_pc_lie@0)))
(assert (>= n_Nodes_Byzantine_Sender_pc_lie@0 loc_Nodes_Byzantine_Sender_pc_lie@0))
(assert (>= loc_Nodes_Byzantine_Sender_pc_lie@0 n_Nodes_Byzantine_Sender_pc_lie@0))
(assert (>= n_network_echo_a_not_network_echo_b@0 loc_Nodes_Byzantine_pc_lie_not_network_echo_a_not_network_echo_b@0))
(assert (>= loc_Nodes_Byzantine_pc_lie_not_network_echo_a_not_network_echo_b@0 n_network_echo_a_not_network_echo_b@0))
(assert (>= n_network_ready_a_not_network_ready_b@0 loc_Nodes_Byzantine_pc_lie_not_network_ready_a_not_network_ready_b@0))
(assert (>= loc_Nodes_Byzantine_pc_lie_not_network_ready_a_not_network_ready_b@0 n_network_ready_a_not_network_ready_b@0))
(assert (>= n_not_network_echo_a_network_echo_b@0 loc_Nodes_Byzantine_pc_lie_not_network_echo_a_not_network_echo_b@0))
(assert (>= loc_Nodes_Byzantine_pc_lie_not_network_echo_a_not_network_echo_b@0 n_not_network_echo_a_network_echo_b@0))
(assert (>= n_not_network_ready_a_network_ready_b@0 loc_Nodes_Byzantine_pc_lie_not_network_ready_a_not_network_ready_b@0))
(assert (>= loc_Nodes_Byzantine_pc_lie_not_network_ready_a_not_network_ready_b@0 n_not_network_ready_a_network_ready_b@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.0@1 Int) (assert (>= loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.0@1 0))
(declare-const loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.1@1 Int) (assert (>= loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.1@1 0))
(declare-const loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.2@1 Int) (assert (>= loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.2@1 0))
(declare-const loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.3@1 Int) (assert (>= loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.3@1 0))
(declare-const loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_a.4@1 Int) (assert (>= loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_a.4@1 0))
(declare-const loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_b.5@1 Int) (assert (>= loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_b.5@1 0))
(declare-const loc_Nodes_output_None->loc_Nodes_output_a.6@1 Int) (assert (>= loc_Nodes_output_None->loc_Nodes_output_a.6@1 0))
(declare-const loc_Nodes_output_None->loc_Nodes_output_b.7@1 Int) (assert (>= loc_Nodes_output_None->loc_Nodes_output_b.7@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b@1 Int) (assert (>= loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b@1 0))
(assert (= (+ loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b@1 loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.0@1 loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.1@1) loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b@0))
(declare-const loc_Nodes_pc_run_network_echo_a_network_echo_b@1 Int) (assert (>= loc_Nodes_pc_run_network_echo_a_network_echo_b@1 0))
(assert (= loc_Nodes_pc_run_network_echo_a_network_echo_b@1 (+ loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.0@1 loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.1@1)))
(declare-const loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b@1 Int) (assert (>= loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b@1 0))
(assert (= (+ loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b@1 loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.2@1 loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.3@1) loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b@0))
(declare-const loc_Nodes_pc_run_network_ready_a_network_ready_b@1 Int) (assert (>= loc_Nodes_pc_run_network_ready_a_network_ready_b@1 0))
(assert (= loc_Nodes_pc_run_network_ready_a_network_ready_b@1 (+ loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.2@1 loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.3@1)))
(declare-const loc_Nodes_Sender_not_network_start_a_not_network_start_b@1 Int) (assert (>= loc_Nodes_Sender_not_network_start_a_not_network_start_b@1 0))
(assert (= (+ loc_Nodes_Sender_not_network_start_a_not_network_start_b@1 loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_a.4@1 loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_b.5@1) loc_Nodes_Sender_not_network_start_a_not_network_start_b@0))
(declare-const loc_Nodes_Sender_network_start_a@1 Int) (assert (>= loc_Nodes_Sender_network_start_a@1 0))
(assert (= loc_Nodes_Sender_network_start_a@1 loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_a.4@1))
(declare-const loc_Nodes_Sender_network_start_b@1 Int) (assert (>= loc_Nodes_Sender_network_start_b@1 0))
(assert (= loc_Nodes_Sender_network_start_b@1 loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_b.5@1))
(declare-const loc_Nodes_output_None@1 Int) (assert (>= loc_Nodes_output_None@1 0))
(assert (= (+ loc_Nodes_output_None@1 loc_Nodes_output_None->loc_Nodes_output_a.6@1 loc_Nodes_output_None->loc_Nodes_output_b.7@1) loc_Nodes_output_None@0))
(declare-const loc_Nodes_output_a@1 Int) (assert (>= loc_Nodes_output_a@1 0))
(assert (= loc_Nodes_output_a@1 loc_Nodes_output_None->loc_Nodes_output_a.6@1))
(declare-const loc_Nodes_output_b@1 Int) (assert (>= loc_Nodes_output_b@1 0))
(assert (= loc_Nodes_output_b@1 loc_Nodes_output_None->loc_Nodes_output_b.7@1))
(declare-const n_Nodes_Sender_network_start_a@1 Int) (assert (>= n_Nodes_Sender_network_start_a@1 0))
(assert (= n_Nodes_Sender_network_start_a@1 loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_a.4@1))
(declare-const n_Nodes_Sender_network_start_b@1 Int) (assert (>= n_Nodes_Sender_network_start_b@1 0))
(assert (= n_Nodes_Sender_network_start_b@1 loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_b.5@1))
(declare-const n_network_echo_a_not_network_echo_b@1 Int) (assert (>= n_network_echo_a_not_network_echo_b@1 0))
(assert (= n_network_echo_a_not_network_echo_b@1 (+ n_network_echo_a_not_network_echo_b@0 loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.0@1)))
(declare-const n_network_ready_a_not_network_ready_b@1 Int) (assert (>= n_network_ready_a_not_network_ready_b@1 0))
(assert (= n_network_ready_a_not_network_ready_b@1 (+ n_network_ready_a_not_network_ready_b@0 loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.2@1)))
(declare-const n_not_network_echo_a_network_echo_b@1 Int) (assert (>= n_not_network_echo_a_network_echo_b@1 0))
(assert (= n_not_network_echo_a_network_echo_b@1 (+ n_not_network_echo_a_network_echo_b@0 loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.1@1)))
(declare-const n_not_network_ready_a_network_ready_b@1 Int) (assert (>= n_not_network_ready_a_network_ready_b@1 0))
(assert (= n_not_network_ready_a_network_ready_b@1 (+ n_not_network_ready_a_network_ready_b@0 loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.3@1)))

; The guard n_Nodes_Sender_network_start_a >= 1 || n_Nodes_Byzantine_Sender_pc_lie >= 1
(assert (=> (>= loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.0@1 1) (or (>= n_Nodes_Sender_network_start_a@1 1) (>= n_Nodes_Byzantine_Sender_pc_lie@0 1))))

; The guard n_Nodes_Sender_network_start_b >= 1 || n_Nodes_Byzantine_Sender_pc_lie >= 1
(assert (=> (>= loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.1@1 1) (or (>= n_Nodes_Sender_network_start_b@1 1) (>= n_Nodes_Byzantine_Sender_pc_lie@0 1))))

; The guard 2*n_network_echo_a_not_network_echo_b > N + F || n_network_ready_a_not_network_ready_b >= F + 1
(assert (=> (>= loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.2@1 1) (or (>= (* 2 n_network_echo_a_not_network_echo_b@1) (+ N F 1)) (>= n_network_ready_a_not_network_ready_b@1 (+ F 2)))))

; The guard 2*n_not_network_echo_a_network_echo_b > N + F || n_not_network_ready_a_network_ready_b >= F + 1
(assert (=> (>= loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.3@1 1) (or (>= (* 2 n_not_network_echo_a_network_echo_b@1) (+ N F 1)) (>= n_not_network_ready_a_network_ready_b@1 (+ F 2)))))

; The guard n_network_ready_a_not_network_ready_b >= 2*F + 1
(assert (=> (>= loc_Nodes_output_None->loc_Nodes_output_a.6@1 1) (>= n_network_ready_a_not_network_ready_b@1 (+ (* 2 F) 1))))

; The guard n_not_network_ready_a_network_ready_b >= 2*F + 1
(assert (=> (>= loc_Nodes_output_None->loc_Nodes_output_b.7@1 1) (>= n_not_network_ready_a_network_ready_b@1 (+ (* 2 F) 1))))

; To break the property, here: loc_Nodes_Byzantine_Sender_pc_lie == 0 && ((loc_Nodes_Byzantine_Sender_pc_lie == 0 && loc_Nodes_Sender_network_start_b == 0 && loc_Nodes_output_b != 0) || ...
(assert (>= 0 loc_Nodes_Byzantine_Sender_pc_lie@0))
(assert (or (and (>= 0 (+ loc_Nodes_Byzantine_Sender_pc_lie@0 loc_Nodes_Sender_network_start_b@1)) (>= loc_Nodes_output_b@1 1)) (and (>= 0 loc_Nodes_Sender_network_start_b@1) (>= (+ loc_Nodes_Sender_pc_run@0 loc_Nodes_Byzantine_Sender_pc_lie@0) 1) (>= loc_Nodes_output_b@1 1)) (and (>= 0 (+ loc_Nodes_Byzantine_Sender_pc_lie@0 loc_Nodes_Sender_network_start_a@1)) (>= loc_Nodes_output_a@1 1)) (and (>= 0 loc_Nodes_Sender_network_start_a@1) (>= (+ loc_Nodes_Sender_pc_run@0 loc_Nodes_Byzantine_Sender_pc_lie@0) 1) (>= loc_Nodes_output_a@1 1))))

; Atom 0 is n_Nodes_Sender_network_start_a >= 1. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.after@1 () Bool (>= n_Nodes_Sender_network_start_a@1 1))
(declare-const flip.0@1 Int)

; Atom 1 is n_Nodes_Sender_network_start_b >= 1. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.after@1 () Bool (>= n_Nodes_Sender_network_start_b@1 1))
(declare-const flip.1@1 Int)

; Atom 2 is 2*n_network_echo_a_not_network_echo_b > N + F. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.before@1 () Bool (>= (* 2 n_network_echo_a_not_network_echo_b@0) (+ N F 1)))
(define-fun atom.2.after@1 () Bool (>= (* 2 n_network_echo_a_not_network_echo_b@1) (+ N F 1)))
(declare-const flip.2@1 Int)

; Atom 3 is n_network_ready_a_not_network_ready_b >= F + 1. flip.3@1 is when it turns true in segment 1.
(define-fun atom.3.before@1 () Bool (>= n_network_ready_a_not_network_ready_b@0 (+ F 1)))
(define-fun atom.3.after@1 () Bool (>= n_network_ready_a_not_network_ready_b@1 (+ F 1)))
(declare-const flip.3@1 Int)

; Atom 4 is 2*n_not_network_echo_a_network_echo_b > N + F. flip.4@1 is when it turns true in segment 1.
(define-fun atom.4.before@1 () Bool (>= (* 2 n_not_network_echo_a_network_echo_b@0) (+ N F 1)))
(define-fun atom.4.after@1 () Bool (>= (* 2 n_not_network_echo_a_network_echo_b@1) (+ N F 1)))
(declare-const flip.4@1 Int)

; Atom 5 is n_not_network_ready_a_network_ready_b >= F + 1. flip.5@1 is when it turns true in segment 1.
(define-fun atom.5.before@1 () Bool (>= n_not_network_ready_a_network_ready_b@0 (+ F 1)))
(define-fun atom.5.after@1 () Bool (>= n_not_network_ready_a_network_ready_b@1 (+ F 1)))
(declare-const flip.5@1 Int)

; Atom 6 is n_network_ready_a_not_network_ready_b >= 2*F + 1. flip.6@1 is when it turns true in segment 1.
(define-fun atom.6.before@1 () Bool (>= n_network_ready_a_not_network_ready_b@0 (+ (* 2 F) 1)))
(define-fun atom.6.after@1 () Bool (>= n_network_ready_a_not_network_ready_b@1 (+ (* 2 F) 1)))
(declare-const flip.6@1 Int)

; Atom 7 is n_not_network_ready_a_network_ready_b >= 2*F + 1. flip.7@1 is when it turns true in segment 1.
(define-fun atom.7.before@1 () Bool (>= n_not_network_ready_a_network_ready_b@0 (+ (* 2 F) 1)))
(define-fun atom.7.after@1 () Bool (>= n_not_network_ready_a_network_ready_b@1 (+ (* 2 F) 1)))
(declare-const flip.7@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> atom.0.after@1 (>= loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_a.4@1 1)))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> atom.1.after@1 (>= loc_Nodes_Sender_not_network_start_a_not_network_start_b->loc_Nodes_Sender_network_start_b.5@1 1)))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.2.0@1 () Int (ite (or (and atom.0.after@1 (>= flip.2@1 (+ flip.0@1 1))) (>= n_Nodes_Byzantine_Sender_pc_lie@0 1)) loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.0@1 0))
(assert (=> (and (not atom.2.before@1) atom.2.after@1) (and (>= (+ (* 2 n_network_echo_a_not_network_echo_b@0) (* 2 early.2.0@1)) (+ N F 1)) (>= (+ N F 2) (* 2 n_network_echo_a_not_network_echo_b@0)))))

; Only rules that can fire before atom 3 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.3.2@1 () Int (ite (or (or atom.2.before@1 (and atom.2.after@1 (>= flip.3@1 (+ flip.2@1 1)))) atom.3.before@1) loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.2@1 0))
(assert (=> (and (not atom.3.before@1) atom.3.after@1) (and (>= (+ n_network_ready_a_not_network_ready_b@0 early.3.2@1) (+ F 1)) (>= (+ F 1) n_network_ready_a_not_network_ready_b@0))))

; Only rules that can fire before atom 4 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.4.1@1 () Int (ite (or (and atom.1.after@1 (>= flip.4@1 (+ flip.1@1 1))) (>= n_Nodes_Byzantine_Sender_pc_lie@0 1)) loc_Nodes_pc_run_not_network_echo_a_not_network_echo_b->loc_Nodes_pc_run_network_echo_a_network_echo_b.1@1 0))
(assert (=> (and (not atom.4.before@1) atom.4.after@1) (and (>= (+ (* 2 n_not_network_echo_a_network_echo_b@0) (* 2 early.4.1@1)) (+ N F 1)) (>= (+ N F 2) (* 2 n_not_network_echo_a_network_echo_b@0)))))

; Only rules that can fire before atom 5 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.5.3@1 () Int (ite (or (or atom.4.before@1 (and atom.4.after@1 (>= flip.5@1 (+ flip.4@1 1)))) atom.5.before@1) loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.3@1 0))
(assert (=> (and (not atom.5.before@1) atom.5.after@1) (and (>= (+ n_not_network_ready_a_network_ready_b@0 early.5.3@1) (+ F 1)) (>= (+ F 1) n_not_network_ready_a_network_ready_b@0))))

; Only rules that can fire before atom 6 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.6.2@1 () Int (ite (or (or atom.2.before@1 (and atom.2.after@1 (>= flip.6@1 (+ flip.2@1 1)))) (or atom.3.before@1 (and atom.3.after@1 (>= flip.6@1 (+ flip.3@1 1))))) loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.2@1 0))
(assert (=> (and (not atom.6.before@1) atom.6.after@1) (and (>= (+ n_network_ready_a_not_network_ready_b@0 early.6.2@1) (+ (* 2 F) 1)) (>= (+ (* 2 F) 1) n_network_ready_a_not_network_ready_b@0))))

; Only rules that can fire before atom 7 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.7.3@1 () Int (ite (or (or atom.4.before@1 (and atom.4.after@1 (>= flip.7@1 (+ flip.4@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.7@1 (+ flip.5@1 1))))) loc_Nodes_pc_run_not_network_ready_a_not_network_ready_b->loc_Nodes_pc_run_network_ready_a_network_ready_b.3@1 0))
(assert (=> (and (not atom.7.before@1) atom.7.after@1) (and (>= (+ n_not_network_ready_a_network_ready_b@0 early.7.3@1) (+ (* 2 F) 1)) (>= (+ (* 2 F) 1) n_not_network_ready_a_network_ready_b@0))))

(check-sat)
