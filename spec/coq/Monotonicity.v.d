Monotonicity.vo Monotonicity.glob Monotonicity.v.beautified Monotonicity.required_vo: Monotonicity.v ./Derivations.vo
Monotonicity.vio: Monotonicity.v ./Derivations.vio
