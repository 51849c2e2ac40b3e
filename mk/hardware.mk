.PHONY: synth boards release fusesoc diagrams

synth: setup ## measure area and speed, simulate the netlists; fail on a missed target [ONLY=builds]
	$(PY) -m sincos_dev.synth --jobs 2 --simulate --page docs/hardware.md \
		$(if $(ONLY),--only $(ONLY:%='%'))

boards: setup ## build bitstreams into build/boards; fail unless timing is met [ONLY=board ULX3S=12k FRONT_END=resolver]
	$(PY) -m sincos_dev.boards $(if $(ONLY),--only $(ONLY)) $(if $(ULX3S),--ulx3s $(ULX3S)) \
		$(if $(FRONT_END),--front-end $(FRONT_END)) $(if $(ONLY)$(ULX3S)$(FRONT_END),,--page docs/encoder.md)

release: setup ## write dist/sincos-cores-rtl-<version>.tar.gz
	$(PY) -m sincos_dev.release dist

# FuseSoC drives Yosys through Tcl, which the Yosys from PyPI lacks.
fusesoc: setup ## run the lint, sim and synth targets of the release's FuseSoC core
	@sh scripts/system-packages.sh yosys
	$(PY) -m pytest tb/tests/dev/test_release_fusesoc.py

diagrams: setup ## redraw the block and timing diagrams of the datasheets
	$(PY) -m sincos_dev.diagrams
