checker/Decode.vo checker/Decode.glob checker/Decode.v.beautified checker/Decode.required_vo: checker/Decode.v checker/Outcome.vo
checker/Decode.vio: checker/Decode.v checker/Outcome.vio
