Counterexamples.vo Counterexamples.glob Counterexamples.v.beautified Counterexamples.required_vo: Counterexamples.v ./Concrete.vo ./Failure.vo
Counterexamples.vio: Counterexamples.v ./Concrete.vio ./Failure.vio
