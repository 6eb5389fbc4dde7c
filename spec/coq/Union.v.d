Union.vo Union.glob Union.v.beautified Union.required_vo: Union.v ./Derivations.vo
Union.vio: Union.v ./Derivations.vio
