.PHONY: demo paper bench sweep search

demo: setup ## correct three simulated faulty encoders on the RTL, and plot the result
	$(PY) -m sincos_tools.demo

paper: setup ## repeat the paper's experiments beside the RTL; rewrites docs/paper.md
	$(PY) -m sincos_dev.paper

bench: setup ## measure accuracy, robustness and speed; rewrites the figures in docs/ and the README [ONLY=part]
	$(PY) -m sincos_dev.benchmark $(if $(ONLY),--only $(ONLY))

search: setup ## look for signals on which a core is worse than no correction [SEED=n CASES=n]
	$(PY) -m sincos_dev.search $(if $(SEED),--seed $(SEED)) $(if $(CASES),--cases $(CASES))

sweep: setup ## measure settling, noise and stability over the rates; rewrites their tables in docs/
	$(PY) -m sincos_dev.tuning
