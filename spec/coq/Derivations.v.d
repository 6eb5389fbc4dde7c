Derivations.vo Derivations.glob Derivations.v.beautified Derivations.required_vo: Derivations.v ./Relations.vo
Derivations.vio: Derivations.v ./Relations.vio
