Calculi.vo Calculi.glob Calculi.v.beautified Calculi.required_vo: Calculi.v ./Failure.vo
Calculi.vio: Calculi.v ./Failure.vio
