# make check        build everything, Statements.v included, and run the three audits below
# make check-audit  see that the audits catch tampering

AUDIT := build
FOLDERS := $(sort $(dir $(SOURCES)))
modules = $(addprefix Crwlf.,$(subst /,.,$(basename $1)))
compiled_in = $(foreach source,$(SOURCES),$(if $(filter $1,$(dir $(source))),$(source)o))

.PHONY: check commands check-audit

check: commands all Statements.vo $(AUDIT)/assumptions $(FOLDERS:%=$(AUDIT)/%coqchk)
	@echo "$$(grep '^  let' $(AUDIT)/Theorems.v | grep -cv Statements) theorems rest on no assumption, and coqchk accepts $(words $(SOURCES)) files."

# 1. No command that assumes something, turns off a check, or brings in code or text from elsewhere.
ASSUMING := Admitted|admit|give_up|Axioms?|Conjectures?|Parameters?|Hypothes[ie]s|Variables?|Declare|Primitive|Register
UNCHECKING := bypass_check|Guard|Positivity|Universe|Definitional|Warnings|Load|LoadPath|Redirect|Cd
# Extraction can replace any definition, by a command or by loading a library. Only these lines may mention it.
EXTRACTING := 'checker/Extract.v:From Coq Require Import ExtrOcamlBasic ExtrOcamlString.' \
  'checker/Extract.v:Extraction Inline Action.run Action.ret Action.stop Action.bind Action.reject Action.require Action.expect Action.ask' \
  'checker/Extract.v:Extraction "checker/build/verified.ml" Crwlf.checker.Print.judge.'

commands:
	@grep -nwE '$(ASSUMING)|$(UNCHECKING)' $(SOURCES); test $$? -eq 1 || { echo 'audit: a forbidden command'; exit 1; }
	@test "$$(grep -E 'Extr(act|Ocaml|OCaml|Haskell)' $(SOURCES))" = "$$(printf '%s\n' $(EXTRACTING))" || \
	  { grep -nE 'Extr(act|Ocaml|OCaml|Haskell)' $(SOURCES); echo 'audit: the extraction is changed'; exit 1; }

# 2. No theorem of any folder rests on an axiom, not even one of the standard library.
$(AUDIT)/assumptions: $(SOURCES:.v=.vo)
	@mkdir -p $(@D)
	@{ echo 'Require $(call modules,$(SOURCES)).'; echo 'Definition theorems :='; \
	   grep -E '^ *Theorem ' $(SOURCES) | sed -E "s|/|.|g; s|\.v: *Theorem +([A-Za-z0-9_']+).*|.\1 in|; s|^|  let _ := @Crwlf.|"; \
	   echo '  tt.'; echo 'Print Assumptions theorems.'; } > $(AUDIT)/Theorems.v
	coqc -Q . Crwlf $(AUDIT)/Theorems.v > $@
	@test "$$(cat $@)" = 'Closed under the global context' || { cat $@; echo 'audit: a theorem rests on an assumption'; exit 1; }

# 3. Coq's independent checker accepts the compiled files of each folder, and finds in them no axiom, used or not,
# and nothing that was exempt from a check. It takes the standard library as it is.
.SECONDEXPANSION:
$(FOLDERS:%=$(AUDIT)/%coqchk): $(AUDIT)/%coqchk: $$(call compiled_in,$$*)
	@mkdir -p $(@D)
	@echo coqchk $*
	@coqchk -silent -o -Q . Crwlf $(addprefix -norec ,$(call modules,$^)) > $@ 2>&1 || { cat $@; exit 1; }
	@grep -F $(patsubst %,-e ' %.',$(call modules,$^)) $@; test $$? -eq 1 || { echo 'audit: coqchk finds an assumption'; exit 1; }

check-audit: check
	./tamper

clean::
	rm -rf $(AUDIT)
