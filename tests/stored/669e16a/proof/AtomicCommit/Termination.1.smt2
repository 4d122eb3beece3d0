; Obligation 1 of 1 for Termination: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const Participants@param Int) (assert (>= Participants@param 0))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_outcome_open_pc_vote@0 Int) (assert (>= loc_outcome_open_pc_vote@0 0))
(declare-const loc_willing_outcome_open_pc_vote@0 Int) (assert (>= loc_willing_outcome_open_pc_vote@0 0))
(declare-const loc_environment_outcome_open_pc_vote@0 Int) (assert (>= loc_environment_outcome_open_pc_vote@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(declare-const n_environment_not_ballots_FALSE@0 Int) (assert (>= n_environment_not_ballots_FALSE@0 0))
(assert (>= (+ loc_outcome_open_pc_vote@0 loc_willing_outcome_open_pc_vote@0 loc_environment_outcome_open_pc_vote@0) (+ Participants@param 1)))
(assert (>= (+ Participants@param 1) (+ loc_outcome_open_pc_vote@0 loc_willing_outcome_open_pc_vote@0 loc_environment_outcome_open_pc_vote@0)))
(assert (>= loc_environment_outcome_open_pc_vote@0 1))
(assert (>= 1 loc_environment_outcome_open_pc_vote@0))
(assert (>= n_environment_not_ballots_FALSE@0 loc_environment_outcome_open_pc_vote@0))
(assert (>= loc_environment_outcome_open_pc_vote@0 n_environment_not_ballots_FALSE@0))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, from here on: loc_outcome_open_pc_vote != 0 || loc_willing_outcome_open_pc_vote != 0 || loc_ballots_TRUE_willing_outcome_open_pc_learn != 0 || ...

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_outcome_open_pc_vote->loc_ballots_FALSE_outcome_abort_pc_Done.0@1 Int) (assert (>= loc_outcome_open_pc_vote->loc_ballots_FALSE_outcome_abort_pc_Done.0@1 0))
(declare-const loc_willing_outcome_open_pc_vote->loc_ballots_TRUE_willing_outcome_open_pc_learn.1@1 Int) (assert (>= loc_willing_outcome_open_pc_vote->loc_ballots_TRUE_willing_outcome_open_pc_learn.1@1 0))
(declare-const loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_.2@1 Int) (assert (>= loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_.2@1 0))
(declare-const loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p.3@1 Int) (assert (>= loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p.3@1 0))
(declare-const loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.4@1 Int) (assert (>= loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.4@1 0))
(declare-const loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.5@1 Int) (assert (>= loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.5@1 0))
(declare-const loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.6@1 Int) (assert (>= loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.6@1 0))
(declare-const loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.7@1 Int) (assert (>= loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.7@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_outcome_open_pc_vote@1 Int) (assert (>= loc_outcome_open_pc_vote@1 0))
(assert (= (+ loc_outcome_open_pc_vote@1 loc_outcome_open_pc_vote->loc_ballots_FALSE_outcome_abort_pc_Done.0@1) loc_outcome_open_pc_vote@0))
(declare-const loc_willing_outcome_open_pc_vote@1 Int) (assert (>= loc_willing_outcome_open_pc_vote@1 0))
(assert (= (+ loc_willing_outcome_open_pc_vote@1 loc_willing_outcome_open_pc_vote->loc_ballots_TRUE_willing_outcome_open_pc_learn.1@1) loc_willing_outcome_open_pc_vote@0))
(declare-const loc_environment_outcome_open_pc_vote@1 Int) (assert (>= loc_environment_outcome_open_pc_vote@1 0))
(assert (= (+ loc_environment_outcome_open_pc_vote@1 loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_.2@1 loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p.3@1) loc_environment_outcome_open_pc_vote@0))
(declare-const loc_ballots_FALSE_outcome_abort_pc_Done@1 Int) (assert (>= loc_ballots_FALSE_outcome_abort_pc_Done@1 0))
(assert (= loc_ballots_FALSE_outcome_abort_pc_Done@1 loc_outcome_open_pc_vote->loc_ballots_FALSE_outcome_abort_pc_Done.0@1))
(declare-const loc_ballots_TRUE_willing_outcome_open_pc_learn@1 Int) (assert (>= loc_ballots_TRUE_willing_outcome_open_pc_learn@1 0))
(assert (= (+ loc_ballots_TRUE_willing_outcome_open_pc_learn@1 loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.4@1 loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.5@1) loc_willing_outcome_open_pc_vote->loc_ballots_TRUE_willing_outcome_open_pc_learn.1@1))
(declare-const loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_@1 Int) (assert (>= loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_@1 0))
(assert (= (+ loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_@1 loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.6@1) loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_.2@1))
(declare-const loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 Int) (assert (>= loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 0))
(assert (= (+ loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.7@1) loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p.3@1))
(declare-const loc_ballots_TRUE_willing_outcome_not_open_pc_Done@1 Int) (assert (>= loc_ballots_TRUE_willing_outcome_not_open_pc_Done@1 0))
(assert (= loc_ballots_TRUE_willing_outcome_not_open_pc_Done@1 (+ loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.4@1 loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.5@1)))
(declare-const loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1 Int) (assert (>= loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1 0))
(assert (= loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1 (+ loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.6@1 loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.7@1)))
(declare-const n_environment_outcome_open_set_pc_coordinator_Done_pc_vote@1 Int) (assert (>= n_environment_outcome_open_set_pc_coordinator_Done_pc_vote@1 0))
(assert (= n_environment_outcome_open_set_pc_coordinator_Done_pc_vote@1 (+ loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_.2@1 loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p.3@1)))
(declare-const n_environment_not_ballots_FALSE@1 Int) (assert (>= n_environment_not_ballots_FALSE@1 0))
(assert (= n_environment_not_ballots_FALSE@1 (+ n_environment_not_ballots_FALSE@0 loc_willing_outcome_open_pc_vote->loc_ballots_TRUE_willing_outcome_open_pc_learn.1@1)))
(declare-const n_ballots_FALSE_outcome_abort_pc_Done@1 Int) (assert (>= n_ballots_FALSE_outcome_abort_pc_Done@1 0))
(assert (= n_ballots_FALSE_outcome_abort_pc_Done@1 loc_outcome_open_pc_vote->loc_ballots_FALSE_outcome_abort_pc_Done.0@1))
(declare-const n_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_pc@1 Int) (assert (>= n_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_pc@1 0))
(assert (= n_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_pc@1 (+ loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_.2@1 loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.7@1)))
(declare-const n_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_pc_@1 Int) (assert (>= n_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_pc_@1 0))
(assert (= n_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_pc_@1 (+ loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p.3@1 loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.6@1)))
(assert (or (>= (+ loc_outcome_open_pc_vote@1 loc_willing_outcome_open_pc_vote@1 loc_ballots_TRUE_willing_outcome_open_pc_learn@1) 1) (>= 0 (+ loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_@1 loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1))))

; The guard n_environment_outcome_open_set_pc_coordinator_Done_pc_vote == 0 && n_environment_not_ballots_FALSE >= Participants + 1
(assert (=> (>= loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_.2@1 1) (>= n_environment_not_ballots_FALSE@1 (+ Participants@param 1))))

; The guard n_environment_outcome_open_set_pc_coordinator_Done_pc_vote == 0 && n_ballots_FALSE_outcome_abort_pc_Done >= 1
(assert (=> (>= loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p.3@1 1) (>= n_ballots_FALSE_outcome_abort_pc_Done@1 1)))

; The guard n_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_pc >= 1 && n_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_pc_ == 0
(assert (=> (>= loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.4@1 1) (>= n_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_pc@1 1)))

; The guard n_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_pc_ >= 1
(assert (=> (>= loc_ballots_TRUE_willing_outcome_open_pc_learn->loc_ballots_TRUE_willing_outcome_not_open_pc_Done.5@1 1) (>= n_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_pc_@1 1)))

; The guard n_environment_outcome_open_set_pc_coordinator_Done_pc_vote == 0 && n_ballots_FALSE_outcome_abort_pc_Done >= 1
(assert (=> (>= loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.6@1 1) (>= n_ballots_FALSE_outcome_abort_pc_Done@1 1)))

; The guard n_environment_outcome_open_set_pc_coordinator_Done_pc_vote == 0 && n_environment_not_ballots_FALSE >= Participants + 1
(assert (=> (>= loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.7@1 1) (>= n_environment_not_ballots_FALSE@1 (+ Participants@param 1))))
(assert (=> (>= (+ loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_.2@1 loc_environment_outcome_open_pc_vote->loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p.3@1 loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.6@1 loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p->loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc.7@1) 1) (>= (+ loc_outcome_open_pc_vote@0 loc_willing_outcome_open_pc_vote@0) 1)))

; To break the property, from here on: (loc_outcome_open_pc_vote != 0 || loc_willing_outcome_open_pc_vote != 0 || loc_ballots_TRUE_willing_outcome_open_pc_learn != 0 || ...
(assert (or (>= (+ loc_outcome_open_pc_vote@1 loc_willing_outcome_open_pc_vote@1 loc_ballots_TRUE_willing_outcome_open_pc_learn@1) 1) (>= 0 (+ loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_@1 loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1))))
(assert (>= 0 (+ loc_outcome_open_pc_vote@1 loc_willing_outcome_open_pc_vote@1)))
(assert (or (>= (+ loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_@1 loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1) 1) (and (>= 0 loc_ballots_FALSE_outcome_abort_pc_Done@1) (>= (+ loc_outcome_open_pc_vote@1 loc_willing_outcome_open_pc_vote@1 loc_ballots_FALSE_outcome_abort_pc_Done@1) 1))))
(assert (or (>= (+ loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1) 1) (>= 0 (+ loc_outcome_open_pc_vote@1 loc_willing_outcome_open_pc_vote@1 loc_ballots_TRUE_willing_outcome_open_pc_learn@1)) (>= 0 (+ loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_@1 loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1))))
(assert (or (>= 0 (+ loc_outcome_open_pc_vote@1 loc_willing_outcome_open_pc_vote@1 loc_ballots_TRUE_willing_outcome_open_pc_learn@1)) (>= 0 (+ loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_outcome_open_pc_vote@1 loc_willing_outcome_open_pc_vote@1 loc_environment_outcome_open_pc_vote@1 loc_ballots_FALSE_outcome_abort_pc_Done@1 loc_ballots_TRUE_willing_outcome_open_pc_learn@1 loc_environment_set_verdict_commit_outcome_open_set_pc_coordinator_Done_@1 loc_environment_set_verdict_abort_outcome_open_set_pc_coordinator_Done_p@1 loc_ballots_TRUE_willing_outcome_not_open_pc_Done@1 loc_environment_set_verdict_commit_set_verdict_abort_outcome_open_set_pc@1 loc_clock@0) 1))

(check-sat)
