# make          build every proof, in this folder and those below it
# make X.vo     build one file and what it needs
# make check    build everything and audit it; see audit.mk

# Outside a section, `Context` would declare an axiom.
COQFLAGS := -Q . Crwlf -w +local-declaration,+context-outside-section
SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name build -prune -o -name '*.v' -print)))

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc $(COQFLAGS) $<

.dependencies: $(SOURCES)
	@coqdep -Q . Crwlf $(SOURCES) > $@

clean::
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '*.glob' -o -name '.*.aux' -o -name .dependencies \
	  -o -name '.*.cache' \) -delete

ifneq ($(MAKECMDGOALS),clean)
-include .dependencies
endif
include audit.mk checker/checker.mk
