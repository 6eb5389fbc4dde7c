# make verified      build checker/build/crwlf-verified, the extracted checker
# make cross-check   hold it against the Rust checker; ARGS go to the harness

BUILD := checker/build
VERIFIED := $(BUILD)/crwlf-verified

.PHONY: verified cross-check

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

cross-check: $(VERIFIED)
	cd ../.. && cargo run --locked -q -p crwlf-campaign --bin cross-check -- $(ARGS) $(abspath $(VERIFIED)) certificates tests

clean::
	rm -rf $(BUILD)
