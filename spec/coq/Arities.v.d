Arities.vo Arities.glob Arities.v.beautified Arities.required_vo: Arities.v ./Derivations.vo
Arities.vio: Arities.v ./Derivations.vio
