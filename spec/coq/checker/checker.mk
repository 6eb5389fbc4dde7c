# make verified      build checker/build/crwlf-verified, the extracted checker
# make install       build it, and put it beside the programs that cargo installs, or in PREFIX/bin
# make cross-check   hold it against the Rust checker; ARGS go to the harness

BUILD := checker/build
VERIFIED := $(BUILD)/crwlf-verified

PREFIX ?= $(or $(CARGO_INSTALL_ROOT),$(CARGO_HOME),$(HOME)/.cargo)

.PHONY: verified install cross-check

check verified: $(VERIFIED)

# Compiling this file writes the OCaml code, so it is out of date when the directory is gone.
checker/Extract.vo: $(BUILD)/stamp | commands
$(BUILD)/stamp:
	mkdir -p $(BUILD)
	touch $@

$(VERIFIED): checker/Extract.vo checker/driver.ml
	cp checker/driver.ml $(BUILD)
	cd $(BUILD) && ocamlopt -w -a -c verified.mli verified.ml
	cd $(BUILD) && ocamlopt -w +a-70 -warn-error +a unix.cmxa verified.cmx driver.ml -o crwlf-verified

install: $(VERIFIED)
	mkdir -p "$(PREFIX)/bin"
	install $(VERIFIED) "$(PREFIX)/bin"

cross-check: $(VERIFIED)
	cd ../.. && cargo run --locked -q -p crwlf-campaign --bin cross-check -- $(ARGS) $(abspath $(VERIFIED)) certificates tests

clean::
	rm -rf $(BUILD)
