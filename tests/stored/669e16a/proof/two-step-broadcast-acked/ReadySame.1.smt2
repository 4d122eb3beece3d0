; Obligation 1 of 1 for ReadySame: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 F) 1)))
(assert (>= N 3))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_broadcaster@0 Int) (assert (>= loc_not_broadcaster@0 0))
(declare-const loc_broadcaster@0 Int) (assert (>= loc_broadcaster@0 0))
(declare-const loc_not_sent_Proposal@0 Int) (assert (>= loc_not_sent_Proposal@0 0))
(declare-const loc_broadcaster_not_sent_Proposal@0 Int) (assert (>= loc_broadcaster_not_sent_Proposal@0 0))
(declare-const loc_not_sent_Echo@0 Int) (assert (>= loc_not_sent_Echo@0 0))
(declare-const loc_broadcaster_not_sent_Echo@0 Int) (assert (>= loc_broadcaster_not_sent_Echo@0 0))
(declare-const loc_not_sent_Vote@0 Int) (assert (>= loc_not_sent_Vote@0 0))
(declare-const loc_broadcaster_not_sent_Vote@0 Int) (assert (>= loc_broadcaster_not_sent_Vote@0 0))
(declare-const loc_not_sent_Ack@0 Int) (assert (>= loc_not_sent_Ack@0 0))
(declare-const loc_broadcaster_not_sent_Ack@0 Int) (assert (>= loc_broadcaster_not_sent_Ack@0 0))
(declare-const loc_not_sent_Ready@0 Int) (assert (>= loc_not_sent_Ready@0 0))
(declare-const n_broadcaster@0 Int) (assert (>= n_broadcaster@0 0))
(assert (>= (+ loc_not_broadcaster@0 loc_broadcaster@0 F) N))
(assert (>= N (+ loc_not_broadcaster@0 loc_broadcaster@0 F)))
(assert (>= loc_not_sent_Proposal@0 loc_not_broadcaster@0))
(assert (>= loc_not_broadcaster@0 loc_not_sent_Proposal@0))
(assert (>= loc_broadcaster_not_sent_Proposal@0 loc_broadcaster@0))
(assert (>= loc_broadcaster@0 loc_broadcaster_not_sent_Proposal@0))
(assert (>= loc_not_sent_Echo@0 loc_not_broadcaster@0))
(assert (>= loc_not_broadcaster@0 loc_not_sent_Echo@0))
(assert (>= loc_broadcaster_not_sent_Echo@0 loc_broadcaster@0))
(assert (>= loc_broadcaster@0 loc_broadcaster_not_sent_Echo@0))
(assert (>= loc_not_sent_Vote@0 loc_not_broadcaster@0))
(assert (>= loc_not_broadcaster@0 loc_not_sent_Vote@0))
(assert (>= loc_broadcaster_not_sent_Vote@0 loc_broadcaster@0))
(assert (>= loc_broadcaster@0 loc_broadcaster_not_sent_Vote@0))
(assert (>= loc_not_sent_Ack@0 loc_not_broadcaster@0))
(assert (>= loc_not_broadcaster@0 loc_not_sent_Ack@0))
(assert (>= loc_broadcaster_not_sent_Ack@0 loc_broadcaster@0))
(assert (>= loc_broadcaster@0 loc_broadcaster_not_sent_Ack@0))
(assert (>= (+ loc_not_sent_Ready@0 F) N))
(assert (>= N (+ loc_not_sent_Ready@0 F)))
(assert (>= 1 loc_broadcaster@0))
(assert (>= (+ loc_broadcaster@0 F) 1))
(assert (>= n_broadcaster@0 loc_broadcaster@0))
(assert (>= loc_broadcaster@0 n_broadcaster@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.0@1 Int) (assert (>= loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.0@1 0))
(declare-const loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.1@1 Int) (assert (>= loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.1@1 0))
(declare-const loc_not_sent_Echo->loc_sent_Echo.2@1 Int) (assert (>= loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(declare-const loc_not_sent_Echo->loc_sent_Echo.3@1 Int) (assert (>= loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(declare-const loc_not_sent_Vote->loc_sent_Vote.6@1 Int) (assert (>= loc_not_sent_Vote->loc_sent_Vote.6@1 0))
(declare-const loc_not_sent_Vote->loc_sent_Vote.7@1 Int) (assert (>= loc_not_sent_Vote->loc_sent_Vote.7@1 0))
(declare-const loc_not_sent_Ack->loc_sent_Ack.10@1 Int) (assert (>= loc_not_sent_Ack->loc_sent_Ack.10@1 0))
(declare-const loc_not_sent_Ack->loc_sent_Ack.11@1 Int) (assert (>= loc_not_sent_Ack->loc_sent_Ack.11@1 0))
(declare-const loc_not_sent_Ready->loc_sent_Ready_0.14@1 Int) (assert (>= loc_not_sent_Ready->loc_sent_Ready_0.14@1 0))
(declare-const loc_not_sent_Ready->loc_sent_Ready_1.15@1 Int) (assert (>= loc_not_sent_Ready->loc_sent_Ready_1.15@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_broadcaster_not_sent_Proposal@1 Int) (assert (>= loc_broadcaster_not_sent_Proposal@1 0))
(assert (= (+ loc_broadcaster_not_sent_Proposal@1 loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.0@1 loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.1@1) loc_broadcaster_not_sent_Proposal@0))
(declare-const loc_broadcaster_sent_Proposal@1 Int) (assert (>= loc_broadcaster_sent_Proposal@1 0))
(assert (= loc_broadcaster_sent_Proposal@1 (+ loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.0@1 loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.1@1)))
(declare-const loc_not_sent_Echo@1 Int) (assert (>= loc_not_sent_Echo@1 0))
(assert (= (+ loc_not_sent_Echo@1 loc_not_sent_Echo->loc_sent_Echo.2@1 loc_not_sent_Echo->loc_sent_Echo.3@1) loc_not_sent_Echo@0))
(declare-const loc_sent_Echo@1 Int) (assert (>= loc_sent_Echo@1 0))
(assert (= loc_sent_Echo@1 (+ loc_not_sent_Echo->loc_sent_Echo.2@1 loc_not_sent_Echo->loc_sent_Echo.3@1)))
(declare-const loc_not_sent_Vote@1 Int) (assert (>= loc_not_sent_Vote@1 0))
(assert (= (+ loc_not_sent_Vote@1 loc_not_sent_Vote->loc_sent_Vote.6@1 loc_not_sent_Vote->loc_sent_Vote.7@1) loc_not_sent_Vote@0))
(declare-const loc_sent_Vote@1 Int) (assert (>= loc_sent_Vote@1 0))
(assert (= loc_sent_Vote@1 (+ loc_not_sent_Vote->loc_sent_Vote.6@1 loc_not_sent_Vote->loc_sent_Vote.7@1)))
(declare-const loc_not_sent_Ack@1 Int) (assert (>= loc_not_sent_Ack@1 0))
(assert (= (+ loc_not_sent_Ack@1 loc_not_sent_Ack->loc_sent_Ack.10@1 loc_not_sent_Ack->loc_sent_Ack.11@1) loc_not_sent_Ack@0))
(declare-const loc_sent_Ack@1 Int) (assert (>= loc_sent_Ack@1 0))
(assert (= loc_sent_Ack@1 (+ loc_not_sent_Ack->loc_sent_Ack.10@1 loc_not_sent_Ack->loc_sent_Ack.11@1)))
(declare-const loc_not_sent_Ready@1 Int) (assert (>= loc_not_sent_Ready@1 0))
(assert (= (+ loc_not_sent_Ready@1 loc_not_sent_Ready->loc_sent_Ready_0.14@1 loc_not_sent_Ready->loc_sent_Ready_1.15@1) loc_not_sent_Ready@0))
(declare-const loc_sent_Ready_0@1 Int) (assert (>= loc_sent_Ready_0@1 0))
(assert (= loc_sent_Ready_0@1 loc_not_sent_Ready->loc_sent_Ready_0.14@1))
(declare-const loc_sent_Ready_1@1 Int) (assert (>= loc_sent_Ready_1@1 0))
(assert (= loc_sent_Ready_1@1 loc_not_sent_Ready->loc_sent_Ready_1.15@1))
(declare-const n_Proposal_0_by_broadcaster@1 Int) (assert (>= n_Proposal_0_by_broadcaster@1 0))
(assert (= n_Proposal_0_by_broadcaster@1 loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.0@1))
(declare-const n_Proposal_1_by_broadcaster@1 Int) (assert (>= n_Proposal_1_by_broadcaster@1 0))
(assert (= n_Proposal_1_by_broadcaster@1 loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.1@1))
(declare-const n_Echo_0_by_others@1 Int) (assert (>= n_Echo_0_by_others@1 0))
(assert (= n_Echo_0_by_others@1 loc_not_sent_Echo->loc_sent_Echo.2@1))
(declare-const n_Echo_1_by_others@1 Int) (assert (>= n_Echo_1_by_others@1 0))
(assert (= n_Echo_1_by_others@1 loc_not_sent_Echo->loc_sent_Echo.3@1))
(declare-const n_Vote_0_by_others@1 Int) (assert (>= n_Vote_0_by_others@1 0))
(assert (= n_Vote_0_by_others@1 loc_not_sent_Vote->loc_sent_Vote.6@1))
(declare-const n_Vote_1_by_others@1 Int) (assert (>= n_Vote_1_by_others@1 0))
(assert (= n_Vote_1_by_others@1 loc_not_sent_Vote->loc_sent_Vote.7@1))
(declare-const n_Ack_0_by_others@1 Int) (assert (>= n_Ack_0_by_others@1 0))
(assert (= n_Ack_0_by_others@1 loc_not_sent_Ack->loc_sent_Ack.10@1))
(declare-const n_Ready_0@1 Int) (assert (>= n_Ready_0@1 0))
(assert (= n_Ready_0@1 loc_not_sent_Ready->loc_sent_Ready_0.14@1))
(declare-const n_Ack_1_by_others@1 Int) (assert (>= n_Ack_1_by_others@1 0))
(assert (= n_Ack_1_by_others@1 loc_not_sent_Ack->loc_sent_Ack.11@1))
(declare-const n_Ready_1@1 Int) (assert (>= n_Ready_1@1 0))
(assert (= n_Ready_1@1 loc_not_sent_Ready->loc_sent_Ready_1.15@1))

; The guard n_Proposal_0_by_broadcaster >= n_broadcaster
(assert (=> (>= loc_not_sent_Echo->loc_sent_Echo.2@1 1) (>= n_Proposal_0_by_broadcaster@1 n_broadcaster@0)))

; The guard n_Proposal_1_by_broadcaster >= n_broadcaster
(assert (=> (>= loc_not_sent_Echo->loc_sent_Echo.3@1 1) (>= n_Proposal_1_by_broadcaster@1 n_broadcaster@0)))

; The guard 2*n_broadcaster + 2*n_Echo_0_by_others >= N - 2*F + 2
(assert (=> (>= loc_not_sent_Vote->loc_sent_Vote.6@1 1) (>= (+ (* 2 n_broadcaster@0) (* 2 n_Echo_0_by_others@1) (* 2 F)) (+ N 2))))

; The guard 2*n_broadcaster + 2*n_Echo_1_by_others >= N - 2*F + 2
(assert (=> (>= loc_not_sent_Vote->loc_sent_Vote.7@1 1) (>= (+ (* 2 n_broadcaster@0) (* 2 n_Echo_1_by_others@1) (* 2 F)) (+ N 2))))

; The guard 2*n_broadcaster + 2*n_Echo_0_by_others > N - F || 2*n_broadcaster + 2*n_Vote_0_by_others > N - F
(assert (=> (>= loc_not_sent_Ack->loc_sent_Ack.10@1 1) (or (>= (+ (* 2 n_broadcaster@0) (* 2 n_Echo_0_by_others@1) F) (+ N 1)) (>= (+ (* 2 n_broadcaster@0) (* 2 n_Vote_0_by_others@1) F) (+ N 1)))))

; The guard 2*n_broadcaster + 2*n_Echo_1_by_others > N - F || 2*n_broadcaster + 2*n_Vote_1_by_others > N - F
(assert (=> (>= loc_not_sent_Ack->loc_sent_Ack.11@1 1) (or (>= (+ (* 2 n_broadcaster@0) (* 2 n_Echo_1_by_others@1) F) (+ N 1)) (>= (+ (* 2 n_broadcaster@0) (* 2 n_Vote_1_by_others@1) F) (+ N 1)))))

; The guard 2*n_broadcaster + 2*n_Ack_0_by_others > N - F || n_Ready_0 >= 1
(assert (=> (>= loc_not_sent_Ready->loc_sent_Ready_0.14@1 1) (or (>= (+ (* 2 n_broadcaster@0) (* 2 n_Ack_0_by_others@1) F) (+ N 1)) (>= n_Ready_0@1 2))))

; The guard 2*n_broadcaster + 2*n_Ack_1_by_others > N - F || n_Ready_1 >= 1
(assert (=> (>= loc_not_sent_Ready->loc_sent_Ready_1.15@1 1) (or (>= (+ (* 2 n_broadcaster@0) (* 2 n_Ack_1_by_others@1) F) (+ N 1)) (>= n_Ready_1@1 2))))

; To break the property, here: loc_sent_Ready_0 != 0 && loc_sent_Ready_1 != 0
(assert (>= loc_sent_Ready_0@1 1))
(assert (>= loc_sent_Ready_1@1 1))

; Atom 0 is n_Proposal_0_by_broadcaster >= n_broadcaster. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.before@1 () Bool (>= 0 n_broadcaster@0))
(define-fun atom.0.after@1 () Bool (>= n_Proposal_0_by_broadcaster@1 n_broadcaster@0))
(declare-const flip.0@1 Int)

; Atom 1 is n_Proposal_1_by_broadcaster >= n_broadcaster. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= 0 n_broadcaster@0))
(define-fun atom.1.after@1 () Bool (>= n_Proposal_1_by_broadcaster@1 n_broadcaster@0))
(declare-const flip.1@1 Int)

; Atom 2 is 2*n_broadcaster + 2*n_Echo_0_by_others >= N - 2*F + 2. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.before@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 F)) (+ N 2)))
(define-fun atom.2.after@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 n_Echo_0_by_others@1) (* 2 F)) (+ N 2)))
(declare-const flip.2@1 Int)

; Atom 3 is 2*n_broadcaster + 2*n_Echo_1_by_others >= N - 2*F + 2. flip.3@1 is when it turns true in segment 1.
(define-fun atom.3.before@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 F)) (+ N 2)))
(define-fun atom.3.after@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 n_Echo_1_by_others@1) (* 2 F)) (+ N 2)))
(declare-const flip.3@1 Int)

; Atom 4 is 2*n_broadcaster + 2*n_Echo_0_by_others > N - F. flip.4@1 is when it turns true in segment 1.
(define-fun atom.4.before@1 () Bool (>= (+ (* 2 n_broadcaster@0) F) (+ N 1)))
(define-fun atom.4.after@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 n_Echo_0_by_others@1) F) (+ N 1)))
(declare-const flip.4@1 Int)

; Atom 5 is 2*n_broadcaster + 2*n_Vote_0_by_others > N - F. flip.5@1 is when it turns true in segment 1.
(define-fun atom.5.before@1 () Bool (>= (+ (* 2 n_broadcaster@0) F) (+ N 1)))
(define-fun atom.5.after@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 n_Vote_0_by_others@1) F) (+ N 1)))
(declare-const flip.5@1 Int)

; Atom 6 is 2*n_broadcaster + 2*n_Echo_1_by_others > N - F. flip.6@1 is when it turns true in segment 1.
(define-fun atom.6.before@1 () Bool (>= (+ (* 2 n_broadcaster@0) F) (+ N 1)))
(define-fun atom.6.after@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 n_Echo_1_by_others@1) F) (+ N 1)))
(declare-const flip.6@1 Int)

; Atom 7 is 2*n_broadcaster + 2*n_Vote_1_by_others > N - F. flip.7@1 is when it turns true in segment 1.
(define-fun atom.7.before@1 () Bool (>= (+ (* 2 n_broadcaster@0) F) (+ N 1)))
(define-fun atom.7.after@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 n_Vote_1_by_others@1) F) (+ N 1)))
(declare-const flip.7@1 Int)

; Atom 8 is 2*n_broadcaster + 2*n_Ack_0_by_others > N - F. flip.8@1 is when it turns true in segment 1.
(define-fun atom.8.before@1 () Bool (>= (+ (* 2 n_broadcaster@0) F) (+ N 1)))
(define-fun atom.8.after@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 n_Ack_0_by_others@1) F) (+ N 1)))
(declare-const flip.8@1 Int)

; Atom 9 is n_Ready_0 >= 1. flip.9@1 is when it turns true in segment 1.
(define-fun atom.9.after@1 () Bool (>= n_Ready_0@1 1))
(declare-const flip.9@1 Int)

; Atom 10 is 2*n_broadcaster + 2*n_Ack_1_by_others > N - F. flip.10@1 is when it turns true in segment 1.
(define-fun atom.10.before@1 () Bool (>= (+ (* 2 n_broadcaster@0) F) (+ N 1)))
(define-fun atom.10.after@1 () Bool (>= (+ (* 2 n_broadcaster@0) (* 2 n_Ack_1_by_others@1) F) (+ N 1)))
(declare-const flip.10@1 Int)

; Atom 11 is n_Ready_1 >= 1. flip.11@1 is when it turns true in segment 1.
(define-fun atom.11.after@1 () Bool (>= n_Ready_1@1 1))
(declare-const flip.11@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.0.before@1) atom.0.after@1) (and (>= loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.0@1 n_broadcaster@0) (>= n_broadcaster@0 0))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= loc_broadcaster_not_sent_Proposal->loc_broadcaster_sent_Proposal.1@1 n_broadcaster@0) (>= n_broadcaster@0 0))))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.2.2@1 () Int (ite (or atom.0.before@1 (and atom.0.after@1 (>= flip.2@1 (+ flip.0@1 1)))) loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(assert (=> (and (not atom.2.before@1) atom.2.after@1) (and (>= (+ (* 2 n_broadcaster@0) (* 2 F) (* 2 early.2.2@1)) (+ N 2)) (>= (+ N 3) (+ (* 2 n_broadcaster@0) (* 2 F))))))

; Only rules that can fire before atom 3 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.3.3@1 () Int (ite (or atom.1.before@1 (and atom.1.after@1 (>= flip.3@1 (+ flip.1@1 1)))) loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(assert (=> (and (not atom.3.before@1) atom.3.after@1) (and (>= (+ (* 2 n_broadcaster@0) (* 2 F) (* 2 early.3.3@1)) (+ N 2)) (>= (+ N 3) (+ (* 2 n_broadcaster@0) (* 2 F))))))

; Only rules that can fire before atom 4 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.4.2@1 () Int (ite (or atom.0.before@1 (and atom.0.after@1 (>= flip.4@1 (+ flip.0@1 1)))) loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(assert (=> (and (not atom.4.before@1) atom.4.after@1) (and (>= (+ (* 2 n_broadcaster@0) F (* 2 early.4.2@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_broadcaster@0) F)))))

; Only rules that can fire before atom 5 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.5.4@1 () Int (ite (or atom.2.before@1 (and atom.2.after@1 (>= flip.5@1 (+ flip.2@1 1)))) loc_not_sent_Vote->loc_sent_Vote.6@1 0))
(assert (=> (and (not atom.5.before@1) atom.5.after@1) (and (>= (+ (* 2 n_broadcaster@0) F (* 2 early.5.4@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_broadcaster@0) F)))))

; Only rules that can fire before atom 6 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.6.3@1 () Int (ite (or atom.1.before@1 (and atom.1.after@1 (>= flip.6@1 (+ flip.1@1 1)))) loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(assert (=> (and (not atom.6.before@1) atom.6.after@1) (and (>= (+ (* 2 n_broadcaster@0) F (* 2 early.6.3@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_broadcaster@0) F)))))

; Only rules that can fire before atom 7 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.7.5@1 () Int (ite (or atom.3.before@1 (and atom.3.after@1 (>= flip.7@1 (+ flip.3@1 1)))) loc_not_sent_Vote->loc_sent_Vote.7@1 0))
(assert (=> (and (not atom.7.before@1) atom.7.after@1) (and (>= (+ (* 2 n_broadcaster@0) F (* 2 early.7.5@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_broadcaster@0) F)))))

; Only rules that can fire before atom 8 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.8.6@1 () Int (ite (or (or atom.4.before@1 (and atom.4.after@1 (>= flip.8@1 (+ flip.4@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.8@1 (+ flip.5@1 1))))) loc_not_sent_Ack->loc_sent_Ack.10@1 0))
(assert (=> (and (not atom.8.before@1) atom.8.after@1) (and (>= (+ (* 2 n_broadcaster@0) F (* 2 early.8.6@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_broadcaster@0) F)))))

; Only rules that can fire before atom 9 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.9.8@1 () Int (ite (or atom.8.before@1 (and atom.8.after@1 (>= flip.9@1 (+ flip.8@1 1)))) loc_not_sent_Ready->loc_sent_Ready_0.14@1 0))
(assert (=> atom.9.after@1 (>= early.9.8@1 1)))

; Only rules that can fire before atom 10 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.10.7@1 () Int (ite (or (or atom.6.before@1 (and atom.6.after@1 (>= flip.10@1 (+ flip.6@1 1)))) (or atom.7.before@1 (and atom.7.after@1 (>= flip.10@1 (+ flip.7@1 1))))) loc_not_sent_Ack->loc_sent_Ack.11@1 0))
(assert (=> (and (not atom.10.before@1) atom.10.after@1) (and (>= (+ (* 2 n_broadcaster@0) F (* 2 early.10.7@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_broadcaster@0) F)))))

; Only rules that can fire before atom 11 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.11.9@1 () Int (ite (or atom.10.before@1 (and atom.10.after@1 (>= flip.11@1 (+ flip.10@1 1)))) loc_not_sent_Ready->loc_sent_Ready_1.15@1 0))
(assert (=> atom.11.after@1 (>= early.11.9@1 1)))

(check-sat)
