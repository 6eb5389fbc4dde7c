ToCrwl.vo ToCrwl.glob ToCrwl.v.beautified ToCrwl.required_vo: ToCrwl.v ./Derivations.vo
ToCrwl.vio: ToCrwl.v ./Derivations.vio
