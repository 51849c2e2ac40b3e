.PHONY: signoff formal code-coverage mutation mutant regress regress-merge waves-of-failures

SIGNOFF = $(if $(RTL),SINCOS_RTL="$(RTL)" )$(PY) -m sincos_dev.signoff --jobs $(JOBS)
HOW_MANY = $(if $(MUTANTS),--mutants "$(MUTANTS)")

signoff: setup ## tests, plan, coverage, mutation and proofs; writes build/signoff/report.html [SLOW=1 MUTANTS=n]
	$(SIGNOFF) all $(HOW_MANY) $(if $(filter-out 0,$(SLOW)),--slow) $(if $(RTL),,--page docs/signoff.md)

formal: setup ## run the proofs, their covers, and each on a broken copy of the RTL [ONLY=proofs]
	$(SIGNOFF) formal $(ONLY)

code-coverage: setup ## fail under 100 % of lines and branches, or 95 % of toggles
	$(SIGNOFF) code-coverage

mutation: setup ## seed a fresh draw of faults into the RTL; fail if too many survive [MUTANTS=n DRAW=seed]
	$(SIGNOFF) mutation $(HOW_MANY) $(if $(DRAW),--draw "$(DRAW)")

mutant: setup ## write a copy of the RTL with one of those faults: NAME=its name
	$(SIGNOFF) mutant "$(NAME)"

regress: setup ## all tests, the slow ones too, over many seeds [SEEDS=n SEED=first SHARD=i/n WORKERS=]
	$(SIGNOFF) regress --seeds "$(or $(SEEDS),1)" --first-seed "$(or $(SEED),1)" \
		--shard "$(or $(SHARD),1/1)" --workers "$(WORKERS)" \
		-- $(if $(SIM),--sim=$(SIM)) $(SELECTION) $(PYTEST_ARGS)

regress-merge: setup ## merge the results and coverage of the shards in build/regress
	$(SIGNOFF) merge

waves-of-failures: setup ## rerun the tests that failed, with waves, into build/failures [SEED=n]
	$(SIGNOFF) failures --seed "$(or $(SEED),1)"
