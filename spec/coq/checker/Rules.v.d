checker/Rules.vo checker/Rules.glob checker/Rules.v.beautified checker/Rules.required_vo: checker/Rules.v checker/Index.vo checker/Decode.vo checker/Array.vo
checker/Rules.vio: checker/Rules.v checker/Index.vio checker/Decode.vio checker/Array.vio
