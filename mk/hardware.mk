.PHONY: synth netlists release fusesoc

synth: setup ## measure area and speed, and simulate the netlists; fail on a missed target [ONLY=]
	$(PY) -m sincos_tools.synth --jobs 2 --page docs/hardware.md $(if $(ONLY),--only $(ONLY:%='%'))
