.PHONY: registers check-registers ripple

registers: setup ## regenerate all that derives from the settings and the SystemRDL, and the file lists
	$(PY) -m sincos_dev.registers

check-registers: setup ## fail if one of those is stale
	$(PY) -m sincos_dev.registers --check

ripple: setup ## measure the speed ripple on the RTL, and rewrite its table in docs/benchmarks.md
	$(PY) -m sincos_dev.ripple --page docs/benchmarks.md
