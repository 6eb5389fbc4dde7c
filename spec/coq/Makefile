# make          build every proof, in this folder and those below it
# make check    the same, and fail if a result rests on an assumption
# make X.vo     build one file and what it needs

COQFLAGS := -Q . Crwlf
SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v')))
AUDITS := $(filter Assumptions.v %/Assumptions.v,$(SOURCES))
FORBIDDEN := Admitted|admit|Axioms?|Conjectures?|Parameters?|bypass_check|Unset +(Guard|Positivity|Universe)

.PHONY: all check no-axioms all-audited clean
.DELETE_ON_ERROR:

all: $(patsubst %.v,%.vo,$(filter-out $(AUDITS),$(SOURCES)))

check: no-axioms all-audited all $(AUDITS:.v=.vo)
	@test -n '$(AUDITS)'
	@echo "$$(cat $(AUDITS:.v=.audit) | wc -l) results rest on no assumption."

no-axioms:
	@grep -nwE '$(FORBIDDEN)' $(SOURCES); test $$? -eq 1

all-audited:
	@for name in $$(sed -nE 's/^ *Theorem +([A-Za-z0-9_]+).*/\1/p' *.v); do \
	  grep -qx "Print Assumptions $$name." Assumptions.v || { echo "Assumptions.v omits $$name"; exit 1; }; \
	done

%.vo: %.v
	coqc $(COQFLAGS) $<

# Coq must answer each `Print Assumptions` with "Closed under the global context", and say nothing else.
$(AUDITS:.v=.vo): %.vo: %.v
	coqc $(COQFLAGS) $< > $*.audit
	@grep -vx 'Closed under the global context' $*.audit; test $$? -eq 1
	@test -s $*.audit && test $$(wc -l < $*.audit) -eq $$(grep -c '^Print Assumptions' $<)

.dependencies: $(SOURCES)
	@coqdep $(COQFLAGS) $(SOURCES) > $@

clean::
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '*.glob' -o -name '.*.aux' -o -name .dependencies \
	  -o -name '*.audit' -o -name '.*.cache' \) -delete

ifneq ($(MAKECMDGOALS),clean)
-include .dependencies
endif
-include checker/checker.mk
