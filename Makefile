PYTHON ?= python3
PORT ?= 8000

TASK := $(PYTHON) tasks.py
VENV_PYTHON := .venv/bin/python
BENCH_PYTHON := .venv-bench/bin/python

.PHONY: book serve lab pdf test test-slow lint bench bench-chapters bench-build
.PHONY: binder-check colab-check bounds-check lock venv venv-teach venv-dev clean

book pdf test test-slow lint:
	$(TASK) $@

serve:
	$(TASK) serve --port $(PORT)

lab:
	$(TASK) lab $(LAB_OPTIONS)

bench: .venv-bench/installed bench-build
	$(BENCH_PYTHON) -m benchmarks.panel
	$(BENCH_PYTHON) -m benchmarks.speed

bench-build: venv-dev
	$(VENV_PYTHON) -m benchmarks.building

bench-chapters: venv
	$(VENV_PYTHON) -m benchmarks.chapters

binder-check: book
	$(VENV_PYTHON) -m tools.binder

colab-check: venv
	$(VENV_PYTHON) -m tools.colab

bounds-check: venv
	$(VENV_PYTHON) -m tools.bounds

lock:
	$(PYTHON) -m tools.lock --upgrade

-include tools/coursework/targets.mk

venv:
	@$(TASK) setup read

venv-teach:
	@$(TASK) setup teach

venv-dev:
	@$(TASK) setup dev

# The packages compared with lifedist may want other versions than the book's.
.venv-bench/installed: pyproject.toml
	$(PYTHON) -m venv .venv-bench
	$(BENCH_PYTHON) -m pip install --disable-pip-version-check -e ".[bench]"
	touch $@

clean:
	rm -rf _build
