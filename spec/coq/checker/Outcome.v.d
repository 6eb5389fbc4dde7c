checker/Outcome.vo checker/Outcome.glob checker/Outcome.v.beautified checker/Outcome.required_vo: checker/Outcome.v ./Definitions.vo
checker/Outcome.vio: checker/Outcome.v ./Definitions.vio
