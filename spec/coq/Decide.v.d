Decide.vo Decide.glob Decide.v.beautified Decide.required_vo: Decide.v ./Derivations.vo
Decide.vio: Decide.v ./Derivations.vio
